"""The duty to put on a pump's data sheet, from the route between two vessels."""

from xlhydro.functions.jobs.pump_cases import CASE_RESULTS
from xlhydro.functions.jobs.pump_sizing import SIZING_RESULTS
from xlhydro.templates.kit import notes, results, site, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.arrays import CallArray, emphasised, in_unit
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.cases import MOST_CASES, Cases, changes_list
from xlhydro.templates.kit.formulas import (
    NONE,
    capitalised,
    from_si,
    is_calculated,
    place_of,
    reason,
    with_decimals,
)
from xlhydro.templates.kit.lists import Results, first_row
from xlhydro.templates.kit.paper import Paper
from xlhydro.templates.kit.results import check, result
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.working import agreement_check
from xlhydro.templates.sheets import pump_choice, pump_duty, pump_route
from xlhydro.templates.sheets.pump_route import (
    FLOW_UNIT,
    HEAD_UNIT,
    LEVEL_UNIT,
    LOSS_UNIT,
    POWER_UNIT,
    TABLES,
)
from xlhydro.templates.sheets.pump_working import IS_MASS, RATED, show_working

PAPER = Paper(pump_route.WIDTHS, landscape=True, label_columns=3)
#: The rows of PUMP_SIZING.
_FLOWS = ("minimum", "normal", "rated")
#: The ratio of its greatest Kv to its least that any control valve can follow.
_RANGEABILITY = 10
_LOSS, _HEAD = (LOSS_UNIT, of.LOSS), (HEAD_UNIT, of.HEAD)
_LEVEL, _POWER, _PLAIN = (LEVEL_UNIT, of.GAUGE), (POWER_UNIT, of.POWER), ("", None)
#: By the column of PUMP_SIZING, each row's label, equation, and unit with its quantity.
_AT_EACH_FLOW = {
    "flow": ("Flow", "Q", (FLOW_UNIT, of.FLOW)),
    "suction loss": ("Suction loss", "Δp_s", _LOSS),
    "discharge loss": ("Discharge loss, without the valve", "Δp_d", _LOSS),
    "system head": ("Head that the route needs", "H_n = H_s + (Δp_s + Δp_d)/(ρ·g)", _HEAD),
    "head": ("Pump's head", "H·(1 + r·(1 − (Q/Q_r)²)); with no valve, H_n", _HEAD),
    "valve loss": ("Control valve's loss", "ρ·g·(the pump's head − H_n)", _LOSS),
    "choking loss": ("The loss at which it chokes", "F_L²·(p_in,abs − F_F·p_v)", _LOSS),
    "Kv": ("Its Kv", "m³/h at 1 bar, on the smaller of those two losses; IEC 60534", _PLAIN),
    "Cv": ("Its Cv", "gpm at 1 psi", _PLAIN),
    "suction pressure": ("Suction pressure", "p_s + ρ·g·(z_s − z_p) − Δp_s", _LEVEL),
    "discharge pressure": ("Discharge pressure", "suction pressure + ρ·g·head", _LEVEL),
    "NPSHA": ("NPSH available", "(p_s,abs − p_v − Δp_s)/(ρ·g) + z_s − z_p", _HEAD),
    "hydraulic power": ("Hydraulic power", "ρ·g·Q·head", _POWER),
    "shaft power": ("Shaft power", "at η, which flatters a low flow", _POWER),
}
_CASE_COLUMNS = [name.lower().replace("-", "").replace(" ", "_") for name in CASE_RESULTS]
_CHANGES_LEFT = 5
_ITEMS = (
    "An item is an input, such as temperature, source level or roughness, or a segment and its "
    "column: Valve station length."
)
_OFFERED_ITEMS = (
    *("flow", "fluid", "temperature", "density", "viscosity", "vapour pressure", "roughness"),
    *("source pressure", "source level", "destination pressure", "destination elevation"),
    *("valve loss", "minimum share", "rated share"),
)


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels, sheet.atmosphere = 16, "atmosphere"
    route = pump_route.route_list(sheet)
    sizing = CallArray(sheet, "sizing", f"PUMP_SIZING({TABLES})", list(SIZING_RESULTS), len(_FLOWS))
    pumps, points = pump_choice.comparison_array(sheet), pump_choice.chart_array(sheet)
    left, middle, right = sheet.split(5, 3)
    duty = pump_duty.duty_inputs(left, middle)
    main = _results(right, sizing)
    sheet.join()
    pump_route.working_columns(route)
    _faults(sheet, sizing, route)
    call = f"PUMP_CASES({TABLES},change_list,{pump_choice.CURVES})"
    cases = Cases(sheet, call, _CASE_COLUMNS, {"route": ("segment", "The route")})
    _checks(sheet, main, sizing, route, pumps, cases)

    sheet.purpose(
        "To find the flow, head, NPSH available and power for a pump's data sheet, from the route "
        "between its source and its destination, and to compare makers' pumps on that route.",
        "pump-sizing",
        "A route from one vessel to another, with each symbol; elevations are above one datum",
    )
    _each_flow(sheet, sizing)
    suction = f'SUMIF({route.source.column("side")},"suction",{route.column("length")})'
    left, right = sheet.split(6)
    pump_choice.route_chart(left, points, suction)
    pump_choice.curves_chart(right, pumps, points)
    sheet.join()
    pump_choice.choose_a_pump(sheet, pumps)
    _cases(sheet, cases, pumps)
    _notes(sheet)
    show_working(sheet, duty, sizing, route)
    pump_duty.duty_table(sheet)


