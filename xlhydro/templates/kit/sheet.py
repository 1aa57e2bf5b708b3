"""A calc sheet as a whole: its title block, sections and pages."""

import math
import struct
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path
from typing import TypeVar

from xlhydro.formula.quoting import quote_text
from xlhydro.templates import Edition, record
from xlhydro.templates.kit import recording, styles
from xlhydro.templates.kit.canvas import Canvas, Content, corners, fixed
from xlhydro.templates.kit.helper_cells import HelperCells
from xlhydro.templates.kit.paper import PORTRAIT, Paper, Plan, set_up_page, set_up_printing
from xlhydro.templates.kit.quantities import Quantity
from xlhydro.templates.kit.status import Problem, status_line
from xlhydro.templates.kit.styles import Style
from xlhydro.templates.pagination import paginate
from xlhydro.workbook import Area

T = TypeVar("T")

_SKETCHES = Path(__file__).parents[1] / "sketches"
_TITLE_ROWS = 4
_GAP_PIXELS, _LINE_PIXELS, _SKETCH_PIXELS = 8, 15.5, 128
#: A little more than the mean width of a character of 9-point text.
_CHARACTER_PIXELS = 4.95
#: In a narrower column, a label of the title block would shrink to make room for its indent.
_FIELD_PIXELS = 65
_NO_ADDIN = (
    "If results show #NAME?, the xlhydro add-in is missing: close without saving, run "
    "“xlhydro install”, and reopen. Boxed yellow cells are inputs."
)


@dataclass
class Panel:
    """A run of columns that is filled from the top down."""

    sheet: "CalcSheet"
    left: int
    width: int
    row: int

    @property
    def pixels(self) -> int:
        return self.sheet.canvas.pixels(self.left, self.width)

    def line(self, *cells: tuple[int, Content, Style], height: int = 1) -> list[Area]:
        """A row of (width, content, style). Returns each one's first cell."""
        canvas, column, placed = self.sheet.canvas, self.left, []
        for width, content, style in cells:
            if column == self.left > 1 and "align" not in style:
                style = style | {"align": "left", "indent": 1}  # away from the panel to the left
            placed.append(canvas.put(canvas.area(self.row, column, width, height), content, style))
            column += width
        self.row += height
        return placed

    def heading(self, text: str) -> None:
        self._title(text, styles.HEADING)

    def caption(self, text: str) -> None:
        self._title(text, styles.CAPTION)

    def _title(self, text: str, style: Style) -> None:
        if self is self.sheet.page:
            self.sheet.start_section()
        self.line((self.width, text, style))

    def sketch(self, name: str, rows: int, description: str) -> None:
        """A picture from the folder `sketches`, as large as fits in the next `rows` rows."""
        path = _SKETCHES / f"{name}.png"
        width, height = struct.unpack(">II", path.read_bytes()[16:24])
        room = self.pixels - 16, rows * self.sheet.row_pixels - 4
        scale = min(room[0] / width, room[1] / height)
        options = {"x_scale": scale, "y_scale": scale, "y_offset": 4, "description": description}
        options["x_offset"] = int(room[0] - scale * width) // 2 + 12
        self.sheet.canvas.sheet.insert_image(self.row - 1, self.left - 1, str(path), options)
        self.row += rows

    def prose(self, *paragraphs: str) -> None:
        per_line = int((self.pixels - 14) / _CHARACTER_PIXELS)
        lines = sum(len(textwrap.wrap(text, per_line)) for text in paragraphs)
        height = math.ceil(lines * _LINE_PIXELS / self.sheet.row_pixels)
        self.line((self.width, "\n".join(paragraphs), styles.PROSE), height=height)


