"""The status line, which sums up the checks and names the first input that is wrong."""

from xlhydro.formula.quoting import quote_text
from xlhydro.templates.kit import styles
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.helper_cells import HelperCells
from xlhydro.workbook import Area

#: A label, the condition under which it is at fault, and the formula of what to say then.
Problem = tuple[str, str, str]


def status_line(
    helper_cells: HelperCells,
    area: Area,
    problems: list[Problem],
    notices: list[str],
    verdicts: Area,
) -> None:
    """Each of `notices` is a formula that gives a sentence to add, or ""."""
    found = '""'
    for label, condition, message in problems:
        head = quote_text(f"{label}: ")
        own = f'IFERROR(IF({condition},{head}&{message},""),{head}&"check the inputs")'
        formula = own if found == '""' else f'IF({found}<>"",{found},{own})'
        found = helper_cells.helper(f"First fault, up to {label}", f"={formula}")
    warnings, errors = (f'COUNTIF({fixed(verdicts)},"{word}")' for word in ("WARN", "ERROR"))
    # HYDRO_VERSION has no inputs, so on its own it could keep a value from another computer.
    missing = f"ISERROR(HYDRO_VERSION()&LEFT({found},0))"
    sound, notice = '"PASS. Calculated, and no check gives a warning."', ""
    if notices:
        joined = '&" "&'.join(f'IFERROR({text},"")' for text in notices)
        said = helper_cells.helper("Notices", f"=TRIM({joined})")
        sound = f'IF({said}="",{sound},"WARN. "&{said})'
        notice = f'&IF({said}="",""," "&{said})'
    status = (
        f'=IF({missing},"NOT CALCULATED. The xlhydro add-in is missing.",'
        f'IF({found}<>"","ERROR. "&{found},'
        f'IF({errors}>0,"ERROR. A check could not be made; see Checks.",'
        f'IF({warnings}>0,"WARN. "&{warnings}&'
        f'IF({warnings}=1," check needs"," checks need")&" attention."{notice},{sound}))))'
    )
    cell = helper_cells.canvas.put(area, status, styles.STATUS, "status")
    helper_cells.canvas.restyle_if(area, f'LEFT({fixed(cell)},4)<>"PASS"', styles.ALARM)
