"""A cell in a report's words: its label, its value with its unit, and its findings."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from xlhydro.engine.printing import cell_text, printable
from xlhydro.findings import Place
from xlhydro.findings.wording import rounded
from xlhydro.formula.printing import formula_text
from xlhydro.formula.syntax import Node
from xlhydro.review.audit.outcome import Audit
from xlhydro.review.audit.references import area_of
from xlhydro.review.audit.totals import is_called_a_total
from xlhydro.unit_check.parsing import unit_alone
from xlhydro.workbook import Address, Area

LONGEST_LABEL, LONGEST_CELL = 60, 120
#: A range of up to this many cells is shown with its values.
MOST_VALUES = 8
_UNIT_AT_END = re.compile(r"\s*(?:[\[(]((?:[^\[\]()]|\([^()]*\))*)[\])]|,\s*(\S+))?\s*[:=]?\s*$")


def _unit_in(heading: str) -> str:
    end = _UNIT_AT_END.search(heading[: LONGEST_CELL * 2])
    stated = (end and (end[1] or end[2])) or ""
    return stated if unit_alone(stated) else ""


class Descriptions:
    """A cell in one of the `tables` is described by its column's heading."""

    def __init__(self, audit: Audit, tables: Iterable[Area]) -> None:
        self._audit, self._result, self._book = audit, audit.result, audit.book
        self._tables: dict[str, list[Area]] = defaultdict(list)
        for table in tables:
            self._tables[table.sheet].append(table)
        self._marks: dict[Place, dict[str, None]] = defaultdict(dict)
        for finding in audit.findings:
            self._marks[finding.place][finding.kind.noun] = None
        self.heading, self.label = cache(self._heading_of), cache(self._label_of)

    def marks(self, cell: Address) -> list[str]:
        """The kinds of its findings."""
        return list(self._marks.get(cell, ()))

    def table_of(self, cell: Address) -> Area | None:
        return next((t for t in self._tables.get(cell.sheet, ()) if t.holds(cell)), None)

    def _heading_of(self, table: Area, column: int) -> str:
        """With the unit from a row of units, if there is one."""
        above = (self._result.value(Address(table.sheet, table.top - n, column)) for n in (1, 2, 3))
        near, *over = (" ".join(text.split()) if isinstance(text, str) else "" for text in above)
        (row,) = self._result.grid(table._replace(top=table.top - 1, bottom=table.top - 1))
        units = [bool(unit_alone(text)) for text in row if isinstance(text, str) and text]
        far = next(filter(None, over), "")
        if far and units and 2 * sum(units) >= len(units):
            near = near[1:-1] if near.startswith(("[", "(")) else near
            return f"{far} ({near})" if near.strip("-") else far
        return near

    def _label_of(self, cell: Address) -> str:
        """Without its unit."""
        labels = self._audit.labels
        if table := self.table_of(cell):
            text = self._without_unit(self.heading(table, cell.column))
            if cell.row == table.bottom and is_called_a_total(self._book, cell, down=True):
                name = self._result.value(cell._replace(column=table.left))
                if isinstance(name, str) and text and name != text:
                    text = f"{text}, {name.lower()}"
        else:
            text = self._without_unit(labels.label(cell))
        return printable(text or labels.name(cell), LONGEST_LABEL)

    @staticmethod
    def _without_unit(text: str) -> str:
        end = _UNIT_AT_END.search(text[: LONGEST_CELL * 2])
        unit = end and (end[1] or end[2])
        is_unit = not unit or unit in ("-", "%") or unit_alone(unit)
        return text[: end.start()] if end and is_unit else text

    def _unit(self, cell: Address) -> str:
        labels, table = self._audit.labels, self.table_of(cell)
        if table:
            return printable(
                self._audit.unit_of(cell) or _unit_in(self.heading(table, cell.column))
            )
        stated = labels.unit(cell) or _unit_in(labels.known(cell))
        return printable(stated or self._audit.unit_of(cell))

    def quantity(self, cell: Address) -> str:
        value = self._result.value(cell)
        if not isinstance(value, float):
            return cell_text(value, 0, LONGEST_CELL) or "blank"
        number = rounded(value) if self._book.formula(cell) else cell_text(value, 7)
        return f"{number}\N{NO-BREAK SPACE}{unit}" if (unit := self._unit(cell)) else number

    def _is_pair(self, area: Area) -> bool:
        """Whether a range is a value and its unit."""
        last = self._result.value(area.first._replace(column=area.right))
        return (area.height, area.width) == (1, 2) and isinstance(last, str)

    def in_words(self, home: Address, node: Node) -> str:
        """A reference in the formula of `home`, by its label."""
        area, written = (
            area_of(self._book, node, home),
            printable(formula_text(node), LONGEST_LABEL),
        )
        if not area or not (label := self.label(area.first)):
            return written
        table = self.table_of(area.first)
        if area.size > 1 and not self._is_pair(area):
            if area.width == 1 and table:
                return f"{label} in {written.replace('$', '')}"
            last = self.label(Address(area.sheet, area.bottom, area.right))
            is_list = last and not (table and area.height > 1)
            return f"{label} … {last}" if is_list else written.replace("$", "")
        # Its label alone would not say which row or which tab is meant.
        is_elsewhere = (table and area.first[:2] != home[:2]) or label == self.label(home)
        return f"{label} [{written.replace('$', '')}]" if is_elsewhere else label

    def in_values(self, home: Address, node: Node) -> str:
        """The same, by what it holds."""
        if not (area := area_of(self._book, node, home)) or area.size > MOST_VALUES:
            return printable(formula_text(node), LONGEST_LABEL).replace("$", "")
        cells = [area.first] if self._is_pair(area) else area.cells()
        text = ", ".join(map(self.quantity, cells))
        return f"({text})" if text.startswith("-") and area.size == 1 else text
