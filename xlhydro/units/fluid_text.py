"""A fluid and its state from text: `water 20 C`, `30% propylene glycol 70 C`, `steam 10 barg`."""

import math
import re
from dataclasses import dataclass, field
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from xlhydro.core.maths import ATMOSPHERE
from xlhydro.errors import HydroNumError, HydroValueError, quoted
from xlhydro.reference import fluids
from xlhydro.reference.fluids import Fluid, Phase, Share, find_fluid, kind_of
from xlhydro.reference.gas_mixtures import gas_mixture, natural_gas
from xlhydro.reference.languages import in_english
from xlhydro.units.dimensions import PRESSURE, RATIO, TEMPERATURE, Dimension
from xlhydro.units.fluid_figures import Figures, take_figures
from xlhydro.units.lookup import Unit, find_unit, read_unit
from xlhydro.units.numbers import NUMBER, tidy, value_of
from xlhydro.units.quantities import value_in

HOTTEST_BARE = 200.0
#: In °C. A figure above this could be the temperature of superheated steam.
_BOILING = 100.0

Condition: TypeAlias = Literal["saturated", "superheated", "compressed"]

# A number starts a word: the digits in R134a, CO2 and 1-butene are part of a name.
_NUMBER_START = re.compile(r"(?<![^ ,;@(=])(?=[-+]?\.?[0-9])(?![0-9]-[a-z]{2})", re.IGNORECASE)
_BY = r"\(?(?:\bby )?(?<![a-z])(?:%s)\)?-?"
_SHARES: dict[Share, re.Pattern[str]] = {
    "mass": re.compile(_BY % r"mass|weight|wt\b\.?|w/w", re.IGNORECASE),
    "volume": re.compile(_BY % r"volume|vol\b\.?|v/v", re.IGNORECASE),
    "mole": re.compile(_BY % r"mol(?:e|es|ar)?\b\.?", re.IGNORECASE),
}
_GRAVITY = r"s\.? ?g\.?|sp\.? ?gr\.?|(?:specific )?gravity|r\.?d\.?|rel(?:ative|\.)? density"
_GRAVITY_VALUE = r"[0-9]?[.,][0-9]+(?![0-9.,]*[0-9])|1(?![0-9.,])"
_GRAVITIES = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?<![a-z])(?:{_GRAVITY}) ?[=:]? ?({_GRAVITY_VALUE})",
        rf"(?<![^ ,;(])({_GRAVITY_VALUE}) ?(?:{_GRAVITY})(?![a-z])",
    )
]
_PHASES: dict[str, Phase] = {
    **dict.fromkeys(("liquid", "liquefied", "liquified", "subcooled"), "liquid"),
    **dict.fromkeys(("gas", "gaseous", "vapour", "vapor"), "gas"),
}
_CONDITIONS: dict[str, Condition] = {
    **dict.fromkeys(("saturated", "sat", "satd"), "saturated"),
    "superheated": "superheated",
    **dict.fromkeys(("compressed", "pressurised", "pressurized", "supercritical"), "compressed"),
}
#: Words that are true of the fluid or join its parts, and change nothing.
_FILLERS = (
    "at",
    "and",
    "with",
    "of",
    "salinity",
    "solution",
    "mix",
    "mixture",
    "dry",
    "hot",
    "warm",
    "cold",
    "chilled",
)
#: What may stand before a gas's SG or composition, less the word "gas".
_NATURAL_GAS = ("natural", "nat", "ng", "fuel")
_STRENGTH_AFTER_NAME = re.compile(
    r"(?:(?<=[a-z])[-/]?|(?<=[a-z][0-9])/)(?=[0-9][0-9.,]* ?%)", re.IGNORECASE
)
_SHARE_OF_WATER = re.compile(r"% *water|water +[0-9.,]+ ?% *[,/+]", re.IGNORECASE)
_ATMOSPHERIC = re.compile(r"\batmospheric(?: pressure)?\b", re.IGNORECASE)
# "eau à 20 °C", "agua a 20 °C", "glicol al 30%". After a pressure, as in "3 bar a", it is a mark.
_FOREIGN_AT = re.compile(
    r"(?<=[a-z%] )(?<!bar )(?<!pa )(?<!psi )(?:à|a|al)(?= -?[0-9])|\bde\b(?= [a-z])", re.IGNORECASE
)
_WATER_PLUS = re.compile(r"^water ?\+ ?(?=[0-9.,]+ ?%)", re.IGNORECASE)
_RATIO = re.compile(r"(?<![0-9./:])([1-9][0-9]) ?[/:] ?([1-9][0-9])(?![0-9.,/]| ?°| ?[CF]\b) ?%?")
_GLYCOL = re.compile(r"glycol|\bM?[EP]G\b", re.IGNORECASE)
_NAMED_GLYCOL = re.compile(r"\bM[EP]G\b|ylene glycol", re.IGNORECASE)
_ANY_GLYCOL = re.compile(r"^glycol\b(?! ?[/:])", re.IGNORECASE)
_DEGREES = r"([0-9]{1,3}(?:[.,][0-9]{1,2})?) ?((?:°|deg)? ?[CFK])\b"
_SUPERHEAT = re.compile(
    rf"(?<![^ ,;(+])\+?{_DEGREES} (?:of )?superheat\b|\bsuperheat(?:ed by)?\b(?: of)?[ :=]*{_DEGREES}",
    re.IGNORECASE,
)
_EXAMPLE = 'write it like "water 20 C 3 barg"'


