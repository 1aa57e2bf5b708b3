"""The pressure and flow that a sprinkler system needs, against what its water supply gives."""

from xlhydro.functions.networks.drawing import FLOW, PRESSURE, VELOCITY
from xlhydro.functions.networks.options import CODES
from xlhydro.functions.networks.results import NODE_ROW
from xlhydro.templates.kit import notes, results
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.formulas import from_si, hydro_check, place_of, reason, with_decimals
from xlhydro.templates.kit.inputs import ANY, NOT_NEGATIVE, Input, choice, number
from xlhydro.templates.kit.results import check, result
from xlhydro.templates.kit.row_faults import renumbered
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.styles import ENTRY_NAME, LABEL
from xlhydro.templates.kit.working import Working, agreement_check
from xlhydro.templates.sheets import network_parts
from xlhydro.templates.sheets.sprinklers_chart import supply_and_demand
from xlhydro.templates.sheets.sprinklers_lists import (
    ARGUMENTS,
    FLOW_UNIT,
    LOSS_UNIT,
    SPEED_UNIT,
    UNIT,
    Lists,
)

PAPER = network_parts.PAPER
_SUPPLY_CALL = f'NETWORK_ROWS({ARGUMENTS},"supplies")'


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels = 16
    sheet.purpose(
        "To find the pressure and flow that the sprinklers of one design area need, and the margin "
        "that the water supply leaves. This sheet checks the hydraulics, and not compliance with a code."
    )
    left, right = sheet.split(6)
    given = _inputs(left)
    main = _results(right)
    sheet.join()
    lists = Lists(sheet)
    _supply(sheet)
    _checks(sheet, main, lists)
    supply_and_demand(sheet, lists)
    units = {PRESSURE: UNIT, FLOW: FLOW_UNIT, VELOCITY: SPEED_UNIT}
    network_parts.draw_map(sheet, ARGUMENTS, units, 30)
    _working(sheet, given, lists)
    notes.notes(
        sheet,
        (
            "Every sprinkler in the list is open, and passes K·√p. Leave out those that stay shut.",
            "Water of 999.1 kg/m³, which is 0.098 bar/m or 0.433 psi/ft. Velocity pressure is left out.",
            "The hose allowance is drawn at the supply, so it loses nothing in the pipes.",
            "The supply's pressure falls with flow^1.85 through the two points of its flow test.",
        ),
        (
            "Take the design area, density, C values and equivalent lengths from your code.",
            "Hazen-Williams is not for antifreeze or water mist. "
            "For a fire pump, use the network sheet.",
            "A valve's loss goes with the square of its flow, so give it near the solved flow.",
        ),
        (
            "Friction, as NFPA 13 writes it: p = 4.52·L·Q^1.85/(C^1.85·d^4.87), in psi, ft, gpm and in. "
            "As EN 12845 does: the same with 6.05×10⁵, in bar, m, L/min and mm. Both are as quoted by "
            "others; check them against your edition.",
            "Pipe sizes: xlhydro's tables, whose sources HYDRO_EXPLAIN of PIPE_ID gives.",
        ),
    )


def _inputs(panel: Panel) -> list[Input]:
    sheet = panel.sheet
    panel.heading("Inputs")
    choice(panel, "code", "Hazen-Williams as in", sheet.pick("EN 12845", "NFPA 13"), tuple(CODES))
    _, cell = panel.line(
        (panel.width - 2, "Name of the supply's node", LABEL), (2, "Main", ENTRY_NAME)
    )
    sheet.canvas.name("supply_node", cell)
    gauge = "The height of the gauge in the flow test, above the nodes' datum."
    beyond = (
        "For hose streams, drawn at the supply. For one inside the system, give a node a demand."
    )
    return [
        number(
            panel,
            "supply_elevation",
            "Elevation of the supply",
            "z",
            0,
            "m",
            of.HEAD,
            ANY,
            hint=gauge,
        ),
        number(panel, "supply_static", "Static pressure", "p_s", (3.5, 65), "barg", of.GAUGE),
        number(
            panel,
            "supply_residual",
            "Residual pressure",
            "p_r",
            (2.2, 50),
            "barg",
            of.GAUGE,
            NOT_NEGATIVE,
        ),
        number(
            panel,
            "test_flow",
            "Flow at the residual pressure",
            "Q_r",
            (1500, 700),
            "L/min",
            of.FLOW,
        ),
        number(
            panel,
            "hose_allowance",
            "Hose allowance",
            "Q_h",
            (500, 250),
            "L/min",
            of.FLOW,
            NOT_NEGATIVE,
            hint=beyond,
        ),
        number(
            panel,
            "minimum_margin",
            "Least margin allowed",
            "",
            (0.5, 10),
            "bar",
            of.LOSS,
            NOT_NEGATIVE,
        ),
        number(
            panel, "maximum_velocity", "Greatest velocity allowed", "", (10, 32), "m/s", of.VELOCITY
        ),
    ]


