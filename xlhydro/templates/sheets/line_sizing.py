"""The smallest standard pipe that meets limits on velocity and on pressure loss."""

from xlhydro.reference.fittings import FITTINGS
from xlhydro.templates.kit import charts, fittings, inputs, notes, pipe, results, series, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.charts import Axis, Point, Series
from xlhydro.templates.kit.fluid import Fluid
from xlhydro.templates.kit.formulas import from_si, reason, with_decimals
from xlhydro.templates.kit.inputs import NOT_NEGATIVE, Input, Rule, number
from xlhydro.templates.kit.lists import Column, EditableList
from xlhydro.templates.kit.paper import PORTRAIT_WITH_NAMES
from xlhydro.templates.kit.results import check, result
from xlhydro.templates.kit.row_faults import row_faults
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.working import Working, agreement_check
from xlhydro.templates.sheets.line_candidates import (
    BORE_UNIT,
    UNIT,
    Candidates,
    candidates,
    fitting_k,
    line_loss,
)

PAPER = PORTRAIT_WITH_NAMES
COLUMNS = (
    Column(
        name="name",
        heading="Fitting",
        kind="text",
        options=[fitting.name for fitting in FITTINGS],
        free=True,
        hint="Or type one: reducer from 80 mm, K 2.5.",
    ),
    Column("count", "Count", rule=Rule("a whole number, zero or more", "{0}>=0,{0}=INT(N({0}))")),
)
LISTED = (
    ("entrance", 1),
    ("elbow 90", 4),
    ("gate valve", 2),
    ("swing check valve", 1),
    ("exit", 1),
)


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels = 17
    sheet.purpose(
        "To choose the smallest standard pipe in which the stated flow stays within a limit on "
        "velocity and a limit on the loss to friction and fittings."
    )
    left, right = sheet.split()
    left.heading("Inputs")
    given = [
        number(left, "flow", "Flow", "Q", (10, 45), "m3/h", of.FLOW),
        number(left, "length", "Pipe length", "L", (60, 200), "m", of.LENGTH),
        number(
            left,
            "allowed_loss",
            "Greatest loss allowed",
            "Δp_max",
            (40, 6),
            "kPa",
            of.LOSS,
            aside="without lift",
        ),
        number(
            left,
            "maximum_velocity",
            "Greatest velocity allowed",
            "v_max",
            (2.4, 8),
            "m/s",
            of.VELOCITY,
        ),
        number(
            left,
            "minimum_velocity",
            "Least velocity wanted",
            "v_min",
            (0.6, 2),
            "m/s",
            of.VELOCITY,
            NOT_NEGATIVE,
        ),
    ]
    inputs.choice(left, "schedule", "Series of pipe", "sch 40", series.NAMES, free=True)
    roughness = pipe.wall_inputs(left, "commercial steel")
    fluid = Fluid(left, ("density", "viscosity"))
    pipe.method_input(left)
    fittings.method_input(left)
    given.append(number(left, "extra_k", "K of anything not listed", "K_x", 0, rule=NOT_NEGATIVE))
    main = _results(right)
    sheet.join()
    plain_k = _fittings(sheet)
    tried = candidates(sheet)
    _checks(sheet, main, fluid)

    _charts(sheet, main, tried)
    _working(sheet, given, roughness, fluid, plain_k)
    notes.notes(
        sheet,
        (
            notes.STEADY,
            notes.CONSTANT_PROPERTIES,
            "Valves are fully open, and fittings are of the pipe's own size.",
        ),
        (notes.FRICTION_ACCURACY, "The wall is not checked for pressure, nor the pipe for surge."),
        (
            notes.FRICTION,
            notes.PROPERTIES,
            notes.FITTINGS,
            notes.ROUGHNESS,
        ),
    )


def _results(panel: Panel) -> str:
    panel.heading("Results")
    _, size = panel.line(
        (panel.width - 2, "Selected size", styles.LABEL | styles.MAIN),
        (2, "=chosen_size", styles.UNIT | styles.MAIN | {"align": "center"}),
    )
    panel.sheet.canvas.name("selected_size", size)
    result(
        panel,
        "bore",
        "Its bore",
        "D",
        of.BORE,
        "mm",
        formula=from_si(panel.sheet, "diameter_si", BORE_UNIT, of.BORE),
    )
    main = result(
        panel, "total_loss", "Total loss", "Δp", of.LOSS, "kPa", formula=line_loss(), main=True
    )
    result(panel, "friction_loss", "   of which friction", "Δp_f", of.LOSS, f"={UNIT}")
    result(panel, "local_loss", "   of which fittings", "Δp_K", of.LOSS, f"={UNIT}")
    result(
        panel,
        "loss_share",
        "Share of the allowed loss",
        "",
        formula="total_loss_si/allowed_loss_si",
        number_format="0.0%",
    )
    result(panel, "total_k", "Sum of loss coefficients", "ΣK")
    pipe.flow_results(panel)
    results.as_used(panel, "roughness", "Roughness used", "ε", of.BORE)
    results.as_used(panel, "density", "Density used", "ρ", of.DENSITY)
    results.as_used(panel, "viscosity", "Viscosity used", "μ", of.VISCOSITY)
    return fixed(main)


