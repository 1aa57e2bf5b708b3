"""What can be checked only in one of our own calc sheets, from the record that it carries."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property

from xlhydro.cells import Cell
from xlhydro.engine.dates import calendar_day
from xlhydro.engine.printing import cell_text, counted
from xlhydro.findings import (
    ALTERED,
    ERROR,
    ORIGIN,
    OVERTYPED,
    WARNING,
    Finding,
    Place,
)
from xlhydro.findings.wording import shown
from xlhydro.formula.calls import calls_any
from xlhydro.formula.syntax import is_arithmetic
from xlhydro.review.audit.calculations import Purpose
from xlhydro.review.audit.changes import TemplateChanges
from xlhydro.templates import TEMPLATES, record
from xlhydro.templates.baseline import baseline_of
from xlhydro.templates.labels import CalcSheetLabels
from xlhydro.templates.record import Tab
from xlhydro.workbook import Address, Labels, Recalculation, Workbook

#: A calc sheet has one of these names, though its record may have been removed.
_IDENTIFYING_NAMES = (
    record.TEMPLATE_NAME,
    "independent_result",
    record.own_name("independent_result"),
)
#: From 1 March 1900, before which Excel's calendar is a day out, to beyond any real date.
_DATE_SERIALS = range(61, 1_000_000)


def title_block(book: Workbook, sheet: str | None = None) -> dict[str, str]:
    """Each field that the workbook has, by its defined name."""
    fields = record.title_block(book, sheet)
    if isinstance(serial := fields.get("calc_date"), float) and int(serial) in _DATE_SERIALS:
        fields["calc_date"] = iso_date(book, serial)
    return {name: cell_text(value, 15, 200) for name, value in fields.items()}


def iso_date(book: Workbook, serial: float) -> str:
    return date(*calendar_day(book, int(serial))).isoformat()


def status_cells(book: Workbook) -> list[Address]:
    """The status line of each calc sheet's tab, whether or not it has its record."""
    found = []
    for sheet in (sheet.name for sheet in book.sheets):
        area = book.area(record.own_name("status"), sheet) or book.area("status", sheet)
        marked = any(book.name(mark, sheet) for mark in (*_IDENTIFYING_NAMES, record.TAB_NAME))
        if marked and area and area.sheet == sheet:
            found.append(area.first)
    return found


class SheetLabels(CalcSheetLabels):
    """In a calc sheet, what stands over the status line or over a label is no heading of it."""

    def __init__(self, result: Recalculation) -> None:
        super().__init__(result.book, result.value)
        self._status = status_cells(result.book)

    def name(self, cell: Address) -> str:
        name = super().name(cell)
        return name.removesuffix(record.own_name("")) if self._status else name

    def above(self, cell: Address) -> str:
        if cell in self._status:
            return "Status line"
        is_label = isinstance(self._book.value(cell), str) and not self._book.formula(cell)
        return "" if self._status and is_label else super().above(cell)


def calc_sheets(result: Recalculation) -> list["CalcSheet"]:
    tabs = record.calc_tabs(result.book)
    return [CalcSheet(result, tab, alone=len(tabs) == 1) for tab in tabs]


class CalcSheet:
    """One tab, which is a calculation of its own. `alone` says that the workbook has no other."""

    def __init__(self, result: Recalculation, tab: Tab, *, alone: bool) -> None:
        self.result, self.book, self.tab = result, result.book, tab
        self.title = TEMPLATES[tab.template].title if tab.template in TEMPLATES else tab.template
        self.title_block = title_block(self.book, tab.sheet)
        #: Where the template had formulas.
        self.cells = {cell for area in tab.record.formulas for cell in area.cells()}
        self._sheets = {tab.sheet, *(area.sheet for area in tab.record.formulas)}
        self._itself = "the workbook" if alone else f"the sheet {tab.sheet}"
        self._own: set[Place] = {f"the sheet {tab.sheet}"}

    @property
    def status(self) -> Cell:
        """The sheet's own status line, recomputed."""
        area = self.tab.area("status")
        return self.result.value(area.first) if area else None

    def owns(self, place: Place) -> bool:
        """Whether a finding at `place` is about this calculation."""
        return place.sheet in self._sheets if isinstance(place, Address) else place in self._own

    def purposes(self) -> dict[Address, Purpose]:
        found: dict[Address, Purpose] = {}
        for area in self.tab.record.formulas:
            if area in self.tab.record.what_ifs:
                found |= dict.fromkeys(area.cells(), "what-if")
            elif self.tab.is_helper(area.first):
                # The design's own calls stand there too. A trial asks HYDRO_CHECK why it failed.
                for cell in area.cells():
                    formula = self.book.formula(cell)
                    if formula and calls_any(formula.text, ["HYDRO_CHECK"]):
                        found[cell] = "helper"
        return found

    def findings(self, labels: Labels) -> list[Finding]:
        overtyped = list(self._overtyped())
        places = {finding.place for finding in overtyped}
        altered = [finding for finding in self._altered() if finding.place not in places]
        self._own.update(finding.place for finding in altered)
        return [*overtyped, *self._own_checks(labels), *altered]

    def _overtyped(self) -> Iterator[Finding]:
        inserted = set(self._changes.inserted_cells() if self._changes else ())
        for cell in self.cells - inserted:
            if not (formula := self.book.formula(cell)):
                value = self.book.value(cell)
                what = "has been cleared" if value is None else f"holds a typed {shown(value)}"
                yield Finding(OVERTYPED, cell, f"it {what} in place of its formula")
            elif is_arithmetic(formula.text):
                yield Finding(OVERTYPED, cell, f"its formula is now just ={formula.text}")

    def _own_checks(self, labels: Labels) -> Iterator[Finding]:
        """Such a check may know what no call does: the pump's own NPSHR, for one."""
        if str(self.status).startswith("ERROR") and (line := self.tab.area("status")):
            yield Finding(ERROR, line.first, f"the sheet's own verdict is {self.status}")
        # Such a status is about a list's rows, which no check below it tells of.
        if str(self.status).startswith("WARN. Row") and (line := self.tab.area("status")):
            yield Finding(WARNING, line.first, f"the sheet's own verdict is {self.status}")
        for name, area in self.tab.names().items():
            verdict = self.result.value(area.first) if name.endswith("_verdict") else None
            if verdict in ("WARN", "ERROR"):
                remark = self.result.value(labels.next_to(area.first))
                message = f"the sheet's own check reads {verdict}: {cell_text(remark, 7, 1000)}"
                yield Finding(WARNING, area.first, message)

    def _altered(self) -> Iterator[Finding]:
        if lost := self._changes.lost_ranges if self._changes else self.tab.record.lost:
            message = f"it has lost {counted(len(lost), 'range')} of formulas to deletion"
            yield Finding(ALTERED, self._itself, message)
        if self._changes:
            yield from self._changes.findings()
        else:
            message = (
                "its record is damaged or comes from a later release, so its formulas were not "
                "compared with the template's"
            )
            yield Finding(ORIGIN, self._itself, message)

    @cached_property
    def _changes(self) -> TemplateChanges | None:
        baseline = baseline_of(self.tab)
        # With ranges that the baseline lacks, the tab is not the edition that it claims to be.
        if baseline and self.tab.ranges.keys() <= baseline.ranges.keys():
            return TemplateChanges(self.tab, baseline)
        return None
