"""A supply from a flow test, what each node needs, and which supply is to be found."""

import numpy as np

from xlhydro.core.network.hazen_williams import SPRINKLER_EXPONENT
from xlhydro.core.network.model import Flags, Floats, Network, Outlets
from xlhydro.errors import HydroNumError, HydroValueError
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.arguments.whole_columns import as_head, doubt_of, listed, refuse
from xlhydro.functions.calling.call import Call


def flow_tests(call: Call, table: Table, elevation: Floats, fixed_head: Floats) -> Outlets:
    """Each as an outlet that runs backwards: its pressure falls from the static by flow^1.85."""
    tested = table.filled("test flow")
    is_static = tested & table.filled("static pressure")
    refuse(
        table, is_static & ~np.isnan(fixed_head), "it has a flow test and a fixed head; keep one"
    )
    static = np.fmin(
        fixed_head, elevation + as_head(call, table, "static pressure", np.nan, tested)
    )
    residual = elevation + as_head(call, table, "residual pressure", np.nan, tested)
    refuse(
        table,
        tested & np.isnan(static + residual),
        "a flow test needs its static pressure, its residual pressure and its test flow",
    )
    problem = "a flow test's residual pressure must be below its static pressure"
    refuse(table, tested & (residual >= static), problem, HydroNumError)
    doubt_of(
        call,
        table,
        np.flatnonzero(table.filled("residual pressure") & ~tested & ~np.isnan(fixed_head)),
        "a residual pressure is not used without its test flow",
    )
    node = np.flatnonzero(tested)
    return Outlets(
        node=node,
        dry_head=static[node],
        rated_flow=table.column(call, "test flow", np.nan)[node],
        rated_head=(static - residual)[node],
        exponent=np.full(len(node), 1 / SPRINKLER_EXPONENT),
        least_flow=np.full(len(node), -np.inf),
        most_flow=np.full(len(node), np.inf),
        is_supply=np.ones(len(node), dtype=bool),
    )


def needed_heads(call: Call, table: Table, elevation: Floats, outlets: Outlets) -> Floats:
    """The head that gives each node both its least pressure and its least flow; NaN for neither."""
    least_flow = table.column(call, "least flow", np.nan)
    emitters = outlets.only(outlets.is_emitter)
    for_flow = np.full(len(table), np.nan)
    for_flow[emitters.node] = emitters.head_at(least_flow[emitters.node])
    refuse(
        table,
        (least_flow > 0) & np.isnan(for_flow),
        "a least flow needs a K-factor or an emitter; a fixed flow goes under demand",
    )
    needed: Floats = np.fmax(for_flow, elevation + as_head(call, table, "least pressure", np.nan))
    return needed


def supply_node(table: Table, network: Network, needed: Floats) -> int:
    """The node whose pressure the option "least supply" finds."""
    if np.isnan(needed).all():
        raise HydroValueError('"least supply" needs a least pressure or a least flow at some node')
    fixed: Flags = ~np.isnan(network.fixed_head)
    tested = table.filled("test flow")
    # Beside reservoirs and outfalls, which have a head, the supply is the one with a pressure.
    for chosen in (tested, fixed & table.filled("pressure"), fixed):
        if len(nodes := np.flatnonzero(chosen)) == 1:
            return int(nodes[0])
        if len(nodes):
            break
    raise HydroValueError(
        f'"least supply" finds the pressure at one node, and it could be {listed(table.cells["id"], nodes)}; '
        "give that one a pressure or a flow test, and the others a head"
    )
