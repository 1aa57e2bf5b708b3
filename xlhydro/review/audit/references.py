"""The ranges that a formula names: by a reference, a defined name or a table's column."""

from collections.abc import Iterator
from contextlib import suppress

from xlhydro.engine.tables import table_area
from xlhydro.engine.values import Failure, Unevaluable
from xlhydro.formula.printing import formula_text
from xlhydro.formula.syntax import Name, Node, Reference, TableReference, walk
from xlhydro.workbook import Address, Area, FormulaError, Workbook, parse


def area_of(book: Workbook, node: Node, home: Address) -> Area | None:
    """The range that a part of the formula in `home` names, if it names one."""
    if isinstance(node, Reference) and (sheet := book.sheet(node.prefix or home.sheet)):
        return node.area(sheet.name)
    if isinstance(node, Name):
        return book.area(formula_text(node), home.sheet)
    if isinstance(node, TableReference):
        with suppress(Failure, Unevaluable):
            return table_area(book, node, home)
    return None


def areas_read(book: Workbook, cell: Address) -> Iterator[Area]:
    if formula := book.formula(cell):
        with suppress(FormulaError):
            yield from filter(None, (area_of(book, n, cell) for n in walk(parse(formula.text))))
