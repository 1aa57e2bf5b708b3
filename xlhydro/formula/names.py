"""Defined names, and which of them a word in a formula stands for."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from xlhydro.formula.calls import calls_any
from xlhydro.formula.grammar import AREA, ERROR, NAME, NUMBER, QUOTED
from xlhydro.formula.quoting import quote_sheet
from xlhydro.formula.references import THIS_WORKBOOK
from xlhydro.formula.syntax import Call, Name
from xlhydro.formula.tokens import Token, function_name

_NAMES = re.compile(
    rf"{QUOTED}|{ERROR}|{AREA}|{NUMBER}|(?!(?:TRUE|FALSE)\b)({NAME})(?![(\[!])|{NAME}",
    re.IGNORECASE,
)


class DefinedName(NamedTuple):
    name: str
    sheet: str | None  # None if the whole workbook sees it
    text: str
    hidden: bool

    @property
    def full_name(self) -> str:
        return f"{quote_sheet(self.sheet)}!{self.name}" if self.sheet else self.name

    @property
    def is_function(self) -> bool:
        """Whether it can be called, because it is defined with LAMBDA."""
        return calls_any(self.text, ("LAMBDA",))


class NameResolver:
    """Excel's rules for finding a defined name, in a workbook with these sheets and file name."""

    def __init__(self, names: Iterable[DefinedName], sheets: Iterable[str], file_name: str) -> None:
        self._names = {(name.name.lower(), name.sheet): name for name in names}
        self._sheets = {sheet.lower(): sheet for sheet in sheets}
        self._file_name = file_name.lower()

    def get(self, name: str, sheet: str | None) -> DefinedName | None:
        """The definition that a formula on `sheet` sees: the sheet's own before the workbook's."""
        key = name.lower()
        return self._names.get((key, sheet)) or self._names.get((key, None))

    def resolve(self, word: Token | Name | Call, sheet: str | None) -> DefinedName | None:
        """The definition that a token or a node of a formula uses, if it is in this workbook.

        `sheet` is where the formula stands or, for a name's own text, that name's `sheet`.
        A call uses only a LAMBDA: a cell that is named `npsha` does not hide the function NPSHA.
        """
        if not isinstance(word, Token):
            name, is_call = word.name, isinstance(word, Call)
        elif word.kind == "name":
            name, is_call = word.text, False
        elif word.kind == "call":
            name, is_call = function_name(word.text), True
        else:
            return None
        if word.prefix:
            sheet = self.sheet_of(word.prefix)
            if sheet is None and not self.is_this_workbook(word.prefix):
                return None
        found = self.get(name, sheet)
        return found if found and (not is_call or found.is_function) else None

    def sheet_of(self, prefix: str) -> str | None:
        """The sheet of this workbook that a prefix means, as its tab spells it."""
        return self._sheets.get(prefix.removeprefix(THIS_WORKBOOK).lower())

    def sheets_of(self, prefix: str) -> list[str]:
        """The same for a prefix that may be a run of sheets, as in `Jan:Dec!B4`."""
        first, _, last = prefix.partition(":")
        start, end = self.sheet_of(first), self.sheet_of(last or first)
        if start is None or end is None:
            return []
        if start == end:
            return [start]
        titles = list(self._sheets.values())
        low, high = sorted((titles.index(start), titles.index(end)))
        return titles[low : high + 1]

    def is_this_workbook(self, prefix: str) -> bool:
        """Whether a prefix means the workbook as a whole, as in `[0]!flow` and `calc.xlsx!flow`."""
        key = prefix.lower()
        return prefix == THIS_WORKBOOK or (key == self._file_name and key not in self._sheets)


def names_in(formula: str) -> set[str]:
    """The words that a formula uses as names, as they are spelt and without any prefix."""
    return set(_NAMES.findall(formula)) - {""}


def rename_names(formula: str, rename: Callable[[str], str]) -> str:
    """The formula with `rename(word)` in place of each of its `names_in`."""
    return _NAMES.sub(lambda match: rename(match[1]) if match[1] else match[0], formula)
