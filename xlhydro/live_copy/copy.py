"""Assemble a live copy: find the calls, compile them, write the sheets and test the result."""

from collections.abc import Iterator

from xlhydro.cells import as_grid
from xlhydro.engine import recalculate
from xlhydro.engine.printing import counted
from xlhydro.errors import HydroFileError
from xlhydro.formula.printing import LONGEST_FORMULA
from xlhydro.formula.rewriting import replace_spans
from xlhydro.frozen_copy.added_sheets import unused_title
from xlhydro.frozen_copy.copying import Copy
from xlhydro.frozen_copy.references import fix_spill_ranges
from xlhydro.frozen_copy.sheets import DataSheet, WorkingSheet, add_sheets
from xlhydro.frozen_copy.status import replace_note
from xlhydro.live_copy.block_writer import BlockWriter
from xlhydro.live_copy.call_sites import CallSites
from xlhydro.live_copy.cases import Block
from xlhydro.live_copy.drop_downs import add_drop_downs
from xlhydro.live_copy.input_formulas import always_recalculated
from xlhydro.live_copy.layout import Layout, WorkingSheets
from xlhydro.live_copy.missing_results import MissingResults
from xlhydro.live_copy.notes import notes
from xlhydro.live_copy.plan import planned
from xlhydro.live_copy.results import ResultFormulas
from xlhydro.live_copy.selftest import SelfTest
from xlhydro.live_copy.summary import summary
from xlhydro.progress import Stage, tracked
from xlhydro.review.audit.calculations import PRESENTING
from xlhydro.review.audit.outcome import Audit
from xlhydro.review.audit.sites import CallFinder
from xlhydro.review.audit.template import status_cells
from xlhydro.workbook import Address, Editor, Workbook

#: Each result of a call, or of an element of an array call, takes a row of some 10 to 60 cells.
MAX_RESULTS = 10_000
#: In characters. A heading quotes its call, which may be very long.
_MAX_HEADING = 1000
NOTE = (
    "This copy needs no add-in. What it cannot follow is #N/A, and its working sheets say why. "
    "Boxed yellow cells are inputs."
)
_REMARKS = (
    "The working of each xlhydro call, in plain formulas that need no add-in.",
    "A call is #N/A while its last line gives a reason: an input is outside what its formulas "
    "follow, or is one that it is pinned to.",
    "Values are in SI until the result. A symbol that has no line here is among the details.",
    "Lines such as f and f[2] are other ways to find one quantity. The equation that uses them "
    "chooses one.",
)
_DETAILS = (
    "The details of the working: the reading of texts, the fitted properties, the limits and checks.",
    "A step that the present inputs do not need is empty.",
    "NOW() adds nothing to a formula. It only makes sure that the formula is recalculated.",
)


def refuse_too_many_calls(book: Workbook) -> None:
    """Raise at once for a workbook that would prove too large only after minutes of work."""
    finder = CallFinder(book)
    _refuse_over_limit(sum(bool(finder.mentioned(formula.text)) for formula in book.formulas()))


def _refuse_over_limit(count: int) -> None:
    if count > MAX_RESULTS:
        raise HydroFileError(
            f"the workbook's calls give {count:,} results, and a live copy holds at most "
            f"{MAX_RESULTS:,}; split the workbook, or freeze it without --live"
        )


def _rank(block: Block) -> tuple[bool, bool]:
    """A checker looks for the physics first, so the conversions and the checks come last."""
    site = block.cases[0].site
    return site.is_check, not site.function or site.function.name in PRESENTING


