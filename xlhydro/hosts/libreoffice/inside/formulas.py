"""Finding formulas in a document, and the calls in them, as Calc's API spells them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from . import SERVICE

LONG_PREFIX = f"{SERVICE}.".upper()
_FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA
#: A block of fewer rows is quicker to read than to ask which of its formulas are alike.
_FEW_ROWS = 20
_LOGICAL_FORMAT = 1024  # com.sun.star.util.NumberFormat.LOGICAL

_LIST_HEADER = re.compile(r"(\w+)_header_?")
TEXT = r'"(?:[^"]|"")*"'
QUOTED = r"'(?:[^']|'')*'"
_BRACKETS = r"\[(?:[^\[\]']|'.|\[(?:[^\[\]']|'.)*\])*\]"
_CALL = rf"(?<![\w.])(?:(?:{QUOTED}|\[[0-9]+\]|[\w.]+)!)?[\w.]+(?=\s*\()"
_CALLS = re.compile(rf"({_CALL})|{TEXT}|{QUOTED}|{_BRACKETS}")
_STRUCTURE = re.compile(rf"(?:({_CALL})\s*)?\(|{TEXT}|{QUOTED}|{_BRACKETS}|[;){{}}]")


def formula_cells(sheet: Any, matters: Callable[[str], Any]) -> Iterator[tuple[int, int, str]]:
    """The column, row and text of each formula. None is calculated by being read like this.

    One cell may stand for a long array. One row may stand for those that were filled with it, unless
    one of its formulas `matters`.
    """
    for area in sheet.queryContentCells(_FORMULA_CELLS).getRangeAddresses():
        for left, top, right, bottom in _parts_to_read(sheet, _corners(area), matters):
            rows = sheet.getCellRangeByPosition(left, top, right, bottom).getFormulaArray()
            for row, texts in enumerate(rows, top):
                for column, text in enumerate(texts, left):
                    yield column, row, text


def _corners(area: Any) -> tuple[int, ...]:
    return area.StartColumn, area.StartRow, area.EndColumn, area.EndRow


def _parts_to_read(
    sheet: Any, block: tuple[int, ...], matters: Callable[[str], Any]
) -> list[tuple[int, ...]]:
    """Calc compares a block's formulas many times faster than it writes them out."""
    left, top, right, bottom = block
    if bottom - top <= _FEW_ROWS:
        return [block]
    cells = sheet.getCellRangeByPosition(*block)
    if cells.getArrayFormula():
        return [(left, top, left, top)]
    middle = (top + bottom) // 2  # neither a heading nor a total
    sample = left, middle, right, middle
    if any(map(matters, sheet.getCellRangeByPosition(*sample).getFormulaArray()[0])):
        return [block]
    unlike = cells.queryColumnDifferences(sheet.getCellByPosition(left, middle).getCellAddress())
    if unlike.getCount() > _FEW_ROWS:
        return [block]
    return [sample, *map(_corners, unlike.getRangeAddresses())]


@lru_cache(maxsize=1)
def mention_of(functions: tuple[str, ...]) -> Callable[[str], Any]:
    """A search for any of these names. The rows of a list repeat their texts, so it remembers."""
    return lru_cache(1024)(re.compile("|".join(functions), re.IGNORECASE).search)


def is_logical(document: Any, number_format: int) -> bool:
    """Calc has no booleans, only numbers in a format that shows them as TRUE and FALSE."""
    return bool(document.getNumberFormats().getByKey(number_format).Type & _LOGICAL_FORMAT)


def sheets_of(document: Any) -> list[Any]:
    """There are none if a macro calls a function from no document."""
    sheets = document.getSheets() if hasattr(document, "getSheets") else None
    return [] if sheets is None else list(map(sheets.getByIndex, range(sheets.getCount())))


def names_of(owner: Any) -> list[Any]:
    """The defined names of a document, or a sheet's own, but for the cells of a calc sheet's lists.

    A long list has tens of thousands of those, which are slow to read and hold no call.
    """
    names = owner.NamedRanges
    return [names.getByName(name) for name in _without_list_cells(names.getElementNames())]


@lru_cache(maxsize=16)
def _without_list_cells(every: tuple[str, ...]) -> list[str]:
    headers = filter(None, map(_LIST_HEADER.fullmatch, every))
    lists = "|".join({re.escape(header[1]) for header in headers}) if _is_recorded(every) else ""
    in_a_list = re.compile(rf"(?:{lists})_[0-9]+_\w+")
    return [name for name in every if not (lists and in_a_list.fullmatch(name))]


def _is_recorded(names: tuple[str, ...]) -> bool:
    return "xlhydro_tab" in names or "xlhydro_format" in names


def function_of(spelling: str) -> str:
    """A call's name in upper case, without a link or a service in front."""
    return spelling.rpartition("!")[2].rpartition(".")[2].upper()


def spellings(formula: str) -> list[str]:
    """Each call's name as it stands, with whatever is in front of it."""
    return [spelling for spelling in _CALLS.findall(formula) if spelling]


def respelt(formula: str, respell: Callable[[str], str]) -> str:
    return _CALLS.sub(lambda match: respell(match[1]) if match[1] else match[0], formula)


def outside_quotes(pattern: str) -> re.Pattern[str]:
    """A search that also matches each text and quoted sheet name, with its groups unset."""
    return re.compile(rf"{TEXT}|{QUOTED}|{pattern}", re.IGNORECASE)


def has_table_reference(formula: str) -> bool:
    return any(match[0].startswith("[") and not match[1] for match in _CALLS.finditer(formula))


def arguments_of(function: str, formula: str) -> Iterator[list[str]]:
    """The text of the arguments, for each call of `function` in a formula."""
    # For each open bracket: where its arguments start, or None if they are not wanted.
    stack: list[list[int] | None] = []
    for match in _STRUCTURE.finditer(formula):
        mark = match[0][-1]
        if mark in "({":
            stack.append([match.end()] if match[1] and function_of(match[1]) == function else None)
        elif stack and mark in ";)}":
            starts = stack[-1] if mark == ";" else stack.pop()
            if starts is not None:
                starts.append(match.end())
                if mark == ")":
                    yield [
                        formula[starts[i] : starts[i + 1] - 1].strip()
                        for i in range(len(starts) - 1)
                    ]
