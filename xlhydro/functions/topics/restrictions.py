"""Restriction orifices: thin sharp-edged plates that are there to lose pressure."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from xlhydro.core import gas, valves
from xlhydro.core.maths import ATMOSPHERE
from xlhydro.core.pipe import mean_velocity, reynolds_number
from xlhydro.core.roots import root_between
from xlhydro.errors import HydroNumError
from xlhydro.functions import cautions
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.fluids import is_liquid
from xlhydro.functions.arguments.kind import Context
from xlhydro.functions.arguments.measures import POSITIVE
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.functions.topics.meters import A_GAS, check_unnamed_gas
from xlhydro.functions.topics.valves import TOPIC
from xlhydro.reference.meters import find_meter
from xlhydro.trace.grades import advice
from xlhydro.trace.working import Real, found, plain, step

#: The narrowest bore that is sought, as a share of the pipe's.
_NARROWEST = 1e-4
#: Below this Reynolds number in the bore, the coefficient of a sharp edge is no longer near 0.6.
_LEAST_REYNOLDS = 5000
#: Bubbles form in the jet's eddies before its mean pressure is down to the vapour pressure. The
#: warning starts when the jet has used this share of the margin above it.
_CAVITATES_FROM = 0.5


class _Upstream(NamedTuple):
    """What limits the jet: a gas's pressure and exponent, or a liquid's margin above boiling."""

    pressure: float | None = None
    exponent: float | None = None
    margin: float | None = None

    def most(self, beta: float) -> float:
        """The fall in pressure to the jet beyond which no more flows."""
        if self.pressure is not None and self.exponent is not None:
            return self.pressure * _choking_share(beta, self.exponent)
        return self.margin or float("inf")

    def expansibility(self, beta: float, dp: float) -> float:
        if self.pressure is None or self.exponent is None:
            return 1.0
        return find_meter("corner").expansibility(beta, self.pressure, dp, self.exponent)


@lru_cache(maxsize=64)
def _choking_share(beta: float, exponent: float) -> float:
    """The share of its pressure that a gas has lost where ISO 5167's equation gives most flow."""
    from scipy.optimize import minimize_scalar

    plate = find_meter("corner")
    peak = minimize_scalar(
        lambda share: -plate.expansibility(beta, 1.0, share, exponent) * share**0.5,
        bounds=(0, 1),
        method="bounded",
        options={"xatol": 1e-9},
    )
    return float(peak.x)


def _upstream(call: Call, dp: Real, density: Real) -> _Upstream:
    state = call.state
    if state is None:
        if not is_liquid(call):
            check_unnamed_gas(dp, density)
        return _Upstream()
    if state.is_gas or state.pressure_stated:
        if dp >= state.pressure:
            raise HydroNumError(
                f"{dp / 1e5:.4g} bar is all the pressure of {state}, or more; state the upstream "
                "pressure in density"
            ).about("dp")
        source = "from the fluid's state"
        pressure = found(state.pressure, "p_1", "Upstream pressure", "Pa", source, dp)
    if state.is_gas:
        sound = call.fluid_property("speed of sound", "c", "m/s")
        return _Upstream(plain(pressure), plain(gas.isentropic_exponent(pressure, density, sound)))
    if not (state.pressure_stated and state.vapour_pressure >= 0):
        return _Upstream()
    boiling = call.fluid_property("vapour pressure", "p_v", "Pa")
    if pressure - dp <= boiling:
        raise HydroNumError(
            f"{state} would leave at {(pressure - dp) / 1e5:.4g} bara, below its vapour pressure of "
            f"{boiling / 1e5:.4g} bara, so it flashes; two-phase flow is not covered"
        ).about("dp")
    return _Upstream(margin=plain(step(pressure - boiling, "Δp_v", "Margin above boiling", "Pa")))


def _cavitation(call: Context) -> Iterator[str]:
    values, state = cautions.recorded(call), call.state
    jet, remedy = values["Δp_j"], "share the loss between several plates, or raise the pressure"
    if not is_liquid(call):
        return
    if "Δp_v" not in values:
        # The outlet is seldom below the atmosphere, so a small loss of a cool liquid is safe.
        boiling = state.vapour_pressure if state and state.vapour_pressure > 0 else 0.0
        if jet > _CAVITATES_FROM * (ATMOSPHERE + values["Δp"] - boiling):
            yield (
                "so large a loss can cavitate or flash; to have that checked, name the liquid with "
                'its upstream pressure, as in "water 20 C 6 barg"'
            )
    elif jet >= values["Δp_v"]:
        yield f"the jet is at the vapour pressure, so it cavitates heavily and is choked; {remedy}"
    elif jet > _CAVITATES_FROM * values["Δp_v"]:
        share = jet / values["Δp_v"]
        yield f"the jet uses {share:.0%} of the margin above boiling, so it may cavitate; {remedy}"


