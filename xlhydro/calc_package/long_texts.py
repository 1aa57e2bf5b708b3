"""Finding the printed texts that are too long for their cells, and the room that they need."""

import math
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


class LongText(NamedTuple):
    cells: Area
    is_wrapped: bool
    #: The height in points that it needs once it is wrapped.
    height: float


def long_texts(
    sheet: Sheet, sizes: SheetSizes, printed: Sequence[Area], page_pixels: int
) -> Iterator[LongText]:
    """Each text that needs more than one line. The widest of `printed` fills the page's width."""
    scale = page_pixels / (max(sizes.width(area.left, area.right) for area in printed) or 1)
    merged = {(area.top, area.left): area for area in sheet.merged}
    for (row, column), text in sheet.values.items():
        cell = Area(sheet.name, row, column, row, column)
        page = next((area for area in printed if area.overlap(cell)), None)
        if not (page and isinstance(text, str) and text and sizes.width(column, column)):
            continue
        cells, look = merged.get((row, column), cell), sizes.text_format(row, column)
        margins = _PADDING_PIXELS + _INDENT_PIXELS * look.indent
        if not look.wraps:
            right = cells.right
            if cells == cell and not look.shrinks:  # it runs on into empty cells
                while right < page.right and (row, right + 1) not in sheet.values:
                    right += 1
            smallest = look._replace(points=min(look.points, _LEAST_POINTS))
            needed = _pixels(text, smallest if look.shrinks else look)
            if needed <= scale * sizes.width(column, right) - margins:
                continue
        room = max(scale * sizes.width(column, cells.right) - margins, _INDENT_PIXELS)
        lines = sum(_line_count(paragraph, look, room) for paragraph in text.split("\n"))
        if lines > 1:
            yield LongText(cells, look.wraps, lines * look.points * _LINE_SPACING)


def _pixels(text: str, look: TextFormat) -> float:
    width = _ON_PAPER * xl_pixel_width(text) + _MORE_FOR_A_DIGIT * sum(map(str.isdigit, text))
    return float(width * look.points / _MEASURED_POINTS * (_BOLD if look.bold else 1))


def _line_count(paragraph: str, look: TextFormat, room: float) -> int:
    lines, used, space = 1, 0.0, _pixels(" ", look)
    for word in (_pixels(word, look) for word in paragraph.split(" ")):
        if used and used + word > room:
            lines, used = lines + 1, 0
        breaks = max(math.ceil(word / room) - 1, 0)  # in a word that is longer than a line
        lines, used = lines + breaks, used + word - breaks * room + space
    return lines
