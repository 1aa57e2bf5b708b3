"""Calculating a workbook's formulas, each after the cells that it reads."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from xlhydro.cells import Cell, CellError, Value, as_grid
from xlhydro.engine import names
from xlhydro.engine.interpreter import (
    Interpreter,
    Pending,
    UnknownFunction,
    UnknownInput,
)
from xlhydro.engine.oversized_arrays import check_oversized_array
from xlhydro.engine.scope import Scope, Source
from xlhydro.engine.store import Store
from xlhydro.engine.values import Unevaluable, lift, stretch
from xlhydro.engine.what_if import what_if_table
from xlhydro.errors import HydroValueError
from xlhydro.formula.address import MAX_COLUMN, MAX_ROW
from xlhydro.formula.quoting import without_quoted
from xlhydro.formula.syntax import Reference, walk
from xlhydro.progress import Stage
from xlhydro.workbook import (
    Address,
    Area,
    Formula,
    Recalculation,
    Workbook,
    relative_form,
)
from xlhydro.workbook.links import strip_addin_links
from xlhydro.workbook.reader import MAX_ARRAY_CELLS, blank_workbook

#: Passes in which dynamic arrays may grow. One that still grows after them is not calculated.
_MAX_PASSES = 12
#: Parsed formulas that are cached, to bound the memory.
_MAX_SOURCES = 4096
#: Cells of a circular reference that its message names.
_MAX_CYCLE_SHOWN = 6
#: Typographic characters in a formula copied from a document, and the ones that Excel needs.
_TYPESET = dict(zip("“”„‘’×÷−–", '"""""*/--', strict=True))


def recalculate(book: Workbook, *, record_calls: bool = False) -> Recalculation:
    """Calculate every formula. With `record_calls`, the result lists each xlhydro call."""
    spills: dict[Address, Area] = {}
    unstable_arrays: set[Address] = set()
    for attempt in range(2 * _MAX_PASSES):
        calculation = _Calculation(book, spills, record_calls, unstable_arrays=unstable_arrays)
        calculation.run()
        # An array that grew has filled cells which other formulas may have read as blank.
        if not calculation.grown_arrays:
            break
        spills = calculation.result.spills
        if attempt >= _MAX_PASSES - 1:
            unstable_arrays |= calculation.grown_arrays
    if record_calls:
        names.record_unused(calculation.interpreter, calculation.result)
    names.record_series(calculation.interpreter, calculation.result)
    return calculation.result


def recalculate_formula(book: Workbook, formula: Formula) -> Recalculation:
    """Calculate one formula from the values that the other cells show, and list its calls."""
    others = (other.area for other in book.formulas() if other is not formula)
    shown = {cell: book.value(cell) for area in others for cell in area.cells()}
    calculation = _Calculation(book, {}, record_calls=True, what_if=shown)
    calculation.run()
    return calculation.result


def evaluate_formula(formula: str) -> Value:
    """The value of a formula that stands alone. Raises HydroValueError if it cannot be read."""
    book = blank_workbook()
    sheet = book.sheets[0].name
    if mark := next((mark for mark in without_quoted(formula) if mark in _TYPESET), None):
        raise HydroValueError(f"the formula has {mark} where it needs {_TYPESET[mark]}")
    try:
        source = Source(strip_addin_links(formula.strip(), {}))
        if any(isinstance(node, Reference) for node in walk(source.tree)):
            raise Unevaluable(
                "the formula refers to a cell; put text in double quotes, or use xlhydro calc "
                "on a workbook"
            )
        scope = Scope(source, Address(sheet, 1, 1).area, sheet)
        return lift(_shown, Interpreter(book, Store(book, [])).result(scope))
    except UnknownFunction as error:
        return CellError("#NAME?", str(error))
    except Unevaluable as error:
        raise HydroValueError(str(error)) from None


def _shown(cell: Cell) -> Cell:
    """A formula that gives a blank shows zero, and there is no negative zero."""
    return 0.0 if cell is None else cell + 0.0 if isinstance(cell, float) else cell


_SOURCES: dict[str, Source] = {}


