"""On a user's own sheet, a notice that appears once the inputs of its frozen results are changed."""

import re
from collections.abc import Iterator
from functools import cached_property

from xlhydro.cells import Cell
from xlhydro.formula.address import MAX_COLUMN
from xlhydro.formula.printing import LONGEST_FORMULA, fixed_range
from xlhydro.frozen_copy.added_sheets import insert_in_sheet, styles_of
from xlhydro.frozen_copy.literals import long_text
from xlhydro.frozen_copy.precedents import CellSet, Precedents
from xlhydro.frozen_copy.rectangles import rectangles
from xlhydro.frozen_copy.sheets import DataSheet, Entry
from xlhydro.frozen_copy.status import OUT_OF_DATE, count_of_differences
from xlhydro.workbook import Address, Area, DefinedName, Editor, Formula, Sheet
from xlhydro.workbook.package import new_child
from xlhydro.workbook.styles import style_list

CHANGED = (
    f"{OUT_OF_DATE}. An input was changed or moved in this frozen copy, and the results do not "
    "follow. Undo the change, or ask the sender for a new copy."
)
#: Another program may calculate a formula's last digits differently.
_TOLERANCE = "1E-9"
#: It may also spell such a number differently within a text.
_UNSTEADY_NUMBER = re.compile(r"[0-9][0-9.]{11}|[0-9]E[-+][0-9]|0\.0000", re.IGNORECASE)
_RED = "FFC00000"


class StaleNotices:
    """Watches what is behind the `frozen` formulas, and behind the `names` that became values.

    `statuses` has the status line of each calc sheet, which watches that sheet's inputs itself.
    """

    def __init__(
        self,
        precedents: Precedents,
        stored: DataSheet,
        *,
        frozen: set[Address],
        names: set[DefinedName],
        statuses: list[Address],
    ) -> None:
        self._precedents, self._result, self._stored = precedents, precedents.result, stored
        self._frozen, self._names = frozen, names
        self._statuses = {cell.sheet: cell for cell in statuses}

    @cached_property
    def _stale(self) -> CellSet:
        return self._precedents.dependents_of(self._frozen, self._names)

    @cached_property
    def _taken(self) -> dict[str, set[Area]]:
        return self._precedents.taken()

    def add(self, editor: Editor, sheet: Sheet) -> Address | None:
        """Give a notice to a sheet that has or depends on frozen results, and return its cell."""
        result, stored = self._result, self._stored
        own = [f for f in sheet.formulas.values() if self._stale.within(result.area(f))]
        if not (counts := list(self._counts_of_changes(own, sheet.name))):
            return None
        # A blank column keeps the notice out of a list that is sorted or filtered.
        in_first_row = (area.right for area in self._taken[sheet.name] if area.top == 1)
        notice = Address(sheet.name, 1, 2 + max(in_first_row, default=-1))
        if notice.column > MAX_COLUMN:
            return None
        if len(total := "+".join(counts)) > LONGEST_FORMULA // 2:
            counts = list(self._counts_of_changes(own, stored.title))
            area = stored.reserve(f"Changes that concern {sheet.name}", len(counts), 1)
            for cell, count in zip(area.cells(), counts, strict=True):
                stored.put(cell.row, cell.column, Entry(0.0, formula=count))
            total = f"SUM({fixed_range(area)})"
        editor.set_formula(notice, f'IF(IFERROR({total}>0,TRUE),{long_text(CHANGED)},"")')
        editor.set_result(notice, "")
        results = rectangles(at for formula in own for at in result.area(formula).cells())
        _mark_while_shown(editor, notice, results)
        return notice

    def _counts_of_changes(self, formulas: list[Formula], home: str) -> Iterator[str]:
        """Formulas for the sheet `home`, each zero until something behind `formulas` changes."""
        read, statuses = self._sources(formulas)
        typed, numbers, texts = self._watched(read)
        for cells, count in (
            (typed, count_of_differences),
            (numbers, _count_of_moved_numbers),
            (texts, _count_of_changed_texts),
        ):
            for area in rectangles(cells):
                now = area.a1 if area.sheet == home else fixed_range(area)
                yield count(now, self._stored.snapshot(self._result, area))
        for status in sorted(statuses):
            start = f"LEFT({fixed_range(status.area)},{len(OUT_OF_DATE)})"
            yield f"IF({start}={long_text(OUT_OF_DATE)},1,0)"

    def _sources(self, formulas: list[Formula]) -> tuple[list[Area], set[Address]]:
        """The ranges that the frozen results behind these formulas read, and the status lines of
        the calc sheets among those results."""
        precedents, owners = self._precedents, self._precedents.owners
        read: list[Area] = []
        statuses: set[Address] = set()
        behind = precedents.behind(formula.area.first.area for formula in formulas)
        for formula in {owners[at] for at in behind if at in owners}:
            first, references = formula.area.first, precedents.of_formula(formula)
            names = self._names.intersection(references.names)
            if first.sheet in self._statuses:
                if names or first in self._frozen:
                    statuses.add(self._statuses[first.sheet])
            elif first in self._frozen:
                read += references.areas
            else:
                read += (area for n in names for area in precedents.of_text(n.text, first).areas)
        return read, statuses

    def _watched(self, read: list[Area]) -> tuple[set[Address], set[Address], set[Address]]:
        """The typed and blank cells behind these ranges; then the calculated numbers and texts.

        Any of those may be overtyped. What feeds a calculated number shows in that number.
        """
        result, owners = self._result, self._precedents.owners
        typed = self._precedents.typed_behind(read)
        near = self._precedents.behind(read, stops_at=lambda at: type(result.value(at)) is float)
        unsteady = {*result.volatile, *result.unevaluated}
        calculated = [at for at in near if at in owners and owners[at].area.first not in unsteady]
        numbers = {at for at in calculated if type(result.value(at)) is float}
        texts = {at for at in calculated if _is_steady_text(result.value(at))}
        # A status line reads differently in the copy.
        return typed, numbers, texts.difference(self._statuses.values(), result.doubtful)


