"""Parse the unit out of a text on a sheet: a unit cell, a label or a number format."""

import math
import re
from contextlib import suppress
from functools import lru_cache

from xlhydro.errors import HydroError
from xlhydro.unit_check.arithmetic import product
from xlhydro.unit_check.quantity import (
    ACCELERATION,
    AREA,
    COMMON_UNITS,
    DIMENSIONLESS,
    LENGTH,
    PRESSURE,
    TEMPERATURE,
    Quantity,
    from_unit,
)
from xlhydro.units import dimensions
from xlhydro.units.lookup import Basis, find_unit
from xlhydro.units.numbers import tidy

#: In characters: a longer text is not searched for a unit, and a longer word is no unit.
_MAX_TEXT_LENGTH, _MAX_UNIT_LENGTH = 200, 24
#: Of the texts of one or two letters, these are units; the others are symbols, as dm, Tr and Cp are.
_SHORT_UNITS = re.compile(r"[mck]m|MM|(?i:ft|kw|kg|lb)|Pa|PA|MW|cP|SG")
#: These are symbols, words or tags as often as they are units.
_AMBIGUOUS = re.compile(r"[mMCFKLW'\"]|in|IN|hp|HP")
#: These spell units, but in a label they are ordinary words, as in "Flow meter".
_ORDINARY_WORDS = re.compile(
    r"(?:meter|metre|foot|yard|mile|atm|cum|ton|cc|(?-i:L|M)|°|deg)\.?", re.IGNORECASE
)
_ACCELERATIONS = {
    spelling: Quantity(ACCELERATION, COMMON_UNITS[length].size, name=spelling)
    for length in ("m", "ft")
    for spelling in (f"{length}/s2", f"{length}/s^2", f"{length}/sec2", f"{length}/s/s")
}

#: Words for the patterns of labels. Each is found within compounds, as in "overpressure" and
#: "Vorlauftemperatur", but not within the unrelated words that are named beside it.
_DUCT = r"(?:(?<![a-z])duct|(?-i:Duct))(?!ile)"  # product, reduction, ductile
_HEAD = r"(?<!over)head(?!er)"  # overhead, header
_PRESS = r"(?<!com)(?<!sup)press"  # compressor, suppression
_TEMP = r"temp(?!late|orary)"  # template, temporary
_DIA = r"(?<!ra)(?<!me)dia"  # radiator, intermediate

