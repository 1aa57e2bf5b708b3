import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlhydro
from xlhydro import HydroNumError, HydroValueError
from xlhydro.reference.coolprop import fluid_names, library


def density(text):
    """The density that a `density` argument is read as."""
    return xlhydro.dynamic_pressure(2**0.5, text)


def direct(fluid, celsius, pascal=101325, key="D"):
    return library().PropsSI(key, "T", celsius + 273.15, "P", pascal, fluid)


STATES = {
    "water 20 C|Water, 20°C|water at 68 F|water @ 293.15 K|20 C water|H2O 20degC|water (20 C)"
    "|chilled water 20 C|water 20|fresh water 20,0 °C": ("IF97::Water", 20),
    "water 150 C 10 bar|water at 150 C and 10 bara|water 10 bar abs, 150 C": (
        "IF97::Water",
        150,
        1e6,
    ),
    "steam 200 C 5 bara|water vapour 200 C 5 bar": ("IF97::Water", 200, 5e5),
    "seawater at 5 °C|sea water 5 C|3.5% seawater 5 C": ("INCOMP::MITSW[0.035]", 5),
    "seawater 4.2% 25 C|seawater 42 g/kg 25 C": ("INCOMP::MITSW[0.042]", 25),
    "30% propylene glycol 70 C|propylene glycol 30 % at 70 C|30wt% MPG 70 C|30% PG by mass 70 C"
    "|30%propylene glycol 70C|30% propylene glycol/water 70 C": ("INCOMP::MPG[0.3]", 70),
    "30% propylene glycol by volume 70 C|30 vol% propylene glycol 70 C|30% v/v MPG 70 C"
    "|30% (vol) propylene glycol, 70 C|30% propylene glycol vol 70 C": ("INCOMP::APG[0.3]", 70),
    "40% ethylene glycol -15 C|MEG-40% -15 C|EG40% -15 C|water 40% MEG -15 C|40% MEG at −15 °C": (
        "INCOMP::MEG[0.4]",
        -15,
    ),
    "air 20 C 7 barg|Air 7 bar(g) 20 C|dry air, 20 C, 801.325 kPa": ("Air", 20, 801325),
    "nitrogen 20 C|N2 20 C": ("Nitrogen", 20),
    "R134a 20 C 10 bar|r-134a 20 C 10 bar": ("R134a", 20, 1e6),
    "R152a gas 150 C 400 bara": ("R152A", 150, 4e7),
    "1-butene 20 C": ("1-Butene", 20),
    "carbon dioxide 20 C|CO2 20 C": ("CO2", 20),
    "ethanol 20 C|100% ethanol 20 C|ethyl alcohol 20 C": ("Ethanol", 20),
    "LTHW 60 C|water @ 140F|condensate at 60 °C|DI water, 60 C|boiler feedwater 60 C": (
        "IF97::Water",
        60,
    ),
    "superheated steam 250 C 10 barg|HP steam 10 barg 250 C": ("IF97::Water", 250, 1101325),
    "compressed air 20 C 7 barg|instrument air @ 7 barg, 20 C": ("Air", 20, 801325),
    'air 20 C 2 in wg|air 20 C 50.8 mmWC|air 68 F 2" w.c.': ("Air", 20, 101823.17782),
    "methane 60 F 1,200 psia": ("Methane", 140 / 9, 8273708.7518),
    "20% calcium chloride -10 C|CaCl2 brine 20% -10 C|20 wt% CaCl2 solution at -10 C": (
        "INCOMP::MCA[0.2]",
        -10,
    ),
    "25% ethanol 0 C|ethanol/water 25% 0 C|25% ethanol 75% water 0 C": ("INCOMP::MEA[0.25]", 0),
    "50% glycerin/water 20 C|50% glycerol in water 20 C": ("INCOMP::MGL[0.5]", 20),
    "35% Antifrogen N 5 C|Antifrogen N 35 vol% 5 C": ("INCOMP::AN[0.35]", 5),
    "Therminol 66 250 C|therminol-66 at 250|Therminol® 66, 482 F": ("INCOMP::T66", 250),
    "Temper -20 -10 C|Temper-20 at -10 C": ("INCOMP::AS20", -10),
    "90% methane 10% ethane 15 C|CH4 90%, C2H6 10%, 15 C|90% CH4/10% C2H6 15 C"
    "|natural gas: 90 mol% C1 + 10 mol% C2 at 15 C": ("Methane[0.9]&Ethane[0.1]", 15),
}


