"""The state of a named fluid, from its text and from the call's other arguments."""

import re
from collections.abc import Hashable, Iterator

import numpy as np

from xlhydro.core.maths import ATMOSPHERE, ZERO_CELSIUS, choose
from xlhydro.errors import HydroNumError, HydroValueError
from xlhydro.functions.arguments.bare_numbers import among_us_units
from xlhydro.functions.arguments.kind import Context, Given, Param
from xlhydro.functions.arguments.likely_mistakes import read_as_absolute
from xlhydro.functions.arguments.measures import Temperature
from xlhydro.functions.arguments.pressures import Level, as_absolute
from xlhydro.reference import coolprop
from xlhydro.reference.fluids import STEAM
from xlhydro.reference.names import name_key
from xlhydro.reference.states import TABLE_ROUNDING, State, saturated, state_of, steam_at
from xlhydro.trace.grades import doubt
from xlhydro.trace.working import Real, plain
from xlhydro.units.dimensions import NORMAL_FLOW, PRESSURE
from xlhydro.units.fluid_text import HOTTEST_BARE, FluidText, kelvin_was_meant

SATURATED = "saturated"
#: In °C. Steam is seldom this cold, and its pressure in bar is seldom more.
_LIKELY_A_PRESSURE = 30
_AR = re.compile(r" *ar\b(?! comprimido)", re.IGNORECASE)


class StateTemperature(Temperature):
    """A named fluid's temperature, or "saturated". It may stand in the fluid's text instead."""

    def __init__(self) -> None:
        super().__init__(may_be_blank=True)

    def read(self, cell: str) -> tuple[float, Hashable]:
        if name_key(cell) in (SATURATED, "sat", "saturation", "dry saturated", "tsat"):
            return 0.0, SATURATED
        return super().read(cell)

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        if given.tag is not SATURATED:
            return super().resolve(call, param, given)
        if call.working:
            call.record(param, given, SATURATED)
        return SATURATED

    def check_bare(self, call: Context, param: Param, given: Given) -> None:
        if (boiling := _boiling_point_of_steam(call)) is None:
            super().check_bare(call, param, given)
        # Read as kelvin it would be water, so it can only be °C.
        elif not call.holds(
            (given.value <= HOTTEST_BARE) | (given.value < boiling + ZERO_CELSIUS - TABLE_ROUNDING)
        ):
            raise HydroNumError(kelvin_was_meant(given.value))

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        if given.tag is None and given.value <= _LIKELY_A_PRESSURE and _is_steam(call):
            yield (
                f"{given.typed} is read as °C, at which steam is a deep vacuum; write "
                f'"{given.value:g} °C", or leave it blank and give the pressure, "{given.value:g} barg"'
            )
        # Besides steam, only an oil accepts a bare temperature that is this high.
        if (
            given.tag is None
            and given.value > ZERO_CELSIUS
            and _boiling_point_of_steam(call) is None
        ):
            yield kelvin_was_meant(given.value)


def _is_steam(call: Context) -> bool:
    name = call.function.fluid_argument
    return name is not None and getattr(call.argument(name).tag, "fluid", None) is STEAM


def _boiling_point_of_steam(call: Context) -> Real:
    """In °C, for a call in metric units that names steam and gives its pressure; else None."""
    name = call.function.fluid_argument
    text = call.argument(name).tag if name else None
    if not name or type(text) is not FluidText or text.fluid is not STEAM:
        return None
    if not np.any(call.argument("temperature").value > HOTTEST_BARE) or among_us_units(call):
        return None
    pressure = text.pressure
    if pressure is not None and _is_gauge(text):
        pressure += float(ATMOSPHERE)
    kind = call.param(name).kind
    if pressure is None and (apart := getattr(kind, "pressure", None)):
        pressure = as_absolute(call.quiet(), apart)
    return None if pressure is None else coolprop.boiling_point(pressure, 1.0, STEAM.coolprop)


def enter_state(
    call: Context,
    param: Param,
    given: Given,
    temperature: Real = None,
    pressure: Real = None,
    *,
    gas: bool = False,
) -> State:
    """The state that `given` names, with a temperature and pressure from other arguments.

    With `gas`, the argument takes only a gas.
    """
    text: FluidText = given.tag
    if temperature is SATURATED:
        if text.condition == "superheated":
            raise HydroValueError(f"{given.typed} is not saturated; give its temperature")
        text, temperature = text._replace(condition="saturated"), None
    stated = text.pressure
    if stated is not None and _is_gauge(text):
        stated = stated + plain(call.p_atm)
    temperature = _agreed(call, given, "temperature", text.temperature, plain(temperature))
    pressure = _agreed(call, given, "pressure", stated, plain(pressure))
    if text.condition in ("superheated", "compressed") and pressure is None:
        raise HydroValueError(f'{given.typed} needs its pressure; add it, as in "7 barg"')
    if text.superheat is not None:
        boiling = _saturated(call, given, text, None, pressure, gas=True).temperature
        temperature = _agreed(call, given, "temperature", boiling + text.superheat, temperature)
    if text.condition == "saturated" or (
        text.fluid is STEAM and temperature is None and text.condition != "superheated"
    ):
        state, note = _saturated(call, given, text, temperature, pressure, gas), "saturated"
    elif temperature is None:
        boils = pressure is not None and text.fluid.is_pure and text.fluid.phase == "liquid"
        raise HydroValueError(
            f'{given.typed} has no temperature; add it, as in "water 20 C"'
            + (', or write "saturated" if it is at its boiling point' if boils else "")
        )
    elif text.fluid is STEAM and pressure is not None:
        state = steam_at(temperature, pressure, call.holds)
        note = (
            "" if np.all(state.temperature == temperature) else "saturated, to a table's rounding"
        )
    else:
        state, note = state_of(text.fluid, temperature, pressure, call.holds), ""
        if pressure is None and (in_the_line := _in_the_line(call, state)):
            state, note = in_the_line, "at the call's own pressure"
    call.fluid_state = state
    if call.working:
        notes = ("gas" if state.is_gas else "liquid", note, _pressure_note(text, state))
        call.record(param, given, str(state), "", "; ".join(filter(None, notes)))
        for warning in _state_warnings(call, param.name, given, state):
            call.working.warn(doubt(warning))
    return state


