"""One workbook's audit as a whole: what was found, what was covered, and the verdict."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Iterator

from xlhydro.engine import recalculate
from xlhydro.engine.printing import counted
from xlhydro.findings import (
    ADVICE,
    ALTERED,
    ERROR,
    HIDDEN_ERROR,
    KINDS,
    ORIGIN,
    UNCHECKED,
    WARNING,
    Finding,
    Kind,
    Place,
)
from xlhydro.findings.wording import name_place
from xlhydro.progress import Stage
from xlhydro.review.audit.accepted import Acceptances
from xlhydro.review.audit.bad_rows import led_to_inputs
from xlhydro.review.audit.calculations import CallExplainer
from xlhydro.review.audit.columns import OddCells
from xlhydro.review.audit.copies import dependent_copies, unrecorded
from xlhydro.review.audit.percentages import shares_read_as_numbers
from xlhydro.review.audit.saved import Comparison
from xlhydro.review.audit.sites import FROZEN_NAME, CallFinder
from xlhydro.review.audit.substitutes import substituted
from xlhydro.review.audit.tables import filled_down, tables_around
from xlhydro.review.audit.template import CalcSheet, SheetLabels, calc_sheets, title_block
from xlhydro.review.audit.totals import short_totals
from xlhydro.review.audit.unmade_calls import UnmadeCalls
from xlhydro.templates.labels import CalcSheetLabels
from xlhydro.templates.record import TITLE_BLOCK
from xlhydro.trace.grades import Grade
from xlhydro.unit_check import review_units
from xlhydro.workbook import Address, Recalculation, Workbook
from xlhydro.workbook.formula_forms import forms_of

#: The outcome that the gravest finding gives, and how the verdict then begins.
_OUTCOMES = {
    "fault": ("faults", "Faults found:"),
    "unchecked": ("incomplete", "Incomplete, so not passed:"),
    "notice": ("notices", "Needs your judgement:"),
}
#: The names of a calc sheet's own working, which the manual does not give.
_WORKING = re.compile(
    r"_(?:si|check|used|unit|difference|verdict)$|^independent_|^(?:status|notes)$"
)


def audit_workbook(book: Workbook) -> "Audit":
    result = recalculate(book, record_calls=True)
    with Stage("Checking"):
        return Audit(result)


class Audit:
    def __init__(self, result: Recalculation) -> None:
        self.result, book = result, result.book
        self.book = book
        self.sha256 = hashlib.sha256(book.package.data).hexdigest()
        self.labels: CalcSheetLabels = SheetLabels(result)
        self.title_block = title_block(book)
        #: Each tab that is one of our calc sheets.
        self.sheets = calc_sheets(result)
        tabs = [sheet.tab for sheet in self.sheets]
        self._unrecorded = {cell.sheet for cell in unrecorded(book, tabs)}
        self._finder = CallFinder(book)
        self.forms = forms_of(book)

        comparison = Comparison(result)
        self.states = comparison.states
        purposes = {cell: why for sheet in self.sheets for cell, why in sheet.purposes().items()}
        review = CallExplainer(result, self.forms, purposes)
        for finding in review.findings:
            if finding.kind is UNCHECKED and isinstance(finding.place, Address):
                self.states[finding.place] = "unchecked"
        self.tally = Counter(self.states.values())
        self.calculations = review.calculations
        unmade = UnmadeCalls(result, self._finder, self.calculations)
        #: The calls that the present inputs do not reach, by function.
        self.not_reached = unmade.not_reached

        #: A calc sheet's formulas that are as its template has them.
        self.vouched: set[Address] = set()
        #: Of the other formulas, how many had their units checked, and why each of the rest had not.
        self.units_checked = 0
        self.units_unchecked: dict[Address, str] = {}
        self.unit_of: Callable[[Address], str] = lambda _: ""

        found = [*comparison.findings, *review.findings, *unmade.findings]
        for sheet in self.sheets:
            found += sheet.findings(self.labels)
        found += dependent_copies(book, tabs)
        found += shares_read_as_numbers(result)
        found += self._outside_the_templates(found)
        found = led_to_inputs([*found, *self._about_the_file()], result, self.sheets)
        found = [_graded(finding) for finding in found]
        #: `accepted` has each finding that a checker has accepted, with the row that says why.
        found, self.accepted = Acceptances(result).sift(found)
        self.by_kind: dict[Kind, list[Finding]] = {
            kind: sorted(of_kind, key=lambda finding: (finding.grade, self._rank(finding)))
            for kind in KINDS
            if (of_kind := [finding for finding in found if finding.kind is kind])
        }

    @property
    def findings(self) -> list[Finding]:
        """The gravest kind first, and each kind by grade and then in the order of the workbook."""
        return [finding for found in self.by_kind.values() for finding in found]

    @property
    def outcome(self) -> str:
        return next((_OUTCOMES[kind.level][0] for kind in self.by_kind), "clean")

    @property
    def failed(self) -> bool:
        return self.outcome in ("faults", "incomplete")

    @property
    def verdict(self) -> str:
        text = self._verdict_on_findings()
        if self.accepted:
            text += f" The checker has accepted {counted(len(self.accepted), 'finding')}."
        if self.units_unchecked and not self.failed:
            text += (
                f" The units of {counted(len(self.units_unchecked), 'formula')} were not checked."
            )
        return text

    def _verdict_on_findings(self) -> str:
        if self.by_kind:
            gravest = next(iter(self.by_kind)).level
            counts: tuple[list[str], list[str]] = [], []
            for kind, found in self.by_kind.items():
                counts[kind.level != gravest].append(counted(len(found), kind.noun))
            rest = f" Also {', '.join(counts[1])}." if counts[1] else ""
            return f"{_OUTCOMES[gravest][1]} {', '.join(counts[0])}.{rest}"
        if self.accepted:
            return "No open findings."
        if not self.states:
            return "No findings, and nothing to check: the workbook has no formulas."
        calls = "" if self.result.calls or self.not_reached else " None calls xlhydro."
        return f"No findings. Every formula was recomputed, and agrees with its saved value.{calls}"

    def findings_of(self, sheet: CalcSheet) -> dict[Kind, int]:
        """How many of each kind one calculation has."""
        return Counter(finding.kind for finding in self.findings if sheet.owns(finding.place))

    def named_cells(self) -> set[Address]:
        """The calc sheets' inputs and results: the cells with a name that the manual gives."""
        names = (item for sheet in self.sheets for item in sheet.tab.names().items())
        return {
            area.first
            for name, area in names
            if area.size == 1 and name not in TITLE_BLOCK and not _WORKING.search(name)
        }

    def unprinted(self) -> set[Address]:
        """The calc sheets' helpers, checks and sensitivity tables, which are no part of the design.

        The design is the named cells, the lists, and any table that holds one of those.
        """
        cells = {cell for sheet in self.sheets for cell in sheet.cells}
        helpers = {c for sheet in self.sheets for c in sheet.cells if sheet.tab.is_helper(c)}
        design = self.named_cells()
        tables = [area for sheet in self.sheets for area in (*sheet.tab.lists, *sheet.tab.arrays)]
        seeds = filled_down(self.result, self.forms, (cells - helpers) & self.forms.keys())
        tables += [t for t in tables_around(self.result, seeds) if any(map(t.holds, design))]
        return helpers | {c for c in cells - design if not any(t.holds(c) for t in tables)}

    def _outside_the_templates(self, found: list[Finding]) -> list[Finding]:
        """The checks for formulas that no record vouches for."""
        known = {cell for sheet in self.sheets for cell in sheet.cells}
        self.vouched = known - {finding.place for finding in found if finding.kind is ALTERED}
        slips = []
        if self.forms.keys() - self.vouched:
            units = review_units(self.result, self.labels, self.forms, self._finder.functions)
            slips = [finding for finding in units.findings if finding.place not in self.vouched]
            self.units_checked, self.unit_of = len(units.checked - self.vouched), units.unit_of
            gaps = dict.fromkeys(self.result.unevaluated, "It could not be recomputed")
            gaps |= units.unchecked
            self.units_unchecked = {at: why for at, why in gaps.items() if at not in self.vouched}
        # A calc sheet with no record has its layout still, and catches errors on purpose.
        skipped = set(self._unrecorded)
        if self._unrecorded and not self.sheets:
            if not self.calculations:
                return slips  # a copy for a client, whose working cannot be told from the user's
            skipped.update(s.name for s in self.book.sheets if s.hidden)  # 0.1.0's helpers
        known.update(cell for cell in self.forms if cell.sheet in skipped)
        search = OddCells(self.result, self.forms, self._finder, known)
        odd: dict[Place, Finding] = {}
        for calculation in self.calculations:
            if not calculation.name:
                among = {finding.place: finding for finding in search.among(calculation.cells)}
                calculation.strays = list(among)
                odd |= among
        calling = {cell for c in self.calculations if not c.name for cell in c.cells}
        for cells in search.copies:
            if not calling.issuperset(cells):
                odd |= {finding.place: finding for finding in search.among(cells)}
        odd |= {finding.place: finding for finding in short_totals(self.result, known)}
        reported = {finding.place for finding in found if finding.kind is HIDDEN_ERROR}
        known.update(place for place in reported if isinstance(place, Address))
        hidden = (f for f in substituted(self.result, self.forms, known) if f.place not in reported)
        return [*slips, *odd.values(), *hidden]

    def _about_the_file(self) -> Iterator[Finding]:
        if self.book.name(FROZEN_NAME):
            message = "it is a frozen copy, whose xlhydro results are values; audit the original"
            yield Finding(UNCHECKED, "the workbook", message)
        elif self._unrecorded and not self.sheets:
            message = "it is a calc sheet without its hidden names, so overtyping would not be seen"
            yield Finding(ORIGIN, "the workbook", message)
        for function in self._finder.replaced:
            message = f"the workbook defines its own {function}, which is not xlhydro's"
            yield Finding(ORIGIN, f"the name {function}", message)
        for name in self.book.names:
            # Calc declares each function that a file calls by a name that stands for nothing.
            if (function := name.name.upper()) in self._finder.functions and name.text:
                message = (
                    f"it is spelt like the function {function}, which Excel probably lets it hide; "
                    f"rename it, to {name.name}_value for one"
                )
                yield Finding(ORIGIN, name_place(name), message, function)

    def _rank(self, finding: Finding) -> tuple[bool, int, int, int]:
        """An error that is only passed on comes after those that arise."""
        if isinstance(place := finding.place, Address):
            passed_on = finding.kind is ERROR and place in self.result.causes
            return passed_on, *self.book.position(place)
        return False, len(self.book.sheets), 0, 0


def _graded(finding: Finding) -> Finding:
    is_advice = finding.kind is WARNING and finding.grade is Grade.ADVICE
    return finding._replace(kind=ADVICE) if is_advice else finding
