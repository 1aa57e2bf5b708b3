"""`xlhydro update`. What a sheet should give comes from the earlier release's own formulas."""

import openpyxl
import pytest
from pytest import approx

from tests.calc_package.test_add import added, findings, register
from tests.templates.copies import copied_as_excel_does
from tests.templates.releases import FORMAT_1, TEMPLATES_OF, released_workbook, written_by_0_2_0
from tests.templates.sheets import MAIN, row, shipped
from tests.valid_files import schema_faults
from tests.workbook.books import make
from xlhydro.calc_package.update import update_workbook
from xlhydro.calc_package.update.outcome import (
    KEPT,
    MOVED,
    NOT_CARRIED,
    NOT_UPDATED,
    RESET,
    TO_CHECK,
)
from xlhydro.cells import CellError
from xlhydro.cli import main
from xlhydro.engine import recalculate
from xlhydro.templates.baseline import baseline_of
from xlhydro.templates.record import FORMAT, calc_tabs
from xlhydro.workbook import Address, Editor, apply_settings, open_workbook
from xlhydro.workbook.charts import charts_on
from xlhydro.workbook.tabs import TabEditor

pytestmark = pytest.mark.git

#: Each template once from 0.2.0, in turn in each system of units, and two from 0.1.0.
EDITIONS = [
    *(("0.2.0", name, ("SI", "US")[n % 2]) for n, name in enumerate(TEMPLATES_OF["0.2.0"])),
    *(("0.1.0", name, "SI") for name in ("radiator", "network")),
]


def released(release, template, units="SI", rows=None):
    if (units, rows) == ("SI", None):
        return open_workbook(released_workbook(release, template))
    return open_workbook(*written_by_0_2_0([(template, units, rows)]))


def calculated(book):
    return recalculate(book).editor().workbook()


def items(update, kind):
    return [f"{i.where} {i.label}: {i.message}" for i in update.items if i.kind == kind]


@pytest.mark.parametrize(("release", "template", "units"), EDITIONS)
def test_each_input_arrives_and_the_result_is_the_earlier_sheets(release, template, units):
    book = released(release, template, units)
    (old,) = calc_tabs(book)
    names = {name: at for name, at in baseline_of(old).inputs.items() if not old.is_helper(at)}
    # So that no input passes by being the new sheet's own example.
    scaled = (n for n in names if n.endswith(("length", "flow", "demand")))
    settings = {n: 0.9 * v for n in scaled if isinstance(v := book.value(names[n]), float)}
    book = apply_settings(book, settings | {"project": "=Plant 7"})
    book = calculated(book)

    update = update_workbook(book)
    assert (update.tabs, update.failed) == (["Calc"], False), list(update.lines())
    assert update.result.value(MAIN[template]) == approx(
        book.value(book.area(MAIN[template]).first)
    )
    typed = {name: book.value(cell) for name, cell in names.items() if book.value(cell) is not None}
    assert {name: update.result.value(name) for name in typed} == typed
    (tab,) = calc_tabs(update.result.book)
    assert (tab.format, tab.units, len(update.result.book.sheets)) == (FORMAT, units, 1)
    assert update.result.clean


def test_it_says_that_formats_page_setup_and_protection_are_not_carried_over():
    editor = Editor(released("0.2.0", "pump"))
    cells = editor.xml(editor.book.sheets[0].part).find("{*}sheetData")
    cells.addnext(cells.makeelement(cells.tag.replace("sheetData", "sheetProtection"), sheet="1"))
    update = update_workbook(editor.workbook())
    assert items(update, NOT_CARRIED) == [
        "the tab Calc : it was protected, and is not now; protect it again"
    ]
    (reset,) = items(update, RESET)
    assert "cell formats" in reset and "page setup" in reset


def test_a_friction_method_among_the_line_lists_helpers_is_not_dropped_in_silence():
    book = apply_settings(released("0.2.0", "line-list", rows=10), {"method": "haaland"})
    (said,) = items(update_workbook(book), NOT_CARRIED)
    assert said.endswith("method: it was haaland, and the new sheet always uses auto")


