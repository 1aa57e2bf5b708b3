"""Where a pump runs on its line, at its running speed and at others, and its NPSH margin there."""

from xlhydro.templates.kit import curves, notes, pipe, results, site
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.fluid import Fluid
from xlhydro.templates.kit.formulas import G, from_si, reason, with_decimals
from xlhydro.templates.kit.inputs import ANY, NOT_NEGATIVE, SPEED, Input, number
from xlhydro.templates.kit.results import check, result
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.working import Working, agreement_check
from xlhydro.templates.sheets.pump_curves import (
    FLOW_UNIT,
    HEAD_UNIT,
    Curve,
    curve_charts,
    duty_point,
    head_loss,
    other_speeds,
    tank_npsha,
)

#: Shares of the best-efficiency flow between which a pump is usually chosen to run.
PREFERRED = (0.7, 1.2)


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels, sheet.atmosphere = 16, "atmosphere"
    sheet.purpose(
        "To find the flow and head at which a pump runs between two tanks, its power and NPSH "
        "margin there, and how they change with its speed.",
        "pump-system",
        "A pump between two tanks, with each symbol; a level is positive above the pump",
    )
    curve = Curve(sheet)
    left, right = sheet.split()
    left.heading("Inputs")
    given = [
        number(left, "speed", "Running speed", "n", 0.95, rule=SPEED, aside="share of the curve's"),
        number(
            left,
            "suction_level",
            "Suction surface above the pump",
            "z_s",
            (-1, -3),
            "m",
            of.LENGTH,
            ANY,
        ),
        number(
            left,
            "delivery_level",
            "Delivery point above the pump",
            "z_d",
            (14, 45),
            "m",
            of.LENGTH,
            ANY,
        ),
        number(
            left,
            "suction_pressure",
            "Pressure on the suction surface",
            "p_s",
            0,
            "barg",
            of.GAUGE,
            ANY,
        ),
        number(
            left,
            "delivery_pressure",
            "Pressure at the delivery point",
            "p_d",
            0,
            "barg",
            of.GAUGE,
            ANY,
        ),
        number(
            left,
            "diameter",
            "Inside diameter",
            "D",
            ("DN65 sch 40", "2-1/2 in sch 40"),
            "mm",
            of.BORE,
            sized=True,
        ),
        number(
            left, "suction_length", "Suction length", "L_s", (6, 20), "m", of.LENGTH, NOT_NEGATIVE
        ),
        number(
            left,
            "suction_k",
            "Suction fittings",
            "K_s",
            2,
            rule=NOT_NEGATIVE,
            aside="with the entry",
        ),
        number(
            left,
            "discharge_length",
            "Discharge length",
            "L_d",
            (114, 380),
            "m",
            of.LENGTH,
            NOT_NEGATIVE,
        ),
        number(
            left,
            "discharge_k",
            "Discharge fittings",
            "K_d",
            5,
            rule=NOT_NEGATIVE,
            aside="with the exit",
        ),
    ]
    roughness = pipe.wall_inputs(left, "commercial steel")
    fluid = Fluid(left, ("density", "viscosity", "vapour_pressure"))
    pipe.method_input(left)
    altitude = site.altitude_input(left)
    given.append(site.margin_input(left))
    pipe.velocity_limits(left)
    main = _results(right)
    right.row += 1
    other_speeds(right, curve)
    sheet.join()
    _checks(sheet, main, fluid, curve)

    curve_charts(sheet, curve)
    _working(sheet, altitude, given, roughness, fluid, curve)
    notes.notes(
        sheet,
        (
            "Steady flow in one bore. A wider suction pipe adds to NPSHA, and a little to the flow.",
            "Flow goes with speed, head and NPSHR with its square; efficiency stays the same.",
            "The head runs smoothly through its points; NPSHR and efficiency are linear between them.",
        ),
        (
            "The curve is never extended past its points, nor corrected for viscosity.",
            "NPSHR scales less surely than head; ask the maker before relying on a low speed.",
            "The pipe's roughness, new and aged, moves the duty point: try both.",
        ),
        (notes.FRICTION, notes.ATMOSPHERE, notes.PROPERTIES, notes.ROUGHNESS),
    )


