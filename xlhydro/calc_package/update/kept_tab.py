"""What is kept of an earlier tab: the user's own cells, notes and pictures, at their addresses.

A cell of the template is kept only if a formula still reads it there, as a link to its new place.
"""

import re
from collections.abc import Iterator

from xlhydro.calc_package.update.outcome import KEPT, NOT_CARRIED, Item
from xlhydro.calc_package.update.redirecting import Redirector
from xlhydro.cells import Cell
from xlhydro.engine.printing import cell_ranges
from xlhydro.formula.printing import fixed_range
from xlhydro.formula.syntax import references_in
from xlhydro.workbook import Address, Area, Editor, Workbook
from xlhydro.workbook.charts import charts_on
from xlhydro.workbook.package import Element, local_name, relationships_part, remove_element
from xlhydro.workbook.reader import numbered_cells

_PICTURE = "{*}pic/{*}nvPicPr/{*}cNvPr"
#: What Calc saves in place of a legend's cell, for a chart that holds its own data.
_CUT_LOOSE = re.compile(r"label [0-9]+")
#: What a tab may have that would be wrong or in the way on the kept one.
_NOT_KEPT = ("sheetProtection", "autoFilter", "rowBreaks", "colBreaks", "sheetViews")
#: The kinds of part that only a user adds to a calc sheet.
_USERS_PARTS = {"comments": "notes", "table": "a table", "pivotTable": "a pivot table"}