def _results(panel: Panel, sizing: CallArray) -> str:
    sheet = panel.sheet
    by_volume = 'IF(LEFT(flow_unit,2)="lb","gpm","m3/h")'
    sheet.helper_cells.helper(
        "Unit of a volume flow", f'=IF({IS_MASS},{by_volume},flow_unit&"")', FLOW_UNIT
    )
    panel.heading("Results, at the rated flow")
    head, level = (of.HEAD, f"={HEAD_UNIT}"), (of.GAUGE, f"={LEVEL_UNIT}")
    result(panel, "rated_flow", "Rated flow", "Q_r", of.FLOW, f"={FLOW_UNIT}", main=True)
    result(panel, "rated_mass_flow", "   by mass", "", of.MASS_FLOW, "kg/h")
    main = result(panel, "rated_head", "Rated head", "H", of.HEAD, "m", main=True)
    result(panel, "static_head", "   of which static", "H_s", *head)
    result(panel, "suction_pressure", "Suction pressure", "", of.GAUGE, "barg")
    result(panel, "discharge_pressure", "Discharge pressure", "", *level)
    result(panel, "differential_pressure", "Differential pressure", "Δp", of.LOSS, "kPa")
    result(panel, "shutoff_pressure", "Discharge pressure at shut-off", "", *level)
    result(panel, "npsh_available", "NPSH available", "NPSHA", *head, main=True)
    result(panel, "npsh_margin", "NPSH margin", "", *head, optional=True)
    result(panel, "hydraulic_power", "Hydraulic power", "P_h", of.POWER, f"={POWER_UNIT}")
    result(panel, "shaft_power", "Shaft power", "P", of.POWER, "kW", main=True)
    for name, column in (("rated_mass_flow", "mass flow"), ("velocity", "highest velocity")):
        sheet.helper_cells.helper(column, f"={sizing.number(column, RATED)}", f"{name}_si")
    result(panel, "velocity", "Highest velocity", "", of.VELOCITY, "m/s")
    return fixed(main)


def _faults(sheet: CalcSheet, sizing: CallArray, route: Results) -> None:
    """A fault of the inputs stops every segment, so it is told of before theirs."""
    verdict, remark = (sizing.text(name, RATED) for name in ("verdict", "remark"))
    sheet.defer(
        "Inputs", f'AND({verdict}="ERROR",LEFT({remark},5)="duty:")', f"MID({remark},7,999)"
    )
    route.stop_at_faults()
    sheet.defer("The pump", f'OR({verdict}="",{verdict}="ERROR")', reason(sizing.call))


