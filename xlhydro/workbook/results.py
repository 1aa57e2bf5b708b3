"""What an engine returns: the new value of each formula cell, and what it could not calculate."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from xlhydro.cells import Cell, CellError, Grid, Value
from xlhydro.errors import HydroValueError
from xlhydro.formula.address import Address, Area
from xlhydro.workbook.editor import Editor
from xlhydro.workbook.model import Formula, Workbook
from xlhydro.workbook.settings import locate


class HydroCall(NamedTuple):
    """One call of an xlhydro function, as it was made."""

    #: The first cell of the formula; None for a defined name that no cell uses.
    cell: Address | None
    #: The defined name whose text holds the call, or None if the cell's own formula does.
    defined_name: str | None
    #: Its place in `find_calls` of that text.
    position: int
    function: str
    args: tuple[Value, ...]
    result: Value
    #: The sheet that owns `defined_name`; None if the whole workbook sees it.
    name_sheet: str | None = None


@dataclass(eq=False)
class Recalculation:
    """An engine is a function `recalculate(book: Workbook) -> Recalculation`.

    It must fill `values`; the other fields are for what it knows besides.
    """

    book: Workbook
    #: The result in each cell that a calculated formula fills.
    values: dict[Address, Cell] = field(default_factory=dict, repr=False)
    #: Why a formula, known by its first cell, was not calculated. Its saved values stand.
    unevaluated: dict[Address, str] = field(default_factory=dict)
    #: Formulas that were calculated from such a saved value, and the cell that holds it.
    doubtful: dict[Address, Address] = field(default_factory=dict, repr=False)
    #: The cells that a dynamic array now fills, where they are not those it filled before.
    spills: dict[Address, Area] = field(default_factory=dict, repr=False)
    #: For an error that was only passed on, the cell in which it arose.
    causes: dict[Address, Address] = field(default_factory=dict, repr=False)
    #: Formulas whose result rests on the clock or on random numbers.
    volatile: set[Address] = field(default_factory=set, repr=False)
    #: Every xlhydro call, if the engine was asked to record them.
    calls: list[HydroCall] = field(default_factory=list, repr=False)
    #: Why a defined name that holds a call, and that no cell uses, could not be recorded.
    #: A sheet's own name is keyed as `Sheet!name`.
    unevaluated_names: dict[str, str] = field(default_factory=dict, repr=False)
    #: The points of each chart series that is drawn from a calculated name, by the series' text.
    series: dict[str, list[Cell]] = field(default_factory=dict, repr=False)

    def value(self, cell: Address | str) -> Cell:
        """What a cell now holds. Text is a defined name or an address, as for `--set`."""
        if isinstance(cell, str):
            target = locate(self.book, cell)
            if not isinstance(target, Address):
                raise HydroValueError(f"{cell} is not the name of a cell")
            cell = target
        if cell in self.values:
            return self.values[cell]
        if self.spills and (old := self.book.formula(cell)) and old.area.first in self.spills:
            return None  # the array has shrunk away from it
        return self.book.value(cell)

    def grid(self, area: Area) -> Grid:
        """What a range now holds, row by row."""
        cells = [self.value(cell) for cell in area.cells()]
        return [cells[start : start + area.width] for start in range(0, area.size, area.width)]

    def area(self, formula: Formula) -> Area:
        """The cells that a formula now fills."""
        return self.spills.get(formula.area.first, formula.area)

    @property
    def errors(self) -> dict[Address, CellError]:
        return {at: value for at, value in self.values.items() if isinstance(value, CellError)}

    @property
    def clean(self) -> bool:
        """Whether every formula was calculated, and none gave an error."""
        return not self.unevaluated and not self.errors

    def editor(self) -> Editor:
        """An editor that holds the new values, in cells and in charts."""
        book, editor = self.book, Editor(self.book)
        for first, area in self.spills.items():
            editor.set_spill(area)
            if old := book.formula(first):
                for cell in old.area.cells():
                    if cell not in self.values:
                        # Not only the value: Excel may have left an empty <f> in the cell.
                        editor.set_value(cell, None)
        for cell, value in self.values.items():
            saved = book.value(cell)
            if isinstance(value, CellError):
                value = CellError(value.code)
            if value != saved or type(value) is not type(saved):
                editor.set_result(cell, value)
        if book.inputs_changed:
            # Excel trusts saved values, and these no longer belong to the inputs beside them.
            for cell in (*self.unevaluated, *self.doubtful):
                if (formula := book.formula(cell)) and formula.area.first == cell:
                    editor.mark_stale(cell)
        editor.refresh_charts(self.value, self.series)
        return editor

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = True) -> None:
        """Write a copy of the workbook that differs only in its inputs and saved values."""
        self.editor().save(Path(path), overwrite=overwrite)
