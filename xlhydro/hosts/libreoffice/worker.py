"""The process that answers the add-in over its standard input and output, until Calc ends."""

import gc
import os
import pickle
import sys
import threading
import time
from contextlib import suppress
from typing import Any, BinaryIO

from xlhydro.functions import evaluate
from xlhydro.hosts.libreoffice.cells import from_calc, to_calc
from xlhydro.hosts.libreoffice.inside.waiting import Watch
from xlhydro.hosts.libreoffice.inside.wire import (
    BATCH,
    BUTTON,
    ENTRY,
    PROTOCOL,
    READY,
    RESOLVE,
    SHORTEN,
)
from xlhydro.hosts.libreoffice.prefetch import batch


def call(function: str, args: tuple[Any, ...]) -> Any:
    return to_calc(
        evaluate(function, [from_calc(arg) if type(arg) is tuple else arg for arg in args])
    )


def serve(requests: BinaryIO, answers: BinaryIO) -> None:
    answers.write(READY)
    answers.flush()
    watch = Watch(requests)
    while True:
        watch.briefly()
        try:
            operation, *arguments = pickle.load(requests)
        except EOFError:
            return
        answer: Any
        if operation == BATCH:
            answer = batch(*arguments)
        elif operation == BUTTON:
            from xlhydro.hosts.libreoffice.menu import COMMAND

            answer = COMMAND.answer(*arguments)
        elif operation == ENTRY:
            from xlhydro.hosts.libreoffice.entries import entry_message

            answer = entry_message(*arguments)
        elif operation in (RESOLVE, SHORTEN):
            from xlhydro.hosts.libreoffice.saved_files import linked_to_addin, shorten_names

            answer = (linked_to_addin if operation == RESOLVE else shorten_names)(*arguments)
        else:
            answer = call(operation, *arguments)
        answers.write(pickle.dumps(answer, PROTOCOL))
        answers.flush()


def _end_with(calc: int) -> None:
    """A closed pipe is noticed only between calls; this ends a call that Calc no longer awaits."""
    if sys.platform == "win32":
        import _winapi

        _winapi.WaitForSingleObject(
            _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, calc), _winapi.INFINITE
        )
    else:
        with suppress(OSError):
            while True:
                os.kill(calc, 0)  # only asks whether it exists
                time.sleep(0.5)
    os._exit(1)


def main() -> None:
    # What a library prints must not get into the pipe.
    answers = os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "wb") as sink:
        os.dup2(sink.fileno(), 1)
    # A long table makes many objects and few cycles. At the default, 700, collecting takes a sixth
    # of its time.
    gc.set_threshold(50_000)
    threading.Thread(target=_end_with, args=(int(sys.argv[1]),), daemon=True).start()
    serve(sys.stdin.buffer, answers)


if __name__ == "__main__":
    main()
