"""Live copies of workbooks as people lay them out. Velocities are by continuity."""

import math

import pytest

from tests.review.books import calculated, run, speed
from tests.workbook.books import excel_style
from xlhydro.cells import CellError
from xlhydro.client_copy import freeze_workbook
from xlhydro.engine import recalculate
from xlhydro.errors import HydroFileError
from xlhydro.functions import CATALOGUE
from xlhydro.live_copy import compiler, plan
from xlhydro.live_copy import copy as live_copy
from xlhydro.live_copy.selftest import changed
from xlhydro.workbook import Address, Area, find_calls, open_workbook

NA = "#N/A"


class Live:
    """`live("C1", A1=2)` is what C1 shows once A1 is 2."""

    def __init__(self, path):
        self.made = freeze_workbook(open_workbook(path), live=True)
        self.path = path.with_name("live.xlsx")
        self.made.save(self.path)
        self.book, self.printed = open_workbook(self.path), "\n".join(self.made.lines())

    def __call__(self, cells, **inputs):
        typed = {
            Area.parse("Sheet1", at).first: float(v) if type(v) is int else v
            for at, v in inputs.items()
        }
        self.result = recalculate(changed(self.book, typed))
        assert not self.result.unevaluated
        found = [self.result.value(at) for at in Area.parse("Sheet1", cells).cells()]
        found = [value.code if isinstance(value, CellError) else value for value in found]
        return found if ":" in cells else found[0]

    def reasons(self):
        return " ".join(v for v in self.result.values.values() if isinstance(v, str))


@pytest.fixture
def live(tmp_path):
    return lambda *made, **options: Live(calculated(tmp_path / "book.xlsx", *made, **options))


def listed(cell, *items):
    rule = {"validate": "list", "source": list(items)}
    return lambda book: book.get_worksheet_by_name("Sheet1").data_validation(cell, rule)


def test_a_number_is_followed_and_anything_else_is_not(live):
    copy = live({"A1": 0.002, "C1": '=2*PIPE_VELOCITY(A1,"50 mm")'})
    assert copy("C1", A1=0.003) == pytest.approx(2 * speed(0.003))
    assert [copy("C1", A1=other) for other in (None, "3 L/s", True, CellError(NA))] == [NA] * 4
    assert "flow is blank, text or an error" in copy.reasons()


def test_a_limit_of_the_function_holds_in_the_copy(live):
    copy = live({"A1": 0.05, "C1": "=PIPE_VELOCITY(0.002,A1)"})
    assert copy("C1", A1=50) == copy("C1", A1=-0.05) == NA


@pytest.mark.parametrize(
    "text",
    [
        "3 l/s",
        "3 L/s ",
        "3,5 L/s",
        "1,200 L/s",
        "1.200 L/s",
        "1/2 L/s",
        "1 1 L/s",
        "3% L/s",
        " L/s",
    ],
)
def test_a_typed_quantity_follows_only_a_plain_number_in_the_same_text(live, text):
    copy = live({"A1": "2 L/s", "C1": '=PIPE_VELOCITY(A1,"50 mm")'})
    assert copy("C1", A1="3.50 L/s") == pytest.approx(speed(0.0035))
    assert copy("C1", A1=text) == NA


@pytest.mark.parametrize("flow", ["A1:B1", 'A1&" "&B1'])
def test_a_unit_follows_its_list_exactly(live, flow):
    cells = {"A1": 2, "B1": "L/s", "C1": f'=PIPE_VELOCITY({flow},"50 mm")'}
    copy = live(cells, finish=listed("B1", "L/s", "m3/h", "ML/d"))
    assert copy("C1", A1=9, B1="m3/h") == pytest.approx(speed(9 / 3600))
    assert copy("C1", A1=1, B1="ML/d") == pytest.approx(speed(1000 / 86400))
    assert copy("C1", B1="mL/d") == copy("C1", B1="gpm") == copy("C1", B1=None) == NA


def test_a_liquid_follows_its_temperature_within_the_fit(live):
    copy = live({"A1": 20, "C1": '=FLUID_DENSITY("water "&A1&" C")'})
    assert copy("C1", A1=80) == pytest.approx(971.80, abs=0.01)  # IAPWS
    assert copy("C1", A1=-5) == copy("C1", A1=320) == NA
    assert "outside the range of the fluid's fit" in copy.reasons()