def _results(panel: Panel) -> str:
    panel.heading("Results")
    sheet, head = panel.sheet, (of.HEAD, f"={HEAD_UNIT}")
    result(
        panel,
        "duty_flow",
        "Duty flow",
        "Q",
        of.FLOW,
        "m3/h",
        formula=from_si(sheet, "flow_si", FLOW_UNIT, of.FLOW),
        main=True,
    )
    main = result(panel, "duty_head", "Duty head", "H", of.HEAD, "m", main=True)
    result(panel, "static_head", "   of which static", "H_s", *head)
    result(panel, "velocity", "Velocity", "v", of.VELOCITY, "m/s")
    result(panel, "efficiency", "Efficiency", "η", number_format="0.0%")
    result(panel, "shaft_power", "Shaft power", "P", of.POWER, "kW")
    result(panel, "npsh_available", "NPSH available", "NPSHA", *head)
    result(panel, "npsh_required", "NPSH required", "NPSHR", *head)
    result(panel, "npsh_margin", "NPSH margin", "", *head, main=True)
    return fixed(main)


def _checks(sheet: CalcSheet, main: str, fluid: Fluid, curve: Curve) -> None:
    sheet.page.heading("Checks")
    site.npsh_check(sheet, HEAD_UNIT)
    pipe.velocity_check(sheet)
    parabola = curve.points("head", plain=True).parabola(sheet, "curve_flow_check")
    misfit = sheet.helper_cells.helper(
        "Off the parabola", f"=ROUND(ABS(speed_check^2*{parabola}/duty_head_si-1),8)"
    )
    smooth = f"{misfit}<={curves.SMOOTH}"
    check(sheet, "curve", "Duty point on the curve", smooth, curves.fit_remark(misfit, smooth))
    _range_check(sheet, curve)
    agreement_check(sheet, main)
    # The list needs a number in every cell, so a zero is typed where the maker gives no NPSHR.
    lacking = f"{curve.points('npsh_required').lesser(sheet, 'curve_flow_si')}=0"
    results.warnings(
        sheet,
        "npsh_margin_si",
        pipe.size_check(),
        fluid.checked(duty_point),
        fluid.checked(tank_npsha, "vapour_pressure"),
        curves.viscous(),
        f'IF({lacking},"A point beside the duty has an NPSHR of zero, which overstates the margin: '
        'enter the maker\'s figure","OK")',
    )
    sheet.gap()


def _range_check(sheet: CalcSheet, curve: Curve) -> None:
    efficiencies = curve.list.column("efficiency")
    # Several points may share the best efficiency, and their order in the list must not matter.
    at_best = f"({efficiencies}=MAX({efficiencies}))*ISNUMBER({efficiencies})"
    best = f"(SUMPRODUCT({at_best},{curve.flows})/SUMPRODUCT({at_best})*curve_flow_factor)"
    share = sheet.helper_cells.helper(
        "Share of the best-efficiency flow", f"=IF({best}=0,0,curve_flow_si/{best})"
    )
    low, high = PREFERRED
    # One efficiency at every point says nothing of where the best is.
    flat = f"AND(flow_si>0,MAX({efficiencies})=MIN({efficiencies}))"
    check(
        sheet=sheet,
        name="range",
        label="Operating range",
        passes=f"AND({share}>={low},{share}<={high})",
        remark=f'IF({flat},"The curve has no point of best efficiency.","The flow is "&'
        f'{with_decimals(f"100*{share}", 0)}&"% of that at the most efficient point; '
        f'{low:.0%} to {high:.0%} is usual.")',
        moot=flat,
    )


