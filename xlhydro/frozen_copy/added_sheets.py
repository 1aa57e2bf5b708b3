"""Add xlhydro's own sheets and cell styles to a user's workbook."""

import posixpath
from collections.abc import Callable, Iterable
from copy import deepcopy
from importlib import resources
from itertools import count

from jinja2 import Environment, Template

from xlhydro.cells import Cell, CellError
from xlhydro.formula.printing import fixed_range, number_text
from xlhydro.workbook import Address, Editor
from xlhydro.workbook.package import (
    CONTENT_TYPES,
    Element,
    local_name,
    new_child,
    relationships_part,
)
from xlhydro.workbook.strings import escape, unescape
from xlhydro.workbook.tabs import defined_names_of, free_title

#: Whether each is bold, wraps, and has the quote prefix, so that editing leaves it text.
STYLES = {
    "text": (False, True, True),
    "value": (False, True, False),
    "heading": (True, False, False),
    "column": (True, True, True),
    "remark": (False, False, True),
}
#: Excel's limits, in characters and in points.
_MAX_CELL_TEXT, _MAX_ROW_HEIGHT = 32_767, 409
_LINE_HEIGHT = 15  # points
#: The order of a worksheet's elements, from its cells on.
_SHEET_ORDER = """sheetData sheetCalcPr sheetProtection protectedRanges scenarios autoFilter sortState
    dataConsolidate customSheetViews mergeCells phoneticPr conditionalFormatting
    dataValidations""".split()  # noqa: SIM905
_WORKSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"


def row_height(cells: Iterable[tuple[Cell, int]]) -> int:
    """A row's height in points, from each cell's value and column width.

    It is estimated here because not every program fits a row to its wrapped text.
    """
    # Wrapping at spaces leaves lines partly empty, so allow a quarter more than the text's length.
    lines = (len(text) * 5 // (4 * width) for text, width in cells if isinstance(text, str))
    return min(_LINE_HEIGHT * (max(lines, default=0) + 1), _MAX_ROW_HEIGHT)


def _stored(value: Cell) -> str:
    """Anything but a number is listed as text: an error here would be one more to explain."""
    if isinstance(value, CellError):
        value = value.code
    return escape(value[:_MAX_CELL_TEXT] if isinstance(value, str) else str(value).upper())


def _unused(spelling: Callable[[int], str], taken: set[str]) -> str:
    return next(name for n in count(1) if (name := spelling(n)).lower() not in taken)


def unused_title(editor: Editor, title: str) -> str:
    tabs = editor.xml(editor.book.part).find("{*}sheets")
    return free_title(title, (unescape(tab.get("name", "")) for tab in tabs))


def sheet_template(editor: Editor, name: str) -> Template:
    """The XML file of that name, which is beside this module."""
    environment = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"stored": _stored, "number": number_text}
    namespace = editor.xml(editor.book.part).tag.rpartition("}")[0].lstrip("{")
    source = (resources.files(__package__) / name).read_text(encoding="utf-8")
    return environment.from_string(source, {"namespace": namespace})


def add_sheet(
    editor: Editor, title: str, data: bytes, *, blank_row: int, hidden: bool = False
) -> None:
    """Add a sheet after the existing ones. Its print area is a blank cell, so it is not printed."""
    book = editor.book
    tabs, types = editor.xml(book.part).find("{*}sheets"), editor.xml(CONTENT_TYPES)
    links = editor.xml(relationships_part(book.part))
    folder = posixpath.join("/", posixpath.dirname(book.part))

    parts = {f"/{part}".lower() for part in book.package.parts}
    parts |= {override.get("PartName", "").lower() for override in types}
    part = _unused(lambda n: posixpath.join(folder, f"worksheets/sheet{n}.xml"), parts)
    key = _unused(lambda n: f"rId{n}", {link.get("Id", "").lower() for link in links})
    numbers = [tab.get("sheetId", "") for tab in tabs]
    number = max((int(n) for n in numbers if n.isdecimal() and len(n) < 10), default=0) + 1

    # The link's type and the id's namespace differ in Strict Open XML: copy an existing sheet's.
    kind = next(t for link in links if (t := link.get("Type", "")).endswith("/worksheet"))
    attribute = next(name for tab in tabs for name in tab.attrib if name.endswith("}id"))
    editor.put(part.lstrip("/"), data)
    new_child(types, "Override", PartName=part, ContentType=_WORKSHEET)
    new_child(links, "Relationship", Id=key, Type=kind, Target=posixpath.relpath(part, folder))
    tab = new_child(tabs, "sheet")
    tab.attrib.update({"name": title, "sheetId": str(number), attribute: key})
    if hidden:
        tab.set("state", "hidden")
    blank, position = Address(title, blank_row, 1), len(tabs.findall("{*}sheet")) - 1
    add_name(editor, "_xlnm.Print_Area", fixed_range(blank.area), localSheetId=str(position))


def add_name(editor: Editor, name: str, text: str, **attributes: str) -> None:
    element = new_child(defined_names_of(editor.xml(editor.book.part)), "definedName")
    element.attrib.update({"name": name, **attributes})
    element.text = text


def insert_in_sheet(root: Element, name: str) -> Element:
    """Add an element to a worksheet where the format requires it, before any others of its name."""
    before = _SHEET_ORDER[: _SHEET_ORDER.index(name)]
    place = max(n for n, child in enumerate(root) if local_name(child) in before)
    return new_child(root, name, place + 1)


def styles_of(editor: Editor) -> Element | None:
    part = editor.book.part_of_kind("styles")
    return editor.xml(part) if part else None


def add_styles(editor: Editor) -> dict[str, int]:
    """Add `STYLES` after the workbook's own formats, and give their numbers."""
    root = styles_of(editor)
    if root is None or None in (root.find("{*}cellXfs/{*}xf"), root.find("{*}fonts/{*}font")):
        return dict.fromkeys(STYLES, 0)
    fonts, formats = root.find("{*}fonts"), root.find("{*}cellXfs")
    fonts.append(font := deepcopy(fonts.find("{*}font")))
    if font.find("{*}b") is None:
        new_child(font, "b", 0)
    bold_font, numbers = str(_recount(fonts)), {}
    for name, (bold, wraps, is_text) in STYLES.items():
        own = dict.fromkeys(("numFmtId", "fontId", "fillId", "borderId"), "0")
        own |= {"fontId": bold_font, "applyFont": "1"} if bold else {}
        own |= {"quotePrefix": "1"} if is_text else {}
        added = new_child(formats, "xf", None, **own, applyAlignment="1")
        new_child(added, "alignment", horizontal="left", vertical="top", wrapText=str(int(wraps)))
        numbers[name] = _recount(formats)
    return numbers


def _recount(container: Element) -> int:
    """Update the `count` attribute, and return the index of the last child."""
    total = len(container.findall("{*}*"))
    container.set("count", str(total))
    return total - 1
