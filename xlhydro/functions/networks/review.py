"""The working of a solved network."""

from functools import partial

import numpy as np

from xlhydro.core.friction import ROUND_LAMINAR
from xlhydro.core.network.curves import ConstantPower, LossCurve, Straight, ThreePoint
from xlhydro.core.network.laws import manning_loss, without_jump
from xlhydro.core.pipe import (
    Line,
    as_if_round,
    local_loss,
    mean_velocity,
    pressure_loss,
    signed_dynamic_pressure,
)
from xlhydro.core.pressure import column_pressure, pressure_head
from xlhydro.core.valves import kv_loss
from xlhydro.errors import quoted
from xlhydro.functions.calling.call import Call
from xlhydro.functions.calling.rows import MOST_SHOWN
from xlhydro.functions.networks.layout import Layout
from xlhydro.functions.networks.options import LEAST_SUPPLY
from xlhydro.functions.networks.solving import Solved
from xlhydro.functions.networks.warnings import warnings
from xlhydro.trace.working import Real, step

SOLVED = "solved for the whole network"
_CURVES: dict[type, tuple[str, str]] = {
    ThreePoint: ("Pump head", "A − B·Q^C through its curve's points"),
    Straight: ("Pump head", "straight lines between its curve's points"),
    ConstantPower: ("Pump head", "its power over ρ·g·Q"),
    LossCurve: ("Head gained in the valve", "straight lines between its curve's points"),
}


def show_solution(call: Call, result: Solved) -> None:
    """How well the answer obeys continuity and each link's law, and what to be warned of."""
    assert call.working is not None
    network, solution = result.layout.network, result.solution
    method = f"Newton's method on flows and heads, {solution.iterations} iterations"
    call.remark("Solution", method)
    junction = np.isnan(network.fixed_head)
    surplus = network.net_inflow(solution.flow) - solution.outflow
    imbalance = np.abs(surplus)[junction].max(initial=0)
    call.looked_up(imbalance, "e_Q", "Largest flow imbalance at a junction", "m³/s", "continuity")
    call.looked_up(solution.residual, "e_H", "Largest head misfit in a link", "m", "energy")
    for warning in warnings(call, result):
        call.working.warn(warning)


def _shown(call: Call, count: int, what: str) -> range:
    if count > MOST_SHOWN:
        call.remark("Not shown", f"the last {count - MOST_SHOWN:,} {what}")
    return range(min(count, MOST_SHOWN))


def show_links(call: Call, result: Solved, viscosity: Real) -> None:
    """Each link's own loss at its solved flow, beside the heads at its ends."""
    layout, solution = result.layout, result.solution
    network, states = layout.network, result.link_states()
    for link in _shown(call, len(layout.link_ids), "links"):
        ends = (network.start[link], network.end[link])
        start, end = (quoted(layout.node_ids[node]) for node in ends)
        state = f"; {states[link]}" if states[link] else ""
        call.remark(f"Link {quoted(layout.link_ids[link])}", f"from {start} to {end}{state}")
        flow = call.looked_up(solution.flow[link], "Q", "Flow", "m³/s", SOLVED)
        if states[link] not in ("closed", "stopped"):
            name = "wide open" if states[link] == "active" else "by the link's own law"
            step(_own_loss(call, layout, link, flow, viscosity), "h", f"Head loss {name}", "m")
        if np.isnan(result.head_loss[link]):
            continue
        first, second = (
            call.looked_up(solution.head[node], symbol, f"Head at {name}", "m", SOLVED)
            for node, symbol, name in zip(ends, ("H_1", "H_2"), (start, end), strict=True)
        )
        step(first - second, "ΔH", "Head loss between its ends", "m")


def _own_loss(call: Call, layout: Layout, link: int, flow: Real, viscosity: Real) -> Real:
    """In m; None for a valve that loses nothing."""
    network, density = layout.network, call.density
    line, form = network.line, network.hazen_williams

    def cell(column: Real, symbol: str, name: str, unit: str = "-") -> Real:
        return call.looked_up(column[link], symbol, name, unit, "links table")

    losses, heads = [], []
    if layout.has_bore[link]:
        diameter = cell(line.diameter, "D", "Inside diameter", "m")
        area, laminar = None, ROUND_LAMINAR
        if line.area is not None and line.laminar[link] != ROUND_LAMINAR:
            area = cell(line.area, "A", "Area of the duct, whose hydraulic diameter is D", "m²")
            laminar = cell(line.laminar, "C_L", "f·Re in laminar flow")
        name = (
            "Length, with equivalent length"
            if layout.links.filled("equivalent length")[link]
            else "Length"
        )
        length, k = cell(line.length, "L", name, "m"), cell(line.k, "K", "Loss coefficients")
        if network.is_darcy[link]:
            roughness, method = (
                cell(line.roughness, "ε", "Roughness", "m"),
                without_jump(line.method),
            )
            own = Line(
                diameter=diameter,
                length=length,
                roughness=roughness,
                density=density,
                viscosity=viscosity,
                k=k,
                method=method,
                area=area,
                laminar=laminar,
            )
            losses.append(pressure_loss(flow, own))
        else:
            dynamic = signed_dynamic_pressure(mean_velocity(flow, diameter, area=area), density)
            losses.append(local_loss(step(dynamic, "q", "Dynamic pressure", "Pa"), k))
        for column, symbol, law, source in (
            (network.c, "C", partial(form.loss, density=density), form.name),
            (network.n, "n", manning_loss, "Manning"),
        ):
            if column[link] > 0:
                loss = law(
                    as_if_round(flow, diameter, area),
                    diameter,
                    length,
                    cell(column, symbol, f"{source.split(',')[0]} coefficient"),
                )
                heads.append(step(loss, "h_f", "Friction loss", "m", source))
    if layout.equipment.loss[link] > 0:
        share = flow / cell(layout.equipment.flow, "Q_d", "Design flow", "m³/s")
        loss = cell(layout.equipment.loss, "Δp_d", "Design loss", "Pa") * share * abs(share)
        losses.append(step(loss, "Δp_E", "Loss in the equipment", "Pa", "Square law"))
    if np.isfinite(layout.valves.kv[link]):
        loss = kv_loss(flow, cell(layout.valves.kv, "Kv", "Flow coefficient"), density)
        losses.append(step(loss, "Δp_V", "Loss across the valve", "Pa", "Definition of Kv"))
    if losses:
        heads.append(pressure_head(sum(losses[1:], losses[0]), density))
    total = sum(heads[1:], heads[0]) if heads else None
    if curve := network.curves.get(link):
        name, source = _CURVES.get(type(curve), ("Pump head", "spline through its curve's points"))
        gain = call.looked_up(curve.head(float(flow)), "H_p", name, "m", source)
        total = -gain if total is None else total - gain
    return total


def show_nodes(call: Call, result: Solved) -> None:
    layout = result.layout
    for node in _shown(call, len(layout.node_ids), "nodes"):
        fixed = not np.isnan(layout.network.fixed_head[node])
        call.remark(f"Node {quoted(layout.node_ids[node])}", "fixed head" if fixed else "junction")
        if np.isnan(result.pressure[node]):
            continue
        found = not fixed or LEAST_SUPPLY in layout.allowances.given
        source = SOLVED if found else "nodes table"
        head = call.looked_up(result.solution.head[node], "H", "Head", "m", source)
        elevation = call.looked_up(layout.elevation[node], "z", "Elevation", "m", "nodes table")
        pressure = column_pressure(head - elevation, call.density)
        step(pressure, "p", "Gauge pressure", "Pa", "Hydrostatics")
