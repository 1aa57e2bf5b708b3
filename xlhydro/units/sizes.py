"""Pipe sizes from text: `DN50 sch 40`, `3/4 in type L`, `110 PE100 PN16`, `60.3x3.91 mm`, `Ø300 mm`."""

from collections.abc import Iterable
from functools import lru_cache

from xlhydro.errors import HydroError, HydroValueError, quoted
from xlhydro.reference.pipes import INCH, SERIES, SMALL_DN, Pipe, Series, nps_of, sizes
from xlhydro.units.dimensions import LENGTH
from xlhydro.units.lookup import System, Unit
from xlhydro.units.pipe_words import PipeSpec, sort_words
from xlhydro.units.quantities import read_quantity
from xlhydro.units.tubes import MM, read_tube

#: Bores this close are one answer: two standards' roundings of the same pipe.
SAME_BORE = 0.002
_EXAMPLES = '"DN50 sch 40", "110 PE100 SDR 17" or "Cu 15x1"'
_SYSTEMS: dict[float, System] = {INCH: "inch", MM: "metric"}
#: In mm. Up to this size, nearly all makers of multilayer pipe use the same walls.
_SAME_MULTILAYER = 32
#: A size that is further than this share from the one that was typed is not suggested.
_NEAR = 0.2
#: In m, a little below ½ in.
_SMALLEST_FLANGE = 0.012
_AUSTRALIAN_CLASSES = {f"{word}:{bar}" for word in ("pn", "class") for bar in (4.5, 9, 12, 15, 18)}
#: The other outsides of EN 1057, in mm, each with a wall to show in an example.
_COPPER_OF_NO_USUAL_WALL = {25.0: 1, 40.0: 1, 70.0: 2, 80.0: 2}
_EITHER_LETTER = ({"type:l"}, {"type:m"})


def find_series(text: str) -> list[Series]:
    """The series that `text` could name. There is at least one."""
    spec = sort_words(text, sized=False)
    named = _named(spec.terms)
    if spec.unread or not named:
        near = [f'"{one.name}"' for one in _allowed(spec.terms) if spec.terms]
        usual = ("40", '"STD"', '"10S"', '"type L"', '"EN 10255 medium"', '"PE100 SDR 17"')
        raise HydroValueError(
            f"{quoted(text)} is not a known schedule or series; use one such as "
            f"{_listed(usual if spec.unread or not near else near)}"
        )
    return named


@lru_cache(maxsize=256)
def read_schedule(text: str) -> str:
    """`text`, if it can name a series: `40`, `sch 40`, `type L` or `PE100 SDR 17`."""
    find_series(text)
    return " ".join(text.split())


@lru_cache(maxsize=256)
def one_series(text: str, *, inches: bool) -> Series:
    """The series that `text` names. Between metric and inch ones, `inches` decides."""
    named = find_series(text)
    alike = [one for one in named if (one.sized_by in ("NPS", "outside in")) == inches] or named
    if len(alike) > 1:
        choices = _listed(f'"{one.name}"' for one in named)
        raise HydroValueError(f"{quoted(text)} could be {choices}; write the one that you mean")
    return alike[0]


def read_bore(text: str) -> tuple[float, Pipe | Unit | None]:
    """The bore in m that `text` gives, and the pipe or the unit that it names."""
    try:
        return read_quantity(text, (LENGTH,))
    except HydroError:
        spec = sort_words(text)
        if not (spec.terms or spec.marks or len(spec.numbers) > 1):
            raise
    plain = spec.marks <= {"ID", "DIA", "THIN"} and (not spec.terms or "ID" in spec.marks)
    if plain and not spec.walls and len(spec.numbers) == 1:
        (size,) = spec.numbers
        if not (size.unit or spec.unread):
            raise HydroValueError(f'{quoted(text)} needs its unit, as in "{size.written} mm"')
        if size.unit and not spec.unread:
            return size.value * size.unit, _unit_of_bore(spec, size.unit)
    pipe = _pipe(spec, bare_is_nps=False)
    return pipe.bore, pipe


def _unit_of_bore(spec: PipeSpec, factor: float) -> Unit:
    convention = "bore" if "ID" in spec.marks or "duct" in spec.text.lower() else ""
    return Unit(spec.text, LENGTH, factor, convention=convention, system=_SYSTEMS.get(factor))


