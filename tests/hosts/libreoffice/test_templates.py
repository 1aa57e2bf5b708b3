"""Each shipped sheet opens live in Calc, and agrees with the embedded engine in every cell."""

import shutil
import subprocess

import pytest

from tests.hosts.libreoffice.live import values
from tests.review.books import as_frozen, calculated, run
from tests.templates.sheets import fresh, row
from xlhydro.cells import CellError
from xlhydro.hosts import embedded
from xlhydro.templates import TEMPLATES, template_path
from xlhydro.templates.baseline import baseline_of
from xlhydro.templates.record import calc_tabs
from xlhydro.workbook import Editor, apply_settings, open_workbook
from xlhydro.workbook.charts import charts_on


def an_input(book):
    """A named cell that holds a number and that changes many results: it, a new value, and those."""
    for name in sorted(book.names, key=lambda name: name.name != "flow"):
        area = book.area(name.name, name.sheet)
        typed = area and area.size == 1 and not book.formula(area.first)
        if typed and isinstance(value := book.value(area.first), float) and value:
            result = embedded.recalculate(apply_settings(book, {str(area): value * 1.13}))
            if sum(result.values[cell] != book.value(cell) for cell in result.values) >= 5:
                return area.first, value * 1.13, result
    raise AssertionError("no input changes the results")


def alike(ours, theirs):
    if isinstance(ours, CellError):
        return isinstance(theirs, CellError) and theirs.code == ours.code
    if isinstance(ours, str):
        return theirs == ours
    # The floor is for the differences between two ways to one result, which are rounding alone.
    return theirs == pytest.approx(float(ours), rel=1e-9, abs=1e-12)


def differences(document, expected):
    """The cells in which Calc does not show the `expected` values."""
    found = {}
    for title in {at.sheet for at in expected}:
        cells = [at for at in expected if at.sheet == title]
        corner = max(at.column for at in cells) - 1, max(at.row for at in cells) - 1
        rows = values(
            document.model.getSheets().getByName(title).getCellRangeByPosition(0, 0, *corner)
        )
        found |= {at: rows[at.row - 1][at.column - 1] for at in cells}
    return {
        str(at): (ours, found[at]) for at, ours in expected.items() if not alike(ours, found[at])
    }


@pytest.mark.parametrize(("name", "manual"), [*((n, False) for n in TEMPLATES), ("network", True)])
def test_after_an_input_is_changed(calc, name, manual, tmp_path):
    book = open_workbook(path := shutil.copy(template_path(name), tmp_path / "sheet.xlsx"))
    cell, value, expected = an_input(book)
    assert expected.values and not expected.unevaluated

    document = calc.open(path)
    assert not document.model.isModified()
    document.model.enableAutomaticCalculation(not manual)
    sheets = document.model.getSheets()
    sheets.getByName(cell.sheet).getCellRangeByName(cell.a1).setValue(value)
    if manual:
        document.model.calculate()  # F9

    assert not differences(document, expected.values)

    # A colleague with Excel gets the plain names, and the new values.
    saved = open_workbook(document.save_as(tmp_path / "saved.xlsx"))
    assert not any(b"ORG.XLHYDRO" in saved.package.read(part) for part in saved.package.parts)
    again = embedded.recalculate(saved).values
    assert [at for at, ours in expected.values.items() if not alike(ours, again.get(at))] == []


def equipment(number, start, end, **more):
    ends = {"id": f"E-{number}", "from_": start, "to": end}
    return row("equipment", number, **ends, design_flow=2, design_loss=40, **more)


def valve(number, start, end, kind, setting, unit):
    ends = {"id": f"V-{number}", "from_": start, "to": end}
    return row("valve", number, **ends, type=kind, setting=setting, setting_unit=unit)


#: A valve in each state, a check valve and equipment that are shut, and a case that nearly ties.
FILLED_NETWORK = (
    row("node", 8, id="F", elevation=5, demand=1)
    | row("node", 9, id="G", elevation=5, demand=1)
    | valve(1, "B", "F", "PRV", 2.5, "barg")
    | valve(2, "B", "G", "FCV", 50, "L/s")
    | valve(3, "F", "C", "PRV", 1, "barg")
    | row("link", 7, id="P7", from_="F", to="B", length=9, diameter=50, roughness=1, status="check")
    | equipment(1, "B", "D")
    | equipment(2, "B", "E", status="closed")
    | row("change", 1, case="the same", item="all demands", value="100.00000000001%")
    | row("change", 2, case="likewise", item="all demands", value="99.99999999999%")
)


def test_a_network_with_every_list_filled(calc, tmp_path):
    book = apply_settings(fresh("network"), FILLED_NETWORK)
    Editor(book).save(path := tmp_path / "sheet.xlsx")
    expected = embedded.recalculate(book)
    assert [expected.value(f"valve_{n}_state") for n in (1, 2, 3)] == ["active", "open", "closed"]
    assert expected.value("independent_verdict") == "PASS"
    for result in ("lowest_pressure", "highest_pressure", "highest_velocity"):
        assert expected.value(f"governing_{result}") == "as entered"
    assert not differences(calc.open(path), expected.values)


def test_a_frozen_line_list_shows_no_zeros_in_a_subheading(calc, tmp_path):
    settings = row("line", 30, id="Unit 22") | row("line", 2, flow=0)
    expected = embedded.recalculate(apply_settings(fresh("line-list"), settings))
    expected.save(tmp_path / "list.xlsx")
    run("freeze", tmp_path / "list.xlsx", "-o", tmp_path / "frozen.xlsx")
    document = calc.open(tmp_path / "frozen.xlsx")
    document.model.calculateAll()
    assert not differences(document, {at: as_frozen(v) for at, v in expected.values.items()})