class FluidText(NamedTuple):
    """Temperature in °C and pressure in Pa, where the text gives them, with their units as typed."""

    fluid: Fluid
    condition: Condition | None = None
    temperature: float | None = None
    temperature_unit: Unit | None = None
    pressure: float | None = None
    pressure_unit: Unit | None = None
    #: In K above the boiling point, in place of a temperature.
    superheat: float | None = None


@dataclass
class _Pieces:
    """A text taken apart. Its percentages stand between its `names`, which may be empty."""

    share: Share | None
    gravity: float | None
    names: list[str] = field(default_factory=list)
    fractions: list[float] = field(default_factory=list)
    values: dict[Dimension, list[tuple[float, Unit | None]]] = field(default_factory=dict)
    phase: Phase = "either"
    condition: Condition | None = None

    @property
    def name(self) -> str:
        return " ".join(filter(None, self.names))

    def first(self, dimension: Dimension) -> tuple[float | None, Unit | None]:
        return self.values[dimension][0] if dimension in self.values else (None, None)

    @property
    def bare(self) -> float | None:
        """The number that has no unit."""
        value, unit = self.first(TEMPERATURE)
        return None if unit else value


def read_fluid(text: str, *, gas: bool = False) -> FluidText:
    """With `gas`, the argument takes only a gas, so an SG is on air."""
    figures = take_figures(clean := _in_usual_words(text))
    clean, superheat = _take_superheat(figures.rest if figures else clean)
    pieces = _take_apart(clean)
    fluid = _by_figures(text, pieces, figures) if figures else _fluid(text, pieces, gas)
    for dimension, values in pieces.values.items():
        if not _say_the_same(values):
            raise HydroValueError(
                f"{quoted(text)} has more than one {dimension.name}, or a number with no known "
                f"unit; {_EXAMPLE}"
            )
        values.sort(key=lambda one: _is_gauge(one[1]))  # an absolute one needs no atmosphere
    bare, condition = pieces.bare, pieces.condition
    if bare is not None and condition == "saturated":
        raise HydroValueError(
            f"in {quoted(text)}, {bare:g} could be a pressure or a temperature; add its unit"
        )
    if bare is not None and bare > hottest_bare(fluid):
        raise HydroNumError(kelvin_was_meant(bare))
    pressure, unit = pieces.first(PRESSURE)
    if unit and unit.basis == "difference":
        raise HydroValueError(f"{quoted(unit.text)} is a difference; a state is gauge or absolute")
    condition = condition or ("compressed" if kind_of(pieces.name) == "compressed" else None)
    if superheat is not None and (TEMPERATURE in pieces.values or condition != "superheated"):
        raise HydroValueError(f"{quoted(text)} has both a temperature and a superheat; keep one")
    return FluidText(fluid, condition, *pieces.first(TEMPERATURE), pressure, unit, superheat)


