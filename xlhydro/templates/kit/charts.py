"""Charts that read in black and white.

Calc does not update a chart title that is linked to a cell, and a stale unit on an axis would be
a wrong number. So an axis title names its quantity, and its unit is a cell at the axis's end.
"""

from collections.abc import Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from xlhydro.templates.kit import styles
from xlhydro.templates.kit.canvas import corners, full
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.workbook import Area

#: For a chart that its lists have outgrown. The sheet then needs the helper `record.ROWS_NEEDED`.
MAKE_ROOM = "Choose Update calc sheets to make room."

_FONT = {"name": styles.FONT, "size": 9, "color": styles.INK, "bold": False}
_LINES = (
    {"color": styles.NAVY, "width": 1.75},
    {"color": styles.GREY, "width": 1.5, "dash_type": "dash"},
    {"color": "#2E75B6", "width": 1.5, "dash_type": "square_dot"},
    {"color": "#548235", "width": 1.5, "dash_type": "long_dash_dot"},
)
#: Each of those lines, drawn with characters.
_SAMPLES = ("————", "— — —", "- - - - - -", "— · — ·")
_UNIT = {"font_size": 9, "bold": True}


class Axis(NamedTuple):
    title: str
    #: The name of the cell that holds its unit, if it has one.
    unit: str = ""
    from_zero: bool = False
    logarithmic: bool = False


class Series(NamedTuple):
    name: str
    x: Area
    y: Area
    marked: bool = False
    #: The index of a point that is seldom missing. By default it is the middle one.
    anchor: int | None = None
    #: Whether a point may be missing.
    has_gaps: bool = True
    #: If not, `key` names it.
    in_legend: bool = True


class Point(NamedTuple):
    """The design point, as two formulas."""

    x: str
    y: str
    name: str = "Design point"


def reserve(panel: Panel, rows: int) -> Area:
    """Room for a chart, to be drawn once its table has been placed."""
    area = panel.sheet.canvas.area(panel.row, panel.left, panel.width, rows)
    panel.row += rows
    return area


def line_chart(
    sheet: CalcSheet, area: Area, x: Axis, y: Axis, series: Sequence[Series], point: Point
) -> None:
    chart = sheet.canvas.file.add_chart({"type": "scatter", "subtype": "straight"})
    point_cells = sheet.helper_cells.column(f"Chart: {point.name}", [f"={point.x}", f"={point.y}"])
    at = [full(cell.area) for cell in point_cells.cells()]
    saved = cache(partial(_with_saved_values, sheet))  # several series may share their x values
    for line, one in zip(_LINES, series, strict=False):
        columns = _without_gaps(sheet, one, at) if one.has_gaps else map(saved, (one.x, one.y))
        xs, ys = (f"={full(column)}" for column in columns)
        dot = {
            "type": "circle",
            "size": 4,
            "fill": {"color": styles.NAVY},
            "border": {"color": styles.NAVY},
        }
        look = {"line": line} | ({"marker": dot} if one.marked else {})
        chart.add_series({"name": _legend(sheet, one.name), "categories": xs, "values": ys} | look)
    marker = {
        "type": "diamond",
        "size": 9,
        "fill": {"color": styles.RUST},
        "border": {"color": styles.RUST},
    }
    chart.add_series(
        {"name": _legend(sheet, point.name), "categories": f"={at[0]}", "values": f"={at[1]}"}
        | {"line": {"none": True}, "marker": marker}
    )
    unlisted = [index for index, one in enumerate(series) if not one.in_legend]
    if len(series) == 3 and not unlisted:  # the legend has no room for the point
        unlisted = [3]
    _finish(sheet, chart, area, x, y, unlisted=unlisted)


def key(panel: Panel, series: Sequence[Series]) -> None:
    """A row for each line that is not in the legend, and whose name is a formula.

    A legend would drop the names that do not fit, and show a sample of a line with no name.
    """
    for line, sample, one in zip(_LINES, _SAMPLES, series, strict=False):
        if not one.in_legend:
            look = {"font_size": 9, "shrink": True}
            drawn = look | {"bold": True, "font_color": line["color"], "align": "right"}
            panel.line(
                (1, f'=IF({one.name[1:]}="","","{sample}")', drawn),
                (panel.width - 1, one.name, look | {"align": "left", "indent": 1}),
            )


