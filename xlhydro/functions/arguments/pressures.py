"""Pressures that are gauge or absolute, as against differences of pressure."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator

from xlhydro.errors import HydroNumError, HydroValueError, quoted
from xlhydro.functions.arguments.kind import Context, Given, Param
from xlhydro.functions.arguments.measures import AS_HEAD, POSITIVE, Measure
from xlhydro.trace.working import Real, plain, step
from xlhydro.units.dimensions import PRESSURE
from xlhydro.units.lookup import Basis, Unit, named_pressure

_VACUUM_FIRST = re.compile(r"^ *vac(?:uum|\.)?:? (?:of )?(.+)", re.IGNORECASE)


#: A bare pressure up to this, in Pa, was probably meant in bar.
_LIKELY_BAR = 20
_MILLIBAR = 100.0
_ATMOSPHERES_GAUGE = ("atü", "atu", "ate")
_MERCURY = re.compile("hg|mercury", re.IGNORECASE)
#: In Pa. Above these, a column of mercury may be a barometer's: at sea level, or up to 3000 m.
_LOW_BAROMETER, _BAROMETER_IN_THE_HILLS = 95e3, 69e3


def _bar_was_meant(given: Given) -> Iterator[str]:
    if given.tag is None and 0 < abs(given.value) <= _LIKELY_BAR:
        yield (
            f'{given.typed} is read as {given.value:g} Pa; write "{given.value:g} bar"'
            f' or "{given.value:g} kPa" if that was meant'
        )


class Difference(Measure):
    """A loss or another difference of pressure."""

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        return _bar_was_meant(given)


class Level(Measure):
    """A pressure at a point.

    With a `basis`, the body works on that basis. Without, it works on the call's: the first mark
    among such pressures, else `unmarked`, else the mark on `unit`, else unknown.
    """

    #: Whether "in wg" and its kin are gauge here. A vapour pressure in them is absolute.
    read_on_a_gauge = True

    def __init__(
        self, basis: Basis | None = None, *, unmarked: Basis | None = None, head: bool = True
    ) -> None:
        super().__init__(PRESSURE, None, AS_HEAD if head else None)
        self.basis, self.unmarked = basis, unmarked

    def read(self, cell: str) -> tuple[float, Hashable]:
        if simple := self.read_simple(cell):
            return simple
        unit = named_pressure(cell) if self.read_on_a_gauge else None
        return (0.0, unit) if unit else super().read(_VACUUM_FIRST.sub(r"\1 vacuum", cell))

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        _, value, unit = given
        if unit is None:
            self.check_bare(call, param, given)
        mark = self._mark(unit, by_convention=self.read_on_a_gauge)
        basis = self.basis or basis_of(call)
        as_head = unit is not None and unit.dimension is not PRESSURE
        converted = as_head or mark not in (None, basis)
        if call.working:
            notes = [self.understood(unit), _basis_note(unit, mark, basis)]
            notes += [AS_HEAD[unit.dimension].meaning] if as_head else []
            label = unit.dimension.label if as_head else self.label
            value = call.record(param, given, value, label, "; ".join(notes), converted=converted)
        if as_head:
            value = AS_HEAD[unit.dimension].forward(value, self.converter(call, unit))
        value = _rebased(call, value, mark or basis, basis)
        if converted:
            value = step(value, param.symbol, f"{param.name}, {basis or 'as pressure'}", "Pa")
        if not call.holds(value >= _vacuum(call, basis)):
            raise HydroNumError(
                f"{given.typed}, taken as {mark or basis or 'gauge'}, is below vacuum; check its "
                'sign, and mark a gauge reading as in "-0.2 barg"'
            )
        return value

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        yield from _bar_was_meant(given)
        unit = given.tag
        is_nothing = unit is None and not given.value and self.read_on_a_gauge
        if is_nothing and (self.basis or basis_of(call)) == "absolute":
            yield '0 is read as a full vacuum; write "0 barg" for the open air, or else "0 bara"'
        if unit is None or not given.value:
            return
        reading = given.value / unit.factor
        if unit.factor == -_MILLIBAR:  # a vacuum in mbar is often an absolute pressure
            yield (
                f"{given.typed} is read as so much below the atmosphere; write "
                f'"{-reading:g} mbarg" if it is, or "{reading:g} mbara" if it is absolute'
            )
        if not self.read_on_a_gauge and unit.text.lower() in _ATMOSPHERES_GAUGE:
            yield (
                f'{given.typed} is read as absolute here; write "{reading:g} kg/cm2 gauge" or '
                f'"{reading:g} ata"'
            )
        if reading > 0 and not unit.basis and _MERCURY.search(unit.text):
            yield from self._mercury(call, param, given, reading)

    def _mercury(self, call: Context, param: Param, given: Given, reading: float) -> Iterator[str]:
        """On a suction gauge, only the vacuum side of the dial is in mercury."""
        unit, basis = given.tag, self.basis or basis_of(call)
        at_suction = "suction" in param.name
        lowest = _LOW_BAROMETER if at_suction else _BAROMETER_IN_THE_HILLS
        is_barometer = basis != "gauge" and given.value > lowest
        if self.read_on_a_gauge and (at_suction or unit.system == "US") and not is_barometer:
            how, mark = (
                ("absolute", "abs") if basis == "absolute" else ("above the atmosphere", "gauge")
            )
            yield (
                f'{given.typed} is read as {how}; write "{reading:g} {unit.text} vacuum" if it is '
                f'below the atmosphere, or else "{reading:g} {unit.text} {mark}"'
            )

    def check_result(self, call: Context, value: Real) -> None:
        basis = self.basis or basis_of(call)
        if not call.holds(value >= _vacuum(call, basis)):
            raise HydroNumError(
                f"the result, {value / 1000:.5g} kPa{f' {basis}' if basis else ''}, is below "
                "vacuum, so these inputs cannot occur together; check the flow, sizes and heights"
            )

    def result_note(self, call: Context, unit: Unit | None) -> str:
        basis = (
            self._mark(unit, by_convention=not self.basis)
            or self.basis
            or basis_of(call)
            or "on the input's basis"
        )
        return f"{basis} {super().result_note(call, unit)}".strip()

    def express(self, call: Context, value: Real, unit: Unit) -> Real:
        basis = self.basis or basis_of(call)
        value = _rebased(
            call, value, basis, self._mark(unit, by_convention=not self.basis) or basis
        )
        if unit.is_usually_absolute and not self.basis and not call.holds(value >= 0):
            raise HydroNumError(
                f"the result is a gauge pressure below zero, and {quoted(unit.text)} is usually "
                f'absolute; write "{unit.text} abs" or "{unit.text} gauge"'
            )
        return super().express(call, value, unit._replace(basis=None))

    @staticmethod
    def _mark(unit: Unit | None, *, by_convention: bool) -> Basis | None:
        if unit and unit.basis == "difference":
            raise HydroValueError(
                f"{quoted(unit.text)} marks a difference, but this pressure is gauge or absolute"
            )
        if unit is None:
            return None
        # A loss may be in "water gauge" too, but at a point the word is a mark.
        spelt_out = unit.text.lower().rstrip(")").endswith(("gauge", "gage"))
        return unit.point_basis if by_convention or spelt_out else unit.basis


class Atmosphere(Measure):
    """`p_atm`: the offset between gauge and absolute."""

    def __init__(self) -> None:
        super().__init__(PRESSURE, POSITIVE)

    def check_bare(self, call: Context, param: Param, given: Given) -> None:
        if not call.holds((given.value <= 0) | (given.value >= 10_000)):
            raise HydroNumError(
                f"{given.value:g} means {given.value:g} Pa, which is near vacuum; "
                'write it with its unit, as in "101.3 kPa" or "14.7 psi"'
            )

    def check_mark(self, unit: Unit) -> None:
        if unit.basis != "absolute":
            raise HydroValueError(
                f"{quoted(unit.text)} is marked {unit.basis}; atmospheric pressure is absolute"
            )


def basis_of(call: Context) -> Basis | None:
    """The basis of the call's pressures whose names do not fix one; None if nothing says."""
    unmarked: Basis | None = None
    for param, given in zip(call.function.params, call.given, strict=True):
        if isinstance(param.kind, Level) and param.kind.basis is None:
            if isinstance(given.tag, Unit) and given.tag.point_basis in ("gauge", "absolute"):
                return given.tag.point_basis
            unmarked = unmarked or param.kind.unmarked
    if unmarked or not isinstance(call.function.result_kind, Level):
        return unmarked
    unit = call.unit
    return unit.point_basis if unit and unit.basis != "difference" else None


def as_absolute(call: Context, name: str) -> Real:
    """The pressure argument called `name` as an absolute pressure; None if it is blank."""
    value, kind = call.value(name), call.param(name).kind
    assert isinstance(kind, Level)
    return _rebased(call, value, kind.basis or basis_of(call), "absolute")


def _vacuum(call: Context, basis: Basis | None) -> Real:
    return 0.0 if basis == "absolute" else -plain(call.p_atm)


def _rebased(call: Context, value: Real, basis: Basis | None, wanted: Basis | None) -> Real:
    if basis == wanted:
        return value
    return value + call.p_atm if wanted == "absolute" else value - call.p_atm


def _basis_note(unit: Unit | None, mark: Basis | None, basis: Basis | None) -> str:
    if unit and mark:
        return f"{mark}, as marked" if unit.basis else f"{mark}, as {unit.text} means"
    return f"unmarked, so {basis}" if basis else "unmarked: gauge or absolute, and so is the result"
