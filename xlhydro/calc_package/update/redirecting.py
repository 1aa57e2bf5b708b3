"""Pointing the user's formulas at the cells of the new tabs.

A reference goes straight to the new tab if all its cells have moved there together. Any other goes
to the same cells on the kept tab, where each cell of the template is a link to its new place. So a
look-up over several columns still reads what it did, though a column has come between them.
"""

from collections.abc import Iterable, Iterator

from xlhydro.calc_package.update.new_tab import NewTab
from xlhydro.calc_package.update.outcome import TO_CHECK, Item
from xlhydro.formula.address import MAX_COLUMN, MAX_ROW
from xlhydro.formula.calls import calls_any
from xlhydro.formula.quoting import quote_sheet
from xlhydro.formula.rewriting import replace_tokens
from xlhydro.formula.syntax import references_in
from xlhydro.formula.tokens import Token
from xlhydro.templates.record import own_name
from xlhydro.workbook import Address, Area, Editor, Workbook
from xlhydro.workbook.charts import chart_parts
from xlhydro.workbook.package import local_name
from xlhydro.workbook.strings import escape, unescape
from xlhydro.workbook.tabs import FORMULA_TAGS, TABLE_FORMULA_TAGS, free_title, titles_of


class Redirector:
    def __init__(self, book: Workbook, tabs: list[NewTab]) -> None:
        self._book, titles = book, titles_of(book)
        #: The tab that replaces each old sheet, and the name of what is kept of that sheet.
        self.heirs = {sheet: tab for tab in tabs for sheet in tab.old.sheets}
        self.kept_titles: dict[str, str] = {}
        for sheet in self.heirs:
            taken = (*titles, *self.kept_titles.values())
            self.kept_titles[sheet] = free_title(sheet, taken, " (kept)")
        self.template_names = {name: tab for tab in tabs for name in tab.old.defined_names()}
        #: The ranges that are read on the kept tabs, each with a formula that reads it.
        self.read_on_kept_tabs: dict[Area, str] = {}
        self.items: list[Item] = []

    def formula(
        self, text: str, where: str, home: str | None, stands_on: str | None, *, moves: bool = False
    ) -> str:
        """`text` stood on the sheet `home`, at `where`, and will stand on `stands_on`.

        In a formula that `moves`, such as a name's, a reference without $ may mean any cell.
        """

        def redirected(token: Token) -> str | None:
            if token.kind == "name":
                return self._name(token, where, home, stands_on)
            if token.kind != "area":
                return None
            if token.prefix and ":" in token.prefix:
                return self._across_tabs(token, where)
            sheet = self._book.name_resolver.sheet_of(token.prefix) if token.prefix else home
            if sheet is None or sheet not in self.heirs:
                return None
            return self._reference(token.text, sheet, where, stands_on, moves)

        new = replace_tokens(text, redirected)
        is_about_them = home in self.heirs or any(s.lower() in text.lower() for s in self.heirs)
        if (new != text or is_about_them) and calls_any(text, ("OFFSET", "INDIRECT")):
            message = (
                "it finds cells with OFFSET or INDIRECT, and the calc sheet's cells have moved"
            )
            self.items.append(Item(TO_CHECK, where, "", message))
        return new

    def redirect_all(self, editor: Editor, dropped_charts: set[str]) -> None:
        """The formulas of the other tabs, their rules, links and tables, the names, and the charts."""
        book = self._book
        for sheet in (sheet for sheet in book.sheets if sheet.name not in self.heirs):
            self.redirect_cells(editor, (formula.area.first for formula in sheet.formulas.values()))
            self.redirect_part(editor, sheet.part, f"a rule or link on {sheet.name}", sheet.name)
            for link in book.package.relationships(sheet.part).values():
                if link.kind == "table":
                    self.redirect_part(editor, link.target, f"a table on {sheet.name}", sheet.name)
        for part in chart_parts(book.package):
            if part not in dropped_charts:
                self.redirect_part(editor, part, "a chart", None)
        for name in (name for name in book.names if name not in self.template_names):
            where = f"the name {name.full_name}"
            if (text := self.formula(name.text, where, name.sheet, None, moves=True)) != name.text:
                editor.set_name(name, text)
        self.items += self._pivot_tables()

    def redirect_cells(self, editor: Editor, cells: Iterable[Address]) -> None:
        for cell in cells:
            formula = self._book.formula(cell)
            if formula and formula.area.first == cell and formula.kind != "table":
                stands_on = self.kept_titles.get(cell.sheet, cell.sheet)
                text = self.formula(formula.text, str(cell), cell.sheet, stands_on)
                # On a kept tab it is written even so, lest it share a formula that is to go.
                if text != formula.text or cell.sheet in self.heirs:
                    editor.set_formula(cell, text)

    def redirect_part(self, editor: Editor, part: str, where: str, home: str | None) -> None:
        """Each formula in a part that is not in a cell. A part with none to change stays as it is."""
        root, changed = editor.view(part), False
        stands_on = self.kept_titles.get(home or "", home)
        for element in root.iter(*FORMULA_TAGS, *TABLE_FORMULA_TAGS):
            if element.text and local_name(element.getparent()) != "c":
                old = unescape(element.text)
                if (new := self.formula(old, where, home, stands_on, moves=bool(home))) != old:
                    element.text, changed = escape(new), True
        for link in root.iterfind("{*}hyperlinks/{*}hyperlink[@location]"):
            old = link.get("location")
            if (new := self.formula(old, where, None, None)) != old:
                link.set("location", new)
                changed = True
        if changed:
            editor.keep(part, root)

    def _reference(
        self, cells: str, sheet: str, where: str, stands_on: str | None, moves: bool
    ) -> str:
        (reference,) = references_in(cells)
        area, corners = reference.area(sheet), (reference.first, reference.last)
        if rows := self.heirs[sheet].lengthened_list(area):
            message = (
                "it reads the {} rows that a list had, and the list now has {}; extend its range"
            )
            self.items.append(Item(TO_CHECK, where, "", message.format(*rows)))
        if moves and not all(corner.fixed_row and corner.fixed_column for corner in corners):
            area = Area(sheet, 1, 1, MAX_ROW, MAX_COLUMN)
        if now := self._moved_together(area):
            down, right, sheet = now.top - area.top, now.left - area.left, now.sheet
            ends = (c._replace(row=c.row + down, column=c.column + right) for c in corners)
            cells = ":".join(list(map(str, ends))[: 1 + (":" in cells)])
        else:
            self.read_on_kept_tabs.setdefault(area, where)
            sheet = self.kept_titles[sheet]
        return cells if sheet == stands_on else f"{quote_sheet(sheet)}!{cells}"

    def _moved_together(self, area: Area) -> Area | None:
        place_of = self.heirs[area.sheet].place_of
        if not (first := place_of(area.first)):
            return None
        now = first.area._replace(
            bottom=first.row + area.height - 1, right=first.column + area.width - 1
        )
        pairs = zip(area.cells(), now.cells(), strict=True)
        return now if all(place_of(then) == cell for then, cell in pairs) else None

    def _name(
        self, token: Token, where: str, home: str | None, stands_on: str | None
    ) -> str | None:
        """A name stays if the new tab has it for the same cell. Otherwise it becomes a reference."""
        name = self._book.name_resolver.resolve(token, home)
        if name is None:
            return None
        tab, area = self.template_names.get(name), self._book.area(name.name, name.sheet)
        if tab and area and area.sheet in self.heirs:
            now = tab.names.get(name.name.lower().removesuffix(own_name("")))
            if not (now and (area.size > 1 or tab.place_of(area.first) == now.first)):
                return self._reference(area.fixed_a1, area.sheet, where, stands_on, moves=False)
        if name.sheet and name.sheet in self.heirs and not token.prefix and name.sheet != stands_on:
            # Calc drops a tab's name that the workbook has too, but never its twin.
            spelling = own_name(name.name.removesuffix(own_name(""))) if tab else token.text
            return f"{quote_sheet(self.heirs[name.sheet].tab.sheet)}!{spelling}"
        return None

    def _across_tabs(self, token: Token, where: str) -> str | None:
        """`'Line 1:Line 9'!E12` can stay only if that cell has the same new place on each tab."""
        sheets = self._book.name_resolver.sheets_of(token.prefix or "")
        if not any(sheet in self.heirs for sheet in sheets):
            return None
        (reference,) = references_in(token.text)
        areas = (reference.area(sheet) for sheet in sheets)
        places = {
            now and now.fixed_a1
            for now in (self._moved_together(a) if a.sheet in self.heirs else a for a in areas)
        }
        if len(places) == 1 and (cells := places.pop()):
            return "'" + (token.prefix or "").replace("'", "''") + f"'!{cells}"
        message = (
            f"{token.prefix}!{token.text} is no longer one place on each tab, and is now #REF!"
        )
        self.items.append(Item(TO_CHECK, where, "", message))
        return "#REF!"

    def _pivot_tables(self) -> Iterator[Item]:
        package = self._book.package
        for link in package.relationships(self._book.part).values():
            if link.kind == "pivotCacheDefinition" and link.target in package:
                for source in package.xml(link.target).iterfind("{*}*/{*}worksheetSource"):
                    if (sheet := source.get("sheet")) in self.heirs:
                        message = (
                            f"it reads {sheet}, whose cells have moved; choose its source again"
                        )
                        yield Item(TO_CHECK, "a pivot table", "", message)
