"""A frozen calc sheet's status line, which must not go on reading PASS once an input is changed."""

from collections.abc import Iterator

from xlhydro.cells import Cell, CellError
from xlhydro.formula.printing import LONGEST_FORMULA, fixed_range
from xlhydro.frozen_copy.literals import literal, long_text
from xlhydro.frozen_copy.precedents import Precedents
from xlhydro.frozen_copy.rectangles import rectangles
from xlhydro.frozen_copy.sheets import DataSheet
from xlhydro.review.audit.outcome import Audit
from xlhydro.review.audit.template import status_cells
from xlhydro.templates.record import TITLE_BLOCK, list_body
from xlhydro.workbook import Address, Area, Editor

MARK = "Frozen copy: results do not follow the inputs."
OUT_OF_DATE = "OUT OF DATE"
CHANGED = (
    f"{OUT_OF_DATE}. An input or a unit was changed in this frozen copy, so no result or check is "
    "valid."
)
NOTE = "This copy needs no add-in, and cannot be recalculated. For other inputs, ask its sender."
#: In cells. A larger named range is a whole column, and no table of inputs.
_LARGEST_INPUT = 100_000


def guard_status_lines(
    editor: Editor, audit: Audit, precedents: Precedents, frozen: set[Address], stored: DataSheet
) -> list[Address]:
    """Turn each status line into a plain formula that detects a changed input.

    Returns the status cells that were given such a formula.
    """
    result, book, guarded = audit.result, audit.book, []
    for cell in status_cells(book):
        if not isinstance(status := result.value(cell), str):
            continue
        text = f"{status.rstrip('.')}. {MARK}"
        editor.set_value(cell, text)
        inputs = _inputs(audit, cell)
        linked = _behind_frozen_inputs(inputs, precedents, frozen)
        if counts := list(_counts_of_changes(audit, cell.sheet, inputs, linked, stored)):
            editor.set_formula(cell, _status_formula(editor, cell, text, counts))
            editor.set_result(cell, text)
            guarded.append(cell)
        replace_note(editor, cell, NOTE)
    return guarded


def replace_note(editor: Editor, status: Address, note: str) -> None:
    """Replace the line below the status, which tells the reader to install the add-in."""
    below = status._replace(row=status.row + 1)
    if "xlhydro install" in str(editor.book.value(below)):
        editor.set_value(below, note)


def count_of_differences(first: str, second: str) -> str:
    """A formula that compares two ranges cell by cell, with no need to enter it as an array."""
    # In an array, Calc's EXACT finds no two numbers alike unless they are made text first.
    return f'SUMPRODUCT(1-EXACT(({first})&"",{second}&""))'


def _status_formula(editor: Editor, status: Address, text: str, counts: list[str]) -> str:
    def formula(changes: str) -> str:
        return f"IF(IFERROR({changes}>0,TRUE),{long_text(CHANGED)},{long_text(text)})"

    if len(whole := formula("+".join(counts))) <= LONGEST_FORMULA:
        return whole
    # Each then has a cell below all the others. It is on the same tab, to go with a copy of that.
    sheet = editor.book.sheet(status.sheet)
    assert sheet is not None
    top = max(row for row, _ in (*sheet.values, *sheet.formulas)) + 2
    area = Area(status.sheet, top, 1, top + len(counts) - 1, 1)
    for cell, count in zip(area.cells(), counts, strict=True):
        editor.set_formula(cell, f"0+{count}")
        editor.set_result(cell, 0.0)
    return formula(f"SUM({area.a1})")


def _counts_of_changes(
    audit: Audit, sheet: str, inputs: set[Address], linked: set[Address], stored: DataSheet
) -> Iterator[str]:
    """Formulas that are each zero until one of the `inputs` or the `linked` cells changes."""
    result, book = audit.result, audit.book
    inexact = {at for at in inputs if book.formula(at) or isinstance(result.value(at), CellError)}
    for at in sorted(inexact):
        yield _differs(at.a1, result.value(at))
    for area in rectangles(inputs - inexact):
        cells = area.a1
        if area.size == 1:
            yield _differs(cells, result.value(area.first))
            continue
        yield count_of_differences(cells, stored.snapshot(result, area))
        yield _resized(area)
    yield from (
        _resized(area) for one in audit.sheets if one.tab.sheet == sheet for area in one.tab.lists
    )
    for area in rectangles(linked):
        cells = area.a1 if area.sheet == sheet else fixed_range(area)
        yield count_of_differences(cells, stored.snapshot(result, area))


def _inputs(audit: Audit, status: Address) -> set[Address]:
    """A calc sheet's cells that are named or in a list, except its own formulas, the title block
    and the room for notes."""
    book, title = audit.book, status.sheet
    sheet = next((one for one in audit.sheets if one.tab.sheet == title), None)
    names = {n.name.lower().rstrip("_") for n in book.names if not n.hidden and n.name[0] != "_"}
    areas = [book.area(name, title) for name in names - TITLE_BLOCK.keys()]
    areas += map(list_body, sheet.tab.lists if sheet else ())
    ours = (area for area in areas if area and area.sheet == title and area.size <= _LARGEST_INPUT)
    cells = {cell for area in ours for cell in area.cells()} - {status, *audit.result.volatile}
    if sheet is None:  # only the record can tell a user's formula in an input from the sheet's own
        return {cell for cell in cells if not book.formula(cell)}
    return cells - sheet.cells - {cell for area in sheet.tab.free_areas for cell in area.cells()}


def _behind_frozen_inputs(
    inputs: set[Address], precedents: Precedents, frozen: set[Address]
) -> set[Address]:
    """An input that rests on a frozen result no longer changes, so what feeds that is watched."""
    owners = precedents.owners
    behind = precedents.behind(at.area for at in inputs if at in owners)
    results = (at.area for at in behind if at in owners and owners[at].area.first in frozen)
    return precedents.typed_behind(results) - inputs


def _resized(area: Area) -> str:
    return f"(ROWS({area.a1})*COLUMNS({area.a1})<>{area.size})"


def _differs(cell: str, value: Cell) -> str:
    if isinstance(value, CellError):
        return f"NOT(ISERROR({cell}))"
    if isinstance(value, float) and float(f"{value:.15g}") != value:
        # A spreadsheet program keeps 15 digits.
        return f"(ABS({cell}/{literal(float(f'{value:.15g}'))}-1)>1E-12)"
    if isinstance(value, float | bool) and value:
        return f"({cell}<>{literal(value)})"
    # A blank equals 0, and "ML/d" equals "mL/d".
    return f"NOT(EXACT({cell},{long_text('' if value is None else value)}))"