def _results(panel: Panel) -> str:
    panel.heading("Results")
    main = result(
        panel,
        "required_pressure",
        "Pressure needed at the supply",
        "p",
        of.GAUGE,
        "barg",
        main=True,
    )
    result(panel, "sprinkler_demand", "Flow into the system", "Q", of.FLOW, "L/min")
    result(panel, "total_flow", "With the hose allowance", "Q_t", of.FLOW, f"={FLOW_UNIT}")
    result(
        panel,
        "available_pressure",
        "Pressure available at that flow",
        "p_a",
        of.GAUGE,
        f"={UNIT}",
    )
    result(panel, "pressure_margin", "Margin", "", of.LOSS, "bar", main=True)
    result(
        panel,
        "remote_sprinkler",
        "Sprinkler that governs",
        "",
        formula="governing_node",
        number_format="General",
    )
    result(
        panel,
        "open_sprinklers",
        "Sprinklers that are open",
        "",
        formula="sprinkler_count",
        number_format="0",
    )
    result(panel, "highest_velocity", "Highest velocity", "", of.VELOCITY, "m/s")
    result(
        panel, "fastest_link", "   in the pipe", "", formula="highest_link", number_format="General"
    )
    return fixed(main)


def _supply(sheet: CalcSheet) -> None:
    """The flow test as a table for the add-in, and the result for its one row."""
    helper_cells = sheet.helper_cells
    columns = {
        "id": 'supply_node&""',
        "elevation [m]": "supply_elevation_si",
        "static pressure [Pa]": "supply_static_si",
        "residual pressure [Pa]": "supply_residual_si",
        "test flow [m3/s]": "test_flow_si",
        "hose allowance [m3/s]": "hose_allowance_si",
    }
    helper_cells.table("supply_table", [list(columns), [f"={cell}" for cell in columns.values()]])
    helper_cells.helper("Options", '="least supply, "&IF(code="","?code",code)', "net_options")
    sheet.canvas.name(
        "supply_array", helper_cells.array("The supply", f"={_SUPPLY_CALL}", 2, len(NODE_ROW))
    )
    known = ",".join(f'code="{name}"' for name in CODES)
    sheet.problem("Hazen-Williams as in", f"NOT(OR({known}))", f'"choose {" or ".join(CODES)}"')
    sheet.problem(
        "Name of the supply's node", 'supply_node=""', '"enter the name that the pipes use for it"'
    )


def _checks(sheet: CalcSheet, main: str, lists: Lists) -> None:
    sheet.page.heading("Checks")
    enough = "pressure_margin_si>=minimum_margin_si"
    least = with_decimals(from_si(sheet, "minimum_margin_si", LOSS_UNIT, of.LOSS), 2)
    check(
        sheet=sheet,
        name="margin",
        label="Margin",
        passes=enough,
        remark=f'"The supply gives "&{with_decimals("ABS(pressure_margin)", 2)}&" "&{LOSS_UNIT}&'
        'IF(pressure_margin<0," less than is needed.",'
        f'" more than is needed; at least "&{least}&" "&{LOSS_UNIT}&" is asked for.")',
    )
    within = "total_flow_si<=test_flow_si"
    check(
        sheet=sheet,
        name="test",
        label="Flow test",
        passes=within,
        remark=f'IF({within},"The total flow is within the flow that was tested.","The total flow is '
        'above the flow that was tested, so the available pressure is extrapolated.")',
    )
    found = lists.nodes.found
    sprinklers, spare = found.column("sprinkler flow"), found.column("pressure over least")
    unasked = f"SUMPRODUCT(ISNUMBER({sprinklers})*ISTEXT({spare}))"
    check(
        sheet=sheet,
        name="sprinklers",
        label="Sprinklers",
        passes=f"{unasked}+0*{main}=0",
        remark=f'IF({unasked}+0*{main}=0,"Each has its least pressure and flow; "&'
        'governing_node&" has just that.",'
        f'{unasked}&" of them have no least pressure or flow, and so may get too little.")',
    )
    slow = "highest_velocity_si<=maximum_velocity_si"
    check(
        sheet=sheet,
        name="velocity",
        label="Velocity",
        passes=slow,
        remark=f'{with_decimals("highest_velocity", 2)}&" "&{SPEED_UNIT}&" in "&highest_link&'
        f'IF({slow}," is within"," is above")&" the limit."',
    )
    agreement_check(sheet, main)
    warned = hydro_check(f'NETWORK_ROWS({ARGUMENTS},"links")')
    warned = renumbered(sheet, main, warned, "link", network_parts.SHARED_LISTS)
    results.warnings(sheet, main, warned, height=2)
    sheet.gap()


