"""`xlhydro add`, and the cover."""

import openpyxl
import pytest

from tests.templates.releases import FORMAT_1
from tests.templates.sheets import shipped
from tests.valid_files import schema_faults
from tests.workbook.books import excel_style, make, parts, patch, with_macros
from xlhydro.calc_package.adding import add_sheet, plan_adding
from xlhydro.cli import main
from xlhydro.engine import recalculate
from xlhydro.review.audit import audit_workbook, checklist
from xlhydro.templates import find_edition, template_path
from xlhydro.templates.cover import find_cover
from xlhydro.templates.new import fresh_sheet
from xlhydro.templates.record import calc_tabs, title_block
from xlhydro.workbook import Editor, apply_settings, open_workbook
from xlhydro.workbook.charts import charts_on

#: The only parts of a workbook that must change to take another tab.
SHARED_PARTS = {
    "[Content_Types].xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "xl/styles.xml",
}


def added(book, template, title=None):
    return add_sheet(book, find_edition(template), title).editor.workbook()


def findings(book):
    return [f"{item.where}: {item.message}" for item in checklist(audit_workbook(book))]


def register(book, value=None):
    rows = find_cover(book).register()
    rows = ({name: (value or book.value)(cell) for name, cell in row.items()} for row in rows)
    return [row for row in rows if row["status"]]


def users_workbook(path):
    def finish(book):
        sheet = book.get_worksheet_by_name("Sheet1")
        red = book.add_format({"font_color": "red", "num_format": "0.000 \\m"})
        sheet.write("C1", 2.5, red)
        sheet.conditional_format("C1", {"type": "cell", "criteria": ">", "value": 1, "format": red})
        sheet.write_comment("C1", "Ask the vendor")
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Sheet1!$A$1:$B$1"})
        sheet.insert_chart("E2", chart)
        book.get_worksheet_by_name("Other").print_area("A1:B2")

    cells = {"A1": 3, "B1": ("=flow*2", 6), "Other!A1": ("=length", 7)}
    return make(path, cells, {"flow": "=Sheet1!$A$1", "Other!length": "=7"}, finish)


def test_nothing_of_the_users_workbook_changes_and_the_file_is_valid(tmp_path):
    source, output = users_workbook(tmp_path / "own.xlsx"), tmp_path / "out.xlsx"
    assert main(["add", "back-pressure", str(source), "-o", str(output), "--tab", "2\" l'n"]) == 0
    before, after = parts(source), parts(output)
    assert {name for name in before if before[name] != after[name]} <= SHARED_PARTS
    assert schema_faults(output) == []

    book = open_workbook(output)
    assert set(open_workbook(source).names) <= set(book.names)
    assert findings(book) == []
    result = recalculate(apply_settings(book, {"2\" l'n!flow": 20.0}))
    alone = recalculate(apply_settings(shipped("back-pressure"), {"flow": 20.0}))
    assert result.value("2\" l'n!line_back_pressure") == alone.value("line_back_pressure")
    assert result.value("Sheet1!B1") == 6
    (chart,) = charts_on(book, "2\" l'n")
    assert {f.text.rpartition("!")[0] for f in book.package.xml(chart).iter("{*}f")} == {
        "'2\" l''n'"
    }
    assert book.name("_xlnm.Print_Area", "2\" l'n").text.startswith("'2\" l''n'!$A$1")


def test_the_new_tab_looks_as_it_does_alone_to_another_reader(tmp_path):
    source, output = users_workbook(tmp_path / "own.xlsx"), tmp_path / "out.xlsx"
    main(["add", "radiator", str(source), "-o", str(output)])

    def looks(sheet):
        cells = (cell for row in sheet.iter_rows(max_row=70, max_col=12) for cell in row)
        rules = (rule.dxf for group in sheet.conditional_formatting for rule in group.rules)
        return [
            *((c.value, c.number_format, c.fill.fgColor.rgb, c.font.b) for c in cells if c.value),
            *((dxf.numFmt and dxf.numFmt.formatCode, dxf.font, dxf.fill) for dxf in rules),
        ]

    book = openpyxl.load_workbook(output)
    assert looks(book.worksheets[-1]) == looks(
        openpyxl.load_workbook(template_path("radiator"))["Calc"]
    )
    assert book["Sheet1"]["C1"].number_format == "0.000 \\m"
    assert [sheet.sheet_view.tabSelected for sheet in book] == [True, None, None]


