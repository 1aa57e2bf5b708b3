"""Tying the calc sheets to the cover: their title blocks follow it, and it lists their status."""

from collections.abc import Iterator

from xlhydro.calc_package.steps import Plan, Step
from xlhydro.engine import recalculate
from xlhydro.formula.address import parse_cell
from xlhydro.formula.names import names_in
from xlhydro.formula.quoting import quote_sheet, quote_text
from xlhydro.templates import TEMPLATES
from xlhydro.templates.cover import Cover, find_cover
from xlhydro.templates.record import TITLE_BLOCK, Tab, calc_tabs, own_name
from xlhydro.workbook import Address, Editor, Workbook

#: A tab on which one of these is blank has not been signed, whoever signed the others.
_SIGNATURES = ("prepared_by", "checked_by")


def cover_links(book: Workbook, *, is_new_cover: bool = False) -> Plan:
    """What is still to be entered. Nothing that a user has typed is lost.

    A new cover takes over each field on which all the tabs agree. A tab that the cover lists
    already is left as it is, so a field that was cleared there stays blank.
    """
    plan = Plan([], [])
    if cover := find_cover(book):
        tabs = cover.unlisted(calc_tabs(book))
        for name in TITLE_BLOCK:
            _follow(cover, tabs, name, plan, is_new_cover)
        _register(cover, tabs, plan)
    return plan


def entered(book: Workbook, steps: list[Step]) -> Workbook:
    """The workbook with the steps of `cover_links` made in its file."""
    if not steps:
        return book
    editor = Editor(book)
    for step in steps:
        cell = Address(step.sheet, *parse_cell(step.cells))
        if step.action == "formula":
            editor.set_formula(cell, str(step.content))
        else:
            editor.set_value(cell, step.content if step.action == "value" else None)
    return editor.workbook()


def with_cover_values(book: Workbook, cover: Cover) -> Editor:
    """With results saved for the cover and the title blocks. No other saved result changes."""
    tabs = {tab.sheet: tab for tab in calc_tabs(book)}
    fields = {area.first for t in tabs.values() for name in TITLE_BLOCK if (area := t.area(name))}
    project = {"project", own_name("project")}

    def follows_cover(cell: Address) -> bool:
        formula = book.formula(cell) if cell.sheet in tabs else None
        is_banner = formula is not None and bool(project & names_in(formula.text))
        return cell.sheet == cover.sheet or cell in fields or is_banner

    result = recalculate(book)
    values = {cell: value for cell, value in result.values.items() if follows_cover(cell)}
    editor = Editor(book)
    for cell, value in values.items():
        editor.set_result(cell, value)
    return editor


def _reference(cell: Address) -> str:
    return f"{quote_sheet(cell.sheet)}!{cell.area.fixed_a1}"


def _repeating(cell: Address, source: Address) -> Step:
    """A plain reference would show a blank as 0."""
    reference = _reference(source)
    return Step("formula", cell.sheet, cell.a1, f'IF({reference}="","",{reference})')


def _follow(cover: Cover, tabs: list[Tab], name: str, plan: Plan, is_new_cover: bool) -> None:
    book, source = cover.book, cover.field(name)
    if source is None:
        return
    cells = [
        area.first for tab in tabs if (area := tab.area(name)) and not book.formula(area.first)
    ]
    typed = {book.value(cell) for cell in cells}
    if name not in _SIGNATURES:
        typed -= {None, ""}
    shared = None
    only = typed.pop() if len(typed) == 1 else None
    if is_new_cover and isinstance(only, str | float) and only != "":
        shared = only
        plan.steps.append(Step("value", source.sheet, source.a1, shared))
    for cell in cells:
        if book.value(cell) in (None, "", shared):
            plan.steps.append(_repeating(cell, source))
        elif is_new_cover:
            plan.remarks.append(
                f"{cell} keeps its own {TITLE_BLOCK[name]}, since the tabs differ in it. "
                f"To make it follow the cover, enter ={_reference(source)} there."
            )


def _register(cover: Cover, tabs: list[Tab], plan: Plan) -> None:
    book, rows = cover.book, cover.register()
    last_used = 0
    for number, row in enumerate(rows, 1):
        if cover.is_of_deleted_tab(row):
            plan.steps.extend(Step("clear", cell.sheet, cell.a1) for cell in row.values())
        elif any(book.formula(cell) or book.value(cell) is not None for cell in row.values()):
            last_used = number
    free = enumerate(rows[last_used:], last_used + 1)
    for tab in tabs:
        if place := next(free, None):
            plan.steps.extend(_register_row(tab, *place))
        else:
            plan.remarks.append(f"The cover has no row left for the tab {tab.sheet}.")


def _register_row(tab: Tab, number: int, row: dict[str, Address]) -> Iterator[Step]:
    title = TEMPLATES[tab.template].title if tab.template in TEMPLATES else tab.template
    for name, cell in row.items():
        if name == "number":
            yield Step("value", cell.sheet, cell.a1, float(number))
        elif name == "title":  # as a text, AutoComplete would offer it for a revision's letter
            yield Step("formula", cell.sheet, cell.a1, quote_text(title))
        elif source := tab.area(name):
            yield _repeating(cell, source.first)
