"""The working of a calculation, recorded by the code that does it.

The equations in `core` are ordinary arithmetic. Given floats or arrays they just calculate, and
`step` hands its value straight back. Given `Term`s, which are floats that remember how they were
made, the same lines also yield the equation that a reviewer reads. So no equation is written twice.
"""

import math
from bisect import insort
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any, Literal, Self, TypeAlias

from xlhydro.trace.expression import UNKNOWN, Node, number, written
from xlhydro.trace.grades import Graded, out_of_range
from xlhydro.trace.operations import OPERATIONS
from xlhydro.trace.symbolic import Symbolic, run_of

#: A float, a `Term`, a `Symbolic` or a float array. Any, as NumPy's stubs lose the thread of these.
Real: TypeAlias = Any

Role: TypeAlias = Literal["input", "default", "lookup", "constant", "step", "result"]


@dataclass(frozen=True, slots=True)
class Step:
    """One line of the working. With `node`, `equation` is its printed form; else it is a remark."""

    role: Role
    name: str
    symbol: str
    equation: str
    value: float | str
    unit: str
    source: str = ""
    node: Node | None = None


class Constant(float):
    """A number that an equation shows by its symbol."""

    node: Node
    line: Step | None

    def __new__(cls, value: float, symbol: str, name: str = "", unit: str = "") -> Self:
        constant = super().__new__(cls, value)
        constant.node = Node("symbol", text=symbol)
        constant.line = Step("constant", name, symbol, "", value, unit) if name else None
        return constant


def _binary(op: str, *, swap: bool = False) -> Any:
    apply = OPERATIONS[op].of_floats

    def method(self: "Term", other: float) -> "Term":
        left, right = (other, self) if swap else (self, other)
        return self.working.combine(op, apply(float(left), float(right)), left, right)

    return method


class Term(Constant):
    """A float that carries the equation that gave it.

    It derives from `Constant` so that Python asks it first in `GRAVITY * term`.
    """

    working: "Working"

    def __new__(cls, value: float, node: Node, working: "Working") -> Self:
        term = float.__new__(cls, value)
        term.node, term.line, term.working = node, None, working
        return term

    __add__, __radd__ = _binary("+"), _binary("+", swap=True)
    __sub__, __rsub__ = _binary("-"), _binary("-", swap=True)
    __mul__, __rmul__ = _binary("*"), _binary("*", swap=True)
    __pow__, __rpow__ = _binary("^"), _binary("^", swap=True)
    __truediv__ = _binary("/")
    __rtruediv__ = _binary("/", swap=True)

    def __neg__(self) -> "Term":
        return self.working.combine("neg", -float(self), self)

    def __abs__(self) -> "Term":
        return self.working.combine("abs", abs(float(self)), self)


@dataclass
class Working:
    """The lines of one calculation, in order, and what a reviewer should be warned of."""

    steps: list[Step] = field(default_factory=list)
    #: Doubts first, then methods out of range, then advice.
    warnings: list[Graded] = field(default_factory=list)
    #: The value of each symbol so far.
    values: dict[str, float] = field(default_factory=dict)

    def add(self, line: Step) -> Real:
        """Record `line`, and return its value as a term that later equations show by symbol."""
        overflowed = not isinstance(line.value, str) and not math.isfinite(line.value)
        self.steps.append(replace(line, value="too large") if overflowed else line)
        if isinstance(line.value, str) or not line.symbol:
            return line.value
        self.values[line.symbol] = line.value
        return Term(line.value, Node("symbol", text=line.symbol), self)

    def derive(
        self, role: Role, value: float, symbol: str, name: str, unit: str, source: str = ""
    ) -> Real:
        """Record `value` with the equation that gave it."""
        node = self._node(value)
        equation = written(node, symbol)
        return self.add(Step(role, name, symbol, equation, float(value), unit, source, node))

    def combine(self, op: str, value: float, *operands: float) -> Term:
        """`value`, shown as the operation `op` on `operands`."""
        if definition := OPERATIONS[op].definition:
            shown = definition(lambda part, *of: self.combine(part, math.nan, *of), *operands)
            return Term(value, shown.node, self)
        return Term(value, Node(op, tuple(map(self._node, operands))), self)

    def warn(self, warning: str) -> None:
        """Add a warning. Text that has no grade is taken for a method out of range."""
        if warning not in self.warnings:
            insort(self.warnings, out_of_range(warning), key=attrgetter("grade"))

    def _node(self, operand: float) -> Node:
        if not isinstance(operand, Constant):
            return number(operand)
        if operand.line and operand.line.symbol not in self.values:
            self.add(operand.line)
        return operand.node


class Unwritten(Working):
    """A working that is kept for its values and warnings. It spares the cost of the equations."""

    def derive(
        self, role: Role, value: float, symbol: str, name: str, unit: str, source: str = ""
    ) -> Real:
        return self.add(Step(role, name, symbol, "", float(value), unit, source))

    def combine(self, op: str, value: float, *operands: float) -> Term:
        return Term(value, UNKNOWN, self)


def working_of(*values: Real) -> Working | None:
    """The working that any of `values` belongs to; None when nobody has asked for it."""
    for value in values:
        if type(value) is Term:
            return value.working
    return None


def step(value: Real, symbol: str, name: str, unit: str = "-", source: str = "") -> Real:
    """Give `value` a line in the working, if one is being kept."""
    if type(value) is Term:
        return value.working.derive("step", value, symbol, name, unit, source)
    if type(value) is Symbolic:
        return value.labelled(name, symbol, unit, source)
    return value


def implicit(root: Real, equation: Callable[[Real], Real], *inputs: Real) -> Real:
    """`root`, found numerically from `inputs`, to be shown as the solution of `x = equation(x)`."""
    working = working_of(*inputs)
    if working is None:
        return root
    return Term(root, equation(Term(root, UNKNOWN, working)).node, working)


def found(value: Real, symbol: str, name: str, unit: str, source: str, *inputs: Real) -> Real:
    """Give a line to a value that a table, a library or a solver found from `inputs`."""
    working = working_of(*inputs)
    if working is None:
        run = run_of(value, *inputs)
        return run.number(value).labelled(name, symbol, unit, source) if run else value
    return working.add(Step("lookup", name, symbol, "", float(value), unit, source))


def plain(value: Real) -> Real:
    """`value` without its history, for a solver's inner loop. A `Symbolic` is followed there."""
    return float(value) if isinstance(value, Constant) else value
