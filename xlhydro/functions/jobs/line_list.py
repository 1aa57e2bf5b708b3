"""A line list: each line's velocity, gradient and loss against its limits, and its smallest size."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from xlhydro.cells import Cell, Grid, InputCell
from xlhydro.core.pipe import lift, mean_velocity
from xlhydro.errors import HydroError, HydroNumError, HydroValueError, quoted
from xlhydro.functions import cautions
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.gas_lines import outside_air
from xlhydro.functions.arguments.kind import BLANK, NOTHING, Context, Fault, Given, Pair
from xlhydro.functions.arguments.liquid_tables import read_liquid
from xlhydro.functions.arguments.measures import LIGHTEST_LIQUID
from xlhydro.functions.arguments.size_and_material import series_doubts
from xlhydro.functions.arguments.states import SATURATED
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.calling.call import Call
from xlhydro.functions.calling.rows import (
    Outcome,
    Row,
    consult,
    label,
    level_with,
    row_function,
    rows_of,
    run_rows,
)
from xlhydro.functions.jobs import pipes
from xlhydro.functions.jobs.line_columns import CALCULATED, LIMITS, LINE, RESULTS
from xlhydro.functions.result_tables import result_table
from xlhydro.reference import coolprop
from xlhydro.reference.materials import Material
from xlhydro.reference.names import name_key
from xlhydro.reference.pipes import Pipe, Series, in_inches, series_of, stocked
from xlhydro.reference.states import vapour_name
from xlhydro.trace.grades import doubt
from xlhydro.trace.working import Real, plain, step
from xlhydro.units.sizes import one_series

#: Within this of its boiling point, in K, an ordinary error in a fluid's state changes its phase.
NEAR_SATURATION = 5.0
_SAYS_ITS_PHASE = re.compile(
    r"liqu|subcooled|condensate|feed|gas|vapou?r|steam|\bsat|superheated", re.IGNORECASE
)
#: The verdict of a spare or closed line, which is neither calculated nor judged.
NO_FLOW = "NO FLOW"
SETTINGS = (*LIMITS, pipes.FITTING_METHOD, g.P_ATM)


class _Choked(HydroNumError):
    """A gas cannot pass through a pipe of this size."""


class _Limits(NamedTuple):
    velocity: Real
    gradient: Real
    #: None if the line has none.
    loss: Real


class _Trial(NamedTuple):
    """A line in one size of pipe."""

    flowing: pipes.Flowing
    #: Gauge; None if the inlet's pressure is not given.
    outlet: Real
    #: The share of each limit that it uses.
    shares: dict[str, float]
    boils: bool

    @property
    def failures(self) -> list[str]:
        over = [name for name, share in self.shares.items() if share > 1]
        return over + ["boiling"] * self.boils


def _phase(call: Context) -> str:
    """A dense fluid, such as CO2 above its critical point, is held to a liquid's limits."""
    state, light = call.state, call.density < LIGHTEST_LIQUID
    if state is None and light:
        raise HydroNumError(
            f"{call.density:.4g} kg/m³ is a gas's density; name the gas, so that it can expand"
        ).about("fluid")
    if state is None or not state.is_gas:
        return "liquid"
    if not state.pressure_stated:
        problem = (
            f"it is blank, and {state.fluid.name} at this temperature is a gas, which needs it"
        )
        raise HydroValueError(problem).about("pressure")
    return "gas" if light else "dense fluid"


def _inlet(call: Call) -> Real:
    """The absolute pressure at the inlet, from its column or from the fluid's text; or None."""
    if (gauge := call.value("pressure")) is not None:
        return gauge + call.p_atm
    state = call.state
    return state.pressure if state and state.pressure_stated else None


def _limits(call: Call, phase: str) -> _Limits:
    kind = "gas" if phase == "gas" else "liquid"
    velocity, gradient = (
        call.value(f"{name} limit") or call.value(f"{kind}_{name}")
        for name in ("velocity", "gradient")
    )
    loss = call.value("loss limit")
    if phase == "gas":
        loss = min(loss or math.inf, call.value("gas_loss_share") * _inlet(call))
    return _Limits(velocity, gradient, loss)


