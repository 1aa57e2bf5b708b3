"""A table that is written in another way gives the same numbers, and so does a case of it."""

import random
from itertools import combinations

import pytest
from pytest import approx

from tests.functions.formulas import call
from tests.functions.jobs.by_hand import records, table
from tests.functions.sample_jobs import DUTY, JOBS, LINKS, NODES, ROUTE, WATER, grid, items

pytestmark = pytest.mark.slow

every_job = pytest.mark.parametrize("job", JOBS, ids=lambda job: job.function)
SEEDS = range(3)
NAMES = (
    "total",
    "Sum 2",
    "duct",
    "pump",
    "source",
    "all",
    "unit",
    "m",
    "in",
    "k",
    "of",
    "suction",
    1.0,
    "1.0",
    "01",
    "A b",
    "closed",
    "ID",
    "rigid",
)
#: Another unit for each, and how many of it make one.
OTHER_UNITS = {
    "m": ("ft", 1 / 0.3048),
    "mm": ("in", 1 / 25.4),
    "kPa": ("bar", 0.01),
    "barg": ("kPag", 100),
    "kg/h": ("lb/h", 1 / 0.45359237),
    "L/s": ("m3/h", 3.6),
    "m3/h": ("L/min", 1 / 0.06),
    "kW": ("W", 1000),
}


def numbers(found, names=None):
    """Each number of a result, by its row's first cell and its column."""
    cells = {}
    for row in found:
        first = next(iter(row.values()))
        first = (f"{first:g}" if type(first) is float else first).lower()
        assert row.get("verdict") != "ERROR", row
        name = (names or {}).get(first, first)
        cells |= {(name, key): one for key, one in list(row.items())[1:] if type(one) is float}
    assert cells
    return cells


@every_job
def test_in_another_order_with_blank_rows_and_notes(job):
    expected = numbers(job.results())
    for seed in SEEDS:
        chance = random.Random(seed)

        def relaid(cells, chance=chance):
            order = chance.sample(range(len(cells[0])), len(cells[0]))
            cells = [[row[place] for place in order] for row in cells]
            at = chance.choice([n for n, heading in enumerate(cells[0]) if "[" in heading]) + 1
            for number, row in enumerate(cells):
                row.insert(at, chance.choice(("M", "in", "L", "W")) if number else "Class")
            cells.insert(chance.randrange(1, len(cells)), [None] * len(cells[0]))
            return cells

        def shuffled(rows, chance=chance):
            return rows if job.is_ordered else tuple(chance.sample(rows, len(rows)))

        assert numbers(job.rewritten(shuffled).results(relaid)) == approx(expected, rel=1e-9)


@every_job
def test_with_other_names(job):
    expected = numbers(job.results())
    # A circuit that is called Total is skipped with a doubt, and a branch of a Y is then missed.
    offered = NAMES[2:] if job.function in ("BALANCE_CIRCUITS", "Y_SPLIT") else NAMES
    for seed in range(5):
        new = dict(zip("abcde", random.Random(seed).sample(offered, 5), strict=True))

        def renamed(rows, new=new):
            def name(cell, heading):
                if heading == "id" or type(new.get(cell)) is float:
                    return new[cell]
                return f" {new[cell].swapcase()} " if cell in new else None

            keys = ("id", "from", "to", "fed from")
            return tuple(row | {k: name(row[k], k) for k in keys if k in row} for row in rows)

        old = {("1" if now == 1.0 else now.lower()): was for was, now in new.items()}
        assert numbers(job.rewritten(renamed).results(), old) == approx(expected, rel=1e-9), new


@every_job
@pytest.mark.parametrize("in_cells", [False, True])
def test_in_other_units(job, in_cells):
    def converted(heading, cell):
        name, _, unit = heading.removesuffix("]").partition(" [")
        if unit not in OTHER_UNITS:
            return heading, cell
        unit, factor = OTHER_UNITS[unit]
        if in_cells:
            return heading, None if cell is None else f"{cell * factor:.15g} {unit}"
        return f"{name} [{unit}]", None if cell is None else cell * factor

    def rewrite(rows):
        return tuple(dict(converted(*pair) for pair in row.items()) for row in rows)

    assert numbers(job.rewritten(rewrite).results()) == approx(numbers(job.results()), rel=1e-8)


