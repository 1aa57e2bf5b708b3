"""LINE_LIST, against fluids, CoolProp and hand arithmetic."""

import math
import re

import pytest
from CoolProp.CoolProp import PropsSI
from fluids import isothermal_gas
from pytest import approx

from tests.functions.formulas import call
from tests.functions.jobs.by_hand import ATM, G, loss, records, speed, table, water
from xlhydro.cells import CellError, InputCell, row_errors

DN80 = 0.07792
PIPE = {"line": "L", "size": "DN80", "series": "sch 40", "length [m]": 100, "fittings": 4}
WATER = PIPE | {"fluid": "water", "temperature [C]": 20, "flow": "30 m3/h"}
STEAM = PIPE | {"fluid": "steam", "pressure [barg]": 7, "flow": "1200 kg/h"}
AIR = WATER | {"fluid": "air", "pressure [barg]": 6, "flow": "2000 Nm3/h"}


def listed(*lines, units=None, liquids=None, **settings):
    limits = [settings.get(name) for name in ("velocity", "gradient", "gas_velocity")]
    rest = [None, None, liquids, settings.get("method"), settings.get("p_atm")]
    return records(call("LINE_LIST", table(*lines), units, *limits, *rest))


def test_a_liquid_with_a_lift():
    (line,) = listed(WATER | {"pressure [barg]": 4, "lift [ft]": 50})
    flow, properties = 30 / 3600, water(20, 4e5 + ATM)
    lost = loss(flow, DN80, 100, *properties, k=4)
    assert line["velocity"] == approx(speed(flow, DN80))
    assert line["gradient"] == approx(loss(flow, DN80, 1, *properties))
    assert line["loss"] == approx(lost)
    assert line["outlet pressure"] == approx(4e5 - lost - properties[0] * G * 15.24)
    assert (line["verdict"], line["phase"], line["remark"]) == ("PASS", "liquid", "")


@pytest.mark.parametrize(("line", "density"), [(STEAM, ("Q", 1, "IF97::Water")), (AIR, None)])
def test_steam_and_a_gas_expand(line, density):
    (found,) = listed(line, p_atm="90 kPa")
    inlet = line["pressure [barg]"] * 1e5 + 90e3
    density = PropsSI("D", "P", inlet, *(density or ("T", 293.15, "Air")))
    assert (found["phase"], found["density"]) == ("gas", approx(density, rel=1e-5))
    equivalent = 100 + 4 * DN80 / found["f"]
    mass = isothermal_gas(density, found["f"], inlet, inlet - found["loss"], equivalent, DN80)
    typed = 1 / 3 if line is STEAM else 2000 / 3600 * PropsSI("D", "P", ATM, "T", 273.15, "Air")
    assert mass == approx(typed, rel=1e-4)


@pytest.mark.parametrize("fluid", ["steam", "air 20 C"])
def test_a_gauge_pressure_in_a_gas_s_text_is_above_the_site_s_atmosphere(fluid):
    line = PIPE | {"flow": "1200 kg/h"}
    (in_text,) = listed(line | {"fluid": f"{fluid} 10 barg"}, p_atm="85 kPa")
    (absolute,) = listed(line | {"fluid": fluid, "pressure [bara]": 10.85})
    assert in_text["inlet pressure"] == approx(10.85e5)
    assert in_text["loss"] == approx(absolute["loss"])


def test_a_gas_that_is_lighter_than_air_gains_gauge_pressure_as_it_rises():
    line = AIR | {"fluid": "methane", "pressure [barg]": 0.02, "flow": "5 m3/h", "lift [m]": 80}
    (found,) = listed(line)
    gain = (ATM / 287.05 / 293.15 - PropsSI("D", "P", ATM + 2000, "T", 293.15, "Methane")) * G * 80
    assert found["outlet pressure"] == approx(2000 - found["loss"] + gain, rel=1e-5)


@pytest.mark.parametrize(
    ("line", "limit"),
    [
        (WATER | {"velocity limit": "1 m/s"}, "velocity"),
        (WATER | {"gradient limit": "0.5 ft/100 ft"}, "gradient"),
        (WATER | {"allowed loss": "8 kPa", "fittings": "K 120"}, "loss"),
        (AIR | {"length [m]": 1500, "gradient limit": "999 kPa/100 m"}, "loss"),
        (WATER | {"temperature [C]": 90, "pressure [barg]": 0, "lift [m]": 2.5}, "boiling"),
    ],
)
def test_the_smallest_size_passes_and_the_one_below_it_fails(line, limit):
    sizes = [f"DN{dn}" for dn in (100, 125, 150, 200)]
    *given, sized = listed(*(line | {"size": size} for size in (*sizes, None)))
    first = next(n for n, one in enumerate(given) if one["verdict"] == "PASS")
    assert first and given[first - 1]["verdict"] == f"FAIL: {limit}"
    assert {one["smallest size"] for one in (*given, sized)} == {f"{sizes[first]} sch 40"}
    assert (sized["verdict"], sized["loss"]) == ("PASS, as sized", given[first]["loss"])


