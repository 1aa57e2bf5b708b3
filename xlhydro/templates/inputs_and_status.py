"""What `xlhydro calc` does for one of our calc sheets, beyond what it does for any workbook."""

from collections.abc import Iterable, Iterator, Mapping

from xlhydro.cells import Cell
from xlhydro.errors import HydroError, HydroValueError
from xlhydro.formula.quoting import quote_sheet, unquote_sheet
from xlhydro.templates.cover import find_cover
from xlhydro.templates.record import TITLE_BLOCK, Tab, calc_tabs, own_name
from xlhydro.units.lookup import dimension_of
from xlhydro.units.numbers import split_number, tidy
from xlhydro.workbook import Address, Area, Recalculation, Workbook, locate, parse_setting

#: The endings of names that belong to a sheet's working, and are no results.
WORKING_SUFFIXES = ("_si", "_check", "_used", "_list", "_header", "_column")


def on_their_tabs(book: Workbook, settings: Iterable[str]) -> list[str]:
    """Each `Tab!name=…` with a name that surely means that tab's cell.

    One that the tab lacks would fall through to the workbook's, which is another calculation's.
    A field of the title block, if no tab is named, is the cover's.
    """
    tabs = {tab.sheet.lower(): tab for tab in calc_tabs(book)}
    cover, texts = find_cover(book), []
    for text in settings:
        key, _ = parse_setting(text)
        title, _, name = key.rpartition("!")
        tab = tabs.get(unquote_sheet(title).lower())
        if tab and (spelt := _name_on_tab(tab, name)) != name:
            text = text.replace(key, f"{title}!{spelt}", 1)
        elif cover and key in TITLE_BLOCK:
            text = text.replace(key, f"{quote_sheet(cover.sheet)}!{own_name(key)}", 1)
        texts.append(text)
    return texts


def _name_on_tab(tab: Tab, name: str) -> str:
    own, seen = tab.area(name), tab.book.area(name, tab.sheet)
    if seen and not own:
        raise HydroValueError(f"the tab {tab.sheet} has no {name}; that name is for {seen}")
    return name if own == seen else own_name(name)


def with_units_apart(book: Workbook, settings: Mapping[str, Cell]) -> dict[str, Cell]:
    """`flow=15 m3/h` as two settings, since a calc sheet keeps a value and its unit in two cells."""
    apart: dict[str, Cell] = {}
    tabs = {tab.sheet: tab for tab in calc_tabs(book)}
    cells = {key: locate(book, key) for key in settings} if tabs else {}
    for key, value in settings.items():
        apart[key] = value
        cell, (title, bang, name) = cells.get(key), key.rpartition("!")
        tab = tabs.get(cell.sheet) if isinstance(cell, Address) else None
        unit_name = f"{name.rstrip('_')}_unit"
        if not (tab and isinstance(value, str) and (unit_cell := tab.area(unit_name))):
            continue
        try:
            number, unit = split_number(tidy(value)) or (0.0, "")
        except HydroError as error:
            raise error.about(key) from None
        if unit and dimension_of(unit):
            if unit_cell.first in cells.values():
                raise HydroValueError(f"{key} has a unit, and {unit_name} is set too; keep one")
            apart |= {key: number, title + bang + _name_on_tab(tab, unit_name): unit}
    return apart


def named_results(tab: Tab) -> dict[str, Area]:
    """A calc sheet's named results and checks, less its working. One that is overtyped still counts."""
    return {
        name: area
        for name, area in tab.names().items()
        if not (name.endswith(WORKING_SUFFIXES) or tab.is_helper(area.first))
        if tab.book.formula(area.first) or any(one.holds(area.first) for one in tab.record.formulas)
    }


def results_of(result: Recalculation) -> set[Area] | None:
    """Each calc sheet's named results, less their unused rows and columns.

    None for any other workbook.
    """
    if not (tabs := calc_tabs(result.book)):
        return None
    named = (area for tab in tabs for area in named_results(tab).values())
    used = (
        [cell for cell in area.cells() if result.value(cell) not in ("", None)] for area in named
    )
    return {cells[0].area.span(cells[-1].area) for cells in used if cells}


def status_lines(result: Recalculation) -> Iterator[str]:
    """Each calc sheet's own verdict, which names the first input that is wrong."""
    tabs = calc_tabs(result.book)
    for tab in tabs:
        if (area := tab.area("status")) and isinstance(status := result.value(area.first), str):
            whose = f"The status of {tab.sheet}" if len(tabs) > 1 else "The sheet's status"
            yield f"{whose}: {status}"
