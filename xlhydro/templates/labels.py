"""Labels for the cells of calc sheets, whose lists and names tell what elsewhere must be guessed."""

from collections.abc import Callable

from xlhydro.cells import Cell
from xlhydro.templates.inputs_and_status import named_results
from xlhydro.templates.record import calc_tabs, list_body
from xlhydro.workbook import Address, Area, Labels, Workbook


class CalcSheetLabels(Labels):
    """A cell of a list has its column's heading. Results that stand side by side share a label and
    a unit, and their headings tell them apart. Any other cell is labelled as in any workbook."""

    def __init__(self, book: Workbook, value: Callable[[Address], Cell] | None = None) -> None:
        super().__init__(book, value)
        tabs = calc_tabs(book)
        self._lists = [area for tab in tabs for area in tab.lists]
        self._ranges = {area: name for tab in tabs for name, area in named_results(tab).items()}
        self._results = {cell: area for area in self._ranges for cell in area.cells()}
        titles = {tab.sheet for tab in tabs}
        merged = [area for sheet in book.sheets if sheet.name in titles for area in sheet.merged]
        #: The first cell of each merged range, by each of its cells.
        self._firsts = {cell: area.first for area in merged for cell in area.cells()}
        #: The texts of several rows, which belong to none of them.
        self._paragraphs = {area.first for area in merged if area.height > 1}

    def name_of(self, area: Area) -> str:
        whole = self._results.get(area.first)
        starts_it = whole and whole.first == area.first
        return super().name_of(area) or (self._ranges[whole] if whole and starts_it else "")

    def label_of(self, area: Area) -> str:
        return self.known(area.first) or super().label_of(area)

    def label(self, cell: Address) -> str:
        return self.known(cell) or super().label(cell)

    def known(self, cell: Address) -> str:
        """The label of a cell of a list, or of one of several results side by side; else ""."""
        if whole := self._list_of(cell):
            return self._text(cell._replace(row=whole.top))
        row = self._side_by_side(cell)
        if len(row) < 2:
            return ""
        heading = self._heading(cell, row[0]) if self._results[cell].size == 1 else ""
        return ": ".join(filter(None, (heading, self._row_label(row[0]))))

    def row_name(self, cell: Address) -> str:
        """What the cell's row of a list is called in its first column; "" for any other cell."""
        whole = self._list_of(cell)
        if not whole or cell.column == whole.left:
            return ""
        return self._text(cell._replace(column=whole.left))

    def unit(self, cell: Address) -> str:
        """A list has its units in its headings."""
        if self._list_of(cell):
            return ""
        row = self._side_by_side(cell)
        return super().unit(row[-1] if row else cell)

    def _list_of(self, cell: Address) -> Area | None:
        return next((one for one in self._lists if list_body(one).holds(cell)), None)

    def _seen(self, cell: Address, down: int, across: int) -> Address:
        other = cell._replace(row=cell.row + down, column=cell.column + across)
        return self._firsts.get(other, other)

    def _side_by_side(self, cell: Address) -> list[Address]:
        """The results in a row with nothing between them. A sensitivity table has none."""

        def is_one(other: Address) -> bool:
            return other in self._results and self._results[other].height == 1

        row = [cell] if is_one(cell) else []
        while row and is_one(left := self._seen(row[0], 0, -1)):
            row.insert(0, left)
        while row and is_one(right := self.next_to(row[-1])):
            row.append(right)
        return row

    def _heading(self, cell: Address, first: Address) -> str:
        """Above the block of results in which the cell's row starts at `first`."""
        while first._replace(row=cell.row - 1) in self._results:
            cell = cell._replace(row=cell.row - 1)
        is_number = isinstance(self._value(cell), float)
        return self.above(cell) if is_number else self._text(self._seen(cell, -1, 0))

    def _row_label(self, first: Address) -> str:
        """The first of the texts that lead up to a result. An equation or a remark may follow it."""
        label, cell = "", self._seen(first, 0, -1)
        while cell.column and not self.name(cell) and (self._text(cell) or not label):
            if label and cell in self._paragraphs:
                break
            label, cell = self._text(cell), self._seen(cell, 0, -1)
        return label
