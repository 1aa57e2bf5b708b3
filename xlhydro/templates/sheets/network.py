"""Flows and pressures in a network of pipes and valves, with reservoirs and a pump."""

from typing import Literal, NamedTuple

from xlhydro.functions.networks.cases import COLUMNS
from xlhydro.functions.networks.drawing import FLOW, PRESSURE, VELOCITY
from xlhydro.templates.kit import curves, notes, pipe, results, site
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.cases import Cases, changes_list
from xlhydro.templates.kit.fluid import CUSTOM, Fluid
from xlhydro.templates.kit.formulas import NONE, from_si, hydro_check, with_decimals
from xlhydro.templates.kit.inputs import ANY, SPEED, Input, choice, number
from xlhydro.templates.kit.results import check, result
from xlhydro.templates.kit.row_faults import renumbered
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.working import Working, agreement_check
from xlhydro.templates.sheets import network_parts
from xlhydro.templates.sheets.network_demand import against_demand
from xlhydro.templates.sheets.network_lists import (
    ARGUMENTS,
    FLOW_UNIT,
    HEAD_UNIT,
    OWN_LISTS,
    SPEED_UNIT,
    UNIT,
    Lists,
)

PAPER = network_parts.PAPER
_CALL = f"NETWORK_CASES({ARGUMENTS},change_list)"
_LOWEST = "Lowest pressure (at demands, if any)"
#: A pump that is closed or stopped gives no head, but still has one across it.
_HEAD_ACROSS = "   and the head across it"
_ITEMS = (
    "An item is fluid, all demands, or an id and a heading, such as P3 status, B demand or "
    "pump 1 speed."
)


class _Limit(NamedTuple):
    """A check of the input `minimum_name` or `maximum_name` against the worst of the cases."""

    name: str
    label: str
    #: The columns of NETWORK_CASES with the result, and with its node or link.
    column: str
    owner: str
    which: Literal["MIN", "MAX"]
    #: With no quantity it is a share.
    quantity: of.Quantity | None = None
    unit: str = ""
    if_none: str = "There is none."


_LIMITS = (
    _Limit("pressure", "Pressure", "lowest pressure", "lowest node", "MIN", of.GAUGE, UNIT),
    _Limit(
        "velocity", "Velocity", "highest velocity", "fastest link", "MAX", of.VELOCITY, SPEED_UNIT
    ),
    _Limit("share", "Flow in equipment", "lowest share of design flow", "its equipment", "MIN"),
    _Limit(
        name="npsh",
        label="NPSH available",
        column="lowest NPSH available",
        owner="its pump",
        which="MIN",
        quantity=of.HEAD,
        unit=HEAD_UNIT,
        if_none="It needs a named fluid, and a pump that delivers.",
    ),
)


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels, sheet.atmosphere = 16, "atmosphere"
    sheet.purpose(
        "To find the flow in every link and the pressure at every node of a pipe network, with "
        "loops, reservoirs, pumps, control valves, equipment and sprinklers."
    )
    left, right = sheet.split(6)
    left.heading("Inputs")
    fluid = Fluid(left, ("density", "viscosity"))
    pipe.method_input(left)
    altitude, limits = site.altitude_input(left), _limits(left)
    main = _results(right)
    sheet.join()
    lists = Lists(sheet)
    cases = Cases(sheet, _CALL, list(COLUMNS), network_parts.SHARED_LISTS | OWN_LISTS)
    _arguments(sheet, fluid)
    _checks(sheet, main, lists, cases)
    units = {PRESSURE: UNIT, FLOW: FLOW_UNIT, VELOCITY: SPEED_UNIT}
    network_parts.draw_map(sheet, ARGUMENTS, units, 29)
    against_demand(sheet)
    top = sheet.page.row
    changes = changes_list(sheet, _ITEMS)
    _compare(cases)
    sheet.gap()
    sheet.print_only_with(changes.area, top)
    working = Working(sheet)
    site.atmosphere_steps(working, altitude)
    working.read(*limits[:2])
    working.read(*limits[2:], optional=True)
    fluid.steps(working)
    sheet.inputs_are_read()
    _working(working, lists, cases)
    notes.notes(
        sheet,
        (
            "Steady flow of one liquid at one temperature. Only sprinklers depend on pressure.",
            "Velocity heads are left out, so entry and exit losses belong in K.",
            "A closed loop needs one node with a fixed head, at its expansion vessel.",
            "The loss in equipment goes with the square of its flow.",
        ),
        (
            "Hazen-Williams and Manning are for turbulent water, whatever the fluid and the method.",
            "Pressure is known at the nodes alone: give a high point a node.",
            "NPSH available is at the elevation of the pump's first node, and needs a named fluid.",
            "Changing tank levels and surge are not covered.",
        ),
        (
            notes.FRICTION,
            notes.PROPERTIES,
            "Roughness, pipe sizes and fittings: xlhydro's tables, whose sources HYDRO_EXPLAIN gives.",
        ),
    )