def _working(sheet: CalcSheet, given: list[Input], lists: Lists) -> None:
    working, (nodes, found), helper = Working(sheet), lists.nodes, sheet.helper_cells.helper
    working.read(*given)
    sheet.inputs_are_read()

    def supply(column: str) -> str:
        return f"INDEX(supply_array,2,{NODE_ROW.index(column) + 1})"

    spare, speeds = found.column("pressure over least"), lists.pipes.found.column("velocity")
    working.step(
        name="required_pressure",
        label="Pressure needed at the supply",
        symbol="p",
        equation="solved; plain Excel takes off what is to spare, below",
        formula=supply("pressure"),
        unit=of.GAUGE.si,
        plain="required_pressure_si-least_spare_check",
        why=reason(_SUPPLY_CALL),
        main=True,
    )
    working.step(
        "least_spare",
        "Least that a sprinkler has to spare",
        "",
        "least of p − p_min and p − (Q_min/K)²",
        found.total(f"MIN({spare})"),
        "Pa",
        f"MIN({nodes.calculated('plain_spare')})",
    )
    working.step(
        "sprinkler_demand",
        "Flow into the system",
        "Q",
        "sum of K·√p, and of the nodes' demands",
        f"-{supply('net inflow')}",
        "m³/s",
        f"SUM({nodes.calculated('plain_outflow')})",
    )
    working.step(
        "total_flow",
        "With the hose allowance",
        "Q_t",
        "Q + Q_h",
        "sprinkler_demand_si+hose_allowance_si",
        "m³/s",
    )
    working.step(
        name="available_pressure",
        label="Pressure available",
        symbol="p_a",
        equation="p_s − (p_s − p_r)·(Q_t/Q_r)^1.85",
        formula=supply("available pressure"),
        unit=of.GAUGE.si,
        plain="supply_static_check-(supply_static_check-supply_residual_check)*(total_flow_check/test_flow_check)^1.85",
    )
    working.step(
        "pressure_margin",
        "Margin",
        "",
        "p_a − p",
        "available_pressure_si-required_pressure_si",
        "Pa",
        main=True,
    )
    plain = lists.pipes.rows.calculated("plain_v")
    working.step(
        "highest_velocity",
        "Highest velocity",
        "v",
        "greatest of |4Q/(π·D²)|",
        lists.pipes.found.total(f"MAX(MAX({speeds}),-MIN({speeds}))"),
        "m/s",
        f"MAX({plain})",
    )
    helper("Row of the node that governs", "=" + place_of("least_spare_si", spare), "governing_row")
    helper("Node that governs", f"={found.cell('id', 'governing_row')}", "governing_node")
    helper(
        "Sprinklers",
        "=" + found.total(f"COUNT({found.column('sprinkler flow')})"),
        "sprinkler_count",
    )
    fastest = (
        f"MIN({place_of('highest_velocity_si', speeds)},{place_of('-highest_velocity_si', speeds)})"
    )
    helper("Fastest pipe", "=" + lists.pipes.found.cell("id", fastest), "highest_link")
    for listed in (lists.nodes, lists.pipes, lists.equipment):
        working.include_list(listed.rows, "difference")
    note = (
        "The last columns of each list check its rows: a pipe's loss by the code's formula against the "
        "pressures at its ends, and a node's inflow against K·√p. The bore of a named size is the add-in's."
    )
    working.conclude("Pressure needed", "required_pressure", of.GAUGE, UNIT, note)