def test_a_rare_size_is_passed_over_but_may_be_given():
    line = WATER | {"velocity limit": "1.5 m/s"}
    (rare,) = listed(line | {"size": "DN90"})
    assert (rare["verdict"], rare["smallest size"]) == ("PASS", "DN100 sch 40")


def test_the_lists_own_velocity_limit_is_the_only_one():
    fast, slow = WATER | {"flow": "60 m3/h"}, WATER | {"flow": "3 m3/h"}
    found = listed(fast, slow, velocity="4 m/s", gradient="2 bar/100 m")
    assert [(one["verdict"], one["remark"]) for one in found] == [("PASS", "")] * 2


def test_us_units():
    line = {"line": 1, "fluid": "water 60 F", "flow [gpm]": 100, "size": "3 in", "sch": 40}
    result = call("LINE_LIST", table(line | {"length [ft]": 100}), "US", "2.4 m/s", "500 Pa/m")
    assert result[0][2:4] == ["velocity [ft/s]", "gradient [psi/100 ft]"]
    (found,) = records(result)
    assert found["velocity"] == approx(0.4085 * 100 / 3.068**2, rel=1e-3)
    assert (found["id"], found["smallest size"]) == ("1", "3 in sch 40")


def test_any_number_of_ones_own_liquids():
    oils = ({"name": f"oil {n}", "density": 880, "viscosity [cSt]": 100 + n} for n in range(40))
    line = PIPE | {"flow": "2 kg/s", "size": "66x3 mm", "series": None, "wall": "steel"}
    named, typed = listed(
        line | {"fluid": "Oil 39", "fittings": None},
        line | {"fluid": "lube", "density": "SG 0.9", "viscosity": "88 cP", "fittings": None},
        liquids=table(*oils),
    )
    poiseuille = 128 * 100 * 2 / (math.pi * 0.06**4)
    assert named["loss"] == approx(poiseuille * 139e-6)
    assert typed["loss"] == approx(poiseuille * 0.088 / (0.9 * 999.1), rel=1e-3)


def test_a_liquid_of_several_rows_is_read_at_the_lines_temperature():
    liquids = table(
        {"name": "caustic", "temp [F]": 68, "density": 1525, "viscosity [cP]": 78},
        {"name": "oil", "temp [F]": 104, "density": 880, "viscosity [cP]": 46},
        {"name": "caustic", "temp [F]": 104, "density": 1511, "viscosity [cP]": 25},
    )
    states = ("caustic", 30), ("caustic", 60), ("oil", 40), ("oil", 10)
    lines = (WATER | {"fluid": name, "temperature [C]": celsius} for name, celsius in states)
    between, beyond, at, other = listed(*lines, liquids=liquids)
    assert between["density"] == approx(1518)
    assert between["viscosity"] == approx(math.sqrt(78 * 25) / 1000, rel=0.02)
    assert (beyond["verdict"], at["viscosity"]) == ("ERROR", approx(0.046))
    assert 'known only at "104 F"' in other["remark"]


def test_a_fault_in_a_liquid_is_traced_to_its_own_table():
    liquids = table({"name": "oil", "density": "-3 kg/m3", "viscosity": "4 cP"})
    (line,) = listed(WATER | {"fluid": "oil"}, liquids=liquids)
    assert line["loss"].source == InputCell("liquids", 1, 1)
    assert line["remark"].startswith('liquids: row 2 ("oil"): density: "-3 kg/m3" is not possible')


@pytest.mark.parametrize(
    ("fluid", "celsius", "phase", "warned"),
    [
        ("methanol", 64.45, "liquid", True),
        ("liquid methanol", 64.45, "liquid", False),
        ("methanol", 40, "liquid", False),
        ("butane", 1, "gas", True),
        ("water", 99, "liquid", True),
    ],
)
def test_a_fluid_near_saturation_must_say_its_phase(fluid, celsius, phase, warned):
    state = {"fluid": fluid, "temperature [C]": celsius, "pressure [barg]": 0}
    (line,) = listed(WATER | state | {"flow": "15 m3/h", "length [m]": 0.1, "fittings": None})
    assert (line["phase"], "from boiling" in line["remark"]) == (phase, warned)
    assert line["verdict"] == ("PASS, warned" if warned else "PASS")


