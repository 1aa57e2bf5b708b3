"""The copy of a workbook that Calc is given: cells, names, tables and formats, and nothing else.

Macros, links, queries, pictures and embedded objects are left out, so they cannot be run or
fetched whatever LibreOffice's settings are. A formula that Calc must not or cannot calculate is
replaced by its saved values.
"""

from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from pathlib import Path

from xlhydro.cells import Cell, CellError
from xlhydro.errors import quoted
from xlhydro.formula.calls import rename_calls
from xlhydro.formula.references import THIS_WORKBOOK
from xlhydro.formula.tokens import Token, function_name, tokenize
from xlhydro.functions import CATALOGUE
from xlhydro.hosts.libreoffice.inside.formulas import LONG_PREFIX
from xlhydro.workbook import Address, Area, DefinedName, Editor, FormulaError, Workbook, parse
from xlhydro.workbook.package import CONTENT_TYPES, local_name, relationships_part

_PARTS = {"officeDocument", "worksheet", "styles", "sharedStrings", "theme", "table"}
_ELEMENTS = {
    "workbookPr",
    "sheets",
    "definedNames",
    "calcPr",
    "dimension",
    "sheetFormatPr",
    "cols",
    "sheetData",
    "autoFilter",
    "mergeCells",
    "tableParts",
}
#: Calc's INDIRECT opens any file or address that its text names, even with links turned off.
_FETCHING = {"WEBSERVICE", "DDE", "INDIRECT"}
_NO_VALUE = CellError("#NAME?")


class Screening:
    """Which of a workbook's formulas Calc may calculate, given the functions that it lacks."""

    def __init__(self, book: Workbook, lacking: Collection[str] = ()) -> None:
        self.book, self._lacking = book, lacking
        #: Each function that is not ours and that the other formulas call, as the file spells it.
        self.functions: set[str] = set()
        self._names: dict[DefinedName, str | None] = {}
        self.refused_names = [name for name in book.names if self._name(name)]
        #: Why a formula, known by its first cell, is not for Calc.
        self.refused = {
            formula.area.first: reason
            for formula in book.formulas()
            if formula.kind != "table"
            and (reason := self._objection(formula.text, formula.area.sheet))
        }

    def _objection(self, text: str, sheet: str | None) -> str | None:
        try:
            return next(filter(None, (self._token(token, sheet) for token in _tokens(text))), None)
        except FormulaError as error:
            return str(error)
        except RecursionError:
            return "its names are nested too deeply"

    def _token(self, token: Token, sheet: str | None) -> str | None:
        prefix = (token.prefix or "").removeprefix(THIS_WORKBOOK)
        if prefix and (token.kind == "call" or not all(map(self.book.sheet, prefix.split(":")))):
            return f"it refers to another workbook, {quoted(token.prefix)}"
        if token.kind == "name":
            name = self.book.name_resolver.resolve(token, sheet)
            return self._name(name) if name else None
        if token.kind == "call" and (function := function_name(token.text)) not in CATALOGUE:
            if function.rpartition(".")[2] in _FETCHING:
                return f"in Calc, {function} can fetch data from outside the workbook"
            if token.text.upper() in self._lacking:
                return f"this version of LibreOffice has no function {function}"
            self.functions.add(token.text.upper())
        return None

    def _name(self, name: DefinedName) -> str | None:
        if name not in self._names:
            self._names[name] = None  # a name may stand for itself
            self._names[name] = self._objection(name.text, name.sheet) if name.text else None
        return self._names[name]


@lru_cache(maxsize=256)
def _tokens(text: str) -> list[Token]:
    parse(text)  # what we cannot read might mean anything to Calc
    return list(tokenize(text))


def write_copy(
    screening: Screening,
    spills: Mapping[Address, Area],
    settled: Mapping[Address, Cell],
    path: Path,
) -> None:
    """`spills` is the dynamic arrays whose size has changed; `settled` cells become constants."""
    book = screening.book
    editor = Editor(book)
    for formula in book.formulas():
        first = formula.area.first
        if first in screening.refused:
            for cell in formula.area.cells():
                saved = book.value(cell)
                editor.freeze(cell, _NO_VALUE if saved is None else saved)
            continue
        if first in spills:
            for cell in formula.area.cells():
                if cell != first:
                    editor.set_value(cell, None)
            editor.set_spill(spills[first])
        if (text := _for_calc(formula.text)) != formula.text:
            editor.set_formula(first, text)
    for cell, value in settled.items():
        editor.freeze(cell, value)
    for name in book.names:
        refused = name in screening.refused_names
        if (text := "#NAME?" if refused else _for_calc(name.text)) != name.text:
            editor.set_name(name, text)

    for part in (book.part, *(sheet.part for sheet in book.sheets)):
        root = editor.xml(part)
        root[:] = [child for child in root if local_name(child) in _ELEMENTS]
    wanted = {part.lower() for part in (CONTENT_TYPES, *_linked_parts(editor, "", set()))}
    package = editor.package()
    package.changed({part: None for part in package.parts if part.lower() not in wanted}).write(
        path
    )


def _for_calc(formula: str) -> str:
    """With the names that every version of Calc reads."""
    return rename_calls(formula, lambda name, _: LONG_PREFIX + name if name in CATALOGUE else None)


def _linked_parts(editor: Editor, part: str, seen: set[str]) -> Iterator[str]:
    """The wanted parts that `part` leads to. Its links to any others are removed."""
    links = editor.book.package.relationships(part)
    if not links or part in seen:
        return
    seen.add(part)
    kept = {key for key, link in links.items() if link.kind in _PARTS and not link.external}
    root = editor.xml(relationships_part(part))
    root[:] = [element for element in root if element.get("Id") in kept]
    yield relationships_part(part)
    for key in kept:
        yield links[key].target
        yield from _linked_parts(editor, links[key].target, seen)
