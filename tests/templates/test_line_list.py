"""The line list, against values worked out here."""

import math
import re

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.optimize import brentq

from tests.templates.sheets import ATM, cleared, coolprop, fresh, loss, row, speed, water
from xlhydro.cells import CellError
from xlhydro.engine import recalculate
from xlhydro.workbook import apply_settings

STEEL, DN80 = 0.045e-3, 0.07792
WATER = {"fluid": "water", "temperature": 20, "flow": 30, "flow_unit": "m3/h"}
STEAM = {"fluid": "steam", "pressure": 7, "flow": 1200, "flow_unit": "kg/h"}
AIR = {"fluid": "air", "temperature": 20, "pressure": 6, "flow": 2000, "flow_unit": "Nm3/h"}
PIPE = {"id": "L", "size": "DN80", "series": "sch 40", "length": 100, "fittings": 4}


def listed(*lines, **settings):
    book = fresh("line-list", rows=6)
    settings = cleared(book, "line") | settings
    for number, line in enumerate(lines, 1):
        settings |= row("line", number, **PIPE | {"id": f"L{number}"} | line)
    return recalculate(apply_settings(book, settings))


def isothermal_loss(inlet, mass_flow, density, viscosity):
    flow = mass_flow / density
    unexpanded = loss(flow, DN80, 100, STEEL, density, viscosity, 4)
    momentum = density * speed(flow, DN80) ** 2

    def unbalanced(p):
        return (inlet**2 - p**2) / (2 * inlet) - unexpanded - momentum * math.log(inlet / p)

    return inlet - brentq(unbalanced, 0.5 * inlet, inlet)


def test_a_liquid_steam_and_a_gas():
    sheet = listed(WATER, STEAM, AIR, gas_gradient=100)
    flow, properties = 30 / 3600, water(20)
    assert sheet.value("line_1_velocity") == approx(speed(flow, DN80))
    assert sheet.value("line_1_gradient") == approx(
        loss(flow, DN80, 100, STEEL, *properties) / 1000
    )
    assert sheet.value("line_1_loss") == approx(loss(flow, DN80, 100, STEEL, *properties, 4) / 1000)

    inlet = 7e5 + ATM
    dry = [PropsSI(key, "P", inlet, "Q", 1, "IF97::Water") for key in "DV"]
    assert sheet.value("line_2_velocity") == approx(speed(1200 / 3600 / dry[0], DN80), rel=1e-4)
    assert sheet.value("line_2_loss") == approx(
        isothermal_loss(inlet, 1 / 3, *dry) / 1000, rel=1e-4
    )

    inlet, mass = 6e5 + ATM, 2000 / 3600 * coolprop("D", 0, "Air")
    air = [coolprop(key, 20, "Air", inlet) for key in "DV"]
    assert sheet.value("line_3_loss") == approx(isothermal_loss(inlet, mass, *air) / 1000, rel=1e-5)
    assert sheet.clean and sheet.value("status").startswith("PASS")


def test_a_line_with_no_flow_is_counted_and_not_judged():
    spare = {"flow": 0, "size": None, "length": None}
    sheet = listed(WATER | {"flow": 0}, WATER, spare)
    assert [sheet.value(f"line_{n}_verdict") for n in (1, 2, 3)] == ["NO FLOW", "PASS", "NO FLOW"]
    assert [sheet.value(f"lines_{name}") for name in ("listed", "passing", "idle")] == [3, 1, 2]
    assert sheet.value("line_1_loss") == ""
    assert sheet.value("highest_velocity") == approx(speed(30 / 3600, DN80))
    assert sheet.clean and sheet.value("status").startswith("PASS")


@pytest.mark.parametrize("flows", [(30, None), (30, -1), (0, 0)])
def test_a_blank_or_negative_flow_or_a_list_with_none_is_an_error(flows):
    assert listed(*(WATER | {"flow": flow} for flow in flows)).value("status").startswith("ERROR")


