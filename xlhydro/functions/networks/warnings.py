"""The warnings of a solved network. Each is given once, with the links or nodes that it is about."""

from collections.abc import Iterator

import numpy as np

from xlhydro.core.friction import LAMINAR_LIMIT, TURBULENT_LIMIT
from xlhydro.core.network.graph import unsupplied
from xlhydro.core.network.hazen_williams import EPANET
from xlhydro.core.network.laws import RAMP_START
from xlhydro.core.network.model import Flags
from xlhydro.core.pressure import column_pressure
from xlhydro.core.valves import choking_loss, kv_loss, valve_reynolds
from xlhydro.errors import HydroError
from xlhydro.functions.arguments.curves import ONE_POINT
from xlhydro.functions.arguments.whole_columns import flags, listed, words
from xlhydro.functions.calling.call import Call
from xlhydro.functions.cautions import (
    FASTEST_LIQUID,
    GLOBE_VALVE_FD,
    GLOBE_VALVE_FL,
    SLOWEST_LIQUID,
    THIN_LIQUID,
    TURBULENT_VALVE,
)
from xlhydro.functions.networks import details
from xlhydro.functions.networks.options import ALLOWANCES
from xlhydro.functions.networks.solving import Solved
from xlhydro.trace.grades import Graded, advice, doubt, out_of_range

#: The kinematic viscosity of water from about 40 to 0 °C, in m²/s.
_COLD_WATER = (0.65e-6, 1.85e-6)
#: In Pa. A pressure that is less than this below zero is rounding.
_NOISE = 1e-3


def warnings(call: Call, result: Solved) -> Iterator[Graded]:
    layout = result.layout
    for allowance, where in layout.allowances.used.items():
        yield out_of_range(f"{ALLOWANCES[allowance]}: {where}")
    for ids, findings in (
        (layout.link_ids, _of_pipes(result) | _of_devices(call, result) | _of_valves(call, result)),
        (layout.node_ids, _of_nodes(call, result)),
    ):
        for what, found in findings.items():
            if found.any():
                yield Graded(f"{what}: {listed(ids, np.flatnonzero(found))}", what.grade)


def _of_pipes(result: Solved) -> dict[Graded, Flags]:
    layout, reynolds, speed = result.layout, result.reynolds, np.abs(result.velocity)
    network, table = layout.network, layout.links
    line, form = network.line, network.hazen_williams
    pipe = (line.length > 0) & (result.solution.flow != 0)
    darcy = pipe & network.is_darcy
    (low, high), (smooth, rough) = line.method.reynolds_range, line.method.roughness_range
    relative = line.roughness / line.diameter
    beyond = (reynolds < low) | (reynolds > high) | (relative < smooth) | (relative > rough)
    start = RAMP_START if line.method.jumps else LAMINAR_LIMIT
    is_water = _COLD_WATER[0] < line.viscosity / line.density < _COLD_WATER[1]
    has_both = network.is_darcy & (table.filled("c") | table.filled("manning n"))
    # Sprinkler pipes flow only in a fire, and are sized by pressure alone.
    in_service = pipe & (not layout.nodes.filled("k factor").any())
    return {
        doubt("the roughness or material is used, and not the C or n beside it"): has_both,
        doubt(f"{form.name}, needs a C, and is not used where there is none"): (
            (line.length > 0) & np.isnan(network.c) & ~has_both & (form != EPANET)
        ),
        out_of_range("transitional flow"): darcy
        & (reynolds >= start)
        & (reynolds < TURBULENT_LIMIT),
        out_of_range("friction outside its method's range"): darcy
        & (reynolds >= TURBULENT_LIMIT)
        & beyond,
        out_of_range("C and Manning n are for cold water, and this fluid needs a roughness"): (
            pipe & ~darcy & (not is_water)
        ),
        advice(f"velocity above {FASTEST_LIQUID} m/s"): in_service & (speed > FASTEST_LIQUID),
        advice(f"velocity below {SLOWEST_LIQUID} m/s"): in_service & (speed < SLOWEST_LIQUID),
    }


