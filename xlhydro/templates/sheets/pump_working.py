"""The pump-sizing sheet's working: what the add-in gives, beside the same by plain formulas."""

from xlhydro.templates.kit import notes, pipe, pipe_rows, site
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.arrays import CallArray
from xlhydro.templates.kit.formulas import NONE, G
from xlhydro.templates.kit.lists import EditableList, Results
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.kit.working import Working
from xlhydro.templates.sheets.pump_duty import SATURATED, Duty
from xlhydro.templates.sheets.pump_route import HEAD_UNIT

#: The row of PUMP_SIZING for the rated flow.
RATED = 2
IS_MASS = "ISNUMBER(MATCH(flow_unit,INDEX(units_mass_flow,0,1),0))"
_WEIGHT = f"(density_check*{G})"


def show_working(sheet: CalcSheet, duty: Duty, sizing: CallArray, route: Results) -> None:
    working = Working(sheet, "Working, at the rated flow")
    site.atmosphere_steps(working, duty.altitude)
    pipe.roughness_step(working, duty.roughness)
    duty.fluid.steps(working, liquid=True)
    _flow_and_source(working, duty)
    working.read(*duty.needed)
    working.read(*duty.optional, optional=True)
    sheet.inputs_are_read()
    _pressure_steps(working, sizing, route.source)
    _data_sheet_steps(working, sizing)
    working.include_list(route.source, "difference")
    note = f"{pipe_rows.NOTE} {notes.SHARED_DATA} So is the K of named fittings."
    working.conclude("Rated head", "rated_head", of.HEAD, HEAD_UNIT, note)


def _flow_and_source(working: Working, duty: Duty) -> None:
    sheet, source = working.sheet, duty.source_pressure
    volume, mass = (duty.flow._replace(quantity=quantity) for quantity in (of.FLOW, of.MASS_FLOW))
    working.step(
        name="flow",
        label="Normal flow",
        symbol="Q",
        equation=f'=IF({IS_MASS},"input/ρ, in SI","input, in SI")',
        formula=f"IF({IS_MASS},{mass.in_si(sheet)}/density_si,{volume.in_si(sheet)})",
        unit=of.FLOW.si,
        plain=f"IF({IS_MASS},{mass.plainly(sheet)}/density_check,{volume.plainly(sheet)})",
        why=volume.why(sheet),
    )
    boiling = "vapour_pressure_si-atmosphere_si"
    working.step(
        name=source.name,
        label=source.label,
        symbol=source.symbol,
        equation=f'=IF({SATURATED},"the vapour pressure, as gauge","input, in SI")',
        formula=f"IF({SATURATED},{boiling},{source.in_si(sheet)})",
        unit=of.GAUGE.si,
        plain=f"IF({SATURATED},{boiling.replace('_si', '_check')},{source.plainly(sheet)})",
        why=source.why(sheet),
    )


def _highest(name: str) -> str:
    """The check's value of an input's highest, or of the input itself if it does not vary."""
    return f"IF(ISNUMBER(highest_{name}_check),highest_{name}_check,{name}_check)"


def _pressure_steps(working: Working, sizing: CallArray, segments: EditableList) -> None:
    working.step(
        name="rated_flow",
        label="Rated flow",
        symbol="Q_r",
        equation="Q × its share",
        formula=sizing.number("flow", RATED),
        unit="m³/s",
        plain="flow_check*rated_share_check",
    )
    for side in ("suction", "discharge"):
        working.step(
            name=f"{side}_loss",
            label=f"{side.title()} loss",
            symbol=f"Δp_{side[0]}",
            equation="sum of its segments, without the valve",
            formula=sizing.number(f"{side} loss", RATED),
            unit="Pa",
            plain=f'SUMIF({segments.column("side")},"{side}",{segments.calculated("plain_loss")})',
        )
    working.step(
        name="static_head",
        label="Static head",
        symbol="H_s",
        equation="z_d − z_s + (p_d − p_s)/(ρ·g)",
        formula=sizing.number("static head", RATED),
        unit="m",
        plain="destination_elevation_check-source_level_check"
        f"+(destination_pressure_check-source_pressure_check)/{_WEIGHT}",
    )
    working.step(
        name="suction_pressure",
        label="Suction pressure",
        symbol="p₁",
        equation="p_s + ρ·g·(z_s − z_p) − Δp_s",
        formula=sizing.number("suction pressure", RATED),
        unit=of.GAUGE.si,
        plain=f"source_pressure_check+{_WEIGHT}*(source_level_check-pump_elevation_check)"
        "-suction_loss_check",
    )
    working.step(
        name="discharge_pressure",
        label="Discharge pressure",
        symbol="p₂",
        equation="p_d + ρ·g·(z_d − z_p) + Δp_d + Δp_v",
        formula=sizing.number("discharge pressure", RATED),
        unit=of.GAUGE.si,
        plain=f"destination_pressure_check+{_WEIGHT}*(destination_elevation_check-pump_elevation_check)"
        "+discharge_loss_check+N(valve_loss_check)",
    )
    working.step(
        name="differential_pressure",
        label="Differential pressure",
        symbol="Δp",
        equation="p₂ − p₁",
        formula=sizing.number("differential pressure", RATED),
        unit="Pa",
        plain="discharge_pressure_check-suction_pressure_check",
    )


def _data_sheet_steps(working: Working, sizing: CallArray) -> None:
    working.step(
        name="rated_head",
        label="Rated head",
        symbol="H",
        equation="Δp/(ρ·g)",
        formula=sizing.number("head", RATED),
        unit="m",
        plain=f"differential_pressure_check/{_WEIGHT}",
        main=True,
    )
    shut = (
        f"{_highest('source_level')}-pump_elevation_check+rated_head_check*(1+shutoff_rise_check)"
    )
    working.step(
        name="shutoff_pressure",
        label="Discharge pressure at shut-off",
        symbol="",
        equation="highest p_s + ρ·g·(highest z_s − z_p + H·(1 + r))",
        formula=sizing.number("shut-off pressure", RATED),
        unit=of.GAUGE.si,
        plain=f"{_highest('source_pressure')}+{_WEIGHT}*({shut})",
    )
    working.step(
        name="npsh_available",
        label="NPSH available",
        symbol="NPSHA",
        equation="(p_s + p_atm − p_v − Δp_s)/(ρ·g) + z_s − z_p",
        formula=sizing.number("NPSHA", RATED),
        unit="m",
        plain="(source_pressure_check+atmosphere_check-vapour_pressure_check-suction_loss_check)"
        f"/{_WEIGHT}+source_level_check-pump_elevation_check",
        main=True,
    )
    working.step(
        name="npsh_margin",
        label="NPSH margin",
        symbol="",
        equation="NPSHA − NPSHR",
        formula=sizing.number("NPSH margin", RATED, optional=True),
        unit="m",
        plain=f'IF(npsh_required="",{NONE},npsh_available_check-npsh_required_check)',
    )
    working.step(
        name="hydraulic_power",
        label="Hydraulic power",
        symbol="P_h",
        equation="Q_r·Δp",
        formula=sizing.number("hydraulic power", RATED),
        unit="W",
        plain="rated_flow_check*differential_pressure_check",
    )
    working.step(
        name="shaft_power",
        label="Shaft power",
        symbol="P",
        equation="P_h/η",
        formula=sizing.number("shaft power", RATED),
        unit="W",
        plain="hydraulic_power_check/efficiency_check",
    )
