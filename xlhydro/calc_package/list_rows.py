"""Add rows: making a list longer, and mending rows that lack their formulas or their formats."""

from collections import Counter
from collections.abc import Iterator

from xlhydro.calc_package.list_formats import lost_formats
from xlhydro.calc_package.steps import Plan, Step
from xlhydro.engine.printing import rectangles
from xlhydro.errors import HydroValueError
from xlhydro.formula.address import MAX_COLUMN
from xlhydro.formula.syntax import references_in
from xlhydro.templates import MOST_ROWS
from xlhydro.templates.record import (
    FORMAT,
    MOST_ROWS_SUFFIX,
    SPARE_ARRAY_ROWS,
    Tab,
    calc_tabs,
    list_body,
)
from xlhydro.workbook import Address, Area, Workbook, relative_form
from xlhydro.workbook.tabs import frozen_rows

#: For the rows of each calculated column, the cells that hold its usual formula.
_Patterns = dict[Area, list[Address]]


def plan_rows(book: Workbook, cursor: Address, count: int) -> Plan:
    """Add `count` rows to the end of the list that `cursor` is in, or to its tab's only list."""
    tab = next((tab for tab in calc_tabs(book) if tab.sheet == cursor.sheet), None)
    if tab and tab.format < FORMAT:
        raise HydroValueError(
            "this calc sheet is from an earlier release, and its lists cannot grow; "
            "use Update calc sheets first"
        )
    if not (tab and tab.lists):
        raise HydroValueError("this tab has no list to add rows to; select a cell in a list")
    whole = _chosen_list(tab, cursor)
    length, most = list_body(whole).height, _most_rows(tab, whole)
    if length >= most:
        raise HydroValueError(f"this list takes {most:,} rows, and has {length:,} already")
    remarks = []
    if length + count > most:
        count = most - length
        remarks.append(f"This list takes {most:,} rows, so it has room for only {count:,} more.")
    if not length:
        raise HydroValueError("every row of this list has been deleted; undo that first")

    if short := [str(cell) for cell in _formulas_over_all_rows(tab, whole)]:
        remarks.append(
            f"These formulas read the list only as far as row {whole.bottom - 1}, and so leave out "
            f"the new rows: {', '.join(short)}. Extend their ranges to row {whole.bottom + count}, "
            "the thin row that ends the list. They will then grow with it."
        )

    optional = (one.rows for one in tab.optional_rows if one.entries.overlap(whole))
    steps = [Step("show_rows", tab.sheet, rows.a1) for rows in optional]
    patterns = {body: _with_usual_formula(book, body) for body in map(list_body, tab.columns)}
    steps += _missing_formulas(tab, patterns)
    last = whole._replace(top=whole.bottom - 1, bottom=whole.bottom - 1)
    new = whole._replace(top=whole.bottom, bottom=whole.bottom + count - 1)
    steps += [*lost_formats(tab), *_inserted(tab, new), Step("copy", tab.sheet, new.a1, last.a1)]
    calculated = {column.left for column in tab.columns if column.overlap(whole)}
    inputs = (cell for cell in new.cells() if cell.column not in calculated)
    steps += [Step("clear", tab.sheet, area.a1) for area in rectangles(inputs)]
    steps += _formulas_that_last_row_lacks(tab, patterns, last, new)
    steps += _longer_arrays(tab, whole, count)
    if frozen_rows(book, tab.sheet) == whole.top:  # the list may now run over several pages
        headings = Area(tab.sheet, 1, 1, whole.top, MAX_COLUMN)
        steps.append(Step("print_rows", tab.sheet, headings.fixed_a1))
    return Plan([*steps, Step("select", tab.sheet, new.first.a1)], remarks).checked(book)


def _chosen_list(tab: Tab, cursor: Address) -> Area:
    lists = [area for area in tab.lists if area.top <= cursor.row <= area.bottom] or tab.lists
    if len(lists) > 1:
        raise HydroValueError("this tab has several lists; select a cell in the one to add rows to")
    return lists[0]


