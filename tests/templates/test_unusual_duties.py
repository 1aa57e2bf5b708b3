"""Duties far from the starting examples, where a sheet could pass what it should not."""

import math

import pytest
from pytest import approx
from scipy.optimize import brentq

from tests.templates.sheets import (
    ATM,
    G,
    calc,
    coolprop,
    loss,
    recalculated,
    remark,
    row,
    shipped,
    speed,
    swamee_jain,
    vapour_pressure,
    water,
)
from xlhydro.cells import CellError
from xlhydro.engine import recalculate
from xlhydro.workbook import Editor, Labels, locate


def test_an_oil_in_centistokes_follows_hagen_poiseuille():
    sheet = recalculated("back-pressure", density=870, viscosity=220, viscosity_unit="cSt")
    expected = 128 * 220e-6 * 870 * 60 * (10 / 3600) / (math.pi * 0.05**4)
    assert sheet.value("line_back_pressure") == approx(expected / 1000)
    assert sheet.value("actual_viscosity") == approx(220)
    assert sheet.value("status").startswith("PASS")


@pytest.mark.parametrize(("rise", "verdict"), [(-10, "PASS"), (-40, "WARN")])
def test_a_fall_that_would_empty_the_line_is_warned_of(rise, verdict):
    assert recalculated("back-pressure", rise=rise).value("warnings_verdict") == verdict


def test_a_widening_nozzle_cavitates_at_its_least_flow():
    # 15 m takes 147 kPa. Slowing gives back 123 kPa at normal flow, but only 31 kPa at half of it.
    sheet = recalculated("nozzle", inlet_diameter=20, outlet_diameter=50, inlet_pressure=0, rise=15)
    assert sheet.value("cavitation_verdict") == sheet.value("coefficient_verdict") == "WARN"
    assert "At minimum flow" in remark(sheet, "cavitation")
    borda_carnot = (speed(1, 0.02) - speed(1, 0.05)) ** 2 / speed(1, 0.05) ** 2
    assert f"{borda_carnot:.2f}" in remark(sheet, "coefficient")


def test_the_nozzles_gas_section_can_be_left_out():
    sheet = recalculated("nozzle", gas=None, gas_supply_pressure=None)
    assert sheet.clean and sheet.value("status").startswith("PASS")
    assert {sheet.value(name) for name in ("gas_flow", "standard_flow", "gas_regime")} == {"n/a"}


@pytest.mark.parametrize(
    ("template", "result"), [("pump", "total_head"), ("pump-system", "duty_head")]
)
def test_a_pump_sheet_gives_no_head_for_a_gas(template, result):
    sheet = recalculated(template, fluid="propane")
    assert isinstance(sheet.value(result), CellError)
    assert sheet.value("npsh_verdict") == "ERROR"
    assert "liquid propane" in sheet.value("status")


def test_a_liquefied_gas_can_be_pumped():
    sheet = recalculated("pump", fluid="liquid propane", suction_reading=9, discharge_reading=14)
    assert sheet.value("density_si") == approx(coolprop("D", 20, "Propane", 8.4e5), rel=1e-3)
    assert sheet.value("npsh_verdict") == sheet.value("independent_verdict") == "PASS"


def test_a_vacuum_gauge_in_inches_of_mercury():
    sheet = recalculated("pump", suction_reading=-10, suction_reading_unit="inHg(g)")
    assert sheet.value("suction_pressure") == approx(-33.86389 + water(20)[0] * G * 0.4 / 1000)
    assert sheet.value("independent_verdict") == "PASS"


def test_the_temperature_table_surrounds_a_hot_pump(tmp_path):
    sheet = calc(tmp_path, "pump", temperature=130, suction_reading=3, discharge_reading=20)
    assert sheet["table_temperatures"] == [70, 90, 110, 120, 130, 140, 150]
    suction = 3e5 + ATM + coolprop("D", 130, pressure=3e5) * G * 0.4
    at_90 = (suction - vapour_pressure(90)) / water(90)[0] / G + speed(80 / 3600, 0.15) ** 2 / 2 / G
    assert sheet["table_against_temperature"][1] == approx(at_90, rel=1e-4)


def test_a_negative_head_names_the_readings():
    assert "check both readings" in recalculated("pump", discharge_reading=-0.5).value("status")


