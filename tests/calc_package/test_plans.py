"""The steps that Add rows and Accept findings give to a host."""

from contextlib import suppress

import pytest

from tests.workbook.books import make, patch
from xlhydro.calc_package.accepting import plan_accepting
from xlhydro.calc_package.list_rows import plan_rows
from xlhydro.errors import HydroError
from xlhydro.templates import TEMPLATES, template_path
from xlhydro.templates.record import FORMAT, calc_tabs
from xlhydro.workbook import Address, Area, open_workbook

FORMULA = "=INDEX($A$2:$A$8,ROW()-1)*2"
TAB = {"D19": "pump", "D20": FORMAT}
RANGES = {"tab": "$D$19:$D$22", "list_1": "$A$2:$B$8", "column_1": "$B$2:$B$8"}
NAMES = {f"Sheet1!xlhydro_{name}": f"=Sheet1!{area}" for name, area in RANGES.items()}


@pytest.mark.parametrize("changed", ["B3", "B7"], ids=["first row", "last row"])
@pytest.mark.parametrize("content", [2.5, "=1.1*2"], ids=["number", "formula"])
def test_a_result_that_was_typed_over_is_not_copied_to_other_rows(tmp_path, changed, content):
    """Row 5 was inserted by hand, and rows 8 and 9 are the new ones."""
    cells = {f"B{row}": FORMULA for row in (3, 4, 6, 7)} | {changed: content}
    book = open_workbook(make(tmp_path / "b.xlsx", cells | TAB, NAMES))
    for step in plan_rows(book, Address("Sheet1", 3, 1), 2).steps:
        if step.action == "copy":
            source = Area.parse("Sheet1", step.content).top
            rows = Area.parse("Sheet1", step.cells)
            cells |= {f"B{row}": cells[f"B{source}"] for row in range(rows.top, rows.bottom + 1)}
    assert cells == {f"B{row}": FORMULA for row in range(3, 10)} | {changed: content}


def test_an_inserted_row_keeps_its_new_formula_where_a_result_is_unlocked(tmp_path):
    def unlock(book):
        book.worksheets()[0].write_formula("B3", FORMULA, book.add_format({"locked": False}))

    cells = {f"B{row}": FORMULA for row in (4, 6, 7)} | TAB
    book = open_workbook(make(tmp_path / "b.xlsx", cells, NAMES, unlock))
    steps = plan_rows(book, Address("Sheet1", 3, 1), 2).steps
    assert [step.action for step in steps if step.cells == "B5"] == ["copy"]


def test_a_total_that_the_new_rows_would_miss_is_named(tmp_path):
    totals = {"F1": "=SUM(B3:B7)", "G1": "=SUM(B2:B8)", "H1": "=B7+SUM(B6:B7)", "I1": "=SUM(K3:K7)"}
    cells = {f"B{row}": FORMULA for row in range(3, 8)} | TAB | totals
    book = open_workbook(make(tmp_path / "b.xlsx", cells, NAMES))
    (remark,) = plan_rows(book, Address("Sheet1", 3, 1), 2).remarks
    assert "the new rows: Sheet1!F1. Extend their ranges to row 10," in remark


@pytest.mark.parametrize("template", TEMPLATES)
def test_no_formula_of_a_template_stops_at_a_lists_last_row(template):
    (tab,) = calc_tabs(book := open_workbook(template_path(template)))
    for listed in tab.lists:
        with suppress(HydroError):  # a list that cannot grow
            assert plan_rows(book, listed.first, 1).remarks == []


def test_no_tab_of_findings_is_planned_where_the_tabs_are_protected(tmp_path):
    path = make(tmp_path / "b.xlsx", {"A1": "=FRICTION_FACTOR(3000,0.001)"})
    lock = '<workbookProtection lockStructure="1"/><bookViews>'
    with pytest.raises(HydroError, match="unprotect the workbook"):
        plan_accepting(open_workbook(patch(path, "<bookViews>", lock, "xl/workbook.xml")))
