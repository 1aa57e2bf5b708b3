"""The title and the title block that a workbook gives itself, for the head of its report."""

import re

from xlhydro.engine.printing import cell_text, printable
from xlhydro.review.audit.outcome import Audit
from xlhydro.review.audit.template import iso_date
from xlhydro.templates.record import TITLE_BLOCK
from xlhydro.workbook import Address

#: A title block is looked for within this many rows and columns of the top of a tab.
_ROWS, _COLUMNS, _MOST_FIELDS = 12, 16, 9
_FIELD = re.compile(
    r"((?:project|job|client|calc(?:ulation)?|doc(?:ument)?|subject|title|system|rev(?:ision)?|date)"
    r"(?: (?:name|title|no\.?|number|ref\.?))?|(?:prepared |checked |approved |calc(?:ulated)? )?by)"
    r"\.?\s*(?::\s*(.*))?",
    re.IGNORECASE,
)
#: The serial numbers of the dates from 1954 to 2119.
_DATES = 20_000, 80_000


def title(audit: Audit) -> str:
    """A calc sheet's name, or else the first text of the workbook if it stands alone in its row."""
    if audit.sheets:
        return (
            audit.sheets[0].title
            if len(audit.sheets) == 1
            else audit.title_block.get("project", "")
        )
    sheet = next((s for s in audit.book.sheets if s.values and not s.hidden), None)
    if sheet is None:
        return ""
    row, column = min(sheet.values)
    text = audit.result.value(Address(sheet.name, row, column))
    is_alone = not any((row, column + n) in sheet.values for n in (1, 2, 3))
    return printable(text, 120) if isinstance(text, str) and is_alone else ""


def title_block(audit: Audit) -> dict[str, str]:
    fields = {}
    for name, text in audit.title_block.items():
        is_shared = all(sheet.title_block.get(name) == text for sheet in audit.sheets)
        fields[TITLE_BLOCK[name]] = text if is_shared else "differs by tab"
    return fields or _typed_fields(audit)


def _typed_fields(audit: Audit) -> dict[str, str]:
    """Such as `Project | Riverside School`, from the first tab that has any."""
    fields: dict[str, str] = {}
    for sheet in audit.book.sheets:
        for row in range(1, _ROWS + 1):
            cells = (
                audit.result.value(Address(sheet.name, row, n)) for n in range(1, _COLUMNS + 1)
            )
            held = [value for value in cells if value not in (None, "")]
            for text, after in zip(held, [*held[1:], None], strict=False):
                if not (isinstance(text, str) and (field := _FIELD.fullmatch(text.strip()))):
                    continue
                value = field[2] or after
                is_date = field[1].lower() == "date"
                if is_date and isinstance(value, float) and _DATES[0] < value < _DATES[1]:
                    value = iso_date(audit.book, value)
                if value is not None and not _FIELD.fullmatch(str(value).strip()):
                    fields.setdefault(field[1], cell_text(value, 15, 120))
        if fields:
            break
    return dict(list(fields.items())[:_MOST_FIELDS])
