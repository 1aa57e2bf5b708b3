"""What `audit --since` shows a checker, and above all what it leaves out: cells that only moved."""

import random
import re

import lxml.html
import pytest

from tests.hosts.libreoffice.live import running_calc
from tests.review.books import audit, calculated, run, speed, text
from tests.workbook.books import make
from xlhydro.engine import recalculate
from xlhydro.hosts.libreoffice.extension import addin_files
from xlhydro.review.audit.revision.aligning import aligned
from xlhydro.templates import template_path
from xlhydro.workbook import apply_settings, open_workbook

LINES = [(f"L-{n}", n / 1000) for n in range(1, 7)]


def line_list(lines=LINES, *, top=1, columns="ABC", bore=0.05, margin="1.1", sheet="Sheet1"):
    """As a spreadsheet program would hold it, wherever its rows and columns have gone."""
    tag, flow, result = columns
    first, last = top + 2, top + len(lines) + 1
    cells = {f"{tag}{top}": "Bore", f"{flow}{top}": bore}
    cells |= {f"{tag}{top + 1}": "Line", f"{flow}{top + 1}": "Flow", f"{result}{top + 1}": "Speed"}
    for row, (name, value) in enumerate(lines, first):
        cells |= {f"{tag}{row}": name, f"{flow}{row}": value}
        cells[f"{result}{row}"] = f"=PIPE_VELOCITY({flow}{row},${flow}${top})*{margin}"
    cells[f"{tag}{last + 2}"] = "Total"
    cells[f"{flow}{last + 2}"] = f"=SUM({flow}{first}:{flow}{last})"
    cells = {f"{sheet}!{key}": value for key, value in cells.items()}
    cells |= {"Notes!A1": "Lines", "Notes!B1": f"=COUNT({sheet}!{result}:{result})"}
    return cells, {"bore": f"={sheet}!${flow}${top}"}


@pytest.fixture
def since(tmp_path):
    def compare(new, old=None, write=calculated):
        write(tmp_path / "A.xlsx", *(old or line_list()))
        report = audit(calculated(tmp_path / "B.xlsx", *new), "--since", tmp_path / "A.xlsx")
        return {
            (c["kind"], c["where"].removeprefix("Sheet1!")): c for c in report["since"]["changes"]
        }

    compare.printed = lambda *more: run(
        "audit", tmp_path / "B.xlsx", "--since", tmp_path / "A.xlsx", *more
    )
    return compare


@pytest.mark.parametrize(
    "moved", [{}, {"top": 4}, {"columns": "BDE"}, {"top": 3, "columns": "ACF"}]
)
def test_cells_that_have_only_moved_have_not_changed(since, moved):
    assert since(line_list(**moved)) == {}
    assert since.printed()[1].startswith("Since A.xlsx: no input, formula or result has changed.")


@pytest.mark.parametrize("write", [calculated, make])
def test_an_input_and_what_follows_from_it_across_an_inserted_row(since, write):
    lines = [*LINES[:2], ("L-2a", 0.0025), *LINES[2:4], ("L-5", 0.0055), LINES[5]]
    changes = since(line_list(lines, top=2), write=write)
    assert changes.keys() == {
        *(("input", "B9"), ("added", "A6"), ("added", "B6"), ("added", "C6")),
        *(("result", "C9"), ("result", "B12"), ("result", "Notes!B1")),
    }
    assert changes["input", "B9"] | {"label": ""} == {
        "kind": "input",
        "where": "Sheet1!B9",
        "sheet": "Sheet1",
        "cell": "B9",
        "was_in": "Sheet1!B7",
        "label": "",
        "old": 0.005,
        "new": 0.0055,
    }
    moved = changes["result", "C9"]
    assert (moved["old"], moved["new"]) == pytest.approx((1.1 * speed(0.005), 1.1 * speed(0.0055)))
    status, printed = since.printed()
    assert status == 0
    assert printed.startswith("Since A.xlsx: 1 changed input, 1 addition, 3 moved results.")
    assert "Sheet1!B9 (Flow · L-5)  was 0.005, is 0.0055  +10%" in printed
    assert "Sheet1!C9 (Speed · L-5)  was 2.801127, is 3.08124  +10%" in printed
    assert "Sheet1!6:6  L-2a | 0.0025 | =PIPE_VELOCITY(B6,$B$2)*1.1 gives 1.400563" in printed


