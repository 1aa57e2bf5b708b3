"""A check must cover all that its sheet prints, and the independent one must be able to fail."""

import pytest
from pytest import approx

from tests.templates.sheets import (
    MAIN,
    G,
    cleared,
    fresh,
    recalculated,
    remark,
    row,
    shipped,
    speed,
)
from xlhydro.engine import interpreter, recalculate
from xlhydro.functions import evaluate
from xlhydro.workbook import apply_settings


def test_the_npshr_to_ask_for_allows_for_the_worst_case():
    changes = cleared(shipped("pump-sizing"), "change")
    changes |= row("change", 1, case="Low", item="source level", value="-5 m")
    sheet = recalculated("pump-sizing", npsh_required=None, **changes)
    # The surface falls from 3 m to -5 m, and the margin is 1 m.
    most = sheet.value("npsh_available") - 8 - 1
    assert remark(sheet, "npsh") == f"Ask for an NPSHR of at most {most:.2f} m in the case Low."


def test_the_warnings_of_a_pumps_other_cases_count():
    cold = row("change", 3, case="Cold", item="viscosity", value="30 cP")
    sheet = recalculated("pump-sizing", **cold)
    assert sheet.value("warnings_verdict") == "WARN"
    assert remark(sheet, "warnings").startswith("In the case Cold: at 30.2")


def test_a_chosen_pump_with_no_npshr_at_a_cases_flow_is_no_pass():
    """Its NPSHR then ends at 72 m³/h, between the rated flow and that of the case."""
    settings = {"flow": 65, "destination_pressure": 1, "curve_b_5_efficiency": None}
    sheet = recalculated("pump-sizing", chosen_pump="B", **settings)
    assert (sheet.value("pump_b_result"), sheet.value("pump_verdict")) == ("PASS", "WARN")
    assert "a warning in the case More flow" in remark(sheet, "pump")


@pytest.mark.parametrize(("point", "verdict"), [(1, "PASS"), (3, "WARN"), (4, "WARN")])
def test_an_npshr_of_zero_beside_the_duty_is_no_pass(point, verdict):
    sheet = recalculated("pump-system", **row("curve", point, npsh_required=0))
    assert sheet.value("status").startswith(verdict)


def test_a_branch_of_a_y_has_the_lines_greatest_velocity():
    equal = {"length": 30, "diameter": 25}
    sheet = recalculated("before-y", **row("branch", 1, **equal), **row("branch", 2, **equal))
    assert sheet.value("split_verdict") == "WARN"
    assert f"runs at {speed(10 / 3600, 0.025):.2f} m/s" in remark(sheet, "split")


def test_a_split_that_plain_formulas_cannot_repeat_is_no_pass():
    assert recalculated("before-y", branch_length_unit="yd").value("independent_verdict") == "WARN"


@pytest.mark.parametrize(("own", "verdict"), [("Cu 15x1", "WARN"), ("Cu 54x2", "PASS")])
def test_only_an_own_size_that_is_selected_may_be_of_any_material(own, verdict):
    sheet = recalculated("line-sizing", material="copper", candidate_1=own)
    assert (sheet.value("selected_size") == own) == (verdict == "PASS")
    assert sheet.value("material_verdict") == verdict


@pytest.mark.parametrize(
    ("template", "plain", "repeated"),
    [
        ("before-y", "air 2.5 barg", "air 20 C 2.5 barg"),
        ("nozzle", "air", "air 68 F 4 barg"),
        ("branched", "water", "water 60 C"),
    ],
)
def test_a_fluids_name_may_repeat_the_sheets_state(template, plain, repeated):
    first, second = (recalculated(template, fluid=fluid) for fluid in (plain, repeated))
    assert second.value("status").startswith("PASS")
    assert second.value(MAIN[template]) == approx(first.value(MAIN[template]))


def test_another_temperature_in_a_fluids_name_is_refused():
    status = recalculated("before-y", fluid="air 30 C 7 barg").value("status")
    assert status.startswith("ERROR")
    assert "30 °C, which differs from the 20 °C" in status
    assert status.endswith("leave the temperature out of the fluid's name")


