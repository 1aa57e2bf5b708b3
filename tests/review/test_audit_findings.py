"""What an audit finds, and above all what it must not pass."""

import hashlib
import re

import pytest

from tests.review.books import CALL, SPEED, audit, calculated, found, message, run, speed
from tests.workbook.books import make, patch
from xlhydro import __version__
from xlhydro.review.audit import calculations

BAD = "PIPE_VELOCITY(0.002,50)"
TRANSITIONAL = "FRICTION_FACTOR(3000,0.001)"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def test_a_sound_workbook_has_no_findings(path):
    report = audit(make(path, {"A1": (f"={CALL}", SPEED), "A2": ("=A1*2", 2 * SPEED)}))
    assert (report["status"], report["outcome"], report["findings"]) == (0, "clean", [])
    assert (report["calls"], report["formulas"]["agrees"]) == (1, 2)
    assert report["sha256"] == hashlib.sha256(path.read_bytes()).hexdigest()
    assert report["versions"]["xlhydro"] == __version__


def test_a_differing_value_gives_both_values_and_its_label(path):
    report = audit(make(path, {"A1": "Velocity", "B1": (f"={CALL}", 1.5)}))
    assert (report["status"], report["outcome"]) == (1, "faults")
    (finding,) = report["findings"]
    assert (finding["where"], finding["label"], finding["saved"]) == ("Sheet1!B1", "Velocity", 1.5)
    assert finding["recomputed"] == pytest.approx(SPEED, rel=1e-14)
    assert "saved 1.5, recomputed 1.018592  +47.3%" in run("audit", path)[1]


def test_a_stale_value_downstream_of_a_sound_call_is_found(path):
    report = audit(make(path, {"A1": (f"={CALL}", SPEED), "Other!A2": ("=Sheet1!A1*2", 2.0)}))
    assert found(report) == {("differs", "A2")}


@pytest.mark.parametrize(
    ("formula", "saved", "differs"),
    [
        (CALL, SPEED * (1 + 1e-13), False),
        (CALL, SPEED * (1 + 1e-8), True),
        (CALL, round(SPEED, 4), True),
        (CALL, "#NAME?", True),
        (f"{CALL}*1E-6", SPEED * 1.001e-6, True),
        (f"{CALL}-{CALL}", 3e-16, False),
        ("FLOW_REGIME(100)", "laminar", False),
        ("FLOW_REGIME(100)", "turbulent", True),
        (f"{CALL}>1", 1, False),
        (f"{CALL}>1", False, True),
    ],
)
def test_what_counts_as_a_difference(path, formula, saved, differs):
    report = audit(make(path, {"A1": (f"={formula}", saved)}))
    assert found(report) == ({("differs", "A1")} if differs else set())


def test_close_values_are_printed_with_enough_digits_to_differ(path):
    printed = run("audit", make(path, {"A1": (f"={CALL}", SPEED * (1 + 1e-8))}))[1]
    saved, recomputed = re.search(r"saved (\S+), recomputed (\S+)", printed).groups()
    assert saved != recomputed


def test_an_error_has_its_message_and_comes_before_those_it_causes(path):
    report = audit(calculated(path, {"A1": "=A2+1", "A2": f"={BAD}"}))
    assert report["status"] == 1
    assert [(f["kind"], f["cell"]) for f in report["findings"]] == [
        ("error", "A2"),
        ("error", "A1"),
    ]
    assert 'write "50 mm"' in message(report, "error", "A2")
    assert message(report, "error", "A1") == "#NUM! passed on from Sheet1!A2"


