"""Orifice plates, nozzles and venturis, by ISO 5167."""

from collections.abc import Callable, Iterator

from xlhydro.core import gas, valves
from xlhydro.core.pipe import mean_velocity, reynolds_number
from xlhydro.core.roots import invert, root_between
from xlhydro.errors import HydroNumError, HydroValueError
from xlhydro.functions import cautions
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.fluids import is_liquid
from xlhydro.functions.arguments.gas_lines import pressure_as_air
from xlhydro.functions.arguments.kind import Param, Text
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, POSITIVE
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.functions.topics.valves import TOPIC, check_liquid_loss
from xlhydro.reference.meters import Meter, find_meter
from xlhydro.trace.working import Real, found, plain, step
from xlhydro.units.numbers import tidy

TAPS = Param(
    "taps",
    "",
    Text(lambda text: find_meter(tidy(text))),
    'An orifice plate\'s taps: "corner" (default), "flange", "D and D/2". Or another meter: '
    '"ISA 1932 nozzle", "long radius nozzle", "venturi nozzle", "machined venturi", '
    '"as cast venturi", "rough welded venturi".',
    optional=True,
    default="corner",
)
DP = "Differential pressure between the taps"
A_GAS = "A gas is named with its upstream state, and its volume flow is at that state."
#: Below this share of its pressure a gas expands so little that it need not be named.
_SLIGHT_LOSS = 0.01
#: Below this share of a meter's least Reynolds number its coefficient is 2% or more out.
_FAR_BELOW = 0.25
#: Each step for a gas's expansion at least halves the error, within the standard's limits.
_MOST_ITERATIONS = 100
_SETTLED = "solved so that Δp, below, equals it"


def _in_range(call: Call) -> Iterator[str]:
    values, meter = cautions.recorded(call), call.value("taps")
    diameter, reynolds, (narrowest, widest) = values["D"], values["Re"], meter.diameters
    this = "this plate" if meter.taps else f"this {meter.name}"
    if not narrowest <= diameter <= widest or values["d"] < meter.least_bore:
        bores = (
            f", and bores of {1000 * meter.least_bore:g} mm and more" if meter.least_bore else ""
        )
        yield f"ISO 5167 covers pipes of {1000 * narrowest:g} to {1000 * widest:g} mm{bores}"
    if 0 < reynolds < (least := meter.least_reynolds(diameter, values["β"])):
        yield f"Re {reynolds:.0f} is below {least:.0f}, the least for {this} in ISO 5167"
    if reynolds > (most := meter.reynolds[1]):
        yield f"Re {reynolds:.3g} is above {most:g}, the most for {this} in ISO 5167"
    if call.state is None and not is_liquid(call):
        yield "the gas is taken to expand as air does; name it with its state to be within 0.5%"


_METER_CAUTIONS = (_in_range, cautions.assumed_gas)


def check_unnamed_gas(dp: Real, density: Real) -> None:
    if dp > _SLIGHT_LOSS * pressure_as_air(density):
        raise HydroValueError(
            "this is a gas, whose expansion depends on its pressure; name it with its upstream "
            'state, as in "air 20 C 7 barg"'
        ).about("density")


def _expansibility(
    call: Call, meter: Meter, dp: Real, density: Real
) -> tuple[Callable[[float], float], str]:
    """The expansibility as a function of the diameter ratio, and its source."""
    state = call.state
    if is_liquid(call):
        check_liquid_loss(call, dp)
        return lambda beta: 1.0, "a liquid does not expand"
    if state is None:
        check_unnamed_gas(dp, density)
        pressure, exponent = pressure_as_air(density), 1.4
        source = f"as air at 20 °C; {meter.source}"
    elif dp > 0.25 * state.pressure:
        raise HydroNumError(
            f"it is more than a quarter of the upstream pressure of {state}, beyond ISO 5167"
        ).about("dp")
    else:
        source = meter.source
        pressure = found(
            state.pressure, "p_1", "Upstream pressure", "Pa", "from the fluid's state", dp
        )
        sound = call.fluid_property("speed of sound", "c", "m/s")
        exponent = gas.isentropic_exponent(pressure, density, sound)
    return lambda beta: meter.expansibility(beta, *map(plain, (pressure, dp, exponent))), source


def _discharge(meter: Meter, value: float, traced: Real) -> Real:
    how = f"Reader-Harris/Gallagher at Re, {meter.name} taps" if meter.taps else meter.name
    return found(value, "C", "Discharge coefficient", "-", f"{how}; {meter.source}", traced)


def _check_reynolds(meter: Meter, reynolds: Real, argument: str) -> None:
    least = meter.reynolds[0] * (1 if meter.taps else _FAR_BELOW)
    if not reynolds >= least:
        raise HydroNumError(
            f"the pipe's Reynolds number would be below {meter.reynolds[0]:g}, where ISO 5167 gives "
            "no coefficient"
        ).about(argument)