@pytest.mark.parametrize(
    ("text", "state"),
    [(text, state) for texts, state in STATES.items() for text in texts.split("|")],
)
def test_states_as_typed(text, state):
    assert density(text) == pytest.approx(direct(*state), rel=1e-8)


@pytest.mark.parametrize("text", [text for texts in STATES for text in texts.split("|")])
@settings(max_examples=8)
@given(data=st.data(), word=st.text("jqxz", min_size=2, max_size=6))
def test_a_word_that_is_not_known_is_never_dropped(text, data, word):
    words = text.split()
    words.insert(data.draw(st.integers(0, len(words))), word)
    with pytest.raises(xlhydro.HydroError):
        density(" ".join(words))


@pytest.mark.parametrize(
    "text",
    [
        *("SG 0.815", "sg=0.815", "S.G. 0,815", "0.815 SG", "SG0.815", "RD 0.815"),
        *("sp. gr. 0.815", "SG 0.815 @ 15 C", "0.815 SG (at 60 °F)"),
    ],
)
def test_specific_gravity(text):
    assert density(text) == pytest.approx(0.815 * 999.1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("water", "no temperature"),
        ("30% glycol 20 C", '"ethylene glycol" or "propylene glycol"'),
        ("glycol 20 C", '"ethylene glycol" or "propylene glycol"'),
        ("propylene glycol 20 C", "needs its strength"),
        ("propylene glycol 30", "percentage or a temperature"),
        ("seawater 35", "percentage or a temperature"),
        ("30% MPG by mass by volume 20 C", "both"),
        ("30% toluene 20 C", "no percentage"),
        ("water 20 C 30 C", "more than one"),
        ("water 20 C 3", "more than one"),
        ("water 20 C 20", "more than one"),
        ("air 20 C 7 barg 7 bara", "more than one pressure"),
        ("40% MEG - 10 C", "not clear"),
        ("water 70/50 C", "not a usual fraction"),
        ("natural gas 20 C", "methane"),
        ("60% water/ethylene glycol 20 C", "the water's or the glycol's"),
        ("water 60%, MEG 20 C", "the water's or the glycol's"),
        ("watr 20 C", 'did you mean "water"'),
        ("oil 40 C", "not a known fluid"),
        ("steam 150 C", "needs its pressure"),
        ("REFPROP::Water 20 C", "not a known fluid"),
        ("Methane&Ethane 20 C", "not a known fluid"),
        ("0.85 @ 15 C", "not a known"),
        ("steam", "needs its pressure"),
        ("compressed air 20 C", "needs its pressure"),
        ("superheated steam 10 barg", "no temperature"),
        ("saturated steam 150", "a pressure or a temperature"),
        ("saturated propane 20 C", "say which"),
        ("wet steam 10 barg", "two phases"),
        ("gas condensate 20 C", "not known as a gas"),
        ("20% brine 0 C", "calcium chloride"),
        ("40% ethanol by volume 20 C", "known by mass"),
        ("Therminol 55 200 C", "there are data for Therminol 66"),
        ("SG 0.6 15 C 21 mbarg", "natural gas SG 0.6"),
        ("propane SG 0.6 15 C", "both a fluid and an SG"),
        ("90% methane 10% 15 C", "one percentage"),
        ("50% methane 50% CH4 15 C", "one share"),
        ("20 C", "unit of temperature"),
        ("998 kg/m2", "not a known unit"),
    ],
)
def test_states_that_cannot_be_read(text, cause):
    with pytest.raises(HydroValueError, match=f"^density: .*{cause}"):
        density(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("water -1 C", "frozen"),
        ("water 293.15", "kelvin"),
        ("water 400 C", "outside the data"),
        ("water 120 C 0 barg", "would boil"),
        ("water 20 C -0.5 bar", "mark a gauge pressure"),
        ("SG 815", "at most 25,000"),
        ("ethanol 100 C 1 bar", "would boil"),
        ("steam 120 C 5 bar", "would condense"),
        ("30% propylene glycol -20 C", "frozen"),
        ("30% propylene glycol 110 C", "outside the data"),
        ("80% propylene glycol 20 C", "outside the data"),
        ("0.3% propylene glycol 20 C", 'write "30%"'),
        ("0.035% seawater 20 C", 'write "3.5%"'),
        ("saturated steam 250 C 10 barg", "saturated at 184.12"),
        ("saturated steam 230 bara", "no boiling point"),
        ("25% calcium chloride -40 C", "frozen"),
        ("90% methane 5% ethane 15 C", "add up to 95%"),
        ("50% propane 50% butane 20 C 10 bara", "would condense"),
        ("natural gas SG 1.5 15 C", "0.55 to 0.9"),
        ("benzene 0 C", "frozen"),
        ("air 5000 C", "outside the data"),
    ],
)
def test_states_that_cannot_be(text, cause):
    with pytest.raises(HydroNumError, match=f"^density: .*{cause}"):
        density(text)