def test_a_saved_number_in_a_cell_that_now_fails_is_both_findings(path):
    assert found(audit(make(path, {"A1": (f"={BAD}", 1.02)}))) == {
        ("differs", "A1"),
        ("error", "A1"),
    }


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (f"IFERROR({BAD},0)", "50 mm"),
        (f"IF(ISERROR({BAD}),0,1)", "50 mm"),
        (f"COUNT({BAD})", "50 mm"),
        (f"IFERROR(DYNAMIC_PRESSURE({BAD},998),0)", "50 mm"),
        ("IFERROR(PIPE_VELOCITY(1/0,0.05),0)", "#DIV/0!"),
    ],
)
def test_an_error_that_the_formula_swallows_is_found_once(path, formula, cause):
    report = audit(calculated(path, {"A1": f"={formula}"}))
    assert (report["status"], report["outcome"]) == (0, "notices")
    assert len(report["findings"]) == 1
    assert cause in message(report, "hidden_error", "A1")
    assert message(report, "hidden_error", "A1").endswith("the cell shows 0")


def test_the_elements_of_an_array_are_reported_in_their_own_cells(path):
    cells = {
        "A1#": "=FRICTION_FACTOR({1E5;3000;-1},0.001)",
        "B1#": "=IFERROR(FRICTION_FACTOR({1E5;-1},0.001),0)",
        "C1": "{=SUM(FRICTION_FACTOR({1E5;3000},0.001))}",
        "D1#": "=SORT(FRICTION_FACTOR({3000;1E5},0.001))",
    }
    report = audit(calculated(path, cells))
    assert found(report) == {
        *(("warning", "A2"), ("error", "A3"), ("hidden_error", "B2")),
        *(("warning", "C1"), ("warning", "D1")),
    }
    assert message(report, "warning", "C1").endswith("(row 2, column 1 of the call)")


def test_calls_are_found_when_nested_in_names_and_on_hidden_sheets(path):
    cells = {"A1": f"=ROUND(1+{TRANSITIONAL},3)", "A2": "=used*2", "Secret!A3": f"={TRANSITIONAL}"}
    names = {"used": f"={TRANSITIONAL}", "spare": f"={TRANSITIONAL}", "broken": f"={BAD}"}
    calculated(path, cells, names, lambda book: book.get_worksheet_by_name("Secret").very_hidden())
    report = audit(path)
    assert found(report) == {
        *(("warning", "A1"), ("warning", "A3"), ("warning", "the name used")),
        *(("warning", "the name spare"), ("hidden_error", "the name broken")),
    }
    calculated(path, {"Secret!A3": f"={BAD}"}, finish=lambda book: book.worksheets()[1].hide())
    assert "Secret!A3 [hidden]  #NUM!" in run("audit", path)[1]


def test_names_of_one_spelling_on_two_sheets_are_kept_apart(path, tmp_path):
    cells = {"A1": "=Two!v", "Two!A1": 1, "Three!A1": 1}
    names = {"Sheet1!v": f"={CALL}", "Two!v": f"=1+ABS({TRANSITIONAL})", "Three!v": f"={BAD}"}
    report = audit(calculated(path, cells, names), "-o", tmp_path / "report.html")
    assert found(report) == {("warning", "the name Two!v"), ("hidden_error", "the name Three!v")}
    assert (report["calls"], report["not_reached"]) == (3, [])


def test_a_name_that_is_defined_twice_is_audited_as_it_is_calculated(path, tmp_path):
    make(path, {}, {"v": f"=ABS(ABS({BAD}))"})
    second = f'<definedName name="V">{TRANSITIONAL}</definedName></definedNames>'
    patch(path, "</definedNames>", second, "xl/workbook.xml")
    assert found(audit(path, "-o", tmp_path / "report.html")) == {("warning", "the name V")}


