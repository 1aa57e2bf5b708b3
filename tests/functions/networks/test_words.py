"""Valves that are named in words, islands, bare numbers among US units, and the grades of warnings."""

import pytest

import xlhydro
from tests.functions.formulas import call
from tests.functions.networks.test_elements import (
    LOW,
    A,
    R,
    arguments,
    link,
    node,
    pipe,
    refusal,
    solve,
    table,
    warnings,
)
from xlhydro.epanet.exporting import export_call


@pytest.mark.parametrize(
    "cells",
    [
        {"fittings": "swing check valve"},
        {"fittings": "2 x elbow 90, foot valve"},
        {"fittings": "check valve K 2"},
        {"k": "lift non-return valve"},
        {"valves": "swing check valve"},
        {"valve": "NRV"},
        {"type": "CV"},
        {"type": "check valve", "status": "open"},
    ],
    ids=str,
)
def test_a_check_valve_in_words_stops_reverse_flow(cells):
    assert solve([R, LOW], [pipe("S", "R", **cells)])["S-R"][::4] == [0, "closed"]
    assert solve([R, LOW], [pipe("R", "S", **cells)])["R-S"][0] > 0.05
    assert "check valve among its fittings is shut" in warnings([R, LOW], [pipe("S", "R", **cells)])


@pytest.mark.parametrize(
    "cells", [{"fittings": "0 x swing check valve"}, {"type": "CV", "kv": 90.0}, {"type": "main"}]
)
def test_other_words_do_not(cells):
    assert solve([R, LOW], [pipe("S", "R", **cells)])["S-R"][0] < 0


GLOBE, ELBOW = (xlhydro.fitting_k(name, 0.15) for name in ("globe valve", "elbow 90"))


@pytest.mark.parametrize(
    ("cells", "same"),
    [
        ({"valves": "globe valve"}, {"k": GLOBE}),
        ({"Isolation valve": "globe"}, {"k": GLOBE}),
        ({"valve": "2 x globe valve", "fittings": "elbow 90"}, {"k": 2 * GLOBE + ELBOW}),
        ({"valves": "globe valve", "k": 2.0}, {"k": GLOBE + 2}),
        ({"type": "globe valve"}, {"k": GLOBE}),
        ({"k": "globe valve, K 2"}, {"k": GLOBE + 2}),
        # Here the name only describes a loss that is given.
        ({"valves": "globe valve", "fittings": "globe valve"}, {"k": GLOBE}),
        ({"type": "globe valve", "k": 3.0}, {"k": 3.0}),
        ({"valves": "globe valve", "kv": 90.0}, {"kv": 90.0}),
        ({"type": "outlet", "valves": "none"}, {}),
    ],
    ids=str,
)
def test_a_column_of_valves_counts_once(cells, same):
    named, given = (solve([R, LOW], [pipe("R", "S", **one)])["R-S"][0] for one in (cells, same))
    assert named == pytest.approx(given)


def test_valves_that_cannot_be_used_are_refused_or_doubted():
    assert "not a known fitting" in refusal([R, A], [pipe("R", "A", valves="magic valve")])
    assert "goes under type" in refusal([R, A], [pipe("R", "A", valves="PRV")])
    assert "no loss is known" in warnings([R, A], [pipe("R", "A", valves="V-101")])
    assert "no loss is known" in warnings([R, A], [pipe("R", "A", type="balancing valve")])


def test_an_island_with_no_demand_has_no_head_and_is_doubted():
    nodes, links = [R, A, node("X"), node("Y"), node("Z")], [pipe("R", "A"), pipe("X", "Y")]
    found = solve(nodes, links)
    assert (found["X"], found["X-Y"][0]) == (["", "", 0, "cut off"], 0)
    assert warnings(nodes, links).startswith('no head, since no link joins it to a fixed head: "X"')
    assert 'Left out junctions with no link: "Z".' in export_call(arguments(nodes, links), "")[1]
    assert '"X" is cut off' in refusal([R, A, node("X", K="80 L/min/bar^0.5")], links[:1])


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"length": 500.0}, 'read as m; head the column "length [ft]"'),
        ({"length [ft]": 500.0, "kv": 400.0}, 'read as Kv; head the column "Cv" or "kv [Kv]"'),
        ({"length [ft]": 500.0, "Kv [Kv]": 400.0}, "OK"),
        ({"length [m]": 500.0, "cv": 400.0}, "OK"),
    ],
)
def test_a_bare_number_in_a_us_table_is_doubted(more, words):
    nodes = [{"id": "R", "head [ft]": 200.0}, {"id": "A", "demand [gpm]": 300.0}]
    assert words in warnings(nodes, [link("R", "A", C=120.0) | {"diameter [in]": 6.0} | more])


def test_warnings_are_graded_and_a_node_is_listed_once():
    nodes = table(R, A | {"elevation": 69.0}, node("B", elevation=62.0, demand=0.001))
    args = nodes, table(pipe("R", "A"), pipe("R", "B")), "water 70 C"
    said = call("HYDRO_CHECK", "NETWORK_NODES without advice", *args)
    assert 'vapour pressure: "A"' in said and "atmospheric" not in said and "velocity" not in said
    assert 'atmospheric: "B"' in call("HYDRO_CHECK", "NETWORK_NODES advice only", *args)


@pytest.mark.parametrize(
    ("valve", "fluid", "words"),
    [
        # From 10 barg, a globe valve chokes at 0.81 × (11 − 0.02) = 8.9 bar, or at 90 °C at 8.3 bar.
        ({"type": "PRV", "setting": "0.5 bar"}, ["water 20 C"], "cavitates and chokes"),
        ({"type": "PRV", "setting": "1.4 bar"}, ["water 20 C"], "OK"),
        ({"type": "PRV", "setting": "1.4 bar"}, ["water 90 C"], "cavitates and chokes"),
        ({"kv": 11.8}, ["water 20 C"], "cavitates and chokes"),
        ({"kv": 40.0}, ["water 20 C"], "OK"),
        ({"kv": 40.0}, [900.0, "500 cSt"], "viscous flow in a valve"),
    ],
)
def test_a_valve_is_checked_for_choking_and_viscous_flow(valve, fluid, words):
    nodes, links = table(node("R", pressure="10 bar"), A), table(link("R", "A", **valve))
    assert words in call("HYDRO_CHECK", "NETWORK_LINKS", nodes, links, *fluid)


def test_a_links_fittings_are_doubted_as_those_of_one_pipe_are():
    def said(fittings):
        return warnings([R, LOW], [pipe("R", "S", diameter="8 in sch 40", fittings=fittings)])

    assert '("R-S"): fittings: "8 gate valve" is read as 8 of them' in said("8 gate valve")
    assert "is threaded" in said("2 x elbow 90")
    assert "row 2" not in said("gate valve x 8, 2 x elbow 90 long radius")
