"""Making the changes that xlhydro's Python has planned. calc_package/steps.py says what each is."""

from __future__ import annotations

import re
import secrets
from collections.abc import Iterator
from typing import Any

import unohelper
from com.sun.star.beans.PropertyState import DIRECT_VALUE
from com.sun.star.sheet import CellFlags
from com.sun.star.sheet.CellInsertMode import DOWN

from .dialogs import BOLD, properties
from .formulas import LONG_PREFIX, function_of, respelt
from .settings import SETTINGS

_CONTENTS = CellFlags.VALUE | CellFlags.DATETIME | CellFlags.STRING | CellFlags.FORMULA
_ADDRESS = re.compile(r"\b[A-Z]{1,3}\$?[0-9]+\b")
_NO_SUCH_FORMAT = -1
#: In hundredths of a millimetre.
_CHARACTER_WIDTH, _POINT = 190, 2540 / 72


class Steps:
    """Each public method but `make` is an action, and takes a step's sheet, cells and content."""

    def __init__(self, context: Any, document: Any) -> None:
        self._desktop = context.getValueByName("/singletons/com.sun.star.frame.theDesktop")
        self._document, self._sheets = document, document.getSheets()

    def make(self, title: str, steps: list[tuple[str, str, str, Any]]) -> None:
        """As one step to undo, which has that title, unless it adds a calc sheet."""
        document, undo = self._document, self._document.getUndoManager()
        undo.enterUndoContext(title)
        document.addActionLock()
        try:
            for action, sheet, cells, content in steps:
                getattr(self, action)(sheet, cells, content)
        finally:
            document.removeActionLock()
            undo.leaveUndoContext()
            # Calc cannot take an imported tab back, and would undo earlier edits on the wrong tabs.
            if any(action == "add_tab" for action, *_ in steps):
                undo.clear()
            # Until then an array that was copied or entered again does not follow its inputs.
            document.calculateAll()

    def add_tab(self, title: str, place: str, path: str) -> None:
        url = unohelper.systemPathToFileUrl(path)
        options = properties(Hidden=True, AsTemplate=True)
        source = self._desktop.loadComponentFromURL(url, "_blank", 0, options)
        try:
            _give_styles_their_cells_fonts(source)
            _give_styles_their_own_names(source)
            _copy_styles(source, self._document)
            # The copy's conditional formats get new keys. Its cells would keep the old ones too,
            # and so take other cells' colours. This clears the keys, and leaves the formats.
            source.getSheets().getByIndex(0).setPropertyToDefault("ConditionalFormat")
            self._sheets.importSheet(source, title, 0 if place == "first" else self._sheets.Count)
            _finish_copy(source.getSheets().getByIndex(0), self._sheets.getByName(title))
        finally:
            source.close(True)

    def new_tab(self, title: str, cells: str, content: str) -> None:
        self._sheets.insertNewByName(title, self._sheets.Count)

    def print_area(self, title: str, cells: str, content: str) -> None:
        areas = tuple(self._range(title, one).RangeAddress for one in cells.split(","))
        self._sheets.getByName(title).setPrintAreas(areas)

    def print_rows(self, title: str, cells: str, content: str) -> None:
        self._sheets.getByName(title).setTitleRows(self._range(title, cells).RangeAddress)

    def freeze(self, title: str, cells: str, content: str) -> None:
        controller = self._document.getCurrentController()
        controller.setActiveSheet(self._sheets.getByName(title))
        controller.freezeAtPosition(0, self._range(title, cells).RangeAddress.StartRow)

    def value(self, title: str, cells: str, content: str | float) -> None:
        """Text that is entered like this never becomes a formula or a date."""
        self._range(title, cells).setDataArray(((content,),))

    def formula(self, title: str, cells: str, content: str) -> None:
        cell = self._range(title, cells)
        # A cell with the text format would show the formula, and not calculate it.
        earlier, cell.NumberFormat = cell.NumberFormat, 0
        cell.setFormula("=" + content)
        cell.NumberFormat = earlier

    def heading(self, title: str, cells: str, content: float) -> None:
        cell = self._range(title, cells)
        cell.CharWeight, column = BOLD, cell.Columns.getByIndex(0)
        column.Width, column.IsTextWrapped = int(content * _CHARACTER_WIDTH), True

    def clear(self, title: str, cells: str, content: str) -> None:
        self._range(title, cells).clearContents(_CONTENTS)

    def insert_rows(self, title: str, cells: str, content: str) -> None:
        area = self._range(title, cells).RangeAddress
        rows = self._sheets.getByName(title).Rows
        rows.insertByIndex(area.StartRow, area.EndRow - area.StartRow + 1)

    def copy(self, title: str, cells: str, content: str) -> None:
        sheet, source = self._sheets.getByName(title), self._range(title, content).RangeAddress
        area = self._range(title, cells).RangeAddress
        for row in range(area.StartRow, area.EndRow + 1):
            sheet.copyRange(sheet.getCellByPosition(area.StartColumn, row).CellAddress, source)

    def array(self, title: str, cells: str, content: str) -> None:
        """Its names, and other arrays' references to it, grow with the inserted cells."""
        old, new = self._range(title, content), self._range(title, cells)
        formula = old.getCellByPosition(0, 0).getFormula()[1:-1]  # without its braces
        old.clearContents(_CONTENTS)
        added = new.getCellRangeByPosition(
            0, 1, new.Columns.Count - 1, new.Rows.Count - old.Rows.Count
        )
        self._sheets.getByName(title).insertCells(added.RangeAddress, DOWN)
        self._range(title, cells).setArrayFormula(respelt(formula, _long_name))

    def wrap(self, title: str, cells: str, content: str) -> None:
        self._range(title, cells).setPropertyValues(("IsTextWrapped", "ShrinkToFit"), (True, False))

    def row_height(self, title: str, cells: str, content: float) -> None:
        self._range(title, cells).Rows.Height = round(content * _POINT)

    def hide_rows(self, title: str, cells: str, content: str) -> None:
        self._range(title, cells).Rows.IsVisible = False

    def show_rows(self, title: str, cells: str, content: str) -> None:
        self._range(title, cells).Rows.IsVisible = True

    def page_break(self, title: str, cells: str, content: str) -> None:
        self._range(title, cells).Rows.IsStartOfNewPage = True

    def no_page_break(self, title: str, cells: str, content: str) -> None:
        self._range(title, cells).Rows.IsStartOfNewPage = False

    def select(self, title: str, cells: str, content: str) -> None:
        self._document.getCurrentController().select(self._range(title, cells))

    def _range(self, title: str, cells: str) -> Any:
        return self._sheets.getByName(title).getCellRangeByName(cells)


