"""Copies are edited in a Calc that has no add-in, with no full recalculation before or after.

The original gets the same edits, and is then recalculated by xlhydro. Each result of the copy must
be that one, or an error.
"""

import random

import pytest

from tests.review.books import calculated, speed
from xlhydro import fitting_k
from xlhydro.cells import CellError
from xlhydro.client_copy import freeze_workbook
from xlhydro.engine import recalculate
from xlhydro.live_copy.call_sites import NOT_CHECKED
from xlhydro.live_copy.shipped import LIVE_SHEETS, live_path
from xlhydro.templates import template_path
from xlhydro.templates.record import calc_tabs, list_body
from xlhydro.workbook import Area, open_workbook

pytestmark = pytest.mark.xdist_group("live edits")

LIST = range(2, 8)
SIZES = ["DN50 sch 40", "DN65 sch 40", "DN40 sch 40"]


def pipe_list(path):
    """Calls filled down beside their inputs; below them, totals, arrays and a pinned table."""
    cells = dict(zip(["A1", "B1", "C1", "D1"], ["Flow", "Unit", "Size", "Tag"], strict=True))
    for n in LIST:
        cells |= {f"A{n}": 3.0 + n * 7 % 5 + n / 10, f"B{n}": "m3/h", f"C{n}": SIZES[n % 3]}
        cells |= {
            f"D{n}": 1.0 + n % 3,  # there is no tag 3
            f"E{n}": f'=DARCY_DP(A{n}:B{n},C{n},60,"steel","water "&$A$20&" C",,,"kPa")',
            f"F{n}": f'=IFERROR(PIPE_VELOCITY(A{n}&" m3/h",VLOOKUP(D{n},$C$20:$D$21,2,FALSE)),0)',
            f"G{n}": f"=DYNAMIC_PRESSURE(PIPE_VELOCITY(A{n}/3600,C{n}),1000)",
            f"H{n}": f'=HYDRO_CHECK("PIPE_VELOCITY",A{n}/3600,C{n})',
        }
    cells |= {"A20": 20.0, "C20": 1.0, "D20": 0.05, "C21": 2.0, "D21": 0.08}
    cells |= {"E20": "=SUM(E2:E7)", "F20": '=SUMIF(F2:F7,">0")', "G20": "=SUM(A200:A205)"}
    cells |= {"E21": "=SUM(PIPE_VELOCITY(D20:D21,1))", "F21": "=C200", "G21": "=E200"}
    cells["A200:A205"] = '{=DARCY_DP(A2:A7/3600,0.05,60,"steel","water 20 C")}'
    cells["C200:C205"] = "{=BALANCE_KV(A2:A7/3600,D2:D7*1000,1000)}"
    cells["E200"] = '=PIPE_VELOCITY(G200,"50 mm")'
    cells["G200:G205"] = "{=A2:A7/3600}"
    return calculated(path, cells)


def address(document, cells):
    return document.cell(cells).getRangeAddress()


def corner(document, cell):
    return document.cell(cell).getCellAddress()


def type_a_number(calc, document, row, other):
    document[f"A{row}"] = 2.5 + other


def type_a_size(calc, document, row, other):
    document[f"C{row}"] = SIZES[other % 3]


def type_a_temperature(calc, document, row, other):
    document["A20"] = 10.0 * other


def type_what_is_not_followed(calc, document, row, other):
    document[f"D{row}"] = 1.0
    document[f"A{row}"] = f"{other},5"


def sort(calc, document, row, other):
    controller = document.model.getCurrentController()
    controller.select(document.cell("A2:H7"))
    command = ".uno:SortAscending" if row % 2 else ".uno:SortDescending"
    helper = calc.service("com.sun.star.frame.DispatchHelper")
    helper.executeDispatch(controller.getFrame(), command, "", 0, [])


def cut_and_paste(calc, document, row, other):
    cells = f"A{row}:{'H' if other % 2 else 'D'}{row}"
    document.sheet.moveRange(corner(document, f"A{other + 1}"), address(document, cells))


def insert(calc, document, row, other):
    document.sheet.getRows().insertByIndex(row - 1, 1)
    document.sheet.copyRange(
        corner(document, f"A{row}"), address(document, f"A{row + 1}:H{row + 1}")
    )
    type_a_number(calc, document, row, other)


def delete(calc, document, row, other):
    document.sheet.getRows().removeByIndex(row - 1, 1)


def fill_down(calc, document, row, other):
    document.cell(f"A{row}:H18").fillAuto(0, 1)


