"""The block of the nozzle sheet for compressible flow, choked or not."""

from xlhydro.templates.kit import inputs
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.fluid import GASES
from xlhydro.templates.kit.formulas import (
    NONE,
    blank_refused,
    errors_as_text,
    hydro_check,
    reason,
    with_decimals,
)
from xlhydro.templates.kit.inputs import ANY, COEFFICIENT, number
from xlhydro.templates.kit.results import result
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.kit.working import Working

NOTE = "Compressible flow is isentropic, from gas at rest, through a convergent nozzle."


def _call(unit: str = '"kg/s"') -> str:
    return (
        'GAS_NOZZLE_FLOW(gas_supply_pressure_used,gas_back_pressure_used,outlet_diameter_used,gas&"",'
        f"gas_temperature_used,discharge_coefficient_si,{unit})"
    )


CHECK = f'IF(ISNUMBER(gas_flow_si),{hydro_check(_call())},"OK")'
#: Where the closed equation must hold, so that the check need not take the add-in's word for F.
_IDEAL = "AND(gas_supply_pressure_si<2E6,gas_temperature_si>-20,OR({}))".format(
    ",".join(f'gas="{name}"' for name in ("air", "nitrogen", "oxygen", "argon", "helium"))
)
_LEFT_OUT = 'gas=""'


def _if_given(formula: str) -> str:
    return f"IF({_LEFT_OUT},{NONE},{formula})"


class GasNozzle:
    def __init__(self, sheet: CalcSheet) -> None:
        left, right = sheet.split()
        left.heading("Compressible flow: the same outlet bore on a gas")
        inputs.choice(
            left,
            "gas",
            "Gas  (blank: leave this section out)",
            "air",
            GASES,
            hint="Or type another of CoolProp's gases.",
            free=True,
        )
        self.given = (
            number(
                left,
                "gas_supply_pressure",
                "Supply pressure, at rest",
                "p₀",
                (4, 60),
                "barg",
                of.ABSOLUTE,
                ANY,
                hint="Unmarked is absolute.",
            ),
            number(
                left,
                "gas_back_pressure",
                "Pressure discharged into",
                "p_b",
                0,
                "barg",
                of.ABSOLUTE,
                ANY,
                hint="Unmarked is absolute.",
            ),
            number(
                left,
                "gas_temperature",
                "Supply temperature",
                "T₀",
                (20, 70),
                "°C",
                of.TEMPERATURE,
                ANY,
            ),
            number(
                left,
                "discharge_coefficient",
                "Discharge coefficient",
                "C_d",
                0.97,
                rule=COEFFICIENT,
            ),
        )
        right.heading("Gas flow")
        result(right, "gas_flow", "Mass flow", "ṁ", of.MASS_FLOW, "kg/h", main=True, optional=True)
        # Steam has a mass flow, but no standard volume.
        standard = errors_as_text(_call(blank_refused("standard_flow_unit")))
        standard_flow = result(
            right,
            "standard_flow",
            "Standard flow (Nm3 at 0 °C, scf at 60 °F)",
            "",
            of.STANDARD_FLOW,
            "Nm3/h",
            formula=f"IF(ISNUMBER(gas_flow_si),{standard},gas_flow_si)",
        )
        sheet.what_ifs.append(standard_flow)
        ratio = _if_given("gas_back_pressure_si/gas_supply_pressure_si")
        result(right, "pressure_ratio", "Pressure ratio", "p_b/p₀", formula=ratio)
        result(right, "critical_ratio", "Critical ratio, at which it chokes", "r_c")
        regime = _if_given('IF(pressure_ratio<=critical_ratio_si,"choked","not choked")')
        result(right, "gas_regime", "The flow is", "", formula=regime, number_format="General")
        sheet.join()

    def steps(self, working: Working) -> None:
        working.left_out = _LEFT_OUT
        working.read(*self.given)
        working.step(
            name="gas_density",
            label="Gas density at rest",
            symbol="ρ₀",
            equation='=gas&" at the supply state, from CoolProp"',
            formula='FLUID_DENSITY(gas&"",gas_temperature_used,gas_supply_pressure_used)',
            unit="kg/m³",
            plain="gas_density_si",
        )
        # The Mach number of 1 m/s is one over the speed of sound.
        pressure = with_decimals("gas_supply_pressure_si", 6)
        mach = f'MACH_NUMBER(1,gas&" "&{pressure}&" Pa(a)",gas_temperature_used)'
        working.step(
            name="exponent",
            label="Isentropic exponent",
            symbol="κ",
            equation="ρ₀·c²/p₀, with the speed of sound c from CoolProp",
            formula=f"gas_density_si/{mach}^2/gas_supply_pressure_si",
            unit="",
            plain="exponent_si",
            why=reason(mach),
        )
        kappa = "exponent_check"
        working.step(
            name="critical_ratio",
            label="Critical pressure ratio",
            symbol="r_c",
            equation="(2/(κ + 1))^(κ/(κ − 1)); then r = max(r_c, p_b/p₀)",
            formula="CRITICAL_PRESSURE_RATIO(exponent_si)",
            unit="",
            plain=f"(2/({kappa}+1))^({kappa}/({kappa}-1))",
        )
        r = "MAX(critical_ratio_check+0,gas_back_pressure_check/gas_supply_pressure_check)"
        expansion = f"{kappa}/({kappa}-1)*({r}^(2/{kappa})-{r}^(({kappa}+1)/{kappa}))"
        closed = (
            "discharge_coefficient_check*PI()*outlet_diameter_check^2/4"
            f"*SQRT(2*gas_supply_pressure_check*gas_density_check*{expansion})"
        )
        # The add-in leaves the closed equation only where the real gas differs by 0.5% or more.
        ratio = f"IFERROR(ROUND(gas_flow_si/({closed.replace('_check', '_si')}),9),1)"
        working.step(
            name="real_gas",
            label="Real-gas factor",
            symbol="F",
            equation="1, unless the gas is dense or near condensing",
            formula=f"0*gas_density_si+{ratio}",
            unit="",
            plain=f"IF({_IDEAL},1,real_gas_si)",
            shared=f"NOT({_IDEAL})",
        )
        working.step(
            name="gas_flow",
            label="Mass flow of gas",
            symbol="ṁ",
            equation="F·C_d·A₂·√(2·p₀·ρ₀·κ/(κ − 1)·(r^(2/κ) − r^(1 + 1/κ)))",
            formula=_call(),
            unit="kg/s",
            plain=f"real_gas_check*{closed}",
            main=True,
        )
        working.left_out = ""