class CalcSheet:
    """`page` is the full-width panel. `split` gives several side by side, until `join`."""

    def __init__(self, edition: Edition, plan: Plan, paper: Paper = PORTRAIT) -> None:
        self.edition, self.paper = edition, paper
        self.canvas = Canvas(edition.template.title)
        self.canvas.widths |= dict(enumerate(paper.widths, 1))
        self.helper_cells = HelperCells(self.canvas, plan.helpers_top, plan.helpers_left)
        self._described = recording.describe_edition(self.helper_cells, edition)
        self.page = Panel(self, 1, len(paper.widths), 1)
        #: The length of its lists, and whether that is more than it is shipped with.
        self.rows, self.long = edition.rows, edition.rows > edition.template.rows
        #: A sheet with much on it lowers this first, to no less than 16.
        self.row_pixels = 18
        #: The name of the step that gives the site's atmospheric pressure, if the sheet has one.
        self.atmosphere = ""
        self.verdicts: list[Area] = []
        self.what_ifs: list[Area] = []
        #: Cells that show four significant digits, whatever their unit makes of their size.
        self.significant: list[Area] = []
        self._problems: tuple[list[Problem], ...] = ([], [])
        self._first_problems: list[Problem] = []
        self._notices: list[str] = []
        self._lists: list[tuple[Area, Callable[[], None]]] = []
        self._main_list: Area | None = None
        self._main_list_ends_page = False
        self._bands: list[Area] = []
        self._unprinted: list[Callable[[], object]] = []
        self._last_printed_row = 0
        self._deferred: list[Problem] = []
        self._panels: tuple[Panel, ...] = ()
        self._section_starts: list[int] = []
        self._optional: list[record.OptionalRows] = []
        self._title_block()
        self._status = self.canvas.area(self.page.row, 1, self.page.width)
        self.canvas.heights |= {self.page.row: 32, self.page.row + 1: 20}
        self.page.row += 1
        self.page.line((self.page.width, _NO_ADDIN, styles.SMALL))

    @property
    def has_lists(self) -> bool:
        return bool(self._lists)

    def pick(self, si: T, us: T) -> T:
        """Whichever is for the units that the sheet starts in."""
        return us if self.edition.units == "US" else si

    def unit(self, metric: str, quantity: Quantity) -> str:
        """The unit that a drop-down starts with."""
        return self.pick(metric, quantity.in_place_of(metric))

    def split(self, *widths: int) -> tuple[Panel, ...]:
        """Panels of those widths, and one of the rest; by default two halves."""
        page, widths = self.page, widths or (self.page.width // 2,)
        self.start_section()
        lefts = accumulate(widths, initial=page.left)
        sizes = (*widths, page.width - sum(widths))
        self._panels = tuple(Panel(self, *at, page.row) for at in zip(lefts, sizes, strict=True))
        return self._panels

    def join(self) -> None:
        self.page.row = max(panel.row for panel in self._panels)
        self.gap()

    def gap(self) -> None:
        if self.canvas.heights.get(self.page.row - 1) != _GAP_PIXELS:
            self.canvas.heights[self.page.row] = _GAP_PIXELS
            self.page.row += 1
        self.start_section()

    def start_section(self) -> None:
        """A page may begin at the next row, unless that would part a heading from what follows it."""
        if not self._section_starts or self.page.row > self._section_starts[-1] + 1:
            self._section_starts.append(self.page.row)

    def print_only_with(self, entries: Area, top: int) -> None:
        """The rows from `top` to here need not be printed while `entries` has only its header row."""
        if not self._last_printed_row:
            rows = self.canvas.area(top, 1, len(self.paper.widths), self.page.row - top)
            self._optional.append(record.OptionalRows(rows, entries))

    def purpose(self, text: str, sketch: str = "", description: str = "") -> None:
        left, right = self.split(self.paper.label_columns + 1 if sketch else self.page.width)
        left.heading("Purpose")
        left.prose(text)
        if sketch:
            right.sketch(sketch, round(_SKETCH_PIXELS / self.row_pixels), description)
        self.join()

    def add_list(
        self, area: Area, finish: Callable[[], None], *, main: bool, ends_page: bool
    ) -> None:
        """For `EditableList`. `finish` is called once the sheet has been described."""
        self._lists.append((area, finish))
        if main:
            self._main_list, self._main_list_ends_page = area, ends_page

    def add_columns(self, pixels: Sequence[int]) -> int:
        """Columns of those widths to the right of all others, after a gap. Returns the first."""
        gap = max(self.canvas.widths) + 1
        self.canvas.widths |= dict(enumerate((_GAP_PIXELS, *pixels), gap))
        return gap + 1

    def band(self, title: str, pixels: Sequence[int], title_row: int, bottom: int) -> int:
        """More columns of the main list, which print on pages of their own. Returns the first."""
        left = self.add_columns(pixels)
        self._banner(Panel(self, left, len(pixels), 1))
        self.canvas.put(self.canvas.area(title_row, left, len(pixels)), title, styles.HEADING)
        self._bands.append(self.canvas.area(1, left, len(pixels), bottom))
        return left

    def problem(
        self, label: str, condition: str, message: str, *, first: bool = False, last: bool = False
    ) -> None:
        """If `condition` holds, and no earlier one, the status line gives `label` and `message`."""
        problems = self._first_problems if first else self._problems[last]
        problems.append((label, condition, message))

    def notice(self, sentence: str) -> None:
        """While the formula `sentence` gives any text, the status line adds it, and is no PASS."""
        self._notices.append(sentence)

    def defer(self, label: str, condition: str, message: str) -> None:
        """The same for a row of a list that rests on the sheet's inputs, which must be told of first."""
        self._deferred.append((label, condition, message))

    def inputs_are_read(self) -> None:
        """Here the deferred problems take their turn."""
        self._problems[0].extend(self._deferred)
        self._deferred.clear()

    def below_the_pages(self, describe: Callable[[], object]) -> None:
        """`describe` adds to `page` what is seldom used, and so is not printed."""
        self._unprinted.append(describe)

    def _end_pages(self) -> None:
        self._last_printed_row = self.page.row - 1
        for describe in self._unprinted:
            self.page.row += 1
            describe()

    def measured(self) -> Plan:
        """The plan that leaves no needless room, once the sheet has been described."""
        self._end_pages()
        return Plan(self.page.row + 2, max(self.canvas.widths) + 2)

    def close(self) -> bytes:
        canvas = self.canvas
        self._end_pages()
        self.inputs_are_read()
        for _, finish in self._lists:
            finish()
        self._notice_hidden_inputs()
        problems = [*self._first_problems, *self._problems[0], *self._problems[1]]
        verdicts = self.verdicts[0].span(self.verdicts[-1])
        status_line(self.helper_cells, self._status, problems, self._notices, verdicts)
        self._number_formats()
        canvas.heights = dict.fromkeys(range(1, self.page.row), self.row_pixels) | canvas.heights
        sections = self._sections()
        self._set_up_pages(sections)
        self._set_up_screen()
        recording.define_names(self.helper_cells, self.edition, self._described, self.what_ifs)
        recording.define_sections(canvas, sections, self._optional)
        self.helper_cells.close()
        return canvas.close()

    def _notice_hidden_inputs(self) -> None:
        """They count in the results, so a print without them could not be checked."""
        areas = sorted({fixed(one.entries) for one in self._optional})
        if areas:
            hidden = "+".join(
                f"COUNTA({area})-SUBTOTAL(103,{area})-COUNTA({header})+SUBTOTAL(103,{header})"
                for area, header in ((area, f"INDEX({area},1,0)") for area in areas)
            )
            count = self.helper_cells.helper("Inputs in hidden rows", f"={hidden}")
            self.notice(f'IF({count}>0,"Hidden rows hold inputs: use Show all rows.","")')

    def _sections(self) -> list[Area]:
        end = self._last_printed_row + 1
        starts = [row for row in self._section_starts if row < end]
        return [
            self.canvas.area(top, 1, self.page.width, following - top)
            for top, following in pairwise([*starts, end])
        ]

    def _set_up_pages(self, sections: list[Area]) -> None:
        canvas, whole = self.canvas, sections[-1]._replace(top=1)
        printed = [whole, *self._bands]
        if self._main_list_ends_page:
            listed, rest = whole._replace(bottom=sections[0].bottom), sections[1].span(sections[-1])
            printed = [listed, *self._bands, rest]
        starts, heights = [section.top for section in sections], canvas.heights.__getitem__
        pages = paginate(printed, starts, canvas.lists, _TITLE_ROWS, heights, self.paper.page)
        set_up_page(canvas, self.paper, self.edition.units)
        set_up_printing(canvas, printed, pages)

    def _set_up_screen(self) -> None:
        sheet = self.canvas.sheet
        sheet.set_selection(1, 1, 1, 1)
        if self._lists:
            sheet.hide_gridlines(1)  # on the screen they mark the spare rows, and nothing else
            sheet.freeze_panes(self._main_list.top if self._main_list else self._status.bottom, 0)

    def _title_block(self) -> None:
        page, canvas = self.page, self.canvas
        canvas.heights |= {1: 26, 2: 17, 3: 17, 4: 30}
        version = '="Calculation sheet · xlhydro "&IFERROR(HYDRO_VERSION(),"not found")'
        title = self.edition.template.title
        page.line((page.width - 4, title, styles.TITLE), (4, version, styles.BANNER))
        fields = iter(record.TITLE_BLOCK.items())
        for widths in ((page.width - 7, 2, 2),) * 2:
            column = 1
            for width, (name, label) in zip(widths, fields, strict=False):
                label = {"calc_number": "Calc no."}.get(name, label.removesuffix(" by"))
                tight = {"indent": 0} if canvas.widths[column] < _FIELD_PIXELS else {}
                canvas.put(canvas.area(page.row, column), label, styles.FIELD | tight)
                look = styles.ENTRY_TEXT | {
                    "num_format": "yyyy-mm-dd" if name == "calc_date" else "@"
                }
                entry = canvas.area(page.row, column + 1, width)
                canvas.put(entry, None, look, name)
                canvas.free_areas.append(entry)
                column += 1 + width
            page.row += 1
        _, tag, _, notes = page.line(
            (1, "Tag", styles.FIELD),
            (2, None, styles.ENTRY_NAME),
            (1, "Notes", styles.FIELD),
            (page.width - 4, None, styles.ENTRY_NOTES),
        )
        for name, entry in ((record.TAG, tag), (record.NOTES, notes)):
            canvas.name(name, entry)
        canvas.free_areas += [
            tag._replace(right=tag.left + 1),
            notes._replace(right=page.width),
        ]

    def _banner(self, panel: Panel) -> None:
        """The title block in one line."""
        fields = (("tag", ""), ("project", ""), ("calc_number", "calc "), ("revision", "revision "))
        parts = "".join(f'&IF({name}="","","  ·  {word}"&{name})' for name, word in fields)
        look = styles.TITLE | {"font_size": 10, "align": "left"}
        panel.line((panel.width, f"={quote_text(self.edition.template.title)}{parts}", look))

    def _number_formats(self) -> None:
        cells = " ".join(area.a1 for area in self.significant)
        for size, number_format in styles.SIGNIFICANT:
            rule = {"type": "cell", "criteria": "not between", "minimum": -size, "maximum": size}
            rule |= {
                "format": self.canvas.format({"num_format": number_format}),
                "stop_if_true": True,
            }
            self.canvas.sheet.conditional_format(
                *corners(self.significant[0]), rule | {"multi_range": cells}
            )
