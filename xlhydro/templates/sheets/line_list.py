"""A job's lines, each with its own fluid, against limits on velocity, gradient and loss."""

from itertools import pairwise

from xlhydro.functions.jobs.line_columns import RESULTS
from xlhydro.functions.jobs.line_list import NO_FLOW
from xlhydro.templates.kit import charts, fittings, notes, pipe_rows, results, site, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.charts import Axis, Series
from xlhydro.templates.kit.formulas import is_calculated, plain_to_si
from xlhydro.templates.kit.inputs import Input, Rule, number
from xlhydro.templates.kit.lists import EditableList, Results
from xlhydro.templates.kit.paper import Paper
from xlhydro.templates.kit.results import check, result
from xlhydro.templates.kit.row_faults import fault_in_list
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.working import Working, agreement_check
from xlhydro.templates.record import list_body
from xlhydro.templates.sheets import line_list_inputs as given

PAPER = Paper(given.WIDTHS, landscape=True, label_columns=4)
GAS_SHARE = Rule("a share above 0% and up to 40%", "{0}>0,{0}<=0.4", percent=True)
_CALL = (
    'LINE_LIST(line_input_list,"SI",liquid_velocity_used,liquid_gradient_used,gas_velocity_used,'
    "gas_gradient_used,gas_loss_share_si,liquid_list,fitting_method,atmosphere_si)"
)
_LOSS_UNIT = "greatest_loss_unit"
_OWN_LIQUIDS = 5
#: A gas that loses less than this share of its pressure expands too little for the real gas to tell.
_NEAR_IDEAL = 0.01
#: The ends of the chart's bars, in percent of a line's nearest limit.
_BANDS = (0, 20, 40, 60, 80, 100)


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels, sheet.atmosphere = 16, "atmosphere"
    example = sheet.pick(given.LINES, given.US_LINES)
    lines = EditableList(
        sheet,
        "line",
        "The lines",
        given.COLUMNS,
        example,
        sheet.rows,
        header_lines=3,
        main=True,
        ends_page=True,
    )
    found = Results(lines, "line", _CALL, list(RESULTS))
    _show_results(lines, found)
    _show_working(lines, found)

    sheet.purpose(
        "To check each line of a job, whether it carries a liquid, steam or a gas, against limits "
        "on velocity, gradient and loss, and to find the smallest size that would pass."
    )
    left, right = sheet.split(10)
    limits = _limits(left)
    altitude = site.altitude_input(left)
    fittings.method_input(left)
    main = _totals(right, found)
    sheet.join()
    liquid = [sheet.pick(given.LIQUID, given.US_LIQUID)]
    title = "Liquids of your own, to name in the list"
    EditableList(sheet, "liquid", title, given.LIQUID_COLUMNS, liquid, _OWN_LIQUIDS, header_lines=3)
    _checks(sheet, main, found)
    _chart(sheet, found)
    _notes(sheet)
    _working(sheet, altitude, limits, found)


def _show_results(lines: EditableList, found: Results) -> None:
    canvas = lines.sheet.canvas
    body = list_body(lines.area)
    verdicts = body._replace(left=body.right + 1, right=body.right + 2)
    first = f"LEFT({verdicts.first.area.fixed_a1.rpartition('$')[0]}{verdicts.top},4)"
    canvas.restyle_if(verdicts, f'OR({first}="FAIL",{first}="ERRO")', styles.ALARM)
    lines.show("verdict", "Verdict", found.cell("verdict"), text=True, width=2)
    lines.continue_on_new_page("Each line's results", (118, 128, 70, 54, 70, 52, 60, 128, 590))
    lines.calculate("name", "Line", found.cell("id"), text=True)
    lines.calculate("size_used", "Size", found.cell("size"), text=True)
    lines.show("phase", "Phase", found.cell("phase"), text=True)
    for name, quantity, unit in (
        ("velocity", of.VELOCITY, "highest_velocity_unit"),
        ("gradient", of.GRADIENT, "steepest_gradient_unit"),
        ("loss", of.LOSS, _LOSS_UNIT),
    ):
        lines.show(name, name.title(), found.cell(name), quantity, f"={unit}")
    outlet = found.cell("outlet pressure")
    lines.show("outlet_pressure", "Outlet pressure", outlet, of.GAUGE, "=line_pressure_unit")
    lines.show("smallest", "Smallest size that passes", found.cell("smallest size"), text=True)
    heading = "Warning, or why it is not calculated"
    lines.show("remark", heading, _with_liquids_row(found.cell("remark")), text=True)


def _with_liquids_row(remark: str) -> str:
    return fault_in_list(remark, "liquids", "liquid", "Your own liquids")


