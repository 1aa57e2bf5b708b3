"""The pump-sizing sheet, against values worked out here."""

import re
from pathlib import Path

import pytest
from pytest import approx

from tests.templates.releases import released_workbook
from tests.templates.sheets import (
    G,
    Saved,
    atmosphere,
    cleared,
    fresh,
    loss,
    recalculated,
    row,
    shipped,
    vapour_pressure,
    water,
)
from xlhydro.engine import recalculate
from xlhydro.workbook import Editor, apply_settings, open_workbook

#: Side, bore, length, K and equipment's loss.
ROUTE = (
    ("suction", 150, 10, 1.5, 4),
    ("suction", 125, 3, 0.5, 0),
    ("discharge", 80, 5, 3, 0),
    ("discharge", 100, 200, 6, 60),
)
DENSITY, VISCOSITY = water(80)
WEIGHT = DENSITY * G


def sized(**settings):
    route = cleared(shipped("pump-sizing"), "segment")
    for n, (side, bore, length, k, device) in enumerate(ROUTE, 1):
        cells = {"diameter": bore, "length": length, "fittings": k, "equipment_loss": device}
        route |= row("segment", 2 * n, name=f"S{n}", side=side, **cells)  # with blank rows between
    route |= {"segment_6_valve": "yes", "temperature": 80, "altitude": 1000, "source_pressure": 0.3}
    return recalculated("pump-sizing", **route | settings)


def lost(side, share):
    return sum(
        loss(share * 50 / 3600, bore / 1000, length, 0.045e-3, DENSITY, VISCOSITY, k)
        + 1000 * device * share**2
        for own, bore, length, k, device in ROUTE
        if own == side
    )


def needed(share):
    return 15 - 3 + (1.7e5 + lost("suction", share) + lost("discharge", share)) / WEIGHT


def test_the_data_sheet_in_each_case():
    sheet, rated = sized(), needed(1.1) + 70e3 / WEIGHT
    assert sheet.value("rated_head") == approx(rated)
    assert sheet.value("shaft_power") == approx(WEIGHT * 55 / 3600 * rated / 0.7 / 1000)
    assert sheet.value("shutoff_pressure") == approx(0.3 + WEIGHT * (2.5 + 1.15 * rated) / 1e5)
    for case, share in (("minimum", 0.5), ("normal", 1), ("rated", 1.1)):
        suction = 0.3e5 + WEIGHT * 2.5 - lost("suction", share)
        head = rated * (1.15 - 0.15 * (share / 1.1) ** 2)
        valve = WEIGHT * (head - needed(share))
        expected = {
            "suction_pressure": suction / 1e5,
            "npsha": (suction + atmosphere(1000) - vapour_pressure(80)) / WEIGHT,
            "head": head,
            "valve_loss": valve / 1000,
            "kv": 50 * share * (DENSITY / 999.1 / (valve / 1e5)) ** 0.5,
            "hydraulic_power": WEIGHT * head * share * 50 / 3600 / 1000,
        }
        found = {name: sheet.value(f"{case}_case_{name}") for name in expected}
        assert found == approx(expected, rel=1e-5)
    assert sheet.value("segment_4_pressure") == approx(sheet.value("suction_pressure"))
    assert sheet.value("segment_8_pressure") == approx(2)
    assert sheet.clean and sheet.value("independent_verdict") == "PASS"


def test_with_no_valve_each_head_is_what_the_route_needs():
    sheet = sized(valve_loss=None, segment_6_valve=None, npsh_required=None)
    heads = [sheet.value(f"{case}_case_head") for case in ("minimum", "normal", "rated")]
    assert heads == approx([needed(0.5), needed(1), needed(1.1)])
    verdicts = [sheet.value(f"{name}_verdict") for name in ("valve", "npsh", "independent")]
    assert sheet.clean and verdicts == ["N/A", "PASS", "PASS"]


@pytest.mark.parametrize(
    ("settings", "check"),
    [
        ({"segment_6_elevation": 60}, "boiling"),
        ({"source_pressure": -0.4}, "npsh"),
        ({"valve_loss": 900, "valve_fl": 0.6}, "valve"),
        ({"suction_velocity_limit": 1}, "velocity"),
        ({"minimum_share": 0.15}, "valve"),
    ],
)
def test_a_poor_design_is_warned_of(settings, check):
    assert sized(**settings).value(f"{check}_verdict") == "WARN"


def test_a_mass_flow_from_a_saturated_source():
    sheet = sized(flow=48, flow_unit="t/h", source_saturated="yes", npsh_required=None)
    share = 48e3 / DENSITY / 50
    assert sheet.value("rated_flow") == approx(55 * share)
    suction = sum(
        loss(1.1 * share * 50 / 3600, bore / 1000, length, 0.045e-3, DENSITY, VISCOSITY, k)
        for _, bore, length, k, _ in ROUTE[:2]
    )
    assert sheet.value("npsh_available") == approx(2.5 - (suction + 4840) / WEIGHT)
    assert sheet.value("independent_verdict") == "PASS"


