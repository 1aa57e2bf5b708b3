"""A running pump's head, power and NPSH margin, from the readings of its two gauges."""

from xlhydro.templates.kit import inputs, notes, pipe, results, site
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.fluid import Fluid
from xlhydro.templates.kit.formulas import NONE, G, blank_refused, hydro_check, with_decimals
from xlhydro.templates.kit.inputs import ANY, SHARE, Input, number
from xlhydro.templates.kit.results import check, result
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.working import Working, agreement_check
from xlhydro.templates.sheets.pump_tables import UNIT, npsha_call, sensitivity

SIDES = (("suction", "s"), ("discharge", "d"))
SHORTFALL = 0.05
AIR_DENSITY = 1.2

Pair = tuple[float, float]


def _head(unit: str = '"m"') -> str:
    return (
        "PUMP_HEAD(suction_absolute_used,discharge_absolute_used,flow_si,suction_diameter_used,"
        f"discharge_diameter_used,density_used,rise_si,{unit})"
    )


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels, sheet.atmosphere = 17, "atmosphere"
    sheet.purpose(
        "To find a running pump's total head, power and margin against cavitation from the "
        "readings of its suction and discharge gauges."
    )
    left, right = sheet.split()
    left.heading("Inputs")
    given = [number(left, "flow", "Flow", "Q", (80, 350), "m3/h", of.FLOW)]
    given += _gauge_inputs(left, *SIDES[0], reading=(-0.2, -2.5), height=(0.4, 1.5), bore=(150, 6))
    given += _gauge_inputs(left, *SIDES[1], reading=(5.5, 80), height=(-0.6, -2), bore=(100, 4))
    given.append(
        number(left, "rise", "Discharge nozzle above suction nozzle", "Δz", 0, "m", of.LENGTH, ANY)
    )
    fluid = Fluid(left, ("density", "vapour_pressure"))
    altitude = site.altitude_input(left)
    given += [
        number(left, "efficiency", "Pump efficiency", "η", 0.7, rule=SHARE),
        number(left, "npsh_required", "NPSH required at this flow", "NPSHR", (4, 13), "m", of.HEAD),
        site.margin_input(left),
    ]
    design = number(
        panel=left,
        name="design_suction",
        label="Design suction pressure",
        symbol="p_des",
        value=(-0.15, -2),
        unit="barg",
        quantity=of.GAUGE,
        rule=ANY,
        aside="optional",
    )
    main = _results(right)
    right.sketch(
        "pump", left.row - right.row, "A gauge above its pump section has a positive height"
    )
    sheet.join()
    _checks(sheet, main, fluid)
    sheet.page.heading("Sensitivity, with the suction pressure held at its gauge value")
    sensitivity(sheet)

    _working(sheet, altitude, given, design, fluid)
    notes.notes(
        sheet,
        (
            "Steady flow; each tapping is at its nozzle, with no loss between them.",
            f"A measuring line is wholly full of the liquid, or of air at {AIR_DENSITY} kg/m³.",
            "NPSH refers to the centre of the suction nozzle. A glycol is given water's vapour "
            "pressure, which errs on the safe side.",
        ),
        (
            "A gauge mounted higher reads low, so its column is added. Some guides print the same "
            "formula but call a gauge below the pump positive. That contradicts hydrostatics: for a "
            "gauge 0.4 m below the inlet it overstates NPSHA by 0.8 m.",
            "Dissolved gas and the weather's few kPa are not covered.",
        ),
        (
            f"Head and NPSH: Bernoulli's equation and hydrostatics. {notes.ATMOSPHERE}",
            notes.PROPERTIES,
        ),
    )


def _gauge_inputs(
    panel: Panel, side: str, s: str, *, reading: Pair, height: Pair, bore: Pair
) -> list[Input]:
    title = side.title()
    given = [
        number(
            panel,
            f"{side}_reading",
            f"{title} gauge reading",
            f"p_g{s}",
            reading,
            "barg",
            of.GAUGE,
            ANY,
        ),
        number(
            panel=panel,
            name=f"{side}_gauge_height",
            label=f"{title} gauge height",
            symbol=f"z_{s}",
            value=height,
            unit="m",
            quantity=of.LENGTH,
            rule=ANY,
            aside="above is +",
            hint="Positive if the gauge is above the centre of the nozzle, negative if it is below.",
        ),
    ]
    inputs.choice(
        panel, f"{side}_line", f"{title} measuring line is full of", "liquid", ("liquid", "gas")
    )
    return [
        *given,
        number(
            panel,
            f"{side}_diameter",
            f"{title} bore",
            f"D_{s}",
            bore,
            "mm",
            of.BORE,
            sized=True,
        ),
    ]


def _results(panel: Panel) -> str:
    panel.heading("Results")
    head = (of.HEAD, f"={UNIT}")
    main = result(
        panel,
        "total_head",
        "Total head",
        "H",
        of.HEAD,
        "m",
        formula=_head(blank_refused(UNIT)),
        main=True,
    )
    result(panel, "suction_pressure", "Suction pressure", "p_s", of.GAUGE, "kPa(g)")
    result(
        panel,
        "discharge_pressure",
        "Discharge pressure",
        "p_d",
        of.GAUGE,
        "=suction_pressure_unit",
    )
    result(panel, "suction_absolute", "Suction pressure, absolute", "", of.ABSOLUTE_ONLY, "kPa(a)")
    for side, s in SIDES:
        result(panel, f"{side}_velocity_head", f"{side.title()} velocity head", f"h_v{s}", *head)
    result(panel, "velocity_share", "Their difference, as a share of H", "", number_format="0.00%")
    result(panel, "hydraulic_power", "Hydraulic power", "P_h", of.POWER, "=shaft_power_unit")
    result(panel, "shaft_power", "Shaft power", "P", of.POWER, "kW")
    result(
        panel,
        "npsh_available",
        "NPSH available",
        "NPSHA",
        *head,
        formula=npsha_call(unit=blank_refused(UNIT)),
        main=True,
    )
    result(panel, "npsh_margin", "NPSH margin", "NPSHA − NPSHR", *head)
    return fixed(main)


