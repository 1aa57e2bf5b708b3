"""BRANCHED_SYSTEM against values worked out here, and against the network solver."""

import math
import random

import pytest
from pytest import approx

from tests.templates.sheets import coolprop, loss, water
from xlhydro.cells import CellError
from xlhydro.functions import evaluate, explain
from xlhydro.trace.grades import Grade

HEADER = ["id", "fed from", "flow [L/h]", "length [m]", "bore [mm]", "roughness [mm]", "k"]
TREE = [
    ["A", None, None, 14.0, 26.2, 0.0015, 8.0],
    ["B", "A", None, 10.0, 20.2, 0.0015, 2.0],
    ["R1", "A", 300.0, 4.0, 13.6, 0.0015, 9.0],
    ["R2", "B", 250.0, 6.0, 13.6, 0.0015, 9.0],
    ["R3", "B", 400.0, 12.0, 13.6, 0.0015, 9.0],
]
FLOWS = {"A": 950, "B": 650, "R1": 300, "R2": 250, "R3": 400}
HOUSE = [
    ["Section", "Fed from", "Heat load [W]", "Length [m]", "Size", "Fittings", "Equipment [kPa]"],
    ["Boiler", "source", None, 6.0, None, "4 x elbow 90, 2 x ball valve", 8.0],
    ["Up", "Boiler", None, 12.0, None, "2 x tee branch", None],
    ["Lounge", "Boiler", 2400.0, 9.0, None, "6 x elbow 90", 0.5],
    ["Bed", "Up", 1100.0, 8.0, "15 mm table X", "6 x elbow 90", 0.3],
    ["Bath", "Up", 450.0, 5.0, None, "4 x elbow 90", 0.2],
]


def call(table, fluid="water 60 C", options=None, units=None):
    return [table, fluid, None, units, options]


def solved(*args, **more):
    result = evaluate("BRANCHED_SYSTEM", call(*args, **more))
    assert not isinstance(result, CellError), result.message
    names = [heading.partition(" [")[0] for heading in result[0]]
    return {row[0]: dict(zip(names, row, strict=True)) for row in result[1:]}


def said(*args, **more):
    return next(iter(explain("BRANCHED_SYSTEM", call(*args, **more)))).warnings


def changed(section, **cells):
    """The tree with other cells in one row. A heading that it lacks makes a new column."""
    cells = {name.replace("_", " "): cell for name, cell in cells.items()}
    rows = [dict(zip(HEADER, row, strict=True)) for row in TREE]
    for name, cell in cells.items():
        heading = next((one for one in HEADER if one.startswith(name)), name)
        for row in rows:
            row[heading] = cell if row["id"] == section else row.get(heading)
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def by_hand(lengths=1, fittings=1):
    return {
        name: loss(
            FLOWS[name] / 3.6e6, bore / 1000, lengths * length, 1.5e-6, *water(60), fittings * k
        )
        for name, _, _, length, bore, _, k in TREE
    }


def test_each_end_takes_up_what_it_lacks_of_the_index_run():
    own, found = by_hand(), solved([HEADER, *TREE], options="least valve loss 3 kPa")
    duty = own["A"] + own["B"] + own["R3"] + 3000
    surplus = duty - own["A"] - own["R1"]
    assert {name: row["loss"] for name, row in found.items()} == approx(own)
    assert [row["index run"] for row in found.values()] == [1, 2, "", "", 3]
    assert (found["R3"]["source pressure"], found["R3"]["surplus"]) == approx((duty, 3000))
    kv = 0.3 * math.sqrt(water(60)[0] / 999.1 * 1e5 / surplus)
    assert [found["R1"][name] for name in ("surplus", "Kv", "authority")] == approx(
        [surplus, kv, surplus / duty]
    )
    assert found["B"]["surplus"] == found["B"]["Kv"] == ""


def test_with_no_least_loss_the_index_valve_is_open_and_so_is_its_twin():
    found = solved([HEADER, *TREE, ["R4", *TREE[-1][1:]]])
    assert [(found[end]["surplus"], found[end]["Kv"]) for end in ("R3", "R4")] == [(0, "open")] * 2