def test_lines_over_a_limit_are_counted_and_given_their_smallest_size():
    line = WATER | {"maximum_velocity": 1, "pressure": 3, "lift": 10}
    sheet = listed(*(line | {"size": size} for size in ("DN80", "DN100", "DN125", None)))
    verdicts = [sheet.value(f"line_{n}_verdict") for n in range(1, 5)]
    assert verdicts == ["FAIL: velocity", "FAIL: velocity", "PASS", "PASS, as sized"]
    assert {sheet.value(f"line_{n}_smallest") for n in range(1, 5)} == {"DN125 sch 40"}
    outlet = 3 - sheet.value("line_1_loss") / 100 - water(20)[0] * 9.80665e-4
    assert sheet.value("line_1_outlet_pressure") == approx(outlet, rel=1e-4)
    assert (sheet.value("lines_failing"), sheet.value("limits_verdict")) == (2, "WARN")
    assert sheet.value("independent_verdict") == "PASS"


def test_an_oil_of_ones_own_in_a_pipe_of_no_series():
    line = {"fluid": "Lube", "flow": 2, "flow_unit": "kg/s", "size": "66x3 mm", "series": None}
    own = row("liquid", 2, name="lube", density=880, viscosity=100)
    sheet = listed(line | {"roughness": 0.05, "fittings": None}, **own, liquid_viscosity_unit="cSt")
    poiseuille = 128 * 0.088 * 100 * (2 / 880) / (math.pi * 0.06**4)
    assert sheet.value("line_1_loss") == approx(poiseuille / 1000)
    assert (sheet.value("line_1_smallest"), sheet.value("independent_verdict")) == ("n/a", "PASS")


@pytest.mark.parametrize(
    ("line", "said"),
    [
        (AIR | {"pressure": None, "flow_unit": "kg/h"}, "inlet pressure: .*a gas, which needs it"),
        (WATER | {"flow_unit": None}, "flow: .*put its unit there"),
        (WATER | {"size": "88x4 mm", "series": None}, "roughness: .*give a material"),
    ],
)
def test_a_line_that_cannot_be_calculated_is_named_and_the_others_stand(line, said):
    sheet = listed(WATER, line, WATER)
    at = sheet.book.area("line_2_id").top
    assert re.match(f"ERROR. The lines: row {at}: {said}", sheet.value("status"))
    assert [sheet.value(f"line_{n}_verdict") for n in (1, 2, 3)] == ["PASS", "ERROR", "PASS"]
    assert isinstance(sheet.value("greatest_loss"), CellError)
    assert (sheet.value("lines_faulty"), sheet.value("limits_verdict")) == (1, "ERROR")


def test_a_lines_warning_is_told_with_its_name():
    sheet = listed(WATER, WATER | {"flow": 0.65})
    assert sheet.value("line_2_verdict") == "PASS, warned"
    assert sheet.value("warnings").startswith("L2: ") and "transitional" in sheet.value("warnings")


def test_a_dense_gas_is_not_held_to_the_ideal_equation():
    gas = {"fluid": "methane", "temperature": 10, "pressure": 150, "flow": 90, "flow_unit": "t/h"}
    sheet = listed(gas | {"length": 150})
    assert sheet.value("line_1_loss") > 2000 and sheet.value("independent_verdict") == "PASS"


def test_a_subheading_is_no_line():
    sheet = listed(WATER, line_2_id="Utilities")
    assert sheet.value("status").startswith("PASS") and sheet.value("lines_listed") == 1
    first, last = (sheet.book.area(f"line_{name}_column") for name in ("label", "difference"))
    working = first._replace(top=first.top + 2, bottom=first.top + 2, right=last.right)
    assert [text for text in sheet.grid(working)[0] if text != ""] == ["Utilities"]


def test_an_empty_list_does_not_pass():
    assert listed().value("status").endswith("list at least one line")


def test_a_fault_in_ones_own_liquid_has_the_sheets_row():
    oil = row("liquid", 2, name="oil", temperature=10, density=850, viscosity=4)
    oil |= row("liquid", 4, name="oil", temperature=40, density=8, viscosity=3)
    sheet = listed(WATER | {"fluid": "oil"}, **oil)
    said = f'Your own liquids: row {sheet.book.area("liquid_4_density").top} ("oil"): density: "8 '
    assert said in sheet.value("status") and sheet.value("line_1_remark").startswith(said)