def test_a_branch_that_is_not_taken_is_listed_and_not_counted_as_made(path):
    names = {"later": f"=_xlfn.LAMBDA(_xlpm.x,{BAD})"}
    report = audit(calculated(path, {"A1": f"=IF(1>0,{CALL},{TRANSITIONAL})"}, names))
    assert (report["calls"], report["findings"]) == (1, [])
    assert [(entry["where"], entry["function"]) for entry in report["not_reached"]] == [
        ("Sheet1!A1", "FRICTION_FACTOR"),
        ("the name later", "PIPE_VELOCITY"),
    ]
    assert "2 that these inputs do not reach" in run("audit", path)[1]


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("PIPE_VELOCITY(MY_FLOW(),0.05)", "MY_FLOW"),
        ("IFERROR(PIPE_VELOCITY(MY_FLOW(),0.05),1)", "MY_FLOW"),
        ("PIPE_VELOCITY('[other.xlsx]Data'!A1,0.05)", "never opened"),
        ('PIPE_VELOCITY(WEBSERVICE("http://example.invalid/"),0.05)', "WEBSERVICE"),
        ("PIPE_VELOCITY(A1/500,0.05)", "circular reference"),
        ("PIPE_VELOCITY(1,,(", "cannot read|ends too soon"),
    ],
)
def test_what_cannot_be_recomputed_is_unchecked_with_all_that_rests_on_it(path, formula, cause):
    cells = {"A1": (f"={formula}", 1.0), "A2": ("=DYNAMIC_PRESSURE(A1,1000)", 500.0)}
    report = audit(make(path, cells))
    assert (report["status"], report["outcome"]) == (1, "incomplete")
    assert found(report) == {("unchecked", "A1"), ("unchecked", "A2")}
    assert re.search(cause, message(report, "unchecked", "A1"))
    assert (report["formulas"]["agrees"], report["formulas"]["unchecked"]) == (0, 2)


@pytest.mark.parametrize("definition", ["=PIPE_VELOCITY(MY_FLOW(),1)", "=PIPE_VELOCITY(1,("])
def test_a_name_that_cannot_be_recomputed_is_unchecked(path, definition):
    assert found(audit(make(path, {"A1": 1}, {"v": definition}))) == {("unchecked", "the name v")}


def test_a_call_in_a_format_or_a_validation_is_unchecked(path):
    def rules(book):
        sheet, bold = book.worksheets()[0], book.add_format({"bold": True})
        for cells, rule in (("B1:B9", f"={CALL}>1"), ("C1", '=C1="NPSHA(1)"')):
            sheet.conditional_format(cells, {"type": "formula", "criteria": rule, "format": bold})
        sheet.data_validation("A1", {"validate": "custom", "value": "=PIPE_VELOCITY(A1,0.05)<3"})

    assert found(audit(make(path, {"A1": 0.002}, finish=rules))) == {
        ("unchecked", "the conditional format of B1:B9 on Sheet1"),
        ("unchecked", "the data validation of A1 on Sheet1"),
    }


def test_a_cell_with_no_saved_value_or_a_changing_one_is_not_said_to_agree(path):
    report = audit(make(path, {"A1": f"={CALL}", "A2": ("=TODAY()", 40000), "A3": ("=A2+1", 1)}))
    assert found(report) == {("uncompared", cell) for cell in ("A1", "A2", "A3")}
    assert (report["status"], report["outcome"], report["formulas"]["agrees"]) == (0, "notices", 0)


def test_an_array_that_has_changed_its_size_differs(path):
    calculated(path, {"A1": 3, "B1#": "=PIPE_VELOCITY(SEQUENCE(A1)/1000,0.05)"})
    report = audit(patch(path, '<c r="A1"><v>3</v>', '<c r="A1"><v>2</v>'))
    (finding,) = report["findings"]
    assert (finding["cell"], finding["recomputed"]) == ("B3", None)
    assert finding["saved"] == pytest.approx(speed(0.003))


def test_another_version_in_a_banner_is_a_remark_and_no_fault(path):
    report = audit(make(path, {"A1": ('="xlhydro "&HYDRO_VERSION()', "xlhydro 0.0.9")}))
    assert (report["status"], found(report)) == (0, {("origin", "the workbook")})
    assert "0.0.9" in report["findings"][0]["message"]


