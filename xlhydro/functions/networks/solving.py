"""Solving a network once for all of its tables, and refusing an answer that cannot be."""

import hashlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from xlhydro.core.network import solve
from xlhydro.core.network.curves import ConstantPower, LossCurve
from xlhydro.core.network.least_supply import OutOfReach, solve_for_least_supply, with_head
from xlhydro.core.network.model import (
    AT_MOST,
    HOLDING,
    OPEN,
    CannotHold,
    CutOff,
    Flags,
    Floats,
    Network,
    NoConvergence,
    Solution,
)
from xlhydro.core.pipe import reynolds_number
from xlhydro.core.pressure import column_pressure
from xlhydro.core.pump_curve import PumpCurve
from xlhydro.errors import HydroError, HydroNumError, HydroValueError, about
from xlhydro.functions.arguments.fluids import require_liquid
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.arguments.whole_columns import listed
from xlhydro.functions.calling.call import Call, first_error
from xlhydro.functions.calling.evaluation import single_cells
from xlhydro.functions.calling.inputs import read_inputs
from xlhydro.functions.declaration import CATALOGUE
from xlhydro.functions.networks.joining import LINK_TABLES, NODE_TABLES, joined
from xlhydro.functions.networks.layout import Layout, read_layout
from xlhydro.functions.networks.options import LEAST_SUPPLY, Allowances
from xlhydro.functions.networks.supply import needed_heads, supply_node

#: Enough for a calc sheet, which also solves its cases and its table against demand.
_CACHE_SIZE = 24
_solutions: dict[bytes, Solution] = {}


class Solved(NamedTuple):
    layout: Layout
    solution: Solution
    velocity: Floats
    reynolds: Floats
    #: This and the pressure are NaN where closed links cut a node off.
    head_loss: Floats
    #: Gauge, in Pa.
    pressure: Floats
    net_inflow: Floats
    atmosphere: float

    @property
    def regulating(self) -> Flags:
        """The control valves that are at their setting."""
        network, state = self.layout.network, self.solution.state
        breaks = (state == OPEN) & (self.head_loss <= network.least_loss * (1 + 1e-9))
        found: Flags = (state == HOLDING) | ((state == AT_MOST) & (network.most_flow > 0)) | breaks
        return found

    @property
    def shut(self) -> Flags:
        """The links that are closed, by their status or by the heads."""
        network, flow = self.layout.network, self.solution.flow
        one_way = (network.least_flow == 0) | (network.most_flow == 0)
        found: Flags = (flow == 0) & one_way & ~self.regulating
        return found

    def link_states(self) -> list[str]:
        layout, shut = self.layout, self.shut
        is_valve = np.isfinite(layout.valves.kv) | np.any([*layout.valves.of_type.values()], axis=0)
        cases = {
            "closed": layout.is_closed | (shut & ~layout.is_pump),
            "stopped": layout.is_pump & shut,
            "active": self.regulating,
            "running": layout.is_pump,
            "open": is_valve | layout.is_check,
        }
        states: list[str] = np.select(list(cases.values()), list(cases), "").tolist()
        return states

    def node_states(self) -> list[str]:
        cases = {
            "cut off": np.isnan(self.pressure),
            "below vacuum": self.pressure < -self.atmosphere,
        }
        states: list[str] = np.select(list(cases.values()), list(cases), "").tolist()
        return states


def solve_cells(args: Sequence[Any]) -> tuple[Call, Solved]:
    """As a call of NETWORK_NODES with `args`, for those who need more than its table."""
    function = CATALOGUE["NETWORK_NODES"]
    inputs = read_inputs(function, single_cells(args[: len(function.params)]))
    if inputs.shape is not None:
        raise HydroValueError("each argument but the tables must be one value")
    if error := first_error(inputs.arguments):
        raise error
    call = Call(function, inputs.arguments)
    return call, solved(call)


def _cache_key(network: Network, *more: Floats) -> bytes:
    curves = {
        link: (curve.flows, curve.heads) if isinstance(curve, PumpCurve) else curve
        for link, curve in network.curves.items()
    }
    sizes = (len(network.demand), len(network.kv), len(network.outlets.node))
    digest = hashlib.blake2b(
        repr((sizes, network.line.method.name, network.hazen_williams, curves)).encode()
    )
    for part in (*network, *network.outlets, *network.line, *more):
        if isinstance(part, np.ndarray | float):
            digest.update(np.ascontiguousarray(part).data)
    return digest.digest()


def _failure(layout: Layout, failure: CutOff | CannotHold | NoConvergence) -> HydroError:
    nodes, links, network = layout.node_ids, layout.link_ids, layout.network
    if isinstance(failure, CutOff):
        ways = [link for link in failure.links if link < len(links)]
        limits = [link for link in ways if 0 < network.most_flow[link] < np.inf]
        cause = "no open link leads there from a fixed head"
        if limits:
            cause = f"the flow-control valve {listed(links, limits)} passes less than the demands"
        elif ways:
            cause = (
                "its flow would have to run backwards through a pump or a valve, or into a full "
                f"tank or out of an empty one ({listed(links, ways)})"
            )
        return HydroNumError(f"{listed(nodes, failure.nodes)} is cut off: {cause}").about("nodes")
    if isinstance(failure, CannotHold):
        return HydroNumError(
            f"the valve {listed(links, [failure.link])} cannot keep its pressure and pass the "
            "demands that depend on it; change its setting, or leave that blank for an open valve"
        ).about("links")
    outlet = failure.link - len(links)
    place = (
        listed(links, [failure.link])
        if outlet < 0
        else listed(nodes, [network.outlets.node[outlet]])
    )
    return HydroNumError(
        f"no steady flow was found, and {place} is furthest from one; check its size and setting "
        "against its neighbours'"
    ).about("links")


