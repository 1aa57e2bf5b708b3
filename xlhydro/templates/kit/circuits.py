"""What the balancing and branched sheets share: two temperatures, control valves and a pump's duty."""

from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.formulas import NONE, G, with_decimals
from xlhydro.templates.kit.inputs import ANY, SHARE, Input, number
from xlhydro.templates.kit.results import check, result
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.working import Working

UNIT = "pump_pressure_unit"
#: For the title of a list's plain check.
EQUATIONS = "Δp = (f·L/D + K)·ρv²/2, Kv = Q·√((ρ/999.1)/Δp) in m³/h and bar"


def temperature_inputs(panel: Panel) -> list[Input]:
    return [
        number(panel, f"{end}_temperature", label, symbol, example, "°C", of.TEMPERATURE, ANY)
        for end, label, symbol, example in (
            ("supply", "Supply temperature", "T_s", (70, 160)),
            ("return", "Return temperature", "T_r", (50, 130)),
        )
    ]


def authority_input(panel: Panel) -> Input:
    label = "Least authority of a control valve"
    return number(panel, "minimum_authority", label, "", 0.25, rule=SHARE)


def pump_results(panel: Panel, index: str) -> str:
    """`index` names the part that loses most. Returns the cell of the pump's pressure."""
    result(panel, "pump_flow", "Pump flow", "ΣQ", of.FLOW, "m3/h", main=True)
    main = result(panel, "pump_pressure", "Pump pressure", "Δp_p", of.LOSS, "kPa", main=True)
    result(panel, "index_loss", f"   of which the {index}", "Δp_i", of.LOSS, f"={UNIT}")
    result(panel, "pump_total_head", "Pump head", "H", of.HEAD, "m")
    return fixed(main)


def authority_result(panel: Panel, authorities: str) -> None:
    """`lowest_authority`, of a column. It is n/a with no control valve."""
    lowest = f"IF(pump_flow_si>0,IF(COUNT({authorities})=0,{NONE},MIN({authorities})))"
    label = "Lowest authority of a control valve"
    result(panel, "lowest_authority", label, "", formula=lowest, number_format="0.0%")


def authority_check(sheet: CalcSheet, weakest: str) -> None:
    """`weakest` is the formula of the name of the row that has the lowest."""
    none, enough = "ISTEXT(lowest_authority)", "lowest_authority>=minimum_authority_si"
    check(
        sheet=sheet,
        name="authority",
        label="Valve authority",
        passes=enough,
        remark=f'IF({none},"No control valve is given.","The lowest is "&'
        f'{with_decimals("100*lowest_authority", 0)}&"%, in "&{weakest}&'
        f'IF({enough},".","; choose a smaller Kvs there."))',
        moot=none,
    )


def property_steps(working: Working) -> None:
    """The mean of the supply and return temperatures, and the fluid's properties there."""
    mean = "(supply_temperature_si+return_temperature_si)/2"
    working.step("mean_temperature", "Mean temperature", "T", "(T_s + T_r)/2", mean, "°C")
    for name, symbol, unit in (
        ("density", "ρ", "kg/m³"),
        ("viscosity", "μ", "Pa·s"),
        ("heat_capacity", "c_p", "J/(kg·K)"),
    ):
        working.step(
            name=name,
            label=name.replace("_", " ").capitalize(),
            symbol=symbol,
            equation='=fluid&" at T, from CoolProp"',
            formula=f'FLUID_{name.upper()}(fluid&"",mean_temperature_used)',
            unit=unit,
            plain=f"{name}_si",
        )


def head_step(working: Working) -> None:
    head = f"pump_pressure_si/(density_si*{G})"
    working.step("pump_total_head", "Pump head", "H", "Δp_p/(ρ·g)", head, "m")


def plain_valve_loss(flow: str, kv: str) -> str:
    """In Pa, from a flow in m³/s."""
    return f"1E5*density_check/999.1*(3600*{flow}/{kv})^2"


def plain_kv(flow: str, loss: str) -> str:
    """From a flow in m³/s and a loss in Pa."""
    return f"3600*{flow}*SQRT(density_check/999.1*1E5/({loss}))"
