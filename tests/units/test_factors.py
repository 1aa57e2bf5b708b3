"""The stored factors are pint's. XLHYDRO_REWRITE=1 makes the first test write them again."""

import os
import subprocess
import sys

from xlhydro.units import dimensions as of
from xlhydro.units.lookup import FACTORS, by_pint
from xlhydro.units.spellings import key_of, spellings_of

USUAL = {
    of.LENGTH: "mm cm km um in ft mi",
    of.AREA: "m2 mm2 cm2 in2 ft2",
    of.VOLUME: "m3 L gal ft3",
    of.FLOW: "m3/s m3/h m3/min m3/d L/s L/min L/h lps lpm lph gpm gph MGD MLD cfs cfm imgd AFD",
    of.MASS_FLOW: "kg/s kg/min kg/h t/h TPH lb/h lb/s",
    of.NORMAL_FLOW: "Nm3/h Sm3/h scfm scfh",
    of.PRESSURE: "kPa MPa GPa bar mbar psi atm kg/cm2 mmHg inHg mH2O mmH2O ftH2O inH2O",
    of.PRESSURE_GRADIENT: "Pa/m kPa/m kPa/100m bar/100m mbar/m psi/100ft",
    of.VELOCITY: "m/s ft/s ft/min fps fpm",
    of.DENSITY: "kg/m3 kg/L g/cm3 lb/ft3 SG",
    of.VISCOSITY: "Pa.s cP",
    of.KINEMATIC_VISCOSITY: "m2/s cSt",
    of.TEMPERATURE: "F K R",
    of.POWER: "kW MW hp Btu/h MBH",
    of.HEAT_CAPACITY: "J/kg.K kJ/kg.K",
    of.RATIO: "%",
}


def test_the_stored_factors_are_those_of_pint():
    lines = [
        "# Written from pint by tests/units/test_factors.py. Do not edit it.",
        "meaning\tbase\tfactor\toffset\tsource",
    ]
    for dimension, spellings in USUAL.items():
        meanings = (
            spellings_of(dimension.name)[key_of(one)].expression for one in spellings.split()
        )
        for meaning in dict.fromkeys(meanings):
            factor, offset = by_pint(meaning, dimension)
            lines.append(f"{meaning}\t{dimension.base}\t{factor!r}\t{offset!r}\tpint")
    text = "\n".join(lines) + "\n"
    if os.environ.get("XLHYDRO_REWRITE"):
        FACTORS.write_text(text, encoding="utf-8", newline="\n")
    assert FACTORS.read_text(encoding="utf-8") == text


def test_usual_units_do_not_load_pint():
    call = "xlhydro.darcy_dp('50 gpm', 'DN50 sch 40', '60 ft', 'steel', 'SG 1', '1 cP', 0, 'psi')"
    program = f"import sys, xlhydro; {call}; print('pint' in sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "False"