@lru_cache(maxsize=4 * _MAX_SOURCES)
def _source(text: str, row: int, column: int) -> Source:
    """The copies of a formula share one tree, and so do repeated calculations of a workbook."""
    key = relative_form(text, row, column)
    if (source := _SOURCES.get(key)) is None:
        if len(_SOURCES) >= _MAX_SOURCES:
            _SOURCES.clear()
        source = _SOURCES[key] = Source(text, row, column)
    return source


class _Calculation:
    """One pass over a workbook, in which each dynamic array starts with the cells in `spills`."""

    def __init__(
        self,
        book: Workbook,
        spills: Mapping[Address, Area],
        record_calls: bool = False,
        *,
        unstable_arrays: set[Address] | None = None,
        what_if: Mapping[Address, Cell] | None = None,
    ) -> None:
        self.book, self.spills, self.record_calls = book, spills, record_calls
        self.unstable_arrays, self.what_if = unstable_arrays or set(), what_if or {}
        self.formulas = [
            formula._replace(area=spills[first]) if first in spills else formula
            for formula in book.formulas()
            if (first := formula.area.first) not in self.what_if
        ]
        self.store = Store(book, self.formulas)
        for formula in book.formulas():
            if formula.kind == "dynamic":
                for cell in formula.area.cells():
                    self.store.put(cell, None)
        for cell, value in self.what_if.items():
            self.store.put(cell, value)
        self.interpreter = Interpreter(book, self.store)
        self.result = Recalculation(book)
        self.grown_arrays: set[Address] = set()
        self._blocked: set[Address] = set()
        self._shrunk = False
        self._first_seen: dict[int, Address] = {}
        self._stage = Stage("Recalculating", len(self.formulas))

    def run(self) -> None:
        with self._stage:
            for formula in self.formulas:
                self.demand(formula.area.first.area)
        if self._shrunk:  # it may have made room for an array that was blocked
            self.grown_arrays |= self._blocked

    def demand(self, area: Area) -> None:
        """Calculate the formulas in a range, and first whatever they turn out to read.

        The stack is a list, so a chain of 100,000 cells is no deeper for Python than one cell.
        """
        for wanted in self.store.pending(area):
            stack: list[tuple[Formula, Iterator[Formula]]] = [(wanted, iter(()))]
            depth = {id(wanted): 0}
            while stack:
                formula, inputs = stack[-1]
                if (needed := next(inputs, None)) is None:
                    try:
                        self._calculate(formula)
                    except Pending as pending:
                        stack[-1] = formula, self.store.pending(pending.area)
                    else:
                        del depth[id(stack.pop()[0])]
                        self._stage.advance()
                elif id(needed) in depth:
                    cycle = [member for member, _ in stack[depth[id(needed)] :]]
                    del stack[-len(cycle) :]
                    reason = self._circular(cycle)
                    for member in cycle:
                        del depth[id(member)]
                        self._keep_saved_values(member, reason)
                else:
                    depth[id(needed)] = len(stack)
                    stack.append((needed, iter(())))

    def _calculate(self, formula: Formula) -> None:
        try:
            if self.book.precision_as_displayed:
                raise Unevaluable('the workbook rounds its cells ("Set precision as displayed")')
            if formula.area.first in self.unstable_arrays:
                raise Unevaluable("the size of its array changes at each calculation")
            value: Value
            if formula.kind == "table":
                value = what_if_table(self.interpreter, formula, self._what_if_value)
            else:
                value = self.interpreter.result(scope := self._scope(formula))
                if formula.kind == "array":
                    check_oversized_array(scope.source.tree, value, formula.area)
            self._fill(formula, value)
        except UnknownInput as error:
            self._keep_saved_values(formula, str(error), error.cell)
        except Unevaluable as error:
            self._keep_saved_values(formula, str(error))

    def _scope(self, formula: Formula) -> Scope:
        return Scope.of_formula(formula, _source(formula.text, formula.area.top, formula.area.left))

    def _fill(self, formula: Formula, value: Value) -> None:
        run, result, area = self.interpreter, self.result, formula.area
        first, trace = area.first, run.trace
        if formula.kind == "dynamic":
            area, value = self._spill(formula, value)
        elif formula.kind == "array":
            run.spills[first] = area
        grid = stretch(value, area.height, area.width)
        cells = (cell for row in grid for cell in row)
        for at, cell in zip(area.cells(), map(_shown, cells), strict=True):
            self.store.put(at, cell)
            result.values[at] = cell
            if isinstance(cell, CellError):
                cause = self._first_seen.setdefault(id(cell), at)
                if not area.holds(cause):
                    result.causes[at] = cause
            if trace.doubt:
                run.doubts.add(at, trace.doubt)
            if trace.volatile:
                run.volatiles.add(at, True)
        if trace.doubt:
            result.doubtful[first] = trace.doubt
        if trace.volatile:
            result.volatile.add(first)
        if self.record_calls:
            result.calls += trace.calls
        self.store.finish(formula.area)

    def _spill(self, formula: Formula, value: Value) -> tuple[Area, Value]:
        old, grid = formula.area, as_grid(value)
        first = old.first
        area = old._replace(bottom=old.top + len(grid) - 1, right=old.left + len(grid[0]) - 1)
        if len(self.result.values) + area.size > len(self.formulas) + MAX_ARRAY_CELLS:
            raise Unevaluable(f"the workbook's arrays fill more than {MAX_ARRAY_CELLS:,} cells")
        grew = area.span(old) != old
        if grew and (obstacle := self._obstacle(area, old)):
            self._blocked.add(first)
            area, value = first.area, CellError("#SPILL!", f"the array needs {area.a1}, {obstacle}")
        else:
            self.interpreter.spills[first] = area
            if grew:
                self.grown_arrays.add(first)
        self._shrunk |= area.span(old) != area
        saved = self.book.formula(first)
        if saved and area != saved.area:
            self.result.spills[first] = area
        return area, value

    def _obstacle(self, area: Area, old: Area) -> str | None:
        if area.bottom > MAX_ROW or area.right > MAX_COLUMN:
            return "which runs off the sheet"
        sheet = self.book.sheet(area.sheet)
        if sheet and any(area.overlap(merged) for merged in sheet.merged):
            return "which holds merged cells"
        if any(area.overlap(table.area) for table in self.book.tables):
            return "and cannot spill in a table"
        for cell in area.cells():
            taken = self.store.get(*cell) is not None or self.store.formula(cell)
            if taken and not old.holds(cell):
                return f"and {cell.a1} is in the way"
        return None

    def _keep_saved_values(
        self, formula: Formula, reason: str, cause: Address | None = None
    ) -> None:
        """Leave a formula's saved values in place, and say why."""
        run, first = self.interpreter, formula.area.first
        self.result.unevaluated[first] = reason
        saved = (self.book.formula(first) or formula).area
        for cell in saved.cells():
            self.store.put(cell, value := self.book.value(cell))
            if value is None:
                run.unknowns.add(cell, cause or first)
            else:
                run.doubts.add(cell, first)
        if formula.kind != "plain":
            run.spills[first] = saved
        self.store.finish(formula.area)

    def _circular(self, cycle: list[Formula]) -> str:
        cells = [formula.area.first for formula in cycle]
        steps = [
            cell.a1 if cell.sheet == cells[0].sheet else str(cell)
            for cell in cells[:_MAX_CYCLE_SHOWN]
        ]
        path = " -> ".join([*steps, *(["…"] if len(cells) > len(steps) else []), steps[0]])
        remark = "; the engine does not iterate" if self.book.iterative else ""
        return f"circular reference: {path}{remark}"

    def _what_if_value(self, inputs: Mapping[Address, Cell], shown: Address) -> Cell:
        """What one cell would hold if others had these values."""
        if self.what_if:
            raise Unevaluable("one what-if table depends on another")
        trial = _Calculation(self.book, self.spills, what_if=inputs)
        trial.demand(shown.area)
        if trial.result.unevaluated or trial.grown_arrays:
            raise Unevaluable(f"the engine cannot calculate {shown.a1} for this what-if table")
        self.interpreter.trace.volatile |= bool(trial.result.volatile)
        return trial.store.get(*shown)
