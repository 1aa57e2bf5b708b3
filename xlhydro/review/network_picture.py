"""A solved network as an SVG picture, for a report."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from xlhydro.cells import Value
from xlhydro.functions import evaluate
from xlhydro.functions.networks import drawing
from xlhydro.functions.networks.drawing import (
    FLOW,
    FROM_X,
    LINK,
    NODE,
    PRESSURE,
    ROLE,
    STATE,
    TO_X,
    VELOCITY,
    X,
)
from xlhydro.functions.networks.plan import HEIGHT, WIDTH
from xlhydro.review.html import render

FUNCTIONS = ("NETWORK_LINKS", "NETWORK_NODES", "NETWORK_MAP")
#: Pixels to a unit of the plan, and round it.
_SCALE, _MARGIN = 5.6, 60


class Marker(NamedTuple):
    x: float
    y: float
    text: str = ""
    #: Which way a link's flow points, in degrees.
    angle: float = 0.0


def picture(function_name: str, args: Sequence[Value]) -> str | None:
    """The markup for a call of a network function; None for any other call, or one that fails."""
    table: Any = evaluate("NETWORK_MAP", args) if function_name in FUNCTIONS else None
    if type(table) is not list or len(table[0]) <= STATE or table[0][NODE] != "node":
        return None
    bands = drawing.bands(table)
    links = table[1 : bands.link_count + 1]
    bends = _bends(links)
    heights = [row[X + 1] for row in table[1:] if row[ROLE]] + [y for _, y in bends.values()]
    top = max(max(heights), HEIGHT - min(heights))  # the plan is centred in its frame

    def marker(row: list[Any], column: int, text: str = "") -> Marker:
        x, y = row[column] * _SCALE + _MARGIN, (top - row[column + 1]) * _SCALE + _MARGIN / 2
        return Marker(round(x, 1), round(y, 1), text)

    def middle(row: list[Any], text: str = "") -> Marker:
        a, b = marker(row, FROM_X), marker(row, TO_X)
        angle = round(math.degrees(math.atan2(b.y - a.y, b.x - a.x)))
        if row[LINK] in bends:
            return marker(bends[row[LINK]], 0, text)._replace(angle=angle)
        return Marker(round((a.x + b.x) / 2, 1), round((a.y + b.y) / 2, 1), text, angle)

    def line(row: list[Any]) -> str:
        points = [marker(row, FROM_X), *[middle(row)] * (row[LINK] in bends), marker(row, TO_X)]
        return "M" + "L".join(f"{point.x} {point.y}" for point in points)

    def path(rows: list[list[Any]]) -> str:
        return "".join(map(line, rows))

    def span(rows: range, column: int) -> str:
        ends = dict.fromkeys(map(_shown, sorted(table[row][column] for row in (rows[0], rows[-1]))))
        return f"{' to '.join(ends)} {_unit(table, column)}"

    def dots(rows: range) -> list[Marker]:
        return [
            marker(table[r], X, f"{_name(table[r][NODE])}: {_shown(table[r][PRESSURE])}")
            for r in rows
        ]

    def worst(row: list[Any], value: int, word: str, name: int) -> str:
        return f"{_shown(row[value])} {_unit(table, value)} {word} {_name(row[name])}"

    lowest = next((row for row in table if row[ROLE] == "junction"), None)
    fastest = max((row for row in links if row[VELOCITY]), key=lambda r: r[VELOCITY], default=None)
    shut = ("closed", "stopped")
    return render(
        "network.svg",
        width=WIDTH * _SCALE + 2 * _MARGIN,
        bottom=round((2 * top - HEIGHT) * _SCALE + _MARGIN),
        colours=drawing,
        bands=bands,
        lines=[
            (path([table[r] for r in rows if table[r][STATE] not in shut]), width, span(rows, FLOW))
            for rows, width in bands.links
        ],
        shut=path([row for row in links if row[STATE] in shut]),
        pumps=[middle(row) for row in links if row[STATE] == "running"],
        valves=[middle(row) for row in links if row[STATE] == "active"],
        flows=[middle(row, _shown(row[FLOW])) for row in links if bands.labelled and row[FLOW]],
        junctions=[(dots(rows), colour, span(rows, PRESSURE)) for rows, colour in bands.junctions],
        fixed=dots(bands.fixed),
        cut_off=dots(bands.cut_off),
        lowest=lowest and marker(lowest, X, worst(lowest, PRESSURE, "at", NODE)),
        fastest=fastest and middle(fastest, worst(fastest, VELOCITY, "in", LINK)),
        fastest_path=path([fastest] if fastest else []),
    )


def _bends(links: list[list[Any]]) -> dict[Any, list[float]]:
    """By its id, the middle of each link that runs parallel to another, moved to one side."""
    parallel = defaultdict(list)
    for row in links:
        ends = sorted(tuple(row[column : column + 2]) for column in (FROM_X, TO_X))
        parallel[tuple(ends)].append(row[LINK])
    bends, (gap_x, gap_y) = {}, drawing.PARALLEL_GAPS
    for ((x1, y1), (x2, y2)), names in parallel.items():
        if len(names) > 1 and (length := math.dist((x1, y1), (x2, y2))):
            for rank, name in enumerate(names):
                shift = (rank - (len(names) - 1) / 2) / length
                x, y = (x1 + x2) / 2 - (y2 - y1) * shift * gap_x, (y1 + y2) / 2
                bends[name] = [x, y + (x2 - x1) * shift * gap_y]
    return bends


def _unit(table: list[list[Any]], column: int) -> str:
    return str(table[0][column]).partition("[")[2].rstrip("]")


def _name(cell: Any) -> str:
    text = f"{cell:.15g}" if type(cell) is float else " ".join(str(cell).split())
    return "".join(filter(str.isprintable, text if len(text) <= 24 else text[:23] + "…"))


def _shown(value: Any) -> str:
    """Three digits or more."""
    if value == "":
        return "no head"
    value = round(value, 6) + 0.0
    return f"{value:,.{min(6, max(0, 2 - math.floor(math.log10(abs(value))))) if value else 0}f}"
