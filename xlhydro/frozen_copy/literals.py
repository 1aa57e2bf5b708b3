"""A value as it can be typed into a formula, within what every spreadsheet program accepts."""

from xlhydro.cells import Cell, CellError
from xlhydro.engine.values import Unevaluable
from xlhydro.formula.printing import LONGEST_TEXT, constant_text

_ERROR_LITERALS = ("#VALUE!", "#NUM!", "#N/A", "#DIV/0!")


def literal(cell: Cell) -> str:
    if (
        isinstance(cell, bool | float)
        or (isinstance(cell, str) and len(cell) <= LONGEST_TEXT)
        or (isinstance(cell, CellError) and cell.code in _ERROR_LITERALS)
    ):
        return constant_text(cell)
    raise Unevaluable("a formula cannot spell it")


def long_text(cell: Cell) -> str:
    """Like `literal`, but joins a long text from pieces, and writes newer errors as #VALUE!."""
    if isinstance(cell, CellError) and cell.code not in _ERROR_LITERALS:
        return "#VALUE!"
    if not isinstance(cell, str):
        return literal(cell)
    starts = range(0, len(cell) or 1, LONGEST_TEXT)
    return "&".join(literal(cell[n : n + LONGEST_TEXT]) for n in starts)
