"""Text that a function returns, in other formulas."""

import pytest

from xlhydro.cells import CellError


@pytest.mark.parametrize(
    "typed",
    [
        '=IF(FLOW_REGIME(100)="laminar",1,0)',
        "=IF(FLOW_REGIME(100)=FLOW_REGIME(100000),0,1)",
        '=IF(HYDRO_CHECK("PIPE_VELOCITY",0.003,0.05)="OK",1,0)',
        '=IF(PIPE_SELECT("51 mm",40)="DN50 sch 40",1,0)',
        '=IF(A1="laminar",1,0)',
        '=COUNTIF(A1:A2,"laminar")',
        '=MATCH("laminar",A1:A2,0)',
    ],
)
def test_it_equals_the_same_text_and_no_other(sheet, typed):
    sheet["A1"], sheet["A2"], sheet["B1"] = "=FLOW_REGIME(100)", "=FLOW_REGIME(3000)", typed
    assert sheet["B1"] == 1


def test_an_array_of_texts_follows_its_inputs(sheet):
    sheet["A1"], sheet["A2"], sheet["A3"] = 100.0, 3000.0, -1.0
    first = [["laminar"], ["transitional"], [CellError("#NUM!")]]
    assert sheet.array("B1:B3", "=FLOW_REGIME(A1:A3)") == first
    sheet["A3"] = 1e5
    assert sheet["B1:B3"] == [["laminar"], ["transitional"], ["turbulent"]]
    sheet["A3"] = -1.0
    assert sheet["B1:B3"] == first


@pytest.mark.parametrize(
    ("typed", "missed"),
    [
        ('=IF({0}1="laminar",1,0)', 0),
        ('=COUNTIF({0}1:{0}2,"laminar")', 0),
        ('=SUMIF({0}1:{0}2,"laminar",C1:C2)', 0),
        ('=MATCH("laminar",{0}1:{0}2,0)', CellError("#N/A")),
        ('=VLOOKUP("laminar",{0}1:C2,COLUMNS({0}1:C2),0)', CellError("#N/A")),
    ],
)
def test_text_in_an_array_compares_once_it_is_joined_to_nothing(sheet, typed, missed):
    """The manual's remedy, and Calc's fault that makes it necessary."""
    sheet.array("A1:A2", '=FLOW_REGIME({100|100000})&""')
    sheet.array("B1:B2", "=FLOW_REGIME({100|100000})")
    sheet["C1"], sheet["D1"], sheet["D2"] = 1.0, typed.format("A"), typed.format("B")
    assert sheet["D1:D2"] == [[1], [missed]]