def _diameter_ratio(meter: Meter, bore: Real, diameter: Real) -> Real:
    beta, (least, most) = step(bore / diameter, "β", "Diameter ratio"), meter.betas
    if not least - 1e-9 <= beta <= most + 1e-9:
        raise HydroNumError(
            f"it is {beta:.3g} of the pipe's bore, and ISO 5167 covers {least:g} to {most:g}"
        ).about("bore")
    return beta


BORE = g.DIAMETER.but(
    name="bore", symbol="d", help='Bore of the orifice or throat: "50 mm". A bare number is m.'
)


@declare(
    "ORIFICE_FLOW",
    TOPIC,
    "Flow through an orifice plate, nozzle or venturi from its differential pressure, by ISO 5167.",
    g.loss("dp", "Δp", DP, NOT_NEGATIVE),
    g.DIAMETER,
    BORE,
    g.DENSITY,
    g.VISCOSITY,
    TAPS,
    g.FLOW_UNIT,
    result=Result("Q", "Flow", g.A_FLOW, "ISO 5167-1"),
    example='=ORIFICE_FLOW("25 kPa","DN100 sch 40","50 mm","water 20 C",,"flange","m3/h")',
    notes=f"A plate's bore is 0.1 to 0.75 of the pipe's, and Re at least 5000. {A_GAS}",
    cautions=_METER_CAUTIONS,
    vectorised=False,
)
def orifice_flow(
    call: Call, dp: Real, diameter: Real, bore: Real, density: Real, viscosity: Real, meter: Meter
) -> Real:
    beta = _diameter_ratio(meter, bore, diameter)
    expansion, source = _expansibility(call, meter, dp, density)
    expansibility = found(expansion(plain(beta)), "Y", "Expansibility", "-", source, dp)
    fixed = [plain(value) for value in (diameter, bore, density, viscosity)]

    def coefficient(flow: float) -> float:
        return meter.discharge_coefficient(flow, *fixed)

    solved = 0.6 if meter.taps else 1.0
    if dp:
        ideal = valves.orifice_flow(*map(plain, (dp, bore, beta, density, 1.0, expansibility)))
        # Far below its range a nozzle's equation has no root.
        _check_reynolds(
            meter, reynolds_number(mean_velocity(ideal, fixed[0]), fixed[0], *fixed[2:]), "dp"
        )
        # The coefficient hardly changes with flow, so flow over coefficient rises almost as flow does.
        solved = coefficient(invert(lambda q: q / coefficient(q), ideal, solved * ideal, 0.5))
    flow = valves.orifice_flow(
        loss=dp,
        bore=bore,
        beta=beta,
        density=density,
        discharge=_discharge(meter, solved, dp),
        expansibility=expansibility,
    )
    flow = step(flow, "Q", "Flow", "m³/s", "ISO 5167-1")
    reynolds = reynolds_number(mean_velocity(flow, diameter), diameter, density, viscosity)
    if dp:
        _check_reynolds(meter, reynolds, "dp")
    return flow


@declare(
    "ORIFICE_BORE",
    TOPIC,
    "Bore of the orifice plate, nozzle or venturi that gives a differential pressure at a flow, by "
    "ISO 5167.",
    g.FLOW.but(kind=g.A_POSITIVE_FLOW),
    g.loss("dp", "Δp", DP, POSITIVE),
    g.DIAMETER,
    g.DENSITY,
    g.VISCOSITY,
    TAPS,
    g.LENGTH_UNIT,
    result=Result("d", "Bore", g.A_LENGTH),
    example='=ORIFICE_BORE("30 m3/h","25 kPa","DN100 sch 40","water 20 C",,"flange","mm")',
    notes="The inverse of ORIFICE_FLOW, with its limits. dp is what the taps read, which is more "
    f"than the permanent loss. The bore is at the flowing temperature. {A_GAS}",
    cautions=_METER_CAUTIONS,
    vectorised=False,
)
def orifice_bore(
    call: Call, flow: Real, dp: Real, diameter: Real, density: Real, viscosity: Real, meter: Meter
) -> Real:
    reynolds = reynolds_number(mean_velocity(flow, diameter), diameter, density, viscosity)
    _check_reynolds(meter, reynolds, "flow")
    expansion, source = _expansibility(call, meter, dp, density)
    q, loss, pipe, rho, mu = map(plain, (flow, dp, diameter, density, viscosity))

    def coefficient(beta: float) -> float:
        return meter.discharge_coefficient(q, pipe, beta * pipe, rho, mu)

    def excess(beta: float) -> float:
        passed = valves.orifice_flow(
            loss=loss,
            bore=beta * pipe,
            beta=beta,
            density=rho,
            discharge=coefficient(beta),
            expansibility=expansion(beta),
        )
        return float(passed / q - 1)

    least, most = meter.betas
    if not (root := root_between(excess, least - 1e-10, most + 1e-10)) > 0:
        side, limit, remedy = "above", most, "a larger dp or a wider pipe"
        if excess(least) > 0:
            side, limit, remedy = "below", least, "a smaller dp or a narrower pipe"
        raise HydroNumError(
            f"the bore would be {side} {limit:g} of the pipe's, where ISO 5167 ends; use {remedy}"
        ).about("dp")
    expansibility = found(expansion(root), "Y", "Expansibility", "-", f"at β below; {source}", dp)
    discharge = _discharge(meter, coefficient(root), dp)
    beta = valves.meter_ratio(
        flow=flow,
        loss=dp,
        diameter=diameter,
        density=density,
        discharge=discharge,
        expansibility=expansibility,
    )
    return step(beta, "β", "Diameter ratio", "-", "ISO 5167-1") * diameter


