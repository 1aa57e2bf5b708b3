"""Repair the remaining formulas' references once the add-in's links and arrays are gone."""

import posixpath
import re
from collections.abc import Callable, Iterator, Mapping

from xlhydro.formula.calls import calls_any
from xlhydro.formula.printing import fixed_range
from xlhydro.formula.references import renumber_links
from xlhydro.frozen_copy.dependencies import addin_links
from xlhydro.workbook import Address, Area, Editor, FormulaError, Workbook, find_calls
from xlhydro.workbook.package import Element, relationship_id, remove_element
from xlhydro.workbook.strings import escape, unescape
from xlhydro.workbook.tabs import FORMULA_TAGS, TABLE_FORMULA_TAGS

#: Where formulas stand: cells, rules, names, charts and tables; shapes and controls.
_ELEMENTS = (*FORMULA_TAGS, *TABLE_FORMULA_TAGS, "{*}definedName")
_ATTRIBUTES = ("macro", "textlink", "link", "fmlaLink", "fmlaRange")
_LINK_IN_XML = re.compile(rb"\[[0-9]{1,9}\]")
# Older controls are in VML, which need not be well-formed.
_CONTROL_FORMULA = re.compile(rb"(<x:Fmla\w+>)([^<]*)")


def fix_spill_ranges(editor: Editor, arrays: Mapping[Address, Area], removed: set[Address]) -> None:
    """`D3#` means nothing once D3 is a value, so it becomes the range that the array filled."""
    book = editor.book
    for formula in book.formulas():
        text = _with_ranges(book, formula.text, formula.area.sheet, arrays)
        if text != formula.text and formula.area.first not in removed:
            editor.set_formula(formula.area.first, text)
    sheets = {sheet.part: sheet.name for sheet in book.sheets}
    for part in _parts(book, ".xml", re.compile(b"ANCHORARRAY")):
        sheet = sheets.get(part)
        _rewrite(editor.xml(part), lambda text, on=sheet: _with_ranges(book, text, on, arrays))  # type: ignore[misc]


def _with_ranges(
    book: Workbook, text: str, sheet: str | None, arrays: Mapping[Address, Area]
) -> str:
    try:
        calls = find_calls(text) if calls_any(text, ["ANCHORARRAY"]) else []
    except FormulaError:
        return text
    for call in reversed(calls):
        if call.name == "ANCHORARRAY" and len(call.arg_spans) == 1:
            anchor = book.area(text[slice(*call.arg_spans[0])], sheet)
            if anchor and anchor.first in arrays:
                start, end = call.span
                text = text[:start] + fixed_range(arrays[anchor.first]) + text[end:]
    return text


def remove_addin_links(editor: Editor) -> None:
    """Remove links to the add-in, and renumber the rest: formulas refer to links by position."""
    book = editor.book
    if not (removed := addin_links(book)):
        return
    related = book.package.relationships(book.part)
    root = editor.xml(book.part)
    for number, element in enumerate(root.findall("{*}externalReferences/{*}*"), 1):
        if number in removed:
            editor.remove(related[relationship_id(element)].target, book.part)
            remove_element(element)
    kept = [number for number in sorted(book.links) if number not in removed]
    numbers = {0: 0} | {old: new for new, old in enumerate(kept, 1)}

    def control(match: re.Match[bytes]) -> bytes:
        return match[1] + renumber_links(match[2].decode("latin-1"), numbers).encode("latin-1")

    for part in _parts(book, ".xml", _LINK_IN_XML):
        _rewrite(editor.xml(part), lambda text: renumber_links(text, numbers))
    for part in _parts(book, ".vml", _LINK_IN_XML):
        editor.put(part, _CONTROL_FORMULA.sub(control, book.package.read(part)))


def _parts(book: Workbook, ending: str, containing: re.Pattern[bytes]) -> Iterator[str]:
    folder = posixpath.dirname(book.part).lower()
    for part in book.package.parts:
        name = part.lower()
        wanted = name.startswith(folder) and name.endswith(ending)
        wanted &= "externallink" not in name and "sharedstrings" not in name
        if wanted and containing.search(book.package.read(part)):
            yield part


def _rewrite(root: Element, change: Callable[[str], str]) -> None:
    for element in root.iter(*_ELEMENTS):
        if element.text and (new := change(old := unescape(element.text))) != old:
            element.text = escape(new)
    for name in _ATTRIBUTES:
        for element in root.iterfind(f".//*[@{name}]"):
            if (new := change(element.get(name))) != element.get(name):
                element.set(name, "" if new == "#REF!" else new)