def test_a_removed_row_is_told_where_it_stood(since):
    changes = since(line_list(LINES[:-1]))
    assert {key for key in changes if key[0] != "result"} == {("removed", f"{c}8") for c in "ABC"}
    assert "Sheet1!8:8  L-6 | 0.006 | =PIPE_VELOCITY(B8,$B$1)*1.1\n" in since.printed()[1]


def test_a_formula_that_was_changed_and_copied_down_is_told_once(since):
    changes = since(line_list(margin="1.2", top=2))
    assert changes.keys() == {
        (kind, f"C{n}") for kind in ("formula", "result") for n in range(4, 10)
    }
    assert (
        "Sheet1!C4:C9 (Speed; 6 cells, of which the first is Sheet1!C4)  "
        "was =PIPE_VELOCITY(B3,$B$1)*1.1, is =PIPE_VELOCITY(B4,$B$2)*1.2"
    ) in since.printed()[1]


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ({"C5": 1.5}, {("formula", "C5"), ("result", "C5")}),
        ({"B1": "=0.1/2"}, {("formula", "B1")}),
        ({"C5": "=PIPE_VELOCITY(B4,$B$1)*1.1"}, {("formula", "C5"), ("result", "C5")}),
        ({"C5": "= PIPE_VELOCITY( B5, B1 ) * (1.1)"}, set()),
        ({"B10": "=SUM(B3:B7)"}, {("formula", "B10"), ("result", "B10")}),
        ({"A5": "L-33"}, {("input", "A5")}),
        ({"A10": None}, {("input", "A10")}),
        ({"C1": "checked"}, {("input", "C1")}),
        ({"E1": "checked"}, {("added", "E1")}),
        (
            {"B5": 0.004, "B6": 0.003},
            {(k, f"{c}{n}") for k, c in (("input", "B"), ("result", "C")) for n in (5, 6)},
        ),
    ],
)
def test_each_kind_of_edit(since, edit, expected):
    cells, names = line_list()
    assert (
        since((cells | {f"Sheet1!{key}": value for key, value in edit.items()}, names)).keys()
        == expected
    )


def test_a_formula_that_did_not_follow_its_cells_has_changed(since):
    cells, names = line_list(top=2)
    changes = since((cells | {"Sheet1!B11": "=SUM(B3:B8)"}, names))
    assert changes.keys() == {("formula", "B11"), ("result", "B11")}
    assert "which reads other cells than it did" in since.printed()[1]


def test_rows_that_have_changed_places_have_not_changed(since):
    assert since(line_list([LINES[n] for n in (0, 3, 4, 1, 2, 5)])) == {}


def test_sheets_and_names(since):
    old = line_list(sheet="Lines")
    cells, _ = line_list(sheet="Risers")
    changes = since((cells | {"Extra!A1": 1}, {"bore": "=Risers!$B$3", "g": "=9.81"}), old)
    assert {key: (change["old"], change["new"]) for key, change in changes.items()} == {
        ("input", "the name of the sheet Risers"): ("Lines", "Risers"),
        ("formula", "the name bore"): ("=Lines!$B$1", "=Risers!$B$3"),
        ("added", "the sheet Extra"): (None, None),
        ("added", "the name g"): (None, "=9.81"),
    }


def test_the_signed_result_is_the_saved_one(since):
    old = ({"A1": ("=1+1", 3.0)},)
    assert since(({"A1": "=1+1"},), old, make)["result", "A1"]["old"] == 3


def test_the_rows_of_a_table_of_results_are_known_by_their_ids(since):
    old, new = (
        ({"A1#": "=table"}, {"table": '={"id","q";"P1",1;"P2",2}'}),
        '={"id","q";"P0",7;"P1",1;"P2",3}',
    )
    changes = since(({"A1#": "=table"}, {"table": new}), old)
    assert {
        where: (c["old"], c["new"]) for (kind, where), c in changes.items() if kind == "result"
    } == {
        "A2": (None, "P0"),
        "B2": (None, 7),
        "B4": (2, 3),
    }


def test_many_results_are_folded_and_the_report_keeps_text_as_text(since, tmp_path):
    lines = [(f"L-{n}", 0.002 + n / 1e6) for n in range(300)]
    since(line_list([("<b>L</b>\x1b[2J", 0.002), *lines[1:]], bore=0.04), line_list(lines))
    printed = since.printed("-o", tmp_path / "report.html")[1]
    assert "Sheet1!C3:C302 (Speed; 300 cells, of which the furthest moved is" in printed
    assert "\x1b" not in printed
    section = lxml.html.parse(tmp_path / "report.html").getroot().get_element_by_id("since")
    assert "<b>L</b>" in text(section)
    assert re.search(
        r"Sheet1!B1 Bore 0.05 0.04 -20%", " ".join(" ".join(section.itertext()).split())
    )


