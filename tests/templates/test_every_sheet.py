"""What holds for every calc sheet."""

import math
import re
import warnings
import zipfile
from functools import cache
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from tests.templates.sheets import MAIN, Saved, fresh, recalculated, row, shipped
from xlhydro.cells import CellError
from xlhydro.engine import interpreter, recalculate
from xlhydro.formula.syntax import Name, walk
from xlhydro.functions import CATALOGUE, evaluate
from xlhydro.templates import TEMPLATES, find_edition, template_path, workbook_folder
from xlhydro.templates.build import build
from xlhydro.templates.kit import quantities
from xlhydro.templates.record import (
    NOTES,
    TAG,
    TITLE_BLOCK,
    calc_tabs,
    overtyped,
    read_record,
    title_block,
)
from xlhydro.workbook import Editor, apply_settings, find_calls, locate, open_workbook, parse

every_sheet = pytest.mark.parametrize("template", TEMPLATES)
#: Excel 2016 has all of these, and Calc and the embedded engine agree on them.
PORTABLE = """ABS AND COLUMN COS COUNT COUNTA COUNTIF FIND FIXED IF IFERROR INDEX INT ISBLANK ISERROR
ISFORMULA ISNUMBER ISTEXT LEFT LEN LN LOG10 MATCH MAX MID MIN N NA NOT OR PI RADIANS RIGHT ROUND ROW
ROWS SMALL SQRT SUBSTITUTE SUBTOTAL SUM SUMIF SUMPRODUCT TRIM UPPER VALUE VLOOKUP"""
_NUMBER = re.compile(r"(?<=>)(-?[0-9.]+(?:[eE][-+]?[0-9]+)?)(?=</(?:c:)?v>)")


@cache
def styled(template):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return openpyxl.load_workbook(template_path(template))


def inputs(template):
    """The cells that are marked as inputs, by name, without the title block."""
    book, sheet = shipped(template), styled(template)["Calc"]
    areas = calc_tabs(book)[0].names()
    return {
        name: sheet[area.a1]
        for name, area in areas.items()
        if area.size == 1 and name not in (*TITLE_BLOCK, TAG, NOTES)
        if not sheet[area.a1].protection.locked
    }


def test_the_folder_holds_the_templates_and_no_others():
    assert {path.stem for path in workbook_folder().glob("*.xlsx")} == set(TEMPLATES) == set(MAIN)


@every_sheet
def test_the_committed_workbook_is_what_the_generator_writes(template, tmp_path):
    build(find_edition(template), tmp_path / "fresh.xlsx")
    built, committed = (
        zipfile.ZipFile(tmp_path / "fresh.xlsx"),
        zipfile.ZipFile(template_path(template)),
    )
    assert built.namelist() == committed.namelist()
    for part in built.namelist():
        # Another processor may round a logarithm's last digit otherwise.
        new, old = (
            _NUMBER.split(archive.read(part).decode("latin-1")) for archive in (built, committed)
        )
        same = new[::2] == old[::2] and all(
            math.isclose(float(a), float(b), rel_tol=1e-9, abs_tol=1e-12)
            for a, b in zip(new[1::2], old[1::2], strict=True)
        )
        assert same, f"{part} differs; run python -m xlhydro.templates"


@every_sheet
def test_every_cell_and_chart_has_its_saved_values(template):
    book = shipped(template)
    for formula in book.formulas():
        assert all(
            isinstance(book.value(cell), float | str | bool) for cell in formula.area.cells()
        )
    assert Saved(book)["status"].startswith("PASS")
    archive = zipfile.ZipFile(template_path(template))
    charts = [archive.read(part).decode() for part in archive.namelist() if "charts/chart" in part]
    assert charts
    for chart in charts:
        # Calc drops an array's saved values, so with no add-in a chart of one would be empty.
        for cells in map(book.area, re.findall("<c:f>(.*?)</c:f>", chart)):
            assert all(one.kind == "plain" for one in map(book.formula, cells.cells()) if one)
        if chart.count('<c:delete val="1"/>') >= 2 and "<c:title>" not in chart:
            assert chart.count("<c:numCache>") == 2 * chart.count(
                "<c:ser>"
            )  # a drawing has no axes
            continue
        assert chart.count("<c:title>") == 2  # the two axes
        series = re.findall("<c:(?:yVal|val)>.*?</c:(?:yVal|val)>", chart)
        for values in series:
            assert any(map(float, re.findall("<c:v>(.*?)</c:v>", values)))


