"""A table of changes, which makes several cases of one calculation: case, item, value and unit.

An item is an argument, such as "fluid", or a cell of a table, such as "P3 status". "All demands" is
a whole column. A value with a percent sign is a share of the one that was entered. The order of the
rows does not matter.
"""

import re
from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from xlhydro.cells import InputCell
from xlhydro.errors import HydroError, HydroValueError, about, quoted
from xlhydro.functions.arguments.kind import BLANK, Fault, Given, Pair, Param, Text
from xlhydro.functions.arguments.pipes import refuse_thickness
from xlhydro.functions.arguments.reading import read_cell
from xlhydro.functions.arguments.tables import (
    BORE_HEADINGS,
    NOMINAL_HEADINGS,
    Table,
    TableOf,
    with_schedule,
)
from xlhydro.functions.arguments.trade_sizes import is_plain, usual_pipe_of
from xlhydro.functions.arguments.whole_columns import id_text
from xlhydro.functions.calling.call import Call
from xlhydro.reference.names import name_key
from xlhydro.units import dimensions as of
from xlhydro.units.lookup import Unit
from xlhydro.units.numbers import NUMBER
from xlhydro.units.quantities import read_quantity

#: The name of the case that has no changes.
AS_ENTERED = "as entered"
CHANGES = Param(
    "changes",
    "",
    TableOf(
        Param("case", "", Text(), "", optional=True),
        Param("item", "", Text(), ""),
        Param("value", "", Text(), ""),
        Param("unit", "", Text(), "", optional=True),
        aliases={"case": "scenario", "item": "what|input", "value": "new value", "unit": "units"},
        may_be_empty=True,
    ),
    "A table with the headings case, item, value and, if needed, unit. Each row changes one input. "
    'A value such as "150%" is a share of the one that was entered.',
    optional=True,
)
_EVERY_ROW = ("all", "every", "each")
_SHARE = re.compile(r"[-+]?[0-9.,]+ ?%")


class Change(NamedTuple):
    item: str
    #: With its unit, if it has one.
    value: str
    #: As a message names its row.
    place: str
    #: Its item's cell.
    source: InputCell

    def in_unit(self, unit: str) -> "Change":
        """With the unit from an item such as "source level [ft]", if its value is a bare number."""
        is_bare = unit and NUMBER.fullmatch(self.value)
        return self._replace(value=f"{self.value} {unit}") if is_bare else self

    def fault(self, error: HydroError) -> HydroError:
        return error.within(f"changes: {self.place} ({quoted(self.item)})")


def cases_of(call: Call) -> dict[str, list[Change]]:
    """The call's cases by name, the first with no changes. Each row names its case, so it can be sorted."""
    cases: dict[str, list[Change]] = {AS_ENTERED: []}
    table: Table | None = call.value("changes")
    names = {AS_ENTERED: AS_ENTERED}
    for row in range(len(table)) if table else ():
        assert table is not None
        with about("changes"):
            name, item, value, unit = (table.value(call.quiet(), n, row) for n in table.params)
            case = names.setdefault(name.lower(), name) if name else ""
            if case in ("", AS_ENTERED):
                raise HydroValueError("give its case a name of its own").within(table.place(row))
        source = InputCell("changes", *table.position("item", row))
        change = Change(item, f"{value} {unit}" if unit else value, table.place(row), source)
        cases.setdefault(case, []).append(change)
    return cases


def with_argument(call: Call, name: str, change: Change) -> Call:
    """`call` afresh, with a change made to its argument `name`."""
    position = call.function.positions[name]
    param, given = call.function.params[position], list(call.given)
    try:
        given[position] = read_cell(param, _new_cell(param, given[position], change.value)).usable()
    except HydroError as error:
        raise change.fault(error) from None
    return Call(call.function, given)


def rows_named(table: Table, name: str, row: int | None) -> list[int]:
    """The row of an item's id, or for "all", which is None, those with an entry under `name`."""
    return np.flatnonzero(table.filled(name)).tolist() if row is None else [row]


class _Named(NamedTuple):
    """What an item may mean: a column, the heading by which it was named, and a row or else all."""

    kind: TableOf
    name: str
    heading: str
    row: int | None


