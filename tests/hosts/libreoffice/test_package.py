"""A package that is built, revised and printed by the menu's commands, in a Calc with no window."""

import re
import subprocess
from pathlib import Path

import pytest
from pytest import approx

from tests.calc_package.test_add import findings
from tests.hosts.libreoffice.commands import dispatch, run_command, until_done
from tests.templates.releases import FORMAT_1
from tests.workbook.books import make
from xlhydro.calc_package.update import update_workbook
from xlhydro.calc_package.update.outcome import NEW_INPUT, RESET
from xlhydro.hosts.libreoffice.inside import COMMANDS
from xlhydro.templates import template_path
from xlhydro.templates.new import write_sheet
from xlhydro.workbook import open_workbook


def named(document, title, name):
    sheet = document.model.getSheets().getByName(title)
    return sheet.NamedRanges.getByName(name + "_").getReferredCells()


def printed(document, path):
    return document.save_a_copy(path, "calc_pdf_Export")


def pages(document, path):
    """The words on each printed page, less its footer, which has the tab's name."""
    printed(document, path)
    # On so fine a grid of characters, no two words run together.
    text = subprocess.check_output(["pdftotext", "-fixed", "2", path, "-"], text=True)
    return [sorted(page.strip().rpartition("\n")[0].split()) for page in text.split("\f")[:-1]]


def conditional_rules(sheet):
    groups = sheet.ConditionalFormats.getConditionalFormats()
    return [group.getByIndex(index) for group in groups for index in range(group.getCount())]


@pytest.mark.poppler
def test_a_package_is_built_revised_and_printed(calc, tmp_path):
    document = calc.open(make(tmp_path / "job.xlsx", {"A1": "Basis", "B1": 12}, {"flow": "=1"}))
    for template in ("balancing", "cover", "back-pressure"):
        run_command(calc, document, f"edit/add/{template}/SI")
    titles = ["Cover", "Sheet1", "Heating circuit balancing", "Back pressure of a line"]
    assert document.model.getSheets().getElementNames() == titles

    # The same words include the conditional number formats, and the labels of the charts' axes.
    alone = [
        page
        for template in ("balancing", "back-pressure")
        for page in pages(calc.open(template_path(template)), tmp_path / "alone.pdf")
    ]
    assert pages(document, tmp_path / "job.pdf")[2:] == alone
    # A broken condition draws rules under spare rows. The workbook's own font is of 11 points.
    rules = conditional_rules(document.model.getSheets().getByName(titles[2]))
    assert not [rule.Formula1 for rule in rules if "#NAME" in rule.Formula1]
    styles = document.model.StyleFamilies.getByName("CellStyles")
    assert max(styles.getByName(rule.StyleName).CharHeight for rule in rules) == 10

    named(document, "Cover", "project").setString("Plant 7")
    assert named(document, titles[2], "project").getString() == "Plant 7"
    named(document, titles[3], "flow").setString("much")
    assert "error: 1 of 2" in named(document, "Cover", "package_status").getString()
    named(document, titles[3], "flow").setValue(12)

    circuits = named(document, titles[2], "circuit_list")
    document.model.getCurrentController().select(circuits.getCellByPosition(0, 1))
    before, rows = named(document, titles[2], "pump_flow").getValue(), circuits.Rows.Count
    run_command(calc, document, "edit/rows/60")
    circuits = named(document, titles[2], "circuit_list")
    assert circuits.Rows.Count == rows + 60
    # Past the array's spare rows, a second circuit like the first adds that circuit's flow.
    _, first, *_ = circuits.getDataArray()
    last = circuits.getCellRangeByPosition(0, rows + 58, len(first) - 1, rows + 58)
    last.setDataArray([["Loft", *first[1:]]])
    flow = named(document, titles[2], "circuit_1_flow").getValue()
    assert named(document, titles[2], "pump_flow").getValue() == approx(before + flow)

    saved = open_workbook(document.save_a_copy(tmp_path / "revised.xlsx"))
    assert findings(saved) == []
    assert update_workbook(saved).verdict == "No calc sheet needs updating."


@pytest.mark.poppler
def test_an_added_tab_colours_the_same_cells_as_the_sheet_alone(calc, sheet, tmp_path):
    run_command(calc, sheet, "edit/add/radiator/SI")
    sheet.model.getSheets().removeByName("Sheet1")
    pictures = []
    for document in (sheet, calc.open(template_path("radiator"))):
        (title,) = document.model.getSheets().getElementNames()
        named(document, title, "length").setString("much")
        above_footer = ["pdftoppm", "-l", "1", "-r", "40", "-H", "300"]
        path = printed(document, tmp_path / "radiator.pdf")
        pictures.append(subprocess.check_output([*above_footer, path]))
    assert bytes.fromhex("7A1F00") * 100 in pictures[1]  # the status line's alarm
    assert len(set(pictures)) == 1


