"""What `xlhydro calc` prints: the results by sheet, and last whatever needs attention."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import TypeVar

from xlhydro.cells import Cell, CellError
from xlhydro.engine.printing import (
    aligned,
    cell_ranges,
    cell_text,
    counted,
    printable,
    rectangles,
)
from xlhydro.workbook import Address, Area, Labels, Recalculation, Sheet, locate, relative_form

T = TypeVar("T")

_DIGITS = 6
#: A formula filled over more cells than this is shown as one line.
_LONGEST_RUN = 6
_ARRAY_ROWS, _ARRAY_COLUMNS = 12, 8
_SHEET_LINES = 150
_LISTED_PROBLEMS = 50
_LABEL_WIDTH, _TEXT_WIDTH = 40, 70


def report_lines(
    result: Recalculation,
    settings: Mapping[str, Cell],
    *,
    everything: bool = False,
    only: Collection[Area] | None = None,
    labels: Labels | None = None,
) -> Iterator[str]:
    """`only` limits the results to those ranges, unless `everything` is asked for. Errors all show."""
    report = _Report(result, everything, labels or Labels(result.book, result.value))
    for name, value in settings.items():
        target = locate(result.book, name)
        where = f" ({target})" if isinstance(target, Address) and name != str(target) else ""
        shown = f'"{value}"' if isinstance(value, str) else cell_text(value, 15) or "blank"
        yield printable(f"Set {name}{where} to {shown}")
    if settings:
        yield ""
    for sheet in result.book.sheets:
        if sheet.formulas and sheet.hidden and not everything:
            count = counted(len(sheet.formulas), "formula")
            yield f"{printable(sheet.name)} (hidden): {count}; --all prints the results"
            yield ""
        elif sheet.formulas:
            yield printable(sheet.name) + (" (hidden)" if sheet.hidden else "")
            yield from report.sheet(sheet, only)
            yield ""
    for title, lines in (
        ("Errors", report.errors()),
        ("Not calculated; any saved value is kept", report.unevaluated()),
        ("Calculated from such a saved value, so perhaps out of date", report.doubtful()),
    ):
        if lines:
            yield title
            yield from report.limited(lines, _LISTED_PROBLEMS)
            yield ""
    yield report.summary()


class _Report:
    def __init__(self, result: Recalculation, everything: bool, labels: Labels) -> None:
        self.result, self.everything, self.labels = result, everything, labels
        self.failing = result.errors
        self.order = {sheet.name: index for index, sheet in enumerate(result.book.sheets)}

    def limited(self, lines: list[str], most: int) -> list[str]:
        if self.everything or len(lines) <= most:
            return lines
        return [*lines[:most], f"  … {counted(len(lines) - most, 'more line')}; --all prints them"]

    def sheet(self, sheet: Sheet, only: Collection[Area] | None) -> list[str]:
        if only is None or self.everything:
            entries = self._entries(sheet)
        else:
            entries = [(area, False) for area in sorted(only) if area.sheet == sheet.name]
        cut = 0
        if not self.everything and len(entries) > _SHEET_LINES:
            # What the author has named is what matters, wherever it stands.
            by_rank = sorted(entries, key=lambda entry: not self.labels.name_of(entry[0]))
            cut, entries = len(entries) - _SHEET_LINES, sorted(by_rank[:_SHEET_LINES])
        rows = [self._row(area, is_array) for area, is_array in entries]
        lines = []
        for (area, is_array), line in zip(entries, aligned(rows, "  "), strict=True):
            lines.append(line)
            if self._is_drawn(area, is_array):
                lines += self._array(area)
        if cut:
            lines.append(f"  … {counted(cut, 'more result')}; --all prints them")
        return lines

    def _entries(self, sheet: Sheet) -> list[tuple[Area, bool]]:
        """Each array, each long run of one filled formula, and each other formula cell."""
        entries = []
        copies: dict[tuple[str, str], list[Address]] = defaultdict(list)
        for (row, column), formula in sheet.formulas.items():
            area = self.result.area(formula)
            if area.size > 1 or self.everything or self.labels.name(area.first):
                entries.append((area, area.size > 1))
            else:
                key = relative_form(formula.text, row, column), self._remark(area.first)
                copies[key].append(area.first)
        for cells in copies.values():
            for block in rectangles(cells):
                if block.size > _LONGEST_RUN:
                    entries.append((block, False))
                else:
                    entries += [(cell.area, False) for cell in block.cells()]
        silent = set() if self.everything else self._silent([area for area, _ in entries])
        return sorted(entry for entry in entries if entry[0].first not in silent)

    def _silent(self, areas: list[Area]) -> set[Address]:
        """Texts that need no line: empty ones, and units and headings shown with their numbers."""
        labels = self.labels
        singles = {area.first: self.result.value(area.first) for area in areas if area.size == 1}
        shown = set()
        for area in areas:
            first = area.first
            if isinstance(singles.get(first), float) and labels.unit(first):
                shown.add(labels.next_to(first))
            elif area.height > 1 and isinstance(self.result.value(first), float):
                heading = first._replace(row=first.row - 1)
                if not labels.beside(heading):
                    shown.add(heading)
        return {
            cell
            for cell, value in singles.items()
            if isinstance(value, str) and (cell in shown or not value)
            if not (labels.name(cell) or self._remark(cell))
        }

    def _remark(self, cell: Address) -> str:
        if cell in self.result.unevaluated:
            return "[not calculated]"
        return "[from a saved value]" if cell in self.result.doubtful else ""

    def _is_drawn(self, area: Area, is_array: bool) -> bool:
        fits = area.height <= _ARRAY_ROWS and area.width <= _ARRAY_COLUMNS
        return is_array and (self.everything or (fits and area.width > 1))

    def _row(self, area: Area, is_array: bool) -> list[str]:
        first, labels = area.first, self.labels
        if area.size == 1:
            value = self.result.value(first)
            text = cell_text(value, _DIGITS, None if self.everything else _TEXT_WIDTH)
            if isinstance(value, float):
                text += f" {printable(labels.unit(first))}"
        else:
            text = "" if self._is_drawn(area, is_array) else self._run(area)
        text = f"{text.rstrip()}  {self._remark(first)}".strip()
        name, label = labels.name_of(area), labels.label_of(area)
        return [area.a1, printable(name, 30), printable(label, _LABEL_WIDTH), text]

    def _run(self, area: Area) -> str:
        values = [self.result.value(cell) for cell in area.cells()]
        if len(values) <= _LONGEST_RUN:
            return ", ".join(cell_text(value, _DIGITS, 20) for value in values)
        ends = [cell_text(value, _DIGITS, 20) for value in (*values[:2], values[-1])]
        facts = [counted(len(values), "cell")]
        numbers = [value for value in values if isinstance(value, float)]
        if numbers and {min(numbers), max(numbers)} != {values[0], values[-1]}:
            low, high = cell_text(min(numbers), _DIGITS), cell_text(max(numbers), _DIGITS)
            facts.append(f"from {low} to {high}")
        if errors := sum(isinstance(value, CellError) for value in values):
            facts.append(counted(errors, "error"))
        return f"{ends[0]}, {ends[1]} … {ends[2]}  ({', '.join(facts)})"

    def _array(self, area: Area) -> Iterator[str]:
        limit = None if self.everything else 30
        texts = [cell_text(self.result.value(cell), _DIGITS, limit) for cell in area.cells()]
        rows = [texts[start : start + area.width] for start in range(0, len(texts), area.width)]
        return aligned(rows, "      ")

    def _grouped(self, reasons: Mapping[Address, T], say: Callable[[T], str]) -> list[str]:
        """One line for each reason, with the cells that share it, in the workbook's order."""
        groups: dict[T, list[Address]] = defaultdict(list)
        for cell in sorted(reasons, key=lambda cell: (self.order[cell.sheet], cell)):
            groups[reasons[cell]].append(cell)
        lines = []
        for reason, cells in groups.items():
            name = self.labels.name(cells[0]) if len(cells) == 1 else ""
            where = cell_ranges(cells, len(cells) if self.everything else 6)
            lines.append(printable(f"  {where}{f' ({name})' if name else ''}  {say(reason)}"))
        return lines

    def errors(self) -> list[str]:
        causes = self.result.causes
        own = {cell: error for cell, error in self.failing.items() if cell not in causes}
        # Cells that only pass on an error come last, grouped by the column it came from.
        sources: dict[tuple[str, str, int], set[Address]] = defaultdict(set)
        passed = {}
        for cell, cause in causes.items():
            passed[cell] = key = self.failing[cell].code, cause.sheet, cause.column
            sources[key].add(cause)
        return self._grouped(own, lambda e: f"{e.code}  {e.message}".rstrip()) + self._grouped(
            passed, lambda key: f"{key[0]}  passed on from {cell_ranges(sorted(sources[key]), 3)}"
        )

    def unevaluated(self) -> list[str]:
        return self._grouped(self.result.unevaluated, str)

    def doubtful(self) -> list[str]:
        doubtful = self.result.doubtful
        sources = sorted(set(doubtful.values()))
        return self._grouped(
            dict.fromkeys(doubtful, ""), lambda _: f"uses {cell_ranges(sources, 3)}"
        )

    def summary(self) -> str:
        result = self.result
        total = sum(len(sheet.formulas) for sheet in result.book.sheets)
        if not total:
            return "The workbook has no formulas."
        parts = [f"{counted(total - len(result.unevaluated), 'formula')} calculated"]
        if result.unevaluated:
            parts.append(f"{len(result.unevaluated):,} not calculated")
        parts.append(counted(len(self.failing), "error cell") if self.failing else "no errors")
        return ", ".join(parts) + "."
