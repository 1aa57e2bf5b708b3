"""Explain cell where the cell shows a table function's result: its row's working, or its input at fault."""

from collections.abc import Iterator

from xlhydro.cells import Cell, CellError, Value, as_grid, row_errors
from xlhydro.engine import recalculate_formula
from xlhydro.formula.calls import calls_any
from xlhydro.formula.syntax import Call, parse
from xlhydro.functions import CATALOGUE, evaluate
from xlhydro.functions.arguments.tables import TableOf
from xlhydro.hosts.listings import ListingRow, cell_working
from xlhydro.review.table_inputs import argument_area, input_faults
from xlhydro.templates.record import calc_tabs
from xlhydro.workbook import Address, HydroCall, Workbook


def _table_calls(book: Workbook, cell: Address) -> Iterator[HydroCall]:
    """Those of the cell's own array formula or, on a calc sheet, of the arrays of its lists."""
    own = book.formula(cell)
    formulas = [own] if own and own.area.size > 1 else []
    for tab in calc_tabs(book):
        if tab.sheet == cell.sheet and not formulas:
            formulas = [one for area in tab.arrays if (one := book.formula(area.first))]
    for formula in formulas:
        for call in recalculate_formula(book, formula).calls:
            params = CATALOGUE[call.function].params
            takes_table = params and isinstance(params[0].kind, TableOf)
            if takes_table and call.args and type(call.args[0]) is list:
                yield call


def _row_in(book: Workbook, call: HydroCall, cell: Address) -> int | None:
    """Which row of the call's first table the cell shows, from 0."""
    assert call.cell is not None
    own, table = book.formula(cell), argument_area(book, call, _first_argument(call))
    if own and own.area.first == call.cell:
        # A function around the call, such as SORT or FILTER, may have moved the rows.
        is_whole_formula = isinstance(root := parse(own.text), Call) and root.name == call.function
        return (cell.row - call.cell.row or None) if is_whole_formula else None
    inside = table and table.sheet == cell.sheet and table.top < cell.row < table.bottom
    return cell.row - table.top if table and inside else None


def _first_argument(call: HydroCall) -> str:
    return CATALOGUE[call.function].params[0].name


def _alone(call: HydroCall, row: int) -> list[Value]:
    """The arguments without the other rows, unless this row's result rests on them."""
    table, result = as_grid(call.args[0]), as_grid(call.result)
    # The first row with a result is the first below the headings.
    first = next((n for n, cells in enumerate(result) if n and cells[0] != ""), 1)
    blank: list[Cell] = [None] * len(table[0])
    only = [cells if n < first or n == row else list(blank) for n, cells in enumerate(table)]
    args: list[Value] = [only, *call.args[1:]]
    same = as_grid(evaluate(call.function, args))[row : row + 1] == result[row : row + 1] != []
    return args if same else list(call.args)


def list_working(book: Workbook, cell: Address, shown: str) -> list[ListingRow]:
    """Empty unless the cell is in a row of a table function, or shows the error of a bad row."""
    value = book.value(cell)
    is_stopped = isinstance(value, CellError) or str(value).startswith("ERROR")
    own = book.formula(cell)
    if own and own.area.size == 1 and calls_any(own.text, CATALOGUE) and not is_stopped:
        return []  # its own calls are its working, even in a list
    in_a_list = any(area.holds(cell) for tab in calc_tabs(book) for area in tab.lists)
    if not (is_stopped or in_a_list or (own and own.area.size > 1)):
        return []
    calls = list(_table_calls(book, cell))
    faults, working = list(input_faults(book, calls)), []
    for call in calls:
        if (row := _row_in(book, call, cell)) is not None:
            errors = row_errors(as_grid(call.result)[row : row + 1])
            faults = [fault for fault in faults if fault.error in errors]
            working = [(call.function, _alone(call, row))]
            break
    if not (faults or working):
        return []
    heading, *lines = cell_working(str(cell), shown, working)
    at_fault = [(["Input at fault", str(one.cell), one.message], False) for one in faults]
    return [heading, *at_fault, *lines]