def _differential(
    call: Call, flow: Real, diameter: Real, bore: Real, density: Real, viscosity: Real, meter: Meter
) -> tuple[Real, Real, Real]:
    """The pressure between the taps, the diameter ratio and the discharge coefficient."""
    beta = _diameter_ratio(meter, bore, diameter)
    reynolds = reynolds_number(mean_velocity(flow, diameter), diameter, density, viscosity)
    coefficient = 0.6 if meter.taps else 1.0
    if flow:
        _check_reynolds(meter, reynolds, "flow")
        coefficient = meter.discharge_coefficient(
            *map(plain, (flow, diameter, bore, density, viscosity))
        )
    discharge = _discharge(meter, coefficient, flow)
    unexpanded = valves.orifice_dp(*map(plain, (flow, bore, beta, density, discharge, 1.0)))
    dp, quiet = unexpanded, call.quiet()
    try:
        # From below, this rises to the answer, or passes the most that a gas may lose.
        for _ in range(_MOST_ITERATIONS):
            expansion, _ = _expansibility(quiet, meter, dp, plain(density))
            last, dp = dp, unexpanded / expansion(plain(beta)) ** 2
            if dp - last <= 1e-14 * dp:
                break
        expansion, source = _expansibility(
            call, meter, found(dp, "Δp_0", DP, "Pa", _SETTLED, flow), density
        )
    except HydroNumError as error:
        if error.argument != "dp":
            raise
        raise HydroNumError(
            f"it would take more than a quarter of the pressure of {call.state}, beyond ISO 5167; "
            "for a restriction see RESTRICTION_BORE"
        ).about("flow") from None
    expansibility = found(expansion(plain(beta)), "Y", "Expansibility", "-", source, flow)
    dp = valves.orifice_dp(flow, bore, beta, density, discharge, expansibility)
    return dp, beta, discharge


_THROUGH_A_METER = (
    g.FLOW.but(kind=g.A_FORWARD_FLOW),
    g.DIAMETER,
    BORE,
    g.DENSITY,
    g.VISCOSITY,
    TAPS,
    g.LOSS_UNIT,
)


@declare(
    "ORIFICE_DP",
    TOPIC,
    "Differential pressure between the taps of an orifice plate, nozzle or venturi, by ISO 5167.",
    *_THROUGH_A_METER,
    result=Result("Δp", DP, g.A_LOSS, "ISO 5167-1"),
    example='=ORIFICE_DP("40 m3/h","100 mm","50 mm","water 20 C",,"flange","kPa")',
    notes="The inverse of ORIFICE_FLOW, with its limits. Some of it is regained downstream; "
    f"ORIFICE_LOSS gives what is not. {A_GAS}",
    cautions=_METER_CAUTIONS,
    vectorised=False,
)
def orifice_dp(call: Call, *inputs: Real) -> Real:
    return _differential(call, *inputs)[0]


@declare(
    "ORIFICE_LOSS",
    TOPIC,
    "Permanent pressure loss of an orifice plate, nozzle or venturi, by ISO 5167.",
    *_THROUGH_A_METER,
    result=Result("Δϖ", "Permanent loss", g.A_LOSS),
    example='=ORIFICE_LOSS("40 m3/h","100 mm","50 mm","water 20 C",,"flange","kPa")',
    notes="From about one diameter upstream to six downstream: the loss to add to a line's. It has "
    f"the limits of ORIFICE_FLOW. {A_GAS}",
    cautions=_METER_CAUTIONS,
    vectorised=False,
)
def orifice_loss(call: Call, *inputs: Real) -> Real:
    _, diameter, bore, _, _, meter = inputs
    if meter.name == "venturi nozzle":
        raise HydroValueError(
            "a venturi nozzle's loss depends on its diffuser, and is 5 to 20% of ORIFICE_DP; ask "
            "its maker"
        ).about("taps")
    dp, beta, discharge = _differential(call, *inputs)
    dp = step(dp, "Δp", DP, "Pa", "ISO 5167-1")
    if "venturi" not in meter.name:
        return valves.permanent_share(beta, discharge) * dp
    share = meter.venturi_loss_share(plain(diameter), plain(bore))
    source = f"typical, since it depends on the diffuser; {meter.source}"
    return found(share, "s", "Share that is lost for good", "-", source, dp) * dp
