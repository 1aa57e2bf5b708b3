"""The forms that an input can take in a live copy, and what an argument in such a form means.

A form is a number, a fixed text, or a text with numbers in it that may change, such as `10 m3/h`.
How those numbers set the argument is found by probing: its own reader is given other numbers.
"""

import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations
from typing import Any, NamedTuple

from xlhydro.cells import Cell
from xlhydro.core.friction import Method
from xlhydro.functions.arguments.kind import BLANK, Fault, Given, Param
from xlhydro.functions.arguments.ranges import paired, read_whole
from xlhydro.functions.arguments.reading import read_cell
from xlhydro.live_copy.pipe_sizes import is_only_a_size, means_the_same_in_any_case
from xlhydro.reference.materials import Material
from xlhydro.reference.pipes import Pipe
from xlhydro.trace.symbolic import Run
from xlhydro.trace.working import Real
from xlhydro.units.lookup import Unit

#: The most numbers in one text that may change: a fluid's temperature and its pressure.
MAX_NUMBERS = 2
# As `input_formulas.py` reads it in the sheet. 1.500 may group thousands, so it is left as it is typed.
_NUMBER = re.compile(
    r"(?<![\w.,/-])-?(?:0|[1-9][0-9]{0,11})(?:\.(?![0-9]{2}0(?![0-9]))[0-9]{1,15})?"
    r"(?:E[-+][0-9]+)?(?![0-9.,/])"
)
#: Where a reader is probed, outwards from the present number, for the end of its linear range.
_PROBES = [sign * 10.0**power for sign in (-1, 1) for power in range(-6, 10)]
#: Bisections that then locate that end, to the six digits that are kept.
_BISECTIONS = 30
#: A second probe is the present number times this scale plus this offset. Both are arbitrary, and
#: far from round so that the probe is not a value that the reader treats specially.
_PROBE_SCALE, _PROBE_OFFSET = 0.7310586, 0.0123457
#: The relative and absolute difference within which a reader counts as linear.
_LINEAR_TOLERANCE = 1e-7
_MAX_CACHED = 10_000


class Form(NamedTuple):
    """`pieces` are the fixed parts, with a number between each two. One alone may be a number."""

    pieces: tuple[Any, ...]
    #: Whether it is a name, such as a size or a material, that may be in any letter case.
    any_case: bool = False

    @property
    def count(self) -> int:  # type: ignore[override]
        return len(self.pieces) - 1

    @property
    def exactness(self) -> tuple[bool, bool, int]:
        return (
            not self.count,
            self.any_case,
            sum(len(piece) for piece in self.pieces) if self.count else 0,
        )

    def fits(self, text: str) -> bool:
        """Whether the sheet could take a text for this form. Of several, it takes the last."""
        if self == NUMBER or not self.count:
            return self.pieces == (text,)
        start, *between, end = self.pieces
        return text.startswith(start) and text.endswith(end) and all(x in text for x in between)

    def filled(self, numbers: Sequence[float]) -> Any:
        if self == NUMBER or not self.count:
            return numbers[0] if self.count else self.pieces[0]
        parts = zip(self.pieces, numbers, strict=False)
        return "".join(f"{piece}{number:.15g}" for piece, number in parts) + self.pieces[-1]


NUMBER, NOTHING = Form(("", "")), Form(("",))


def read(param: Param, cells: Sequence[Cell]) -> Given:
    """An argument of one cell, or of a value and its unit."""
    if param.kind.whole:
        return read_whole(param, cells[0])
    return read_cell(param, paired(*cells) if len(cells) == 2 else cells[0])


@lru_cache(maxsize=_MAX_CACHED, typed=True)
def form_of(param: Param, cell: Cell, *, alone: bool) -> tuple[Form, tuple[float, ...]]:
    """The most general form that `cell` has, and its numbers. `alone`: it has no unit cell."""
    if isinstance(cell, float) and param.kind.dimensions:
        return NUMBER, (cell,)
    if isinstance(cell, str) and alone and not param.kind.whole:
        if _is_a_name(param, cell):
            return Form((cell,), any_case=True), ()
        found = list(_NUMBER.finditer(cell))
        for count in range(MAX_NUMBERS, 0, -1):
            for chosen in combinations(found[-MAX_NUMBERS:], count):
                cuts = [0, *(end for match in chosen for end in match.span()), len(cell)]
                form = Form(tuple(cell[a:b] for a, b in zip(cuts[::2], cuts[1::2], strict=True)))
                numbers = tuple(float(match[0]) for match in chosen)
                if form != NUMBER and parse_form(param, (form,), numbers):
                    return form, numbers
    return Form(("" if cell is None else cell,)), ()


def _is_a_name(param: Param, text: str) -> bool:
    """Unlike a unit's, its meaning does not change with its letter case."""
    if not text or any(wildcard in text for wildcard in "*?~"):
        return False
    if is_only_a_size(param):
        return means_the_same_in_any_case(text)
    tag = read(param, [text]).tag
    return isinstance(tag, Pipe | Material | Method) and read(param, [text.swapcase()]).tag == tag


