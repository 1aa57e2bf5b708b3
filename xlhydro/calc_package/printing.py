"""Prepare to print, and Show all rows.

A workbook without macros cannot hide a row by itself, or make room for a long text. Hiding is safe
because a sheet's status warns while a hidden row holds an input.
"""

import math
from collections.abc import Iterable, Iterator, Set

from xlhydro.calc_package.long_texts import long_texts
from xlhydro.calc_package.steps import Action, Plan, Step
from xlhydro.engine.printing import rectangles
from xlhydro.errors import HydroValueError
from xlhydro.formula.address import MAX_COLUMN
from xlhydro.templates.cover import find_cover
from xlhydro.templates.pagination import LANDSCAPE_PAGE, PORTRAIT_PAGE, paginate
from xlhydro.templates.record import NOTES, Tab, calc_tabs, list_body
from xlhydro.workbook import Address, Area, Workbook
from xlhydro.workbook.sizes import SheetSizes, digit_width
from xlhydro.workbook.tabs import is_protected, print_areas

_PIXELS_PER_POINT = 4 / 3
#: In points: the most that a template gives a row of one line, and Excel's limit.
_USUAL_ROW, _TALLEST_ROW = 13.5, 409
#: In points. Each program stores a row's height to its own precision.
_ROUNDING = 0.5
_SMALLEST_PRINTED_POINTS = 7
#: Columns that are wider than the template's by this factor have been widened by the user.
_WIDENED = 1.02


def plan_printing(book: Workbook, *, hide_unused: bool) -> Plan:
    """For every calc sheet and the cover. Without `hide_unused`, all rows are shown again."""
    if not (tabs := calc_tabs(book)):
        raise HydroValueError("this workbook has no calc sheet")
    plan = Plan([], [])
    cover = find_cover(book)
    if cover and (register := cover.register()) and not is_protected(book, cover.sheet):
        corner = max(register[-1].values())
        page = _PrintedTab(book, [corner.area._replace(top=1, left=1)])
        plan.steps.extend(page.fit_texts(entries=[], hidden=set()))
    for tab in tabs:
        printed = _printed_ranges(tab)
        if is_protected(book, tab.sheet):
            plan.remarks.append(f"The tab {tab.sheet} is protected, and was left as it is.")
        elif len(tab.sections) < 2 or not printed:
            plan.remarks.append(
                f"The tab {tab.sheet} was left as it is. Use Update calc sheets first."
            )
        else:
            page = _PrintedTab(book, printed)
            plan.steps.extend(_steps(tab, page, unused_rows(tab) if hide_unused else set()))
            if hide_unused and page.widening > _WIDENED:
                plan.remarks.append(
                    f"The columns of {tab.sheet} have been widened, so its smallest text prints at "
                    f"about {_SMALLEST_PRINTED_POINTS / page.widening:.1f} points. Narrow some "
                    "other columns, or print on larger paper."
                )
    return plan


def _printed_ranges(tab: Tab) -> list[Area]:
    """Its print range, as far down as its sections go. The user may have chosen whole columns."""
    end = max((section.bottom for section in tab.sections), default=0)
    areas = print_areas(tab.book, tab.sheet)
    return [area._replace(bottom=min(area.bottom, end)) for area in areas if area.top <= end]


def unused_rows(tab: Tab) -> set[int]:
    """The spare rows of its lists, and whatever says nothing without entries that it lacks.

    A list's row is in use if anything is written in it, even beside the list.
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


class _PrintedTab:
    """The sizes of a tab's printed ranges, the widest of which fills the paper's width."""

    def __init__(self, book: Workbook, printed: list[Area]) -> None:
        sheet = book.sheet(printed[0].sheet)
        assert sheet
        self.sheet, self.printed, self.sizes = sheet, printed, SheetSizes(book, sheet)
        self.page = LANDSCAPE_PAGE if self.sizes.is_landscape else PORTRAIT_PAGE
        digits = max(self.sizes.width(area.left, area.right) for area in printed) or 1
        # Excel rounds a digit's width down to whole pixels, and so gives the least that is sure.
        least_pixels = digits * int((digit_width(book) or 0) * _PIXELS_PER_POINT)
        self.widening = max(least_pixels / self.page.width, 1)
        self._digit_pixels = self.widening * self.page.width / digits
        rows = range(1, max(area.bottom for area in printed) + 1)
        #: In points, as they will be after the steps of `fit_texts`.
        self.heights = {row: self.sizes.row_height(row) for row in rows}

    def fit_texts(self, entries: list[Area], hidden: Set[int]) -> Iterator[Step]:
        """A row of `entries` gets just the height that it needs. Any other row only grows."""
        title, heights = self.sheet.name, self.heights
        for row in {row for area in entries for row in _rows_of(area)} & heights.keys() - hidden:
            heights[row] = min(heights[row], _USUAL_ROW)
        texts = long_texts(self.sheet, self.sizes, self.printed, entries, self._digit_pixels)
        for cells, is_unwrapped, needed in texts:
            if cells.bottom in heights and cells.top not in hidden:
                if is_unwrapped:
                    yield Step("wrap", title, cells.a1)
                above = sum(heights[row] for row in range(cells.top, cells.bottom))
                if needed - above > heights[cells.bottom]:
                    heights[cells.bottom] = min(math.ceil(needed - above), _TALLEST_ROW)
        for row, height in heights.items():
            if abs(height - self.sizes.row_height(row)) > _ROUNDING:
                yield Step("row_height", title, f"A{row}", float(height))


def _steps(tab: Tab, page: _PrintedTab, hidden: Set[int]) -> Iterator[Step]:
    """Hide just these of its printed rows, make room for long texts, and find the pages again."""
    was_hidden = page.sheet.hidden_rows & page.heights.keys()
    yield from _on_rows("show_rows", tab, was_hidden - hidden)
    yield from page.fit_texts([list_body(one.entries) for one in tab.optional_rows], hidden)
    yield from _on_rows("hide_rows", tab, hidden - was_hidden)

    def row_pixels(row: int) -> float:
        return 0 if row in hidden else page.heights.get(row, 0) * _PIXELS_PER_POINT

    starts, notes = [section.top for section in tab.sections], tab.area(NOTES)
    title_rows = notes.bottom if notes else 1
    pages = paginate(page.printed, starts, tab.lists, title_rows, row_pixels, page.page)
    for row in sorted(page.sizes.page_starts.symmetric_difference(pages.starts)):
        yield Step("page_break" if row in pages.starts else "no_page_break", tab.sheet, f"A{row}")
    repeated = Area(tab.sheet, 1, 1, pages.repeated_rows, MAX_COLUMN)
    yield Step("print_rows", tab.sheet, repeated.fixed_a1)


def _rows_of(area: Area) -> set[int]:
    return set(range(area.top, area.bottom + 1))


def _on_rows(action: Action, tab: Tab, rows: Iterable[int]) -> Iterator[Step]:
    """One step for each run of neighbouring rows."""
    for run in rectangles(Address(tab.sheet, row, 1) for row in rows):
        yield Step(action, tab.sheet, run.a1)