def test_a_host_is_told_each_range_that_a_sheet_prints(tmp_path):
    book = open_workbook(make(tmp_path / "own.xlsx", {"A1": 1}))
    steps = plan_adding(book, find_edition("line-list"), tmp_path / "tab.xlsx").steps
    printed = shipped("line-list").name("_xlnm.Print_Area", "Calc").text.replace("Calc!", "")
    assert "," in printed and ("print_area", "Line list", printed, "") in steps
    first_line = shipped("line-list").area("line_1_id").first
    assert ("freeze", "Line list", f"A{first_line.row}", "") in steps


def test_a_cover_in_front_leaves_each_name_and_the_cursor_with_its_tab(tmp_path):
    book = open_workbook(users_workbook(tmp_path / "own.xlsx"))
    covered = added(book, "cover")
    assert [sheet.name for sheet in covered.sheets] == ["Cover", "Sheet1", "Other"]
    assert set(book.names) <= set(covered.names)
    covered.package.write(tmp_path / "out.xlsx")
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active.title == "Sheet1"


def test_macros_links_and_a_workbook_with_no_styles_are_kept(tmp_path):
    macros = with_macros(tmp_path / "m.xlsm", {"A1": 1}, "Function Mine()\nEnd Function")
    assert added(open_workbook(macros), "pump").macro_functions == {"MINE"}
    bare = open_workbook(excel_style(tmp_path / "bare.xlsx"))
    book = added(bare, "pump")
    assert (book.links, book.sheets[0].formulas) == (bare.links, bare.sheets[0].formulas)
    assert book.part_of_kind("styles")


@pytest.fixture(scope="module")
def package():
    book = fresh_sheet(find_edition("cover"))
    return added(added(book, "back-pressure", "L-1"), "back-pressure")


def test_the_title_blocks_follow_the_cover_which_is_no_change_to_the_template(package, tmp_path):
    package.package.write(path := tmp_path / "job.xlsx")
    settings = ["project=Plant 7", "revision=B", "history_1_revision=B", "L-1!tag=CW-1"]
    settings += ["L-1!notes=Length from the isometric"]
    assert main(["calc", str(path), "-o", str(path), *(f"--set={s}" for s in settings)]) == 0
    book = open_workbook(path)
    for tab in calc_tabs(book):
        fields = title_block(book, tab.sheet)
        assert (fields["project"], fields["revision"], fields["checked_by"]) == ("Plant 7", "B", "")
    assert [(row["number"], row["tag"], row["revision"]) for row in register(book)] == [
        (1, "CW-1", "B"),
        (2, "", "B"),
    ]
    assert book.value(book.area("package_status").first).startswith("PASS")
    assert findings(book) == []


@pytest.mark.parametrize(
    ("settings", "verdict"),
    [
        ({"L-1!flow": None}, "ERROR. Calculations with an error: 1 of 2."),
        ({"L-1!flow": 0.4}, "WARN. Calculations with a warning: 1 of 2."),
        ({"revision": "C"}, "WARN. Revision C is not in the revision history."),
        (
            {"L-1!flow": 0.4, "revision": "C"},
            "WARN. Calculations with a warning: 1 of 2. Revision C is not in the revision history.",
        ),
    ],
)
def test_the_cover_shows_the_worst_status(package, settings, verdict):
    result = recalculate(apply_settings(package, settings))
    assert result.value("package_status") == verdict
    assert register(package, result.value)[0]["status"] == result.value("L-1!status")
    assert "below" not in result.value("L-1!status")  # on the cover, nothing is