def _is_steady_text(value: Cell) -> bool:
    return isinstance(value, str) and not _UNSTEADY_NUMBER.search(value)


def _count_of_moved_numbers(now: str, then: str) -> str:
    return f"SUMPRODUCT(--(ABS({now}-{then})>{_TOLERANCE}*ABS({then})))"


def _count_of_changed_texts(now: str, then: str) -> str:
    """A number that is joined to a text takes the decimal separator of whoever opens the file."""
    return count_of_differences(f'SUBSTITUTE({now},",",".")', f'SUBSTITUTE({then},",",".")')


def _mark_while_shown(editor: Editor, notice: Address, results: list[Area]) -> None:
    """While the notice shows, it is red, and the results are struck through."""
    styles, sheet = styles_of(editor), editor.book.sheet(notice.sheet)
    if styles is None or sheet is None:
        return
    formats = style_list(styles, "dxfs")
    root, shown = editor.xml(sheet.part), notice.area.fixed_a1
    for areas, emphasis in (([notice.area], "b"), (results, "strike")):
        font = new_child(new_child(formats, "dxf"), "font")
        new_child(font, emphasis)
        new_child(font, "color", rgb=_RED)
        formats.set("count", str(count := len(formats.findall("{*}dxf"))))
        # Calc applies only the first rule that holds, so this one goes before the user's.
        for other in root.iter("{*}cfRule"):
            other.set("priority", str(int(other.get("priority", "0")) + 1))
        rules = insert_in_sheet(root, "conditionalFormatting")
        rules.set("sqref", " ".join(area.a1 for area in areas))
        rule = new_child(rules, "cfRule", type="expression", dxfId=str(count - 1), priority="1")
        # The notice's row may have been deleted.
        new_child(rule, "formula").text = f'IFERROR({shown}<>"",TRUE)'
