"""How any picture of a network divides the rows of NETWORK_MAP, and what each band looks like."""

from itertools import pairwise
from typing import NamedTuple

from xlhydro.cells import Grid

#: The columns of NETWORK_MAP. Each y is beside its x.
NODE, X, _, PRESSURE, ROLE, LINK, FROM_X, _, TO_X, _, FLOW, VELOCITY, STATE = range(13)
PIPE, WORST = "#4A6A96", "#C8102E"
#: From the lowest pressures to the highest. They grow lighter, so that they survive a photocopier.
COLOURS = ("#5B1A6E", "#C4502B", "#EE9B2E", "#B5CC6A")
#: Where each band of junctions, and each of links, starts and ends; and the links' widths in pixels.
NODE_PERCENTS, LINK_PERCENTS = (0, 10, 35, 70, 100), (0, 10, 35, 100)
LINK_WIDTHS = (5, 2.8, 1.2)
#: Up to so many links, each link and node has its own label.
MOST_LABELLED = 45
#: How far apart the middles of parallel links are drawn, in the plan's units: along x, and along y.
PARALLEL_GAPS = (9, 6)


class Bands(NamedTuple):
    """Runs of the table's rows, whose header is row 0. Sizes are in pixels."""

    junctions: list[tuple[range, str]]
    cut_off: range
    fixed: range
    #: With their widths, the least flows first.
    links: list[tuple[range, float]]
    link_count: int
    dot: float

    @property
    def labelled(self) -> bool:
        return max(self.link_count, self.fixed.stop - 2) <= MOST_LABELLED


def split(first: int, count: int, percents: tuple[int, ...]) -> list[range]:
    """Each end is rounded up, so that the first band is never empty."""
    ends = (first + (count * percent + 99) // 100 for percent in percents)
    return [range(*pair) for pair in pairwise(ends)]


def scale(links: int) -> float:
    """By how much lines and dots are made thinner in a map with so many links."""
    return float(max(0.45, min(1.0, (100 / links) ** 0.25)))


def bands(table: Grid) -> Bands:
    roles = [row[ROLE] for row in table]
    fixed, live, dead = map(roles.count, ("fixed head", "junction", "cut off"))
    links = sum(row[LINK] != "" for row in table[1:])
    by_pressure = zip(split(1, live, NODE_PERCENTS), COLOURS, strict=True)
    widths = (width * scale(links) for width in LINK_WIDTHS)
    by_flow = zip(split(1, links, LINK_PERCENTS), widths, strict=True)
    return Bands(
        junctions=[band for band in by_pressure if band[0]],
        cut_off=range(1 + live, 1 + live + dead),
        fixed=range(1 + live + dead, 1 + live + dead + fixed),
        links=[band for band in by_flow if band[0]][::-1],
        link_count=links,
        dot=10 * scale(links) ** 1.5,
    )
