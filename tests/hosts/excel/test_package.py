"""Add calc sheet, Add rows and Update calc sheets."""

import tempfile
import threading
from pathlib import Path

import pytest
from pyopenvba.apps.excel import _sheet_copy
from pyopenvba.interpreter._values import error

from tests.hosts.excel.simulated import ENABLES_MACROS, XLSTART
from tests.templates.releases import FORMAT_1
from tests.workbook.books import make, patch
from xlhydro.calc_package.steps import Plan, Step
from xlhydro.hosts import buttons
from xlhydro.hosts.excel.selftest_steps import write_linked_workbook
from xlhydro.templates.record import FORMAT, calc_tabs
from xlhydro.workbook import open_workbook

pytestmark = pytest.mark.slow

USER_INTERRUPT, AUTOMATIC, MANUAL = 18, -4105, -4135


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """No snapshot or new tab may be left in the temporary folder."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    yield
    assert not list(Path(tmp_path).glob("xlhydro-snapshot-*"))


@pytest.fixture
def copies_cells_only(monkeypatch):
    """The model refuses to copy a sheet with pictures or rules, so it is shown one without them."""
    copy_sheet = _sheet_copy.copy_sheet

    def plain_copy(source, *places):
        source.shapes_, source.validations, source.part_name = [], [], ""
        for cell in source.cells_.values():
            cell.style, cell.xf = None, -1  # nor can it save the other workbook's formats
        return copy_sheet(source, *places)

    monkeypatch.setattr(_sheet_copy, "copy_sheet", plain_copy)


def test_a_cover_and_a_sheet_are_added_and_tied_together(excel, copies_cells_only):
    book = excel.workbook
    excel.press("HydroAddSheet", "back-pressure/SI")
    project = excel.range("B2")
    project.vba_set("NumberFormat", "@")
    excel.press("HydroAddSheet", "cover/SI")
    assert not excel.messages and excel.application.workbooks_.books == [book]
    assert [sheet.name for sheet in book.sheets_] == ["Cover", "Sheet1", "Back pressure of a line"]
    excel.sheet("Cover").set_value("C2", "Plant 7")
    assert (project.vba_get("Value2"), project.vba_get("NumberFormat")) == ("Plant 7", "@")
    assert excel.evaluate('Worksheets("Cover").Range("C27").Value2') == "Back pressure of a line"
    assert excel.evaluate('Worksheets("Cover").Range("D27").Value2').startswith("PASS")
    assert excel.settings.title_rows == "$1:$4"


@pytest.fixture
def listed(started, tmp_path):
    """A list as a calc sheet records it, in which row 4 was inserted by hand."""
    formula = "=INDEX(results_,ROW()-1)"
    cells = {"A2": "Flow", "A3": 1, "A4": 2, "A5": 3, "B3": formula, "B5": formula}
    cells |= {"D9": "radiator", "D10": FORMAT, "F9:F14": "{=A2:A6*2}"}
    ranges = {"xlhydro_tab": "$D$9:$D$12", "xlhydro_list_1": "$A$2:$B$6"}
    ranges |= {"xlhydro_column_1": "$B$2:$B$6", "xlhydro_array_1": "$F$9:$F$14"}
    ranges |= {"results_": "$F$9:$F$14"}
    names = {f"Sheet1!{name}": f"=Sheet1!{cells}" for name, cells in ranges.items()}
    started.open_file(
        make(tmp_path / "list.xlsx", cells, names | {"results": "=Sheet1!$F$9:$F$14"})
    )
    return started


def test_rows_are_added_with_their_formulas_and_the_array_grows(listed):
    listed.press("HydroAddRows", "10")
    assert not listed.messages
    listed.sheet().set_value("A15", 21)
    assert [listed.shown(cell) for cell in ("B4", "A14", "B15")] == [4, None, 42]
    for name in ("results", "results_", "xlhydro_array_1"):
        assert listed.evaluate(f'Range("{name}").Address') == "$F$19:$F$83"


def test_cells_that_the_user_has_cut_are_not_inserted_with_the_rows(listed):
    listed.evaluate('Range("A3").Cut')
    listed.press("HydroAddRows", "10")
    assert not listed.messages and listed.shown("A3") == 1


def test_with_manual_calculation_the_new_rows_are_calculated(listed):
    for row in (3, 5):
        listed.enter(f"B{row}", f"=A{row}*2")
    listed.application.vba_set("Calculation", MANUAL)
    listed.press("HydroAddRows", "10")
    assert [listed.shown(cell) for cell in ("B5", "B6")] == [6, 0]
    assert listed.evaluate("Application.Calculation") == MANUAL


def test_a_change_that_fails_leaves_calculation_and_events_on(excel, monkeypatch):
    plan = Plan([Step("value", "Sheet1", "A1", 1.0), Step("clear", "Gone", "A1")], [])
    monkeypatch.setattr(buttons, "plan_rows", lambda *_: plan)
    excel.press("HydroAddRows", "10")
    assert "cannot be changed" in excel.messages[0] and excel.application.enable_events
    assert excel.evaluate("Application.Calculation") == AUTOMATIC


def test_esc_during_the_last_of_the_planning_changes_nothing(excel, monkeypatch):
    planning, is_cancelling = threading.Event(), threading.Event()

    def plan(book, edition, path):
        planning.set()
        is_cancelling.wait(30)
        return Plan([Step("value", "Sheet1", "A1", 1.0)], [])

    def press_esc(method):
        if "Cancelling" in str(excel.application.status_bar):
            is_cancelling.set()
        elif planning.is_set():
            planning.clear()
            raise error(USER_INTERRUPT)

    monkeypatch.setattr(buttons, "plan_adding", plan)
    excel.dll.on_trip = press_esc
    excel.press("HydroAddSheet", "pump/SI")
    assert excel.shown("A1") is None and "Nothing was changed" in excel.messages[0]


def test_unused_rows_are_hidden_long_texts_get_room_and_all_rows_come_back(started, tmp_path):
    cells = {"A1": "Title", "A2": "Fittings", "A3": "elbow, " * 60, "A7": "Cases", "A10": "Notes"}
    cells |= {"B3": 1, "D19": "radiator", "D20": FORMAT}
    ranges = {"xlhydro_tab": "$D$19:$D$22", "_xlnm.Print_Area": "$A$1:$B$10"}
    ranges |= {"xlhydro_section_1": "$A$2:$B$6", "xlhydro_section_2": "$A$7:$B$10"}
    ranges |= {"xlhydro_optional_1": "$A$2:$B$6", "xlhydro_entries_1": "$A$2:$B$6"}
    ranges |= {"xlhydro_optional_2": "$A$7:$B$9", "xlhydro_entries_2": "$A$7:$B$9"}
    names = {f"Sheet1!{name}": f"=Sheet1!{area}" for name, area in ranges.items()}
    started.open_file(make(tmp_path / "sheet.xlsx", cells, names))

    def hidden():
        return [row for row in range(1, 11) if started.evaluate(f"Rows({row}).Hidden")]

    started.press("HydroPrepareToPrint")
    assert not started.messages and hidden() == [4, 5, 7, 8, 9]
    assert started.evaluate('Range("A3").WrapText') and started.evaluate("Rows(3).RowHeight") > 60
    started.press("HydroShowAllRows")
    assert not started.messages and hidden() == []


def test_a_tab_with_no_list_says_so(excel):
    excel.press("HydroAddRows", "10")
    assert "has no list" in excel.messages[0]


def test_findings_are_listed_as_text_once_each_for_a_checker_to_accept(excel):
    excel.enter("B2", "=FRICTION_FACTOR(3000,0.001)")
    excel.press("HydroAcceptFindings")
    headings, row = excel.sheet("Accepted findings").rows()
    assert (headings[0], row[0], excel.evaluate("ActiveCell.Address")) == (
        "Cell",
        "Sheet1!B2",
        "$F$2",
    )
    excel.press("HydroAcceptFindings")
    assert "no finding to accept" in excel.messages[0]


def test_an_update_is_written_and_opened_with_its_list(started, tmp_path):
    started.open_file(FORMAT_1 / "back-pressure.xlsx")
    started.save_as = tmp_path / "new.xlsx"
    started.press("HydroUpdateSheets")
    assert not started.messages and started.offered[0][0].endswith("back-pressure updated.xlsx")
    assert calc_tabs(open_workbook(started.save_as))[0].format == FORMAT
    assert "new.xlsx" in [book.name for book in started.application.workbooks_.books]
    assert "No result moved" in str(started.sheet("Update").rows())
    assert started.trusted == [] and started.security == ENABLES_MACROS


def test_the_updated_tabs_of_a_workbook_that_excel_saved_are_bound(started, tmp_path, monkeypatch):
    """Excel's link to the add-in stays in the copy, and the new tabs' calls do not use it."""

    def update(snapshot, output, own, overwrite):
        buttons.discard(snapshot)
        write_linked_workbook(output, str(XLSTART / "xlhydro.xlam"))
        patch(output, "[1]!PIPE_VELOCITY(A1,1)", 'IFERROR(ABS_PRESSURE(A1),"n/a")')
        return [(["Updated"], True)]

    monkeypatch.setattr(buttons, "update_sheets", update)
    started.add_workbook()
    started.save_as = tmp_path / "new.xlsx"
    started.press("HydroUpdateSheets")
    assert started.evaluate('Workbooks("new.xlsx").Worksheets(1).Range("B1").Value2') == 101_327
