"""The calc sheets' live copies, with their inputs changed in a Calc that has no add-in."""

import hashlib
import random
import re
from collections import Counter
from unittest.mock import ANY

import pytest

from tests.calc_package.test_add import added
from tests.workbook.books import make
from xlhydro.cells import CellError
from xlhydro.client_copy import freeze_workbook
from xlhydro.engine import recalculate
from xlhydro.engine.recalculated import interpreter_after
from xlhydro.frozen_copy.precedents import Precedents
from xlhydro.live_copy.choices import Choices
from xlhydro.live_copy.selftest import changed
from xlhydro.live_copy.shipped import LIVE_SHEETS, live_copy, live_path
from xlhydro.templates import template_path
from xlhydro.templates.record import calc_tabs
from xlhydro.workbook import Address, Area, Editor, open_workbook

ROUNDS = 4
#: The inputs of the Y's split and of the nozzle's gas block, which are pinned.
PINNED = ("branch", "gas", "discharge_coefficient", "standard_flow")


def changes(tab, lists, chance, number):
    """Numbers in every round; from the second on, also units, materials, methods and liquids."""
    book, made = tab.book, {}
    for name, area in tab.names().items():
        at, now = area.first, book.value(area.first)
        if area.size > 1 or book.formula(at) or name.startswith(PINNED):
            continue
        items = lists.list_at(at)
        if isinstance(now, float) and name.endswith("count"):
            made[at] = now + chance.choice([0, 1, 2])
        elif isinstance(now, float):
            made[at] = float(f"{now * chance.uniform(0.8, 1.2):.5g}")
        elif items and now and number and chance.random() < 0.25:
            liquids = [item for item in items if item == "water" or "glycol" in str(item)]
            made[at] = chance.choice(liquids or items)
    return made


@pytest.mark.parametrize("template", LIVE_SHEETS)
def test_a_sheet_follows_its_inputs(template, bare_calc):
    book, chance, count = open_workbook(template_path(template)), random.Random(16), Counter()
    (tab,) = calc_tabs(book)
    start = recalculate(book)
    lists = Choices(Precedents(start), interpreter_after(start))
    cells = [at for area in tab.record.formulas for at in area.cells()]
    whole = Area(tab.sheet, 1, 1, max(at.row for at in cells), max(at.column for at in cells))
    document = bare_calc.open(live_path(template))
    splits = [f.area.first for f in book.formulas() if "Y_SPLIT(" in f.text]
    pinned = Precedents(start).dependents_of(splits, set())
    for number in range(ROUNDS):
        made = changes(tab, lists, chance, number)
        for at, value in made.items():
            cell = document.cell(at.a1)
            cell.setValue(value) if isinstance(value, float) else cell.setString(value)
        original, shown = recalculate(changed(book, made)), document.cell(whole.a1).getDataArray()
        for at in cells:
            ours, theirs = shown[at.row - 1][at.column - 1], original.value(at)
            # A helper may count the points that a chart has, or stand in for one that it lacks.
            if tab.is_helper(at) and pinned.within(at.area):
                continue
            if isinstance(ours, float):
                assert ours == pytest.approx(theirs * 1.0, rel=1e-6, abs=2e-8), (at, made)
            if ours == "PASS" or str(ours).startswith("PASS."):
                assert theirs == ours, (at, made)
            if isinstance(theirs, float) and not pinned.within(at.area):
                count[at] += not isinstance(ours, float)
        for at in made:
            cell, value = document.cell(at.a1), book.value(at)
            cell.setValue(value) if isinstance(value, float) else cell.setString(value)
    assert {at.a1: n for at, n in count.items() if n} == {}


STALE = "python -m xlhydro.live_copy.shipped"


