"""`xlhydro update BOOK -o OUT`: bring a workbook's calc sheets into the present layout."""

import argparse
from pathlib import Path

from xlhydro.commands import Subparsers


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "update",
        help="carry the calc sheets of an earlier release into the present layout",
        description="Write a copy of a workbook in which each calc sheet of an earlier release is "
        "made afresh with its inputs, and list each result that moved. Exit status: 0 if "
        "everything was carried over, 1 if something needs your attention (OUT is still written), "
        "2 if nothing was written.",
        epilog="example: xlhydro update job.xlsx -o job-rev-B.xlsx",
    )
    parser.add_argument("book", metavar="BOOK", type=Path, help="the workbook; it is not changed")
    parser.add_argument(
        "-o", "--output", metavar="OUT", type=Path, required=True, help="the copy to write"
    )
    parser.add_argument(
        "--rows", metavar="N", type=int, help="make each sheet's lists at least this long"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from xlhydro.calc_package.update import update_workbook
    from xlhydro.files import check_writable
    from xlhydro.review.audit.output import refuse_own_input
    from xlhydro.workbook import check_suffix, open_workbook

    refuse_own_input(arguments.book, arguments.output)
    check_writable(arguments.output)
    book = open_workbook(arguments.book)
    check_suffix(book, arguments.output)
    update = update_workbook(book, arguments.rows)
    update.result.save(arguments.output)
    print(*update.lines(), f"Wrote {arguments.output}", sep="\n")
    return int(update.failed)
