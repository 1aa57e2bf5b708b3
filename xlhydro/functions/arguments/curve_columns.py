"""The columns of a maker's pump table, each read against flow, with its gaps left out."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from xlhydro.core.pump_curve import PumpCurve, smooth_through
from xlhydro.errors import HydroNumError, HydroValueError, about, quoted
from xlhydro.functions.arguments.curve_tables import ALIASES, FLOW, HEAD, Curve
from xlhydro.functions.arguments.curves import curve_through
from xlhydro.functions.arguments.gaps import with_blank_gaps, without_gaps
from xlhydro.functions.arguments.kind import Context, Param, Text, one_of
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, Measure
from xlhydro.functions.arguments.tables import Table, TableOf
from xlhydro.reference.languages import in_english
from xlhydro.trace.working import Real, found, plain, step
from xlhydro.units import dimensions as of
from xlhydro.units.lookup import Unit, read_unit


@dataclass(frozen=True, eq=False)
class PumpColumn:
    """At another speed, a point's value goes as the speed to `speed_power`: the affinity laws."""

    name: str
    param: Param
    speed_power: int
    aliases: str

    @cached_property
    def kind(self) -> TableOf:
        own = self.param.name
        return TableOf(FLOW, self.param, aliases={"flow": ALIASES["flow"], own: self.aliases})


def _column(name: str, symbol: str, quantity: of.Dimension, power: int, aliases: str) -> PumpColumn:
    param = Param(name.lower(), symbol, Measure(quantity, NOT_NEGATIVE), "")
    return PumpColumn(name, param, power, aliases)


HEADS = PumpColumn("Head", HEAD, 2, ALIASES["head"])
EFFICIENCY = _column(
    "Efficiency", "η", of.RATIO, 0, "eff|effy|eta|η|pump efficiency|pump eff|rendement|wirkungsgrad"
)
NPSHR = _column("NPSHr", "NPSHr", of.LENGTH, 2, "npsh|npsh3|npsh required|npsh req|required npsh")
POWER = _column(
    "Power", "P", of.POWER, 3, "p2|shaft power|absorbed power|brake power|pump power|bhp"
)
EXTRA_COLUMNS = (EFFICIENCY, NPSHR, POWER)
_ALL = (HEADS, *EXTRA_COLUMNS)
_IN_ENGLISH = one_of(
    {column.name: column for column in _ALL},
    pressure="Head",
    **{alias: column.name for column in _ALL for alias in column.aliases.split("|")},
)
#: A column is asked for by any word that may head it.
COLUMN_NAME = Text(lambda text: _IN_ENGLISH.interpret(in_english(text, "heading")))
#: A curve whose flows have no unit and go above this, in m³/s, is in another unit.
_LARGEST_BARE_FLOW = 1.0


def read_column_names(text: str) -> Hashable:
    """The columns in a list such as "efficiency, NPSHr", or "all"."""
    if text.strip().lower() == "all":
        return "all"
    names = filter(str.strip, re.split(r"[,;]| and ", text))
    return tuple(
        one for one in dict.fromkeys(map(COLUMN_NAME.interpret, names)) if one is not HEADS
    )


@dataclass(frozen=True)
class Points:
    """A column's values against rising flow. Each is in the SI unit of what was typed."""

    column: PumpColumn
    flows: tuple[float, ...]
    values: tuple[float, ...]
    flow_unit: Unit | None
    unit: Unit | None

    @cached_property
    def falling(self) -> PumpCurve:
        """For heads: the curve that PUMP_DUTY uses."""
        return curve_through(zip(self.flows, self.values, strict=True))

    def at(self, flow: float) -> float | None:
        """None outside the maker's points."""
        if self.column is HEADS and self.falling.covers(flow):
            return max(self.falling.head(flow), 0.0)
        margin = 1e-9 * self.flows[-1]
        if not self.flows[0] - margin <= flow <= self.flows[-1] + margin:
            return None
        value = max(smooth_through(self.flows, self.values, flow), 0.0)
        return min(value, 1.0) if self.column is EFFICIENCY else value

    def shown(self, flow: float) -> str:
        unit = self.flow_unit
        return f"{unit.from_base(flow):.5g} {unit.text}" if unit else f"{flow:.5g} m³/s"

    def check_comparable(self, *, flow_has_unit: bool) -> None:
        """Refuse a curve that a volume flow cannot be looked up in."""
        if self.flow_unit and self.flow_unit.dimension is not of.FLOW:
            raise HydroValueError("its flows must be volume flows, as in Flow [m3/h]")
        if flow_has_unit and not self.flow_unit and self.flows[-1] > _LARGEST_BARE_FLOW:
            raise HydroValueError(
                'its flows have no unit; put it in their heading, as in "Flow [m3/h]"'
            )


