"""Find the tables on a sheet: formulas that are filled down, arrays, and ranges that are read whole."""

from collections import defaultdict
from collections.abc import Iterable

from xlhydro.review.audit.totals import is_called_a_total
from xlhydro.workbook import Address, Area, Recalculation
from xlhydro.workbook.formula_forms import Forms

#: Only so many rows are looked at to see whether a column belongs to a table.
_ROWS_SAMPLED = 50
_MOST_COLUMNS, _MOST_TABLES = 80, 300


def filled_down(result: Recalculation, forms: Forms, cells: Iterable[Address]) -> list[Area]:
    """Each array of several rows, and each run of copies of one formula down a column."""
    found: list[Area] = []
    runs: dict[tuple[str, int, str], list[Area]] = defaultdict(list)
    for cell in sorted(cells):
        formula = result.book.formula(cell)
        if formula and (area := result.area(formula)).height > 1:
            found.append(area)
        elif "C[" in (form := forms[cell]):  # it reads its own row
            own = runs[cell.sheet, cell.column, form]
            if own and own[-1].bottom == cell.row - 1:
                own[-1] = own[-1].span(cell.area)
            else:
                own.append(cell.area)
    return found + [area for own in runs.values() for area in own if area.height > 1]


def tables_around(result: Recalculation, seeds: Iterable[Area]) -> list[Area]:
    """The body of the table that each seed lies in, without its headings and with its total."""
    tables: list[Area] = []
    for seed in sorted(set(seeds), key=lambda area: (-area.height, area)):
        if len(tables) < _MOST_TABLES and not any(_covers(table, seed) for table in tables):
            table = _grown(result, seed)
            if table.height > 1 or any(map(table.overlap, tables)):
                merge_into(tables, table)
    return tables


def merge_into(tables: list[Area], table: Area) -> None:
    """Add a table, joined with any that it overlaps."""
    for other in [other for other in tables if other.overlap(table)]:
        tables.remove(other)
        table = table.span(other)
    tables.append(table)


def grids(cells: Iterable[Address]) -> list[Area]:
    """Each run of rows that hold some of `cells`, from the first column to the last one's unit."""
    found: list[Area] = []
    for sheet, row, column in sorted(cells):
        line = Area(sheet, row, 1, row, column + 1)
        if found and found[-1].sheet == sheet and row - found[-1].bottom <= 1:
            found[-1] = found[-1].span(line)
        else:
            found.append(line)
    return [area for area in found if area.height > 1]


def _covers(table: Area, seed: Area) -> bool:
    return table.overlap(seed) == seed


def _grown(result: Recalculation, seed: Area) -> Area:
    sheet, top, left, bottom, right = seed

    def held(row: int, column: int) -> object:
        return result.value(Address(sheet, row, column)) if row > 0 and column > 0 else None

    def has_numbers(row: int) -> bool:
        return any(type(held(row, column)) is float for column in range(left, right + 1))

    def is_an_entry(row: int) -> bool:
        filled = sum(held(row, column) is not None for column in range(left, right + 1))
        return has_numbers(row) and 2 * filled > right - left + 1

    for _ in range(2):  # the range may include its headings, and a row of units
        if top < bottom and not has_numbers(top) and any(map(has_numbers, (top + 1, top + 2))):
            top += 1
    rows = range(top - 1, min(bottom, top + _ROWS_SAMPLED) + 1)
    while right - left < _MOST_COLUMNS and any(held(row, left - 1) is not None for row in rows):
        left -= 1
    while right - left < _MOST_COLUMNS and any(held(row, right + 1) is not None for row in rows):
        right += 1
    # In a list of label, value and unit, the rows around two copies are no entries of a table.
    if sum(type(held(top, column)) is float for column in range(left, right + 1)) > 1:
        while is_an_entry(top - 1):
            top -= 1
        while is_an_entry(bottom + 1):
            bottom += 1
    if has_numbers(bottom + 1) and is_called_a_total(
        result.book, Address(sheet, bottom + 1, left + 1), down=True
    ):
        bottom += 1
    return Area(sheet, top, left, bottom, min(right, left + _MOST_COLUMNS))