def test_a_state_beyond_any_fit_is_pinned_and_the_rest_is_live(live):
    copy = live({"A1": 320, "B1": 2, "C1": '=DYNAMIC_PRESSURE(B1,"water "&A1&" C")'})
    assert copy("C1", B1=4) == pytest.approx(4 * copy("C1"))
    assert copy("C1", A1=321) == NA
    assert "pinned to density" in copy.printed


def test_a_filled_down_column_follows_each_row(live):
    cells = {f"A{n}": n / 1000 for n in (1, 2, 4)} | {"B1": "steel", "E1": 0.05}
    cells |= {f"C{n}": f'=IFERROR(PIPE_VELOCITY(A{n},$E$1),"")' for n in range(1, 5)}
    copy = live(cells)
    assert copy("C3") == ""
    expected = [speed(flow, 0.1) for flow in (0.001, 0.007, 0.003, 0.004)]
    assert copy("C1:C4", A2=0.007, A3=0.003, E1=0.1) == pytest.approx(expected)


def test_a_long_list_is_pinned_if_its_working_would_be_too_large(live, monkeypatch):
    monkeypatch.setattr(plan, "MAX_FORMULAS", 0)
    monkeypatch.setattr(plan, "_FORMULAS_PER_RESULT", 5)
    copy = live({"A1": 0.002, "C1": '=DARCY_DP(A1,0.1,50,"steel","water 20 C")'})
    assert copy("C1") > 0 and copy("C1", A1=0.003) == NA
    assert "since their working would be too large" in copy.printed


def test_the_working_opens_with_the_steps_of_hydro_explain(live):
    args = ["10 m3/h", "DN50 sch 40", 60.0, "steel", "water 20 C"]
    copy = live(
        dict(zip(["A1", "A2", "A3", "A4", "A5"], args, strict=True))
        | {"C1": "=DARCY_DP(A1,A2,A3,A4,A5)"}
    )
    symbols = [
        value for (_, column), value in copy.book.sheet("Working").values.items() if column == 2
    ]
    assert (
        " ".join(s for s in symbols[1:] if s and "[" not in s)
        == "Q D L ε ρ μ v Re q ε_r f Δp_f Δp_K Δp result"
    )
    printed = copy.book.area(copy.book.name("_xlnm.Print_Area", "Working").text)
    assert printed.size == 1 and copy.book.value(printed.first) is None


def test_an_iferror_that_catches_an_na_today_does_not_catch_the_copy_s(live):
    flow = "VLOOKUP(A1,E1:F1,2,FALSE)"
    cells = {"A1": "pump 2", "E1": "pump 1", "F1": 0.002, "B1": 0.05}
    copy = live(cells | {"C1": f"=PIPE_VELOCITY({flow},B1)", "C2": "=IFERROR(C1,0)"})
    assert copy("C2") == 0
    assert copy("C2", A1="pump 1") == pytest.approx(speed(0.002))
    assert copy("C2", A1="pump 1", B1="50 mm") == NA


@pytest.mark.parametrize("entry", ["D1:E2", "D1#"])
def test_an_array_of_two_ways(live, entry):
    formula = "=PIPE_VELOCITY(A1:A2/1000,B4:C4)"
    formula = formula if "#" in entry else f"{{{formula}}}"
    copy = live({"A1": 1, "A2": 2, "B4": 0.05, "C4": 0.1, entry: formula})
    expected = [speed(flow, bore) for flow in (0.001, 0.005) for bore in (0.05, 0.2)]
    assert copy("D1:E2", A2=5, C4=0.2) == pytest.approx(expected)
    assert copy("D1:E2", A2="x")[2:] == [NA, NA]


def test_an_array_within_a_plain_formula(live):
    copy = live({"A1": 0.001, "A2": 0.002, "C5": "=SUM(2*PIPE_VELOCITY(A1:A2,0.05))"})
    assert copy("C5", A2=0.003) == pytest.approx(2 * speed(0.004))


def test_nested_calls_names_and_other_sheets(live):
    cells = {"A1": 0.002, "My data!A1": 0.05, "C1": "=DYNAMIC_PRESSURE(speed,1000)+0*ROW()"}
    cells["C2"] = "=DYNAMIC_PRESSURE(PIPE_VELOCITY(A1*ROW(),bore),1000)"
    names = {"bore": "='My data'!$A$1", "speed": "=PIPE_VELOCITY(Sheet1!$A$1,bore)"}
    expected = [500 * speed(0.003) ** 2, 500 * speed(0.006) ** 2]
    assert live(cells, names)("C1:C2", A1=0.003) == pytest.approx(expected)