@pytest.mark.parametrize(
    ("text", "fluid", "celsius"),
    [
        ("water", "IF97::Water", 100),
        ("water", "IF97::Water", 150),
        ("water", "IF97::Water", 300),
        ("ethanol", "Ethanol", 100),
        ("liquid propane", "Propane", 20),
    ],
)
def test_a_liquid_with_no_pressure_stays_liquid(text, fluid, celsius):
    saturated = library().PropsSI("D", "T", celsius + 273.15, "Q", 0, fluid)
    assert xlhydro.fluid_density(text, f"{celsius} C") == pytest.approx(saturated, rel=1e-7)


def test_the_ends_of_each_mixtures_range_work():
    for fluid, ends in {"seawater": [0, 120], "50% ethylene glycol": [-35, 100]}.items():
        for function in (
            xlhydro.fluid_density,
            xlhydro.fluid_viscosity,
            xlhydro.fluid_vapour_pressure,
        ):
            assert all(function(fluid, end) > 0 for end in ends)


def test_glycol_takes_waters_vapour_pressure_and_says_so():
    assert xlhydro.fluid_vapor_pressure("30% MEG", 60) == pytest.approx(19946, rel=1e-4)
    assert xlhydro.fluid_vapor_pressure("30% MEG", -10) == pytest.approx(611.2, rel=1e-4)
    assert "taken from water" in xlhydro.hydro_check("FLUID_VAPOUR_PRESSURE", "30% MEG", 60)


@pytest.mark.parametrize(
    "call", [("fluid_viscosity", "acetone", 20), ("fluid_vapour_pressure", "air", 20)]
)
def test_a_property_that_is_not_known_is_an_error(call):
    with pytest.raises(HydroNumError, match="is known for"):
        getattr(xlhydro, call[0])(*call[1:])


def test_a_temperature_given_twice_must_agree():
    assert xlhydro.fluid_density("water 68 F", 20) == xlhydro.fluid_density("water", 20)
    with pytest.raises(HydroNumError, match="differ"):
        xlhydro.fluid_density("water 20 C", 60)


def test_every_coolprop_fluid_is_found_by_its_own_name():
    for name in set(fluid_names().values()) - {"Water", "PropyleneGlycol"}:
        celsius = library().PropsSI("Tcrit", name) * 0.8 - 273.15
        celsius = max(celsius, library().PropsSI("Tmin", name) - 272.15)
        pressure = min(library().PropsSI(key, name) for key in ("pcrit", "pmax"))
        ours = xlhydro.fluid_density(name, f"{celsius} C", pressure)
        assert ours == pytest.approx(direct(name, celsius, pressure), rel=1e-6), name


def test_an_array_of_temperatures_crosses_the_boiling_point():
    celsius = np.linspace(0, 199, 200)
    alone = [xlhydro.fluid_viscosity("water", t) for t in celsius]
    np.testing.assert_allclose(xlhydro.fluid_viscosity("water", celsius), alone, rtol=1e-12)


@pytest.mark.parametrize(
    ("function", "key"),
    [
        (xlhydro.fluid_density, "D"),
        (xlhydro.fluid_viscosity, "V"),
        (xlhydro.fluid_heat_capacity, "C"),
    ],
)
def test_an_array_of_water_has_the_digits_of_its_cells(function, key):
    celsius = range(1, 371, 3)
    typed = [f"{t} C" for t in celsius]
    assert function("water", typed).tolist() == [function("water", t) for t in typed]
    expected = [direct("IF97::Water", t, 3e7, key) for t in celsius]
    assert function("water", typed, 3e7) == pytest.approx(expected, rel=1e-9)


@pytest.mark.slow
def test_coolprop_loads_only_for_a_named_fluid_and_prints_nothing():
    program = """
import os, sys, xlhydro
xlhydro.darcy_dp("10 m3/h", "DN50 sch 40", 60, "steel", 998, "1 cP")
assert "CoolProp" not in sys.modules
print(round(xlhydro.fluid_density("air", 20), 2))
assert not any(name.startswith("COOLPROP") for name in os.environ)
"""
    # -I ignores PYTHONUNBUFFERED, which would hide a notice that is left in C's buffer.
    done = subprocess.run([sys.executable, "-I", "-c", program], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("1.2\n", "")
