"""The nozzle sheet's sensitivity tables, and the call that they share with its working."""

from xlhydro.templates.kit import charts, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.charts import Axis, Point, Series
from xlhydro.templates.kit.formulas import blank_refused, errors_as_text, from_si
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.kit.tables import Table, what_if
from xlhydro.workbook import Area

UNIT = "outlet_pressure_unit"
COEFFICIENTS = (0.05, 0.1, 0.15, 0.2, 0.25, 0.3)
BORES = (0.8, 0.9, 1, 1.1, 1.25, 1.5)


def outlet(
    flow: str = "flow_si",
    bore: str = "outlet_diameter_used",
    k: str = "loss_coefficient_si",
    density: str = "density_used",
) -> str:
    """The absolute outlet pressure."""
    return f"NOZZLE_P2(inlet_absolute_used,{flow},inlet_diameter_used,{bore},{density},{k},rise_si)"


def _cases(
    sheet: CalcSheet,
    rows: int,
    flow: str = "flow_si",
    bore: str = "outlet_diameter_si",
    k: str = "loss_coefficient_si",
) -> Area:
    """`outlet` for a table. A density does not tell NOZZLE_P2 that a gas is too fast, so this does."""
    slow = "*".join(
        f"(4*{flow}/(PI()*({d})^2)<=custom_speed_limit)" for d in ("inlet_diameter_si", bore)
    )
    outlets = what_if(sheet, "Outlet, absolute", outlet(flow, bore, k), rows)
    return what_if(sheet, "If slow enough", f"{fixed(outlets)}+0/({slow})", rows)


def _loss_column(table: Table, flow: str = "flow_si", k: str = "loss_coefficient_si") -> None:
    unit = "pressure_drop_unit"
    loss = f"LOCAL_DP({flow},outlet_diameter_used,{k},density_used,{blank_refused(unit)})"
    table.array("Loss", f"={unit}", loss)


def _gauge(sheet: CalcSheet, absolute: Area) -> str:
    """An absolute pressure in the result's unit, which is gauge unless it says otherwise."""
    return from_si(sheet, errors_as_text(f"{fixed(absolute)}-atmosphere_si"), UNIT, of.GAUGE)


def against_k_and_bore(sheet: CalcSheet, main: str) -> None:
    left, right = sheet.split()
    y = Axis("Outlet pressure", UNIT)
    left.caption("Figure 1. Outlet pressure against the loss coefficient")
    area = charts.reserve(left, 11)
    table = Table(left, len(COEFFICIENTS))
    table.skip_column()
    ks = table.cells("K", "", COEFFICIENTS, "0.00")
    _loss_column(table, k=fixed(ks))
    pressures = table.array(
        "Outlet pressure",
        f"={UNIT}",
        _gauge(sheet, _cases(sheet, table.rows, k=fixed(ks))),
        name="table_against_k",
        width=2,
    )
    series = [Series("Outlet pressure", ks, pressures)]
    charts.line_chart(
        sheet,
        area,
        Axis("Loss coefficient K", from_zero=True),
        y,
        series,
        Point("loss_coefficient", main),
    )

    right.caption("Figure 2. Outlet pressure against the outlet bore")
    area = charts.reserve(right, 11)
    table = Table(right, len(BORES), marked=BORES.index(1))
    table.skip_column()
    bore = f"{fixed(table.cells('Share', '', BORES, '0%'))}*outlet_diameter_si"
    bores = table.array(
        "Bore", "=outlet_diameter_unit", from_si(sheet, bore, "outlet_diameter_unit", of.BORE)
    )
    table.array(
        "Velocity",
        "=inlet_velocity_unit",
        f"PIPE_VELOCITY(flow_si,{bore},{blank_refused('inlet_velocity_unit')})",
    )
    pressures = table.array(
        "Outlet pressure",
        f"={UNIT}",
        _gauge(sheet, _cases(sheet, table.rows, bore=bore)),
        name="table_against_bore",
        width=2,
    )
    design = Point(from_si(sheet, "outlet_diameter_si", "outlet_diameter_unit", of.BORE), main)
    series = [Series("Outlet pressure", bores, pressures)]
    charts.line_chart(sheet, area, Axis("Outlet bore", "outlet_diameter_unit"), y, series, design)
    sheet.join()


def three_flows(sheet: CalcSheet) -> None:
    sheet.page.caption(
        "Table 1. Minimum, normal and peak flow, at the same inlet pressure; n/a is a case that cannot occur"
    )
    table = Table(sheet.page, 3, marked=1)
    table.cells("Case", "", ("Minimum", "Normal", "Peak"), width=2, style=styles.UNIT)
    flow = f"{fixed(table.cells('Share', '', ('=minimum_share_si', 1, '=peak_share_si'), '0%'))}*flow_si"
    table.array("Flow", "=flow_unit", from_si(sheet, flow, "flow_unit", of.FLOW))
    for heading, bore in (("v₁", "inlet"), ("v₂", "outlet")):
        velocity = (
            f"PIPE_VELOCITY({flow},{bore}_diameter_used,{blank_refused('inlet_velocity_unit')})"
        )
        table.array(heading, "=inlet_velocity_unit", velocity)
    table.array("Re₂", "", f"REYNOLDS({flow},outlet_diameter_used,density_used,viscosity_used)")
    _loss_column(table, flow)
    outlets = _cases(sheet, table.rows, flow)
    table.array(
        "Outlet pressure", f"={UNIT}", _gauge(sheet, outlets), name="table_three_flows", width=2
    )
    table.array(
        "Absolute",
        "=outlet_absolute_unit",
        from_si(sheet, fixed(outlets), "outlet_absolute_unit", of.ABSOLUTE),
        width=2,
    )
    least, _, most = outlets.cells()
    for case, cell in (("minimum", least), ("peak", most)):
        sheet.helper_cells.helper(f"Outlet at {case} flow", f"={cell}", f"{case}_outlet")