def _limits(panel: Panel) -> list[Input]:
    optional = "Optional."
    limits = [
        number(
            panel,
            "minimum_pressure",
            "Least pressure (at demands, if any)",
            "",
            (200, 30),
            "kPa(g)",
            of.GAUGE,
            ANY,
        ),
        number(
            panel, "maximum_velocity", "Greatest velocity allowed", "", (2.4, 8), "m/s", of.VELOCITY
        ),
        number(
            panel,
            "minimum_share",
            "Least share of design flow in equipment",
            "",
            0.95,
            rule=SPEED,
            hint=optional,
        ),
        number(
            panel,
            "minimum_npsh",
            "Least NPSH available at a pump",
            "",
            None,
            "m",
            of.HEAD,
            hint=optional,
        ),
    ]
    hint = "With allow, the curve is extended past its last point, and the sheet warns."
    choice(
        panel,
        "runout",
        "Runout: a pump beyond its curve",
        "refuse",
        ("refuse", "allow"),
        hint=hint,
    )
    return limits


def _arguments(sheet: CalcSheet, fluid: Fluid) -> None:
    """The fluid goes by its name where it has one, which gives its vapour pressure."""
    helper = sheet.helper_cells.helper
    helper("Fluid", f"=IF({CUSTOM},density_si,IF(density_si>0,{fluid.state}))", "net_fluid")
    helper("Viscosity", f'=IF(OR({CUSTOM},viscosity<>""),viscosity_si,"")', "net_viscosity")
    helper("Options", '=IF(runout="allow","allow runout","")', "net_options")
    chosen = 'OR(runout="allow",runout="refuse")'
    sheet.problem("Runout: a pump beyond its curve", f"NOT({chosen})", '"choose refuse or allow"')


def _results(panel: Panel) -> str:
    panel.heading("Results, as entered")
    main = result(panel, "lowest_pressure", _LOWEST, "", of.GAUGE, "kPa(g)", main=True)
    result(
        panel, "critical_node", "   at the node", "", formula="lowest_node", number_format="General"
    )
    result(panel, "highest_velocity", "Highest velocity", "", of.VELOCITY, "m/s")
    result(
        panel, "fastest_link", "   in the link", "", formula="highest_link", number_format="General"
    )
    result(panel, "total_demand", "Total demand", "", of.FLOW, "L/s")
    result(panel, "sprinkler_flow", "Flow from sprinklers, besides", "", of.FLOW, f"={FLOW_UNIT}")
    result(
        panel, "pump_flow", "Flow of the first pump", "", of.FLOW, f"={FLOW_UNIT}", optional=True
    )
    result(panel, "pump_total_head", _HEAD_ACROSS, "", of.HEAD, "m", optional=True)
    return fixed(main)


def _check_limit(sheet: CalcSheet, main: str, cases: Cases, one: _Limit) -> None:
    worst = sheet.helper_cells.helper(
        f"{one.label}, in the worst case", f"={cases.worst(one.column, one.which)}"
    )
    limit, test, met, missed = (
        (f"minimum_{one.name}_si", ">=", "meets", "is below")
        if one.which == "MIN"
        else (f"maximum_{one.name}_si", "<=", "is within", "is above")
    )
    passes = f"IF(ISTEXT({worst}),FALSE,{worst}{test}{limit})"
    amount = f'{with_decimals(f"100*{worst}", 1)}&"% of the design flow"'
    if one.quantity:
        amount = f'{with_decimals(from_si(sheet, worst, one.unit, one.quantity), 2)}&" "&{one.unit}'
    place = f'" ("&{cases.where(one.column, one.which, one.owner)}&")"'
    verdict = f'IF(ISTEXT({limit}),"; no limit is set."," "&IF({passes},"{met}","{missed}")&" the limit.")'
    governs = f'" The case “"&{cases.where(one.column, one.which)}&"” governs."'
    said = f'{amount}&{place}&{verdict}&IF({cases.cell("case", 1)}&""="","",{governs})'
    # A limit on NPSH that cannot be checked is not met.
    moot = f"ISTEXT({limit})" if one.name == "npsh" else f"OR(ISTEXT({limit}),ISTEXT({worst}))"
    remark = f'IF(ISTEXT({worst})+0*{main},"{one.if_none}",{said})'
    check(sheet, one.name, one.label, passes, remark, moot=f"{moot}+0*{main}")


def _checks(sheet: CalcSheet, main: str, lists: Lists, cases: Cases) -> None:
    sheet.page.heading("Checks")
    for limit in _LIMITS:
        _check_limit(sheet, main, cases, limit)
    misfits = lists.pumps.rows.calculated("misfit")
    idle, misfit = f"COUNT({lists.pumps.found.column('pump head')})+0*{main}=0", f"MAX({misfits})"
    smooth = f"AND({misfit}<={curves.SMOOTH},COUNTIF({misfits},{NONE})=0)"
    check(
        sheet=sheet,
        name="curve",
        label="Pumps on their curves",
        passes=smooth,
        remark=f'IF({idle},"No pump is delivering.",{curves.fit_remark(misfit, smooth)})',
        moot=idle,
    )
    agreement_check(sheet, main)
    pumping = f"COUNT({lists.pumps.found.column('flow')})>0"
    warned = f'IF({cases.fault}="",{hydro_check(_CALL)},"")'
    warned = renumbered(sheet, main, warned, "link", network_parts.SHARED_LISTS | OWN_LISTS)
    warned = f'IF({cases.fault}="",{warned},{cases.fault})'
    results.warnings(sheet, main, warned, curves.viscous(pumping))
    sheet.gap()