def _show_working(lines: EditableList, found: Results) -> None:
    """These cells have no names, of which a long list has enough to slow Calc."""
    sheet, cell = lines.sheet, found.cell
    lines.continue_on_new_page(
        "Each line's working, and the same by plain Excel", (118, *(82,) * 14)
    )
    lines.calculate("label", "Line", cell("id"), text=True)
    # A subheading has no verdict. Like a line with no flow, it has no working.
    verdict = found.text("verdict")
    lines.calculate_only_if(f'AND({verdict}<>"",{verdict}<>"{NO_FLOW}")')
    for name, column, heading, unit, digits in (
        ("density", "density", "Density, ρ", "kg/m³", ""),
        ("viscosity", "viscosity", "Viscosity, μ", "Pa·s", ""),
        ("actual_flow", "flow", "Actual flow, Q", "m³/s", ""),
        ("bore", "bore", "Bore, D", "m", "0.00000"),
        ("wall", "roughness", "Roughness, ε", "m", "0.00E+00"),
        ("total_k", "K", "Sum of K", "", "0.00"),
        ("reynolds", "Re", "Reynolds number", "", "#,##0"),
        ("factor", "f", "Darcy factor, f", "", "0.00000"),
    ):
        lines.calculate(name, heading, cell(column), unit, digits)
    volume, mass = (
        plain_to_si(sheet, lines.cell("flow"), lines.cell("flow_unit"), quantity)
        for quantity in (of.FLOW, of.MASS_FLOW)
    )
    density, loss, inlet = cell("density"), cell("loss"), cell("inlet pressure")
    flow = f"IFERROR({volume},IFERROR({mass}/{density},{cell('flow')}))"
    plain = pipe_rows.plain_columns(
        found,
        flow=flow,
        bore=cell("bore"),
        roughness=pipe_rows.typed_or_found(found, "roughness", "roughness"),
        density=density,
        viscosity=cell("viscosity"),
    )
    level = lines.calculate("plain_level", "Plain Δp", plain.loss, "Pa", "#,##0.0")
    # A gas's outlet must satisfy p1² − p2² = 2·p1·(Δp + ρv²·ln(p1/p2)).
    spent = f"({level}+{density}*{plain.velocity}^2*LN({inlet}/({inlet}-{loss})))"
    expanded = f"IF({loss}>{_NEAR_IDEAL}*{inlet},{loss},{inlet}-SQRT({inlet}^2-2*{inlet}*{spent}))"
    whole = f'IF({cell("phase")}&""="gas",{expanded},{level})'
    whole = lines.calculate("plain_loss", "With a gas's expansion", whole, "Pa", "#,##0.0")
    pairs = ((plain.velocity, cell("velocity")), (plain.factor, cell("f")), (whole, loss))
    pipe_rows.difference_column(lines, *(pipe_rows.relative_difference(*pair) for pair in pairs))


def _limits(panel: Panel) -> list[Input]:
    panel.heading("Limits, unless a line has its own")
    limits = [
        number(panel, name, label, "", example, unit, quantity)
        for name, label, example, unit, quantity in (
            ("liquid_velocity", "Liquid: greatest velocity", (2.4, 8), "m/s", of.VELOCITY),
            ("liquid_gradient", "Liquid: greatest gradient", (50, 2), "kPa/100 m", of.GRADIENT),
            ("gas_velocity", "Steam and gas: greatest velocity", (30, 100), "m/s", of.VELOCITY),
            ("gas_gradient", "Steam and gas: greatest gradient", (25, 1), "kPa/100 m", of.GRADIENT),
        )
    ]
    label, aside = "Steam and gas: greatest loss", "share of the absolute pressure"
    return [*limits, number(panel, "gas_loss_share", label, "", 0.1, rule=GAS_SHARE, aside=aside)]


def _totals(panel: Panel, found: Results) -> str:
    panel.heading("Results")
    verdicts = found.column("verdict")
    for name, label, test in (
        ("listed", "Lines in the list", f"SUMPRODUCT(--(LEN({verdicts})>0))-1"),
        (
            "passing",
            "   of which within their limits",
            f'SUMPRODUCT(--(LEFT({verdicts},4)="PASS"))',
        ),
        ("failing", "   of which over a limit", f'SUMPRODUCT(--(LEFT({verdicts},4)="FAIL"))'),
        ("idle", "   of which with no flow", f'SUMPRODUCT(--({verdicts}&""="{NO_FLOW}"))'),
        ("faulty", "   of which not calculated", f'SUMPRODUCT(--(LEFT({verdicts},5)="ERROR"))'),
    ):
        count, main = found.total(test), name == "failing"
        result(panel, f"lines_{name}", label, "", formula=count, number_format="0", main=main)
    result(panel, "highest_velocity", "Highest velocity", "", of.VELOCITY, "m/s")
    result(panel, "steepest_gradient", "Steepest gradient", "", of.GRADIENT, "kPa/100 m")
    return fixed(result(panel, "greatest_loss", "Greatest loss", "", of.LOSS, "kPa"))