_SUBSCRIPTED_SYMBOL = re.compile(r"[A-Za-z]_[A-Za-z]")
_TAG = re.compile(r"[0-9]{2}$|^[A-Z]+-[0-9]+[A-Z]?$")
_ENCLOSED = re.compile(r"[\[({]([^\[\]{}]*)[\])}]")
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}")
_SYMBOL_AND_UNIT = re.compile(r"\w{1,2} ?[\[(](?![gadeü][\])]|abs|gauge)", re.IGNORECASE)
_REMARK = re.compile(r" ?[,;(]| - | (?:at|@|of|for|from|head|total|max|min|each|approx|as)\b")
_GAP = re.compile(r" in (?=\S)|(?: ?[,:_/] ?| - | )")
#: After these, a unit is not the number's own.
_NOT_ITS_OWN = re.compile(
    r"(?:\b(?:per|to|at|a|an|each|of|point|node|type)|[ =(][0-9.]+|^[0-9.]+)$", re.I
)
_MULTIPLIED = re.compile(r"(?<![a-z])x ?1(?:0|e)|\* ?10|10\^|thousand|million|'000|\b000", re.I)
_RATE = re.compile(r"loss|drop|cost|price|weight|mass|heat|volume|fall|\bdp|Δp|friction", re.I)
_HAS_AN_INLET = re.compile(rf"{_PRESS}|{_TEMP}|flow|water|\bair|^[ptq]\b", re.IGNORECASE)
_IS_A_TEMPERATURE = re.compile(rf"{_TEMP}|^[Δd]?t\b", re.IGNORECASE)
_IS_A_POWER = re.compile(r"loss|load|output|power|heat|\bgain|duty", re.IGNORECASE)
_DIFFERENCE = re.compile(
    r"Δ|∆|delta|diff(?!us)|\bd[pt]\b|\btd\b|drop|loss|\brise|\brange|approach|spread|spreiz|superheat"
    r"|subcool|margin|écart|lmtd",
    re.IGNORECASE,
)
_GAUGE = re.compile(r"\bgau?ge\b|(?-i:\(g\))", re.IGNORECASE)
_ABSOLUTE = re.compile(r"\babs(?:olute)?\b|^(?:atmospher|barometric|vapou?r pressure)", re.I)
#: Without one of these beside it, a bar may be a room.
_OF_PRESSURE = re.compile(
    rf"{_PRESS}|loss|drop|{_HEAD}|druck|suction|discharge|inlet|outlet|residual|static|total"
    r"|^[Δ∆d]?p\w?\b",
    re.IGNORECASE,
)
#: "Loss per metre | 250 | Pa" is not in Pa.
_PER_UNIT = re.compile(
    r"\bper (?:[0-9]+ ?)?(?:m[23²³]?|met(?:er|re)|f(?:oo|ee)?t|sq\w*|square|unit|kW|ton|K|deg\w*)\b",
    re.IGNORECASE,
)
_NOT_BORES = {
    "an outside diameter": re.compile(
        r"(?-i:\bO\.?D\b)|\b(?:outside|outer|external|ext\.?) ?(?:dia|ø|d\b|[\[(,]|$)|dia\w*, outside",
        re.I,
    ),
    "a nominal size": re.compile(r"\bnom(?:inal|\b)|(?-i:\b(?:DN|NPS|NB)\b)(?! ?[0-9])", re.I),
}
_BORE = re.compile(r"(?-i:\bI\.?D\b)|\b(?:inside|internal|inner|bore)\b", re.IGNORECASE)
#: A duct's nominal size is its bore, and a valve is rated on its nominal size.
_NOT_A_PIPE_S_SIZE = re.compile(
    rf"{_DUCT}|valve|nozzle|\bmeter|wall|thick|length|{_HEAD}|height", re.I
)
_NAMES_A_DUCT = re.compile(_DUCT, re.IGNORECASE)
_NAMES_A_QUANTITY = re.compile(
    rf"{_PRESS}|{_TEMP}|{_DIA}|bore|size|length|loss|drop|{_HEAD}", re.IGNORECASE
)
#: The labels of numbers that have no unit, each with the greatest value that such a number has.
_RATIOS = {
    re.compile(words, re.IGNORECASE): greatest
    for words, greatest in {
        r"(?-i:f|fD|f_D|λ)|lambda|(?:darcy |fanning |moody )?friction (?:factor|coefficient)\b.*": 0.2,
        r"(?:sum of |total |fittings? |Σ ?)*(?:(?-i:K)|ζ|zeta)(?: (?:value|total|each|fittings))?s?"
        r"|.*\b(?:loss|resistance) coefficients?\b.*": 100,
        r"η|s\.?g\.?|.*\b(?:efficiency|margin|diversity|safety factor|factor of safety|allowance)\b.*": 2,
        r"qty|quantity|count|(?:number|no\.?) of .*|no\.? off": 1e5,
        r"(?-i:Re)|reynolds.*": math.inf,
    }.items()
}
_COEFFICIENT = re.compile(
    r"(?:(?:valve|control|required|selected|rated|chosen|flow coefficient),? )*"
    r"\(?([KC])_?vs?\)?(?: (?:value|required|selected|of the valve))?:?",
    re.IGNORECASE,
)
_FORMAT_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(;)')


def _tidied(text: str) -> str:
    return tidy(text) if len(text) <= _MAX_TEXT_LENGTH else ""


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Quantity | None:
    """The unit that a text spells, for a text that is already known to be a unit."""
    if text in COMMON_UNITS:
        return COMMON_UNITS[text]
    with suppress(HydroError):
        if text.strip("-") and (unit := find_unit(text, dimensions.ALL)):
            return from_unit(unit)
    top, _, bottom = (COMMON_UNITS.get(part) for part in text.partition("/"))
    if top and bottom and bottom.powers in (AREA, LENGTH) and (rate := product(top, bottom, -1)):
        return Quantity(rate.powers, rate.size, name=text)  # such as W/m2
    return _ACCELERATIONS.get(text)


