"""A graph as a spreadsheet formula, and as the equation that stands beside it."""

import math
from collections.abc import Callable
from typing import NamedTuple

from xlhydro.frozen_copy.literals import literal
from xlhydro.trace.graph import TRUE, Expr
from xlhydro.trace.operations import CALL, OPERATIONS, SUM, precedence

#: Stands for infinity, which a spreadsheet lacks. Excel accepts no typed number from 1e308.
_HUGE = 1e307
#: Calc's CHOOSE takes no more.
_MAX_ALTERNATIVES = 29


class Printer(NamedTuple):
    #: The reference or symbol of a part that has a cell of its own; None for any other.
    name_of: Callable[[Expr], str | None]
    #: The range that holds a lookup's table. Without it, the equation is printed.
    table: Callable[[tuple[object, ...]], str] | None = None

    def __call__(self, expr: Expr) -> str:
        return self._part(expr)[0]

    def definition(self, expr: Expr) -> str:
        """The formula of a part's own cell."""
        return self._own(expr)[0]

    def _part(self, expr: Expr) -> tuple[str, int]:
        name = self.name_of(expr)
        return self._own(expr) if name is None else (name, CALL)

    def _own(self, expr: Expr) -> tuple[str, int]:
        op, operands = expr.op, expr.operands
        if op in ("step", "message"):
            return self._part(operands[0])
        if op == "constant" and not self.table:
            return expr.data[1], CALL
        if op == "constant" and expr.data[0] == math.pi:
            return "PI()", CALL
        if op in ("value", "constant"):
            return self._constant(expr.data if op == "value" else expr.data[0])
        if op == "neg":
            return f"-{self._within(operands[0], CALL)}", SUM
        if (level := precedence(op)) != CALL:
            # Spreadsheets read -x^2 as (-x)^2, and sum from the left, so neither is left to them.
            left = self._within(operands[0], CALL if op == "^" else max(level, SUM))
            right = self._within(operands[1], level + 1)
            if not self.table and op == "^" and right == "2":
                return f"{left}²", level
            return f"{left}{op if self.table else OPERATIONS[op].written}{right}", level
        return self._call(expr), CALL

    def _call(self, expr: Expr) -> str:
        parts = [self(operand) for operand in expr.operands]
        if expr.op == "band":
            if not self.table:
                return f"band of {parts[0]}"
            bounds = self.table(expr.data)
            if parts[1:] != ["1", str(len(expr.data))]:
                bounds = f"INDEX({bounds},{parts[1]}):INDEX({bounds},{parts[2]})"
            return f"(1+SUMPRODUCT(--({bounds}<{parts[0]})))"
        if expr.op in ("lookup", "switch"):
            entries = expr.data if expr.op == "lookup" else tuple(n + 1.0 for n in expr.data)
            if not self.table:
                entry = f"table[{parts[0]}]"
                return entry if expr.op == "lookup" else f"by {parts[0]}: ({' | '.join(parts[1:])})"
            entry = f"INDEX({self.table(entries)},{parts[0]})"
            return entry if expr.op == "lookup" else _choose(entry, parts[1:])
        if self.table:
            return f"{expr.op.upper()}({','.join(parts)})"
        return f"{expr.op}({', '.join(parts)})"

    def _within(self, expr: Expr, level: int) -> str:
        text, own = self._part(expr)
        return text if own >= level else f"({text})"

    def _constant(self, value: float | str) -> tuple[str, int]:
        if not isinstance(value, float):
            return literal(value), CALL
        if value != value:
            return "NA()", CALL
        value = math.copysign(_HUGE, value) if math.isinf(value) else value
        return f"{value:.15G}" if self.table else f"{value:.6g}", SUM if value < 0 else CALL


def _choose(number: str, alternatives: list[str], skipped: int = 0) -> str:
    own, rest = alternatives[:_MAX_ALTERNATIVES], alternatives[_MAX_ALTERNATIVES:]
    text = f"CHOOSE({number}{f'-{skipped}' * bool(skipped)},{','.join(own)})"
    skipped += len(own)
    return f"IF({number}<={skipped},{text},{_choose(number, rest, skipped)})" if rest else text


def tested_condition(guard: Expr) -> Expr:
    """The condition that a guard tests, without the branches in which it is always true."""
    while guard.op in ("if", "switch"):
        asked = [operand for operand in guard.operands[1:] if operand is not TRUE]
        if len(asked) != 1 and any(operand.op != "message" for operand in asked):
            break
        guard = asked[0]
    return guard
