"""The pump sheet's NPSH against temperature and altitude."""

from xlhydro.templates.kit import charts
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.charts import Axis, Point, Series
from xlhydro.templates.kit.fluid import CUSTOM
from xlhydro.templates.kit.formulas import blank_refused, from_si
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.kit.tables import Table, what_if

UNIT = "total_head_unit"

#: Each in °C or m, and then in °F or ft.
TEMPERATURES = (10, 30, 50, 60, 70, 80, 90), (50, 80, 120, 140, 160, 180, 200)
ALTITUDES = (0, 500, 1000, 1500, 2000, 3000, 4000), (0, 1000, 2500, 5000, 7500, 10000, 12500)


def npsha_call(
    density: str = "density_used",
    vapour_pressure: str = "vapour_pressure_used",
    pressure: str = "suction_absolute_used",
    unit: str = '"m"',
) -> str:
    return f"NPSHA({pressure},flow_si,suction_diameter_used,{density},{vapour_pressure},atmosphere_si,{unit})"


def sensitivity(sheet: CalcSheet) -> None:
    left, right = sheet.split()
    unit, y = blank_refused(UNIT), Axis("NPSH", UNIT)
    temperatures = sheet.pick(TEMPERATURES[0], tuple((f - 32) / 1.8 for f in TEMPERATURES[1]))
    altitudes = sheet.pick(ALTITUDES[0], tuple(feet * of.FOOT for feet in ALTITUDES[1]))
    needed = ["=npsh_available-npsh_margin"] * len(temperatures)

    # Typed properties belong to one temperature, so they have no curve.
    typed = f'OR({CUSTOM},vapour_pressure<>"")'
    left.caption(
        f'="Figure 1. NPSH against temperature"&IF({typed},": no curve for typed properties","")'
    )
    area = charts.reserve(left, 11)
    table = Table(left, len(temperatures))
    table.skip_column()
    low, high, at = temperatures[0], temperatures[-1], "temperature_si"
    step = sheet.pick(10, 100 / 9)
    shift = sheet.helper_cells.helper(
        "Shift that brings the pump's temperature into the table",
        f"=IFERROR({step}*INT(IF({at}<{low},{at}-{low},IF({at}>{high},{at}-{high - 2 * step},0))"
        f"/{step}),0)",
    )
    rows = [[f"={value}+{shift}"] for value in temperatures]
    celsius = fixed(sheet.helper_cells.table("table_temperatures", rows))
    xs = table.array(
        "Temp.",
        "=temperature_unit",
        from_si(sheet, celsius, "temperature_unit", of.TEMPERATURE),
        "0",
    )
    named = f'IF({typed},"",fluid&"")'
    density, vapour = (
        fixed(what_if(sheet, name, f"{name}({named},{celsius})", table.rows))
        for name in ("FLUID_DENSITY", "FLUID_VAPOUR_PRESSURE")
    )
    table.array("Density", "=density_unit", from_si(sheet, density, "density_unit", of.DENSITY))
    table.array(
        "p_v",
        "=vapour_pressure_unit",
        from_si(sheet, vapour, "vapour_pressure_unit", of.ABSOLUTE),
    )
    ys = table.array(
        "NPSHA",
        f"={UNIT}",
        npsha_call(density, vapour, unit=unit),
        "0.00",
        "table_against_temperature",
    )
    series = [
        Series("NPSHA", xs, ys),
        Series("NPSHR", xs, table.cells("NPSHR", f"={UNIT}", needed, "0.00")),
    ]
    charts.line_chart(
        sheet,
        area,
        Axis("Temperature", "temperature_unit"),
        y,
        series,
        Point("temperature", "npsh_available", "As read"),
    )

    right.caption("Figure 2. NPSH against altitude")
    area = charts.reserve(right, 11)
    table = Table(right, len(altitudes))
    table.skip_column()
    metres = fixed(sheet.helper_cells.table("table_altitudes", [[value] for value in altitudes]))
    xs = table.array(
        "Altitude", "=altitude_unit", from_si(sheet, metres, "altitude_unit", of.HEAD), "#,##0"
    )
    air = f"ATM_PRESSURE({metres})"
    for heading, pressure in (("p_atm", air), ("p_s,abs", f"{air}+suction_pressure_si")):
        converted = f'HYDRO_CONVERT({pressure},"Pa(a)",suction_absolute_unit&"",{air})'
        table.array(heading, "=suction_absolute_unit", converted)
    npsha = npsha_call(pressure=f"{air}+suction_pressure_si", unit=unit)
    ys = table.array("NPSHA", f"={UNIT}", npsha, "0.00", "table_against_altitude")
    series = [
        Series("NPSHA", xs, ys),
        Series("NPSHR", xs, table.cells("NPSHR", f"={UNIT}", needed, "0.00")),
    ]
    charts.line_chart(
        sheet,
        area,
        Axis("Altitude", "altitude_unit"),
        y,
        series,
        Point("altitude", "npsh_available", "As read"),
    )
    sheet.join()