def _is_gauge(unit: Unit | None) -> bool:
    return unit is not None and unit.point_basis == "gauge"


def _say_the_same(values: list[tuple[float, Unit | None]]) -> bool:
    """A calc sheet adds its own state to the fluid's name, which may have it already.

    A bare number is never a repeat: in "glycol 30 30 C" it is likely to be the strength.
    """
    if len(values) == 1:
        return True
    if not all(unit and unit.basis != "difference" for _, unit in values):
        return False
    levels = [value + float(ATMOSPHERE) * _is_gauge(unit) for value, unit in values]
    return math.isclose(min(levels), max(levels), rel_tol=1e-8, abs_tol=1e-6)


def _in_usual_words(text: str) -> str:
    """`text` in English, with a percentage for a ratio such as 50/50."""
    typed = tidy(text.replace("®", "").replace("™", ""))
    clean = in_english(typed, "fluid")
    if clean != typed or "à" in typed:  # or else the A of Dowtherm A would go
        clean = _FOREIGN_AT.sub(" ", clean)
    if _NAMED_GLYCOL.search(clean):  # in "eau glycolée 30% MEG" the first word adds nothing
        clean = _ANY_GLYCOL.sub("", clean)
    clean = _WATER_PLUS.sub("water with ", clean)
    ratio = _RATIO.search(clean)
    if ratio is None or int(ratio[1]) + int(ratio[2]) != 100:
        return clean
    rest = clean.replace(ratio[0], " ")
    glycol, water = _GLYCOL.search(rest), re.search("water", rest, re.IGNORECASE)
    if not glycol:
        return clean
    if ratio[1] != ratio[2] and not water:
        raise HydroValueError(
            f"in {quoted(text)} the strength could be {ratio[1]}% or {ratio[2]}%; write it like "
            '"40% ethylene glycol"'
        )
    water_first = water and water.start() < glycol.start()
    rest = re.sub("[/-]? ?water ?[/-]?", " ", rest, flags=re.IGNORECASE)
    return f"{ratio[2] if water_first else ratio[1]}% {rest}"


def _take_superheat(clean: str) -> tuple[str, float | None]:
    """Takes "50 C superheat" out, and gives it in kelvins."""
    if not (match := _SUPERHEAT.search(clean)):
        return clean, None
    degrees, scale = (match[1], match[2]) if match[1] else (match[3], match[4])
    unit = read_unit(scale, (TEMPERATURE,))
    number = float(degrees.replace(",", "."))
    if not scale.upper().endswith("K") and unit.to_base(number) > _BOILING:
        raise HydroValueError(
            f"{quoted(match[0])} could be the temperature or the degrees above boiling; write "
            f'"superheated" and the temperature, or "{number * unit.factor:.4g} K superheat"'
        )
    return clean.replace(match[0], " superheated "), number * unit.factor


def hottest_bare(fluid: Fluid | None) -> float:
    """The highest bare number that is taken as °C. Above it, kelvin or °F is as likely."""
    return fluid.hottest if fluid and fluid.kind == "oil" else HOTTEST_BARE


def kelvin_was_meant(temperature: float) -> str:
    return (
        f'{temperature:g} means {temperature:g} °C; write "{temperature:g} K" for kelvin, '
        f'"{temperature:g} °F", or "{temperature:g} °C" if it is that hot'
    )


