"""Keep formulas from passing over the results that a live calc sheet cannot give.

A calc sheet shows such a result as "" or "n/a", and not as an error. SUM and its like skip text.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from xlhydro.cells import CellError
from xlhydro.formula.calls import calls_any
from xlhydro.formula.printing import LONGEST_FORMULA, fixed_range
from xlhydro.frozen_copy.literals import long_text
from xlhydro.frozen_copy.precedents import CellSet, Precedents
from xlhydro.live_copy.call_sites import CallSite
from xlhydro.review.audit.template import status_cells
from xlhydro.templates.record import calc_tabs
from xlhydro.workbook import Address, Area, Formula

_SKIP_TEXT = ("SUM", "SUMPRODUCT", "SUMIF", "SUMIFS", "MAX", "MIN", "AVERAGE", "COUNT", "COUNTIF")
#: A calc sheet's own total is repeated three times in its guard.
_LONGEST_TOTAL = LONGEST_FORMULA // 4


class MissingResults:
    """`ours` are the calc sheets' own formulas."""

    def __init__(
        self, sites: Sequence[CallSite], precedents: Precedents, ours: Collection[Address]
    ) -> None:
        self._precedents, self._result, self._ours = precedents, precedents.result, ours
        book = precedents.book
        tabs = {tab.sheet for tab in calc_tabs(book)}
        calls = (s.cell for s in sites if s.function and s.function.returns_table and s.reached)
        #: The first cell of each pinned table on a calc sheet, and the cells that depend on it.
        self._tables = {
            first: precedents.dependents_of([first], set())
            for first in dict.fromkeys(calls)
            if first and first.sheet in tabs
            if not isinstance(self._result.value(first), CellError)
        }
        #: By formula, the tests that all that it reads is there.
        self.tests: dict[Address, list[str]] = defaultdict(list)
        self._test_our_totals()
        if ours:
            self._test_users_formulas()

    def guarded(self, cell: Address, formula: str, length: int) -> str:
        """The formula with its tests. `length` is what it will have once its calls are written."""
        test = f"IFERROR(AND({','.join(self.tests[cell])}),FALSE)"
        if cell not in self._ours:
            return f"IF({test},{formula},NA())"
        if length >= _LONGEST_TOTAL:
            return formula
        return f'IF({test},{formula},IF(ISNUMBER({formula}),"n/a",{formula}))'

    def _test_our_totals(self) -> None:
        for formula in self._result.book.formulas():
            at, value = formula.area.first, self._result.value(formula.area.first)
            shows_number = type(value) is float or value == ""
            if not (at in self._ours and shows_number and _is_total(formula)):
                continue
            for table, dependents in self._tables.items():
                if table != at and table.sheet == at.sheet and dependents.within(at.area):
                    self.tests[at].append(self._has_values(table, at.sheet))

    def _test_users_formulas(self) -> None:
        """Only those that read a calc sheet are tested. They pass their #N/A on to the rest."""
        book, precedents = self._result.book, self._precedents
        own = [f for f in book.formulas() if f.area.first not in self._ours and f.kind != "table"]
        if not own:
            return
        # A status line says in words what is missing.
        shown = set(self._ours).difference(status_cells(book))
        numbers = CellSet(at for at in shown if type(self._result.value(at)) is float)
        results = {
            table: CellSet(at for at in shown if dependents.within(at.area))
            for table, dependents in self._tables.items()
        }
        inputs = precedents.behind(table.area for table in self._tables)
        for formula in own:
            at, read = formula.area.first, precedents.of_formula(formula)
            # INDIRECT may read any table, but none that is calculated from it.
            may_read_any = read.has_dynamic_references and at not in inputs
            tests = [
                self._has_values(table, at.sheet)
                for table, cells in results.items()
                if may_read_any or any(map(cells.within, read.areas))
            ]
            tests += self._has_no_new_gaps(filter(None, map(numbers.within, read.areas)), at.sheet)
            if tests:
                self.tests[at] = tests

    def _has_values(self, table: Address, home: str) -> str:
        """A test, for the sheet `home`, that a pinned table is still valid."""
        cell, now = _reference(table.area, home), self._result.value(table)
        return f"ISNUMBER({cell})" if type(now) is float else f"{cell}={long_text(now or '')}"

    def _has_no_new_gaps(self, areas: Iterable[Area], home: str) -> Iterator[str]:
        for area in dict.fromkeys(areas):
            gaps = sum(self._result.value(cell) == "n/a" for cell in area.cells())
            yield f'COUNTIF({_reference(area, home)},"n/a")<={gaps}'


def _reference(area: Area, home: str) -> str:
    return area.fixed_a1 if area.sheet == home else fixed_range(area)


def _is_total(formula: Formula) -> bool:
    return formula.area.size == 1 and calls_any(formula.text, _SKIP_TEXT)
