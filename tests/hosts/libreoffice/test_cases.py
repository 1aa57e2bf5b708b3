"""The case suite in Calc, from a workbook that holds the formulas as Excel's users write them."""

import pytest
import xlsxwriter

from tests.case_suite import CASES, every_case
from xlhydro.cells import CellError
from xlhydro.functions import CATALOGUE


@pytest.fixture(scope="module")
def results(shared_calc, tmp_path_factory):
    path = tmp_path_factory.mktemp("cases") / "cases.xlsx"
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet().write_column(0, 0, [case.formula for case in CASES])
    document = shared_calc.open(path)
    document.model.calculateAll()
    rows = document[f"A1:A{len(CASES)}"]
    shared_calc.close_documents()
    return {case: value for case, (value,) in zip(CASES, rows, strict=True)}


@every_case
def test_case(case, results, request):
    value = results[case]
    if value == CellError("#REF!"):  # 25.2's INDEX does not hand on the error of a call that fails
        sheet = request.getfixturevalue("sheet")
        sheet["A1"] = case.call
        value = sheet["A1"]
        assert isinstance(value, CellError)
    case.check(value)


def test_each_functions_example_works_when_typed(sheet):
    for row, function in enumerate(CATALOGUE.values(), 1):
        sheet[f"A{row}"] = function.example
    rows = sheet[f"A1:A{len(CATALOGUE)}"]
    failing = {n: v for n, (v,) in zip(CATALOGUE, rows, strict=True) if type(v) not in (float, str)}
    assert not failing
