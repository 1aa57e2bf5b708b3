"""The unit of a number, as far as it is known."""

import re
from functools import cache, lru_cache
from typing import Literal, NamedTuple, TypeAlias

from xlhydro.units import dimensions
from xlhydro.units.dimensions import Dimension
from xlhydro.units.lookup import Basis, Unit, read_unit
from xlhydro.workbook import Address

#: The exponents of length, mass, time and temperature, and a fifth that marks an angle or a Kv.
Powers: TypeAlias = tuple[float, ...]
#: How a unit is known:
#:   result   a function returned the number in it
#:   stated   the sheet states it
#:   likely   the sheet seems to state it, as with a "K" that may be a symbol
#:   product  it is derived by multiplying or dividing other units
#:   text     it is written in a text together with the number
Evidence: TypeAlias = Literal["result", "stated", "likely", "product", "text"]

NO_POWERS, LENGTH, TEMPERATURE = (0, 0, 0, 0, 0), (1, 0, 0, 0, 0), (0, 0, 0, 1, 0)
PRESSURE, DENSITY, ACCELERATION = (-1, 1, -2, 0, 0), (-3, 1, 0, 0, 0), (1, 0, -2, 0, 0)
AREA, VELOCITY, FLOW = (2, 0, 0, 0, 0), (1, 0, -1, 0, 0), (3, 0, -1, 0, 0)
VOLUME = (3, 0, 0, 0, 0)
#: Kv has an arbitrary exponent, which only has to keep it apart from the powers of an angle.
ANGLE, KV = (0, 0, 0, 0, 1), (0, 0, 0, 0, 10)
_BASES: dict[str, Powers] = {
    "dimensionless": NO_POWERS,
    "meter": LENGTH,
    "kilogram": (0, 1, 0, 0, 0),
    "second": (0, 0, 1, 0, 0),
    **dict.fromkeys(("kelvin", "degC", "delta_degC"), TEMPERATURE),
    "pascal": PRESSURE,
    "newton": (1, 1, -2, 0, 0),
    "joule": (2, 1, -2, 0, 0),
    "watt": (2, 1, -3, 0, 0),
    "degree": ANGLE,
}
#: The least offset between two temperature scales: the 32 of °F.
_SMALLEST_SCALE_SHIFT = 32
#: Relative tolerances on a factor that a user typed: 6.89 for 6.895, and 0.56 for 5/9.
SAME_FACTOR, ROUNDED_FACTOR = 0.005, 0.01
#: The names of standard volumes, each with the normal cubic metres in one of its cubic metres.
_STANDARD_CONDITIONS = {
    re.compile(r"FAD|ANR|free.air", re.IGNORECASE): 273.15 / 293.15 / 1.01325,
    re.compile(r"scf|Mcf|(?:std|standard).(?:ft|cu.ft|cubic.f)", re.IGNORECASE): 491.67 / 519.67,
    re.compile(r"Sm[3³]|scm|\bst(?:d|andard)?\b|e3m3", re.IGNORECASE): 273.15 / 288.15,
    re.compile(r"N(?:d?m[3³]|L\b|cu?m)|\(n\)|i\.N|normal", re.IGNORECASE): 1.0,
}


class Quantity(NamedTuple):
    """The unit of a number: a reading in some unit, times `factors`, plus `shift`.

    Whether a factor is a design margin or a unit conversion is decided only where the number is
    used.
    """

    powers: Powers
    #: The unit in SI, and for a temperature its zero in °C.
    size: float
    offset: float = 0.0
    basis: Basis | None = None
    factors: tuple[float, ...] = ()
    shift: float = 0.0
    #: In a product, the kinds of quantity that went into it.
    parts: frozenset[Powers] = frozenset()
    #: False after rounding, or a sum with something unknown: no one conversion then mends it.
    exact: bool = True
    #: "an outside diameter" or "a nominal size", if it is one or is worked out from one.
    not_a_bore: str = ""
    name: str = ""
    evidence: Evidence = "stated"
    #: Where the unit comes from, for messages: "by the label of", followed by `cell`.
    origin: str = ""
    cell: Address | None = None

    @property
    def key(self) -> tuple[Powers, float, float, Basis | None, tuple[float, ...], float]:
        """Equal for two quantities that are in the same unit."""
        return self.powers, self.size, self.offset, self.basis, self.factors, self.shift

    @property
    def is_gauge_or_absolute(self) -> bool:
        return self.basis in ("gauge", "absolute")

    @property
    def is_ratio(self) -> bool:
        return self.powers == NO_POWERS and self.size == 1

    @property
    def is_rescaled(self) -> bool:
        """Whether a temperature had enough added or taken off to be a change of scale by hand."""
        return abs(self.shift) >= _SMALLEST_SCALE_SHIFT

    def returned_by(self, function: str) -> "Quantity":
        return self._replace(evidence="result", origin=f"from {function} in")

    def at(self, cell: Address) -> "Quantity":
        """The same, with `cell` as the place that its unit comes from."""
        return Quantity._make((*self[:-1], cell))  # quicker than _replace, and run for every cell