class LinearMap(NamedTuple):
    """How one typed number sets one field of the argument, valid from `low` to `high`."""

    #: The field of the tag; None for the magnitude.
    field: str | None
    convert: Callable[[Real], Real]
    low: float
    high: float


class ParsedForm(NamedTuple):
    """An argument as read from one sample of a form, with a map for each number in the form."""

    sample: Given
    maps: tuple[LinearMap, ...]

    def given(self, run: Run, name: str, numbers: Sequence[Real]) -> Given:
        """The argument with these numbers, which may be symbolic."""
        given = self.sample
        for (field, convert, low, high), number in zip(self.maps, numbers, strict=True):
            message = f"{name}: xlhydro does not read such a number so"
            if low > -math.inf:
                run.holds(number >= low, message)
            if high < math.inf:
                run.holds(number <= high, message)
            given = _with(given, field, convert(number))
        return given


def _with(given: Given, field: str | None, value: Real) -> Given:
    if field is None:
        return given._replace(value=value)
    return given._replace(tag=given.tag._replace(**{field: value}))


_PARSED_FORMS: dict[tuple[Param, tuple[Form, ...]], ParsedForm] = {}


def parse_form(
    param: Param, forms: tuple[Form, ...], numbers: Sequence[float]
) -> ParsedForm | None:
    """None if the argument cannot be read, or if its numbers do more than set a value each."""
    if (param, forms) not in _PARSED_FORMS:
        present = tuple(number if number == number else 1.0 for number in numbers)
        if not (parsed := _probe(param, forms, present)):
            return None
        if len(_PARSED_FORMS) > _MAX_CACHED:
            _PARSED_FORMS.clear()
        _PARSED_FORMS[param, forms] = parsed
    return _PARSED_FORMS[param, forms]


@lru_cache(maxsize=1024)
def _probe(param: Param, forms: tuple[Form, ...], numbers: tuple[float, ...]) -> ParsedForm | None:
    def given(place: int = 0, number: float | None = None) -> Given:
        tried = numbers if number is None else (*numbers[:place], number, *numbers[place + 1 :])
        return read(param, [form.filled(tried) for form in forms])

    sample = given()
    if type(sample.tag) is Fault:
        return None
    maps = []
    for place, number in enumerate(numbers):
        if not (linear_map := _linear_map(sample, number, lambda x, place=place: given(place, x))):  # type: ignore[misc]
            return None
        maps.append(linear_map)
    if len({linear_map.field for linear_map in maps}) < len(maps):
        return None
    return ParsedForm(sample, tuple(maps))


def _linear_map(sample: Given, start: float, given: Callable[[float], Given]) -> LinearMap | None:
    other = float(f"{start * _PROBE_SCALE + _PROBE_OFFSET:.8g}")
    moved, tag = given(other), sample.tag
    if type(moved.tag) is not type(tag) or tag is BLANK:
        return None
    field: str | None = None
    convert: Callable[[Real], Real]
    if tag is None or type(tag) is Unit:
        convert = tag.to_base if tag else lambda number: number
    else:
        fields = [
            f for f in getattr(tag, "_fields", ()) if getattr(tag, f) != getattr(moved.tag, f)
        ]
        if len(fields) != 1 or not isinstance(getattr(tag, fields[0]), float):
            return None
        field = fields[0]
        convert = _line_through(start, getattr(tag, field), other, getattr(moved.tag, field))

    def follows(number: float) -> bool:
        found = given(number := float(f"{number:.9g}"))
        if type(found.tag) is not type(tag):
            return False
        value = getattr(found.tag, field) if field else found.value
        if _with(sample, field, value)[1:] != found[1:]:
            return False
        return math.isclose(
            value, convert(number), rel_tol=_LINEAR_TOLERANCE, abs_tol=_LINEAR_TOLERANCE
        )

    if not follows(other):
        return None
    below = sorted((probe for probe in _PROBES if probe < start), reverse=True)
    above = sorted(probe for probe in _PROBES if probe > start)
    return LinearMap(
        field,
        convert,
        _linear_limit(follows, start, below, -1),
        _linear_limit(follows, start, above, 1),
    )


def _line_through(x_1: float, y_1: float, x_2: float, y_2: float) -> Callable[[Real], Real]:
    """The line through two points, rounded so that a unit's factor and offset come out exact."""
    slope = (y_2 - y_1) / (x_2 - x_1)
    factor, offset = float(f"{slope:.10g}"), round(y_1 - slope * x_1, 7)
    return lambda number: number * factor + offset


def _linear_limit(
    follows: Callable[[float], bool], good: float, probes: list[float], sign: int
) -> float:
    """The furthest number from `good` for which the reader is still linear."""
    for bad in probes:
        if not follows(bad):
            for _ in range(_BISECTIONS):
                middle = float(f"{(good + bad) / 2:.6g}")
                good, bad = (middle, bad) if follows(middle) else (good, middle)
            return good
        good = bad
    return sign * math.inf
