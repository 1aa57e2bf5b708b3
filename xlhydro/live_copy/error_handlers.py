"""Stop IFERROR and similar functions from turning the #N/A of a live copy into a number."""

from collections.abc import Callable, Collection, Mapping
from functools import cached_property
from itertools import chain

from xlhydro.cells import Cell, CellError, as_grid
from xlhydro.engine.interpreter import Interpreter
from xlhydro.engine.scope import Scope
from xlhydro.formula.calls import calls_any
from xlhydro.formula.printing import fixed_range
from xlhydro.formula.rewriting import Span, replace_spans
from xlhydro.formula.syntax import Call, Node, Reference, walk
from xlhydro.frozen_copy.precedents import CellSet, Precedents, References
from xlhydro.frozen_copy.rectangles import rectangles
from xlhydro.live_copy.rewriting import within
from xlhydro.workbook import Address, Area, DefinedName

#: These give something other than an error for an error in their first argument.
_VALUE_HANDLERS = {
    "IFERROR",
    "IFNA",
    "ISERROR",
    "ISERR",
    "ISNA",
    "ISNUMBER",
    "ISTEXT",
    "ISNONTEXT",
    "ISLOGICAL",
    "TYPE",
    "ERROR.TYPE",
}
#: These ignore the errors in a range.
_RANGE_HANDLERS = {
    "COUNT",
    "COUNTIF",
    "COUNTIFS",
    "SUMIF",
    "SUMIFS",
    "AVERAGEIF",
    "AVERAGEIFS",
    "MAXIFS",
    "MINIFS",
    "AGGREGATE",
    "SUBTOTAL",
    "MATCH",
    "XMATCH",
    "LOOKUP",
    "VLOOKUP",
    "HLOOKUP",
    "XLOOKUP",
    "RANK",
    "RANK.EQ",
    "RANK.AVG",
    "FREQUENCY",
    "SORT",
    "SORTBY",
}
_ALL = _VALUE_HANDLERS | _RANGE_HANDLERS
#: In cells. Of a larger range, such as a whole column, only the calculated part is gone through.
_LARGEST = 20_000
#: A whole column is watched this far below its last result, for rows that are added.
_SPARE_ROWS = 500


class ErrorHandlers:
    """Finds the functions that would hide an error from the calls in `cells` and `names`.

    The formulas in `trusted` are left alone: they catch errors on purpose, and report them.
    `unchanged(areas, scope, in_place)` gives a formula that is #N/A once any of those cells changes.
    """

    def __init__(
        self,
        precedents: Precedents,
        run: Interpreter,
        cells: Collection[Address],
        names: set[DefinedName],
        trusted: Collection[Address],
        unchanged: Callable[[list[Area], Scope, bool], str],
    ) -> None:
        self._precedents, self._run = precedents, run
        self._cells, self._names, self._trusted = cells, names, trusted
        self._unchanged = unchanged

    @cached_property
    def _dependents(self) -> CellSet:
        return self._precedents.dependents_of(self._cells, self._names)

    @staticmethod
    def may_be_in(text: str) -> bool:
        return calls_any(text, _ALL)

    def propagating_errors(
        self,
        text: str,
        part: Node,
        scope: Scope,
        calls: Mapping[Span, str],
        moves: Mapping[Span, str] | None,
    ) -> dict[Span, str]:
        """The given edits to `part`, plus edits that make its error handlers pass #N/A on.

        `moves` is None if the part stays where it is.
        """
        edits, name = {**calls, **(moves or {})}, scope.source.name
        if not name and scope.cell in self._trusted:
            return edits
        for node in reversed(list(walk(part))):
            if not (isinstance(node, Call) and node.name in _ALL) or within(node.span, calls):
                continue
            tests = []
            arguments = list(zip(node.args, node.arg_spans, strict=True))
            for argument, span in arguments[: 1 if node.name in _VALUE_HANDLERS else None]:
                if not self._depends_on_a_call(argument, span, scope.cell, calls):
                    continue
                operand = self._run.evaluate(argument, scope.as_array())
                tested = replace_spans(text, span, edits)
                is_range = isinstance(argument, Reference) and not name
                if is_range and type(operand) is Area and operand.height > _LARGEST:
                    # A spreadsheet would go through a whole column cell by cell.
                    cells = self._dependents.within(operand) or operand.first.area
                    operand = operand._replace(
                        bottom=min(cells.bottom + _SPARE_ROWS, operand.bottom)
                    )
                    is_here = moves is None and operand.sheet == scope.sheet
                    tested = operand.fixed_a1 if is_here else fixed_range(operand)
                test = f"ISNA({tested})"
                test = test if node.name in _VALUE_HANDLERS else f"SUMPRODUCT(--{test})>0"
                if any(map(_is_missing, chain(*as_grid(self._run.whole(operand))))):
                    # The workbook's own #N/A looks just like the copy's, so it may be caught only
                    # while the calls behind it have the inputs that they have now.
                    read = self._precedents.of(argument, scope.cell)
                    inputs = self._inputs_of_calls(read, any(within(c, [span]) for c in calls))
                    test = f"IF({test},ISNA({self._unchanged(inputs, scope, moves is None)}),FALSE)"
                tests.append(test)
            if tests:
                test = tests[0] if len(tests) == 1 else f"OR({','.join(tests)})"
                edits[node.span] = f"IF({test},NA(),{replace_spans(text, node.span, edits)})"
        return edits

    def _inputs_of_calls(self, start: References, has_call: bool) -> list[Area]:
        """The cells that depend on no call, and feed the calls on which a formula depends."""
        book, dependents = self._precedents.book, self._dependents
        waiting, seen = [(start, has_call)], set[tuple[Address, bool]]()
        ranges: set[Area] = set()
        cells: set[Address] = set()
        while waiting:
            read, feeds = waiting.pop()
            feeds |= bool(self._names.intersection(read.names))
            found = list(self._cells) if read.has_dynamic_references else []
            for area in read.areas:
                if calculated := dependents.within(area):
                    found += (area if feeds and area.size <= _LARGEST else calculated).cells()
                elif feeds:
                    ranges.add(area) if area.size > 1 else cells.add(area.first)
            for cell in found:
                formula = book.formula(cell) if dependents.within(cell.area) else None
                if not formula:
                    cells.update([cell] if feeds and not dependents.within(cell.area) else ())
                elif (
                    visit := (first := formula.area.first, feeds or first in self._cells)
                ) not in seen:
                    seen.add(visit)
                    waiting.append((self._precedents.of_formula(formula), visit[1]))
        return sorted([*ranges, *rectangles(cells)])

    def _depends_on_a_call(
        self, node: Node, span: Span, at: Address, calls: Mapping[Span, str]
    ) -> bool:
        read = self._precedents.of(node, at)
        return (
            read.has_dynamic_references
            or any(within(call, [span]) for call in calls)
            or bool(self._names.intersection(read.names))
            or any(map(self._dependents.within, read.areas))
        )


def _is_missing(cell: Cell) -> bool:
    return isinstance(cell, CellError) and cell.code == "#N/A"
