"""Opening .xlsx files in Calc, and saving them for a colleague who has Excel."""

import math
import re
import shutil
import zipfile

import pytest
import xlsxwriter

from tests.hosts.libreoffice.live import ODS, XLSX
from xlhydro.cells import CellError
from xlhydro.hosts import embedded
from xlhydro.hosts.libreoffice.saved_files import shorten_names
from xlhydro.workbook import open_workbook

SPEED = 4 / (math.pi * 0.01)  # in 100 mm, for each m³/s
#: More rows than `LARGE_ARRAY` in inside/binding.py, which only Calc can import.
LARGE = 5100
TEXT = "see ORG.XLHYDRO.FUNCTIONS.PIPE_VELOCITY(1) or pipe_velocity(1)"
#: Each gives the velocity for the flow in A1.
FORMULAS = [
    "PIPE_VELOCITY(A1,0.1)",
    'PIPE_VELOCITY( flow,\n"100 mm",)',
    f'IF(LEN("{TEXT}")>0,PIPE_VELOCITY($A$1,0.1))',
    "IF(A1>0,PIPE_VELOCITY(A1,0.1),#N/A)",
    "PIPE_VELOCITY(A1,Pipes[bore])",
    "SUM(PIPE_VELOCITY(A1,{0.1,0.1}))/2",
    "speed",
]


def write(path, formulas=FORMULAS, password=None, awkward=False):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Line")
        sheet.write_column("A1", [0.01, 0.02])
        sheet.write_string("A3", TEXT)
        sheet.add_table(
            "F1:F2", {"name": "Pipes", "columns": [{"header": "bore"}], "data": [[0.1]]}
        )
        book.define_name("flow", "=Line!$A$1")
        book.define_name("speed", "=PIPE_VELOCITY(Line!$A$1,0.1)")
        for row, formula in enumerate(formulas):
            sheet.write_formula(row, 1, f"={formula}", None, 0.01 * SPEED)
        sheet.write_array_formula(
            "C1:C2",
            "{=IF(TRUE(),PIPE_VELOCITY(A1:A2,0.1),#N/A)}"
            if awkward
            else "{=PIPE_VELOCITY(A1:A2,0.1)}",
        )
        if password is not None:
            sheet.protect(password, {"format_columns": True})
    return path


def stored(path):
    """Each formula's text exactly as it is in the file, and all of the sheet's XML."""
    with zipfile.ZipFile(path) as archive:
        xml = archive.read("xl/worksheets/sheet1.xml").decode()
        names = archive.read("xl/workbook.xml").decode()
    found = re.findall(r'<c r="(\w+)"[^>]*><f[^>]*>([^<]*)', xml)
    found += re.findall(r'name="(speed)"[^>]*>([^<]*)', names)
    plain = {at: text.replace("&quot;", '"').replace("&gt;", ">") for at, text in found}
    return {at: text.replace("&#10;", "\n") for at, text in plain.items()}, xml


def assert_live(document, count=7, flow=0.03):
    document["A1"] = flow
    assert document[f"B1:B{count}"] == [[pytest.approx(flow * SPEED)]] * count
    assert document["C1:C2"] == [[pytest.approx(flow * SPEED)], [pytest.approx(0.02 * SPEED)]]


def test_a_workbook_opens_live_with_nothing_to_save_or_undo(calc, tmp_path):
    document = calc.open(write(tmp_path / "a.xlsx"))
    assert not document.model.isModified()
    assert not document.model.getUndoManager().isUndoPossible()
    assert document["A3"] == TEXT
    assert_live(document)


@pytest.mark.parametrize("array", ["Line!A1*{1;2}", "ABS_PRESSURE(Line!A1*{1;2})-101325"])
@pytest.mark.parametrize("other", ["PI()", "VENDOR(1)"])  # which prevents a full recalculation
def test_a_cell_that_uses_an_array_out_of_sight_follows_the_first_change(
    calc, tmp_path, array, other
):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet, hidden = book.add_worksheet("Line"), book.add_worksheet("Hidden")
        hidden.hide()
        hidden.write_array_formula("A1:A2", f"{{={array}}}", None, 2)
        hidden.write_array_formula("B1:B2", "{=A1:A2*10}", None, 20)
        sheet.write_number("A1", 2)
        sheet.write_formula("B1", "=Hidden!A1", None, 2)
        sheet.write_formula("B2", "=Hidden!B2", None, 40)
        sheet.write_formula("C1", "=ABS_PRESSURE(1)", None, 101_326)
        sheet.write_formula("D1", f"={other}", None, 3)
    document = calc.open(path)
    assert not document.model.isModified()
    document["A1"] = 5.0
    assert document["B1:B2"] == [[5], [100]]