def _beyond_the_standard(call: Context) -> Iterator[str]:
    values, plate = cautions.recorded(call), find_meter("corner")
    if values["Re"] < plate.reynolds[0] and values["β"] > plate.betas[0]:
        yield f"the pipe's Re is {values['Re']:.0f}, and below 5000 the bore can be 2% out"
    if "κ" in values and values["Δp_j"] > 0.25 * values["p_1"]:
        choked = values["Δp_j"] < values["Δp"]
        yield advice(
            f"{'the gas is choked, and ' if choked else ''}the loss is beyond ISO 5167's quarter of "
            "the pressure, so the flow through this bore is known to about 5%"
        )


@declare(
    "RESTRICTION_BORE",
    TOPIC,
    "Bore of the thin, sharp-edged restriction orifice that loses a given pressure at a flow.",
    g.FLOW.but(kind=g.A_POSITIVE_FLOW),
    g.loss("dp", "Δp", "Permanent loss", POSITIVE),
    g.DIAMETER,
    g.DENSITY.but(
        help='The fluid at its upstream state: "water 20 C 6 barg", "air 20 C 7 barg". With a '
        'density, "998 kg/m3", cavitation is not checked. A bare number is kg/m³.'
    ),
    g.VISCOSITY,
    g.LENGTH_UNIT,
    result=Result("d", "Bore", g.A_LENGTH),
    example='=RESTRICTION_BORE("40 m3/h","1 bar","DN100 sch 40","water 20 C 6 barg",,"mm")',
    notes="The inverse of ORIFICE_LOSS with corner taps, carried on to small bores and to choking. "
    f"A liquid that would flash is #NUM!. A plate as thick as its bore passes more. {A_GAS}",
    cautions=(_cavitation, _beyond_the_standard, cautions.assumed_gas),
    vectorised=False,
)
def restriction_bore(
    call: Call, flow: Real, dp: Real, diameter: Real, density: Real, viscosity: Real
) -> Real:
    reynolds = reynolds_number(mean_velocity(flow, diameter), diameter, density, viscosity)
    upstream, plate = _upstream(call, dp, density), find_meter("corner")
    q, loss, pipe, rho, mu = map(plain, (flow, dp, diameter, density, viscosity))

    def jet(beta: float) -> tuple[float, float, float]:
        """The discharge coefficient, the fall in pressure to the jet, and the expansibility."""
        discharge = plate.discharge_coefficient(q, pipe, beta * pipe, rho, mu)
        fall = min(loss / valves.permanent_share(beta, discharge), upstream.most(beta))
        return discharge, fall, upstream.expansibility(beta, fall)

    def excess(beta: float) -> float:
        discharge, fall, expansibility = jet(beta)
        passed = valves.orifice_flow(fall, beta * pipe, beta, rho, discharge, expansibility)
        return float(passed / q - 1)

    widest = plate.betas[1]
    turbulent = min(plain(reynolds) / _LEAST_REYNOLDS, widest + 1e-10)
    if not (root := root_between(excess, _NARROWEST, max(turbulent, _NARROWEST))) > 0:
        if turbulent < widest:
            raise HydroNumError(
                f"the bore's Reynolds number would be below {_LEAST_REYNOLDS}, where a sharp edge has "
                "no reliable coefficient"
            ).about("flow")
        raise HydroNumError(
            f"the bore would be outside {_NARROWEST:g} to {widest:g} of the pipe's; check the "
            "units, or use a larger loss or a wider pipe"
        ).about("dp")
    discharge, fall, expansibility = jet(root)
    source = f"Reader-Harris/Gallagher, corner taps, at β below; {plate.source}"
    discharge = found(discharge, "C", "Discharge coefficient", "-", source, dp)
    source = "Δp over the share s below, or the fall at which the jet chokes if that is less"
    fall = found(fall, "Δp_j", "Fall in pressure to the jet", "Pa", source, dp)
    expansibility = found(expansibility, "Y", "Expansibility", "-", plate.source, dp)
    beta = valves.meter_ratio(flow, fall, diameter, density, discharge, expansibility)
    beta = step(beta, "β", "Diameter ratio", "-", "ISO 5167-1")
    valves.permanent_share(beta, discharge)
    return beta * diameter
