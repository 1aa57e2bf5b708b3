"""One call of a function, on single values or on a block of an array."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlhydro.core.maths import ATMOSPHERE
from xlhydro.errors import HydroError, HydroNumError
from xlhydro.functions.arguments.kind import BLANK, Fault, Given, Kind, Param
from xlhydro.functions.arguments.reading import read_cell
from xlhydro.functions.calling.misplaced_unit import unit_among
from xlhydro.functions.cautions import ALWAYS
from xlhydro.functions.declaration import Function, Result
from xlhydro.reference.states import State
from xlhydro.trace.grades import doubt
from xlhydro.trace.working import Real, Step, Term, Working
from xlhydro.units.lookup import Unit

# "1.500 l/h" is 1500 in much of Europe. Inches are often written with three decimals, so not those.
_LIKE_THOUSANDS = re.compile(
    r' *([1-9][0-9]{0,2}\.[0-9]{2}0|1\.0[0-9]{2}(?= ?kg/m))(?![0-9eE]| ?(?:in|"))'
)


def first_error(given: Sequence[Given]) -> HydroError | None:
    """The error that a call gives whatever its numbers: an input's own, else an unreadable input."""
    first = None
    for one in given:
        if type(one.tag) is Fault:
            if one.tag.inherited:
                return one.tag.error()
            first = first or one.tag
    return first.error() if first else None


@lru_cache(maxsize=256)
def _default(kind: Kind, default: float | str) -> Given:
    _, value, tag = read_cell(Param("", "", kind, ""), default)
    return Given(BLANK, value, tag)


