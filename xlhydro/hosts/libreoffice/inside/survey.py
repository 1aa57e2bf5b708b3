"""What each call in a document passes to a function, as far as can be seen without calculating.

This is read in the middle of a recalculation, so it never asks for a formula's value: that would
calculate the formula out of turn, and Calc could then report a circular reference.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from .formulas import (
    arguments_of,
    formula_cells,
    is_logical,
    mention_of,
    names_of,
    outside_quotes,
    sheets_of,
)
from .settings import SETTINGS

BLANK, BOOLEAN = "blank", "boolean"

_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[-+]?[0-9]+)?")
_TEXT = re.compile(r'"((?:[^"]|"")*)"')
_CELL = re.compile(r"(?:(\$?)('(?:[^']|'')+'|\w+)\.)?(\$?)([A-Z]{1,3})(\$?)([0-9]+)")
_LIST_CELL = re.compile(r"\w+_[0-9]+_\w+")
_THIS_ROW = outside_quotes(r"([\w.\\]+)\[\[#This Row\];\s*\[((?:[^\[\]']|'.)*)\]\]")
_BLOCK = 256  # rows read at a time
_MAX_NAME_DEPTH = 20  # names may refer to each other in a circle


class Argument(NamedTuple):
    #: What the function receives, as `key` gives it; None if only calculation can tell.
    key: str | None
    #: BLANK or BOOLEAN if the 0 or 1 that it receives stands for that.
    real_type: str | None = None


def key(value: Any) -> str:
    """A value, in a form that does not depend on the last digits that Calc prints."""
    if type(value) is float:
        return f"{value + 0.0:.9g}"
    return "omitted" if value is None else f'"{value}' if type(value) is str else "range"


UNKNOWN, OMITTED = Argument(None), Argument(key(None))
_BOOLEANS = {"TRUE()": Argument("1", BOOLEAN), "FALSE()": Argument("0", BOOLEAN)}


class Survey:
    """One look at a document. It is out of date as soon as the document changes."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._sheets = {sheet.getName(): sheet for sheet in sheets_of(document)}
        self._names = {
            (title, name.getName().upper()): name.getContent()
            for title, owner in [(None, document), *self._sheets.items()]
            for name in names_of(owner)
        }
        self._table_columns: dict[str, dict[str, str]] = {}
        mention = mention_of(tuple(SETTINGS["functions"]))
        self._formulas = [
            (title, text)
            for title, sheet in self._sheets.items()
            for text in {
                self._in_row(text, row) if "[[#" in text else text
                for _, row, text in formula_cells(sheet, mention)
            }
        ]
        self._blocks: dict[tuple[str, str, int], list[Argument]] = {}
        self._logical: dict[int, bool] = {}

    def calls(self, function: str, count: int) -> Iterator[tuple[Argument, ...]]:
        """The `count` arguments of each call of `function`, in cells and in defined names."""
        places = [(title, text, False) for title, text in self._formulas if function in text]
        names = [(title, text, True) for (title, _), text in self._names.items()]
        seen: dict[tuple[str, str | None, bool], Argument] = {}
        for title, text, in_name in [*places, *names]:
            for texts in arguments_of(function, text):
                arguments = [OMITTED] * count
                for position, argument in enumerate(texts[:count]):
                    where = (argument, title, in_name)
                    if where not in seen:
                        seen[where] = self._argument(*where)
                    arguments[position] = seen[where]
                yield tuple(arguments)

    def _in_row(self, formula: str, row: int) -> str:
        """A formula with the cell's address in place of each `Pipes[[#This Row];[length]]`."""

        def address(match: re.Match[str]) -> str:
            if not match[1]:
                return match[0]
            table, heading = match[1], re.sub("'(.)", r"\1", match[2]).upper()
            if table not in self._table_columns:
                self._table_columns[table] = self._columns_of(table)
            column = self._table_columns[table].get(heading)
            return f"{column}{row + 1}" if column else match[0]

        return _THIS_ROW.sub(address, formula)

    def _columns_of(self, table: str) -> dict[str, str]:
        """The start of the address of each column's cells, by its heading in upper case."""
        tables = self._document.DatabaseRanges
        if not tables.hasByName(table):
            return {}
        cells = tables.getByName(table).getReferredCells()
        headings = [cells.getCellByPosition(i, 0) for i in range(cells.getColumns().getCount())]
        return {
            _as_text(cell.getFormula()).upper(): cell.AbsoluteName.rstrip("0123456789")
            for cell in headings
        }

    def _argument(self, text: str, title: str | None, in_name: bool, depth: int = 0) -> Argument:
        while text.startswith("(") and text.endswith(")"):
            text = text[1:-1].strip()
        if not text:
            return OMITTED
        if cell := _CELL.fullmatch(text):
            fixed_sheet, sheet, fixed_column, letters, fixed_row, row = cell.groups()
            # In a name, a reference without $ moves with the cell that uses the name.
            if in_name and not (fixed_sheet and fixed_column and fixed_row):
                return UNKNOWN
            if sheet:
                title = sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet
            if title is None or title not in self._sheets:
                return UNKNOWN
            block, index = divmod(int(row) - 1, _BLOCK)
            if (title, letters, block) not in self._blocks:
                self._blocks[title, letters, block] = self._read(title, letters, block)
            return self._blocks[title, letters, block][index]
        if _NUMBER.fullmatch(text):
            return Argument(key(float(text)))
        if quoted := _TEXT.fullmatch(text):
            return Argument(key(quoted[1].replace('""', '"')))
        content = self._name(title, text) or self._name(None, text)
        if content and depth < _MAX_NAME_DEPTH:
            return self._argument(content.strip(), title, True, depth + 1)
        return _BOOLEANS.get(text, UNKNOWN)

    def _name(self, title: str | None, text: str) -> str | None:
        """What a name stands for. One of a list's cell is read only when a call uses it."""
        if (title, text.upper()) in self._names or not _LIST_CELL.fullmatch(text):
            return self._names.get((title, text.upper()))
        names = (self._sheets[title] if title else self._document).NamedRanges
        return names.getByName(text).getContent() if names.hasByName(text) else None

    def _read(self, title: str, letters: str, block: int) -> list[Argument]:
        top = block * _BLOCK
        cells = self._sheets[title].getCellRangeByName(
            f"{letters}{top + 1}:{letters}{top + _BLOCK}"
        )
        found = [_content(text) for (text,) in cells.getFormulaArray()]
        suspects = {UNKNOWN, Argument("0"), Argument("1")}
        if suspects.intersection(found):
            parts = cells.getUniqueCellFormatRanges()
            for part in map(parts.getByIndex, range(parts.getCount())):
                if self._is_logical(part.NumberFormat):
                    for area in part.getRangeAddresses():
                        for index in range(area.StartRow - top, area.EndRow - top + 1):
                            if found[index] in suspects:
                                found[index] = found[index]._replace(real_type=BOOLEAN)
        return found

    def _is_logical(self, number_format: int) -> bool:
        if number_format not in self._logical:
            self._logical[number_format] = is_logical(self._document, number_format)
        return self._logical[number_format]


def _as_text(typed: str) -> str:
    return typed[1:] if typed.startswith("'") else typed


def _content(text: str) -> Argument:
    """What a cell passes, from what one would type to fill it."""
    if not text:
        return Argument("0", BLANK)
    if text.startswith(("=", "{=")):
        return _BOOLEANS.get(text[1:], UNKNOWN)
    if _NUMBER.fullmatch(text):
        return Argument(key(float(text)))
    return Argument(key(_as_text(text)))
