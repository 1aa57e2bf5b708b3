"""A unit slip, which is a place in a formula where two units disagree, and its message."""

import math
from typing import NamedTuple

from xlhydro.core.maths import ATMOSPHERE
from xlhydro.engine.printing import printable
from xlhydro.engine.scope import Scope
from xlhydro.formula.printing import formula_text
from xlhydro.formula.syntax import Call, Node, Reference
from xlhydro.unit_check.comparison import Mismatch
from xlhydro.unit_check.fixes import name_with_basis
from xlhydro.unit_check.quantity import DIMENSIONLESS, Quantity, common_units
from xlhydro.workbook import Address

_MAX_TEXT_LENGTH = 50


class Slip(NamedTuple):
    #: The part of the formula whose number is in the unit `actual`, where `expected` is wanted.
    node: Node
    actual: Quantity
    expected: Quantity
    mismatch: Mismatch
    #: A phrase for how it is used, with {} standing for the expected unit.
    use: str
    #: What is suggested in place of `node` or, if that is given, of the part `replaced`.
    replacement: Node | None = None
    replaced: Node | None = None
    function: str = ""
    #: What to tell the user where no replacement can be suggested.
    advice: str = ""

    @classmethod
    def of_size(cls, node: Node, actual: Quantity, use: str) -> "Slip":
        advice = "use the inside diameter, which PIPE_ID gives"
        return cls(node, actual, actual, Mismatch("size"), use, advice=advice)

    @classmethod
    def of_basis(cls, node: Node, actual: Quantity, expected: Quantity, use: str) -> "Slip":
        """A gauge pressure for an absolute one, or the reverse, where no cell states `expected`."""
        return cls(node, actual, expected._replace(origin="", cell=None), Mismatch("basis"), use)

    def message(self, scope: Scope, number: float | None) -> str:
        actual = self.actual
        if self.mismatch.what == "size":
            verb = "rests on" if actual.parts else "is"
            return f"{subject(self.node, actual, scope)} {verb} {actual.not_a_bore}, but {self.use}"
        text = f"{subject(self.node, actual, scope)} is {_in_unit_phrase(actual, scope)}"
        if applied := self.mismatch.applied:
            factor = math.prod(applied)
            text += (
                f", times {_rounded(factor)}" if factor > 1 else f", over {_rounded(1 / factor)}"
            )
        text += f", but {self.use.replace('{}', _unit(self.expected, scope))}"
        return f"{text}, {self._error_phrase(number)}"

    def _error_phrase(self, number: float | None) -> str:
        """How wrong the number is, as the end of the message."""
        actual, expected = self.actual, self.expected
        what, needed, applied, through = self.mismatch
        if what == "quantity":
            return "which is another kind of quantity"
        if what == "basis":
            way = "low" if actual.basis == "gauge" else "high"
            return f"so it is one atmosphere ({ATMOSPHERE / 1000:.4g} kPa) too {way}"
        if what == "zero":
            if number is None:
                return "which is another scale"
            unshifted = number - (actual.shift if actual.is_rescaled else 0.0)
            celsius = unshifted / math.prod(applied) * actual.size + actual.offset
            right = (celsius - expected.offset) / expected.size
            way = "high" if number > right else "low"
            return f"so it is {_rounded(abs(number - right))} {expected.name} too {way}"
        error = math.prod(applied) / needed
        for_water = through and through.water != through.air
        size = f"{_rounded(max(error, 1 / error))} times"
        if 0.5 < error < 2:
            size = f"{abs(error - 1):.1%}"
        elif for_water:
            size = f"about {_rounded(float(f'{max(error, 1 / error):.2g}'))} times"
        water = ", for water" if for_water else ""
        return f"so it is {size} too {'large' if error > 1 else 'small'}{water}"


def subject(node: Node, unit: Quantity, scope: Scope) -> str:
    """What to call the part of a formula that is in `unit`."""
    if isinstance(node, Reference) and node.first is not node.last and unit.cell:
        area = node.area(node.prefix or scope.sheet, scope.rows, scope.columns)
        if area.holds(unit.cell):
            return _place(unit.cell, scope)
    if node is scope.source.tree:
        return "the result"
    text = formula_text(node, rows=scope.rows, columns=scope.columns)
    if isinstance(node, Call) and len(text) > _MAX_TEXT_LENGTH:
        return f"{text.partition('(')[0]}(…)"
    return printable(text, _MAX_TEXT_LENGTH)


def _rounded(number: float) -> str:
    return f"{float(f'{number:.4g}'):,.10g}"


def _place(cell: Address, scope: Scope) -> str:
    return cell.a1 if cell.sheet == scope.sheet else str(cell)


def _in_unit_phrase(unit: Quantity, scope: Scope) -> str:
    return ("" if unit.name == DIMENSIONLESS.name else "in ") + _unit(unit, scope)


def _unit(unit: Quantity, scope: Scope) -> str:
    """A unit's name and where it comes from, for a message."""
    name = "inches" if unit.name == "in" else name_with_basis(unit)
    if unit.evidence == "product":
        usual = (one.name for one in common_units(unit.powers) if math.isclose(one.size, unit.size))
        usual_name = next(usual, name)
        return name if usual_name == name else f"{usual_name} ({name})"
    origin = f"{unit.origin} {_place(unit.cell, scope)}" if unit.cell else unit.origin
    return f"{name} ({origin.removesuffix(' in')})" if origin else name