def _state_warnings(call: Context, name: str, given: Given, state: State) -> Iterator[str]:
    """What a fluid's text leaves unsaid, where the other reading is likely."""
    text: FluidText = given.tag
    unit, degrees = text.pressure_unit, text.temperature
    if unit and not unit.point_basis and (state.is_gas or text.condition == "saturated"):
        yield from filter(None, [read_as_absolute(name, given.typed, state.pressure, unit)])
    if _AR.match(str(given.cell)):
        yield f'{name}: {given.typed} is read as argon; write "argon", or "air" for the Portuguese word'
    if degrees is None or text.temperature_unit:
        return
    other = "F" if degrees >= 32 and among_us_units(call) else "K" if degrees > ZERO_CELSIUS else ""
    if other:
        yield (
            f"{name}: {degrees:g} in {given.typed} is read as {degrees:g} °C; "
            f'write "{degrees:g} {other}" or "{degrees:g} C"'
        )


def _is_gauge(text: FluidText) -> bool:
    return text.pressure_unit is not None and text.pressure_unit.point_basis == "gauge"


def _pressure_note(text: FluidText, state: State) -> str:
    if not state.pressure_stated:
        return "no pressure given, so one atmosphere, or the vapour pressure of a hot liquid"
    if text.pressure_unit is None or text.pressure_unit.point_basis:
        return "shown as absolute"
    return "an unmarked pressure in a fluid is absolute"


def _agreed(call: Context, given: Given, name: str, in_text: Real, apart: Real) -> Real:
    if in_text is None or apart is None:
        return apart if in_text is None else in_text
    if not call.holds(abs(in_text - apart) <= 1e-9 * (1 + abs(in_text))):
        named, other = (
            f"{value:.7g} °C" if name == "temperature" else f"{value / 1e5:.7g} bara"
            for value in (in_text, apart)
        )
        raise HydroNumError(
            f"{given.typed} is at {named}, which differs from the {other} of the other inputs; "
            f"leave the {name} out of the fluid's name"
        )
    return apart


def _saturated(
    call: Context, given: Given, text: FluidText, temperature: Real, pressure: Real, gas: bool
) -> State:
    fluid = text.fluid
    if not fluid.is_pure:
        raise HydroValueError(f'{fluid.name} has no one boiling point; leave "saturated" out')
    if fluid.phase == "either" and not gas:
        raise HydroValueError(
            f'{given.typed} could be "saturated liquid {fluid.name}" or "saturated {fluid.name} '
            'vapour"; say which'
        )
    if temperature is None and pressure is None and text.condition:
        pressure = _own_pressure(call)
    if temperature is None and pressure is None:
        raise HydroValueError(f'{given.typed} needs its pressure, as in "saturated steam 10 barg"')
    if fluid.phase == "either":
        fluid = fluid._replace(phase="gas")
    return saturated(fluid, temperature, pressure, call.holds)


def _own_pressure(call: Context) -> Real:
    """The call's first pressure at a point, absolute; None if it has none."""
    params = call.function.params
    name = next((p.name for p in params if isinstance(p.kind, Level) and not p.optional), None)
    # A head is no pressure until the density is known.
    if name is None or getattr(call.argument(name).tag, "dimension", PRESSURE) is not PRESSURE:
        return None
    if call.argument(name).tag is SATURATED:  # nor is this, until the state is known
        return None
    return as_absolute(call.quiet(), name)


def has_standard_flow(call: Context) -> bool:
    """Whether a flow is given, or asked for, at standard conditions."""
    return any(getattr(one.tag, "dimension", None) is NORMAL_FLOW for one in call.given)


def _in_the_line(call: Context, state: State) -> State | None:
    """A gas of no stated pressure at the call's first: for a standard flow, or if that liquefies it."""
    if state.fluid.phase == "liquid":
        return None
    if has_standard_flow(call) and (pressure := _own_pressure(call)) is not None:
        return state_of(state.fluid, state.temperature, pressure, call.holds)
    if state.fluid.phase != "either" or not np.any(state.vapour_pressure > 0):
        return None
    if (pressure := _own_pressure(call)) is None:
        return None
    liquid = state.is_gas & (pressure > state.vapour_pressure)
    if not np.any(liquid):
        return None
    there = choose(liquid, lambda: pressure, lambda: float(ATMOSPHERE))
    return state_of(state.fluid, state.temperature, there, call.holds)
