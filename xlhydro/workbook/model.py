"""A workbook as it was saved: sheets, values, formulas, names and tables."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from xlhydro.cells import Cell
from xlhydro.errors import HydroError
from xlhydro.formula.address import Address, Area
from xlhydro.formula.names import DefinedName, NameResolver
from xlhydro.formula.references import THIS_WORKBOOK
from xlhydro.formula.syntax import Name, Reference, Unary, parse
from xlhydro.formula.tokens import FormulaError
from xlhydro.workbook.package import Package

#: How many names are followed when one stands for another. A name may also stand for itself.
_LONGEST_NAME_CHAIN = 20

#: plain: one cell. array: Ctrl+Shift+Enter, of fixed size. dynamic: spills. table: a what-if table.
FormulaKind = Literal["plain", "array", "dynamic", "table"]


class Formula(NamedTuple):
    #: Without "=". A shared formula is spelt out, and xlhydro's link prefixes are gone.
    text: str
    kind: FormulaKind
    #: The cells that it filled when the file was saved; the formula stands in the first.
    area: Area


class Table(NamedTuple):
    name: str
    area: Area  # with its header and totals rows
    columns: tuple[str, ...]
    header_rows: int
    totals_rows: int


@dataclass(eq=False)
class Sheet:
    name: str
    part: str
    hidden: bool = False
    #: By (row, column): each constant, and the saved result of each formula that has one.
    values: dict[tuple[int, int], Cell] = field(default_factory=dict, repr=False)
    #: By the (row, column) of the formula's first cell.
    formulas: dict[tuple[int, int], Formula] = field(default_factory=dict, repr=False)
    merged: list[Area] = field(default_factory=list, repr=False)
    hidden_rows: set[int] = field(default_factory=set, repr=False)
    #: Whether an AutoFilter is in force, so that hidden rows count as filtered out.
    filtered: bool = False


@dataclass(eq=False)
class Workbook:
    """Treat it as read-only: `Editor` makes changed copies."""

    package: Package
    part: str
    sheets: list[Sheet]  # worksheets only, in the order of their tabs
    names: list[DefinedName]
    tables: list[Table]
    #: The path of each linked file, by its number in formulas (`[1]`). Never opened.
    links: dict[int, str]
    date1904: bool = False
    iterative: bool = False
    precision_as_displayed: bool = False
    #: The file name ending that its content needs: .xlsx, .xlsm, .xltx, .xltm or .xlam.
    suffix: str = ".xlsx"
    #: The functions that the workbook's own macros declare, in upper case.
    macro_functions: frozenset[str] = frozenset()
    #: Whether inputs were changed since the formulas' results were saved.
    inputs_changed: bool = False

    def sheet(self, name: str) -> Sheet | None:
        """A sheet by its name in any letter case."""
        return self._sheets.get(name.lower())

    def table(self, name: str) -> Table | None:
        return self._tables.get(name.lower())

    def name(self, name: str, sheet: str | None = None) -> DefinedName | None:
        """The definition that a formula on `sheet` sees: the sheet's own before the workbook's."""
        return self.name_resolver.get(name, sheet)

    def value(self, cell: Address) -> Cell:
        """A constant, or the saved result of a formula."""
        return self._sheets[cell.sheet.lower()].values.get((cell.row, cell.column))

    def formula(self, cell: Address) -> Formula | None:
        """The formula that fills a cell: its own, or that of the array it is part of."""
        sheet = self._sheets[cell.sheet.lower()]
        return sheet.formulas.get((cell.row, cell.column)) or self._array_cells.get(cell)

    def position(self, cell: Address) -> tuple[int, int, int]:
        """A key that sorts cells by the order of their tabs, and then row by row."""
        return self._tab_numbers[cell.sheet], cell.row, cell.column

    def formulas(self) -> Iterator[Formula]:
        for sheet in self.sheets:
            yield from sheet.formulas.values()

    def area(self, text: str, sheet: str | None = None) -> Area | None:
        """The cells that `Sheet1!B4:C9` or a name for a fixed range means, seen from `sheet`."""
        for depth in range(_LONGEST_NAME_CHAIN):
            try:
                node = parse(text)
            except FormulaError:
                return None
            while isinstance(node, Unary) and node.operator == "(":
                node = node.operand
            if isinstance(node, Reference):
                if node.prefix not in (None, THIS_WORKBOOK):
                    sheet = self.name_resolver.sheet_of(node.prefix or "")
                is_fixed = all(c.fixed_row and c.fixed_column for c in (node.first, node.last))
                # In a name, a reference without $ moves with the cell that uses the name.
                return node.area(sheet) if sheet and (is_fixed or depth == 0) else None
            definition = self.name_resolver.resolve(node, sheet) if isinstance(node, Name) else None
            if definition is None:
                return None
            text, sheet = definition.text, definition.sheet
        return None

    def part_of_kind(self, kind: str) -> str | None:
        """The workbook's part of one kind, such as "styles", if it has one."""
        links = self.package.relationships(self.part).values() if self.part else ()
        parts = (link.target for link in links if link.kind == kind)
        return next((part for part in parts if part in self.package), None)

    @cached_property
    def application(self) -> str:
        """The program that saved the file, as it calls itself; "" if it does not say."""
        with suppress(HydroError):
            if "docProps/app.xml" in self.package:
                return str(self.package.xml("docProps/app.xml").findtext("{*}Application", ""))
        return ""

    @property
    def saved_by_calc(self) -> bool:
        return "LibreOffice" in self.application

    @cached_property
    def _sheets(self) -> dict[str, Sheet]:
        return {sheet.name.lower(): sheet for sheet in self.sheets}

    @cached_property
    def _tab_numbers(self) -> dict[str, int]:
        return {sheet.name: number for number, sheet in enumerate(self.sheets)}

    @cached_property
    def _tables(self) -> dict[str, Table]:
        return {table.name.lower(): table for table in self.tables}

    @cached_property
    def name_resolver(self) -> NameResolver:
        sheets = (sheet.name for sheet in self.sheets)
        return NameResolver(self.names, sheets, self.package.path.name)

    @cached_property
    def _array_cells(self) -> dict[Address, Formula]:
        arrays = (formula for formula in self.formulas() if formula.kind != "plain")
        return {cell: formula for formula in arrays for cell in formula.area.cells()}