def test_the_words_beside_a_schedule_give_its_wall():
    found = listed(*(WATER | {"series": f"{made} sch 40"} for made in ("", "galvanised", "PVC")))
    assert [line["roughness"] for line in found] == approx([0.045e-3, 0.15e-3, 0.0015e-3])


def test_cranes_k_in_laminar_flow_is_warned_of_and_darbys_is_not():
    line = WATER | {"fluid": "oil", "density": 900, "viscosity": "500 cP", "fittings": "elbow 90"}
    (crane,), (darby,) = listed(line), listed(line, method="Darby")
    assert "laminar" in crane["remark"] and not darby["remark"]
    assert darby["K"] > 2 * crane["K"]


@pytest.mark.parametrize(
    ("line", "column", "said"),
    [
        (AIR | {"pressure [barg]": None, "flow": "9 kg/h"}, "pressure [barg]", "a gas"),
        (WATER | {"temperature [C]": None}, "fluid", "no temperature"),
        (WATER | {"flow": 30}, "flow", "has no unit"),
        (WATER | {"flow": CellError("#REF!")}, "flow", "#REF!"),
        (WATER | {"flow": True}, "flow", "TRUE"),
        (WATER | {"size": "3 in", "series": None}, "size", "^size: .*no series"),
        (WATER | {"size": None, "series": None}, "size", "give a size"),
        (WATER | {"size": None, "flow": "900 m3/s"}, "size", "no size of this series passes"),
        (WATER | {"fittings": "3 widgets"}, "fittings", "widgets"),
        (WATER | {"length [m]": -1}, "length [m]", "above zero"),
        (WATER | {"lift [m]": 101}, "lift [m]", "more than the line's length"),
        (AIR | {"size": "DN25"}, "flow", '"2000 Nm3/h" would choke.*DN100 sch 40 is the smallest'),
        (WATER | {"wall [mm]": 1.5}, "wall [mm]", "may be a thickness"),
        (STEAM | {"temperature [C]": 165}, "fluid", "If it is saturated"),
        (STEAM | {"fluid": "water", "temperature [C]": 180}, "fluid", 'or write "steam"'),
        (WATER | {"fluid": "toluene", "pressure [barg]": -0.99}, "fluid", '"toluene vapour"'),
    ],
)
def test_a_bad_line_stops_only_itself_and_names_its_cell(line, column, said):
    lines = table(WATER, line, WATER)
    result = call("LINE_LIST", lines)
    before, bad, after = records(result)
    assert before == after == listed(WATER)[0]
    assert bad["verdict"] == "ERROR" and re.search(said, bad["remark"])
    assert row_errors(result) == [bad["loss"]]
    assert bad["loss"].source == InputCell("lines", 2, lines[0].index(column))
    assert call("HYDRO_CHECK", "LINE_LIST", lines) == f'lines: row 3 ("L"): {bad["remark"]}'


def test_the_advice_for_a_wall_and_for_a_saturated_vapour_can_be_followed():
    walls = ({"wall [mm]": 0.15}, {"roughness [mm]": 1.5}, {"thickness [mm]": 5.49})
    found = [listed(WATER | wall)[0]["roughness"] for wall in walls]
    assert found == approx([0.15e-3, 1.5e-3, 0.045e-3])
    (line,) = listed(STEAM | {"fluid": "toluene vapour", "temperature [C]": "saturated"})
    assert line["density"] == approx(PropsSI("D", "P", 7e5 + ATM, "Q", 1, "Toluene"))


@pytest.mark.parametrize("fluid", ["condensate", "boiler feed water"])
def test_a_name_that_only_a_liquid_has_says_its_phase(fluid):
    (line,) = listed(WATER | {"fluid": fluid, "temperature [C]": 150, "pressure [barg]": 4.3})
    assert (line["verdict"], line["phase"]) == ("PASS", "liquid")


def test_a_name_alone_is_a_subheading():
    heading, line = listed({"line": "Utilities"}, WATER)
    assert (heading["id"], heading["verdict"], line["verdict"]) == ("Utilities", "", "PASS")


def test_each_result_is_level_with_its_line():
    heading, first, second = table(WATER, WATER | {"line": "M"})
    blank = [None] * len(heading)
    result = call("LINE_LIST", [["Job 12", *blank[1:]], heading, first, blank, second, blank])
    assert [row[0] for row in result] == ["id", "", "L", "", "M"]
