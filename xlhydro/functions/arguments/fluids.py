"""Arguments that say what is flowing: a density, a named fluid, and properties taken from it."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterator
from typing import Any

import numpy as np

from xlhydro.errors import HydroError, HydroNumError, HydroValueError, quoted
from xlhydro.functions.arguments.kind import Context, Given, Kind, Param
from xlhydro.functions.arguments.liquid_tables import is_liquid_table, read_liquid
from xlhydro.functions.arguments.measures import (
    KINEMATIC,
    LIGHTEST_LIQUID,
    POSITIVE,
    Measure,
    Range,
)
from xlhydro.functions.arguments.pressures import Level, as_absolute
from xlhydro.functions.arguments.states import enter_state
from xlhydro.reference import coolprop
from xlhydro.reference.fluids import WATER
from xlhydro.reference.states import State
from xlhydro.trace.working import Real
from xlhydro.units.dimensions import DENSITY, TEMPERATURE, VISCOSITY
from xlhydro.units.fluid_text import FluidText, read_fluid
from xlhydro.units.lookup import Unit, dimension_of
from xlhydro.units.numbers import NUMBER, split_number, tidy
from xlhydro.units.quantities import leading_unit, read_quantity

#: In kg/m³. No element is denser.
DENSEST = 25_000.0
#: In Pa·s. A lower viscosity is a gas's.
_THINNEST_LIQUID = 3e-5

_WORDS_AFTER_NUMBER = re.compile(r"[0-9][ ,;]*(?!e[-+]?[0-9])[a-z]", re.IGNORECASE)
_MEASURED_AT = re.compile(r"(.+?),? ?(?:\(?(?:@|\bat\b)|\((?=-?[0-9])) ?(.+?)\)?", re.IGNORECASE)


def _measured_at(text: str) -> tuple[str, float | None]:
    """Splits "12 cSt @ 40 C" into "12 cSt" and 40. Any other text, "12 @ 40 C" too, is left whole."""
    if (match := _MEASURED_AT.fullmatch(text)) and not NUMBER.fullmatch(match[1].strip(" ,")):
        try:
            celsius, unit = read_quantity(match[2], (TEMPERATURE,))
        except HydroError:
            return text, None
        if unit:
            return match[1], celsius
    return text, None


class Density(Measure):
    """A density, a specific gravity, or a fluid at a stated temperature."""

    names_the_fluid = True

    def __init__(self) -> None:
        possible = Range(
            lambda x: (x > 0) & (x <= DENSEST), "above zero and at most 25,000 kg/m³ (SG 25)"
        )
        super().__init__(DENSITY, possible)

    def takes_whole(self, cells: Any) -> bool:
        return is_liquid_table(cells, headed=True)

    def read(self, cell: Any) -> tuple[float, Hashable]:
        if type(cell) is list:
            raise HydroValueError(
                "a liquid's table needs a temperature; write OWN_LIQUID(table, , temperature)"
            )
        if simple := self.read_simple(cell):
            return simple
        text, _ = _measured_at(tidy(cell))
        # With a state after it, an SG may be a gas's.
        if leading_unit(text, (DENSITY,)) and not _WORDS_AFTER_NUMBER.search(text):
            return super().read(text)
        try:
            _, rest = split_number(text) or (0, None)
        except HydroValueError:
            rest = ""
        if rest is not None and (not rest or dimension_of(rest) or re.fullmatch(r"\w+/\S+", rest)):
            return super().read(text)
        return 0.0, read_fluid(cell)

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        if type(given.tag) is not FluidText:
            return super().resolve(call, param, given)
        enter_state(call, param, given)
        return call.fluid_property("density", param.symbol, self.label)

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        if given.tag is None and 0.5 <= given.value <= 1.1:  # the SG of most liquids
            yield (
                f"{given.typed} is read as kg/m³, which is a gas; "
                f'for a specific gravity write "SG {given.value:g}"'
            )


class NamedFluid(Kind):
    """A fluid by name, at the temperature that the call gives and the pressure in that argument."""

    names_the_fluid = True
    #: Whether it takes only a gas.
    gas = False

    def __init__(
        self,
        temperature: Callable[[Context], Real] = lambda call: call.value("temperature"),
        pressure: str | None = None,
    ) -> None:
        self.temperature, self.pressure = temperature, pressure

    def takes_whole(self, cells: Any) -> bool:
        return not self.gas and is_liquid_table(cells)

    def read(self, cell: Any) -> tuple[float, Hashable]:
        if type(cell) is list:
            return 0.0, read_liquid(cell)
        if not isinstance(cell, str):
            raise HydroValueError(f'{quoted(cell)} is a number; name a fluid, such as "water"')
        return 0.0, read_fluid(cell, gas=self.gas)

    def resolve(self, call: Context, param: Param, given: Given) -> State:
        temperature = self.temperature(call)
        pressure = as_absolute(call, self.pressure) if self.pressure else None
        return enter_state(call, param, given, temperature, pressure, gas=self.gas)


def _named_state(call: Context, example: str) -> State:
    if call.state is None:
        raise HydroValueError(
            f"it is blank, and a plain density does not say what the fluid is; give it, as in "
            f'"{example}", or name the fluid in density, as in "water 20 C"'
        )
    return call.state


def _from_state(call: Context, name: str, param: Param, unit: str, example: str) -> Real:
    _named_state(call, example)
    return call.fluid_property(name, param.symbol, unit)


def _refuse_gas_gravity(call: Context, density: Given, viscosity: Given) -> None:
    """No liquid is thinner than 0.03 cP, and none below SG 0.65 is as thick as 5 cSt."""
    gravity = density.value / density.tag.factor
    if viscosity.tag is None or viscosity.tag.dimension is VISCOSITY:
        of_gas = viscosity.value < _THINNEST_LIQUID
    else:
        of_gas = (viscosity.value >= 5e-6) & (gravity < 0.65)
    if not call.holds((of_gas & (gravity > 0.05)) ^ True):
        raise HydroNumError(
            f"{density.typed} on water is a liquid of {density.value:.4g} kg/m³, but "
            f"{viscosity.typed} is a gas's viscosity; for an SG on air name the gas and its state, "
            f'as in "natural gas SG 0.6 15 C 21 mbarg"'
        ).about(call.function.fluid_argument or "")


def _different_temperatures(density: Given, viscosity: Given) -> Iterator[str]:
    of_density, of_viscosity = (
        _measured_at(tidy(str(given.cell)))[1] for given in (density, viscosity)
    )
    if of_viscosity is not None and type(density.tag) is FluidText:
        of_density = density.tag.temperature
    if of_density is not None and of_viscosity is not None and abs(of_density - of_viscosity) > 1:
        yield (
            f"{viscosity.typed} is used as it stands, though the density is at "
            f"{of_density:.4g} °C; give both at the temperature of the flow"
        )


class Viscosity(Measure):
    """A dynamic or kinematic viscosity; if blank, that of the fluid named in `density`."""

    def __init__(self) -> None:
        super().__init__(VISCOSITY, POSITIVE, KINEMATIC)

    def read(self, cell: str) -> tuple[float, Hashable]:
        return self.read_simple(cell) or super().read(_measured_at(tidy(cell))[0])

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        viscosity = super().resolve(call, param, given)
        if name := call.function.fluid_argument:
            fluid = call.argument(name)
            if type(fluid.tag) is Unit and fluid.tag.convention == "first" and not fluid.tag.scale:
                _refuse_gas_gravity(call, fluid, given)
        return viscosity

    def absent(self, call: Context, param: Param) -> Real:
        return _from_state(call, "viscosity", param, self.label, "1.002 mPa.s")

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        if given.tag is None and given.value >= 0.1:  # 100 cP, a heavy oil
            yield (
                f"{given.typed} is read as Pa·s, {given.value * 1000:g} times water's; "
                f'for mPa·s or cP write "{given.value:g} cP"'
            )
        if name := call.function.fluid_argument:
            yield from _different_temperatures(call.argument(name), given)


class VapourPressure(Level):
    """An absolute pressure; if blank, that of the fluid named in `density`."""

    read_on_a_gauge = False

    def __init__(self) -> None:
        super().__init__("absolute")

    def absent(self, call: Context, param: Param) -> Real:
        require_liquid(call, "this calculation is for liquids")
        return _from_state(call, "vapour pressure", param, self.label, "2.34 kPa")


def is_liquid(call: Context) -> Real:
    state = call.state
    if state is None:
        return call.density >= LIGHTEST_LIQUID
    return state.is_gas ^ True


def require_liquid(call: Context, why: str) -> None:
    """Refuse a fluid that was named and is a gas."""
    state = call.state
    if state is not None and not call.holds(is_liquid(call)):
        remedy = (
            '; for the liquid, write "liquid" before its name'
            if np.any(state.vapour_pressure > 0) and state.fluid.phase == "either"
            else ""
        )
        raise HydroNumError(f"{state} is a gas, and {why}{remedy}").about(
            call.function.fluid_argument or ""
        )


class CriticalPressure(Level):
    """An absolute pressure; if blank, the critical pressure of the fluid named in `density`."""

    read_on_a_gauge = False

    def __init__(self) -> None:
        super().__init__("absolute", head=False)

    def absent(self, call: Context, param: Param) -> Real:
        fluid = _named_state(call, "22.064 MPa").fluid
        pure = fluid if fluid.is_pure else WATER
        if fluid.kind == "oil" or fluid.parts or fluid.model:
            raise HydroValueError(f"it is blank, and none is known for {fluid.name}; give it")
        value = coolprop.constant("pcrit", pure.coolprop)
        return call.looked_up(
            value, param.symbol, "Critical pressure", "Pa", f"{pure.name}, via CoolProp"
        )