def _checks(
    sheet: CalcSheet, main: str, sizing: CallArray, route: Results, pumps: CallArray, cases: Cases
) -> None:
    sheet.page.heading("Checks")
    calculated = is_calculated(main)

    def fails(limit: str) -> str:
        return f'SUMPRODUCT(--ISNUMBER(FIND("{limit}",{sizing.column("verdict")})))>0'

    lowest = sheet.helper_cells.helper("Lowest NPSHA", f"={cases.worst('npsha', 'MIN')}+0")
    falls = f"{lowest}<{cases.cell('npsha', 0)}"
    in_the_case = f'" in the case "&{cases.where("npsha", "MIN")}'
    site.npsh_check(sheet, HEAD_UNIT, lowest, f'IF({falls},{in_the_case},"")')
    margins = sizing.column("margin over boiling")
    where = f"INDEX({sizing.column('nearest to boiling')},{place_of(f'MIN({margins})', margins)})"
    check(
        sheet=sheet,
        name="boiling",
        label="Pressure along the route",
        passes=f"AND({calculated},NOT({fails('boiling')}))",
        remark=f'IF({fails("boiling")},"It falls to the vapour pressure at the end of "&{where}&": the '
        f'liquid will boil there, or the line not run full.",IF({calculated},"It stays above the vapour '
        'pressure at each flow."))',
    )
    kvs = sizing.column("Kv")
    spread = sheet.helper_cells.helper(
        "Greatest Kv over least", f"=IFERROR(MAX({kvs})/MIN({kvs}),{NONE})"
    )
    check(
        sheet=sheet,
        name="valve",
        label="Control valve",
        passes=f"AND({calculated},NOT({fails('choking')}),{spread}<={_RANGEABILITY})",
        remark=f'IF(valve_loss="","There is none.",IF({fails("choking")},"It chokes, and will cavitate '
        'or flash: give it less loss, more pressure at its inlet, or a higher FL.","It does not choke. '
        f'Its greatest Kv is "&{with_decimals(spread, 1)}&" times its least; '
        f'up to {_RANGEABILITY} is easy to control."))',
        moot=f'AND({calculated},valve_loss="")',
    )
    share, nearest = (
        sizing.cell(f"{name} velocity limit", RATED) for name in ("share of", "nearest to")
    )
    check(
        sheet=sheet,
        name="velocity",
        label="Velocity",
        passes=f"AND({calculated},{share}<=1)",
        remark=f'IF(ISNUMBER({share}),{nearest}&" runs at "&{with_decimals(f"100*{share}", 0)}&'
        f'"% of its limit.",IF({calculated},"No limit is set."))',
        moot=f"AND({calculated},NOT(ISNUMBER({share})))",
    )
    _chosen_pump_check(sheet, calculated, pumps, cases)
    verdicts, base = cases.column("verdict"), cases.cell("verdict", 0)
    # What fails as it is entered has its own check.
    failing = f'SUMPRODUCT((LEFT({verdicts},4)="FAIL")*({verdicts}&""<>{base}&""))'
    least = f'{with_decimals(from_si(sheet, lowest, *_HEAD), 2)}&" "&{HEAD_UNIT}'
    check(
        sheet=sheet,
        name="cases",
        label="Other cases",
        passes=f"AND({calculated},{failing}=0)",
        remark=f'IF({cases.cell("case", 1)}&""="","There are none.",IF({failing}>0,{failing}&" of them '
        'would fail a further limit; see the cases side by side.","None of them fails a further limit.")'
        f'&IF({falls}," NPSHA falls to "&{least}&{in_the_case}&".",""))',
        moot=f'AND({calculated},{cases.cell("case", 1)}&""="")',
    )
    agreement_check(sheet, main)
    remark = sizing.text("remark", RATED)
    warned = _first_case(sheet, "First case with a warning", f"LEN({cases.column('remark')})>0")
    of_a_case = f'"In the case "&{cases.cell("case", warned)}&": "&{cases.cell("remark", warned)}'
    said = f'IF({remark}<>"",{remark},IF({warned}>0,{of_a_case},"OK"))'
    results.warnings(sheet, main, said, height=2)


def _first_case(sheet: CalcSheet, label: str, condition: str) -> str:
    """The number of the first case for which an array `condition` holds; negative if there is none."""
    return f"({first_row(sheet, label, 'case_array', condition, below_header=True)}-2)"


