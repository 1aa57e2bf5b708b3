"""Reading the nodes table: fixed heads, tanks, and outflows that depend on pressure."""

from typing import NamedTuple

import numpy as np

from xlhydro.core.network.model import Flags, Floats, Outlets
from xlhydro.core.pressure import pressure_head
from xlhydro.errors import HydroError, HydroNumError, HydroValueError
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.arguments.whole_columns import as_head, refuse
from xlhydro.functions.calling.call import Call
from xlhydro.functions.networks.supply import flow_tests

#: A tank this near to its limit, in m, is at it. It is EPANET's 0.0005 ft.
LEVEL_TOLERANCE = 0.0001524


class Nodes(NamedTuple):
    elevation: Floats
    fixed_head: Floats
    #: Without the demands that depend on pressure, which are among the outlets.
    demand: Floats
    outlets: Outlets
    #: A row each of the tanks' least and greatest levels and their diameters; else NaN.
    tanks: Floats
    full: Flags
    empty: Flags


def read_nodes(call: Call, table: Table, *, backflow: bool) -> Nodes:
    elevation, demand = (table.column(call, name, 0.0) for name in ("elevation", "demand"))
    fixed_head = _fixed_heads(call, table, elevation, demand)
    supplies = flow_tests(call, table, elevation, fixed_head)
    fixed_head[supplies.node] = np.nan
    emitters = _emitters(call, table, elevation, backflow)
    by_pressure = _demands_by_pressure(call, table, elevation, demand)
    demand[by_pressure.node] = 0.0
    outlets = Outlets._make(map(np.concatenate, zip(emitters, by_pressure, supplies, strict=True)))
    refuse(
        table,
        table.filled("test flow") & (np.bincount(outlets.node, minlength=len(table)) > 1),
        "it has a flow test and an outlet; give the outlet a node of its own",
    )
    refuse(
        table,
        ~np.isnan(fixed_head) & (np.bincount(outlets.node, minlength=len(table)) > 0),
        "it has a fixed head and a sprinkler or emitter; leave its head and pressure blank",
    )
    names = ("tank min level", "tank max level", "tank diameter")
    low, high, _ = tanks = np.array([table.column(call, name, np.nan) for name in names])
    level = fixed_head - elevation
    refuse(table, np.isnan(level) & ~np.isnan(np.fmax(low, high)), "a tank needs its water's head")
    refuse(
        table,
        (level > high + LEVEL_TOLERANCE) | (level < low - LEVEL_TOLERANCE),
        "its head is outside the tank's levels, which count from its elevation",
        HydroNumError,
    )
    full, empty = level >= high - LEVEL_TOLERANCE, level <= low + LEVEL_TOLERANCE
    return Nodes(
        elevation=elevation,
        fixed_head=fixed_head,
        demand=demand,
        outlets=outlets,
        tanks=tanks,
        full=full,
        empty=empty,
    )


def coordinates(call: Call, table: Table) -> Floats:
    """Each node's x and y, or NaN. Those that cannot be read, such as 51°30'N, count as none."""
    try:
        return np.transpose([table.column(call.quiet(), name, np.nan) for name in "xy"])
    except HydroError:
        return np.full((len(table), 2), np.nan)


def _fixed_heads(call: Call, table: Table, elevation: Floats, demand: Floats) -> Floats:
    head, pressure = table.column(call, "head", np.nan), as_head(call, table, "pressure", np.nan)
    by_head, by_pressure = ~np.isnan(head), ~np.isnan(pressure)
    tested = table.filled("test flow")
    refuse(table, by_head & by_pressure, "it has both a head and a pressure; keep one")
    refuse(
        table,
        (by_head | by_pressure) & ~tested & (demand != 0),
        "it has a fixed head and a demand; leave the head blank unless it is a reservoir",
    )
    if not (by_head | by_pressure | tested).any():
        raise HydroNumError(
            "no node has a fixed head; give a reservoir its head, or give one node of a closed "
            "loop its pressure"
        )
    return np.where(by_head, head, elevation + pressure)


def _emitters(call: Call, table: Table, elevation: Floats, backflow: bool) -> Outlets:
    if table.has_bare_numbers("k factor"):
        raise HydroValueError(
            "a K-factor needs its unit, since 5.6 gpm/psi^0.5 is 80 L/min/bar^0.5; "
            'head the column as in "K-factor [gpm/psi^0.5]"'
        )
    k, flow = (table.column(call, name, 0.0) for name in ("k factor", "emitter flow"))
    head = as_head(call, table, "emitter pressure", 0.0)
    exponent = table.column(call, "emitter exponent", 0.5)
    refuse(table, (k > 0) & (flow > 0), "it has both a K-factor and an emitter flow; keep one")
    refuse(table, (flow > 0) & (head <= 0), "an emitter flow needs its emitter pressure")
    refuse(
        table,
        (k > 0) & (exponent != 0.5),
        "a K-factor has the exponent 0.5; for another, give an emitter flow and pressure",
    )
    # A K-factor is the flow at 1 Pa. It is rated here at 1 bar, which is a flow of its own size.
    flow = np.where(k > 0, k * 1e5**0.5, flow)
    head = np.where(k > 0, pressure_head(1e5, float(call.density)), head)
    node = np.flatnonzero(flow > 0)
    return Outlets(
        node=node,
        dry_head=elevation[node],
        rated_flow=flow[node],
        rated_head=head[node],
        exponent=exponent[node],
        least_flow=np.full(len(node), -np.inf if backflow else 0.0),
        most_flow=np.full(len(node), np.inf),
        is_supply=np.zeros(len(node), dtype=bool),
    )


def _demands_by_pressure(call: Call, table: Table, elevation: Floats, demand: Floats) -> Outlets:
    """Wagner's law, as in EPANET: no flow at one pressure, and the whole demand from another."""
    full = as_head(call, table, "full demand pressure", np.nan)
    none = as_head(call, table, "no demand pressure", 0.0)
    exponent = table.column(call, "demand exponent", 0.5)
    refuse(
        table,
        (full <= none) | (np.isnan(full) & (none != 0)),
        "it needs a full demand pressure that is above its no demand pressure",
    )
    node = np.flatnonzero((demand > 0) & ~np.isnan(full))
    dry, span, most = (elevation + none)[node], (full - none)[node], demand[node]
    return Outlets(
        node=node,
        dry_head=dry,
        rated_flow=most,
        rated_head=span,
        exponent=exponent[node],
        least_flow=0 * most,
        most_flow=most,
        is_supply=np.zeros(len(node), dtype=bool),
    )