def _most_rows(tab: Tab, whole: Area) -> int:
    """A list with a limit of its own has a helper that holds it."""
    names = tab.names()
    for name, area in names.items():
        header = names.get(f"{name.removesuffix(MOST_ROWS_SUFFIX)}_header")
        if name.endswith(MOST_ROWS_SUFFIX) and header and header.first == whole.first:
            most = tab.book.value(area.first)
            return int(most) if isinstance(most, float) else MOST_ROWS
    return MOST_ROWS


def _formulas_over_all_rows(tab: Tab, whole: Area) -> Iterator[Address]:
    """A user's total that ends at the last row does not grow when rows are inserted below it."""
    body = list_body(whole)
    for formula in tab.book.formulas():
        if str(body.bottom) in formula.text and body.height > 1:
            for reference in references_in(formula.text):
                sheet = reference.prefix or formula.area.sheet
                area = reference.area(tab.sheet)
                has_all_rows = area.top <= body.top and area.bottom == body.bottom
                if has_all_rows and sheet.lower() == tab.sheet.lower() and area.overlap(body):
                    yield formula.area.first
                    break


def _inserted(tab: Tab, new: Area) -> Iterator[Step]:
    """Calc refuses to insert rows if as many rows from there down reach partway into an array.

    So each step takes no more than lie above the helper cells, which is twice as many each time.
    """
    left, room = new.height, max(1, tab.helpers_top - new.top)
    while left:
        count = min(left, room)
        yield Step("insert_rows", tab.sheet, new._replace(bottom=new.top + count - 1).a1)
        left, room = left - count, room + count


def _missing_formulas(tab: Tab, patterns: _Patterns) -> Iterator[Step]:
    """A cell that has been typed over is left for Check workbook to report."""
    book = tab.book
    for column, usual in patterns.items():
        empty = [c for c in column.cells() if not book.formula(c) and book.value(c) is None]
        if usual:
            yield from (Step("copy", tab.sheet, area.a1, usual[0].a1) for area in rectangles(empty))


def _formulas_that_last_row_lacks(
    tab: Tab, patterns: _Patterns, last: Area, new: Area
) -> Iterator[Step]:
    """The new rows are copies of the last, and must not repeat what was typed over its results."""
    for column, usual in patterns.items():
        if cell := column.overlap(last):
            cells = new._replace(left=cell.left, right=cell.right)
            if not usual:
                yield Step("clear", tab.sheet, cells.a1)
            elif cell.first not in usual:
                yield Step("copy", tab.sheet, cells.a1, usual[0].a1)


def _with_usual_formula(book: Workbook, column: Area) -> list[Address]:
    """The cells that hold the column's commonest formula. Any other formula is the user's."""
    forms = {
        cell: relative_form(formula.text, cell.row, cell.column)
        for cell in column.cells()
        if (formula := book.formula(cell))
    }
    commonest = [form for form, _ in Counter(forms.values()).most_common(1)]
    return [cell for cell, form in forms.items() if form in commonest]


def _longer_arrays(tab: Tab, whole: Area, count: int) -> Iterator[Step]:
    """The steps once `count` rows have been inserted in the list `whole`."""

    def moved(area: Area) -> Area:
        down = count if area.top >= whole.bottom else 0
        return area._replace(top=area.top + down, bottom=area.bottom + down)

    book = tab.book
    height = max(whole.height + count, *(area.height for area in tab.lists)) + SPARE_ARRAY_ROWS
    short = {area: area._replace(bottom=area.top + height - 1) for area in tab.arrays}
    short = {old: new for old, new in short.items() if old.height < height}
    for old, new in short.items():
        formula = book.formula(old.first)
        if not formula or formula.area != old:
            raise HydroValueError(f"the array formula in {old} has been changed; undo that first")
        for cell in new._replace(top=old.bottom + 1).cells():
            if book.formula(cell) or book.value(cell) is not None:
                raise HydroValueError(f"the list's results need the cell {cell}; clear it first")
        yield Step("array", tab.sheet, moved(new).a1, moved(old).a1)
