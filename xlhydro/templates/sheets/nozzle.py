"""The pressure at the outlet of a nozzle, by the incompressible energy balance."""

from xlhydro.core.nozzle import MACH_LIMIT
from xlhydro.templates.kit import notes, pipe, results, site
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.fluid import AIR_DENSITY, CUSTOM, GAS, GASES, LIQUIDS, Fluid
from xlhydro.templates.kit.formulas import NONE, G, hydro_check, reason, with_decimals
from xlhydro.templates.kit.inputs import ANY, NOT_NEGATIVE, SHARE, Input, Rule, number
from xlhydro.templates.kit.results import check, result
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.working import Working, agreement_check
from xlhydro.templates.sheets import gas_nozzle
from xlhydro.templates.sheets.nozzle_tables import UNIT, against_k_and_bore, outlet, three_flows

PEAK = Rule("a share from 100% to 500%", "{0}>=1,{0}<=5", percent=True)
K_RANGE = (0.04, 0.30)


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels, sheet.atmosphere = 17, "atmosphere"
    sheet.purpose(
        "To find the static pressure at the outlet of a nozzle or reducer from that at its inlet, "
        "and to check it for cavitation and compressibility.",
        "nozzle",
        "A nozzle, with each symbol; the rise is positive if the outlet is above the inlet",
    )
    left, right = sheet.split()
    left.heading("Inputs")
    given = (
        number(left, "inlet_pressure", "Inlet pressure", "p₁", (400, 60), "kPa(g)", of.GAUGE, ANY),
        number(
            left,
            "flow",
            "Normal flow",
            "Q",
            (5, 80),
            "L/s",
            of.FLOW,
            hint="For a gas, the actual volume flow at the inlet.",
        ),
        number(left, "inlet_diameter", "Inlet bore", "D₁", (50, 2), "mm", of.BORE, sized=True),
        number(left, "outlet_diameter", "Outlet bore", "D₂", (20, 0.8), "mm", of.BORE, sized=True),
        number(
            left,
            "loss_coefficient",
            "Loss coefficient",
            "K",
            0.1,
            rule=NOT_NEGATIVE,
            aside="on the outlet velocity",
        ),
        number(
            left,
            "rise",
            "Rise",
            "Δz",
            (1.5, 5),
            "m",
            of.LENGTH,
            ANY,
            aside="outlet above inlet is +",
        ),
    )
    altitude = site.altitude_input(left)
    fluid = Fluid(
        left,
        ("density", "viscosity", "vapour_pressure"),
        (*LIQUIDS[:2], *GASES[:3], *LIQUIDS[2:]),
    )
    for name, label, share, rule in (
        ("minimum_share", "Minimum flow", 0.5, SHARE),
        ("peak_share", "Peak flow", 1.2, PEAK),
    ):
        one = number(left, name, label, "", share, rule=rule, aside="share of normal")
        one.read_unprinted(sheet, last=True)
    main = _results(right)
    sheet.join()
    _checks(sheet, main)
    sheet.page.heading("Sensitivity")
    against_k_and_bore(sheet, main)
    three_flows(sheet)

    _working(sheet, altitude, given, fluid, gas_nozzle.GasNozzle(sheet))
    notes.notes(
        sheet,
        (
            "Steady flow at one density, with uniform velocity over each section.",
            "K covers all friction and turbulence between the two sections.",
            "A gas's density is that at the inlet. A custom fluid below 300 kg/m³ is a gas with γ = 1.4.",
            gas_nozzle.NOTE,
        ),
        (
            f"The balance holds for a gas only below Mach {MACH_LIMIT}; above that it gives an "
            "error. Use the section on compressible flow.",
            "Cavitation can start at a throat or a sharp edge while p₂ is still above p_v.",
            "For a free jet p₂ is atmospheric, and the flow is the unknown: use NOZZLE_FLOW.",
        ),
        (f"Balance: Bernoulli's equation with a loss term. {notes.ATMOSPHERE}", notes.PROPERTIES),
    )


