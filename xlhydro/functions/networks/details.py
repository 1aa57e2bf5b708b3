"""What follows from a solution for pumps, equipment, sprinklers and flow tests. All is in SI.

Each array has a value for each link or node, and NaN where there is no such thing.
"""

from typing import NamedTuple

import numpy as np

from xlhydro.core.network.model import Floats
from xlhydro.core.pressure import column_pressure
from xlhydro.core.pump import npsh_at_inlet, shaft_power
from xlhydro.errors import about
from xlhydro.functions.arguments.kind import Fault, Given
from xlhydro.functions.calling.call import Call
from xlhydro.functions.networks.layout import Layout
from xlhydro.functions.networks.solving import Solved
from xlhydro.functions.networks.supply import needed_heads


class Pumps(NamedTuple):
    head: Floats
    hydraulic_power: Floats
    #: NaN for a pump with no efficiency.
    shaft_power: Floats
    #: NaN unless the fluid is named, and so has a vapour pressure.
    npsh: Floats


def pumps(call: Call, result: Solved) -> Pumps:
    """Of those that deliver."""
    layout, flow = result.layout, result.solution.flow
    network, running = layout.network, layout.is_pump & (flow > 0)
    head, efficiency = np.full((2, len(flow)), np.nan)
    density, rows = network.line.density, curve_rows(layout)
    for link in np.flatnonzero(running).tolist():
        head[link] = network.curves[link].head(flow.item(link))
        with about("links"):
            efficiency[link] = _efficiency(call.quiet(), layout, rows[link], flow.item(link))
    vapour_pressure = call.state.vapour_pressure if call.state else np.nan
    # A node's head is the total head, so the velocity head is in its pressure already.
    suction = np.where(running, result.pressure[network.start] + result.atmosphere, np.nan)
    return Pumps(
        head=head,
        hydraulic_power=shaft_power(flow, head, density, 1.0),
        shaft_power=shaft_power(flow, head, density, efficiency),
        npsh=npsh_at_inlet(suction, 0.0, density, vapour_pressure),
    )


def curve_rows(layout: Layout) -> dict[int, range]:
    """Each pump's rows in `Layout.links_and_points`."""
    numbers = layout.links_and_points.numbers
    starts = [*np.flatnonzero(np.isin(numbers, layout.links.numbers)).tolist(), len(numbers)]
    return {
        link: range(*starts[link : link + 2]) for link in np.flatnonzero(layout.is_pump).tolist()
    }


def _is_zero(given: Given) -> bool:
    return type(given.tag) is not Fault and given.value == 0


def _efficiency(call: Call, layout: Layout, rows: range, flow: float) -> float:
    """One on the pump's own row holds at any flow. Several are read between the curve's points."""
    table = layout.links_and_points
    given = [row for row in rows if table.filled("efficiency")[row]]
    # A maker's curve starts at no efficiency, which no pump runs at.
    shares = [
        0.0 if _is_zero(table.given("efficiency", row)) else table.value(call, "efficiency", row)
        for row in given
    ]
    if len(given) < 2:
        return shares[0] if given and shares[0] else np.nan
    flows = np.array([table.value(call, "pump flow", row) for row in given])
    order, speed = flows.argsort(), table.value(call, "speed", rows[0])
    share = np.interp(flow / speed, flows[order], np.array(shares)[order], np.nan, np.nan)
    return float(share) or np.nan


def design_share(result: Solved) -> Floats:
    """Each piece of equipment's flow over its design flow."""
    return result.solution.flow / result.layout.equipment.flow


def sprinkler_flow(result: Solved) -> Floats:
    outlets, flow = result.layout.network.outlets, np.full(len(result.pressure), np.nan)
    flow[outlets.node[outlets.is_emitter]] = result.solution.outlet_flow[outlets.is_emitter]
    return flow


def over_least(call: Call, result: Solved) -> Floats:
    """Each node's pressure, less that which gives it both its least pressure and its least flow."""
    layout = result.layout
    with about("nodes"):
        needed = needed_heads(call, layout.nodes, layout.elevation, layout.network.outlets)
    # Rounded to a micrometre, so that the node that governs a least supply shows zero.
    spare = (result.solution.head - needed).round(6)
    found: Floats = column_pressure(spare, layout.network.line.density)
    return found


def available_pressure(result: Solved) -> Floats:
    """What each flow test's curve gives at the flow that is drawn from it, its own demand included."""
    layout, tests = result.layout, result.layout.flow_tests
    head = np.full(len(result.pressure), np.nan)
    head[tests.node] = tests.head_at((result.net_inflow - layout.network.demand)[tests.node])
    found: Floats = column_pressure(head - layout.elevation, layout.network.line.density)
    return found
