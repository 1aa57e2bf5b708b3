"""The pressure that it takes to push a flow through a line."""

from xlhydro.templates.kit import charts, notes, pipe, results, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.charts import Axis, Point, Series
from xlhydro.templates.kit.fluid import Fluid
from xlhydro.templates.kit.formulas import G, blank_refused, from_si
from xlhydro.templates.kit.inputs import ANY, NOT_NEGATIVE, Input, number
from xlhydro.templates.kit.results import result
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.tables import Table, align_decimals, what_if
from xlhydro.templates.kit.working import Working, agreement_check

UNIT = "line_back_pressure_unit"
FLOWS = (0.1, 0.25, 0.5, 0.75, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2)
GRID_FLOWS = (0.5, 0.75, 1, 1.25, 1.5, 2)
GRID_BORES = (0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.6, 2)


def _call(
    flow: str = "flow_si",
    diameter: str = "diameter_used",
    density: str = "density_used",
    viscosity: str = "viscosity_used",
    unit: str = blank_refused(UNIT),
) -> str:
    return (
        f"BACK_PRESSURE({flow},{diameter},length_si,extra_length_si,roughness_used,"
        f"{density},{viscosity},0,rise_si,{unit},{pipe.METHOD})"
    )


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels = 19
    sheet.purpose(
        "To find how much more pressure a line needs at its inlet than at its outlet, for friction "
        "in its pipe and fittings and for the lift.",
        "back-pressure",
        "A line from inlet to outlet, with each symbol; the rise is positive if the outlet is higher",
    )
    left, right = sheet.split()
    left.heading("Inputs")
    given = (
        number(left, "flow", "Flow", "Q", (10, 45), "m3/h", of.FLOW),
        number(left, "diameter", "Inside diameter", "D", (50, 2), "mm", of.BORE, sized=True),
        number(left, "length", "Pipe length", "L", (50, 150), "m", of.LENGTH, NOT_NEGATIVE),
        number(
            left,
            "extra_length",
            "Equivalent length of fittings",
            "L_e",
            (10, 30),
            "m",
            of.LENGTH,
            NOT_NEGATIVE,
        ),
        number(left, "rise", "Rise", "Δz", 0, "m", of.LENGTH, ANY, aside="outlet above inlet is +"),
    )
    roughness = pipe.wall_inputs(left, "commercial steel")
    fluid = Fluid(left, ("density", "viscosity"))
    pipe.method_input(left, "swamee-jain")
    pipe.velocity_limits(left)
    main = _results(right)
    sheet.join()

    sheet.page.heading("Checks")
    pipe.velocity_check(sheet)
    pipe.regime_check(sheet)
    agreement_check(sheet, main)
    results.warnings(
        sheet,
        main,
        pipe.size_check(),
        fluid.checked(lambda rho, mu: _call(density=rho, viscosity=mu, unit='"Pa"')),
        'IF(line_back_pressure_si<-101325,"The fall gains more than an atmosphere: the line runs '
        'full only if its outlet is held under pressure","OK")',
    )
    sheet.gap()

    sheet.page.heading("Sensitivity")
    _against_flow(sheet, main)
    _flow_by_diameter(sheet)

    _working(sheet, given, roughness, fluid)
    notes.notes(
        sheet,
        (
            notes.STEADY,
            notes.CONSTANT_PROPERTIES,
            "The bore is the same throughout, so no pressure is turned into velocity.",
            "Valves, bends, the entry and the exit count only through their equivalent length.",
            "Add the pressure at the outlet to get the pressure at the inlet.",
        ),
        (
            notes.FRICTION_ACCURACY,
            "For a gas, the loss must stay below 10% of the absolute pressure; beyond that use GAS_PIPE_P2.",
            "A high point between the ends is not checked. It may need more pressure to fill the line.",
            notes.NO_SURGE,
        ),
        (notes.FRICTION, notes.PROPERTIES, notes.ROUGHNESS),
    )


def _results(panel: Panel) -> str:
    panel.heading("Results")
    main = result(
        panel,
        "line_back_pressure",
        "Back pressure",
        "p_b",
        of.LOSS,
        "kPa",
        formula=_call(),
        main=True,
    )
    result(panel, "friction_loss", "   of which pipe friction", "Δp_f", of.LOSS, f"={UNIT}")
    result(panel, "fittings_loss", "   of which fittings", "Δp_e", of.LOSS, f"={UNIT}")
    result(panel, "lift", "   of which lift", "Δp_z", of.LOSS, f"={UNIT}")
    result(panel, "head", "As head of the fluid", "h", of.HEAD, "m")
    pipe.flow_results(panel)
    results.as_used(panel, "diameter", "Bore used", "D", of.BORE)
    results.as_used(panel, "density", "Density used", "ρ", of.DENSITY)
    results.as_used(panel, "viscosity", "Viscosity used", "μ", of.VISCOSITY)
    return fixed(main)