def _long_name(spelling: str) -> str:
    """Calc reads the add-in's functions only under their long names."""
    function = function_of(spelling)
    return LONG_PREFIX + function if function in SETTINGS["functions"] else spelling


def _give_styles_their_cells_fonts(source: Any) -> None:
    """Or the other document's default font shows wherever a condition holds."""
    sheet, styles = source.getSheets().getByIndex(0), source.StyleFamilies.getByName("CellStyles")
    used_in = {rule.StyleName: areas[0] for areas, _, rule in _conditional_rules(sheet)}
    for name, area in used_in.items():
        style = styles.getByName(name)
        cell = sheet.getCellByPosition(area.StartColumn, area.StartRow)
        for part in ("CharFontName", "CharHeight", "CharColor", "VertJustify"):
            if style.getPropertyState(part) != DIRECT_VALUE:
                setattr(style, part, getattr(cell, part))


def _give_styles_their_own_names(source: Any) -> None:
    """Or a copied tab takes the other document's styles of the same names, whatever they look like."""
    sheet, ending = source.getSheets().getByIndex(0), " " + secrets.token_hex(3)
    cell_styles, page_styles = map(source.StyleFamilies.getByName, ("CellStyles", "PageStyles"))
    rules = [rule for *_, rule in _conditional_rules(sheet)]
    names = [rule.StyleName for rule in rules]
    for name in set(names):
        cell_styles.getByName(name).setName(name + ending)
    for rule, name in zip(rules, names):  # noqa: B905  Python 3.8 has no `strict`
        rule.StyleName = name + ending
    page_style = sheet.PageStyle
    page_styles.getByName(page_style).setName(page_style + ending)
    sheet.PageStyle = page_style + ending


def _copy_styles(source: Any, document: Any) -> None:
    """Calc copies only the key of a style's number format, which means another in each document."""
    ours, theirs = (one.StyleFamilies.getByName("CellStyles") for one in (document, source))
    new = set(theirs.getElementNames()) - set(ours.getElementNames())
    document.StyleFamilies.loadStylesFromDocument(source, properties(OverwriteStyles=False))
    formats = document.getNumberFormats()
    for name in new:
        if key := theirs.getByName(name).NumberFormat:
            look = source.getNumberFormats().getByKey(key)
            key = formats.queryKey(look.FormatString, look.Locale, False)
            if key == _NO_SUCH_FORMAT:
                key = formats.addNew(look.FormatString, look.Locale)
            ours.getByName(name).NumberFormat = key


def _finish_copy(original: Any, copy: Any) -> None:
    """Calc gives a copy the default page style. And until its conditions are entered again, their
    texts and names are the other document's, so that "PASS" does not equal "PASS"."""
    copy.PageStyle = original.PageStyle
    alike: dict[Any, list[tuple[Any, str]]] = {}
    for areas, index, rule in _conditional_rules(original):
        alike.setdefault(_likeness(index, rule), []).append((areas[0], rule.Formula1))
    # The copy has its rules in another order, and equal ones have been joined into one.
    for areas, index, rule in _conditional_rules(copy):
        for first, formula in alike.get(_likeness(index, rule), ()):
            if any(_holds(area, first.StartRow, first.StartColumn) for area in areas):
                rule.Formula1 = formula
                break


def _likeness(index: int, rule: Any) -> tuple[Any, ...]:
    """What a rule keeps in a copy: its rank, its style, and the addresses in its formula."""
    return index, rule.StyleName, tuple(_ADDRESS.findall(rule.Formula1))


def _holds(area: Any, row: int, column: int) -> bool:
    return bool(
        area.StartRow <= row <= area.EndRow and area.StartColumn <= column <= area.EndColumn
    )


def _conditional_rules(sheet: Any) -> Iterator[tuple[Any, int, Any]]:
    """Each with the ranges that it applies to, and its rank among their rules."""
    for group in sheet.ConditionalFormats.getConditionalFormats():
        areas = group.Range.getRangeAddresses()
        for index in range(group.getCount()):
            yield areas, index, group.getByIndex(index)
