"""Adding, renaming and removing the tabs of a workbook, and the defined names that go with them."""

import copy
import itertools
import posixpath
import re
from collections.abc import Container, Iterable

from xlhydro.errors import HydroFileError, HydroValueError, quoted
from xlhydro.formula.address import Area
from xlhydro.formula.names import DefinedName
from xlhydro.formula.rewriting import rename_sheet
from xlhydro.formula.syntax import references_in
from xlhydro.formula.tokens import tokenize
from xlhydro.workbook.charts import chart_parts
from xlhydro.workbook.editor import Editor
from xlhydro.workbook.model import Workbook
from xlhydro.workbook.package import (
    CONTENT_TYPES,
    Element,
    Package,
    local_name,
    new_child,
    relationship_id,
    relationships_part,
    serialise,
)
from xlhydro.workbook.reader import is_set, number_setting, read_package
from xlhydro.workbook.sizes import digit_width
from xlhydro.workbook.strings import escape, unescape
from xlhydro.workbook.styles import MergedStyles

LONGEST_TITLE = 31
#: The elements that hold a formula: in a cell or a chart, a conditional format, a validation rule.
FORMULA_TAGS = ("{*}f", "{*}formula", "{*}formula1", "{*}formula2")
#: Those that hold what a table fills into a new row, and into its row of totals.
TABLE_FORMULA_TAGS = ("{*}calculatedColumnFormula", "{*}totalsRowFormula")

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_STRICT_NAMESPACE = "{http://purl.oclc.org/"
_FORBIDDEN_IN_TITLE = re.compile(r"[\x00-\x1f\\/?*\[\]:]|^'|'$")
#: So much wider, a calc sheet still prints at 7 points. Excel rounds a digit's width to whole
#: pixels, so it may not need narrower columns at all, and they are narrowed no more than need be.
_WIDTH_TO_SPARE = 1.01
#: What stands before the defined names in a workbook's main part.
_BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")


def titles_of(book: Workbook) -> list[str]:
    """The name of every tab, chart sheets included."""
    tabs = book.package.xml(book.part).iterfind("{*}sheets/{*}sheet")
    return [unescape(tab.get("name", "")) for tab in tabs]


def is_protected(book: Workbook, title: str) -> bool:
    sheet = book.sheet(title)
    locks = book.package.stream(sheet.part, "sheetProtection") if sheet else ()
    return any(is_set(lock, "sheet") for lock in locks)


def check_tabs_unprotected(book: Workbook) -> None:
    """Refuse a workbook to which no tab may be added."""
    if is_set(book.package.xml(book.part).find("{*}workbookProtection"), "lockStructure"):
        raise HydroFileError(
            f"the tabs of {book.package.path} are protected; unprotect the workbook first"
        )


def frozen_rows(book: Workbook, title: str) -> int:
    """How many rows stay at the top of a tab when it scrolls."""
    sheet = book.sheet(title)
    for pane in book.package.stream(sheet.part, "pane") if sheet else ():
        is_frozen = pane.get("state") in ("frozen", "frozenSplit")
        return int(number_setting(pane, "ySplit")) if is_frozen else 0
    return 0


def print_areas(book: Workbook, title: str) -> list[Area]:
    """The ranges that a tab prints, in their order; none if it prints whatever it holds."""
    name = book.name("_xlnm.Print_Area", title)
    return ranges_of(name) if name and name.sheet else []


def ranges_of(name: DefinedName) -> list[Area]:
    """The ranges that a tab's own print setting lists, with commas between them."""
    ranges = (token.text for token in tokenize(name.text) if token.kind == "area")
    return [references_in(one)[0].area(name.sheet or "") for one in ranges]


def free_title(wanted: str, taken: Iterable[str], ending: str = "") -> str:
    """`wanted` and `ending`, shortened to fit on a tab, and numbered if another tab has that name."""
    lower = {title.lower() for title in taken}
    endings = (ending + (f" {number}" if number > 1 else "") for number in itertools.count(1))
    titles = (wanted[: LONGEST_TITLE - len(end)].rstrip() + end for end in endings)
    return next(title for title in titles if title.lower() not in lower)


