"""Check the units of each formula in turn, and turn the slips into findings."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from xlhydro.cells import CellError, as_grid
from xlhydro.engine.scope import Scope, Source
from xlhydro.engine.values import Unevaluable
from xlhydro.findings import UNCHECKED, UNIT, Finding, Place
from xlhydro.findings.wording import name_place, shown
from xlhydro.formula.printing import formula_text
from xlhydro.unit_check.cells import CellUnits
from xlhydro.unit_check.comparison import Mismatch
from xlhydro.unit_check.declared import TableUnits
from xlhydro.unit_check.fixes import fix_for_result, name_with_basis
from xlhydro.unit_check.hydro_functions import HydroFunctionInference
from xlhydro.unit_check.operators import Inferred
from xlhydro.unit_check.parsing import is_a_bore
from xlhydro.unit_check.plain_numbers import is_round
from xlhydro.unit_check.quantity import (
    AREA,
    DIMENSIONLESS,
    FLOW,
    LENGTH,
    NO_POWERS,
    PER_CENT,
    PRESSURE,
    VELOCITY,
    Quantity,
)
from xlhydro.unit_check.slip import Slip
from xlhydro.workbook import Address, Area, Formula, Labels, Recalculation
from xlhydro.workbook.formula_forms import Forms

#: The suggested formula is calculated for this many findings, to say what it gives.
_MAX_FIXES_CALCULATED = 200
_MAX_PARSED_FORMULAS = 4096
_MAX_SLIPS_PER_FINDING = 4
#: Why the units of a formula were not checked.
_UNKNOWN = "The unit of an input is not stated, or is not one that xlhydro knows"
_UNSURE = "A number in it may be a rate or a trade's own constant, or an input has no stated unit"
_UNLABELLED = "No unit is stated for the result"


class UnitReview(NamedTuple):
    #: One for each cell or name. What follows from a slip is not reported again.
    findings: list[Finding]
    #: The formulas that had all their units checked, and why each of the others had not.
    checked: set[Address]
    unchecked: dict[Address, str]
    #: The name of a cell's unit, or "" if none is known.
    unit_of: Callable[[Address], str]


def review_units(
    result: Recalculation, labels: Labels, forms: Forms, functions: Collection[str]
) -> UnitReview:
    check = _UnitCheck(result, labels, forms, functions)
    return UnitReview(list(_findings(check)), check.checked, check.unchecked, check.unit_name)


def _findings(check: "_UnitCheck") -> Iterator[Finding]:
    result = check.result
    # The engine enters each value after those that it was calculated from.
    for cell in result.values:
        formula = result.book.formula(cell)
        if formula and formula.area.first == cell and formula.kind != "table":
            try:
                yield from check.formula(formula)
            except (Unevaluable, RecursionError):
                check.unchecked[cell] = _UNKNOWN
            except Exception as error:
                # A bug of ours in one cell must neither stop the audit nor let it pass.
                message = f"xlhydro failed to follow its units ({error!r}); please report this"
                yield Finding(UNCHECKED, cell, message)
    for name, (scope, slips) in check.inference.slips_in_names.items():
        yield check.finding(name_place(name), scope, slips)


def _same_scale(one: Quantity, other: Quantity) -> bool:
    return (one.powers, one.size, one.offset) == (other.powers, other.size, other.offset)


class _UnitCheck:
    def __init__(
        self, result: Recalculation, labels: Labels, forms: Forms, functions: Collection[str]
    ) -> None:
        self.result, self._forms = result, forms
        self.cells = CellUnits(result, labels)
        self.inference = HydroFunctionInference(result, self.cells, functions)
        self._sources: dict[str, Source] = {}
        self._tried = 0
        self._labels = labels
        self.checked: set[Address] = set()
        self.unchecked: dict[Address, str] = {}
        self._gap = ""

    def unit_name(self, cell: Address) -> str:
        """As the sheet states it or, failing that, as a call gave it."""
        if not isinstance(value := self.result.value(cell), float):
            return ""
        unit = self.cells.stated.unit(cell, value) or self.cells.inferred.get(cell)
        if not isinstance(unit, Quantity) or unit.factors or unit.parts or unit.shift:
            return ""
        return {DIMENSIONLESS.name: "", PER_CENT.name: "%"}.get(unit.name, unit.name)

    def formula(self, formula: Formula) -> Iterator[Finding]:
        inference, scope = self.inference, self._scope(formula)
        inference.start_formula()
        self._gap = ""
        inferred = inference.infer(scope.source.tree, scope)
        if formula.kind == "plain":
            self._check_against_label(scope.cell, inference.single_unit(inferred, scope), scope)
        else:
            self._check_array(self.result.area(formula), inferred, scope)
        if inference.slips:
            yield self.finding(scope.cell, scope, inference.slips)
        if not inference.slips and (gap := self._gap or _UNSURE * inference.is_unsure):
            self.unchecked[scope.cell] = gap
        elif (
            inference.has_compared
            or inference.slips
            or isinstance(self.result.value(scope.cell), float)
        ):
            self.checked.add(scope.cell)

    def _scope(self, formula: Formula) -> Scope:
        first = formula.area.first
        if (source := self._sources.get(form := self._forms[first])) is None:
            if len(self._sources) >= _MAX_PARSED_FORMULAS:
                self._sources.clear()
            source = self._sources[form] = Source(formula.text, first.row, first.column)
        return Scope.of_formula(formula, source)

    def _check_array(self, area: Area, inferred: Inferred, scope: Scope) -> None:
        """Check an array's units. The label of a column's first cell applies to the whole column."""
        whole = self.inference.single_unit(inferred, scope)
        table = inferred if isinstance(inferred, TableUnits) else None
        for cell in area.cells():
            row, column = cell.row - area.top, cell.column - area.left
            known = table.at(row, column) if table else whole
            if not isinstance(known, Quantity):
                if not table and isinstance(self.result.value(cell), float):
                    self._gap = _UNKNOWN
            elif row and not (table and table.of_rows):
                above = self.cells.inferred.get(cell._replace(row=cell.row - 1), known.at(cell))
                self.cells.inferred[cell] = above
            elif table:
                self._check_against_label(cell, known.at(cell), scope, whole=False)
            else:
                self._check_against_label(cell, known, scope)

    def _check_against_label(
        self, cell: Address, actual: Inferred, scope: Scope, *, whole: bool = True
    ) -> None:
        """Compare a formula's unit with the one stated for its cell, and record the cell's unit."""
        value, inferred = self.result.value(cell), self.cells.inferred
        if not isinstance(actual, Quantity):
            if isinstance(value, float) and value:
                self._gap = _UNKNOWN
            if self.inference.slips:
                inferred[cell] = None
            elif isinstance(actual, float) and actual == value and not self.cells.of(cell):
                inferred[cell] = actual if self.cells.stated.is_plain(cell) else None
            return
        if not isinstance(value, float):
            inferred[cell] = actual if isinstance(value, str) else None
            return
        if actual.not_a_bore and (use := self._use_as_a_bore(cell, actual)):
            self.inference.slips.append(Slip.of_size(scope.source.tree, actual, use))
            inferred[cell] = None
            return
        stated = self.cells.stated.unit(cell, value)
        # A margin may be a head, whatever its label suggests.
        if not stated or (stated.powers == NO_POWERS != actual.powers and not actual.factors):
            if (actual.factors or actual.parts) and actual.key != DIMENSIONLESS.key:
                self._gap = _UNLABELLED
            inferred[cell] = actual
            return
        verdict = self.inference.compared(actual, stated)
        # A label of another kind is more often misread than wrong, unless the kind was worked out.
        if isinstance(verdict, Mismatch) and (
            verdict.what != "quantity"
            or actual.evidence == "result"
            or actual.parts
            or actual.factors
        ):
            slip = Slip(scope.source.tree, actual, stated, verdict, "it is said to be in {}")
            replacement = None
            advice = f"label {cell.a1} {name_with_basis(actual)}, and convert it in another cell"
            if whole:
                replacement = fix_for_result(slip.node, actual, stated, verdict)
                advice = "correct the formula or its label"
            self.inference.slips.append(slip._replace(replacement=replacement, advice=advice))
            inferred[cell] = None
        elif verdict == "agrees" and actual.evidence == "result" and _same_scale(actual, stated):
            inferred[cell] = actual._replace(basis=stated.basis or actual.basis, factors=())
        elif verdict == "agrees":
            if actual.basis and not stated.basis and actual.powers == stated.powers:
                stated = stated._replace(basis=actual.basis, exact=actual.exact)
            if actual.not_a_bore and stated.powers in (LENGTH, AREA) and len(actual.parts) < 3:
                stated = stated._replace(not_a_bore=actual.not_a_bore)
            inferred[cell] = stated
        else:
            self.inference.is_unsure = True
            doubted = (
                stated.evidence == "likely" and actual.evidence != "product" and not actual.factors
            )
            inferred[cell] = None if doubted else stated

    def _use_as_a_bore(self, cell: Address, actual: Quantity) -> str:
        """How an outside diameter or a nominal size stands for the bore in plain arithmetic."""
        if actual.parts & {FLOW, VELOCITY} and actual.powers in (VELOCITY, FLOW, LENGTH, PRESSURE):
            return "the flow passes through the bore"
        if actual.parts or not all(map(is_round, actual.factors)):
            return ""
        is_in_table = cell.row in self.cells.stated.headed_rows(cell.sheet, cell.column)
        label = self._labels.above(cell) if is_in_table else self._labels.beside(cell)
        return "it is labelled as the bore" if is_a_bore(label) else ""

    def finding(self, place: Place, scope: Scope, slips: list[Slip]) -> Finding:
        messages = (
            slip.message(scope, self._reading(slip, scope))
            for slip in slips[:_MAX_SLIPS_PER_FINDING]
        )
        message, formula = "; ".join(dict.fromkeys(messages)), ""
        replacement = {id(s.replaced or s.node): s.replacement for s in slips if s.replacement}
        # A formula that mended only some of its slips would look right, and be wrong.
        if len(replacement) == len(slips):
            formula = "=" + formula_text(
                scope.source.tree, rows=scope.rows, columns=scope.columns, replacements=replacement
            )
            message += f"; write {formula}{self._effect(place, scope, formula)}"
        else:
            message += "".join(
                f"; {text}" for text in dict.fromkeys(s.advice for s in slips) if text
            )
        function = next((slip.function for slip in slips if slip.function), "")
        return Finding(UNIT, place, message, function=function, formula=formula)

    def _reading(self, slip: Slip, scope: Scope) -> float | None:
        """The temperature that a slip is about, since the size of its error depends on it."""
        value = self.inference.value(slip.node, scope) if slip.mismatch.what == "zero" else None
        if isinstance(value, str) and (last := re.search(r"-?[0-9]+(?:\.[0-9]+)?$", value)):
            return float(last[0])
        return value if isinstance(value, float) else None

    def _effect(self, place: Place, scope: Scope, formula: str) -> str:
        """What the suggested formula gives, as a phrase for the message."""
        self._tried += 1
        if self._tried > _MAX_FIXES_CALCULATED or not isinstance(place, Address):
            return ""
        with suppress(Unevaluable):
            trial = replace(scope, source=Source(formula), rows=0, columns=0)
            new = as_grid(self.inference.interpreter.result(trial))[0][0]
            old = self.result.value(place)
            if not isinstance(new, CellError) and shown(new, 4) != shown(old, 4):
                return f", which gives {shown(new, 4)} in place of {shown(old, 4)}"
        return ""
