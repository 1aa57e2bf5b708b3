"""The cover of a package: the project, its revisions and approvals, and each calculation's status.

It calls no xlhydro function. Its register starts empty, and gains a row as each tab is added.
"""

from xlhydro.formula.quoting import quote_text
from xlhydro.templates.cover import REGISTER_COLUMNS, REGISTER_PREFIX
from xlhydro.templates.kit import paper, recording, styles
from xlhydro.templates.kit.canvas import Canvas, Content, fixed, full
from xlhydro.templates.kit.styles import Style
from xlhydro.templates.record import list_body
from xlhydro.workbook import Area

_WIDTHS = (50, 110, 170, 330, 80, 80, 80)
_ROW_PIXELS, _TWO_LINES_PIXELS, _SIGNATURE_PIXELS, _GAP_PIXELS = 24, 32, 38, 14
_REVISIONS, _REGISTER_ROWS = 6, 100
#: A label in these is a formula, or AutoComplete would turn the revision "C" into "Client".
_REVISION_COLUMNS = (1, 3)
_DATE = styles.ENTRY_TEXT | {"num_format": "yyyy-mm-dd"}
#: It wraps. Calc would widen the page for the full length of a text that is shrunk to fit.
_DESCRIPTION = styles.ENTRY_NAME | styles.ENTRY_NOTES
_HEADER = styles.HEADER | styles.BOX | {"indent": 1}
#: With no fill and no rule, a row that is not in use is not printed.
_LISTED = {"bg_color": None, "font_size": 9, "align": "left", "indent": 1, "text_wrap": True}

_FIELDS = (
    ("project", "Project"),
    ("client", "Client"),
    ("subject", "Subject"),
    ("calc_number", "Calc no."),
    ("revision", "Revision"),
    ("calc_date", "Date"),
)
#: The name, heading and width in columns.
_HISTORY = (
    ("revision", "Rev.", 1),
    ("date", "Date", 1),
    ("description", "Description", 2),
    ("prepared_by", "Prepared", 1),
    ("checked_by", "Checked", 1),
    ("approved_by", "Approved", 1),
)
_REGISTER_HEADINGS = ("No.", "Tag", "Calculation", "Status", "Calc no.", "Rev.")


class _Page:
    def __init__(self) -> None:
        self.canvas, self.row = Canvas("Calculation package"), 1
        self.canvas.widths |= dict(enumerate(_WIDTHS, 1))

    def line(self, *cells: tuple[int, Content, Style], pixels: int = _ROW_PIXELS) -> list[Area]:
        """A row of (width, content, style). Returns each one's first cell."""
        canvas, column, placed = self.canvas, 1, []
        for width, content, style in cells:
            if isinstance(content, str) and column in _REVISION_COLUMNS:
                content = f"={quote_text(content)}"
            placed.append(canvas.put(canvas.area(self.row, column, width), content, style))
            column += width
        canvas.heights[self.row] = pixels
        self.row += 1
        return placed

    def heading(self, text: str) -> None:
        self.line(pixels=_GAP_PIXELS)
        self.line((len(_WIDTHS), text, styles.HEADING))


def laid_out_cover(units: str) -> bytes:
    page = _Page()
    page.line((len(_WIDTHS), "Calculation package", styles.TITLE), pixels=44)
    _fields_and_logo(page)
    page.heading("Revision history")
    revisions = _history(page)
    page.heading("Approvals")
    _approvals(page)
    page.heading("Calculations")
    status = page.canvas.area(page.row, 1, len(_WIDTHS))
    page.line(pixels=_TWO_LINES_PIXELS)
    register = _register(page)
    _status_line(page.canvas, status, list_body(register["status"]), revisions)

    canvas = page.canvas
    paper.set_up_page(canvas, paper.PORTRAIT, units)
    canvas.sheet.set_selection(1, 2, 1, 2)
    recording.define_twins(canvas)
    hidden = ([REGISTER_PREFIX + name, 0, full(area), True] for name, area in register.items())
    canvas.file.defined_names += hidden
    return canvas.close()


