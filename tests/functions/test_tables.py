"""Tables as people lay them out: each gives the clean table's result, or names the cause."""

import pytest

from tests.functions.formulas import call
from xlhydro.cells import CellError

NODES = [["id", "head", "demand", "elevation"], [1.0, 30.0, None, None], [2.0, None, 0.004, 3.048]]
HEADER = ["id", "from", "to", "length", "diameter", "roughness"]
ROW = ["P", 1.0, 2.0, 304.8, 0.1016, 4.5e-5]


def solve(nodes=NODES, links=(HEADER, ROW)):
    width = max(map(len, links))
    links = [[*row, *[None] * (width - len(row))] for row in links]
    return call("NETWORK_NODES", nodes, links, 998.0, 1e-3)


def changed(row, **cells):
    return [cells.get(name, cell) for name, cell in zip(HEADER, row, strict=True)]


@pytest.mark.parametrize(
    "links",
    [
        [HEADER[::-1], ROW[::-1]],
        [[None, None, None, "ft"], HEADER, changed(ROW, length=1e3)],
        [[*HEADER[:4], "Unit", *HEADER[4:]], [*ROW[:3], 1e3, "ft", *ROW[4:]]],
        [[*HEADER[:4], None, *HEADER[4:]], [*ROW[:3], "1 000", "ft", *ROW[4:]]],
        [[*HEADER, "K (fittings)", "Year"], [*ROW, 0.0, 1998.0]],
        [[name.upper() + " " for name in HEADER], ROW],
        [["Pipes, block A"], [], HEADER, [], ROW, ["", " "]],
        [[None, *HEADER, "Notes", "Pressure class"], [None, *ROW, CellError("#N/A"), "PN16"]],
        [HEADER, ROW, *[[]] * 200_000],
        [
            ["Link", "Start node", "End node", "L", "Bore", "Material"],
            changed(ROW, roughness="steel"),
        ],
        [HEADER, changed(ROW, **{"from": "1", "to": " 2\u00a0"})],
        [HEADER, changed(ROW, length="304,8", diameter="4 in", roughness="0,045\u00a0mm")],
        [changed(HEADER, length="Length [ft]"), changed(ROW, length="1 000")],
        [changed(HEADER, length="Length [ft]"), changed(ROW, length="304.8 m")],
        *(
            [changed(HEADER, length=text), changed(ROW, length=1000)]
            for text in (
                "Length (ft)",
                "length\n[ft]",
                "Length, ft",
                "Length ft",
                "length_ft",
                "L/ft",
            )
        ),
        [
            changed(HEADER, length="Length in ft", diameter="Diameter in"),
            changed(ROW, length=1e3, diameter=4.0),
        ],
        [
            HEADER,
            [None, None, "-", "ft", "[in]", "(mm)"],
            changed(ROW, length=1e3, diameter=4.0, roughness=0.045),
        ],
    ],
)
def test_layouts_that_mean_the_same(links):
    assert solve(links=links)[2] == [2.0, *map(pytest.approx, solve()[2][1:])]


@pytest.mark.parametrize(
    ("links", "words"),
    [
        ([ROW], 'no column is headed "id"'),
        ([[*HEADER, "Open/closed"], [*ROW, "closed"]], "if it is the status"),
        ([[*HEADER, "Check valve"], [*ROW, "yes"]], "a column headed status"),
        ([[*HEADER, "Fittings"], [*ROW, "10 x widget"]], "is not a known fitting"),
        ([[*HEADER, "Equivalent pipe [m]"], [*ROW, 12.0]], "add it to length"),
        ([[*HEADER[:4], "unit", *HEADER[4:]], [*ROW[:4], "fet", *ROW[4:]]], '"fet" is not a known'),
        ([changed(HEADER, diameter="Size [in]"), changed(ROW, diameter=4.0)], "add the schedule"),
        ([HEADER], "a header and no rows"),
        ([changed(HEADER, length="Lenght"), ROW], 'the heading "Lenght" is not known'),
        ([changed(HEADER, length="Length [furlong]"), ROW], '"furlong" is not a known unit'),
        ([changed(HEADER, length="Length [kPa]"), ROW], "unit of pressure"),
        ([[*HEADER, "Valve K"], [*ROW, 5.0]], 'the heading "Valve K" is not known'),
        ([[*HEADER, "bore"], [*ROW, 0.1]], 'two columns are read as "diameter"'),
        ([HEADER, changed(ROW, length="1,000")], 'row 2 ("P"): length: "1,000" could be'),
        ([HEADER, changed(ROW, length=True)], "TRUE is not a number"),
        ([HEADER, ROW, [None, None, 1.0, 10.0, 0.1, 0.0]], "row 3: id: it is blank"),
    ],
)
def test_layouts_that_are_refused(links, words):
    error = solve(links=links)
    assert (error.code, words in error.message) == ("#VALUE!", True), error.message


