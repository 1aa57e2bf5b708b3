"""A pump's data sheet from its route: at three flows, segment by segment, and in several cases."""

from collections.abc import Mapping
from typing import Any

from xlhydro.cells import Cell, Grid
from xlhydro.core import pump, valves
from xlhydro.core.pressure import column_pressure, pressure_head
from xlhydro.functions import result_tables as shown
from xlhydro.functions.calling.call import Call
from xlhydro.functions.calling.rows import (
    Stopped,
    label,
    level_with,
    run_quietly,
    run_rows,
)
from xlhydro.functions.jobs.pump_route import (
    DUTY_FUNCTION,
    ROUNDING,
    SEGMENT_FUNCTION,
    Route,
    Station,
    failed,
    route_of,
    static_head,
)
from xlhydro.functions.result_tables import result_table
from xlhydro.trace.grades import Graded
from xlhydro.trace.working import Real, Step, step

_OF_THE_SEGMENT: shown.Columns = {
    "velocity": shown.VELOCITY,
    "pipe loss": shown.LOSS,
    "equipment loss": shown.LOSS,
    "bore": shown.BORE,
    "roughness": shown.BORE,
    "length": shown.LENGTH,
    "flow": shown.FLOW,
    "Re": None,
    "f": None,
    "K": None,
}
_OF_THE_ROUTE: shown.Columns = {
    "valve loss": shown.LOSS,
    "pressure": shown.GAUGE,
    "margin over boiling": shown.LOSS,
    "distance": shown.LENGTH,
    "elevation": shown.LENGTH,
}
SEGMENT_RESULTS = {"id": None, "verdict": None, **_OF_THE_SEGMENT, **_OF_THE_ROUTE, "remark": None}
_AT_A_FLOW: shown.Columns = {
    "flow": shown.FLOW,
    "head": shown.LENGTH,
    "NPSHA": shown.LENGTH,
    "shaft power": shown.POWER,
    "suction pressure": shown.GAUGE,
    "discharge pressure": shown.GAUGE,
    "differential pressure": shown.LOSS,
    "shut-off pressure": shown.GAUGE,
    "static head": shown.LENGTH,
    "system head": shown.LENGTH,
    "suction loss": shown.LOSS,
    "discharge loss": shown.LOSS,
    "valve loss": shown.LOSS,
    "choking loss": shown.LOSS,
    "Kv": None,
    "Cv": None,
    "NPSH margin": shown.LENGTH,
    "margin over boiling": shown.LOSS,
    "nearest to boiling": None,
    "highest velocity": shown.VELOCITY,
    "share of velocity limit": None,
    "nearest to velocity limit": None,
    "hydraulic power": shown.POWER,
    "mass flow": shown.MASS_FLOW,
    "density": shown.DENSITY,
    "viscosity": shown.VISCOSITY,
    "vapour pressure": shown.ABSOLUTE,
}
SIZING_RESULTS = {"case": None, "verdict": None, **_AT_A_FLOW, "remark": None}


def verdict(failures: list[str], warnings: Any = ()) -> str:
    if failures:
        return f"FAIL: {', '.join(dict.fromkeys(failures))}"
    return "PASS, warned" if warnings else "PASS"


def rated_head(route: Route) -> float:
    valve = pressure_head(route.duty["valve loss"] or 0.0, route.duty["density"])
    head: float = route.needed(route.flows["rated"]) + valve
    if head <= 0:
        problem = "the liquid would flow without a pump; check the pressures and elevations"
        raise route.duty_row.stop("destination pressure", problem)
    return head


def design_head(route: Route, flow: float) -> float:
    """With a valve, on a parabola from shut-off to the rated point. Without, what the route needs."""
    rated, duty = rated_head(route), route.duty
    if duty["valve loss"] is None:
        return route.needed(flow)
    return float(rated * (1 + duty["shutoff rise"] * (1 - (flow / route.flows["rated"]) ** 2)))


def shutoff_pressure(duty: Any, head: Real) -> Real:
    """At the pump's discharge, from the highest source pressure and level."""
    column = duty["highest source level"] - duty["pump elevation"] + head
    pressure = duty["highest source pressure"] + column_pressure(column, duty["density"])
    return step(pressure, "p_0", "Discharge pressure at shut-off, gauge", "Pa")


