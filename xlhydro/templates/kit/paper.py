"""How a sheet lies on paper."""

from typing import NamedTuple

from xlhydro.templates.kit import styles
from xlhydro.templates.kit.canvas import Canvas, full
from xlhydro.templates.pagination import LANDSCAPE_PAGE, PORTRAIT_PAGE, Pages, PageSize
from xlhydro.workbook import Area

_A4, _LETTER = 9, 1
#: The width of the paper, and of what is printed on it, upright and sideways.
_PAPER_INCHES, _PRINTED_INCHES = {"SI": (8.27, 11.69), "US": (8.5, 11.0)}, (7.5, 10.5)


class Paper(NamedTuple):
    #: The columns' widths, in pixels.
    widths: tuple[int, ...]
    landscape: bool = False
    #: How many columns a label takes, such as that of a check or of a step of the working.
    label_columns: int = 3

    @property
    def page(self) -> PageSize:
        return LANDSCAPE_PAGE if self.landscape else PORTRAIT_PAGE


class Plan(NamedTuple):
    """Where the helper cells begin. The defaults leave room for any trial."""

    helpers_top: int = 5000
    helpers_left: int = 200


PORTRAIT = Paper((75,) * 12)
#: The same for a sheet with a list that begins with names, since a list can merge no cells.
PORTRAIT_WITH_NAMES = Paper((150, *(75,) * 10), label_columns=2)


def set_up_page(canvas: Canvas, paper: Paper, units: str) -> None:
    """The sizes of the rows and columns, and the paper with its margins and footer."""
    sheet = canvas.sheet
    for row, height in canvas.heights.items():
        sheet.set_row_pixels(row - 1, height)
    white = canvas.format(styles.PAPER) if canvas.lists else None
    for column, width in canvas.widths.items():
        sheet.set_column_pixels(column - 1, column - 1, width, white)
    sheet.hide_gridlines(2)
    sheet.set_paper(_LETTER if units == "US" else _A4)
    if paper.landscape:
        sheet.set_landscape()
    side = (_PAPER_INCHES[units][paper.landscape] - _PRINTED_INCHES[paper.landscape]) / 2
    sheet.set_margins(left=side, right=side, top=0.35, bottom=0.5)
    sheet.center_horizontally()
    # With a limit on the height as well, Excel would ignore the page breaks.
    sheet.fit_to_pages(1, 0)
    sheet.set_footer("&L&9&F, &A&R&9Page &P of &N", {"margin": 0.3})


def set_up_printing(canvas: Canvas, printed: list[Area], pages: Pages) -> None:
    sheet = canvas.sheet
    sheet.repeat_rows(0, pages.repeated_rows - 1)
    sheet.print_area_range = ",".join(map(full, printed))  # print_area takes only one range
    sheet.set_h_pagebreaks([row - 1 for row in pages.starts])
