"""Reading a table a whole column at a time: its ids and words, and errors that name their row."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from xlhydro.core.network.model import Flags, Floats
from xlhydro.core.pressure import pressure_head
from xlhydro.errors import HydroError, HydroValueError, quoted
from xlhydro.functions.arguments.kind import Context, Text
from xlhydro.functions.arguments.tables import Table
from xlhydro.trace.grades import doubt


class Identifier(Text):
    """The id of a row."""

    def read_all(self, cells: list[Any]) -> list[str] | None:
        """A fast path for a column of plain words and numbers, in lower case. None for any other."""
        if float in (types := set(map(type, cells))):
            cells = [f"{c:.15g}" if type(c) is float and abs(c) < 1e15 else c for c in cells]
            types = set(map(type, cells))
        if types == {str}:
            text = " ".join(cells)
            if text.isascii() and text.isprintable() and text.count(" ") < len(cells):
                return text.lower().split()
        return None


def id_text(cell: Any) -> str:
    """An id, spelt so that 1 matches "1" and "Tank" matches "tank"."""
    return f"{cell:.15g}" if type(cell) is float else " ".join(str(cell or "").lower().split())


def listed(ids: list[Any], places: Any) -> str:
    """The ids at `places`, or the first few of them."""
    more = f" and {len(places) - 4} more" if len(places) > 4 else ""
    return ", ".join(quoted(ids[place], 20) for place in places[:4]) + more


@contextmanager
def within(table: Table, row: int) -> Iterator[None]:
    """Name the row at the head of an error from the block."""
    try:
        yield
    except HydroError as error:
        raise error.within(table.place(row)) from None


def refuse(
    table: Table, bad: Flags, problem: str, kind: type[HydroError] = HydroValueError
) -> None:
    """Raise `problem` for the first row that is `bad`, if there is one."""
    if bad.any():
        raise kind(problem).within(table.place(int(np.argmax(bad))))


def doubt_of(call: Context, table: Table, rows: Any, text: str) -> None:
    """One warning for all of `rows`, if there are any and the working is kept."""
    if call.working and len(rows):
        call.working.warn(doubt(f"{text}: {listed(table.cells['id'], rows)}"))


def as_head(
    call: Context, table: Table, name: str, blank: float, where: Flags | bool = True
) -> Floats:
    """A column of pressures, in m of the liquid."""
    head: Floats = pressure_head(table.column(call, name, blank, where), float(call.density))
    return head


def keys(call: Context, table: Table, name: str) -> list[str]:
    """A column of ids, spelt so that 1 matches "1" and "Tank" matches "tank", as in a lookup."""
    cells, kind = table.cells[name], table.params[name].kind
    assert isinstance(kind, Identifier)
    if table.filled(name).all() and (ids := kind.read_all(cells)):
        return ids
    quiet = call.quiet()  # ids stay out of the working
    return [table.value(quiet, name, row).lower() for row in range(len(cells))]


def numbered(call: Context, table: Table) -> dict[str, int]:
    """Each id's row."""
    ids = keys(call, table, "id")
    numbers = dict(zip(ids, range(len(ids)), strict=True))
    first: dict[str, int] = {}
    for row, key in enumerate(ids if len(numbers) < len(ids) else ()):
        if first.setdefault(key, row) != row:
            other, _, _ = table.place(first[key]).partition(" (")
            problem = f"this id is also that of {other}; each needs its own"
            raise HydroValueError(problem).within(table.place(row))
    return numbers


def words(
    call: Context, table: Table, name: str, where: Flags | bool = True
) -> dict[str, list[int]]:
    """The rows that hold each meaning of a column of words."""
    found: dict[str, list[int]] = {}
    meanings: dict[str, str] = {}
    for row in np.flatnonzero(table.filled(name) & where).tolist():
        text = str(table.cells[name][row])
        if text not in meanings:
            meanings[text] = table.value(call.quiet(), name, row)
        found.setdefault(meanings[text], []).append(row)
    return found


def flags(count: int, rows: list[int]) -> Flags:
    found = np.zeros(count, dtype=bool)
    found[rows] = True
    return found