def test_a_blank_that_a_formula_hands_on_is_not_zero(live):
    copy = live({"A1": 0.002, "B1": 1, "C1": "=PIPE_VELOCITY(INDEX(A1:A2,B1),0.05)"})
    assert copy("C1", B1=2) == NA
    assert copy("C1", B1=2, A2=0.001) == pytest.approx(speed(0.001))


@pytest.mark.parametrize(
    "hiding",
    [
        *("=IFERROR(PIPE_VELOCITY(A1,0.05),0)", "=IFERROR(C1,0)", "=IF(ISNUMBER(C2),C2,0)"),
        *('=SUMIF(C1:C2,">0")', "=COUNT(C1:C2)", "=AGGREGATE(9,6,C1:C2)", "=hidden"),
        "=DYNAMIC_PRESSURE(IFERROR(C1,0),1000)",
        "=DYNAMIC_PRESSURE(IFERROR(PIPE_VELOCITY(A1,0.05),0),1000)",
    ],
)
def test_no_formula_hides_that_a_call_is_not_followed(live, hiding):
    cells = {"A1": 0.002, "C1": "=PIPE_VELOCITY(A1,0.05)", "C2": "=C1*2", "C3": hiding}
    copy = live(cells, {"hidden": "=IFERROR(Sheet1!$C$1,0)"})
    assert copy("C3", A1=0.003) > 0
    assert copy("C3", A1="3 L/s") == NA


def test_a_catcher_that_rests_on_no_call_is_left_alone(live):
    own = "IFERROR(VLOOKUP(A1,E1:F2,2,FALSE),0)"
    copy = live({"A1": 0.002, "C1": "=PIPE_VELOCITY(A1,0.05)", "C2": f"={own}"})
    assert copy.book.formula(Address("Sheet1", 2, 3)).text == own


def test_a_table_is_pinned_to_every_cell_of_its_ranges(live):
    cells = {"A1": "120 L/h", "A2": "80 L/h", "B1": 4000, "B2": 9000}
    copy = live(cells | {"D1:D2": '{=BALANCE_KV(A1:A2,B1:B2,"999.1 kg/m3")}'})
    assert copy("D1:D2") == pytest.approx([0.12 / math.sqrt(0.08), 0.08 / math.sqrt(0.03)])
    for change in ({"B2": 9001}, {"A1": "120 l/h"}, {"B1": None}, {"B1": "4000"}):
        assert copy("D1:D2", **change) == [NA, NA]
    assert "BALANCE_KV is pinned" in copy.reasons()
    assert "Pinned to all their inputs:\n  BALANCE_KV" in copy.printed


def test_a_pinned_range_may_hold_texts_that_look_like_dates(live):
    cells = {"A1": "1-2", "A2": "E-101", "B1": 0.002, "B2": 0.001}
    copy = live(
        cells | {"C1": '=LET(_xlpm.q,VLOOKUP("E-101",A1:B2,2,FALSE),PIPE_VELOCITY(_xlpm.q,0.05))'}
    )
    assert copy("C1") == pytest.approx(speed(0.001))
    assert copy("C1", B2=0.003) == NA


@pytest.mark.parametrize(
    "formula", ["=LET(_xlpm.q,A1,PIPE_VELOCITY(_xlpm.q,0.05))", "=PIPE_VELOCITY(A1:A3*1,0.05)"]
)
def test_a_call_that_cannot_be_moved_is_pinned_with_its_formula(live, formula):
    copy = live({"A1": 0.002, "A2": 0.001, "C1": formula})
    assert copy("C1") == pytest.approx(speed(0.002))
    assert copy("C1", A1=0.003) == NA


def test_a_check_never_reads_ok_where_it_cannot_be_made(live):
    copy = live({"A1": 0.003, "C1": '=HYDRO_CHECK("DARCY_DP",A1,0.05,10,"steel","water 20 C")'})
    assert copy("C1", A1=0.004) == "OK"
    assert copy("C1", A1=0.02).startswith("not checked in this copy. It needs abs(v) ≤ 2.4")


def test_a_warning_stands_while_its_inputs_do(live):
    copy = live({"A1": 0.02, "C1": '=HYDRO_CHECK("DARCY_DP",A1,0.05,10,"steel","water 20 C")'})
    assert "10.2 m/s" in copy("C1")
    assert copy("C1", A1=0.021).startswith("not checked")
    assert copy("C1", A1=0.004) == "OK"


