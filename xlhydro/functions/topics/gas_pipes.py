"""Gas lines and vents, choked or not."""

from collections.abc import Iterator

import numpy as np

from xlhydro.core import gas, gas_line
from xlhydro.core.maths import choose
from xlhydro.core.pipe import Line
from xlhydro.errors import HydroNumError
from xlhydro.functions import cautions, gas_pipes, real_gas
from xlhydro.functions.arguments import gases
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.ducts import PASSAGE, with_shape
from xlhydro.functions.arguments.fittings import Items
from xlhydro.functions.arguments.gases import OPEN_AIR, STANDARD, NamedGas, gas_at
from xlhydro.functions.arguments.kind import Context, Given, Param, one_of
from xlhydro.functions.arguments.pipes import check_relative_roughness
from xlhydro.functions.arguments.pressures import Level, as_absolute
from xlhydro.functions.arguments.states import SATURATED, enter_state
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.functions.gas_pipes import Flow, Inlet
from xlhydro.functions.topics.gases import TOPIC
from xlhydro.reference.fittings import Fitting
from xlhydro.reference.states import State
from xlhydro.trace.grades import advice, doubt
from xlhydro.trace.working import Real, found, plain, step

ADIABATIC = "adiabatic"
MODEL = Param(
    "model",
    "",
    one_of(
        {"isothermal": "isothermal", ADIABATIC: ADIABATIC},
        fanno=ADIABATIC,
        adiabat=ADIABATIC,
        isotherm="isothermal",
    ),
    '"isothermal" (default), for a long line; or "adiabatic", for a short or insulated one.',
    optional=True,
    default="isothermal",
)
PIPE = (PASSAGE, g.LENGTH, g.ROUGHNESS)
TEMPERATURE = gases.temperature("Static, at the inlet.")
BACK_PRESSURE = "Pressure that the pipe discharges into"
AT_THE_EXIT = "Leave the exit loss out of k: the velocity at the outlet is counted already."
A_PRESSURE = Level(head=False)

#: In Pa·s, for a gas that is known by its molar mass alone. Most are within a factor of two of it.
_TYPICAL_VISCOSITY = 1.2e-5
#: In Pa. A pipe into a vacuum is first tried with its gas at this pressure.
_LOWEST_TRIAL = 1000.0
#: Within this share of its pressure, a gas is as good as the same for checking that it stays dry.
_SAME_STATE = 1e-4


class _GasAtTheOutlet(NamedGas):
    """The gas at the back pressure, outside the working, until the inlet's pressure is found."""

    def resolve(self, call: Context, param: Param, given: Given) -> State:
        pressure = max(plain(as_absolute(call, "p2_abs")), _LOWEST_TRIAL)
        call.fluid_state = _gas_at(call.quiet(), pressure)
        return call.fluid_state


def _gas_at(call: Context, pressure: Real) -> State:
    param, given = call.param("gas"), call.argument("gas")
    try:
        state = enter_state(call, param, given, call.value("temperature"), pressure, gas=True)
    except HydroNumError as error:
        raise error.about("gas") from None
    if not state.is_gas:
        raise HydroNumError(f"{state} is a liquid, so it would condense in the pipe").about("gas")
    return state


def _viscosity(call: Call, state: State) -> Real:
    if not state.fluid.model or np.any(state.get("viscosity") > 0):
        return call.fluid_property("viscosity", "μ", "Pa·s")
    if call.working:
        call.working.warn(
            'the viscosity is taken as 0.012 cP; add it, as in "gas MW 28, 0.018 cP", since in a '
            "smooth pipe or a slow flow it matters"
        )
    return call.looked_up(_TYPICAL_VISCOSITY, "μ", "Viscosity", "Pa·s", "typical of gases")


def _inlet(call: Call, state: State, pressure: Real) -> Inlet:
    """The call's pipe, with its gas at `state`."""
    diameter, length, roughness, k = map(call.value, ("diameter", "length", "roughness", "k"))
    check_relative_roughness(call, roughness, diameter)
    line = Line(diameter, length, roughness, call.density, _viscosity(call, state), k)
    cooling = None
    if call.value("model") == ADIABATIC:
        sound = call.fluid_property("speed of sound", "c", "m/s")
        cooling = gas_line.cooling_of(gas.isentropic_exponent(pressure, line.density, sound))
        if not call.holds(real_gas.stays_one_phase(state, plain(cooling))):
            raise HydroNumError(
                f"{state} would boil or condense as it expands, so its adiabatic flow is not covered"
            ).about("model")
    return Inlet(pressure, with_shape(call, line), cooling, state)


