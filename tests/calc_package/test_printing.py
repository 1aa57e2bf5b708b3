"""What Prepare to print plans. tests/hosts/libreoffice/test_printing.py prints the result."""

import pytest

from tests.templates.releases import FORMAT_1
from tests.workbook.books import make
from xlhydro.calc_package.adding import add_sheet
from xlhydro.calc_package.printing import plan_printing, unused_rows
from xlhydro.errors import HydroValueError
from xlhydro.templates import TEMPLATES, find_edition, template_path
from xlhydro.templates.record import calc_tabs
from xlhydro.workbook import Editor, apply_settings, open_workbook
from xlhydro.workbook.package import new_child

FIELDS, CHANGE = ("flow", "head", "efficiency", "npshr", "power"), ("case", "item", "value", "unit")


def shipped(template, **inputs):
    book = open_workbook(template_path(template))
    return apply_settings(book, inputs) if inputs else book


def is_unused(book, name):
    return book.area(name).top in unused_rows(*calc_tabs(book))


@pytest.mark.parametrize("template", TEMPLATES)
def test_no_row_with_an_input_a_verdict_or_a_chart_is_hidden(template):
    (tab,) = calc_tabs(book := shipped(template))
    unused = unused_rows(tab)
    for name, area in tab.names().items():
        is_input = area.size == 1 and not book.formula(area.first) and not name.endswith("_unit")
        if is_input and book.value(area.first) is not None and not name.endswith("_header"):
            assert area.top not in unused, name
    assert book.area("independent_verdict").top not in unused
    # Calc moves a chart whose rows are hidden when it saves.
    (drawing,) = (part for part in book.package.parts if part.startswith("xl/drawings/drawing"))
    for anchor in book.package.xml(drawing):
        top, bottom = (int(row.text) + 1 for row in anchor.iterfind("{*}*/{*}row"))
        assert not any(
            one.rows.top < bottom and top <= one.rows.bottom for one in tab.optional_rows
        )


def test_the_makers_pumps_and_the_cases_are_printed_only_if_there_are_any():
    full = shipped("pump-sizing")
    assert not is_unused(full, "pump_a_head") and not is_unused(full, "cases_head")
    points = [
        f"curve_{c}_{row}_{column}" for c in "abc" for row in range(2, 7) for column in FIELDS
    ]
    no_curves = shipped("pump-sizing", **dict.fromkeys(points))
    assert is_unused(no_curves, "pump_a_head") and not is_unused(no_curves, "cases_head")
    changes = [f"change_{row}_{column}" for row in (1, 2) for column in CHANGE]
    no_cases = shipped("pump-sizing", **dict.fromkeys(changes))
    assert is_unused(no_cases, "cases_head") and not is_unused(no_cases, "pump_a_head")


def test_a_spare_row_with_a_note_beside_it_is_in_use():
    editor = Editor(book := shipped("balancing"))
    editor.set_value(book.area("circuit_7_name").first._replace(column=60), "Loft, next year")
    noted = editor.workbook()
    assert not is_unused(noted, "circuit_7_name") and is_unused(noted, "circuit_8_name")


def test_a_protected_tab_and_one_of_an_earlier_release_are_left_with_a_word():
    editor = Editor(book := shipped("radiator"))
    new_child(editor.xml(book.sheets[0].part), "sheetProtection", sheet="1")
    for other, remedy in (
        (editor.workbook(), "is protected"),
        (open_workbook(FORMAT_1 / "radiator.xlsx"), "Use Update calc sheets"),
    ):
        steps, (remark,) = plan_printing(other, hide_unused=True)
        assert not steps and remedy in remark


def test_a_workbook_with_no_calc_sheet_says_so(tmp_path):
    with pytest.raises(HydroValueError, match="no calc sheet"):
        plan_printing(open_workbook(make(tmp_path / "own.xlsx", {"A1": 1})), hide_unused=True)


def steps_on(book, action):
    steps = plan_printing(book, hide_unused=True).steps
    return {(step.sheet, step.cells): step.content for step in steps if step.action == action}


def with_sizes(book, heights=(), widths=()):
    editor = Editor(book)
    root = editor.xml(book.sheets[0].part)
    for row, height in heights:
        root.find(f"{{*}}sheetData/{{*}}row[@r='{row}']").set("ht", str(height))
    for column, width in widths:
        root.find(f"{{*}}cols/{{*}}col[@min='{column}']").set("width", str(width))
    return editor.workbook()


def test_a_lists_row_grows_for_a_long_name_and_shrinks_again_without_it():
    # In a column of 78 pixels, Calc prints this on four lines, of 12.2 points each.
    book = shipped("line-list", line_1_from="E-2102 Feed/bottoms interchanger")
    cell = book.area("line_1_from")
    row = ("Calc", f"A{cell.top}")
    assert ("Calc", cell.a1) in steps_on(book, "wrap")
    assert steps_on(book, "row_height")[row] == 49
    assert steps_on(with_sizes(shipped("line-list"), [(cell.top, 33)]), "row_height")[row] < 14


def test_a_long_description_on_the_cover_is_wrapped():
    book = add_sheet(shipped("pump"), find_edition("cover")).editor.workbook()
    editor, cell = Editor(book), book.area("history_1_description_", "Cover").first
    editor.set_value(cell, "Six lines added, and the control valve moved to the outlet. " * 4)
    assert steps_on(editor.workbook(), "row_height")["Cover", f"A{cell.row}"] >= 33


def test_only_a_widened_sheet_is_said_to_print_smaller():
    book = shipped("line-list")
    assert plan_printing(book, hide_unused=True).remarks == []
    # A column of 210 pixels in place of 100 makes 1,382 where 1,270 print at 7 points.
    (remark,) = plan_printing(with_sizes(book, widths=[(1, 30)]), hide_unused=True).remarks
    assert "about 6.4 points" in remark


def test_a_print_range_of_whole_columns_gets_no_break_below_the_sheet():
    editor = Editor(book := shipped("pump"))
    editor.set_name(book.name("_xlnm.Print_Area", "Calc"), "Calc!$A:$L")
    assert steps_on(editor.workbook(), "page_break") == {}
