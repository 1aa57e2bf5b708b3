"""The notice on a frozen sheet that is no calc sheet. Edits in real Calc are in live_copy/."""

import openpyxl
import pytest

from tests.calc_package.test_add import added
from tests.review.books import calculated
from tests.workbook.books import make
from xlhydro.client_copy import freeze_workbook
from xlhydro.engine import recalculate
from xlhydro.live_copy.selftest import changed
from xlhydro.workbook import Address, Editor, open_workbook


def frozen(folder, cells, names=None):
    copy = freeze_workbook(open_workbook(calculated(folder / "a.xlsx", cells, names)))
    copy.save(folder / "b.xlsx")
    return folder / "b.xlsx"


def notice(path, cell, value):
    at = Address("Sheet1", *openpyxl.utils.cell.coordinate_to_tuple(cell))
    book = changed(open_workbook(path), {at: value})
    return recalculate(book).value(Address("Sheet1", 1, 3))


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    cells = {"A1": 36.0, "A2": "=A1/3600", "A3": "DN50 sch 40", "A6": "=A5*2", "A7": 1.0}
    cells |= {"A5": "=PIPE_VELOCITY(A2+A4,A3)", "A8": "=A7*2"}
    return frozen(tmp_path_factory.mktemp("notice"), cells)


@pytest.mark.parametrize(("cell", "value"), [("A1", 37.0), ("A3", "DN65 sch 40"), ("A4", 0.01)])
def test_a_change_behind_a_frozen_result_is_told(small, cell, value):
    assert notice(small, cell, value).startswith("OUT OF DATE")


def test_another_change_is_not(small):
    assert notice(small, "A7", 2.0) == ""


def test_the_results_and_what_depends_on_them_are_struck_through(small):
    formats = openpyxl.load_workbook(small).worksheets[0].conditional_formatting
    assert [str(f.sqref) for f in formats if f.rules[0].dxf.font.strike] == ["A5:A6"]


def test_scattered_inputs_are_all_watched(tmp_path):
    rows = range(1, 240, 2)
    cells = {f"A{n}": 0.01 for n in rows} | {f"A{n + 1}": f"=PIPE_VELOCITY(A{n},0.1)" for n in rows}
    path = frozen(tmp_path, cells)
    assert notice(path, "A239", 0.01) == ""
    assert notice(path, "A239", 0.02).startswith("OUT OF DATE")


def test_a_sheet_that_only_reads_a_frozen_result_has_a_notice_too(tmp_path):
    cells = {"A1": "=Pipes!A2*A2", "A2": 1.1, "Pipes!A1": 0.01}
    path = frozen(tmp_path, cells | {"Pipes!A2": "=PIPE_VELOCITY(A1,0.1)"})
    assert notice(path, "A2", 1.2) == ""
    book = changed(open_workbook(path), {Address("Pipes", 1, 1): 0.02})
    assert recalculate(book).value(Address("Sheet1", 1, 3)).startswith("OUT OF DATE")


SIZED = {"A1": 36.0, "A2": "=A1/7", "A3": '=A2&" m3/h"', "A4": '=IF(A1>30,"1.5 in sch 40","")'}
SIZED |= {"A5": "=PIPE_VELOCITY(A3,A4)"}


@pytest.mark.parametrize(("cell", "value"), [("A2", 6.0), ("A4", "2.5 in sch 40")])
def test_an_overtyped_formula_behind_a_text_argument_is_told(tmp_path, cell, value):
    book = open_workbook(path := frozen(tmp_path, SIZED))
    assert notice(path, "A1", 36.0) == ""
    (editor := Editor(book)).set_value(book.area(cell, "Sheet1").first, value)
    assert recalculate(editor.workbook()).value("Sheet1!C1").startswith("OUT OF DATE")


def test_a_call_in_a_defined_name_is_watched(tmp_path):
    names = {"speed": "=PIPE_VELOCITY(Sheet1!$A$1,0.1)"}
    path = frozen(tmp_path, {"A1": 0.01, "A2": 1.1, "A3": "=speed*A2"}, names)
    assert notice(path, "A2", 1.2) == ""
    assert notice(path, "A1", 0.02).startswith("OUT OF DATE")


def test_a_run_of_sheets_is_watched(tmp_path):
    cells = {"A1": "=PIPE_VELOCITY(SUM(One:Three!A1),0.1)"}
    cells |= {f"{sheet}!A1": 0.01 for sheet in ("One", "Two", "Three")}
    book = changed(open_workbook(frozen(tmp_path, cells)), {Address("Two", 1, 1): 0.02})
    assert recalculate(book).value("Sheet1!C1").startswith("OUT OF DATE")


@pytest.mark.slow
def test_a_sheet_that_shows_a_calc_sheets_result_has_a_notice_too(tmp_path):
    own = open_workbook(make(tmp_path / "own.xlsx", {"A1": 10.0}))
    editor = Editor(book := added(own, "back-pressure", "Line"))
    editor.set_formula(book.area("flow_", "Line").first, "Sheet1!A1")
    editor.set_formula(Address("Sheet1", 2, 1), "Line!line_back_pressure_")
    book = recalculate(editor.workbook()).editor().workbook()
    freeze_workbook(book).save(path := tmp_path / "b.xlsx")
    assert notice(path, "A1", 10.0) == ""
    assert notice(path, "A1", 11.0).startswith("OUT OF DATE")