class KeptTab:
    def __init__(self, editor: Editor, redirector: Redirector, sheet: str) -> None:
        self._editor, self._redirector, self._book = editor, redirector, editor.book
        self._heir = redirector.heirs[sheet]
        found = self._book.sheet(sheet)
        assert found
        self._sheet, self._root = found, editor.xml(found.part)
        self._own = [cell for cell in self._heir.old.own_cells if cell.sheet == sheet]
        self.sheet, self.title = sheet, redirector.kept_titles[sheet]
        #: The parts of the template's charts.
        self.dropped_charts: set[str] = set()
        self._contents = [f"the cells {cell_ranges(self._own)}"] if self._own else []
        self._linked: set[Address] = set()
        self._drop_template_drawings()
        self._drop_template_rules()
        links = self._book.package.relationships(found.part).values()
        kinds = {link.kind for link in links}
        self._contents += [words for kind, words in _USERS_PARTS.items() if kind in kinds]
        if self._root.find("{*}hyperlinks") is not None:
            self._contents.append("links")

    @property
    def is_needed(self) -> bool:
        is_read = any(area.sheet == self.sheet for area in self._redirector.read_on_kept_tabs)
        return is_read or bool(self._contents)

    def redirect(self) -> None:
        self._redirector.redirect_cells(self._editor, self._own)
        where = f"a rule or link on {self.sheet}"
        self._redirector.redirect_part(self._editor, self._sheet.part, where, self.sheet)

    def finish(self) -> list[Item]:
        """Once every formula has been redirected."""
        items = list(self._link_what_is_read())
        kept = {(cell.row, cell.column) for cell in (*self._own, *self._linked)}
        for row in self._root.iterfind("{*}sheetData/{*}row"):
            for number, column, cell in list(numbered_cells(row, int(row.get("r", 1)))):
                if (number, column) not in kept:
                    row.remove(cell)
                elif cell.get("r") is None:
                    cell.set("r", Address(self.sheet, number, column).a1)
        for child in list(self._root):
            if local_name(child) in _NOT_KEPT:
                self._root.remove(child)
        self._editor.drop_calculation_order()
        if self._linked:
            self._contents.append("links to the new cells, which your formulas read")
        if self._contents:
            message = f"it holds, from {self.sheet}: {'; '.join(self._contents)}"
            items.append(Item(KEPT, f"the tab {self.title}", "", message))
        return items

    def _link_what_is_read(self) -> Iterator[Item]:
        ours = [cell for cell in self._heir.old.template_cells if cell.sheet == self.sheet]
        for area, reader in self._redirector.read_on_kept_tabs.items():
            if area.sheet != self.sheet:
                continue
            read = [cell for cell in ours if area.holds(cell) and cell not in self._linked]
            self._linked.update(read)
            if lost := [cell for cell in read if not self._link(cell)]:
                message = (
                    f"it reads {cell_ranges(lost)}, for which the new sheet has no cell; "
                    f"on {self.title} that is now #N/A"
                )
                yield Item(NOT_CARRIED, reader, "", message)

    def _link(self, cell: Address) -> bool:
        """Returns whether the cell still has a value. A label stays as it is."""
        now, formula = self._heir.place_of(cell), self._book.formula(cell)
        if now or formula:
            link = fixed_range(now.area) if now else ""
            self._editor.set_value(cell, None)
            self._editor.set_formula(cell, f'IF({link}="","",{link})' if now else "NA()")
        return bool(now or not formula)

    def _drop_template_rules(self) -> None:
        """Merged cells, conditional formats and validation stay only where the user has a cell."""
        for tag, attribute in (
            ("mergeCell", "ref"),
            ("conditionalFormatting", "sqref"),
            ("dataValidation", "sqref"),
        ):
            for rule in list(self._root.iter(f"{{*}}{tag}")):
                ranges = rule.get(attribute) or rule.findtext("{*}sqref") or ""
                areas = [Area.parse(self.sheet, text) for text in ranges.split()]
                if not any(area.holds(cell) for area in areas for cell in self._own):
                    remove_element(rule)

    def _drop_template_drawings(self) -> None:
        package, sketches = self._book.package, _descriptions(self._heir.book)
        self.dropped_charts = set(filter(self._is_templates, charts_on(self._book, self.sheet)))
        for link in package.relationships(self._sheet.part).values():
            if link.kind != "drawing" or link.target not in package:
                continue
            root, targets = self._editor.xml(link.target), package.relationships(link.target)
            for anchor in list(root):
                charts = {targets[i].target for i in _attribute_values(anchor) & targets.keys()}
                is_sketch = any(e.get("descr") in sketches for e in anchor.iterfind(_PICTURE))
                if is_sketch or charts & self.dropped_charts:
                    root.remove(anchor)
            if unused := targets.keys() - _attribute_values(root):
                links = self._editor.xml(relationships_part(link.target))
                links[:] = [one for one in links if one.get("Id") not in unused]
            if len(root):
                self._contents.append("your pictures or charts")

    def _is_templates(self, chart: str) -> bool:
        """A template's chart takes its legend from helper cells, even after Calc has pointed it at
        another tab or cut it loose. Calc does not keep a chart's description."""
        old = self._heir.old
        legends = _legends(self._book, chart)
        texts = [legend.findtext(".//{*}f") or "" for legend in legends]
        if not (texts and all(references_in(text) or _CUT_LOOSE.fullmatch(text) for text in texts)):
            return False
        references = [reference for text in texts for reference in references_in(text)]
        sheets = [self._book.sheet(reference.prefix or "") for reference in references]
        if not any(sheets):
            return {legend.findtext(".//{*}v") for legend in legends} <= self._template_legends()
        if old.tab.format == 1:
            return all(sheet and sheet.hidden for sheet in sheets)
        cells = (reference.area(old.sheet).first for reference in references)
        return all(old.tab.is_helper(cell) and cell in old.template_cells for cell in cells)

    def _template_legends(self) -> set[Cell]:
        """What the earlier tab's helper cells hold, and the legends of a fresh calc sheet."""
        old, fresh = self._heir.old, self._heir.book
        charts = charts_on(fresh, fresh.sheets[0].name)
        return {
            *(self._book.value(cell) for cell in old.template_cells if old.tab.is_helper(cell)),
            *(legend.findtext(".//{*}v") for chart in charts for legend in _legends(fresh, chart)),
        } - {None}


def _legends(book: Workbook, chart: str) -> list[Element]:
    """The name of each series that has one."""
    return list(book.package.xml(chart).iterfind(".//{*}ser/{*}tx"))


def _attribute_values(root: Element) -> set[str]:
    return {value for element in root.iter("{*}*") for value in element.attrib.values()}


def _descriptions(book: Workbook) -> set[str]:
    """Those of the pictures on a fresh calc sheet."""
    links = book.package.relationships(book.sheets[0].part).values()
    drawings = (book.package.xml(link.target) for link in links if link.kind == "drawing")
    return {shape.get("descr") for root in drawings for shape in root.iter("{*}cNvPr")}
