"""Infer units through the worksheet functions that pass a number on, such as IF and SUM."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from typing import ClassVar

from xlhydro.cells import CellError
from xlhydro.engine.logic import variable_key
from xlhydro.engine.scope import Scope
from xlhydro.formula.syntax import Binary, Call, Constant, Name, Node, Reference
from xlhydro.unit_check.arithmetic import multiplied, raised
from xlhydro.unit_check.comparison import Mismatch, compare
from xlhydro.unit_check.declared import TableUnits
from xlhydro.unit_check.fixes import converted
from xlhydro.unit_check.operators import ORDERINGS, Inferred, OperatorInference
from xlhydro.unit_check.parsing import unit_alone, unit_in_format
from xlhydro.unit_check.quantity import DIMENSIONLESS, Known, Quantity
from xlhydro.unit_check.slip import Slip
from xlhydro.unit_check.sums import Term, with_basis
from xlhydro.workbook import Area

#: A value is sought in a table of mixed units only if that is this small.
_MAX_SEARCHED = 500
#: These give their first argument's number in the same unit: as it is, or rounded.
_UNCHANGED = "ABS", "N", "VALUE", "SINGLE"
_ROUNDING = (
    *("ROUND", "ROUNDUP", "ROUNDDOWN", "MROUND", "INT", "TRUNC", "FIXED"),
    *("CEILING", "CEILING.MATH", "CEILING.PRECISE", "FLOOR", "FLOOR.MATH", "FLOOR.PRECISE"),
)
_AGGREGATES = {"SUM": "added to", "AVERAGE": "averaged with", "MEDIAN": "compared with"}
_AGGREGATES |= {"MIN": "compared with", "MAX": "compared with"}
#: By SUBTOTAL's first argument, which has 100 added to leave out hidden rows.
_SUBTOTALS = {1: "AVERAGE", 4: "MAX", 5: "MIN", 9: "SUM"}
#: Functions whose result is in the unit of one argument, and the index of that argument.
_FROM_ARGUMENT = {
    **dict.fromkeys(("TRANSPOSE", "SORT", "SORTBY", "FILTER", "UNIQUE", "TAKE", "DROP"), 0),
    **dict.fromkeys(("LARGE", "SMALL", "SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"), 0),
    **dict.fromkeys(("SUMIF", "AVERAGEIF"), 2),
}


class WorksheetFunctionInference(OperatorInference):
    def call(self, node: Call, scope: Scope) -> Inferred:
        rule, least = self._RULES.get(node.name, (None, 0))
        if rule and len(node.args) >= least and node.prefix is None:
            return rule(self, node, scope)
        # ISERROR(a+b+c) adds whatever it likes, to see if any has failed.
        if node.name not in ("LAMBDA", "ISERROR", "ISERR", "ISNUMBER", "ISNA", "COUNT"):
            self.infer_all(node.args, scope)
        return None

    def infer_all(self, nodes: tuple[Node, ...], scope: Scope) -> list[Inferred]:
        return [self.infer(node, scope) for node in nodes]

    def first_argument(self, node: Call, scope: Scope) -> Known:
        """Its unit. The other arguments are searched for slips too."""
        return self.single_unit(self.infer_all(node.args, scope)[0], scope)

    def _same_unit(self, node: Call, scope: Scope) -> Inferred:
        known = self.first_argument(node, scope)
        if node.name in _UNCHANGED:
            return known
        return known._replace(exact=False) if isinstance(known, Quantity) else known

    def _logarithm(self, node: Call, scope: Scope) -> Inferred:
        """Its result has no unit, unless it is a fitted curve of something that has."""
        known = self.first_argument(node, scope)
        is_ratio = isinstance(known, Quantity) and known.powers == DIMENSIONLESS.powers
        return DIMENSIONLESS._replace(exact=False, evidence="likely") if is_ratio else None

    def _from_argument(self, node: Call, scope: Scope) -> Inferred:
        args, place = self.infer_all(node.args, scope.as_array()), _FROM_ARGUMENT[node.name]
        return self.uniform_unit(args[place if place < len(args) else 0])

    def _text(self, node: Call, scope: Scope) -> Inferred:
        actual, code = self.infer_single(node.args[0], scope), self.value(node.args[1], scope)
        if not (isinstance(actual, Quantity) and isinstance(code, str)):
            return None
        if expected := unit_in_format(code):
            self.check(node.args[0], actual, expected, "the unit in its format is {}")
        return actual if code.replace("#,#", "").strip("0#.E+") == "" else None

    def check(self, node: Node, actual: Known, expected: Quantity | None, use: str) -> bool:
        """Whether no slip is found where `node` is used as a number in `expected`."""
        if not (isinstance(actual, Quantity) and expected):
            return True
        if not isinstance(mismatch := self.compared(actual, expected), Mismatch):
            return True
        replacement = converted(node, actual, expected, mismatch)
        self.slips.append(Slip(node, actual, expected, mismatch, use, replacement))
        return False

    def _aggregate(self, node: Call, scope: Scope) -> Inferred:
        call = node
        if node.name == "SUBTOTAL":
            code = int(self.number(node.args[0], scope) or 0) % 100
            call = Call(_SUBTOTALS.get(code, ""), node.args[1:])
        args = self.infer_all(call.args, scope)
        if not call.name:
            return None
        pairs = zip(call.args, args, strict=True)
        terms = [Term(1, arg, unit) for arg, inferred in pairs for unit in self.units(inferred)]
        before = len(self.slips)
        verb = _AGGREGATES[call.name]
        unit = self.require_same_unit(terms, scope, verb, adds=call.name == "SUM", whole=node)
        found, known = self.slips[before:], [term.unit for term in terms if term.known]
        has_range = any(isinstance(arg, Area) and arg.size > 1 for arg in args)
        if found and any(_is_unrelated(one, known[0]) for one in known):
            del self.slips[before:]  # a check of the inputs, and no quantity
        elif found and has_range:
            advice = "give them all in one unit"
            self.slips[before:] = [slip._replace(replacement=None, advice=advice) for slip in found]
        if (
            call.name == "SUM"
            and isinstance(unit, Quantity)
            and len(terms) > 1
            and unit.is_gauge_or_absolute
        ):
            return with_basis(unit, None)
        return unit

    def _if(self, node: Call, scope: Scope) -> Inferred:
        """Infer from the branch that is taken, since the other may be meant for other units.

        If the condition has nothing to do with units, both branches must be in the same unit.
        """
        condition, *branches = node.args[:3]
        self.infer(condition, scope)
        if all(isinstance(b, Constant) and not isinstance(b.value, float) for b in branches):
            return None
        holds = self.value(condition, scope)
        if not isinstance(holds, bool | float):
            parts = [branch for branch in branches if not isinstance(branch, Constant)]
            if len(parts) == 1:
                return self.uniform_unit(self.infer(parts[0], scope))
            both = [self._infer_silently(part, scope) for part in parts]
            keys = {unit.key if isinstance(unit, Quantity) else None for unit in both}
            return both[0] if len(keys) == 1 and None not in keys else None
        if len(branches) == 1:
            return self.infer(branches[0], scope) if holds else None
        taken, other = branches if holds else reversed(branches)
        inferred = self.infer(taken, scope)
        if not self._is_unrelated_to_units(condition, scope):
            is_worked_out = isinstance(inferred, float) and not isinstance(taken, Constant)
            return None if is_worked_out else inferred
        one, untaken = self.single_unit(inferred, scope), self._infer_silently(other, scope)
        if not isinstance(untaken, Quantity) or untaken.factors:
            return inferred
        if isinstance(taken, Constant) and isinstance(one, float):
            return untaken._replace(exact=False)
        if isinstance(one, Quantity) and not one.factors and not _is_unrelated(one, untaken):
            terms = [Term(1, taken, one), Term(1, other, untaken)]
            return inferred if self.require_same_unit(terms, scope, "the alternative to") else None
        return inferred

    def _is_unrelated_to_units(self, condition: Node, scope: Scope) -> bool:
        """Whether a condition tests the size of a number, or a text that is not about units."""
        if not isinstance(condition, Binary):
            return False
        if condition.operator in ORDERINGS:
            return True
        if not isinstance(condition.left, Reference | Name):
            return False
        subject, text = self.infer(condition.left, scope), self.value(condition.right, scope)
        if not (
            isinstance(subject, Area) and isinstance(text, str) and condition.operator in "<>="
        ):
            return False
        return not self.cells.stated.chooses_units(subject.first, text)

    def _infer_silently(self, node: Node, scope: Scope) -> Known:
        """Infer the unit of a branch that is not taken, without reporting its slips."""
        slips, names, slips_in_names = self.slips, self.names, self.slips_in_names
        self.slips, self.names, self.slips_in_names = [], dict(names), {}
        try:
            return self.infer_single(node, scope)
        finally:
            self.slips, self.names, self.slips_in_names = slips, names, slips_in_names

    def _ifs(self, node: Call, scope: Scope) -> Inferred:
        for condition, branch in zip(node.args[::2], node.args[1::2], strict=False):
            self.infer(condition, scope)
            if holds := self.value(condition, scope):
                return self.infer(branch, scope) if isinstance(holds, bool | float) else None
        return None

    def _choose(self, node: Call, scope: Scope) -> Inferred:
        index = int(self.number(node.args[0], scope) or 0)
        return self.infer(node.args[index], scope) if 0 < index < len(node.args) else None

    def _switch(self, node: Call, scope: Scope) -> Inferred:
        subject, *rest = node.args
        for case, branch in zip(rest[::2], rest[1::2], strict=False):
            if (equal := self.value(Binary("=", subject, case), scope)) is not False:
                return self.infer(branch, scope) if equal is True else None
        return self.infer(rest[-1], scope) if len(rest) % 2 else None

    def _iferror(self, node: Call, scope: Scope) -> Inferred:
        """IFERROR and IFNA. A fallback of 0 or "" is valid in any unit."""
        first, substitute = node.args[:2]
        inferred = self.infer(first, scope)
        if isinstance(substitute, Constant) and not substitute.value:
            return None if isinstance(inferred, float) else inferred
        failed = isinstance(self.value(first, scope), CellError)
        return self.infer(substitute, scope) if failed else inferred

    def _let(self, node: Call, scope: Scope) -> Inferred:
        outer, self.variables = self.variables, dict(self.variables)
        for name, part in zip(node.args[:-1:2], node.args[1::2], strict=False):
            spelling = getattr(name, "name", "")
            self.variables[variable_key(spelling)] = self.infer(part, scope)
            value = {variable_key(spelling): self.evaluated(part, scope)}
            scope = replace(scope, variables={**scope.variables, **value})
        inferred, self.variables = self.infer(node.args[-1], scope), outer
        return inferred

    def _reference(self, node: Call, scope: Scope) -> Inferred:
        """INDEX and other functions that return a reference, whose cells the engine can find."""
        table = self.infer_all(node.args, scope)[0]
        if node.name == "INDEX" and isinstance(table, TableUnits):
            places = [int(self.number(arg, scope) or 0) - 1 for arg in node.args[1:3]]
            return table.at(*(places if len(places) == 2 else places * 2))
        if node.name == "INDEX" and isinstance(table, Quantity):
            return table
        return self.area(node, scope)

    def _table_lookup(self, node: Call, scope: Scope) -> Inferred:
        key, table, *_ = self.infer_all(node.args, scope)
        index, across = int(self.number(node.args[2], scope) or 0) - 1, node.name == "HLOOKUP"
        if isinstance(table, TableUnits):
            return None if across or table.of_rows else table.at(0, index)
        if not (isinstance(table, Area) and 0 <= index < (table.height if across else table.width)):
            return None
        keys, values = (_line(table, place, across) for place in (0, index))
        self._check_lookup_key(node.args[0], key, keys, scope)
        return self._unit_of_match(node, values, scope)

    def _list_lookup(self, node: Call, scope: Scope) -> Inferred:
        key, keys, *rest = self.infer_all(node.args, scope)
        if node.name.startswith("FORECAST"):
            keys, rest = rest[0], [keys]
        self._check_lookup_key(node.args[0], key, keys, scope)
        if not rest or "MATCH" in node.name:
            return None
        return self._unit_of_match(node, rest[0], scope)

    def _check_lookup_key(self, node: Node, key: Inferred, keys: Inferred, scope: Scope) -> None:
        actual = self.single_unit(key, scope)
        expected = self.uniform_unit(keys) if isinstance(actual, Quantity) else None
        if isinstance(actual, Quantity) and expected and not _is_unrelated(actual, expected):
            self.check(node, actual, expected, "it is looked up among numbers in {}")

    def _unit_of_match(self, node: Call, values: Inferred, scope: Scope) -> Known:
        """The unit of a lookup's result. Among mixed units, its cell is found by its value."""
        if isinstance(key := self.value(node.args[0], scope), str) and unit_alone(key):
            return self.number(node, scope)  # what is looked up by a unit is a conversion factor
        units = self.units(values)
        if len(units) == 1 or not isinstance(values, Area) or values.size > _MAX_SEARCHED:
            return units[0] if len(units) == 1 else None
        value = self.number(node, scope)
        holders = (cell for cell in self.cells.numbers(values) if self.result.value(cell) == value)
        found = [self.cells.of(cell) for cell in holders]
        return found[0] if len(found) == 1 and isinstance(found[0], Quantity) else None

    def _product(self, node: Call, scope: Scope) -> Inferred:
        scope = scope.as_array() if node.name == "SUMPRODUCT" else scope
        parts = self.infer_all(node.args, scope)
        if node.name == "PRODUCT" and any(isinstance(p, Area) and p.size > 1 for p in parts):
            return None
        return reduce(multiplied, [self.single_unit(part, scope) for part in parts])

    def _power(self, node: Call, scope: Scope) -> Inferred:
        exponent = self.infer_single(node.args[1], scope) if node.name == "POWER" else 0.5
        return raised(self.infer_single(node.args[0], scope), exponent)

    def _concatenation(self, node: Call, scope: Scope) -> Inferred:
        return self.infer_concatenation(list(node.args), scope)

    #: Each function's rule, and the fewest arguments that it works with.
    _RULES: ClassVar[dict[str, tuple[Callable[..., Inferred], int]]] = {
        **dict.fromkeys((*_UNCHANGED, *_ROUNDING), (_same_unit, 1)),
        **dict.fromkeys(_FROM_ARGUMENT, (_from_argument, 1)),
        **dict.fromkeys((*_AGGREGATES, "SUBTOTAL"), (_aggregate, 1)),
        **dict.fromkeys(("IFERROR", "IFNA"), (_iferror, 2)),
        **dict.fromkeys(("INDEX", "OFFSET", "INDIRECT", "ANCHORARRAY"), (_reference, 1)),
        **dict.fromkeys(("VLOOKUP", "HLOOKUP"), (_table_lookup, 3)),
        **dict.fromkeys(("LOOKUP", "XLOOKUP", "MATCH", "XMATCH"), (_list_lookup, 2)),
        **dict.fromkeys(("FORECAST", "FORECAST.LINEAR"), (_list_lookup, 3)),
        **dict.fromkeys(("PRODUCT", "SUMPRODUCT"), (_product, 1)),
        **dict.fromkeys(("CONCAT", "CONCATENATE"), (_concatenation, 1)),
        **dict.fromkeys(("LN", "LOG", "LOG10", "EXP"), (_logarithm, 1)),
        "IF": (_if, 2),
        "IFS": (_ifs, 2),
        "CHOOSE": (_choose, 2),
        "SWITCH": (_switch, 3),
        "LET": (_let, 3),
        "TEXT": (_text, 2),
        "POWER": (_power, 2),
        "SQRT": (_power, 1),
        "PI": (lambda *_: math.pi, 0),
    }


def _is_unrelated(one: Quantity, other: Quantity) -> bool:
    """Whether no conversion, and no density, leads from one to the other."""
    if one.powers == other.powers:
        return False
    pair = (Quantity(unit.powers, unit.size) for unit in (one, other))
    verdict = compare(*pair)
    return verdict == "unsure" or (isinstance(verdict, Mismatch) and verdict.what == "quantity")


def _line(table: Area, index: int, across: bool) -> Area:
    if across:
        return table._replace(top=table.top + index, bottom=table.top + index)
    return table._replace(left=table.left + index, right=table.left + index)
