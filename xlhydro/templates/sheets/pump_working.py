"""The pump-sizing sheet's working: what the add-in gives, beside the same by plain formulas."""

from xlhydro.templates.kit import notes, pipe, pipe_rows, site
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.arrays import CallArray
from xlhydro.templates.kit.formulas import NONE, G
from xlhydro.templates.kit.lists import Results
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
    _steps(working, sizing, route)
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


def _steps(working: Working, sizing: CallArray, route: Results) -> None:
    """In each plain formula, `{x}` stands for the check's own value of the step x."""

    class Checked(dict[str, str]):
        def __missing__(self, name: str) -> str:
            return f"{name}_check"

    def step(name: str, column: str, label: str, symbol: str, how: tuple[str, str, str]) -> None:
        equation, plain, unit = how
        formula = sizing.number(column, RATED, optional=name == "npsh_margin")
        plain, main = plain.format_map(Checked(w=_WEIGHT)), name in ("rated_head", "npsh_available")
        working.step(name, label, symbol, equation, formula, unit, plain, main=main)

    def highest(name: str) -> str:
        return f"IF(ISNUMBER({{highest_{name}}}),{{highest_{name}}},{{{name}}})"

    segments, gauge = route.source, of.GAUGE.si
    how = "Q × its share", "{flow}*{rated_share}", "m³/s"
    step("rated_flow", "flow", "Rated flow", "Q_r", how)
    for side in ("suction", "discharge"):
        lost = f'SUMIF({segments.column("side")},"{side}",{segments.calculated("plain_loss")})'
        how = "sum of its segments, without the valve", lost, "Pa"
        step(f"{side}_loss", f"{side} loss", f"{side.title()} loss", f"Δp_{side[0]}", how)
    how = (
        "z_d − z_s + (p_d − p_s)/(ρ·g)",
        "{destination_elevation}-{source_level}+({destination_pressure}-{source_pressure})/{w}",
        "m",
    )
    step("static_head", "static head", "Static head", "H_s", how)
    how = (
        "p_s + ρ·g·(z_s − z_p) − Δp_s",
        "{source_pressure}+{w}*({source_level}-{pump_elevation})-{suction_loss}",
        gauge,
    )
    step("suction_pressure", "suction pressure", "Suction pressure", "p₁", how)
    how = (
        "p_d + ρ·g·(z_d − z_p) + Δp_d + Δp_v",
        "{destination_pressure}+{w}*({destination_elevation}-{pump_elevation})+{discharge_loss}"
        "+N({valve_loss})",
        gauge,
    )
    step("discharge_pressure", "discharge pressure", "Discharge pressure", "p₂", how)
    how = "p₂ − p₁", "{discharge_pressure}-{suction_pressure}", "Pa"
    step("differential_pressure", "differential pressure", "Differential pressure", "Δp", how)
    step("rated_head", "head", "Rated head", "H", ("Δp/(ρ·g)", "{differential_pressure}/{w}", "m"))
    column = f"{highest('source_level')}-{{pump_elevation}}+{{rated_head}}*(1+{{shutoff_rise}})"
    how = (
        "highest p_s + ρ·g·(highest z_s − z_p + H·(1 + r))",
        f"{highest('source_pressure')}+{{w}}*({column})",
        gauge,
    )
    step("shutoff_pressure", "shut-off pressure", "Discharge pressure at shut-off", "", how)
    how = (
        "(p_s + p_atm − p_v − Δp_s)/(ρ·g) + z_s − z_p",
        "({source_pressure}+{atmosphere}-{vapour_pressure}-{suction_loss})/{w}+{source_level}"
        "-{pump_elevation}",
        "m",
    )
    step("npsh_available", "NPSHA", "NPSH available", "NPSHA", how)
    how = "NPSHA − NPSHR", f'IF(npsh_required="",{NONE},{{npsh_available}}-{{npsh_required}})', "m"
    step("npsh_margin", "NPSH margin", "NPSH margin", "", how)
    how = "Q_r·Δp", "{rated_flow}*{differential_pressure}", "W"
    step("hydraulic_power", "hydraulic power", "Hydraulic power", "P_h", how)
    how = "P_h/η", "{hydraulic_power}/{efficiency}", "W"
    step("shaft_power", "shaft power", "Shaft power", "P", how)
