"""The `xlhydro` command. Each module in `xlhydro.commands` adds its own sub-command."""

import argparse
import errno
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from typing import Any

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


def _drop_output() -> None:
    """Or Python would try to write what is left of it again on leaving, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _prepare_output() -> None:
    """Windows would write a file or a pipe in its ANSI code page, which has no ρ or π."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_ansi = sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if is_ansi else None, errors="replace")


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls it an invalid argument, as it does a bad file name."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return error.filename is None and not sys.stdout.isatty()
    return isinstance(error, BrokenPipeError)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status: 2 for anything that stopped it."""
    _prepare_output()
    try:
        try:
            arguments = build_parser().parse_args(argv)
            with progress_bar():
                status: int = arguments.run(arguments)
        finally:  # --help leaves by SystemExit
            sys.stdout.flush()
    except HydroError as error:
        print(f"xlhydro: {error}", file=sys.stderr)
        return 2
    except ImportError as error:  # a library is missing or damaged, or Windows blocks it
        reason = telling_line(str(error)).rstrip(".")
        print(f"xlhydro: a library did not load: {reason}. {remedy_for(reason)}", file=sys.stderr)
        return 2
    except OSError as error:  # such as a full disk under the output, or under a scratch file
        if _is_closed_pipe(error):
            _drop_output()
            return 141
        print(f"xlhydro: {error}", file=sys.stderr)
        try:
            sys.stdout.flush()
        except OSError:
            _drop_output()
        return 2
    except KeyboardInterrupt:
        return 130
    return status
