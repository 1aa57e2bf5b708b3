"""Changes to an open workbook. They are planned here, and made by Excel's VBA or inside Calc."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from xlhydro.errors import HydroValueError
from xlhydro.formula.rewriting import rename_sheet
from xlhydro.workbook import Workbook
from xlhydro.workbook.tabs import check_tabs_unprotected, is_protected

#: What each action does with `cells` and `content`:
#:
#:     add_tab      copy in the only tab of the file `content`: as the "first" or the "last"
#:     new_tab      add an empty tab at the end
#:     print_area   print only those ranges, which have commas between them
#:     print_rows   repeat those rows on every page
#:     freeze       keep the rows above the cell on the screen
#:     value        enter a text or a number
#:     formula      enter the formula `content`, which has no "="
#:     heading      make the cell bold, and wrap the texts of its column at `content` characters
#:     clear        clear the contents
#:     insert_rows  insert whole rows, which then are those of `cells`
#:     copy         fill the cells with copies of the range `content`
#:     array        make the array formula of the range `content` taller, and its names with it
#:     wrap         wrap the text, in place of shrinking it
#:     row_height   make the row `content` points high
#:     hide_rows, show_rows
#:     page_break, no_page_break   above the row
#:     select       show the cell
Action = Literal[
    "add_tab",
    "new_tab",
    "print_area",
    "print_rows",
    "freeze",
    "value",
    "formula",
    "heading",
    "clear",
    "insert_rows",
    "copy",
    "array",
    "wrap",
    "row_height",
    "hide_rows",
    "show_rows",
    "page_break",
    "no_page_break",
    "select",
]


class Step(NamedTuple):
    action: Action
    sheet: str
    #: Such as `B4:C9`.
    cells: str
    content: str | float = ""

    def on_tabs(self, titles: Mapping[str, str]) -> "Step":
        """The same step, in a workbook whose tabs have these other names."""
        content = self.content
        for old, new in titles.items() if self.action == "formula" else ():
            content = rename_sheet(str(content), old, new)
        return self._replace(sheet=titles.get(self.sheet, self.sheet), content=content)


class Plan(NamedTuple):
    steps: list[Step]
    #: What to tell the user afterwards, if anything.
    remarks: list[str]

    def checked(self, book: Workbook) -> "Plan":
        """Itself, unless a host would have to stop halfway at a protected tab."""
        if any(step.action == "new_tab" for step in self.steps):
            check_tabs_unprotected(book)
        for title in {step.sheet for step in self.steps}:
            if is_protected(book, title):
                raise HydroValueError(f"the tab {title} is protected; unprotect it first")
        return self
