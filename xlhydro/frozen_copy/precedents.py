"""The cells that a formula reads, through its names and tables."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import NamedTuple

from xlhydro.cells import CellError
from xlhydro.engine.tables import table_area
from xlhydro.engine.values import Failure, Unevaluable
from xlhydro.formula.syntax import Call, Constant, Name, Node, Reference, TableReference, walk
from xlhydro.workbook import Address, Area, DefinedName, Formula, FormulaError, Recalculation, parse

#: What these read cannot be told from the formula.
_DYNAMIC_REFERENCE_FUNCTIONS = ("INDIRECT", "OFFSET")
#: A range with more columns than this is indexed under its sheet, not under each column.
_WIDE = 64
#: The characters that fit a column of the usual width. A longer text runs on over its neighbours.
_COLUMN_WIDTH = 9
#: In cells. A larger range, such as a whole column, is followed only as far as its sheet is filled.
_LARGE = 1000


class References(NamedTuple):
    areas: list[Area]
    names: list[DefinedName]
    texts: list[str]
    #: Whether it may read other cells too, through INDIRECT or OFFSET.
    has_dynamic_references: bool


class Precedents:
    def __init__(self, result: Recalculation) -> None:
        self.result, self.book = result, result.book
        self._tree = lru_cache(maxsize=4096)(parse)

    @cached_property
    def owners(self) -> dict[Address, Formula]:
        """The formula that now fills each calculated cell."""
        return {at: f for f in self.book.formulas() for at in self.result.area(f).cells()}

    def of_formula(self, formula: Formula) -> References:
        return self.of_text(formula.text, formula.area.first)

    def of_text(self, text: str, at: Address) -> References:
        try:
            return self.of(self._tree(text), at)
        except FormulaError:
            return References([], [], [], True)

    def of(self, tree: Node, at: Address) -> References:
        book, read, has_dynamic_references = self.book, References([], [], [], False), False
        waiting = [(tree, at.sheet, 0, 0)]
        while waiting:
            tree, home, rows, columns = waiting.pop()
            for node in walk(tree):
                if isinstance(node, Reference):
                    sheets = book.name_resolver.sheets_of(node.prefix or home)
                    read.areas.extend(node.area(sheet, rows, columns) for sheet in sheets)
                elif isinstance(node, TableReference):
                    with suppress(Failure, Unevaluable):
                        read.areas.append(table_area(book, node, at))
                elif isinstance(node, Constant) and isinstance(node.value, str):
                    read.texts.append(node.value)
                elif isinstance(node, Name | Call):
                    has_dynamic_references |= (
                        isinstance(node, Call) and node.name in _DYNAMIC_REFERENCE_FUNCTIONS
                    )
                    name = book.name_resolver.resolve(node, home)
                    if isinstance(node, Name) and not name and (table := book.table(node.name)):
                        read.areas.append(table.area)
                    if name and name not in read.names:
                        read.names.append(name)
                        with suppress(FormulaError):
                            place = (name.sheet or at.sheet, at.row - 1, at.column - 1)
                            waiting.append((self._tree(name.text), *place))
        return read._replace(has_dynamic_references=has_dynamic_references)

    def behind(
        self, areas: Iterable[Area], stops_at: Callable[[Address], bool] | None = None
    ) -> set[Address]:
        """The cells of these ranges, the cells that their formulas read, and so on."""
        cells: set[Address] = set()
        seen = set(areas)
        waiting = list(seen)
        while waiting:
            new = set(self._filled_part(waiting.pop()).cells()) - cells
            cells |= new
            followed = (at for at in new if at in self.owners and not (stops_at and stops_at(at)))
            for formula in {self.owners[at] for at in followed}:
                more = set(self.of_formula(formula).areas) - seen
                seen |= more
                waiting += more
        return cells

    def typed_behind(self, areas: Iterable[Area]) -> set[Address]:
        """Those cells `behind` the ranges that are blank, or hold a typed value that is no error."""
        typed = (at for at in self.behind(areas) if at not in self.owners)
        return {at for at in typed if not isinstance(self.result.value(at), CellError)}

    def _filled_part(self, area: Area) -> Area:
        """Of a large range, the part up to the first row and column in which the sheet has nothing."""
        sheet = self.book.sheet(area.sheet)
        if area.size <= _LARGE or sheet is None:
            return area
        rows, columns = zip((area.top, area.left), *sheet.values, *sheet.formulas, strict=True)
        return area._replace(
            bottom=min(area.bottom, max(rows) + 1), right=min(area.right, max(columns) + 1)
        )

    def dependents_of(self, cells: Iterable[Address], names: set[DefinedName]) -> "CellSet":
        """The cells of these formulas, and of every formula that depends on them or on `names`."""
        readers: dict[Hashable, list[tuple[Area, Area]]] = defaultdict(list)
        found = CellSet()
        waiting = [self.result.area(f) for at in cells if (f := self.book.formula(at))]
        for formula in self.book.formulas():
            own = self.result.area(formula)
            read = self.of_formula(formula)
            if read.has_dynamic_references or names.intersection(read.names):
                waiting.append(own)
            for area in read.areas:
                for key in _buckets(area):
                    readers[key].append((area, own))
        while waiting:
            for cell in waiting.pop().cells():
                if not found.add(cell):
                    continue
                for key in (cell, (cell.sheet, cell.column), (cell.sheet, 0)):
                    listed = readers.pop(key, [])
                    waiting += [own for area, own in listed if area.holds(cell)]
                    if rest := [pair for pair in listed if not pair[0].holds(cell)]:
                        readers[key] = rest
        return found

    def taken(self) -> dict[str, set[Area]]:
        """By sheet, the cells that a note must keep clear of: filled, merged, named or read."""
        book = self.book
        taken: dict[str, set[Area]] = defaultdict(set)
        for sheet in book.sheets:
            taken[sheet.name].update(sheet.merged)
            for (row, column), value in sheet.values.items():
                more = len(value) // _COLUMN_WIDTH if isinstance(value, str) else 0
                taken[sheet.name].add(Area(sheet.name, row, column, row, column + more))
        areas = [table.area for table in book.tables]
        for formula in book.formulas():
            areas += self.of_formula(formula).areas
            areas.append(self.result.area(formula))
        named = (book.area(n.text, n.sheet) for n in book.names if not n.name.startswith("_xlnm."))
        for area in (*areas, *filter(None, named)):
            taken[area.sheet].add(area)
        return taken


def _buckets(area: Area) -> Iterator[Hashable]:
    if area.size == 1:
        yield area.first
    elif area.width > _WIDE:
        yield area.sheet, 0
    else:
        yield from ((area.sheet, column) for column in range(area.left, area.right + 1))


class CellSet:
    """A set of cells that can say which of them a range holds."""

    def __init__(self, cells: Iterable[Address] = ()) -> None:
        self._rows: dict[tuple[str, int], set[int]] = defaultdict(set)
        for cell in cells:
            self.add(cell)

    def add(self, cell: Address) -> bool:
        """Returns whether it is new."""
        rows = self._rows[cell.sheet, cell.column]
        new = cell.row not in rows
        rows.add(cell.row)
        return new

    def within(self, area: Area) -> Area | None:
        """The smallest range around the cells of this set that lie in `area`, if any do."""
        if area.size == 1:
            return area if area.top in self._rows.get((area.sheet, area.left), ()) else None
        found = [
            (row, column)
            for (sheet, column), rows in self._rows.items()
            if sheet == area.sheet and area.left <= column <= area.right
            for row in rows
            if area.top <= row <= area.bottom
        ]
        if not found:
            return None
        rows, columns = zip(*found, strict=True)
        return Area(area.sheet, min(rows), min(columns), max(rows), max(columns))