class LiveCopy(Copy):
    def __init__(self, audit: Audit, *, snapshot: bool = False) -> None:
        super().__init__(audit, snapshot=snapshot)
        result = self.result
        self._ours = ours = {at for sheet in audit.sheets for at in sheet.cells}
        with Stage("Finding the calls"):
            self._sites = sites = CallSites(result, self._dependencies, ours)
        self._refuse_missing_values()
        self.problems = self._problems()
        self._refuse_too_many()
        self.blocks = planned(sites.all, sites.choices)

        editor = result.editor()
        self._layout = layout = Layout(self._new_sheets(editor))
        for block in tracked("Laying out the working", sorted(self.blocks, key=_rank)):
            BlockWriter(layout, block).write(self._title(block))
        layout.add_totals()
        with Stage("Writing the working"):
            self._write(editor)
        with Stage("Calculating the copy"):
            copy = recalculate(editor.workbook())
        self._test = SelfTest(sites, layout.result_cells, ours)
        self._test.run(result, copy)
        self._editor = copy.editor()

    def _refuse_too_many(self) -> None:
        sites = (s for s in self._sites.all if s.function and not s.function.returns_table)
        _refuse_over_limit(
            sum(len(rows) * len(rows[0]) for rows in (as_grid(s.result) for s in sites))
        )

    def _new_sheets(self, editor: Editor) -> WorkingSheets:
        titles = ("Working", "Working rows", "Working details", "Working lists")
        steps, rows, details, lists = (unused_title(editor, title) for title in titles)
        widths = (34, 16, 44, 22, 10, 50)
        return WorkingSheets(
            steps=WorkingSheet(steps, widths, remarks=(*_REMARKS, *self._origin)),
            rows=WorkingSheet(
                rows,
                widths=(30, 7, 24),
                remarks=["The working of arrays and columns of calls, a case to a row."],
            ),
            details=WorkingSheet(details, widths, remarks=_DETAILS),
            data_sheet=DataSheet(
                lists,
                widths=(22,),
                remarks=["The choices, fits, arrays and pinned values that the working uses."],
            ),
        )

    def _title(self, block: Block) -> str:
        site, last = block.cases[0].site, block.cases[-1].site
        where = site.where if site is last else f"{site.where} to {last.where}"
        label = self.labels.label(site.cell) if site.cell else ""
        what = f"={site.text}" if site.text else site.reason
        return f"{where}{f' ({label})' if label else ''}: {what}"[:_MAX_HEADING]

    def _write(self, editor: Editor) -> None:
        results = ResultFormulas(self._layout, self._sites.uses)

        def placed(text: str, where: object = "a call") -> str:
            text = results.placed(text)
            if len(text) > LONGEST_FORMULA:
                raise HydroFileError(
                    f"cannot make {where} live: its formula would be longer than a spreadsheet "
                    "allows; split it between cells"
                )
            return text

        for name in (name for name, text in self._dependencies.names.items() if text is None):
            editor.set_name(name, "#N/A")
        arrays = {f.area.first for f in self.book.formulas() if f.kind in ("array", "dynamic")}
        missing = MissingResults(self._sites.all, self._sites.precedents, self._ours)
        for owner in dict.fromkeys([*self._sites.edits, *sorted(arrays), *missing.tests]):
            edits = self._sites.edits.get(owner, {})
            old = self.book.formula(owner) if isinstance(owner, Address) else owner
            assert old is not None
            text = replace_spans(old.text, (0, len(old.text)), edits)
            if isinstance(owner, Address):
                is_array = results.needs_array(text)
                if owner in missing.tests:
                    text = missing.guarded(owner, text, len(results.placed(text)))
                text = always_recalculated(text) if is_array or owner in arrays else text
                editor.set_formula(owner, placed(text, owner), as_array=is_array)
            elif self._dependencies.names.get(owner, "") is not None:
                editor.set_name(owner, placed(text, owner))
        # A dynamic array whose whole formula is one call now has a fixed size.
        spills = {
            at: self.result.area(formula)
            for at, formula in self.formulas.items()
            if formula.kind == "dynamic" and (0, len(formula.text)) in self._sites.edits[at]
        }
        edited = {at: edits for at, edits in self._sites.edits.items() if type(at) is Address}
        if spills:
            fix_spill_ranges(editor, spills, {*edited, *arrays, *missing.tests})
        statuses = status_cells(self.book)
        for cell in statuses:
            replace_note(editor, cell, NOTE)
        # A calc sheet's status line gives the reason for an #N/A.
        ours = {cell.sheet for cell in statuses}
        others = {
            at: edits
            for at, edits in edited.items()
            if at.sheet not in ours and at not in self._ours
        }
        for cell, note in notes(others, results, self._layout, self._sites.precedents):
            editor.set_formula(cell, note)
        self._remove_other_dependencies(editor)
        add_drop_downs(editor, self._sites.choices.added, self._layout.sheets.data_sheet)
        for page in self._layout.sheets:
            page.rewrite(placed)
        add_sheets(editor, self._layout.sheets)

    def lines(self) -> Iterator[str]:
        yield from super().lines()
        if not self.blocks:
            yield "No formula needs the add-in."
            return
        yield from summary(self.blocks)
        test = self._test
        yield (
            f"Tested on changed inputs: {counted(test.agreed, 'result')} agreed with xlhydro's, "
            f"{test.withheld:,} gave no answer, and none differed."
        )
        yield "A unit, material or fluid follows its cell's drop-down list, and a pipe size its series."
        titles = ", ".join(f'"{page.title}"' for page in self._layout.sheets if page.is_used)
        yield f"The steps are on {titles}."
