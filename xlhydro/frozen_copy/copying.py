"""The base of frozen and live copies: removing add-in dependencies, and the printed summary."""

from collections.abc import Iterator
from pathlib import Path

from xlhydro.engine.printing import counted, printable
from xlhydro.errors import HydroFileError
from xlhydro.findings import (
    ADVICE,
    ALTERED,
    COPIED,
    DIFFERS,
    ERROR,
    HIDDEN_ERROR,
    MOVED,
    ODD,
    OVERTYPED,
    UNCHECKED,
    UNIT,
    WARNING,
    Finding,
    Kind,
)
from xlhydro.findings.wording import name_place, places
from xlhydro.frozen_copy.dependencies import AddinDependencies
from xlhydro.frozen_copy.listing import Listed
from xlhydro.frozen_copy.references import remove_addin_links
from xlhydro.review.audit.console import finding_lines
from xlhydro.review.audit.outcome import Audit
from xlhydro.review.audit.saved import never_calculated
from xlhydro.review.audit.sites import rule_of, rules
from xlhydro.templates import record
from xlhydro.version import __version__
from xlhydro.workbook import Address, Editor, Formula
from xlhydro.workbook.links import strip_addin_links
from xlhydro.workbook.package import remove_element
from xlhydro.workbook.strings import unescape
from xlhydro.workbook.tabs import TABLE_FORMULA_TAGS

_HEADINGS = {
    DIFFERS: "Saved values that differed; the copy holds the recomputed ones",
    ERROR: "Errors, which the copy holds too",
    UNIT: "Unit slips, which the copy holds too",
    OVERTYPED: "Overtyped formulas of the template, which the copy cannot tell from results",
    MOVED: MOVED.heading,
    COPIED: COPIED.heading,
    UNCHECKED: "Frozen from saved values, which could not be checked",
    HIDDEN_ERROR: "Errors that no cell shows; the copy holds the substitutes",
}
#: What else an audit of the original would show, and one of the copy may not.
_COUNTED = WARNING, ALTERED, ODD, ADVICE
#: How many unresolved names, and how many removed rules, the summary prints.
_MAX_PRINTED = 20


class Copy:
    """A copy of an audited workbook that works without the add-in.

    `snapshot` says that the source is a temporary copy of an open workbook, so its SHA-256 matches
    no file of the user's and is left out.
    """

    _editor: Editor
    problems: dict[Kind, list[Finding]]

    def __init__(self, audit: Audit, *, snapshot: bool) -> None:
        result, book, self._audit = audit.result, audit.book, audit
        self.result, self.book, self.labels = result, book, audit.labels
        self._dependencies = AddinDependencies(result)
        self._blank = never_calculated(book)
        #: The formulas that are replaced, by their first cells.
        self.formulas: dict[Address, Formula] = {
            f.area.first: f
            for f in book.formulas()
            if self._dependencies.needs_addin(f.text, f.area.sheet)
        }
        #: The conditional formats, validation rules and table columns' formulas that are removed.
        self.removed: list[Listed] = []
        made = f"Made by xlhydro {__version__} from {printable(book.package.path.name)}"
        self._origin = [f"{made}.", f"SHA-256 of that file: {audit.sha256}"]
        if snapshot:
            self._origin = [f"{made}, as it stood open."]

    @property
    def failed(self) -> bool:
        return any(kind.level != "notice" for kind in self.problems)

    def save(self, path: Path) -> None:
        self._editor.save(path)

    def lines(self) -> Iterator[str]:
        """What `xlhydro freeze` prints."""
        for kind, findings in self.problems.items():
            yield from finding_lines(self, _HEADINGS[kind], findings)
        found = self._audit.by_kind
        if others := [counted(len(found[kind]), kind.noun) for kind in _COUNTED if kind in found]:
            yield f"xlhydro audit of the original shows {', '.join(others)}."
        unresolved = [name for name, text in self._dependencies.names.items() if text is None]
        for name in unresolved[:_MAX_PRINTED]:
            yield printable(f"Now #N/A, because it has no one value: {name_place(name)}")
        for row in self.removed[:_MAX_PRINTED]:
            yield printable(f"{row.sheet}, {row.where}: {row.note}")

    def _remove_other_dependencies(self, editor: Editor) -> None:
        """Remove the rules, table formulas and links that depend on the add-in."""
        self.removed = [*self._remove_rules(editor), *self._remove_column_formulas(editor)]
        remove_addin_links(editor)
        if record.calc_tabs(self.book):  # or an audit would call every replaced formula altered
            for element in editor.xml(self.book.part).findall("{*}definedNames/{*}definedName"):
                if record.is_record_name(element.get("name", "")):
                    remove_element(element)

    def _remove_rules(self, editor: Editor) -> Iterator[Listed]:
        book, needs_addin = self.book, self._dependencies.needs_addin
        affected = {
            r.sheet for r in rules(book) if any(needs_addin(f, r.sheet) for f in r.formulas)
        }
        for sheet in (sheet for sheet in book.sheets if sheet.name in affected):
            for element in list(editor.xml(sheet.part).iter("{*}cfRule", "{*}dataValidation")):
                rule = rule_of(element, book, sheet.name)
                if texts := [text for text in rule.formulas if needs_addin(text, sheet.name)]:
                    remove_element(element)
                    note = f"this {rule.what} is removed"
                    yield Listed(
                        sheet=sheet.name, where=rule.cells, formula=f"={texts[0]}", note=note
                    )

    def _remove_column_formulas(self, editor: Editor) -> Iterator[Listed]:
        """A table keeps the formula that it would put in a new row."""
        book, tags = self.book, TABLE_FORMULA_TAGS
        for sheet in book.sheets:
            for link in book.package.relationships(sheet.part).values():
                if link.kind != "table" or next(book.package.xml(link.target).iter(*tags), 0) == 0:
                    continue
                root = editor.xml(link.target)
                for element in list(root.iter(*tags)):
                    text = strip_addin_links(unescape(element.text or ""), book.links)
                    if self._dependencies.needs_addin(text, sheet.name):
                        (column := element.getparent()).remove(element)
                        if element.tag.endswith("totalsRowFormula"):
                            column.attrib.pop("totalsRowFunction", None)
                        where = f"{root.get('displayName')}[{unescape(column.get('name', ''))}]"
                        note = "the table no longer fills this in"
                        yield Listed(sheet=sheet.name, where=where, formula=f"={text}", note=note)

    def _refuse_missing_values(self) -> None:
        result = self.result
        missing = [
            cell
            for cell in self.formulas
            if (cell in result.unevaluated and (self._blank or self.book.value(cell) is None))
            or (cell in result.doubtful and self._blank)
        ]
        if missing:
            reason = result.unevaluated[result.doubtful.get(missing[0], missing[0])]
            raise HydroFileError(
                f"cannot freeze {places(missing, 3)}: {printable(reason)}, and the file holds no "
                "calculated value; recalculate and save it in Excel or LibreOffice first"
            )

    def _problems(self) -> dict[Kind, list[Finding]]:
        found = [
            finding
            for finding in self._audit.findings
            if not (finding.kind is DIFFERS and self._blank)
            and not (finding.kind is UNCHECKED and finding.place not in self.formulas)
            and not (finding.kind is HIDDEN_ERROR and not self._is_replaced(finding))
        ]
        return {k: of_kind for k in _HEADINGS if (of_kind := [f for f in found if f.kind is k])}

    def _is_replaced(self, finding: Finding) -> bool:
        formula = self.book.formula(finding.place) if isinstance(finding.place, Address) else None
        return bool(finding.function or (formula and formula.area.first in self.formulas))
