"""A table function's errors and warnings about rows, reworded with the rows of the sheet.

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
#: So many rows are renumbered in one text of warnings, which is more than its cell can show.
_MOST_RENUMBERED = 4
#: It stands for "row " before a number that is yet to be changed.
_MARK = "row#"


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


def fault_in_list(text: str, argument: str, prefix: str, title: str) -> str:
    """As `with_sheet_row`, for one list. It needs no helper cell, so it can fill a column."""
    head = f"{argument}: row "
    start = len(head) + 1
    digits = f'FIND(" ",SUBSTITUTE(MID({text},{start},9),":"," ")&" ")-1'
    row = f"(ROW({prefix}_header)+VALUE(MID({text},{start},{digits}))-1)"
    said = f"{quote_text(f'{title}: row ')}&{row}&MID({text},{start}+{digits},{_REST})"
    return f'IF(LEFT({text},{len(head)})="{head}",{said},{text})'


def renumbered(
    sheet: CalcSheet,
    main: str,
    check: str,
    prefix: str,
    further: Mapping[str, tuple[str, str]] | None = None,
) -> str:
    """The formula of the warnings that `check` gives, with the sheet's rows in them.

    A row is of the list `prefix`, unless it is said to be "of" one of the `further` lists. A network's
    warnings do not say whether a row is of the nodes or the links, but the id after it does.
    """
    helper, further = sheet.helper_cells.helper, further or {}
    text = f'"| "&IF(ISERROR({main}),"OK",{check})'
    for before in "|:":
        text = f'SUBSTITUTE({text},"{before} row ","{before} {_MARK}")'
    text = helper("Warnings, by the rows of their lists", f"={text}")
    for _ in range(_MOST_RENUMBERED):
        at = f'FIND("{_MARK}",{text})'
        rest = f'=IFERROR(MID({text},{at}+{len(_MARK)},LEN({text})),"")'
        rest = helper("Warnings, from a row on", rest)
        end = f'FIND(" ",SUBSTITUTE(SUBSTITUTE({rest},":"," "),","," ")&" ")'
        number, after = f"VALUE(LEFT({rest},{end}-1))", f"MID({rest},{end},LEN({rest}))"
        header = f"ROW({prefix}_header)"
        for argument, (other, _) in further.items():
            is_its = f'LEFT({after},{len(argument) + 4})=" of {argument}"'
            if argument == "nodes":
                is_its = (
                    f"AND({_has_id(other, number, after)},NOT({_has_id(prefix, number, after)}))"
                )
            if other != prefix:
                header = f"IF({is_its},ROW({other}_header),{header})"
        said = f'LEFT({text},{at}-1)&"row "&({header}+{number}-1)&{after}'
        text = helper("Warnings, with that row of the sheet", f"=IFERROR({said},{text})")
    return f'SUBSTITUTE(MID({text},3,LEN({text})),"{_MARK}","its list\'s row ")'


def _has_id(prefix: str, number: str, after: str) -> str:
    """Whether the text `after` a row's number starts with the id in that row of a list."""
    own = f'SUBSTITUTE({after},"""","")'
    return f'IFERROR(FIND(" ("&TRIM(INDEX({prefix}_list,{number},1))&")",{own})=1,FALSE)'