def test_the_valves_take_up_a_pump_that_is_given():
    found = solved([HEADER, *TREE], options="available pressure 30 kPa")["R2"]
    assert found["surplus"] + found["loss from source"] == approx(30e3)


def test_rows_go_in_any_order_and_results_stand_level_with_them():
    table = [HEADER, TREE[4], [None] * 7, *TREE[3::-1], ["Total", None, 950.0, 46.0, *[None] * 3]]
    found = solved(table)
    assert list(found) == ["R3", "", "R2", "R1", "B", "A"]
    assert found["R1"] == approx(solved([HEADER, *TREE])["R1"])


def test_a_section_that_is_named_like_a_total_is_kept():
    found = solved([HEADER, *TREE[:4], ["Sum 1", *TREE[4][1:]]])
    assert found["A"]["flow"] == approx(950 / 3.6e6)


@pytest.mark.parametrize(
    ("options", "times"),
    [("double lengths", (2, 1)), ("double lengths; double fittings", (2, 2)), (None, (1, 1))],
)
def test_the_return_is_counted_only_as_the_options_say(options, times):
    found = solved([HEADER, *TREE], options=options)
    assert {name: row["loss"] for name, row in found.items()} == approx(by_hand(*times))


@pytest.mark.parametrize(
    ("cells", "options", "drop"),
    [
        ({}, "70/50 C", 20),
        ({}, "drop 20 K", 20),
        ({}, "drop = 20 C", 20),
        ({}, "ΔT 18 F", 10),
        ({}, "158/122 °F", 20),
        ({}, [["temperature drop", 27.0, "°F"]], 15),
        ({"delta_T": "10 K"}, "70/50 C", 10),
        ({"return_temperature": "55 C"}, "70/50 C", 15),
    ],
)
def test_a_heat_load_gives_the_flow(cells, options, drop):
    found = solved(changed("R1", flow=None, heat="7 kW", **cells), options=options)
    assert found["R1"]["flow"] == approx(7000 / (water(60)[0] * coolprop("C", 60) * drop))


def test_equipment_by_its_loss_its_rated_point_and_its_kv():
    table = changed("R1", equipment_loss="4 kPa", rated_flow="600 L/h", kvs=1.0)
    found, valve = solved(table)["R1"], 1e5 * water(60)[0] / 999.1 * 0.3**2
    assert found["loss"] == approx(by_hand()["R1"] + 1000 + valve)
    assert found["control authority"] == approx(valve / found["source pressure"])
    alone = changed("A", length=None, bore=None, roughness=None, k=None, equipment_loss="9 kPa")
    assert [solved(alone)["A"][name] for name in ("loss", "velocity")] == [9000, ""]


def test_a_shut_end_has_no_valve_and_is_never_the_index():
    found = solved(changed("R3", flow=0.0, equipment_loss="90 kPa"))
    assert (found["R3"]["loss"], found["R3"]["surplus"], found["R3"]["index run"]) == (0, "", "")


@pytest.mark.parametrize(("velocity", "gradient"), [(1.0, 100.0), (0.3, 400.0), (2.0, 600.0)])
def test_a_blank_size_is_the_smallest_within_both_limits(velocity, gradient):
    options = f"series table X, velocity {velocity} m/s, gradient {gradient} Pa/m"
    found = solved(changed("A", bore=None, roughness=None), options=options)["A"]
    flow, bores = 950 / 3.6e6, (0.0108, 0.0136, 0.0202, 0.0262, 0.0326, 0.0396)  # BS EN 1057
    fits = (
        bore
        for bore in bores
        if flow / (math.pi * bore**2 / 4) <= velocity
        if loss(flow, bore, 1, 1.5e-6, *water(60), 0) <= gradient
    )
    assert found["bore"] == approx(bore := next(fits))
    assert found["loss"] == approx(loss(flow, bore, 14, 1.5e-6, *water(60), 8))


