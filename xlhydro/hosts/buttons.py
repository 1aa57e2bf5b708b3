"""The work behind the buttons of Excel's ribbon and the commands of Calc's menu.

The workbook may be unsaved, so the host first saves a copy at `snapshot_path(name)`. Each button
reads that snapshot and then deletes it. The user's own file is never opened. What goes wrong is a
HydroError, whose one line the host shows.
"""

import itertools
import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from xlhydro.calc_package.accepting import plan_accepting
from xlhydro.calc_package.adding import plan_adding
from xlhydro.calc_package.list_rows import plan_rows
from xlhydro.calc_package.printing import plan_printing
from xlhydro.calc_package.steps import Plan
from xlhydro.calc_package.update import update_workbook
from xlhydro.client_copy import freeze_workbook
from xlhydro.engine import recalculate_formula
from xlhydro.engine.printing import cell_text
from xlhydro.errors import HydroError, HydroFileError, HydroValueError
from xlhydro.files import check_writable
from xlhydro.hosts.list_working import list_working
from xlhydro.hosts.listings import GAP, ListingRow, cell_working
from xlhydro.progress import Stage
from xlhydro.review.audit import audit_workbook, checklist
from xlhydro.review.audit.output import refuse_own_input
from xlhydro.review.audit.page import write_page
from xlhydro.review.audit.saved import agree
from xlhydro.templates import find_edition, find_template
from xlhydro.templates.new import write_sheet
from xlhydro.workbook import Address, Workbook, check_suffix, open_workbook
from xlhydro.workbook.tabs import titles_of

_FOLDER_PREFIX = "xlhydro-snapshot-"
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xltm", ".xlam", ".xlsb", ".xls", ".ods", ".csv")
_MAX_CALLS = 100
_LEVELS = {"fault": "Fault", "unchecked": "Not checked", "notice": "To judge"}

#: What each button that writes a file adds to the workbook's name.
ENDINGS = {
    "report": " audit",
    "frozen": " for client",
    "live": " for client, live",
    "update": " updated",
}


class Row(NamedTuple):
    level: str
    kind: str
    where: str
    label: str
    message: str
    #: The sheet and the cell (`B4`) to go to; both empty for a name or a rule.
    sheet: str
    cell: str


class Outcome(NamedTuple):
    """What to tell the user, and whether as a warning."""

    text: str
    failed: bool


def snapshot_path(name: str, suffix: str = ".xlsx") -> Path:
    """A place in a private folder, under the workbook's own name, which reports print."""
    return Path(tempfile.mkdtemp(prefix=_FOLDER_PREFIX), _stem(name) + suffix)


def discard(snapshot: Path) -> None:
    """Delete a snapshot or a new calc sheet with its folder. Any other file is left alone."""
    folder = snapshot.parent
    if folder.name.startswith(_FOLDER_PREFIX) and folder.parent == Path(tempfile.gettempdir()):
        shutil.rmtree(folder, ignore_errors=True)


def suggested_name(what: str, name: str, folder: Path | None, suffix: str = ".xlsx") -> str:
    """A file name for one of `ENDINGS` that is not taken in `folder`."""
    stem, suffix = _stem(name) + ENDINGS[what], ".html" if what == "report" else suffix
    names = (stem + (f" {number}" if number > 1 else "") + suffix for number in itertools.count(1))
    return next(name for name in names if not (folder and os.path.lexists(folder / name)))


def check_workbook(snapshot: Path) -> tuple[Outcome, list[Row]]:
    """The audit's verdict and findings: the gravest first, and warnings too."""
    with _opened(snapshot) as book:
        audit = audit_workbook(book)
    rows = [
        Row(
            _LEVELS[item.kind.level],
            item.kind.noun,
            item.where,
            item.label,
            item.message,
            *((item.cell.sheet, item.cell.a1) if item.cell else ("", "")),
        )
        for item in checklist(audit)
    ]
    return Outcome(audit.verdict, audit.failed), rows


def write_report(
    snapshot: Path, output: Path, own: Path | None, *, overwrite: bool = False
) -> Outcome:
    """`own` is the open workbook's file, if it has one."""
    with _opened(snapshot) as book:
        _check_output(output, own, overwrite)
        if output.suffix.lower() not in (".html", ".htm"):
            raise HydroFileError(f"cannot write {output}: the report's name must end in .html")
        audit = audit_workbook(book)
        write_page(audit, output, snapshot=True)
    return Outcome(f"{audit.verdict}\n\nWrote {output}", audit.failed)