def _check_resistance(call: Call) -> None:
    if not (call.value("length") > 0 or call.value("k") > 0):
        raise HydroNumError("with no length and no k it is a nozzle; use GAS_NOZZLE_FLOW").about(
            "length"
        )


def _check_outlet(call: Call, inlet: Inlet, flow: Flow, ratio: Real, density_ratio: Real) -> None:
    """Refuse a gas that condenses on its way, and show the outlet's Mach number."""
    state = inlet.state
    assert state is not None
    if inlet.cooling is not None:
        liquid = real_gas.liquid_in_pipe(state, plain(flow.velocity), plain(density_ratio))
        if not call.holds(liquid <= real_gas.WETTEST):
            raise HydroNumError(
                f"{state} would condense as it cools in the pipe, and two-phase flow is not covered"
            ).about("gas")
        if call.working and liquid > real_gas.NOTICEABLY_WET:
            call.working.warn(f"up to {liquid:.1%} of the gas condenses, and it is taken as dry")
    if not call.working:
        return
    if state.get("speed of sound") > 0:
        mach = flow.velocity / call.fluid_property("speed of sound", "c", "m/s")
        mach = step(mach, "Ma_1", "Mach number at the inlet")
    else:
        name = "Mach number at the inlet, for a ratio of heats of 1"
        mach = step(flow.mach_squared**0.5, "Ma_1", name)
    gas_line.outlet_mach(mach, ratio, density_ratio)


def _real(inlet: Inlet, value: Real, symbol: str, what: str) -> Real:
    assert inlet.state is not None
    path = "the isotherm" if inlet.cooling is None else "the Fanno line"
    source = f"∫ρ dp along {path}; {inlet.state.fluid.source}"
    return found(value, symbol, f"Outlet over inlet {what}", "-", source, inlet.pressure)


def _pressure_ratio(inlet: Inlet, flow: Flow, density_ratio: Real) -> Real:
    ratio = density_ratio
    if inlet.cooling is not None:
        ratio = gas_line.pressure_ratio(density_ratio, flow.mach_squared, inlet.cooling)
    return step(ratio, "r", "Outlet over inlet pressure")


def _discharge(call: Call, inlet: Inlet, mass_flow: Real, back_pressure: Real) -> None:
    """Check and show a solved pipe, whose outlet is at the back pressure or else is choked."""
    if not (call.working or inlet.cooling is not None):
        return
    back = step(back_pressure / inlet.pressure, "r_b", "Back pressure over inlet pressure")
    flow = gas_pipes.follow(inlet, mass_flow, plain(back))
    if flow.real.ratio > 0:
        thinned = _real(inlet, flow.real.density_ratio, "x", "density")
        ratio = _real(inlet, flow.real.ratio, "r", "pressure")
    else:
        closed = flow.mach_squared, 0.0 if inlet.cooling is None else inlet.cooling
        thinned = found(
            gas_line.outlet_density_ratio(*map(plain, (back, *closed))) if mass_flow else 1.0,
            "x",
            "Outlet over inlet density",
            "-",
            "at the back pressure, or where the pipe chokes if that is sooner",
            back,
        )
        ratio = _pressure_ratio(inlet, flow, thinned)
        if mass_flow:
            used = gas_line.resistance_to(thinned, *closed)
            step(used, "N_x", "Resistance that expands the gas so far", "-", "Momentum balance")
    step(ratio * inlet.pressure, "p_e", "Pressure in the outlet, absolute", "Pa")
    _check_outlet(call, inlet, flow, ratio, thinned)


def _choked(call: Context) -> Iterator[str]:
    values = cautions.recorded(call)
    if values["r"] > values["r_b"] + 1e-4:
        yield advice(
            f"the pipe is choked, with {values['p_e'] / 1e5:.4g} bara in its outlet, so a lower "
            "back pressure changes nothing"
        )


