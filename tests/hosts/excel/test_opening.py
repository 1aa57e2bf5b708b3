"""What the add-in does as Excel starts and as workbooks open."""

import math

import openpyxl
import pytest
import xlsxwriter
from openpyxl.workbook.defined_name import DefinedName

from tests.hosts.excel.simulated import XLSTART
from xlhydro.cells import CellError
from xlhydro.functions import CATALOGUE
from xlhydro.hosts.excel import selftest_steps

pytestmark = pytest.mark.slow

VELOCITY = pytest.approx(4 / math.pi)
CALL = "PIPE_VELOCITY(1,1)"
NAME = CellError("#NAME?")
OURS = str(XLSTART / "xlhydro.xlam")


@pytest.fixture
def written(tmp_path):
    """Writes cells with openpyxl, after `change` has had the sheet."""

    def write(change=None, **cells):
        book = openpyxl.Workbook()
        for address, value in cells.items():
            book.active[address] = value
        if change:
            change(book.active)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return write


@pytest.fixture
def linked(tmp_path):
    def write(target):
        selftest_steps.write_linked_workbook(tmp_path / "linked.xlsx", target)
        return tmp_path / "linked.xlsx"

    return write


def test_help_waits_for_a_workbook_and_then_covers_every_argument(started):
    assert started.descriptions == {}
    started.add_workbook()
    assert list(started.descriptions) == list(CATALOGUE)
    for name, (category, summary, hints) in started.descriptions.items():
        function = CATALOGUE[name]
        assert (category, summary) == ("xlhydro", function.summary)
        for param, hint in zip(function.params, hints, strict=True):
            assert hint.startswith("Optional. ") == param.optional
            assert param.help[:240] in hint


def test_help_is_registered_once_and_starts_no_python(excel):
    excel.descriptions.clear()
    excel.add_workbook()
    assert excel.descriptions == {} and excel.dll.loaded == []


def test_bare_formulas_are_bound_and_nothing_else_is_touched(started, written):
    path = written(
        A1=f"={CALL}",
        A2=f"=2*{CALL.lower()}/2",
        A3=f'=_xludf.{CALL}+0*LEN("_xludf.")',
        C1=f'="{CALL}"&SUM(1)',
        C2=CALL,
        C3=f"=MY_{CALL}",
    )
    book = started.open_file(path)
    assert started.shown("A1:A3") == [[VELOCITY]] * 3
    assert [address for address, _, _ in started.entered] == ["$A$1", "$A$2", "$A$3"]
    assert started.sheet().formula("A3") == f'={CALL}+0*LEN("_xludf.")'
    assert book.saved and not started.messages
    assert started.application.enable_events and started.settings.fills_tables
    assert started.evaluate("Application.Calculation = xlCalculationAutomatic")


def test_without_the_add_ins_help_the_simulation_leaves_them_unbound(started, written):
    started.application.enable_events = False
    started.open_file(written(A1=f"={CALL}"))
    assert started.shown("A1") == NAME


def test_a_workbook_without_our_functions_is_left_alone(started, written):
    book = started.open_file(written(A1=1, A2="=SUM(A1)", A3="=NOSUCH(1)"))
    assert book.saved
    assert started.entered == started.dll.loaded == started.messages == []


def test_manual_calculation_stays_manual_and_no_dependant_is_left_in_error(excel, written):
    excel.application.vba_set("Calculation", -4135)
    excel.application.enable_events = False
    excel.open_file(written(A1=f"={CALL}", A2="=A1+0"))
    excel.application.vba_get("Calculate")
    assert excel.shown("A2") == NAME
    excel.press("HydroRepairLinks")
    assert excel.shown("A2") == VELOCITY
    assert excel.evaluate("Application.Calculation = xlCalculationManual")


def test_esc_cannot_leave_calculation_manual_or_events_off(started, written):
    started.escapes = True
    started.open_file(written(A1=f"={CALL}"))
    assert started.shown("A1") == VELOCITY and started.application.enable_events
    assert started.evaluate("Application.Calculation = xlCalculationAutomatic")


