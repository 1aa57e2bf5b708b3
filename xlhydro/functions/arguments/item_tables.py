"""Tables with a row for each item: `item`, `value` and `unit`, as on a data sheet."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from xlhydro.cells import CellError
from xlhydro.errors import HydroValueError, quoted
from xlhydro.functions.arguments.headings import Headings
from xlhydro.functions.arguments.kind import Kind, Param, Text
from xlhydro.functions.arguments.ranges import is_blank, paired
from xlhydro.functions.arguments.tables import Table, TableOf
from xlhydro.reference.names import name_key, suggestion

#: A value's cell is read later, by the kind of its own item.
_ROWS = TableOf(
    Param("item", "", Text(), ""),
    Param("value", "", Text(), ""),
    Param("unit", "", Text(), "", optional=True),
    aliases={"item": "input|quantity|parameter", "unit": "units|uom"},
)
_WITH_ITS_VALUE = re.compile(r"(\D{1,60}?)[ :=]+-?[0-9][0-9.,]* ?[^\s0-9.,:)]")


def _with_unit(value: Any, beside: Any, in_label: str) -> Any:
    """A value with the unit that stands beside it, or in its item's label."""
    beside = "" if is_blank(beside) or beside == "-" else beside
    if beside and in_label and beside != in_label:
        raise HydroValueError(f"it has two units, {quoted(in_label)} and {quoted(beside)}")
    unit = beside or in_label
    is_words = isinstance(value, str) and value.strip()[:1].isalpha()  # "saturated", "steel"
    if not unit or is_words:
        return value
    return paired(value, unit if type(unit) is CellError else str(unit))


@dataclass(eq=False)
class ItemTable(Table):
    """The items as a table of one row, which has a column for each."""

    #: Each item's row within the range, from 0. `places` has the column of the values.
    rows: dict[str, int] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return f"{len(self.cells)} items"

    def place(self, row: int) -> str:
        return ""

    def position(self, name: str, row: int) -> tuple[int, int]:
        return (self.rows[name], self.places[name]) if name in self.rows else (0, 0)


class ItemsOf(Kind):
    """A table whose items are `params`. `aliases` gives other names for them, between bars."""

    whole = True

    def __init__(self, *params: Param, aliases: Mapping[str, str]) -> None:
        self.params = {param.name: param for param in params}
        self.headings = Headings(self.params, aliases)

    def empty(self) -> ItemTable:
        return ItemTable(
            self.params, cells={}, units={}, numbers=[1], skipped={}, spellings={}, faults={}
        )

    def read(self, rows: list[list[Any]]) -> tuple[float, Hashable]:
        table, items = _ROWS.table(rows), self.empty()
        for row, number in enumerate(table.numbers):
            try:
                self._take(items, table, row, number)
            except HydroValueError as error:
                raise error.within(f"row {number}") from None
        return 0.0, items

    def _take(self, items: ItemTable, table: Table, row: int, number: int) -> None:
        text, value = table.cell("item", row), table.cell("value", row)
        found = self.headings.heading(text)
        if found is None and is_blank(value):
            # It is a subheading, unless it is such as "valve loss 70 kPa".
            if (parts := _WITH_ITS_VALUE.match(str(text))) and self.headings.heading(parts[1]):
                raise HydroValueError(f"{quoted(text)} has no value; put it in the next column")
            return
        if found is None:
            known = f"the items are {', '.join(self.params)}"
            remedy = suggestion(name_key(str(text)), self.headings.spellings, known)
            raise HydroValueError(f"{quoted(text)} is not a known item; {remedy}")
        name, _, unit = found
        if name in items.cells:
            raise HydroValueError(f"{quoted(name)} is also in row {items.rows[name] + 1}")
        has_unit = bool(self.params[name].kind.dimensions)
        cell = _with_unit(value, table.cell("unit", row), unit) if has_unit else value
        items.cells[name], items.known_filled[name] = [cell], np.array([not is_blank(cell)])
        items.rows[name], items.places[name] = number - 1, table.places["value"]