def _results(panel: Panel) -> str:
    panel.heading("Results")
    main = result(panel, "outlet_pressure", "Outlet pressure", "p₂", of.GAUGE, "kPa(g)", main=True)
    result(panel, "outlet_absolute", "Outlet pressure, absolute", "", of.ABSOLUTE_ONLY, "kPa(a)")
    result(panel, "pressure_drop", "Fall in static pressure", "p₁ − p₂", of.LOSS, "kPa")
    for name, label, symbol in (
        ("acceleration", "   of which turned into velocity", "Δp_v"),
        ("lift", "   of which lift", "Δp_z"),
        ("nozzle_loss", "   of which lost", "Δp_K"),
    ):
        result(panel, name, label, symbol, of.LOSS, "=pressure_drop_unit")
    result(panel, "inlet_velocity", "Inlet velocity", "v₁", of.VELOCITY, "m/s")
    result(panel, "outlet_velocity", "Outlet velocity", "v₂", of.VELOCITY, "=inlet_velocity_unit")
    result(panel, "inlet_reynolds", "Inlet Reynolds number", "Re₁")
    result(panel, "outlet_reynolds", "Outlet Reynolds number", "Re₂")
    result(
        panel,
        "cavitation_margin",
        "Margin over vapour pressure",
        "p₂ − p_v",
        of.LOSS,
        "=pressure_drop_unit",
        optional=True,
    )
    result(panel, "outlet_mach", "Outlet Mach number (gas)", "Ma")
    results.as_used(panel, "density", "Density used", "ρ", of.DENSITY)
    results.as_used(panel, "viscosity", "Viscosity used", "μ", of.VISCOSITY)
    return fixed(main)


def _checks(sheet: CalcSheet, main: str) -> None:
    sheet.page.heading("Checks")
    lowest = "MIN(inlet_absolute_si,outlet_absolute_si)"
    # Where the bore widens, the outlet's pressure is lowest at the least flow.
    least, peak = (
        f"AND(ISNUMBER({case}_outlet),N({case}_outlet)>vapour_pressure_si)"
        for case in ("minimum", "peak")
    )
    check(
        sheet=sheet,
        name="cavitation",
        label="Cavitation",
        passes=f"AND({lowest}>vapour_pressure_si,{least},{peak})",
        remark=f'IF({GAS},"A gas does not cavitate.",'
        f'IF({lowest}<=vapour_pressure_si,"The pressure falls to the vapour pressure: the liquid '
        'will cavitate.",'
        f'IF(AND({least},{peak}),"The pressure stays above the vapour pressure, from minimum to peak flow.",'
        f'"At "&IF({peak},"minimum","peak")&'
        '" flow the outlet falls to the vapour pressure: the liquid will cavitate.")))',
        moot=GAS,
    )
    fastest = "outlet_mach_si*MAX(1,inlet_velocity_si/outlet_velocity_si)"
    check(
        sheet=sheet,
        name="mach",
        label="Mach number",
        passes=f"{fastest}*peak_share_si<={MACH_LIMIT}",
        remark=f'IF({GAS},"Mach "&{with_decimals(fastest, 2)}&" at normal flow and "&'
        f"{with_decimals(f'{fastest}*peak_share_si', 2)}"
        f'&" at peak; the balance holds up to {MACH_LIMIT}.","A liquid is taken as incompressible.")',
        moot=f"NOT({GAS})",
    )
    low, high = K_RANGE
    usual = f"AND(loss_coefficient_si>={low},loss_coefficient_si<={high})"
    widens = "outlet_diameter_si>inlet_diameter_si"
    sudden = with_decimals("((outlet_diameter_si/inlet_diameter_si)^2-1)^2", 2)
    passes = f"AND({usual},outlet_reynolds_si>=4000,NOT({widens}))"
    check(
        sheet=sheet,
        name="coefficient",
        label="Loss coefficient",
        passes=passes,
        remark=f'IF({widens},"The bore widens, so a nozzle\'s K does not apply; a sudden widening has "&'
        f'{sudden}&" on the outlet velocity.",'
        f'"K is "&IF({usual},"within","outside")&" the {low} to {high:.2f} of a well-made nozzle"&'
        'IF(outlet_reynolds_si>=4000,", and the flow is turbulent.","; the flow is not turbulent,'
        ' so K will be higher."))',
    )
    agreement_check(sheet, main)
    of_the_call = hydro_check(outlet(density="fluid_state"))
    results.warnings(sheet, main, of_the_call, _gas_riser(), gas_nozzle.CHECK)
    sheet.gap()


def _gas_riser() -> str:
    """OK, or a warning if the air outside changes the outlet's gauge pressure by over 1%."""
    air = f"ABS({AIR_DENSITY}*{G}*rise_si)"
    matters = f"AND({GAS},{air}>0.01*MAX(ABS(inlet_pressure_si),ABS(outlet_pressure_si)))"
    return (
        f"IF({matters},\"The outlet's gauge pressure is against the air at the inlet's height; a gauge "
        f'at the outlet reads "&{with_decimals(air, 0)}&" Pa "&IF(rise_si>0,"more","less"),"OK")'
    )