def copy_for_client(
    snapshot: Path, output: Path, own: Path | None, *, live: bool, overwrite: bool = False
) -> Outcome:
    """A copy that needs no add-in: with values, or if `live` with formulas that follow the inputs."""
    with _opened(snapshot) as book:
        _check_output(output, own, overwrite)
        check_suffix(book, output)
        copy = freeze_workbook(book, live=live, snapshot=True)
        copy.save(output)
    return Outcome("\n".join([*copy.lines(), "", f"Wrote {output}"]), copy.failed)


def explain_cell(
    snapshot: Path, tab: int | str, row: int, column: int, shown: str
) -> list[ListingRow]:
    """The working of a cell, for a host that cannot record its calls; empty if it makes none.

    `tab` is a name, or counts from 0. `shown` is the formula as the user sees it.
    """
    with _opened(snapshot) as book:
        cell = Address(tab if isinstance(tab, str) else book.sheets[tab].name, row, column)
        if not (formula := book.formula(cell)):
            return []
        if lines := list_working(book, cell, shown):
            return lines
        result = recalculate_formula(book, formula)
    if reason := result.unevaluated.get(formula.area.first):
        raise HydroValueError(f"{cell} cannot be explained: {reason}")
    if not result.calls:
        return []
    calls = [(call.function, list(call.args)) for call in result.calls[:_MAX_CALLS]]
    lines = cell_working(str(formula.area), shown, calls)
    if not (result.volatile or agree(book.value(cell), result.value(cell))):
        old, new = (cell_text(value, 15) for value in (book.value(cell), result.value(cell)))
        lines.insert(
            1, (["Differs", None, f"{cell.a1} shows {old}, but recomputes to {new}."], True)
        )
    return lines


def new_sheet(template: str, units: str = "SI") -> Path:
    """A fresh calc sheet, for the host to open as an unsaved workbook and then `discard`."""
    path = snapshot_path(find_template(template).name)
    try:
        write_sheet(template, path, units=units)
    except BaseException:
        discard(path)
        raise
    return path


def update_sheets(
    snapshot: Path, output: Path, own: Path | None, *, overwrite: bool = False
) -> list[ListingRow]:
    """Write a copy with its calc sheets in the present layout, and list what that changed."""
    with _opened(snapshot) as book:
        _check_output(output, own, overwrite)
        check_suffix(book, output)
        update = update_workbook(book)
        update.result.save(output)
    lines: list[ListingRow] = [([output.name, None, update.verdict], True)]
    for kind, items in update.groups():
        lines += [GAP, ([kind], True), *((list(item[1:]), False) for item in items)]
    return lines


def plan_edit(
    snapshot: Path, command: str, choice: str, sheet: str, row: int, titles: Sequence[str] = ()
) -> Plan:
    """The steps by which a host changes the open workbook, whose cursor is at `sheet` and `row`.

    The command "add" takes a choice such as "pump/SI", and "rows" a number; "accept", "print" and
    "show" take none. A file that a step names is the host's to `discard`. `titles` are the tabs'
    names, if the snapshot may have cut them short.
    """
    with _opened(snapshot) as book, ExitStack() as on_failure:
        in_host = dict(zip(titles_of(book), titles, strict=False))
        sheet = next((short for short, title in in_host.items() if title == sheet), sheet)
        if command == "add":
            template, units = choice.split("/")
            edition = find_edition(template, units)
            # Excel cannot have two workbooks of one name open.
            path = snapshot_path(f"xlhydro {edition.template.name} tab")
            on_failure.callback(discard, path)
            plan = plan_adding(book, edition, path)
        elif command == "accept":
            plan = plan_accepting(book)
        elif command in ("print", "show"):
            plan = plan_printing(book, hide_unused=command == "print")
        else:
            plan = plan_rows(book, Address(sheet, row, 1), int(choice))
        Stage("Planning").advance()  # the last moment at which the change can be cancelled
        on_failure.pop_all()
    return plan._replace(steps=[step.on_tabs(in_host) for step in plan.steps])


@contextmanager
def _opened(snapshot: Path) -> Iterator[Workbook]:
    try:
        yield open_workbook(snapshot)
    except HydroError as error:
        # The user knows the workbook by its name, and has never seen the folder.
        raise HydroFileError(str(error).replace(f"{snapshot.parent}{os.sep}", "")) from error
    finally:
        discard(snapshot)


def _check_output(output: Path, own: Path | None, overwrite: bool) -> None:
    if own:
        refuse_own_input(own, output)
    if not overwrite and os.path.lexists(output):
        raise HydroFileError(f"{output} already exists; choose another name")
    check_writable(output)


def _stem(name: str) -> str:
    """A workbook's title as the start of a file name, on any system."""
    stem, suffix = os.path.splitext(name)
    stem = stem if suffix.lower() in _WORKBOOK_SUFFIXES else name
    return re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", stem)[:100].strip(" .") or "workbook"
