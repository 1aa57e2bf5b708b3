"""What a unit finding says, and that every function and every calc sheet is covered."""

import math
import re
import subprocess
import sys

import pint
import pytest

from tests.review.books import CALL, audit, calculated, found, message, page, run, text
from tests.templates.releases import FORMAT_1
from xlhydro.engine import recalculate
from xlhydro.engine.scope import Scope, Source
from xlhydro.formula.printing import formula_text
from xlhydro.functions import CATALOGUE
from xlhydro.review.audit.template import SheetLabels
from xlhydro.templates import TEMPLATES, template_path
from xlhydro.unit_check import operators, review_units
from xlhydro.unit_check.quantity import powers_of
from xlhydro.units import dimensions
from xlhydro.workbook import Area, Editor, find_calls, open_workbook
from xlhydro.workbook.formula_forms import forms_of

LOSS = 'KV_DP("10 m3/h",25,1000,"kPa")'


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def test_the_finding_names_both_units_their_origins_the_error_and_the_formula(path, tmp_path):
    cells = {"A1": "Bore", "B1": 2, "C1": "in", "A2": "Speed", "B2": '=PIPE_VELOCITY("2 L/s",B1)'}
    report = audit(calculated(path, cells))
    finding = report["findings"][0]
    right, wrong = (0.002 / (math.pi / 4 * bore**2) for bore in (0.0508, 2))
    assert (report["status"], report["outcome"], finding["level"]) == (1, "faults", "fault")
    assert (finding["kind"], finding["label"], finding["function"]) == (
        "unit",
        "Speed",
        "PIPE_VELOCITY",
    )
    assert finding["formula"] == '=PIPE_VELOCITY("2 L/s",B1&" in")'
    assert finding["message"] == (
        "B1 is in inches (by the cell beside B1), but PIPE_VELOCITY reads a bare number for diameter "
        f"as m, so it is 39.37 times too large; write {finding['formula']}, which gives {right:.4g} "
        f"in place of {wrong:.4g}"
    )
    assert f"Sheet1!B2 (Speed)  {finding['message']}" in run("audit", path)[1]
    assert finding["message"] in text(page(path, tmp_path).get_element_by_id("unit"))


@pytest.mark.parametrize(
    ("value", "unit", "formula", "wanted", "size", "right"),
    [
        (200, "ft", "A1", "m", "3.281 times too large", 60.96),
        (3, "psi", "A1*1.1", "kPa", "6.895 times too small", 3.3 * 6.894757),
        (10, "m3/h", "A1/60", "L/s", "16.67 times too small", None),
        (10, "kW", "A1", "hp", "25.4% too small", 13.4102),
        (140, "°F", "A1", "°C", "80 °C too high", 60),
        (2, "barg", "A1", "bara", "one atmosphere (101.3 kPa) too low", None),
        (30, "psig", "A1", "kPa(a)", "6.895 times too small", None),
    ],
)
def test_the_size_of_the_error_and_the_cured_value(path, value, unit, formula, wanted, size, right):
    cells = {"A1": value, "B1": unit, "A2": f"={formula}", "B2": wanted}
    (finding,) = audit(calculated(path, cells))["findings"]
    assert f"so it is {size};" in finding["message"]
    if right is None:
        assert finding["formula"] is None
        return
    cured = recalculate(open_workbook(calculated(path, cells | {"A2": finding["formula"]})))
    assert cured.value("Sheet1!A2") == pytest.approx(right, rel=1e-5)


def test_two_slips_in_one_formula_are_one_finding_with_one_cure(path):
    cells = {"A1": 0.5, "B1": "L/s", "A2": 2, "B2": "in", "A3": "=PIPE_VELOCITY(A1,A2)"}
    (finding,) = [f for f in audit(calculated(path, cells))["findings"] if f["kind"] == "unit"]
    assert finding["formula"] == '=PIPE_VELOCITY(A1&" L/s",A2&" in")'