def _at_the_pump(duty: Any, head: Real, suction_loss: Real) -> dict[str, Real]:
    density, level = duty["density"], duty["source level"] - duty["pump elevation"]
    suction = duty["source pressure"] + column_pressure(level, density) - suction_loss
    suction = step(suction, "p_1", "Suction pressure, gauge", "Pa")
    rise = step(column_pressure(head, density), "Δp", "Differential pressure", "Pa")
    surface, lost = duty["source pressure"] + duty["p_atm"], pressure_head(suction_loss, density)
    npsh = pump.npsh_from_tank(surface, level, lost, density, duty["vapour pressure"])
    return {
        "suction pressure": suction,
        "differential pressure": rise,
        "discharge pressure": step(suction + rise, "p_2", "Discharge pressure, gauge", "Pa"),
        "NPSHA": step(npsh, "NPSHA", "NPSH available", "m", "Definition of NPSH"),
    }


def _valve(duty: Any, flow: float, stations: list[Station]) -> dict[str, Any]:
    """Its loss, the loss at which it chokes, and the Kv for the smaller of the two. IEC 60534."""
    station = next((one for one in stations if one.valve_loss > 0), None)
    if station is None:
        return {}
    inlet = station.before_valve + duty["p_atm"]
    choking = valves.choking_loss(
        inlet, duty["vapour pressure"], duty["valve fl"], duty["critical ratio"]
    )
    found = {"valve loss": station.valve_loss, "choking loss": choking}
    if inlet > duty["vapour pressure"]:
        kv = valves.flow_coefficient(flow, min(station.valve_loss, choking), duty["density"])
        found |= {"Kv": kv, "Cv": kv * valves.CV_PER_KV}
    return found


def operating_point(
    route: Route, flow: float, head: float, npsh_required: float | None
) -> tuple[dict[str, Any], list[str]]:
    """The results when the pump gives `head` at `flow`, and the limits that they fail."""
    duty, stations = route.duty, route.stations(flow, head)
    suction_loss, discharge_loss = route.losses(flow)
    boiling = min(stations, key=lambda station: station.boiling_margin)
    fastest = max(stations, key=lambda station: station.velocity_share)
    found = _at_the_pump(duty, head, suction_loss) | _valve(duty, flow, stations)
    found |= {name: duty[name] for name in ("density", "viscosity", "vapour pressure")}
    found |= {
        "flow": flow,
        "mass flow": flow * duty["density"],
        "head": head,
        "static head": static_head(duty),
        "system head": route.needed(flow),
        "suction loss": suction_loss,
        "discharge loss": discharge_loss,
        "margin over boiling": boiling.boiling_margin,
        "nearest to boiling": boiling.name,
        "highest velocity": max(one["velocity"] for one in route.segments(flow)),
    }
    if fastest.velocity_share:
        found["share of velocity limit"] = fastest.velocity_share
        found["nearest to velocity limit"] = fastest.name
    if npsh_required is not None:
        found["NPSH margin"] = found["NPSHA"] - npsh_required
    limits = {
        "NPSH": found.get("NPSH margin", found["NPSHA"]) < duty["minimum margin"],
        "boiling": boiling.boiling_margin < -ROUNDING,
        "choking": "valve loss" in found and found["valve loss"] >= found["choking loss"],
        "velocity": fastest.velocity_share > 1,
    }
    return found, [name for name, fails in limits.items() if fails]


def design_point(route: Route, name: str) -> tuple[dict[str, Any], list[str]]:
    duty, flow = route.duty, route.flows[name]
    head = design_head(route, flow)
    found, failures = operating_point(route, flow, head, duty["npsh required"])
    shut = rated_head(route) * (1 + duty["shutoff rise"])
    found["shut-off pressure"] = shutoff_pressure(duty, shut)
    if head >= 0:  # with no valve, a low flow may need no pump
        found["hydraulic power"] = pump.shaft_power(flow, head, duty["density"], 1.0)
        found["shaft power"] = found["hydraulic power"] / duty["efficiency"]
    return found, failures


def warnings_of(route: Route) -> list[Graded]:
    """The duty's, and each segment's at the rated flow, but for advice."""
    found = route.duty_outcome.doubts
    for row, outcome in zip(route.rows, route.outcomes(route.flows["rated"]), strict=True):
        found += [warning.about(label(row)) for warning in outcome.doubts]
    return found