def _vapour_pressure(call: Call) -> float:
    """Zero where none is known: no liquid is below vacuum."""
    given = call.value("vapour pressure")
    known = plain(given) if given is not None else call.state.vapour_pressure if call.state else 0
    return 0.0 if math.isnan(known) else known


def _gas_loss(call: Call, found: pipes.Flowing, bore: Real, roughness: Real) -> Real:
    inlet, gas, length, k = _inlet(call), call.argument("fluid"), call.value("length"), found.k
    if call.argument("viscosity").tag is not BLANK:  # GAS_PIPE_P2 would take the gas's own
        length, k = 0.0, k + found.factor * length / bore
    try:
        outlet = consult(
            "GAS_PIPE_P2",
            inlet,
            call.value("flow") * call.density,
            *(Pair(plain(size), "m") for size in (bore, length, roughness)),
            # The inlet has any pressure in its text, which would be read at another atmosphere.
            gas._replace(tag=gas.tag._replace(pressure=None)),
            call.argument("temperature").cell,
            k,
        )
    except HydroError as error:
        if error.argument != "mass_flow":
            raise
        raise _Choked(f"{call.argument('flow').typed} would choke this pipe") from None
    source = "GAS_PIPE_P2: isothermal flow of the real gas"
    outlet = call.looked_up(outlet, "p_2a", "Absolute pressure at a level outlet", "Pa", source)
    return step(inlet - outlet, "Δp_g", "Pressure loss, with the gas's expansion", "Pa")


def _in_pipe(call: Call, found: pipes.Flowing, bore: Real, roughness: Real, phase: str) -> _Trial:
    inlet, density, limits = _inlet(call), call.density, _limits(call, phase)
    if phase == "gas":
        found = found._replace(loss=_gas_loss(call, found, bore, roughness))
        density = density * (1 - found.loss / inlet / 2) - outside_air(call)
    outlet, boils = None, False
    if inlet is not None:
        outlet = inlet - found.loss - lift(call.value("lift"), density)
        boils = phase != "gas" and outlet < _vapour_pressure(call)
        outlet = step(outlet - call.p_atm, "p_2", "Outlet pressure, gauge", "Pa")
    shares = {
        name: pipes.share_of(getattr(found, name), limit)
        for name, limit in limits._asdict().items()
    }
    return _Trial(found, outlet, shares, boils)


def _smallest(call: Call, series: Series, roughness: float, phase: str) -> Pipe | None:
    """The smallest stocked size that passes. It stays out of the working."""
    call = call.quiet()
    flow, limits = call.value("flow"), _limits(call, phase)
    for size in stocked(series.name):
        if pipes.share_of(mean_velocity(flow, size.bore), limits.velocity) > 1:
            continue
        # A size fails too if the gas chokes in it, or if a fitting of a stated size does not fit.
        with suppress(HydroNumError):
            found = pipes.flowing(call, flow, size.bore, roughness)
            if pipes.share_of(found.gradient, limits.gradient) > 1:  # spares a gas its slow outlet
                continue
            if not _in_pipe(call, found, size.bore, roughness, phase).failures:
                return size
    return None


def _series(call: Call, inches: bool) -> Series | None:
    size, schedule = call.argument("diameter").tag, call.value("schedule")
    if type(size) is Pipe:
        return series_of(size)
    if schedule is None and size is BLANK:
        raise HydroValueError("it is blank; give a size, or a series to choose one from").about(
            "diameter"
        )
    try:
        return one_series(schedule, inches=inches) if schedule else None
    except HydroError as error:
        raise error.about("schedule") from None


