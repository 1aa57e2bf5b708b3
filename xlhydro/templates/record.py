"""The record that each tab of a calc sheet carries of itself, in hidden defined names.

Names follow their cells through inserted rows, through copying the tab and through saving in another
program, so a sheet can be checked against its own record whichever release made it.
docs/development/formats.md has the formats.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from xlhydro.cells import Cell
from xlhydro.workbook import Address, Area, Workbook

FORMAT = 3
TEMPLATE_NAME, FORMAT_NAME, TAB_NAME = "xlhydro_template", "xlhydro_format", "xlhydro_tab"
FORMULA_PREFIX, WHAT_IF_PREFIX = "xlhydro_formula_", "xlhydro_whatif_"
LIST_PREFIX, COLUMN_PREFIX, ARRAY_PREFIX = "xlhydro_list_", "xlhydro_column_", "xlhydro_array_"
FREE_PREFIX, BASELINE_PREFIX = "xlhydro_free_", "xlhydro_baseline_"
SECTION_PREFIX, OPTIONAL_PREFIX = "xlhydro_section_", "xlhydro_optional_"
ENTRIES_PREFIX = "xlhydro_entries_"
#: By how much the array of a list's results is longer than the list, for rows that are inserted.
SPARE_ARRAY_ROWS = 50
#: Add rows cannot enlarge a chart. A helper of this name is 0, or else the length of lists that
#: an update must give the sheet, to make one large enough.
ROWS_NEEDED = "rows_needed"
#: After a list's prefix, the name of a helper with the most rows that the list may have.
MOST_ROWS_SUFFIX = "_most_rows"
TITLE_BLOCK = {
    "project": "Project",
    "calc_number": "Calc number",
    "revision": "Revision",
    "prepared_by": "Prepared by",
    "checked_by": "Checked by",
    "calc_date": "Date",
}

#: The tab's own free cells beside the title block. They never follow a cover.
TAG, NOTES = "tag", "notes"

_OWN_SUFFIX = "_"
_FIRST_FORMAT_WITH_TAB_CELLS = 2
_RANGE_NAME = re.compile(
    rf"({FORMULA_PREFIX}|{WHAT_IF_PREFIX}|{LIST_PREFIX}|{COLUMN_PREFIX}|{ARRAY_PREFIX})[0-9]+",
    re.IGNORECASE,
)
_OTHER_NUMBERED_NAME = re.compile(
    rf"({FREE_PREFIX}|{BASELINE_PREFIX}|{SECTION_PREFIX}|{OPTIONAL_PREFIX}|{ENTRIES_PREFIX})[0-9]+",
    re.IGNORECASE,
)
#: The cells of a list of 2,000 rows and 50 columns. A larger range has been tampered with.
_MOST_CELLS_IN_A_RANGE = 100_000


class Record(NamedTuple):
    template: str
    #: Where the template had formulas, with the sensitivity tables and the lists' present rows.
    formulas: list[Area]
    #: The sensitivity tables. They leave the design point on purpose, so they may well warn.
    what_ifs: list[Area]
    #: The names whose cells have been deleted.
    lost: list[str]


class OptionalRows(NamedTuple):
    """Rows that say nothing unless there are entries, such as the comparison of cases."""

    rows: Area
    #: The cells for those entries, from their header to their closing row.
    entries: Area


@dataclass(eq=False)
class Tab:
    """One calculation. In format 1 its helpers stand on a second, hidden sheet."""

    book: Workbook
    sheet: str
    template: str
    format: int = 1
    #: The units that it started in, and the length of its lists: 0 if it has none to size.
    units: str = "SI"
    rows: int = 0
    #: The row of the labels over its helpers. Nothing from there down is printed.
    helpers_top: int = 0

    def area(self, name: str) -> Area | None:
        """What a name means in this calculation; never the cells of another."""
        own = self.book.name(own_name(name), self.sheet)
        area = self.book.area(own.name if own else name, self.sheet)
        return area if area and (self.format == 1 or area.sheet == self.sheet) else None

    def names(self) -> dict[str, Area]:
        """Each name for cells of this calculation, as the manual spells it, without the record."""
        seen = (n.name for n in self.book.names if n.sheet in (None, self.sheet) and not n.hidden)
        names = dict.fromkeys(name.removesuffix(_OWN_SUFFIX) for name in seen if name[0] != "_")
        areas = {name: self.area(name) for name in names if not is_record_name(name)}
        return {name: area for name, area in areas.items() if area}

    @cached_property
    def has_workbooks_names(self) -> bool:
        """Whether names such as `status` are for this tab, and not for another or for none."""
        # Every sheet has both names. The second tells, if someone has redefined the first.
        named = self.book.area("status") or self.book.area("independent_result")
        return bool(named and named.sheet == self.sheet)

    def is_helper(self, cell: Address) -> bool:
        """Whether one of its cells is part of the unprinted working."""
        if self.format == 1:
            return cell.sheet != self.sheet
        return cell.sheet == self.sheet and cell.row >= self.helpers_top

    @cached_property
    def ranges(self) -> dict[str, Area | None]:
        """The record's ranges by their names in lower case; None for one that is lost."""
        owner = None if self.format == 1 else self.sheet
        names = (
            n.name for n in self.book.names if n.sheet == owner and _RANGE_NAME.fullmatch(n.name)
        )
        areas = {name.lower(): self.area(name) for name in names}
        return {
            name: area if area and area.size <= _MOST_CELLS_IN_A_RANGE else None
            for name, area in areas.items()
        }

    @property
    def lists(self) -> list[Area]:
        """Each list whose rows the user may edit, from its header to its closing row."""
        return self._ranges_named(LIST_PREFIX)

    @property
    def columns(self) -> list[Area]:
        """Each calculated column of a list, over the same rows as the list."""
        return self._ranges_named(COLUMN_PREFIX)

    @property
    def arrays(self) -> list[Area]:
        """Each array that a table function makes of a list."""
        return self._ranges_named(ARRAY_PREFIX)

    @property
    def free_areas(self) -> list[Area]:
        """The cells that the user may fill with anything, formulas included."""
        return list(self._numbered(FREE_PREFIX).values())

    @property
    def sections(self) -> list[Area]:
        """Each run of printed rows that belongs on one page."""
        return sorted(self._numbered(SECTION_PREFIX).values())

    @property
    def optional_rows(self) -> list[OptionalRows]:
        rows, entries = self._numbered(OPTIONAL_PREFIX), self._numbered(ENTRIES_PREFIX)
        return [OptionalRows(rows[number], entries[number]) for number in rows if number in entries]

    @cached_property
    def record(self) -> Record:
        filled, trials = list(self._filled_list_cells()), self._ranges_named(WHAT_IF_PREFIX)
        what_ifs = [area for area in trials if not any(map(area.overlap, self.lists))]
        formulas = [*self._ranges_named(FORMULA_PREFIX), *what_ifs, *self.arrays, *filled]
        what_ifs += [area for area in filled if any(map(area.overlap, trials))]
        lost = [name for name, area in self.ranges.items() if not area]
        return Record(self.template, formulas, what_ifs, lost)

    def _numbered(self, prefix: str) -> dict[str, Area]:
        """The ranges with that prefix that still exist, by their numbers."""
        names = (n.name.lower() for n in self.book.names if n.sheet == self.sheet)
        areas = {name: self.area(name) for name in names if name.startswith(prefix)}
        return {name.removeprefix(prefix): area for name, area in areas.items() if area}

    def _ranges_named(self, prefix: str) -> list[Area]:
        return [area for name, area in self.ranges.items() if area and name.startswith(prefix)]

    def _filled_list_cells(self) -> Iterator[Area]:
        """The lists' calculated columns, less the rows that were inserted and not filled down."""
        for whole in self.lists:
            columns = [area for area in self.columns if area.overlap(whole)]
            filled = {
                cell.row
                for column in columns
                for cell in list_body(column).cells()
                if self.book.formula(cell) or self.book.value(cell) is not None
            }
            for is_filled, run in groupby(range(whole.top, whole.bottom), filled.__contains__):
                rows = list(run)
                if is_filled:
                    yield from (area._replace(top=rows[0], bottom=rows[-1]) for area in columns)


