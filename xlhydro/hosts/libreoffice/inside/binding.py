"""Binding the calls in a document to the add-in, under the names that Excel knows.

Calc knows an add-in's function as `ORG.XLHYDRO.FUNCTIONS.DARCY_DP`. Old versions save that name in
.xlsx files and cannot read the plain one, and no version reads `[1]!DARCY_DP`, which Excel saves.
But a formula's token may hold the plain name: Calc then finds the function, and saves the name as
it is. Only such tokens are changed here.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, NamedTuple

from com.sun.star.lang import IllegalArgumentException

from .formulas import (
    LONG_PREFIX,
    formula_cells,
    function_of,
    has_table_reference,
    mention_of,
    names_of,
    respelt,
    sheets_of,
    spellings,
)

_SPECIAL_OPCODES, _PUSH, _BAD = 0, 0, 7  # com.sun.star.sheet.FormulaMapGroupSpecialOffset
_ENGLISH = 2  # com.sun.star.sheet.FormulaLanguage
#: Changing a formula's tokens takes about a millisecond; above this count, a bulk method is used.
BULK_THRESHOLD = 1000
#: Calc tells each formula that reads an array of every cell that is entered there. Above this many
#: cells, that takes longer than to set those formulas aside and read them again.
LARGE_ARRAY = 5000


class Opcodes:
    """The numbers of the tokens that matter here, which differ between versions."""

    def __init__(self, context: Any) -> None:
        mapper = context.ServiceManager.createInstance("com.sun.star.sheet.FormulaOpCodeMapper")
        special = mapper.getAvailableMappings(_ENGLISH, _SPECIAL_OPCODES)
        self.push, self.bad = special[_PUSH].Token.OpCode, special[_BAD].Token.OpCode
        self.external = mapper.OpCodeExternal


class _Cell:
    def __init__(self, sheet: Any, column: int, row: int) -> None:
        cell = sheet.getCellByPosition(column, row)
        self.text, self.set_text = cell.getFormula, cell.setFormula
        self.tokens, self.set_tokens = cell.getTokens, cell.setTokens


class _Array:
    def __init__(self, sheet: Any, corners: tuple[int, ...]) -> None:
        cells = sheet.getCellRangeByPosition(*corners)
        self._first = cells.getCellByPosition(0, 0)
        self.set_text = cells.setArrayFormula
        self.tokens, self.set_tokens = cells.getArrayTokens, cells.setArrayTokens

    def text(self) -> str:
        # Not getArrayFormula, which is in the user's language, unlike setArrayFormula.
        return str(self._first.getFormula()[1:-1])  # without its braces


class _Name:
    def __init__(self, name: Any) -> None:
        self.text, self.set_text = name.getContent, name.setContent
        self.tokens, self.set_tokens = name.getTokens, name.setTokens


class _Formula(NamedTuple):
    place: _Cell | _Array | _Name
    text: str
    tokens: Any


def _formula_at(place: _Cell | _Array | _Name) -> _Formula:
    return _Formula(place, place.text(), place.tokens())


class _Found(NamedTuple):
    #: The sheet, if the formula is an array.
    array_on: Any
    #: Made when wanted: Calc tells every cell object that exists of each change.
    place: Callable[[], _Cell | _Array | _Name]
    #: The spellings in its formula that are to change.
    calls: set[str]
    #: The number of cells that it fills.
    size: int = 1


class Binder:
    def __init__(self, document: Any, functions: Collection[str], opcodes: Opcodes) -> None:
        self._document, self._functions, self._opcodes = document, functions, opcodes
        self._mention = mention_of(tuple(functions))

    def bind(self, ours: Callable[[list[str]], Collection[str]]) -> None:
        """Bind the calls that Calc could not read, and calculate. `ours` picks our own links."""

        def unread(entries: list[_Found]) -> list[_Found]:
            # Calc keeps a plain name that it cannot read in lower case.
            return [
                entry._replace(calls=calls)
                for entry in entries
                if (calls := {s for s in entry.calls if not (s in self._functions or _is_long(s))})
            ]

        all_cells, all_names = self._cells(bool), self._names(bool)
        cells, names = unread(all_cells), unread(all_names)
        unread_calls = {s for entry in cells + names for s in entry.calls}
        linked = {s for s in unread_calls if s.upper() not in self._functions}
        foreign = linked.difference(ours(sorted(linked))) if linked else set()
        if all(entry.calls <= foreign for entry in all_cells + all_names):
            return
        cells, names = ([e._replace(calls=e.calls - foreign) for e in of] for of in (cells, names))
        large = self._large_arrays(cells, unread_calls - foreign)
        # Calc can read all its unread formulas again, as if they were typed. That is quick, and
        # the only way into an array on a sheet with a password, but it takes a link apart, and
        # costs other unknown functions their saved values.
        again = bool(large or (len(cells) > BULK_THRESHOLD and unread_calls - foreign))
        if again:
            cells = [entry for entry in cells if entry.calls & linked and entry not in large]
        with _silent_edit(self._document):
            # Cells come before names, because changing a name makes Calc read them again too.
            if again := self._change(cells, unread=True) or again:
                self._read_again(large, unread=True)
            self._change(names, unread=True)
            if large and len(found := self._cells(_is_long)) <= BULK_THRESHOLD:
                self._shorten(found)  # now, or the first save would calculate the arrays again
            if again or names:
                _restore_shapes(self._document)
            # Calc trusts the saved values, which may be placeholders, another release's, or left
            # from before an edit with calculation set to manual.
            if large or not self._has_unknown_calls():
                self._document.calculateAll()

    def shorten(self, unless_many: bool) -> None:
        """Give the plain name to each call that has the long one, where its formula allows."""
        # Changing a name or a large array gives the long name back to the cells that use any name.
        for find in (self._names, self._cells):
            if (found := find(_is_long)) and not (unless_many and len(found) > BULK_THRESHOLD):
                with _silent_edit(self._document):
                    if large := self._large_arrays(found):
                        self._read_again(large, unread=False)
                        found = find(_is_long)
                    self._shorten(found)
                    if large or find == self._names:
                        _restore_shapes(self._document)

    def has_long_names(self) -> bool:
        """Whether a cell, a name, a conditional format or a validation rule has the long name."""
        return bool(self._cells(_is_long) or self._names(_is_long)) or any(
            LONG_PREFIX in text for sheet in sheets_of(self._document) for text in _rules(sheet)
        )

    def _large_arrays(self, found: list[_Found], ours: Collection[str] = ()) -> list[_Found]:
        """Those for `_read_again`; none if that would cost an unknown function its saved value."""
        large = [entry for entry in found if entry.size > LARGE_ARRAY]
        return large if large and not self._has_unknown_calls(but=ours) else []

    def _has_unknown_calls(self, but: Collection[str] = ()) -> bool:
        """Whether Calc lacks a function that is called, so that only its saved value is left."""
        sheets = sheets_of(self._document)
        texts = {text for sheet in sheets for _, _, text in formula_cells(sheet, self._mention)}
        texts.update(n.getContent() for owner in (self._document, *sheets) for n in names_of(owner))
        called = {s for text in texts for s in spellings(text)}.difference(but)
        return any("!" in s or s.islower() for s in called)

    def _calls(self, text: str, wanted: Callable[[str], bool]) -> set[str]:
        named = spellings(text) if self._mention(text) else ()
        return {s for s in named if function_of(s) in self._functions and wanted(s)}

    def _names(self, wanted: Callable[[str], bool]) -> list[_Found]:
        return [
            _Found(None, partial(_Name, name), calls)
            for owner in (self._document, *sheets_of(self._document))
            for name in names_of(owner)
            if (calls := self._calls(name.getContent(), wanted))
        ]

    def _cells(self, wanted: Callable[[str], bool]) -> list[_Found]:
        found = []
        for sheet in sheets_of(self._document):
            covered: set[tuple[int, int]] = set()
            for column, row, text in formula_cells(sheet, self._mention):
                if (column, row) not in covered and (calls := self._calls(text, wanted)):
                    if text.startswith("{"):
                        before = len(covered)
                        place = partial(_Array, sheet, _array_at(sheet, column, row, covered))
                        found.append(_Found(sheet, place, calls, len(covered) - before))
                    else:
                        found.append(_Found(None, partial(_Cell, sheet, column, row), calls))
        return found

    def _change(self, found: list[_Found], *, unread: bool) -> bool:
        """Returns whether an array had to be left because its sheet has a password."""
        locked = False
        with _unprotected([entry.array_on for entry in found if entry.array_on is not None]):
            for sheet, place, calls, _ in found:
                if sheet is not None and sheet.isProtected():
                    locked = True
                elif calls:
                    self._respell(_formula_at(place()), calls, unread)
        return locked

    def _shorten(self, found: list[_Found]) -> None:
        """No value changes, so Calc need not calculate after each formula to fit its row's height."""
        fits, self._document.IsAdjustHeightEnabled = self._document.IsAdjustHeightEnabled, False
        try:
            self._change(found, unread=False)
        finally:
            self._document.IsAdjustHeightEnabled = fits

    def _read_again(self, arrays: list[_Found], *, unread: bool) -> None:
        """Have Calc read each formula with a name or an unread call again; change `arrays` meanwhile.

        While the names are locked, those formulas have no tokens and listen to no cell.
        """
        with _unprotected([entry.array_on for entry in arrays]):
            free = [entry for entry in arrays if not entry.array_on.isProtected()]
            formulas = [(_formula_at(entry.place()), entry.calls) for entry in free]
            self._document.NamedRanges.addActionLock()
            try:
                for formula, calls in formulas:
                    self._respell(formula, calls, unread)
            finally:
                self._document.NamedRanges.removeActionLock()

    def _respell(self, formula: _Formula, calls: set[str], unread: bool) -> None:
        place, text, tokens = formula

        def spelt(prefix: str) -> str:
            return respelt(text, lambda s: prefix + function_of(s) if s in calls else s)

        # Calc's tokens lose a table reference and an error constant on their way through here.
        if not has_table_reference(text) and not any(
            token.OpCode == self._opcodes.push and token.Data is None for token in tokens
        ):
            upper = {call.upper() for call in calls}
            kinds = (self._opcodes.bad, self._opcodes.external)
            for token in tokens:
                if token.OpCode in kinds and str(token.Data).upper() in upper:
                    token.OpCode, token.Data = self._opcodes.external, function_of(token.Data)
            place.set_tokens(tokens)
            if place.text() == spelt(""):
                return
        elif not unread:
            return
        place.set_text(spelt(LONG_PREFIX))