@lru_cache(maxsize=4096)
def unit_alone(text: str) -> Quantity | None:
    """The unit in a text that holds nothing else, except perhaps brackets."""
    text = _tidied(text)
    if enclosed := _ENCLOSED.fullmatch(text):
        text = enclosed[1].strip()
    if (
        not 0 < len(text) <= _MAX_UNIT_LENGTH
        or text[0].isdigit()
        or _TAG.search(text)
        or _SYMBOL_AND_UNIT.match(text)
        or _SUBSCRIPTED_SYMBOL.fullmatch(text)  # h_p is a pump's head, and P_a no pascal
    ):
        return None
    letters, ambiguous = re.sub(r"[ .,-]", "", text), _AMBIGUOUS.fullmatch(text.rstrip("."))
    if (
        len(letters) <= 2
        and letters.isalpha()
        and not (ambiguous or _SHORT_UNITS.fullmatch(text.rstrip(".")))
    ):
        return None
    found = parse_unit(text)
    return found._replace(evidence="likely") if found and ambiguous else found


def is_ordinary_word(text: str, context: str = "pressure") -> bool:
    """Whether a text that spells a unit is more likely to name the row or the column."""
    if text.strip().lower() == "bar":
        return not _OF_PRESSURE.search(context)
    return bool(_ORDINARY_WORDS.fullmatch(text.strip()))


@lru_cache(maxsize=4096)
def _greatest_ratio(label: str) -> float:
    label = _tidied(label).rstrip(" :=")
    words = re.sub(r"[ ,]*(?:[\[(]-[\])]|-)$", "", label)
    if re.search(r"[/%]|\bper\b", words) or _MULTIPLIED.search(words):
        return 0
    return next((greatest for known, greatest in _RATIOS.items() if known.fullmatch(words)), 0)


def ratio_in_label(label: str, value: float) -> Quantity | None:
    """No unit at all, if the label is that of a friction factor, an efficiency or a count."""
    return DIMENSIONLESS if 0 <= value < _greatest_ratio(label) else None


def names_a_duct(text: str) -> bool:
    return bool(_NAMES_A_DUCT.search(text))


def names_a_quantity(label: str) -> bool:
    return bool(_NAMES_A_QUANTITY.search(label))


def is_a_bore(label: str) -> bool:
    return bool(_BORE.search(label)) and not _not_a_bore(label)


@lru_cache(maxsize=1024)
def _not_a_bore(label: str) -> str:
    label = re.sub("(?i)nominal bore", "nominal", label)
    if _BORE.search(label) or _NOT_A_PIPE_S_SIZE.search(label):
        return ""
    return next((what for what, words in _NOT_BORES.items() if words.search(label)), "")


@lru_cache(maxsize=4096)
def leading_unit(text: str) -> Quantity | None:
    """The unit that follows a number, as in `kPa` or `kPa at the design flow`."""
    if found := unit_alone(text):
        return found
    text = _tidied(text)
    remark = _REMARK.search(text)
    if not remark or re.search(r"\bper\b|/ ?[0-9]", text) or _MULTIPLIED.search(text):
        return None
    found = unit_alone(text[: remark.start()])
    # "K (elbow)" and "L (m)" label the next cell.
    if found and found.evidence == "likely" and (found.name != "m" or unit_in_label(text)):
        return None
    return found


@lru_cache(maxsize=1024)
def unit_after_a_number(text: str) -> Quantity | None:
    """The unit that a text starts with, where it may go on as a sentence or a fluid's state."""
    words = _tidied(text[:60]).split(" ")[:4]
    for count in range(min(3, len(words)), 0, -1):
        after = words[count:]
        if unit := unit_alone(" ".join(words[:count]).rstrip(".,;:")):
            if after[:1] in (["per"], ["/"]) or (
                unit.name == "in" and after and after[0][0].isalpha()
            ):
                return None if after[0].lower() not in ("sch", "id", "bore") else unit
            return unit if unit.evidence == "stated" or after else unit._replace(evidence="stated")
    return None


