"""The pressure that is needed upstream to deliver a stated pressure at a Y fitting."""

from xlhydro.templates.kit import charts, notes, pipe, results
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.charts import Axis, Point, Series
from xlhydro.templates.kit.fluid import COLUMN_DENSITY, Fluid
from xlhydro.templates.kit.formulas import G, blank_refused, from_si, with_decimals
from xlhydro.templates.kit.inputs import ANY, MARGIN, NOT_NEGATIVE, Input, number
from xlhydro.templates.kit.results import check, result
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.tables import Table
from xlhydro.templates.kit.working import Working, agreement_check
from xlhydro.templates.sheets import y_split

UNIT = "upstream_pressure_unit"
STATIONS = (0, 0.2, 0.4, 0.5, 0.6, 0.8, 1)
FLOWS = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 2)


def _call(
    density: str = "density_used",
    viscosity: str = "viscosity_used",
    *,
    flow: str = "flow_si",
    remaining: str = "",
    roughness: str = "roughness_used",
    unit: str = blank_refused(UNIT),
) -> str:
    """`remaining` is the share of the run that is still to come, followed by "*"."""
    return (
        f"P_BEFORE_Y(pressure_at_y_used,{flow},diameter_used,{remaining}length_si,{remaining}rise_si,"
        f"{roughness},{density},{viscosity},0,{unit},{pipe.METHOD})"
    )


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels = 16
    sheet.purpose(
        "To find the pressure that is needed at the start of a line to deliver the stated flow "
        "and pressure to a Y at its end, and how the Y divides the flow.",
        "before-y",
        "A line to a Y and its two branches, with each symbol; a rise is positive uphill",
    )
    left, right = sheet.split()
    left.heading("Inputs")
    given = [
        number(
            left,
            "pressure_at_y",
            "Pressure needed at the Y",
            "p_Y",
            (250, 35),
            "kPa(g)",
            of.GAUGE,
            ANY,
        ),
        number(left, "flow", "Flow", "Q", (20, 80), "m3/h", of.FLOW),
        number(left, "diameter", "Inside diameter", "D", (80, 3), "mm", of.BORE, sized=True),
        number(
            left,
            "length",
            "Length",
            "L",
            (120, 400),
            "m",
            of.LENGTH,
            aside="with the fittings' equivalent",
        ),
        number(
            left, "rise", "Rise", "Δz", (4, 15), "m", of.LENGTH, ANY, aside="Y above the start is +"
        ),
    ]
    roughness = pipe.wall_inputs(left, "cast iron")
    hint = "1.5 mm, or 0.06 in, is the top of the range for aged cast iron. Change it for another material."
    given.append(
        number(
            left,
            "aged_roughness",
            "Roughness when aged",
            "ε_a",
            (1.5, 0.06),
            "mm",
            of.BORE,
            NOT_NEGATIVE,
            hint=hint,
        )
    )
    fluid = Fluid(left, ("density", "viscosity"))
    pipe.method_input(left, "swamee-jain")
    pipe.velocity_limits(left)
    given.append(
        number(
            left, "margin", "Margin", "M", 0.1, rule=MARGIN, aside="on the upstream gauge pressure"
        )
    )
    main = _results(right)
    sheet.join()

    split = y_split.Split(sheet)
    sheet.page.heading("Checks")
    pipe.velocity_check(sheet)
    pipe.regime_check(sheet)
    _ageing_check(sheet)
    split.check(main)
    agreement_check(sheet, main)
    of_the_call = fluid.checked(lambda rho, mu: _call(rho, mu, unit='"Pa(g)"'))
    results.warnings(sheet, main, pipe.size_check(), *split.size_checks(), of_the_call)
    sheet.gap()
    sheet.page.heading("Sensitivity, without the margin")
    _sensitivity(sheet, main)

    _working(sheet, given, roughness, fluid, split)
    notes.notes(
        sheet,
        (
            notes.STEADY,
            notes.CONSTANT_PROPERTIES,
            "The line has one bore and an even slope. Ageing roughens it but does not narrow it.",
            "Gauge and absolute pressure differ by 101.325 kPa.",
            y_split.NOTE,
        ),
        (
            notes.FRICTION_ACCURACY,
            "The Y's own loss is not in the upstream pressure: p_Y is that just before it.",
            notes.NO_SURGE,
        ),
        (notes.FRICTION, notes.PROPERTIES, notes.ROUGHNESS),
    )


def _results(panel: Panel) -> str:
    panel.heading("Results")
    level, loss = (of.GAUGE, f"={UNIT}"), (of.LOSS, "=friction_loss_unit")
    main = result(
        panel,
        "upstream_pressure",
        "Required upstream pressure",
        "p₁",
        of.GAUGE,
        "kPa(g)",
        formula=_call(),
        main=True,
    )
    delivered = from_si(panel.sheet, "pressure_at_y_si", UNIT, of.GAUGE)
    result(
        panel, "delivered_pressure", "   of which left at the Y", "p_Y", *level, formula=delivered
    )
    result(panel, "friction_loss", "   of which friction", "Δp_f", of.LOSS, "kPa")
    result(panel, "lift", "   of which lift", "Δp_z", *loss)
    result(panel, "design_pressure", "Upstream pressure with the margin", "", *level, main=True)
    result(panel, "aged_pressure", "Upstream pressure with aged pipe", "", *level)
    result(panel, "aged_friction", "   of which friction", "", *loss)
    pipe.flow_results(panel)
    results.as_used(panel, "diameter", "Bore used", "D", of.BORE)
    results.as_used(panel, "roughness", "Roughness used", "ε", of.BORE)
    results.as_used(panel, "density", "Density used", "ρ", of.DENSITY)
    return fixed(main)


