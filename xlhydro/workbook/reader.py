"""Reading an .xlsx or .xlsm file. Nothing in it is run, and nothing that it links to is opened."""

import io
import math
import os
import zipfile
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path

from xlhydro.cells import Cell, CellError
from xlhydro.errors import HydroFileError, quoted
from xlhydro.formula.address import MAX_COLUMN, MAX_ROW, Address, Area, parse_cell
from xlhydro.formula.names import DefinedName
from xlhydro.formula.rewriting import shifter
from xlhydro.progress import Stage
from xlhydro.workbook.links import strip_addin_links
from xlhydro.workbook.macros import macro_functions
from xlhydro.workbook.model import Formula, FormulaKind, Sheet, Table, Workbook
from xlhydro.workbook.package import (
    CONTENT_TYPES,
    MAX_UNPACKED_BYTES,
    Element,
    Package,
    local_name,
    relationship_id,
)
from xlhydro.workbook.strings import string_item, unescape

#: A few bytes can claim an array of 17,000 million cells; all arrays together may fill this many.
MAX_ARRAY_CELLS = 5_000_000

#: Excel allows 8,192 characters as typed, and the file adds prefixes to them.
_MAX_FORMULA = 32_767
#: The serial number of 1 March 1900, the first date that Excel counts as the calendar does.
_FIRST_OF_MARCH_1900 = 61

_SUFFIXES = {
    "sheet.macroenabled.main+xml": ".xlsm",
    "template.macroenabled.main+xml": ".xltm",
    "addin.macroenabled.main+xml": ".xlam",
    "spreadsheetml.template.main+xml": ".xltx",
}


def open_workbook(path: str | os.PathLike[str]) -> Workbook:
    """Read a workbook. Raises HydroFileError, with one line that names the cause."""
    with Stage("Reading the workbook"):
        return read_package(Package.open(Path(path)))


def blank_workbook() -> Workbook:
    """One empty sheet, with no file behind it."""
    with zipfile.ZipFile(empty := io.BytesIO(), "w"):
        pass
    return Workbook(Package(empty.getvalue(), Path()), "", [Sheet("Sheet1", "")], [], [], {})


def read_package(package: Package) -> Workbook:
    part = _workbook_part(package)
    try:
        book = _read_workbook(package, part)
    except (ValueError, OverflowError) as error:
        raise package.damaged(quoted(error, 100)) from None
    if sum(f.area.size for f in book.formulas() if f.kind != "plain") > MAX_ARRAY_CELLS:
        raise HydroFileError(
            f"{package.path} is refused: its array formulas fill more than "
            f"{MAX_ARRAY_CELLS:,} cells"
        )
    for sheet in book.sheets:
        _refuse_overlaps(package, sheet)
    return book


def _refuse_overlaps(package: Package, sheet: Sheet) -> None:
    filled = set(sheet.formulas)
    for area in (formula.area for formula in sheet.formulas.values() if formula.kind != "plain"):
        for cell in islice(area.cells(), 1, None):
            if (cell.row, cell.column) in filled:
                raise package.damaged(f"{cell} has a formula, and is part of the array {area.a1}")
            filled.add((cell.row, cell.column))


def numbered_cells(row: Element, number: int) -> Iterator[tuple[int, int, Element]]:
    """The row, column and element of each cell in a `<row>`. A cell need not state its address."""
    column = 0
    for cell in row.iterchildren("{*}c"):
        address = cell.get("r")
        number, column = parse_cell(address) if address else (number, column + 1)
        if not (0 < number <= MAX_ROW and column <= MAX_COLUMN):
            raise ValueError("a cell lies outside the sheet")
        yield number, column, cell


def date_serial(iso: str, date1904: bool) -> float:
    """A date or a time as the number that a cell holds. Raises ValueError."""
    epoch = datetime(1904, 1, 1) if date1904 else datetime(1899, 12, 30)
    if "-" not in iso[: len("2024-")]:  # a time with no date
        iso = f"{epoch:%Y-%m-%d}T{iso.removeprefix('T')}"
    days = (datetime.fromisoformat(iso).replace(tzinfo=None) - epoch) / timedelta(days=1)
    # The 1900 system counts a 29 February 1900 that never was.
    return days - 1 if not date1904 and 1 <= days < _FIRST_OF_MARCH_1900 else days