def defined_names_of(root: Element) -> Element:
    """The list of names in a workbook's main part. It is added if there is none."""
    if (names := root.find("{*}definedNames")) is not None:
        return names
    last = max(i for i, child in enumerate(root) if local_name(child) in _BEFORE_NAMES)
    return new_child(root, "definedNames", last + 1)


def check_title(title: str, taken: Iterable[str]) -> None:
    """Refuse a name that Excel would not take for a new tab."""
    if title.lower() in (other.lower() for other in taken):
        raise HydroValueError(f"there is already a tab {quoted(title)}; choose another name")
    is_reserved = title.lower() == "history"
    fits = title.strip() and len(title.encode("utf-16-le", "replace")) <= 2 * LONGEST_TITLE
    if is_reserved or not fits or _FORBIDDEN_IN_TITLE.search(title):
        raise HydroValueError(
            f"a tab cannot be called {quoted(title)}; use 1 to {LONGEST_TITLE} characters, without "
            "\\ / ? * [ ] : or an apostrophe at either end, and not the word History"
        )


def retitled(book: Workbook, title: str) -> Workbook:
    """A workbook of one tab that xlhydro has made, with another name on that tab."""
    (sheet,) = book.sheets
    if sheet.name == title:
        return book
    editor = Editor(book)
    editor.xml(book.part).find("{*}sheets/{*}sheet").set("name", escape(title))
    for part in (book.part, sheet.part, *chart_parts(book.package)):
        for element in editor.xml(part).iter(*FORMULA_TAGS, "{*}definedName"):
            if element.text:
                element.text = rename_sheet(element.text, sheet.name, title)
    return editor.workbook()


