"""A pump's route in several cases: the duty that each needs, and whether the makers' pumps meet it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from xlhydro.cells import CellError, Grid
from xlhydro.errors import HydroError, HydroValueError
from xlhydro.functions import result_tables as shown
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.arguments.whole_columns import id_text
from xlhydro.functions.calling.call import Call
from xlhydro.functions.calling.rows import Stopped, label
from xlhydro.functions.changes import Case, Change, cases_of, rows_named
from xlhydro.functions.jobs.pump_choice import CURVES, duty_point, offers, pump_of
from xlhydro.functions.jobs.pump_columns import DUTY_ITEMS, SEGMENTS
from xlhydro.functions.jobs.pump_route import Route, failed, route_of
from xlhydro.functions.jobs.pump_sizing import (
    design_point,
    note,
    rated_head,
    show_working,
    verdict,
    warnings_of,
)
from xlhydro.functions.result_tables import result_table
from xlhydro.reference.names import name_key, suggestion
from xlhydro.units.fluid_text import FluidText

_PROPERTIES = ("density", "viscosity", "vapour pressure")
_OF_A_CASE: shown.Columns = {
    "flow": shown.FLOW,
    "head": shown.LENGTH,
    "NPSHA": shown.LENGTH,
    "shaft power": shown.POWER,
    "shut-off pressure": shown.GAUGE,
    "greatest Kv": None,
    "least Kv": None,
    "margin over choking": shown.LOSS,
    "margin over boiling": shown.LOSS,
    "highest velocity": shown.VELOCITY,
}
_OF_THE_PUMPS: shown.Columns = {
    f"pump {number} {name}": quantity
    for number in range(1, len(CURVES) + 1)
    for name, quantity in (("verdict", None), ("flow", shown.FLOW), ("NPSH margin", shown.LENGTH))
}
CASE_RESULTS = {
    "case": None,
    "verdict": None,
    **_OF_A_CASE,
    **_OF_THE_PUMPS,
    "remark": None,
    "error": None,
}


def _case_row(route: Route) -> dict[str, Any]:
    """The rated flow's figures, with the worst of the three flows' for the valve and for boiling."""
    points = [design_point(route, name) for name in route.flows]
    results: list[Mapping[str, Any]] = [found for found, _ in points]
    kvs = [one["Kv"] for one in results if "Kv" in one]
    margins = [one["choking loss"] - one["valve loss"] for one in results if "valve loss" in one]
    warnings = warnings_of(route)
    return {
        **results[-1],
        "greatest Kv": max(kvs, default=None),
        "least Kv": min(kvs, default=None),
        "margin over choking": min(margins, default=None),
        "margin over boiling": min(one["margin over boiling"] for one in results),
        "verdict": verdict([limit for _, failures in points for limit in failures], warnings),
        "remark": " | ".join(warnings),
    }


def _pumps(call: Call, route: Route) -> dict[str, Any]:
    """Each maker's pump in one case. A curve's fault stops only its own pump."""
    cells = {}
    for number, argument, offer in offers(call):
        try:
            one = pump_of(call, route, argument, offer)
            found, failures = duty_point(route, one)
            found["verdict"] = verdict(failures, one.warnings)
        except Stopped as stop:
            found = failed(stop.error, ("flow", "NPSH margin"))
        for name in ("verdict", "flow", "NPSH margin"):
            cells[f"pump {number} {name}"] = found.get(name)
    return cells


def _remedy(base: Route, item: str) -> str:
    """For an item that is neither the duty's nor a segment's."""
    columns = ("length", "bore", "fittings", "equipment loss")
    known = [*DUTY_ITEMS.headings.spellings]
    known += [f"{label(row).lower()} {column}" for row in base.rows for column in columns]
    example = f"{label(base.rows[0])} length"
    otherwise = f'write one such as "source level", or a segment and its column, as in "{example}"'
    return suggestion(name_key(item), known, otherwise)


def _stopped(error: HydroError, change: Change) -> Stopped:
    return Stopped(CellError(error.code, str(error), change.source))


def _refuse_stale_properties(duty: Table, changed: Mapping[str, Change]) -> None:
    """A property that is typed in the duty overrides the fluid's, so it would not follow the case."""
    stale = [name for name in _PROPERTIES if duty.filled(name)[0] and name not in changed]
    # A plain density in the fluid's place brings no other property with it.
    brings_one = type(duty.given("fluid", 0).tag) is FluidText or "density" in stale
    change = changed.get("temperature") or (changed.get("fluid") if brings_one else None)
    if change and stale:
        problem = HydroValueError(
            f"the {stale[0]} that is entered would not follow it; change that too in this case, "
            'to its new value or to "blank"'
        )
        raise _stopped(change.fault(problem), change)


def _segments_named(segments: Table, name: str, row: int | None) -> list[int]:
    """A route may have several segments of one name, but a case cannot tell them apart."""
    ids = list(map(id_text, segments.cells["id"]))
    if row is not None and ids.count(ids[row]) > 1:
        raise HydroValueError("several segments have this name; give each its own")
    return rows_named(segments, name, row)


def _refuse_unused_roughness(segments: Table, change: Change | None) -> None:
    if change and segments.filled("roughness").all():
        problem = 'every segment has its own, so it changes nothing; write "all roughness"'
        raise _stopped(change.fault(HydroValueError(problem)), change)


def _case(call: Call, base: Route, changes: list[Change]) -> dict[str, Any]:
    """A fault that only this case has is traced to its changes."""
    duty, changed = call.value("duty"), dict[str, Change]()
    case = Case({SEGMENTS: call.value("route")}, partial(_remedy, base), rows_of=_segments_named)
    for change in changes:
        try:
            if item := DUTY_ITEMS.headings.heading(change.item):
                name, _, unit = item
                changed[name] = change.in_unit(unit)
                duty = case.with_item(duty, name, changed[name])
            else:
                case.change_cells(change)
        except HydroError as error:
            raise _stopped(error, change) from None
    segments = case.tables[SEGMENTS]
    _refuse_stale_properties(duty, changed)
    _refuse_unused_roughness(segments, changed.get("roughness"))
    try:
        route = Route(segments, duty, base)
        return _case_row(route) | _pumps(call, route)
    except Stopped as stop:
        if not changes:
            raise
        rated_head(base)  # a fault of its own comes first
        raise Stopped(replace(stop.error, source=changes[0].source)) from None


def case_table(call: Call) -> Grid:
    base, rows = route_of(call), []
    for name, changes in cases_of(call).items():
        try:
            found = _case(call, base, changes)
        except Stopped as stop:
            found = failed(stop.error, _OF_A_CASE) | {"remark": "", "error": stop.error.message}
        rows.append(found | {"case": name})
        note(call, f"Case {name}", found)
    show_working(call, base)
    return result_table(CASE_RESULTS, rows, call.value("units"))
