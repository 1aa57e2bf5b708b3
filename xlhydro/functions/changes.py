"""A table of changes, which makes several cases of one calculation: case, item, value and unit.

An item is an argument, such as "fluid", or a cell of a table, such as "P3 status". "All demands" is
a whole column. A value with a percent sign is a share of the one that was entered.
"""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from xlhydro.cells import InputCell
from xlhydro.errors import HydroError, HydroValueError, about, quoted
from xlhydro.functions.arguments.kind import BLANK, Given, Pair, Param, Text
from xlhydro.functions.arguments.reading import read_cell
from xlhydro.functions.arguments.tables import Table, TableOf
from xlhydro.functions.arguments.whole_columns import id_text
from xlhydro.functions.calling.call import Call
from xlhydro.reference.names import name_key
from xlhydro.units import dimensions as of
from xlhydro.units.lookup import Unit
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


def with_item(items: Table, name: str, change: Change) -> Table:
    """A table of items, such as a pump's duty, with a change made to the item `name`."""
    try:
        return _changed(items, name, [0], change.value)
    except HydroError as error:
        raise change.fault(error) from None


def rows_named(table: Table, name: str, row: int | None) -> list[int]:
    """The row of an item's id, or for "all", which is None, those with an entry under `name`."""
    return np.flatnonzero(table.filled(name)).tolist() if row is None else [row]


def with_cells(
    tables: Mapping[TableOf, Table],
    change: Change,
    fixed: Collection[str] = (),
    remedy: str = 'write an id and a heading, as in "P3 status"',
    rows_of: Callable[[Table, str, int | None], list[int]] = rows_named,
) -> dict[TableOf, Table]:
    """`tables`, by their kinds, with a change made to one. The columns in `fixed` cannot be changed.

    `remedy` is for an item that names no cell.
    """
    try:
        named = [
            (kind, name, row)
            for kind, table in tables.items()
            for name, row in _cells_named(kind, table, change.item)
        ]
        for kind, name, row in named:
            if name in (*fixed, "id"):
                raise HydroValueError(f"a case cannot change {quoted(name)}")
            if name == "schedule":  # it became part of the size when the table was read
                raise HydroValueError(
                    'a schedule cannot change alone; change the size, as in "DN50 sch 80"'
                )
            if rows := rows_of(tables[kind], name, row):
                return {**tables, kind: _changed(tables[kind], name, rows, change.value)}
        if named:
            raise HydroValueError(
                f"no row has an entry under {quoted(named[0][1])}, so it changes nothing; "
                "name each row by its id"
            )
        raise HydroValueError(f"it names no input; {remedy}")
    except HydroError as error:
        raise change.fault(error) from None


def _cells_named(kind: TableOf, table: Table, item: str) -> list[tuple[str, int | None]]:
    """The column and row that "P3 status", "status of P3" or "all demands" may mean."""
    words = item.lower().split()
    splits = [(words[:at], words[at:]) for at in range(len(words) - 1, 0, -1)]
    splits += [(words[at + 1 :], words[:at]) for at, word in enumerate(words) if word == "of"]
    ids = [id_text(cell) for cell in table.cells.get("id", ())]
    found: list[tuple[str, int | None]] = []
    for label, heading in ((" ".join(a), name_key(" ".join(b))) for a, b in splits):
        spellings = kind.headings.spellings
        if name := spellings.get(heading) or spellings.get(heading.removesuffix("s")):
            if label in ids:
                found.append((name, ids.index(label)))
            elif label in _EVERY_ROW:
                found.append((name, None))
    return found


def _changed(table: Table, name: str, rows: list[int], value: str) -> Table:
    param, cells = table.params[name], list(table.cells.get(name, [None] * len(table)))
    filled = table.filled(name).copy()
    for row in rows:
        cells[row] = _new_cell(param, table.given(name, row), value)
        filled[row] = cells[row] is not None
    return replace(
        table.with_column(name, cells, filled),
        spellings={name: name} | table.spellings,
        with_text=[*table.with_text, name],
    )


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
    return Pair(float(factor * old.tag.from_base(old.value)), old.tag.text)
