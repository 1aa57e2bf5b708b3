"""Cases side by side: a list of changes, and a table that compares the cases that they make."""

from collections.abc import Mapping, Sequence
from typing import Literal

from xlhydro.core.ties import ALIKE
from xlhydro.templates.kit import styles
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.formulas import NONE, from_si, place_of, reason
from xlhydro.templates.kit.lists import Column, EditableList, Rows, first_row
from xlhydro.templates.kit.quantities import Quantity
from xlhydro.templates.kit.row_faults import with_sheet_row
from xlhydro.templates.kit.sheet import CalcSheet

#: Besides the inputs as they are entered.
MOST_CASES = 8
_LIST_ROWS = 12
_UNITS = ("%", "m", "ft", "m3/h", "L/s", "gpm", "kPa", "bar", "psi")
#: Words of the items that are shares themselves, for which 80% and 0.8 mean the same.
_SHARES = ("SPEED", "EFF", "SHARE", "RISE", "VALVE FL")
#: A larger number is not taken for a percentage that has lost its sign.
_LARGEST_SHARE = 10
_VALUE_HINT = "A word such as closed, a number with its unit, or a share of what is entered: 150%."


def changes_list(
    sheet: CalcSheet, items: str, example: Rows = (), offered: Sequence[str] = ()
) -> EditableList:
    """`items` tells the user what can be changed, and a drop-down suggests the `offered` ones."""
    # The value is text, or a typed 50% would arrive as 0.5.
    columns = (
        Column("case", "Case", kind="text"),
        Column("item", "Item", kind="text", options=offered, free=True, hint=items),
        Column("value", "Value", kind="text", hint=_VALUE_HINT),
        Column("unit", "Unit", kind="text", options=_UNITS, free=True),
    )
    changes = EditableList(
        sheet,
        "change",
        "Changes that make other cases",
        columns,
        example,
        _LIST_ROWS,
        header_lines=1,
    )
    sheet.page.prose(f"{items} {_VALUE_HINT}")
    _doubt_percentages(changes)
    return changes


def _doubt_percentages(changes: EditableList) -> None:
    """A cell that has been cut is no longer for text, and 110% typed there is the number 1.1.

    Most items then fail for want of a unit, but a K does not, nor a value beside the unit %.
    """
    item, value, unit = map(changes.column, ("item", "value", "unit"))
    is_share = "+".join(f'ISNUMBER(FIND("{word}",UPPER({item})))' for word in _SHARES)
    is_small = f"ISNUMBER({value})*({value}>0)*({value}<={_LARGEST_SHARE})"
    unclear = f'{is_small}*(({unit}="%")+({unit}="")*({is_share}=0))'
    row = changes.first_row("First value that may be a percentage", unclear)
    advice = (
        ": its value may be a number or a percentage. Clear the cell, choose Add rows to restore "
        "its format, and type it again."
    )
    changes.sheet.notice(f'IF({row}>0,"Row "&{changes.sheet_row(row)}&"{advice}","")')