@pytest.mark.parametrize(
    "heading",
    [
        "elevaton",
        "Level [m]",
        "Höjd (m)",
        "Elevation above datum",
    ],
)
def test_a_heading_that_is_nearly_right_never_becomes_zero(heading):
    assert "is not known" in solve([[*NODES[0][:3], heading], *NODES[1:]]).message


@pytest.mark.parametrize(("heading", "value"), [("Elev ft AMSL", 10.0), ("Elevation m AOD", 3.048)])
def test_an_elevation_may_name_its_datum(heading, value):
    nodes = [[*NODES[0][:3], heading], NODES[1], [*NODES[2][:3], value]]
    assert solve(nodes)[2][2] == pytest.approx(solve()[2][2])


@pytest.mark.parametrize("heading", ["Flow [L/s]", "Förbrukning (m3/h)", "Peak demand"])
def test_nor_does_a_demand_under_another_name(heading):
    assert (
        "if it is the demand" in solve([["id", "head", heading, "elevation"], *NODES[1:]]).message
    )


@pytest.mark.parametrize("heading", ["zeta", "Σζ", "MinorLoss", "Minor loss coeff."])
def test_other_names_for_k(heading):
    assert solve(links=[[*HEADER, heading], [*ROW, 5.0]]) == solve(
        links=[[*HEADER, "k"], [*ROW, 5.0]]
    )


@pytest.mark.parametrize(
    ("heading", "size", "schedule"),
    [
        ("Size [in]", 3.0, 160.0),
        ("NPS", "3", "Sch 160"),
        ("DN", 80.0, "160"),
        ("Size", "DN80", 160.0),
    ],
)
def test_a_nominal_size_beside_its_schedule(heading, size, schedule):
    links = [
        [*changed(HEADER, diameter=heading), "Schedule"],
        [*changed(ROW, diameter=size), schedule],
    ]
    assert solve(links=links)[2][1] == pytest.approx(
        solve(links=[HEADER, changed(ROW, diameter="66.64 mm")])[2][1]
    )


def test_a_fraction_under_a_heading_in_inches():
    links = [changed(HEADER, diameter="Bore [in]"), changed(ROW, diameter="3 1/2")]
    assert solve(links=links)[2][1] == pytest.approx(
        solve(links=[HEADER, changed(ROW, diameter=0.0889)])[2][1]
    )


def test_numbers_that_are_skipped_are_named():
    links = [[*HEADER, "Notes", "Verlust"], [*ROW, "new", 5.0]]
    check = call("HYDRO_CHECK", "NETWORK_LINKS", NODES, links, 998.0, 1e-3)
    assert 'links: the numbers under "Verlust" are not used' in check


def test_a_heading_that_is_an_error_comes_out_as_that_error():
    assert solve(links=[[*HEADER, CellError("#REF!")], [*ROW, 5.0]]).code == "#REF!"


@pytest.mark.parametrize("column", ["id", "to", "length"])
def test_an_error_in_a_cell_comes_out_as_that_error(column):
    assert solve(links=[HEADER, changed(ROW, **{column: CellError("#REF!")})]).code == "#REF!"