class Call:
    """Resolves each argument when it is first needed, runs the body, and converts the result.

    With a `working`, values are terms, and everything done with them is recorded.
    """

    def __init__(
        self, function: Function, given: Sequence[Given], working: Working | None = None
    ) -> None:
        self.function, self.given, self.working = function, given, working
        #: In a block of an array, the elements that have failed a check.
        self.failed: NDArray[np.bool_] | None = None
        self.fluid_state: State | None = None
        self._values: dict[str, Any] = {}
        self._properties: dict[str, Real] = {}

    def run(self) -> Any:
        if error := first_error(self.given):
            raise unit_among(self.function, self.given) or error
        function = self.function
        try:
            value = function.body(self, *[self.value(name) for name in function.body_arguments])
            if not function.returns_table:
                value = self.finish(value)
            if self.working:
                for caution in (*function.cautions, *ALWAYS):
                    for warning in caution(self):
                        self.working.warn(warning)
        except ArithmeticError:
            raise _not_finite() from None
        return value

    def holds(self, condition: Real) -> bool:
        """Whether a condition whose failure is #NUM! holds.

        For an array it notes the elements that fail and answers True, so that the rest go on.
        Each of those is later run alone, and that run raises the message with its values.
        """
        if type(condition) is not np.ndarray:
            return bool(condition)
        if not condition.all():
            self.failed = ~condition if self.failed is None else self.failed | ~condition
        return True

    def quiet(self) -> "Call":
        """The same call afresh, with no working and no failed elements."""
        return Call(self.function, self.given)

    @contextmanager
    def apart(self, place: str) -> Iterator["Call"]:
        """The same call afresh, whose steps are dropped and whose warnings are kept, about `place`."""
        own = Working()
        yield Call(self.function, self.given, own if self.working else None)
        if self.working:
            for warning in own.warnings:
                self.working.warn(warning.about(place))

    def param(self, name: str) -> Param:
        return self.function.params[self.function.positions[name]]

    def argument(self, name: str) -> Given:
        return self.given[self.function.positions[name]]

    def value(self, name: str) -> Any:
        """The argument called `name`, as the body gets it."""
        if name in self._values:
            return self._values[name]
        position = self.function.positions[name]
        value = self.resolve(self.function.params[position], self.given[position])
        self._values[name] = value
        return value

    def settle(self, name: str, value: Any) -> None:
        """Give an argument its final value: a gas, say, once its pressure has been solved for."""
        self._values[name] = value
        self._properties.clear()

    def resolve(self, param: Param, given: Given) -> Any:
        """An argument, or a cell of a table, checked and in SI."""
        tag, kind = given.tag, param.kind
        if type(tag) is Fault:
            raise tag.error()
        try:
            if tag is BLANK:
                if param.default is None:
                    return kind.absent(self, param)
                given = _default(kind, param.default)
            value = kind.resolve(self, param, given)
            if self.working:
                for warning in kind.warn(self, param, given):
                    self.working.warn(doubt(warning).about(param.name))
        except HydroError as error:
            raise error.about(param.name) from None
        return value

    @property
    def unit(self) -> Unit | None:
        return self.value("unit") if "unit" in self.function.positions else None

    @property
    def p_atm(self) -> Real:
        if "p_atm" in self.function.positions:
            return self.value("p_atm")
        return ATMOSPHERE

    @property
    def state(self) -> State | None:
        """The fluid's state, if the call names a fluid."""
        if self.fluid_state is None and self.function.fluid_argument:
            self.value(self.function.fluid_argument)
        return self.fluid_state

    @property
    def density(self) -> Real:
        fluid = self.value(self.function.fluid_argument or "density")
        return self.fluid_property("density", "ρ", "kg/m³") if type(fluid) is State else fluid

    def fluid_property(self, name: str, symbol: str, unit: str) -> Real:
        """A property of the named fluid, entered in the working the first time it is asked for."""
        if name in self._properties:
            return self._properties[name]
        state = self.state
        assert state is not None
        value = state.get(name)
        if not self.holds(value == value):
            remedy = f"; {state.fluid.model.remedy(name)}" if state.fluid.model else ""
            raise HydroNumError(f"no {name} is known for {state}{remedy}")
        if self.working:
            for warning in state.warnings_of(name):
                self.working.warn(warning)
            value = self.looked_up(value, symbol, name.capitalize(), unit, state.source_of(name))
        self._properties[name] = value
        return value

    def looked_up(self, value: Real, symbol: str, name: str, unit: str, source: str) -> Real:
        """Enter a value from a table or a library in the working, if one is being kept."""
        if self.working is None:
            return value
        return self.working.add(
            Step(
                role="lookup",
                name=name,
                symbol=symbol,
                equation="",
                value=float(value),
                unit=unit,
                source=source,
            )
        )

    def remark(self, name: str, text: str = "") -> None:
        """Enter a line of words in the working, which must be kept."""
        assert self.working is not None
        self.working.add(
            Step(role="lookup", name=name, symbol="", equation="", value=text, unit="")
        )

    def record(
        self,
        param: Param,
        given: Given,
        value: float | str,
        unit: str = "",
        note: str = "",
        *,
        converted: bool = False,
    ) -> Real:
        """Enter an argument in the working. One that is still to be `converted` keeps its symbol free."""
        assert self.working is not None
        symbol = "" if isinstance(value, str) else param.symbol + ("_typed" if converted else "")
        if given.cell is BLANK:
            note = note if isinstance(param.default, str) else ""
            return self.working.add(
                Step(
                    role="default",
                    name=param.name,
                    symbol=symbol,
                    equation="default",
                    value=value,
                    unit=unit,
                    source=note,
                )
            )
        if isinstance(given.cell, str) and (grouped := _LIKE_THOUSANDS.match(given.cell)):
            self.working.warn(
                doubt(
                    f"{param.name}: the point in {given.typed} is read as a decimal point; "
                    f"write {grouped[1].replace('.', '')} if it groups thousands"
                )
            )
        typed = f"typed as {given.typed}"
        return self.working.add(
            Step(
                role="input",
                name=param.name,
                symbol=symbol,
                equation=typed,
                value=value,
                unit=unit,
                source=note,
            )
        )

    def finish(self, value: Real, result: Result | None = None) -> Real:
        """The body's result, or one cell of its table, checked and in the unit that was asked for."""
        symbol, name, kind, source = result or self.function.result
        working = self.working
        if kind is None:
            if working:
                working.add(
                    Step(
                        role="result",
                        name=name,
                        symbol="",
                        equation="",
                        value=value,
                        unit="",
                        source=source,
                    )
                )
            return value
        if not self.holds(abs(value) < math.inf):
            raise _not_finite()
        if working and not (type(value) is Term and value.node.op == "symbol"):
            value = working.derive(
                role="step", value=value, symbol=symbol, name=name, unit=kind.label, source=source
            )
        kind.check_result(self, value)
        unit = self.unit
        if unit:
            try:
                value = kind.express(self, value, unit)
            except HydroError as error:
                raise error.about("unit") from None
            if not self.holds(abs(value) < math.inf):
                raise _not_finite()
        if working:
            label = unit.text if unit else kind.label
            note = kind.result_note(self, unit)
            value = float(
                working.derive(
                    role="result", value=value, symbol="result", name=name, unit=label, source=note
                )
            )
        return value + 0.0  # never -0


def _not_finite() -> HydroNumError:
    return HydroNumError(
        "the result is too large to be a number; check the inputs' sizes and units"
    )
