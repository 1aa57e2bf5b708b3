"""What each calc sheet prints in Calc."""

import re
import subprocess

import pytest

from tests.hosts.libreoffice.commands import run_command
from tests.hosts.libreoffice.test_package import named
from tests.workbook.books import make
from xlhydro.calc_package.adding import add_sheet
from xlhydro.templates import TEMPLATES, find_edition, template_path
from xlhydro.templates.new import write_sheet
from xlhydro.workbook import open_workbook

pytestmark = pytest.mark.poppler

SMALLEST_POINTS = 7
#: pdftohtml gives a size as a whole number, so it is asked for the largest zoom that it has.
ZOOM = 3


def printed_texts(pdf):
    """For each page, its pieces of text with their sizes in points."""
    command = ["pdftohtml", "-xml", "-i", "-stdout", "-zoom", str(ZOOM), pdf]
    xml = subprocess.check_output(command, text=True)
    sizes = dict(re.findall(r'fontspec id="(\d+)" size="(\d+)"', xml))
    pages = (re.findall(r'font="(\d+)">(.*?)</text>', page) for page in xml.split("<page ")[1:])
    return [
        [(int(sizes[font]) / ZOOM, re.sub("<.*?>", "", text).strip()) for font, text in page]
        for page in pages
    ]


def printed(document, folder):
    return printed_texts(document.save_a_copy(folder / "sheet.pdf", "calc_pdf_Export"))


def too_small(pages):
    return [text for page in pages for points, text in page if points < SMALLEST_POINTS and text]


def words(page):
    return " ".join(text for _, text in page)


@pytest.mark.parametrize("name", TEMPLATES)
def test_it_prints_legibly_with_no_empty_page_and_no_helper_cell(calc, name, tmp_path):
    pages = printed(calc.open(template_path(name)), tmp_path)
    assert not too_small(pages)
    assert not re.search("Annex|from cell|helper formulas", " ".join(map(words, pages)))
    # The title block and the footer alone come to about 15 pieces.
    assert min(map(len, pages)) > 25


def test_a_tab_that_is_added_to_a_workbook_with_excels_font_prints_no_smaller(calc, tmp_path):
    book = open_workbook(make(tmp_path / "own.xlsx", {"A1": "Basis"}))
    for name in ("pump", "balancing"):  # one upright, and one sideways
        book = add_sheet(book, find_edition(name)).editor.workbook()
    book.package.write(tmp_path / "job.xlsx")
    pages = printed(calc.open(tmp_path / "job.xlsx"), tmp_path)
    assert (len(pages), too_small(pages)) == (1 + 2 + 3, [])


def test_a_long_list_with_few_lines_is_prepared_as_a_short_one(calc, tmp_path):
    write_sheet("line-list", tmp_path / "lines.xlsx", rows=100)
    document = calc.open(tmp_path / "lines.xlsx")
    fittings = "4 elbow 90 long radius, 2 gate valve, swing check, 3 tee run, 2 elbow 45, exit"
    named(document, "Calc", "line_1_fittings").setString(fittings)
    before = printed(document, tmp_path)
    assert too_small(before) == [fittings]

    run_command(calc, document, "edit/print")
    pages = printed(document, tmp_path)
    assert len(before) > 10 and (len(pages), too_small(pages)) == (5, [])
    assert fittings in words(pages[0])
    assert ["Fittings" in words(page) for page in pages[:4]] == [True, False, False, False]
    assert named(document, "Calc", "status").getString().startswith("PASS")

    # A block that is pasted over the last line goes on into the hidden rows.
    lines = named(document, "Calc", "line_input_list")
    first = lines.getDataArray()[1]
    lines.getCellRangeByPosition(0, 30, len(first) - 1, 30).setDataArray([["New", *first[1:]]])
    assert "WARN. Hidden rows hold inputs" in named(document, "Calc", "status").getString()
    run_command(calc, document, "edit/print")
    assert named(document, "Calc", "status").getString().startswith("PASS")
    assert "New" in words(printed(document, tmp_path)[0])


def test_unused_sections_are_left_out_and_come_back_after_saving(calc, tmp_path):
    document = calc.open(template_path("network"))
    before = list(map(words, printed(document, tmp_path)))
    run_command(calc, document, "edit/print")
    prepared = " ".join(map(words, printed(document, tmp_path)))
    for heading in ("Control valves", "such as coolers", "other cases", "Cases side by side"):
        assert heading in " ".join(before) and heading not in prepared
    assert all(heading in prepared for heading in ("Nodes", "Pumps:", "Working", "Sources"))

    (tmp_path / "saved").mkdir()
    document = calc.open(document.save_a_copy(tmp_path / "saved" / "network.xlsx"))
    run_command(calc, document, "edit/show")
    after = map(words, printed(document, tmp_path))
    assert [sorted(page.split()) for page in after] == [sorted(page.split()) for page in before]


def test_a_row_that_is_inserted_just_below_a_list_is_not_passed_over(calc):
    document = calc.open(template_path("balancing"))
    circuits = named(document, "Calc", "circuit_list")
    first, below = circuits.getDataArray()[1], circuits.RangeAddress.EndRow + 1
    document.sheet.Rows.insertByIndex(below, 1)
    document[f"A{below + 1}"] = "As built"
    assert named(document, "Calc", "status").getString().startswith("PASS")
    document.sheet.getCellRangeByPosition(0, below, len(first) - 1, below).setDataArray([first])
    status = named(document, "Calc", "status").getString()
    assert status.startswith(f"ERROR. Circuits: row {below + 1} is below the end of the list")