def _of_devices(call: Call, result: Solved) -> dict[Graded, Flags]:
    layout, flow = result.layout, result.solution.flow
    controls = np.any([layout.valves.of_type[name] for name in ("PRV", "PSV", "FCV")], axis=0)
    declared = flags(len(flow), words(call, layout.links, "status").get("check", []))
    held_shut = layout.is_check & ~layout.is_pump & (flow == 0) & (result.head_loss < 0)
    return {
        doubt("a control valve with no setting, so wide open"): (
            controls & np.isnan(layout.valves.setting) & ~layout.is_closed
        ),
        doubt(
            "the check valve among its fittings is shut; swap from and to if it faces the other "
            'way, or else give it the status "check"'
        ): held_shut & ~declared,
        out_of_range(ONE_POINT): layout.one_point & ~layout.is_closed,
        out_of_range("a pump that delivers nothing"): layout.is_pump
        & (flow == 0)
        & ~layout.is_closed,
    }


def _of_valves(call: Call, result: Solved) -> dict[Graded, Flags]:
    """Each is taken for a globe valve. In a link with a pipe, it stands where the pressure is lower."""
    layout, flow = result.layout, result.solution.flow
    network, kv, line = layout.network, layout.valves.kv, layout.network.line
    across = column_pressure(np.abs(result.head_loss), line.density)
    loss = np.abs(kv_loss(flow, kv, line.density))
    np.copyto(loss, across, where=result.regulating & (line.length == 0))
    ends = result.pressure[network.start], result.pressure[network.end]
    upstream, downstream = np.where(flow > 0, ends, ends[::-1])
    inlet = np.where(layout.is_pump, downstream + loss, np.fmin(upstream, downstream + loss))
    vapour_pressure = call.state.vapour_pressure if call.state else np.nan
    most = choking_loss(inlet + result.atmosphere, vapour_pressure, GLOBE_VALVE_FL, 1.0)
    viscosity = line.viscosity / line.density
    reynolds = valve_reynolds(np.abs(flow), kv, viscosity, GLOBE_VALVE_FL, GLOBE_VALVE_FD)
    return {
        out_of_range("a valve that cavitates and chokes; check it with CONTROL_VALVE_KV"): (
            (flow != 0) & (loss > 0) & (loss > most)
        ),
        out_of_range("viscous flow in a valve, which then loses more than its Kv says"): (
            (viscosity > THIN_LIQUID) & (reynolds > 0) & (reynolds < TURBULENT_VALVE)
        ),
    }


def _of_nodes(call: Call, result: Solved) -> dict[Graded, Flags]:
    network, pressure = result.layout.network, result.pressure
    boiling = call.state.vapour_pressure - result.atmosphere if call.state else -np.inf
    outlets, cut_off = network.outlets, np.isnan(pressure)
    short = np.isfinite(outlets.most_flow) & (result.solution.outlet_flow < outlets.most_flow)
    island = (
        unsupplied(network, np.ones(len(network.start), dtype=bool)) if cut_off.any() else cut_off
    )
    try:
        below_least = details.over_least(call.quiet(), result) < 0
    except HydroError:  # unless an option asks for them, these columns may be notes
        below_least = np.zeros_like(cut_off)
    # A pressure below vacuum was allowed, and has that warning alone.
    possible = pressure >= -result.atmosphere
    return {
        doubt("no head, since no link joins it to a fixed head"): island,
        out_of_range("pressure below the vapour pressure"): possible & (pressure < boiling),
        out_of_range("too little pressure for the full demand"): (
            np.bincount(outlets.node, short, len(pressure)) > 0
        ),
        out_of_range("less than its least pressure or flow"): below_least,
        out_of_range("the flow test gives less than the least supply"): (
            details.available_pressure(result) < pressure - _NOISE
        ),
        advice("pressure below atmospheric"): possible
        & (pressure < -_NOISE)
        & ~(pressure < boiling),
        advice("no head, since closed links cut it off"): cut_off & ~island,
    }