def test_the_chosen_pump_must_pass_in_every_case():
    """With no NPSHR among the inputs, only its own curve shows that it cavitates."""
    changes = cleared(shipped("pump-sizing"), "change")
    changes |= row("change", 1, case="Hot", item="temperature", value="98 C")
    sheet = recalculated("pump-sizing", chosen_pump="A", npsh_required=None, **changes)
    shown = [sheet.value(cell) for cell in sheet.book.area("cases_pump_a").cells()]
    assert shown[:3] == ["PASS", "NPSH", ""]
    assert [sheet.value(f"{name}_verdict") for name in ("pump", "cases")] == ["WARN", "PASS"]
    shutoff = water(40)[0] * G * (62 + 3 - 0.5) / 1e5
    said = f"It fails in the case Hot. It shuts off at {shutoff:.2f} barg, above the estimate."
    remark = sheet.book.area("pump_verdict").first
    assert said in sheet.value(remark._replace(column=remark.column + 1))
    hot = sheet.value(list(sheet.book.area("cases_npsha").cells())[1])
    below = remark._replace(row=remark.row + 1, column=remark.column + 1)
    assert sheet.value(below).endswith(f"NPSHA falls to {hot:.2f} m in the case Hot.")


def test_a_curve_that_is_wider_than_its_block_is_not_cut_short():
    book = shipped("pump-sizing")
    last = book.area("curve_a_2_power").first
    editor = Editor(book)
    editor.set_value(last._replace(column=last.column + 1), 100.0)
    status = recalculate(editor.workbook()).values[book.area("status").first]
    assert status.startswith("ERROR") and "wider than its 5 columns" in status


def test_the_chosen_pump_and_the_cases_count_among_the_checks():
    low = row("change", 3, case="Low", item="source level", value="-8 m")
    sheet = recalculated("pump-sizing", chosen_pump="C", **low)
    assert (sheet.value("pump_c_head"), sheet.value("pump_c_result")) == (approx(46), "FAIL")
    assert sheet.value("pump_c_shaft_power") == approx(
        water(40)[0] * G * 55 / 3600 * 46 / 0.73 / 1000
    )
    assert [sheet.value(f"{name}_verdict") for name in ("pump", "cases")] == ["WARN", "WARN"]
    assert [sheet.value(f"governing_{name}") for name in ("npsha", "flow")] == ["Low", "More flow"]


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"segment_2_side": "discharge"}, "row 13: side: every suction segment comes before"),
        ({"valve_loss": None}, "or clear both"),
        ({"source_pressure": 9}, "Inputs: .*would flow without a pump"),
        ({"fluid": "air"}, "this is a gas's"),
    ],
)
def test_a_route_that_makes_no_sense_gives_no_head(settings, said):
    sheet = sized(**settings)
    assert re.match(f"ERROR.*{said}", sheet.value("status"))
    assert not isinstance(sheet.value("rated_head"), float)


@pytest.mark.parametrize(
    ("settings", "cell"),
    [
        (row("change", 3, case="x", item="flw", value="50%"), "change_3_item"),
        (row("change", 3, case="x", item="Valve station length", value="-3 m"), "segment_4_length"),
        ({"curve_b_4_head": "x"}, "curve_b_4_head"),
    ],
)
def test_a_fault_in_a_case_or_a_curve_gives_the_row_of_the_sheet(settings, cell):
    status = recalculated("pump-sizing", **settings).value("status")
    assert re.match(rf"ERROR.*: row {shipped('pump-sizing').area(cell).top}\b", status)


def test_a_liquid_of_ones_own_follows_a_cases_temperature():
    own = row("own_liquid", 1, temperature=20, density=900, viscosity=5, vapour_pressure=1)
    own |= row("own_liquid", 2, temperature=60, density=880, viscosity=2, vapour_pressure=8)
    hot = row("change", 3, case="Hot", item="temperature", value="60 C")
    sheet = recalculated("pump-sizing", fluid="own liquid", **own, **hot)
    assert sheet.value("rated_mass_flow") == approx(55 * 890)
    assert (sheet.value("independent_verdict"), sheet.value("governing_npsha")) == ("PASS", "Hot")


@pytest.mark.git
@pytest.mark.parametrize("template", ["pump-sizing", "line-list"])
def test_each_result_of_the_example_is_what_0_2_0_gave(template):
    old, new = Saved(open_workbook(released_workbook("0.2.0", template))), Saved(shipped(template))
    lines = Path(__file__).with_name("released_names.tsv").read_text().splitlines()
    names = [line.split("\t")[1] for line in lines if line.startswith(f"{template}\t")]
    results = [n for n in names if (at := old.book.area(n)) and old.book.formula(at.first)]
    results = {name.replace("_1_", f"_{n}_") for name in results for n in range(1, 10)}
    assert len(results) > 50
    expected = {n: approx(old[n], rel=1e-7) if type(old[n]) is float else old[n] for n in results}
    assert {name: new[name] for name in results} == expected


def test_the_key_names_each_curve_that_is_drawn_and_no_other():
    book, name = fresh("pump-sizing"), "Aldermoor CPX 80-50-250, 228 mm"
    settings = cleared(book, "curve_c") | {"curve_a_1_name": name, "curve_b_1_name": None}
    result = recalculate(apply_settings(book, settings))
    (first,) = (one.area for one in book.formulas() if '"— — —"' in one.text)
    named, unnamed, unused = result.grid(first._replace(bottom=first.top + 2, right=first.left + 1))
    assert named == ["— — —", name] and all(unnamed) and unused == ["", ""]
