"""The `xlhydro` command. Each module in `xlhydro.commands` adds its own sub-command."""

import argparse
import errno
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TextIO

from xlhydro import commands
from xlhydro.errors import HydroError
from xlhydro.hosts.host import remedy_for, telling_line
from xlhydro.progress_bar import progress_bar
from xlhydro.version import __version__


class _CommandParser(argparse.ArgumentParser):
    """Takes an option anywhere. Python 3.11's argparse refuses `new pump --units US out`."""

    _is_retrying = False

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        parsed, unknown = super().parse_known_args(args, namespace)
        if not unknown or self._is_retrying:
            return parsed, unknown
        self._is_retrying = True  # the intermixed parse calls this method
        try:
            return self.parse_known_intermixed_args(args)
        finally:
            self._is_retrying = False


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="xlhydro", description="Pipe hydraulics as spreadsheet formulas."
    )
    parser.add_argument("--version", action="version", version=f"xlhydro {__version__}")
    subparsers = parser.add_subparsers(
        metavar="COMMAND", required=True, parser_class=_CommandParser
    )
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(subparsers)
    return parser


def _drop(stream: TextIO) -> None:
    """Or Python would try to write what is left in it again on leaving, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _prepare_streams() -> None:
    """A stream is None if it was closed, or under pythonw.exe."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open(mode))  # noqa: SIM115
    # Windows would write a file or a pipe in its ANSI code page, which has no ρ or π.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_ansi = sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if is_ansi else None, errors="replace")


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls it an invalid argument, as it does a bad file name."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return error.filename is None and not sys.stdout.isatty()
    return isinstance(error, BrokenPipeError)


def _fail(reason: object) -> int:
    """The status is 2 even if the disk is too full for the message: 1 would mean findings."""
    for stream, text in ((sys.stderr, f"xlhydro: {reason}\n"), (sys.stdout, "")):
        try:
            print(text, end="", file=stream, flush=True)
        except OSError:
            _drop(stream)
    return 2


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status: 2 for anything that stopped it."""
    _prepare_streams()
    try:
        try:
            arguments = build_parser().parse_args(argv)
            with progress_bar():
                status: int = arguments.run(arguments)
        finally:  # --help leaves by SystemExit
            sys.stdout.flush()
    except HydroError as error:
        return _fail(error)
    except ImportError as error:  # a library is missing or damaged, or Windows blocks it
        reason = telling_line(str(error)).rstrip(".")
        return _fail(f"a library did not load: {reason}. {remedy_for(reason)}")
    except OSError as error:  # such as a full disk under the output, or under a scratch file
        if _is_closed_pipe(error):
            _drop(sys.stdout)
            return 141
        return _fail(error)
    except KeyboardInterrupt:
        return 130
    return status