def _line(call: Call) -> dict[str, Any]:
    phase, length = _phase(call), call.value("length")
    inches = getattr(call.argument("length").tag, "system", None) == "US"
    if abs(call.value("lift")) > length:
        raise HydroNumError("it is more than the line's length; check both").about("lift")
    series, roughness, bore = _series(call, inches), call.value("roughness"), call.value("diameter")
    if roughness is None:
        roughness = pipes.own_roughness(call, series)
    elif call.working and bore is None and type(wall := call.argument("roughness").tag) is Material:
        for said in series_doubts(call.value("schedule"), series, wall):
            call.working.warn(doubt(f"schedule: {said}"))

    def named(size: object) -> str:
        if type(size) is not Pipe:
            return ""
        return in_inches(size, series) if inches and series else size.name

    smallest = _smallest(call, series, plain(roughness), phase) if series else None
    size = call.argument("diameter").tag
    if bore is None:
        if smallest is None:
            raise HydroNumError(
                "no size of this series passes; give a size, to see which limit it fails"
            ).about("diameter")
        size = smallest
        bore = call.looked_up(size.bore, "D", "Bore", "m", f"{size.name}, the smallest that passes")
    found = pipes.flowing(call, call.value("flow"), bore, roughness)
    try:
        trial = _in_pipe(call, found, bore, roughness, phase)
    except _Choked as error:
        remedy = f"{named(smallest)} is the smallest that passes" if smallest else "use a wider one"
        raise HydroNumError(f"{error}; {remedy}").about("flow") from None
    limits, state = _limits(call, phase), call.state
    passed = "PASS" if call.value("diameter") else "PASS, as sized"
    return {
        "verdict": f"FAIL: {', '.join(trial.failures)}" if trial.failures else passed,
        "velocity": trial.flowing.velocity,
        "gradient": trial.flowing.gradient,
        "loss": trial.flowing.loss,
        "outlet pressure": trial.outlet,
        "phase": phase,
        "smallest size": named(smallest) or "n/a",
        "share of limit": max(trial.shares.values()),
        "size": named(size),
        "bore": bore,
        "roughness": roughness,
        "length": length,
        "lift": call.value("lift"),
        "temperature": state.temperature if state else None,
        "inlet pressure": _inlet(call),
        "density": call.density,
        "viscosity": call.value("viscosity"),
        "flow": call.value("flow"),
        "mass flow": call.value("flow") * call.density,
        "Re": trial.flowing.reynolds,
        "f": trial.flowing.factor,
        "K": trial.flowing.k,
        **{f"{name} limit": limit for name, limit in limits._asdict().items()},
    }


def _near_saturation(call: Context) -> Iterator[str]:
    """Only where the fluid's text does not say which phase is meant."""
    state, given = call.state, call.argument("fluid")
    if state is None or not state.fluid.is_pure or _SAYS_ITS_PHASE.search(str(given.cell)):
        return
    name = state.fluid.name
    if call.value("temperature") is SATURATED or (name == "water" and not state.pressure_stated):
        return
    boiling = coolprop.boiling_point(state.pressure, float(state.is_gas), state.fluid.coolprop)
    if abs(apart := state.temperature - boiling) < NEAR_SATURATION:
        vapour = vapour_name(state.fluid)
        yield doubt(
            f"fluid: {name} is {max(abs(apart), 0.01):.2g} K from boiling, and "
            f'taken as a {"gas" if state.is_gas else "liquid"}; write "liquid {name}" or "{vapour}"'
        )


def _unmarked_pressure(call: Context) -> Iterator[str]:
    given, state = call.argument("pressure"), call.state
    if (
        state
        and state.is_gas
        and given.tag is not BLANK
        and not getattr(given.tag, "point_basis", "")
    ):
        yield doubt(f'pressure: {given.typed} is read as gauge; mark it, as in "barg" or "psia"')


_LINE = row_function(
    "LINE_LIST",
    (*LINE, *SETTINGS),
    _line,
    (cautions.transitional_flow, cautions.friction_range, _near_saturation, _unmarked_pressure),
)


#: A fault in one row of a liquid's table, which is counted from a header of its own.
_TABULATED_ROW = re.compile(r"row ([0-9]+): ")


def _tabulated(liquids: Table, rows: list[Row]) -> Given:
    """The liquid whose properties these rows give, each at its temperature."""
    names = [name for name in liquids.cells if name != "id"]
    cells = [[row.given[name].cell for name in names] for row in rows]
    grid = [names, *([str(one) if type(one) is Pair else one for one in row] for row in cells)]
    return Given(label(rows[0]), 0.0, read_liquid(grid))