class Cases:
    """One call that gives a header, a row for the inputs as entered, and a row for each other case.

    `columns` names the columns of its result, which are in SI. They include "case", and "error" with
    the reason why a case failed. `lists` has the prefix and the title of each list that a case can
    change, by its argument's name.
    """

    def __init__(
        self,
        sheet: CalcSheet,
        call: str,
        columns: Sequence[str],
        lists: Mapping[str, tuple[str, str]],
    ) -> None:
        self.sheet, self.columns = sheet, list(columns)
        # The last row is there only to show that there are too many.
        area = sheet.helper_cells.table_call(call, MOST_CASES + 3, len(columns))
        sheet.canvas.name("case_array", area)
        helper, unread = sheet.helper_cells.helper, f'{self.cell("case", 0)}&""=""'
        has_error = f"LEN({self.column('error')})>0"
        row = first_row(sheet, "First case at fault", "case_array", has_error, below_header=True)
        failing = f"{row}-2"
        why = f'=IF({unread},{reason(call)},IF({row}>0,{self.cell("error", failing)}&"",""))'
        why = helper("Why a case fails", why)
        why = with_sheet_row(sheet, why, {"changes": ("change", "Changes"), **lists})
        #: A helper that names the first case that fails, and says why; or else is empty.
        self.fault = helper(
            "The case's fault", f'=IF({row}>0,{self.cell("case", failing)}&": ","")&{why}'
        )
        sheet.defer("Cases", unread, self.fault)
        sheet.defer("Case", f"{row}>0", self.fault)
        too_many = f"LEN({self.cell('case', MOST_CASES + 1)})>0"
        sheet.defer("Changes", too_many, f'"they make more than {MOST_CASES} cases"')
        self._width = 0

    def cell(self, name: str, number: int | str) -> str:
        """A result of one case. Number 0 is the inputs as entered."""
        row = number + 2 if isinstance(number, int) else f"{number}+2"
        return f"INDEX(case_array,{row},{self.columns.index(name) + 1})"

    def column(self, name: str) -> str:
        return f"INDEX(case_array,0,{self.columns.index(name) + 1})"

    def worst(self, name: str, which: Literal["MIN", "MAX"]) -> str:
        """The least or greatest of a result over all cases, or n/a."""
        return f"IF(COUNT({self.column(name)})=0,{NONE},{which}({self.column(name)}))"

    def where(self, name: str, which: Literal["MIN", "MAX"], other: str = "case") -> str:
        """The column `other` of the case that has the least or greatest of a result."""
        row = place_of(f"{which}({self.column(name)})", self.column(name))
        return f'IFERROR(INDEX({self.column(other)},{row})&"","")'

    def header(self, title: str) -> None:
        """Start the comparison: a column for each case, and last the one that governs."""
        page = self.sheet.page
        page.heading(title)
        self._width = page.width - (MOST_CASES + 1) - 2
        look = styles.HEADER | {"align": "right", "valign": "bottom"}
        names = [(1, f'={self.cell("case", n)}&""', look) for n in range(MOST_CASES + 1)]
        last = (2, "Governing case", look | styles.LIST_ALIGN_LEFT)
        page.line((self._width, "Case", look | {"align": "left"}), *names, last, height=2)

    def row(
        self,
        name: str,
        label: str,
        quantity: Quantity | None = None,
        unit: str = "",
        *,
        governs: Literal["MIN", "MAX", ""] = "",
        number_format: str = "",
    ) -> None:
        """A row of the comparison, named `cases_name`. `unit` is the name of the cell with its unit."""
        sheet, cells = self.sheet, []
        look = styles.NUMBER | ({"num_format": number_format} if number_format else {})
        for number in range(MOST_CASES + 1):
            value = self.cell(name, number)
            shown = from_si(sheet, value, unit, quantity) if quantity else value
            cells.append((1, f'=IF(ISNUMBER({value}),{shown},{value}&"")', look))
        governing = f"={self.where(name, governs)}" if governs else None
        heading = f'="{label} ["&{unit}&"]"' if unit else label
        _, first, *_, last, verdict = sheet.page.line(
            (self._width, heading, styles.LABEL),
            *cells,
            (2, governing, styles.UNIT | {"bold": True}),
        )
        values, key = first.span(last), name.lower().replace(" ", "_")
        sheet.canvas.name(f"cases_{key}", values)
        if governs:
            sheet.canvas.name(f"governing_{key}", verdict)
            own, extreme = first.first.a1, f"{governs}({fixed(values)})"
            worst = f"AND(ISNUMBER({own}),ABS(N({own})-{extreme})<={ALIKE:G}*ABS({extreme}))"
            for size, digits in () if number_format else styles.SIGNIFICANT:
                rule = f"AND({worst},ABS(N({own}))>{size:G})"
                sheet.canvas.restyle_if(values, rule, styles.CHOSEN | {"num_format": digits})
            sheet.canvas.restyle_if(values, worst, styles.CHOSEN)
        if quantity:
            sheet.significant.append(values)