def test_a_long_list_keeps_its_last_row_and_gains_none_of_the_examples():
    book = released("0.2.0", "radiator", rows=30)
    names = baseline_of(*calc_tabs(book)).inputs
    empty = {name: None for name in names if name.startswith("fitting_")}
    book = apply_settings(
        book, empty | {"fitting_30": "Strainer", **row("fitting", 30, count=2.0, k=3.5)}
    )
    result = update_workbook(book).result
    assert (result.value("fitting_30"), result.value("fitting_1")) == ("Strainer", None)
    assert result.value("total_k") == 7


def test_a_row_that_was_cut_and_pasted_is_carried_from_where_it_is_seen():
    book = released("0.2.0", "radiator")
    editor, (tab,) = Editor(book), calc_tabs(book)
    total = book.value(book.area("total_k").first)
    for field in ("", "_count", "_k"):
        source, target = (tab.area(f"fitting_{n}{field}").first for n in (1, 7))
        assert book.value(target) is None
        editor.set_value(target, book.value(source))
        editor.set_value(source, None)
        for twin in ("", "_"):
            moved = f"Calc!{target.area.fixed_a1}"
            editor.set_name(book.name(f"fitting_1{field}{twin}", "Calc"), moved)
            editor.set_name(book.name(f"fitting_7{field}{twin}", "Calc"), "Calc!#REF!")
    result = update_workbook(editor.workbook()).result
    assert result.value("fitting_7") == book.value(tab.area("fitting_1").first)
    assert (result.value("fitting_1"), result.value("total_k")) == (None, approx(total))


def test_a_result_that_differs_from_the_saved_one_is_listed(tmp_path, capsys):
    book = open_workbook(FORMAT_1 / "pump.xlsx")
    editor, head = Editor(book), book.area("total_head").first
    editor.set_result(head, book.value(head) / 1.25)
    editor.save(source := tmp_path / "old.xlsx")
    assert main(["update", str(source), "-o", str(tmp_path / "new.xlsx")]) == 0
    printed = capsys.readouterr().out
    assert f"total_head  {book.value(head) / 1.25:.7g} → {book.value(head):.7g} m (+25%)" in printed
    assert "1 result moved" in printed
    assert findings(open_workbook(tmp_path / "new.xlsx")) == []


@pytest.fixture(scope="module")
def worked_on(tmp_path_factory):
    """Two tabs of 0.2.0 and a summary, with each way in which users build on a calc sheet."""
    book = released("0.2.0", "radiator")
    book = copied_as_excel_does(book, "Calc", "Flat 2")
    at = {name: area.first for name, area in calc_tabs(book)[0].names().items()}
    loss, table = at["total_loss"].a1, at["fitting_1"].area.span(at["fitting_7_k"].area)
    k_column = table.width
    summary = {
        "A1": 12.5,
        "A2": f"=Calc!{loss}+'Flat 2'!{at['total_loss'].area.fixed_a1}",
        "A3": "=total_loss+'Flat 2'!total_loss_",
        "A4": f"=VLOOKUP(fitting_2,Calc!{table.a1},{k_column},FALSE)",
        "A5": f"=SUM('Calc:Flat 2'!{loss})",
        "A6": "=Calc!N3+mine",
        "A7": f"=SUM(Calc!{at['fitting_1_count'].a1}:{at['fitting_7_count'].a1})",
    }

    def finish(own):
        chart = own.add_chart({"type": "column"})
        chart.add_series({"values": f"=Calc!{at['total_loss'].area.fixed_a1}", "values_data": [1]})
        sheet = own.get_worksheet_by_name("Sheet1")
        sheet.insert_chart("E2", chart)
        rule = {"type": "formula", "criteria": f"=Calc!{at['flow'].area.fixed_a1}>1"}
        sheet.conditional_format("A1", rule | {"format": own.add_format({"bold": True})})

    path = make(tmp_path_factory.mktemp("own") / "own.xlsx", summary, finish=finish)
    tabs = TabEditor(editor := Editor(book))
    editor.set_formula(at["length"], "Sheet1!A1+N2")
    editor.set_value(Address("Calc", 2, 14), 1.5)
    editor.set_formula(Address("Calc", 3, 14), f"{loss}*2+flow_")
    editor.set_value(at["length"]._replace(sheet="Flat 2"), 30.0)
    tabs.insert(open_workbook(path), 2)
    tabs.define([book.name("flow")._replace(name="mine")])
    return calculated(tabs.workbook())


