"""The steps of an update, in order."""

from collections.abc import Callable, Iterator
from functools import cache

from xlhydro.calc_package.adding import names_for_tab
from xlhydro.calc_package.cover_links import cover_links, entered
from xlhydro.calc_package.update.earlier_tab import CopyOfFormat1, EarlierTab
from xlhydro.calc_package.update.kept_tab import KeptTab
from xlhydro.calc_package.update.new_tab import NewTab
from xlhydro.calc_package.update.outcome import (
    NOT_CARRIED,
    NOT_UPDATED,
    RESET,
    TO_CHECK,
    Item,
    Update,
    content_of,
    move,
)
from xlhydro.calc_package.update.redirecting import Redirector
from xlhydro.cells import Cell
from xlhydro.engine import recalculate
from xlhydro.engine.printing import cell_text
from xlhydro.errors import HydroValueError
from xlhydro.findings import ALTERED
from xlhydro.formula.calls import calls_any
from xlhydro.formula.references import has_deleted_reference
from xlhydro.review.audit.copies import spoilt_by_copying
from xlhydro.templates import MOST_ROWS, TEMPLATES, UNITS, Edition
from xlhydro.templates.baseline import baseline_of
from xlhydro.templates.build import laid_out
from xlhydro.templates.cover import find_cover
from xlhydro.templates.inputs_and_status import WORKING_SUFFIXES
from xlhydro.templates.record import FORMAT, ROWS_NEEDED, Tab, calc_tabs
from xlhydro.workbook import Address, Editor, Labels, Recalculation, Sheet, Workbook
from xlhydro.workbook.tabs import TabEditor, is_protected

#: A status line that begins so was saved by a program that had calculated the sheet.
_VERDICTS = ("PASS", "WARN", "ERROR")
#: The independent check's differences are rounding errors, which no two layouts share.
_NOT_RESULTS = (*WORKING_SUFFIXES, "_difference")


def update_workbook(book: Workbook, rows: int | None = None) -> Update:
    """`rows` makes the lists of each sheet at least that long."""
    if rows is not None and not 1 <= rows <= MOST_ROWS:
        raise HydroValueError(f"rows: a list takes from 1 to {MOST_ROWS}, not {rows}")
    items: list[Item] = []
    tabs = _out_of_date(book, rows or 0, items)
    new, homes = _with_tabs_replaced(book, tabs, items) if tabs else (book, {})
    links = cover_links(new)
    items += (Item(TO_CHECK, "the cover", "", remark) for remark in links.remarks)
    new = entered(new, links.steps)
    new.inputs_changed = bool(tabs)
    result = recalculate(new)
    if tabs:
        before = _earlier_values(book, tabs)
        items += (item for tab in tabs for item in _moved_results(tab, before, result))
        items += _moved_elsewhere(book, tabs, homes, before, result)
    return Update(result, [tab.tab.sheet for tab in tabs], items)


def _out_of_date(book: Workbook, rows: int, items: list[Item]) -> list[NewTab]:
    """A tab of the present format is made afresh only if its template or its length has changed,
    or copying has spoilt it. Each tab that must be left gets an item."""
    recorded, fresh, found = calc_tabs(book), cache(laid_out), []
    by_sheet: dict[str, Tab] = {tab.sheet: tab for tab in recorded}
    sheets = [s.name for s in book.sheets if s.name in by_sheet or _looks_like_one(book, s)]
    if not (sheets or find_cover(book)):
        raise HydroValueError(f"{book.package.path} has no calc sheet to update")
    for sheet in sheets:
        tab = by_sheet.get(sheet) or CopyOfFormat1.recognised(book, sheet)
        baseline = baseline_of(tab) if tab and tab.template in TEMPLATES else None
        if not (tab and baseline):
            reason = "its record is lost, damaged or from a later release; fill in a new sheet"
            items.append(Item(NOT_UPDATED, f"the tab {sheet}", "", reason))
            continue
        edition = _edition(tab, rows)
        is_current = tab.format == FORMAT and baseline == baseline_of(*calc_tabs(fresh(edition)))
        if not is_current or spoilt_by_copying(tab, recorded):
            found.append(NewTab(EarlierTab(tab, baseline), edition, fresh(edition)))
    return found


def _looks_like_one(book: Workbook, sheet: Sheet) -> bool:
    """Whether a tab has a calc sheet's title, and its banner, which a copy for a client has not."""
    title = book.value(Address(sheet.name, 1, 1))
    return any(template.title == title for template in TEMPLATES.values()) and any(
        calls_any(formula.text, ["HYDRO_VERSION"]) for formula in sheet.formulas.values()
    )


def _edition(tab: Tab, rows: int) -> Edition:
    template = TEMPLATES[tab.template]
    if (helper := tab.area(ROWS_NEEDED)) and type(needed := tab.book.value(helper.first)) is float:
        rows = max(rows, int(needed))
    length = template.rows and max(tab.rows or template.rows, rows, template.fewest_rows)
    return Edition(template, tab.units if tab.units in UNITS else "SI", min(length, MOST_ROWS))