def _compare(cases: Cases) -> None:
    cases.header("Cases side by side")
    cases.row("lowest pressure", "Lowest pressure", of.GAUGE, UNIT, governs="MIN")
    cases.row("lowest node", "   at the node")
    cases.row("highest pressure", "Highest pressure", of.GAUGE, UNIT, governs="MAX")
    cases.row("highest node", "   at the node")
    cases.row("highest velocity", "Highest velocity", of.VELOCITY, SPEED_UNIT, governs="MAX")
    cases.row("fastest link", "   in the link")
    cases.row(
        "lowest share of design flow",
        "Lowest share of design flow",
        governs="MIN",
        number_format="0.0%",
    )
    cases.row("its equipment", "   in the equipment")
    cases.row("lowest NPSH available", "Lowest NPSH available", of.HEAD, HEAD_UNIT, governs="MIN")
    cases.row("its pump", "   at the pump")
    cases.row(
        "shaft power", "Shaft power of all pumps", of.POWER, "curve_power_unit", governs="MAX"
    )
    cases.row(
        "hydraulic power", "Power given to the liquid", of.POWER, "curve_power_unit", governs="MAX"
    )
    cases.row("first pump flow", "Flow of the first pump", of.FLOW, FLOW_UNIT)
    cases.row("first pump head", _HEAD_ACROSS, of.HEAD, HEAD_UNIT)
    cases.row("total demand", "Total demand", of.FLOW, FLOW_UNIT)
    cases.row("sprinkler flow", "Flow from sprinklers", of.FLOW, FLOW_UNIT)


def _working(working: Working, lists: Lists, cases: Cases) -> None:
    sheet, nodes = working.sheet, lists.nodes.rows

    def entered(column: str, otherwise: str = NONE) -> str:
        value = cases.cell(column, 0)
        return f'IF({cases.cell("case", 0)}&""="",NA(),IF({value}&""="",{otherwise},{value}))'

    served, everywhere = nodes.calculated("plain_served"), nodes.calculated("plain_pressure")
    speeds = lists.links.rows.calculated("plain_v")
    working.step(
        "total_demand",
        "Total demand",
        "ΣQ",
        "sum over the nodes",
        entered("total demand"),
        "m³/s",
        f"SUM({nodes.calculated('plain_demand')})",
    )
    working.step(
        name="lowest_pressure",
        label=_LOWEST,
        symbol="p",
        equation="least of ρ·g·(H − z); of all nodes if none has a demand",
        formula=entered("lowest pressure", "NA()"),
        unit=of.GAUGE.si,
        plain=f"IF(COUNT({served})>0,MIN({served}),IF(COUNT({everywhere})>0,MIN({everywhere}),NA()))",
        why='"no node with a demand or a sprinkler has a pressure"',
        main=True,
    )
    working.step(
        "sprinkler_flow",
        "Flow from sprinklers",
        "",
        "sum of K·√p",
        entered("sprinkler flow"),
        "m³/s",
        f"SUM({nodes.calculated('plain_sprinkler')})",
    )
    working.step(
        "highest_velocity",
        "Highest velocity",
        "v",
        "greatest of |4Q/(π·D²)|",
        entered("highest velocity", "0"),
        "m/s",
        f"MAX(MAX({speeds}),-MIN({speeds}))",
    )
    for name, column, label, symbol, unit in (
        ("flow", "first pump flow", "Flow of the first pump", "Q_p", "m³/s"),
        ("total_head", "first pump head", "Head across it", "H_p", "m"),
    ):
        working.step(
            f"pump_{name}",
            label,
            symbol,
            "solved; see the checks, and the nodes",
            entered(column),
            unit,
            f"pump_{name}_si",
        )
    sheet.helper_cells.helper("Critical node", f"={entered('lowest node')}", "lowest_node")
    sheet.helper_cells.helper("Fastest link", f"={entered('fastest link')}", "highest_link")
    for listed in (lists.nodes, lists.links, lists.valves, lists.equipment):
        working.include_list(listed.rows, "difference")
    note = (
        "The last columns of each list check its rows: a link's loss against the heads at its ends, and "
        "a node's inflow against its demand. A network has one solution, so it is right if all agree. "
        "They check the inputs as entered, and no other case."
    )
    working.conclude(
        "Lowest pressure", "lowest_pressure", of.GAUGE, UNIT, f"{note} {notes.SHARED_DATA}"
    )
