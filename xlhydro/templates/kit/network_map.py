"""The map of a network: a drawing of NETWORK_MAP's result, which is named `map_points`.

That function sorts the nodes by pressure and the links by flow, so each series is a run of its rows.
Formulas find the runs, and so the map follows rows that are added or deleted.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from xlhydro.cells import Grid
from xlhydro.functions.networks import drawing as of
from xlhydro.functions.networks.drawing import FLOW, FROM_X, LINK, NODE, PRESSURE, TO_X, VELOCITY, X
from xlhydro.functions.networks.plan import HEIGHT, WIDTH
from xlhydro.templates.kit import styles
from xlhydro.templates.kit.drawing import AWAY, Drawing, Point, figures, marker, reference
from xlhydro.templates.kit.formulas import place_of
from xlhydro.workbook import Area

DESCRIPTION = "Map of the network, with its flows and pressures"
#: So many links follow the tables. Those with less flow are numbers, to keep the workbook quick.
MOST_LIVE = 1000
#: So many links, those with the most flow, are bent apart from any that run parallel to them.
_MOST_BENT = 60
#: Round the plan, in its own units; and the share of the chart's height that the two take.
_MARGIN, _PLOT_HEIGHT = 7, 0.86


#: In the plan's units, about: the width of a label's character, and the height of a label.
_CHARACTER, _LABEL_HEIGHT = 1.7, 6


class Shown(NamedTuple):
    """How a column of the map is shown: the formula of its unit, and of a value in that unit."""

    unit: str
    convert: Callable[[str], str] = str

    def number(self, value: str) -> str:
        return figures(f"({self.convert(value)})")


class Large(NamedTuple):
    """A network too large for a formula at every point: its map's values, and their cells."""

    values: Grid
    cells: Area


def at(row: str, column: int) -> str:
    return f"INDEX(map_points,{row},{column + 1})"


def _whole(column: int) -> str:
    return at("0", column)


def as_headed() -> dict[int, Shown]:
    """In the units of the map's own headings."""
    headings = {column: at("1", column) for column in (PRESSURE, FLOW, VELOCITY)}
    return {
        column: Shown(f'SUBSTITUTE(MID({text},FIND("[",{text})+1,9),"]","")')
        for column, text in headings.items()
    }


_LOWEST_ROW, _FASTEST_ROW = "2", place_of(f"MAX({_whole(VELOCITY)})", _whole(VELOCITY))


def worst(shown: dict[int, Shown], fastest_row: str = _FASTEST_ROW) -> list[str]:
    """The lowest pressure at a junction and the highest velocity, each in words."""
    return [
        f'IFERROR({shown[value].number(at(row, value))}&" "&{shown[value].unit}&'
        f'" {word} "&{at(row, name)},"none")'
        for row, value, word, name in (
            (_LOWEST_ROW, PRESSURE, "at", NODE),
            (fastest_row, VELOCITY, "in", LINK),
        )
    ]


class _Run(NamedTuple):
    """Rows of the map, as the formulas of the first and of the one after the last; and the most."""

    first: str
    stop: str
    most: int

    def point(self, offset: int, column: int) -> Point:
        return self.place(offset, lambda row, axis: at(row, column + axis))

    def place(self, offset: int, coordinate: Callable[[str, int], str]) -> Point:
        """`coordinate` gives the formula of a row's x for the axis 0, and of its y for 1."""
        row = f"{self.first}+{offset}"
        return [f"=IF({row}<{self.stop},{coordinate(row, axis)},{AWAY})" for axis in (0, 1)]


def _halfway(row: str, axis: int) -> str:
    return f"({at(row, FROM_X + axis)}+{at(row, TO_X + axis)})/2"


def _bends(drawing: Drawing, count: int) -> Area:
    """The x and y of the first links' middles. Those on one spot are spread across their links."""
    rows = [str(number + 2) for number in range(count)]
    spot = "ROUND(2000*{},0)*1E6+ROUND(2000*{},0)"
    spots = drawing.points(
        [[f'=IFERROR({spot.format(_halfway(row, 0), _halfway(row, 1))},"")'] for row in rows]
    )
    points = []
    for row, cell in zip(rows, spots.cells(), strict=True):
        own, whole, so_far = map(reference, (cell.area, spots, spots._replace(bottom=cell.row)))
        dx, dy = (f"({at(row, TO_X + axis)}-{at(row, FROM_X + axis)})" for axis in (0, 1))
        rank = f"(COUNTIF({so_far},{own})-(COUNTIF({whole},{own})+1)/2)"
        # The side must not depend on which way a link runs.
        side = f"IF(IF({dx}=0,{dy},{dx})>0,1,-1)"
        length = f"SQRT({dx}^2+{dy}^2)"
        shift = drawing.value(f"IF(ISNUMBER({own}),IF({length}>0,{rank}*{side}/{length},0),0)")
        point = []
        for axis, (across, end) in enumerate(((f"-{dy}", WIDTH), (f"+{dx}", HEIGHT))):
            moved = f"{_halfway(row, axis)}{across}*{shift}*{of.PARALLEL_GAPS[axis]}"
            inside = f"MAX({-_MARGIN},MIN({end + _MARGIN:g},{moved}))"
            point.append(f"=IF(ISNUMBER({own}),{inside},{AWAY})")
        points.append(point)
    xs = drawing.points(points)
    return xs._replace(right=xs.left + 1)