@lru_cache(maxsize=1024)
def read_pipe(text: str, schedule: str | None) -> Pipe:
    """The pipe of size `text`, where a bare number is NPS and the schedule may stand apart."""
    spec = sort_words(text)
    if schedule:
        if len(spec.numbers) > 1:
            raise HydroValueError(f"{quoted(text)} states its wall; leave the schedule out")
        spec.text += f", {schedule}"
        spec.terms |= sort_words(schedule, sized=False).terms
        spec.marks.add("SCH")
    return _pipe(spec, bare_is_nps=True)


def outside_of_any_wall(spec: PipeSpec) -> float | None:
    """The outside in m of a metric pipe that is sold by it, such as `22 mm copper`."""
    if spec.unread or len(spec.numbers) != 1 or spec.marks - {"OD", "DIA", "PIPE"}:
        return None
    pipes = _readings(spec, _allowed(spec.terms), False) if spec.terms else {}
    outsides = {pipe.outside for (one, _), pipe in pipes.items() if one.sized_by == "outside mm"}
    is_steel = any("steel" in one.material for one, _ in pipes)
    return outsides.pop() if len(outsides) == 1 and not is_steel else None


def _pipe(spec: PipeSpec, *, bare_is_nps: bool) -> Pipe:
    count = 2 if "WALL" in spec.marks else 1
    if spec.unread and spec.unread != spec.text.lower():
        raise HydroValueError(
            f"{quoted(spec.unread)} is not understood in {quoted(spec.text)}; write a size like "
            f"{_EXAMPLES}"
        )
    if len(spec.numbers) != count or (count == 1 and "ID" in spec.marks):
        # PIPE_ID, where a bare number is NPS, takes no bore.
        bore = "" if bare_is_nps else ', or give the bore with its unit, as in "50 mm"'
        raise HydroValueError(
            f"{quoted(spec.text)} is not a pipe size; write it like {_EXAMPLES}{bore}"
        )
    if count == 1:
        return _standard(spec, bare_is_nps)
    tube = read_tube(spec)
    if spec.walls:  # "110x10 SDR 11" says its wall twice
        if not spec.marks & {"DN", "NPS", "NB"}:
            spec.marks.add("OD")
        walls = (pipe.wall for pipe in _readings(spec, _allowed(spec.terms), False).values())
        if not any(abs(wall / tube.wall - 1) < 0.04 for wall in walls):
            raise HydroValueError(
                f"{quoted(spec.text)} has a wall that its series does not; leave one of them out"
            )
    return tube


@lru_cache(maxsize=256)
def _named(terms: frozenset[str]) -> list[Series]:
    return [series for series in SERIES if series.is_named_by(terms)]


@lru_cache(maxsize=256)
def _allowed(terms: frozenset[str]) -> list[Series]:
    return [series for series in SERIES if series.allows(terms)]


def _refuse_other_pvc(spec: PipeSpec) -> None:
    """These kinds of PVC have other walls than the tabulated pipe of the same size and PN."""
    by_pressure = any(term.startswith(("pn:", "class:")) for term in spec.terms)
    is_australian = "AUSTRALIAN" in spec.marks or (
        "pvc" in spec.terms and spec.terms & _AUSTRALIAN_CLASSES
    )
    if is_australian or ("THIN" in spec.marks and by_pressure):
        kind = "PVC to AS/NZS 1477" if is_australian else "PVC-O and PVC-M"
        raise HydroValueError(
            f"{quoted(spec.text)}: there is no table of {kind} by pressure class; give the maker's "
            'bore, as in "104 mm ID", or outside × wall'
        )


