"""A warning about a row of a list gives that row's number on the sheet."""

import re

import pytest

from tests.templates.sheets import fresh
from xlhydro.engine import recalculate
from xlhydro.workbook import apply_settings

SIZE, COUNT = "3 in sch 40", "3 gate valve"


@pytest.mark.parametrize(
    ("template", "settings", "rows"),
    [
        ("branched", {"section_2_size": SIZE, "section_2_fittings": COUNT}, ["section_2_size"]),
        ("balancing", {"circuit_2_diameter": SIZE, "circuit_2_k": COUNT}, ["circuit_2_k"]),
        ("network", {"link_3_diameter": SIZE, "link_3_k": COUNT}, ["link_3_k"]),
        (
            "sprinklers",
            {"link_1_diameter": "DN40 PE100 SDR 11", "node_1_least_pressure": "50 mbar vacuum"},
            ["link_1_id", "node_1_id"],
        ),
    ],
)
def test_each_warning_has_the_sheets_row(template, settings, rows):
    book = apply_settings(fresh(template), settings)
    numbers = re.findall(r"row ([0-9]+) \(", recalculate(book).value("warnings"))
    assert set(map(int, numbers)) == {book.area(name).top for name in rows}