@pytest.mark.parametrize(
    ("function", "first", "second"),
    [
        ("PUMP_SIZING", {"equipment loss [kPa]": None, "elevation [m]": 9}, {}),
        ("BRANCHED_SYSTEM", {}, {"fed from": "half"}),
        ("NETWORK_NODES", {"to": "half"}, {"from": "half"}),
    ],
)
def test_with_a_pipe_cut_in_two(function, first, second):
    def cut(rows):
        if "length [m]" not in rows[0]:
            return (*rows, {"id": "half"})
        at = next(n for n, row in enumerate(rows) if row["id"] == "c")
        half = rows[at] | {"length [m]": rows[at]["length [m]"] / 2}
        halves = half | {"id": "half", "k": None} | first, half | second
        return (*rows[:at], *halves, *rows[at + 1 :])

    job = next(job for job in JOBS if job.function == function)
    found = numbers(job.rewritten(cut).results())
    kept = {
        (name, column): value
        for (name, column), value in numbers(job.results()).items()
        if column != "index run" and not (function == "BRANCHED_SYSTEM" and name == "c")
    }
    assert {key: found[key] for key in kept} == approx(kept, rel=1e-9)


def entered(rows, cells):
    """`rows` with `cells`, by id and heading, typed in the first row of each id."""
    rows = [dict(row) for row in rows]
    for (name, heading), value in cells.items():
        next(row for row in rows if row["id"] == name)[heading] = value
    return table(*rows)


def singly_and_in_pairs(changes, count):
    pairs = random.Random(0).sample(list(combinations(changes, 2)), count)
    return [*((one,) for one in changes), *pairs, *(pair[::-1] for pair in pairs)]


def listed(cases):
    rows = ((f"case {n}", *change[:2]) for n, case in enumerate(cases) for change in case)
    return [["case", "item", "value"], *map(list, rows)]


#: An item, its value, and the same typed in the duty or in the route's cells.
OF_THE_PUMP = [
    ("fluid", "30% ethylene glycol", {"fluid": "30% ethylene glycol"}),
    ("temperature", "80 C", {"temperature": "80 C"}),
    ("viscosity", "5 cP", {"viscosity": "5 cP"}),
    ("vapour pressure", "30 kPa", {"vapour pressure": "30 kPa"}),
    ("atmosphere", "90 kPa", {"atmosphere": "90 kPa"}),
    ("rated share", "125%", {"rated share": "125%"}),
    ("source pressure", "200%", {"source pressure": "0.4 barg"}),
    ("source level [ft]", 5.0, {"source level": "5 ft"}),
    ("highest source level", "6 m", {"highest source level": "6 m"}),
    ("pump elevation", "1 m", {"pump elevation": "1 m"}),
    ("destination pressure", "4 bara", {"destination pressure": "4 bara"}),
    ("destination elevation", "120%", {"destination elevation": "18 m"}),
    ("valve loss", "10 m", {"valve loss": "10 m"}),
    ("efficiency", "80%", {"efficiency": "80%"}),
    ("shutoff rise [%]", 1.0, {"shutoff rise": "1%"}),
    ("roughness", "0.5 mm", {"roughness": "0.5 mm"}),
    ("method", "haaland", {"method": "haaland"}),
    ("fitting method", "Darby", {"fitting method": "Darby"}),
    ("a size", "4 in", {("a", "size"): "4 in"}),
    ("b size", "DN65", {("b", "size"): "DN65"}),
    ("c size", "110 mm PE100 SDR 11", {("c", "size"): "110 mm", ("c", "series"): "PE100 SDR 11"}),
    ("d bore", "4 in", {("d", "size"): "ID 4 in", ("d", "series"): None}),
    ("length of c", "150%", {("c", "length [m]"): 180}),
    ("c equipment loss", "blank", {("c", "equipment loss [kPa]"): None}),
    ("b fittings", "globe valve", {("b", "fittings"): "globe valve"}),
    ("all k", "200%", {("a", "k"): 3, ("c", "k"): 6, ("d", "k"): 2}),
]


def test_a_pumps_case_is_as_the_same_inputs_entered():
    cases = singly_and_in_pairs(OF_THE_PUMP, 12)
    base, *found = records(call("PUMP_CASES", table(*ROUTE), items(DUTY), listed(cases)))
    figures = ("flow", "head", "NPSHA", "shaft power", "shut-off pressure")
    for case, row in zip(cases, found, strict=True):
        typed = {key: value for *_, cells in case for key, value in cells.items()}
        route = entered(ROUTE, {key: one for key, one in typed.items() if type(key) is tuple})
        duty = items(DUTY | {key: one for key, one in typed.items() if type(key) is str})
        rated = records(call("PUMP_SIZING", route, duty))[2]
        assert not row["error"], case
        assert [row[name] for name in figures] == approx([rated[name] for name in figures]), case
        assert any(row[name] != base[name] for name in figures), case