def test_an_earlier_revision_that_cannot_be_read_is_named(tmp_path, capsys):
    book = make(tmp_path / "B.xlsx", {"A1": 1})
    assert run("audit", book, "--since", tmp_path / "gone.xlsx") == (2, "")
    assert "gone.xlsx" in capsys.readouterr().err


@pytest.mark.calc
def test_a_calc_sheet_that_was_revised_and_saved_in_calc(tmp_path):
    signed, book = template_path("pump"), open_workbook(template_path("pump"))
    with running_calc(addin_files()) as calc:
        document = calc.open(signed)
        document[book.area("npsh_required").a1] = 4.5
        document.sheet.getRows().insertByIndex(8, 2)
        document.model.calculateAll()
        changes = audit(document.save_as(tmp_path / "B.xlsx"), "--since", signed)["since"][
            "changes"
        ]
    (typed,) = [change for change in changes if change["kind"] != "result"]
    assert (typed["was_in"], typed["old"], typed["new"]) == (
        str(book.area("npsh_required")),
        4,
        4.5,
    )
    margin = next(change for change in changes if change["label"].startswith("NPSH margin"))
    assert margin["old"] - margin["new"] == pytest.approx(0.5)


def test_a_calc_sheet_s_unprinted_working_is_only_counted(tmp_path):
    book = open_workbook(signed := template_path("back-pressure"))
    recalculate(apply_settings(book, {"flow": 11.0})).save(tmp_path / "B.xlsx")
    printed = run("audit", tmp_path / "B.xlsx", "--since", signed)[1]
    assert re.match(
        r"Since .*: 1 changed input, \d+ moved results, \d+ moved in unprinted", printed
    )


@pytest.mark.parametrize("seed", range(20))
def test_rows_are_paired_through_random_insertions_deletions_and_edits(seed):
    chance = random.Random(seed)
    then = {n: (f"L-{n}", "steel", float(chance.randint(1, 5)), ("SUM()",)) for n in range(1, 200)}
    now, expected = {}, {}
    for n, held in then.items():
        fate = chance.random()
        if fate < 0.1:
            now[len(now) + 1] = (f"new {n}", "steel", 1.0, ("SUM()",))
        if not (0.1 <= fate < 0.2 and n % 3 == 0):
            now[len(now) + 1] = (held[0], "PVC", 9.0, held[3]) if fate > 0.8 else held
            expected[n] = len(now)
    assert aligned(then, now).items() >= expected.items()


def test_like_rows_are_paired_by_their_places():
    then = dict.fromkeys(range(1, 6), (1.0,))
    assert aligned(then, then | {3: (2.0,)}) == {n: n for n in then}
    assert aligned(then, then | {6: (1.0,)}) == {n: n for n in then}


def test_a_number_whose_unit_has_changed_too_shows_both_units_and_no_percentage(since):
    since([{"A1": "Flow", "B1": 50, "C1": "gpm"}], [{"A1": "Flow", "B1": 10, "C1": "m3/h"}])
    printed = since.printed()[1]
    assert "was 10 m3/h, is 50 gpm" in printed and "%" not in printed


def test_the_rows_of_a_table_do_not_crowd_out_the_result_after_it(since):
    def heating(temperature):
        cells = {"A1": "Return", "B1": temperature, "C1": "°C", "A30": "Duty", "B30": "=B1*3"}
        return cells | {f"{c}{n}": "=$B$1*ROW()" for c in "DEF" for n in range(3, 18)}, {}

    since(heating(55), heating(50))
    lines = since.printed()[1].splitlines()
    assert "  Sheet1!B30 (Duty)  was 150, is 165  +10%" in lines
    assert "  Sheet1!B1 (Return)  was 50, is 55 °C" in lines


def test_a_formula_that_reads_the_same_name_on_another_tab_has_changed(since):
    def book(read, second="Two"):
        names = {f"{tab}!loss": f"={tab}!$A$1" for tab in ("One", second)}
        return {"A1": f"={read}!loss*2", "One!A1": 5, f"{second}!A1": 5}, names

    assert list(since(book("Two"), book("One"))) == [("formula", "A1")]
    assert "formula" not in {kind for kind, _ in since(book("Riser", "Riser"), book("Two"))}
