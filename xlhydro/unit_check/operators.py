"""Infer units through a formula's references, defined names and operators."""

import math
import re
from contextlib import suppress
from functools import cached_property

from xlhydro.cells import Value
from xlhydro.engine.interpreter import Interpreter
from xlhydro.engine.logic import variable_key
from xlhydro.engine.recalculated import interpreter_after
from xlhydro.engine.scope import Scope, Source, Trace
from xlhydro.engine.tables import table_area
from xlhydro.engine.values import Failure, Operand, Unevaluable
from xlhydro.formula.syntax import Binary, Call, Constant, Name, Node, Reference, Unary, walk
from xlhydro.unit_check import sums
from xlhydro.unit_check.arithmetic import multiplied, raised
from xlhydro.unit_check.cells import CellUnits
from xlhydro.unit_check.comparison import Mismatch, Verdict, compare
from xlhydro.unit_check.declared import TableUnits
from xlhydro.unit_check.fixes import converted, is_certain, name_with_basis
from xlhydro.unit_check.parsing import unit_after_a_number, unit_alone
from xlhydro.unit_check.quantity import (
    DENSITY,
    PRESSURE,
    TEMPERATURE,
    Known,
    Quantity,
    is_standard,
)
from xlhydro.unit_check.slip import Slip, subject
from xlhydro.unit_check.sums import Term
from xlhydro.workbook import Address, Area, DefinedName, Recalculation

Inferred = Known | Area | TableUnits
ORDERINGS = "<", ">", "<=", ">="
_BLANK = re.compile(r"\s*")


