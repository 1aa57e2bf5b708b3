"""The working of a branched system, which follows its index run, and its warnings."""

from collections.abc import Iterator

import numpy as np

from xlhydro.core import pipe, valves
from xlhydro.core.friction import LAMINAR_LIMIT, ROUND_LAMINAR, TURBULENT_LIMIT
from xlhydro.core.network.model import Flags, Floats
from xlhydro.functions.arguments.fluids import is_liquid
from xlhydro.functions.arguments.whole_columns import listed
from xlhydro.functions.branched.system import System
from xlhydro.functions.calling.call import Call
from xlhydro.functions.calling.rows import MOST_SHOWN
from xlhydro.functions.cautions import FASTEST_LIQUID
from xlhydro.trace.grades import advice, doubt, out_of_range
from xlhydro.trace.working import Real, step

#: A radiator's tail is often laminar or transitional. That matters only where the losses that it
#: makes uncertain are more than this share of the source's pressure, in some run.
_MATTERS = 0.25
#: In m/s, in a liquid and in a gas. No branched system is designed for more.
_ABSURD_LIQUID, _ABSURD_GAS = 10.0, 100.0


def show_working(call: Call, system: System) -> None:
    """Each section of the index run, the source's pressure, and the valve that takes up most."""
    counted = "twice, for flow and return" if system.options.says("double lengths") else "once"
    call.remark("Each length is counted", counted)
    shown, rest = system.index_run[:MOST_SHOWN], system.index_run[MOST_SHOWN:]
    total: Real = None
    for number, row in enumerate(shown, 1):
        loss = step(_section_loss(call, system, row), f"Δp_s{number}", "Loss of the section", "Pa")
        total = loss if total is None else total + loss
    if rest:
        name = f"Loss of the other {len(rest):,} sections"
        total += call.looked_up(system.loss[rest].sum(), "Δp_r", name, "Pa", "worked alike")
    total = step(total, "Δp_i", "Loss of the index run", "Pa")
    at_index = system.surplus[system.index_run[-1]]
    valve = call.looked_up(at_index, "Δp_v", "Loss in the index valve", "Pa", "from the options")
    duty = step(total + valve, "Δp", "Pressure at the source", "Pa")
    row = int(np.argmax(np.where(system.has_valve, system.surplus, -1.0)))
    if system.surplus[row] > 0:
        place = system.sections.place(row)
        call.remark(f"The valve that takes up most: {place}")
        flow = call.looked_up(system.flow[row], "Q_1", "Flow", "m³/s", "its own")
        lost = system.from_source[row]
        lost = call.looked_up(lost, "Δp_1", "Loss from the source", "Pa", "the sum along its run")
        surplus = step(duty - lost, "Δp_v1", "Surplus", "Pa")
        kv = valves.flow_coefficient(flow, surplus, call.density)
        step(kv, "Kv_1", "Kv to set", "-", "Definition of Kv")


def _section_loss(call: Call, system: System, row: int) -> Real:
    line, sizes = system.line, system.sizes
    call.remark(f"Index run: {system.sections.place(row)}")

    def entered(values: Floats, symbol: str, name: str, unit: str, source: str = "") -> Real:
        return call.looked_up(values[row], symbol, name, unit, source or "from the table")

    flow = entered(system.flow, "Q", "Flow", "m³/s", "the sum of the ends that it feeds")
    loss: Real = 0.0
    if sizes.has_size[row]:
        size = sizes.names[row] + (", the smallest within the limits" if sizes.chosen[row] else "")
        own = line._replace(
            diameter=entered(line.diameter, "D", "Bore", "m", size),
            length=entered(line.length, "L", "Length that is counted", "m"),
            roughness=entered(line.roughness, "ε", "Roughness", "m"),
            density=call.density,
            viscosity=call.value("viscosity"),
            k=entered(line.k, "K", "Sum of the loss coefficients", "-"),
            area=entered(line.area, "A", "Area of the flow", "m²") if row in sizes.ducts else None,
            laminar=sizes.ducts[row].laminar if row in sizes.ducts else ROUND_LAMINAR,
        )
        loss = pipe.pressure_loss(flow, own)
    equipment = system.equipment_loss + system.kv_loss
    if equipment[row] or not sizes.has_size[row]:
        loss = loss + entered(equipment, "Δp_e", "Loss in equipment and open valves", "Pa")
    return loss


def warnings(call: Call, system: System, numbers: dict[str, Floats]) -> Iterator[str]:
    ids, velocity, reynolds = system.sections.cells["id"], numbers["velocity"], numbers["Re"]

    def those(rows: Flags) -> str:
        return listed(ids, np.flatnonzero(rows))

    def matters(losses: Floats, rows: Flags) -> bool:
        along = system.layout.from_source(np.where(rows, losses, 0.0))
        return bool(along.max() > _MATTERS * system.duty)

    absurd = velocity > (_ABSURD_LIQUID if is_liquid(call) else _ABSURD_GAS)
    if absurd.any():
        yield doubt(
            f"the velocity reaches {np.nanmax(velocity):.3g} m/s; check the units of the flows and "
            f"the sizes: {those(absurd)}"
        )
    friction = numbers["gradient"] * system.line.length
    transitional = (reynolds >= LAMINAR_LIMIT) & (reynolds < TURBULENT_LIMIT)
    if matters(friction, transitional):
        yield out_of_range(
            "the flow is transitional, where no friction factor is reliable, in sections that take "
            f"over {_MATTERS:.0%} of the source's pressure: {those(transitional)}"
        )
    slow = system.has_named_fittings & (reynolds > 0) & (reynolds < LAMINAR_LIMIT)
    if matters(system.pipe_loss, slow):
        yield out_of_range(
            "named fittings are taken in turbulent flow, and lose more in laminar flow; give "
            f"FITTING_K of them with the Reynolds number: {those(slow)}"
        )
    method, relative = system.line.method, numbers["roughness"] / numbers["bore"]
    (least, most), fastest = method.roughness_range, method.reynolds_range[1]
    beyond = (reynolds >= LAMINAR_LIMIT) & (
        (relative < least) | (relative > most) | (reynolds > fastest)
    )
    if beyond.any():
        yield out_of_range(f"Re or ε/D is outside the friction formula's range: {those(beyond)}")
    if (over := numbers["share of limit"] > 1).any():
        yield advice(f"the velocity or the gradient is above its limit: {those(over)}")
    fast = (velocity > FASTEST_LIQUID) & np.isnan(system.sizes.velocity_limit) & ~absurd
    if is_liquid(call) and fast.any():
        yield advice(f"the velocity is above the usual {FASTEST_LIQUID} m/s: {those(fast)}")