@dataclass
class Case:
    """The `entered` tables, by their kinds, with a case's changes made to them in any order.

    The columns in `fixed` cannot be changed. `remedy` is for an item that names no cell.
    """

    entered: Mapping[TableOf, Table]
    remedy: Callable[[str], str]
    fixed: Collection[str] = ()
    rows_of: Callable[[Table, str, int | None], list[int]] = rows_named
    tables: dict[TableOf, Table] = field(init=False)
    _made: dict[Hashable, Change] = field(default_factory=dict)
    #: The cells that were changed by their row's id, which "all" then leaves alone.
    _own: set[tuple[TableOf, str, int]] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.tables = dict(self.entered)

    def is_new(self, what: Hashable, change: Change) -> bool:
        """Whether this is the first change to `what`. One that disagrees with the first is an error."""
        first = self._made.setdefault(what, change)
        if first.value.lower() != change.value.lower():
            raise change.fault(HydroValueError(f"{first.place} changes it too; keep one"))
        return first is change

    def with_item(self, items: Table, name: str, change: Change) -> Table:
        """A table of items, such as a pump's duty, with a change made to the item `name`."""
        if not self.is_new(name, change):
            return items
        try:
            cell = _new_cell(items.params[name], items.given(name, 0), change.value)
        except HydroError as error:
            raise change.fault(error) from None
        return _with_cells(items, name, name, {0: cell})

    def change_cells(self, change: Change) -> None:
        try:
            named, rows = self._meaning(change.item)
            cells = {
                row: _typed(self.entered[named.kind], named, row, change.value) for row in rows
            }
        except HydroError as error:
            raise change.fault(error) from None
        kind, name, heading, row = named
        self.is_new((kind, name, row), change)
        if row is None:
            cells = {at: cell for at, cell in cells.items() if (kind, name, at) not in self._own}
        else:
            self._own |= {(kind, name, at) for at in rows}
        self.tables[kind] = _with_cells(self.tables[kind], name, heading, cells)

    def _meaning(self, item: str) -> tuple[_Named, list[int]]:
        """The cells that an item names."""
        readings = [one for kind, table in self.entered.items() for one in _read(kind, table, item)]
        found: dict[TableOf, tuple[_Named, list[int]]] = {}
        for one in readings:
            if one.kind in found:  # the longest id is meant
                continue
            if one.name in (*self.fixed, "id"):
                raise HydroValueError(f"a case cannot change {quoted(one.name)}")
            if one.name == "schedule":  # it became part of the size when the table was read
                raise HydroValueError(
                    'a schedule cannot change alone; change the size, as in "DN50 sch 80"'
                )
            if rows := self.rows_of(self.entered[one.kind], one.name, one.row):
                found[one.kind] = one, rows
        if not readings:
            raise HydroValueError(f"it names no input; {self.remedy(item)}")
        if not found:
            raise HydroValueError(
                f"no row has an entry under {quoted(readings[0].name)}, so it changes nothing; "
                "name each row by its id"
            )
        meant = list(found.values())
        if len(meant) > 1:  # "k" is a node's K-factor, and a link's loss coefficient
            meant = [
                (one, rows)
                for one, rows in meant
                if self.entered[one.kind].spellings.get(one.name) == one.heading
            ]
        if len(meant) != 1:
            raise HydroValueError(
                'it could be a node\'s or a link\'s; write "sprinkler k" or "sum of k"'
            )
        return meant[0]


def _read(kind: TableOf, table: Table, item: str) -> list[_Named]:
    """The column and row that "P3 status", "status of P3" or "all demands" may mean."""
    words = item.lower().split()
    splits = [(words[:at], words[at:]) for at in range(len(words) - 1, 0, -1)]
    splits += [(words[at + 1 :], words[:at]) for at, word in enumerate(words) if word == "of"]
    ids = [id_text(cell) for cell in table.cells.get("id", ())]
    found, spellings = [], kind.headings.spellings
    for label, said in ((" ".join(a), name_key(" ".join(b))) for a, b in splits):
        heading = said if said in spellings else said.removesuffix("s")
        if heading in spellings and (label in ids or label in _EVERY_ROW):
            row = ids.index(label) if label in ids else None
            found.append(_Named(kind, spellings[heading], heading, row))
    return found


def _with_cells(table: Table, name: str, heading: str, new: Mapping[int, Any]) -> Table:
    """`heading` is for a column that the table does not have yet."""
    cells, filled = list(table.cells.get(name, [None] * len(table))), table.filled(name).copy()
    for row, cell in new.items():
        cells[row], filled[row] = cell, cell is not None
    return replace(
        table.with_column(name, cells, filled),
        spellings={name: heading} | table.spellings,
        with_text=[*table.with_text, name],
    )


def _typed(table: Table, named: _Named, row: int, value: str) -> Any:
    """A cell with `value` in it, read as it would be under the item's heading."""
    param, old = table.params[named.name], table.given(named.name, row)
    cell = _new_cell(param, old, value)
    new = read_cell(param, cell)
    if named.name == "roughness":
        refuse_thickness(named.heading, new)
    if named.name != "diameter":
        return cell
    is_share, column = _SHARE.fullmatch(value), table.spellings.get("diameter")
    is_bore = named.heading in BORE_HEADINGS or (is_share and not is_plain(old))
    if is_bore and is_plain(new) and new.value > 0:
        return cell if column in BORE_HEADINGS else f"ID {new.value * 1000:.15g} mm"
    if is_share or not (named.heading in NOMINAL_HEADINGS or column in NOMINAL_HEADINGS):
        return cell
    if table.filled("schedule")[row] and (is_plain(new) or type(new.tag) is Fault):
        return with_schedule(cell, table.cell("schedule", row))
    if column not in NOMINAL_HEADINGS and usual_pipe_of(new) and new.tag.system == "inch":
        raise HydroValueError(
            f'{new.typed} could be a pipe\'s size or its bore; add its schedule, or write "ID {value}"'
        )
    return cell


def _new_cell(param: Param, old: Given, value: str) -> Any:
    """What stands in place of `old`. A number is never given a unit by guessing."""
    dimension = next(iter(param.kind.dimensions), None)
    if name_key(value) in ("none", "blank"):
        return None
    if dimension in (None, of.RATIO):
        return value
    if _SHARE.fullmatch(value):
        return _scaled(old.usable(), value)
    had_unit = dimension.label != "-" or type(old.tag) is Unit
    if had_unit and (new := read_cell(param, value)).tag is None and new.value:
        raise HydroValueError(f"{value} needs its unit, or a percent sign for a share")
    return value


def _scaled(old: Given, share: str) -> float | Pair:
    if share[0] in "+-":
        raise HydroValueError(f'write {share} as a share of the entered value, such as "110%"')
    if old.tag is BLANK or not (old.tag is None or type(old.tag) is Unit):
        raise HydroValueError(f"no number is entered there, so {share} of it has no meaning")
    factor, _ = read_quantity(share, (of.RATIO,))
    if old.tag is None:
        return float(factor * old.value)
    if old.tag.convention == "bore":  # its unit's text may be the whole cell
        return Pair(float(factor * old.value), "m")
    return Pair(float(factor * old.tag.from_base(old.value)), old.tag.text)
