"""The workbook as its checker reads it: inputs, results, and each formula and table in order."""

import re
from collections import Counter, defaultdict
from contextlib import suppress
from functools import partial
from itertools import groupby, islice
from typing import NamedTuple

from markupsafe import Markup

from xlhydro.engine.printing import printable
from xlhydro.findings.wording import places
from xlhydro.formula.syntax import Name, Reference
from xlhydro.review.audit.descriptions import MOST_VALUES, Descriptions
from xlhydro.review.audit.formula_maths import typeset
from xlhydro.review.audit.outcome import Audit
from xlhydro.review.audit.printed_tables import PrintedTable
from xlhydro.review.audit.references import areas_read
from xlhydro.review.audit.tables import filled_down, grids, merge_into, tables_around
from xlhydro.review.audit.totals import is_called_a_total
from xlhydro.templates.record import list_body
from xlhydro.unit_check.parsing import unit_alone
from xlhydro.workbook import Address, Area, FormulaError, parse

_MOST_LINES, _MOST_INPUTS, _MOST_RESULTS = 600, 200, 20
#: In characters. A longer formula is printed as it was typed.
_LONGEST_FORMULA = 600
_A_RESULT = re.compile(r"total|duty|required|index|selected|npsh|pump head", re.IGNORECASE)


class Line(NamedTuple):
    """A value with its label, and for a formula how it is reached."""

    where: str
    label: str
    value: str
    in_words: Markup = Markup()
    in_values: Markup = Markup()
    #: The kinds of its findings, or that its units were not checked.
    marks: str = ""


class Table(NamedTuple):
    values: PrintedTable
    #: Each of its formulas once, with the values of the first row that has it.
    lines: list[Line]