class TabEditor:
    """Changes the tabs of the workbook in `editor`. It changes no formula that refers to them."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self._book = editor, editor.book
        self._root = editor.xml(self._book.part)
        self._refuse_if_unchangeable()
        self._tabs = self._root.find("{*}sheets")
        tabs = self._tabs.findall("{*}sheet")
        #: Each defined name, with the tab that owns it.
        self._names: dict[Element, Element | None] = {}
        for name in self._root.iterfind("{*}definedNames/{*}definedName"):
            scope = name.get("localSheetId")
            if scope is None or 0 <= int(scope) < len(tabs):
                self._names[name] = None if scope is None else tabs[int(scope)]
        view = self._root.find("{*}bookViews/{*}workbookView")
        active = int(number_setting(view, "activeTab"))
        self._active = unescape(tabs[min(active, len(tabs) - 1)].get("name", ""))
        self._parts = {part.lower() for part in self._book.package.parts}

    @property
    def titles(self) -> list[str]:
        return [unescape(tab.get("name", "")) for tab in self._tabs.iterfind("{*}sheet")]

    def insert(self, source: Workbook, index: int, *, hidden: bool = False) -> None:
        """Copy in the only tab of a workbook that xlhydro has made, without its defined names."""
        (sheet,) = source.sheets
        root = source.package.xml(sheet.part)
        _write_texts_in_place(root, source)
        self._merge_styles(root, source)
        _keep_column_widths(root, source, self._book)
        for view in root.iterfind("{*}sheetViews/{*}sheetView"):
            # With two tabs selected, Excel would enter what is typed on both.
            if sheet.name != self._active:
                view.attrib.pop("tabSelected", None)
        link = self._link("worksheet", self._copy_part(source.package, sheet.part, root))
        ids = (number_setting(tab, "sheetId") for tab in self._tabs.iterfind("{*}sheet"))
        number = int(max(ids)) + 1
        tab = new_child(self._tabs, "sheet", index)
        tab.attrib.update({"name": escape(sheet.name), "sheetId": str(number)})
        if hidden:
            tab.set("state", "hidden")
        tab.set(f"{{{_OFFICE}}}id", link)

    def move_to_end(self, title: str, new_title: str) -> None:
        tab = self._tab(title)
        tab.set("name", escape(new_title))
        self._tabs.append(tab)

    def remove(self, title: str) -> None:
        """Remove a tab, with its own names and whatever only it has used."""
        tab = self._tab(title)
        self._tabs.remove(tab)
        self._names = {name: owner for name, owner in self._names.items() if owner is not tab}
        links = self._editor.xml(relationships_part(self._book.part))
        links.remove(next(link for link in links if link.get("Id") == relationship_id(tab)))
        self._editor.drop_calculation_order()

    def defined(self, title: str | None) -> set[str]:
        """The names of a tab or, for None, of the workbook, in lower case."""
        tab = None if title is None else self._tab(title)
        return {_spelling(name) for name, owner in self._names.items() if owner is tab}

    def define(self, names: Iterable[DefinedName]) -> None:
        for name in names:
            element = self._root.makeelement(self._tabs.tag.removesuffix("sheets") + "definedName")
            element.set("name", escape(name.name))
            if name.hidden:
                element.set("hidden", "1")
            element.text = escape(name.text)
            self._names[element] = None if name.sheet is None else self._tab(name.sheet)

    def undefine(self, names: Container[str], title: str | None) -> None:
        """`names` are in lower case."""
        tab = None if title is None else self._tab(title)
        self._names = {
            name: owner
            for name, owner in self._names.items()
            if owner is not tab or _spelling(name) not in names
        }

    def hand_over_names(self, title: str, to_title: str) -> None:
        """Make the names of one tab those of another."""
        tab, heir = self._tab(title), self._tab(to_title)
        self._names |= {name: heir for name, owner in self._names.items() if owner is tab}

    def workbook(self) -> Workbook:
        """The changed workbook, read afresh."""
        self._write_names()
        active = self.titles.index(self._active) if self._active in self.titles else 0
        for view in self._root.iterfind("{*}bookViews/{*}workbookView"):
            view.set("activeTab", str(active))
            if number_setting(view, "firstSheet") > active:
                view.set("firstSheet", str(active))
        return read_package(_without_orphans(self._editor.package(), self._book.package))

    def _refuse_if_unchangeable(self) -> None:
        check_tabs_unprotected(self._book)
        path = self._book.package.path
        if self._root.tag.startswith(_STRICT_NAMESPACE):
            raise HydroFileError(
                f"{path} is a Strict Open XML file; save it as an ordinary Excel workbook first"
            )
        if self._root.find("{*}sheets/{*}sheet") is None:
            raise self._book.package.damaged("it has no sheets")

    def _tab(self, title: str) -> Element:
        return self._tabs.findall("{*}sheet")[self.titles.index(title)]

    def _write_names(self) -> None:
        for old in self._root.findall("{*}definedNames"):
            self._root.remove(old)
        if not self._names:
            return
        parent = defined_names_of(self._root)
        numbers = {tab: str(i) for i, tab in enumerate(self._tabs.iterfind("{*}sheet"))}
        for name, owner in self._names.items():
            if owner is not None:
                name.set("localSheetId", numbers[owner])
            parent.append(name)

    def _merge_styles(self, root: Element, source: Workbook) -> None:
        theirs = source.part_of_kind("styles")
        assert theirs
        if not (ours := self._book.part_of_kind("styles")):
            # A workbook with no styles has only format 0, so the source's can be its own.
            ours = self._copy_part(source.package, theirs, source.package.xml(theirs))
            self._link("styles", ours)
            return
        merged = MergedStyles(source.package.xml(theirs), self._editor.xml(ours))
        for tag, attribute, numbers in (
            ("c", "s", merged.cells),
            ("row", "s", merged.cells),
            ("col", "style", merged.cells),
            ("cfRule", "dxfId", merged.conditional),
        ):
            for element in root.iter(f"{{*}}{tag}"):
                if (old := element.get(attribute)) is not None:
                    element.set(attribute, numbers[old])

    def _link(self, kind: str, part: str) -> str:
        """Link a part to the workbook, and return the link's id."""
        links = self._editor.xml(relationships_part(self._book.part))
        ids = {link.get("Id") for link in links} | set(
            self._book.package.relationships(self._book.part)
        )
        new = next(f"rId{n}" for n in itertools.count(1) if f"rId{n}" not in ids)
        target = posixpath.relpath(f"/{part}", posixpath.dirname(f"/{self._book.part}"))
        new_child(links, "Relationship", Id=new, Type=f"{_OFFICE}/{kind}", Target=target)
        return new

    def _copy_part(self, source: Package, part: str, root: Element | None = None) -> str:
        """Copy a part and all that it links to, each under a name that is free."""
        stem, suffix = posixpath.splitext(part)
        names = (f"{stem.rstrip('0123456789')}{n}{suffix}" for n in itertools.count(1))
        new = next(name for name in names if name.lower() not in self._parts)
        self._parts.add(new.lower())
        self._editor.put(new, source.read(part) if root is None else serialise(root))
        kind = _content_type(source, part)
        new_child(self._editor.xml(CONTENT_TYPES), "Override", PartName=f"/{new}", ContentType=kind)
        if targets := source.relationships(part):
            links = source.xml(relationships_part(part))
            for link in links:
                if not (target := targets[link.get("Id")]).external:
                    copied = self._copy_part(source, target.target)
                    link.set("Target", posixpath.relpath(copied, posixpath.dirname(new)))
            self._editor.put(relationships_part(new), serialise(links))
        return new


