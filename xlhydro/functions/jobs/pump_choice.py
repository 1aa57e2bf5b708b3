"""Makers' pumps on a route: where each would run, and what it would cost to run."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from typing import Any

import numpy as np

from xlhydro.cells import Cell, CellError, Grid, InputCell
from xlhydro.core import pump
from xlhydro.core.pressure import pressure_head
from xlhydro.core.roots import root_between
from xlhydro.errors import HydroError, HydroNumError, HydroValueError
from xlhydro.functions import result_tables as shown
from xlhydro.functions.arguments import curve_columns
from xlhydro.functions.arguments.curve_columns import EFFICIENCY, HEADS, NPSHR, POWER, Points
from xlhydro.functions.arguments.curve_tables import CURVE, Curve, CurveTable
from xlhydro.functions.arguments.curves import ONE_POINT
from xlhydro.functions.arguments.kind import Context, Given, Param
from xlhydro.functions.arguments.ranges import is_blank
from xlhydro.functions.calling.call import Call
from xlhydro.functions.calling.rows import Stopped, consult
from xlhydro.functions.jobs import pump_sizing
from xlhydro.functions.jobs.pump_route import Route, failed, route_of
from xlhydro.functions.jobs.pump_sizing import design_head, operating_point, rated_head
from xlhydro.functions.result_tables import result_table
from xlhydro.units import dimensions as of
from xlhydro.units.numbers import tidy

#: Makers test on cold water, of this density in kg/m³.
TEST_WATER = 998.2
#: The shares of its best flow between which a pump runs smoothly, as on the pump-system sheet.
PREFERRED = (0.7, 1.2)
#: A curve is drawn with so many points, and searched for its greatest values with so many.
CHART_POINTS, _SEARCHED = 25, 201

_COMPARED: shown.Columns = {
    "flow": shown.FLOW,
    "head": shown.LENGTH,
    "efficiency": None,
    "best flow": shown.FLOW,
    "share of best flow": None,
    "NPSHA": shown.LENGTH,
    "NPSHR": shown.LENGTH,
    "NPSH margin": shown.LENGTH,
    "valve loss": shown.LOSS,
    "Kv": None,
    "Cv": None,
    "speed ratio": None,
    "open flow": shown.FLOW,
    "shaft power": shown.POWER,
    "power at end of curve": shown.POWER,
    "motor": shown.POWER,
    "shut-off pressure": shown.GAUGE,
    "energy [kWh/year]": None,
    "energy with speed control [kWh/year]": None,
}
COMPARISON = {"pump": None, "verdict": None, **_COMPARED, "remark": None}
CURVES = ("curve_1", "curve_2", "curve_3")
_THREE_FLOWS = ("minimum", "normal", "rated")
CHARTS: shown.Columns = {
    "distance": shown.LENGTH,
    **{f"pressure at {name} flow": shown.GAUGE for name in _THREE_FLOWS},
    **{
        f"{curve} {name}": quantity
        for curve in ("system", "pump 1", "pump 2", "pump 3")
        for name, quantity in (("flow", shown.FLOW), ("head", shown.LENGTH))
    },
}


@dataclass(eq=False)
class Offer:
    """A maker's table with the title above it, or why it cannot be read."""

    name: str
    curve: Curve | HydroError


class _Offered(CurveTable):
    """A curve whose fault stops only its own pump. Headings with no numbers are no curve."""

    def read(self, rows: list[list[Any]]) -> tuple[float, Hashable]:
        filled = [cells for row in rows if (cells := [one for one in row if not is_blank(one)])]
        titled = len(filled[0]) == 1 and isinstance(filled[0][0], str)
        name, body = (tidy(filled[0][0]), filled[1:]) if titled else ("", filled)
        if all(isinstance(cell, str) and not cell.strip()[0].isdigit() for cell in chain(*body)):
            return 0.0, None
        try:
            curve = super().read(rows)[1]
        except HydroError as error:
            return 0.0, Offer(name, error)
        assert isinstance(curve, Curve)
        return 0.0, Offer(name, curve)

    def resolve(self, call: Context, param: Param, given: Given) -> Any:
        return given.tag


OFFERS = tuple(
    CURVE.but(
        name=name,
        kind=_Offered(),
        help="A maker's table, headed like Flow [m3/h], Head [m], Efficiency [%], NPSHr [m] and "
        "Power [kW]. A title above the headings names the pump.",
        optional=True,
    )
    for name in CURVES
)


