"""Check workbook and Explain cell lead from a table function's bad row to the input at fault."""

import shutil

import openpyxl

from tests.templates.sheets import row, shipped
from tests.workbook.books import make
from xlhydro.engine import recalculate
from xlhydro.hosts import buttons
from xlhydro.review.audit import audit_workbook
from xlhydro.workbook import Editor, apply_settings, open_workbook

LINE = {"fluid": "water", "temperature": 20, "flow": 30, "flow_unit": "m3/h", "size": "DN80"}
LINE |= {"series": "sch 40", "length": 100}
SLIPS = {"fluid": "watr", "size": "DN81", "length": -1, "fittings": "2 widgets", "lift": 500}


def saved(book, settings, path):
    recalculate(apply_settings(book, settings)).save(path)
    return open_workbook(path)


def explained(path, cell):
    snapshot = shutil.copy(path, buttons.snapshot_path("book"))
    return [cells for cells, _ in buttons.explain_cell(snapshot, 0, cell.row, cell.column, "")]


def test_fifteen_bad_lines_are_fifteen_findings_each_at_its_input(tmp_path):
    settings, names, path = {}, [], tmp_path / "lines.xlsx"
    for number, column in enumerate([*SLIPS] * 3, 10):
        settings |= row("line", number, id=f"L{number}", **LINE | {column: SLIPS[column]})
        names.append(f"line_{number}_{column}")
    settings |= row("line", 36, id="slow", **LINE | {"flow": 0.65})
    book = saved(shipped("line-list"), settings, path)
    cell = {name: book.area(name).first for name in (*names, "line_36_id")}
    found = audit_workbook(book).findings
    assert [finding.place for finding in found] == list(cell.values())
    assert found[2].message.startswith('#NUM! lines: "L12": length: "-1 m" is not possible')
    assert "transitional" in found[-1].message

    _, fault, *_ = explained(path, book.area("line_12_verdict").first)
    assert fault == ["Input at fault", str(cell["line_12_length"]), found[2].message]
    assert len(explained(path, book.area("status").first)) == 1 + 15
    working = explained(path, book.area("line_36_loss").first)
    assert [line[3] for line in working if line[:1] == ["id"]] == ["slow"]


def test_a_fault_of_a_pumps_duty_is_one_finding_at_its_input(tmp_path):
    book = saved(shipped("pump-sizing"), {"highest_source_level": 1}, tmp_path / "pump.xlsx")
    (finding,) = audit_workbook(book).findings
    assert finding.place == book.area("highest_source_level").first


def test_on_an_engineers_own_table(tmp_path):
    own = openpyxl.Workbook()
    own.active.append(["Line", "Fluid", "Flow [m3/h]", "Size", "Length [m]"])
    own.active.append(["A", "water 20 C", 30, "DN80 sch 40", 100])
    own.active.append(["B", "water 20 C", 30, "DN80", 100])
    call = openpyxl.worksheet.formula.ArrayFormula("G1:K3", "=LINE_LIST(A1:E3)")
    own.active["G1"], own.active["M1"] = call, "=SUM(K2:K3)"
    own.save(tmp_path / "own.xlsx")
    book = saved(open_workbook(tmp_path / "own.xlsx"), {}, tmp_path / "saved.xlsx")
    assert [finding.place.a1 for finding in audit_workbook(book).findings] == ["D3"]


def test_a_row_of_a_sorted_table_is_not_given_another_lines_working(tmp_path):
    table = [["Line", "Fluid", "Flow [m3/h]", "Size", "Length [m]"]]
    table += [[line, "water 20 C", 30, "DN80 sch 40", 100] for line in ("A", "B")]
    cells = {
        f"{c}{r}": v for r, row in enumerate(table, 1) for c, v in zip("ABCDE", row, strict=True)
    }
    path = make(tmp_path / "own.xlsx", cells | {"G1:K3": "{=SORT(LINE_LIST(A1:E3),1,-1)}"})
    book = saved(open_workbook(path), {}, path)
    cell = book.area("Sheet1!G2").first
    assert book.value(cell) == "B"
    assert "B" in [line[3] for line in explained(path, cell) if line[:1] == ["id"]]


def test_a_call_in_an_input_of_a_list_is_explained_itself(tmp_path):
    book = apply_settings(shipped("line-list"), row("line", 20, id="L", **LINE))
    editor, cell = Editor(book), book.area("line_20_length").first
    editor.set_formula(cell, 'HYDRO_CONVERT(100,"ft","m")')
    saved(editor.workbook(), {}, path := tmp_path / "lines.xlsx")
    assert "HYDRO_CONVERT" in str(explained(path, cell))