def test_named_fittings_are_those_of_the_size_that_was_chosen():
    found = solved(HOUSE, options="70/50 C, series table X")["Boiler"]
    assert found["K"] == approx(evaluate("FITTING_K", [HOUSE[1][5], found["size"]]))


def test_ducts_are_rectangular_round_or_chosen():
    table = [
        ["id", "fed from", "flow [L/s]", "length [m]", "size", "series", "k", "terminal loss [Pa]"],
        ["Main", "fan", None, 10.0, "400x300 mm duct", "duct", 1.0, None],
        ["D1", "Main", 200.0, 5.0, "250 mm", "duct", 1.5, 25.0],
        ["D2", "Main", 300.0, 8.0, None, "duct", 1.5, 25.0],
    ]
    found = solved(table, "air 20 C")
    air, hydraulic = (1.2046, 1.8206e-5), 2 * 0.4 * 0.3 / 0.7
    as_round = 0.5 / 0.12 * math.pi * hydraulic**2 / 4
    assert found["Main"]["velocity"] == approx(0.5 / 0.12)
    assert found["Main"]["loss"] == approx(loss(as_round, hydraulic, 10, 1.5e-4, *air, 1), 1e-3)
    assert found["D1"]["loss"] == approx(loss(0.2, 0.25, 5, 1.5e-4, *air, 1.5) + 25, 1e-3)
    assert found["D2"]["size"] == "315 mm round duct"
    assert not said(table, "air 20 C")
    in_cfm = solved(table, "air 20 C", "duct units", "US")["D1"]
    assert (in_cfm["flow"], in_cfm["loss"]) == approx((423.78, found["D1"]["loss"] / 249), 2e-3)


@pytest.mark.parametrize("seed", range(3))
def test_a_network_with_these_kv_gives_every_end_its_flow(seed):
    pick = random.Random(seed)
    parents = ["source", *(f"s{pick.randrange(n)}" for n in range(1, 30))]
    rows = [
        [f"s{n}", parent, None, pick.uniform(2, 20), 40.0, 0.045, pick.uniform(0, 9)]
        for n, parent in enumerate(parents)
    ]
    for row in rows:
        if row[0] not in parents:
            row[2], row[4] = pick.uniform(30, 400), 16.0
    pick.shuffle(rows)
    found = solved([HEADER, *rows], options="least valve loss 5 kPa")
    duty = next(row["source pressure"] for row in found.values() if row["source pressure"])
    nodes = [["id", "pressure [Pa]"], ["source", duty], ["return", 0.0]]
    nodes += [[row[0], None] for row in rows]
    links = [["id", "from", "to", *HEADER[3:], "kv"]]
    links += [[name, parent, name, *rest, None] for name, parent, _, *rest in rows]
    ends = [row[0] for row in rows if row[2]]
    links += [[f"v{end}", end, "return", *[None] * 4, found[end]["Kv"]] for end in ends]
    flows = [row[1] for row in evaluate("NETWORK_LINKS", [nodes, links, "water 60 C"])[1:31]]
    assert flows == approx([row["flow"] for row in found.values()], rel=1e-6)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (changed("A", fed_from="R3"), None, '"A" is fed from "R3", which is fed from "B", which'),
        (changed("B", fed_from="b"), None, 'a loop: "B" is fed from "B"'),
        (
            changed("R2", fed_from="Z"),
            None,
            'row 5 ("R2"): it is fed from "Z", which is no section',
        ),
        ([HEADER, *TREE, TREE[2]], None, "this id is also that of row 4"),
        (changed("B", flow=650.0), None, "could be their total or a take-off"),
        (changed("R1", flow=None), None, "it has no flow or heat load"),
        (changed("R1", flow=-3.0), None, 'row 4 ("R1"): flow: '),
        (changed("R1", heat="1 kW"), "drop 20 K", "both a flow and a heat load"),
        (changed("R1", flow=None, heat="1 kW"), None, "needs a temperature drop"),
        (changed("R1", flow=None, heat="1 kW"), "70/50 C, drop 10 K", "drop differs"),
        (changed("R1", flow=None, heat="1 kW"), "70/70 C", "are the same"),
        (changed("R1", length=None), None, "it has no length"),
        (changed("R1", bore=None), None, "it has no size"),
        (changed("R1", roughness=None), None, "give a material"),
        (changed("R1", roughness=5.0), None, "relative roughness"),
        (changed("R1", bore=None, flow=1e8), "series type L", "the largest of its series"),
        (changed("R1", bore="200x100 mm duct", k="2 elbows"), None, "duct"),
        (changed("R1", k=CellError("#DIV/0!")), None, "#DIV/0!"),
        (
            [[*HEADER[:4], "size", *HEADER[5:]], [*TREE[2][:1], None, 9.0, 4.0, "15 mm", 0.1, 1.0]],
            None,
            "size or its bore",
        ),
        ([HEADER, *TREE], "two-pipe", "has two readings"),
        ([HEADER, *TREE], "flow and return", "has two readings"),
        ([HEADER, *TREE], "dubble lengths", "is not an option"),
        ([HEADER, *TREE], "velocity 2 kPa", "options: "),
        ([HEADER, *TREE], "available 5 kPa", 'row 6 ("R3"): it needs'),
    ],
)
def test_bad_input_is_named(table, options, message):
    result = evaluate("BRANCHED_SYSTEM", call(table, options=options))
    assert isinstance(result, CellError) and message in result.message


