"""The worksheets that a copy adds, held in memory until they are written."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from xlhydro.cells import Cell, CellError, Grid
from xlhydro.formula.address import column_letters
from xlhydro.formula.printing import fixed_range
from xlhydro.frozen_copy.added_sheets import add_sheet, add_styles, row_height, sheet_template
from xlhydro.workbook import Address, Area, Editor, Recalculation


class Entry(NamedTuple):
    value: Cell = None
    formula: str = ""
    #: A key of `added_sheets.STYLES`.
    style: str = "value"
    #: The cells that its formula fills, if that is an array formula.
    array: str = ""


class WorkingSheet:
    def __init__(self, title: str, widths: Sequence[int], remarks: Sequence[str]) -> None:
        self.title, self.widths = title, widths
        self.rows: dict[int, dict[int, Entry]] = {}
        self.last_row = 0
        for remark in remarks:
            self.add_row([remark], "remark" if self.last_row else "heading")
        self.header_rows = self.last_row

    @property
    def is_used(self) -> bool:
        return self.last_row > self.header_rows

    def put(self, row: int, column: int, entry: Entry) -> Address:
        self.rows.setdefault(row, {})[column] = entry
        self.last_row = max(self.last_row, row)
        return Address(self.title, row, column)

    def add_row(self, cells: Sequence[Cell], style: str = "text", *, gap: int = 0) -> int:
        row = self.last_row + 1 + gap
        for column, cell in enumerate(cells, 1):
            self.put(row, column, Entry(cell, style=style))
        return row

    def reference(self, cell: Address) -> str:
        """A reference to `cell` from a formula on this sheet."""
        return cell.a1 if cell.sheet == self.title else fixed_range(cell.area)

    def rewrite(self, change: Callable[[str], str]) -> None:
        for cells in self.rows.values():
            for column, entry in cells.items():
                if entry.formula:
                    cells[column] = entry._replace(formula=change(entry.formula))

    def in_order(self) -> Iterator[tuple[int, int, list[tuple[str, Entry]]]]:
        """Each row's number and height, and its cells."""
        for row, cells in sorted(self.rows.items()):
            height = row_height(
                (entry.value, self.widths[min(column, len(self.widths)) - 1])
                for column, entry in cells.items()
                if entry.style in ("text", "column")
            )
            yield row, height, [(f"{column_letters(c)}{row}", cells[c]) for c in sorted(cells)]


class DataSheet(WorkingSheet):
    """The sheet of lists and arrays, each under a heading."""

    def __init__(self, title: str, widths: Sequence[int], remarks: Sequence[str]) -> None:
        super().__init__(title, widths, remarks)
        self._lists: dict[tuple[object, ...], str] = {}
        #: The first row of the newest lists, and the last column that they fill.
        self._last_list: tuple[int, int] | None = None

    def reserve(self, heading: str, height: int, width: int) -> Area:
        self._last_list = None
        top = self.add_row([heading], "heading", gap=1) + 1
        self.last_row += height
        return Area(self.title, top, 1, top + height - 1, width)

    def constants(self, heading: str, rows: Grid) -> Area:
        area = self.reserve(heading, len(rows), len(rows[0]))
        for at, cell in zip(area.cells(), (cell for row in rows for cell in row), strict=True):
            self.put(at.row, at.column, constant(cell))
        return area

    def snapshot(self, result: Recalculation, area: Area) -> str:
        """Store what a range holds now, and give the reference to the stored cells."""
        return fixed_range(self.constants(str(area), result.grid(area)))

    def start_lists(self) -> None:
        self._last_list = None

    def listed(self, entries: tuple[Any, ...], heading: str) -> str:
        """The range of a list, which is written once however many calls use it."""
        key = (*entries, *map(type, entries))
        if key not in self._lists:
            top, column = self._last_list or (self.last_row + 2, 0)
            self._last_list = top, (column := column + 1)
            self.put(top, column, Entry(heading, style="column"))
            for row, entry in enumerate(entries, top + 1):
                self.put(row, column, constant(None if entry != entry else entry))
            self._lists[key] = fixed_range(Area(self.title, top + 1, column, row, column))
        return self._lists[key]


def add_sheets(editor: Editor, pages: Iterable[WorkingSheet], *, hidden: bool = False) -> None:
    """Add those that hold anything, after the workbook's own sheets."""
    if used := [page for page in pages if page.is_used]:
        template, styles = sheet_template(editor, "working.xml"), add_styles(editor)
        for page in used:
            data = template.render(page=page, styles=styles).encode()
            add_sheet(editor, page.title, data, blank_row=page.header_rows + 1, hidden=hidden)


def constant(cell: Cell) -> Entry:
    if cell == "":  # Calc would load it as a blank cell, which a formula reads as 0
        return Entry(formula='""')
    return Entry(formula="NA()") if isinstance(cell, CellError) else Entry(cell)