def _standard(spec: PipeSpec, bare_is_nps: bool) -> Pipe:
    _refuse_other_pvc(spec)
    named = _named(spec.terms)
    # After a metric size, L and M are also BS 1387's light and medium steel.
    metric = spec.marks & {"NB", "DN"} or spec.numbers[0].unit == MM
    steel = _named(spec.terms | {"steel"}) if metric and spec.terms in _EITHER_LETTER else []
    readings = _readings(spec, named if "SCH" in spec.marks else named + steel, bare_is_nps)
    if not readings:
        raise _no_such_pipe(spec, named, bare_is_nps)
    bores = [pipe.bore for pipe in readings.values()]
    if max(bores) > min(bores) * (1 + SAME_BORE):
        raise HydroValueError(
            f"{quoted(spec.text)} could be {_choices(readings.values())}; write the one that you mean"
        )
    (series, size), pipe = next(iter(readings.items()))
    doubt = ""
    if other := _readings(spec, steel, bare_is_nps):
        doubt = f'copper tube; for steel write "{next(iter(other.values())).name}"'
    elif series.sized_by == "outside mm" and spec.marks & {"DN", "OD"} == {"DN"} and nps_of(size):
        wider = [one for one in _near(spec, series) if one.outside > pipe.outside]
        meant = f'"{wider[0].name}"' if wider else "the pipe's outside"
        doubt = f'{size:g} mm outside; write "{pipe.name}" if it is, or {meant} if DN{size:g} is the bore'
    elif series.name == "multilayer" and size > _SAME_MULTILAYER:
        doubt = f'"{pipe.name}", but makers\' walls differ at this size; write outside × wall'
    return pipe._replace(doubt=doubt and f"{quoted(spec.text)} is read as {doubt}")


def _readings(
    spec: PipeSpec, named: Iterable[Series], bare_is_nps: bool
) -> dict[tuple[Series, float], Pipe]:
    return {
        (series, size): pipes[size]
        for series in named
        for pipes in [sizes(series.name)]
        for size in _sizes_meant(spec, series, bare_is_nps)
        if size in pipes
    }


def _sizes_meant(spec: PipeSpec, series: Series, bare_is_nps: bool) -> list[float]:
    """What the text's size could be, in the measure that `series` is sized by."""
    (_, size, unit), marks, measure = spec.numbers[0], spec.marks, series.sized_by
    metric, imperial = "DN" in marks or unit == MM, "NPS" in marks or unit == INCH
    if (metric and imperial) or unit not in (None, MM, INCH):
        return []
    if measure.startswith("outside"):
        other_unit = imperial if measure == "outside mm" else metric
        if marks & {"NB", "NPS"}:
            return []
        if other_unit or size % 1:
            return _by_outside(series, size, unit)
        # 66.7 mm tube is also called 67.
        return [own for own in sizes(series.name) if (round(own) if own > 10 else own) == size]
    # No nominal size is 7/8 or 60.3, so that is an outside.
    if "OD" in marks or (size % 0.25 and size not in SMALL_DN and not marks & {"DN", "NPS", "NB"}):
        return _by_outside(series, size, unit)
    if not (metric or imperial):
        is_nps = bare_is_nps and measure == "NPS or DN" and "NB" not in marks
        metric, imperial = not is_nps, is_nps or size < 50 or measure == "NPS"
    as_dn = size if measure == "DN" else nps_of(size)
    dn = [as_dn] if metric and as_dn and "DN" in measure else []
    return dn + ([size] if imperial and "NPS" in measure else [])


def _by_outside(series: Series, size: float, unit: float | None) -> list[float]:
    return [
        own
        for own, pipe in sizes(series.name).items()
        if any(
            abs(size * one / pipe.outside - 1) < 0.004 for one in ([unit] if unit else [MM, INCH])
        )
    ]