def test_steam_has_a_mass_flow_and_no_standard_volume():
    sheet = recalculated("nozzle", gas="steam", gas_temperature=200)
    assert sheet.value("gas_flow") > 0
    assert (sheet.value("standard_flow"), sheet.value("status")[:4]) == ("n/a", "PASS")


@pytest.mark.parametrize(("pressure", "verdict"), [(2, "WARN"), (400, "PASS")])
def test_a_gas_nozzle_warns_where_the_air_outside_tells_on_its_gauge(pressure, verdict):
    sheet = recalculated("nozzle", fluid="methane", flow=1, rise=10, inlet_pressure=pressure)
    assert sheet.value("warnings_verdict") == verdict
    assert (f"{1.204 * G * 10:.0f} Pa more" in remark(sheet, "warnings")) == (verdict == "WARN")


def test_fahrenheit_that_makes_whole_degrees_celsius_is_not_doubted():
    settings = {"supply_temperature": 140, "return_temperature": 104}
    sheet = recalculate(apply_settings(fresh("balancing", "US"), settings))
    assert sheet.value("warnings_verdict") == "PASS"


def misread(monkeypatch, typed, read):
    """Make the add-in read one number of a table as another."""

    def changed(value):
        if isinstance(value, list | tuple):
            return type(value)(map(changed, value))
        return read if value == typed else value

    def wrong(name, args):
        return evaluate(name, [changed(a) if isinstance(a, list | tuple) else a for a in args])

    monkeypatch.setattr(interpreter, "evaluate", wrong)


@pytest.mark.parametrize(
    ("template", "name"),
    [
        ("pump-sizing", "roughness"),
        ("pump-sizing", "segment_3_fittings"),
        ("line-list", "line_1_roughness"),
        ("line-list", "line_1_fittings"),
    ],
)
def test_the_independent_check_reads_a_typed_roughness_or_k_itself(template, name, monkeypatch):
    misread(monkeypatch, 0.123, 0.246)
    assert recalculated(template, **{name: 0.123}).value("independent_verdict") == "WARN"


def test_the_plain_pressure_for_sprinklers_is_not_the_add_ins_own(monkeypatch):
    """Told that the last sprinkler needs 1.1 bar, the add-in gives it 0.1 bar to spare."""
    misread(monkeypatch, 1.0, 1.1)
    sheet = recalculated("sprinklers", node_1_least_pressure=1)
    assert sheet.value("required_pressure") - sheet.value("independent_result") == approx(0.1)


@pytest.mark.parametrize(
    ("template", "settings", "check"),
    [
        ("balancing", {"circuit_1_diameter": "DN15 sch 40"}, "warnings"),
        ("radiator", {"diameter": "DN15 sch 40"}, "warnings"),
        ("back-pressure", {"diameter": "Cu 54x2"}, "warnings"),
        ("before-y", {"diameter": "90 PE SDR 17"}, "warnings"),
        ("before-y", {"branch_2_diameter": "Cu 54x2"}, "warnings"),
        ("pump-system", {"material": "copper"}, "warnings"),
        ("pump-sizing", {"material": "copper"}, "warnings"),
        ("line-sizing", {"material": "copper"}, "material"),
    ],
)
def test_a_size_of_another_material_warns_until_a_roughness_is_typed(template, settings, check):
    slip, meant = (
        recalculate(apply_settings(fresh(template), settings | {"roughness": roughness}))
        for roughness in (None, 0.01)
    )
    assert slip.value(f"{check}_verdict") == "WARN"
    assert "but the material is" in remark(slip, check)
    assert meant.value(f"{check}_verdict") == "PASS"


def test_pvc_may_be_sized_in_schedule_40():
    sheet = recalculate(apply_settings(fresh("line-sizing"), {"material": "PVC"}))
    assert sheet.value("material_verdict") == "PASS"
