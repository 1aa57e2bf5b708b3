"""What `xlhydro install`, `uninstall` and `doctor` ask of a spreadsheet program."""

import argparse
import importlib
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal, NamedTuple, Protocol

#: The name that `--host` takes, and the module whose `HOST` is a `Host`.
HOSTS = {
    "excel": "xlhydro.hosts.excel.host",
    "libreoffice": "xlhydro.hosts.libreoffice.host",
}
#: The remedy for a fault that the user cannot fix.
SEND_REPORT = "Please send this whole report to whoever gave you xlhydro."
REINSTALL = "Run xlhydro's setup program, or install_addin.py, again."
#: What Windows says when Smart App Control, or a company's App Control policy, stops a library.
APP_CONTROL = ["Application Control policy"]
if sys.platform == "win32":  # ERROR_SYSTEM_INTEGRITY_POLICY_VIOLATION, in the user's language
    import ctypes

    APP_CONTROL.append(ctypes.FormatError(4551).rstrip("."))
#: The folder for an IT department to allow: the installer's, since each upgrade has a new envs\N.
FOLDER_TO_ALLOW = re.sub(r"[\\/]envs[\\/]\d+$", "", sys.prefix)
UNBLOCK = (
    "Windows blocks xlhydro's libraries because they are not signed, and installing again will not "
    f"help. On a company PC, ask your IT department to allow the programs in {FOLDER_TO_ALLOW}. "
    "On your own PC the cause is Smart App Control, in Windows Security > App & browser control. "
    "It makes no exceptions, and Windows may not let you turn it on again once it is off."
)


class Check(NamedTuple):
    """One line of the doctor's report. A "problem" stops the add-in working; a "note" does not."""

    status: Literal["ok", "note", "problem"]
    finding: str
    remedy: str = ""


def _is_blocked(failure: str) -> bool:
    return any(words in failure for words in APP_CONTROL)


def telling_line(failure: str) -> str:
    """The line that gives the reason. NumPy and SciPy put their own advice around Windows' reason."""
    lines = failure.strip().splitlines() or [""]
    return ([*filter(_is_blocked, lines)] or lines)[-1].strip()


def remedy_for(failure: str, otherwise: str = REINSTALL) -> str:
    """What to do about a Python or a library that would not load."""
    return UNBLOCK if _is_blocked(failure) else otherwise


class Host(Protocol):
    """A spreadsheet program. Its add-in runs `sys.executable`, the Python that built it.

    A method that fails raises `HydroFileError`, and leaves an earlier add-in as it was.
    """

    #: As users know it: "Excel".
    title: str
    #: What to tell a user when `find` gives nothing.
    absent: str

    def find(self) -> Path | None:
        """The program, if this computer has one that can load the add-in."""

    def build(self, folder: Path) -> Path:
        """Write the add-in into `folder`, which exists, and touch nothing else. Needs no program."""

    def install(self) -> str:
        """Install or replace the add-in for this user, and say what was done. Follows `find`."""

    def uninstall(self) -> str | None:
        """Remove our add-in and say so; `None` if there was none. The program may be gone."""

    def checks(self) -> Iterable[Check]:
        """Look for what would stop the add-in working, then try it. Follows `find`."""


def add_host_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        action="append",
        choices=list(HOSTS),
        help="only this spreadsheet program (default: each of them)",
    )


def load_hosts(names: Sequence[str] | None = None) -> list[Host]:
    """The hosts called `names`, or all of them."""
    chosen = [module for name, module in HOSTS.items() if not names or name in names]
    return [importlib.import_module(module).HOST for module in chosen]
