"""The sheets as someone sees them who has LibreOffice and no add-in."""

import re
import subprocess

import pytest

from tests.templates.sheets import Saved, shipped
from xlhydro.hosts.libreoffice.program import require_office
from xlhydro.templates import TEMPLATES, template_path
from xlhydro.templates.new import write_sheet
from xlhydro.templates.record import overtyped, read_record
from xlhydro.workbook import Editor, open_workbook

pytestmark = pytest.mark.calc


@pytest.fixture
def convert(tmp_path):
    def run(kind, files):
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        options = ["--headless", "--convert-to", kind, "--outdir", tmp_path / "out"]
        subprocess.run(
            [require_office().program, profile, *options, *files],
            check=True,
            capture_output=True,
            timeout=300,
        )
        return [tmp_path / "out" / f"{file.stem}.{kind.split(':')[0]}" for file in files]

    return run


def test_each_prints_on_its_pages_of_a4_or_letter_and_shows_its_values(tmp_path, convert):
    a4, letter = [template_path(name) for name in TEMPLATES], []
    for name in TEMPLATES:
        editor = Editor(shipped(name))
        editor.xml(editor.book.sheets[0].part).find("{*}pageSetup").set("paperSize", "1")
        letter.append(tmp_path / f"{name}-letter.xlsx")
        editor.save(letter[-1])
    pages = dict.fromkeys(TEMPLATES, 2) | {
        "pump-sizing": 6,
        "line-list": 5,
        "branched": 4,
        "network": 4,
    }
    pages |= dict.fromkeys(("balancing", "sprinklers"), 3)
    printed = {
        pdf.stem: len(re.findall(rb"/Type\s*/Page\b", pdf.read_bytes()))
        for pdf in convert("pdf", a4 + letter)
    }
    assert printed == pages | {f"{name}-letter": count for name, count in pages.items()}
    for name, table in zip(
        TEMPLATES, convert("csv:Text - txt - csv (StarCalc):44,34,76", a4), strict=True
    ):
        text = table.read_text(encoding="utf-8").partition("To the right of this line")[0]
        text = text.replace("show #NAME?", "")
        assert "PASS. Calculated" in text and "#" not in text, name
        assert text.count(",n/a") == Saved(shipped(name)).texts().count("n/a"), name


@pytest.mark.poppler
def test_a_long_list_has_its_own_headings_on_every_page(tmp_path, convert):
    write_sheet("balancing", tmp_path / "long.xlsx", rows=100, units="US")
    (pdf,) = convert("pdf", [tmp_path / "long.xlsx"])
    assert "792 x 612 pts (letter)" in subprocess.check_output(["pdfinfo", pdf], text=True)
    pages = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], text=True).split("\f")[:-1]
    # A page holds about 40 rows: three pages of circuits, then three of their check.
    assert all("Heat output" in page and "Kv to set" in page for page in pages[:3])
    assert all("Q [m³/s]" in page for page in pages[3:6])
    assert "Purpose" in pages[6]
    assert all(page.lstrip().startswith("Heating circuit balancing") for page in pages)


def test_the_record_survives_being_saved(convert):
    (saved,) = convert("xlsx", [template_path("radiator")])
    book = open_workbook(saved)
    before, after = read_record(shipped("radiator")), read_record(book)
    assert (after.template, sorted(after.formulas)) == ("radiator", sorted(before.formulas))
    assert overtyped(book) == {}
