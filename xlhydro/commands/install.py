"""`xlhydro install`: builds the add-ins and puts them where the spreadsheet programs load them."""

import argparse
import sys
from pathlib import Path

from xlhydro.commands import Subparsers
from xlhydro.errors import HydroError, HydroFileError
from xlhydro.hosts.host import add_host_option, load_hosts

#: It is indented, as every warning is that the setup program must show.
NO_PROGRAM = (
    "  No spreadsheet program was found, so there is no add-in yet. "
    "When you have installed one, run: xlhydro install"
)


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "install",
        help="install the add-in in each spreadsheet program",
        description="Build the add-ins for this Python and install each one whose program is "
        "found. Exit status: 0 done, 1 done for some programs only, 2 nothing was changed.",
    )
    parser.add_argument(
        "--prefix", type=Path, metavar="DIR", help="only build the add-ins, into this folder"
    )
    add_host_option(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    if arguments.prefix:
        try:
            arguments.prefix.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise HydroFileError(f"cannot make {arguments.prefix}: {error.strerror}") from error

    done = failed = 0
    for host in load_hosts(arguments.host):
        try:
            if arguments.prefix:
                outcome = f"built {host.build(arguments.prefix)}"
            elif host.find():
                outcome = host.install()
            else:
                print(f"{host.title}: {host.absent}", flush=True)
                continue
        except HydroError as error:
            print(f"xlhydro: {host.title}: {error}", file=sys.stderr)
            failed += 1
        else:
            print(f"{host.title}: {outcome}", flush=True)
            done += 1
    if not (done or failed or arguments.host):
        print(NO_PROGRAM)
    # install_addin.py relies on 2 meaning that no add-in has moved to this Python.
    return 0 if not failed else 1 if done else 2
