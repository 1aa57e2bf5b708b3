import math

import numpy as np
import pytest
from lxml import etree

import xlhydro
from tests.functions.networks.random_networks import grid
from tests.functions.networks.test_elements import A, R, arguments, node, pipe
from xlhydro.review.network_picture import picture

NAME = "<script>&"
NODES = [R | {"x": 0.0, "y": 0.0}, node(NAME), A | {"x": 400.0, "y": 100.0, "elevation": 20.0}]
LINKS = [pipe("R", NAME), pipe("A", NAME, diameter=0.1)]


def test_the_map_keeps_the_shape_and_puts_the_worst_first():
    _, *rows = xlhydro.network_map(*arguments(NODES, LINKS))
    assert [row[:3] for row in rows] == [["A", 150, 68.75], [NAME, 75, 50], ["R", 0, 31.25]]
    drawn = {row[5]: row[6:11] for row in rows}
    assert drawn[f"A-{NAME}"] == [75, 50, 150, 68.75, pytest.approx(0.01)]


@pytest.mark.parametrize("size", [12, 1000])
def test_a_computed_plan_of_a_grid_has_links_of_one_length_and_parts_its_nodes(size):
    _, *rows = xlhydro.network_map(*grid(size).tables(), 1000.0, 1e-3, None, None, "allow vacuum")
    lengths = [math.dist(row[6:8], row[8:10]) for row in rows if str(row[5]).startswith("P")]
    assert max(lengths) < 2.5 * min(lengths)
    spots = np.array([complex(*row[1:3]) for row in rows if row[4] == "junction"])
    assert np.sort(np.abs(spots - spots[:, None]))[:, 1].min() > 0.3 * np.median(lengths)


def test_the_picture_names_the_worst_and_holds_users_text_as_text():
    root = etree.fromstring(picture("NETWORK_LINKS", arguments(NODES, LINKS)))
    texts = [element.text for element in root.iter("{*}text")]
    assert texts[texts.index("Lowest pressure") + 1].endswith(" Pa at A")
    assert texts[texts.index("Highest velocity") + 1] == f"1.27 m/s in A-{NAME}"
    assert not root.xpath("//*[local-name() = 'script' or @style]")


def test_there_is_none_for_a_failed_call_or_another_function():
    assert picture("NETWORK_NODES", arguments(NODES, LINKS[:1])) is None
    assert picture("REYNOLDS", (0.01, 0.1, 1000.0, 1e-3)) is None


def test_parallel_links_are_drawn_apart():
    twins = [*LINKS, pipe(NAME, "A", diameter=0.1) | {"id": "twin"}]
    root = etree.fromstring(picture("NETWORK_LINKS", arguments(NODES, twins)))
    labels = root.xpath("//*[@font-style = 'italic']")
    first, second = ([float(e.get(axis)) for axis in "xy"] for e in labels if e.text == "0.00500")
    assert math.dist(first, second) > 26  # two lines of text
