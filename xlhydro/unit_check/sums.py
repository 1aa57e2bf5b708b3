"""Sums of quantities whose scale has an offset: gauge and absolute pressures, and temperatures."""

import math
from collections.abc import Callable
from typing import NamedTuple

from xlhydro.core.maths import ATMOSPHERE, ZERO_CELSIUS
from xlhydro.formula.syntax import Node
from xlhydro.unit_check.arithmetic import shifted, with_conversion_applied
from xlhydro.unit_check.plain_numbers import is_gravity, within
from xlhydro.unit_check.quantity import (
    DIMENSIONLESS,
    NO_POWERS,
    PRESSURE,
    TEMPERATURE,
    Known,
    Quantity,
    common_units,
    near,
)
from xlhydro.units.lookup import Basis

_ATMOSPHERE_ORIGIN = "one atmosphere"
_SPECIFIC_ENERGY = (2, 0, -2, 0, 0)
#: The range of barometric pressure at a site, in Pa: from about 4,000 m up to below sea level.
_ATMOSPHERES = 60e3, 110e3


class Term(NamedTuple):
    sign: int
    node: Node
    known: Known

    @property
    def unit(self) -> Quantity:
        """Of a term that is known to have one."""
        assert isinstance(self.known, Quantity)
        return self.known


def temperature_of(unit: Quantity, terms: list[Term]) -> Quantity | None:
    """The unit of a sum whose terms are all on the temperature scale of `unit`."""
    if any(term.known is None for term in terms):
        return None
    readings = [
        term
        for term in terms
        if isinstance(term.known, Quantity) and term.known.basis != "difference"
    ]
    count = sum(term.sign for term in readings)
    if count < 0:
        return None
    if count == 0:
        return unit._replace(basis="difference", shift=0.0)
    first = readings[0].unit
    amount = sum(term.sign * term.known for term in terms if isinstance(term.known, float))
    return shifted(first, amount) if amount else first


def with_units_of_numbers(terms: list[Term]) -> list[Term]:
    """Read the 1 of `1+margin` as a ratio, and 101325 or 14.696 among pressures as one atmosphere.

    14.7 may be any pressure, unless it is added to one that is marked gauge or absolute.
    """
    units = [
        with_conversion_applied(term.known) for term in terms if isinstance(term.known, Quantity)
    ]
    if units and units[0].powers == NO_POWERS:
        return [t._replace(known=DIMENSIONLESS) if t.known == 1 else t for t in terms]
    if not units or units[0].powers != PRESSURE or units[0].factors:
        return terms
    # The wider tolerance admits 14.7 psi and 1.013 bar; the narrower needs five digits.
    tolerance = 4e-4 if units[0].is_gauge_or_absolute else 1e-5

    def read(known: Known) -> Known:
        if not isinstance(known, float):
            return known and with_conversion_applied(known)
        atmospheres = (
            u for u in common_units(PRESSURE) if near(known * u.size, ATMOSPHERE, tolerance)
        )
        return next(
            (u._replace(basis="absolute", origin=_ATMOSPHERE_ORIGIN) for u in atmospheres), known
        )

    return [term._replace(known=read(term.known)) for term in terms]


def is_atmosphere(term: Term) -> bool:
    return isinstance(term.known, Quantity) and term.known.origin == _ATMOSPHERE_ORIGIN


def may_be_atmospheric_head(number: float | None) -> bool:
    """In metres or feet of a liquid that is near to water."""
    if not number or is_gravity(abs(number)):
        return False
    return 8 <= number <= 13 or 27 <= number <= 42


def is_ratio_of_two_bases(one: Term, other: Term, number: Callable[[Node], float | None]) -> bool:
    """Whether one pressure is gauge and the other absolute, and the atmosphere does not explain it."""
    terms = {term.unit.basis: term for term in (one, other)}
    if terms.keys() != {"gauge", "absolute"}:
        return False
    gauge, absolute = (
        _pascals(number(term.node) or 0, term.unit) for term in (terms["gauge"], terms["absolute"])
    )
    return not (within(absolute, _ATMOSPHERES) or within(absolute - gauge, _ATMOSPHERES))


def _pascals(number: float, unit: Quantity) -> float:
    return number * unit.size / math.prod(unit.factors)


def is_gas_law_with_gauge(pressure: Quantity, other: Quantity) -> bool:
    """Whether a gauge pressure is divided by an absolute temperature, or by R·T."""
    is_absolute = other.powers == TEMPERATURE and other.basis != "difference"
    is_absolute = is_absolute and near(other.offset, -ZERO_CELSIUS, 1e-3)
    is_r_times_t = other.powers == _SPECIFIC_ENERGY and TEMPERATURE in other.parts
    return pressure.basis == "gauge" and (is_absolute or is_r_times_t)


def with_basis(unit: Quantity, basis: Basis | None) -> Quantity:
    """A pressure on another basis, under a name that does not say the old one."""
    names = (one.name for one in common_units(PRESSURE) if near(one.size, unit.size, 1e-9))
    return unit._replace(basis=basis, name=next(names, unit.name))


def basis_of_sum(
    unit: Quantity, terms: list[Term], number: Callable[[Node], float | None]
) -> tuple[Basis | None, tuple[Term, Term] | None]:
    """The basis of a sum of pressures in `unit`, and two of its terms if they cannot go together.

    A term that is near one atmosphere may or may not be the atmosphere, and then nothing is known.
    """
    with_bases = [
        t for t in terms if isinstance(t.known, Quantity) and t.known.is_gauge_or_absolute
    ]
    if not with_bases:
        return None, None

    def may_be_atmosphere(term: Term) -> bool:
        if isinstance(term.known, Quantity) and term.known.basis in ("gauge", "difference"):
            return False
        value = number(term.node)
        return value is None or within(_pascals(abs(value), unit), _ATMOSPHERES)

    if any(may_be_atmosphere(term) for term in terms if term not in with_bases):
        return None, None
    added, taken = ([t.unit.basis for t in with_bases if t.sign == sign] for sign in (1, -1))
    if not taken:
        if (
            added == ["absolute"] * 2
            and is_atmosphere(with_bases[1])
            and not is_atmosphere(with_bases[0])
        ):
            return None, (with_bases[0], with_bases[1])
        return "absolute" if "absolute" in added else "gauge", None
    if len(added) != 1 or len(taken) != 1:
        return None, None
    plus, minus = sorted(with_bases, key=lambda term: -term.sign)
    if added == taken:
        return "gauge" if taken == ["absolute"] and may_be_atmosphere(minus) else None, None
    # The atmosphere less the reading of a vacuum gauge.
    if added == ["absolute"] and may_be_atmosphere(plus):
        return "absolute", None
    return None, (plus, minus)
