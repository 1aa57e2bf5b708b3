"""What every kind of argument does."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from xlhydro.errors import HydroError, HydroNumError, HydroValueError, quoted
from xlhydro.reference.names import name_key
from xlhydro.reference.states import State
from xlhydro.trace.working import Real, Working
from xlhydro.units.dimensions import Dimension
from xlhydro.units.lookup import Unit, find_unit
from xlhydro.units.numbers import tidy


class Pair(NamedTuple):
    """A value, and the unit in the cell beside it."""

    value: float | str
    unit: str

    def __str__(self) -> str:
        value = self.value if isinstance(self.value, str) else repr(self.value).removesuffix(".0")
        return f"{value} {self.unit}"


class Given(NamedTuple):
    """An argument as read: a magnitude, and a tag for all else that its text said.

    The tag is None for a bare number, a `Unit`, whatever a name stood for, `BLANK`, or a
    `Fault`. Elements of an array that share their tags are calculated together, and then
    `value` is an array.
    """

    cell: Any
    value: Real
    tag: Any

    def usable(self, without: str = "") -> Given:
        """This, unless it is a fault, which is raised."""
        if type(self.tag) is Fault:
            raise self.tag.error(without)
        return self

    @property
    def typed(self) -> str:
        """The argument as a message quotes it."""
        if self.cell is None or self.cell is BLANK:
            return "the value"
        return quoted(str(self.cell) if isinstance(self.cell, Pair) else self.cell)


@dataclass(frozen=True)
class Fault:
    """Why a cell cannot be used. `inherited` is for a cell that holds an error of its own."""

    code: str
    message: str
    inherited: bool = False

    def error(self, without: str = "") -> HydroError:
        """The exception to raise, less the words `without` at the head of its message."""
        kind = HydroNumError if self.code == "#NUM!" else HydroValueError
        error = kind(self.message.removeprefix(without))
        error.code = self.code
        return error


#: The least that counts as above zero, in SI. Dividing by less can overflow.
SMALLEST = 1e-30
BLANK = object()
NOTHING = Given(None, 0.0, BLANK)


@dataclass(frozen=True, eq=False)
class Param:
    """One argument. `default` is what a blank stands for, written as a user would type it."""

    name: str
    symbol: str
    kind: Kind
    help: str
    optional: bool = False
    default: float | str | None = None

    def but(self, **changes: Any) -> Param:
        return replace(self, **changes)


def optional(name: str, kind: Kind) -> Param:
    """A column or an item that a table may leave out."""
    return Param(name, "", kind, "", optional=True)


class Signature(Protocol):
    """What a kind may know of the function that is being called."""

    @property
    def name(self) -> str: ...
    @property
    def params(self) -> Sequence[Param]: ...
    @property
    def positions(self) -> Mapping[str, int]: ...
    @property
    def fluid_argument(self) -> str | None: ...
    @property
    def result_kind(self) -> Kind | None: ...


class Context(Protocol):
    """What a kind or a caution may ask of the call. `calling.call.Call` documents each member."""

    working: Working | None
    fluid_state: State | None
    failed: NDArray[np.bool_] | None

    @property
    def function(self) -> Signature: ...
    @property
    def given(self) -> Sequence[Given]: ...
    @property
    def unit(self) -> Unit | None: ...
    @property
    def p_atm(self) -> Real: ...
    @property
    def state(self) -> State | None: ...
    @property
    def density(self) -> Real: ...
    def holds(self, condition: Real) -> bool: ...
    def param(self, name: str) -> Param: ...
    def argument(self, name: str) -> Given: ...
    def value(self, name: str) -> Any: ...
    def resolve(self, param: Param, given: Given) -> Any: ...
    def quiet(self) -> Context: ...
    def fluid_property(self, name: str, symbol: str, unit: str) -> Real: ...
    def looked_up(self, value: Real, symbol: str, name: str, unit: str, source: str) -> Real: ...
    def record(
        self,
        param: Param,
        given: Given,
        value: float | str,
        unit: str = "",
        note: str = "",
        *,
        converted: bool = False,
    ) -> Real: ...


# A decimal and one unit. "2e3 m3/d" does not match: it is 2000 m³/d, though "e3m3/d" is a unit too.
_NUMBER_AND_UNIT = re.compile(
    r"(-?[0-9]{1,20}(?:\.[0-9]+)?)(?![eE][-+]?[0-9]) ?([A-Za-z°µ].{0,20})"
)


class Kind:
    """How one kind of argument is read and checked, wherever it appears.

    Every value reaches `resolve` and then `warn`, whether it came as a cell, a value beside its
    unit, an array, a table's column or a pint quantity. So a guard goes in one of three places:

    - `read`, to refuse wording. It sees text alone, and its answer is cached.
    - `resolve`, to refuse a value. The value may be an array, so test it with `call.holds`.
    - `warn`, to doubt a value that is accepted. The value is a single one.
    """

    #: The quantities that a unit may be of, the bare number's first. Empty if it takes no number.
    dimensions: tuple[Dimension, ...] = ()
    #: Whether it takes a range as one thing, rather than cell by cell.
    whole = False
    #: Whether it gives the call its fluid and density.
    names_the_fluid = False
    #: Whether it can take its value from another argument, though it is not optional.
    may_be_blank = False

    def takes_whole(self, cells: Any) -> bool:
        """Whether this range is one thing. A fluid's may be a liquid's table, or several names."""
        return self.whole

    def read(self, cell: Any) -> tuple[float, Hashable]:
        """The magnitude and tag of a cell's text. It must not depend on the other arguments."""
        raise NotImplementedError

    def read_with_unit(self, number: Real, spelling: str) -> tuple[Real, Hashable] | None:
        """A number or an array whose unit is written apart. None if that is no unit of this kind."""
        unit = find_unit(spelling, self.dimensions)
        return None if unit is None else (unit.to_base(number), unit)

    def read_simple(self, text: str) -> tuple[float, Hashable] | None:
        """A fast path that `read` may take for text such as "50 mm". None for any other text."""
        if match := _NUMBER_AND_UNIT.fullmatch(text):
            try:
                number, spelling = match.groups()
                if unit := find_unit(spelling, self.dimensions):
                    return unit.to_base(float(number)), unit
            except HydroError:
                pass  # the full reader has the better message
        return None

    def resolve(self, call: Context, param: Param, given: Given) -> Any:
        """What the function's body gets: checked, in SI, and entered in the working."""
        if call.working:
            call.record(param, given, str(getattr(given.tag, "name", given.tag)))
        return given.tag

    def warn(self, call: Context, param: Param, given: Given) -> Iterable[str]:
        """Warnings about a value that `resolve` accepted. The caller adds the argument's name.

        They are doubts, unless they have another grade. They are asked for only when the working is kept.
        """
        return ()

    def absent(self, call: Context, param: Param) -> Any:
        """What the body gets for a blank that has no default."""
        return None


class Text(Kind):
    """Text, or a number taken as its digits, that `interpret` turns into a meaning."""

    def __init__(self, interpret: Callable[[str], Hashable] = tidy) -> None:
        self.interpret = interpret

    def read(self, cell: float | str) -> tuple[float, Hashable]:
        return 0.0, self.interpret(cell if isinstance(cell, str) else f"{cell:.15g}")


def one_of(choices: Mapping[str, Hashable], **aliases: str) -> Text:
    """One of a few names, in any letter case and with any punctuation."""

    def key(text: str) -> str:
        return name_key(text).replace(" ", "")

    meanings = {key(name): meaning for name, meaning in choices.items()}
    meanings |= {key(alias): choices[name] for alias, name in aliases.items()}

    def interpret(text: str) -> Hashable:
        if key(tidy(text)) not in meanings:
            raise HydroValueError(f"{quoted(text)} is not one of {', '.join(choices)}")
        return meanings[key(tidy(text))]

    return Text(interpret)
