"""Errors of ordinary formulas that IFERROR has turned into a number, such as a failed lookup."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress

from xlhydro.cells import CellError
from xlhydro.engine.recalculated import interpreter_after
from xlhydro.engine.scope import Scope, Source
from xlhydro.engine.values import Unevaluable, flatten
from xlhydro.findings import HIDDEN_ERROR, Finding
from xlhydro.findings.wording import shown
from xlhydro.formula.calls import calls_any
from xlhydro.workbook import Address, FormulaError, Recalculation, find_calls
from xlhydro.workbook.formula_forms import Forms

_CATCHERS = "IFERROR", "IFNA"
_NUMBER = re.compile(r"\s*[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?%?\s*")


def substituted(
    result: Recalculation, forms: Forms, skipped: Collection[Address]
) -> Iterator[Finding]:
    """Each formula is calculated again without its catchers. Text in their place shows itself."""
    run = None
    sources: dict[str, Source | None] = {}
    for formula in result.book.formulas():
        cell, text = formula.area.first, formula.text
        if cell in skipped or cell in result.unevaluated or not calls_any(text, _CATCHERS):
            continue
        if (form := forms[cell]) not in sources:
            sources[form] = None
            if (bare := _without_catchers(text)) != text:
                with suppress(Unevaluable):
                    sources[form] = Source(bare, cell.row, cell.column)
        if not (source := sources[form]):
            continue
        run = run or interpreter_after(result)
        with suppress(Unevaluable):
            values = flatten(run.result(Scope.of_formula(formula, source)))
            for at, value in zip(result.area(formula).cells(), values, strict=False):
                held = result.value(at)
                if isinstance(value, CellError) and not isinstance(held, CellError):
                    error = f"{value.code} {value.message}".rstrip()
                    yield Finding(HIDDEN_ERROR, at, f"{error}; the cell shows {shown(held)}")


def _without_catchers(text: str) -> str:
    """`IFERROR(x,0)` becomes `(x)`, padded so that the other calls keep their places."""
    with suppress(FormulaError):
        for call in find_calls(text):
            if call.name in _CATCHERS and len(call.arg_spans) == 2:
                (start, end), (left, right) = call.span, call.arg_spans[0]
                if text[left:right].strip() and _NUMBER.fullmatch(text, *call.arg_spans[1]):
                    head, tail = "(".ljust(left - start), ")".rjust(end - right)
                    text = text[:start] + head + text[left:right] + tail + text[end:]
    return text