def test_sound_heating_work_is_quiet():
    assert not said([HEADER, *TREE])
    assert not said(HOUSE, options="70/50 C, series table X, least valve loss 10 kPa")


@pytest.mark.parametrize(
    ("table", "options", "warning"),
    [
        (changed("R2", fed_from=None), None, '"fed from" is blank'),
        ([[*HEADER[:3], "one-way length [m]", *HEADER[4:]], *TREE], None, "counted once"),
        ([[*HEADER[:2], "flow", *HEADER[3:]], *TREE], None, "check the units of the flows"),
        (changed("R1", flow=None, heat=1.5), "drop 20 K", "is read as W"),
        (changed("R1", flow=None, heat="1 kW"), "6/12 C", "name the fluid at their mean"),
        ([HEADER, *TREE], "least valve loss 3", "is read as 3 Pa"),
    ],
)
def test_a_likely_mistake_is_doubted(table, options, warning):
    first = said(table, options=options)[0]
    assert first.grade is Grade.DOUBT and warning in first


def test_transitional_flow_is_said_only_where_it_matters():
    table = [HEADER, ["A", None, 55.0, 30.0, 13.6, 0.0015, 1.0]]
    assert "transitional" in said(table)[0]
    assert not said(table, options="least valve loss 10 kPa")


def test_a_given_size_over_a_stated_limit_is_advice():
    (warning,) = said([HEADER, *TREE], options="velocity limit 0.7 m/s")
    assert warning.grade is Grade.ADVICE and warning.endswith('"R3"')


@pytest.mark.parametrize(
    ("size", "series", "name", "material"),
    [
        (22.0, "table X", "22 mm table X", "copper"),
        ("16x2 PEX", None, "16x2 PEX", "PEX"),
        ("DN25 sch 40 galvanised", None, "DN25 sch 40 galvanised", "galvanised steel"),
    ],
)
def test_a_blank_wall_is_that_of_the_size(size, series, name, material):
    table = [[*HEADER[:4], "size", "series"], ["A", None, 300.0, 5.0, size, series]]
    found = solved(table)["A"]
    assert (found["size"], found["roughness"]) == (name, evaluate("PIPE_ROUGHNESS", [material]))


def test_ductile_iron_is_no_duct():
    header = ["id", "fed from", "flow [L/s]", "length [m]", "size", "fittings"]
    row = ["A", "source", 15.0, 100.0, "DN100 ductile iron K9 lined", "K 2"]
    found = solved([header, row], "water 10 C")["A"]
    assert found["loss"] == approx(loss(0.015, 0.098, 100, 0.1e-3, *water(10), 2))