def _fluid(text: str, pieces: _Pieces, gas: bool) -> Fluid:
    name, fractions, phase = pieces.name, pieces.fractions, pieces.phase
    if pieces.gravity is not None or (name in _NATURAL_GAS and not fractions):
        return _gas_by_gravity(text, pieces, gas)
    if not name and phase == "gas":
        raise HydroValueError(
            f'{quoted(text)} does not say which gas; for that of water write "steam"'
        )
    if len(fractions) > 1:
        return _mixture(text, pieces)
    if fractions and _SHARE_OF_WATER.search(_without_shares(_in_usual_words(text))):
        raise HydroValueError(
            f"in {quoted(text)} the percentage could be the water's or the glycol's; "
            'write it like "40% ethylene glycol"'
        )
    if pieces.bare is not None and not fractions and fluids.needs_strength(name):
        raise HydroValueError(
            f"in {quoted(text)}, {pieces.bare:g} could be a percentage or a temperature; "
            "add % or C to it"
        )
    if phase == "either" and pieces.condition == "superheated" and kind_of(name) != "water":
        phase = "gas"
    return find_fluid(name, next(iter(fractions), None), pieces.share, phase)


def _by_figures(text: str, pieces: _Pieces, figures: Figures) -> Fluid:
    fluid = figures.fluid
    if pieces.name or pieces.fractions or pieces.gravity is not None:
        what = quoted(pieces.name) if pieces.name else "a percentage or an SG"
        raise HydroValueError(f"{what} cannot be used beside the figures in {quoted(text)}")
    if pieces.phase not in ("either", fluid.phase):
        raise HydroValueError(f"{fluid.name} is not known as a {pieces.phase}")
    return fluid


def _gas_by_gravity(text: str, pieces: _Pieces, gas: bool) -> Fluid:
    name, gravity, phase = pieces.name, pieces.gravity, pieces.phase
    if gravity is None:
        raise HydroValueError(
            'natural gas varies; give its SG on air, "natural gas SG 0.6", or its composition, '
            '"90% methane 10% ethane", or use "methane"'
        )
    if phase == "liquid" or pieces.fractions or name not in ("", *_NATURAL_GAS):
        raise HydroValueError(f"{quoted(text)} is both a fluid and an SG; give one of the two")
    if not (name or gas or phase == "gas"):
        raise HydroValueError(
            f"{quoted(text)} could be a liquid's SG, on water, or a gas's, on air; give a liquid's "
            f'alone, as a density, or write "natural gas SG {gravity:g}"'
        )
    return natural_gas(gravity)


def _mixture(text: str, pieces: _Pieces) -> Fluid:
    """Several names, each before its percentage or each after it."""
    fractions, share, phase = pieces.fractions, pieces.share, pieces.phase
    title, _, first = pieces.names[0].partition(" ")
    names = [first if title in (*_NATURAL_GAS, "biogas") else pieces.names[0], *pieces.names[1:]]
    spare = names.pop() if names[0] else names.pop(0)
    if spare or not all(names):
        raise HydroValueError(
            f'{quoted(text)} does not give each fluid one percentage, as "90% methane 10% ethane" does'
        )
    solutes = [(n, x) for n, x in zip(names, fractions, strict=True) if kind_of(n) != "water"]
    if len(names) == 2 and len(solutes) == 1 and kind_of(solutes[0][0]) == "solution":
        if abs(sum(fractions) - 1) > 1e-9:
            raise HydroNumError(f"the shares in {quoted(text)} must add up to 100%")
        return find_fluid(*solutes[0], share, phase)
    if phase == "liquid":
        raise HydroValueError("a mixture is known only as a gas; give its density and viscosity")
    return gas_mixture(tuple(zip(names, fractions, strict=True)), share)


