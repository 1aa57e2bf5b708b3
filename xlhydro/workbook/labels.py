"""What a person would call a cell: its defined name, and the text beside or above it."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable

from xlhydro.cells import Cell
from xlhydro.formula.address import Address, Area
from xlhydro.workbook.model import Workbook

#: How many columns to the left of a cell are searched for its label.
_COLUMNS_SEARCHED = 12
#: In characters. A longer text is taken for a remark.
_LONGEST_UNIT = 12
#: A heading that is merged over more columns than this is taken for a title.
_WIDEST_GROUP = 4
#: A word of four letters or more, or two words. Symbols and units are shorter.
_FIRST_WORD = re.compile(r"[^\W\d_]{4,}(?![/\w])|[^\W\d_]+ [^\W\d_]{3}")


def _is_description(text: str) -> bool:
    """Whether text starts as "Back pressure" does, and not as a symbol, a unit or a remark."""
    return text[:1].isupper() and bool(_FIRST_WORD.match(text))


def _is_unit(text: str) -> bool:
    return text not in ("", "-", "n/a") and len(text) <= _LONGEST_UNIT and not _is_description(text)


class Labels:
    """Labels for one workbook. `value` reads a cell, by default as it was saved."""

    def __init__(self, book: Workbook, value: Callable[[Address], Cell] | None = None) -> None:
        self._book = book
        self._value = value or book.value
        self._names: dict[Address, str] = {}
        for name in book.names:
            if name.hidden or name.name.lower().startswith("_xl"):
                continue
            if area := book.area(name.name, name.sheet):
                formula = book.formula(area.first)
                if area.size == 1 or (formula and formula.area == area):
                    self._names.setdefault(area.first, name.name)
        self._widths = {area.first: area.width for sheet in book.sheets for area in sheet.merged}
        self._merged_over_two_rows = {
            a.first for sheet in book.sheets for a in sheet.merged if a.height == 2
        }
        self._filled_rows: dict[tuple[str, int], list[int]] = defaultdict(list)
        self._text_rows: dict[tuple[str, int], list[int]] = defaultdict(list)
        for sheet in book.sheets:
            for row, column in sorted(sheet.values.keys() | sheet.formulas.keys()):
                self._filled_rows[sheet.name, column].append(row)
                if (row, column) not in sheet.formulas and self._typed_text(
                    Address(sheet.name, row, column)
                ):
                    self._text_rows[sheet.name, column].append(row)

    def name(self, cell: Address) -> str:
        """The defined name of a cell, or of the array that starts in it; "" if there is none."""
        return self._names.get(cell, "")

    def name_of(self, area: Area) -> str:
        """The name to show for a result, which may be a range."""
        return self.name(area.first)

    def label_of(self, area: Area) -> str:
        """The label to show for a result. A text's column has no heading to go by."""
        first = area.first
        if area.size == 1 and isinstance(self._value(first), str):
            return self.beside(first)
        return (self.above(first) if area.height > 1 else "") or self.label(first)

    def label(self, cell: Address) -> str:
        """The text that describes the cell in its row or, failing that, heads its column."""
        return self.beside(cell) or self.above(cell)

    def beside(self, cell: Address) -> str:
        """The nearest description to the left, before any other value; or else the nearest text.

        A value is a number or, once some text has been passed, a named cell such as a blank input.
        """
        texts: list[str] = []
        for column in range(cell.column - 1, max(cell.column - _COLUMNS_SEARCHED, 1) - 1, -1):
            other = Address(cell.sheet, cell.row, column)
            if isinstance(self._value(other), float) or (texts and self.name(other)):
                if not self._text(other):
                    texts = [text for text in texts if text != self.unit(other)]
                break
            if (text := self._typed_text(other)).strip("-=:"):
                if _is_description(text):
                    return text
                texts.append(text)
        return texts[0] if texts else ""

    def above(self, cell: Address) -> str:
        """The heading of the run of filled cells that the cell stands in, with its unit."""
        typed, filled = (
            rows[cell.sheet, cell.column] for rows in (self._text_rows, self._filled_rows)
        )
        row = cell.row - 1
        if isinstance(self._value(cell), str) or not self._text(cell._replace(row=row)):
            if not (index := bisect_left(typed, cell.row)):
                return ""
            row = typed[index - 1]
            gaps = cell.row - row - (bisect_left(filled, cell.row) - bisect_left(filled, row))
            if gaps > 1:
                return ""
            under = cell._replace(row=row + 1)
            if isinstance(self._value(cell), float) and _is_unit(self._text(under)):
                row += 1  # a unit that a formula gives
        heading, over = (self._text(cell._replace(row=r)) for r in (row, row - 1))
        if not over and (tall := cell._replace(row=row - 2)) in self._merged_over_two_rows:
            over = self._text(tall)
        is_unit = len(heading) <= _LONGEST_UNIT and not _is_description(heading)
        return f"{over}, {heading}" if is_unit and _is_description(over) else heading

    def group_heading(self, cell: Address) -> str:
        """The heading that is merged over this one and its neighbours. A title is none."""
        for left in range(min(_WIDEST_GROUP, cell.column)):
            first = Address(cell.sheet, cell.row - 1, cell.column - left)
            if left < (width := self._widths.get(first, 0)) <= _WIDEST_GROUP:
                is_title = first.column == 1 and not self._text(first._replace(column=width + 1))
                return "" if is_title else self._text(first)
        return ""

    def filled_rows(self, sheet: str, column: int) -> list[int]:
        """In order. The list is shared: do not change it."""
        return self._filled_rows[sheet, column]

    def unit(self, cell: Address) -> str:
        """A short text in the next cell to the right, where calc sheets put the unit."""
        text = self._text(self.next_to(cell))
        return "" if len(text) > _LONGEST_UNIT or _is_description(text) or text == "-" else text

    def next_to(self, cell: Address) -> Address:
        """The cell that is seen to the right of this one, which may be merged."""
        return Address(cell.sheet, cell.row, cell.column + self._widths.get(cell, 1))

    def _text(self, cell: Address) -> str:
        value = self._value(cell)
        return " ".join(value.split()) if isinstance(value, str) else ""

    def _typed_text(self, cell: Address) -> str:
        text = self._text(cell)
        return "" if text and self._book.formula(cell) else text
