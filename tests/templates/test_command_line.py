"""`xlhydro calc` on a calc sheet."""

import contextlib
import io
import re
from functools import cache

import pytest

from xlhydro.cli import main
from xlhydro.templates import template_path


@cache
def printed(template):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        main(["calc", str(template_path(template))])
    return out.getvalue()


def calc(capsys, *settings, more=()):
    options = [word for setting in settings for word in ("--set", setting)]
    status = main(["calc", str(template_path("back-pressure")), *options, *more])
    out, err = capsys.readouterr()
    return status, out + err


@pytest.mark.parametrize("flow", ["15 m3/h", "250L/min", "0,25 m3/min"])
def test_a_value_with_its_unit_sets_both_cells(capsys, flow):
    status, out = calc(capsys, f"flow={flow}", "density=998 kg/m3", "viscosity=1.002 cP")
    answer = re.search(r"line_back_pressure .* (\S+) kPa", out)[1]
    assert (status, answer) == (0, "58.974")  # the worked case at 15 m3/h
    assert out.splitlines()[-1].startswith("The sheet's status: PASS")


@pytest.mark.parametrize("settings", [["flow=1,000 gpm"], ["flow=15 m3/h", "flow_unit=gpm"]])
def test_a_value_with_two_readings_is_refused(capsys, settings):
    status, out = calc(capsys, *settings)
    assert (status, out.count("\n"), out[:13]) == (2, 1, "xlhydro: flow")


@pytest.mark.parametrize("flow", ["15 kPa", "lots"])
def test_the_last_line_names_the_bad_input(capsys, flow):
    status, out = calc(capsys, f"flow={flow}")
    assert status == 1
    assert re.match(r"The sheet's status: ERROR.*Flow", out.splitlines()[-1])


def test_a_pipe_size_in_place_of_a_bore_needs_no_note(capsys):
    status, out = calc(capsys, "diameter=DN50 sch 40")
    assert status == 0 and "52.48 mm" in out and "Note:" not in out


def test_the_working_is_printed_only_when_asked_for(capsys):
    assert "flow_si" not in calc(capsys)[1]
    assert "flow_si" in calc(capsys, more=["--all"])[1]


@pytest.mark.parametrize(
    ("template", "name", "shown"),
    [
        ("pump-sizing", "minimum_case_flow", "Minimum: Flow +25 m3/h"),
        ("pump-sizing", "minimum_case_kv", "Minimum: Its Kv +[0-9.]+"),
        ("pump-sizing", "pump_b_flow", "Pump B: Flow +55 m3/h"),
        ("pump-sizing", "pump_c_result", "Pump C: Verdict +FAIL"),
        ("pump-sizing", "segment_5_bore", r"Bore \[mm\] +102.26"),
        ("line-list", "line_1_velocity", r"Velocity \[m/s\] +[0-9.]+"),
        ("line-list", "line_2_outlet_pressure", r"Outlet pressure \[barg\] +[0-9.]+"),
        ("radiator", "local_loss_psi", "psi: Local +[0-9.]+"),
        ("network", "cases_total_demand", r"Total demand \[L/s\] +30"),
        ("network", "governing_highest_velocity", "Governing case: Highest velocity.* as entered"),
        ("balancing", "table_pump_pressure", "Pump pressure, kPa +([0-9.]+, ){4}[0-9.]+"),
    ],
)
def test_results_that_stand_together_have_their_own_labels_and_units(template, name, shown):
    assert re.search(f" {name} +{shown}\n", printed(template))