def _exit_counted_twice(call: Context) -> Iterator[str]:
    """With an entrance too, the pipe starts in a vessel, and the exit stands for the acceleration."""
    fittings = call.argument("k").tag
    items = fittings.items if type(fittings) is Items else ()
    names = [item.what.name for item in items if isinstance(item.what, Fitting)]
    if "exit" in names and not any("entrance" in name for name in names):
        yield doubt(
            "k: the velocity at the outlet is counted already, so the exit adds it again; leave it "
            "out, or add the entrance too if the inlet's pressure is that of a vessel"
        )


IN_A_GAS_PIPE = (cautions.transitional_flow, cautions.friction_range, _exit_counted_twice)
SOLVED = "solved so that the line's resistance takes the gas to the outlet's pressure"


@declare(
    "GAS_PIPE_P2",
    TOPIC,
    "Outlet pressure of a level gas pipe, in isothermal or adiabatic flow.",
    g.pressure("p1_abs", "p_1", "Inlet pressure", Level(unmarked="absolute", head=False)),
    gases.GAS_FLOW.but(
        kind=g.A_GAS_PIPE_FLOW,
        help=gases.GAS_FLOW.help.replace(". A bare", '. Or the inlet velocity, "20 m/s". A bare'),
    ),
    *PIPE,
    gas_at("p1_abs"),
    TEMPERATURE,
    g.K,
    g.unit_of(A_PRESSURE, "kPa, barg or psia; unmarked keeps the inlet's basis"),
    MODEL,
    result=Result("p_2", "Outlet pressure", A_PRESSURE),
    example='=GAS_PIPE_P2("7 barg","1000 Nm3/h","DN50 sch 40","200 m","commercial steel","air",20,,"barg")',
    notes="It follows the real gas, and includes its acceleration. A flow that would choke is "
    f"#NUM!; GAS_PIPE_FLOW gives the most that passes. {STANDARD}",
    cautions=IN_A_GAS_PIPE,
)
def gas_pipe_p2(call: Call, p1: Real, mass_flow: Real, *_: Real) -> Real:
    pressure = step(as_absolute(call, "p1_abs"), "p_1a", "Inlet pressure, absolute", "Pa")
    inlet = _inlet(call, call.value("gas"), pressure)
    flow = gas_pipes.follow(inlet, mass_flow, holds=call.holds)
    if not call.holds((flow.resistance <= flow.most) & (flow.most > 0)):
        reach = max(0.0, (flow.most - inlet.line.k) * inlet.line.diameter / flow.friction_factor)
        typed = call.argument("p1_abs")
        unmarked = f"; {typed.typed} is read as absolute, so mark it if it is gauge"
        raise HydroNumError(
            f"{call.argument('mass_flow').typed} would choke this pipe after {reach:.4g} m; "
            "use a wider pipe, a higher pressure or less flow"
            + ("" if typed.tag and typed.tag.point_basis else unmarked)
        ).about("mass_flow")
    is_real, closed = flow.real.ratio == flow.real.ratio, (flow.mach_squared, flow.resistance)
    if inlet.cooling is None:
        ratio = choose(
            is_real,
            lambda: _real(inlet, flow.real.ratio, "r", "pressure"),
            lambda: gas.isothermal_pressure_ratio(*closed),
        )
        thinned = choose(
            is_real, lambda: _real(inlet, flow.real.density_ratio, "x", "density"), lambda: ratio
        )
    else:
        thinned = choose(
            is_real,
            lambda: _real(inlet, flow.real.density_ratio, "x", "density"),
            lambda: gas_line.adiabatic_density_ratio(*closed, inlet.cooling),
        )
        ratio = choose(
            is_real,
            lambda: _real(inlet, flow.real.ratio, "r", "pressure"),
            lambda: _pressure_ratio(inlet, flow, thinned),
        )
    _check_outlet(call, inlet, flow, ratio, thinned)
    return p1 - pressure * (1 - ratio)


