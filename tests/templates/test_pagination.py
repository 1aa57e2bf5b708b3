"""Pages of 100 pixels, with rows of 10, of which the first is the title block."""

from xlhydro.templates.pagination import PageSize, paginate
from xlhydro.workbook import Area

PAGE = PageSize(900, 100)


def rows(top, bottom, left=1):
    return Area("Calc", top, left, bottom, left + 4)


def pages(printed, starts, lists=(), hidden=()):
    return paginate(printed, starts, lists, 1, lambda row: 0 if row in hidden else 10, PAGE)


def test_a_section_that_would_be_split_begins_the_next_page():
    assert pages([rows(1, 22)], [2, 6, 11, 14, 21]) == ([11, 14], 1)
    assert pages([rows(1, 19)], [2, 6, 11, 14]) == ([11], 1)


def test_hidden_rows_take_no_room_and_make_no_page():
    assert pages([rows(1, 19)], [2, 11, 17], hidden=range(11, 17)) == ([17], 1)
    assert pages([rows(1, 19)], [2, 11], hidden=range(11, 20)) == ([], 1)


def test_a_first_list_that_runs_on_has_its_headings_repeated():
    listed = [rows(3, 30)]
    assert pages([rows(1, 35)], [2, 31], listed) == ([11, 18, 25, 31], 3)
    assert pages([rows(1, 35)], [2, 31], listed, hidden=range(6, 30)) == ([31], 1)


def test_a_later_list_that_runs_on_begins_where_there_is_room():
    assert pages([rows(1, 35)], [2, 4, 31], [rows(5, 30)]) == ([11, 20, 29], 1)
    assert pages([rows(1, 35)], [2, 9, 31], [rows(10, 30)]) == ([9, 18, 27], 1)


def test_a_break_within_a_list_is_above_a_row_that_shows():
    assert pages([rows(1, 25)], [2, 4], [rows(5, 25)], hidden=range(11, 15)) == ([15, 24], 1)


def test_a_lists_closing_row_makes_no_page():
    assert pages([rows(1, 11), rows(12, 15)], [2, 12], [rows(3, 11)]) == ([], 1)


def test_each_printed_range_begins_a_page_with_no_break():
    assert pages([rows(1, 8), rows(1, 8, left=7), rows(9, 20)], [2, 9, 15]) == ([15], 1)