def _working(
    sheet: CalcSheet,
    altitude: Input,
    given: tuple[Input, ...],
    fluid: Fluid,
    gas: gas_nozzle.GasNozzle,
) -> None:
    working = Working(sheet)
    site.atmosphere_steps(working, altitude)
    working.read(*given)
    site.absolute_step(
        working, "inlet_absolute", "Inlet pressure, absolute", "p₁", "inlet_pressure"
    )
    fluid.steps(working, gas_pressure="inlet_absolute")
    sheet.helper_cells.helper(
        "The fluid, for warnings", f"=IF({CUSTOM},density_si,{fluid.state})", "fluid_state"
    )
    for end, index in (("inlet", "1"), ("outlet", "2")):
        pipe.velocity_step(
            working, f"{end}_velocity", f"{end.title()} velocity", index, f"{end}_diameter"
        )
    for end, index in (("inlet", "1"), ("outlet", "2")):
        label = f"{end.title()} Reynolds number"
        pipe.reynolds_step(
            working, f"{end}_reynolds", label, index, f"{end}_diameter", f"{end}_velocity"
        )
    sound = "SQRT(1.4*inlet_absolute_si/density_si)"
    speed = f'IF({CUSTOM},{sound},1/MACH_NUMBER(1,named_state,""))'
    limit = f"=IF({GAS},{MACH_LIMIT}*{speed},1E+30)"
    sheet.helper_cells.helper("Fastest that a gas may go", limit, "custom_speed_limit")
    ideal = f"outlet_velocity_si/{sound}"
    working.step(
        name="outlet_mach",
        label="Outlet Mach number",
        symbol="Ma",
        equation="v₂/c; in a custom gas c = √(1.4·p₁,abs/ρ)",
        formula=f'IF({GAS},IF({CUSTOM},{ideal},MACH_NUMBER(outlet_velocity_si,named_state,"")),{NONE})',
        unit="",
        plain=f"IF({CUSTOM},IF({GAS},{ideal.replace('_si', '_check')},NA()),outlet_mach_si)",
        shared=f"NOT({CUSTOM})",
    )
    working.step(
        name="acceleration",
        label="Turned into velocity",
        symbol="Δp_v",
        equation="ρ·(v₂² − v₁²)/2",
        formula="density_si*(outlet_velocity_si^2-inlet_velocity_si^2)/2",
        unit="Pa",
    )
    working.step("lift", "Lift", "Δp_z", "ρ·g·Δz", f"density_si*{G}*rise_si", "Pa")
    working.step(
        name="nozzle_loss",
        label="Loss",
        symbol="Δp_K",
        equation="K·ρ·v₂²/2",
        formula="LOCAL_DP(flow_si,outlet_diameter_used,loss_coefficient_si,density_used)",
        unit="Pa",
        plain="loss_coefficient_check*density_check*outlet_velocity_check^2/2",
    )
    too_fast = "MAX(inlet_velocity_si,outlet_velocity_si)>custom_speed_limit"
    working.step(
        name="outlet_absolute",
        label="Outlet pressure, absolute",
        symbol="p₂,abs",
        equation="p₁,abs − Δp_v − Δp_z − Δp_K",
        formula=f"IF({too_fast},NA(),{outlet()})",
        unit=of.ABSOLUTE.si,
        plain="inlet_absolute_check-acceleration_check-lift_check-nozzle_loss_check",
        why=f'IF({too_fast},"above Mach {MACH_LIMIT} the flow is compressible",{reason(outlet())})'
        f'&IF({GAS},". The next page has a section for compressible flow.","")',
    )
    working.step(
        name="outlet_pressure",
        label="Outlet pressure, gauge",
        symbol="p₂",
        equation="p₂,abs − p_atm",
        formula="GAUGE_PRESSURE(outlet_absolute_used,atmosphere_si)",
        unit=of.GAUGE.si,
        plain="outlet_absolute_check-atmosphere_check",
        main=True,
    )
    working.step(
        "pressure_drop",
        "Fall in static pressure",
        "",
        "p₁ − p₂",
        "inlet_pressure_si-outlet_pressure_si",
        "Pa",
    )
    margin = f"IF({GAS},{NONE},outlet_absolute_si-vapour_pressure_si)"
    working.step(
        "cavitation_margin", "Margin over vapour pressure", "", "p₂,abs − p_v", margin, "Pa"
    )
    gas.steps(working)
    working.conclude("Outlet pressure", "outlet_pressure", of.GAUGE, UNIT, notes.SHARED_DATA)
