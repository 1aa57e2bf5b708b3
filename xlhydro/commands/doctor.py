"""`xlhydro doctor`: finds out why the formulas do not calculate."""

import argparse

from xlhydro.commands import Subparsers
from xlhydro.hosts.host import add_host_option, load_hosts


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "doctor",
        help="check the install, and say how to mend it",
        description="Check the known causes of a dead add-in, then try it in each spreadsheet "
        "program. Exit status: 0 all is well, 1 a problem was found.",
    )
    add_host_option(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from xlhydro.hosts.doctor import report

    return 1 if report(lambda: load_hosts(arguments.host)) else 0