def _own_liquids(liquids: Table | None) -> dict[str, Row]:
    """A row for each liquid, by its name in lower case. Several rows of one name make its table."""
    by_name: dict[str, list[Row]] = {}
    if liquids is not None and liquids.with_totals:  # an oil may be called "Total 46"
        liquids = liquids.with_totals
    for row in rows_of("liquids", liquids) if liquids else ():
        by_name.setdefault(label(row).lower(), []).append(row)
    for rows in by_name.values():
        first, *others = rows
        assert liquids is not None
        try:
            if others and any(row.given["temperature"].tag is BLANK for row in (first, *others)):
                raise HydroValueError("this liquid has several rows; give each its temperature")
            if others:
                first.given = dict.fromkeys(first.given, NOTHING) | {
                    "density": _tabulated(liquids, [first, *others])
                }
            elif first.given["density"].tag is BLANK:
                raise HydroValueError("it is blank, and it is required")
        except HydroError as error:
            if within := _TABULATED_ROW.match(str(error)):
                first = rows[0] = rows[int(within[1]) - 2]
                error = type(error)(str(error)[within.end() :])
            first.given = dict.fromkeys(first.given, NOTHING) | {"id": first.given["id"]}
            first.refuse("density", error)
    return {name: rows[0] for name, rows in by_name.items() if name}


def _give_properties(row: Row, liquids: dict[str, Row]) -> None:
    """A density in the row, or in the table of liquids, makes the fluid's name a label."""
    if row.given["density"].tag is not BLANK:
        row.take("fluid", row, "density")
    elif liquid := liquids.get(label(row, "fluid").lower()):
        row.take("fluid", liquid, "density")
        for name in ("viscosity", "vapour pressure"):
            if row.given[name].tag is BLANK:
                row.take(name, liquid)
        known, own = liquid.given["temperature"], row.given["temperature"]
        if known.tag is not BLANK and own.tag is not BLANK and abs(known.value - own.value) > 1:
            problem = f"{label(liquid)} is known only at {known.typed}; add a row for it in liquids"
            row.refuse("temperature", HydroNumError(problem))
    elif liquid := _nearly_named(label(row, "fluid"), liquids):
        problem = (
            f"{row.given['fluid'].typed} could be your own {quoted(label(liquid))}; write just that, "
            "with the temperature in its own column, or else rename your liquid"
        )
        row.refuse("fluid", HydroValueError(problem))


def _nearly_named(text: str, liquids: dict[str, Row]) -> Row | None:
    """The liquid whose name `text` is, but for its spaces and any state after it."""
    words = name_key(text).split() if liquids else []
    ends = [at for at, word in enumerate(words) if word[0].isdigit() or word == "at"]
    names = {"".join(words[:end]) for end in (*ends, len(words))} - {""}
    return next((liquids[n] for n in liquids if name_key(n).replace(" ", "") in names), None)


def _cells(row: Row, outcome: Outcome) -> dict[str, Cell]:
    cells = outcome.cells(CALCULATED) | {"id": label(row)}
    if outcome.doubts and str(cells["verdict"]).startswith("PASS"):
        cells["verdict"] = f"{cells['verdict']}, warned"
    return cells


def _is_subheading(lines: Table, index: int) -> bool:
    """A name alone, such as "Utilities", heads the lines below it."""
    return not any(lines.filled(name)[index] for name in lines.cells if name != "id")


def _has_no_flow(row: Row) -> bool:
    """Zero needs no unit. A blank is not zero, since it may be an oversight."""
    flow = row.given["flow"]
    if type(flow.tag) is Fault:
        return flow.cell in (Pair(0.0, ""), Pair("0", ""))
    return not flow.value


def line_table(call: Call) -> Grid:
    lines: Table = call.value("lines")
    rows, liquids = rows_of("lines", lines), _own_liquids(call.value("liquids"))
    named = [row for index, row in enumerate(rows) if not _is_subheading(lines, index)]
    listed = [row for row in named if not _has_no_flow(row)]
    pipes.refuse_misread_pipes(lines, listed)
    settings = {param.name: call.argument(param.name) for param in SETTINGS}
    for row in listed:
        row.given |= settings
        _give_properties(row, liquids)
    outcomes = zip(listed, run_rows(call, _LINE, listed), strict=True)
    found: dict[InputCell, dict[str, Cell]] = {
        row.start: {"id": label(row), "verdict": NO_FLOW} for row in named if _has_no_flow(row)
    }
    found |= {row.start: _cells(row, outcome) for row, outcome in outcomes}
    results = [found.get(row.start, {"id": label(row)}) for row in rows]
    return result_table(RESULTS, level_with(rows, results), call.value("units"))
