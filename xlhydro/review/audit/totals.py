"""Telling a total from the entries of its column or row, and finding one that stops short of them."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress

from xlhydro.findings import ODD, Finding
from xlhydro.findings.wording import places
from xlhydro.formula.calls import calls_any
from xlhydro.formula.syntax import Reference
from xlhydro.review.audit.references import areas_read
from xlhydro.unit_check.parsing import unit_alone, unit_in_label
from xlhydro.workbook import Address, Area, FormulaError, Recalculation, Workbook, find_calls

_REACH = 12
_TOTAL = re.compile(
    r"\s*(?:(?:sub|grand)[- ]?)?(?:totals?|sum|Σ|average|mean|max(?:imum)?|min(?:imum)?)\b|.*\btotals?:?\s*$",
    re.IGNORECASE,
)
_SUMS = "SUM", "SUBTOTAL"
#: A total is looked for this many cells beyond its range.
_MOST_LEFT_OUT = 50
_YEARS = range(1950, 2101)


def short_totals(result: Recalculation, skipped: Collection[Address]) -> Iterator[Finding]:
    """Each sum of a column, or a row, that leaves out entries at either end of its range."""
    book = result.book
    for formula in book.formulas():
        cell = formula.area.first
        if cell in skipped or not calls_any(formula.text, _SUMS):
            continue
        with suppress(FormulaError):
            sums = (call for call in find_calls(formula.text) if call.name in _SUMS)
            args = (arg for call in sums for arg in call.args)
            for area in (
                a.area(cell.sheet) for a in args if isinstance(a, Reference) and not a.prefix
            ):
                if left_out := _left_out(result, cell, area):
                    where = places(left_out, 3).rpartition("!")[2]
                    yield Finding(ODD, cell, f"it adds {area.a1}, and leaves out {where}")
                    break


def _left_out(result: Recalculation, total: Address, area: Area) -> list[Address]:
    book = result.book
    down = area.width == 1 and area.left == total.column and area.bottom < total.row
    across = area.height == 1 and area.top == total.row and area.right < total.column
    if area.size < 2 or not (down or across):
        return []

    def at(place: int) -> Address:
        return total._replace(row=place) if down else total._replace(column=place)

    first, last, end = (
        (area.top, area.bottom, total.row) if down else (area.left, area.right, total.column)
    )
    if end - last > _MOST_LEFT_OUT:
        return []

    def is_entry(cell: Address) -> bool:
        """A number that is no total or other result of the entries, and has their unit."""
        if not isinstance(result.value(cell), float) or is_called_a_total(book, cell, down=down):
            return False
        if any(read.holds(at(first)) and read.holds(at(last)) for read in areas_read(book, cell)):
            return False
        return _unit_beside(result, cell, down) == _unit_beside(result, at(last), down)

    after = [at(place) for place in range(last + 1, end) if result.value(at(place)) is not None]
    # Anything else between them, such as a heading, means that the total is of an earlier block.
    found = after if all(map(is_entry, after)) and (not after or after[0] == at(last + 1)) else []
    # Above the range, only the one row under the heading is known to belong to the list.
    if down and first > 2 and is_entry(top := at(first - 1)) and not after:
        is_headed = isinstance(book.value(at(first - 2)), str) and result.value(top) not in _YEARS
        found = [top] if is_headed and not _reads(book, at(first), top) else []
    if not found or not (is_called_a_total(book, total, down=down) or (down and len(found) <= 2)):
        return []
    # One that the total adds apart, or that is worked out from the entries, is not left out.
    read = list(areas_read(book, total))
    if any(_reads(book, cell, at(last)) or _reads(book, at(last), cell) for cell in found):
        return []
    return [c for c in found if result.value(c) and not any(one.holds(c) for one in read)]


def _reads(book: Workbook, cell: Address, other: Address) -> bool:
    return any(area.holds(other) for area in areas_read(book, cell))


def _unit_beside(result: Recalculation, cell: Address, down: bool) -> object:
    """The unit in an entry's label or beside it or, in a row of entries, in its heading."""
    if down:
        texts = [result.value(cell._replace(column=cell.column + side)) for side in (1, -1)]
    else:
        rows = range(cell.row - 1, max(cell.row - _MOST_LEFT_OUT, 0), -1)
        above = (result.value(cell._replace(row=row)) for row in rows)
        texts = [next((value for value in above if isinstance(value, str)), None)]
    for text in texts:
        if isinstance(text, str) and not text.istitle() and (unit := unit_alone(text)):
            return unit.key
        if isinstance(text, str) and (unit := unit_in_label(text)):
            return unit.key
    return None if down else cell  # with no unit, nothing says that a column is an entry


def is_called_a_total(book: Workbook, cell: Address, *, down: bool) -> bool:
    """By a text to its left or, in a row of entries, over it."""
    for back in range(1, _REACH):
        at = Address(cell.sheet, cell.row - back * (not down), cell.column - back * down)
        if isinstance(text := book.value(at), str) and len(text) < 60 and _TOTAL.match(text):
            return True
    return False


def is_total(book: Workbook, cell: Address, usual: Address, *, down: bool) -> bool:
    """Whether a cell's formula gathers several entries, where that of the `usual` cell does not."""
    gathered = _gathered(book, cell, down)
    return bool(gathered) and bool(gathered - _gathered(book, usual, down) or None in gathered)


def _gathered(book: Workbook, cell: Address, down: bool) -> set[tuple[str, int] | None]:
    """The columns, or rows, that a formula reads a stretch of; None for several cells of its own."""
    found: set[tuple[str, int] | None] = set()
    own, line = 0, cell.column if down else cell.row
    for area in areas_read(book, cell):
        first, last = (area.left, area.right) if down else (area.top, area.bottom)
        length = area.height if down else area.width
        if length > 1:
            found.add((area.sheet, first))
        own += length * (area.sheet == cell.sheet and first <= line <= last)
    return found | {None} if own > 1 else found
