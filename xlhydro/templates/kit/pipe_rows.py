"""The independent check of a list whose rows are pipes: a few plain formulas in each row."""

from collections.abc import Callable
from typing import NamedTuple

from xlhydro.templates.kit import pipe
from xlhydro.templates.kit.lists import EditableList, Results

NOTE = (
    "In each row, plain formulas find v = 4Q/πD², Re = ρvD/μ and Δp = (f·L/D + K)·ρv²/2. They put "
    "the add-in's f into Colebrook-White, which gives it back only if it is right."
)
#: A difference is rounded to so many decimals, beyond which programs disagree.
_DECIMALS = 8
_MOST_REMARKS = 3


class PlainRow(NamedTuple):
    """The cells of a formula's own row, in SI, and the formula of its loss."""

    velocity: str
    factor: str
    loss: str


def typed_or_found(found: Results, column: str, result: str) -> str:
    """A row's number in SI. Where the row has a name or a blank, the add-in's `result` stands for it."""
    listed = found.source
    return f"IF(ISNUMBER({listed.cell(column)}),{listed.plain_si(column)},{found.cell(result)})"


def plain_columns(
    found: Results, *, flow: str, bore: str, roughness: str, density: str, viscosity: str
) -> PlainRow:
    """Add the velocity, the Reynolds number and the friction factor, by the sheet's `method`."""
    listed = found.source
    velocity = listed.calculate("plain_v", "Plain v", f"4*{flow}/(PI()*{bore}^2)", "m/s")
    reynolds = f"{density}*{velocity}*{bore}/{viscosity}"
    reynolds = listed.calculate("plain_re", "Plain Re", reynolds, number_format="#,##0")
    rough, theirs = f"{roughness}/{bore}", found.cell("f")
    again = f"1/({pipe.next_guess(f'{theirs}^-0.5', reynolds, rough)})^2"
    # Between laminar and turbulent flow, auto is a line to Colebrook's value at Re 4000.
    factor = f"IF({reynolds}<2300,64/{reynolds},IF({reynolds}<4000,{theirs},{again}))"
    if "method" in listed.sheet.canvas.names:
        factor = f'IF(method="auto",{factor},{pipe.plain_factor(reynolds, rough, again)})'
    factor = listed.calculate("plain_f", "Plain f", factor, number_format="0.00000")
    k = typed_or_found(found, "fittings", "K")
    resistance = f"({factor}*{listed.plain_si('length')}/{bore}+{k})"
    return PlainRow(velocity, factor, f"{resistance}*{density}*{velocity}^2/2")


def relative_difference(ours: str, theirs: str) -> str:
    """The share by which two values differ."""
    return f"ABS({ours}-{theirs})/MAX(ABS({theirs}),1E-9)"


def difference_column(listed: EditableList, *differences: str) -> None:
    """Add the column `difference`, with the largest of them."""
    largest = f"ROUND(MAX({','.join(differences)}),{_DECIMALS})"
    listed.calculate("difference", "Difference", largest, number_format="0.0000%")


def first_remarks(found: Results, name: str, reword: Callable[[str], str] = str) -> str:
    """A formula that gives OK, or the remarks of the first rows that have any, with their names."""
    remarks, after = found.column("remark"), "0"
    texts: list[str] = []
    position = f"(ROW({remarks})-MIN(ROW({remarks}))+1)"
    for number in range(1, _MOST_REMARKS + 1):
        row = found.first_row(f"Remark {number}", f"(LEN({remarks})>0)*({position}>{after})")
        said = f'{found.cell(name, row)}&": "&{reword(found.cell("remark", row))}'
        texts.append(f'IF({row}>0,"{". " if texts else ""}"&{said},"")')
        after = f"IF({row}>0,{row},ROWS({remarks}))"
    count = found.source.sheet.helper_cells.helper(
        "Remarks", f"=SUMPRODUCT(--(LEN({remarks})>0))-1"
    )
    more = f'IF({count}>{_MOST_REMARKS},". See the list for "&({count}-{_MOST_REMARKS})&" more","")'
    return f'IF({count}>0,{"&".join(texts)}&{more},"OK")'
