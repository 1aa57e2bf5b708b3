"""Heating circuits in parallel: each one's flow and losses, and the setting of its balancing valve."""

from contextlib import suppress
from typing import Any

import numpy as np

from xlhydro.cells import Cell, CellError, Grid
from xlhydro.core import heating, valves
from xlhydro.core.pipe import Line, mean_velocity
from xlhydro.core.ties import ALIKE
from xlhydro.errors import HydroError, HydroNumError
from xlhydro.functions import cautions
from xlhydro.functions import result_tables as of
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.kind import BLANK, NOTHING, Param
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, POSITIVE, Heat, Measure
from xlhydro.functions.arguments.tables import Table, TableOf
from xlhydro.functions.arguments.whole_columns import doubt_of
from xlhydro.functions.calling.call import Call
from xlhydro.functions.calling.rows import (
    Outcome,
    label,
    level_with,
    row_function,
    rows_of,
    run_rows,
)
from xlhydro.functions.declaration import Result, declare
from xlhydro.functions.jobs import pipes
from xlhydro.functions.topics.heating import (
    CIRCUIT_FLUID,
    LEAST_VALVE_LOSS,
    T_RETURN,
    T_SUPPLY,
    TOPIC,
    radiator_flow,
)
from xlhydro.functions.topics.pipes import line_loss
from xlhydro.functions.topics.valves import check_kv_holds
from xlhydro.trace.working import plain, step
from xlhydro.units.dimensions import RATIO
from xlhydro.units.lookup import Unit

_COLUMNS = (
    pipes.ID,
    Param("heat", "P", Heat(), ""),
    g.LENGTH,
    g.DIAMETER,
    g.SCHEDULE.but(optional=True),
    g.K,
    g.loss("emitter loss", "Δp_e", "", NOT_NEGATIVE).but(optional=True, default=0.0),
    Param("kvs", "Kvs", g.A_KV, "", optional=True),
)
CIRCUITS = TableOf(
    *_COLUMNS,
    g.ROUGHNESS.but(optional=True),
    pipes.THICKNESS,
    aliases={name: said for name, said in pipes.HEADINGS.items() if name != "fittings"}
    | {
        "id": "circuit|name|branch|tag",
        "heat": "heat output|heat load|output|load",
        "thickness": "wall thickness",
        "emitter loss": "equipment loss|coil loss",
        "kvs": "control valve|control valve kvs|valve kvs",
    },
)
FLOW_RATIO = Param(
    "flow_ratio",
    "r",
    Measure(RATIO, POSITIVE),
    "Multiplies every flow, and each emitter's loss by its square, to try another temperature "
    "drop. Default: 1.",
    optional=True,
    default=1.0,
)
_SETTINGS = (T_SUPPLY, T_RETURN, CIRCUIT_FLUID, g.COPPER_BY_DEFAULT, g.METHOD, FLOW_RATIO)

_OWN_RESULTS = {
    "flow": of.FLOW,
    "velocity": of.VELOCITY,
    "pipe loss": of.LOSS,
    "control valve loss": of.LOSS,
    "circuit loss": of.LOSS,
}
#: These rest on the index circuit, and so on every row.
_SETTING_RESULTS = {"balancing valve loss": of.LOSS, "kv": None, "cv": None, "authority": None}
_WORKING_RESULTS = {"heat": of.POWER, "bore": of.BORE, "reynolds": None, "friction factor": None}
RESULTS: of.Columns = (
    {"id": None, "verdict": None}
    | _OWN_RESULTS
    | _SETTING_RESULTS
    | _WORKING_RESULTS
    | {"remark": None}
)


def _circuit(call: Call) -> dict[str, Any]:
    heat, ratio = call.value("heat"), call.value("flow_ratio")
    temperatures = call.value("t_supply"), call.value("t_return")
    flow = ratio * radiator_flow(call, heat, *temperatures, call.value("fluid"))
    if not flow > 0:
        raise HydroNumError("it is zero, so the circuit has no flow to set").about("heat")
    flow = step(flow, "Q", "Flow", "m³/s")
    line = Line(
        diameter=call.value("diameter"),
        length=call.value("length"),
        roughness=call.value("roughness"),
        density=call.density,
        viscosity=call.fluid_property("viscosity", "μ", "Pa·s"),
        k=call.value("k"),
        method=call.value("method"),
    )
    pipe, kvs = line_loss(call, flow, line), call.value("kvs")
    valve = 0.0 if kvs is None else check_kv_holds(call, valves.kv_loss(flow, kvs, call.density))
    total = pipe + valve + call.value("emitter loss") * ratio**2
    recorded = cautions.recorded(call)
    return {
        "flow": flow,
        "velocity": mean_velocity(flow, line.diameter),
        "pipe loss": pipe,
        "control valve loss": valve,
        "circuit loss": step(total, "Δp_c", "Loss of the circuit", "Pa"),
        "heat": heat,
        "bore": line.diameter,
        "reynolds": recorded["Re"],
        "friction factor": recorded["f"],
        "density": call.density,
    }


