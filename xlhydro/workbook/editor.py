"""Changing cells in a workbook's XML, and leaving every other part byte for byte as it was."""

from collections.abc import Callable, Mapping
from pathlib import Path

from xlhydro.cells import Cell
from xlhydro.errors import HydroFileError
from xlhydro.formula.address import Address, Area
from xlhydro.formula.names import DefinedName
from xlhydro.workbook.charts import chart_parts, refresh_chart
from xlhydro.workbook.model import Workbook
from xlhydro.workbook.package import (
    CONTENT_TYPES,
    Element,
    Package,
    relationships_part,
    serialise,
)
from xlhydro.workbook.reader import read_package
from xlhydro.workbook.sheet_xml import SheetXml
from xlhydro.workbook.strings import escape, unescape


class Editor:
    """Collects changes to a workbook, which itself stays as it was read.

    For what these methods do not cover, change the tree that `xml(part)` returns, or `put` a part.
    """

    def __init__(self, book: Workbook) -> None:
        self.book = book
        self._trees: dict[str, Element] = {}
        self._parts: dict[str, bytes | None] = {}
        self._sheets: dict[str, SheetXml] = {}
        self._order_dropped = False

    def xml(self, part: str) -> Element:
        """The tree of a part. Changes made to it are saved."""
        if part not in self._trees:
            self._trees[part] = self.book.package.xml(part)
        return self._trees[part]

    def view(self, part: str) -> Element:
        """The tree of a part as it stands. Changes made to it are saved only after `keep`."""
        return self._trees[part] if part in self._trees else self.book.package.xml(part)

    def keep(self, part: str, root: Element) -> None:
        self._trees[part] = root

    def put(self, part: str, data: bytes) -> None:
        """Add or replace a whole part. Its content type and relationships are the caller's."""
        self._trees.pop(part, None)
        self._parts[part] = data

    def remove(self, part: str, linked_from: str) -> None:
        """Remove a part, with its content type and the link to it from another part."""
        for name in (part, relationships_part(part)):
            self._trees.pop(name, None)
            self._parts[name] = None
        links = self.book.package.relationships(linked_from)
        for link in list(rels := self.xml(relationships_part(linked_from))):
            if link.get("Id") in links and links[link.get("Id")].target == part:
                rels.remove(link)
        for override in list(types := self.xml(CONTENT_TYPES)):
            if override.get("PartName", "").lower() == f"/{part.lower()}":
                types.remove(override)

    def set_value(self, cell: Address, value: Cell) -> None:
        """Make a cell a constant, in place of any formula in it. Text is never a formula."""
        if self._sheet(cell.sheet).set_constant(cell, value):
            self.drop_calculation_order()

    def freeze(self, cell: Address, value: Cell) -> None:
        """Put a formula's result in its place. Empty text is `=""`, or Calc would read it as 0."""
        self.set_value(cell, value)
        if value == "":
            self.set_formula(cell, '""')
            self.set_result(cell, "")

    def set_result(self, cell: Address, value: Cell) -> None:
        """Store the result of the formula that fills a cell. None stores no result."""
        self._sheet(cell.sheet).set_result(cell, value)

    def set_formula(self, cell: Address, text: str, *, as_array: bool = False) -> None:
        """Replace or add a cell's formula. An array stays an array, and a saved result stays."""
        self._sheet(cell.sheet).set_formula(cell, text.removeprefix("="))
        formula = self._sheet(cell.sheet).cells[cell.row, cell.column].find("{*}f")
        if as_array and formula.get("t") != "array":
            formula.attrib.update({"t": "array", "ref": cell.a1})
        self.drop_calculation_order()

    def set_spill(self, area: Area) -> None:
        """Record the cells that the array formula in the area's first cell now fills."""
        self._sheet(area.sheet).set_spill(area)

    def mark_stale(self, cell: Address) -> None:
        """Ask the next spreadsheet program that opens the file to recalculate a formula."""
        self._sheet(cell.sheet).mark_stale(cell)

    def set_name(self, name: DefinedName, text: str) -> None:
        """Change what a defined name stands for."""
        root = self.xml(self.book.part)
        titles = [unescape(tab.get("name", "")) for tab in root.iterfind("{*}sheets/{*}sheet")]
        scope = None if name.sheet is None else str(titles.index(name.sheet))
        for element in root.iterfind("{*}definedNames/{*}definedName"):
            if (unescape(element.get("name", "")), element.get("localSheetId")) == (
                name.name,
                scope,
            ):
                element.text = escape(text)

    def refresh_charts(
        self, value: Callable[[Address], Cell], calculated: Mapping[str, list[Cell]] | None = None
    ) -> None:
        """Bring the values that charts keep for previews into line with `value(cell)`.

        `calculated` gives the points of any source that is not a fixed range.
        """
        for part in chart_parts(self.book.package):
            if refresh_chart(root := self.view(part), self.book, value, calculated or {}):
                self.keep(part, root)

    def package(self) -> Package:
        for sheet in self._sheets.values():
            sheet.finish()
        trees = {part: serialise(root) for part, root in self._trees.items()}
        return self.book.package.changed(self._parts | trees)

    def workbook(self) -> Workbook:
        """The changed workbook, read afresh, with no file written."""
        return read_package(self.package())

    def save(self, path: Path, *, overwrite: bool = True) -> None:
        check_suffix(self.book, path)
        self.package().write(path, overwrite=overwrite)

    def _sheet(self, name: str) -> SheetXml:
        if name not in self._sheets:
            sheet = self.book.sheet(name)
            if sheet is None:
                raise KeyError(name)
            self._sheets[name] = SheetXml(sheet, self.xml(sheet.part))
        return self._sheets[name]

    def drop_calculation_order(self) -> None:
        """Excel rebuilds this list, and "repairs" a file in which it names a cell with no formula."""
        if not self._order_dropped:
            self._order_dropped = True
            for link in self.book.package.relationships(self.book.part).values():
                if link.kind == "calcChain":
                    self.remove(link.target, self.book.part)


def check_suffix(book: Workbook, path: Path) -> None:
    """Excel will not open a file whose name ends otherwise than its content needs."""
    if path.suffix.lower() != book.suffix:
        raise HydroFileError(
            f"cannot write {path}: a copy of {book.package.path.name} needs a name that ends in "
            f"{book.suffix}, or Excel will not open it"
        )
