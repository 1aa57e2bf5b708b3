"""Prepare to print, and Show all rows.

A workbook without macros cannot hide a row by itself, or make room for a long text. Hiding is safe
because a sheet's status warns while a hidden row holds an input.
"""

import math
from collections.abc import Iterable, Iterator, Set
from itertools import groupby

from xlhydro.calc_package.long_texts import long_texts
from xlhydro.calc_package.steps import Action, Plan, Step
from xlhydro.errors import HydroValueError
from xlhydro.formula.address import MAX_COLUMN
from xlhydro.templates.pagination import LANDSCAPE_PAGE, PORTRAIT_PAGE, paginate
from xlhydro.templates.record import NOTES, Tab, calc_tabs, list_body
from xlhydro.workbook import Area, Workbook
from xlhydro.workbook.sizes import SheetSizes
from xlhydro.workbook.tabs import is_protected, print_areas

_PIXELS_PER_POINT = 4 / 3
#: Excel's limit, in points.
_TALLEST_ROW = 409


def plan_printing(book: Workbook, *, hide_unused: bool) -> Plan:
    """For every calc sheet in the workbook. Without `hide_unused`, all rows are shown again."""
    if not (tabs := calc_tabs(book)):
        raise HydroValueError("this workbook has no calc sheet")
    plan = Plan([], [])
    for tab in tabs:
        if is_protected(book, tab.sheet):
            plan.remarks.append(f"The tab {tab.sheet} is protected, and was left as it is.")
        elif len(tab.sections) < 2 or not print_areas(book, tab.sheet):
            plan.remarks.append(
                f"The tab {tab.sheet} was left as it is. Use Update calc sheets first."
            )
        else:
            plan.steps.extend(tab_steps(tab, unused_rows(tab) if hide_unused else set()))
    return plan


def unused_rows(tab: Tab) -> set[int]:
    """The spare rows of its lists, and whatever says nothing without entries that it lacks.

    A row in which the user has written something of their own is in use.
    """
    sheet = tab.book.sheet(tab.sheet)
    assert sheet
    filled = {row for (row, _), value in sheet.values.items() if value != ""}
    unused: set[int] = set()
    for rows, entries in tab.optional_rows:
        unused |= _rows_of(list_body(entries)) - filled
        is_first = rows.top <= tab.sections[0].top  # its headings are frozen
        if not (is_first or filled & _rows_of(entries._replace(top=entries.top + 1))):
            unused |= _rows_of(rows)
    return unused


def tab_steps(tab: Tab, hidden: Set[int]) -> Iterator[Step]:
    """Hide just these of its printed rows, make room for long texts, and find the pages again."""
    sheet, printed = tab.book.sheet(tab.sheet), print_areas(tab.book, tab.sheet)
    assert sheet
    sizes = SheetSizes(tab.book, sheet)
    page = LANDSCAPE_PAGE if sizes.is_landscape else PORTRAIT_PAGE
    rows = range(1, tab.sections[-1].bottom + 1)
    yield from _on_rows("show_rows", tab, sheet.hidden_rows.intersection(rows) - hidden)

    heights = {row: sizes.row_height(row) for row in rows}
    for cells, is_wrapped, needed in long_texts(sheet, sizes, printed, page.width):
        if cells.bottom in heights and cells.top not in hidden:
            if not is_wrapped:
                yield Step("wrap", tab.sheet, cells.a1)
            above = sum(heights[row] for row in range(cells.top, cells.bottom))
            if needed - above > heights[cells.bottom]:
                heights[cells.bottom] = min(math.ceil(needed - above), _TALLEST_ROW)
    for row, height in heights.items():
        if height != sizes.row_height(row):
            yield Step("row_height", tab.sheet, f"A{row}", float(height))
    yield from _on_rows("hide_rows", tab, hidden - sheet.hidden_rows)

    def row_pixels(row: int) -> float:
        return 0 if row in hidden else heights.get(row, 0) * _PIXELS_PER_POINT

    starts, notes = [section.top for section in tab.sections], tab.area(NOTES)
    pages = paginate(printed, starts, tab.lists, notes.bottom if notes else 1, row_pixels, page)
    for row in sorted(sizes.page_starts.symmetric_difference(pages.starts)):
        yield Step("page_break" if row in pages.starts else "no_page_break", tab.sheet, f"A{row}")
    repeated = Area(tab.sheet, 1, 1, pages.repeated_rows, MAX_COLUMN)
    yield Step("print_rows", tab.sheet, repeated.fixed_a1)


def _rows_of(area: Area) -> set[int]:
    return set(range(area.top, area.bottom + 1))


def _on_rows(action: Action, tab: Tab, rows: Iterable[int]) -> Iterator[Step]:
    """One step for each run of neighbouring rows."""
    for _, run in groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0]):
        numbers = [row for _, row in run]
        yield Step(action, tab.sheet, Area(tab.sheet, numbers[0], 1, numbers[-1], 1).a1)
