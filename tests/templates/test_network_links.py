"""The network sheet's pumps, control valves, sprinklers and laws of friction, on one line of pipe."""

import math
import re

import pytest
from pytest import approx

from tests.templates.sheets import G, cleared, recalculated, row, shipped, water

WEIGHT = water(20)[0] * G
#: Hazen-Williams, for 10 L/s in 200 m of 100 mm with C 120.
LOST = 10.667 * 200 * 0.01**1.852 / (120**1.852 * 0.1**4.871)


def solved(**settings):
    """From the reservoir R, which is joined to A as the test says, a pipe runs to a demand at B."""
    book = shipped("network")
    line = cleared(book, "node") | cleared(book, "link") | cleared(book, "curve")
    line |= row("node", 1, id="R", fixed_head=50) | row("node", 2, id="A")
    line |= row("node", 3, id="B", demand=10) | {"link_roughness_unit": "H-W C"}
    line |= row("link", 1, id="P", from_="A", to="B", length=200, diameter=100, roughness=120)
    return recalculated("network", **line | {"minimum_pressure": 0} | settings)


def assert_confirmed(sheet):
    assert sheet.clean, sheet.value("status")
    assert sheet.value("independent_verdict") == "PASS"
    assert sheet.value("curve_verdict") in ("PASS", "N/A")


def valve(kind, setting, unit):
    return row("valve", 2, id="V", from_="R", to="A", type=kind, setting=setting, setting_unit=unit)


def change(number, case, item, value):
    return row("change", number, case=case, item=item, value=value)


def pump(number, *points, **more):
    settings = row("curve", number, from_="R", to="A", **more)
    for offset, (flow, head) in enumerate(points):
        settings |= row("curve", number + offset, flow=flow, head=head)
    return settings


@pytest.mark.parametrize(
    ("settings", "head", "state"),
    [
        (valve("PRV", 2, "barg"), 2e5 / WEIGHT, "active"),
        (valve("PRV", 100, "psig"), 50, "open"),
        (valve("PBV", 50, "kPa"), 50 - 5e4 / WEIGHT, "active"),
        (valve("FCV", 50, "m3/h"), 50, "open"),
    ],
)
def test_a_control_valve(settings, head, state):
    sheet = solved(**settings)
    assert [sheet.value("node_2_head"), sheet.value("node_3_head")] == approx(
        [head, head - LOST], rel=1e-5
    )
    assert (sheet.value("valve_2_state"), sheet.value("valve_2_flow")) == (state, approx(10))
    assert_confirmed(sheet)


def test_a_flow_control_valve_between_two_reservoirs():
    sheet = solved(**valve("FCV", 36, "m3/h"), node_3_demand=None, node_3_fixed_head=5)
    assert sheet.value("valve_2_head_loss") == approx(45 - LOST, rel=1e-5)
    assert_confirmed(sheet)


PARABOLA = ((0, 40), (5, 35), (10, 20))  # 40 − 0.2·Q²


@pytest.mark.parametrize(
    ("settings", "gain"),
    [
        (pump(1, *PARABOLA) | pump(5, *PARABOLA, pump="standby"), 35),
        (pump(1, *PARABOLA, status="closed") | pump(4, (8, 30)), 40 - 10 * (10 / 8) ** 2),
        (pump(2, (0, 40), (20, 20), speed=0.8), 0.64 * (40 - 10 / 0.8)),
        (pump(1, power=2), 2000 / (WEIGHT * 0.01)),
    ],
    ids=["two in parallel", "one point, beside one that is off", "two points, slowed", "a power"],
)
def test_pumps(settings, gain):
    sheet = solved(**settings)
    assert sheet.value("node_2_head") == approx(50 + gain)
    assert_confirmed(sheet)


def test_a_sprinkler_after_manning_pipe_and_named_fittings():
    settings = valve("PRV", 3, "barg") | row("node", 3, demand=None, k_factor=400)
    sheet = solved(
        **settings, link_roughness_unit="Manning n", link_1_roughness=0.011, link_1_k="2 exit"
    )
    area = math.pi * 0.1**2 / 4
    resistance = WEIGHT * (200 * 0.011**2 / 0.025 ** (4 / 3) + 2 / (2 * G)) / area**2
    flow = math.sqrt(3e5 / (resistance + 1e5 / (400 / 60000) ** 2))
    assert sheet.value("sprinkler_flow") == approx(1000 * flow)
    assert_confirmed(sheet)


