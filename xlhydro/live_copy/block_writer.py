"""Write a program into cells: shared steps down one sheet, and the others in one row per case.

The steps that `HYDRO_EXPLAIN` shows come first, in its order. The details, such as the reading of
texts, the fits and the limits, are on a sheet of their own or at the end of the row.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from xlhydro.cells import CellError, Grid
from xlhydro.frozen_copy.literals import long_text
from xlhydro.frozen_copy.sheets import Entry
from xlhydro.functions import explain
from xlhydro.live_copy.cases import Block, Case, Input, called
from xlhydro.live_copy.compiler import InputKey, Variable, input_name
from xlhydro.live_copy.input_formulas import (
    CellLookup,
    InputParser,
    JoinedParser,
    WorkingLine,
    own_formula,
    unchanged,
)
from xlhydro.live_copy.layout import Layout, ResultCells, showing
from xlhydro.live_copy.printing import Printer, tested_condition
from xlhydro.live_copy.steps import steps_of
from xlhydro.trace.graph import Expr, Label
from xlhydro.workbook import Address, Area

HEADINGS = ("Step", "Symbol", "Equation", "Value", "Unit", "Source")
_VALUE = HEADINGS.index("Value") + 1
#: Each guard nests one more IF, and a formula may nest only 64 functions.
_GUARDS_IN_A_CELL = 10
#: A failed guard is quoted up to this many characters, to keep its message readable.
_MAX_GUARD_TEXT = 200
_INPUTS, _REASON, _RESULT = "inputs", "reason", "result"


class BlockWriter:
    """Writes one block. A line takes one cell if all the cases share it, and otherwise a column."""

    def __init__(self, layout: Layout, block: Block) -> None:
        self.layout, self.sheets, self.number = layout, layout.sheets, layout.start_block()
        self.cases, self.task, self.program = block
        first = self.cases[0]
        self.function = called(first.site)[0]
        self.keys = [k for k, one in first.inputs.items() if self._varies(k, one)]
        self.formulas = {
            key: [layout.formula_of(case.inputs[key], case.site) for case in self.cases]
            for key in self.keys
            if not isinstance(first.inputs[key].value, list)
        }
        self.own = {key for key, formulas in self.formulas.items() if len(set(formulas)) > 1}
        self.parsers: dict[InputKey, InputParser] = {}
        self.numbers: dict[Variable, list[str]] = {}
        for key in self.keys:
            if not self.task:
                break
            parser = JoinedParser if key in first.joined else InputParser
            listed = self.sheets.data_sheet.listed
            self.parsers[key] = parser(key, self._name(key), self.task.forms[key], listed)
            for case in self.cases if key in first.joined else ():
                joined = case.inputs[key].argument.joined
                for n, number in enumerate(joined.numbers if joined else (), 1):
                    self.numbers.setdefault(Variable(key, n), []).append(showing(number.formula))
        self.steps = steps_of(self.program) if self.program else {}
        self._shared: dict[Any, Address] = {}
        self._columns: dict[Any, int] = {}

    def _varies(self, key: InputKey, one: Input) -> bool:
        return bool(one.argument.formula) or any(
            c.inputs[key].value != one.value for c in self.cases
        )

    def _name(self, key: InputKey) -> str:
        function = self.function
        if function and key.argument < len(function.params):
            return input_name(function, key)
        return self.cases[0].inputs[key].argument.formula.replace("$", "") or "an argument"

    def _line_of(self, expr: Expr) -> Any:
        """The key of the line that holds `expr`, if any. A step that only names an input has none
        of its own, and uses the line of that input.
        """
        if expr.op == "variable":
            return self.parsers[expr.data.key].line_of(expr.data)
        if expr.op == "step" and expr.operands[0].op == "variable":
            reader = self.parsers[expr.operands[0].data.key]
            return reader.key if reader.is_number else expr
        return expr if expr in self.steps else None

    def _symbol(self, expr: Expr) -> str | None:
        if expr.op == "variable":
            name, number = self._name(expr.data.key), expr.data.number
            is_text = self.parsers[expr.data.key].line_of(expr.data) is expr.data
            return f"#{name}" if not number else f"{name}_{number}" if is_text else name
        return self.steps[expr].label.symbol if expr in self.steps else None

    def _printer(self, find: CellLookup, heading: str) -> Printer:
        def cell(expr: Expr) -> str | None:
            return None if (key := self._line_of(expr)) is None else find(key)

        return Printer(cell, lambda entries: self.sheets.data_sheet.listed(entries, heading))

    def _lines(self, shared: bool) -> Iterator[WorkingLine]:
        """The lines that all cases share or, if not `shared`, those that differ between cases."""
        keys = [key for key in self.formulas if (key not in self.own) is shared]
        labels = {self._line_of(expr): step.label for expr, step in self.steps.items()}
        for key in keys:
            label = labels.get(key) or Label(f"{self._name(key)}, as given", self._name(key))
            yield WorkingLine(key, label, "", partial(own_formula, key))
            yield from self.parsers[key].lines() if self.task else ()
        if not self.program:
            return

        def error_messages(find: CellLookup) -> str:
            earlier = [] if shared else [find((_INPUTS, True))]
            return (
                "&".join(earlier + [self.parsers[key].error_message(find) for key in keys]) or '""'
            )

        yield WorkingLine(
            (_INPUTS, shared), Label("What is wrong with the inputs", ""), "", error_messages
        )
        for expr, step in self.steps.items():
            if self._is_shared(expr) is shared and self._line_of(expr) is expr:
                equation = Printer(self._symbol).definition(expr) if expr.variables else ""
                yield WorkingLine(expr, step.label, equation, partial(self._step, expr, shared))

    def _is_shared(self, expr: Expr) -> bool:
        return all(variable.key not in self.own for variable in expr.variables)

    def _step(self, expr: Expr, shared: bool, find: CellLookup) -> str:
        """A step that the inputs do not need is left empty."""
        label, needed = self.steps[expr]
        cells = self._printer(find, f"{label.name} ({label.symbol})")
        text = cells.definition(expr)
        if not expr.variables:
            return text
        for condition in reversed([c for c in needed if not shared or self._is_shared(c)]):
            text = f'IF({cells(condition)},{text},"")'
        return f'IF({find((_INPUTS, shared))}="",{text},"")'

    def _guard_lines(self, shared: bool) -> Iterator[WorkingLine]:
        assert self.program is not None
        guards = self.program.guards
        for start in range(0, len(guards), _GUARDS_IN_A_CELL):
            some = guards[start : start + _GUARDS_IN_A_CELL]

            def formula(find: CellLookup, some: tuple[Expr, ...] = some) -> str:
                cells, text = self._printer(find, "Whether it is followed"), '""'
                for guard in reversed(some):
                    text = f"IF({cells(guard)},{text},{long_text(self._failure(guard))})"
                failed = '"A step cannot be calculated. "'
                return f'IF({find((_INPUTS, shared))}="",IFERROR({text},{failed}),"")'

            asked = "; ".join(Printer(self._symbol)(tested_condition(guard)) for guard in some)
            yield WorkingLine((_REASON, start), Label("Which limit is broken", ""), asked, formula)

    def _failure(self, guard: Expr) -> str:
        if (guard := tested_condition(guard)).op == "message":
            return f"{guard.data}. "
        return f"It needs {Printer(self._symbol)(guard)[:_MAX_GUARD_TEXT]}. "

    def _result_label(self) -> Label:
        first, function = self.cases[0], self.function
        if not function or function is not first.site.function:
            return Label("Result", "result")
        kind, key = function.result.kind, InputKey(function.positions.get("unit", -1))
        asked = first.inputs[key].value if key in first.inputs else None
        unit = "as asked" if key in self.keys else str(asked or (kind.label if kind else ""))
        return Label(function.result.name, "result", unit)

    def _result_lines(self, shared: bool) -> Iterator[WorkingLine]:
        limits = list(self._guard_lines(shared)) if self.program else []
        yield from limits

        def live(find: CellLookup) -> str:
            assert self.program is not None
            text = self._printer(find, "Result")(self.program.result)
            return f'IF({find((_INPUTS, shared))}="",{text},"")'

        def reason_cell(find: CellLookup) -> str:
            if not self.program:
                what = self.function.name if self.function else "The formula"
                return long_text(
                    f"{what} is pinned: this copy cannot follow a change of its inputs. "
                )
            failed = f'IF(ISERROR({find(_RESULT)}),"A step cannot be calculated. ","")'
            return "&".join([find((_INPUTS, shared)), *(find(x.key) for x in limits), failed])

        equation = Printer(self._symbol)(self.program.result) if self.program else "pinned"
        yield WorkingLine(
            _RESULT, self._result_label(), equation, live if self.program else lambda find: '""'
        )
        yield WorkingLine(_REASON, Label("Why it is #N/A, if it is", ""), "", reason_cell)

    def _explained(self) -> dict[tuple[str, str], int]:
        """The place in `HYDRO_EXPLAIN` of each of its steps, by symbol and name."""
        working = (c for c in self.cases if c.site.reached and not isinstance(c.result, CellError))
        case = next(working, None)
        if not (case and self.program and self.function) or case.site.is_check:
            return {}
        steps = next(iter(explain(self.function.name, case.values))).steps
        return {(step.symbol, step.name.lower()): n for n, step in reversed(list(enumerate(steps)))}

    def _sorted(
        self, lines: list[WorkingLine], explained: dict[tuple[str, str], int]
    ) -> tuple[list[WorkingLine], list[WorkingLine]]:
        """The lines that a checker reads, in order, and the details."""
        if not self.program:
            return lines, []
        places = {_RESULT: math.inf, _REASON: math.inf} if explained else {}
        for key, label, *_ in lines:
            symbol, start = label.symbol.partition("[")[0], label.name.lower().removesuffix("…")
            for step, place in explained.items():
                if step[0] == symbol and step[1].startswith(start):
                    places.setdefault(key, place)
        main = sorted((line for line in lines if line.key in places), key=lambda x: places[x.key])
        return main, [line for line in lines if line.key not in places]

    def write(self, title: str) -> None:
        steps, rows, details, _ = self.sheets
        single, explained = len(self.cases) == 1, self._explained()
        shared = [*self._lines(True), *(self._result_lines(True) if single else ())]
        main, rest = self._sorted(shared, explained)
        if self.cases[0].site.is_check:
            main, rest = [], shared
        for page, lines in ((steps, main), (details, rest)):
            if lines:
                page.add_row([title], "heading", gap=1)
                if not single:
                    page.add_row(
                        [f'What its cases share. The rest is on "{rows.title}".'], "remark"
                    )
                page.add_row(HEADINGS, "column")
            for key, label, equation, _ in lines:
                texts = (label.name, label.symbol, equation, None, label.unit, label.source)
                row = page.add_row(texts, "column" if key == _RESULT else "text")
                self._shared[key] = Address(page.title, row, _VALUE)
        self._write_case(shared, 0, 0)
        if single:
            return
        main, rest = self._sorted([*self._lines(False), *self._result_lines(False)], explained)
        own = main + rest
        self._columns = {line.key: column for column, line in enumerate(own, 3)}
        rows.add_row([title], "heading", gap=1)
        for heading, cells in (
            ("Step", [line.label.name for line in own]),
            ("Symbol", [line.label.symbol for line in own]),
            ("Equation", [line.equation for line in own]),
            ("Unit", [line.label.unit for line in own]),
            ("Source", [line.label.source for line in own]),
        ):
            block, style = ("Block", "column") if heading == "Step" else (None, "text")
            rows.add_row([heading, block, *cells], style)
        for number, case in enumerate(self.cases):
            element = f", row {case.position[0] + 1}, column {case.position[1] + 1}"
            where = case.site.where + element * isinstance(case.site.result, list)
            row = rows.add_row([where, float(self.number)])
            self._write_case(own, number, row)

    def _write_case(self, lines: list[WorkingLine], number: int, row: int) -> None:
        case, rows = self.cases[number], self.sheets.rows
        pages = {page.title: page for page in self.sheets}

        def place(key: Any) -> Address:
            column = self._columns.get(key)
            return Address(rows.title, row, column) if column else self._shared[key]

        def find(line: Any, key: Any) -> str:
            """A reference from one line to another."""
            if type(key) is tuple and key[-1] == "formula":
                return (self.numbers.get(key[0]) or self.formulas[key[0]])[number]
            return pages[place(line).sheet].reference(place(key))

        entries = {line.key: Entry(formula=line.formula(partial(find, line.key))) for line in lines}
        if _REASON in entries:
            result = self._pin(case, entries, partial(find, _REASON)) if case.pinned else None
            self.layout.result_cells[case] = ResultCells(
                reason_cell=place(_REASON),
                result=result or place(_RESULT).area,
                inputs={key: place(key) for key in self.formulas},
                block_cell=Address(rows.title, row, 2) if row else None,
                block_number=self.number,
            )
        for key, entry in entries.items():
            pages[place(key).sheet].put(*place(key)[1:], entry)

    def _pin(self, case: Case, entries: dict[Any, Entry], find: CellLookup) -> Area | None:
        """Keep a case's result while its inputs are unchanged. Returns the range of a table."""
        data_sheet, tests = self.sheets.data_sheet, []
        for key in self.keys:
            one = case.inputs[key]
            if isinstance(value := one.value, list):
                tests.append(self.layout.pin(one.argument, case.site, self._name(key)))
            else:
                tests.append(unchanged(find(key), value))
        same = f"AND({','.join(tests)})" if tests else "TRUE"
        entries[_REASON] = Entry(formula=f'IF({same},"",{entries[_REASON].formula})')
        if isinstance(case.result, list):
            rows: Grid = [["" if cell is None else cell for cell in row] for row in case.result]
            return data_sheet.constants(f"The pinned result of {case.site.where}", rows)
        value = "" if case.result is None else case.result
        text = long_text(value)
        text = f"IF({same},{text},{entries[_RESULT].formula})" if self.program else text
        entries[_RESULT] = Entry(formula=text)
        return None
