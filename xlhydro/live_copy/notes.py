"""A note at the end of each row of results, which is empty until one is #N/A and then says why."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby

from xlhydro.formula.address import MAX_COLUMN
from xlhydro.formula.rewriting import Span
from xlhydro.frozen_copy.literals import long_text
from xlhydro.frozen_copy.precedents import Precedents
from xlhydro.live_copy.layout import Layout
from xlhydro.live_copy.results import ResultFormulas
from xlhydro.workbook import Address

_NO_REASON = (
    "This row was sorted, copied or moved, so it has no working; undo that. "
    "Or one of its inputs is #N/A."
)
#: A note watches this many cells of its row, and quotes this many calls of each.
_MAX_CELLS, _MAX_CALLS = 12, 6


def notes(
    edits: Mapping[Address, Mapping[Span, str]],
    results: ResultFormulas,
    layout: Layout,
    precedents: Precedents,
) -> Iterator[tuple[Address, str]]:
    """The cell and the formula of each note, for the formulas that these edits change."""
    reasons: dict[str, dict[int, dict[Address, list[str]]]] = defaultdict(dict)
    for first, own in edits.items():
        formula = precedents.book.formula(first)
        assert formula is not None
        area, uses = precedents.result.area(formula), results.uses_in("".join(own.values()))
        for use in [use for use in uses if use.site.reached] or uses:
            for case in () if use.site.is_check else results.cases[use.site]:
                row = min(first.row + case.position[0], area.bottom)
                cell = first._replace(row=row, column=min(area.left + case.position[1], area.right))
                reason = results.reference(layout.result_cells[case].reason_cell, use)
                reasons[first.sheet].setdefault(row, {}).setdefault(cell, []).append(reason)
    taken = precedents.taken() if reasons else {}
    for sheet, rows in reasons.items():
        for _, run in groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0]):
            numbers = [row for _, row in run]
            column = 1 + max(
                area.right
                for area in taken[sheet]
                if area.top <= numbers[-1] and area.bottom >= numbers[0]
            )
            if column <= MAX_COLUMN:
                yield from ((Address(sheet, row, column), _note(rows[row])) for row in numbers)


def _note(reasons: Mapping[Address, list[str]]) -> str:
    text = '""'
    for cell in reversed(sorted(reasons)[:_MAX_CELLS]):
        why = "&".join(reasons[cell][:_MAX_CALLS])
        text = f'IF(ISNA({cell.a1}),IF({why}="",{long_text(_NO_REASON)},{why}),{text})'
    return text
