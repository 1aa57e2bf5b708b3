"""The other sizes of a pipe's series, spelt as the workbook spells the one that it has."""

import re
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from functools import cache, lru_cache

from xlhydro.cells import Cell
from xlhydro.errors import HydroError
from xlhydro.functions import CATALOGUE, Param
from xlhydro.functions.arguments.pipes import Bore
from xlhydro.reference.pipes import SERIES, Pipe, Series, dn_of, sizes
from xlhydro.units.sizes import find_series, read_pipe

#: Followed where a size is not yet typed: the commonest steel pipe, and copper tube.
USUAL_SERIES = ("sch 40", "EN 1057 table X", "type L")
_FIRST_NUMBER = re.compile(r"[0-9]+(?:[ -][0-9]+/[0-9]+|[/.][0-9]+)?")


def is_only_a_size(param: Param) -> bool:
    return param is CATALOGUE["PIPE_ID"].params[0]


def takes_a_size(param: Param) -> bool:
    return isinstance(param.kind, Bore) or is_only_a_size(param)


def pipe_named(size: Cell, schedule: Cell = None) -> Pipe | None:
    with suppress(HydroError):
        if isinstance(size, str | float) and size:
            return read_pipe(_text(size), _text(schedule) or None)
    return None


def means_the_same_in_any_case(size: str) -> bool:
    if size in _series_by_pipe():
        return True
    pipes = ((pipe_named(size, wall), pipe_named(size.swapcase(), wall)) for wall in (None, 40.0))
    return any(pipe and pipe == other for pipe, other in pipes)


def series_named(schedules: Iterable[Cell]) -> list[str]:
    names: dict[str, None] = {}
    for schedule in filter(None, schedules):
        with suppress(HydroError):
            names |= dict.fromkeys(series.name for series in find_series(_text(schedule)))
    return list(names)


def names_in(series: Iterable[str], like: Cell = None) -> list[Cell]:
    """Every size of these series, as PIPE_SELECT spells it, and in inches if `like` is."""
    pipes = [(size, pipe.name) for name in series for size, pipe in sizes(name).items()]
    names: list[Cell] = [name for _, name in pipes]
    if " in " in _text(like):
        names += [
            name.replace(f"DN{dn_of(size)} ", f"{_as_fraction(size)} in ") for size, name in pipes
        ]
    return names


@lru_cache(maxsize=1024, typed=True)
def other_sizes(size: Cell, schedule: Cell = None) -> list[Cell]:
    """Every size of the series that `size` is of; none if it names no pipe."""
    if not (pipe := pipe_named(size, schedule)):
        return []
    if not (found := _series_by_pipe().get(pipe.name)):
        return _other_outsides(_text(size), pipe)
    series, own = found
    as_text = _as_dn, _as_fraction, _text, _as_spaced_fraction
    for spelt in (_as_dn, _text) if isinstance(size, float) else as_text:
        if _with_number(_text(size), spelt(own)) == _text(size):
            texts = (_with_number(_text(size), spelt(n)) for n in sizes(series.name))
            pairs = zip(texts, sizes(series.name).values(), strict=True)
            same = [t for t, one in pairs if (p := pipe_named(t, schedule)) and p.name == one.name]
            return [float(text) if isinstance(size, float) else text for text in same]
    return [] if schedule else names_in([series.name])


def _other_outsides(text: str, pipe: Pipe) -> list[Cell]:
    """For a tube with its wall typed, as in "Cu 15x1": the outsides of a series that has its own."""
    for series in SERIES:
        outsides = [round(one.outside * 1000, 3) for one in sizes(series.name).values()]
        if series.sized_by != "NPS" and round(pipe.outside * 1000, 3) in outsides:
            texts = (_with_number(text, _text(outside)) for outside in outsides)
            return [text for text in texts if pipe_named(text)]
    return []


@cache
def _series_by_pipe() -> dict[str, tuple[Series, float]]:
    return {
        pipe.name: (series, size) for series in SERIES for size, pipe in sizes(series.name).items()
    }


def _with_number(text: str, number: str) -> str:
    """The size is the first number that is not part of a word such as PE100."""
    for match in _FIRST_NUMBER.finditer(text):
        before = text[: match.start()].lower()
        if not before[-1:].isalpha() or before.endswith(("dn", "nb", "nps", "cu")):
            return text[: match.start()] + number + text[match.end() :]
    return text


def _text(cell: Cell) -> str:
    return f"{cell:g}" if isinstance(cell, float) else cell if isinstance(cell, str) else ""


def _as_dn(size: float) -> str:
    return str(dn_of(size))


def _as_fraction(size: float) -> str:
    whole, part = divmod(Fraction(size).limit_denominator(16), 1)
    return "-".join(str(number) for number in (whole, part) if number)


def _as_spaced_fraction(size: float) -> str:
    return _as_fraction(size).replace("-", " ")