DIMENSIONLESS = Quantity(NO_POWERS, 1.0, name="a plain number")
PER_CENT = Quantity(NO_POWERS, 0.01, name="per cent")

#: A quantity, a plain number that may be a margin or a conversion, or nothing known.
Known: TypeAlias = Quantity | float | None


@cache
def powers_of(dimension: Dimension) -> Powers | None:
    """The exponents of a base unit such as `kilogram/meter**3`; None if it has an unknown word."""
    powers: Powers = NO_POWERS
    for over, word, power in re.findall(r"(/?) ?([^\W\d]+)(?:\*\*([0-9.]+))?", dimension.base):
        if word not in _BASES:
            return None
        powers = combined(powers, _BASES[word], float(power or 1) * (-1 if over else 1))
    return powers


@lru_cache(maxsize=1024)
def combined(one: Powers, other: Powers, exponent: float) -> Powers:
    """The exponents of `one` times `other` raised to `exponent`."""
    return tuple(round(a + b * exponent, 6) for a, b in zip(one, other, strict=True))


def from_unit(unit: Unit) -> Quantity | None:
    """A unit as a quantity, or None if it cannot be carried through arithmetic.

    That is so for a nonlinear scale such as API gravity, for a vacuum, and for a fraction: 15% may
    be stored as 15 or as 0.15.
    """
    powers = KV if unit.dimension is dimensions.KV else powers_of(unit.dimension)
    if (
        powers is None
        or unit.scale
        or unit.factor < 0
        or (unit.dimension.label == "-" and powers != KV)
    ):
        return None
    if powers == DENSITY and 990 < unit.factor < 999.99:  # a specific gravity, perhaps of a gas
        return DIMENSIONLESS._replace(name=unit.text)
    return Quantity(powers, size=unit.factor, offset=unit.offset, basis=unit.basis, name=unit.text)


@cache
def base_unit(dimension: Dimension) -> Quantity | None:
    """The unit in which a number is read when it has none written with it."""
    if dimension is dimensions.KV:
        return from_unit(Unit("Kv", dimension))
    return DIMENSIONLESS if dimension.label == "-" else from_unit(Unit(dimension.label, dimension))


#: The units that engineers convert between by hand. The factor of each must be in
#: units/data/factors.tsv, so that a workbook with no other unit does not wait for pint to load.
_COMMON_SPELLINGS = {
    dimensions.LENGTH: "m mm cm km in ft",
    dimensions.AREA: "m2 mm2 cm2 in2 ft2",
    dimensions.VOLUME: "m3 L gal ft3",
    dimensions.VELOCITY: "m/s ft/s ft/min",
    dimensions.FLOW: "m3/s m3/min m3/h m3/d L/s L/min L/h gpm cfm cfs",
    dimensions.MASS_FLOW: "kg/s kg/min kg/h t/h lb/s lb/h",
    dimensions.PRESSURE: "Pa mbar kPa bar MPa psi",
    dimensions.DENSITY: "kg/m3 kg/L lb/ft3",
    dimensions.VISCOSITY: "Pa.s cP",
    dimensions.KINEMATIC_VISCOSITY: "m2/s cSt",
    dimensions.POWER: "W kW MW hp Btu/h",
    dimensions.HEAT_CAPACITY: "J/kg.K kJ/kg.K",
    dimensions.TEMPERATURE: "°C °F K °R",
}
COMMON_UNITS = {
    spelling: quantity
    for dimension, spellings in _COMMON_SPELLINGS.items()
    for spelling in spellings.split()
    if (quantity := from_unit(read_unit(spelling, (dimension,))))
}


@cache
def common_units(powers: Powers) -> tuple[Quantity, ...]:
    return tuple(unit for unit in COMMON_UNITS.values() if unit.powers == powers)


def near(value: float, target: float, tolerance: float) -> bool:
    return abs(value - target) <= tolerance * abs(target)


@lru_cache(maxsize=256)
def _standard_conditions(name: str) -> float | None:
    return next((size for words, size in _STANDARD_CONDITIONS.items() if words.search(name)), None)


def is_standard(unit: Quantity) -> bool:
    """Whether it is a volume or a flow of gas at standard conditions."""
    is_volume = unit.powers in (FLOW, VOLUME) and not unit.parts
    return is_volume and _standard_conditions(unit.name) is not None


def as_plain_volume(unit: Quantity) -> Quantity:
    """scfm as cfm, for where the engineer's own formula or label takes care of the conditions."""
    if not is_standard(unit):
        return unit
    return unit._replace(size=unit.size / (_standard_conditions(unit.name) or 1.0))
