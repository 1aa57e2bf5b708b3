"""Defined names that matter although no cell uses them. They are evaluated last, as from A1."""

from contextlib import suppress

from xlhydro.cells import CellError
from xlhydro.engine.interpreter import Interpreter
from xlhydro.engine.scope import Scope, Source
from xlhydro.engine.values import Unevaluable, flatten
from xlhydro.functions import CATALOGUE
from xlhydro.workbook import FormulaError, Recalculation, find_calls
from xlhydro.workbook.charts import calculated_sources


def record_unused(run: Interpreter, result: Recalculation) -> None:
    """Add the xlhydro calls in names that no cell has evaluated."""
    used = {(call.defined_name, call.name_sheet) for call in result.calls}
    for name in run.book.names:
        key = name.name, name.sheet
        if run.book.name(*key) is not name:
            continue  # a later definition of the same name hides it
        try:
            if key in used or not any(c.name in CATALOGUE for c in find_calls(name.text)):
                continue
            run.result(Scope.outside_cells(run.book, Source.of_name(name)))
        except FormulaError:
            continue
        except Unevaluable as error:
            result.unevaluated_names[name.full_name] = str(error)
        else:
            calls = (c for c in run.trace.calls if (c.defined_name, c.name_sheet) == key)
            result.calls += [call._replace(cell=None) for call in calls]


def record_series(run: Interpreter, result: Recalculation) -> None:
    """Add the points of each chart series that is drawn from a calculated name."""
    for text in calculated_sources(run.book):
        with suppress(Unevaluable):
            value = run.result(Scope.outside_cells(run.book, Source(text)))
            if not isinstance(value, CellError):
                result.series[text] = list(flatten(value))