@pytest.mark.parametrize("template", LIVE_SHEETS)
def test_a_shipped_copy_is_of_the_shipped_sheet_and_shows_no_error(template):
    copy = open_workbook(live_path(template))
    digest = hashlib.sha256(template_path(template).read_bytes()).hexdigest()
    shown = [value for sheet in copy.sheets for value in sheet.values.values()]
    assert f"SHA-256 of that file: {digest}" in shown, STALE
    with_errors = {
        sheet.name
        for sheet in copy.sheets
        if any(isinstance(value, CellError) for value in sheet.values.values())
    }
    # The original's calls on its spare rows of sizes fail too, and the sheet shows those as blank.
    assert with_errors == (
        {"Working rows", "Working lists"} if template == "line-sizing" else set()
    )
    assert copy.value(copy.area("status").first).startswith("PASS")


def test_a_shipped_copy_has_the_formulas_of_the_present_code(tmp_path):
    """One sheet stands for all, as each takes seconds. A fit's last digits differ by platform."""

    def formulas(path):
        book = open_workbook(path)
        return {f.area: re.sub(r"\d\.\d{7,}(E[-+]\d+)?", "#", f.text) for f in book.formulas()}

    live_copy("back-pressure").save(fresh := tmp_path / "fresh.xlsx")
    now, shipped = formulas(fresh), formulas(live_path("back-pressure"))
    differing = [str(at) for at in now | shipped if now.get(at) != shipped.get(at)]
    assert differing[:5] == [], STALE


def test_the_line_sizing_sheet_sizes_a_line(bare_calc):
    book = open_workbook(template_path("line-sizing"))
    document, sizes = bare_calc.open(live_path("line-sizing")), set()
    for name, value in [("flow", 90.0), ("schedule", "sch 80"), ("fitting_1_count", 12.0)]:
        at = book.area(name).first
        document[at.a1] = value
        right = recalculate(book := changed(book, {at: value}))
        for result in ("status", "chosen_size"):
            assert document[book.area(result).first.a1] == right.value(result), name
        assert document[book.area("total_loss").first.a1] == pytest.approx(
            right.value("total_loss")
        )
        sizes.add(right.value("chosen_size"))
    assert len(sizes) > 1


@pytest.mark.parametrize(
    ("name", "value", "said"),
    [
        ("fluid", "toluene", "not one of the choices"),
        ("temperature", 320.0, "range of the fluid's fit"),
    ],
)
def test_the_status_line_says_what_the_copy_cannot_follow(name, value, said):
    copy = open_workbook(live_path("back-pressure"))
    result = recalculate(changed(copy, {copy.area(name).first: value}))
    assert result.value("line_back_pressure") == CellError("#N/A", ANY)
    assert not result.value("status").startswith("PASS") and said in result.value("status")


def test_the_users_formulas_do_not_pass_over_results_that_a_pinned_list_withholds(tmp_path):
    own = open_workbook(make(tmp_path / "own.xlsx", {"A1": 1.0}))
    editor = Editor(book := added(own, "line-list", "Lines"))
    (tab,) = calc_tabs(book)
    loss, verdict = tab.area("line_1_loss"), tab.area("line_1_verdict")
    formulas = [
        f"SUM({loss.span(tab.area('line_9_loss'))})",
        f"IFERROR({loss}*2,0)",
        f'IF({verdict}="WARN","look","fine")',
        f'N(INDIRECT("{loss}"))',
        "IFERROR(B1+A1,0)",
        str(tab.area("status")),
    ]
    cells = [Address("Sheet1", row, 2) for row in range(1, len(formulas) + 1)]
    for cell, formula in zip(cells, formulas, strict=True):
        editor.set_formula(cell, formula)
    book = recalculate(editor.workbook()).editor().workbook()
    freeze_workbook(book, live=True).save(tmp_path / "live.xlsx")
    copy = open_workbook(tmp_path / "live.xlsx")
    assert [copy.value(cell) for cell in cells] == [book.value(cell) for cell in cells]

    result = recalculate(changed(copy, {tab.area("line_1_length").first: 150.0}))
    *withheld, status = map(result.value, cells)
    assert [getattr(value, "code", value) for value in withheld] == ["#N/A"] * 5
    assert status.startswith("ERROR. The lines: ") and "LINE_LIST is pinned" in status
