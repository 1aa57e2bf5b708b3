"""The unit of each cell, and the different units in a range."""

import re
from bisect import bisect_left, bisect_right
from functools import cached_property, lru_cache

from xlhydro.unit_check.quantity import LENGTH, TEMPERATURE, Known, Quantity
from xlhydro.unit_check.stated import StatedUnits
from xlhydro.workbook import Address, Area, Labels, Recalculation

#: A range with more units than this is a mixed table, whose units are unknown.
_MAX_UNITS = 8
#: The units of a wider range than this are unknown.
_MAX_COLUMNS = 100
#: A block of up to this many cells is read directly; a longer one is split in halves.
_LEAF_BLOCK = 16
#: Offsets between temperature scales. One of these labelled "K" is a constant, not a temperature.
_SCALE_OFFSETS = 273.0, 273.15, 459.67, 460.0
_ATMOSPHERIC = re.compile(r"atmos|barom|\batm\b", re.IGNORECASE)


class CellUnits:
    def __init__(self, result: Recalculation, labels: Labels) -> None:
        self._result, self._labels = result, labels
        self.stated = StatedUnits(result, labels)
        #: The unit of each formula cell that has been inferred and checked against its label.
        self.inferred: dict[Address, Known] = {}
        self._cached_stated = lru_cache(maxsize=4096)(self._stated)
        self._in_range = lru_cache(maxsize=256)(self._range)
        self._blocks: dict[tuple[str, int, int, int], list[Quantity | None]] = {}

    def of(self, cell: Address) -> Known:
        return self.inferred[cell] if cell in self.inferred else self._cached_stated(cell)

    def _stated(self, cell: Address) -> Known:
        if not isinstance(value := self._result.value(cell), float):
            return None
        if unit := self.stated.unit(cell, value):
            return value if unit.powers == TEMPERATURE and abs(value) in _SCALE_OFFSETS else unit
        is_typed = cell not in self._result.values
        return value if is_typed and self.stated.is_plain(cell) else None

    @cached_property
    def has_atmospheric_head(self) -> bool:
        """Whether the workbook gives the atmosphere as a head, beside a label that says so."""
        for sheet in self._result.book.sheets:
            for (row, column), text in sheet.values.items():
                if isinstance(text, str) and _ATMOSPHERIC.search(text):
                    near = (
                        self.stated.unit(Address(sheet.name, row, column + n), 1) for n in (1, 2, 3)
                    )
                    if any(unit and unit.powers == LENGTH for unit in near):
                        return True
        return False

    def within(self, area: Area) -> list[Quantity | None]:
        """One of each unit among a range's numbers, and None if some have no known unit."""
        if area.size > 1:
            return self._in_range(area)
        if not isinstance(self._result.value(cell := area.first), float):
            return []
        return [known if isinstance(known := self.of(cell), Quantity) else None]

    def _range(self, area: Area) -> list[Quantity | None]:
        if area.width > _MAX_COLUMNS:
            return [None]
        found: list[Quantity | None] = []
        for column in range(area.left, area.right + 1):
            rows = self._labels.filled_rows(area.sheet, column)
            start, end = bisect_left(rows, area.top), bisect_right(rows, area.bottom)
            # Blocks whose length is a power of two are cached, as in a segment tree, so that a
            # column of running totals is not read n² times.
            while start < end:
                length = min(start & -start or end, 1 << (end - start).bit_length() - 1)
                found += self._block(area.sheet, column, start, length)
                start += length
        return _distinct(found)

    def numbers(self, area: Area) -> list[Address]:
        """The cells of a range that hold numbers, column by column."""
        return [
            cell
            for column in range(area.left, min(area.right, area.left + _MAX_COLUMNS) + 1)
            for rows in [self._labels.filled_rows(area.sheet, column)]
            for row in rows[bisect_left(rows, area.top) : bisect_right(rows, area.bottom)]
            if isinstance(self._result.value(cell := Address(area.sheet, row, column)), float)
        ]

    def _block(self, sheet: str, column: int, start: int, length: int) -> list[Quantity | None]:
        if (found := self._blocks.get(key := (sheet, column, start, length))) is None:
            if length <= _LEAF_BLOCK:
                rows = self._labels.filled_rows(sheet, column)[start : start + length]
                found = self._of_cells([Address(sheet, row, column) for row in rows])
            else:
                half = length // 2
                halves = (self._block(sheet, column, at, half) for at in (start, start + half))
                found = _distinct([unit for units in halves for unit in units])
            if length > 2:
                self._blocks[key] = found
        return found

    def _of_cells(self, cells: list[Address]) -> list[Quantity | None]:
        known = (self.of(cell) for cell in cells if isinstance(self._result.value(cell), float))
        return _distinct([one if isinstance(one, Quantity) else None for one in known])


def _distinct(units: list[Quantity | None]) -> list[Quantity | None]:
    found: dict[object, Quantity | None] = {}
    for unit in units:
        found.setdefault(unit and unit.key, unit)
    return list(found.values()) if len(found) <= _MAX_UNITS else [None]
