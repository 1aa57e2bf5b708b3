"""Where a pump runs on its line."""

import math
from collections.abc import Iterator

from xlhydro.cells import Grid
from xlhydro.core import pipe
from xlhydro.core.pipe import Line
from xlhydro.core.pressure import pressure_head
from xlhydro.core.roots import root_between
from xlhydro.errors import HydroNumError, about
from xlhydro.functions import cautions
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.curve_tables import CURVE, Curve
from xlhydro.functions.arguments.curves import (
    ONE_POINT,
    SPEED_RATIO,
    THIN_FOR_A_PUMP,
    check_bare_flows,
    curve_through,
)
from xlhydro.functions.arguments.ducts import PASSAGE, with_shape
from xlhydro.functions.arguments.fluids import is_liquid
from xlhydro.functions.arguments.gas_lines import check_gas_loss
from xlhydro.functions.arguments.kind import Context, Param
from xlhydro.functions.arguments.pipes import check_relative_roughness, refuse_the_jump
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.trace.grades import doubt
from xlhydro.trace.working import Real, found, plain, step
from xlhydro.units.dimensions import PRESSURE

TOPIC = "Systems"


STANDARD_AIR = 1.2
_WATER_COLUMNS = (9806.65, 9806.65 * 0.3048)


def _for_another_fluid(call: Context) -> Iterator[str]:
    """Warns where the curve was probably measured on something other than what flows."""
    curve: Curve = call.value("curve")
    density, unit = plain(call.density), curve.unit("head")
    pascals = unit.factor if unit and unit.dimension is PRESSURE else 0.0
    if not is_liquid(call):
        if pascals and abs(density / STANDARD_AIR - 1) > 0.05:
            yield doubt(
                f"curve: its pressures are used as they are; if they are for air of {STANDARD_AIR} "
                f"kg/m³, multiply them by {density / STANDARD_AIR:.3g}"
            )
        return
    is_water = call.state is not None and call.state.fluid.name == "water"
    in_water = any(math.isclose(pascals, column, rel_tol=0.003) for column in _WATER_COLUMNS)
    if unit and in_water and not is_water and abs(density / 1000 - 1) > 0.02:
        yield doubt(
            f"curve: {unit.text} is read as a pressure, but a pump gives the same head on any "
            f'liquid; if the curve is for water, write "{"m" if pascals > 5000 else "ft"}"'
        )
    viscosity, corrected = plain(call.value("viscosity")) / density, curve.viscosity
    if corrected is None and viscosity > THIN_FOR_A_PUMP:
        yield (
            f"the liquid's viscosity is {viscosity * 1e6:.4g} cSt, so a curve for water overstates "
            "the flow and head; correct it with PUMP_CURVE"
        )
    elif (
        corrected
        and max(viscosity, corrected) > THIN_FOR_A_PUMP
        and not 0.8 < viscosity / corrected < 1.25
    ):
        yield f"the curve is for {corrected * 1e6:g} cSt, but the liquid is {viscosity * 1e6:.4g} cSt"


@declare(
    "PUMP_DUTY",
    TOPIC,
    "Where a pump's curve crosses its system's: the flow in m³/s and the head in m, side by side.",
    CURVE,
    Param(
        "static_head",
        "H_s",
        g.A_HEAD,
        'The lift, plus any difference of pressure between the ends: "12 m". A bare number is m.',
    ),
    PASSAGE,
    g.LENGTH,
    g.ROUGHNESS,
    g.DENSITY,
    g.VISCOSITY,
    g.K,
    SPEED_RATIO,
    g.METHOD,
    result=Result("Q", "Flow and head at the duty point", g.A_FLOW),
    example='=PUMP_DUTY({"Flow [m3/h]","Head [m]";0,32;20,28;40,16},'
    '"15 m","DN65 sch 40","120 m","steel","water 20 C")',
    notes="The curve runs smoothly through its points, and is never extended past them. Speed "
    "follows the affinity laws. The exit loss belongs in k. A fan's head is in m of its air. "
    "A column of cases gives a row for each.",
    cautions=(*cautions.IN_A_LINE, _for_another_fluid),
    returns_table=True,
)
def pump_duty(call: Call, given: Curve, static_head: Real, *rest: Real) -> Grid:
    *sizes, speed, method = rest
    line = with_shape(call, Line(*sizes)._replace(method=method))
    quiet = Line(*map(plain, line))
    check_relative_roughness(call, line.roughness, line.diameter)

    def point(name: str, symbol: str, row: int) -> Real:
        return given.table.value(call, name, row, f"point {row + 1}", f"{symbol}_{row + 1}")

    with about("curve"):
        points = [
            (point("flow", "Q", row), point("head", "H", row)) for row in range(len(given.table))
        ]
        curve = curve_through(points).at_speed(speed)
        if given.table.has_bare_numbers("flow"):
            check_bare_flows(curve, quiet.equal_area_diameter)

    def system_head(flow: Real, line: Line, static_head: Real) -> Real:
        return static_head + pressure_head(pipe.pressure_loss(flow, line), line.density)

    def surplus(flow: float) -> Real:
        return curve.head(flow) - system_head(flow, quiet, plain(static_head))

    first, last = curve.flows[0], curve.flows[-1]
    for flow, short in ((first, surplus(first) < 0), (last, surplus(last) > 0)):
        if short:
            remedy = "it would run off the end of its curve" if flow == last else "it is too small"
            raise HydroNumError(
                f"the curves do not cross: at {flow * 3600:.5g} m³/h the pump gives "
                f"{curve.head(flow):.4g} m and the system needs {curve.head(flow) - surplus(flow):.4g} m, "
                f"so {remedy}"
            ).about("curve")
    source = "solved so that H, below, is on the pump's curve at speed n"
    flow = found(root_between(surplus, first, last), "Q", "Flow", "m³/s", source, static_head)
    refuse_the_jump(plain(flow), quiet)
    check_gas_loss(call, pipe.pressure_loss(plain(flow), quiet))
    head = step(system_head(flow, line, static_head), "H", "Head that the system needs", "m")
    found(
        curve.head(plain(flow)),
        "H_p",
        "Head that the pump gives",
        "m",
        "spline through the points",
        flow,
    )
    if call.working and len(set(points)) == 1:
        call.working.warn(ONE_POINT)
    elif call.working and static_head > plain(speed) ** 2 * min(points)[1]:
        call.working.warn("the static head is above the shut-off head, so the pump may not start")
    return [
        [
            call.finish(flow, Result("Q", "Flow", g.A_FLOW)),
            call.finish(head, Result("H", "Head", g.A_HEAD)),
        ]
    ]