def _is_long(spelling: str) -> bool:
    return spelling.startswith(LONG_PREFIX)


def _rules(sheet: Any) -> Iterator[str]:
    parts = sheet.getUniqueCellFormatRanges()
    for part in map(parts.getByIndex, range(parts.getCount())):
        formats = part.ConditionalFormat
        for rule in (part.Validation, *map(formats.getByIndex, range(formats.getCount()))):
            yield rule.getFormula1() + rule.getFormula2()


def _array_at(sheet: Any, column: int, row: int, covered: set[tuple[int, int]]) -> tuple[int, ...]:
    cursor = sheet.createCursorByRange(sheet.getCellByPosition(column, row))
    cursor.collapseToCurrentArray()
    area = cursor.getRangeAddress()
    columns = range(area.StartColumn, area.EndColumn + 1)
    covered.update((c, r) for c in columns for r in range(area.StartRow, area.EndRow + 1))
    return area.StartColumn, area.StartRow, area.EndColumn, area.EndRow


def _restore_shapes(document: Any) -> None:
    """An array that Calc has read again forgets its size, so ROW() gives its first row in every cell.

    Calc measures it again when it is asked for the array's range.
    """

    def needs_shape(text: str) -> bool:
        return text.startswith("{") and "()" in text

    for sheet in sheets_of(document):
        covered: set[tuple[int, int]] = set()
        for column, row, text in formula_cells(sheet, needs_shape):
            if needs_shape(text) and (column, row) not in covered:
                _array_at(sheet, column, row, covered)


