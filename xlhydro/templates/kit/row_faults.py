"""A table function's error about one row, reworded with the list's title and the row of the sheet.

The function counts rows from its table's header, and knows a list by the name of its argument. So
`links: row 2 of equipment ("E1"): …` is shown as `Equipment: row 79 ("E1"): …`.
"""

from collections.abc import Mapping

from xlhydro.formula.quoting import quote_text
from xlhydro.templates.kit.formulas import reason
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.kit.status import Problem

#: More characters than any message has.
_REST = 2000
#: The one message that goes on to name a second row.
_REPEATED = "this id is also that of "


def row_faults(sheet: CalcSheet, why: str, lists: Mapping[str, tuple[str, str]]) -> list[Problem]:
    """`why` is the cell with the error's text. `lists` has each argument's list: prefix and title."""
    helper = sheet.helper_cells.helper
    colon = f'FIND(":",{why}&":")'
    rest = helper(
        "The fault, from its row on",
        f'=IF(MID({why},{colon},6)=": row ",MID({why},{colon}+6,{_REST}),"")',
    )
    end = f'FIND(" ",SUBSTITUTE({rest},":"," ")&" ")'
    after = f"MID({rest},{end},{_REST})"
    repeated = f'LEFT({after},FIND("{_REPEATED}",{after})-1)&"another row has this id too"'
    text = helper("The fault, after its row", f"=IFERROR({repeated},{after})")
    further, problems = f'LEFT({text},4)=" of "', []
    for argument, (prefix, title) in lists.items():
        first, later = f"{argument}: row ", f" of {argument}"
        is_here = (
            f'IF({further},LEFT({text},{len(later)})="{later}",LEFT({why},{len(first)})="{first}")'
        )
        row = f"(ROW({prefix}_header)+VALUE(LEFT({rest},{end}-1))-1)"
        said = f"IF({further},MID({text},{len(later) + 1},{_REST}),{text})"
        problems.append((title, is_here, f'"row "&{row}&{said}'))
    return problems


def with_sheet_row(sheet: CalcSheet, why: str, lists: Mapping[str, tuple[str, str]]) -> str:
    """The formula of the text in the cell `why`, which is reworded if it is about a row."""
    text = why
    for title, is_here, message in row_faults(sheet, why, lists):
        text = f"IF({is_here},{quote_text(f'{title}: ')}&{message},{text})"
    return text


def name_the_row(
    sheet: CalcSheet, results: str, call: str, lists: Mapping[str, tuple[str, str]]
) -> None:
    """Do this before `call` becomes the `Results` named `results`, which would quote it as it is."""
    why = sheet.helper_cells.helper("Why it fails", f'=IF({results}_solved,"",{reason(call)})')
    for problem in row_faults(sheet, why, lists):
        sheet.defer(*problem)