def _solution(layout: Layout, key: bytes, find: Callable[[], Solution]) -> Solution:
    try:
        with np.errstate(all="ignore"):
            solution = _solutions.pop(key, None) or find()
    except (CutOff, CannotHold, NoConvergence) as failure:
        raise _failure(layout, failure) from failure
    _solutions[key] = solution
    for old in list(_solutions)[:-_CACHE_SIZE]:
        _solutions.pop(old, None)
    return solution


def _at_least_supply(call: Call, layout: Layout) -> tuple[Layout, Solution]:
    """The layout with its supply at the head that was found, and its solution."""
    network = layout.network
    with about("nodes"):
        needed = needed_heads(call, layout.nodes, layout.elevation, network.outlets)
        node = supply_node(layout.nodes, network, needed)
    key = _cache_key(network, needed, np.array([node]))
    try:
        solution = _solution(layout, key, lambda: solve_for_least_supply(network, node, needed))
    except OutOfReach as failure:
        supply, other = (listed(layout.node_ids, [one]) for one in (node, failure.node))
        problem = (
            f"no pressure at {supply} gives {other} its least pressure or flow; look for a closed "
            "link, a control valve or a far too small bore between them"
            if failure.too_little
            else f"every node has its least pressure or flow whatever the pressure at {supply}"
        )
        raise HydroNumError(problem).about("nodes") from None
    return layout._replace(network=with_head(network, node, solution.head[node])), solution


def _check_pumps(layout: Layout, solution: Solution) -> None:
    off_curve = {}
    for link, curve in layout.network.curves.items():
        if isinstance(curve, ConstantPower | LossCurve):
            continue
        flow, (first, *_, last) = solution.flow[link], curve.flows
        droops = isinstance(curve, PumpCurve) and curve.droops
        # Below its first point a spline does not say whether the pump would lift; the others do.
        knows_shutoff = droops or not isinstance(curve, PumpCurve)
        at_rest = layout.network.closed[link] or (solution.state[link] != OPEN and knows_shutoff)
        if (flow == 0 and at_rest) or np.isnan(solution.head[layout.network.end[link]]):
            continue
        if not first - 1e-9 * last <= flow <= last * (1 + 1e-9):
            remedy = f"add points {'above' if flow > last else 'below'} that"
            if droops and flow < first:
                remedy = "left of its peak it has no one duty, so close it"
            off_curve[link] = f"covers {first * 3600:.5g} to {last * 3600:.5g} m³/h; {remedy}"
    for link, problem in list(off_curve.items())[:1]:
        refusal = HydroNumError(
            f"the pump {listed(layout.link_ids, [link])} would run off its curve, which {problem}, "
            "or change the pump"
        )
        layout.allowances.permit(
            "runout", listed(layout.link_ids, list(off_curve)), refusal.about("links")
        )


def solved(call: Call, nodes: Table | None = None, links: Table | None = None) -> Solved:
    """The network of a call of any of the network functions, or of these tables in place of its own."""
    nodes, links = nodes or joined(call, NODE_TABLES), links or joined(call, LINK_TABLES)
    viscosity, method, options = map(call.value, ("viscosity", "method", "options"))
    atmosphere = float(call.p_atm)
    require_liquid(call, "a network is solved at one density")
    layout = read_layout(
        call=call,
        nodes=nodes,
        table=links,
        viscosity=float(viscosity),
        method=method,
        allowances=Allowances(options),
    )
    if LEAST_SUPPLY in options:
        layout, solution = _at_least_supply(call, layout)
    else:
        solution = _solution(layout, _cache_key(layout.network), lambda: solve(layout.network))
    network = layout.network
    line = network.line
    flow, head = solution.flow, solution.head
    _check_pumps(layout, solution)
    pressure = column_pressure(head - layout.elevation, line.density)
    if len(empty := np.flatnonzero(pressure < -atmosphere)):
        where = listed(layout.node_ids, empty)
        refusal = HydroNumError(
            f"the pressure at {where} would be below vacuum, so these flows cannot occur; check "
            "the demands, sizes and fixed heads"
        )
        layout.allowances.permit("vacuum", where, refusal.about("nodes"))
    if len(
        sucking := network.outlets.node[(solution.outlet_flow < 0) & network.outlets.is_emitter]
    ):
        layout.allowances.used["backflow"] = listed(layout.node_ids, sucking)
    velocity = line.velocity(flow)
    reynolds = reynolds_number(velocity, line.diameter, line.density, line.viscosity)
    # A junction's is its demand; the sum of its links would show that with rounding noise.
    inflow = np.where(np.isnan(network.fixed_head), solution.outflow, network.net_inflow(flow))
    loss = head[network.start] - head[network.end]
    return Solved(
        layout=layout,
        solution=solution,
        velocity=velocity,
        reynolds=reynolds,
        head_loss=loss,
        pressure=pressure,
        net_inflow=inflow,
        atmosphere=atmosphere,
    )
