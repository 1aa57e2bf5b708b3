"""The speed of sound, and gas nozzles."""

from collections.abc import Iterator

import numpy as np

from xlhydro.core import gas
from xlhydro.errors import HydroNumError
from xlhydro.functions import cautions, real_gas
from xlhydro.functions.arguments import gases
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.gases import OPEN_AIR, STANDARD, gas_at
from xlhydro.functions.arguments.kind import Param
from xlhydro.functions.arguments.measures import Fraction, Measure, Range
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.functions.real_gas import WETTEST
from xlhydro.reference.states import State
from xlhydro.trace.working import Real, found, plain, step
from xlhydro.units.dimensions import NUMBER

TOPIC = "Compressible flow"


@declare(
    "MACH_NUMBER",
    TOPIC,
    "A gas's velocity over its speed of sound.",
    g.VELOCITY,
    gas_at(None),
    gases.temperature("Static temperature."),
    result=Result("Ma", "Mach number", g.A_NUMBER, "Definition"),
    example='=MACH_NUMBER("100 m/s","air",20)',
    notes='At one atmosphere, unless gas states a pressure, as in "air 7 barg".',
)
def mach_number(call: Call, velocity: Real, state: State, temperature: Real) -> Real:
    return abs(velocity) / call.fluid_property("speed of sound", "c", "m/s")


@declare(
    "CRITICAL_PRESSURE_RATIO",
    TOPIC,
    "The ratio of absolute pressures, back over upstream, at and below which a nozzle chokes.",
    Param(
        "gamma",
        "γ",
        Measure(NUMBER, Range(lambda x: (x > 1) & (x <= 2), "above 1 and at most 2")),
        "Ratio of specific heats, cp/cv: 1.4 for air.",
    ),
    result=Result("r_c", "Critical pressure ratio", g.A_NUMBER),
    example="=CRITICAL_PRESSURE_RATIO(1.4)",
)
def critical_pressure_ratio(call: Call, gamma: Real) -> Real:
    return gas.critical_pressure_ratio(gamma)


def _wet_throat(call: Call) -> Iterator[str]:
    if (liquid := cautions.recorded(call).get("w", 0.0)) > real_gas.NOTICEABLY_WET:
        yield (
            f"{liquid:.1%} of the gas condenses on its way to the throat; in a short nozzle it has "
            "no time to, and the flow can be 5% more"
        )


@declare(
    "GAS_NOZZLE_FLOW",
    TOPIC,
    "Mass flow of a gas through a convergent nozzle, isentropic, choked or not.",
    g.pressure(
        "p0_abs", "p_0", "Upstream pressure, of the gas at rest", gases.AN_ABSOLUTE_PRESSURE
    ),
    g.pressure(
        "p_back_abs",
        "p_b",
        "Pressure that the nozzle discharges into",
        gases.AN_ABSOLUTE_PRESSURE,
        OPEN_AIR,
    ),
    g.DIAMETER.but(help='Diameter of the throat: "5 mm". A bare number is m.'),
    gas_at("p0_abs"),
    gases.temperature("Upstream, at rest."),
    Param(
        "cd", "C_d", Fraction(), "Discharge coefficient. Default: 1.", optional=True, default=1.0
    ),
    gases.GAS_FLOW_UNIT,
    result=Result("m", "Mass flow", g.A_GAS_FLOW),
    example='=GAS_NOZZLE_FLOW("7 barg","0 barg","5 mm","air",20,0.97,"Nm3/h")',
    notes=f"It follows the real gas. If over {WETTEST:.0%} of it would condense, it is #NUM!. "
    f"{STANDARD}",
    cautions=(_wet_throat, cautions.mixed_basis("p0_abs", "p_back_abs")),
)
def gas_nozzle_flow(
    call: Call, p_0: Real, p_back: Real, diameter: Real, state: State, temperature: Real, cd: Real
) -> Real:
    if not call.holds(p_back <= p_0):
        raise HydroNumError(
            f"{p_back / 1e5:.5g} bara is above the upstream pressure, {p_0 / 1e5:.5g} bara; "
            "unmarked pressures here are absolute"
        ).about("p_back_abs")
    sound = call.fluid_property("speed of sound", "c", "m/s")
    exponent = gas.isentropic_exponent(p_0, call.density, sound)
    back = step(p_back / p_0, "r_b", "Back-pressure ratio")
    ratio = gas.throat_ratio(back, exponent)
    flux = gas.ideal_nozzle_flux(p_0, call.density, exponent, ratio)
    factor, liquid = real_gas.throat(state, plain(back))
    if not call.holds(liquid <= WETTEST):
        what = "boil or condense" if not liquid < 0.5 else f"condense, to {liquid:.0%} liquid,"
        raise HydroNumError(
            f"{state} would {what} in the nozzle, and two-phase flow is not covered"
        ).about("gas")
    if np.any(liquid):
        found(liquid, "w", "Share that is liquid at the throat", "-", state.fluid.source, flux)
    if np.any(factor != 1):
        source = f"the greatest ρ·√(2Δh) along the isentrope, over G; {state.fluid.source}"
        flux = flux * found(factor, "F", "Real-gas factor", "-", source, flux)
    return gas.nozzle_mass_flow(flux, diameter, cd)