def test_what_follows_from_a_slip_is_not_reported_again(path):
    cells = {
        "A1": f"={LOSS}",
        "B1": "bar",
        "A2": "=A1*1.1",
        "B2": "bar",
        "A3": "=A2+A1",
        "B3": "bar",
    }
    assert found(audit(calculated(path, cells))) == {("unit", "A1")}


@pytest.mark.slow
def test_each_copy_of_a_formula_gets_its_own_cure_and_the_list_is_folded(path):
    cells = {"A1": "Loss (kPa)", "B1": "Loss (bar)"}
    for row in range(2, 302):
        cells |= {f"A{row}": row, f"B{row}": f"=A{row}*1.1"}
    report = audit(calculated(path, cells))
    assert [f["formula"] for f in report["findings"]] == [f"=A{n}*1.1/100" for n in range(2, 302)]
    assert len(run("audit", path)[1].splitlines()) < 10


def test_a_slip_within_a_name_is_reported_at_the_name(path):
    cells = {"A1": f"={LOSS}", "A2": "=kv", "A3": "=kv*2"}
    report = audit(calculated(path, cells, {"kv": '=VALVE_KV("10 m3/h",Sheet1!$A$1,1000)'}))
    assert {place for kind, place in found(report) if kind == "unit"} == {"the name kv"}
    assert report["findings"][0]["formula"] == '=VALVE_KV("10 m3/h",Sheet1!$A$1&" kPa",1000)'


def test_a_slip_in_a_table_s_calculated_column(path):
    def table(book):
        columns = [{"header": "Flow (L/s)"}, {"header": "Speed"}]
        columns[1]["formula"] = "=PIPE_VELOCITY([@[Flow (L/s)]],0.4)"
        options = {"name": "Lines", "columns": columns, "data": [[0.1], [0.2]]}
        book.worksheets()[0].add_table("A1:B3", options)

    assert found(audit(calculated(path, {}, finish=table))) == {("unit", "B2"), ("unit", "B3")}


@pytest.mark.slow
def test_a_long_chain_and_a_long_sum_are_followed(path):
    cells = {f"A{row}": f"=A{row + 1}" for row in range(1, 1500)} | {"A1500": f"={LOSS}"}
    cells |= {"C1": "=" + "+".join(f"A{row}" for row in range(1, 1200)), "D1": "bar"}
    assert found(audit(calculated(path, cells))) == {("unit", "C1")}


def test_a_fault_in_following_leaves_the_cell_unchecked(path, monkeypatch):
    monkeypatch.setattr(operators, "compare", lambda *_, **__: 1 / 0)
    assert found(audit(calculated(path, {"A1": f"={CALL}", "B1": "m/s"}))) == {("unchecked", "A1")}


@pytest.mark.parametrize("name", ["Reynolds", "NPSHa", "Sheet1!npsha"])
def test_a_name_that_is_spelt_like_a_function_is_reported(path, name):
    report = audit(calculated(path, {"A1": 4, "A2": f"={CALL}"}, {name: "=Sheet1!$A$1"}))
    assert (report["status"], found(report)) == (0, {("origin", f"the name {name}")})
    function = name.rpartition("!")[2].upper()
    assert f"spelt like the function {function}" in message(report, "origin", None)


#: For each dimension, a unit that is not its bare number's.
OTHER = {"m": "ft", "m³/s": "gpm", "Pa": "psi", "°C": "°F", "m/s": "ft/s", "W": "hp"}
OTHER |= {"kg/m³": "lb/ft3", "Pa·s": "cP", "kg/s": "lb/h", "m³": "gal"}