class OperatorInference:
    """Infers the unit of each part of a formula, and collects the slips that it finds."""

    def __init__(self, result: Recalculation, cells: CellUnits) -> None:
        self.result, self.book, self.cells = result, result.book, cells
        self.slips: list[Slip] = []
        #: Whether some two units in this formula could not be compared.
        self.is_unsure = False
        self.has_compared = False
        #: The slips in each defined name's own text, as first met.
        self.slips_in_names: dict[DefinedName, tuple[Scope, list[Slip]]] = {}
        #: What is known of the variables of a LET, and of the names met in this formula.
        self.variables: dict[str, Inferred] = {}
        self.names: dict[DefinedName, Inferred] = {}
        self._name_sources: dict[DefinedName, Source] = {}

    @cached_property
    def interpreter(self) -> Interpreter:
        return interpreter_after(self.result)

    def start_formula(self) -> None:
        self.slips, self.names, self.variables = [], {}, {}
        self.is_unsure = self.has_compared = False

    def call(self, node: Call, scope: Scope) -> Inferred:
        raise NotImplementedError

    def compared(self, actual: Quantity, expected: Quantity, *, rates: bool = True) -> Verdict:
        verdict = compare(actual, expected, rates=rates)
        self.is_unsure |= verdict == "unsure"
        self.has_compared = True
        return verdict

    def evaluated(self, node: Node, scope: Scope) -> Operand:
        """The engine's value for a part of a formula; None if it cannot be evaluated."""
        with suppress(Unevaluable):
            self.interpreter.trace = Trace()
            return self.interpreter.evaluate(node, scope)
        return None

    def area(self, node: Node, scope: Scope) -> Area | None:
        """The range that a part of a formula comes to, such as `INDEX(…)` or `A1:last`."""
        return area if isinstance(area := self.evaluated(node, scope), Area) else None

    def value(self, node: Node, scope: Scope) -> Value:
        if isinstance(node, Constant):
            return node.value
        found = self.evaluated(node, scope)
        with suppress(Unevaluable, Failure):
            return self.interpreter.single(found, scope)
        return None

    def number(self, node: Node, scope: Scope) -> float | None:
        return value if isinstance(value := self.value(node, scope), float) else None

    def infer(self, node: Node, scope: Scope) -> Inferred:
        """The unit of a part of a formula, or the range that it refers to."""
        if isinstance(node, Reference):
            sheet = self.book.sheet(node.prefix or scope.sheet)
            return node.area(sheet.name, scope.rows, scope.columns) if sheet else None
        if isinstance(node, Constant):
            return node.value if isinstance(node.value, float) else None
        if isinstance(node, Binary):
            return self._binary(node, scope)
        if isinstance(node, Call):
            return self.call(node, scope)
        if isinstance(node, Unary):
            if node.operator in "(+":
                return self.infer(node.operand, scope)
            return multiplied(
                self.infer_single(node.operand, scope), -1.0 if node.operator == "-" else 0.01
            )
        if isinstance(node, Name):
            return self._name(node, scope)
        with suppress(Unevaluable, Failure):
            return table_area(self.book, node, scope.cell)
        return None

    def infer_single(self, node: Node, scope: Scope) -> Known:
        """Infer the unit of a part where one value, or an array in one unit, is expected."""
        return self.single_unit(self.infer(node, scope), scope)

    def single_unit(self, inferred: Inferred, scope: Scope) -> Known:
        """Reduce a range to one unit, by implicit intersection outside an array formula."""
        if not isinstance(inferred, Area):
            return None if isinstance(inferred, TableUnits) else inferred
        sheet, top, left, bottom, right = inferred
        if (top, left) == (bottom, right):
            return self.cells.of(Address(sheet, top, left))
        if scope.array:
            return self.uniform_unit(inferred)
        _, row, column = scope.cell
        cell = Address(sheet, row if top < bottom else top, column if left < right else left)
        return self.cells.of(cell) if inferred.holds(cell) else None

    def units(self, inferred: Inferred) -> list[Quantity | None]:
        """The different units in a range, or that of one value."""
        if isinstance(inferred, Area):
            return self.cells.within(inferred)
        return [inferred if isinstance(inferred, Quantity) else None]

    def uniform_unit(self, inferred: Inferred) -> Quantity | None:
        """The unit that all of a range's numbers share, if they share one."""
        units = self.units(inferred)
        return units[0] if len(units) == 1 else None

    def _name(self, node: Name, scope: Scope) -> Inferred:
        if node.prefix is None and (key := variable_key(node.name)) in self.variables:
            return self.variables[key]
        own = scope.source.name
        if not (name := self.book.name_resolver.resolve(node, own.sheet if own else scope.sheet)):
            return self.area(node, scope)
        if name not in self.names:
            self.names[name] = None  # it may be defined by itself
            with suppress(Unevaluable):
                self.names[name] = self._definition(name, scope)
        return self.names[name]

    def _definition(self, name: DefinedName, scope: Scope) -> Inferred:
        if (source := self._name_sources.get(name)) is None:
            source = self._name_sources[name] = Source.of_name(name)
        sheet, row, column = scope.cell
        sheet = name.sheet if name.sheet and self.book.sheet(name.sheet) else sheet
        inner = Scope(source, scope.area, sheet, rows=row - 1, columns=column - 1)
        outer, self.slips = self.slips, []
        try:
            return self.infer(source.tree, inner)
        finally:
            if self.slips:
                self.slips_in_names.setdefault(name, (inner, self.slips))
            self.slips = outer

    def _binary(self, node: Binary, scope: Scope) -> Inferred:
        operator = node.operator
        if operator in "+-":
            return self._sum(node, scope)
        if operator == "&":
            return self.infer_concatenation([part for _, part in _chain(node, "&")], scope)
        if operator in ": ,":
            return self.area(node, scope)
        if operator not in "*/^":
            self._comparison(node, scope)
            return None
        left, right = self.infer_single(node.left, scope), self.infer_single(node.right, scope)
        if operator == "^":
            return raised(left, right)
        if operator == "/" and isinstance(left, Quantity) and isinstance(right, Quantity):
            pair = Term(1, node.left, left), Term(1, node.right, right)
            if sums.is_ratio_of_two_bases(*pair, lambda part: self.number(part, scope)):
                self._report_term(*pair, scope, verb="divided by", mismatch=Mismatch("basis"))
                return None
            if sums.is_gas_law_with_gauge(left, right) and self._is_a_density(scope.cell):
                absolute = sums.with_basis(left, "absolute")
                self.slips.append(Slip.of_basis(node.left, left, absolute, "the gas law needs {}"))
                return None
        return multiplied(left, right, 1 if operator == "*" else -1)

    def _is_a_density(self, cell: Address) -> bool:
        """Only then is it the gas law: a fan's gauge pressure is rightly scaled by temperature."""
        stated = self.cells.stated.unit(cell, 0.0)
        return stated is not None and stated.powers == DENSITY

    def _comparison(self, node: Binary, scope: Scope) -> None:
        before = len(self.slips)
        terms = [Term(1, side, self.infer_single(side, scope)) for side in (node.left, node.right)]
        if terms[1].known == 0 and isinstance(node.left, Call) and node.left.name in ("MIN", "MAX"):
            del self.slips[before:]  # it asks whether every input is filled in
        self.require_same_unit(terms, scope, "compared with", decides=True)

    def require_same_unit(
        self,
        terms: list[Term],
        scope: Scope,
        verb: str,
        *,
        adds: bool = False,
        whole: Node | None = None,
        decides: bool = False,
    ) -> Known:
        """Check that the terms, which make up `whole`, are in one unit, and return that unit.

        `adds` says that they are summed, which has its own rules for gauge and absolute pressures.
        `decides` says that they are only compared, so that either may be converted to the other.
        """
        units = [term for term in terms if isinstance(term.known, Quantity)]
        if not units:
            return None
        self.is_unsure |= any(term.known is None for term in terms)
        first = min(units, key=lambda term: (bool(term.unit.factors), bool(term.unit.parts)))
        expected = first.unit
        pairs = (_for_comparing(t.unit, expected, adds) for t in units if t is not first)
        verdicts = [self.compared(*pair) for pair in pairs]
        if any(isinstance(verdict, Mismatch) for verdict in verdicts):
            others = [term for term in terms if not self._is_share_of_another(term, units, scope)]
            if 0 < len(others) < len(terms):
                return self.require_same_unit(
                    others, scope, verb, adds=adds, whole=whole, decides=decides
                )
            # Which term to convert is certain only if something says what the sum is meant to be in.
            stated = self._term_in_stated_unit(units, scope)
            decides |= bool(stated and whole is scope.source.tree)
            decides |= expected.is_ratio and not expected.factors
            for term in units:
                pair = _for_comparing(term.unit, (stated or first).unit, adds)
                if isinstance(mismatch := compare(*pair), Mismatch):
                    fix = converted(term.node, *pair, mismatch) if decides else None
                    self._report_term(
                        term, stated or first, scope, verb=verb, mismatch=mismatch, replacement=fix
                    )
            return None
        if expected.factors and ("unsure" in verdicts or any(term.known is None for term in terms)):
            return None
        if len(terms) == 1:
            return expected
        is_known = len(units) == len(terms) and "unsure" not in verdicts
        exact = is_known and all(term.unit.exact for term in units)
        if exact == expected.exact and not (expected.not_a_bore and adds):
            return expected
        return expected._replace(exact=exact, not_a_bore="" if adds else expected.not_a_bore)

    def _is_share_of_another(self, term: Term, terms: list[Term], scope: Scope) -> bool:
        """Whether it is a tolerance, such as `0.001*B1` beside `ABS(B1-B2)`, and so no conversion."""
        if not (scaled := _scaled_down(term.node)) or not (
            ranges := self._ranges_in(scaled, scope)
        ):
            return False
        before = len(self.slips)
        unit = self.infer_single(scaled, scope)
        del self.slips[before:]  # they were found when the term itself was inferred
        return isinstance(unit, Quantity) and any(
            any(map(area.overlap, ranges))
            for other in terms
            if other is not term and compare(unit, other.unit) == "agrees"
            for area in self._ranges_in(other.node, scope)
        )

    def _ranges_in(self, node: Node, scope: Scope) -> list[Area]:
        parts = (part for part in walk(node) if isinstance(part, Reference | Name))
        return [area for part in parts if (area := self.area(part, scope))]

    def _term_in_stated_unit(self, units: list[Term], scope: Scope) -> Term | None:
        """The term that is in the unit which the cell itself is said to be in."""
        stated = self.cells.stated.unit(scope.cell, 0.0)
        return next((t for t in units if stated and compare(t.unit, stated) == "agrees"), None)

    def _report_term(
        self,
        term: Term,
        reference_term: Term,
        scope: Scope,
        *,
        verb: str,
        mismatch: Mismatch,
        replacement: Node | None = None,
    ) -> None:
        other = subject(reference_term.node, reference_term.unit, scope)
        use = f"it is {verb} {other}, in {{}}"
        self.slips.append(
            Slip(term.node, term.unit, reference_term.unit, mismatch, use, replacement)
        )

    def _sum(self, node: Binary, scope: Scope) -> Known:
        terms = [
            Term(sign, part, self.infer_single(part, scope)) for sign, part in _chain(node, "+-")
        ]
        numbers = [term.sign * term.known for term in terms if isinstance(term.known, float)]
        if len(numbers) == len(terms):
            return math.fsum(numbers)
        if numbers:
            terms = sums.with_units_of_numbers(terms)
        verb = "added to" if all(term.sign > 0 for term in terms) else "in a sum with"
        unit = self.require_same_unit(terms, scope, verb, adds=True, whole=node)
        if not isinstance(unit, Quantity):
            return None
        if unit.powers == TEMPERATURE:
            return sums.temperature_of(unit, terms)
        if unit.powers != PRESSURE:
            return unit._replace(basis=None) if unit.basis else unit
        basis, clash = sums.basis_of_sum(unit, terms, lambda part: self.number(part, scope))
        if not clash:
            return unit if basis == unit.basis else sums.with_basis(unit, basis)
        if self._has_another_atmosphere(clash, scope):
            self.is_unsure = True
            return None
        term, other = clash
        if sums.is_atmosphere(other) and other.node is node.right:
            use = (
                f"one atmosphere is {'added' if other.sign > 0 else 'taken off'} as if it were {{}}"
            )
            expected = sums.with_basis(unit, "gauge" if other.sign > 0 else "absolute")
            self.slips.append(Slip.of_basis(term.node, term.unit, expected, use))
        else:
            self._report_term(term, other, scope, verb=verb, mismatch=Mismatch("basis"))
        return None

    def _has_another_atmosphere(self, clash: tuple[Term, Term], scope: Scope) -> bool:
        """Whether the atmosphere may be added as a head later on, as in an NPSH by hand."""
        if any(map(sums.is_atmosphere, clash)):
            return False
        inside = {id(node) for term in clash for node in walk(term.node)}
        leaves = (n for n in walk(scope.source.tree) if isinstance(n, Constant | Reference | Name))
        numbers = (self.number(leaf, scope) for leaf in leaves if id(leaf) not in inside)
        return any(map(sums.may_be_atmospheric_head, numbers)) or self.cells.has_atmospheric_head

    def infer_concatenation(self, parts: list[Node], scope: Scope) -> Known:
        """Check each number in a concatenation against the unit that is joined after it.

        The result is for a function that reads the text. It is the unit of a bare number, of a
        pressure whose text omits that it is gauge, or of a temperature that ends a fluid's name.
        """
        known = [self.infer_single(part, scope) for part in parts]
        found = None
        for index, actual in enumerate(known):
            if not isinstance(actual, Quantity) or actual.evidence == "text":
                continue
            # The unit may be joined on in pieces, as in A1&" "&B1: read the next three.
            after = [(part, self.value(part, scope)) for part in parts[index + 1 : index + 4]]
            text = "".join(v if isinstance(v, str) else "0" * (v is not None) for _, v in after)
            if _BLANK.fullmatch(text):
                if index == 0:
                    return actual
                found = actual._replace(evidence="text") if actual.powers == TEMPERATURE else found
            elif expected := unit_after_a_number(text):
                verdict = self.compared(actual, expected)
                if isinstance(verdict, Mismatch):
                    slip = Slip(
                        parts[index], actual, expected, verdict, "the unit joined to it is {}"
                    )
                    self.slips.append(_with_fix_for_joined_unit(slip, parts[index + 1]))
                elif verdict == "agrees" and (
                    (actual.is_gauge_or_absolute and not expected.basis)
                    or (actual.not_a_bore and index == 0 and unit_alone(text))
                ):
                    found = actual._replace(
                        size=expected.size, factors=(), name=expected.name, evidence="text"
                    )
        return found


