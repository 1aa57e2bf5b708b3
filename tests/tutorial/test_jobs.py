"""The guides to sizing a line and choosing a pump give the figures that they quote."""

import pytest
from pytest import approx

from tests.functions.formulas import call, parse, value_of
from tests.functions.jobs.by_hand import G, loss, records, speed, water
from tests.templates.sheets import recalculated
from tests.test_docs import read
from tests.tutorial import jobs

pytestmark = pytest.mark.slow
FITTINGS = '=FITTING_K("6 elbow 90 long radius, gate valve","DN100 sch 40")'


def says(page, *phrases):
    text = " ".join(read(page).split())
    assert not [phrase for phrase in phrases if phrase not in text]


def test_size_a_line():
    first = recalculated("line-list", **jobs.LINES).value
    mended = {"line_1_size": "DN100", "line_3_fluid": "liquid methanol"}
    then = recalculated("line-list", **jobs.LINES | mended).value
    verdicts = [first(f"line_{n}_verdict") for n in (1, 2, 3)]
    assert verdicts == ["FAIL: velocity, gradient", "PASS, as sized", "PASS, warned"]
    assert then("status").startswith("PASS")
    assert first("line_1_velocity") == approx(speed(45 / 3600, 0.07792))
    density, viscosity = water(25, 5e5)
    lost = loss(45 / 3600, 0.10226, 120, density, viscosity, value_of(FITTINGS))
    assert then("line_1_outlet_pressure") == approx(4 - (lost + density * G * 8) / 1e5, rel=1e-5)
    name, (units,) = parse(jobs.ON_OWN_TABLE.replace("A1:E2,", ""))
    (own,) = records(call(name, jobs.OWN_TABLE, units))
    says(
        jobs.LINE_PAGE,
        f"It gives {value_of(jobs.ONE_LINE)},",
        f"runs at {first('line_1_velocity'):.2f} m/s",
        f"smallest size is {first('line_1_smallest')}.",
        f"with {then('line_1_outlet_pressure'):.2f} barg",
        f"which is {first('line_2_smallest')}.",
        f"a loss of {own['loss']:.2f} psi",
    )


def test_choose_a_pump():
    sheet = recalculated("pump-sizing", **jobs.PUMP)
    value = sheet.value
    for name, label in jobs.LABELS.items():
        row = sheet.book.area(name).top
        texts = (text for (at, _), text in sheet.book.sheets[0].values.items() if at == row)
        assert any(str(text).startswith(label) for text in texts)
    assert value("status").startswith("WARN. 1 check") and value("pump_verdict") == "WARN"
    assert [value(f"pump_{letter}_result") for letter in "ac"] == ["PASS", "PASS"]
    a, c = ([*map(value, sheet.book.area(f"cases_pump_{one}").cells())][1:4] for one in "ac")
    assert (a, c) == (["PASS", "head", "PASS"], ["head"] * 3)
    assert value("governing_npsha") == "Hot"
    hot = list(sheet.book.area("cases_npsha").cells())[3]
    says(
        jobs.PUMP_PAGE,
        f"for {value('rated_flow'):.1f} m³/h at a rated head of {value('rated_head'):.1f} m",
        f"with {value('npsh_available'):.1f} m of NPSH",
        f"is {value('shutoff_pressure'):.2f} barg",
        f"gives {value('pump_c_head'):.1f} m, and needs a motor of {value('pump_c_motor'):.0f} kW",
        f"runs at {value('pump_b_best_share'):.0%} of its best",
        f"run at {value('pump_c_speed'):.0%} of its speed",
        f"available, at {value(hot):.1f} m",
    )
