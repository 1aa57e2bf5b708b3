"""The xlhydro menu. Its work is done by xlhydro's own Python, on a snapshot of the workbook."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.document import XUndoManagerListener
from com.sun.star.frame import XDispatch, XDispatchProvider
from com.sun.star.lang import DisposedException, XInitialization

from . import COMMANDS, progress
from .dialogs import Dialogs, path_of, properties
from .findings import Findings
from .link import Link, NoAnswer
from .settings import SETTINGS
from .steps import Steps
from .wire import BUTTON, CANCEL, CANCELLED, DONE, FAILED, WAIT, WORKING

#: The documents whose snapshot is being saved, which the add-in then leaves alone.
SNAPSHOTS: list[Any] = []
#: Seconds for which xlhydro's Python may stay silent. It tells its progress several times a second.
_TIME_LIMIT = 1800.0
#: Seconds after Cancel at which a Python that has not stopped by itself is ended.
_CANCEL_LIMIT = 5.0
_FILE_TITLES = {
    "report": "Report",
    "frozen": "Frozen copy",
    "live": "Live copy",
    "update": "Updated copy",
}
_EDIT_TITLES = {
    "add": "Add calc sheet",
    "rows": "Add rows",
    "accept": "Accept findings",
    "print": "Prepare to print",
    "show": "Show all rows",
}


class Menu(unohelper.Base, XInitialization, XDispatchProvider, XDispatch):  # type: ignore[misc]
    def __init__(self, context: Any, *arguments: Any) -> None:
        self._context = context
        self.initialize(arguments)

    def initialize(self, arguments: Any) -> None:
        self._frame = arguments[0] if arguments else None

    def queryDispatch(self, url: Any, target: str, flags: int) -> Any:
        return self if url.Protocol == COMMANDS else None

    def queryDispatches(self, requests: Any) -> Any:
        return tuple(self.queryDispatch(r.FeatureURL, r.FrameName, r.SearchFlags) for r in requests)

    def addStatusListener(self, listener: Any, url: Any) -> None:
        """The commands are always enabled."""

    removeStatusListener = addStatusListener

    def dispatch(self, url: Any, arguments: Any) -> None:
        # A hyperlink in a cell gets here too, but as a document to load, and not from the user.
        given = {argument.Name: argument.Value for argument in arguments}
        if "URL" in given:
            return
        if url.Path.startswith(progress.CANCEL):
            progress.cancel(url.Path)
        elif given.get("Referer") == "private:user" and self._frame:
            _RunningCommand(self._context, self._frame, *url.Path.split("/")).proceed()


class _RunningCommand(unohelper.Base, XCallback):  # type: ignore[misc]
    """One use of a command, which is a generator: it yields a request, and is sent the answer.

    Calc stays usable meanwhile. Each press has a Python of its own, so cells never wait for it.
    """

    def __init__(self, context: Any, frame: Any, command: str, *arguments: str) -> None:
        self._context, self._frame = context, frame
        self._controller = frame.getController()
        self._document = self._controller.getModel()
        self._dialogs = Dialogs(context, frame)
        self._link = Link(SETTINGS["command"], _TIME_LIMIT)
        self._progress = progress.ProgressBar(frame)
        self._later = context.ServiceManager.createInstance("com.sun.star.awt.AsyncCallback")
        self._steps = _COMMANDS[command](self, *arguments)
        self._answer: tuple[str, Any] = DONE, None

    def proceed(self) -> None:
        state, answer = self._answer
        try:
            if state == DONE:
                request = self._steps.send(answer)
                self._progress.start()
                self._send(*request)
                return
            if state == FAILED:
                self._dialogs.tell(answer[0].upper() + answer[1:], failed=True)
        except StopIteration:
            pass
        except Exception as error:  # Calc would drop it without a word
            with suppress(Exception):  # the window may have been closed
                reason = getattr(error, "Message", None) or repr(error)
                self._dialogs.tell(f"Calc could not do this. {reason}", failed=True)
        self._link.stop()
        self._steps.close()

    def _send(self, *request: Any) -> None:
        threading.Thread(target=self._ask, args=request, daemon=True).start()

    def _ask(self, *request: Any) -> None:
        try:
            self._answer = self._link.ask(BUTTON, *request)
        except NoAnswer:
            self._answer = FAILED, f'xlhydro\'s Python {self._link.fate}. Run "xlhydro doctor".'
        self._later.addCallback(self, None)

    def notify(self, data: Any) -> None:
        (state, answer), cancelled_at = self._answer, self._progress.cancelled_at
        is_overdue = cancelled_at and time.monotonic() - cancelled_at > _CANCEL_LIMIT
        if state == WORKING and not is_overdue:
            # Calc handles other events while it draws. The last answer must not be among them.
            try:
                self._progress.show(*answer)
            finally:
                self._send(CANCEL if cancelled_at else WAIT)
            return
        if state == WORKING or self._progress.window_is_closed:
            self._answer = CANCELLED, None
        self._progress.end()
        self.proceed()

    def _on_snapshot(self, operation: str, *arguments: Any) -> Generator[Any, Any, Any]:
        path = yield "snapshot_path", self._name()
        with _discarding(path):
            SNAPSHOTS.append(self._document)
            try:
                kind = properties(FilterName="Calc MS Excel 2007 XML")
                self._document.storeToURL(unohelper.systemPathToFileUrl(path), kind)
            finally:
                SNAPSHOTS.pop()
            return (yield (operation, path, *arguments))

    def _name(self) -> str:
        path = path_of(self._document)
        return os.path.basename(path) if path else str(self._document.getTitle())

    def new(self, template: str, units: str) -> Generator[Any, Any, None]:
        path = yield "new_sheet", template, units
        with _discarding(path):
            self._dialogs.open(path, AsTemplate=True)

    def functions(self) -> Generator[Any, Any, None]:
        self._dialogs.show_table("Functions", (yield ("function_list",)))

    def explain(self) -> Generator[Any, Any, None]:
        cell = _active_cell(self._controller)
        at, lines = cell.getCellAddress(), None
        if cell.getFormula().startswith(("=", "{=")):
            hidden = cell.getSpreadsheet().isProtected() and cell.CellProtection.IsFormulaHidden
            place = at.Sheet, at.Row + 1, at.Column + 1, "" if hidden else cell.FormulaLocal
            lines = yield from self._on_snapshot("explain_cell", *place)
        if lines:
            self._dialogs.show_table("Working", lines)
        else:
            self._dialogs.tell("Select a cell whose formula calls an xlhydro function.")

    def check(self) -> Generator[Any, Any, None]:
        verdict, rows = yield from self._on_snapshot("check_workbook")
        context, frame = self._context, self._frame
        Findings(context, frame, lambda: _RunningCommand(context, frame, "check").proceed()).show(
            verdict, rows
        )

    def edit(self, command: str, *choice: str) -> Generator[Any, Any, None]:
        if self._document.isReadonly():
            self._dialogs.tell("This document is read-only. Choose Edit > Edit Mode first.")
            return
        cell = _active_cell(self._controller)
        cursor = cell.getSpreadsheet().getName(), cell.getCellAddress().Row + 1
        titles = list(self._document.getSheets().getElementNames())
        with _ChangeWatch(self._document) as changes:
            steps, remarks = yield from self._on_snapshot(
                "plan_edit", command, "/".join(choice), *cursor, titles
            )
        try:
            if self._progress.cancelled_at:
                return
            if changes.happened:  # so the steps may have the wrong addresses
                remarks = "The workbook was changed meanwhile. Choose the command again."
            else:
                Steps(self._context, self._document).make(_EDIT_TITLES[command], steps)
        finally:
            for path in (content for action, _, _, content in steps if action == "add_tab"):
                _discard(path)
        if remarks:
            self._dialogs.tell(remarks)

    def update(self) -> Generator[Any, Any, None]:
        if output := (yield from self._output("update")):
            lines = yield from self._on_snapshot("update", output, path_of(self._document))
            self._dialogs.open(output)
            self._dialogs.show_table("Update", lines)

    def _output(self, what: str) -> Generator[Any, Any, str | None]:
        own = path_of(self._document)
        folder = own and os.path.dirname(own)
        name = yield "suggested_name", what, self._name(), folder
        # The dialog asks before it gives the name of a file that exists.
        return self._dialogs.save_as(_FILE_TITLES[what], folder, name)

    def write(self, what: str = "report") -> Generator[Any, Any, None]:
        if output := (yield from self._output(what)):
            own = path_of(self._document)
            text, failed = yield from self._on_snapshot("write", what, output, own)
            if self._dialogs.ask(f"{text}\n\nOpen it?", failed=failed):
                (self._dialogs.launch if what == "report" else self._dialogs.open)(output)


_COMMANDS: dict[str, Callable[..., Generator[Any, Any, None]]] = {
    "new": _RunningCommand.new,
    "functions": _RunningCommand.functions,
    "explain": _RunningCommand.explain,
    "check": _RunningCommand.check,
    "report": _RunningCommand.write,
    "copy": _RunningCommand.write,
    "edit": _RunningCommand.edit,
    "update": _RunningCommand.update,
}


class _ChangeWatch(unohelper.Base, XUndoManagerListener):  # type: ignore[misc]
    """Calc stays usable while xlhydro's Python works. Whatever the user does then can be undone."""

    def __init__(self, document: Any) -> None:
        self._undo, self.happened = document.getUndoManager(), False

    def __enter__(self) -> _ChangeWatch:
        self._undo.addUndoManagerListener(self)
        return self

    def __exit__(self, *error: object) -> None:
        with suppress(DisposedException):  # the workbook has been closed
            self._undo.removeUndoManagerListener(self)

    def _note(self, event: Any) -> None:
        self.happened = True

    undoActionAdded = actionUndone = actionRedone = allActionsCleared = resetAll = _note

    def _ignore(self, event: Any) -> None:
        pass

    enteredContext = enteredHiddenContext = leftContext = leftHiddenContext = _ignore
    cancelledContext = redoActionsCleared = disposing = _ignore


def _discard(path: str) -> None:
    """Delete a temporary file and its folder, even if xlhydro's Python has crashed."""
    with suppress(OSError):
        os.remove(path)
    with suppress(OSError):
        os.rmdir(os.path.dirname(path))


@contextmanager
def _discarding(path: str) -> Iterator[None]:
    try:
        yield
    finally:
        _discard(path)


def _active_cell(controller: Any) -> Any:
    """Only the view's settings tell which cell of a selection has the cursor."""
    sheet = controller.getActiveSheet()
    settings = controller.getViewData().split(";")[3 + sheet.getRangeAddress().Sheet]
    column, row = settings.replace("+", "/").split("/")[:2]
    return sheet.getCellByPosition(int(column), int(row))
