"""A share in a table of changes that the spreadsheet has made a plain number: 150% is stored as 1.5."""

from collections.abc import Iterator

from xlhydro.cells import Grid
from xlhydro.errors import HydroError
from xlhydro.findings import WARNING, Finding
from xlhydro.functions import CATALOGUE, evaluate
from xlhydro.functions.arguments.tables import TableOf
from xlhydro.functions.changes import CHANGES
from xlhydro.review.table_inputs import argument_area
from xlhydro.workbook import Address, Recalculation
from xlhydro.workbook.typed import shows_percentage


def shares_read_as_numbers(result: Recalculation) -> Iterator[Finding]:
    """Only the cell's format tells, which no function sees. A speed or an efficiency is the same
    either way, so each such cell is tried as text."""
    book, found = result.book, set[Address]()
    for call in result.calls:
        position = CATALOGUE[call.function].positions.get(CHANGES.name)
        if position is None or not (area := argument_area(book, call, CHANGES.name)):
            continue
        rows = call.args[position]
        if not isinstance(rows, list):
            continue
        for row, column in _numbers(rows):
            cell = Address(area.sheet, area.top + row, area.left + column)
            if cell in found or not shows_percentage(book, cell):
                continue
            number, as_text = rows[row][column], [list(one) for one in rows]
            assert isinstance(number, float)
            share = as_text[row][column] = f"{number * 100:.12g}%"
            args = (*call.args[:position], as_text, *call.args[position + 1 :])
            if evaluate(call.function, args) != call.result:
                found.add(cell)
                message = (
                    f"it shows {share}, but is read as the new value {number:.12g}; for a share of "
                    f"what was entered, type '{share} with the apostrophe"
                )
                yield Finding(WARNING, cell, message, call.function)


def _numbers(rows: Grid) -> list[tuple[int, int]]:
    """Where the table has a number under "value"."""
    assert isinstance(CHANGES.kind, TableOf)
    try:
        table = CHANGES.kind.table(rows)
    except HydroError:  # the call has that error too
        return []
    values = enumerate(table.cells["value"])
    return [table.position("value", row) for row, value in values if isinstance(value, float)]