def copy_the_tab(calc, document, row, other):
    sheets = document.model.getSheets()
    name = f"{document.sheet.getName()} copy"
    sheets.copyByName(document.sheet.getName(), name, 0)
    document.sheet = sheets.getByName(name)
    type_a_number(calc, document, row, other)


TYPING = [type_a_number, type_a_size, type_a_temperature]
EDITS = [*TYPING, type_what_is_not_followed, sort, cut_and_paste, insert, delete, fill_down]
EDITS.append(copy_the_tab)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    original = pipe_list(tmp_path_factory.mktemp("edits") / "list.xlsx")
    freeze_workbook(open_workbook(original), live=True).save(copy := original.with_name("c.xlsx"))
    return original, copy


def after(edits, calc, books, folder, cells="A1:H25"):
    """For each formula of the original, what the copy shows and what is right; and the copy."""
    original, copy = (calc.open(path) for path in books)
    for edit, *numbers in edits:
        for document in (original, copy):
            edit(calc, document, *numbers)
    right = recalculate(open_workbook(original.save_a_copy(folder / "edited.xlsx")))
    pairs = {}
    for sheet in right.book.sheets:
        tab = copy.model.getSheets().getByName(sheet.name)
        shown = tab.getCellRangeByName(cells).getDataArray()  # an error is None
        for at in Area.parse(sheet.name, cells).cells():
            if right.book.formula(at):
                pairs[str(at)] = shown[at.row - 1][at.column - 1], right.value(at)
    return pairs, copy


def is_withheld(shown):
    return shown is None or str(shown).startswith(NOT_CHECKED)


def is_right(shown, right):
    return shown == (
        pytest.approx(right, rel=1e-6, abs=2e-8) if isinstance(right, float) else right
    )


def test_each_result_is_right_or_an_error(books, bare_calc, tmp_path):
    chance, right = random.Random(22), 0
    for number in range(2 * len(EDITS)):
        chosen = [EDITS[number % len(EDITS)], *chance.choices(EDITS, k=2 * (number >= len(EDITS)))]
        edits = [(edit, chance.choice(LIST), chance.choice(LIST)) for edit in chosen]
        pairs, _ = after(edits, bare_calc, books, tmp_path)
        shown = {at: pair for at, pair in pairs.items() if not is_withheld(pair[0])}
        assert {at: pair for at, pair in shown.items() if not is_right(*pair)} == {}, edits
        right += len(shown)
        bare_calc.close_documents()
    assert right > 300


@pytest.mark.parametrize("edit", TYPING)
def test_what_is_live_follows(edit, books, bare_calc, tmp_path):
    pairs, _ = after([(edit, 3, 5)], bare_calc, books, tmp_path)
    live = [f"{column}{row}" for column in "EG" for row in (*LIST, 20, 21)]
    assert [at for at in live if not is_right(*pairs[f"Sheet1!{at}"])] == []


@pytest.fixture(scope="module")
def frozen_list(books):
    freeze_workbook(open_workbook(books[0])).save(path := books[0].with_name("frozen.xlsx"))
    return path


@pytest.mark.parametrize("edit", EDITS)
def test_a_frozen_workbook_of_one_s_own_says_when_it_is_out_of_date(edit, frozen_list, bare_calc):
    document = bare_calc.open(frozen_list)
    document["K9"] = "a remark"
    assert document["F1"] == ""
    edit(bare_calc, document, 3, 5)
    assert document["F1"].startswith("OUT OF DATE")
    bare_calc.close_documents()


def test_a_frozen_copy_watches_calculated_texts(bare_calc, tmp_path):
    cells = {"A1": 3.5, "A2": '=A1&" m3/h"', "A3": '=IF(A1>3,"1.5 in sch 40","1 in sch 40")'}
    book = calculated(tmp_path / "a.xlsx", cells | {"A4": "=PIPE_VELOCITY(A2,A3)"})
    freeze_workbook(open_workbook(book)).save(tmp_path / "b.xlsx")
    document = bare_calc.open(tmp_path / "b.xlsx")
    document["A1"] = 3.5
    assert document["C1"] == ""
    document["A3"] = "2 in sch 40"
    assert document["C1"].startswith("OUT OF DATE")
    bare_calc.close_documents()


