"""Whether a formula is still the one that it was, after rows and columns have come and gone."""

from contextlib import suppress
from itertools import takewhile
from operator import eq

from xlhydro.formula.syntax import (
    Binary,
    Call,
    Constant,
    Name,
    Reference,
    TableReference,
    Unary,
    walk,
)
from xlhydro.review.audit.layout import Layout
from xlhydro.workbook import Address, Area, FormulaError, parse, relative_form

#: Characters shown on either side of a change in a long formula.
_CONTEXT = 40
_MOST_KEPT = 4096


class FormulaComparer:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        #: The parts of one of each set of copies, and the cell that it stands in.
        self._parts: dict[str, tuple[list[object], Address]] = {}

    def same(self, then: str, was_in: Address, now: str, is_in: Address) -> bool:
        if then == now and self._layout.is_unmoved:
            return True
        ours, theirs = self._meaning(then, was_in), self._meaning(now, is_in)
        return len(ours) == len(theirs) and all(map(self._follows, ours, theirs))

    def _follows(self, then: object, now: object) -> bool:
        if isinstance(then, Area) and isinstance(now, Area):
            return self._layout.follows(then, now)
        if isinstance(then, Name) and then.prefix:
            sheet = self._layout.sheets.get(then.prefix, then.prefix)
            return Name(sheet.lower(), then.name) == now
        return then == now

    def _meaning(self, text: str, cell: Address) -> list[object]:
        if (form := relative_form(text, cell.row, cell.column)) not in self._parts:
            if len(self._parts) >= _MOST_KEPT:
                self._parts.clear()
            self._parts[form] = _parts(text), cell
        parts, first = self._parts[form]
        moved = cell.row - first.row, cell.column - first.column
        return [
            part.area(part.prefix or cell.sheet, *moved) if isinstance(part, Reference) else part
            for part in parts
        ]


def _parts(text: str) -> list[object]:
    """What a formula does, without the spelling that a program changes when it saves."""
    parts: list[object] = []
    with suppress(FormulaError):
        for node in walk(parse(text)):
            match node:
                case Call(name="SINGLE") | Unary(operator="("):
                    pass
                case Call(name="TRUE" | "FALSE"):
                    parts.append(node.name == "TRUE")
                case Call():
                    parts.append(("call", node.name, len(node.args)))
                case Constant():
                    parts.append(node.value)
                case Reference():
                    parts.append(node)
                case Name():
                    parts.append(Name(node.prefix and node.prefix.lower(), node.name.lower()))
                case TableReference():
                    parts.append(("table", node.table.lower(), node.selector.lower()))
                case Unary() | Binary():
                    parts.append((type(node), node.operator))
    return parts or [text]


def differing_parts(one: str, other: str) -> tuple[str, str]:
    """Two formulas to show. Of long ones, only the stretch in which they differ."""
    start = end = 0
    if min(len(one), len(other)) > 4 * _CONTEXT:
        start = max(_shared(one, other) - _CONTEXT, 0)
        end = max(_shared(one[start:][::-1], other[start:][::-1]) - _CONTEXT, 0)
    one, other = (
        ("…" if start else "=") + text[start : len(text) - end] + "…" * bool(end)
        for text in (one, other)
    )
    return one, other


def _shared(one: str, other: str) -> int:
    """The length of the start that two texts have in common."""
    return sum(1 for _ in takewhile(bool, map(eq, one, other)))
