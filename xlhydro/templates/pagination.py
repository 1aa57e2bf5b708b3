"""Where a calc sheet's pages begin: when it is made, and again when it is prepared for printing."""

from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from xlhydro.workbook import Area


class PageSize(NamedTuple):
    """In pixels, what fits on both A4 and Letter when 9-point text prints at 7 points."""

    width: int
    height: int


PORTRAIT_PAGE, LANDSCAPE_PAGE = PageSize(900, 1188), PageSize(1270, 868)


class Pages(NamedTuple):
    #: The rows that need a page break above them.
    starts: list[int]
    #: The last of the rows that are repeated at the top of each page.
    repeated_rows: int


def paginate(
    printed: Sequence[Area],
    section_starts: Collection[int],
    lists: Sequence[Area],
    title_rows: int,
    row_pixels: Callable[[int], float],
    page: PageSize,
) -> Pages:
    """Fill each page with whole sections. A section that is longer than a page runs on.

    Each range of `printed` begins a page of its own. If the first section is a list that runs on,
    its headings are repeated with the title block.

    No break is left to the program. Calc would print 2% smaller if that saved a page, and might
    then put blank pages in place of the saved ones.
    """

    def height(top: int, end: int) -> float:
        return sum(map(row_pixels, range(top, end)))

    first, second = sorted(section_starts)[:2]
    main = (area for area in lists if first <= area.top < second)
    repeated = next((area.top for area in main if height(1, area.bottom) > page.height), title_rows)
    room, starts = page.height - height(1, repeated + 1), []
    for area in (area for area in printed if area.left == 1):
        inside = sorted(row for row in section_starts if max(area.top, first) < row <= area.bottom)
        used = 0.0
        for top, end in pairwise([max(area.top, repeated + 1), *inside, area.bottom + 1]):
            needed = height(top, end)
            runs_on = needed > room and used < room * 2 / 3
            if used and needed and used + needed > room and not runs_on:
                starts.append(top)
                used = 0
            for row in range(top, end):
                pixels = row_pixels(row)
                is_closing = row == end - 1  # blank, and thin enough for the page's spare room
                if used and pixels and used + pixels > room and not is_closing:
                    starts.append(row)
                    used = 0
                used += pixels
    return Pages(starts, repeated)