def _ageing_check(sheet: CalcSheet) -> None:
    rougher, covered = "aged_roughness_si>=roughness_si", "aged_pressure_si<=design_pressure_si"
    check(
        sheet=sheet,
        name="ageing",
        label="Aged pipe",
        passes=f"AND({rougher},{covered})",
        remark=f'IF({rougher},"Ageing adds "&{with_decimals("aged_friction-friction_loss", 2)}&" "&'
        f'friction_loss_unit&", which the margin "&IF({covered},"covers.","does not cover."),'
        '"The aged roughness is below that of the new pipe; raise it.")',
    )


def _sensitivity(sheet: CalcSheet, main: str) -> None:
    left, right = sheet.split()
    aged = "aged_roughness_used"

    left.caption("Figure 1. Pressure along the run")
    area = charts.reserve(left, 11)
    table = Table(left, len(STATIONS))
    table.skip_column()
    shares = fixed(table.cells("Share", "of the run", STATIONS, "0%"))
    xs = table.array(
        "Distance", "=length_unit", from_si(sheet, f"{shares}*length_si", "length_unit", of.LENGTH)
    )
    table.array("Height", "=rise_unit", from_si(sheet, f"{shares}*rise_si", "rise_unit", of.LENGTH))
    remaining = f"(1-{shares})*"
    new = table.array("New pipe", f"={UNIT}", _call(remaining=remaining), name="table_along_run")
    old = table.array(
        "Aged pipe",
        f"={UNIT}",
        _call(remaining=remaining, roughness=aged),
        name="table_along_run_aged",
    )
    charts.line_chart(
        sheet=sheet,
        area=area,
        x=Axis("Distance from the start", "length_unit", from_zero=True),
        y=Axis("Pressure", UNIT),
        series=[Series("New pipe", xs, new), Series("Aged pipe", xs, old)],
        point=Point("length", "delivered_pressure", "The Y"),
    )

    right.caption("Figure 2. Required upstream pressure against flow")
    area = charts.reserve(right, 11)
    table = Table(right, len(FLOWS), marked=FLOWS.index(1))
    table.skip_column()
    flow = f"{fixed(table.cells('Share', 'of design', FLOWS, '0%'))}*flow_si"
    xs = pipe.flow_columns(table, flow)
    new = table.array("New pipe", f"={UNIT}", _call(flow=flow), name="table_against_flow")
    old = table.array(
        "Aged pipe", f"={UNIT}", _call(flow=flow, roughness=aged), name="table_against_flow_aged"
    )
    charts.line_chart(
        sheet=sheet,
        area=area,
        x=Axis("Flow", "flow_unit", from_zero=True),
        y=Axis("Upstream pressure", UNIT),
        series=[Series("New pipe", xs, new), Series("Aged pipe", xs, old)],
        point=Point("flow", main),
    )
    sheet.join()


def _working(
    sheet: CalcSheet, given: list[Input], roughness: Input, fluid: Fluid, split: y_split.Split
) -> None:
    working, gauge = Working(sheet), of.GAUGE.si
    working.read(*given)
    pipe.roughness_step(working, roughness)
    fluid.steps(working)
    pipe.friction_steps(working)
    friction = "{}_si*length_si/diameter_si*velocity_pressure_si"
    working.step(
        "friction_loss",
        "Friction",
        "Δp_f",
        "f·(L/D)·q, Darcy-Weisbach",
        friction.format("darcy_factor"),
        "Pa",
    )
    working.step(
        "lift",
        "Lift",
        "Δp_z",
        "ρ·g·Δz; for a gas, ρ less the air's",
        f"{COLUMN_DENSITY}*{G}*rise_si",
        "Pa",
    )
    working.step(
        name="upstream_pressure",
        label="Required upstream pressure",
        symbol="p₁",
        equation="p_Y + Δp_f + Δp_z",
        formula=_call(unit='"Pa(g)"'),
        unit=gauge,
        plain="pressure_at_y_check+friction_loss_check+lift_check",
        main=True,
    )
    design = "upstream_pressure_si+margin_si*ABS(upstream_pressure_si)"
    working.step("design_pressure", "With the margin", "", "p₁ + M·|p₁|", design, gauge)
    pipe.factor_step(
        working,
        "aged_factor",
        "Friction factor when aged",
        "f_a",
        "aged_roughness_si/diameter_si",
    )
    working.step(
        "aged_friction",
        "Friction when aged",
        "Δp_fa",
        "f_a·(L/D)·q",
        friction.format("aged_factor"),
        "Pa",
    )
    working.step(
        name="aged_pressure",
        label="Upstream pressure when aged",
        symbol="",
        equation="p_Y + Δp_fa + Δp_z",
        formula=_call(roughness="aged_roughness_used", unit='"Pa(g)"'),
        unit=gauge,
        plain="pressure_at_y_check+aged_friction_check+lift_check",
    )
    sheet.gap()
    split.steps(working)
    working.conclude("Upstream pressure", "upstream_pressure", of.GAUGE, UNIT, pipe.INDEPENDENCE)