def test_the_limit_on_rows():
    assert "the limit is 100,000" in solve(links=[HEADER, *[ROW] * 100_001]).message


@pytest.mark.parametrize("heading", ["k [mm]", "ks (mm)", "K, mm", "k_s [mm]"])
def test_k_in_a_unit_of_length_is_the_roughness(heading):
    links = [[*changed(HEADER, roughness=heading), "K"], [*changed(ROW, roughness=0.045), 5.0]]
    expected = solve(links=[[*HEADER, "k"], [*ROW, 5.0]])
    assert solve(links=links)[2][1] == pytest.approx(expected[2][1])


@pytest.mark.parametrize(
    "rows",
    [
        [changed(ROW, length="1.500"), changed(ROW, id="Q", length="12,5")],
        [changed(ROW, length="1.500 m"), changed(ROW, id="Q", length="1.200,5 m")],
        [changed(ROW, length="1.500", roughness="0,045 mm")],
    ],
)
def test_a_point_among_decimal_commas_may_group_thousands(rows):
    message = solve(links=[HEADER, *rows]).message
    assert 'row 2 ("P"): length: "1.500" could be 1500 or 1.5' in message


def test_among_decimal_points_it_is_one():
    rows = [changed(ROW, length="1.500"), changed(ROW, id="Q", length="12.5")]
    numbers = [changed(ROW, length=1.5), changed(ROW, id="Q", length=12.5)]
    assert solve(links=[HEADER, *rows]) == solve(links=[HEADER, *numbers])


def test_so_too_in_a_pump_curve():
    curve = [["Flow [L/h]", "Head [m]"], ["0", "5,8"], ["1.500", "4,5"], ["3.000", "2"]]
    assert (
        "could be 1500" in call("PUMP_DUTY", curve, 1.0, 0.025, 30.0, "steel", "water 20 C").message
    )


@pytest.mark.parametrize(
    "label", ["Total", "TOTAL:", "Totals", "Sum", "Σ", "Total demand", "Summe"]
)
def test_a_row_of_totals_is_skipped(label):
    nodes = [*NODES, [label, None, 0.004, None]]
    assert solve(nodes, [HEADER, ROW, [label, None, None, 304.8]]) == solve()
    assert solve(links=[HEADER, ROW, [None, None, label, CellError("#REF!")]]) == solve()


def test_a_node_or_link_that_is_called_total_is_kept():
    nodes = [*NODES[:2], ["Total", *NODES[2][1:]], ["Sum", None, 0.004, None]]
    found = solve(nodes, [HEADER, changed(ROW, id="Total", to="total")])
    assert found[2:] == [["Total", *solve()[2][1:]]]


def test_a_total_under_a_pump_curve_is_no_point_of_it():
    curve = [
        ["Point", "Flow [m3/h]", "Head [m]"],
        ["a", 0.0, 30.0],
        ["b", 20.0, 25.0],
        ["c", 40.0, 9.0],
    ]
    system = (10.0, 0.08, 100.0, "steel", "water 20 C")
    assert call("PUMP_DUTY", [*curve, ["Total", 60.0, 64.0]], *system) == call(
        "PUMP_DUTY", curve, *system
    )


@pytest.mark.parametrize(
    ("heading", "size", "is_doubted"),
    [
        ("Diameter [in]", 1.0, True),
        ("Diameter [mm]", 25.0, True),
        ("Diameter [in]", 0.957, False),
        ("Inside diameter [in]", 1.0, False),
        ("Size [in]", 1.0, False),
    ],
)
def test_a_schedule_that_is_not_used_is_doubted(heading, size, is_doubted):
    header = ["id", "from", "to", "length", heading, "schedule", "C"]
    links = [header, ["P", 1.0, 2.0, 3.0, size, 80.0, 120.0]]
    said = call("HYDRO_CHECK", "NETWORK_LINKS without advice", NODES, links, 998.0, 1e-3)
    assert ('"DN25 sch 80" (bore 24.3 mm)' in said) if is_doubted else said == "OK"