@declare(
    "GAS_PIPE_FLOW",
    TOPIC,
    "Mass flow through a level gas pipe or vent between two pressures, choked or not.",
    g.pressure("p1_abs", "p_1", "Static pressure in the inlet", gases.AN_ABSOLUTE_PRESSURE),
    g.pressure("p2_abs", "p_2", BACK_PRESSURE, gases.AN_ABSOLUTE_PRESSURE, OPEN_AIR),
    *PIPE,
    gas_at("p1_abs"),
    TEMPERATURE,
    g.K,
    gases.GAS_FLOW_UNIT,
    MODEL,
    result=Result("m", "Mass flow", g.A_GAS_FLOW),
    example='=GAS_PIPE_FLOW("7 barg","6 barg","DN50 sch 40","200 m","commercial steel","air",20,,"Nm3/h")',
    notes="It follows the real gas. If p1_abs is a vessel's, put the entrance and the exit loss in "
    f"k, as Crane does: the exit's 1 then stands for the gas's acceleration from rest. {STANDARD}",
    cautions=(*IN_A_GAS_PIPE, _choked, cautions.mixed_basis("p1_abs", "p2_abs")),
    vectorised=False,
)
def gas_pipe_flow(call: Call, p1: Real, p2: Real, *_: Real) -> Real:
    if p2 > p1:
        raise HydroNumError(
            f"{p2 / 1e5:.5g} bara is above the inlet's pressure, {p1 / 1e5:.5g} bara; unmarked "
            "pressures here are absolute, and for reverse flow exchange the two"
        ).about("p2_abs")
    inlet = _inlet(call, call.value("gas"), p1)
    _check_resistance(call)
    mass_flow = gas_pipes.mass_flow_between(inlet, plain(p2)) if p2 < p1 else 0.0
    mass_flow = found(mass_flow, "m", "Mass flow", "kg/s", SOLVED, p1)
    _discharge(call, inlet, mass_flow, p2)
    return mass_flow


@declare(
    "GAS_PIPE_P1",
    TOPIC,
    "Inlet pressure that drives a gas through a level pipe or vent, choked or not: a relief "
    "valve's built-up back pressure.",
    g.pressure("p2_abs", "p_2", BACK_PRESSURE, Level(unmarked="absolute", head=False), OPEN_AIR),
    gases.GAS_FLOW,
    *PIPE,
    gas_at(None).but(kind=_GasAtTheOutlet()),
    TEMPERATURE,
    g.K,
    g.unit_of(A_PRESSURE, "kPa, barg or psia; unmarked keeps the basis of p2_abs"),
    MODEL,
    result=Result("p_1", "Inlet pressure", A_PRESSURE),
    example='=GAS_PIPE_P1("0 barg","1 kg/s","DN80 sch 40","30 m","commercial steel","nitrogen",20,,"barg")',
    notes=f"The pressure is static, and the working gives the outlet's Mach number. {AT_THE_EXIT} "
    f"{STANDARD}",
    cautions=(*IN_A_GAS_PIPE, _choked),
    vectorised=False,
)
def gas_pipe_p1(call: Call, p2: Real, mass_flow: Real, *_: Real) -> Real:
    back = step(as_absolute(call, "p2_abs"), "p_2a", "Back pressure, absolute", "Pa")
    outlet: State = call.value("gas")
    highest, text = outlet.fluid.max_pressure, call.argument("gas").tag
    has_temperature = (
        call.value("temperature") not in (None, SATURATED) or text.temperature is not None
    )
    if has_temperature and text.condition != "saturated":
        highest = min(highest, np.nan_to_num(outlet.vapour_pressure, nan=highest) * (1 - 1e-6))

    tried: list[tuple[Call, Inlet]] = []

    def inlet_at(pressure: float) -> Inlet:
        trial = call.quiet()
        trial.settle("gas", _gas_at(trial, pressure))
        tried.append((trial, _inlet(trial, trial.value("gas"), pressure)))
        return tried[-1][1]

    lowest = max(plain(back), _LOWEST_TRIAL)
    _check_resistance(call)
    pressure = plain(back)
    if mass_flow:
        pressure = gas_pipes.inlet_pressure_for(
            inlet_at, lowest, max(highest, lowest), plain(mass_flow), plain(back)
        )
    pressure = found(pressure, "p_1a", "Inlet pressure, absolute", "Pa", SOLVED, back)
    if tried and not call.working and abs(tried[-1][1].pressure / pressure - 1) < _SAME_STATE:
        _discharge(*tried[-1], mass_flow, back)  # spares looking up one more state
    else:
        call.settle("gas", _gas_at(call, pressure))
        _discharge(call, _inlet(call, call.value("gas"), pressure), mass_flow, back)
    return p2 + (pressure - back)