def test_saved_values_are_not_trusted(calc, tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_formula("A1", "=0.02/2", None, 5)
        sheet.write_formula("B1", "=PIPE_VELOCITY(A1,0.1)", None, 7)
        sheet.write_formula("C1", "=PIPE_VELOCITY(0.01,0.1)")  # saved as 0
    assert calc.open(path)["B1:C1"] == [[pytest.approx(0.01 * SPEED)] * 2]


@pytest.mark.parametrize(("name", "kind"), [("a.xlsx", XLSX), ("a.ods", ODS)])
def test_an_edit_that_was_saved_uncalculated_is_calculated_on_opening(calc, tmp_path, name, kind):
    first = calc.open()
    first["A1"], first["B1"], first["C1"] = 36.0, "=A1/3600", "=PIPE_VELOCITY(B1,0.1)"
    assert first["C1"] == pytest.approx(0.01 * SPEED)
    first.model.enableAutomaticCalculation(False)
    first["A1"] = 72.0
    second = calc.open(first.save_a_copy(tmp_path / name, kind))
    assert second["C1"] == pytest.approx(0.02 * SPEED)


@pytest.mark.parametrize(
    "name",
    ["VENDOR", "[1]!VENDOR", "[1]!NPSHA", "pumps.xlam!VENDOR", "_xll.VENDOR", "_xlfn.REGEXTEST"],
)
def test_a_function_that_calc_lacks_keeps_its_saved_value_on_opening(calc, tmp_path, name):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_formula("A1", f"={name}(3)", None, 0.01)
        sheet.write_formula("B1", "=PIPE_VELOCITY(A1,0.1)", None, 0.01 * SPEED)
    document = calc.open(with_links(path, "file:///C:/pumps.xlam"))
    assert document["A1:B1"] == [[0.01, pytest.approx(0.01 * SPEED)]]


def test_a_read_only_workbook_is_calculated(calc, tmp_path):
    document = calc.open(write(tmp_path / "a.xlsx"), ReadOnly=True)
    document.model.calculateAll()
    assert document["B1:C1"] == [[pytest.approx(0.01 * SPEED)] * 2]


def test_a_protected_sheet_works_and_stays_protected_as_it_was(calc, tmp_path):
    document = calc.open(write(tmp_path / "a.xlsx", password=""))
    assert document.sheet.isProtected()
    assert 'formatColumns="false"' in stored(document.save_as(tmp_path / "b.xlsx"))[1]
    document.sheet.unprotect("")
    assert_live(document)


def test_a_sheet_with_a_password_keeps_it_and_its_formulas(calc, tmp_path):
    document = calc.open(write(tmp_path / "a.xlsx", password="secret"))
    document.model.calculateAll()
    assert document["B1:B7"] == [[pytest.approx(0.01 * SPEED)]] * 7
    assert document["C2"] == pytest.approx(0.02 * SPEED)
    formulas, xml = stored(document.save_as(tmp_path / "b.xlsx"))
    assert formulas["C1"] == "PIPE_VELOCITY(A1:A2,0.1)"
    assert "password=" in xml


def with_links(path, *targets):
    """Add the parts with which Excel records the files that `[1]!`, `[2]!`… stand for."""
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    rels, references = "xl/_rels/workbook.xml.rels", ""
    start = parts[rels].partition("<Relationship ")[0]
    for n, target in enumerate(targets, 1):
        references += f'<externalReference r:id="link{n}"/>'
        link = f'<Relationship Id="link{n}" Type="{office}/externalLink" Target="links/{n}.xml"/>'
        parts[rels] = parts[rels].replace("</Relationships>", f"{link}</Relationships>")
        parts[f"xl/links/{n}.xml"] = (
            '<externalLink xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
            f'<externalBook xmlns:r="{office}" r:id="a"><sheetNames><sheetName val="Line"/>'
            "</sheetNames></externalBook></externalLink>"
        )
        parts[f"xl/links/_rels/{n}.xml.rels"] = (
            f'{start}<Relationship Id="a" Type="{office}/externalLinkPath" Target="{target}" '
            'TargetMode="External"/></Relationships>'
        )
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(
        "</sheets>", f"</sheets><externalReferences>{references}</externalReferences>"
    )
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return path


def test_calls_that_excel_linked_to_our_add_in_are_bound_and_others_are_not(calc, tmp_path):
    ours = ["[1]!", "_xludf.", "xlhydro.xlam!", "'C:\\Zoë Ng\\xlhydro.xlam'!"]
    formulas = [f"{link}PIPE_VELOCITY(A1,0.1)" for link in (*ours, "[2]!", "pumps.xlam!")]
    path = write(tmp_path / "a.xlsx", formulas)
    document = calc.open(with_links(path, "file:///C:/Zoe/xlhydro.xlam", "file:///C:/pumps.xlam"))
    assert_live(document, len(ours))
    document.model.calculateAll()
    assert [type(cell) for (cell,) in document["B5:B6"]] == [CellError] * 2


def test_a_saved_workbook_holds_the_formulas_as_they_were_written(calc, tmp_path):
    document = calc.open(write(tmp_path / "a.xlsx"))
    document["D1"] = "=PIPE_VELOCITY(A2,0.1)"
    path = tmp_path / "b.xlsx"
    for flow, save in ((0.03, lambda: document.save_as(path)), (0.04, document.model.store)):
        assert_live(document, flow=flow)
        save()
        assert stored(path)[0] == {
            **{f"B{row}": formula for row, formula in enumerate(FORMULAS, 1)},
            "C1": "PIPE_VELOCITY(A1:A2,0.1)",
            "D1": "PIPE_VELOCITY(A2,0.1)",
            "speed": "PIPE_VELOCITY(Line!$A$1,0.1)",
        }
        assert not document.model.isModified()
        book = open_workbook(path)
        assert book.sheets[0].values[3, 1] == TEXT
        for cell, value in embedded.recalculate(book).values.items():
            assert book.value(cell) == pytest.approx(value, rel=1e-12)


def test_a_copy_of_a_new_workbook_holds_plain_names_and_the_edit_can_still_be_undone(
    sheet, tmp_path
):
    sheet["A1"], sheet["B1"] = 0.01, "=PIPE_VELOCITY(A1,0.1)"
    sheet.array("C1:C2", "=PIPE_VELOCITY(A1:A2;0.1)")
    steps = sheet.model.getUndoManager().getAllUndoActionTitles()
    formulas, _ = stored(sheet.save_a_copy(tmp_path / "a.xlsx"))
    assert formulas == {"B1": "PIPE_VELOCITY(A1,0.1)", "C1": "PIPE_VELOCITY(A1:A2,0.1)"}
    assert sheet.model.isModified()
    assert sheet.model.getUndoManager().getAllUndoActionTitles() == steps
    sheet.model.getUndoManager().undo()
    assert sheet["B1:C1"] == [[pytest.approx(0.01 * SPEED), ""]]


def test_with_calculation_set_to_manual_a_saved_workbook_still_has_values(sheet, tmp_path):
    sheet["B1"] = "=PIPE_VELOCITY(0.01,0.1)"
    sheet.model.calculate()
    sheet.model.enableAutomaticCalculation(False)
    book = open_workbook(sheet.save_as(tmp_path / "a.xlsx"))
    assert book.sheets[0].values[1, 2] == pytest.approx(0.01 * SPEED)


def test_a_call_in_a_validation_rule_is_saved_under_its_plain_name(sheet, tmp_path):
    rule = sheet.cell("A1").Validation
    rule.Type = 2  # a decimal number
    rule.setFormula1("org.xlhydro.Functions.PIPE_VELOCITY(0.01;0.1)")
    sheet.cell("A1").Validation = rule
    assert "<formula1>PIPE_VELOCITY(0.01,0.1)<" in stored(sheet.save_as(tmp_path / "a.xlsx"))[1]


def test_an_encrypted_file_is_left_whole(calc, tmp_path):
    document = calc.open(write(tmp_path / "a.xlsx"))
    key = {"OOXPassword": "secret", "CryptoType": "Standard"}
    path = document.save_as(tmp_path / "b.xlsx", EncryptionData=key)
    assert not path.read_bytes().startswith(b"PK")
    assert "is encrypted" in shorten_names(str(path))
    assert_live(calc.open(shutil.copy(path, tmp_path / "c.xlsx"), Password="secret"))


def test_a_workbook_works_after_a_trip_through_ods(calc, tmp_path):
    formulas = [formula for formula in FORMULAS if "Pipes" not in formula]
    path = calc.open(write(tmp_path / "a.xlsx", formulas)).save_a_copy(tmp_path / "b.ods", ODS)
    document = calc.open(path)
    assert_live(document, len(formulas))
    assert stored(document.save_as(tmp_path / "c.xlsx"))[0]["B1"] == "PIPE_VELOCITY(A1,0.1)"


def test_a_long_list_opens_live_and_is_saved_under_plain_names(calc, tmp_path):
    formulas = ["[1]!PIPE_VELOCITY(A1,0.1)", *FORMULAS * 200]
    path = with_links(write(tmp_path / "a.xlsx", formulas), "file:///C:/Zoe/xlhydro.xlam")
    document = calc.open(path)
    assert_live(document, len(formulas))
    saved, _ = stored(document.save_as(tmp_path / "b.xlsx"))
    assert [saved[f"B{row}"] for row in range(2, len(formulas) + 1)] == formulas[1:]


def test_a_defined_name_that_is_also_a_functions_name_does_not_hide_it(calc, tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet("Line")
        sheet.write_column("A1", [0.01, 0.02, 0.1])
        book.define_name("pipe_velocity", "=Line!$A$3")
        sheet.write_formula("B1", "=PIPE_VELOCITY(A1,pipe_velocity)")
        sheet.write_array_formula("C1:C2", "{=PIPE_VELOCITY(A1:A2,pipe_velocity)}")
    document = calc.open(path)
    assert_live(document, 1)
    assert (
        stored(document.save_as(tmp_path / "b.xlsx"))[0]["B1"] == "PIPE_VELOCITY(A1,pipe_velocity)"
    )


def test_an_array_formula_with_an_error_constant_survives(calc, tmp_path):
    document = calc.open(write(tmp_path / "a.xlsx", awkward=True))
    assert_live(document)
    saved, _ = stored(document.save_as(tmp_path / "b.xlsx"))
    assert saved["C1"] == "IF(TRUE(),PIPE_VELOCITY(A1:A2,0.1),#N/A)"


def test_a_call_among_the_rows_of_another_formula_is_bound_and_sees_its_blank(calc, tmp_path):
    """The add-in reads one row in place of those that were filled with it."""
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for row in range(1, 61):
            sheet.write(f"A{row}", None if row == 60 else 0.01)
            name = "PIPE_VELOCITY" if row in (1, 7, 60) else "VENDOR"
            sheet.write_formula(f"B{row}", f"={name}(A{row},0.1)", None, 5)
    document = calc.open(path)
    document["A1"] = document["A7"] = 0.03
    found = [document[f"B{row}"] for row in (1, 2, 7, 60)]
    fast = pytest.approx(0.03 * SPEED)
    assert found == [fast, 5, fast, CellError("#VALUE!")]


def with_large_array(path, link="", password=None, vendor=False):
    """Column B has the velocity for the flow in A1, four times, and then that flow in litres."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Line")
        call = f"{link}PIPE_VELOCITY"
        book.define_name("flow", "=Line!$A$1")
        book.define_name("speeds", f"=Line!$C$1:$C${LARGE}")
        book.define_name("speed", "=Line!$B$1" if vendor else f"={call}(Line!$A$1,0.1)")
        sheet.write_column("A1", [0.01, 3])
        sheet.write_array_formula(f"C1:C{LARGE}", f"{{={call}(flow*ROW(),0.1)}}")
        sheet.write_array_formula("E1:E2", "{=PIPE_VELOCITY(A1*ROW(),0.1)}")
        sheet.write_array_formula("G1:G2", "{=500*flow*ROW()}")
        cells = ["=INDEX(speeds,2)/2", f"={call}(flow,0.1)", "=speed", "=E2/2", "=G2"]
        sheet.write_column("B1", cells)
        sheet.write_formula("B6", "=VENDOR(A2)" if vendor else "=A2", None, 3)
        if password:
            sheet.protect(password)
    return with_links(path, "file:///C:/Zoe/xlhydro.xlam")


def assert_follows(document, flow):
    expected = [flow * SPEED] * 4 + [1000 * flow, 3]
    assert [value for (value,) in document["B1:B6"]] == pytest.approx(expected)


@pytest.mark.parametrize("options", [{}, {"link": "[1]!"}, {"vendor": True}])
def test_a_large_array_opens_live_and_is_saved_under_its_plain_name(calc, tmp_path, options):
    document = calc.open(with_large_array(tmp_path / "a.xlsx", **options))
    assert not document.model.isModified()
    for flow, name in ((0.03, "b.xlsx"), (0.04, "c.xlsx")):
        document["A1"] = flow
        assert_follows(document, flow)
        saved, _ = stored(document.save_a_copy(tmp_path / name))
        assert saved["C1"] == "PIPE_VELOCITY(flow*ROW(),0.1)"
        assert saved["B2"] == "PIPE_VELOCITY(flow,0.1)"
        assert_follows(document, flow)
        document.array(f"C1:C{LARGE}", "=PIPE_VELOCITY(flow*ROW();0.1)")  # under the long name


def test_arrays_on_a_sheet_with_a_password_keep_their_shapes(calc, tmp_path):
    document = calc.open(with_large_array(tmp_path / "a.xlsx", password="secret"))
    assert document.sheet.isProtected()
    assert_follows(document, 0.01)