def show_working(call: Call, route: Route, name: str = "rated") -> None:
    """The duty, each segment at one of the three flows, and the pump's figures there."""
    if (working := call.working) is None:
        return
    try:
        duty = run_quietly(DUTY_FUNCTION, route.duty_row, working)
        flow = route.flows[name]
        run_rows(call, SEGMENT_FUNCTION, route.rows_at(flow))
        losses, head = route.losses(flow), design_head(route, flow)
    except Stopped as stop:
        working.add(Step("lookup", "Not calculated", "", stop.error.message, "", ""))
        return
    suction, discharge = (
        call.looked_up(loss, f"Δp_{side[0]}", f"Loss on the {side} side", "Pa", "its segments' sum")
        for side, loss in zip(("suction", "discharge"), losses, strict=True)
    )
    needed = static_head(duty) + pressure_head(suction + discharge, duty["density"])
    needed = step(needed, "H_n", "Head that the route needs", "m")
    if duty["valve loss"] is None:
        pumped = needed
    elif name == "rated":
        pumped = needed + pressure_head(duty["valve loss"], duty["density"])
    else:
        pumped = call.looked_up(head, "H_c", "Head on the curve", "m", "a parabola from shut-off")
    pumped = step(pumped, "H", f"Pump's head at the {name} flow", "m")
    _at_the_pump(duty, pumped, suction)
    at = call.looked_up(flow, "Q", f"{name.title()} flow", "m³/s", "its share of Q_n")
    power = pump.shaft_power(at, pumped, duty["density"], duty["efficiency"])
    step(power, "P", "Shaft power", "W")
    if name == "rated":
        shutoff_pressure(duty, pumped * (1 + duty["shutoff rise"]))


def sizing_table(call: Call) -> Grid:
    route, rows = route_of(call), []
    for name in ("minimum", "normal", "rated"):
        try:
            found, failures = design_point(route, name)
            warnings = warnings_of(route) if name == "rated" else []
            found |= {"verdict": verdict(failures, warnings), "remark": " | ".join(warnings)}
        except Stopped as stop:
            found = failed(stop.error, _AT_A_FLOW)
        rows.append(found | {"case": name})
    show_working(call, route)
    return result_table(SIZING_RESULTS, rows, call.value("units"))


def _along(station: Station) -> dict[str, Cell]:
    return {
        "valve loss": station.valve_loss,
        "pressure": station.end,
        "margin over boiling": station.boiling_margin,
        "distance": station.distance,
        "elevation": station.elevation,
    }


def _segment_rows(route: Route, name: str) -> list[dict[str, Cell]]:
    """A bad segment keeps the others' losses, but not the pressures, which rest on them all."""
    flow = route.flows[name]
    outcomes = route.outcomes(flow)
    rows = [outcome.cells({**_OF_THE_SEGMENT, **_OF_THE_ROUTE}) for outcome in outcomes]
    try:
        stations = route.stations(flow, design_head(route, flow))
    except Stopped as stop:
        assert stop.error.source is not None
        for row, cells, outcome in zip(route.rows, rows, outcomes, strict=True):
            if not outcome.error:
                cells |= dict.fromkeys(_OF_THE_ROUTE, stop.error) | {"verdict": "INCOMPLETE"}
                if stop.error.source[:2] == row.start[:2]:
                    cells |= {"verdict": "ERROR", "remark": row.reason(stop.error)}
                elif stop.error.source.argument != "route":
                    cells["remark"] = stop.error.message
        return rows
    for cells, station, outcome in zip(rows, stations, outcomes, strict=True):
        limits = {
            "velocity": station.velocity_share > 1,
            "boiling": station.boiling_margin < -ROUNDING,
        }
        failures = [limit for limit, fails in limits.items() if fails]
        cells |= _along(station) | {"verdict": verdict(failures, outcome.doubts)}
    return rows


def segment_table(call: Call) -> Grid:
    route, name = route_of(call), call.value("flow")
    try:
        rows = _segment_rows(route, name)
    except Stopped as stop:
        rows = [failed(stop.error, {**_OF_THE_SEGMENT, **_OF_THE_ROUTE})] * len(route.rows)
    named = [cells | {"id": label(row)} for row, cells in zip(route.rows, rows, strict=True)]
    show_working(call, route, name)
    return result_table(SEGMENT_RESULTS, level_with(route.rows, named), call.value("units"))


def note(call: Call, name: str, found: Mapping[str, Any]) -> None:
    """Give a case or a pump its line in the working."""
    if call.working:
        said = found.get("error") or found["remark"]
        call.working.add(Step("lookup", name, "", said, found["verdict"], ""))