class NetworkMap:
    """It has room for so many `nodes` and `links`. While there are no more than `labels`, each has one.

    `is_cut` is the condition under which `map_points` lacks some of the network.
    """

    def __init__(
        self,
        drawing: Drawing,
        shown: dict[int, Shown],
        *,
        nodes: int,
        links: int,
        labels: int,
        large: Large | None = None,
        is_cut: str = "FALSE",
    ) -> None:
        self.drawing, self.shown, self.large = drawing, shown, large
        self._scale, self._is_cut = of.scale(links), is_cut
        self._bends = None if large else _bends(drawing, min(links, _MOST_BENT))
        self._junctions, self._cut_off, self._fixed = (
            drawing.value(f'SUMPRODUCT(1*({_whole(of.ROLE)}&""="{role}"))')
            for role in ("junction", "cut off", "fixed head")
        )
        self._links = drawing.value(f"COUNT({_whole(FROM_X)})")
        self._nodes = drawing.value(f"{self._junctions}+{self._cut_off}+{self._fixed}")
        self._fastest = drawing.value(_FASTEST_ROW)
        # Calc draws the first series on top, and Excel the last.
        self._worst(listed=False)
        self._draw_links(links)
        self._draw_nodes(nodes)
        self._worst(listed=True)
        self._label(labels)

    def chart(self, size: Sequence[int]) -> Any:
        """Of this width and height in pixels, with both axes at one scale."""
        x, y = (-_MARGIN, WIDTH + _MARGIN), (-_MARGIN, HEIGHT + _MARGIN)
        width = _PLOT_HEIGHT * size[1] * (x[1] - x[0]) / (y[1] - y[0]) / size[0]
        return self.drawing.frame(x, y, size, (width, _PLOT_HEIGHT))

    def _middle(self, row: str, axis: int) -> str:
        """Where a link bends, and has its label."""
        if not self._bends:
            return _halfway(row, axis)
        bend = f"INDEX({reference(self._bends)},{row}-1,{axis + 1})"
        return f"IF({row}-1<={self._bends.height},{bend},{_halfway(row, axis)})"

    def _runs(self, count: str, most: int, percents: Sequence[int]) -> list[_Run]:
        """As `drawing.bands` divides the rows."""
        ends = [self.drawing.value(f"2+INT(({count}*{percent}+99)/100)") for percent in percents]
        return [
            _Run(ends[i], ends[i + 1], most * (percents[i + 1] - percents[i]) // 100 + 1)
            for i in range(len(percents) - 1)
        ]

    def _span(self, run: _Run, column: int) -> str:
        """The least and the greatest value of a run, for the legend."""
        shown, rows = self.shown[column], (run.first, f"{run.stop}-1")
        low, high = (shown.number(at(row, column)) for row in rows[:: -1 if column == FLOW else 1])
        start = f'IF({low}={high},"",{low}&" to ")'
        return f'IF({run.stop}>{run.first},IFERROR({start}&{high}&" "&{shown.unit},"-"),"-")'

    def _draw_links(self, most: int) -> None:
        runs = self._runs(self._links, most, of.LINK_PERCENTS)
        fixed_rows = of.split(1, most, of.LINK_PERCENTS)
        for run, rows, width in reversed(list(zip(runs, fixed_rows, of.LINK_WIDTHS, strict=True))):
            points: list[Point] = []
            for offset in range(len(rows) if self.large else run.most):
                start, end = run.point(offset, FROM_X), run.point(offset, TO_X)
                if self.large and rows[offset] > MOST_LIVE:
                    values: Any = self.large.values[rows[offset]]
                    start, end = values[FROM_X : FROM_X + 2], values[TO_X : TO_X + 2]
                # There and back, since Calc drops a point that repeats the one before a gap.
                if self._bends and offset < _MOST_BENT:
                    middle = run.place(offset, self._middle)
                    points += [middle, start, middle, end, ()]
                else:
                    points += [start, end, start, ()]
            line = {"color": of.PIPE, "width": 0.75 * width * self._scale}
            self.drawing.add(self._span(run, FLOW), self.drawing.points(points[:-1]), line=line)

    def _draw_nodes(self, most: int) -> None:
        runs = self._runs(self._junctions, most, of.NODE_PERCENTS)
        names = [self._span(run, PRESSURE) for run in runs]
        marks = [marker("circle", 7.5 * self._scale**1.5, colour, colour) for colour in of.COLOURS]
        after = self.drawing.value(f"2+{self._junctions}+{self._cut_off}")
        few = max(10, most // 5)
        runs += [_Run(runs[-1].stop, after, few), _Run(after, f"2+{self._nodes}", few)]
        names += ['"No head"', '"Fixed head"']
        marks += [marker("x", 6, None, styles.GREY), marker("square", 7, styles.INK, styles.INK)]
        for number, (run, name, mark) in enumerate(zip(runs, names, marks, strict=True)):
            if not self.large:
                xs = self.drawing.points([run.point(offset, X) for offset in range(run.most)])
            elif rows := self._rows_at_the_start(self.large.values)[number]:
                cells, left = self.large.cells, self.large.cells.left + X
                xs = Area(cells.sheet, cells.top + rows[0], left, cells.top + rows[-1], left)
            else:
                continue
            self.drawing.add(name, xs, marker=mark)

    @staticmethod
    def _rows_at_the_start(values: Grid) -> list[range]:
        bands = of.bands(values)
        return [*of.split(1, bands.cut_off.start - 1, of.NODE_PERCENTS), bands.cut_off, bands.fixed]

    def _worst(self, *, listed: bool) -> None:
        def point(row: str, column: int) -> Point:
            return [
                f"=IF(ISNUMBER({at(row, c)}),{at(row, c)},{AWAY})" for c in (column, column + 1)
            ]

        drawing, (lowest, fastest) = self.drawing, worst(self.shown, self._fastest)
        xs, mark = (
            drawing.points([point(_LOWEST_ROW, X)]),
            marker("triangle", 14, of.WORST, "#FFFFFF"),
        )
        drawing.add(f'"Lowest at a junction: "&{lowest}', xs, listed=listed, marker=mark)
        middle = [f"=IFERROR({self._middle(self._fastest, axis)},{AWAY})" for axis in (0, 1)]
        xs = drawing.points([point(self._fastest, FROM_X), middle, point(self._fastest, TO_X)])
        line, mark = {"color": of.WORST, "width": 3}, marker("diamond", 10, of.WORST, of.WORST)
        name = f'"Highest velocity"&IF({self._is_cut}," of those drawn","")&": "&{fastest}'
        drawing.add(name, xs, listed=listed, marker=mark, line=line)

    def _clear_of_names(self, row: str, span: str) -> str:
        """The y of a link's label. It drops below a flat link that is narrower than `span`."""
        y, ends = self._middle(row, 1), f"{at(row, FROM_X + 1)},{at(row, TO_X + 1)}"
        dx, dy = (f"ABS({at(row, TO_X + axis)}-{at(row, FROM_X + axis)})" for axis in (0, 1))
        is_straight = f"ABS({y}-{_halfway(row, 1)})<0.01"
        is_covered = f"AND({dx}<{span},{dy}<MIN({dx},{2 * _LABEL_HEIGHT}),{is_straight})"
        return f"IF({is_covered},MIN({ends})-{_LABEL_HEIGHT / 3:g},{y})"

    def _label(self, most: int) -> None:
        drawing = self.drawing
        few = drawing.value(f"IF(MAX({self._links},{self._nodes}-1)<={most},1,0)")
        nodes, links = (drawing.value(f"{few}*{count}") for count in (self._nodes, self._links))
        for number in range(1, most + 2) if most else ():
            row = str(number + 1)
            pressure = f'IFERROR(": "&{self.shown[PRESSURE].number(at(row, PRESSURE))},"")'
            point = [f"=IF({number}>{nodes},{AWAY},{at(row, X + axis)})" for axis in (0, 1)]
            text = f'IF({number}>{nodes}," ",{at(row, NODE)}&{pressure})'
            drawing.label(text, point, "above", boxed=True)
        # A pressure and a flow add about nine characters to the longest name.
        span = drawing.value(f"{_CHARACTER}*(SUMPRODUCT(MAX(LEN({_whole(NODE)})))+9)")
        for number in range(1, most + 1):
            row = str(number + 1)
            place = self._middle(row, 0), self._clear_of_names(row, span)
            point = [f"=IF({number}>{links},{AWAY},{coordinate})" for coordinate in place]
            text = f'IF({number}>{links}," ",{self.shown[FLOW].number(at(row, FLOW))})'
            drawing.label(text, point, "center", boxed=True, color=of.PIPE, italic=True)
