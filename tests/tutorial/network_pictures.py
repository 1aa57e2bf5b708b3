"""Follow the network guide in a real Calc, and take its pictures from the printed pages.

    python -m tests.tutorial.network_pictures

Look at each picture afterwards.
"""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.hosts.libreoffice.live import running_calc
from tests.tutorial import network_page
from tests.tutorial.printed import as_pdf, picture
from xlhydro.hosts.libreoffice.extension import addin_files
from xlhydro.templates import template_path


def enter(document, settings):
    for name, value in settings.items():
        cell = document.model.NamedRanges.getByName(name).getReferredCells().getCellByPosition(0, 0)
        cell.setValue(value) if isinstance(value, float) else cell.setString(value or "")


def main():
    with TemporaryDirectory() as temporary, running_calc(addin_files()) as calc:
        folder = Path(temporary)
        ring = calc.open(Path(shutil.copy(template_path("network"), folder)))
        enter(ring, network_page.ring())
        picture(as_pdf(ring, folder), "network-ring", "Checks", "Lowest pressure in|Changes that")
        enter(ring, network_page.CHANGES)
        picture(as_pdf(ring, folder), "network-cases", "Cases side by side", "Working")
        sprinklers = calc.open(Path(shutil.copy(template_path("sprinklers"), folder)))
        picture(as_pdf(sprinklers, folder), "sprinklers-chart", "Supply and demand", "Map:")


if __name__ == "__main__":
    main()
