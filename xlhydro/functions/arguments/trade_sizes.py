"""A diameter beside a named material, where the number may be the pipe's trade size and not its bore."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from xlhydro.errors import HydroNumError, quoted
from xlhydro.functions.arguments.kind import Context, Given
from xlhydro.reference.materials import Material
from xlhydro.reference.pipes import INCH, SERIES, Pipe, Series, dn_of, sizes
from xlhydro.trace.working import plain
from xlhydro.units.lookup import Unit
from xlhydro.units.pipe_words import sort_words
from xlhydro.units.tubes import MM

#: Bores this close differ by 2% in loss, so it does not matter which of them was meant.
_AS_GOOD = 0.004
#: A maker's mean bore is within this share of the one from the least wall.
_MEAN_BORE = 0.02
#: In m. An outside is typed to a tenth of a millimetre, or from `_LARGE` up to a whole one.
_TENTH, _WHOLE, _LARGE = 0.06 * MM, 0.5 * MM, 70 * MM
#: In m. From here up, air goes in ducts, which are named by their bore.
_SMALLEST_DUCT = 75 * MM
#: In kg/m³, air at about one atmosphere.
_THIN_AIR, _DENSE_AIR = 0.9, 1.5
#: The series that a message offers first.
_USUAL = ("sch 40", "type L", "EN 1057 table X", "PE metric SDR 11", "PE IPS DR 11", "PVC PN10")


class _Size(NamedTuple):
    """A number, in m, by which `pipe` is known."""

    value: float
    pipe: Pipe
    #: "inch" or "DN" for a nominal size, "size" for the outside that names it, or "outside".
    measure: str


def _sizes_of(series: Series) -> Iterator[_Size]:
    for size, pipe in sizes(series.name).items():
        if "NPS" in series.sized_by:
            yield _Size(size * INCH, pipe, "inch")
        if "DN" in series.sized_by:
            yield _Size((size if series.sized_by == "DN" else dn_of(size)) * MM, pipe, "DN")
        measure = "size" if series.sized_by.startswith("outside") else "outside"
        yield _Size(pipe.outside, pipe, measure)
        rounded = round(pipe.outside / MM) * MM
        if pipe.outside > _LARGE and _TENTH < abs(rounded - pipe.outside) < _WHOLE:
            yield _Size(rounded, pipe, "outside")


def _is_a_bore(value: float, among: tuple[Series, ...], share: float) -> bool:
    pipes = (pipe for series in among for pipe in sizes(series.name).values())
    return any(abs(pipe.bore - value) <= share * value for pipe in pipes)


@lru_cache(maxsize=256)
def _mistakable(among: tuple[Series, ...], *, bare: bool) -> tuple[_Size, ...]:
    """The sizes of these series that would be far out if they were taken for the bore.

    Some are also the bore of another size. Such a number counts only where it is the pipe's very
    name, and was typed: a bare one is likely to be the result of PIPE_ID.
    """
    ordered = sorted(among, key=lambda series: series.name not in _USUAL)
    firsts = tuple({series.table: series for series in reversed(ordered)}.values())
    named_by: dict[tuple[str, float], _Size] = {}
    for size in (size for series in ordered for size in _sizes_of(series)):
        named_by.setdefault((size.measure, round(size.value, 5)), size)
    return tuple(
        size
        for size in sorted(named_by.values(), key=lambda size: size.measure == "outside")
        if abs(size.pipe.bore / size.value - 1) > _AS_GOOD
        if not ((bare or size.measure == "outside") and _is_a_bore(size.value, firsts, _AS_GOOD))
    )


@lru_cache(maxsize=256)
def _series_in(text: str) -> tuple[Series, ...]:
    """The series that a material's text names, as "PE100 SDR 11" does."""
    spec = sort_words(text, sized=False)
    return tuple(series for series in SERIES if spec.walls and series.is_named_by(spec.terms))


@lru_cache(maxsize=256)
def _series_of(material: Material) -> tuple[Series, ...]:
    terms = frozenset(material.terms.split())
    return tuple(series for series in SERIES if terms and series.allows(terms))


def _suits(size: _Size, unit: Unit | None) -> bool:
    """A nominal size is typed in its own unit: 50.8 mm is no way to write NPS 2."""
    if unit is None or size.measure not in ("inch", "DN"):
        return True
    return (unit.system == "inch") == (size.measure == "inch")


def is_plain(diameter: Given) -> bool:
    """Whether it is a number that does not say what it measures."""
    unit = diameter.tag
    return unit is None or (type(unit) is Unit and unit.convention != "bore")


