"""A solved network as tables for cells."""

from itertools import zip_longest
from typing import Any

import numpy as np

from xlhydro.cells import Grid
from xlhydro.core.network.model import Floats
from xlhydro.core.pressure import column_pressure
from xlhydro.core.ties import sort_key
from xlhydro.functions import result_tables as of
from xlhydro.functions.calling.call import Call
from xlhydro.functions.networks import details
from xlhydro.functions.networks.joining import LINK_TABLES, NODE_TABLES, rows_from
from xlhydro.functions.networks.nodes import coordinates
from xlhydro.functions.networks.options import Options
from xlhydro.functions.networks.plan import plan
from xlhydro.functions.networks.solving import Solved
from xlhydro.units.numbers import tidy

#: The columns that are always given, those that the option "details" adds after the state, and
#: those that NETWORK_ROWS adds for a checker. A gauge pressure's heading has a plain unit.
_NODES: of.Columns = {"head": of.LENGTH, "pressure": of.LOSS, "net inflow": of.FLOW}
_NODE_DETAILS: of.Columns = {
    "sprinkler flow": of.FLOW,
    "pressure over least": of.LOSS,
    "available pressure": of.LOSS,
}
_LINKS: of.Columns = {"flow": of.FLOW, "velocity": of.VELOCITY, "Re": None, "head loss": of.LENGTH}
_LINK_DETAILS: of.Columns = {
    "share of design flow": None,
    "pump head": of.LENGTH,
    "hydraulic power": of.POWER,
    "shaft power": of.POWER,
    "NPSH available": of.LENGTH,
}
_LINK_WORKING: of.Columns = {
    "pressure loss": of.LOSS,
    "pressure for height": of.LOSS,
    "bore": of.BORE,
    "total length": of.LENGTH,
    "roughness": of.BORE,
    "sum of K": None,
    "curve points": None,
}
#: The columns of NETWORK_ROWS, in order.
NODE_ROW = ("id", *_NODES, "state", *_NODE_DETAILS)
LINK_ROW = ("id", *_LINKS, "state", *_LINK_DETAILS, *_LINK_WORKING)


def _column(
    call: Call, name: str, values: Floats, quantity: of.Quantity | None = None
) -> list[Any]:
    """A heading and its numbers. One that does not exist is empty text."""
    system = call.value("units")
    cells = ((quantity.unit(system).from_base(values) if quantity else values) + 0.0).tolist()
    for row in np.flatnonzero(np.isnan(values)).tolist():
        cells[row] = ""
    # The heading has the unit as it was released, m³/h, and not as it is read.
    return [f"{name} [{quantity.units[of.SYSTEMS.index(system)]}]" if quantity else name, *cells]


def _columns(call: Call, columns: of.Columns, *values: Floats) -> list[list[Any]]:
    return [
        _column(call, name, one, columns[name]) for name, one in zip(columns, values, strict=True)
    ]


def _table(*columns: list[Any]) -> Grid:
    return list(map(list, zip_longest(*columns, fillvalue="")))


def _link_columns(call: Call, result: Solved, options: Options) -> list[list[Any]]:
    with_bore = np.where(result.layout.has_bore, 1.0, np.nan)
    velocity, reynolds = result.velocity * with_bore, result.reynolds * with_bore
    columns = [["id", *result.layout.link_ids]]
    columns += _columns(call, _LINKS, result.solution.flow, velocity, reynolds, result.head_loss)
    if options & {"states", "details"}:
        columns.append(["state", *result.link_states()])
    if "details" in options:
        share, pumps = details.design_share(result), details.pumps(call, result)
        columns += _columns(call, _LINK_DETAILS, share, *pumps)
    return columns


def _link_working(call: Call, result: Solved) -> list[list[Any]]:
    layout = result.layout
    network, line = layout.network, layout.network.line
    rise = layout.elevation[network.end] - layout.elevation[network.start]
    with_bore, points = np.where(layout.has_bore, 1.0, np.nan), np.full(len(rise), np.nan)
    for link, rows in details.curve_rows(layout).items():
        points[link] = layout.links_and_points.filled("pump flow")[rows].sum()
    return _columns(
        call,
        _LINK_WORKING,
        column_pressure(result.head_loss, line.density),
        column_pressure(rise, line.density),
        line.diameter * with_bore,
        line.length * with_bore,
        np.where(network.is_darcy, line.roughness, np.nan),
        line.k * with_bore,
        points,
    )


def _node_columns(call: Call, result: Solved, options: Options) -> list[list[Any]]:
    columns = [["id", *result.layout.node_ids]]
    columns += _columns(call, _NODES, result.solution.head, result.pressure, result.net_inflow)
    if options & {"states", "details"}:
        columns.append(["state", *result.node_states()])
    if "details" in options:
        flow, spare = details.sprinkler_flow(result), details.over_least(call, result)
        columns += _columns(call, _NODE_DETAILS, flow, spare, details.available_pressure(result))
    return columns


def link_table(call: Call, result: Solved) -> Grid:
    return _table(*_link_columns(call, result, call.value("options")))


def node_table(call: Call, result: Solved) -> Grid:
    return _table(*_node_columns(call, result, call.value("options")))


def row_table(call: Call, result: Solved, argument: str) -> Grid:
    """The results for one of the call's tables, each level with its input. Ids are text."""
    layout, options = result.layout, frozenset({"details"})
    if argument in NODE_TABLES:
        header, *found = _table(*_node_columns(call, result, options))
        rows = rows_from(layout.nodes, NODE_TABLES, argument)
    else:
        header, *found = _table(*_link_columns(call, result, options), *_link_working(call, result))
        rows = rows_from(layout.links, LINK_TABLES, argument)
    table: Grid = [header]
    table += [[""] * len(header) for _ in range(max(rows.values(), default=2) - 1)]
    for row, number in rows.items():
        label, *values = found[row]
        table[number - 1] = [f"{label:.15g}" if type(label) is float else tidy(str(label)), *values]
    return table


def map_table(call: Call, result: Solved) -> Grid:
    """The nodes beside the links, each in the order in which a chart takes them in bands."""
    layout, flow = result.layout, result.solution.flow
    network, ids = layout.network, np.array(layout.node_ids, dtype=object)
    xy = plan(network.start, network.end, coordinates(call, layout.nodes))
    fixed = ~np.isnan(network.fixed_head)
    nodes = np.lexsort((sort_key(result.pressure), fixed))
    roles = np.select([fixed, np.isnan(result.pressure)], ["fixed head", "cut off"], "junction")
    links = np.argsort(sort_key(-np.abs(flow)), kind="stable")
    ends = np.where(flow < 0, (network.end, network.start), (network.start, network.end))[:, links]
    speed = np.where(layout.has_bore, np.abs(result.velocity), np.nan)
    return _table(
        ["node", *ids[nodes]],
        *(_column(call, name, xy[nodes, axis]) for axis, name in enumerate("xy")),
        _column(call, "pressure", result.pressure[nodes], of.LOSS),
        ["role", *roles[nodes].tolist()],
        ["link", *np.array(layout.link_ids, dtype=object)[links]],
        *(
            _column(call, f"{end} {name}", xy[at, axis])
            for end, at in zip(("from", "to"), ends, strict=True)
            for axis, name in enumerate("xy")
        ),
        _column(call, "flow", np.abs(flow)[links], of.FLOW),
        _column(call, "velocity", speed[links], of.VELOCITY),
        ["state", *np.array(result.link_states())[links].tolist()],
    )
