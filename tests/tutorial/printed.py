"""Pictures of a printed calc sheet. Each is cut out between two lines of text, wherever they print."""

import re
import subprocess
from typing import NamedTuple

import numpy as np
from lxml import etree

from tests.hosts.libreoffice.screen import png
from tests.tutorial.page import IMAGES

DOTS_AN_INCH = 120
STATUS = r"(PASS|WARN|ERROR)\. "
#: What the status line has above its text, in points; and the white border, in dots.
_HEADROOM, _BORDER = 6, 6


class Line(NamedTuple):
    top: float
    bottom: float
    text: str


def _pages(pdf):
    root = etree.fromstring(subprocess.check_output(["pdftotext", "-bbox-layout", pdf, "-"]))
    for page in root.iter("{*}page"):
        yield sorted(
            Line(float(line.get("yMin")), float(line.get("yMax")), " ".join(w.text for w in line))
            for line in page.iter("{*}line")
        )


def _starts(line, pattern):
    """After a heading's number, if it has one."""
    return re.match(rf"([0-9]+ )?({pattern})", line.text)


def picture(pdf, name, first, stop=r"Page [0-9]+ of"):
    """From the line that starts with the pattern `first`, up to `stop` or else the page's footer."""
    number, lines, start = next(
        (number, lines, line)
        for number, lines in enumerate(_pages(pdf), 1)
        for line in lines
        if _starts(line, first)
    )
    below = (line for line in lines if line.top > start.bottom)
    end = next((line for line in below if _starts(line, stop)), lines[-1])
    top = start.top + 1 - (_HEADROOM if first == STATUS else 0)

    command = ["pdftoppm", "-r", str(DOTS_AN_INCH), "-f", str(number), "-singlefile", pdf]
    _, size, _, data = subprocess.check_output(command).split(b"\n", 3)
    width, height = map(int, size.split())
    first_row, last_row = (round(points * DOTS_AN_INCH / 72) for points in (top, end.top - 1))
    pixels = np.frombuffer(data, np.uint8).reshape(height, width, 3)[first_row:last_row]
    rows, columns = np.nonzero(pixels.min(axis=2) < 250)
    pixels = pixels[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
    bordered = np.pad(pixels, ((_BORDER,) * 2, (_BORDER,) * 2, (0, 0)), constant_values=255)
    (IMAGES / f"{name}.png").write_bytes(png(bordered))


def as_pdf(document, folder):
    return document.save_a_copy(folder / "sheet.pdf", "calc_pdf_Export")