@pytest.mark.poppler
def test_no_page_break_in_a_long_list_is_left_to_calc(calc, tmp_path):
    """Or Calc prints 2% smaller whenever that saves a page, and the text is under 7 points."""
    document = calc.open(template_path("line-list"))
    lines = named(document, "Calc", "line_input_list").RangeAddress
    rows = range(lines.StartRow + 2, lines.EndRow + 1)
    names = document.cell(f"A{rows[0]}:A{rows[-1]}")
    names.setDataArray([[f"L{row} from the tank farm to the loading bay"] for row in rows])
    run_command(calc, document, "edit/print")
    starts = [
        f"L{one.Position + 1}" for one in document.sheet.getRowPageBreaks() if one.ManualBreak
    ]
    listed = (
        re.findall(r"\bL\d\d\b", " ".join(page)) for page in pages(document, tmp_path / "a.pdf")
    )
    first_lines = {page[0] for page in listed if page} - {f"L{rows[0]}"}
    assert first_lines and first_lines <= set(starts)


@pytest.mark.poppler
def test_a_long_description_of_a_revision_does_not_shrink_the_cover(calc, tmp_path):
    def title_box():
        command = ["pdftotext", "-bbox", printed(document, tmp_path / "cover.pdf"), "-"]
        return re.findall(r"<word (.*)>package<", subprocess.check_output(command, text=True))[0]

    write_sheet("cover", tmp_path / "cover.xlsx")
    document = calc.open(tmp_path / "cover.xlsx")
    before = title_box()
    named(document, "Cover", "history_1_description").setString("Comments incorporated. " * 7)
    assert title_box() == before


def test_an_entry_during_a_command_is_noticed_when_the_undo_list_is_full(calc, sheet):
    def add_and_type():
        dispatch(calc, sheet, f"{COMMANDS}edit/add/cover/SI", Referer="private:user")
        sheet["A1"] = 0

    for number in range(101):  # Calc keeps 100 steps
        sheet["A1"] = number
    until_done(calc, add_and_type)
    assert sheet.model.getSheets().getElementNames() == ["Sheet1"]


def test_an_answer_that_comes_while_the_progress_is_drawn_leaves_no_bar(calc, inside):
    race = calc.module("progress_race", Path(__file__).parent)
    assert race.bar_calls(inside("menu")) == ["append", "remove"]


def test_a_sheet_of_0_1_0_that_calc_has_edited_and_saved_is_updated(calc, tmp_path):
    document = calc.open(FORMAT_1 / "radiator.xlsx")
    names = document.model.NamedRanges
    names.getByName("length").getReferredCells().setValue(31)
    document.sheet.Rows.insertByIndex(8, 2)
    document["A9"] = "As built"
    loss = names.getByName("total_loss").getReferredCells().getValue()
    update = update_workbook(open_workbook(document.save_a_copy(tmp_path / "old.xlsx")))
    assert update.result.value("total_loss") == approx(loss)
    said = [item.message for item in update.items if item.kind not in (NEW_INPUT, RESET)]
    assert said == ["it holds, from Calc: the cells Calc!A9"]


def test_a_finding_is_accepted_once_its_reason_is_typed(calc, sheet, tmp_path):
    sheet["B2"] = "=FRICTION_FACTOR(3000;0.001)"
    run_command(calc, sheet, "edit/accept")
    assert findings(open_workbook(sheet.save_a_copy(tmp_path / "listed.xlsx")))
    sheet.model.getCurrentSelection().setString("Start-up only")
    assert not findings(open_workbook(sheet.save_a_copy(tmp_path / "accepted.xlsx")))


def test_a_tab_that_calc_copied_from_another_workbook_is_reported_and_mended(calc, tmp_path):
    document, other = (calc.open(template_path(name)) for name in ("back-pressure", "pump"))
    document.model.getSheets().importSheet(other.model, "Calc", 1)
    copied = open_workbook(document.save_a_copy(tmp_path / "copied.xlsx"))
    assert "Calc_2: it has lost its page setup" in str(findings(copied))
    update = update_workbook(copied)
    assert (update.tabs, [item.kind for item in update.items]) == (["Calc_2"], [RESET])
    assert findings(update.result.editor().workbook()) == []
