"""A workbook in which a calc sheet's tab was copied, in either format of its record."""

import pytest

from tests.review.books import audit, found, message, page, run, text
from tests.templates.copies import copied_as_excel_does
from tests.templates.releases import FORMAT_1
from tests.workbook.books import make, pack, parts
from xlhydro.engine import recalculate
from xlhydro.templates import TEMPLATES, template_path
from xlhydro.templates.record import calc_tabs, is_record_name
from xlhydro.workbook import Editor, apply_settings, open_workbook
from xlhydro.workbook.tabs import TabEditor


@pytest.fixture
def path(tmp_path):
    return tmp_path / "job.xlsx"


@pytest.fixture(scope="module")
def job():
    """Two pumps, and a line from another workbook."""
    book = copied_as_excel_does(open_workbook(template_path("pump")), "Calc", "P-102")
    book = copied_as_excel_does(open_workbook(template_path("back-pressure")), "Calc", "Line", book)
    fields = {f"{tab}!project": "Works" for tab in ("Calc", "'P-102'", "Line")}
    return apply_settings(book, fields | {"'P-102'!calc_number": "C-2", "'P-102'!flow": 70.0})


def test_copied_tabs_are_clean_and_each_is_listed(job, path):
    recalculate(job).save(path)
    report = audit(path)
    assert (report["status"], report["findings"], report["template"]) == (0, [], "pump")
    assert [
        (one["sheet"], one["template"], one["title_block"]["calc_number"], one["status"][:4])
        for one in report["calculations"]
    ] == [
        ("Calc", "pump", "", "PASS"),
        ("P-102", "pump", "C-2", "PASS"),
        ("Line", "back-pressure", "", "PASS"),
    ]


def test_each_tab_has_its_own_findings_in_the_opening_summary(job, path, tmp_path):
    editor = Editor(book := apply_settings(job, {"'P-102'!npsh_required": 9.0}))
    line = calc_tabs(book)[2]
    editor.set_value(cell := line.area("line_back_pressure").first, book.value(cell))
    recalculate(editor.workbook()).save(path)
    report = audit(path)
    assert [one["findings"] for one in report["calculations"]] == [
        {},
        {"warning": 1},
        {"overtyped": 1},
    ]
    assert [(f["kind"], f["sheet"]) for f in report["findings"]] == [
        ("overtyped", "Line"),
        ("warning", "P-102"),
    ]

    lines = [" ".join(line.split()) for line in run("audit", path)[1].splitlines()]
    assert lines[0] == "3 calculations"
    assert lines[2] == f"P-102 {TEMPLATES['pump'].title} C-2 WARN 1 warning"
    html = page(path, tmp_path)
    assert text(html.xpath("//h2")[0]) == "The 3 calculations"
    rows = html.find_class("summary")[0].xpath("tbody/tr")
    assert [text(row[-1]) for row in rows] == ["no findings", "1 warning", "1 overtyped formula"]
    assert "Works" in text(block := html.find_class("title-block")[0])
    assert "Calc numberdiffers by tab" in text(block)


def test_a_name_of_a_copy_that_stands_for_the_original_s_cell_is_found(job, path):
    editor = Editor(job)
    editor.set_name(job.name("flow_", "P-102"), job.name("flow_", "Calc").text)
    recalculate(editor.workbook()).save(path)
    report = audit(path)
    assert ("altered", "the name 'P-102'!flow_") in found(report)
    assert ["altered" in one["findings"] for one in report["calculations"]] == [False, True, False]


def test_a_chart_that_draws_another_tab_is_found(job, path):
    recalculate(job).save(path)
    contents = parts(path)
    chart = next(name for name in contents if name.startswith("xl/charts/copy2"))
    pack(path, contents | {chart: contents[chart].replace(b"'P-102'!", b"Calc!")})
    report = audit(path)
    assert (report["status"], found(report)) == (1, {("copied", "the sheet P-102")})
    assert "draws the values of Calc" in message(report, "copied", None)


def test_a_change_to_a_calc_sheet_of_the_first_release_is_found(path):
    editor = Editor(book := open_workbook(FORMAT_1 / "pump.xlsx"))
    cell = book.area("total_head").first
    editor.set_formula(cell, f"({book.formula(cell).text})*1")
    editor.save(path)
    assert found(audit(path)) == {("altered", cell.a1), ("origin", "the workbook")}


def test_a_copied_tab_of_the_first_release_is_no_calculation_of_its_own(path):
    book = copied_as_excel_does(open_workbook(FORMAT_1 / "pump.xlsx"), "Calc", "Line 2")
    recalculate(book).save(path)
    report = audit(path)
    assert (report["status"], found(report)) == (1, {("copied", "the sheet Line 2")})
    assert len(report["calculations"]) == 1


@pytest.mark.parametrize("source", [template_path, lambda name: FORMAT_1 / f"{name}.xlsx"])
def test_the_users_tab_is_checked_beside_a_calc_sheet_that_has_lost_its_record(source, path):
    cells = {"A1": "Item", "B1": "Loss (kPa)", "A7": "Total", "B7": "=SUM(B2:B5)"}
    cells |= {f"B{row}": row for row in range(2, 7)}
    tabs = TabEditor(Editor(book := open_workbook(source("back-pressure"))))
    tabs.insert(open_workbook(make(path, cells)), 0)
    for owner in (None, "Calc"):
        tabs.undefine({n.name.lower() for n in book.names if is_record_name(n.name)}, owner)
    recalculate(tabs.workbook()).save(path)
    assert {f for f in found(audit(path)) if f[0] != "warning"} == {
        ("odd", "B7"),
        ("origin", "the workbook"),
    }


def test_each_of_two_like_networks_has_its_warning_once(path):
    settings = {"link_1_diameter": "6 in sch 40", "link_1_k": "6 gate valve"}
    book = apply_settings(open_workbook(template_path("network")), settings)
    recalculate(copied_as_excel_does(book, "Calc", "Two")).save(path)
    warned = [f for f in audit(path)["findings"] if f["function"] and "count" in f["message"]]
    assert [finding["sheet"] for finding in warned] == ["Calc", "Two"]


def test_a_list_and_results_side_by_side_have_their_own_labels(path):
    editor = Editor(book := open_workbook(template_path("pump-sizing")))
    cells = [book.area(name).first for name in ("segment_1_velocity", "pump_b_head")]
    for cell in cells:
        editor.set_value(cell, book.value(cell))
    recalculate(editor.workbook()).save(path)
    labels = {f["cell"]: f["label"] for f in audit(path)["findings"]}
    assert [labels[cell.a1] for cell in cells] == ["Velocity [m/s]", "Pump B: Head"]
    assert "Velocity [m/s] · Tank to strainer" in run("audit", path)[1]