@contextmanager
def _silent_edit(document: Any) -> Iterator[None]:
    """Change a document, even a read-only one, with nothing to undo and nothing to save."""
    modified, may_change = document.isModified(), document.IsChangeReadOnlyEnabled
    # Calc ignores a lock on its undo list, so the change is hidden in the step before it.
    undo = document.getUndoManager()
    hidden = undo.isUndoPossible()
    if hidden:
        undo.enterHiddenUndoContext()
    document.IsChangeReadOnlyEnabled = True
    document.addActionLock()
    try:
        yield
    finally:
        document.removeActionLock()
        # A changed formula has no value until then. Nor has an array that was just read from a
        # file, and while it has none, Calc leaves the cells that use it stale when an input changes.
        document.calculate()
        document.IsChangeReadOnlyEnabled = may_change
        if hidden:
            undo.leaveUndoContext()
        else:
            undo.clear()
        if document.isModified() != modified:
            # A document counts as changed for as long as a chart that was drawn again does.
            for changed in (*(() if modified else _charts(document)), document):
                changed.setModified(modified)


def _charts(document: Any) -> Iterator[Any]:
    for sheet in sheets_of(document):
        charts = sheet.getCharts()
        for index in range(charts.getCount()):
            if (chart := charts.getByIndex(index).getEmbeddedObject()) is not None:
                yield chart


@contextmanager
def _unprotected(sheets: list[Any]) -> Iterator[None]:
    """An array cannot be entered on a protected sheet. One with a password stays protected."""
    lifted = []
    try:
        for sheet in sheets:
            if sheet.isProtected():
                with suppress(IllegalArgumentException):
                    sheet.unprotect("")
                    lifted.append(sheet)
        yield
    finally:
        for sheet in lifted:
            sheet.protect("")