def test_the_duty_point_follows_the_friction_method(tmp_path):
    sheet = calc(tmp_path, "pump-system", method="swamee-jain", diameter=65, speed=1)
    density, viscosity = water(20)

    def system(flow):
        lost = loss(flow / 3600, 0.065, 120, 4.5e-5, density, viscosity, 7, swamee_jain)
        return 15 + lost / density / G

    flow = brentq(lambda q: 32 - 0.01 * q**2 - system(q), 5, 40)
    assert [sheet["duty_flow"], sheet["table_flow_by_speed"][5]] == approx([flow, flow])
    assert sheet["table_system"][2] == approx(system(20))
    assert sheet["status"].startswith("PASS")


def test_a_pump_near_shut_off_does_not_pass():
    sheet = recalculated(
        "pump-system", delivery_level=27.2, diameter=32, discharge_length=2, suction_length=1
    )
    assert sheet.value("range_verdict") == "WARN"
    assert f"{sheet.value('duty_flow') / 0.95 / 25:.0%} of" in remark(sheet, "range")


def test_one_efficiency_at_every_point_gives_no_operating_range():
    sheet = recalculated("pump-system", **{f"curve_{n}_efficiency": 0.7 for n in range(1, 7)})
    assert sheet.clean and sheet.value("range_verdict") == "N/A"


@pytest.mark.parametrize(
    ("template", "settings"),
    [("pump-system", {"vapour_pressure": 0, "suction_level": 3}), ("network", {})],
)
def test_a_curve_for_water_is_doubted_on_oil(template, settings):
    sheet = recalculated(template, density=900, viscosity=60, **settings)
    assert "its curve for water" in sheet.value("warnings")


def test_the_split_follows_the_friction_method():
    sheet = recalculated("before-y", branch_2_diameter=65, branch_2_length=90)
    flows = [sheet.value(f"branch_{n}_flow") / 3600 for n in (1, 2)]
    density, viscosity = water(20)

    def needed(flow, length):
        share = flow / sum(flows)
        ratio = share * (80 / 65) ** 2
        k = (1 - 0.6 * share if share <= 0.6 else 0.6) * (1 + ratio**2 - math.sqrt(2) * ratio)
        junction = k * density * speed(sum(flows), 0.08) ** 2 / 2
        return junction + loss(flow, 0.065, length, 0.26e-3, density, viscosity, 1, swamee_jain)

    assert needed(flows[0], 30) == approx(needed(flows[1], 90))
    assert sheet.value("independent_verdict") == "PASS"


def test_a_starved_branch_is_named_as_the_sheet_names_it():
    assert remark(recalculated("before-y", branch_2_rise=10), "split").startswith("branch 2 would")


def test_a_large_main_is_not_oversized():
    # 2,000 m³/h is 2.1 m/s in DN600; schedule 40 has no size between that and DN800.
    sheet = recalculated("line-sizing", flow=2000, maximum_velocity=2)
    assert sheet.value("selected_size") == "DN800 sch 40"


def test_a_circuit_in_transitional_flow_is_named():
    sheet = recalculated("balancing", supply_temperature=90, circuit_5_heat=3.5)
    assert "Hot water cylinder" in remark(sheet, "warnings")
    assert remark(sheet, "regime") == "Transitional, so uncertain: Hot water cylinder."


def test_chilled_water_is_refused_in_the_sheets_own_words():
    status = recalculated("balancing", supply_temperature=6, return_temperature=12).value("status")
    assert status.startswith("ERROR. Return temperature: it must be below")


def test_a_result_beside_a_blank_input_keeps_its_own_label():
    book = shipped("network")
    assert Labels(book).label(locate(book, "fastest_link")) == "in the link"


def test_a_liquid_of_ones_own_is_read_between_the_rows_of_its_table():
    table = row("own_liquid", 1, temperature=20, density=1500, viscosity=8, vapour_pressure=0.2)
    table |= row("own_liquid", 3, temperature=40, density=1480, viscosity=2, vapour_pressure=0.8)
    sheet = recalculated("pump-system", fluid="own liquid", temperature=30, **table)
    # Halfway, the density is the mean, and the other two are the geometric mean.
    found = [sheet.value(f"{name}_si") for name in ("density", "viscosity", "vapour_pressure")]
    assert found == approx([1490, 0.004, 400], rel=0.03)
    assert sheet.value("status").startswith("PASS")
    too_hot = recalculated("pump-system", fluid="own liquid", temperature=90, **table)
    assert too_hot.value("status").startswith("ERROR. Density")


def test_results_that_are_pasted_over_a_rows_formulas_are_no_pass():
    editor = Editor(book := shipped("balancing"))
    editor.set_value(cell := locate(book, "circuit_2_flow"), 0.5)
    sheet, number = recalculate(editor.workbook()), cell.row
    assert sheet.value("status").startswith("WARN")
    assert f"Row {number} has no formulas" in sheet.value("status")