def _spelling(name: Element) -> str:
    return unescape(name.get("name", "")).lower()


def _keep_column_widths(root: Element, source: Workbook, target: Workbook) -> None:
    """A larger default font would widen the columns, and so make the page print smaller."""
    ours, theirs = digit_width(source), digit_width(target)
    if ours and theirs and (scale := _WIDTH_TO_SPARE * ours / theirs) < 1:
        for column in root.iterfind("{*}cols/{*}col"):
            column.set("width", f"{scale * float(column.get('width')):.4f}")


def _write_texts_in_place(root: Element, source: Workbook) -> None:
    """So that the other workbook's table of texts stays as it is."""
    part = source.part_of_kind("sharedStrings")
    texts = source.package.xml(part).findall("{*}si") if part else []
    for cell in root.iterfind("{*}sheetData/{*}row/{*}c[@t='s']"):
        number = cell.find("{*}v")
        cell.remove(number)
        cell.set("t", "inlineStr")
        new_child(cell, "is").extend(copy.deepcopy(texts[int(number.text)]))


def _content_type(package: Package, part: str) -> str:
    types = package.xml(CONTENT_TYPES)
    kinds = {entry.get("PartName") or entry.get("Extension"): entry for entry in types}
    key = f"/{part}" if f"/{part}" in kinds else part.rpartition(".")[2]
    return str(kinds[key].get("ContentType"))


def _reachable(package: Package) -> set[str]:
    found, waiting = set(), [""]
    while waiting:
        for link in package.relationships(waiting.pop()).values():
            if not link.external and link.target not in found:
                found.add(link.target)
                waiting.append(link.target)
    return found


def _without_orphans(package: Package, before: Package) -> Package:
    """Less the parts that something linked to `before`, and nothing does now."""
    if not (orphans := _reachable(before) - _reachable(package)):
        return package
    types, names = package.xml(CONTENT_TYPES), {f"/{part.lower()}" for part in orphans}
    for override in types.findall("{*}Override"):
        if override.get("PartName", "").lower() in names:
            types.remove(override)
    removed = dict.fromkeys([*orphans, *map(relationships_part, orphans)])
    return package.changed({**removed, CONTENT_TYPES: serialise(types)})
