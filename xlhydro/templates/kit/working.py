"""The working, step by step, with each step done a second time in plain formulas."""

from xlhydro.formula.quoting import quote_text
from xlhydro.templates.kit import styles
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.formulas import NONE, is_calculated, plain_from_si, reason, with_decimals
from xlhydro.templates.kit.inputs import Input
from xlhydro.templates.kit.lists import EditableList
from xlhydro.templates.kit.quantities import Quantity
from xlhydro.templates.kit.results import check
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.kit.styles import Style
from xlhydro.workbook import Area

#: The two calculations agree if they differ by no more than this share.
AGREEMENT = 1e-5
_PERCENT = styles.NUMBER | {"num_format": "0.0000%"}


def difference(first: str, second: str, noise: float = 1e-10) -> str:
    """The share by which two cells differ, without the rounding noise that programs disagree on."""
    share = f"ROUND(({first}-{second})/MAX(ABS({first}),ABS({second})),8)"
    return f"=IF(COUNT({first},{second})=2,IF(ABS({first}-{second})<{noise:G},0,{share}),{NONE})"


def agreement_check(sheet: CalcSheet, main: str) -> None:
    """The row among the checks that reports `Working.conclude`. `main` is the result's cell."""
    not_made = "Not made: choose every unit and the method from the drop-downs"
    not_made += ", and give every row its formulas." if sheet.has_lists else "."
    calculated = is_calculated(main)
    apart = with_decimals("100*largest_difference", 4)
    check(
        sheet,
        "independent",
        "Independent check",
        f"AND({calculated},ISNUMBER(largest_difference),N(largest_difference)<={AGREEMENT:.5f})",
        f'IF(ISNUMBER(largest_difference),"Plain formulas repeat the working; "&'
        f'"the largest difference is "&{apart}&"%.",'
        f"IF({calculated},{quote_text(not_made)}))",
    )


