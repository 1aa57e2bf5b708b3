"""`xlhydro calc BOOK`: recalculate a workbook, with other inputs if wanted."""

import argparse
import importlib
from pathlib import Path

from xlhydro.commands import Subparsers

#: The name that `--engine` takes, and the module with `recalculate(Workbook) -> Recalculation`.
ENGINES = {"embedded": "xlhydro.engine", "libreoffice": "xlhydro.hosts.libreoffice.engine"}


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "calc",
        help="recalculate a workbook",
        description="Recalculate an .xlsx or .xlsm workbook, and print its results and each "
        "failing cell. Exit status: 0 if all is well, 1 if a cell holds an error or could not be "
        "calculated (OUT is still written), 2 if the workbook cannot be read or written.",
        epilog="example: xlhydro calc pump.xlsx --set flow=12 --set flow_unit=m3/h -o pump-12.xlsx",
    )
    parser.add_argument("book", metavar="BOOK", type=Path, help="the workbook; it is not changed")
    parser.add_argument(
        "--set",
        metavar="NAME=VALUE",
        action="append",
        default=[],
        dest="settings",
        help="change an input first; NAME is a defined name, one tab's (Case2!flow) or a cell (Sheet1!B4)",
    )
    parser.add_argument(
        "-o", "--output", metavar="OUT", type=Path, help="write a copy that holds the new values"
    )
    parser.add_argument(
        "--engine", choices=ENGINES, default="embedded", help="what calculates (%(default)s)"
    )
    parser.add_argument(
        "--all", action="store_true", help="print every result; long runs are otherwise shortened"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from xlhydro.engine.printing import printable
    from xlhydro.engine.report import report_lines
    from xlhydro.templates.inputs_and_status import (
        on_their_tabs,
        results_of,
        status_lines,
        with_units_apart,
    )
    from xlhydro.templates.labels import CalcSheetLabels
    from xlhydro.templates.record import calc_tabs
    from xlhydro.workbook import apply_settings, check_suffix, open_workbook
    from xlhydro.workbook.typed import read_settings, texts_for_numbers

    book = open_workbook(arguments.book)
    if arguments.output:
        check_suffix(book, arguments.output)
    settings = with_units_apart(book, read_settings(book, on_their_tabs(book, arguments.settings)))
    notes = list(texts_for_numbers(book, settings, {tab.sheet for tab in calc_tabs(book)}))
    book = apply_settings(book, settings)
    result = importlib.import_module(ENGINES[arguments.engine]).recalculate(book)
    # Written before anything is printed, so that `| head` cannot prevent it.
    if arguments.output:
        result.save(arguments.output)
    labels, only = CalcSheetLabels(result.book, result.value), results_of(result)
    for line in report_lines(result, settings, everything=arguments.all, only=only, labels=labels):
        print(line)
    for note in notes:
        print(printable(note))
    for line in status_lines(result):
        print(printable(line))
    if arguments.output:
        print(f"Wrote {arguments.output}")
    return 0 if result.clean else 1