def _chosen_pump_check(sheet: CalcSheet, calculated: str, pumps: CallArray, cases: Cases) -> None:
    """It must pass in every case. Its own shut-off pressure is told if it is above the estimate."""
    helper, row = sheet.helper_cells.helper, "MATCH(chosen_pump,options_chosen_pump,0)-2"
    name, verdict, remark = (pumps.text(column, row) for column in ("pump", "verdict", "remark"))

    def first_case(label: str, test: str) -> str:
        """`test` has {0} for the chosen pump's verdicts."""
        of_each_pump = (
            f'(chosen_pump="{letter.upper()}")*{test.format(cases.column(f"pump_{n}_verdict"))}'
            for n, letter in enumerate(pump_choice.LETTERS, 1)
        )
        return _first_case(sheet, f"Chosen pump: {label}", "+".join(of_each_pump))

    failing = first_case("first case that it fails", '(LEFT({0},4)="FAIL")')
    doubted = first_case("first case with no clear pass", '(LEN({0})>0)*({0}&""<>"PASS")')
    in_a_case = (
        f'IF({failing}>0,"It fails in the case "&{cases.cell("case", failing)}&". ",'
        f'IF({doubted}>0,"It has a warning in the case "&{cases.cell("case", doubted)}&'
        '": enter that case as the inputs to read it. ",""))'
    )
    shutoff = pumps.cell("shut-off pressure", row)
    higher = (
        f'=IFERROR(IF({shutoff}+0>shutoff_pressure_si,{from_si(sheet, shutoff, *_LEVEL)},""),"")'
    )
    higher = helper("Chosen pump: shut-off pressure, if above the estimate", higher)
    above = (
        f'IF({higher}="","","It shuts off at "&{with_decimals(higher, 2)}&" "&{LEVEL_UNIT}&", '
        'above the estimate. ")'
    )
    check(
        sheet=sheet,
        name="pump",
        label="The pump that is chosen",
        passes=f'AND({calculated},{verdict}="PASS",{doubted}<0)',
        remark=f'IF(chosen_pump="none","None is chosen yet.",IF({name}="","That place has no curve.",'
        f'{name}&": "&{verdict}&". "&IF({remark}="","",{capitalised(remark)}&". ")'
        f"&{in_a_case}&{above}))",
        moot=f'AND({calculated},chosen_pump="none")',
    )


def _each_flow(sheet: CalcSheet, sizing: CallArray) -> None:
    """The cell for the row `head` at the normal flow is named `normal_case_head`."""
    page = sheet.page
    page.heading("Minimum, normal and rated flow")
    equations, header = page.width - 3 - 2 * len(_FLOWS) - 1, styles.HEADER | {"align": "right"}
    page.line(
        (3 + equations, None, styles.HEADER),
        *((2, flow.title(), header) for flow in _FLOWS),
        (1, None, styles.HEADER),
    )
    for column, (label, equation, (unit, quantity)) in _AT_EACH_FLOW.items():
        name = "needed" if column == "system head" else column.lower().replace(" ", "_")
        main = name in ("flow", "head", "npsha")
        values = (sizing.number(column, row, optional=True) for row in range(len(_FLOWS)))
        _, _, *cells, _ = page.line(
            (3, label, emphasised(styles.LABEL, main)),
            (equations, equation, emphasised(styles.EQUATION, main)),
            *(
                (2, f"={in_unit(sheet, value, unit, quantity)}", emphasised(styles.NUMBER, main))
                for value in values
            ),
            (1, f'={unit}&""' if unit else None, emphasised(styles.UNIT, main)),
        )
        for flow, cell in zip(_FLOWS, cells, strict=True):
            sheet.canvas.name(f"{flow}_case_{name}", cell)
        sheet.significant += cells
    sheet.gap()