#: The same, with the cells of the nodes and of the links.
OF_THE_NETWORK = [
    ("all demands", "150%", {("c", "demand [L/s]"): 6, ("d", "demand [L/s]"): 3}, {}),
    ("e head", "31 m", {("e", "head [m]"): 31}, {}),
    ("d elevation", "50%", {("d", "elevation [m]"): 6}, {}),
    ("d K-factor", "200%", {("d", "K-factor [L/min/bar^0.5]"): 160}, {}),
    ("all k", "300%", {}, {("b", "k"): 6, ("c", "k"): 3, ("e", "k"): 9}),
    ("d k", 20.0, {}, {("d", "k"): 20}),
    ("b size", "3 in", {}, {("b", "size"): "3 in"}),
    ("c size", "DN80 sch 40", {}, {("c", "size"): "DN80", ("c", "schedule"): 40}),
    ("e bore", "3 in", {}, {("e", "size"): "ID 3 in", ("e", "schedule"): None}),
    ("b length", "500 ft", {}, {("b", "length [m]"): 152.4}),
    ("c roughness", "cast iron", {}, {("c", "roughness [mm]"): "cast iron"}),
    ("d kv", "50%", {}, {("d", "kv"): 30}),
    ("d status", "closed", {}, {("d", "status"): "closed"}),
    ("b valves", "none", {}, {("b", "valves"): None}),
    ("c valve", "globe", {}, {("c", "valve"): "globe"}),
    ("e equivalent length", "40 m", {}, {("e", "equivalent length"): "40 m"}),
    ("all speeds", "90%", {}, {("a", "speed"): 0.9}),
    ("a efficiency", "60%", {}, {("a", "efficiency"): 0.6}),
]


def network_cases(nodes, links, changes=None):
    return records(call("NETWORK_CASES", nodes, links, WATER, *[None] * 9, changes))


def test_a_networks_case_is_as_the_same_inputs_entered():
    cases = singly_and_in_pairs(OF_THE_NETWORK, 15)
    base, *found = network_cases(table(*NODES), table(*LINKS), listed(cases))
    for case, row in zip(cases, found, strict=True):
        nodes, links = ({k: v for one in case for k, v in one[at].items()} for at in (2, 3))
        (direct,) = network_cases(entered(NODES, nodes), entered(LINKS, links))
        assert row | {"case": ""} == approx(direct | {"case": ""}), case
        assert row["shaft power"] != base["shaft power"], case


def test_a_row_of_its_own_prevails_over_all_and_a_share_is_of_what_was_entered():
    changes = grid("""case|item|value;a|all demands|150%;a|c demand|1 L/s;b|c demand|1 L/s
        ;b|all demands|150%;c|all demands|150%;c|c demand|110%;d|c demand|50%;d|c demand|50%""")
    found = network_cases(table(*NODES), table(*LINKS), changes)
    assert [row["total demand"] * 1000 for row in found] == approx([6, 4, 4, 7.4, 4])


def test_a_case_can_add_equipment_to_a_pipe():
    changes = grid("case|item|value;a|b equipment loss|50 kPa;a|b equipment flow|10 L/s")
    typed = {("b", "equipment loss"): "50 kPa", ("b", "equipment flow"): "10 L/s"}
    (direct,) = network_cases(table(*NODES), entered(LINKS, typed))
    found = network_cases(table(*NODES), table(*LINKS), changes)[1]
    assert found["first pump flow"] == approx(direct["first pump flow"])


def test_an_item_of_both_a_node_and_a_link_is_refused():
    changes = grid("case|item|value;a|all k value|200%;b|all sprinkler k|200%;c|all sum of k|200%")
    _, both, *either = network_cases(table(*NODES), table(*LINKS), changes)
    assert "a node's or a link's" in both["error"]
    assert [row["error"] for row in either] == ["", ""]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ("a|S length|5 m;a|S length|50 m", "row 2 changes it too"),
        ("a|flow|60 m3/h;a|normal flow|120%", "row 2 changes it too"),
        ("a|Pipe length|200%", "several segments have this name"),
        ("a|S size|4 in", "could be a pipe's size or its bore"),
        ("a|S bore|-4 in", "above zero"),
        ("a|S wall|3 mm", "may be a thickness"),
        ("a|roughness|1 mm", "every segment has its own"),
    ],
)
def test_a_change_that_would_be_lost_or_misread_is_refused(changes, words):
    route = grid("""segment|side|bore [mm]|length [m]|roughness;S|suction|150|8|steel
        ;Pipe|discharge|100|50|steel;Pipe|discharge|100|70|steel""")
    duty = items(DUTY | {"valve loss": None})
    base, found = records(call("PUMP_CASES", route, duty, grid(f"case|item|value;{changes}")))
    assert not base["error"]
    assert words in found["error"]
