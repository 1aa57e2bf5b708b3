"""Arguments and results that are a number with a unit, and the other ways to state each."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from operator import mul, truediv
from typing import Any, NamedTuple, TypeAlias

from xlhydro.core.ducts import Duct
from xlhydro.core.maths import ZERO_CELSIUS
from xlhydro.core.pipe import flow_area
from xlhydro.core.pressure import column_pressure, pressure_head
from xlhydro.errors import HydroNumError, HydroValueError, quoted
from xlhydro.functions.arguments.kind import SMALLEST, Context, Given, Kind, Param
from xlhydro.trace.working import Constant, Real, step
from xlhydro.units import dimensions as of
from xlhydro.units.dimensions import Dimension
from xlhydro.units.fluid_text import hottest_bare, kelvin_was_meant
from xlhydro.units.lookup import Unit, read_unit
from xlhydro.units.quantities import read_quantity


class Range(NamedTuple):
    """The values that are possible, and how a message says so."""

    allows: Callable[[Real], Real]
    words: str


POSITIVE = Range(lambda x: x >= SMALLEST, "above zero")
NOT_NEGATIVE = Range(lambda x: x >= 0, "zero or more")


def between(low: float, high: float, unit: str = "") -> Range:
    return Range(lambda x: (x >= low) & (x <= high), f"from {low:g} to {high:g} {unit}".strip())


#: Where only a density is given, in kg/m³, what is lighter than this is taken for a gas.
LIGHTEST_LIQUID = 300.0
COLD_WATER = Constant(999.1, "ρ_w", "Density of water at 15 °C", "kg/m³")


def _density(call: Context) -> Real:
    if call.function.fluid_argument is None:
        raise HydroValueError(f"{call.function.name} has no density to convert it")
    if call.density is None:
        raise HydroValueError("density, which would convert it, is blank")
    return call.density


def _normal_density(call: Context) -> Real:
    if call.state is None:
        _density(call)
        raise HydroValueError(
            'a plain density cannot convert it; name the gas, as in "air 20 C 7 barg"'
        )
    value = call.state.normal_density()
    return call.looked_up(
        value, "ρ_N", "Density at 0 °C and 1 atm", "kg/m³", call.state.fluid.source
    )


def _area(call: Context) -> Real:
    diameter, duct = call.value("diameter"), call.argument("diameter").tag
    return duct.area if type(duct) is Duct else flow_area(diameter)


def _length(call: Context) -> Real:
    length = call.value("length")
    if not call.holds(length > 0):
        raise HydroValueError("the length is zero")
    return length


class Conversion(NamedTuple):
    """How a quantity of another dimension, such as a mass flow, becomes the argument's own.

    `forward` and `inverse` each take a value, and the density, area or length that `factor` finds.

    Where the call has no such thing, `factor` raises an error that ends the sentence "x is …, and".
    """

    meaning: str
    forward: Callable[[Real, Real], Real] = mul
    inverse: Callable[[Real, Real], Real] = truediv
    factor: Callable[[Context], Real] = _density


Conversions: TypeAlias = Mapping[Dimension, Conversion]
_STANDARD, _MEAN = "a gas's flow at standard conditions", "the mean velocity in the bore"
_PER_LENGTH, _HEAD_PER_LENGTH = "a loss per length of pipe", "a loss of head per length of pipe"

#: To a volume flow.
BY_MASS: Conversions = {
    of.MASS_FLOW: Conversion("a mass flow", truediv, lambda q, rho: rho * q),
    of.NORMAL_FLOW: Conversion(_STANDARD, factor=lambda call: _normal_density(call) / call.density),
}
BY_VELOCITY: Conversions = {of.MEAN_VELOCITY: Conversion(_MEAN, factor=_area)}
#: To a mass flow.
BY_STANDARD_VOLUME: Conversions = {of.NORMAL_FLOW: Conversion(_STANDARD, factor=_normal_density)}
AT_THE_INLET: Conversions = {
    of.MEAN_VELOCITY: Conversion(
        f"{_MEAN}, at the inlet", factor=lambda call: call.density * _area(call)
    ),
    of.ACTUAL_FLOW: Conversion("the volume flow at the inlet"),
}
#: To a pressure.
AS_HEAD: Conversions = {
    of.LENGTH: Conversion("a head of the flowing fluid", column_pressure, pressure_head)
}
AS_GRADIENT: Conversions = {
    of.PRESSURE_GRADIENT: Conversion(_PER_LENGTH, factor=_length),
    of.HEAD_GRADIENT: Conversion(
        _HEAD_PER_LENGTH, factor=lambda call: column_pressure(_length(call), _density(call))
    ),
}
#: To a head.
AS_PRESSURE: Conversions = {of.PRESSURE: Conversion("a pressure", pressure_head, column_pressure)}
OF_COLD_WATER: Conversions = {
    of.PRESSURE: Conversion("a pressure", pressure_head, column_pressure, lambda call: COLD_WATER),
    of.PRESSURE_GRADIENT: Conversion(
        _PER_LENGTH, factor=lambda call: pressure_head(_length(call), COLD_WATER)
    ),
    of.HEAD_GRADIENT: Conversion(_HEAD_PER_LENGTH, factor=_length),
}
#: To a dynamic viscosity.
KINEMATIC: Conversions = {
    of.KINEMATIC_VISCOSITY: Conversion("a kinematic viscosity", lambda nu, rho: rho * nu)
}


class Measure(Kind):
    """A quantity of one dimension, or of another that `conversions` covers. `also` adds spellings."""

    def __init__(
        self,
        dimension: Dimension,
        within: Range | None = None,
        conversions: Conversions | None = None,
        also: tuple[Dimension, ...] = (),
    ) -> None:
        self.dimension, self.within, self.conversions = dimension, within, conversions or {}
        self.dimensions = (dimension, *self.conversions, *also)
        if of.LENGTH in self.dimensions and of.PRESSURE in self.dimensions:
            self.dimensions += (of.HEAD,)

    def read(self, cell: str) -> tuple[float, Hashable]:
        return self.read_simple(cell) or read_quantity(cell, self.dimensions)

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        value, unit, within = given.value, given.tag, self.within
        if unit is None:
            self.check_bare(call, param, given)
        elif unit.basis:
            self.check_mark(unit)
        # Testing for True first spares a single value the call.
        if within is not None and (ok := within.allows(value)) is not True and not call.holds(ok):
            problem = "is as good as zero" if 0 < value < SMALLEST else "is not possible"
            raise HydroNumError(f"{given.typed} {problem}; it must be {within.words}")
        if unit is None or unit.dimension is self.dimension:
            if call.working:
                return call.record(param, given, value, self.dimension.label, self.understood(unit))
            return value
        conversion = self.conversions[unit.dimension]
        if call.working:
            note = f"{conversion.meaning}; {self.understood(unit)}"
            value = call.record(param, given, value, unit.dimension.label, note, converted=True)
        value = conversion.forward(value, self.converter(call, unit))
        return step(value, param.symbol, f"{param.name}, as {self.dimension.name}", self.label)

    @property
    def label(self) -> str:
        return self.dimension.label

    def check_bare(self, call: Context, param: Param, given: Given) -> None:
        """Refuse a bare number that must have been meant in another unit."""

    def check_mark(self, unit: Unit) -> None:
        if unit.basis != "difference":
            raise HydroValueError(
                f"{quoted(unit.text)} is marked {unit.basis}, but a difference is neither gauge "
                "nor absolute; leave the mark off"
            )

    def understood(self, unit: Unit | None) -> str:
        if unit is None:
            return "" if self.label == "-" else f"no unit, so {self.label}"
        text = f"1 {unit.text} = {unit.factor:.10g} {unit.dimension.label}".removesuffix(" -")
        if unit.offset or unit.factor == 1:
            text = f"in {unit.text}"
        return f"{text}; {unit.note}" if unit.note else text

    def converter(self, call: Context, unit: Unit) -> Real:
        """What converts `unit`, which is of another dimension: a density, an area or a length."""
        conversion = self.conversions[unit.dimension]
        try:
            return conversion.factor(call)
        except HydroValueError as error:
            if error.argument:
                raise
            remedy = "" if ";" in str(error) else f"; use {self.dimension.examples}"
            raise HydroValueError(
                f"{quoted(unit.text)} is {conversion.meaning}, and {error}{remedy}"
            ) from None

    def check_result(self, call: Context, value: Real) -> None:
        """Refuse a result that is impossible."""

    def result_note(self, call: Context, unit: Unit | None) -> str:
        """What a reviewer needs to know to read the result."""
        conversion = self.conversions.get(unit.dimension) if unit else None
        return "; ".join(
            filter(None, [conversion and f"as {conversion.meaning}", unit and unit.note])
        )

    def express(self, call: Context, value: Real, unit: Unit) -> Real:
        """A result in SI, in the unit that was asked for."""
        if unit.basis:
            self.check_mark(unit)
        if unit.dimension is not self.dimension:
            value = self.conversions[unit.dimension].inverse(value, self.converter(call, unit))
        return unit.from_base(value)


class Temperature(Measure):
    def __init__(self, *, may_be_blank: bool = False) -> None:
        self.may_be_blank = may_be_blank
        super().__init__(of.TEMPERATURE, Range(lambda t: t > -ZERO_CELSIUS, "above absolute zero"))

    def check_bare(self, call: Context, param: Param, given: Given) -> None:
        name = call.function.fluid_argument
        fluid = getattr(call.argument(name).tag, "fluid", None) if name else None
        if not call.holds(given.value <= hottest_bare(fluid)):
            raise HydroNumError(kelvin_was_meant(given.value))


class Heat(Measure):
    def __init__(self) -> None:
        super().__init__(of.POWER)

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        if given.tag and given.tag.text.lower() in ("hp", "bhp"):
            yield (
                f"{given.typed} is read as mechanical horsepower; for a boiler's, which is 13 times "
                'as much, write "boiler hp"'
            )


class Fraction(Measure):
    """A share such as an efficiency: 0.7 or "70%"."""

    def __init__(self) -> None:
        super().__init__(
            of.RATIO, Range(lambda x: (x > 0.01) & (x <= 1), "above 1% and at most 100%")
        )

    def check_bare(self, call: Context, param: Param, given: Given) -> None:
        if not call.holds((given.value <= 1) | (given.value > 100)):
            share = given.value
            raise HydroNumError(
                f'{share:g} means {share:.0%}; write {share / 100:g} or "{share:g}%"'
            )


class UnitOf(Kind):
    """The `unit` argument: the unit that a result of kind `measure` is wanted in."""

    def __init__(self, measure: Measure) -> None:
        self.measure = measure

    def read(self, cell: float | str) -> tuple[float, Hashable]:
        if not isinstance(cell, str):
            raise HydroValueError(
                f"{quoted(cell)} is a number, not a unit such as {self.measure.dimension.examples}; "
                "count the commas before it"
            )
        return 0.0, read_unit(cell, self.measure.dimensions)

    def resolve(self, call: Context, param: Param, given: Given) -> Any:
        return given.tag