class Pump:
    """A maker's columns against flow, in SI, for a liquid of this `density`."""

    def __init__(self, call: Call, curve: Curve | HydroError, density: float) -> None:
        if isinstance(curve, HydroError):
            raise curve
        self.density, self.warnings = density, []
        self.columns: dict[Any, Points] = {
            column: curve_columns.points_of(call, curve, column)
            for column in (HEADS, *curve_columns.EXTRA_COLUMNS)
            if _has_values(curve, column)
        }
        heads = self.columns[HEADS]
        if heads.flow_unit is None or heads.unit is None:
            raise HydroValueError('its headings need units, as in "Flow [m3/h]" and "Head [m]"')
        heads.check_comparable(flow_has_unit=True)
        if heads.unit.dimension is of.PRESSURE:
            of_water = (pressure_head(pressure, TEST_WATER) for pressure in heads.values)
            heads = self.columns[HEADS] = replace(heads, values=tuple(of_water))
        self.curve, self.highest_head = heads.falling, max(heads.values)
        self.first, self.last = self.curve.flows[0], self.curve.flows[-1]
        if len(heads.flows) == 1:
            self.warnings.append(ONE_POINT)

    def at(self, column: Any, flow: float) -> float | None:
        return self.columns[column].at(flow) if column in self.columns else None

    def power(self, flow: float) -> float | None:
        """From the maker's power, which is for water, or else from the efficiency."""
        if (on_water := self.at(POWER, flow)) is not None:
            return on_water * self.density / TEST_WATER
        efficiency, head = self.at(EFFICIENCY, flow), self.at(HEADS, flow)
        if not efficiency or not head:
            return None
        return float(pump.shaft_power(flow, head, self.density, efficiency))

    def efficiency(self, flow: float) -> float | None:
        if (given := self.at(EFFICIENCY, flow)) is not None:
            return given
        power, head = self.power(flow), self.at(HEADS, flow)
        return pump.shaft_power(flow, head, self.density, 1.0) / power if power and head else None

    def searched(self, value: Any) -> list[tuple[float, float]]:
        """The flows along the curve at which `value(flow)` is known, with it."""
        own = (flow for points in self.columns.values() for flow in points.flows)
        flows = sorted({*np.linspace(self.first, self.last, _SEARCHED).tolist(), *own})
        found = ((flow, value(flow)) for flow in flows if flow >= self.first)
        return [(flow, one) for flow, one in found if one is not None]


def _has_values(curve: Curve, column: Any) -> bool:
    """A column that is headed and left empty is as good as none."""
    if column is HEADS or not curve_columns.has_column(curve, column):
        return column is HEADS
    return bool(column.kind.table(curve.rows).filled(column.param.name).any())


def _open_flow(route: Route, one: Pump) -> float | None:
    """Where the curve crosses the system's with no valve; None if that is off the curve."""
    flow = root_between(lambda q: one.curve.head(q) - route.needed(q), one.first, one.last)
    return float(flow) if flow > 0 else None


def _speed(route: Route, one: Pump, flow: float) -> float | None:
    """The share of its speed at which it gives `flow` with no valve."""
    head = route.needed(flow)
    ratio = one.curve.speed_for(flow, head) if head > 0 else 0.0
    return float(ratio) if ratio > 0 else None


def _motor(route: Route, one: Pump) -> dict[str, Any]:
    """The motor covers the greatest power on the curve, so that no flow overloads it."""
    powers = one.searched(one.power)
    if not powers:
        one.warnings.append("its table has no efficiency or power, so no motor is chosen")
        return {}
    found = {"power at end of curve": powers[-1][1]}
    if powers[-1][0] < one.last * (1 - 1e-9):
        one.warnings.append("its power is not known to the end of its curve; check the motor")
    with suppress(HydroNumError):  # it is above the largest standard rating
        greatest = max(power for _, power in powers)
        found["motor"] = consult("MOTOR_SIZE", greatest, route.duty["motor series"])
    return found


def _energy(route: Route, one: Pump, flow: float | None) -> dict[str, Any]:
    """At the shaft: at full speed and `flow`, and slowed to give the normal flow with no valve."""
    normal, kwh_per_watt = route.flows["normal"], route.duty["hours a year"] / 1000
    found = {}
    if flow and (power := one.power(flow)):
        found["energy [kWh/year]"] = power * kwh_per_watt
    if (
        (ratio := _speed(route, one, normal))
        and ratio <= 1
        and (power := one.power(normal / ratio))
    ):
        found["energy with speed control [kWh/year]"] = power * ratio**3 * kwh_per_watt
    return found


def _best_flow(one: Pump) -> float | None:
    known = one.searched(one.efficiency)
    return max(known, key=lambda point: point[1])[0] if known else None


def _is_throttled(route: Route, one: Pump) -> bool:
    """Whether there is a valve, and the pump has head to spare for it at the rated flow."""
    rated = route.flows["rated"]
    reaches = one.curve.covers(rated) and one.curve.head(rated) >= route.needed(rated)
    return bool(route.duty["valve loss"] and reaches)