class Outline:
    def __init__(self, audit: Audit) -> None:
        self._audit, self._result, self._book = audit, audit.result, audit.book
        self._rank = self._book.position
        self._named = audit.named_cells()
        unprinted = audit.unprinted() & audit.vouched
        self._formulas = sorted((c for c in audit.forms if c not in unprinted), key=self._rank)
        own = [cell for cell in self._formulas if cell not in audit.vouched]
        self._reads = self._areas_read(own)
        self._tables = self._find_tables()
        self._cells = Descriptions(audit, self._tables)
        self._singles = [cell for cell in self._formulas if not self._cells.table_of(cell)]
        #: How many formulas there was no room for.
        self.left_out = max(len(self._singles) - _MOST_LINES, 0)
        del self._singles[_MOST_LINES:]

    def inputs(self) -> list[Line]:
        """The typed values that formulas read, outside the tables."""
        areas = {a for found in self._reads.values() for a in found if a.size <= _MOST_INPUTS}
        read = (cell for area in areas for cell in area.cells())
        cells = {cell for cell in (*read, *self._named) if self._is_input(cell)}
        return [self._valued([cell]) for cell in sorted(cells, key=self._rank)[:_MOST_INPUTS]]

    def results(self) -> list[Line]:
        """The labelled numbers that nothing is calculated from, and those one step before them.

        So is one with a label such as "Total head". A calc sheet names its results.
        """
        shown = {cell for cell in self._formulas if cell in self._reads}
        candidates = [cell for cell in self._singles if self._is_result(cell) and cell in shown]
        candidates += [
            cell
            for table in self._tables
            for cell in table._replace(top=table.bottom).cells()
            if cell in shown and is_called_a_total(self._book, cell, down=True)
        ]
        # A verdict, such as "OK", does not use a number up.
        readers = [cell for cell in shown if isinstance(self._result.value(cell), float)]
        areas = {area for cell in readers for area in self._reads[cell]}
        ranges = [area for area in areas if area.size > 1][:_MOST_LINES]
        final = [
            c for c in candidates if c.area not in areas and not any(a.holds(c) for a in ranges)
        ]
        before = {area.first for cell in final for area in self._reads.get(cell, ())}
        on_the_way = [
            cell
            for cell in candidates
            if cell not in final and (cell in before or _A_RESULT.search(self._cells.label(cell)))
        ]
        found = [*on_the_way, *final][-_MOST_RESULTS:]
        named = [cell for cell in self._singles if cell in self._named and self._cells.label(cell)]
        labels = Counter(map(self._cells.label, named))
        # A text, such as the index circuit, is a result only if it has a label of its own.
        texts = (c for c in named if self._result.value(c) and labels[self._cells.label(c)] == 1)
        found += [
            *filter(self._is_result, named),
            *(c for c in texts if not self._heads_a_table(c)),
        ]
        return [self._valued([cell]) for cell in sorted(set(found), key=self._rank)]

    def tabs(self) -> dict[str, list[list[Line] | Table]]:
        """For each tab, its runs of single formulas and its tables, from the top down."""
        items: list[tuple[Address, Line | Table]] = [
            (table.first, self._table(table)) for table in self._tables
        ]
        # Cases that stand side by side are one line.
        for _, group in groupby(self._singles, lambda c: (c.sheet, c.row, self._audit.forms[c])):
            cells = list(group)
            if self._is_worth_a_line(cells[0]):
                items.append((cells[0], self._worked(cells)))
        tabs: dict[str, list[list[Line] | Table]] = defaultdict(list)
        for cell, item in sorted(items, key=lambda item: self._rank(item[0])):
            blocks = tabs[printable(cell.sheet)]
            if isinstance(item, Table):
                blocks.append(item)
            elif blocks and isinstance(blocks[-1], list):
                blocks[-1].append(item)
            else:
                blocks.append([item])
        return tabs

    def units_not_checked(self) -> dict[str, list[tuple[str, str]]]:
        """For each reason, the cells and the label of each formula, with its copies."""
        copies: dict[tuple[str, str, str], list[Address]] = defaultdict(list)
        for cell in sorted(self._audit.units_unchecked, key=self._rank):
            reason = self._audit.units_unchecked[cell]
            copies[reason, cell.sheet, self._audit.forms[cell]].append(cell)
        found: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for (reason, _, _), cells in list(copies.items())[:_MOST_LINES]:
            found[reason].append((places(cells, 4), self._cells.label(cells[0])))
        return found

    def _find_tables(self) -> list[Area]:
        audit, result = self._audit, self._result
        blocks = (a for areas in self._reads.values() for a in areas if min(a.height, a.width) > 1)
        seeds = [*filled_down(result, audit.forms, self._formulas), *map(self._used, blocks)]
        seeds += [list_body(area) for sheet in audit.sheets for area in sheet.tab.lists]
        tables = tables_around(result, seeds)
        # A calc sheet's cases, or a pump's curve: named numbers with no label of their own.
        numbers = (cell for cell in self._named if isinstance(result.value(cell), float))
        loose = [
            cell
            for cell in numbers
            if not (any(table.holds(cell) for table in tables) or audit.labels.beside(cell))
        ]
        for grid in grids(loose):
            over = Address(grid.sheet, grid.top - 1, grid.right - 1)
            has_verdicts = over in self._named and self._book.formula(over)
            merge_into(tables, grid._replace(top=over.row) if has_verdicts else grid)
        return tables

    def _areas_read(self, cells: list[Address]) -> dict[Address, list[Area]]:
        """What each formula reads. A long run of copies is told by its first and last."""
        copies: dict[tuple[str, str], list[Address]] = defaultdict(list)
        for cell in cells:
            copies[cell.sheet, self._audit.forms[cell]].append(cell)
        ends = (c if len(c) <= MOST_VALUES else (c[0], c[-1]) for c in copies.values())
        return {cell: list(areas_read(self._book, cell)) for some in ends for cell in some}

    def _used(self, area: Area) -> Area:
        """A range such as A:D, down to its last filled row."""
        rows = self._audit.labels.filled_rows(area.sheet, area.left)
        bottom = max(area.top, min(area.bottom, rows[-1] if rows else 0))
        return area._replace(bottom=bottom, right=min(area.right, area.left + _MOST_LINES))

    def _heads_a_table(self, cell: Address) -> bool:
        return any(self._cells.table_of(cell._replace(row=cell.row + down)) for down in (1, 2))

    def _is_input(self, cell: Address) -> bool:
        value = self._result.value(cell)
        if value in (None, "") or self._book.formula(cell) or self._cells.table_of(cell):
            return False
        if isinstance(value, str) and cell in self._named and self._heads_a_table(cell):
            return False
        before = self._result.value(cell._replace(column=cell.column - 1))
        is_a_unit = isinstance(value, str) and (isinstance(before, float) or unit_alone(value))
        return isinstance(value, float) or (not is_a_unit and bool(self._audit.labels.beside(cell)))

    def _is_result(self, cell: Address) -> bool:
        return isinstance(self._result.value(cell), float) and bool(self._cells.label(cell))

    def _is_worth_a_line(self, cell: Address) -> bool:
        """A calc sheet's own formulas only hand values to a function, whose working is printed."""
        return cell not in self._audit.vouched and self._result.value(cell) != ""

    def _valued(self, cells: list[Address]) -> Line:
        marks = dict.fromkeys(noun for cell in cells for noun in self._cells.marks(cell))
        if any(cell in self._audit.units_unchecked for cell in cells):
            marks["units not checked"] = None
        value = "; ".join(map(self._cells.quantity, cells[:MOST_VALUES]))
        return Line(places(cells, 2), self._cells.label(cells[0]), value, marks=", ".join(marks))

    def _worked(self, cells: list[Address], *, in_table: bool = False) -> Line:
        cell, line = cells[0], self._valued(cells)
        formula = self._book.formula(cell)
        assert formula is not None
        area = self._result.area(formula)
        value = self._cells.quantity(cell) if in_table else line.value
        if area.size > 1:
            first_few = islice(area.cells(), MOST_VALUES)
            value = "" if in_table else "; ".join(map(self._cells.quantity, first_few))
        where = area.a1 if area.size > 1 else line.where.rpartition("!")[2]
        line = line._replace(where=where, value=value)
        with suppress(FormulaError, RecursionError):
            if len(formula.text) <= _LONGEST_FORMULA:
                tree = parse(formula.text)
                words = typeset(tree, partial(self._cells.in_words, cell))
                values = typeset(tree, partial(self._cells.in_values, cell))
                is_copy = isinstance(tree, Reference | Name) or values == words
                return line._replace(in_words=words, in_values=Markup() if is_copy else values)
        return line._replace(in_words=Markup.escape(printable(formula.text, _LONGEST_FORMULA)))

    def _table(self, table: Area) -> Table:
        return Table(PrintedTable(table, self._result, self._cells), self._lines_of(table))

    def _lines_of(self, table: Area) -> list[Line]:
        copies: dict[tuple[int, str], list[Address]] = defaultdict(list)
        for column in range(table.left, table.right + 1):
            for row in self._audit.labels.filled_rows(table.sheet, column):
                cell = Address(table.sheet, row, column)
                is_own = cell in self._audit.forms and cell not in self._audit.vouched
                if is_own and table.top <= row <= table.bottom:
                    copies[column, self._audit.forms[cell]].append(cell)
        found = sorted(copies.values(), key=lambda cells: cells[0].row == table.bottom)
        lines = [self._worked(cells, in_table=True) for cells in found[:_MOST_INPUTS]]
        return [line for line in lines if line.in_words]