def test_the_users_formulas_give_what_they_gave_and_follow_the_new_inputs(worked_on, tmp_path):
    update = update_workbook(worked_on)
    assert (update.tabs, items(update, TO_CHECK), items(update, MOVED)) == (
        ["Calc", "Flat 2"],
        [],
        [],
    )
    (passed_over,) = items(update, NOT_CARRIED)  # a column with no names, inside the look-up
    assert passed_over.startswith("Sheet1!A4 : it reads Calc!C26:C32")
    assert "the cells Calc!N2:N3" in items(update, KEPT)[0]
    update.result.save(tmp_path / "new.xlsx")
    assert schema_faults(tmp_path / "new.xlsx") == []
    book = open_workbook(tmp_path / "new.xlsx")
    assert [sheet.name for sheet in book.sheets] == ["Calc", "Flat 2", "Sheet1", "Calc (kept)"]

    settings = {"Sheet1!A1": 40.0, "flow": 0.3, "fitting_2_k": 9.0, "Flat 2!fitting_1_count": 5.0}
    old, new = (recalculate(apply_settings(one, settings)) for one in (worked_on, book))
    cells = [f"Sheet1!A{number}" for number in range(2, 8)]
    assert [new.value(cell) for cell in cells] == approx([old.value(cell) for cell in cells])
    assert new.value("length") == 41.5

    (chart,) = charts_on(book, "Sheet1")
    assert book.area(book.package.xml(chart).findtext(".//{*}f")) == book.area("total_loss")
    rule = book.package.xml(book.sheet("Sheet1").part).findtext(".//{*}formula")
    assert rule == f"Calc!{book.area('flow').fixed_a1}>1"
    assert (len(charts_on(book, "Calc")), charts_on(book, "Calc (kept)")) == (1, [])
    assert update_workbook(book).verdict == "No calc sheet needs updating."


def test_whatever_cannot_be_carried_is_named_and_is_an_error_not_a_number(worked_on):
    editor, (tab, _) = Editor(worked_on), calc_tabs(worked_on)
    helper = next(area.first for area in reversed(tab.record.formulas) if tab.is_helper(area.first))
    editor.set_value(tab.area("local_loss").first, 123.0)
    editor.set_formula(Address("Sheet1", 8, 1), str(helper))
    editor.set_formula(Address("Sheet1", 9, 1), 'INDIRECT("Calc!E20")')
    update = update_workbook(editor.workbook())
    overtyped, _, lost = items(update, NOT_CARRIED)
    assert "local_loss: it held 123 in place of the template's formula" in overtyped
    assert lost.startswith(f"Sheet1!A8 : it reads {helper}")
    assert isinstance(update.result.value("Sheet1!A8"), CellError)
    assert "Sheet1!A9 : it finds cells with OFFSET or INDIRECT" in items(update, TO_CHECK)[0]
    assert update.failed


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
@pytest.mark.parametrize(
    ("legend", "text", "is_kept"),
    [
        ("Calc!my_legend", None, True),
        ("[0]!my_legend", "Measured", True),
        ("[1]Tests!$A$1", "Measured", True),
        ('"Measured"', "Measured", True),
        ("label 0", "Measured", True),  # as Calc saves a chart that holds its own data
        ("label 0", None, False),
    ],
)
def test_only_the_templates_own_chart_is_dropped(release, legend, text, is_kept):
    editor = Editor(book := released(release, "radiator"))
    (chart,) = charts_on(book, "Calc")
    for name in editor.xml(chart).iterfind(".//{*}ser/{*}tx"):
        name.find(".//{*}f").text = legend
        if text:
            name.find(".//{*}v").text = text
    new = update_workbook(editor.workbook()).result.book
    assert (len(charts_on(new, "Calc")), len(charts_on(new, "Calc (kept)"))) == (1, is_kept)