def test_a_status_that_is_typed_over_on_the_cover_is_reported(package):
    editor = Editor(package)
    editor.set_value(find_cover(package).register()[0]["status"], "PASS")
    assert "the sheet L-1: the cover does not show its status" in str(findings(editor.workbook()))


def test_a_new_cover_takes_over_what_the_tabs_agree_on_and_overwrites_nothing():
    book = added(open_workbook(FORMAT_1 / "pump.xlsx"), "nozzle", "N")
    typed = {"project": "Plant 7", "calc_number": "C-1", "N!calc_number": "C-2"}
    outcome = add_sheet(apply_settings(book, typed), find_edition("cover"))
    book = outcome.editor.workbook()
    assert book.value(find_cover(book).field("project")) == "Plant 7"
    fields = [title_block(book, sheet) for sheet in ("Calc", "N")]
    assert [(f["project"], f["calc_number"]) for f in fields] == [
        ("Plant 7", "C-1"),
        ("Plant 7", "C-2"),
    ]
    assert len(outcome.remarks) == 2 and "keeps its own Calc number" in outcome.remarks[0]


def test_a_new_cover_signs_no_tab_that_was_not_signed():
    book = added(shipped("radiator"), "nozzle", "N")
    outcome = add_sheet(apply_settings(book, {"checked_by": "JS"}), find_edition("cover"))
    book = outcome.editor.workbook()
    assert [title_block(book, sheet)["checked_by"] for sheet in ("Calc", "N")] == ["JS", ""]
    assert "keeps its own Checked by" in outcome.remarks[0]


def test_a_field_that_was_cleared_on_one_tab_stays_blank_when_another_is_added(package):
    editor = Editor(package)
    editor.set_value(find_cover(package).field("checked_by"), "JS")
    editor.set_value(calc_tabs(package)[0].area("checked_by").first, None)
    book = added(editor.workbook(), "nozzle", "N")
    assert [title_block(book, sheet)["checked_by"] for sheet in ("L-1", "N")] == [None, "JS"]


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        ("xl/workbook.xml", "<workbookView ", '<workbookView activeTab="-7" firstSheet="" '),
        ("xl/workbook.xml", "<workbookView ", '<workbookView activeTab="1e999" '),
        ("xl/workbook.xml", 'sheetId="1"', 'sheetId="x"'),
        ("xl/styles.xml", '<sz val="11"/>', '<sz val="11,5"/>'),
        ("xl/styles.xml", '<numFmt numFmtId="164"', '<numFmt numFmtId=""'),
    ],
)
def test_a_setting_that_is_no_number_does_not_stop_it(tmp_path, part, old, new):
    book = open_workbook(patch(users_workbook(tmp_path / "own.xlsx"), old, new, part))
    assert [sheet.name for sheet in added(book, "cover").sheets] == ["Cover", "Sheet1", "Other"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["pump", "--tab", "sheet1"], "there is already a tab"),
        (["pump", "--tab", "P-1/2"], "a tab cannot be called"),
        (["pump", "--tab", "x" * 32], "a tab cannot be called"),
        (["pump", "--rows", "9"], "pump has no list"),
        (["pumps-and"], "is not a template"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(tmp_path, capsys, words, message):
    source = make(tmp_path / "own.xlsx", {"A1": 1})
    assert main(["add", words[0], str(source), "-o", str(tmp_path / "out.xlsx"), *words[1:]]) == 2
    assert message in capsys.readouterr().err and list(tmp_path.iterdir()) == [source]


def test_a_second_cover_and_protected_tabs_are_refused(package, tmp_path, capsys):
    package.package.write(covered := tmp_path / "job.xlsx")
    lock = '<workbookProtection lockStructure="1"/><bookViews>'
    locked = patch(make(tmp_path / "own.xlsx", {}), "<bookViews>", lock, "xl/workbook.xml")
    for path, message in ((covered, "has a cover already"), (locked, "unprotect the workbook")):
        assert main(["add", "cover", str(path), "-o", str(path)]) == 2
        assert message in capsys.readouterr().err
