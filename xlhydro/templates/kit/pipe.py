"""What the sheets about friction in a pipe share."""

from xlhydro.core.friction import METHODS
from xlhydro.formula.quoting import quote_text
from xlhydro.functions.cautions import FASTEST_LIQUID, SLOWEST_LIQUID
from xlhydro.reference.materials import MATERIALS
from xlhydro.templates.kit import inputs, notes, results, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.fluid import GAS
from xlhydro.templates.kit.formulas import (
    NONE,
    blank_refused,
    from_si,
    hydro_check,
    reason,
    with_decimals,
)
from xlhydro.templates.kit.inputs import Input
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.tables import Table
from xlhydro.templates.kit.working import Working
from xlhydro.workbook import Area

METHOD = 'method&""'
INDEPENDENCE = f"It solves Colebrook-White by its own iteration. {notes.SHARED_DATA}"

#: Each gains nearly a digit, so these bring a first guess well within the check's limit.
_ROUNDS = 8
_LIMITS_UNIT = "velocity_limits_unit"
_AUTO = 'OR(method="auto",method="")'
_COLEBROOK = "1/√f = −2·log(ε/3.7D + 2.51/(Re·√f)), Colebrook"
_EXPLICIT = {
    "swamee-jain": (
        "0.25/log²(ε/3.7D + 5.74/Re^0.9), Swamee-Jain",
        "0.25/LOG10({rough}/3.7+5.74/{re}^0.9)^2",
    ),
    "haaland": (
        "1/√f = −1.8·log((ε/3.7D)^1.11 + 6.9/Re), Haaland",
        "1/(1.8*LOG10(({rough}/3.7)^1.11+6.9/{re}))^2",
    ),
}
_CHURCHILL = (
    "8*((8/{re})^12+((2.457*LN(1/((7/{re})^0.9+0.27*{rough})))^16+(37530/{re})^16)^-1.5)^(1/12)"
)


def wall_inputs(panel: Panel, material: str) -> Input:
    """Inputs `material`, and `roughness`, which overrides it."""
    names = [one.name for one in MATERIALS]
    cell = inputs.choice(panel, "material", "Pipe material", material, (*names, "custom"))
    panel.sheet.canvas.restyle_if(cell, 'AND(roughness<>"",material<>"custom")', styles.UNUSED)
    return inputs.number(
        panel=panel,
        name="roughness",
        label="Roughness",
        symbol="ε",
        value=None,
        unit="mm",
        quantity=of.BORE,
        rule=inputs.NOT_NEGATIVE,
        hint="Leave it blank to use the material's.",
        aside="blank: the material's",
    )


#: Whether the roughness is that of `material`, and not the user's own.
BY_MATERIAL = 'AND(roughness="",material<>"custom")'


def size_check(size: str = "diameter") -> str:
    """A formula that gives OK, or the add-in's doubts about the cell `size` and the material.

    The sheet's own calls have a bore and a roughness, so a pipe with no flow is given their names.
    """
    wall = f'IF({BY_MATERIAL},material&"",0)'
    still = hydro_check(f'DARCY_DP(0,{size}&"",1,{wall},1000,0.001)')
    return f'IF(ISTEXT({size}),SUBSTITUTE({still}&"","diameter: ",""),"OK")'


def method_input(panel: Panel, method: str = "auto") -> None:
    hint = "auto is Colebrook-White, made continuous between laminar and turbulent flow."
    inputs.choice(panel, "method", "Friction method", method, tuple(METHODS), hint=hint)


def listed_roughness(sheet: CalcSheet, material: str, otherwise: str) -> str:
    """The plain formula for a material's roughness."""
    sheet.helper_cells.table(
        "materials", [(one.name, one.roughness_mm, one.source) for one in MATERIALS]
    )
    return f"IFERROR(VLOOKUP({material},materials,2,FALSE)/1000,{otherwise})"


def roughness_step(working: Working, roughness: Input) -> None:
    sheet, typed = working.sheet, 'OR(roughness<>"",material="custom")'
    lookup, listed = (
        'PIPE_ROUGHNESS(material&"")',
        listed_roughness(sheet, "material", "roughness_si"),
    )
    working.step(
        name="roughness",
        label="Roughness",
        symbol="ε",
        equation=f'=IF({typed},"input, in SI","for "&material)',
        formula=f"IF({typed},{roughness.in_si(sheet)},{lookup})",
        unit="m",
        plain=f"IF({typed},{roughness.plainly(sheet)},{listed})",
        why=f"IF({typed},{roughness.why(sheet)},{reason(lookup)})",
    )


def velocity_step(working: Working, name: str, label: str, suffix: str, diameter: str) -> None:
    index = f"_{suffix}" if suffix else ""
    working.step(
        name=name,
        label=label,
        symbol=f"v{index}",
        equation=f"4Q/(π·D{index}²)",
        formula=f"PIPE_VELOCITY(flow_si,{diameter}_used)",
        unit="m/s",
        plain=f"4*flow_check/(PI()*{diameter}_check^2)",
    )