def _as_bore(diameter: Given) -> str:
    unit = diameter.tag
    if unit and unit.system == "inch":
        return f'"{diameter.value / INCH:.6g} in ID"'
    return f'"{diameter.value / MM:.6g} mm ID"'


def check_series(call: Context, diameter: Given, material: Material) -> None:
    """Refuse a series in the material's text that would change the bore, since it is not used."""
    series = _series_in(material.with_series)
    if not series:
        return
    said = quoted(material.with_series)
    if type(diameter.tag) is Pipe:
        if not _is_a_bore(diameter.tag.bore, series, _MEAN_BORE):
            raise HydroNumError(
                f"{said} names a series that {diameter.typed} is not of; give the material alone, "
                f'as "{material.name}"'
            )
        return
    for size in _mistakable(series, bare=diameter.tag is None) if is_plain(diameter) else ():
        differs = abs(plain(diameter.value) - size.value) > _TENTH
        if _suits(size, diameter.tag) and not call.holds(differs):
            raise HydroNumError(
                f"{said} names a series, so the diameter {diameter.typed} could be that pipe's size "
                f'or its bore; write the diameter as "{size.pipe.name}" (bore '
                f"{size.pipe.bore / MM:.4g} mm) or as {_as_bore(diameter)}"
            )


def _is_air_duct(call: Context, diameter: Given) -> bool:
    name = call.function.fluid_argument
    if name is None or diameter.value < _SMALLEST_DUCT:
        return False
    state = call.fluid_state
    if state is not None and state.fluid.name != "air":
        return False
    return bool(_THIN_AIR < call.density < _DENSE_AIR)


def size_doubts(call: Context, diameter: Given, material: Material) -> Iterator[str]:
    """Doubts about a diameter that `check_series` accepted. The call's fluid must be resolved."""
    unit, series = diameter.tag, _series_in(material.with_series)
    if not is_plain(diameter):
        return
    if series:
        if not _is_a_bore(diameter.value, series, _MEAN_BORE):
            yield (
                f"{diameter.typed} is read as the bore, though no {series[0].name} pipe has it; "
                f"name the pipe, or write {_as_bore(diameter)}"
            )
        return
    # A bare number is usually another function's result, and a steel pipe's DN is near its bore.
    for size in _mistakable(_series_of(material), bare=False) if unit else ():
        if size.measure == "DN" or not _suits(size, unit):
            continue
        if abs(diameter.value - size.value) <= _TENTH:
            if not _is_air_duct(call, diameter):
                yield (
                    f"{diameter.typed} is read as the bore, but it is a trade size of {material.name} "
                    f'pipe; name the pipe, as in "{size.pipe.name}" (bore '
                    f"{size.pipe.bore / MM:.4g} mm), or write {_as_bore(diameter)}"
                )
            return


def usual_pipe_of(diameter: Given) -> Pipe | None:
    """The pipe that a plain length would name, where nothing says what the pipe is made of."""
    usual = tuple(series for series in SERIES if series.name in _USUAL)
    for size in _mistakable(usual, bare=False) if diameter.tag and is_plain(diameter) else ():
        named = size.measure != "DN" and _suits(size, diameter.tag)
        if named and abs(diameter.value - size.value) <= _TENTH:
            return size.pipe
    return None


def nominal_size(call: Context, diameter: Given) -> Iterator[str]:
    """The doubt about a length under a heading such as Size, with no material beside it."""
    if (pipe := usual_pipe_of(diameter)) and not _is_air_duct(call, diameter):
        yield (
            f"{diameter.typed} is read as the bore, but it is also a pipe's size; name the pipe, as "
            f'in "{pipe.name}" (bore {pipe.bore / MM:.4g} mm), or head the column "inside diameter"'
        )


def unused_schedule(diameter: Given, schedule: str) -> Iterator[str]:
    """The doubt about a diameter that the schedule beside it would change, if it were used."""
    series = _series_in(schedule)
    if (
        type(diameter.tag) is Pipe
        and series
        and not _is_a_bore(diameter.tag.bore, series, _AS_GOOD)
    ):
        yield (
            f"{diameter.typed} is used as it stands, and is not of the series {quoted(schedule)} "
            "beside it; correct one of them"
        )
    if not is_plain(diameter):
        return
    for size in _mistakable(series, bare=diameter.tag is None):
        if _suits(size, diameter.tag) and abs(diameter.value - size.value) <= _TENTH:
            yield (
                f"{diameter.typed} is read as the bore, so its schedule is not used; head the column "
                f'"size" for "{size.pipe.name}" (bore {size.pipe.bore / MM:.4g} mm), or else '
                '"inside diameter"'
            )
            return
