"""The inputs, formulas and results that differ between two revisions of a workbook."""

import hashlib
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from xlhydro.cells import Cell
from xlhydro.engine import recalculate
from xlhydro.findings import Place
from xlhydro.findings.wording import name_place
from xlhydro.review.audit.formula_comparison import FormulaComparer
from xlhydro.review.audit.outcome import Audit
from xlhydro.review.audit.revision.pairing import Pair, layout_of, pairs
from xlhydro.review.audit.saved import agree, never_calculated
from xlhydro.templates.labels import CalcSheetLabels
from xlhydro.templates.record import is_record_name
from xlhydro.workbook import Address, Area, DefinedName, Recalculation, Workbook

Kind: TypeAlias = Literal["input", "formula", "added", "removed", "result"]
KINDS: dict[Kind, str] = {
    "input": "changed input",
    "formula": "changed formula",
    "added": "addition",
    "removed": "removal",
    "result": "moved result",
}


class Change(NamedTuple):
    kind: Kind
    #: In the present workbook, unless it was removed. A cell, or words for a sheet or a name.
    place: Place
    #: What it held and holds: a value, or a formula with its "=".
    old: Cell
    new: Cell
    was_in: Address | None = None
    #: The row or the column that it was added or removed with.
    line: str = ""


class Revision:
    """The results that were signed are those saved in `old`; they are calculated only if it has none."""

    def __init__(self, old: Workbook, audit: Audit) -> None:
        self.old, self.audit, self._new = old, audit, audit.book
        self.sha256 = hashlib.sha256(old.package.data).hexdigest()
        unsaved = never_calculated(old) or any(
            old.value(f.area.first) is None for f in old.formulas()
        )
        self._signed = recalculate(old) if unsaved else Recalculation(old)
        self.old_labels = CalcSheetLabels(old, self._signed.value)
        self._pairs = pairs(old, self._new)
        self._sameness = FormulaComparer(layout_of(self._pairs))
        found = [
            *self._sheets(),
            *(c for pair in self._pairs for c in self._cells(pair)),
            *self._names(),
        ]
        unprinted = audit.unprinted()
        listed = [c for c in found if c.kind != "result" or c.place not in unprinted]
        #: How many results moved in a calc sheet's unprinted working.
        self.unlisted = len(found) - len(listed)
        self.by_kind: dict[Kind, list[Change]] = {
            kind: of_kind for kind in KINDS if (of_kind := [c for c in listed if c.kind == kind])
        }

    @property
    def changes(self) -> list[Change]:
        return [change for found in self.by_kind.values() for change in found]

    def _sheets(self) -> Iterator[Change]:
        for pair in self._pairs:
            if pair.then.name != pair.now.name:
                yield Change(
                    "input", f"the name of the sheet {pair.now.name}", pair.then.name, pair.now.name
                )
        kept = {sheet for pair in self._pairs for sheet in (pair.then, pair.now)}
        for sheet in (sheet for sheet in self._new.sheets if sheet not in kept):
            yield Change("added", f"the sheet {sheet.name}", None, None)
        for sheet in (sheet for sheet in self.old.sheets if sheet not in kept):
            yield Change("removed", f"the sheet {sheet.name}", None, None)

    def _cells(self, pair: Pair) -> Iterator[Change]:
        rows, columns = (
            {now: then for then, now in lines.items()} for lines in (pair.rows, pair.columns)
        )
        cleared = set()
        for row, column in sorted(pair.was_typed):
            if row not in pair.rows or column not in pair.columns:
                cell = Address(pair.then.name, row, column)
                yield Change(
                    "removed",
                    cell,
                    _cell_content(self.old, cell),
                    None,
                    cell,
                    _line(cell, row in pair.rows),
                )
            elif (key := (pair.rows[row], pair.columns[column])) not in pair.is_typed:
                cleared.add(key)
        for row, column in sorted(pair.is_typed.keys() | cleared):
            cell = Address(pair.now.name, row, column)
            if row in rows and column in columns:
                yield from self._cell(Address(pair.then.name, rows[row], columns[column]), cell)
            else:
                yield Change(
                    "added",
                    cell,
                    None,
                    _cell_content(self._new, cell),
                    None,
                    _line(cell, row in rows),
                )

    def _cell(self, was_in: Address, cell: Address) -> Iterator[Change]:
        then, now = self.old.formula(was_in), self._new.formula(cell)
        then = then if then and then.area.first == was_in else None
        now = now if now and now.area.first == cell else None
        old, new = _cell_content(self.old, was_in), _cell_content(self._new, cell)
        if not (then or now):
            if not _is_as_typed(old, new):
                yield Change("input", cell, old, new, was_in)
            return
        if not (then and now and self._sameness.same(then.text, was_in, now.text, cell)):
            yield Change("formula", cell, old, new, was_in)
        before = self._signed.area(then) if then else was_in.area
        after = self.audit.result.area(now) if now else cell.area
        for a, b in self._elements(before, after):
            old, new = a and self._signed.value(a), b and self.audit.result.value(b)
            is_new = not then and old is None  # the formula's own line tells of it
            if not (agree(old, new) or is_new or cell in self.audit.result.volatile):
                yield Change("result", b or cell, old, new, a)

    def _elements(self, then: Area, now: Area) -> Iterator[tuple[Address | None, Address | None]]:
        """The cells of an array side by side. A table's rows are known by the ids that begin them."""
        if then.size == now.size == 1:
            yield then.first, now.first
            return
        old, new = _ids(then, self._signed.value), _ids(now, self.audit.result.value)
        if not (old and new):
            old = {row - then.top: row for row in range(then.top, then.bottom + 1)}
            new = {row - now.top: row for row in range(now.top, now.bottom + 1)}
        for key in new | old:
            for right in range(max(then.width, now.width)):
                yield _element(then, old.get(key), right), _element(now, new.get(key), right)

    def _names(self) -> Iterator[Change]:
        renamed = {pair.then.name: pair.now.name for pair in self._pairs}
        old = {
            (n.name.lower(), renamed.get(n.sheet or "")): n for n in _listed(self.old, set(renamed))
        }
        new = {(n.name.lower(), n.sheet): n for n in _listed(self._new, set(renamed.values()))}
        for key, name in (old | new).items():
            then, now = old.get(key), new.get(key)
            was, is_now = (f"={one.text}" if one else None for one in (then, now))
            if not (then and now):
                yield Change("added" if now else "removed", name_place(name), was, is_now)
            elif not self._sameness.same(then.text, _corner(then), now.text, _corner(now)):
                yield Change("formula", name_place(name), was, is_now)