def reynolds_step(
    working: Working, name: str, label: str, suffix: str, diameter: str, velocity: str
) -> None:
    index = f"_{suffix}" if suffix else ""
    working.step(
        name=name,
        label=label,
        symbol=f"Re{index}",
        equation=f"ρ·v{index}·D{index}/μ",
        formula=f"REYNOLDS(flow_si,{diameter}_used,density_used,viscosity_used)",
        unit="",
        plain=f"density_check*{velocity}_check*{diameter}_check/viscosity_check",
    )


def first_guess(reynolds: str, rough: str) -> str:
    """At 1/√f, by Haaland. It is within 2% of Colebrook's, and each round gains nearly a digit."""
    return f"-1.8*LOG10(({rough}/3.7)^1.11+6.9/{reynolds})"


def next_guess(guess: str, reynolds: str, rough: str) -> str:
    return f"-2*LOG10({rough}/3.7+2.51*{guess}/{reynolds})"


def colebrook_reynolds(reynolds: str) -> str:
    """Where Colebrook-White is solved: the method auto needs it at Re 4000 in transitional flow."""
    return f"MAX({reynolds}+0,IF({_AUTO},4000,2300))"


def plain_factor(re: str, rough: str, colebrook: str) -> str:
    """The friction factor by the sheet's `method`."""
    blend = f"64/2300+({colebrook}-64/2300)*({re}-2300)/1700"
    auto = f"IF({re}<=2300,64/{re},IF({re}<4000,{blend},{colebrook}))"
    by_hand = "NA()"
    for method, (_, formula) in _EXPLICIT.items():
        by_hand = f'IF(method="{method}",{formula.format(re=re, rough=rough)},{by_hand})'
    return (
        f'IF({_AUTO},{auto},IF(method="churchill",{_CHURCHILL.format(re=re, rough=rough)},'
        f'IF({re}<2300,64/{re},IF(method="colebrook",{colebrook},{by_hand}))))'
    )


def iterated_factor(reynolds: str, rough: str) -> str:
    """The same in one cell, with the iteration of Colebrook-White written into it."""
    solved_at = colebrook_reynolds(reynolds)
    root = first_guess(solved_at, rough)
    for _ in range(_ROUNDS):
        root = next_guess(root, solved_at, rough)
    return plain_factor(reynolds, rough, f"1/({root})^2")


def _colebrook_row(sheet: CalcSheet, reynolds: str, rough: str) -> str:
    """A row of guesses at 1/√f, each from the one before. Returns the formula of f."""
    page, row, faint = sheet.page, sheet.page.row, {"font_size": 9, "font_color": styles.GREY}
    label = sheet.paper.label_columns
    page.line((label, "Plain Excel: iterating Colebrook, 1/√f", styles.EQUATION | faint))
    guess, look = first_guess(reynolds, rough), styles.NUMBER | faint | {"num_format": "0.000000"}
    for column in range(label + 1, page.width):
        cell = sheet.canvas.put(sheet.canvas.area(row, column), f"=IFERROR({guess},{NONE})", look)
        guess = next_guess(cell.a1, reynolds, rough)
    sheet.canvas.put(sheet.canvas.area(row, page.width), None, styles.ROW)
    return f"1/{fixed(cell)}^2"


def friction_steps(working: Working) -> None:
    """From flow and bore to `velocity`, `reynolds_number`, `darcy_factor` and `velocity_pressure`."""
    velocity_step(working, "velocity", "Velocity", "", "diameter")
    reynolds_step(working, "reynolds_number", "Reynolds number", "", "diameter", "velocity")
    working.step(
        "relative_roughness", "Relative roughness", "ε_r", "ε/D", "roughness_si/diameter_si", ""
    )
    factor_step(working, "darcy_factor", "Darcy friction factor", "f", "relative_roughness_si")
    working.step(
        name="velocity_pressure",
        label="Dynamic pressure",
        symbol="q",
        equation="ρ·v²/2",
        formula="DYNAMIC_PRESSURE(velocity_si,density_used)",
        unit="Pa",
        plain="density_check*velocity_check^2/2",
    )


