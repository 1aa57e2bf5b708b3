"""The unit that a sheet states for a cell: in its format, beside it, in its label or its heading."""

import math
import re
from functools import cache, cached_property
from itertools import groupby

from xlhydro.cells import Cell
from xlhydro.formula.references import reference_corners
from xlhydro.unit_check.parsing import (
    is_ordinary_word,
    leading_unit,
    names_a_duct,
    names_a_quantity,
    parse_unit,
    qualified,
    ratio_in_label,
    unit_alone,
    unit_in_format,
    unit_in_label,
)
from xlhydro.unit_check.quantity import COMMON_UNITS, LENGTH, NO_POWERS, PER_CENT, Quantity
from xlhydro.workbook import Address, Labels, Recalculation, Sheet
from xlhydro.workbook.number_formats import formatted_cells

#: How many cells away a label, a unit or a heading is looked for.
_SEARCH_DISTANCE = 12
#: A label of up to this many characters is a symbol, such as "L/D".
_SYMBOL_LENGTH = 4
#: A text of up to this many characters may stand between a label and its number.
_SHORT_NOTE_LENGTH = 8
#: A table may resume this many rows on, if the cells this many columns either side look the same.
_MAX_ROW_GAP, _NEAR_COLUMNS = 4, 6
#: A text in a column of numbers that is one of its entries, and no new heading.
_TABLE_ENTRY = re.compile(r"\s*(?:[-–?]*|n/?a|tb[acd]|(?:DN|NPS)? ?[0-9].*)\s*", re.IGNORECASE)
#: A text that may be a unit that is not known, such as mm/m or rpm.
_POSSIBLE_UNIT = re.compile(r"/|\bper\b|[\[(](?![-%][\])])|^(?![-%x×]$|off|no\.?$)\S{1,4}$")
_UNIT_SWITCH_WORDS = re.compile(
    r"unit|einheit|metric|imperial|english|customary|gauge|abs|basis|head|press|\b(?:SI|US|I-?P)\b",
    re.I,
)
_NUMBER_AND_UNIT = re.compile(r"[-+]?[0-9.]+ ?(\D.*)")
_TRADE_SIZES = {"DN": COMMON_UNITS["mm"], "NPS": COMMON_UNITS["in"]}
_PER_CENT = re.compile(r"^%$|[\[(]%[\])]|[ ,]%$")
#: A smaller number beside "%" may be a fraction that is shown as a percentage.
_LEAST_PER_CENT = 3
_UNIT_COLUMN_HEADING = re.compile(r"unit|uom|einheit|unité|unidad", re.IGNORECASE)


def _with_origin(unit: Quantity, origin: str, *, sure: bool = True) -> Quantity:
    return unit._replace(origin=origin, evidence=unit.evidence if sure else "likely")


def _is_like(one: Cell, other: Cell) -> bool:
    return one == other or type(one) is type(other) is float