def _against_flow(sheet: CalcSheet, main: str) -> None:
    left, right = sheet.split(7)
    left.caption("Figure 1. Back pressure against flow")
    area = charts.reserve(left, 14)
    right.caption("Table 1. Against flow; the design point is in bold")
    table = Table(right, len(FLOWS), marked=FLOWS.index(1), header_rows=2)
    shares = fixed(table.cells("Share of design", "", FLOWS, "0%"))
    flow = f"{shares}*flow_si"
    flows = pipe.flow_columns(table, flow)
    table.array(
        "Reynolds number", "", f"REYNOLDS({flow},diameter_used,density_used,viscosity_used)"
    )
    pressures = table.array("Back\npressure", f"={UNIT}", _call(flow), name="table_against_flow")
    charts.line_chart(
        sheet,
        area,
        Axis("Flow", "flow_unit", from_zero=True),
        Axis("Back pressure", UNIT),
        [Series("Back pressure", flows, pressures)],
        Point("flow", main),
    )
    sheet.join()


def _flow_by_diameter(sheet: CalcSheet) -> None:
    page, canvas = sheet.page, sheet.canvas
    page.caption(
        f'="Table 2. Back pressure ["&{UNIT}&"], by flow ["&flow_unit&"] down and bore ["'
        '&diameter_unit&"] across"'
    )
    look, count = styles.HEADER | {"align": "right"}, len(GRID_BORES)
    shares = fixed(canvas.area(page.row, 3, count))
    page.line(
        (2, "Share of the design bore", look),
        *((1, share, look | {"num_format": "0%"}) for share in GRID_BORES),
    )
    bores = what_if(
        sheet, "Bores", from_si(sheet, f"{shares}*diameter_si", "diameter_unit", of.BORE), 1, count
    )
    heading = canvas.area(page.row, 3, count)
    for cell, source in zip(heading.cells(), bores.cells(), strict=True):
        canvas.put(cell.area, f"={source}", look | styles.ROW)
    align_decimals(sheet, heading)
    table = Table(page, len(GRID_FLOWS), marked=GRID_FLOWS.index(1), header_rows=0)
    flows = f"{fixed(table.cells('', 'Share', GRID_FLOWS, '0%'))}*flow_si"
    table.array("", "Flow", from_si(sheet, flows, "flow_unit", of.FLOW))
    table.grid(
        "Flow by bore", _call(flows, f"{shares}*diameter_si"), count, "table_flow_by_diameter"
    )


def _working(sheet: CalcSheet, given: tuple[Input, ...], roughness: Input, fluid: Fluid) -> None:
    working = Working(sheet)
    working.read(*given)
    pipe.roughness_step(working, roughness)
    fluid.steps(working)
    pipe.friction_steps(working)
    for name, label, symbol, length, letter in (
        ("friction_loss", "Pipe friction", "Δp_f", "length", "L"),
        ("fittings_loss", "Fittings", "Δp_e", "extra_length", "L_e"),
    ):
        formula = f"darcy_factor_si*{length}_si/diameter_si*velocity_pressure_si"
        working.step(name, label, symbol, f"f·({letter}/D)·q, Darcy-Weisbach", formula, "Pa")
    working.step("lift", "Lift", "Δp_z", "ρ·g·Δz", f"density_si*{G}*rise_si", "Pa")
    working.step(
        name="line_back_pressure",
        label="Back pressure",
        symbol="p_b",
        equation="Δp_f + Δp_e + Δp_z",
        formula=_call(unit='"Pa"'),
        unit="Pa",
        plain="friction_loss_check+fittings_loss_check+lift_check",
        main=True,
    )
    working.step(
        "head",
        "As head of the fluid",
        "h",
        "p_b/(ρ·g)",
        f"line_back_pressure_si/(density_si*{G})",
        "m",
    )
    working.conclude("Back pressure", "line_back_pressure", of.LOSS, UNIT, pipe.INDEPENDENCE)