def _checks(sheet: CalcSheet, main: str, found: Results) -> None:
    found.stop_at_faults(_with_liquids_row)
    sheet.page.heading("Checks")
    calculated = is_calculated(main)
    first = found.first_row("First line over a limit", f'LEFT({found.column("verdict")},4)="FAIL"')
    others = 'IF(lines_failing>1,", and "&(lines_failing-1)&" more that the list marks","")'
    check(
        sheet=sheet,
        name="limits",
        label="Limits",
        passes=f"AND({calculated},lines_failing=0)",
        remark=f'IF(lines_failing>0,"Over a limit: "&{found.cell("id", first)}&{others}&".",'
        f'IF({calculated},"Every line"&IF(lines_idle>0," with a flow","")&" is within its limits."))',
    )
    agreement_check(sheet, main)
    results.warnings(sheet, main, pipe_rows.first_remarks(found, "id", _with_liquids_row))
    sheet.gap()


def _chart(sheet: CalcSheet, found: Results) -> None:
    sheet.page.heading("How much of their nearest limit the lines use")
    shares = found.column("share of limit")
    above = [f"SUMPRODUCT(ISNUMBER({shares})*({shares}>{band / 100:g}))" for band in _BANDS]
    labels = [*(f"{low} to {high}%" for low, high in pairwise(_BANDS)), "Over the limit"]
    counts = [*(f"={low}-{high}" for low, high in pairwise(above)), f"={above[-1]}"]
    column = sheet.helper_cells.column
    series = Series("Lines", column("Chart: bands", labels), column("Chart: lines", counts))
    area = charts.reserve(sheet.page, 14)
    x, y = Axis("Share of the limit"), Axis("Number of lines", from_zero=True)
    charts.column_chart(sheet, area, x, y, [series])


def _notes(sheet: CalcSheet) -> None:
    notes.notes(
        sheet,
        (
            "Steady, single-phase flow. The loss is to friction and fittings; the outlet pressure "
            "has the lift too.",
            "Velocity and gradient are those at the inlet. The gradient is of the straight pipe alone.",
            "A gas or steam expands along the line at one temperature. Above 300 kg/m³ a gas is a "
            "dense fluid, and has a liquid's limits.",
            "Nm3 is at 0 °C, Sm3 at 15 °C and scf at 60 °F. Any other volume is the actual one.",
        ),
        (
            notes.FRICTION_ACCURACY,
            "The starting limits are examples: set those of your project.",
            "The wall is not checked for pressure. Condensate and surge are not covered. A liquid "
            "that would boil at its outlet fails.",
        ),
        (notes.FRICTION, f"{notes.PROPERTIES} {notes.FITTINGS} {notes.ATMOSPHERE}"),
    )
    sheet.gap()


def _working(sheet: CalcSheet, altitude: Input, limits: list[Input], found: Results) -> None:
    working, lines = Working(sheet), found.source
    site.atmosphere_steps(working, altitude)
    working.read(*limits)
    sheet.problem(
        lines.title, f"COUNTA({lines.table})<={lines.area.width}", '"list at least one line"'
    )
    sheet.problem(
        lines.title,
        "IFERROR(AND(lines_idle>0,lines_idle=lines_listed),FALSE)",
        '"give a line a flow"',
    )
    sheet.inputs_are_read()
    for name, label, column, unit, plain in (
        ("highest_velocity", "Highest velocity", "velocity", "m/s", "plain_v"),
        ("steepest_gradient", "Steepest gradient", "gradient", "Pa/m", ""),
        ("greatest_loss", "Greatest loss", "loss", "Pa", "plain_loss"),
    ):
        working.step(
            name=name,
            label=label,
            symbol="",
            equation="of all the lines",
            formula=f"IF(lines_faulty=0,MAX({found.column(column)}),NA())",
            unit=unit,
            plain=f"MAX({lines.calculated(plain)})" if plain else f"{name}_si",
            main=name == "greatest_loss",
        )
    working.include_list(lines, "difference")
    note = (
        f"{pipe_rows.NOTE} Properties, bores, a material's roughness, the K of named fittings, a "
        "standard flow's density, f in transitional flow and the expansion of a gas that loses "
        "over 1% of its pressure are taken over from the add-in."
    )
    working.conclude("Greatest loss", "greatest_loss", of.LOSS, _LOSS_UNIT, note)
