"""The sprinklers sheet, against a calculation by hand from the remote head."""

import pytest
from pytest import approx

from tests.templates.sheets import cleared, fresh, recalculated, row
from xlhydro.engine import recalculate
from xlhydro.workbook import apply_settings


def test_one_branch_line_in_us_units():
    book = fresh("sprinklers", "US")
    settings = cleared(book, "node") | cleared(book, "link") | cleared(book, "equipment")
    for number, (start, end, feet, bore) in enumerate(
        [("2", "1", 12, 1.049), ("Main", "2", 50, 1.38)], 1
    ):
        settings |= row(
            "node", number, id=end, elevation=20, k_factor=5.6, least_pressure=7, least_flow=28
        )
        settings |= row(
            "link", number, id=f"P{end}", from_=start, to=end, length=feet, diameter=bore, c=120
        )
    sheet = recalculate(apply_settings(book, settings | {"link_2_equivalent_length": 10}))
    second = 25 + 4.52 * 12 * (28 / 120) ** 1.85 / 1.049**4.87
    flow = 28 + 5.6 * second**0.5
    needed = second + 4.52 * 60 * (flow / 120) ** 1.85 / 1.38**4.87 + 20 * 0.43314
    available = 65 - 15 * ((flow + 250) / 700) ** 1.85
    names = ("required_pressure", "total_flow", "pressure_margin")
    assert [sheet.value(name) for name in names] == approx(
        [needed, flow + 250, available - needed], abs=1e-3
    )
    assert (sheet.value("remote_sprinkler"), sheet.value("independent_verdict")) == ("1", "PASS")


@pytest.mark.parametrize(
    ("settings", "check"),
    [
        ({"minimum_margin": 2}, "margin"),
        ({"hose_allowance": 1200, "supply_residual": 3.4}, "test"),
        ({"node_5_least_flow": None, "node_5_least_pressure": None}, "sprinklers"),
    ],
)
def test_each_check_can_warn(settings, check):
    sheet = recalculated("sprinklers", **settings)
    assert sheet.value(f"{check}_verdict") == "WARN"
    assert sheet.value("status").startswith("WARN. 1 check")


def test_it_says_what_it_does_not_check():
    texts = fresh("sprinklers").sheets[0].values.values()
    assert any("not compliance with a code" in str(text) for text in texts)