@pytest.mark.parametrize("flags", [(), ("--live",)])
def test_empty_text_stays_text_in_a_copy(calc, tmp_path, flags):
    cells = {"A1": "line", "B1": "fluid", "C1": "flow", "D1": "bore", "E1": "length [m]"}
    cells |= {"A2": "CW-1", "B2": "water 25 C", "C2": "60 m3/h", "D2": "100 mm", "E2": 120}
    cells |= {"F1": "roughness", "F2": "steel", "A3": "Unit 22"}
    cells |= {"A5:D7": '{=LINE_LIST(A1:F3,"metric")}', "H1": "=C7", "H2": "=C6"}
    run("freeze", *flags, calculated(tmp_path / "own.xlsx", cells), "-o", tmp_path / "copy.xlsx")
    document = calc.open(tmp_path / "copy.xlsx")
    document.model.calculateAll()
    assert document["H1:H2"] == [[""], [pytest.approx(2.122, rel=1e-3)]]


def test_charts_keep_their_look_in_a_file_that_calc_wrote(calc, tmp_path):
    editor = Editor(fresh("network"))
    editor.xml("docProps/app.xml").find("{*}Application").text = "LibreOffice/7.4"
    editor.xml(editor.book.part).find("{*}fileVersion").attrib.clear()
    editor.save(path := tmp_path / "sheet.xlsx")
    saved = open_workbook(calc.open(path).save_a_copy(tmp_path / "saved.xlsx"))
    chart = saved.package.xml(charts_on(saved, "Calc")[0])
    for setting in ("smooth", "showVal", "showCatName"):
        assert {one.get("val") for one in chart.iterfind(f".//{{*}}{setting}")} == {"0"}
    assert chart.find(".//{*}dispBlanksAs").get("val") == "gap"


def charts_by_sheet(book):
    """The sheets that each sheet's charts draw from."""
    found = {}
    for sheet in book.sheets:
        links = book.package.relationships(sheet.part).values()
        for drawing in (link.target for link in links if link.kind == "drawing"):
            for link in book.package.relationships(drawing).values():
                if link.kind == "chart":
                    sources = book.package.xml(link.target).iter("{*}f")
                    titles = {source.text.rpartition("!")[0].strip("'") for source in sources}
                    found.setdefault(sheet.name, set()).update(titles)
    return found


def assert_a_calculation_of_its_own(document, title, name, path):
    """Change an input on the tab `title`. It must follow, and no other tab may."""
    book = open_workbook(template_path(name))
    cell, value, expected = an_input(book)
    document.model.getSheets().getByName(title).getCellRangeByName(cell.a1).setValue(value)
    saved = open_workbook(document.save_a_copy(path))
    tabs = {tab.sheet: tab for tab in calc_tabs(saved)}
    assert len(tabs) == 2 and charts_by_sheet(saved) == {sheet: {sheet} for sheet in tabs}
    for sheet, tab in tabs.items():
        (original,) = calc_tabs(open_workbook(template_path(tab.template)))
        assert baseline_of(tab) == baseline_of(original) is not None
        value_of = expected.value if sheet == title else original.book.value
        assert {n: area.a1 for n, area in tab.names().items()} == {
            n: area.a1 for n, area in original.names().items()
        }
        assert (len(tab.record.formulas), tab.record.lost) == (len(original.record.formulas), [])
        found = {
            at: saved.value(at._replace(sheet=sheet))
            for area in original.record.formulas
            for at in area.cells()
        }
        assert [at for at, value in found.items() if not alike(value_of(at), value)] == []


@pytest.mark.parametrize("name", ["back-pressure", "network", "line-list"])
def test_a_copied_tab_is_a_calculation_of_its_own(calc, tmp_path, name):
    document = calc.open(shutil.copy(template_path(name), tmp_path / "sheet.xlsx"))
    document.model.getSheets().copyByName("Calc", "Case 2", 0)
    assert_a_calculation_of_its_own(document, "Case 2", name, tmp_path / "saved.xlsx")


def test_so_is_one_that_is_copied_into_another_workbook(calc, tmp_path):
    source, target = (
        calc.open(shutil.copy(template_path(name), tmp_path / f"{name}.xlsx"))
        for name in ("pump", "back-pressure")
    )
    source.sheet.setName("P-101")
    target.model.getSheets().importSheet(source.model, "P-101", 1)
    assert_a_calculation_of_its_own(target, "P-101", "pump", tmp_path / "saved.xlsx")


@pytest.mark.poppler
def test_legends_survive_a_cover_sheet(calc, tmp_path):
    document = calc.open(shutil.copy(template_path("pump"), tmp_path / "sheet.xlsx"))
    document.model.getSheets().insertNewByName("Cover", 0)
    printed = document.save_a_copy(tmp_path / "sheet.pdf", "calc_pdf_Export")
    text = subprocess.check_output(["pdftotext", "-layout", printed, "-"], text=True)
    assert " ".join(text.split()).count("NPSHA NPSHR As read") == 2


def test_a_row_inserted_elsewhere_does_no_harm(calc, tmp_path):
    book = open_workbook(path := shutil.copy(template_path("pump"), tmp_path / "sheet.xlsx"))
    document = calc.open(path)
    document.sheet.getRows().insertByIndex(book.area("altitude").top, 3)
    document[book.area("flow").a1] = 70.0
    expected = embedded.recalculate(apply_settings(book, {"flow": 70.0}))
    for name in ("status", "total_head"):
        assert alike(expected.value(name), document[book.area(name).a1])