@cache
def _numbered_names() -> re.Pattern[str]:
    """Finds the listed names that end in a number, as "Therminol 66" does."""
    names = [row.name for row in fluids.listed_fluids() if re.search("[ -][0-9]", row.name)]
    runs = [re.findall(r"[A-Za-z]+|[0-9.]+", name) for name in names]
    either = "|".join("[ -]{0,2}".join(map(re.escape, run)) for run in runs)
    return re.compile(rf"(?:{either})(?![0-9]|[.,][0-9])", re.IGNORECASE)


def _as_one_word(match: re.Match[str]) -> str:
    return re.sub("[ -]", "", match[0])


def _without_shares(clean: str) -> str:
    """`clean` without the words that say what its percentages are by."""
    for pattern in _SHARES.values():
        clean = pattern.sub(" ", clean)
    return clean


def _take_gravity(clean: str) -> tuple[str, float | None]:
    for pattern in _GRAVITIES:
        if match := pattern.search(clean):
            return pattern.sub(" ", clean, count=1), float(match[1].replace(",", "."))
    return clean, None


def _words(text: str) -> list[str]:
    return re.sub("[,;:@=]", " ", text).split()


def _take_apart(text: str) -> _Pieces:
    clean = _ATMOSPHERIC.sub(" 0 barg ", text)
    clean = _numbered_names().sub(_as_one_word, clean)
    shares = [share for share, pattern in _SHARES.items() if pattern.search(clean)]
    if len(shares) > 1:
        raise HydroValueError(f"{quoted(text)} is both by {shares[0]} and by {shares[1]}; keep one")
    clean, gravity = _take_gravity(_without_shares(clean))
    pieces = _Pieces(next(iter(shares), None), gravity)
    runs = _take_numbers(_STRENGTH_AFTER_NAME.sub(" ", clean).replace("%", "% "), pieces)
    words = [word for run in runs for word in run]
    phases = {_PHASES[word] for word in words if word in _PHASES}
    conditions = {_CONDITIONS[word] for word in words if word in _CONDITIONS}
    signs = "-" in words or ("+" in words and len(pieces.fractions) < 2)
    if len(phases) > 1 or len(conditions) > 1 or signs:
        raise HydroValueError(f"{quoted(text)} is not clear; {_EXAMPLE}")
    pieces.phase, pieces.condition = next(iter(phases), "either"), next(iter(conditions), None)
    spec = {*_PHASES, *_CONDITIONS, *_FILLERS, "+", "/", "&"}
    pieces.names = [" ".join(word for word in run if word not in spec) for run in runs]
    return pieces


def _take_numbers(clean: str, pieces: _Pieces) -> list[list[str]]:
    """Puts each number in `pieces` with its unit; one that has none is a temperature.

    It gives the words that are left, in lower case, in runs between the percentages.
    """
    numbers: list[re.Match[str]] = []
    for start in _NUMBER_START.finditer(clean):
        if not numbers or start.start() >= numbers[-1].end():
            numbers.extend(filter(None, [NUMBER.match(clean, start.start())]))
    edges = [number.start() for number in numbers] + [len(clean)]
    runs = [_plain(_words(clean[: edges[0]]))]
    for number, end in zip(numbers, edges[1:], strict=True):
        unit, rest = _leading_unit(_words(clean[number.end() : end]))
        value = value_in(number, unit) if unit else value_of(number)
        dimension = unit.dimension if unit else TEMPERATURE
        if dimension is RATIO:
            pieces.fractions.append(value)
            runs.append([])
        else:
            pieces.values.setdefault(dimension, []).append((value, unit))
        runs[-1].extend(_plain(rest))
    return runs


def _plain(words: list[str]) -> list[str]:
    return list(filter(None, (word.lower().strip("()[].") for word in words)))


def _leading_unit(words: list[str]) -> tuple[Unit | None, list[str]]:
    for count in range(min(4, len(words)), 0, -1):
        spelling = " ".join(words[:count])
        if words[count - 1].strip("-.()") and (
            unit := find_unit(spelling, (TEMPERATURE, PRESSURE, RATIO))
        ):
            return unit, words[count:]
    return None, words