def _fittings(sheet: CalcSheet) -> str:
    """The list of fittings. Returns the plain formula of their sum."""
    title = "Fittings, with their K in the selected size"
    listed = EditableList(sheet, "fitting", title, COLUMNS, LISTED, sheet.rows, header_lines=1)
    trial = "FITTING_K(fitting_list,0.05)"
    # A reducer may not suit the trial's bore, so this speaks only if no candidate can be calculated.
    fails = f"AND(candidate_count=0,ISERROR({trial}))"
    why = sheet.helper_cells.helper("Why the fittings fail", f'=IF({fails},{reason(trial)},"")')
    for problem in row_faults(sheet, why, {"fittings": ("fitting", "Fittings")}):
        sheet.defer(*problem)
    sheet.defer("Fittings", fails, why)
    k = fitting_k("diameter_used", f'{listed.cell("name")}&""')
    k = listed.calculate("k", "K each", k, number_format="0.000")
    total = listed.calculate("total", "K", f"{listed.cell('count')}*{k}", number_format="0.000")
    lost = from_si(sheet, f"{total}*velocity_pressure_si", UNIT, of.LOSS)
    listed.calculate("loss", "Loss", lost, f"={UNIT}")
    return f"IF({listed.complete},SUM({listed.calculated('total')})+extra_k_check,NA())"


def _checks(sheet: CalcSheet, main: str, fluid: Fluid) -> None:
    sheet.page.heading("Checks")
    slow = "velocity_si<minimum_velocity_si"
    check(
        sheet=sheet,
        name="velocity",
        label="Velocity",
        passes=f"AND(velocity_si<=maximum_velocity_si,NOT({slow}))",
        remark=f'{with_decimals("velocity", 2)}&" "&velocity_unit&IF({slow},'
        '" is below the least wanted, and no smaller candidate meets the limits."," is within the limits.")',
    )
    check(
        sheet=sheet,
        name="loss",
        label="Loss",
        passes="total_loss_si<=allowed_loss_si",
        remark=f'"The line loses "&{with_decimals("100*loss_share", 0)}&"% of what is allowed."',
    )
    crane = 'AND(fitting_method="Crane",reynolds_number_si<2300)'
    check(
        sheet=sheet,
        name="regime",
        label="Flow regime",
        passes=f'AND(regime<>"transitional",NOT({crane}))',
        remark=f'"Re "&{with_decimals("reynolds_number_si", 0)}&" is "&regime&IF(regime="transitional",",'
        ' where no friction factor is reliable.",'
        f'IF({crane},", where Crane\'s K is too low; choose Darby.","."))',
    )
    is_own = 'SUMPRODUCT(--(candidate_list&""=chosen_size))>0'
    may_clash = f"AND({pipe.BY_MATERIAL},OR({is_own},{series.is_of_other_material(sheet)}))"
    doubts = f'=IF({may_clash},{pipe.size_check("chosen_size")},"OK")'
    doubts = sheet.helper_cells.helper("HYDRO_CHECK", doubts)
    check(
        sheet=sheet,
        name="material",
        label="Material and size",
        passes=f'AND(diameter_si>0,{doubts}="OK")',
        remark=f'IF({doubts}="OK","The size is "&chosen_size&", and the roughness is "&'
        f'IF(roughness="","that of "&material,"as typed"),{doubts})&"."',
    )
    agreement_check(sheet, main)
    results.warnings(sheet, main, fluid.checked(lambda rho, mu: line_loss(rho, mu, unit='"Pa"')))


def _charts(sheet: CalcSheet, main: str, tried: Candidates) -> None:
    sheet.page.heading("Sensitivity to the bore")
    x = Axis("Bore", BORE_UNIT)
    for panel, figure, axis, column, limit, point in zip(
        sheet.split(),
        ("Figure 1. Loss in each candidate", "Figure 2. Velocity in each candidate"),
        (Axis("Loss", UNIT, logarithmic=True), Axis("Velocity", "velocity_unit")),
        (tried.losses, tried.velocities),
        (
            from_si(sheet, "allowed_loss_si", UNIT, of.LOSS),
            from_si(sheet, "maximum_velocity_si", "velocity_unit", of.VELOCITY),
        ),
        (main, "velocity"),
        strict=True,
    ):
        panel.caption(figure)
        level, bores = sheet.helper_cells.helper("Limit", f"={limit}"), tried.bores
        limits = sheet.helper_cells.column(
            "Limit", [f'=IF(ISNUMBER({cell}),{level},"")' for cell in bores.cells()]
        )
        lines = [
            Series("Candidates", bores, column, marked=True, anchor=0),
            Series("Limit", bores, limits, anchor=0),
        ]
        charts.line_chart(
            sheet, charts.reserve(panel, 12), x, axis, lines, Point("bore", point, "Selected")
        )
    sheet.join()


def _working(
    sheet: CalcSheet, given: list[Input], roughness: Input, fluid: Fluid, plain_k: str
) -> None:
    working = Working(sheet, "Working, for the selected size")
    working.read(*given)
    pipe.roughness_step(working, roughness)
    fluid.steps(working)
    sheet.inputs_are_read()
    why = (
        'IF(candidate_count>0,"no candidate meets the limits; ease them, or name other sizes",'
        f"IF(ISERROR({series.SMALLEST}),{reason(series.SMALLEST)},"
        '"no candidate can be calculated; check the method, the roughness and any reducer"))'
    )
    working.step(
        "diameter",
        "Selected bore",
        "D",
        '="bore of "&IFERROR(chosen_size,"the selected size")',
        "PIPE_ID(chosen_size)",
        "m",
        "diameter_si",
        why=why,
    )
    pipe.friction_steps(working)
    working.step(
        name="total_k",
        label="Sum of loss coefficients",
        symbol="ΣK",
        equation="Σ count·K + K_x",
        formula=f"{fitting_k('diameter_used')}+extra_k_si",
        unit="",
        plain=plain_k,
    )
    pipe.loss_steps(working, line_loss(unit='"Pa"'))
    working.conclude(
        "Total loss",
        "total_loss",
        of.LOSS,
        UNIT,
        f"{pipe.INDEPENDENCE} Each fitting's K is looked up too.",
    )
