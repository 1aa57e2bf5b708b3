"""Where the working of a live copy stands: its sheets, each case's result, and copied ranges."""

from collections import defaultdict
from typing import NamedTuple

from xlhydro.cells import CellError, Grid, as_grid
from xlhydro.formula.printing import fixed_range
from xlhydro.formula.syntax import Binary, Constant
from xlhydro.frozen_copy.literals import long_text
from xlhydro.frozen_copy.sheets import DataSheet, Entry, WorkingSheet
from xlhydro.live_copy.call_sites import RESULTS, Argument, CallSite
from xlhydro.live_copy.cases import Case, Input, called
from xlhydro.live_copy.compiler import InputKey
from xlhydro.live_copy.fitting_lists import Item, write_total
from xlhydro.live_copy.input_formulas import (
    AN_ERROR,
    all_unchanged,
    always_recalculated,
)
from xlhydro.workbook import Address, Area, parse


class WorkingSheets(NamedTuple):
    steps: WorkingSheet
    rows: WorkingSheet
    details: WorkingSheet
    data_sheet: DataSheet


class ResultCells(NamedTuple):
    """The cells of a case. `result`, a range for a table, is valid while `reason_cell` is empty."""

    reason_cell: Address
    result: Area
    #: The cell into which each input is read.
    inputs: dict[InputKey, Address]
    #: For a case that has a row, the cell in it that holds the number of its block.
    block_cell: Address | None
    block_number: int


class Layout:
    def __init__(self, sheets: WorkingSheets) -> None:
        self.sheets = sheets
        self.result_cells: dict[Case, ResultCells] = {}
        #: By its formula, the cells that show an argument which is a range or an array.
        self.copies: dict[str, Area] = {}
        self._pins: dict[str, str] = {}
        self._blocks = 0

    def start_block(self) -> int:
        """Returns the new block's number."""
        self._blocks += 1
        self.sheets.data_sheet.start_lists()
        return self._blocks

    def add_totals(self) -> None:
        """Replace the cases of each list of fittings by their sum."""
        lists: dict[Case, list[tuple[Item, ResultCells]]] = defaultdict(list)
        for case in list(self.result_cells):
            if case.part_of:
                lists[case.part_of[1]].append((case.part_of[0], self.result_cells.pop(case)))
        data_sheet = self.sheets.data_sheet
        for total, parts in lists.items():
            site, argument = total.site, called(total.site)[1][0]
            if isinstance(argument.value, list):
                source = self.copy_of(argument, site).first
            else:
                source = data_sheet.reserve(f"The fittings of {site.where}", 1, 1).first
                data_sheet.put(*source[1:], Entry(formula=self.formula_of(Input(argument), site)))
            items = [
                (item, fixed_range(cells.result), fixed_range(cells.reason_cell.area))
                for item, cells in sorted(parts, key=lambda part: (part[0].row, part[0].span or ()))
            ]
            value, reason = write_total(data_sheet, site, argument, source, items)
            inputs = parts[0][1].inputs | {InputKey(0): source}
            self.result_cells[total] = ResultCells(reason, value.area, inputs, None, 0)

    def formula_of(self, one: Input, site: CallSite) -> str:
        """A formula for an input's cell, in which a blank stays blank."""
        argument, value = one.argument, one.value
        if not argument.formula and not isinstance(value, list):
            if isinstance(value, CellError):
                return "NA()"
            return long_text("" if value is None else value)
        area, row, column = argument.area, one.row or 0, one.column
        if isinstance(argument.value, list) and (
            not area or area.size > 2 or isinstance(site.result, list)  # more than a value and unit
        ):
            area = self.copy_of(argument, site)
            return fixed_range(Address(area.sheet, area.top + row, area.left + column).area)
        if area:
            cell = Address(area.sheet, area.top + row, area.left + column)
            return showing(fixed_range(cell.area))
        # The result compares its argument with this cell. A saved value might differ from a fresh
        # one in its last digit, or in the decimal separator of a number within a text.
        return always_recalculated(showing(argument.formula))

    def copy_of(self, argument: Argument, site: CallSite) -> Area:
        """Cells that show a range or an array, or are all #N/A once its size has changed."""
        if (text := argument.formula) not in self.copies:
            data_sheet, grid = self.sheets.data_sheet, as_grid(argument.value)
            height, width = len(grid), len(grid[0])
            area = data_sheet.reserve(f"An argument in {site.where}", height, width)
            sized = f"AND(ROWS({text})={height},COLUMNS({text})={width})"
            formula = always_recalculated(f"IF({sized},{showing(text)},NA())")
            data_sheet.put(area.top, area.left, Entry(formula=formula, array=area.a1))
            self.copies[text] = area
        return self.copies[text]

    def pin(self, argument: Argument, site: CallSite, name: str) -> str:
        """The cell that says whether a range or an array still holds what it does now."""
        if argument.formula not in self._pins:
            data_sheet, cells = self.sheets.data_sheet, fixed_range(self.copy_of(argument, site))
            rows: Grid = [
                [AN_ERROR if isinstance(cell, CellError) else cell for cell in row]
                for row in as_grid(argument.value)
            ]
            pinned = data_sheet.constants(f"{name}, as pinned in {site.where}", rows)
            test = data_sheet.reserve("Whether it is still so", 1, 1)
            formula = always_recalculated(all_unchanged(cells, fixed_range(pinned)))
            data_sheet.put(test.top, test.left, Entry(formula=formula, array=test.a1))
            self._pins[argument.formula] = fixed_range(test)
        return self._pins[argument.formula]


def showing(text: str) -> str:
    """A formula for the value of `text`, in which a blank stays blank and an error is a text."""
    tree = parse(RESULTS.sub("0", text))
    if not (
        isinstance(tree, Constant) or (isinstance(tree, Binary) and tree.operator not in ": ,")
    ):
        text = f'IF({text}="","",{text})'
    return f'IFERROR({text},"{AN_ERROR}")'