def _workbook_part(package: Package) -> str:
    links = package.relationships("").values()
    part = next((link.target for link in links if link.kind == "officeDocument"), "xl/workbook.xml")
    if part.endswith(".bin") or (part not in package and "content.xml" in package):
        kind = "a binary .xlsb workbook" if part.endswith(".bin") else "an OpenDocument file"
        raise HydroFileError(f"{package.path} is {kind}; save it as .xlsx or .xlsm")
    if CONTENT_TYPES not in package or local_name(package.xml(part)) != "workbook":
        raise HydroFileError(f"{package.path} is not an .xlsx or .xlsm workbook")
    return part


def _read_workbook(package: Package, part: str) -> Workbook:
    root, related = package.xml(part), package.relationships(part)
    parts = {link.kind: link.target for link in related.values() if not link.external}
    book = Workbook(package, part, [], [], [], {}, suffix=_suffix(package))
    book.date1904 = is_set(root.find("{*}workbookPr"), "date1904")
    book.iterative = is_set(root.find("{*}calcPr"), "iterate")
    book.precision_as_displayed = not is_set(root.find("{*}calcPr"), "fullPrecision", True)

    for number, element in enumerate(root.iterfind("{*}externalReferences/{*}*"), 1):
        link = related.get(relationship_id(element))
        targets = package.relationships(link.target).values() if link else ()
        book.links[number] = next((target.target for target in targets), "")

    if "vbaProject" in parts:
        book.macro_functions = macro_functions(package, parts["vbaProject"])

    strings = []
    if "sharedStrings" in parts and parts["sharedStrings"] in package:
        strings = [string_item(item) for item in package.stream(parts["sharedStrings"], "si")]

    tabs = root.findall("{*}sheets/{*}sheet")
    titles = [unescape(tab.get("name", "")) for tab in tabs]
    if len({title.lower() for title in titles}) < len(titles):
        raise ValueError("two sheets have the same name")
    for tab, title in zip(tabs, titles, strict=True):
        link = related.get(relationship_id(tab))
        if link is None and relationship_id(tab):
            raise ValueError(f"the sheet {quoted(title)} is missing")
        if link and link.kind == "worksheet":
            if any(sheet.part == link.target for sheet in book.sheets):
                raise ValueError("two sheets share one part")
            sheet = Sheet(title, link.target, tab.get("state", "visible") != "visible")
            _SheetReader(book, sheet, strings).read()
            book.sheets.append(sheet)
            book.tables += _read_tables(package, sheet)

    for element in root.iterfind("{*}definedNames/{*}definedName"):
        scope = element.get("localSheetId")
        if scope is None or 0 <= int(scope) < len(titles):
            text = _formula_text(element, book)
            title_or_none = None if scope is None else titles[int(scope)]
            name = unescape(element.get("name", ""))
            book.names.append(DefinedName(name, title_or_none, text, is_set(element, "hidden")))
    return book


def _formula_text(element: Element, book: Workbook) -> str:
    if len(text := element.text or "") > _MAX_FORMULA:
        raise ValueError("a formula is far longer than Excel allows")
    return strip_addin_links(unescape(text).removeprefix("="), book.links)


def _suffix(package: Package) -> str:
    types = [e.get("ContentType", "").lower() for e in package.xml(CONTENT_TYPES).iter("{*}*")]
    return next((s for end, s in _SUFFIXES.items() for t in types if t.endswith(end)), ".xlsx")


def is_set(element: Element | None, name: str, default: bool = False) -> bool:
    value = None if element is None else element.get(name)
    return default if value is None else value in ("1", "true")


def number_setting(element: Element | None, name: str, default: float = 0) -> float:
    """A size, a position or an id. No result depends on one, so a damaged one counts as missing."""
    try:
        number = default if element is None else float(element.get(name, default))
    except ValueError:
        return default
    return number if 0 <= number < math.inf else default


def _read_tables(package: Package, sheet: Sheet) -> Iterator[Table]:
    for link in package.relationships(sheet.part).values():
        if link.kind == "table":
            root = package.xml(link.target)
            sheet.filtered |= root.find("{*}autoFilter/{*}filterColumn/{*}*") is not None
            columns = root.iterfind("{*}tableColumns/{*}tableColumn")
            yield Table(
                root.get("displayName") or root.get("name", ""),
                Area.parse(sheet.name, root.get("ref", "")),
                tuple(unescape(column.get("name", "")) for column in columns),
                int(root.get("headerRowCount", 1)),
                int(root.get("totalsRowCount", 0)),
            )


