"""A network in several cases, each summed up in one row."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlhydro.cells import Cell, Grid
from xlhydro.core.network.model import Floats
from xlhydro.core.ties import first_greatest
from xlhydro.errors import HydroError, HydroValueError, quoted
from xlhydro.functions import result_tables as of
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.calling.call import Call
from xlhydro.functions.changes import (
    AS_ENTERED,
    Case,
    Change,
    cases_of,
    rows_named,
    with_argument,
)
from xlhydro.functions.networks import details
from xlhydro.functions.networks.columns import LINKS, NODES
from xlhydro.functions.networks.devices import control_valve_type
from xlhydro.functions.networks.joining import LINK_TABLES, NODE_TABLES, joined
from xlhydro.functions.networks.solving import Solved, solved
from xlhydro.functions.networks.warnings import warnings
from xlhydro.reference.names import name_key
from xlhydro.trace.working import Working

COLUMNS: of.Columns = {
    "case": None,
    "lowest pressure": of.LOSS,
    "lowest node": None,
    "highest pressure": of.LOSS,
    "highest node": None,
    "highest velocity": of.VELOCITY,
    "fastest link": None,
    "total demand": of.FLOW,
    "sprinkler flow": of.FLOW,
    "first pump flow": of.FLOW,
    "first pump head": of.LENGTH,
    "hydraulic power": of.POWER,
    "shaft power": of.POWER,
    "lowest NPSH available": of.LENGTH,
    "its pump": None,
    "lowest share of design flow": None,
    "its equipment": None,
    "error": None,
}
#: The items that are arguments, and not cells of a table.
_ARGUMENTS = {
    "fluid": "density",
    "density": "density",
    "viscosity": "viscosity",
    "method": "method",
}
#: A curve has several rows, and a change is to one cell.
_FIXED = ("pump flow", "pump head")
_REMEDY = (
    'write an id and a heading, as in "P3 status". For another temperature, write "fluid" with a '
    'value such as "water 60 C"'
)


def case_table(call: Call, entered: Solved) -> Grid:
    """A case that fails has its reason, and stops no other."""
    rows = [{"case": AS_ENTERED, **_summary(call, entered)}]
    for name, changes in list(cases_of(call).items())[1:]:
        try:
            rows.append({"case": name, **_summary(*_solved_with(call, name, changes))})
        except HydroError as error:
            rows.append({"case": name, "error": str(error)})
            if call.working:
                call.working.warn(f"{name}: {error}")
    return of.result_table(COLUMNS, rows, call.value("units"))


def _solved_with(call: Call, name: str, changes: list[Change]) -> tuple[Call, Solved]:
    case = call.quiet()
    tables = {NODES: joined(case, NODE_TABLES), LINKS: joined(case, LINK_TABLES)}
    changed = Case(tables, lambda _: _REMEDY, _FIXED, _rows_to_change)
    for change in changes:
        if name_key(change.item) == "fluid":  # it has its own viscosity, unless the case gives one
            case = with_argument(case, "viscosity", change._replace(value="none"))
    for change in changes:
        if (argument := _ARGUMENTS.get(name_key(change.item))) is None:
            changed.change_cells(change)
        elif changed.is_new(argument, change):
            case = with_argument(case, argument, change)
    case = Call(case.function, case.given, Working() if call.working else None)
    result = solved(case, changed.tables[NODES], changed.tables[LINKS])
    if call.working and case.working:
        for warning in (*case.working.warnings, *warnings(case, result)):
            if warning not in call.working.warnings:
                call.working.warn(warning.about(name))
    return case, result


def _rows_to_change(table: Table, name: str, row: int | None) -> list[int]:
    """A pump has a speed even where that cell is blank, and an efficiency along its whole curve."""
    if name not in ("speed", "efficiency"):
        return rows_named(table, name, row)
    starts = table.filled("from")
    driven = np.flatnonzero(starts & (table.filled("pump flow") | table.filled("pump power")))
    chosen = [
        own
        for own in driven.tolist()
        if row in (None, own) and control_valve_type(str(table.cell("type", own))) != "GPV"
    ]
    if not chosen:
        raise HydroValueError(f"it names no pump, and nothing else has a {quoted(name)}")
    if name == "speed":
        return chosen
    link = np.cumsum(starts)
    points = np.flatnonzero(np.isin(link, link[chosen]) & table.filled(name))
    return sorted({*chosen, *points.tolist()})


def _extreme(values: Floats, ids: Sequence[Any], *, highest: bool = False) -> tuple[Cell, Cell]:
    """The lowest or highest value, and whose it is. Both are blank if there is none."""
    if np.isnan(values).all():
        return None, None
    extreme = np.nanmax(values) if highest else np.nanmin(values)
    return float(extreme), ids[first_greatest(values if highest else -values)]


def _summary(call: Call, result: Solved) -> dict[str, Cell]:
    layout, pumps = result.layout, details.pumps(call, result)
    nodes, links = layout.node_ids, layout.link_ids
    demand, sprinklers = (
        layout.nodes.column(call.quiet(), "demand", 0.0),
        details.sprinkler_flow(result),
    )
    served = (demand > 0) | ~np.isnan(sprinklers)
    watched = np.where(served | ~served.any(), result.pressure, np.nan)
    speed = np.where(layout.has_bore, np.abs(result.velocity), np.nan)
    found: dict[str, Cell] = {}
    for value, owner, extreme in (
        ("lowest pressure", "lowest node", _extreme(watched, nodes)),
        ("highest pressure", "highest node", _extreme(result.pressure, nodes, highest=True)),
        ("highest velocity", "fastest link", _extreme(speed, links, highest=True)),
        ("lowest NPSH available", "its pump", _extreme(pumps.npsh, links)),
        ("lowest share of design flow", "its equipment", _extreme(_open_shares(result), links)),
    ):
        found[value], found[owner] = extreme
    found |= {"total demand": float(demand.sum()), "sprinkler flow": float(np.nansum(sprinklers))}
    for first in np.flatnonzero(layout.is_pump)[:1]:
        head = np.fmax(pumps.head[first], -result.head_loss[first])
        found["first pump flow"] = float(result.solution.flow[first])
        found["first pump head"] = None if np.isnan(head) else float(head)
        running = ~np.isnan(pumps.head)
        for name, power in (("hydraulic", pumps.hydraulic_power), ("shaft", pumps.shaft_power)):
            total = power[running].sum()
            found[f"{name} power"] = None if np.isnan(total) else float(total)
    return found


def _open_shares(result: Solved) -> Floats:
    """Equipment whose own status is closed is out of service, and is not short of flow."""
    return np.where(result.layout.is_closed, np.nan, details.design_share(result))
