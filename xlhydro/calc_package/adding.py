"""Adding a calc sheet or a cover to any workbook, as a tab of its own."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from xlhydro.calc_package.cover_links import cover_links, entered, with_cover_values
from xlhydro.calc_package.steps import Action, Plan, Step
from xlhydro.errors import HydroValueError
from xlhydro.templates import COVER, Edition
from xlhydro.templates.cover import find_cover
from xlhydro.templates.new import fresh_sheet
from xlhydro.templates.record import FORMAT_NAME, TEMPLATE_NAME
from xlhydro.workbook import DefinedName, Editor, Workbook
from xlhydro.workbook.tabs import (
    TabEditor,
    check_title,
    free_title,
    frozen_rows,
    ranges_of,
    retitled,
    titles_of,
)

#: Calc drops these names from a tab that it copies to another document.
_PRINT_SETTINGS: dict[str, Action] = {
    "_xlnm.Print_Area": "print_area",
    "_xlnm.Print_Titles": "print_rows",
}


class Added(NamedTuple):
    #: The new tab's name.
    title: str
    #: The workbook with the new tab, ready to save.
    editor: Editor
    remarks: list[str]


def add_sheet(book: Workbook, edition: Edition, title: str | None = None) -> Added:
    """A cover becomes the first tab, and any other sheet the last."""
    source = _new_tab(book, edition, title)
    book, links = _with_tab(book, source, edition)
    book = entered(book, links.steps)
    cover = find_cover(book) if links.steps else None
    editor = with_cover_values(book, cover) if cover else Editor(book)
    return Added(source.sheets[0].name, editor, links.remarks)


def plan_adding(book: Workbook, edition: Edition, path: Path) -> Plan:
    """The same for a host, whose open workbook `book` is a snapshot of. It writes the tab to `path`."""
    source = _new_tab(book, edition, None)
    _, links = _with_tab(book, source, edition)
    title = source.sheets[0].name
    alone = TabEditor(Editor(source))
    alone.undefine(alone.defined(None), None)
    alone.define(name for name in names_for_tab(source) if name not in source.names)
    alone.workbook().package.write(path)

    steps = [Step("add_tab", title, "first" if edition.template == COVER else "last", str(path))]
    for name in source.names:
        if name.name in _PRINT_SETTINGS:
            cells = ",".join(area.fixed_a1 for area in ranges_of(name))
            steps.append(Step(_PRINT_SETTINGS[name.name], title, cells))
    if rows := frozen_rows(source, title):
        steps.append(Step("freeze", title, f"A{rows + 1}"))
    return Plan([*steps, *links.steps, Step("select", title, "A1")], links.remarks).checked(book)


def names_for_tab(source: Workbook) -> Iterator[DefinedName]:
    """The names of a fresh calc sheet, each as the tab's own, so that none meets another's."""
    for name in source.names:
        if name.name not in (TEMPLATE_NAME, FORMAT_NAME):
            yield name._replace(sheet=source.sheets[0].name)


def _new_tab(book: Workbook, edition: Edition, title: str | None) -> Workbook:
    is_cover, taken = edition.template == COVER, titles_of(book)
    if is_cover and (cover := find_cover(book)):
        raise HydroValueError(f"the workbook has a cover already, on the tab {cover.sheet}")
    if title is None:
        title = free_title("Cover" if is_cover else edition.template.title, taken)
    check_title(title, taken)
    return retitled(fresh_sheet(edition), title)


def _with_tab(book: Workbook, source: Workbook, edition: Edition) -> tuple[Workbook, Plan]:
    is_cover, tabs = edition.template == COVER, TabEditor(Editor(book))
    tabs.insert(source, 0 if is_cover else len(tabs.titles))
    tabs.define(names_for_tab(source))
    book = tabs.workbook()
    return book, cover_links(book, is_new_cover=is_cover)
