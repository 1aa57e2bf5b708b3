"""The tab that takes an earlier one's place: its size, its inputs, and where each cell has gone."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property

from xlhydro.calc_package.update.earlier_tab import EarlierTab, ListName, input_cells
from xlhydro.calc_package.update.outcome import NEW_INPUT, NOT_CARRIED, Item, content_of
from xlhydro.cells import Cell
from xlhydro.engine import recalculate
from xlhydro.formula.names import rename_names
from xlhydro.formula.rewriting import without_references
from xlhydro.templates import MOST_ROWS, Edition
from xlhydro.templates.build import laid_out
from xlhydro.templates.record import calc_tabs, own_name
from xlhydro.workbook import Address, Area, Editor, Workbook
from xlhydro.workbook.tabs import retitled

#: The line list of 0.2.0 had its friction method among the helper cells, where it could be changed.
_HELPER_SETTINGS = {"method": "auto"}


class NewTab:
    def __init__(self, old: EarlierTab, edition: Edition, fresh: Workbook) -> None:
        """`fresh` is that edition as it is laid out. A longer one is made if the inputs need it."""
        self.old = old
        while True:
            self.book = retitled(fresh, old.sheet)
            (self.tab,) = calc_tabs(self.book)
            self.names = self.tab.names()
            rows = min(math.ceil(edition.rows * self._shortage()), MOST_ROWS)
            if rows <= edition.rows:
                break
            edition = edition._replace(rows=rows)
            fresh = laid_out(edition)
        self.inputs = input_cells(self.tab, self.names)
        #: The earlier inputs, by their cells on this tab.
        self._carried = {
            self.inputs[name]: cell for name, cell in old.inputs.items() if name in self.inputs
        }

    @cached_property
    def places(self) -> dict[Address, Address]:
        """For each named cell of the earlier tab, the cell that now means the same."""
        places: dict[Address, Address] = {}
        for name, then in self.old.names.items():
            now = self.names.get(name)
            is_drop_down = name.startswith(("options_", "units_"))  # whose order may change
            if now and (then.height, then.width) == (now.height, now.width) and not is_drop_down:
                places.update(zip(then.cells(), now.cells(), strict=True))
        return places | {then: now for now, then in self._carried.items()}

    def place_of(self, cell: Address) -> Address | None:
        """A formula with no name is known by having the same text beside the same named cell."""
        if cell in self.places or not (formula := self.old.book.formula(cell)):
            return self.places.get(cell)
        if cell in self.old.template_cells and (text := _gist(formula.text)):
            for then, now in self._named_by_row.get((cell.sheet, cell.row), ()):
                beside = now._replace(column=now.column + cell.column - then.column)
                if (other := self.book.formula(beside)) and _gist(other.text) == text:
                    return beside
        return None

    def filled(self, redirected: Callable[[str, Address], str]) -> tuple[Workbook, list[Item]]:
        """With the earlier inputs and none of the example's. `redirected` rewrites a formula."""
        old = self.old.book
        values = {now: old.value(then) for now, then in self._carried.items()}
        added = {name: cell for name, cell in self.inputs.items() if cell not in self._carried}
        values |= {cell: None for name, cell in added.items() if ListName.parse(name)}
        examples = {
            name: cell
            for name, cell in added.items()
            if cell not in values and self.book.value(cell) is not None
            if not name.endswith("_unit")
        }
        values |= dict.fromkeys(self._needless(values, list(examples.values())))
        editor = self._with(values)
        for now, then in self._carried.items():
            if formula := old.formula(then):
                text = redirected(formula.text, then)
                editor.set_formula(now, text, as_array=formula.kind != "plain")
        items = [*self._not_carried(), *self._new_inputs(examples, values)]
        return editor.workbook(), items

    def lengthened_list(self, area: Area) -> tuple[int, int] | None:
        """If an earlier range has every row of a list that is now longer: its rows then and now."""
        whole = (rows for column, rows in self._lengthened if area.overlap(column) == column)
        return next(whole, None)

    @cached_property
    def _lengthened(self) -> list[tuple[Area, tuple[int, int]]]:
        """Each earlier column of a list that is now longer, with its rows then and now."""
        names, found = self.old.names, []
        then, now = _list_lengths(names), _list_lengths(self.names)
        for parts in filter(None, map(ListName.parse, names)):
            rows = then[parts.stem], now.get(parts.stem, 0)
            first = names.get(str(parts._replace(row=1)))
            if first and 1 < parts.row == rows[0] < rows[1]:
                found.append((first.span(names[str(parts)]), rows))
        return found

    def _shortage(self) -> float:
        """How many times as long its lists must be, to hold each row that is in use."""
        lengths = _list_lengths(self.names)
        used = (name for name, cell in self.old.inputs.items() if content_of(self.old.book, cell))
        rows = (parts for parts in map(ListName.parse, used) if parts and parts.stem in lengths)
        return max((parts.row / lengths[parts.stem] for parts in rows), default=1.0)

    @cached_property
    def _named_by_row(self) -> dict[tuple[str, int], list[tuple[Address, Address]]]:
        rows = defaultdict(list)
        for then, now in self.places.items():
            rows[then.sheet, then.row].append((then, now))
        return rows

    def _with(self, values: Mapping[Address, Cell]) -> Editor:
        editor = Editor(self.book)
        for cell, value in values.items():
            if value != self.book.value(cell):
                editor.set_value(cell, value)
        return editor

    def _needless(self, values: dict[Address, Cell], examples: list[Address]) -> list[Address]:
        """Those of the example's numbers that the sheet calculates without."""

        def status(cleared: list[Address]) -> str:
            book = self._with(values | dict.fromkeys(cleared)).workbook()
            return str(recalculate(book).value(self.names["status"].first))

        numbers = [cell for cell in examples if isinstance(self.book.value(cell), float)]
        if not numbers or not status(numbers).startswith("ERROR"):
            return numbers
        with_all = status([])
        needless: list[Address] = []
        for cell in numbers:
            without = status([*needless, cell])
            if without == with_all or not without.startswith("ERROR"):
                needless.append(cell)
        return needless

    def _not_carried(self) -> Iterator[Item]:
        for name, cell in self.old.inputs.items():
            if name not in self.inputs and (content := content_of(self.old.book, cell)):
                message = f"it was {content}, and the new sheet has no such input"
                yield Item(NOT_CARRIED, str(cell), name, message)
        for name, as_made in _HELPER_SETTINGS.items():
            area = None if name in self.names else self.old.names.get(name)
            if area and (content := content_of(self.old.book, area.first)) not in ("", as_made):
                message = f"it was {content}, and the new sheet always uses {as_made}"
                yield Item(NOT_CARRIED, str(area.first), name, message)

    def _new_inputs(
        self, examples: dict[str, Address], values: dict[Address, Cell]
    ) -> Iterator[Item]:
        for name, cell in examples.items():
            message = "it is left blank"
            if cell not in values:
                unit = self.names.get(f"{name}_unit")
                cells = (cell, unit.first) if unit else (cell,)
                start = " ".join(content_of(self.book, one) for one in cells)
                message = f"it starts at {start}; check that this suits"
            yield Item(NEW_INPUT, str(cell), name, message)


def _list_lengths(names: Iterable[str]) -> dict[str, int]:
    lengths: dict[str, int] = {}
    for parts in filter(None, map(ListName.parse, names)):
        lengths[parts.stem] = max(lengths.get(parts.stem, 0), parts.row)
    return lengths


def _gist(formula: str) -> str:
    """A formula as it reads in any layout and record format."""
    return without_references(rename_names(formula, lambda name: name.removesuffix(own_name(""))))
