"""`xlhydro export BOOK -o MODEL.inp`: a workbook's network as an EPANET model."""

import argparse
from pathlib import Path

from xlhydro.commands import Subparsers


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "export",
        help="make an EPANET model from a workbook's network",
        description="Write the network that a workbook solves as an EPANET 2.2 input file, and list "
        "what had to be changed for it. It never overwrites a file.",
        epilog="example: xlhydro export town.xlsx -o town.inp",
    )
    parser.add_argument("book", metavar="BOOK", type=Path, help="the workbook; it is not changed")
    parser.add_argument(
        "-o", "--output", metavar="MODEL.inp", type=Path, help="default: BOOK.inp, beside it"
    )
    parser.add_argument(
        "--cell",
        metavar="SHEET!A1",
        help="the first cell of a NETWORK_LINKS or NETWORK_NODES formula, if there are several networks",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from xlhydro.epanet.exporting import export_book
    from xlhydro.epanet.files import new_file
    from xlhydro.files import replacing

    path = new_file(arguments.book, arguments.output, ".inp")
    text, notes = export_book(arguments.book, arguments.cell)
    with replacing(path, overwrite=False) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\r\n")
    print(f"Wrote {path}", *notes, sep="\n")
    return 0
