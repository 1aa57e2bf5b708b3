"""`xlhydro calc` on a calc sheet."""

import re

import pytest

from xlhydro.cli import main
from xlhydro.templates import template_path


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
