"""Input cells, with their names, validation and drop-downs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlhydro.formula.quoting import quote_text
from xlhydro.templates.kit import styles
from xlhydro.templates.kit.canvas import Content
from xlhydro.templates.kit.formulas import plain_to_si, reason, to_si
from xlhydro.templates.kit.quantities import Quantity
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.styles import Style
from xlhydro.workbook import Area


class Rule(NamedTuple):
    """What a number may be. `test` is a formula with {0} for the cell."""

    words: str
    test: str = ""
    percent: bool = False

    def holds(self, cell: str) -> str:
        number = f"ISNUMBER({cell})"
        return f"AND({number},{self.test.format(cell)})" if self.test else number


ANY = Rule("a number")
POSITIVE = Rule("a number above zero", "{0}>0")
NOT_NEGATIVE = Rule("a number, zero or more", "{0}>=0")
SHARE = Rule("a share above 0% and up to 100%", "{0}>0,{0}<=1", percent=True)
#: Unlike a share, it may be zero, as it is at shut-off.
CURVE_EFFICIENCY = Rule("a share from 0% to 100%", "{0}>=0,{0}<=1", percent=True)
COEFFICIENT = Rule("a number above 0 and up to 1", "{0}>0,{0}<=1")
SPEED = Rule("a share above 0% and up to 200%", "{0}>0,{0}<=2", percent=True)
MARGIN = Rule("a share from 0% to under 100%", "{0}>=0,{0}<1", percent=True)


class Input(NamedTuple):
    """A number that the user gives. `sized` lets a pipe size stand in for it."""

    name: str
    label: str
    symbol: str
    quantity: Quantity | None
    rule: Rule
    sized: bool = False
    #: The name of its unit's cell, where a whole column shares one.
    shared_unit: str = ""

    @property
    def unit(self) -> str:
        return self.shared_unit or f"{self.name}_unit"

    def conversion(self, sheet: CalcSheet) -> str:
        if self.quantity is None:
            return self.name
        return to_si(sheet, f"N({self.name})", self.unit, self.quantity)

    def in_si(self, sheet: CalcSheet) -> str:
        """Its value in SI, or an error for anything but a number that the rule allows."""
        other = f'IF(ISTEXT({self.name}),PIPE_ID({self.name}&""),NA())' if self.sized else "NA()"
        return f"IF({self.rule.holds(self.name)},{self.conversion(sheet)},{other})"

    def plainly(self, sheet: CalcSheet, other: str = "") -> str:
        """The same by plain formulas. The bore of a named size can only be the add-in's."""
        value = self.name
        if self.quantity:
            value = plain_to_si(sheet, value, self.unit, self.quantity)
        other = other or (f"{self.name}_si" if self.sized else "NA()")
        return f"IF({self.rule.holds(self.name)},{value},{other})"

    def why(self, sheet: CalcSheet) -> str:
        """What is wrong with it, once it has given an error."""
        remedy = f"enter {self.rule.words}" + (
            ", with its unit in the next cell" if self.quantity else ""
        )
        if self.sized:
            remedy += ', or a size with its wall, such as "DN50 sch 40" or "Cu 15x1"'
        return f"IF({self.rule.holds(self.name)},{reason(self.conversion(sheet))},{quote_text(remedy)})"

    def read_unprinted(self, sheet: CalcSheet, *, last: bool = False) -> None:
        """For an input with no step in the working: `name_si` among the helper cells, and its fault."""
        sheet.helper_cells.helper(self.label, f"={self.in_si(sheet)}", f"{self.name}_si")
        sheet.problem(self.label, f"ISERROR({self.name}_si)", self.why(sheet), last=last)


def _prompt(hint: str) -> dict[str, Any]:
    return {"input_message": hint} if hint else {}


def restrict(sheet: CalcSheet, cell: Area, rule: Rule, hint: str = "", sized: bool = False) -> None:
    test = rule.holds(cell.first.a1)
    message = f"Enter {rule.words}. A unit goes in its own cell."
    if sized:
        test = f"OR(ISTEXT({cell.first.a1}),{test})"
        hint = (
            hint
            or 'The bore, or a size with its wall: DN50 sch 40, 2" sch 80, Cu 15x1, 110 PE SDR 17.'
        )
    sheet.canvas.validate(
        cell, {"validate": "custom", "value": f"={test}", "error_message": message, **_prompt(hint)}
    )


def drop_down(
    sheet: CalcSheet, cell: Area, source: str, hint: str = "", *, free: bool = False
) -> None:
    """With `free`, the list is only a suggestion."""
    rule = {"validate": "list", "source": source, "show_error": not free}
    sheet.canvas.validate(cell, rule | {"error_message": "Choose from the list.", **_prompt(hint)})


def unit_cell(sheet: CalcSheet, cell: Area, name: str, quantity: Quantity) -> None:
    sheet.canvas.name(name, cell)
    drop_down(sheet, cell, sheet.helper_cells.units(quantity))


def labelled(label: str, symbol: str) -> str:
    return f"{label}, {symbol}" if symbol else label


def entry_style(rule: Rule) -> Style:
    return styles.ENTRY_NUMBER | ({"num_format": "0.0%"} if rule.percent else {})


def number(
    panel: Panel,
    name: str,
    label: str,
    symbol: str,
    value: Content | tuple[Content, Content],
    unit: str = "",
    quantity: Quantity | None = None,
    rule: Rule = POSITIVE,
    *,
    hint: str = "",
    sized: bool = False,
    aside: str = "",
) -> Input:
    """A row with a value named `name` and, if it has a quantity, a unit named `name_unit`.

    With a unit, `value` is a pair unless it is blank or zero: the example in it, and in US units.
    """
    sheet = panel.sheet
    if isinstance(value, tuple):
        value = sheet.pick(*value)
    elif value and quantity:
        raise ValueError(f"{name} needs an example in US units")
    unit = sheet.unit(unit, quantity) if quantity else unit
    _, cell, beside = panel.line(
        (
            panel.width - 2,
            labelled(label, symbol) + (f"  ({aside})" if aside else ""),
            styles.LABEL,
        ),
        (1, value, entry_style(rule)),
        (1, unit, styles.ENTRY_TEXT if quantity else styles.UNIT),
    )
    sheet.canvas.name(name, cell)
    restrict(sheet, cell, rule, hint, sized)
    if quantity:
        unit_cell(sheet, beside, f"{name}_unit", quantity)
    return Input(name, label, symbol, quantity, rule, sized)


def choice(
    panel: Panel,
    name: str,
    label: str,
    value: str,
    options: Sequence[str],
    *,
    hint: str = "",
    free: bool = False,
    width: int = 2,
) -> Area:
    """A row with a drop-down named `name`."""
    sheet = panel.sheet
    _, cell = panel.line(
        (panel.width - width, label, styles.LABEL), (width, value, styles.ENTRY_TEXT)
    )
    sheet.canvas.name(name, cell)
    drop_down(sheet, cell, sheet.helper_cells.choices(f"options_{name}", options), hint, free=free)
    return cell