@lru_cache(maxsize=4096)
def unit_in_label(text: str) -> Quantity | None:
    """The unit in `Length (ft)`, `Length, ft`, `Length in ft`, `Length ft` or `length_ft`."""
    text = _tidied(text).rstrip(" :=*")
    if _MULTIPLIED.search(text):
        return None
    if coefficient := _COEFFICIENT.fullmatch(text):
        return parse_unit(f"{coefficient[1].upper()}v")
    words = _BRACKETS.sub("", text).strip()
    inside = (next(filter(None, match.groups()), "") for match in _BRACKETS.finditer(text))
    found = [unit for part in inside if (unit := leading_unit(part))]
    if len(found) > 1:
        return None
    unit = found[0] if found else _trailing_unit(text) or _trailing_unit(words)
    if unit and unit.name.lower() == "in" and _HAS_AN_INLET.search(words):
        return None
    return unit


def _trailing_unit(text: str) -> Quantity | None:
    for gap in _GAP.finditer(text):
        words, rest, mark = text[: gap.start()], text[gap.end() :], gap[0].strip()
        if mark == "_" and rest.lower() in ("l_s", "l_h"):  # as in the name flow_L_s
            rest = rest.replace("_", "/")
        if not words or not (unit := unit_alone(rest)):
            if "/" in mark:  # the end of a unit that is not known, such as W/m
                return None
            continue
        if _NOT_ITS_OWN.search(words) and mark not in (",", ":"):
            return None
        if is_ordinary_word(rest, words if mark in ("", "-") else "pressure") and mark != "in":
            return None
        if mark == "/" and unit.powers == LENGTH and (gap[0] == "/" or _RATE.search(words)):
            return None
        if unit.evidence == "likely" and mark not in (",", "in"):
            if unit.powers == TEMPERATURE:
                return unit if _IS_A_TEMPERATURE.search(words) else None
            is_heat = unit.name == "W" and _IS_A_POWER.search(words)
            return unit if unit.name == "m" or is_heat else None
        return unit
    return None


def unit_in_format(code: str) -> Quantity | None:
    """The unit in a number format such as `0.0 "kPa"`; None if it scales or has conditions."""
    if re.search(r"\[[<>=]|[0#?],+(?![0#?,])|%", re.sub(r'"[^"]*"|\\.', "", code)):
        return None
    digits = re.search(r"[0#?]|General", _FORMAT_LITERAL.sub(lambda m: " " * len(m[0]), code))
    text = ""
    for literal in _FORMAT_LITERAL.finditer(code, digits.end() if digits else len(code)):
        if literal[3]:
            break
        text += literal[1] or literal[2] or ""
    return unit_alone(text.strip())


def qualified(unit: Quantity, words: str, value: float) -> Quantity | None:
    """A unit with what its label adds: gauge, absolute, a difference, or that it is no bore."""
    words = words[:_MAX_TEXT_LENGTH]
    if "/" not in unit.name and _PER_UNIT.search(words):
        return None
    if unit.powers == LENGTH and (what := _not_a_bore(words)):
        return unit._replace(not_a_bore=what)
    if unit.basis or unit.powers not in (PRESSURE, TEMPERATURE):
        return unit
    basis = _basis(words, unit.powers == PRESSURE)
    # On an absolute scale (K or °R), a reading under 150 is a rise unless called a temperature.
    if unit.offset < -200 and abs(value) < 150 and not _IS_A_TEMPERATURE.search(words):
        basis = "difference"
    return unit._replace(basis=basis) if basis else unit


@lru_cache(maxsize=1024)
def _basis(words: str, is_pressure: bool) -> Basis | None:
    if _DIFFERENCE.search(words):
        return "difference"
    gauge, absolute = _GAUGE.search(words), _ABSOLUTE.search(words)
    if not is_pressure or bool(gauge) == bool(absolute):
        return None
    return "gauge" if gauge else "absolute"
