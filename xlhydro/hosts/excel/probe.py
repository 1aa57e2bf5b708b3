"""Starts the add-in's Python as Excel would, to read the failure that Excel would hide."""

import os
import sys

from xlhydro.hosts.child import run_child
from xlhydro.hosts.excel.launch import SERVER_ARGUMENTS
from xlhydro.hosts.excel.server import CHECK
from xlhydro.hosts.host import telling_line

#: How long xlwings' DLL waits for the server, in seconds.
TIME_LIMIT = 120
#: Windows reports a crash as an exit status from here up.
_FIRST_EXCEPTION_STATUS = 0x80000000


def start_failure(python: str) -> str | None:
    """Why `python` cannot serve Excel, in a line; `None` if it can."""
    try:
        done = run_child([python, *SERVER_ARGUMENTS, CHECK], TIME_LIMIT, _excels_environment())
    except OSError as error:
        return error.strerror or str(error)
    if done.status is None:
        return f"it did not start within {TIME_LIMIT} seconds"
    return failure(done.status, done.errors)


def failure(status: int, errors: str) -> str | None:
    """Why a Python ended, in a line. A crash in a library prints nothing, or a stray warning."""
    if status >= _FIRST_EXCEPTION_STATUS:
        return f"Python crashed (Windows exception 0x{status:08X})"
    return (telling_line(errors) or f"it stopped with exit status {status}") if status else None


def _excels_environment() -> dict[str, str]:
    """Excel is not started from an Anaconda Prompt, and lacks the folders that one puts on PATH."""
    environment = dict(os.environ)
    if "CONDA_PREFIX" in environment:
        conda = os.path.normcase(sys.base_prefix)
        folders = environment.get("PATH", "").split(os.pathsep)
        kept = [folder for folder in folders if not os.path.normcase(folder).startswith(conda)]
        environment["PATH"] = os.pathsep.join(kept)
    return environment
