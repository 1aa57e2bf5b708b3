"""The network guide's inputs give the figures that it quotes."""

import pytest

from tests.templates.sheets import Saved, recalculated, shipped
from tests.tutorial import network_page as page
from tests.workbook.books import make
from xlhydro.engine import recalculate
from xlhydro.workbook import open_workbook

pytestmark = pytest.mark.slow


def test_the_cooling_ring_and_its_cases():
    value = recalculated("network", **page.ring()).value
    assert value("status").startswith("PASS")
    assert (
        f"delivers {value('pump_flow'):.1f} m3/h and takes {value('curve_1_shaft_power'):.1f} kW"
        in page.TEXT
    )
    assert f"E2 gets {value('equipment_2_share'):.0%}" in page.TEXT
    sheet = recalculated("network", **page.ring(), **page.CHANGES)
    shares = [
        sheet.values[cell] for cell in sheet.book.area("cases_lowest_share_of_design_flow").cells()
    ]
    assert sheet.value("status").startswith("WARN. 1 check")
    assert f"The case {sheet.value('governing_lowest_share_of_design_flow')} governs" in page.TEXT
    assert f"with {min(filter(None, shares)):.0%} of the design flow" in page.TEXT


def test_the_sprinklers():
    sheet = Saved(shipped("sprinklers"))
    assert f"needs {sheet['required_pressure']:.2f} barg" in page.TEXT
    assert f"margin of {sheet['pressure_margin']:.2f} bar" in page.TEXT


def test_the_formula(tmp_path):
    path = make(tmp_path / "own.xlsx", page.OWN_CELLS | {"H1:K3": f"{{{page.FORMULA}}}"})
    head = recalculate(open_workbook(path)).value("Sheet1!I3")
    assert head == pytest.approx(30 - 10.667 * 200 * (0.01 / 120) ** 1.852 / 0.1**4.871, rel=1e-5)
    assert f"at the tap is {head:.2f} m" in page.TEXT
