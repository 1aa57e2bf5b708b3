"""The sizes of a worksheet's rows and columns, and how each cell lays out its text."""

from typing import NamedTuple

from xlhydro.formula.address import MAX_COLUMN
from xlhydro.workbook.model import Sheet, Workbook
from xlhydro.workbook.reader import is_set, number_setting, numbered_cells

#: Excel's own, for a file that gives none: in points, and in digits of the default font.
_ROW_HEIGHT, _COLUMN_WIDTH, _FONT_POINTS = 15.0, 9.14, 11.0
#: The width of a digit, as a share of the font's size.
_DIGIT_WIDTHS = {"calibri": 0.507, "carlito": 0.507, "arial": 0.556, "liberation sans": 0.556}


class TextFormat(NamedTuple):
    points: float = _FONT_POINTS
    bold: bool = False
    indent: int = 0
    wraps: bool = False
    shrinks: bool = False


class SheetSizes:
    def __init__(self, book: Workbook, sheet: Sheet) -> None:
        root = book.package.xml(sheet.part)
        defaults, setup = root.find("{*}sheetFormatPr"), root.find("{*}pageSetup")
        self.is_landscape = setup is not None and setup.get("orientation") == "landscape"
        #: The rows with a page break of the user's or the template's above them.
        self.page_starts = {
            int(number_setting(brk, "id")) + 1 for brk in root.iterfind("{*}rowBreaks/{*}brk")
        }
        self._row_height = number_setting(defaults, "defaultRowHeight", _ROW_HEIGHT)
        self._column_width = number_setting(defaults, "defaultColWidth", _COLUMN_WIDTH)
        self._widths: dict[int, float] = {}
        for run in root.iterfind("{*}cols/{*}col"):
            first, last = (min(int(number_setting(run, end)), MAX_COLUMN) for end in ("min", "max"))
            width = 0.0 if is_set(run, "hidden") else number_setting(run, "width", _COLUMN_WIDTH)
            self._widths |= dict.fromkeys(range(first, last + 1), width)
        self._heights: dict[int, float] = {}
        self._formats: dict[tuple[int, int], TextFormat] = {}
        formats, number = _text_formats(book), 0
        for row in root.iterfind("{*}sheetData/{*}row"):
            number = int(row.get("r", number + 1))
            self._heights[number] = number_setting(row, "ht", self._row_height)
            for _, column, cell in numbered_cells(row, number):
                self._formats[number, column] = formats.get(cell.get("s", "0"), TextFormat())

    def row_height(self, row: int) -> float:
        """In points, as the row is when it is not hidden."""
        return self._heights.get(row, self._row_height)

    def width(self, left: int, right: int) -> float:
        """Of a run of columns, in digits of the workbook's default font."""
        return sum(self._widths.get(n, self._column_width) for n in range(left, right + 1))

    def text_format(self, row: int, column: int) -> TextFormat:
        return self._formats.get((row, column), TextFormat())


def digit_width(book: Workbook) -> float | None:
    """The unit of its columns' widths in points, as Calc takes it; None if its font is not known."""
    part = book.part_of_kind("styles")
    font = book.package.xml(part).find("{*}fonts/{*}font") if part else None
    if font is None or (name := font.find("{*}name")) is None:
        return None
    share = _DIGIT_WIDTHS.get(name.get("val", "").lower())
    return share and share * number_setting(font.find("{*}sz"), "val", _FONT_POINTS)


def _text_formats(book: Workbook) -> dict[str, TextFormat]:
    """By the number that a cell gives."""
    if not (part := book.part_of_kind("styles")):
        return {}
    root, formats = book.package.xml(part), {}
    fonts = {str(n): font for n, font in enumerate(root.iterfind("{*}fonts/{*}font"))}
    for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
        if (font := fonts.get(style.get("fontId", "0"))) is not None:
            bold, alignment = font.find("{*}b"), style.find("{*}alignment")
            formats[str(number)] = TextFormat(
                points=number_setting(font.find("{*}sz"), "val", _FONT_POINTS),
                bold=bold is not None and is_set(bold, "val", default=True),
                indent=int(number_setting(alignment, "indent")),
                wraps=is_set(alignment, "wrapText"),
                shrinks=is_set(alignment, "shrinkToFit"),
            )
    return formats