@every_sheet
def test_formulas_are_portable_and_within_excels_limits(template):
    (tab,) = calc_tabs(book := shipped(template))
    for formula in book.formulas():
        assert formula.kind in ("plain", "array") and len(formula.text) < 8192
        assert all(len(text) <= 257 for text in re.findall('"(?:[^"]|"")*"', formula.text))
        assert {call.name for call in find_calls(formula.text)} <= {*CATALOGUE, *PORTABLE.split()}
        # IFERROR would hide a misspelt name. It must be the tab's own, to go with a copy.
        assert all(
            book.name(node.name, "Calc").sheet
            for node in walk(parse(formula.text))
            if isinstance(node, Name)
        )
        # Calc drops an array's saved values, so none may stand on the printed sheet.
        assert formula.kind == "plain" or tab.is_helper(formula.area.first)
        # VBA's FormulaArray takes 255 characters, counted in R1C1 style, which is a little longer.
        if formula.kind == "array" and any(c.name in CATALOGUE for c in find_calls(formula.text)):
            assert len(formula.text) <= 245, formula.text


@every_sheet
def test_no_name_hides_a_function_or_looks_like_a_cell(template):
    book = shipped(template)
    # Excel would take the name before the function.
    assert not {name.name.upper() for name in book.names} & set(CATALOGUE)
    for name in book.names:
        assert not re.fullmatch(r"[a-z]{1,3}[0-9]+|r[0-9]*(c[0-9]*)?|c[0-9]*", name.name, re.I)


@every_sheet
def test_released_names_stay(template):
    lines = Path(__file__).with_name("released_names.tsv").read_text().splitlines()
    released = {line.split("\t")[1] for line in lines if line.startswith(f"{template}\t")}
    assert released <= {name.name for name in shipped(template).names}
    # A list's first row stands for the others.
    first_rows = {re.sub("_[0-9]+_", "_1_", name) for name in inputs(template)}
    assert first_rows <= released, "add the new input to released_names.tsv"


@every_sheet
def test_every_marked_cell_has_a_name_and_every_value_and_unit_is_validated(template):
    sheet, named = styled(template)["Calc"], inputs(template)
    marked = {
        cell.coordinate
        for row in sheet.iter_rows(min_row=5)
        for cell in row
        if type(cell).__name__ == "Cell" and not cell.protection.locked
    }
    assert marked == {cell.coordinate for cell in named.values()}
    for name, cell in named.items():
        if re.match(r"change_|curve_[abc]_", name):  # these take any unit, and any maker's table
            continue
        kinds = [
            rule.type for rule in sheet.data_validations.dataValidation if cell.coordinate in rule
        ]
        if name.endswith("_unit") or name in ("fluid", "material", "method"):
            assert kinds == ["list"], name
        elif isinstance(cell.value, int | float):
            assert kinds, name


@every_sheet
def test_a_bad_or_blank_input_is_never_passed_over(template):
    """Values are in turn blanked and given text. Of a table's rows, the second stands for all."""
    may_be_blank = re.compile(
        r"method|gas|design_suction|npsh_required|line_2_(size|pressure|maximum_gradient)"
        r"|candidate_2|\w+_2_(k|kvs|rise|elevation|status|emitter_loss|fixed_head|fittings)"
        r"|valve_fl|running_hours|motor_series|minimum_share|node_2_least_.*"
    )
    left_out = re.compile(
        r".*_unit|.*_(?!2(_|$))[0-9]+(_.*)?|fitting_2|curve_2_pump|(valve|liquid|own_liquid)_2_.*"
        r"|line_2_(from|to)|change_2_case|curve_[abc]_.*|equipment_2_id|node_2_[xy]"
    )
    values = {
        name: cell.value for name, cell in inputs(template).items() if not left_out.fullmatch(name)
    }
    trials = [
        (name, "x?" if turn % 2 or start is None or may_be_blank.fullmatch(name) else None)
        for turn, (name, start) in enumerate(values.items())
    ]
    trials = [(name, None if name.endswith(("_id", "_name")) else value) for name, value in trials]
    one = TEMPLATES[template]  # short lists are quicker
    book = fresh(template, rows=max(2, one.fewest_rows) if one.rows else None)
    for name, value in (*trials, (f"{MAIN[template]}_unit", None)):
        status = recalculate(apply_settings(book, {name: value})).value("status")
        assert status.startswith("WARN" if name == "glycol" else "ERROR"), (name, value, status)
        assert "A check could not" not in status, (name, value)