def _working(
    sheet: CalcSheet,
    altitude: Input,
    given: list[Input],
    roughness: Input,
    fluid: Fluid,
    curve: Curve,
) -> None:
    working = Working(sheet)
    site.atmosphere_steps(working, altitude)
    working.read(*given)
    pipe.roughness_step(working, roughness)
    fluid.steps(working, liquid=True)
    working.step(
        "length", "Total length", "L", "L_s + L_d", "suction_length_si+discharge_length_si", "m"
    )
    working.step(
        "total_k", "Total of the fittings", "K", "K_s + K_d", "suction_k_si+discharge_k_si", ""
    )
    static = f"delivery_level_si-suction_level_si+(delivery_pressure_si-suction_pressure_si)/(density_si*{G})"
    working.step("static_head", "Static head", "H_s", "z_d − z_s + (p_d − p_s)/(ρ·g)", static, "m")
    working.step(
        name="flow",
        label="Duty flow",
        symbol="Q",
        equation="solved; it is right if H below is on the pump's curve",
        formula=f"IF({curve.usable},INDEX({duty_point()},1,1),NA())",
        unit="m³/s",
        plain="flow_si",
        why=reason(duty_point()),
        main=True,
    )
    pipe.friction_steps(working)
    lost = (
        f"(darcy_factor_check*{{}}_check/diameter_check+"
        f"{{}}_check)*velocity_pressure_check/(density_check*{G})"
    )
    working.step(
        name="duty_head",
        label="Duty head",
        symbol="H",
        equation="H_s + (f·L/D + K)·q/(ρ·g)",
        formula=f"IF({curve.usable},INDEX({duty_point()},1,2),NA())",
        unit="m",
        plain=f"static_head_check+{lost.format('length', 'total_k')}",
        main=True,
    )
    working.step(
        "curve_flow",
        "The same point at 100% speed",
        "Q/n",
        "affinity laws",
        "flow_si/speed_si",
        "m³/s",
    )
    for name, label, symbol, equation, scale, unit in (
        ("efficiency", "Efficiency", "η", "from the curve at Q/n", "", ""),
        (
            "npsh_required",
            "NPSH required",
            "NPSHR",
            "n²·(from the curve at Q/n)",
            "*speed_{}^2",
            "m",
        ),
    ):
        formula, plain = (
            curve.points(name, plain=ending == "check").linear(sheet, f"curve_flow_{ending}")
            + scale.format(ending)
            for ending in ("si", "check")
        )
        working.step(name, label, symbol, equation, formula, unit, plain)
    working.step(
        name="shaft_power",
        label="Shaft power",
        symbol="P",
        equation="ρ·g·Q·H/η",
        formula="PUMP_POWER(flow_si,duty_head_si,density_used,efficiency_si)",
        unit="W",
        plain=f"density_check*{G}*flow_check*duty_head_check/efficiency_check",
    )
    site.absolute_step(
        working, "suction_absolute", "Suction surface, absolute", "p_s", "suction_pressure"
    )
    working.step(
        name="suction_loss",
        label="Suction loss",
        symbol="h_s",
        equation="(f·L_s/D + K_s)·q/(ρ·g)",
        formula=head_loss("flow_si", "suction_length_si", "suction_k_si"),
        unit="m",
        plain=lost.format("suction_length", "suction_k"),
    )
    working.step(
        name="npsh_available",
        label="NPSH available",
        symbol="NPSHA",
        equation="(p_s,abs − p_v)/(ρ·g) + z_s − h_s",
        formula=tank_npsha(),
        unit="m",
        plain=f"(suction_absolute_check-vapour_pressure_check)/(density_check*{G})+"
        "suction_level_check-suction_loss_check",
    )
    site.margin_step(working)
    working.conclude("Duty head", "duty_head", of.HEAD, HEAD_UNIT, pipe.INDEPENDENCE)
