"""What docs/guide/balance-a-heating-system.md tells its reader to type, read from the page.

`python -m tests.tutorial.branched_page` types it in a real Calc, and takes the page's pictures. Look
at them afterwards.
"""

import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.hosts.libreoffice.live import running_calc
from tests.templates.sheets import cleared, row, shipped
from tests.test_docs import read, tables
from tests.tutorial.network_page import own_cells, typed
from tests.tutorial.network_pictures import enter
from tests.tutorial.printed import STATUS, as_pdf, picture
from xlhydro.hosts.libreoffice.extension import addin_files
from xlhydro.templates import template_path

PAGE = "docs/guide/balance-a-heating-system.md"
TEXT = " ".join(read(PAGE).split())
(FORMULA,) = re.findall(r"```\n(=.*)\n```", read(PAGE))
_SECTIONS, _VALVES, _OWN = tables(PAGE)
OWN_CELLS = own_cells(_OWN)


def house():
    """The sheet's inputs, by their defined names."""
    settings = {"lengths": re.search("is\\* to `(.*?)`", TEXT)[1], "minimum_valve_loss": 8.0}
    for prefix, table, columns in (
        ("section", _SECTIONS, "name parent heat length fittings equipment valve"),
        ("setting", _VALVES, "name setting kv"),
    ):
        settings |= cleared(shipped("branched"), prefix)
        for number, texts in enumerate(table[1:], 1):
            cells = zip(columns.split(), texts, strict=True)
            settings |= row(prefix, number, **{name: typed(text) for name, text in cells if text})
    return settings


def main():
    with TemporaryDirectory() as temporary, running_calc(addin_files()) as calc:
        folder = Path(temporary)
        document = calc.open(Path(shutil.copy(template_path("branched"), folder)))
        enter(document, house())
        pdf = as_pdf(document, folder)
        picture(pdf, "branched-house", STATUS, "The index run$")
        picture(pdf, "branched-index-run", "The index run$", "Balancing valves")


if __name__ == "__main__":
    main()
