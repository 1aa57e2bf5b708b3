"""Turning each formula that needs the add-in into its value."""

from collections import defaultdict
from collections.abc import Iterator

from xlhydro.engine import recalculate
from xlhydro.engine.printing import counted
from xlhydro.findings import UNCHECKED
from xlhydro.findings.wording import name_place, places, shown
from xlhydro.formula.calls import calls_any
from xlhydro.frozen_copy.added_sheets import unused_title
from xlhydro.frozen_copy.copying import Copy
from xlhydro.frozen_copy.listing import Listed, add_listing
from xlhydro.frozen_copy.precedents import Precedents
from xlhydro.frozen_copy.references import fix_spill_ranges
from xlhydro.frozen_copy.sheets import DataSheet, add_sheets
from xlhydro.frozen_copy.stale_notice import StaleNotices
from xlhydro.frozen_copy.status import guard_status_lines
from xlhydro.review.audit.outcome import Audit
from xlhydro.review.audit.saved import agree
from xlhydro.review.audit.template import status_cells
from xlhydro.templates.cover import find_cover
from xlhydro.workbook import Address, Editor, Formula
from xlhydro.workbook.package import remove_element


class Frozen(Copy):
    def __init__(self, audit: Audit, *, snapshot: bool = False) -> None:
        super().__init__(audit, snapshot=snapshot)
        self._editor = self._edited()
        self._also_frozen = self._would_change()
        if self._also_frozen:
            self.formulas |= self._also_frozen
            self._editor = self._edited()
        self._refuse_missing_values()
        self.problems = self._problems()
        self._guarded: list[Address] = []
        self._notices: list[Address] = []
        if self.formulas or self._dependencies.names:
            self._watch_inputs()
        rows = [*self._listed_cells(), *self._listed_names(), *self.removed]
        #: The name of the sheet that lists the formulas; "" if there is nothing to list.
        self.listing = (
            add_listing(self._editor, rows, self._origin) if rows and self.book.sheets else ""
        )

    def _watch_inputs(self) -> None:
        editor = self._editor
        stored = DataSheet(
            unused_title(editor, "Frozen inputs"),
            widths=(22,),
            remarks=["The inputs as they were frozen. Each sheet compares its own with these."],
        )
        precedents, frozen = Precedents(self.result), set(self.formulas)
        self._guarded = guard_status_lines(editor, self._audit, precedents, frozen, stored)
        statuses, cover = status_cells(self.book), find_cover(self.book)
        notices = StaleNotices(
            precedents,
            stored,
            frozen=frozen,
            names={name for name, text in self._dependencies.names.items() if text},
            statuses=statuses,
        )
        # The cover repeats each calc sheet's status line.
        ours = {cell.sheet for cell in statuses} | ({cover.sheet} if cover else set())
        others = (sheet for sheet in self.book.sheets if sheet.name not in ours)
        self._notices = [cell for sheet in others if (cell := notices.add(editor, sheet))]
        add_sheets(editor, [stored], hidden=True)

    def _edited(self) -> Editor:
        result, editor = self.result, self.result.editor()
        for formula in self.formulas.values():
            for cell in result.area(formula).cells():
                editor.freeze(cell, result.value(cell))
        for name, text in self._dependencies.names.items():
            editor.set_name(name, text or "#N/A")
        arrays = {at: result.area(f) for at, f in self.formulas.items() if f.kind != "plain"}
        if arrays:
            fix_spill_ranges(editor, arrays, set(self.formulas))
        self._remove_other_dependencies(editor)
        self._remove_overtyping_alarms(editor)
        return editor

    def _remove_overtyping_alarms(self, editor: Editor) -> None:
        """A calc sheet colours a list's row that has values where its formulas should be."""
        ours = {sheet.tab.sheet for sheet in self._audit.sheets}
        for sheet in (sheet for sheet in self.book.sheets if sheet.name in ours):
            for rule in list(editor.xml(sheet.part).iter("{*}cfRule")):
                if calls_any(rule.findtext("{*}formula") or "", ["ISFORMULA"]):
                    remove_element(rule)

    def _would_change(self) -> dict[Address, Formula]:
        """The other formulas that would give something else in the copy, as a what-if table would."""
        others = [f for f in self.book.formulas() if f.area.first not in self.formulas]
        if not (others and (self.formulas or self._dependencies.names)):
            return {}
        result, again = self.result, recalculate(self._editor.workbook())
        found = {}
        for formula in others:
            if (first := formula.area.first) in result.volatile:
                continue
            if first in result.unevaluated or first in result.doubtful:
                changes = formula.kind == "table"
            else:
                cells = result.area(formula).cells()
                changes = not all(agree(result.value(cell), again.value(cell)) for cell in cells)
            if changes:
                found[first] = formula
        return found

    def _listed_cells(self) -> Iterator[Listed]:
        notes: dict[Address, list[str]] = defaultdict(list)
        for cell in self._also_frozen:
            notes[cell].append("it would have changed once the other cells were values")
        for cell in self._guarded:
            notes[cell].append(
                "a plain formula now watches the inputs, and tells if one is changed"
            )
        for finding in (f for findings in self.problems.values() for f in findings):
            kind, place, message, _, values, *_ = finding
            if isinstance(place, Address):
                formula = self.book.formula(place)
                if values:
                    message = f"the original's saved value was {shown(values[0], 15)}"
                elif kind is UNCHECKED:
                    message = f"not checked: {message}"
                if formula and place != formula.area.first:
                    message = f"{place.a1}: {message}"
                notes[formula.area.first if formula else place].append(message)
        for formula in self.book.formulas():
            if (first := formula.area.first) in self.formulas:
                area = self.result.area(formula)
                text = f"{{={formula.text}}}" if formula.kind == "array" else f"={formula.text}"
                value = self.result.value(first) if area.size == 1 else counted(area.size, "value")
                own = notes.get(first, [])
                note = "; ".join(own[:3] + ["…"] * (len(own) > 3))
                yield Listed(
                    sheet=first.sheet,
                    where=area.a1,
                    label=self.labels.label(first),
                    formula=text,
                    value=value,
                    note=note,
                )

    def _listed_names(self) -> Iterator[Listed]:
        for name, text in self._dependencies.names.items():
            note = "it has no one value, so the cells that used it are values instead"
            note = "it now stands for its value" if text else note
            where = name_place(name._replace(sheet=None))
            yield Listed(
                sheet=name.sheet or "",
                where=where,
                formula=f"={name.text}",
                value=text or "#N/A",
                note=note,
            )

    def lines(self) -> Iterator[str]:
        yield from super().lines()
        if not self.listing:
            yield "No formula needs the add-in."
            return
        what = counted(len(self.formulas), "formula")
        if self._dependencies.names:
            what += f" and {counted(len(self._dependencies.names), 'defined name')}"
        yield f'Froze {what}, listed on the sheet "{self.listing}". Frozen results do not follow the inputs.'
        if self._notices:
            yield f"If an input is changed, OUT OF DATE appears in {places(self._notices, 3)}."