def _checks(sheet: CalcSheet, main: str, fluid: Fluid) -> None:
    sheet.page.heading("Checks")
    site.npsh_check(sheet, UNIT)
    low = f"ROUND(suction_shortfall_si,9)>={SHORTFALL}"
    check(
        sheet=sheet,
        name="suction",
        label="Suction against design",
        passes=f"NOT({low})",
        remark='IF(design_suction="","No design suction pressure is given.",'
        f'"The absolute pressure is "&{with_decimals("100*ABS(suction_shortfall_si)", 1)}&"% "&'
        f'IF(suction_shortfall_si>0,"below","above")&" design"&'
        f'IF({low},": look for a blocked strainer, a shut valve or a low level.",'
        f'"; the flag is at {SHORTFALL:.0%} below."))',
        moot='design_suction=""',
    )
    agreement_check(sheet, main)
    results.warnings(
        sheet, main, hydro_check(_head()), fluid.checked(npsha_call, "vapour_pressure")
    )
    sheet.gap()


def _working(
    sheet: CalcSheet, altitude: Input, given: list[Input], design: Input, fluid: Fluid
) -> None:
    working = Working(sheet)
    site.atmosphere_steps(working, altitude)
    working.read(*given)
    working.read(design, optional=True)
    fluid.steps(working, liquid=True)
    for side, s in SIDES:
        _side_steps(working, side, s)
    working.step(
        name="total_head",
        label="Total head",
        symbol="H",
        equation="(p_d − p_s)/(ρ·g) + h_vd − h_vs + Δz",
        formula=_head(),
        unit="m",
        plain=f"(discharge_pressure_check-suction_pressure_check)/(density_check*{G})"
        "+discharge_velocity_head_check-suction_velocity_head_check+rise_check",
        main=True,
    )
    share = "(discharge_velocity_head_si-suction_velocity_head_si)/total_head_si"
    working.step("velocity_share", "Share of the velocity heads", "", "(h_vd − h_vs)/H", share, "")
    working.step(
        name="hydraulic_power",
        label="Hydraulic power",
        symbol="P_h",
        equation="ρ·g·Q·H",
        formula="PUMP_POWER(flow_si,total_head_used,density_used)",
        unit="W",
        plain=f"density_check*{G}*flow_check*total_head_check",
        why='"the total head is negative; check both readings and their units"',
    )
    working.step(
        "shaft_power", "Shaft power", "P", "P_h/η", "hydraulic_power_si/efficiency_si", "W"
    )
    working.step(
        name="npsh_available",
        label="NPSH available",
        symbol="NPSHA",
        equation="(p_s,abs − p_v)/(ρ·g) + h_vs",
        formula=npsha_call(),
        unit="m",
        plain=f"(suction_absolute_check-vapour_pressure_check)/(density_check*{G})+suction_velocity_head_check",
        main=True,
    )
    site.margin_step(working)
    working.step(
        name="suction_shortfall",
        label="Suction below design",
        symbol="",
        equation="1 − p_s,abs/(p_des + p_atm)",
        formula=f'IF(design_suction="",{NONE},1-suction_absolute_si/(design_suction_si+atmosphere_si))',
        unit="",
    )
    working.conclude("Total head", "total_head", of.HEAD, UNIT, notes.SHARED_DATA)


def _side_steps(working: Working, side: str, s: str) -> None:
    title, line = side.title(), f"LEFT({side}_line,3)"
    filling = f'IF({line}="liq",density_si,IF(OR({line}="gas",{line}="air"),{AIR_DENSITY},NA()))'
    working.sheet.problem(
        f"{title} measuring line", f"ISERROR({filling})", '"choose liquid or gas"'
    )
    working.step(
        name=f"{side}_pressure",
        label=f"{title} pressure",
        symbol=f"p_{s}",
        equation=f"p_g{s} + ρ_line·g·z_{s}, with ρ_line = ρ or {AIR_DENSITY} kg/m³",
        formula=f"STATIC_PRESSURE({side}_reading_used,{side}_gauge_height_si,{filling})",
        unit=of.GAUGE.si,
        plain=f"{side}_reading_check+{filling.replace('_si', '_check')}*{G}*{side}_gauge_height_check",
    )
    site.absolute_step(
        working, f"{side}_absolute", f"{title} pressure, absolute", f"p_{s}", f"{side}_pressure"
    )
    pipe.velocity_step(working, f"{side}_velocity", f"{title} velocity", s, f"{side}_diameter")
    head = f"{side}_velocity_si^2/(2*{G})"
    working.step(
        f"{side}_velocity_head",
        f"{title} velocity head",
        f"h_v{s}",
        f"v_{s}²/2g",
        head,
        "m",
    )