def _with_fix_for_joined_unit(slip: Slip, text: Node) -> Slip:
    """Change the unit in `text`, which follows the number. A standard flow must stay one."""
    node, actual, expected, mismatch, *_ = slip
    if is_standard(expected) and not is_standard(actual):
        return slip._replace(replacement=converted(node, actual, expected, mismatch))
    as_read = is_certain(actual, expected, mismatch._replace(through=None)) and not actual.parts
    if as_read and isinstance(text, Constant) and expected.name in str(text.value):
        right = str(text.value).replace(expected.name, name_with_basis(actual), 1)
        return slip._replace(replacement=Constant(right), replaced=text)
    return slip


def _scaled_down(node: Node) -> Node | None:
    """The `x` of `0.001*x`, `x*0.001` or `x/1000`."""
    if isinstance(node, Binary) and node.operator in ("*", "/"):
        sides = [(node.right, node.left), (node.left, node.right)]
        for number, scaled in sides if node.operator == "*" else sides[:1]:
            if isinstance(number, Constant) and isinstance(number.value, float):
                return scaled if (number.value < 1) == (node.operator == "*") else None
    return None


def _for_comparing(actual: Quantity, expected: Quantity, adds: bool) -> tuple[Quantity, Quantity]:
    if adds and actual.powers != TEMPERATURE and actual.basis != expected.basis:
        return actual._replace(basis=None), expected._replace(basis=None)
    return actual, expected


def _chain(node: Binary, operators: str) -> list[tuple[int, Node]]:
    """The operands of `a+b-c` with their signs. A loop, since the tree may be too deep to recurse."""
    parts: list[tuple[int, Node]] = []
    left: Node = node
    while isinstance(left, Binary) and left.operator in operators:
        parts.append((-1 if left.operator == "-" else 1, left.right))
        left = left.left
    return [(1, left), *reversed(parts)]