def _with_tabs_replaced(
    book: Workbook, tabs: list[NewTab], items: list[Item]
) -> tuple[Workbook, dict[str, str]]:
    """Also returns the name of each kept tab, by that of the tab that it was."""
    editor, redirector = Editor(book), Redirector(book, tabs)
    kept = [KeptTab(editor, redirector, sheet) for sheet in redirector.heirs]
    sources = []
    for tab in tabs:
        source, remarks = tab.filled(
            lambda text, cell: redirector.formula(text, str(cell), cell.sheet, cell.sheet)
        )
        sources.append(source)
        items += [*_changes_to_template(tab.old), *_settings_lost(tab.old), *remarks]
    redirector.redirect_all(editor, {part for one in kept for part in one.dropped_charts})
    for one in kept:
        one.redirect()
    items += [*redirector.items, *(item for one in kept for item in one.finish())]

    tab_editor = TabEditor(editor)
    for owner in {name.sheet for name in redirector.template_names}:
        names = {name.name.lower() for name in redirector.template_names if name.sheet == owner}
        tab_editor.undefine(names, owner)
    replacements = {tab.old.sheet: (tab, new) for tab, new in zip(tabs, sources, strict=True)}
    for one in kept:
        index, sheet = tab_editor.titles.index(one.sheet), book.sheet(one.sheet)
        tab_editor.move_to_end(one.sheet, one.title)
        if one.sheet in replacements:
            tab, source = replacements[one.sheet]
            tab_editor.insert(source, index, hidden=bool(sheet and sheet.hidden))
            tab_editor.hand_over_names(one.title, one.sheet)
            _define_names(tab_editor, source, is_original=tab.old.tab.has_workbooks_names)
        if not one.is_needed:
            tab_editor.remove(one.title)
    return tab_editor.workbook(), redirector.kept_titles


def _define_names(tabs: TabEditor, source: Workbook, *, is_original: bool) -> None:
    """The tab that had the workbook's names gets them again. A user's own name always stays."""
    taken, own = tabs.defined(None), tabs.defined(source.sheets[0].name)
    shared = [
        n for n in source.names if is_original and not n.sheet and n.name.lower() not in taken
    ]
    own |= {name.name.lower() for name in shared}
    tabs.define([*shared, *(n for n in names_for_tab(source) if n.name.lower() not in own)])


def _changes_to_template(old: EarlierTab) -> Iterator[Item]:
    """The new tab has the template's formulas, in place of what the user had made of them."""
    book, inputs = old.book, set(old.inputs.values())
    cells = {cell for area in old.tab.record.formulas for cell in area.cells()}
    changed = {cell for cell in cells if not book.formula(cell)}
    for finding in old.changes.findings():
        if finding.kind is not ALTERED:
            continue
        if not isinstance(finding.place, Address):
            # The name of a list's row that was deleted is no loss.
            if not has_deleted_reference(finding.message):
                yield Item(NOT_CARRIED, finding.place, "", finding.message)
        elif finding.place in cells:
            changed.add(finding.place)
        elif finding.place.sheet in old.sheets:
            yield Item(NOT_CARRIED, str(finding.place), "", finding.message)
    labels = Labels(book, book.value)
    for cell in sorted(changed - inputs):
        if content := content_of(book, cell):
            message = f"it held {content} in place of the template's formula"
            yield Item(NOT_CARRIED, str(cell), labels.name(cell), message)


def _settings_lost(old: EarlierTab) -> Iterator[Item]:
    """Every program rewrites formats when it saves, so the user's cannot be told from the rest."""
    where = f"the tab {old.sheet}"
    message = (
        "its cell formats, row heights, column widths, hidden rows and page setup; "
        "if you had changed any, do so again"
    )
    yield Item(RESET, where, "", message)
    if is_protected(old.book, old.sheet):
        yield Item(NOT_CARRIED, where, "", "it was protected, and is not now; protect it again")


def _earlier_values(book: Workbook, tabs: list[NewTab]) -> Callable[[Address], Cell]:
    """The saved values, which are those that were seen and signed, if the file has them."""
    lines = (tab.old.names.get("status") for tab in tabs)
    if all(line and str(book.value(line.first)).startswith(_VERDICTS) for line in lines):
        return book.value
    return recalculate(book).value


def _moved_results(
    tab: NewTab, before: Callable[[Address], Cell], result: Recalculation
) -> Iterator[Item]:
    old = tab.old
    for name, then in sorted(old.names.items(), key=lambda pair: pair[1]):
        is_result = name not in old.inputs and not name.endswith(_NOT_RESULTS)
        if not is_result or old.tab.is_helper(then.first) or name not in tab.names:
            continue
        unit = tab.names.get(f"{name}_unit")
        unit_text = cell_text(result.value(unit.first), 15) if unit else ""
        for cell in then.cells():
            now = tab.places.get(cell)
            if now and (item := move(now, name, before(cell), result.value(now), unit_text)):
                yield item
    status = result.value(tab.names["status"].first)
    if not str(status).startswith(("PASS", "WARN")):
        yield Item(TO_CHECK, f"the tab {old.sheet}", "", cell_text(status, 15))


def _moved_elsewhere(
    book: Workbook,
    tabs: list[NewTab],
    kept_titles: dict[str, str],
    before: Callable[[Address], Cell],
    result: Recalculation,
) -> Iterator[Item]:
    """The user's own formulas, wherever they stand."""
    own = {cell for tab in tabs for cell in tab.old.own_cells}
    inputs = {cell: tab.places.get(cell) for tab in tabs for cell in tab.old.inputs.values()}
    labels = Labels(result.book, result.value)
    for formula in book.formulas():
        first = formula.area.first
        if first.sheet in kept_titles and first not in own and not inputs.get(first):
            continue
        for cell in formula.area.cells():
            now = inputs.get(cell) or cell._replace(sheet=kept_titles.get(cell.sheet, cell.sheet))
            if now in result.volatile or not result.book.sheet(now.sheet):
                continue
            if item := move(now, "", before(cell), result.value(now)):
                yield item._replace(label=labels.name(now))
    for cell, reason in result.unevaluated.items():
        message = f"it was not recalculated, and keeps its saved value: {reason}"
        yield Item(TO_CHECK, str(cell), "", message)