@pytest.mark.parametrize("padding", ["", "+0" * 150], ids=["short", "over 255 characters"])
@pytest.mark.parametrize("dynamic", [True, False], ids=["365", "2016"])
def test_an_array_formula_is_bound_as_a_whole(started, tmp_path, padding, dynamic):
    started.has_dynamic_arrays = dynamic
    with xlsxwriter.Workbook(tmp_path / "array.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", [1, 4])
        sheet.write_array_formula("B1:B2", f"{{=PIPE_VELOCITY(A1:A2,SQRT(A1:A2)){padding}}}")
        sheet.write_formula("D1", f"={CALL}")
    started.open_file(tmp_path / "array.xlsx")
    started.range("A2").vba_set("Value2", 9.0)
    assert started.shown("B1:B2") == [[VELOCITY]] * 2 and started.shown("D1") == VELOCITY
    assert started.evaluate('Range("B2").CurrentArray.Address') == "$B$1:$B$2"
    assert not started.messages


@pytest.mark.parametrize("mark", ["", "_xludf."])
@pytest.mark.parametrize("within_workbook", [False, True])
def test_binding_a_long_array_formula_reaches_no_other_cell(
    started, tmp_path, mark, within_workbook
):
    note = "see pipe_velocity() and _xludf."
    with xlsxwriter.Workbook(tmp_path / "long.xlsx") as book:
        book.add_worksheet().write_array_formula("A1", f"{{={mark}{CALL}{'+0' * 150}}}")
        book.add_worksheet()
        for sheet in book.worksheets():
            sheet.write("C1", note)
    started.replaces_in_workbook = within_workbook
    started.open_file(tmp_path / "long.xlsx")
    assert started.shown("A1") == VELOCITY and not started.messages
    assert [sheet.value("C1") for sheet in started.sheets()] == [note, note]