def _cases(sheet: CalcSheet, cases: Cases, pumps: CallArray) -> None:
    aged = ("Aged pipe", "roughness", *sheet.pick(("0.3", "mm"), ("0.012", "in")))
    # The list starts further right, so that its items stand in the page's widest column.
    page, top = sheet.page, sheet.page.row
    sheet.page = Panel(sheet, _CHANGES_LEFT, page.width - _CHANGES_LEFT + 1, page.row)
    changes = changes_list(sheet, _ITEMS, (aged, ("More flow", "flow", "115%")), _OFFERED_ITEMS)
    page.row, sheet.page = sheet.page.row, page
    cases.header("The cases side by side, each sized at its rated flow")
    cases.row("flow", "Rated flow", of.FLOW, FLOW_UNIT, governs="MAX")
    cases.row("head", "Rated head", of.HEAD, HEAD_UNIT, governs="MAX")
    cases.row("npsha", "NPSH available", of.HEAD, HEAD_UNIT, governs="MIN")
    cases.row("shaft_power", "Shaft power", of.POWER, POWER_UNIT, governs="MAX")
    cases.row("shutoff_pressure", "Pressure at shut-off", of.GAUGE, LEVEL_UNIT, governs="MAX")
    cases.row("greatest_kv", "Valve's greatest Kv", governs="MAX", number_format="0.0")
    cases.row("least_kv", "Valve's least Kv", governs="MIN", number_format="0.0")
    cases.row("margin_over_choking", "Its margin over choking", of.LOSS, LOSS_UNIT, governs="MIN")
    cases.row("margin_over_boiling", "Margin over boiling", of.LOSS, LOSS_UNIT, governs="MIN")
    cases.row("highest_velocity", "Highest velocity", of.VELOCITY, "velocity_unit", governs="MAX")
    look = styles.REMARK | {"align": "right", "indent": 0}
    verdicts = [(1, f'={cases.cell("verdict", n)}&""', look) for n in range(MOST_CASES + 1)]
    label = (sheet.page.width - len(verdicts) - 2, "Verdict", styles.LABEL)
    sheet.page.line(label, *verdicts, (2, None, styles.ROW), height=2)
    _pumps_in_cases(sheet, cases, pumps)
    sheet.gap()
    sheet.print_only_with(changes.area, top)


def _pumps_in_cases(sheet: CalcSheet, cases: Cases, pumps: CallArray) -> None:
    """A row for each maker's pump, named `cases_pump_a` and so on. It is blank with no curve."""
    for row, letter in enumerate(pump_choice.LETTERS):
        name = pumps.text("pump", row)
        said = (f'{cases.cell(f"pump_{row + 1}_verdict", n)}&""' for n in range(MOST_CASES + 1))
        short = '=IF({0}="PASS, warned","WARN",SUBSTITUTE({0},"FAIL: ",""))'
        look = {"font_size": 9, "align": "right", "shrink": True}
        cells = [(1, short.format(one), look) for one in said]
        label = f'=IF({name}="","",{name}&": PASS, or the limits that it fails")'
        _, first, *_, last = sheet.page.line((sheet.page.width - len(cells) - 2, label, {}), *cells)
        sheet.canvas.name(f"cases_pump_{letter}", first.span(last))
        passes = ",".join(f'{first.first.a1}="{word}"' for word in ("", "PASS", "WARN"))
        sheet.canvas.restyle_if(first.span(last), f"NOT(OR({passes}))", styles.ALARM)


def _notes(sheet: CalcSheet) -> None:
    notes.notes(
        sheet,
        (
            notes.STEADY,
            "The liquid is at rest in both vessels, so list the entrance and the exit as fittings.",
            "Pressures along the route include the velocity head. Equipment's loss goes with the "
            "square of the flow.",
            "With a control valve the pump runs at one speed, on a parabola from its shut-off "
            "head to its rated point. Without one, its head is what the route needs.",
        ),
        (
            "The data sheet's curve and efficiency are estimates, until a maker's are compared.",
            "A maker's curve is taken to be for water, and is not corrected for viscosity. Energy "
            "leaves out the losses of the motor and its drive.",
            "NPSHA refers to the pump's elevation, and allows for no dissolved gas.",
            notes.FRICTION_ACCURACY,
        ),
        (notes.FRICTION, notes.PROPERTIES, notes.FITTINGS, notes.ATMOSPHERE, notes.ROUGHNESS),
    )