def _no_such_pipe(spec: PipeSpec, named: list[Series], bare_is_nps: bool) -> HydroValueError:
    text, (written, size, unit) = quoted(spec.text), spec.numbers[0]
    if ("DN" in spec.marks or unit == MM) and ("NPS" in spec.marks or unit == INCH):
        return HydroValueError(
            f"{text} could be DN{size:g} or NPS {size:g}; write the one that you mean"
        )
    allowed = _allowed(spec.terms)
    if "jis" not in spec.terms:  # whoever means Japanese pipe says so
        allowed = [
            series for series in allowed if not series.allows(spec.terms | {"jis"})
        ] or allowed
    # The first of each table comes first, so that a short list shows each kind of pipe.
    tables = [series.table for series in allowed]
    mixed = sorted(allowed, key=lambda series: allowed.index(series) - tables.index(series.table))
    if unit == MM and "DN" not in spec.marks:  # "10 mm copper" is metric tube before it is DN10
        mixed.sort(
            key=lambda one: allowed.index(one) if one.sized_by == "outside mm" else len(allowed)
        )
    others = _readings(spec, mixed, bare_is_nps)
    if not spec.terms:
        return HydroValueError(
            f"{text} is a nominal size or an outside, and its bore depends on the wall; add the "
            'schedule, as in "DN50 sch 40", or the wall, as in "60.3x3.91 mm"'
        )
    is_metric = unit != INCH and not spec.marks & {"DN", "NB", "NPS"}
    if "copper" in spec.terms and is_metric and size in _COPPER_OF_NO_USUAL_WALL and not spec.walls:
        us_tube = f". As a nominal size it could be {_choices(others.values())}" if others else ""
        return HydroValueError(
            f"{text} does not fix the wall, and EN 1057 recommends none for this size; write "
            f'outside × wall, as in "Cu {size:g}x{_COPPER_OF_NO_USUAL_WALL[size]}"{us_tube}'
        )
    if others:
        by_wall = "outside × wall" + (
            " for other metric tube" if "copper" in spec.terms and unit == MM else ""
        )
        return HydroValueError(
            f"{text} does not fix the wall; it could be {_choices(others.values())}. Write one of "
            f"them, or {by_wall}"
        )
    if not (named or (allowed and spec.walls)):
        problem = "has no wall" if not spec.walls else "names no known series"
        return HydroValueError(f"{text} {problem}; write it like {_EXAMPLES}, or give the bore")
    series = (named or allowed)[0]
    metric = (
        ' A metric size is written like "DN50".'
        if "DN" in series.sized_by and not spec.marks & {"DN", "NB"}
        else ""
    )
    near = _near(spec, series)
    remedy = f"near it is {_choices(near)}.{metric} Or" if near else f"check it.{metric} Or"
    return HydroValueError(
        f"{text}: {series.name} has no size {written}; {remedy} give the bore, or outside × wall"
    )


def _near(spec: PipeSpec, series: Series) -> list[Pipe]:
    """The pipe that stands for a nominal size in `series`, or else the sizes on each side."""
    (_, size, unit), pipes = spec.numbers[0], sizes(series.name)
    in_inches = unit == INCH or "NPS" in spec.marks
    if unit is None and not spec.marks & {"DN", "NB", "NPS"}:
        in_inches = size < 10 or (size < 50 and series.sized_by.startswith(("NPS", "outside in")))
    typed = size * (unit or (INCH if in_inches else MM))
    nps = None if "OD" in spec.marks else size if in_inches else nps_of(round(typed / MM, 6))
    steel = sizes("STD").get(nps or 0)
    if (
        steel
        and typed >= _SMALLEST_FLANGE
        and series.sized_by == "outside mm"
        and series.material in ("PVC", "PE", "PP")
    ):
        # Plastic pipe is made to meet steel flanges: DN150 is 160 mm outside, and DN200 is 225.
        nearest = min(pipes.values(), key=lambda pipe: abs(pipe.outside - steel.outside))
        return [nearest] if abs(nearest.outside / steel.outside - 1) < _NEAR else []
    if series.sized_by.startswith("outside") and (spec.marks & {"DN", "NB", "NPS"} or in_inches):
        measures = {pipe.bore: pipe for pipe in pipes.values()}
    elif series.sized_by.startswith("outside") or "OD" in spec.marks:
        measures = {pipe.outside: pipe for pipe in pipes.values()}
    else:
        scale = MM if series.sized_by == "DN" else INCH
        measures = {own * scale: pipe for own, pipe in pipes.items()}
    below = max((one for one in measures if one <= typed), default=0.0)
    above = min((one for one in measures if one > typed), default=0.0)
    return [measures[one] for one in (below, above) if one and abs(one - typed) < _NEAR * typed]


def _choices(pipes: Iterable[Pipe]) -> str:
    """One pipe of each bore."""
    by_bore: dict[float, Pipe] = {}
    for pipe in pipes:
        by_bore.setdefault(round(pipe.bore, 4), pipe)
    return _listed(f'"{pipe.name}" (bore {pipe.bore / MM:.4g} mm)' for pipe in by_bore.values())


def _listed(choices: Iterable[str], most: int = 6) -> str:
    names = list(choices)
    *first, last = names if len(names) <= most else [*names[: most - 1], "another"]
    return f"{', '.join(first)} or {last}" if first else last