def test_binding_keeps_each_cells_number_format(started, tmp_path):
    """Excel gives a General cell the format of a cell that its new formula adds to."""
    with xlsxwriter.Workbook(tmp_path / "formats.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 0, book.add_format({"num_format": "0"}))
        sheet.write("B1", f"=A1+{CALL}")
        text = book.add_format({"num_format": "@"})
        sheet.write_array_formula("B2:B3", f"{{={CALL}}}", text)
        sheet.write("B3", 0, book.add_format({"num_format": "0.000"}))
    started.open_file(tmp_path / "formats.xlsx")
    assert started.shown("B1:B3") == [[VELOCITY]] * 3
    formats = [started.range(f"B{row}").vba_get("NumberFormat") for row in (1, 2, 3)]
    assert formats == ["General", "@", "0.000"]


def with_macros(path):
    return path.rename(path.with_suffix(".xlsm"))


def test_a_workbook_whose_macros_may_own_the_name_is_not_bound_on_opening(started, written):
    started.open_file(with_macros(written(A1=f"={CALL}")))
    assert started.entered == started.messages == []


@pytest.mark.parametrize("addin_file", ["Plant.XLA", "plant.xlam"])
def test_a_call_that_another_add_in_answers_is_never_entered_again(started, linked, addin_file):
    started.open_file(linked(rf"C:\tools\{addin_file}"))
    started.unbound.clear()  # that add-in is loaded, and has a PIPE_VELOCITY
    started.press("HydroRepairLinks")
    assert started.entered == [] and started.messages[-1].endswith("entered again: 0")


@pytest.mark.parametrize(("answer", "shown"), [(6, VELOCITY), (7, NAME)], ids=["yes", "no"])
def test_repairing_a_workbook_with_macros_asks_first(started, written, answer, shown):
    started.open_file(with_macros(written(A1=f"={CALL}")))
    started.interpreter.answers.append(answer)
    started.press("HydroRepairLinks")
    assert "PIPE_VELOCITY" in started.messages[0] and started.shown("A1") == shown


def test_repairing_a_workbook_with_macros_reaches_a_calc_sheets_caught_errors(started, written):
    def as_calc_sheet(sheet):
        sheet.defined_names["xlhydro_tab"] = DefinedName("xlhydro_tab", attr_text="Sheet!$D$9")
        sheet.parent.create_sheet("Own")["A1"] = f'=IFERROR({CALL},"n/a")'

    started.open_file(with_macros(written(as_calc_sheet, A1=f'=IFERROR({CALL},"n/a")')))
    started.interpreter.answers.append(6)
    started.press("HydroRepairLinks")
    assert started.shown("A1") == VELOCITY and len(started.entered) == 1


def test_a_spilling_formula_still_spills(started, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "spill.xlsx") as book:
        book.add_worksheet().write_dynamic_array_formula("A1:A2", "=PIPE_VELOCITY({1;4},{1;2})")
    started.open_file(tmp_path / "spill.xlsx")
    assert started.shown("A1:A2") == [[VELOCITY]] * 2
    assert started.evaluate('Range("A2").HasSpill')


def test_a_formula_in_a_cell_formatted_as_text_stays_a_formula(started, written):
    def as_text(sheet):
        sheet["A1"].number_format = "@"

    started.open_file(written(as_text, A1=f"={CALL}"))
    assert started.shown("A1") == VELOCITY
    assert started.evaluate('Range("A1").NumberFormat') == "@"


def test_a_defined_name_is_bound(started, written):
    def add_name(sheet):
        sheet.parent.defined_names["speed"] = DefinedName("speed", attr_text=f"_xludf.{CALL}")

    started.open_file(written(add_name))
    assert started.enter("A1", "=speed") == VELOCITY


def test_a_protected_sheet_is_reported_and_mended_on_request(started, written):
    started.open_file(written(lambda sheet: sheet.protection.enable(), A1=f"={CALL}"))
    assert started.shown("A1") == NAME
    assert "Unprotect" in started.messages[-1] and "book.xlsx" in started.messages[-1]
    started.workbook.active_sheet.vba_get("Unprotect")
    started.press("HydroRepairLinks")
    assert started.shown("A1") == VELOCITY
    assert started.messages[-1].endswith("Formulas entered again: 1")


def test_a_workbook_leaving_protected_view_is_mended_once_it_is_active(started, written):
    started.application.enable_events = False
    book = started.open_file(written(A1=f"={CALL}"))
    started.application.enable_events, started.settings.protected_windows = True, 1
    started.raise_event("WorkbookOpen", book)
    assert started.entered == []
    for _ in range(2):
        started.raise_event("WorkbookActivate", book)
    assert len(started.entered) == 1 and started.shown("A1") == VELOCITY


def test_a_workbook_that_was_open_before_the_add_in_is_mended(started, written):
    started.application.enable_events = False
    started.open_file(written(A1=f"={CALL}"))
    started.run("ThisWorkbook.Workbook_Open")
    assert started.shown("A1") == VELOCITY


@pytest.mark.parametrize(
    "target",
    [
        r"file:///C:\Users\Åke\AppData\Roaming\Microsoft\Excel\XLSTART\xlhydro.xlam",
        r"\\server\share\XLHYDRO.XLAM",
        "https://example.invalid/sites/a/xlhydro.xlam",
    ],
)
def test_a_link_to_a_colleagues_copy_is_pointed_at_ours(started, linked, target):
    book = started.open_file(linked(target))
    assert book.links == [OURS]
    assert started.shown("B1") == pytest.approx(8 / math.pi)
    assert book.saved and started.entered == started.messages == []
    assert started.evaluate("Application.DisplayAlerts")


@pytest.mark.parametrize("target", [r"C:\a\not-xlhydro.xlam", r"C:\xlhydro.xlam\data.xlsx", OURS])
def test_any_other_link_is_kept(started, linked, target):
    assert started.open_file(linked(target)).links == [target]


def test_a_link_that_cannot_be_changed_is_reported(started, linked):
    started.application.enable_events = False
    book = started.open_file(linked(r"C:\other\xlhydro.xlam"))
    book.active_sheet.vba_get("Protect")
    started.press("HydroRepairLinks")
    assert "Unprotect" in started.messages[-1]
    assert started.evaluate("Application.DisplayAlerts")
