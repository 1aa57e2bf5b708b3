"""How multiplying, dividing, raising to a power and shifting a scale change a unit."""

import math
import re
from contextlib import suppress
from functools import lru_cache

from xlhydro.unit_check.quantity import (
    DIMENSIONLESS,
    LENGTH,
    ROUNDED_FACTOR,
    SAME_FACTOR,
    TEMPERATURE,
    Known,
    Quantity,
    as_plain_volume,
    combined,
    common_units,
    near,
)

#: A product of more plain numbers than this is not taken for a conversion.
_MAX_FACTORS = 10
#: Inference gives up beyond these, which no real unit reaches and which could overflow.
_MAX_EXPONENT, _MIN_SIZE, _MAX_SIZE = 8, 1e-30, 1e30
_MAX_NAME_LENGTH = 80


class Product(float):
    """A product of plain numbers that remembers them, so that g is still seen in `(2*9.81)`."""

    factors: tuple[float, ...]

    @classmethod
    def of(cls, one: float, other: float, exponent: int) -> float:
        found = cls(one * other**exponent)
        found.factors = (*factors_of(one), *(factor**exponent for factor in factors_of(other)))
        return found if len(found.factors) <= _MAX_FACTORS else float(found)


def factors_of(number: float) -> tuple[float, ...]:
    if isinstance(number, Product):
        return number.factors
    return () if abs(number) == 1 else (abs(number),)


def multiplied(left: Known, right: Known, exponent: int = 1) -> Known:
    if left is None or right is None:
        return None
    for number, length in ((left, right), (right, left)):
        if (
            number == 1
            and exponent > 0
            and isinstance(length, Quantity)
            and length.powers == LENGTH
        ):
            return length._replace(factors=(*length.factors, 1.0))  # it may be 1 Pa for each metre
    if isinstance(right, float):
        if not (right and all(0 < factor < math.inf for factor in factors_of(right))):
            return 0.0 if exponent > 0 and isinstance(left, float) else None
        if isinstance(left, float):
            return Product.of(left, right, exponent)
        return scaled(left, Product.of(1.0, right, exponent))
    if isinstance(left, float):
        inverse = right if exponent > 0 else product(DIMENSIONLESS, right, -1)
        return inverse and scaled(inverse, left)
    return product(left, right, exponent)


def raised(base: Known, exponent: Known) -> Known:
    if isinstance(base, float) and exponent == 2:  # π² is still π
        return multiplied(base, base)
    if isinstance(exponent, float) and isinstance(base, Quantity):
        return product(DIMENSIONLESS, base, exponent)
    if isinstance(exponent, float) and isinstance(base, float):
        with suppress(OverflowError, ValueError):
            return math.pow(base, exponent)
    return None


def scaled(quantity: Quantity, factor: float) -> Quantity | None:
    """A quantity multiplied by a plain number; None if its unit can no longer be told."""
    factors = (*quantity.factors, *factors_of(factor))
    if not _MIN_SIZE < abs(factor) < _MAX_SIZE or len(factors) > _MAX_FACTORS:
        return None
    if factor < 0 and quantity.is_gauge_or_absolute:  # minus one atmosphere is a gauge pressure
        quantity = quantity._replace(basis=None)
    if abs(factor) == 1:
        return quantity
    found = quantity._replace(factors=factors, shift=quantity.shift * factor)
    return _on_another_scale(found) if found.shift else found


def with_conversion_applied(quantity: Quantity) -> Quantity:
    """The quantity in the unit that its factors convert it to, if they are only a conversion."""
    for unit in common_units(quantity.powers) if quantity.factors else ():
        if near(math.prod(quantity.factors), quantity.size / unit.size, SAME_FACTOR):
            return quantity._replace(size=unit.size, name=unit.name, factors=())
    return quantity


def shifted(temperature: Quantity, amount: float) -> Quantity:
    return _on_another_scale(temperature._replace(shift=temperature.shift + amount))


def _on_another_scale(temperature: Quantity) -> Quantity:
    """Recognise a conversion by hand between temperature scales: (°F − 32) / 1.8 is °C."""
    for scale in common_units(TEMPERATURE):
        slope = temperature.size / scale.size
        shift = (temperature.offset - scale.offset) / scale.size
        sloped = near(math.prod(temperature.factors), slope, ROUNDED_FACTOR)
        # Half a degree lets 273 stand for 273.15, and 460 for 459.67.
        if abs(shift) > 1 and sloped and abs(temperature.shift - shift) < 0.5:
            origin = f"converted by hand from {temperature.name}, {temperature.origin}"
            return scale._replace(origin=origin, cell=temperature.cell)
    return temperature


def product(one: Quantity, other: Quantity, exponent: float) -> Quantity | None:
    """`one` times `other` to a power."""
    if abs(exponent) > _MAX_EXPONENT:
        return None
    factors = tuple(factor**exponent for factor in other.factors)
    if abs(exponent) > 1 and exponent % 1 == 0:
        factors = tuple(f ** math.copysign(1, exponent) for f in other.factors) * int(abs(exponent))
    factors = one.factors + factors
    size = as_plain_volume(one).size * as_plain_volume(other).size ** exponent
    if len(factors) > _MAX_FACTORS or not _MIN_SIZE < size < _MAX_SIZE:
        return None
    exact, not_a_bore = one.exact and other.exact, one.not_a_bore or other.not_a_bore
    kept = one if other.is_ratio else other if one.is_ratio and exponent == 1 else None
    if kept and not (one.parts or other.parts):
        # What is called a ratio may hide a unit, so the kind of quantity is no longer sure.
        evidence = "likely" if kept.evidence == "stated" else kept.evidence
        return kept._replace(factors=factors, exact=exact, evidence=evidence)
    powers = combined(one.powers, other.powers, exponent)
    names = ("" if unit.is_ratio else unit.name for unit in (one, other))
    return Quantity(
        powers,
        size,
        basis="difference" if powers == TEMPERATURE else None,
        factors=factors,
        parts=frozenset((*(one.parts or [one.powers]), *(other.parts or [other.powers]))),
        exact=exact,
        not_a_bore=not_a_bore,
        name=_product_name(next(names), next(names), exponent),
        evidence="product",
        origin="from its parts",
    )


@lru_cache(maxsize=256)
def _product_name(one: str, other: str, exponent: float) -> str:
    if not other:
        return one or DIMENSIONLESS.name
    if not one and exponent == 1:
        return other
    is_power = abs(exponent) == 1 and re.fullmatch(r"\([^()]*\)\^[0-9.]+", other)
    other = f"({other})" if re.search("[ /]", other) and not is_power else other
    power = "" if abs(exponent) == 1 else f"^{abs(exponent):g}"
    sign = " × " if exponent > 0 else " ÷ "
    return f"{one}{sign}{other}{power}".removeprefix(" × ").strip()[:_MAX_NAME_LENGTH]