def test_a_typed_number_or_another_call_in_a_column_of_copies_is_found(path):
    cells = {f"A{row}": 0.002 for row in range(1, 21)}
    cells |= {f"B{row}": f"=PIPE_VELOCITY(A{row},0.05)" for row in range(1, 21)}
    cells |= {"B5": 1.02, "B9": "=PIPE_VELOCITY(A8,0.05)", "B12": "=SUM(B1:B11)", "B15": "Wing B"}
    assert found(audit(calculated(path, cells))) == {("odd", "B5"), ("odd", "B9")}


def line_list(path, changes):
    cells = {"A1": "Flow", "B1": "Speed", "C1": "Design", "D1": "Check", "E1": "So far"}
    for n in range(2, 21):
        cells |= {f"A{n}": 0.002, f"B{n}": f"=PIPE_VELOCITY(A{n},0.05)", f"C{n}": f"=B{n}*1.1"}
        cells |= {f"D{n}": f'=IF(C{n}<2,"OK","FAST")', f"E{n}": f"=E{n - 1}+N(A{n})"}
    return audit(calculated(path, cells | {"E2": 0} | changes))


@pytest.mark.parametrize(
    "changes",
    [
        *({cell: 1.02} for cell in ("B2", "B20", "C9", "C20", "E20")),
        *({"B9": held} for held in ("=1.02", "1,02", "=B8", None)),
        {"B20": "=PIPE_VELOCITY(A19,0.05)"},
        {"C9": "=B9*1.01"},
        {"D9": "OK"},
        {f"B{row}": 1.02 for row in range(6, 14)},
        {f"B{row}": 1.02 for row in range(17, 21)},
    ],
    ids=str,
)
def test_each_way_to_break_a_column(path, changes):
    odd = {cell for kind, cell in found(line_list(path, changes)) if kind == "odd"}
    assert odd == changes.keys()


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"A21": "=SUM(A2:A20)", "B21": "=MAX(B2:B20)", "C21": "=C20"},
        {"A21": "Limit", "B21": 2.4},
        {"A9": "Flow", "B9": "Speed", "C9": "Design", "D9": None},
        {f"B{n}": f"=PIPE_VELOCITY(A{n},0.04)" for n in range(12, 21)},
    ],
    ids=["plain", "totals", "limit", "second heading", "two halves"],
)
def test_an_ordinary_layout_is_not_odd(path, changes):
    assert found(line_list(path, changes)) == set()


def test_one_unit_shown_beside_many_results_is_no_column_of_copies(path):
    cells = {"A1": "m", "A2": "kW"} | {f"C{n}": "=$A$1" for n in range(1, 9)} | {"C4": "=$A$2"}
    assert found(audit(calculated(path, cells))) == set()


def test_a_row_of_cases_and_a_table_with_numbers_for_headings(path):
    cells = {f"A{row}": row / 1000 for row in range(2, 8)}
    for index, column in enumerate("BCDEFG"):
        cells[f"{column}1"] = 0.05 + index / 100
        cells |= {f"{column}{n}": f"=PIPE_VELOCITY($A{n},{column}$1)" for n in range(2, 8)}
        cells |= {f"{column}10": 0.002, f"{column}11": f"=PIPE_VELOCITY({column}10,0.05)"}
    assert found(audit(calculated(path, cells))) == set()
    assert found(audit(calculated(path, cells | {"D11": 1.02}))) == {("odd", "D11")}


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (f"IFERROR({CALL}/B1,0)", "#DIV/0!"),
        ('PIPE_VELOCITY(0.002,IFERROR(VLOOKUP("x",D1:E2,2,0),0.05))', "#N/A"),
        ('1+IFERROR(IFERROR(MATCH("x",D1:D2,0),1)/2, -1)', "#N/A"),
        (f"IFERROR({CALL},0)", None),
        ("IF(B1>0,IFERROR(1/B1,0),2)", None),
        ('IFERROR(1/B1,"n/a")&ROUND(1,0)', None),
    ],
)
def test_an_ordinary_error_that_becomes_a_number_is_found(path, formula, cause):
    report = audit(calculated(path, {"A1": f"={formula}"}))
    assert [(f["kind"], f["message"].split()[0]) for f in report["findings"]] == (
        [("hidden_error", cause)] if cause else []
    )