_CIRCUIT = row_function(
    "BALANCE_CIRCUITS", (*_COLUMNS, *_SETTINGS), _circuit, cautions.IN_A_HEATING_BRANCH
)


def _setting(outcome: Outcome, index_loss: float, least: float) -> dict[str, Cell]:
    found = outcome.values
    loss = heating.balancing_loss(found["circuit loss"], index_loss, least)
    kv, valve = (
        valves.flow_coefficient(found["flow"], loss, found["density"]),
        found["control valve loss"],
    )
    return {
        "verdict": "index" if found["circuit loss"] >= index_loss * (1 - ALIKE) else "",
        "balancing valve loss": loss,
        "kv": kv,
        "cv": valves.CV_PER_KV * kv,
        "authority": valves.authority(valve, index_loss + least - valve) if valve else "",
    }


def _doubt_misread_rows(call: Call, circuits: Table) -> None:
    if whole := circuits.with_totals:
        skipped = whole.filled("diameter") & ~np.isin(whole.numbers, circuits.numbers)
        text = "circuits: a row with a bore is skipped as a total; rename it if it is a circuit"
        doubt_of(call, whole, np.flatnonzero(skipped), text)
    roughness = call.argument("roughness").tag
    if roughness is None or type(roughness) is Unit or circuits.filled("roughness").all():
        with suppress(HydroError):  # each row says what is wrong with the fluid
            circuits.doubt_nominal_sizes(call)


@declare(
    "BALANCE_CIRCUITS",
    TOPIC,
    "Balances heating or cooling circuits in parallel: each one's flow and losses, the index "
    "circuit, and the Kv to set on each valve.",
    Param(
        "circuits",
        "",
        CIRCUITS,
        "A table with headings: circuit, heat, length (flow and return) and bore, and if needed k, "
        "material, emitter loss and Kvs (of an open control valve). Units go in the headings, as in "
        "Heat [kW].",
    ),
    T_SUPPLY,
    T_RETURN,
    CIRCUIT_FLUID,
    g.COPPER_BY_DEFAULT,
    LEAST_VALVE_LOSS,
    of.UNITS,
    g.METHOD,
    FLOW_RATIO,
    result=Result("", "Circuits"),
    example='=BALANCE_CIRCUITS({"circuit","heat [kW]","length [m]","bore";'
    '"Ground floor",14,36,"Cu 18x1";"First floor",11,22,"Cu 15x1"},70,50,"water",,,"metric")',
    notes="A header row, then each circuit's results level with its own row. The pump must give the "
    "index circuit's loss, its valve's, and that of the mains. A bad row has errors, with the reason "
    "in the last column. The other rows keep their flows and losses, but get no setting until it is "
    "mended.",
    returns_table=True,
)
def balance_circuits(call: Call, *_: Any) -> Grid:
    circuits: Table = call.value("circuits")
    rows = rows_of("circuits", circuits)
    pipes.refuse_thicknesses(circuits, rows)
    for row in rows:
        for param in _SETTINGS:  # a circuit's own roughness stands before the call's
            if row.given.get(param.name, NOTHING).tag is BLANK:
                row.given[param.name] = call.argument(param.name)
    _doubt_misread_rows(call, circuits)
    outcomes = run_rows(call, _CIRCUIT, rows)
    fault: CellError | None = next((one.error for one in outcomes if one.error), None)
    index_loss = max((one.values["circuit loss"] for one in outcomes if not one.error), default=0)
    least = float(plain(call.value("min_valve_dp")))
    results = []
    for row, outcome in zip(rows, outcomes, strict=True):
        cells = outcome.cells((*_OWN_RESULTS, *_WORKING_RESULTS)) | {"id": label(row)}
        # The circuit that failed may be the index circuit, so no valve can be set without it.
        unset = dict.fromkeys(_SETTING_RESULTS, outcome.error or fault)
        results.append(cells | (unset if fault else _setting(outcome, index_loss, least)))
    return of.result_table(RESULTS, level_with(rows, results), call.value("units"))