class StatedUnits:
    def __init__(self, result: Recalculation, labels: Labels) -> None:
        self._book, self._labels = result.book, labels
        self.headed_rows = cache(self._column)
        self._rows_with_numbers = cache(self._numbered)
        # Each cell's neighbours are read, so they are kept where that is quickest.
        self._grids = {sheet.name: sheet.values for sheet in self._book.sheets}
        moved = (at for at, value in result.values.items() if not _is_like(value, self._value(at)))
        for sheet, cells in groupby(sorted(moved), lambda cell: cell.sheet):
            self._grids[sheet] = self._grids[sheet] | {at[1:]: result.values[at] for at in cells}

    @cached_property
    def _formats(self) -> dict[Address, Quantity]:
        return formatted_cells(self._book, unit_in_format)

    def unit(self, cell: Address, value: float) -> Quantity | None:
        """The unit stated for a cell. The nearest statement wins unless ambiguous, like "K"."""
        found = self._unit(cell, value)
        if found and found.not_a_bore and names_a_duct(cell.sheet):
            found = found._replace(not_a_bore="")
        return found.at(cell) if found else None

    def _unit(self, cell: Address, value: float) -> Quantity | None:
        sheet, row, column = cell
        if found := self._formats.get(cell):
            return self._qualified(_with_origin(found, "by the number format of"), cell, value)
        heading, grid = self.headed_rows(sheet, column).get(row), self._grids[sheet]
        left, right = grid.get((row, column - 1)), grid.get((row, column + 1))
        if heading and type(left) is type(right) is float:
            return heading
        if right == "-" and not heading:
            near = self._labelled(cell, value, far=False)  # a "K" there is then a symbol
            return near if near and near.evidence == "stated" else self._ratio(cell, value)
        beside = self._beside(cell, value)
        near = beside or self._labelled(cell, value, far=False)
        if near and near.evidence == "stated":
            # A row's name may spell a unit, as the room "Bar" or "Gal" does.
            is_name = heading and near.name.istitle() and near.name.isalpha() and near.name != "Pa"
            return heading if heading and is_name and heading.powers != near.powers else near
        if heading and beside and heading.powers == beside.powers:
            heading = None
        if heading and heading.powers == NO_POWERS and near:
            heading = None
        found = heading or near or self._labelled(cell, value, far=True) or self._named(cell, value)
        return found or self._ratio(cell, value)

    def unit_of_text(self, cell: Address) -> Quantity | None:
        """The unit in a typed `14 kPa`, with what the cell's label adds to it."""
        typed = _NUMBER_AND_UNIT.fullmatch(self._text(cell))
        unit = unit_alone(typed[1]) if typed else None
        unit = unit and self._qualified(_with_origin(unit, "by the label of"), cell, math.inf)
        return unit and unit.at(cell)

    def _ratio(self, cell: Address, value: float) -> Quantity | None:
        """A typed percentage, or a number whose label says that it has no unit."""
        right, label = self._text(self._labels.next_to(cell)), self._labels.label(cell)
        left, passed = self._to_the_left(cell, far=True)
        if len(left) < 2:  # a lone "%" is the unit of the number before it
            left = []
        # Among cases side by side, the label and a "%" stand before the first of them.
        if passed and left and left[0][0] in ("%", "-"):
            label = left[-1][0]
        is_per_cent = "%" in (right.strip("[]()"), left[0][0] if left else "") or _PER_CENT.search(
            label
        )
        if is_per_cent:
            is_sure = value >= _LEAST_PER_CENT and not self._book.formula(cell)
            return _with_origin(PER_CENT, "by the label of") if is_sure else None
        unit = None if _POSSIBLE_UNIT.search(right) else ratio_in_label(label, value)
        return unit and _with_origin(unit, "by the label of")

    def is_plain(self, cell: Address) -> bool:
        """Whether a number for which no unit is found seems to have none at all."""
        right = self._text(self._labels.next_to(cell))
        label = self._labels.label(cell)
        return not (
            _POSSIBLE_UNIT.search(right)
            or (len(label) > _SYMBOL_LENGTH and _POSSIBLE_UNIT.search(label))
        )

    def chooses_units(self, cell: Address, option: str) -> bool:
        """Whether a cell that may hold `option` seems to be a switch between units."""
        texts = option, self._text(cell), self._labels.label(cell), self._labels.name(cell)
        return any(_UNIT_SWITCH_WORDS.search(text) or parse_unit(text[:30]) for text in texts)

    def _text(self, cell: Address) -> str:
        return value.strip() if isinstance(value := self._value(cell), str) else ""

    def _value(self, cell: Address) -> Cell:
        return self._grids[cell.sheet].get(cell[1:])

    def _at(self, cell: Address, down: int, right: int) -> Cell:
        return self._grids[cell.sheet].get((cell.row + down, cell.column + right))

    def _is_unit(self, cell: Address, down: int, right: int) -> bool:
        return isinstance(text := self._at(cell, down, right), str) and bool(unit_alone(text))

    def _qualified(self, unit: Quantity, cell: Address, value: float) -> Quantity | None:
        """With what its label adds or, in a table whose rows have only names, its heading."""
        words = self._labels.beside(cell)
        if not names_a_quantity(words):
            above = self._labels.above(cell)
            is_heading = names_a_quantity(above) or (unit.powers == LENGTH and above.isupper())
            words = above if is_heading or not words else words
        return qualified(unit, words, value)

    def _beside(self, cell: Address, value: float) -> Quantity | None:
        """The unit to the right, unless the row puts its units before their numbers."""
        right = self._labels.next_to(cell)
        if (text := self._value(right)) is None:
            text = self._at(right, 0, 1)
            if not isinstance(text, str) or self._at(right, 0, 2) is not None:
                return None
            if isinstance(self._at(cell, 0, -1), float):
                return None  # an empty column ends a table, and a list of units may follow it
        if not isinstance(text, str):
            return None
        if (size := _TRADE_SIZES.get(text.strip())) and self._at(right, 0, 1) is None:
            words = f"{self._labels.beside(cell)} {text}"
            return qualified(_with_origin(size, "by the cell beside", sure=False), words, value)
        if not (unit := leading_unit(text)):
            return None
        is_followed = isinstance(self._at(right, 0, 1), float)
        if is_followed and (unit.name in ("K", "L") or self._units_come_first(cell)):
            return None  # it belongs to the next number
        if unit.evidence == "likely" and self._heads_something_else(right):
            return None
        return self._qualified(_with_origin(unit, "by the cell beside"), cell, value)

    def _units_come_first(self, cell: Address) -> bool:
        """Whether the units and numbers that alternate here begin with a unit and end with a number."""
        start = end = 0
        while self._alternates(cell, start - 1) and start > -_SEARCH_DISTANCE:
            start -= 1
        while self._alternates(cell, end + 1) and end < _SEARCH_DISTANCE:
            end += 1
        return start % 2 == 1 and end % 2 == 0

    def _alternates(self, cell: Address, right: int) -> bool:
        if right % 2:
            return self._is_unit(cell, 0, right)
        return isinstance(self._at(cell, 0, right), float)

    def _heads_something_else(self, cell: Address) -> bool:
        """Whether a letter stands in a column of types or node names, and so is not a unit."""
        for up in range(1, _SEARCH_DISTANCE):
            text = self._at(cell, -up, 0)
            if not isinstance(text, str):
                break
            if len(text) > 2 and not leading_unit(text):
                return isinstance(self._at(cell, -up, -1), str) and not _UNIT_COLUMN_HEADING.search(
                    text
                )
        return False

    def _labelled(self, cell: Address, value: float, *, far: bool) -> Quantity | None:
        """The unit in the labels to the left. With `far`, other cases' numbers may lie between."""
        texts, passed = self._to_the_left(cell, far=far)
        for index, (text, gap) in enumerate(texts[:3]):
            unit = unit_alone(text)
            # Alone, a letter is a symbol, and a unit among others names a row of factors.
            is_symbol = (
                unit
                and len(texts) == 1
                and (
                    unit.evidence == "likely"
                    or any(self._is_unit(cell, down, -1) for down in (-1, 1))
                )
            )
            follows_a_label = len(texts) > 1 and text.islower()
            is_word = is_ordinary_word(text, "pressure" if follows_a_label else texts[-1][0])
            if unit and (index or gap or is_word or is_symbol):
                return None  # it is the unit of an empty input, or no unit of this number
            if unit := unit or unit_in_label(text):
                if passed and self._reads_its_row(cell):
                    return None  # it may well convert the number that the label is for
                sure = not (passed or gap) and all(
                    len(before) <= _SHORT_NOTE_LENGTH for before, _ in texts[:index]
                )
                return qualified(
                    _with_origin(unit, "by the label of", sure=sure), texts[-1][0], value
                )
        return None

    def _to_the_left(self, cell: Address, *, far: bool) -> tuple[list[tuple[str, bool]], bool]:
        """Each text with whether an empty cell follows it, and whether numbers were passed."""
        texts: list[tuple[str, bool]] = []
        passed, last = False, cell.column
        for column in range(cell.column - 1, max(cell.column - _SEARCH_DISTANCE, 1) - 1, -1):
            held = self._value(at := Address(cell.sheet, cell.row, column))
            if isinstance(held, float) and texts:  # the last of them may be that number's unit
                is_first = cell.column - column == 2 and self._units_come_first(cell)
                return texts[:-1] if leading_unit(texts[-1][0]) and not is_first else texts, passed
            if isinstance(held, float):
                if not far or column < last - 1:
                    break
                passed = True
            elif isinstance(held, str) and held.strip(" =:"):
                if isinstance(self._at(at, 1, 0), float):
                    break  # it heads a column
                texts.append((held, self._labels.next_to(at).column < last))
            last = last if held is None else column
        return texts, passed

    def _named(self, cell: Address, value: float) -> Quantity | None:
        name = self._labels.name(cell)
        unit = unit_in_label(name) if "_" in name else None
        if unit is None or unit.evidence == "likely":
            return None
        return qualified(
            _with_origin(unit, "by the name of", sure=False), name.replace("_", " "), value
        )

    def _reads_its_row(self, cell: Address) -> bool:
        formula = self._book.formula(cell)
        corners = reference_corners(formula.text if formula else "")
        return any(corner.row == cell.row and corner.column for _, corner in corners)

    def _column(self, sheet: str, column: int) -> dict[int, Quantity]:
        """The unit of each row that stands under a heading with one.

        A formula that reads its own column, such as a total, ends the table. So does an empty row,
        unless the rows go on as they were.
        """
        found: dict[int, Quantity] = {}
        grid, formulas = self._grids[sheet], self._sheet(sheet).formulas
        unit = later = None
        top, last, ended = 0, 0, False
        for row in self._labels.filled_rows(sheet, column):
            value = grid.get((row, column))
            if isinstance(value, str) and not (unit and _TABLE_ENTRY.fullmatch(value)):
                unit = self._heading(Address(sheet, row, column), value)
                later, top, last, ended = None, row, row + 1, False
            elif not (unit and isinstance(value, float)):
                continue
            elif (formula := formulas.get((row, column))) and any(
                prefix in (None, sheet) and corner.column == column and corner.row > top
                for prefix, corner in reference_corners(formula.text)
            ):
                ended = True
            elif (ended or self._has_empty_row(sheet, last, row)) and not (
                later
                and row - last <= _MAX_ROW_GAP
                and self._table_resumes(Address(sheet, row, column), last - row)
            ):
                unit = None
            else:
                in_a_row = float in (type(grid.get((row, column + n))) for n in (-1, 1))
                found[row] = unit if in_a_row else later or unit
                later, last, ended = later or unit._replace(evidence="likely"), row, False
        return found

    def _has_empty_row(self, sheet: str, last: int, row: int) -> bool:
        return row - last > 1 and not self._rows_with_numbers(sheet).issuperset(
            range(last + 1, row)
        )

    def _sheet(self, title: str) -> Sheet:
        sheet = self._book.sheet(title)
        assert sheet is not None
        return sheet

    def _numbered(self, title: str) -> set[int]:
        """The rows that hold a number, or a formula that leaves its cell empty for now."""
        grid, formulas = self._grids[title], self._sheet(title).formulas
        typed = (row for (row, _), value in grid.items() if isinstance(value, float))
        return {*typed, *(at[0] for at in formulas if not grid.get(at))}

    def _table_resumes(self, cell: Address, down: int) -> bool:
        """Whether a row has numbers beside `cell`, in the same columns as the row `down` from it."""
        now, then = (
            {
                side
                for side in range(-_NEAR_COLUMNS, _NEAR_COLUMNS + 1)
                if isinstance(self._at(cell, rows, side), float)
            }
            for rows in (0, down)
        )
        return bool(now & {-2, -1, 1, 2}) and now == then

    def _heading(self, cell: Address, text: str) -> Quantity | None:
        over = self._text(cell._replace(row=cell.row - 1))
        first = self._at(cell, 1, 0)
        value = first if isinstance(first, float) else 0.0
        is_k = text.strip() == "K" and not over  # a loss coefficient, and no row of units
        if (unit := unit_alone(text)) and not is_k:
            is_word = is_ordinary_word(text) and not (text == "L" and "volume" in over.lower())
            if is_word or not self._is_in_a_unit_row(cell, text, over):
                return None
            return qualified(_with_origin(unit, "by the unit row over"), over, value)
        if unit := unit_in_label(text):
            return qualified(_with_origin(unit, "by the heading over"), text, value)
        if (size := _TRADE_SIZES.get(text.strip())) and self._text(self._labels.next_to(cell)):
            return qualified(_with_origin(size, "by the heading over", sure=False), text, value)
        # "K" may also be a type of copper tube, in a list of inputs.
        is_heading = self._text(self._labels.next_to(cell)) or isinstance(
            self._at(cell, 1, -1), float
        )
        if is_heading and (unit := ratio_in_label(over if text == "-" else text, value)):
            return _with_origin(unit, "by the heading over")
        if _POSSIBLE_UNIT.search(text) and len(text) > _SYMBOL_LENGTH:
            return None
        if (unit := unit_alone(over)) and any(self._is_unit(cell, -1, side) for side in (-1, 1)):
            return qualified(_with_origin(unit, "by the unit row over", sure=False), text, value)
        over = self._labels.group_heading(cell)
        if unit := unit_in_label(over):
            return qualified(_with_origin(unit, "by the heading over", sure=False), over, value)
        return None

    def _is_in_a_unit_row(self, cell: Address, text: str, over: str) -> bool:
        """Whether a unit heads its column, and is not a list's entry as in `Unit | kPa`."""
        if text.strip()[0] in "[(":
            return True
        if isinstance(self._at(cell, -1, 0), float):
            return False
        if (
            self._book.formula(cell)
            and not over
            and self._book.formula(cell._replace(row=cell.row - 1))
        ):
            return False  # it is one of a column of formulas, and has no heading over it
        if any(self._is_unit(cell, 0, side) for side in (-1, 1)):
            return True
        # "GPM" among headings in words.
        heads = (
            type(self._at(cell, 0, n)) is str and type(self._at(cell, 1, n)) is float
            for n in (-1, 1)
        )
        if len(text) > 2 and any(heads) and not self._book.formula(cell):
            return True
        if (
            isinstance(self._at(cell, 0, -1), float)
            or unit_alone(over)
            or self._is_unit(cell, 2, 0)
        ):
            return False
        in_a_list = self._labels.beside(cell._replace(row=cell.row + 1))
        return not in_a_list or (bool(over) and not self._labels.beside(cell))
