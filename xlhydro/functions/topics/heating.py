"""Flows and balancing valves for heating circuits."""

from xlhydro.cells import Cell, Grid
from xlhydro.core import heating, valves
from xlhydro.core.maths import choose
from xlhydro.errors import HydroError, HydroNumError, HydroValueError
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.fluids import NamedFluid
from xlhydro.functions.arguments.kind import BLANK, Context, Given, Param
from xlhydro.functions.arguments.lists import ListOf, ValueList
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, POSITIVE, Heat, Temperature
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.functions.topics.valves import check_kv_holds
from xlhydro.reference.states import State, state_of
from xlhydro.trace.working import Real, step

TOPIC = "Heating circuits"

BRANCH_FLOW = g.FLOW.but(kind=g.A_FORWARD_FLOW)
BRANCH_DP = g.loss("dp", "Δp", "", NOT_NEGATIVE)


def temperature_param(name: str, symbol: str, what: str) -> Param:
    return Param(name, symbol, Temperature(), g.TEMPERATURE.help.replace("Temperature", what))


def _mean_temperature(call: Context) -> Real:
    return heating.mean_temperature(call.value("t_supply"), call.value("t_return"))


T_SUPPLY = temperature_param("t_supply", "T_s", "Supply temperature")
T_RETURN = temperature_param("t_return", "T_r", "Return temperature")
CIRCUIT_FLUID = g.FLUID.but(kind=NamedFluid(_mean_temperature))
LEAST_VALVE_LOSS = g.loss("min_valve_dp", "Δp_min", "", POSITIVE).but(
    help='Loss across the valve of the index circuit, the one that loses most. Default: "3 kPa".',
    optional=True,
    default="3 kPa",
)


@declare(
    "RADIATOR_FLOW",
    TOPIC,
    "The volume flow that delivers a heat output between a supply and a return temperature.",
    Param("heat", "P", Heat(), 'Heat output: "1.5 kW", "5000 Btu/h". A bare number is W.'),
    T_SUPPLY,
    T_RETURN,
    CIRCUIT_FLUID,
    g.FLOW_UNIT,
    result=Result("Q", "Flow", g.A_FLOW, "Heat balance"),
    example='=RADIATOR_FLOW("1.5 kW",70,50,"water","L/h")',
    notes="Properties are at the mean temperature. For cooling, give the heat as negative, or in "
    "tons or kWr.",
)
def radiator_flow(call: Call, heat: Real, supply: Real, back: Real, fluid: State) -> Real:
    unit = call.argument("heat").tag
    if unit and unit.convention == "cooling":
        given = heat
        heat = choose(supply < back, lambda: -abs(given), lambda: given)
    if not call.holds((heat * (supply - back) >= 0) & (supply != back)):
        raise HydroNumError(
            f"{back:g} °C against a supply of {supply:g} °C cannot deliver {heat:g} W; the return "
            "is the cooler, unless the heat is negative, for cooling"
        ).about("t_return")
    for name, end in (("t_supply", supply), ("t_return", back)):
        try:  # the mean can be liquid while an end boils or freezes
            there = state_of(
                fluid.fluid, end, fluid.pressure if fluid.pressure_stated else None, call.holds
            )
        except HydroError as error:
            raise error.about(name) from None
        if not call.holds(there.is_gas == fluid.is_gas):
            raise HydroNumError(
                f"{fluid.fluid.name} boils or condenses between these temperatures, and latent heat "
                "is not covered"
            ).about(name)
    return heating.heating_flow(
        heat, supply, back, call.density, call.fluid_property("heat capacity", "c_p", "J/(kg·K)")
    )


def _branch_value(call: Call, argument: str, item: Param, number: int, given: Given) -> Real:
    if given.tag is BLANK:
        raise HydroValueError(f"branch {number} is blank here, but not in the other list").about(
            argument
        )
    shown = item.but(name=f"{item.name} of branch {number}", symbol=f"{item.symbol}_{number}")
    try:
        return call.resolve(shown, given)
    except HydroError as error:
        raise error.within(f"branch {number}").about(argument) from None


@declare(
    "BALANCE_KV",
    TOPIC,
    "The Kv to set on each branch's balancing valve, so that every branch gets its design flow.",
    Param(
        "flows",
        "",
        ListOf(BRANCH_FLOW),
        "Design flow of each branch: a row, a column, or a column beside its units. "
        "A bare number is m³/s.",
    ),
    Param(
        "dps",
        "",
        ListOf(BRANCH_DP),
        "Loss round each branch's whole circuit at design flow, without its balancing valve. "
        "A bare number is Pa.",
    ),
    g.DENSITY,
    LEAST_VALVE_LOSS,
    result=Result("Kv", "Kv of each valve, in m³/h at 1 bar", g.A_NUMBER),
    example='=BALANCE_KV({"120 L/h";"80 L/h";"200 L/h"},{"4 kPa";"9 kPa";"12 kPa"},"water 60 C")',
    notes="One Kv for each branch, laid out like flows. A branch that is blank in both lists stays "
    "empty. The pump must give the largest of dps, plus min_valve_dp.",
    returns_table=True,
)
def balance_kv(call: Call, flows: ValueList, dps: ValueList, density: Real, least: Real) -> Grid:
    if len(flows.items) != len(dps.items):
        raise HydroValueError(
            f"it has {len(dps.items)} cells and flows has {len(flows.items)}; give one for each branch"
        ).about("dps")
    branches = {
        number: (
            _branch_value(call, "flows", BRANCH_FLOW, number, flow),
            _branch_value(call, "dps", BRANCH_DP, number, dp),
        )
        for number, (flow, dp) in enumerate(zip(flows.items, dps.items, strict=True), 1)
        if flow.tag is not BLANK or dp.tag is not BLANK
    }
    if not branches:
        raise HydroValueError("it has no values").about("flows")
    index = max(branches, key=lambda number: branches[number][1])
    worst = step(branches[index][1], "Δp_index", f"Loss of the index circuit, branch {index}", "Pa")
    cells: list[Cell] = [""] * len(flows.items)
    for number, (flow, dp) in branches.items():
        loss = heating.balancing_loss(dp, worst, least)
        loss = step(loss, f"Δp_v{number}", f"Loss across valve {number}", "Pa")
        check_kv_holds(call, loss)
        result = Result(f"Kv_{number}", f"Kv of valve {number}", g.A_NUMBER, "Definition of Kv")
        cells[number - 1] = call.finish(valves.flow_coefficient(flow, loss, density), result)
    return [cells] if flows.across else [[cell] for cell in cells]