def factor_step(
    working: Working, name: str, label: str, symbol: str, relative_roughness: str
) -> None:
    """The friction factor at `reynolds_number`, by the sheet's `method`."""
    re, rough = "reynolds_number_check", relative_roughness.replace("_si", "_check")
    colebrook = _colebrook_row(working.sheet, colebrook_reynolds(re), rough)
    plain = plain_factor(re, rough, colebrook)
    turbulent = quote_text(_COLEBROOK)
    for method, (equation, _) in _EXPLICIT.items():
        turbulent = f'IF(LEFT(method,3)="{method[:3]}",{quote_text(equation)},{turbulent})'
    equation = (
        f'IF(reynolds_number_si<2300,"64/Re, laminar",IF(AND({_AUTO},reynolds_number_si<4000),'
        f'"linear in Re, from 64/2300 to Colebrook at 4000",{turbulent}))'
    )
    equation = f'IF(method="churchill","Churchill (1977), all regimes",{equation})'
    call = f"FRICTION_FACTOR(reynolds_number_si,{relative_roughness},{METHOD})"
    working.step(name, label, symbol, f'=IFERROR({equation},"")', call, "", plain)


def loss_steps(working: Working, total: str) -> None:
    """The losses to friction and to `total_k`, and their sum, which the formula `total` gives."""
    friction = "darcy_factor_si*length_si/diameter_si*velocity_pressure_si"
    working.step(
        "friction_loss", "Friction loss", "Δp_f", "f·(L/D)·q, Darcy-Weisbach", friction, "Pa"
    )
    working.step(
        name="local_loss",
        label="Local loss",
        symbol="Δp_K",
        equation="ΣK·q",
        formula="LOCAL_DP(flow_si,diameter_used,total_k_si,density_used)",
        unit="Pa",
        plain="total_k_check*velocity_pressure_check",
    )
    working.step(
        name="total_loss",
        label="Total loss",
        symbol="Δp",
        equation="Δp_f + Δp_K",
        formula=total,
        unit="Pa",
        plain="friction_loss_check+local_loss_check",
        main=True,
    )


def flow_results(panel: Panel) -> None:
    results.result(panel, "velocity", "Velocity", "v", of.VELOCITY, "m/s")
    results.result(panel, "reynolds_number", "Reynolds number", "Re")
    regime = 'FLOW_REGIME(reynolds_number_si)&""'
    results.result(panel, "regime", "Flow regime", "", formula=regime, number_format="General")
    results.result(panel, "darcy_factor", "Darcy friction factor", "f")


def flow_columns(table: Table, flow: str) -> Area:
    """Add the columns of an array `flow`, which is in SI, and of its velocity. Returns the first."""
    flows = table.array("Flow", "=flow_unit", from_si(table.sheet, flow, "flow_unit", of.FLOW))
    velocity = f"PIPE_VELOCITY({flow},diameter_used,{blank_refused('velocity_unit')})"
    table.array("Velocity", "=velocity_unit", velocity)
    return flows


def velocity_limits(panel: Panel, least: tuple[float, float] = (SLOWEST_LIQUID, 2)) -> None:
    """One row with the inputs `minimum_velocity` and `maximum_velocity`, which share a unit."""
    sheet, look = panel.sheet, styles.ENTRY_NUMBER
    _, low, high, unit = panel.line(
        (panel.width - 3, "Velocity of a liquid: least, greatest", styles.LABEL),
        (1, sheet.pick(*least), look),
        (1, sheet.pick(FASTEST_LIQUID, 8), look),
        (1, sheet.unit("m/s", of.VELOCITY), styles.ENTRY_TEXT),
    )
    inputs.unit_cell(sheet, unit, _LIMITS_UNIT, of.VELOCITY)
    for name, label, cell, rule in (
        ("minimum_velocity", "Least velocity", low, inputs.NOT_NEGATIVE),
        ("maximum_velocity", "Greatest velocity", high, inputs.POSITIVE),
    ):
        sheet.canvas.name(name, cell)
        inputs.restrict(sheet, cell, rule)
        Input(name, label, "", of.VELOCITY, rule, shared_unit=_LIMITS_UNIT).read_unprinted(sheet)


def velocity_check(sheet: CalcSheet) -> None:
    """Against the inputs of `velocity_limits`."""
    slow, fast = "velocity_si<minimum_velocity_si", "velocity_si>maximum_velocity_si"
    where = f'IF({slow},"below",IF({fast},"above","within"))'
    limits = f'minimum_velocity&" to "&maximum_velocity&" "&{_LIMITS_UNIT}'
    results.check(
        sheet=sheet,
        name="velocity",
        label="Velocity",
        passes=f"NOT(OR({slow},{fast}))",
        remark=f'IF({GAS},"The limits are for a liquid.",{with_decimals("velocity", 2)}&" "&velocity_unit&'
        f'" is "&{where}&" the limits of "&{limits}&".")',
        moot=GAS,
    )


def regime_check(sheet: CalcSheet) -> None:
    results.check(
        sheet=sheet,
        name="regime",
        label="Flow regime",
        passes='regime<>"transitional"',
        remark=f'"Re "&{with_decimals("reynolds_number_si", 0)}&" is "&regime&IF(regime="transitional",'
        '", where no friction factor is reliable.",", clear of the uncertain range from 2300 to 4000.")',
    )