def edits_of_a_list(tab):
    """Each changes what the first list of a calc sheet holds."""
    named = (area for name, area in tab.names().items() if name.endswith("_list"))
    body = list_body(next(area for area in named if area.first == tab.lists[0].first))
    whole, first = list_body(tab.lists[0]), body._replace(bottom=body.top)
    number = next(at for at in body.cells() if type(tab.book.value(at)) is float)

    def row(area, down):
        return area._replace(top=area.top + down, bottom=area.top + down)

    def retype(calc, document):
        document[number.a1] = tab.book.value(number) + 1

    def overwrite(calc, document):
        document.sheet.moveRange(
            corner(document, row(body, 1).first.a1), address(document, first.a1)
        )

    def insert_inputs(calc, document, source=body):
        document.sheet.getRows().insertByIndex(body.top, 1)
        target = corner(document, row(body, 1).first.a1)
        document.sheet.copyRange(target, address(document, row(source, 0).a1))

    def insert_a_row(calc, document):
        insert_inputs(calc, document, whole)

    def delete_a_row(calc, document):
        document.sheet.getRows().removeByIndex(body.top - 1, 1)

    def retype_on_a_copy(calc, document):
        document.model.getSheets().copyByName(tab.sheet, "Second", 0)
        document.sheet = document.model.getSheets().getByName("Second")
        retype(calc, document)

    return insert_inputs, retype_on_a_copy, retype, overwrite, insert_a_row, delete_a_row


@pytest.mark.parametrize("template", ["radiator", "network"])
def test_a_calc_sheet_s_list_is_right_or_says_that_it_is_not(template, bare_calc, tmp_path):
    """The first follows its list. The second is pinned to it."""
    book = open_workbook(original := template_path(template))
    (tab,), status = calc_tabs(book), book.area("status").first
    live, frozen = live_path(template), tmp_path / "frozen.xlsx"
    if template not in LIVE_SHEETS:
        freeze_workbook(book, live=True).save(live := tmp_path / "live.xlsx")
    freeze_workbook(book).save(frozen)
    printed = f"A1:AZ{tab.helpers_top - 2}"
    for edit in edits_of_a_list(tab)[: None if template in LIVE_SHEETS else 2]:
        document = bare_calc.open(frozen)
        assert document[status.a1].startswith("PASS")
        edit(bare_calc, document)
        assert document[status.a1].startswith("OUT OF DATE"), edit
        pairs, _ = after([(edit,)], bare_calc, (original, live), tmp_path, printed)
        claims = {
            at: p for at, p in pairs.items() if type(p[0]) is float or str(p[0])[:5] == "PASS."
        }
        assert {at: pair for at, pair in claims.items() if not is_right(*pair)} == {}, edit
        bare_calc.close_documents()


def test_a_size_follows_its_series_in_any_case_and_counts_follow(bare_calc, tmp_path):
    cells = {"A1": '2" sch 40', "B1": "=PIPE_VELOCITY(0.01,A1)", "A2": "elbow 90", "B2": 4}
    cells |= {"A3": "exit", "B3": 1, "A4": "4 x elbow 90, exit, 2 gate valves"}
    cells |= {"C1": "=FITTING_K(A2:B3,A1)", "C2": "=FITTING_K(A4,A1,5000)", "C3": "=PIPE_ID(A1)"}
    made = freeze_workbook(open_workbook(calculated(tmp_path / "a.xlsx", cells)), live=True)
    made.save(tmp_path / "b.xlsx")
    copy = bare_calc.open(tmp_path / "b.xlsx")
    assert copy.cell("A1").Validation.Type.value == "LIST"
    copy["A1"], copy["B2"], copy["A4"] = '4" SCH 40', 12, "10 x elbow 90, exit, 3 gate valves"
    assert copy["C3"] == pytest.approx(0.10226)  # ASME B36.10M
    assert copy["B1"] == pytest.approx(speed(0.01, 0.10226))
    assert copy["C1"] == pytest.approx(fitting_k("12 x elbow 90, exit", 0.10226))
    assert copy["C2"] == pytest.approx(fitting_k(copy["A4"], 0.10226, 5000))
    copy["B2"], copy["A4"] = 1.5, "10 x elbow 45, exit, 3 gate valves"
    assert copy.cell("C1:C2").getDataArray() == [[None], [None]]
    copy["A1"] = '4" sch 4?'
    assert isinstance(copy["B1"], CellError)


def test_the_reason_for_an_error_stands_in_its_row(books, bare_calc):
    copy = bare_calc.open(books[1])
    copy["B3"] = "gpm"
    fill_down(bare_calc, copy, 7, 0)
    copy.sheet.copyRange(corner(copy, "A9"), address(copy, "A7:Z7"))
    notes = ["".join(row[8:]) for row in copy.cell("A2:Z9").getDataArray()]
    assert notes[0] == "" and "flow's unit" in notes[1] and "copied or moved" in notes[7]