def test_text_stays_text_and_sheets_keep_their_names(live):
    cells = {"Working!A1": 1, "A1": '"&1&"=2', "C1": "=IFERROR(PIPE_ROUGHNESS(A1),7)"}
    copy = live(cells | {"C2": "=PIPE_VELOCITY(Working!A1,1)"})
    assert copy("C1:C2") == pytest.approx([7, 4 / math.pi])
    assert [sheet.name for sheet in copy.book.sheets][:3] == ["Sheet1", "Working", "Working 2"]


def test_a_file_as_excel_saves_it_loses_its_link_and_every_call(tmp_path):
    copy = Live(excel_style(tmp_path / "book.xlsx"))
    assert not any("xlhydro" in path for path in copy.book.links.values())
    texts = [f.text for f in copy.book.formulas()] + [name.text for name in copy.book.names]
    own = {call.name for text in texts for call in find_calls(text) if not call.prefix}
    assert not own & {*CATALOGUE, "ANCHORARRAY", "SINGLE"}


def test_the_command(tmp_path):
    book = calculated(tmp_path / "book.xlsx", {"A1": 0.002, "C1": "=PIPE_VELOCITY(A1,0.05)"})
    status, printed = run("freeze", "--live", book, "-o", tmp_path / "out.xlsx")
    assert status == 0
    assert "Live:\n  PIPE_VELOCITY, 1 call: Sheet1!C1\nTested on changed inputs: " in printed
    assert run("calc", tmp_path / "out.xlsx")[0] == 0


def test_an_output_that_cannot_be_written_is_refused_before_the_work(tmp_path, capsys):
    assert (
        run("freeze", "--live", tmp_path / "unread.xlsx", "-o", tmp_path / "no" / "out.xlsx")[0]
        == 2
    )
    assert "cannot write" in capsys.readouterr().err


def test_what_cannot_be_made_live_is_refused_by_name(live, monkeypatch):
    with pytest.raises(HydroFileError, match=r"Sheet1!C1 live: an argument uses INDIRECT"):
        live({"A1": 0.002, "C1": '=PIPE_VELOCITY(INDIRECT("A1"),0.05)'})
    monkeypatch.setattr(live_copy, "MAX_RESULTS", 2)
    with pytest.raises(HydroFileError, match="give 3 results, and a live copy holds at most 2"):
        live({"C1#": "=PIPE_VELOCITY({1;2;3},1)"})


def test_the_self_test_finds_a_stale_formula(live, monkeypatch):
    monkeypatch.setattr(compiler._FormCompiler, "_number", lambda self, run, variable, usual: usual)
    with pytest.raises(HydroFileError, match=r"failed its own test: Sheet1!C1 gave 1\.0185"):
        live({"A1": 0.002, "C1": "=PIPE_VELOCITY(A1,0.05)"})


def test_rows_whose_texts_start_and_end_alike_are_told_apart(live):
    texts = ["steam 10 barg", "steam 250 C 10 barg", "water 20 C", "water 3 barg 20 C"]
    cells = {f"A{n}": text for n, text in enumerate(texts, 1)}
    copy = live(cells | {f"C{n}": f"=FLUID_DENSITY(A{n})" for n in range(1, 5)})
    assert copy("C1:C4") == pytest.approx([5.6423, 4.7512, 998.21, 998.34], rel=1e-4)  # IAPWS


def test_a_size_in_inches_that_is_typed_as_a_number_follows_its_series(live):
    """The bores of NPS 4 and NPS 2½ in schedule 40 are 4.026 in and 2.469 in."""
    copy = live({"A1": 4, "A2": '=PIPE_ID(A1,40,"in")'})
    assert [copy("A2"), copy("A2", A1=2.5)] == pytest.approx([4.026, 2.469], abs=0.002)


def test_a_cell_is_pinned_if_it_uses_a_name_whose_call_cannot_be_moved(live):
    names = {"speed": "=_xlfn.LET(_xlpm.q,Sheet1!$A$1,PIPE_VELOCITY(_xlpm.q,0.05))"}
    copy = live({"A1": 0.002, "C1": "=speed*2"}, names)
    assert copy("C1") == pytest.approx(2 * speed(0.002))
    assert copy("C1", A1=0.003) == NA
