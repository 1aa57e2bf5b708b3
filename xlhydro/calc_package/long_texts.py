"""Finding the printed texts that are too long for their cells, and the room that they need."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlsxwriter.utility import xl_pixel_width

from xlhydro.workbook import Area, Sheet
from xlhydro.workbook.sizes import SheetSizes, TextFormat

#: On a page of the template's width, a smaller font prints at under 7 points.
_LEAST_POINTS = 9
#: XlsxWriter measures 11-point Calibri in a screen's whole pixels. On paper, letters are a little
#: narrower than that, and each digit is wider.
_MEASURED_POINTS, _ON_PAPER, _MORE_FOR_A_DIGIT, _BOLD = 11, 0.985, 0.55, 1.025
_PADDING_PIXELS, _INDENT_PIXELS = 3, 10
_LINE_SPACING = 1.22
#: A line can end after a space or a hyphen.
_WORD = re.compile(r"[^ -]*[ -]|[^ -]+")


class LongText(NamedTuple):
    cells: Area
    #: Whether it has yet to be wrapped. It keeps its font, which on a tab that Calc has added is
    #: that of its conditional format.
    is_unwrapped: bool
    #: The height in points that it needs once it is wrapped.
    height: float


def long_texts(
    sheet: Sheet,
    sizes: SheetSizes,
    printed: Sequence[Area],
    entries: Sequence[Area],
    digit_pixels: float,
) -> Iterator[LongText]:
    """Each text that is too wide for its cell. What is typed among `entries` must keep to its own."""
    merged = {(area.top, area.left): area for area in sheet.merged}
    for (row, column), text in sheet.values.items():
        cell = Area(sheet.name, row, column, row, column)
        page = next((area for area in printed if area.overlap(cell)), None)
        if not (page and isinstance(text, str) and text and sizes.width(column, column)):
            continue
        cells, look = merged.get((row, column), cell), sizes.text_format(row, column)
        margins = _PADDING_PIXELS + _INDENT_PIXELS * look.indent
        if not look.wraps:
            right, smallest = cells.right, look._replace(points=min(look.points, _LEAST_POINTS))
            is_entry = (row, column) not in sheet.formulas and any(map(cell.overlap, entries))
            if cells == cell and not (look.shrinks or is_entry):  # it runs on into empty cells
                while right < page.right and (row, right + 1) not in sheet.values:
                    right += 1
            needed = _pixels(text, smallest if look.shrinks else look)
            if needed <= digit_pixels * sizes.width(column, right) - margins:
                continue
        room = max(digit_pixels * sizes.width(column, cells.right) - margins, _INDENT_PIXELS)
        lines = sum(_line_count(paragraph, look, room) for paragraph in text.split("\n"))
        if lines > 1 or not look.wraps:
            yield LongText(cells, not look.wraps, lines * look.points * _LINE_SPACING)


def _pixels(text: str, look: TextFormat) -> float:
    width = _ON_PAPER * xl_pixel_width(text) + _MORE_FOR_A_DIGIT * sum(map(str.isdigit, text))
    return float(width * look.points / _MEASURED_POINTS * (_BOLD if look.bold else 1))


def _line_count(paragraph: str, look: TextFormat, room: float) -> int:
    lines, used = 1, 0.0
    for word in _WORD.findall(paragraph):
        width = _pixels(word.rstrip(), look)
        if used and width and used + width > room:
            lines, used = lines + 1, 0
        breaks = max(math.ceil(width / room) - 1, 0)  # in a word that is longer than a line
        lines, used = lines + breaks, used + _pixels(word, look) - breaks * room
    return lines