class _SheetReader:
    def __init__(self, book: Workbook, sheet: Sheet, strings: list[str]) -> None:
        self.book, self.sheet, self.strings = book, sheet, strings
        #: Each shared formula's first cell, its text for any other cell, and its length.
        self.shared_formulas: dict[str, tuple[Address, Callable[[int, int], str], int]] = {}
        #: The other cells of the shared formulas, each with its formula's id.
        self.sharing_cells: list[tuple[Address, str]] = []

    def read(self) -> None:
        sheet, number = self.sheet, 0
        for element in self.book.package.stream(sheet.part, "row", "mergeCell", "filterColumn"):
            if local_name(element) == "filterColumn":
                sheet.filtered |= len(element) > 0
            elif local_name(element) == "mergeCell":
                sheet.merged.append(Area.parse(sheet.name, element.get("ref", "")))
            elif local_name(element.getparent()) == "sheetData":
                number = int(element.get("r", number + 1))
                if is_set(element, "hidden"):
                    sheet.hidden_rows.add(number)
                for row, column, cell in numbered_cells(element, number):
                    if len(cell):
                        self.cell(Address(sheet.name, row, column), cell)
        for at, group in self.sharing_cells:
            if group not in self.shared_formulas:
                raise ValueError(f"{at} shares a formula that is not in the file")
        if (
            sum(self.shared_formulas[group][2] for _, group in self.sharing_cells)
            > MAX_UNPACKED_BYTES
        ):
            raise self.book.package.too_large()
        for at, group in self.sharing_cells:
            first, shifted, _ = self.shared_formulas[group]
            text = shifted(at.row - first.row, at.column - first.column)
            sheet.formulas[at.row, at.column] = Formula(text, "plain", at.area)

    def cell(self, at: Address, cell: Element) -> None:
        key, kind = (at.row, at.column), cell.get("t", "n")
        for child in cell:
            name = local_name(child)
            if name == "v" and (child.text or kind == "str"):
                try:
                    self.sheet.values[key] = self.value(kind, child.text or "")
                except (ValueError, IndexError):
                    raise ValueError(f"the value in {at} cannot be read") from None
            elif name == "is":
                self.sheet.values[key] = string_item(child)
            elif name == "f" and (formula := self.formula(at, cell, child)):
                self.sheet.formulas[key] = formula

    def value(self, kind: str, text: str) -> Cell:
        if kind == "n":
            if text.startswith("#"):
                return CellError(text)
            return number if math.isfinite(number := float(text)) else CellError("#NUM!")
        if kind == "s":
            if int(text) < 0:
                raise IndexError(text)
            return self.strings[int(text)]
        if kind == "b":
            return text.strip().lower() in ("1", "true")
        if kind == "e":
            return CellError(text)
        if kind == "d":
            return date_serial(text, self.book.date1904)
        return unescape(text)

    def formula(self, at: Address, cell: Element, element: Element) -> Formula | None:
        text = _formula_text(element, self.book)
        form = element.get("t")
        if form == "shared" and text:
            self.shared_formulas[element.get("si", "")] = at, shifter(text), len(text)
        elif form == "shared":
            self.sharing_cells.append((at, element.get("si", "")))
            return Formula("", "plain", at.area)
        elif form == "dataTable" or (form == "array" and text):
            area = Area.parse(at.sheet, element.get("ref", at.a1))
            if area.first != at:
                if area.holds(at):
                    return None  # some programs repeat the formula in each cell of the array
                raise ValueError(f"the array formula in {at} lies outside its own range")
            if form == "dataTable":
                return Formula(_table_formula(element), "table", area)
            kind: FormulaKind = "dynamic" if cell.get("cm", "0") != "0" else "array"
            return Formula(text, kind, area)
        return Formula(text, "plain", at.area) if text else None


def _table_formula(element: Element) -> str:
    """A what-if table as Excel shows it: TABLE(row input cell, column input cell)."""
    first, second = (
        "#REF!" if is_set(element, f"del{n}") else element.get(f"r{n}", "") for n in (1, 2)
    )
    if is_set(element, "dt2D"):
        return f"TABLE({first},{second})"
    return f"TABLE({first},)" if is_set(element, "dtr") else f"TABLE(,{first})"