def test_a_substitute_is_found_in_its_own_row_of_a_column_or_an_array(path):
    cells = {f"B{n}": f"=IFERROR(1/A{n},0)" for n in range(1, 6)} | {"C1#": "=IFERROR(1/A1:A5,0)"}
    cells |= {f"A{n}": n - 4 for n in range(1, 6)}
    assert found(audit(calculated(path, cells))) == {("hidden_error", "B4"), ("hidden_error", "C4")}


def test_a_lambda_that_takes_a_function_s_name_is_remarked_on(path):
    names = {"PIPE_VELOCITY": "=_xlfn.LAMBDA(_xlpm.q,_xlpm.d,1.5)"}
    report = audit(calculated(path, {"A1": f"={CALL}"}, names))
    assert found(report) == {("origin", "the name PIPE_VELOCITY")}


def test_a_workbook_whose_calls_are_not_reached_is_not_said_to_have_none(path):
    assert "None calls" not in audit(calculated(path, {"A1": f"=IF(1>0,2,{CALL})"}))["verdict"]


def test_rows_that_alternate_are_not_odd(path):
    cells = {
        f"A{n}": f"=PIPE_VELOCITY(A{n - 1},0.05)" if n % 2 == 0 else 0.002 for n in range(1, 21)
    }
    assert found(audit(calculated(path, cells))) == set()


def test_an_array_too_large_to_search_for_warnings_is_unchecked(path, monkeypatch):
    monkeypatch.setattr(calculations, "MOST_CHECKED", 2)
    report = audit(calculated(path, {"A1#": "=FRICTION_FACTOR({1E5;1E5;3000},0.001)"}))
    assert "only the first 2 of 3" in message(report, "unchecked", "A1")


def test_a_fault_in_the_working_leaves_the_call_unchecked(path, monkeypatch, tmp_path):
    monkeypatch.setattr(calculations, "explain", lambda *_: 1 / 0)
    report = audit(calculated(path, {"A1": f"={CALL}"}), "-o", tmp_path / "report.html")
    assert (report["status"], found(report)) == (1, {("unchecked", "A1")})
    assert report["formulas"]["agrees"] == 0


def test_a_share_that_the_spreadsheet_made_a_number_is_found_where_it_matters(tmp_path):
    tables = {
        1: ("id,head [m],demand [L/s]", "R,30,", "A,,", "B,,2"),
        6: ("id,from,to,kv,pump power [kW]", "V,A,B,40,", "P,R,A,,1"),
        10: ("case,item,value", "Worn,V kv,1.5", "Throttled,V kv,2.5", "Slow,P speed,0.9"),
    }
    cells = {"A20": '=INDEX(NETWORK_CASES(A1:C4,A6:E8,"water 20 C",,,,,,,,,,A10:C13),2,1)'}
    for top, rows in tables.items():
        for row, texts in enumerate(rows, top):
            for column, cell in zip("ABCDE", texts.split(","), strict=False):
                if cell:
                    cells[f"{column}{row}"] = float(cell) if cell[0].isdigit() else cell

    def finish(book):
        for cell in ("C11", "C13"):
            book.worksheets()[0].write(cell, cells[cell], book.add_format({"num_format": "0%"}))

    report = audit(calculated(tmp_path / "cases.xlsx", cells, finish=finish))
    assert [f["cell"] for f in report["findings"] if "it shows" in f["message"]] == ["C11"]
    assert "150%, but is read as the new value 1.5" in message(report, "warning", "C11")
