"""Finding what would be misread in a table: rows of totals, and points that group thousands."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from xlhydro.errors import quoted
from xlhydro.functions.arguments.kind import Pair
from xlhydro.functions.arguments.ranges import is_blank

_TOTAL = re.compile(
    r"\s*(?:(?:grand |sub[ -]?)?tota(?:ls?|le|al|ux)|sum(?:me|ma|a)?|somme|gesamt\w*|[Σ∑])"
    r"(?:[\s:.=(\[].{0,40})?",
    re.IGNORECASE,
)
#: One of these is in each such word, and they are much quicker to look for.
_STEMS = ("tota", "sum", "somme", "gesamt", "σ", "∑")
_NUMBER = re.compile(r"\s*[-+−]?([0-9][0-9.,]*[0-9])")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([.,])[0-9]{3})(?:\1[0-9]{3})*")


def total_rows(rows: Sequence[list[Any]], never_filled: Sequence[int]) -> set[int]:
    """The rows that start with a word such as Total.

    A row that is filled at all of `never_filled` is no total, and nor is another of the same name, such
    as a point of that pump's curve.
    """
    labels = [row[0] or next((cell for cell in row if cell), None) for row in rows]
    texts = " ".join([label for label in labels if type(label) is str]).lower()
    named = {
        index: label
        for index, label in enumerate(labels if any(stem in texts for stem in _STEMS) else ())
        if type(label) is str and _TOTAL.fullmatch(label)
    }
    of_others = {
        label
        for index, label in named.items()
        if never_filled and not any(is_blank(rows[index][place]) for place in never_filled)
    }
    return {index for index, label in named.items() if label not in of_others}


def _numbers(cells: Iterable[Any]) -> Iterator[tuple[int, str]]:
    """The digits that each text starts with, and its row."""
    for row, cell in enumerate(cells):
        text = cell.value if type(cell) is Pair else cell
        if text and type(text) is str and (number := _NUMBER.match(text)):
            yield row, number[1]


def _decimal_mark(digits: str) -> str:
    """The mark that `digits` shows to be the decimal one, if it does."""
    return "" if _GROUPED.fullmatch(digits) else digits.rstrip("0123456789")[-1:]


def doubtful_points(columns: Mapping[str, Sequence[Any]]) -> Iterator[tuple[str, int, str]]:
    """The column, row and message of the first `1.500` in each column that has decimal commas.

    A column that shows no decimal mark of its own has that of the rest, if they agree.
    """
    numbers = {name: list(_numbers(cells)) for name, cells in columns.items()}
    marks = {name: {_decimal_mark(d) for _, d in found} - {""} for name, found in numbers.items()}
    rest = set().union(*marks.values())
    for name, found in numbers.items():
        if "," in marks[name] or (not marks[name] and rest == {","}):
            for row, digits in found:
                if digits.count(".") == 1 and _GROUPED.fullmatch(digits):
                    yield (
                        name,
                        row,
                        f"{quoted(digits)} could be {digits.replace('.', '')} or "
                        f"{float(digits):g}, since other numbers here have decimal commas; "
                        "write it without the point",
                    )
                    break