def own_name(name: str) -> str:
    """The tab's own twin of one of the workbook's names, which is what its formulas use.

    When Calc copies a tab into a workbook that has a name of the same spelling, it ties the tab's
    formulas to that name, and so to another calculation's cell. No workbook's name ends like this.
    """
    return name + _OWN_SUFFIX


def is_record_name(name: str) -> bool:
    is_numbered = _RANGE_NAME.fullmatch(name) or _OTHER_NUMBERED_NAME.fullmatch(name)
    return bool(is_numbered) or name.lower() in (TEMPLATE_NAME, FORMAT_NAME, TAB_NAME)


def list_body(area: Area) -> Area:
    """The rows of a list, or of one of its columns, between its header and its closing row."""
    return area._replace(top=area.top + 1, bottom=area.bottom - 1)


def calc_tabs(book: Workbook) -> list[Tab]:
    """The calculations in a workbook, in the order of their tabs."""
    first_format = _tabs_in_format_1(book)
    tabs = (
        _tab_from_its_cells(book, sheet.name) or first_format.get(sheet.name)
        for sheet in book.sheets
    )
    return [tab for tab in tabs if tab]


def _tab_from_its_cells(book: Workbook, sheet: str) -> Tab | None:
    area = book.area(TAB_NAME, sheet)
    if not area or area.sheet != sheet:
        return None
    template, version, units, rows = (
        book.value(area.first._replace(row=area.top + down)) for down in range(4)
    )
    return Tab(
        book=book,
        sheet=sheet,
        template=str(template or ""),
        format=max(_whole_number(version), _FIRST_FORMAT_WITH_TAB_CELLS),
        units=str(units or ""),
        rows=_whole_number(rows),
        helpers_top=area.top - 1,
    )