class Working:
    """Each step names three things: `name_si`, `name_used` (with its unit) and `name_check`."""

    def __init__(self, sheet: CalcSheet, title: str = "Working") -> None:
        self.sheet, self.page = sheet, sheet.page
        self.page.heading(title)
        label = sheet.paper.label_columns
        self._widths = (label, 1, self.page.width - label - 5, 1, 1, 1, 1)
        right: Style = {"align": "right"}
        headings: dict[str, Style] = {"Step": {}, "Symbol": {}, "Equation": {}, "Value": right}
        headings |= {"Unit": {"indent": 1}, "Plain Excel": right, "Difference": right}
        cells = zip(self._widths, headings.items(), strict=True)
        self.page.line(*((width, text, styles.HEADER | look) for width, (text, look) in cells))
        #: While it is set, each new step reads n/a whenever this condition holds.
        self.left_out = ""
        self._differences: list[Area] = []
        self._lists: list[tuple[str, str]] = []
        self._tables: list[tuple[Area, str]] = []

    def step(
        self,
        name: str,
        label: str,
        symbol: str,
        equation: str,
        formula: str,
        unit: str,
        plain: str = "",
        *,
        why: str = "",
        shared: str = "",
        main: bool = False,
    ) -> None:
        """`plain` is the same by plain formulas. Without it, `formula` has no xlhydro call and is
        repeated on the check's own values. While the condition `shared` holds, the value is one that
        the add-in looks up or solves for, and the check can only take it over."""
        sheet, emphasis = self.sheet, styles.MAIN if main else {}
        plain = plain or formula.replace("_si", "_check")
        apart = difference(f"{name}_si", f"{name}_check")
        if plain == f"{name}_si":
            shared = "TRUE"
        if shared:
            condition = (
                f"ISNUMBER({name}_si)" if shared == "TRUE" else f"IF(ISNUMBER({name}_si),{shared})"
            )
            apart = f'=IF({condition},"shared",{apart[1:]})'
        why = why or reason(formula)
        if self.left_out:
            formula, plain = (f"IF({self.left_out},{NONE},{text})" for text in (formula, plain))
        contents = (
            (label, styles.LABEL),
            (symbol, styles.LABEL),
            (equation, styles.EQUATION),
            (f"={formula}", styles.NUMBER),
            (unit or "-", styles.UNIT),
            (f"=IFERROR({plain},{NONE})", styles.NUMBER),
            (apart, _PERCENT),
        )
        *_, value, beside, second, last = self.page.line(
            *(
                (width, text, look | emphasis)
                for width, (text, look) in zip(self._widths, contents, strict=True)
            )
        )
        sheet.canvas.name(f"{name}_si", value)
        sheet.canvas.name(f"{name}_used", value.span(beside))
        sheet.canvas.name(f"{name}_check", second)
        sheet.significant += [value, second]
        self._differences.append(last)
        sheet.problem(label, f"ISERROR({name}_si)", why)

    def read(self, *inputs: Input, optional: bool = False) -> None:
        """Steps that bring inputs into SI. An `optional` one gives text when it is blank."""
        sheet = self.sheet
        for one in inputs:
            formula, plain = one.in_si(sheet), one.plainly(sheet)
            if optional:
                formula, plain = (f'IF({one.name}="",{NONE},{text})' for text in (formula, plain))
            equation = "input, in SI" if one.quantity else "input"
            if one.sized:
                equation = f'=IF(ISTEXT({one.name}),"bore of "&{one.name},{quote_text(equation)})'
            unit = one.quantity.si if one.quantity else ""
            self.step(
                one.name,
                one.label,
                one.symbol,
                equation,
                formula,
                unit,
                plain,
                why=one.why(sheet),
                shared=f"ISTEXT({one.name})" if one.sized else "",
            )

    def include(self, differences: Area, in_use: str) -> None:
        """Count a table's differences too. While the condition `in_use` holds, each row must have one."""
        self._tables.append((differences, in_use))

    def include_list(self, listed: EditableList, column: str) -> None:
        """Count the differences in a column of a list too. Each row that is in use must have one."""
        self._lists.append((listed.calculated(column), listed.complete))

    def conclude(self, label: str, name: str, quantity: Quantity, unit: str, note: str) -> None:
        """Set the result `name`, as it is shown, against the check's value for the step `name`."""
        sheet = self.sheet
        sheet.gap()
        left, right = sheet.split()
        left.heading("Independent check")
        right.line((right.width, None, styles.HEADING))
        left.prose(
            "The column “Plain Excel” repeats each step with no xlhydro call, using the "
            f"workbook's own unit factors. {note}"
        )
        cell = fixed(sheet.canvas.names[name])
        plain = f"=IFERROR({plain_from_si(sheet, f'{name}_check', unit, quantity)},{NONE})"
        areas = [
            self._differences[0].span(self._differences[-1]),
            *(table for table, _ in self._tables),
        ]
        steps = ",".join((*map(fixed, areas), *(column for column, _ in self._lists)))
        # A step with a value but no difference has not been checked. Rows of iterations are no steps.
        values, seconds = (
            fixed(areas[0]._replace(left=column, right=column))
            for column in (areas[0].left - 3, areas[0].left)
        )
        complete = [
            "ISNUMBER(result_difference)",
            f"COUNT({seconds})+COUNTIF({seconds},"
            f"{quote_text('shared')})>=COUNT({values})-{areas[0].height - len(self._differences)}",
        ]
        complete += [
            f"OR(NOT({in_use}),COUNT({fixed(table)})={table.size})"
            for table, in_use in self._tables
        ]
        complete += [f"{whole},COUNTIF({column},{NONE})=0" for column, whole in self._lists]
        largest = f"MAX(ABS(result_difference),MAX({steps}),-MIN({steps}))"
        largest = f"=IFERROR(IF(AND({','.join(complete)}),{largest},{NONE}),{NONE})"
        for text, formula, title in (
            (f"{label}, by xlhydro", f"={cell}", ""),
            (f"{label}, by plain Excel", plain, "independent_result"),
            ("Difference", difference(cell, "independent_result"), "result_difference"),
            (
                f"Largest difference in any step (limit {AGREEMENT:.3%})",
                largest,
                "largest_difference",
            ),
        ):
            percent = "difference" in title
            _, value, _ = right.line(
                (right.width - 2, text, styles.LABEL),
                (1, formula, _PERCENT if percent else styles.NUMBER),
                (1, None if percent else f'={unit}&""', styles.UNIT),
            )
            if title:
                sheet.canvas.name(title, value)
            if not percent:
                sheet.significant.append(value)
        sheet.join()