def column_chart(sheet: CalcSheet, area: Area, x: Axis, y: Axis, series: Sequence[Series]) -> None:
    """Columns, stacked if there are several series."""
    chart = sheet.canvas.file.add_chart({"type": "column", "subtype": "stacked"})
    for colour, one in zip((styles.NAVY, "#BDCBE3"), series, strict=False):
        xs, ys = (f"={full(cells)}" for cells in (one.x, one.y))
        look = {"fill": {"color": colour}, "border": {"color": styles.NAVY}, "gap": 70}
        chart.add_series({"name": _legend(sheet, one.name), "categories": xs, "values": ys} | look)
    _finish(sheet, chart, area, x, y, x_grid=False)


def _legend(sheet: CalcSheet, name: str) -> str:
    """From a cell. Calc swaps a name that is plain text for the title if a sheet is put in front."""
    return "=" + full(sheet.helper_cells.column("Chart: legend", [name]))


def _with_saved_values(sheet: CalcSheet, column: Area) -> Area:
    """Calc drops an array formula's saved values, so without the add-in a chart of one is empty."""
    if not any(area.size > 1 and area.overlap(column) for area in sheet.canvas.formulas):
        return column
    return sheet.helper_cells.column("Chart: points", [f"={cell.a1}" for cell in column.cells()])


def _without_gaps(sheet: CalcSheet, series: Series, point: list[str]) -> tuple[Area, Area]:
    """A chart would draw "n/a" as zero, so such a point is moved onto its neighbour."""
    area = sheet.helper_cells.block(f"Chart: {series.name}", series.x.height, 2)
    rows = list(zip(series.x.cells(), series.y.cells(), strict=True))
    middle = len(rows) // 2 if series.anchor is None else series.anchor
    for index, (x, y) in enumerate(rows):
        for across, value in enumerate((x, y)):
            cell = sheet.canvas.area(area.top + index, area.left + across)
            inward = cell.first._replace(row=cell.top + (1 if index < middle else -1)).a1
            instead = point[across] if index == middle else inward
            sheet.canvas.put(cell, f"=IF(ISNUMBER({y}),{value},{instead})", {})
    return area._replace(right=area.left), area._replace(left=area.right)


def _axis(axis: Axis, grid: bool) -> dict[str, Any]:
    return (
        {
            "name": axis.title,
            "name_font": _FONT,
            "num_font": _FONT,
            "num_format": "General",
            "label_position": "low",
            "line": {"color": styles.GREY},
            "major_gridlines": {"visible": grid, "line": {"color": "#E0E3E8", "width": 0.5}},
        }
        | ({"min": 0} if axis.from_zero else {})
        | ({"log_base": 10} if axis.logarithmic else {})
    )


def _finish(
    sheet: CalcSheet,
    chart: Any,
    area: Area,
    x: Axis,
    y: Axis,
    x_grid: bool = True,
    unlisted: Sequence[int] = (),
) -> None:
    width, height = sheet.canvas.pixels(area.left, area.width), area.height * sheet.row_pixels
    left, top, right, bottom = 68, 24, 22, 44 if x_grid else 58
    chart.set_size({"width": width, "height": height})
    chart.set_title({"none": True})
    chart.set_x_axis(_axis(x, x_grid))
    chart.set_y_axis(_axis(y, True) | ({"crossing": "min"} if y.logarithmic else {}))
    chart.set_chartarea({"fill": {"none": True}, "border": {"none": True}})
    inner = {"x": left / width, "y": top / height}
    inner |= {"width": 1 - (left + right) / width, "height": 1 - (top + bottom) / height}
    chart.set_plotarea({"layout": inner, "fill": {"none": True}})
    strip = {
        "x": (left + 4) / width,
        "y": 0.001,
        "width": 1 - (left + 12) / width,
        "height": 20 / height,
    }
    chart.set_legend(
        {"position": "top", "font": _FONT, "layout": strip, "delete_series": list(unlisted)}
    )
    options = {"description": f"Chart of {y.title} against {x.title}", "object_position": 2}
    sheet.canvas.sheet.insert_chart(*corners(area)[:2], chart, options)
    canvas = sheet.canvas
    if y.unit:
        is_wide = canvas.widths[area.left] > 1.5 * left
        look = _UNIT | ({"align": "left", "indent": 3} if is_wide else {"align": "right"})
        canvas.put(canvas.area(area.top, area.left), f'="["&{y.unit}&"]"', look)
    if x.unit:
        look = _UNIT | {"align": "right", "indent": 1, "valign": "top"}
        canvas.put(canvas.area(area.bottom, area.right), f'="["&{x.unit}&"]"', look)
