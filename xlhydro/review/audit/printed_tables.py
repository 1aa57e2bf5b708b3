"""A table of the workbook, as its report prints it."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from xlhydro.engine.printing import cell_text, counted, printable
from xlhydro.findings import ADVICE
from xlhydro.findings.wording import rounded
from xlhydro.review.audit.descriptions import LONGEST_CELL, LONGEST_LABEL, Descriptions
from xlhydro.unit_check.parsing import unit_alone
from xlhydro.workbook import Address, Area, Recalculation

#: A longer table is shown by its first rows, and by the least and greatest of each column.
_MOST_ROWS, _FIRST_ROWS = 200, 30
#: A wider table is printed in parts, each with its first column.
_MOST_COLUMNS = 11


class Grid(NamedTuple):
    headings: list[str]
    #: Each cell as its text, and its classes: "number", "typed", and "marked" or "advised".
    rows: list[list[tuple[str, str]]]


class PrintedTable:
    def __init__(self, table: Area, result: Recalculation, cells: Descriptions) -> None:
        self._table, self._result, self._cells = table, result, cells
        self._columns = range(table.left, table.right + 1)
        self._rows = [
            row
            for row in range(table.top, table.bottom + 1)
            if any(
                result.value(Address(table.sheet, row, c)) not in (None, "") for c in self._columns
            )
        ]
        self._is_long = len(self._rows) > _MOST_ROWS

    @property
    def where(self) -> str:
        return self._table.a1

    @property
    def caption(self) -> str:
        """A text that stands alone, just over the headings."""
        sheet, top, left, *_ = self._table
        for row in range(top - 2, max(top - 5, 0), -1):
            text, beside = (self._result.book.value(Address(sheet, row, left + n)) for n in (0, 1))
            if isinstance(text, str) and beside is None and not unit_alone(text):
                return printable(text, LONGEST_CELL)
        return ""

    @property
    def remark(self) -> str:
        rows = counted(len(self._rows), "row")
        return f"The table has {rows}. All of them were checked." if self._is_long else ""

    @cached_property
    def parts(self) -> list[Grid]:
        table, rows = self._table, self._rows
        if not rows:
            return []
        shown = [*rows[:_FIRST_ROWS], rows[-1]] if self._is_long else rows
        body = [
            [
                (str(row), "muted"),
                *(self._entry(Address(table.sheet, row, c)) for c in self._columns),
            ]
            for row in shown
        ]
        headings = ["Row"]
        headings += (printable(self._cells.heading(table, c), LONGEST_LABEL) for c in self._columns)
        used = [n for n in range(len(headings)) if any(row[n][0] for row in body)]
        body += self._extremes() if self._is_long else ()
        return [
            Grid([headings[n] for n in part], [[row[n] for n in part] for row in body])
            for part in _side_by_side(used)
        ]

    def _entry(self, cell: Address) -> tuple[str, str]:
        value, is_typed = self._result.value(cell), not self._result.book.formula(cell)
        marks = self._cells.marks(cell)
        classes = "advised " if marks == [ADVICE.noun] else "marked " * bool(marks)
        if not isinstance(value, float):
            return cell_text(value, 0, LONGEST_CELL), classes
        text = cell_text(value, 7) if is_typed else rounded(value)
        return text, f"{classes}number{' typed' * is_typed}"

    def _extremes(self) -> Iterator[list[tuple[str, str]]]:
        spans = []
        for values in zip(*self._result.grid(self._table), strict=True):
            numbers = [value for value in values if isinstance(value, float)]
            spans.append((rounded(min(numbers)), rounded(max(numbers))) if numbers else ("", ""))
        for index, name in enumerate(("Least", "Most")):
            yield [(name, "muted"), *((span[index], "number") for span in spans)]


def _side_by_side(columns: list[int]) -> list[list[int]]:
    """Parts of about equal width. Each repeats the row's number and the first column."""
    repeated, rest = columns[:2], columns[2:]
    width = max(len(rest), 1)
    size = math.ceil(width / math.ceil(width / _MOST_COLUMNS))
    return [[*repeated, *rest[start : start + size]] for start in range(0, width, size)]
