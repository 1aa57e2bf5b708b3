"""Giving their formats back to a list's inputs. A cell that is cut loses them, and its drop-down."""

from collections.abc import Iterator

from xlhydro.calc_package.steps import Step
from xlhydro.engine.printing import rectangles
from xlhydro.templates.record import Tab, list_body
from xlhydro.workbook import Address, Area, Workbook

#: The number of the built-in format "@".
_TEXT_FORMAT = "49"


def lost_formats(tab: Tab) -> Iterator[Step]:
    """Each input of a list is unlocked, so one that is locked has lost its format."""
    book, unlocked = tab.book, _unlocked_cells(tab.book, tab.sheet)
    for whole in tab.lists:
        for left in range(whole.left, whole.right + 1):
            column = list_body(whole)._replace(left=left, right=left)
            if any(map(column.overlap, tab.columns)):  # its cells are results
                continue
            if pattern := next((cell for cell in column.cells() if cell in unlocked), None):
                lost = (cell for cell in column.cells() if cell not in unlocked)
                yield from _restored(book, lost, pattern, is_text=unlocked[pattern])


def _restored(
    book: Workbook, cells: Iterator[Address], pattern: Address, *, is_text: bool
) -> Iterator[Step]:
    """A host can copy only a whole cell, so each entry is then made again.

    A formula is left as it is. So is a number among texts, which may show as a date or a percentage.
    """
    kinds = (type(None), str) if is_text else (type(None), str, float)
    entries = {
        cell: book.value(cell)
        for cell in cells
        if type(book.value(cell)) in kinds and not book.formula(cell)
    }
    for area in rectangles(entries):
        yield Step("copy", area.sheet, area.a1, pattern.a1)
        yield Step("clear", area.sheet, area.a1)
    for cell, entry in entries.items():
        if isinstance(entry, str | float):
            yield Step("value", cell.sheet, cell.a1, entry)


def _unlocked_cells(book: Workbook, title: str) -> dict[Address, bool]:
    """With whether each has the text format."""
    sheet, part = book.sheet(title), book.part_of_kind("styles")
    if not (sheet and part):
        return {}
    styles = book.package.xml(part)
    codes = styles.iterfind("{*}numFmts/{*}numFmt")
    texts = {_TEXT_FORMAT, *(one.get("numFmtId") for one in codes if one.get("formatCode") == "@")}
    formats = {
        str(number): style.get("numFmtId") in texts
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if any(one.get("locked") in ("0", "false") for one in style.iterfind("{*}protection"))
    }
    return {
        Area.parse(title, cell.get("r")).first: formats[cell.get("s")]
        for cell in book.package.stream(sheet.part, "c")
        if cell.get("s") in formats and cell.get("r")
    }