def _fields_and_logo(page: _Page) -> None:
    canvas = page.canvas
    logo = canvas.area(page.row, 5, 3, len(_FIELDS))
    canvas.put(logo, None, styles.BOX, "logo")
    hint = "Room for your logo. Insert its picture here."
    canvas.validate(logo, {"validate": "any", "input_message": hint})
    for name, label in _FIELDS:
        look = _DATE if name == "calc_date" else styles.ENTRY_NAME
        _, entry = page.line((2, label, styles.FIELD), (2, None, look))
        canvas.name(name, entry)


def _history(page: _Page) -> Area:
    """Returns its column of revisions, with the blank row below so that a new row falls in it."""
    (header, *_) = page.line(*((width, heading, _HEADER) for _, heading, width in _HISTORY))
    looks = {"date": _DATE, "description": _DESCRIPTION}
    for number in range(1, _REVISIONS + 1):
        cells = page.line(
            *((width, None, looks.get(name, styles.ENTRY_NAME)) for name, _, width in _HISTORY),
            pixels=_TWO_LINES_PIXELS,
        )
        for (name, _, _), cell in zip(_HISTORY, cells, strict=True):
            page.canvas.name(f"history_{number}_{name}", cell)
    return header._replace(bottom=page.row)


def _approvals(page: _Page) -> None:
    page.line(
        (2, None, _HEADER), (1, "Name", _HEADER), (2, "Signature", _HEADER), (2, "Date", _HEADER)
    )
    for role in ("prepared", "checked", "approved"):
        _, name, _, date = page.line(
            (2, f"{role.capitalize()} by", styles.FIELD),
            (1, None, styles.ENTRY_NAME),
            (2, None, styles.BOX),
            (2, None, _DATE),
            pixels=_SIGNATURE_PIXELS,
        )
        page.canvas.name(f"{role}_by", name)
        page.canvas.name(f"{role}_date", date)


def _register(page: _Page) -> dict[str, Area]:
    """Returns each column, from its header to a closing row."""
    canvas = page.canvas
    widths = (2 if name == "calc_number" else 1 for name in REGISTER_COLUMNS)
    headers = page.line(
        *((width, text, _HEADER) for width, text in zip(widths, _REGISTER_HEADINGS, strict=True))
    )
    # A calc number runs on into the next column, so it is not wrapped.
    looks = [_LISTED | {"text_wrap": column != headers[-2].left} for column in canvas.widths]
    for _ in range(_REGISTER_ROWS):
        page.line(*((1, None, look) for look in looks), pixels=_TWO_LINES_PIXELS)
    columns = {
        name: header._replace(bottom=page.row)
        for name, header in zip(REGISTER_COLUMNS, headers, strict=True)
    }
    statuses = list_body(columns["status"])
    first = f"${statuses.first.a1}"
    alarm = f'IF(ISBLANK({first}),FALSE,IFERROR(LEFT({first},4)<>"PASS",TRUE))'
    canvas.restyle_if(statuses, alarm, styles.ALARM)
    return columns


def _status_line(canvas: Canvas, area: Area, statuses: Area, revisions: Area) -> None:
    column = fixed(statuses._replace(top=statuses.top - 1, bottom=statuses.bottom + 1))
    listed = f"(COUNTA({column})-1)"
    passed, warned = (f'SUMPRODUCT(--(LEFT({column},4)="{word}"))' for word in ("PASS", "WARN"))
    failed = f"{listed}-{passed}-{warned}"
    is_in_history = f'OR(revision="",SUMPRODUCT(--({fixed(revisions)}&""=revision&""))>0)'
    unrecorded = '"Revision "&revision&" is not in the revision history."'
    end = f'"."&IF({is_in_history},""," "&{unrecorded})'
    verdict = (
        f'IF({listed}=0,"No calculations yet. Add one with Add calc sheet.",'
        f'IF({failed}>0,"ERROR. Calculations with an error: "&{failed}&" of "&{listed}&{end},'
        f'IF({warned}>0,"WARN. Calculations with a warning: "&{warned}&" of "&{listed}&{end},'
        f'IF({is_in_history},"PASS. No calculation listed below gives a warning.",'
        f'"WARN. "&{unrecorded}))))'
    )
    gone = '"ERROR. A calculation below cannot be read. If its tab was deleted, delete its row."'
    cell = canvas.put(area, f"=IFERROR({verdict},{gone})", styles.STATUS, "package_status")
    word = f"LEFT({fixed(cell)},4)"
    canvas.restyle_if(area, f'OR({word}="WARN",{word}="ERRO")', styles.ALARM)
