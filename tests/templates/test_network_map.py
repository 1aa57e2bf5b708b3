"""What the network sheet's map draws and says."""

import math
import re
from itertools import combinations

from tests.templates.sheets import Saved, cleared, fresh, recalculated, row
from xlhydro.calc_package.update import update_workbook
from xlhydro.engine import recalculate
from xlhydro.workbook import apply_settings


def drawn(result):
    """The name and the points of each series of the map."""
    book = result.book
    chart = book.package.read("xl/charts/chart1.xml").decode()
    for series in chart.split("<c:ser>")[1:]:
        name, xs, ys = (
            [result.value(cell) for cell in book.area(text).cells()]
            for text in re.findall("<c:f>(.*?)</c:f>", series)
        )
        yield name[0], list(zip(xs, ys, strict=True))


def three_pumps():
    """Each has one point, and all are alike."""
    settings = cleared(fresh("network"), "curve")
    for number in (1, 2, 3):
        settings |= row("curve", number, from_="Well", to="A", flow=8, head=48)
    return settings


def test_parallel_pumps_are_drawn_apart_and_equal_flows_make_no_range():
    result = recalculated("network", **three_pumps())
    series, flow = list(drawn(result)), f"{result.value('curve_1_duty_flow'):.2f}"
    labels = [points[0] for name, points in series if name == flow]
    assert len(labels) == 3
    assert min(math.dist(*pair) for pair in combinations(labels, 2)) > 5  # a label's height
    on_lines = {point for name, points in series if name.endswith("L/s") for point in points}
    assert on_lines > set(labels)

    level = {f"node_{n}_{name}": 0 for n in range(3, 8) for name in ("elevation", "demand")}
    still = recalculated(
        "network",
        **cleared(fresh("network"), "curve"),
        **level,
        node_1_id=None,
        node_1_elevation=None,
        node_1_fixed_head=None,
        link_1_status="open",
    )
    names = [name for name, _ in drawn(still)]
    assert "411 kPa(g)" in names  # under 42 m of water
    assert not [name for name in names if re.match(r"(\S+) to \1 ", name)]


def test_a_map_that_is_too_small_says_so_and_an_update_makes_room():
    book = fresh("network", rows=40)
    settings = cleared(book, "curve")
    # With the example's 6 pipes, these make 61 links.
    for number in range(7, 41):
        settings |= row("link", number, id=f"P{number}", from_="A", to="B", length=300)
        settings |= row("link", number, diameter=50, roughness=0.1)
    for number in range(1, 21):
        settings |= row("curve", number, from_="Well", to="A", flow=1.2, head=48)
    settings |= row("equipment", 1, id="E", from_="C", to="D", design_flow=1, design_loss=50)
    result = recalculate(apply_settings(book, settings))
    before = result.editor().workbook()
    said = "The map is incomplete: it has room for 60 nodes and 60 links. Choose Update calc sheets"
    assert any(text.startswith(said) for text in Saved(before).texts())
    assert any(name.startswith("Highest velocity of those drawn") for name, _ in drawn(result))

    after = Saved(update_workbook(before).result.editor().workbook())
    assert any(text.startswith("Map: pressures in") for text in after.texts())
    assert math.isclose(after["lowest_pressure"], result.value("lowest_pressure"))


def test_a_flow_drops_clear_of_long_names():
    def flow_label(name):
        settings = {f"node_{n}_x": x for n, x in enumerate((0, 10, 20, 40, 65, 90, 100), 1)}
        settings |= {f"node_{n}_y": n for n in range(1, 8)} | {"link_6_from": name}
        result = recalculate(apply_settings(fresh("network"), settings | {"node_2_id": name}))
        labels = {text.partition(":")[0]: points[0] for text, points in drawn(result)}
        return labels[f"{result.value('link_2_flow'):.3g}"][1] - labels["B"][1]

    assert flow_label("Tank") > 0 > flow_label("Elevated storage tank")