@pytest.mark.parametrize("function", CATALOGUE.values(), ids=CATALOGUE)
@pytest.mark.slow
def test_each_function_s_arguments_and_result_are_checked(path, function):
    (call, *_), cells, expected = find_calls(function.example), {}, set()
    args = [function.example[start:end] for start, end in call.arg_spans]
    for row, param in enumerate(function.params[: len(args)], 1):
        if param.kind.dimensions and (unit := OTHER.get(param.kind.dimensions[0].label)):
            changed = ",".join([*args[: row - 1], f"A{row}", *args[row:]])
            cells |= {f"A{row}": 1, f"B{row}": unit, f"Two!A{row * 2}": f"={call.name}({changed})"}
            cells[f"Two!A{row * 2}"] = cells[f"Two!A{row * 2}"].replace(f"A{row}", f"Sheet1!A{row}")
            expected.add(f"Two!A{row * 2}")
    kind = None if function.returns_table else function.result.kind
    if kind and kind.dimension.label in OTHER:
        cells |= {"Three!A1": function.example, "Three!B1": "Btu/lb.F"}
        expected.add("Three!A1")
    findings = audit(calculated(path, cells))["findings"]
    assert {finding["where"] for finding in findings if finding["kind"] == "unit"} == expected


@pytest.mark.slow
def test_the_common_units_do_not_load_pint():
    program = "import sys, xlhydro.unit_check; print('pint' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"


def test_each_dimension_s_powers_are_pint_s():
    registry, names = pint.UnitRegistry(), ("[length]", "[mass]", "[time]", "[temperature]")
    for dimension in set(dimensions.ALL) - {dimensions.ROTATION}:
        theirs = registry.Unit(dimension.base).dimensionality
        assert powers_of(dimension)[:4] == tuple(theirs[name] for name in names), dimension.name


@pytest.mark.parametrize(
    "formula",
    [
        "-A1^2+(B$2-'Pump data'!$C3)*50%/(4*5)",
        'IF(A1>=1,"say ""x""",{1,2;-3,"a"})&TRUE&SUM(A:A,1:2,,Lines[Flow])',
        "LAMBDA(x,x+1E-05)(C3#)<>@B1:B9",
    ],
)
def test_a_formula_is_written_as_it_was_typed(formula):
    scope = Scope(source := Source(formula), Area("Sheet1", 1, 1, 1, 1), "Sheet1")
    assert formula_text(source.tree, rows=scope.rows, columns=scope.columns) == formula


@pytest.mark.parametrize(
    "book",
    [*map(template_path, TEMPLATES), *sorted(FORMAT_1.glob("*.xlsx"))],
    ids=lambda p: "/".join(p.parts[-2:]),
)
@pytest.mark.slow
def test_a_calc_sheet_has_no_slip_though_its_record_is_not_taken_on_trust(book):
    result = recalculate(open_workbook(book), record_calls=True)
    assert (
        review_units(result, SheetLabels(result), forms_of(result.book), CATALOGUE).findings == []
    )


@pytest.mark.slow
def test_a_slip_that_is_added_to_a_calc_sheet_is_found(path):
    editor = Editor(book := open_workbook(template_path("pump")))
    spare = book.area("total_head").first._replace(column=60)
    editor.set_formula(spare, 'PUMP_POWER("80 m3/h",shaft_power,998,0.7)')
    recalculate(editor.workbook()).save(path)
    report = audit(path)
    assert found(report) == {("unit", spare.a1)}
    assert re.match(
        "shaft_power is in kW .* as m, which is another", message(report, "unit", spare.a1)
    )


@pytest.mark.parametrize(
    ("tab", "is_a_slip"), [("Product", True), ("Ducts", False), ("SupplyDuct", False)]
)
def test_a_nominal_size_is_the_bore_only_on_a_tab_of_ducts(path, tab, is_a_slip):
    cells = {"A1": "Nominal size", "B1": 200, "C1": "mm"}
    cells |= {"B2": '=PIPE_VELOCITY("50 L/s",B1&" mm")'}
    report = audit(calculated(path, {f"{tab}!{cell}": held for cell, held in cells.items()}))
    assert (("unit", "B2") in found(report)) == is_a_slip