def _cell_content(book: Workbook, cell: Address) -> Cell:
    if formula := book.formula(cell):
        return f"={formula.text}" if formula.area.first == cell else None
    return None if (value := book.value(cell)) == "" else value


def _is_as_typed(old: Cell, new: Cell) -> bool:
    """Programs save a number to 15 digits or to 17."""
    if isinstance(old, float) and isinstance(new, float):
        return abs(old - new) <= 1e-14 * abs(old)
    return old == new and type(old) is type(new)


def _line(cell: Address, is_a_column: bool) -> str:
    """The whole column or row of a cell, as a formula would write it."""
    sheet, own = str(cell).rsplit("!", 1)
    part = own.rstrip("0123456789") if is_a_column else str(cell.row)
    return f"{sheet}!{part}:{part}"


def _ids(area: Area, value: Callable[[Address], Cell]) -> dict[object, int]:
    """Each row of a table by the text that begins it; nothing for any other array."""
    rows = range(area.top, area.bottom + 1)
    ids: dict[object, int] = {value(Address(area.sheet, row, area.left)): row for row in rows}
    is_table = area.width > 1 and len(ids) == len(rows)
    return ids if is_table and all(isinstance(text, str) for text in ids) else {}


def _element(area: Area, row: int | None, right: int) -> Address | None:
    return Address(area.sheet, row, area.left + right) if row and right < area.width else None


def _listed(book: Workbook, sheets: set[str]) -> Iterator[DefinedName]:
    """The names that a user has made, less those of a sheet that has come or gone."""
    for name in book.names:
        is_own = (
            name.text and not name.name.lower().startswith("_xl") and not is_record_name(name.name)
        )
        if is_own and name.sheet in (None, *sheets):
            yield name


def _corner(name: DefinedName) -> Address:
    return Address(name.sheet or "", 1, 1)