def test_a_copy_of_a_tab_of_0_1_0_becomes_a_calculation_of_its_own():
    book = open_workbook(FORMAT_1 / "back-pressure.xlsx")
    alone = recalculate(apply_settings(book, {"flow": 14.0})).value("line_back_pressure")
    book = apply_settings(copied_as_excel_does(book, "Calc", "Two"), {"Two!flow": 14.0})
    result = update_workbook(book).result
    assert [sheet.name for sheet in result.book.sheets] == ["Calc", "Two"]
    assert (result.value("Two!line_back_pressure"), result.value("flow")) == (approx(alone), 10)
    assert findings(result.editor().workbook()) == []


def test_a_tab_that_lost_its_print_range_or_is_not_on_the_cover_is_reported_and_mended():
    book = copied_as_excel_does(added(shipped("back-pressure"), "cover"), "Calc", "Two")
    tabs = TabEditor(Editor(book))
    tabs.undefine({"_xlnm.print_area"}, "Two")
    book = tabs.workbook()
    found = str(findings(book))
    assert "Two: it has lost its print range" in found and "Two: the cover does not show" in found
    mended = update_workbook(book).result.editor().workbook()
    assert (findings(mended), len(register(mended))) == ([], 2)


def test_a_note_on_a_cell_is_kept(tmp_path):
    book = openpyxl.load_workbook(FORMAT_1 / "nozzle.xlsx")
    book["Calc"]["E12"].comment = openpyxl.comments.Comment("From the data sheet", "")
    book.save(tmp_path / "old.xlsx")
    update = update_workbook(open_workbook(tmp_path / "old.xlsx"))
    assert items(update, KEPT) == ["the tab Calc (kept) : it holds, from Calc: notes"]
    update.result.save(tmp_path / "new.xlsx")
    kept = openpyxl.load_workbook(tmp_path / "new.xlsx")["Calc (kept)"]
    assert kept["E12"].comment.text == "From the data sheet"


def test_rows_makes_a_list_longer_on_a_sheet_that_is_up_to_date():
    book = apply_settings(shipped("radiator"), {"fitting_1_count": 9.0})
    result = update_workbook(book, rows=25).result
    assert (result.value("fitting_1_count"), result.value("fitting_25_count")) == (9, None)


def test_a_tab_of_a_later_release_is_left_as_it_is():
    editor = Editor(book := shipped("pump"))
    record = book.area("xlhydro_tab", "Calc").first
    editor.set_value(record._replace(row=record.row + 1), FORMAT + 1.0)
    update = update_workbook(editor.workbook())
    assert "later release" in items(update, NOT_UPDATED)[0] and not update.tabs


def test_it_refuses_its_own_input_and_a_workbook_with_no_calc_sheet(tmp_path, capsys):
    source = str(make(tmp_path / "own.xlsx", {"A1": 1}))
    assert main(["update", source, "-o", source]) == 2
    assert main(["update", source, "-o", str(tmp_path / "out.xlsx")]) == 2
    errors = capsys.readouterr().err
    assert "it is the workbook itself" in errors and "has no calc sheet to update" in errors


def test_a_total_of_a_whole_list_is_named_when_the_list_grows():
    editor = Editor(book := released("0.2.0", "radiator"))
    (tab,) = calc_tabs(book)
    counts = [area for name, area in tab.names().items() if name.endswith("_count")]
    whole = min(counts).span(max(counts))
    editor.set_formula(Address("Calc", 2, 14), f"SUM({whole.a1})")
    editor.set_formula(Address("Calc", 3, 14), f"SUM({whole._replace(bottom=whole.top + 1).a1})")
    (said,) = items(update_workbook(editor.workbook(), rows=40), TO_CHECK)
    assert said.startswith(f"Calc!N2 : it reads the {whole.height} rows that a list had")
    assert said.endswith("the list now has 40; extend its range")


def test_a_name_of_the_template_that_was_redefined_is_not_reset_in_silence():
    editor = Editor(book := released("0.2.0", "back-pressure"))
    editor.set_name(book.name("flow_", "Calc"), "33*1.1")
    (said,) = items(update_workbook(editor.workbook()), NOT_CARRIED)
    assert said.startswith("the name Calc!flow_ : it stands for =33*1.1")