@every_sheet
def test_without_the_add_in_nothing_passes(template, monkeypatch):
    monkeypatch.setattr(interpreter, "evaluate", lambda name, args: CellError("#NAME?"))
    result = recalculate(shipped(template))
    assert "add-in is missing" in result.value("status")
    assert isinstance(result.value(MAIN[template]), CellError)
    assert "PASS" not in result.values.values()


@every_sheet
def test_the_independent_check_calls_no_add_in_and_notices_a_wrong_one(template, monkeypatch):
    book = shipped(template)
    for name in book.names:
        if name.name.endswith("_check") or name.name == "independent_result":
            text = book.formula(book.area(name.name).first).text
            assert not {call.name for call in find_calls(text)} & set(CATALOGUE)

    def wrong(name, args):
        value = evaluate(name, args)
        return value * 1.001 if name == "HYDRO_CONVERT" and isinstance(value, float) else value

    monkeypatch.setattr(interpreter, "evaluate", wrong)
    assert recalculate(book).value("independent_verdict") == "WARN"


@pytest.mark.parametrize(
    ("template", "name", "value"),
    [
        ("back-pressure", "own_liquid_2_density", -880),
        ("line-sizing", "fitting_2_name", "widget"),
        ("network", "curve_1_efficiency", 70),
    ],
)
def test_a_fault_in_a_list_gives_the_row_of_the_sheet(template, name, value):
    settings = {name: value}
    if name.startswith("own_liquid"):
        settings |= row("own_liquid", 1, temperature=10, density=900, viscosity=5)
        settings |= row("own_liquid", 2, temperature=60, viscosity=2) | {"fluid": "own liquid"}
    status = recalculated(template, **settings).value("status")
    assert re.match(rf"ERROR.*: row {shipped(template).area(name).top}\b", status)


def test_excel_will_not_read_a_link_called_1_2_as_a_date():
    cells = inputs("network")
    names = ("node_1_id", "link_12_id", "link_1_from", "link_1_to", "pump_from", "pump_to")
    assert {cells[name].number_format for name in names} == {"@"}


def test_a_unit_that_the_check_does_not_know_is_not_a_pass():
    sheet = recalculated("back-pressure", flow=1500, flow_unit="bpd")
    assert sheet.clean
    assert sheet.value("independent_verdict") == "WARN"


@pytest.mark.parametrize(
    "quantity",
    [value for value in vars(quantities).values() if isinstance(value, quantities.Quantity)],
    ids=lambda quantity: quantity.key,
)
def test_the_checks_own_factors_agree_with_the_add_ins(quantity):
    for unit, factor, shift in quantity.table():
        level = 2000 * factor + shift * 101325
        expected = (2000 + shift) * factor if quantity.kind == "temperature" else level
        assert evaluate("HYDRO_CONVERT", [2000, unit, quantity.marked_si]) == approx(
            expected, rel=1e-9
        )


@every_sheet
def test_the_record_covers_every_formula_and_finds_an_overtyped_one(template):
    book = shipped(template)
    record = read_record(book)
    assert (record.template, record.lost, overtyped(book)) == (template, [], {})
    recorded = {cell for area in record.formulas for cell in area.cells()}
    assert recorded == {cell for formula in book.formulas() for cell in formula.area.cells()}
    editor, result = Editor(book), locate(book, MAIN[template])
    editor.set_value(result, 12.5)
    assert overtyped(editor.workbook()) == {result: 12.5}
    assert recalculate(editor.workbook()).value("independent_verdict") == "WARN"


def test_the_title_block_starts_blank_and_is_read_by_name():
    book = shipped("pump")
    assert title_block(book) == dict.fromkeys(TITLE_BLOCK)
    assert title_block(apply_settings(book, {"revision": "B"}))["revision"] == "B"


def test_another_workbook_has_no_record(tmp_path):
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    book = open_workbook(tmp_path / "other.xlsx")
    assert (read_record(book), overtyped(book), title_block(book)) == (None, {}, {})
