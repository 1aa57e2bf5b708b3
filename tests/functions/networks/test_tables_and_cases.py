"""Pumps, valves, equipment and supplies in tables of their own; results row for row; and cases."""

import math

import pytest
from pytest import approx

import xlhydro
from tests.functions.formulas import call

NODES = [
    ["id", "head [m]", "demand [L/s]"],
    ["R", 10, None],
    ["A", None, None],
    [None] * 3,
    ["B", None, 10],
]
LINKS = [
    ["id", "from", "to", "length [m]", "bore [mm]", "Wall [H-W C]"],
    ["P", "A", "B", 200, 100, 120],
]
#: On 40 − 0.05·Q².
PUMPS = [
    ["pump", "from", "to", "flow [L/s]", "head [m]", "efficiency"],
    [None, "R", "A", 0, 40, 0],
    [None, None, None, 8, 36.8, 0.6],
    [None, None, None, 12, 32.8, 0.8],
    [None, None, None, 20, 20, 0.5],
]
WEIGHT = 998.21 * 9.80665


def lost(flow):
    return 10.667 * 200 * flow**1.852 / (120**1.852 * 0.1**4.871)


def records(table):
    return [
        dict(zip((name.split(" [")[0] for name in table[0]), row, strict=True)) for row in table[1:]
    ]


def rows(table, links=LINKS, **more):
    return records(
        xlhydro.network_rows(NODES, links, "water 20 C", table=table, **{"pumps": PUMPS} | more)
    )


def test_each_result_is_level_with_its_input():
    assert [row["head"] for row in rows("nodes")] == [
        10,
        approx(45),
        "",
        approx(45 - lost(0.01), 1e-5),
    ]
    (pump,) = rows("pumps")
    assert (pump["id"], pump["curve points"]) == ("pump 1", 4)
    assert pump["shaft power"] == approx(WEIGHT * 0.01 * 35 / 0.7, rel=1e-4)


def test_points_that_name_their_pump_may_be_sorted():
    named = [[name, *row[1:]] for name in "XY" for row in PUMPS[1:]]
    found = rows("pumps", pumps=[PUMPS[0], *sorted(named, key=lambda row: row[4])])
    assert [row["pump head"] for row in found if row["id"]] == approx([38.75] * 2)


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (1, 0, 2, 3), (0, 1, 3, 2)])
def test_a_point_among_the_links_is_of_the_pump_that_it_names(order):
    body = [
        ["X", "R", "A", None, None, None, 0, 40],
        ["X", None, None, None, None, None, 10, 35],
        ["X", None, None, None, None, None, 20, 20],
        [*LINKS[1], None, None],
    ]
    links = [[*LINKS[0], "pump flow [L/s]", "pump head [m]"], *(body[row] for row in order)]
    assert rows("nodes", links, pumps=None)[1]["head"] == approx(45)


def test_npsh_follows_the_atmosphere():
    (pump,) = rows("pumps", p_atm="80 kPa")
    assert pump["NPSH available"] == approx(10 + (80000 - 2339) / WEIGHT, rel=1e-4)


def test_a_valve_is_known_by_the_unit_in_its_heading():
    links = [[*LINKS[0], "Valve [Cv]"], [*LINKS[1], 100]]
    assert rows("links", links)[0]["head loss"] == approx(lost(0.01) + 1.585**2 * 0.7037, rel=1e-3)


def test_a_fault_in_a_further_table_names_it():
    valves = [["id", "from", "to", "type", "setting"], ["V", "A", "Z", "PRV", "2 bar"]]
    error = call("NETWORK_LINKS", NODES, LINKS, "water 20 C", *[None] * 4, PUMPS, valves)
    assert 'row 2 of valves ("V"): it runs to "Z"' in error.message


def cases(*changes):
    table = [["case", "item", "value"], *map(list, changes)]
    return records(xlhydro.network_cases(NODES, LINKS, "water 20 C", pumps=PUMPS, changes=table))


@pytest.mark.parametrize(
    ("changes", "head"),
    [
        ([("x", "all demands", "120%")], 42.8 - lost(0.012)),
        ([("x", "b Demand", "43.2 m3/h")], 42.8 - lost(0.012)),
        ([("x", "demand of B", "120%"), ("x", "R head", "15 m")], 47.8 - lost(0.012)),
        ([("x", "pump 1 speed", "90%")], 10 + 0.81 * 40 - 5 - lost(0.01)),
        ([("x", "all speeds", "90%")], 10 + 0.81 * 40 - 5 - lost(0.01)),
        ([("x", "P length", "50%"), ("X", "P C", "60")], 45 - lost(0.01) / 2 * 2**1.852),
    ],
)
def test_a_case_changes_its_inputs_and_no_other_case(changes, head):
    entered, changed, same = cases(*changes, ("same", "P status", "open"))
    assert changed["lowest pressure"] == approx(WEIGHT * head, rel=1e-4)
    assert (
        entered["lowest pressure"]
        == same["lowest pressure"]
        == approx(WEIGHT * (45 - lost(0.01)), rel=1e-4)
    )


@pytest.mark.parametrize("item", ["pump 1 efficiency", "all efficiency"])
def test_a_new_efficiency_holds_along_the_whole_curve(item):
    _, worn = cases(("worn", item, "50%"))
    assert worn["shaft power"] == approx(WEIGHT * 0.01 * 35 / 0.5, rel=1e-4)


def test_another_fluid_has_its_own_vapour_pressure():
    _, hot = cases(("hot", "fluid", "water 90 C"))
    assert hot["lowest NPSH available"] == approx(10 + (101325 - 70182) / 965.3 / 9.80665, rel=1e-3)


@pytest.mark.parametrize(
    ("item", "value", "words"),
    [
        ("B demand", 0.5, "needs its unit"),
        ("B demand", "+10%", 'such as "110%"'),
        ("A demand", "110%", "no number is entered"),
        ("all status", "closed", "changes nothing"),
        ("all k", "5", "changes nothing"),
        ("P speed", "90%", "names no pump"),
        ("temperature", "60 C", 'write "fluid"'),
        ("Q status", "closed", "names no input"),
        ("pump 1 pump head", "50 m", "cannot change"),
        ("P schedule", "80", "change the size"),
        ("P status", "closed", '"B" is cut off'),
    ],
)
def test_a_case_that_fails_says_why_and_stops_no_other(item, value, words):
    entered, failed = cases(("x", item, value))
    assert words in failed["error"] and failed["lowest pressure"] == "" and not entered["error"]


@pytest.mark.parametrize("order", [1, -1])
def test_a_cases_own_viscosity_holds_wherever_its_row_stands(order):
    nodes = [["id", "head [m]", "demand [L/s]"], ["R", 10, None], ["A", None, 0.1]]
    links = [
        ["id", "from", "to", "length [m]", "bore [mm]", "roughness"],
        ["P", "R", "A", 50, 25, 0],
    ]
    changes = [["x", "viscosity", "50 cP"], ["x", "fluid", "water 20 C"]][::order]
    table = [["case", "item", "value"], *changes]
    _, thick = records(xlhydro.network_cases(nodes, links, "water 60 C", changes=table))
    poiseuille = 128 * 0.05 * 50 * 1e-4 / (math.pi * 0.025**4)
    assert thick["lowest pressure"] == approx(10 * WEIGHT - poiseuille, rel=1e-4)
