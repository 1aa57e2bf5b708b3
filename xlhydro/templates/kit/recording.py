"""Defining a finished sheet's names, and the record that `templates.record` reads."""

from xlhydro.formula.quoting import quote_text
from xlhydro.templates import Edition, record
from xlhydro.templates.kit.canvas import Canvas, Content, full
from xlhydro.templates.kit.helper_cells import HelperCells
from xlhydro.workbook import Area

_WORKBOOK, _TAB = -1, 0


def describe_edition(helper_cells: HelperCells, edition: Edition) -> Area:
    """The first helper cells, which say what the tab is wherever it is copied to."""
    facts: dict[str, Content] = {"Template": edition.template.name, "Record format": record.FORMAT}
    facts |= {"Units at the start": edition.units, "Rows": edition.rows}
    first, *_, last = (helper_cells.single(label, fact) for label, fact in facts.items())
    return first.span(last)


def define_twins(canvas: Canvas) -> None:
    """Define each name for the workbook, and its twin for the tab."""
    for name, area in canvas.names.items():
        canvas.file.defined_names += [
            [name, _WORKBOOK, full(area), False],
            [record.own_name(name), _TAB, full(area), False],
        ]


def define_names(
    helper_cells: HelperCells, edition: Edition, described: Area, what_ifs: list[Area]
) -> None:
    canvas = helper_cells.canvas
    define_twins(canvas)
    _define_hidden(canvas, record.TEMPLATE_NAME, _WORKBOOK, quote_text(edition.template.name))
    _define_hidden(canvas, record.FORMAT_NAME, _WORKBOOK, str(record.FORMAT))
    _define_hidden(canvas, record.TAB_NAME, _TAB, full(described))
    for prefix, areas in recorded_ranges(canvas, what_ifs, helper_cells.top).items():
        _define_hidden_ranges(canvas, prefix, areas)


def define_sections(
    canvas: Canvas, sections: list[Area], optional: list[record.OptionalRows]
) -> None:
    for prefix, areas in (
        (record.SECTION_PREFIX, sections),
        (record.OPTIONAL_PREFIX, [one.rows for one in optional]),
        (record.ENTRIES_PREFIX, [one.entries for one in optional]),
    ):
        _define_hidden_ranges(canvas, prefix, areas)


def _define_hidden_ranges(canvas: Canvas, prefix: str, areas: list[Area]) -> None:
    for number, area in enumerate(areas, 1):
        _define_hidden(canvas, f"{prefix}{number}", _TAB, full(area))


def _define_hidden(canvas: Canvas, name: str, scope: int, text: str) -> None:
    """XlsxWriter's define_name cannot hide a name."""
    canvas.file.defined_names.append([name, scope, text, True])


def recorded_ranges(
    canvas: Canvas, what_ifs: list[Area], helpers_top: int
) -> dict[str, list[Area]]:
    """The record's ranges, by the prefix of their names."""
    columns, others = set(), []
    for area in set(canvas.formulas) - {*what_ifs, *canvas.arrays}:
        if inside := [whole for whole in canvas.lists if record.list_body(whole).overlap(area)]:
            columns.add(inside[0]._replace(left=area.left, right=area.left))
        elif not any(free.overlap(area) for free in canvas.free_areas):
            others.append(area)
    printed = _joined([area for area in others if area.top < helpers_top], down=False)
    helpers = _joined([area for area in others if area.top >= helpers_top], down=True)
    return {
        record.FORMULA_PREFIX: printed + helpers,
        record.WHAT_IF_PREFIX: what_ifs,
        record.LIST_PREFIX: canvas.lists,
        record.COLUMN_PREFIX: sorted(columns),
        record.ARRAY_PREFIX: canvas.arrays,
        record.FREE_PREFIX: canvas.free_areas,
    }


def _joined(areas: list[Area], *, down: bool) -> list[Area]:
    """Neighbours in one row, or in one column, as one range. Printed rows stay apart, so that an
    inserted row falls in no range."""
    runs: list[Area] = []
    for area in sorted(areas, key=lambda area: (area.left, area.top) if down else area):
        last = runs[-1] if runs else area
        beside = last._replace(left=last.right + 1, right=area.right)
        below = last._replace(top=last.bottom + 1, bottom=area.bottom)
        if area == (below if down else beside):
            runs[-1] = last.span(area)
        else:
            runs.append(area)
    return runs