def _whole_number(value: Cell) -> int:
    return int(value) if isinstance(value, float) else 0


def _tabs_in_format_1(book: Workbook) -> dict[str, Tab]:
    """Its record is the whole workbook's, so there is one at most."""
    marker, version = book.name(TEMPLATE_NAME), book.name(FORMAT_NAME)
    if not (marker and book.sheets) or (version and version.text != "1"):
        return {}
    status = book.area("status")
    sheet = status.sheet if status else book.sheets[0].name
    return {sheet: Tab(book, sheet, marker.text.strip('"'))}


def _tabs_named(book: Workbook, sheet: str | None) -> list[Tab]:
    return [tab for tab in calc_tabs(book) if sheet is None or tab.sheet.lower() == sheet.lower()]


def read_record(book: Workbook, sheet: str | None = None) -> Record | None:
    """The record of that tab, or of the first calculation; None if there is none."""
    return next((tab.record for tab in _tabs_named(book, sheet)), None)


def overtyped(book: Workbook, sheet: str | None = None) -> dict[Address, Cell]:
    """Each cell that held a formula in the template and holds none now, with what it does hold."""
    areas = (area for tab in _tabs_named(book, sheet) for area in tab.record.formulas)
    cells = sorted({cell for area in areas for cell in area.cells()})
    return {cell: book.value(cell) for cell in cells if not book.formula(cell)}


def title_block(book: Workbook, sheet: str | None = None) -> dict[str, Cell]:
    """The title block's cells by name. A date is a serial number, as the cell holds it."""
    tab = next(iter(_tabs_named(book, sheet)), None)
    areas = {name: tab.area(name) if tab else book.area(name, sheet) for name in TITLE_BLOCK}
    return {name: book.value(area.first) for name, area in areas.items() if area}
