"""Reading the text of `--set`, where the cell's content or format decides what was meant."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping
from datetime import date

from xlhydro.cells import Cell
from xlhydro.errors import HydroValueError, quoted
from xlhydro.formula.address import Address
from xlhydro.workbook.model import Workbook
from xlhydro.workbook.reader import date_serial, numbered_cells
from xlhydro.workbook.settings import locate, parse_setting

_DATE = re.compile(r" *[0-9]{1,4}([-/])[0-9]{1,2}\1[0-9]{1,4} *")
#: The ids of the number formats `0%` and `0.00%`, which a file does not spell out.
_BUILT_IN_PERCENTAGES = ("9", "10")
#: The parts of a number format that are shown as they stand: a % there scales nothing.
_FORMAT_LITERAL = re.compile(r'"[^"]*"|[\\_*].')


def read_settings(book: Workbook, texts: Iterable[str]) -> dict[str, Cell]:
    """The value of each `NAME=VALUE`, for `apply_settings`."""
    settings: dict[str, Cell] = {}
    for text in texts:
        name, value = parse_setting(text)
        if name in settings:
            raise HydroValueError(f"{name} is set twice")
        typed = text.rpartition("=")[2]
        if isinstance(cell := locate(book, name), Address):
            if isinstance(value, float) and abs(value) > 1 and "%" not in typed:
                _refuse_if_percentage(book, cell, name, value)
            elif value == typed and isinstance(book.value(cell), float) and _DATE.fullmatch(typed):
                value = _date(book, name, typed.strip())
        settings[name] = value
    return settings


def texts_for_numbers(
    book: Workbook, settings: Mapping[str, Cell], self_checking: Container[str]
) -> Iterator[str]:
    """A warning for each input that holds a number and is to be given text.

    The sheets in `self_checking` are skipped, because they check their own inputs.
    """
    for name, value in settings.items():
        cell = locate(book, name)
        if not isinstance(cell, Address) or cell.sheet in self_checking:
            continue
        if isinstance(value, str) and isinstance(book.value(cell), float):
            yield (
                f"Note: {name} held a number and now holds text, which SUM and MAX skip "
                "and which compares as larger than any number."
            )


def _date(book: Workbook, name: str, typed: str) -> float:
    try:
        return date_serial(date.fromisoformat(typed).isoformat(), book.date1904)
    except ValueError:
        raise HydroValueError(
            f"{name}: write the date {quoted(typed)} as year-month-day, such as 2024-05-01, "
            "or start it with ' if it is text"
        ) from None


def _refuse_if_percentage(book: Workbook, cell: Address, name: str, number: float) -> None:
    """Typed into such a cell, 75 is 75%. Stored as it is, it would be a hundred times that."""
    if shows_percentage(book, cell):
        raise HydroValueError(
            f"{name} is shown as a percentage; write {number:.15g}%, "
            f"or {number * 100:.15g}% if the number {number:.15g} is meant"
        )


def shows_percentage(book: Workbook, cell: Address) -> bool:
    if not (part := book.part_of_kind("styles")):
        return False
    styles = book.package.xml(part)
    percentages = set(_BUILT_IN_PERCENTAGES) | {
        code.get("numFmtId")
        for code in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in _FORMAT_LITERAL.sub("", code.get("formatCode", ""))
    }
    formats = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    wanted = {str(index) for index, xf in formats if xf.get("numFmtId") in percentages}
    return bool(wanted) and _style(book, cell) in wanted


def _style(book: Workbook, cell: Address) -> str | None:
    sheet, number = book.sheet(cell.sheet), 0
    assert sheet
    for row in book.package.stream(sheet.part, "row"):
        if (number := int(row.get("r", number + 1))) == cell.row:
            styles = (c.get("s") for _, at, c in numbered_cells(row, number) if at == cell.column)
            return next(styles, None)
    return None
