"""`xlhydro import MODEL.inp -o BOOK.xlsx`: an EPANET model as a live workbook."""

import argparse
from pathlib import Path

from xlhydro.commands import Subparsers


def register(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "import",
        help="make a workbook from an EPANET model",
        description="Write a live workbook of an EPANET input file at time zero, and list what was "
        "left out or had to be allowed. It never overwrites a file. The limit is 50 MB, and 99,999 "
        "nodes or links. Exit status: 1 if the workbook was written but the model has no steady "
        "flow; 2 if a file cannot be read or written; otherwise 0.",
        epilog="example: xlhydro import town.inp -o town.xlsx --units metric",
    )
    parser.add_argument("model", metavar="MODEL.inp", type=Path, help="it is not changed")
    parser.add_argument(
        "-o", "--output", metavar="BOOK.xlsx", type=Path, help="default: MODEL.xlsx, beside it"
    )
    parser.add_argument(
        "--units",
        type=lambda text: {"si": "SI", "us": "US"}.get(text.lower(), text.lower()),
        choices=("SI", "metric", "US"),
        help="of the tables and the results (default: US or metric, as the model is)",
    )
    parser.add_argument(
        "--encoding", metavar="NAME", help="the file's code page, such as cp1251, if not this PC's"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from xlhydro.epanet.book import write_book
    from xlhydro.epanet.files import new_file
    from xlhydro.epanet.importing import import_file

    path = new_file(arguments.model, arguments.output, ".xlsx")
    imported = import_file(arguments.model, arguments.units, arguments.encoding)
    write_book(imported, arguments.model.name, path)
    nodes, links = (
        sum(row[0] is not None for row in table[1:]) for table in imported.arguments[:2]
    )
    print(f"Wrote {path}: {nodes:,} nodes and {links:,} links, in {imported.arguments.units} units")
    for note in imported.notes:
        print(note)
    if imported.failure:
        print(f"The model has no steady flow, so the results are errors: {imported.failure}")
    return int(bool(imported.failure))
