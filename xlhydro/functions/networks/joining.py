"""Joining the further tables of a call, such as its pumps, to its nodes and its links."""

from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np

from xlhydro.errors import about
from xlhydro.functions.arguments.tables import MAX_ROWS, Table
from xlhydro.functions.arguments.whole_columns import id_text, refuse
from xlhydro.functions.calling.call import Call
from xlhydro.trace.grades import advice, doubt

#: The arguments whose rows are nodes, and those whose rows are links.
NODE_TABLES, LINK_TABLES = ("nodes", "supplies"), ("links", "pumps", "valves", "equipment")
#: A joined row's number is its own, plus this for each table before its own. No sheet is as long.
_STRIDE = 100 * MAX_ROWS


@dataclass(eq=False)
class Joined(Table):
    arguments: tuple[str, ...] = ()

    def place(self, row: int) -> str:
        part, number = divmod(self.numbers[row], _STRIDE)
        own = f"row {number}" + (f" of {self.arguments[part]}" if part else "")
        return super().place(row).replace(f"row {self.numbers[row]}", own, 1)


def rows_from(table: Table, arguments: tuple[str, ...], argument: str) -> dict[int, int]:
    """The rows of a joined table that came from `argument`, and each one's number in that range."""
    places = (divmod(number, _STRIDE) for number in table.numbers)
    return {row: number for row, (part, number) in enumerate(places) if arguments[part] == argument}


def joined(call: Call, arguments: tuple[str, ...]) -> Table:
    parts = {place: table for place, name in enumerate(arguments) if (table := call.value(name))}
    if "pumps" in arguments and (place := arguments.index("pumps")) in parts:
        with about("pumps"):
            parts[place] = _named_pumps(call, parts[place])
    main: Table = call.value(arguments[0])
    if arguments == LINK_TABLES:
        main = parts[0] = _points_under_their_links(main)
    if parts.keys() <= {0}:
        return main
    tables = list(parts.values())
    cells: dict[str, list[Any]] = {}
    units = {}
    for name in main.params:
        if not (having := [table for table in tables if name in table.cells]):
            continue
        shared = len({table.units.get(name) for table in having}) == 1
        if shared and name in having[0].units:
            units[name] = having[0].units[name]
        cells[name] = [cell for table in tables for cell in _cells(table, name, shared)]
    return Joined(
        params=main.params,
        cells=cells,
        units=units,
        numbers=[place * _STRIDE + n for place, table in parts.items() for n in table.numbers],
        skipped=main.skipped,
        spellings={name: said for table in tables[::-1] for name, said in table.spellings.items()},
        faults=main.faults,
        known_filled={n: np.concatenate([table.filled(n) for table in tables]) for n in cells},
        with_text=[name for table in tables for name in table.with_text],
        arguments=arguments,
    )


def _cells(table: Table, name: str, has_column_unit: bool) -> list[Any]:
    cells = table.cells.get(name, [None] * len(table))
    return cells if has_column_unit else [table.with_unit(name, cell) for cell in cells]


def _points_under_their_links(links: Table) -> Table:
    """A curve's point that names its link may stand in any row, as it does after a sort."""
    starts, has_id = links.filled("from") | links.filled("to"), links.filled("id")
    named = np.flatnonzero(has_id & ~starts & links.filled("pump flow")).tolist()
    if not named:
        return links
    owner, ids = np.cumsum(starts), links.cells["id"]
    link_ids = [None, *compress(ids, starts.tolist())]
    if all(ids[row] == link_ids[owner[row]] for row in named):  # each is under its link already
        return links
    numbers = {id_text(ids[row]): owner[row] for row in np.flatnonzero(starts & has_id).tolist()}
    for row in named:
        owner[row] = numbers.get(id_text(ids[row]), owner[row])
    return _in_order(links, np.lexsort((~starts, owner)).tolist())


def _in_order(table: Table, rows: list[int]) -> Table:
    return replace(
        table,
        cells={name: [column[row] for row in rows] for name, column in table.cells.items()},
        numbers=[table.numbers[row] for row in rows],
        known_filled={name: filled[rows] for name, filled in table.known_filled.items()},
    )


def _named_pumps(call: Call, pumps: Table) -> Table:
    """Each pump's row, followed by its points. A point is of the pump that it names, or of the one above.

    A pump with no id is "pump 1", "pump 2" and so on.
    """
    starts, has_id = pumps.filled("from") | pumps.filled("to"), pumps.filled("id")
    own = np.any([pumps.filled(name) for name in ("pump power", "speed", "status")], axis=0)
    refuse(
        pumps,
        (own | starts) & ~(pumps.filled("from") & pumps.filled("to")),
        "a pump needs from and to on its first row, and its other rows hold only its curve",
    )
    owner = np.cumsum(starts)
    ids = [
        pumps.cell("id", row) if has_id[row] else f"pump {owner[row]}" for row in range(len(pumps))
    ]
    numbers = {id_text(ids[row]): owner[row] for row in np.flatnonzero(starts)}
    for row in np.flatnonzero(has_id & ~starts):
        owner[row] = numbers.get(id_text(ids[row]), -1)
    refuse(pumps, owner < 0, "no row gives this pump its from and to")
    if call.working and (owner == 0).any():
        # With no pump at all, its nodes were cleared to leave it out.
        grade = doubt if starts.any() else advice
        call.working.warn(grade("pumps: the points with no pump above them are left out"))
    order = [row for row in np.lexsort((~starts, owner)).tolist() if owner[row]]
    cells = [name if starts[row] else None for row, name in enumerate(ids)]
    return _in_order(pumps.with_column("id", cells, starts), order)