def has_column(curve: Curve, column: PumpColumn) -> bool:
    return column is HEADS or (
        TableOf(column.param, aliases={column.param.name: column.aliases}).headings
    ).any_in(curve.rows[:20])


def _table(curve: Curve, column: PumpColumn) -> Table:
    if not has_column(curve, column):
        remedy = "; PUMP_POWER gives it from head and efficiency" if column is POWER else ""
        raise HydroValueError(f"no column is headed {quoted(column.name)}{remedy}")
    table = curve.table if column is HEADS else column.kind.table(with_blank_gaps(curve.rows))
    if table.spellings.get("power") == "bhp":
        table.units.setdefault("power", "hp")
    return without_gaps(table, column.param.name)


def points_of(call: Context, curve: Curve, column: PumpColumn) -> Points:
    """The rows of `curve` that have a value in `column`. They stay out of the working."""
    table = _table(curve, column)
    if not len(table):
        raise HydroValueError(f"the column {quoted(column.name)} has no values")
    own, quiet = Curve(table, curve.viscosity), call.quiet()
    flows, values = own.as_typed(quiet, FLOW), own.as_typed(quiet, column.param)
    unit = own.unit(column.param.name)
    if column is EFFICIENCY:
        values, unit = _as_fractions(values, unit)
    elif column is not HEADS and table.has_bare_numbers(column.param.name):
        head_unit = curve.unit("head")
        if column is POWER or (head_unit and head_unit.factor != 1):
            example = "Power [kW]" if column is POWER else "NPSHr [m]"
            raise HydroValueError(f'the column {quoted(column.name)} needs its unit: "{example}"')
    by_flow = sorted(set(zip(flows, values, strict=True)))
    flows, values = [flow for flow, _ in by_flow], [value for _, value in by_flow]
    points = Points(column, tuple(flows), tuple(values), own.unit("flow"), unit)
    for flow, following in pairwise(flows):
        if following - flow <= 1e-6 * flows[-1]:
            raise HydroNumError(f"it has two values of {column.name} at {points.shown(flow)}")
    return points


def _as_fractions(values: list[float], unit: Unit | None) -> tuple[list[float], Unit | None]:
    """Makers print an efficiency in percent, with or without the sign."""
    if unit is None and max(values) > 1:
        unit = read_unit("%", (of.RATIO,))
        values = list(map(unit.to_base, values))
    if not 0.01 < max(values) <= 1:
        raise HydroNumError(
            f"its best efficiency is {max(values):.2%}; write 70 under Efficiency [%], or 0.7 or a "
            "cell that shows 70% under a heading with no unit"
        )
    return values, unit


def value_at(call: Context, points: Points, flow: Real, speed_ratio: Real = 1.0) -> Real:
    """The column's value at `flow` in m³/s and at this speed, entered in the working."""
    column = points.column
    on_curve = step(flow / speed_ratio, "Q_c", "Flow at the curve's speed", "m³/s", "Affinity laws")
    value = points.at(float(plain(on_curve)))
    if value is None:
        flows = (*points.flows, *(points.falling.flows if column is HEADS else ()))
        first, last = (points.shown(end * plain(speed_ratio)) for end in (min(flows), max(flows)))
        speed = "" if speed_ratio == 1 else " at this speed"
        raise HydroNumError(
            f"{points.shown(plain(flow))} is outside the maker's points for {column.name}, which"
            f"{speed} run from {first} to {last}; a curve "
            "is never extended"
        ).about("flow")
    label = (points.unit.dimension if points.unit else column.param.kind.dimensions[0]).label
    symbol, source = column.param.symbol, f"spline through the maker's {len(points.flows)} points"
    value = found(value, f"{symbol}_c", f"{column.name} on the curve", label, source, flow)
    scaled = value * speed_ratio**column.speed_power if column.speed_power else value
    return step(scaled, symbol, column.name, label, "Affinity laws")


def checked_points(call: Context, curve: Curve, column: PumpColumn) -> Points:
    """`points_of`, for a call whose arguments `curve` and `flow` are compared."""
    with about("curve"):
        points = points_of(call, curve, column)
        points.check_comparable(flow_has_unit=call.argument("flow").tag is not None)
        if column is HEADS:
            points.at(0.0)  # its faults are the curve's
    return points
