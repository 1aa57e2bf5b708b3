"""An input file's text as lines of words, by section."""

import difflib
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlhydro.errors import HydroValueError, quoted

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_INVISIBLE = dict.fromkeys(map(ord, "\x1a\ufeff\u200b"))
#: In seconds.
HOUR, DAY = 3600, 86400
#: Numbers beyond these would overflow in the equations. Zero itself is accepted.
_SMALLEST, _LARGEST = 1e-100, 1e20
#: The least value of something that must be above zero.
SMALLEST_POSITIVE = 1e-20
_SECONDS = {"SEC": 1, "MIN": 60, "HOU": HOUR, "DAY": DAY}

#: The sections that bear on the flows at time zero or on the map.
READ_SECTIONS = (
    "TITLE",
    "JUNCTIONS",
    "RESERVOIRS",
    "TANKS",
    "PIPES",
    "PUMPS",
    "VALVES",
    "DEMANDS",
    "STATUS",
    "EMITTERS",
    "LEAKAGE",
    "PATTERNS",
    "CURVES",
    "CONTROLS",
    "RULES",
    "OPTIONS",
    "TIMES",
    "COORDINATES",
)
#: EPANET's other sections, and what each holds.
OTHER_SECTIONS = {
    **dict.fromkeys(("QUALITY", "SOURCES", "REACTIONS", "MIXING"), "water quality"),
    **dict.fromkeys(("LABELS", "BACKDROP", "TAGS"), "labels and backdrop"),
    "ENERGY": "energy prices",
    "VERTICES": "the bends of links on the map",
    "REPORT": "the report's options",
}
_SECTIONS = (*READ_SECTIONS, *OTHER_SECTIONS, "END")
#: A heading that has lost its opening bracket, or has others in place of the square ones.
_BAD_BRACKETS = re.compile(r"[({<]? ?([A-Za-z]+) ?[\])}>]")


class InputLine(NamedTuple):
    """One line, without its comment."""

    number: int
    words: list[str]

    def fault(self, problem: str) -> HydroValueError:
        return HydroValueError(f"line {self.number}: {problem}")

    def word(self, place: int, what: str) -> str:
        if place >= len(self.words) or not self.words[place].strip():
            raise self.fault(f"{quoted(' '.join(self.words))} lacks its {what}")
        return self.words[place]

    def optional(self, place: int) -> str:
        return self.words[place] if place < len(self.words) else ""

    def is_number(self, place: int) -> bool:
        return bool(_NUMBER.fullmatch(self.optional(place)))

    def value(self, place: int, what: str, least: float = -math.inf) -> float:
        word = self.word(place, what)
        if not _NUMBER.fullmatch(word):
            remedy = "; EPANET takes a decimal point and no commas" if "," in word else ""
            raise self.fault(f"the {what} {quoted(word)} is not a number{remedy}")
        value = float(word)
        if abs(value) > _LARGEST or 0 < abs(value) < _SMALLEST:
            raise self.fault(f"the {what} {quoted(word)} is out of range")
        if value < least:
            raise self.fault(f"the {what} must be {'above zero' if least else 'zero or more'}")
        return value

    def positive(self, place: int, what: str) -> float:
        return self.value(place, what, SMALLEST_POSITIVE)

    def key(self, place: int, stems: Iterable[str]) -> str | None:
        """The first of `stems` that a word starts with, in any letter case, as EPANET matches."""
        word = self.optional(place).upper()
        return next((stem for stem in stems if word.startswith(stem)), None)

    def choice(self, place: int, what: str, stems: Iterable[str]) -> str:
        word = self.word(place, what)
        if (stem := self.key(place, stems)) is None:
            raise self.fault(f"the {what} {quoted(word)} is not one of {', '.join(stems)}")
        return stem

    def seconds(self, place: int) -> int:
        """A time: `1.5`, `1:30`, `90 min` or `1:30 PM`."""
        word = self.word(place, "time")
        parts = InputLine(self.number, word.split(":")[:3])
        values = [parts.value(i, "time", 0) for i in range(len(parts.words))]
        hours = sum(value / 60**i for i, value in enumerate(values))
        if not self.optional(place + 1) or self.key(place + 1, ["DISABLED"]):
            return round(HOUR * hours)
        unit = self.choice(place + 1, "unit of time", (*_SECONDS, "AM", "PM"))
        if unit in _SECONDS:
            return round(hours * (_SECONDS[unit] if len(values) == 1 else HOUR))
        if hours >= 13:
            raise self.fault(f"{quoted(word)} {unit} is not a time of day")
        return round(HOUR * (hours % 12 + 12 * (unit == "PM")))


def near_miss(word: str, known: Sequence[str]) -> str | None:
    """The keyword that `word` is probably a misspelling or a shortening of."""
    word = word.upper()[:40]
    close = [name for name in known if len(word) >= 3 and name.startswith(word)]
    return next(iter(close or difflib.get_close_matches(word, known, 1, 0.75)), None)


def _misspelt(heading: InputLine, meant: str) -> HydroValueError:
    return heading.fault(f"{quoted(heading.words[0])} is not a section; did you mean [{meant}]?")


def sections(text: str) -> dict[str, list[InputLine]]:
    """The filled lines under each heading, which is in capitals and without its brackets."""
    found: dict[str, list[InputLine]] = defaultdict(list)
    name = ""
    for number, whole in enumerate(re.split(r"\r+\n|[\r\n]", text.rstrip("\0")), 1):
        line = whole.partition(";")[0].translate(_INVISIBLE).strip()
        if line.startswith("[") and (name != "TITLE" or re.fullmatch(r"\[\s*\w+\s*\]", line)):
            name = line[1:].partition("]")[0].strip().upper()
            if name == "END":
                break
            if name not in _SECTIONS and (meant := near_miss(name, _SECTIONS)):
                raise _misspelt(InputLine(number, [line]), meant)
        elif (bad := _BAD_BRACKETS.fullmatch(line)) and bad[1].upper() in READ_SECTIONS:
            raise _misspelt(InputLine(number, [line]), bad[1].upper())
        elif line and name:
            words = [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()
            found[name].append(InputLine(number, line.split() if name == "TITLE" else words))
    if not found.keys() & {"JUNCTIONS", "RESERVOIRS", "TANKS"}:
        raise HydroValueError(
            "it has no [JUNCTIONS], [RESERVOIRS] or [TANKS], so it is not an EPANET input file; "
            "in EPANET, save a .net file with File > Export > Network"
        )
    return found