def duty_point(route: Route, one: Pump) -> tuple[dict[str, Any], list[str]]:
    """Where it runs, and the limits that it fails. Unless it is throttled, that is where the curves cross."""
    flows, design, throttled = route.flows, rated_head(route), _is_throttled(route, one)
    if route.duty["valve loss"] and flows["rated"] < one.first and _open_flow(route, one):
        return {}, ["off its curve"]  # the valve would hold it to the left of its first point
    flow = flows["rated"] if throttled else _open_flow(route, one)
    if flow is None:
        too_weak = one.curve.head(one.first) < route.needed(one.first)
        return {}, ["head" if too_weak else "off its curve"]
    required = one.at(NPSHR, flow)
    found, failures = operating_point(route, flow, one.curve.head(flow), required)
    if required is None:
        one.warnings.append("its table has no NPSHr at this flow, so its margin is not known")
    if flow < flows["rated"] * (1 - 1e-9):
        failures.insert(0, "flow")
    elif route.duty["valve loss"] and found["head"] < design * (1 - 1e-9):
        failures.insert(0, "head")
        one.warnings.append("it leaves the valve less than its stated loss")
    for lower in (flows["minimum"], flows["normal"]) if throttled else ():
        if one.curve.covers(lower):  # the valve takes more there
            failures += operating_point(route, lower, one.curve.head(lower), None)[1]
        else:
            one.warnings.append("its falling curve does not reach down to the minimum flow")
    return found | {"NPSHR": required}, failures


def _performance(one: Pump, flow: float) -> dict[str, Any]:
    found = {"efficiency": one.efficiency(flow), "shaft power": one.power(flow)}
    if best := _best_flow(one):
        share, (low, high) = flow / best, PREFERRED
        found |= {"best flow": best, "share of best flow": share}
        if not low <= share <= high:
            one.warnings.append(
                f"it runs at {share:.0%} of its best flow, outside {low:.0%} to {high:.0%}"
            )
    return found


def _compared(route: Route, one: Pump) -> dict[str, Any]:
    duty, flows = route.duty, route.flows
    found, failures = duty_point(route, one)
    if flow := found.get("flow"):
        found |= _performance(one, flow)
    if min(one.columns[HEADS].flows) == 0 or len(one.columns[HEADS].flows) == 1:
        shut = max(one.highest_head, one.curve.heads[0])
        found["shut-off pressure"] = pump_sizing.shutoff_pressure(duty, shut)
    found |= _motor(route, one) | {"open flow": _open_flow(route, one)}
    found["speed ratio"] = _speed(route, one, flows["rated"])
    found |= _energy(route, one, flows["normal"] if _is_throttled(route, one) else flow)
    warnings = list(dict.fromkeys([*one.warnings, *route.duty_outcome.doubts]))
    return found | {
        "verdict": pump_sizing.verdict(failures, warnings),
        "remark": " | ".join(warnings),
    }


def offers(call: Call) -> Iterator[tuple[int, str, Offer]]:
    for number, argument in enumerate(CURVES, 1):
        if offer := call.value(argument):
            yield number, argument, offer


def pump_of(call: Call, route: Route, argument: str, offer: Offer) -> Pump:
    density = route.duty["density"]
    try:
        return Pump(call, offer.curve, density)
    except HydroError as error:
        source = InputCell(argument, 0, 0)
        raise Stopped(CellError(error.code, f"{argument}: {error}", source)) from None


def comparison_table(call: Call) -> Grid:
    route = route_of(call)
    rows: list[dict[str, Any]] = [{}, {}, {}]
    for number, argument, offer in offers(call):
        try:
            found = _compared(route, pump_of(call, route, argument, offer))
        except Stopped as stop:
            found = failed(stop.error, _COMPARED)
        name = offer.name or f"Pump {number}"
        rows[number - 1] = found | {"pump": name}
        pump_sizing.note(call, name, found)
    pump_sizing.show_working(call, route)
    return result_table(COMPARISON, rows, call.value("units"))


def _profile(route: Route) -> dict[str, list[Cell]]:
    """Each segment has three points: its start, after any pump; its pipe's end; and its own end."""
    columns: dict[str, list[Cell]] = {}
    for name, flow in route.flows.items():
        stations = route.stations(flow, design_head(route, flow))
        pressures = [(one.start, one.piped, one.end) for one in stations]
        columns[f"pressure at {name} flow"] = list(chain(*pressures))
    ends = [one.distance for one in stations]
    columns["distance"] = list(chain(*zip([0.0, *ends[:-1]], ends, ends, strict=True)))
    return columns


def chart_table(call: Call) -> Grid:
    route = route_of(call)
    try:
        columns, widest = _profile(route), route.flows["rated"] * 1.25
    except Stopped as stop:
        return result_table(CHARTS, [dict.fromkeys(CHARTS, stop.error)], call.value("units"))
    tallest = rated_head(route)
    for number, argument, offer in offers(call):
        try:
            one = pump_of(call, route, argument, offer)
        except Stopped as stop:
            columns |= {f"pump {number} {name}": [stop.error] for name in ("flow", "head")}
            continue
        flows = np.linspace(one.first, one.last, CHART_POINTS).tolist()
        columns[f"pump {number} flow"] = flows
        columns[f"pump {number} head"] = list(map(one.curve.head, flows))
        widest, tallest = max(widest, one.last), max(tallest, one.highest_head)
    # The system curve stops a little above the pumps' curves, which it would otherwise flatten.
    top = root_between(lambda q: route.needed(q) - 1.1 * tallest, 0.0, widest)
    flows = np.linspace(0.0, top if top > 0 else widest, CHART_POINTS).tolist()
    columns |= {"system flow": flows, "system head": list(map(route.needed, flows))}
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip_longest(*columns.values())]
    return result_table(CHARTS, rows, call.value("units"))