def test_a_dead_end_behind_a_closed_link_has_no_head():
    closed = row("link", 2, id="Q", from_="B", to="C", length=9, diameter=50, roughness=100)
    sheet = solved(**valve("PRV", 2, "barg"), **closed, link_2_status="closed", node_4_id="C")
    assert sheet.value("node_4_head") == ""
    assert_confirmed(sheet)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        (valve("PRV", 2, "L/s"), "Control valves: row 72 .*setting"),
        (valve("PBV", 2, "barg"), "Control valves: row 72 .*neither gauge"),
        (valve("TCV", 2, "bar"), "Control valves: row 72 "),
        (pump(1, *PARABOLA) | {"curve_1_to": None}, "Pumps: row 58: a pump needs from and to"),
        (pump(1, *PARABOLA) | {"curve_2_speed": 0.9}, "Pumps: row 59: a pump needs from and to"),
        (pump(1, *PARABOLA) | {"link_1_k": "a widget"}, "Links: row 42 .*not a known fitting"),
    ],
)
def test_a_fault_is_named(settings, said):
    assert re.match(f"ERROR.*{said}", solved(**settings).value("status"))


@pytest.mark.parametrize(
    ("changed", "cell", "said"),
    [
        (("x", "Q status", "closed"), "change_3_item", "x: Changes: row {} .*names no input"),
        ((None, "P status", "closed"), "change_3_case", "Changes: row {}: give its case a name"),
        (("x", "P length", "-3 m"), "link_1_length", "x: Links: row {} .*zero or more"),
        (("x", "pump 1 speed", "-3"), "curve_2_speed", "x: Pumps: row {} .*speed"),
    ],
)
def test_a_fault_in_a_case_gives_the_row_of_the_sheet(changed, cell, said):
    sheet = solved(**pump(2, *PARABOLA), **change(3, *changed))
    said = said.format(shipped("network").area(cell).top)
    assert re.match(f"ERROR.*{said}", sheet.value("status"))
    assert not sheet.value("warnings") or re.match(said, sheet.value("warnings"))


def test_equipment_a_pumps_power_and_its_npsh_at_altitude():
    cooler = row("equipment", 1, id="E", from_="A", to="B", design_flow=8, design_loss=20)
    settings = pump(1, *PARABOLA, efficiency=0.5) | {"node_1_elevation": 47, "altitude": 3000}
    sheet = solved(**settings, **cooler, link_1_status="closed")
    assert [sheet.value(f"equipment_1_{name}") for name in ("share", "loss")] == approx(
        [1.25, 31.25]
    )
    assert sheet.value("curve_1_shaft_power") == approx(WEIGHT * 0.01 * 20 / 0.5 / 1000, rel=1e-4)
    assert sheet.value("curve_1_npsh") == approx(3 + (70109 - 2339) / WEIGHT, rel=1e-4)
    assert_confirmed(sheet)


def test_sorted_points_of_two_pumps_are_confirmed():
    settings = {}
    points = [
        (name, flow, top - flow**2 / 10)
        for flow in (12, 4, 0, 8)
        for name, top in (("X", 40), ("Y", 39))
    ]
    for number, (name, flow, head) in enumerate(points, 1):
        ends = {"from_": "R", "to": "A"} if flow == 0 else {}
        settings |= row("curve", number, pump=name, flow=flow, head=head, **ends)
    sheet = solved(**settings)
    # The two flows add up to 10 L/s, and their squares differ by 10.
    assert [sheet.value(f"curve_{n}_duty_flow") for n in (5, 6)] == approx([5.5, 4.5])
    assert sheet.value("curve_verdict") == "PASS"


def test_run_out_is_an_error_unless_it_is_allowed():
    settings = pump(1, *PARABOLA) | {"node_3_demand": 11}
    assert "run off its curve" in solved(**settings).value("status")
    sheet = solved(**settings, runout="allow")
    assert sheet.value("status").startswith("WARN") and "beyond the ends" in sheet.value("warnings")


def test_the_case_that_governs_each_limit_is_named():
    settings = valve("PRV", 3, "barg") | {"minimum_pressure": 200}
    settings |= change(1, "peak", "B demand", "150%") | change(2, "low", "V setting", "2 barg")
    sheet = solved(**settings)
    governing = [
        sheet.value(f"governing_{name}") for name in ("lowest_pressure", "highest_velocity")
    ]
    assert (governing, sheet.value("pressure_verdict")) == (["low", "peak"], "WARN")
    heads = [3e5 / WEIGHT - LOST, 3e5 / WEIGHT - LOST * 1.5**1.852, 2e5 / WEIGHT - LOST]
    cells = list(sheet.book.area("cases_lowest_pressure").cells())[:3]
    assert [sheet.values[cell] for cell in cells] == approx(
        [WEIGHT * h / 1000 for h in heads], 1e-4
    )


def test_with_no_demand_there_is_no_table_against_it():
    sheet = solved(**valve("FCV", 36, "m3/h"), node_3_demand=None, node_3_fixed_head=5)
    assert {sheet.values[cell] for cell in sheet.book.area("table_against_demand").cells()} == {""}
