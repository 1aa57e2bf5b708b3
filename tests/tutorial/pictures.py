"""Follow the tutorial at the keyboard of a real Calc, and take its pictures and the README's.

    python -m tests.tutorial.pictures

Look at each picture afterwards: the crops, in pixels, suit LibreOffice 7.4.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

from tests.hosts.libreoffice.screen import calc_on_screen
from tests.hosts.libreoffice.test_menu import answer, newest, opened_by, save_as
from tests.templates.sheets import shipped
from tests.tutorial import page

FORMULA_BAR, BELOW_ROW_9, BELOW_ROW_14 = 76, 313, 418
LEFT, RIGHT = 1, 3  # com.sun.star.table.CellHoriJustify
TWO_DECIMALS, BOLD, YELLOW, POSITION = 2, 150.0, 0xFFF8DC, 3


def select(document, address):
    document.model.getCurrentController().select(document.cell(address))


def enter(screen, document, cells, key="Return"):
    for address, text in cells.items():
        select(document, address)
        screen.xdotool("type", text)
        screen.xdotool("key", "Delete", key)  # Delete declines what Calc offers to complete


def tidy(document):
    for column, width in zip("ABCDE", (2700, 3300, 2600, 2600, 2600), strict=True):
        document.cell(f"{column}1").Columns.Width = width
    for addresses, style in {
        "B1:B9 C11:E11": {"HoriJustify": RIGHT},
        "C1:C9 B12:B14": {"HoriJustify": LEFT, "ParaIndent": 150},
        "B1:C2 B3:B5": {"CellBackColor": YELLOW},
        "B7:B9 C12:E14": {"NumberFormat": TWO_DECIMALS},
        "A7:B9 A11:E11": {"CharWeight": BOLD},
    }.items():
        for address in addresses.split():
            for name, value in style.items():
                setattr(document.cell(address), name, value)
    document.model.getCurrentController().ZoomValue = 120


def formulas(screen, document):
    screen.click_cell(document, "A1")
    tidy(document)
    enter(screen, document, page.LINE)
    screen.click_cell(document, "B8")
    screen.picture(page.IMAGES / "formulas.png", (0, FORMULA_BAR, 574, BELOW_ROW_9))
    enter(screen, document, page.AXES)
    enter(screen, document, {page.TABLE_RANGE: page.TABLE}, "ctrl+shift+Return")
    screen.picture(page.IMAGES / "tutorial-table.png", (0, FORMULA_BAR, 699, BELOW_ROW_14))


def check(screen, document):
    enter(screen, document, {"B9": page.SLIP})
    screen.choose(document, "xlhydro", "Check workbook")
    window = screen.dialog("Check workbook")
    screen.click_row(window, 0)
    window.setPosSize(0, BELOW_ROW_9, 0, 0, POSITION)
    size = window.getPosSize()
    box = 0, FORMULA_BAR, size.Width, BELOW_ROW_9 + size.Height
    screen.picture(page.IMAGES / "tutorial-check.png", box)
    screen.press("Close", window)
    screen.click_cell(document, "B9")
    enter(screen, document, {"B9": page.LINE["B9"]})


def live_copy(screen, document):
    count = len(screen.documents())
    save_as(screen, document, "Live copy", "Copy for a client", "Live formulas")
    answer(screen, "Yes")
    copy = newest(screen, count)
    screen.click_cell(copy, "B1")
    enter(screen, copy, {"B1": page.NEW_FLOW})
    screen.click_cell(copy, "B8")
    screen.picture(page.IMAGES / "tutorial-copy.png", (0, FORMULA_BAR, 574, BELOW_ROW_9))
    return copy


def calc_sheet(screen, document):
    sheet = opened_by(screen, document, "New calc sheet", "Back pressure of a line")
    screen.click_cell(sheet, "E16")
    enter(screen, sheet, page.SHEET_INPUTS)
    sheet.model.getCurrentController().ZoomValue = 85
    screen.click_cell(sheet, "A7")  # only a click puts away the last input's hint
    select(sheet, "A1")
    # From the status line down: the title has the version in it.
    book = shipped("back-pressure")
    # Calc tells no place for a frozen row such as that, so it is measured by the row below.
    status, below = (f"A{book.area('status').top + down}" for down in (0, 1))
    left, top, right, bottom = screen.box_of(sheet, below)
    top -= round((bottom - top) * sheet.cell(status).Rows.Height / sheet.cell(below).Rows.Height)
    *_, bottom = screen.box_of(sheet, book.area("method").a1)
    screen.picture(page.IMAGES / "tutorial-sheet.png", (left, top, right, bottom))


def main():
    with TemporaryDirectory() as folder, calc_on_screen((1000, 760)) as screen:
        document = screen.open()
        formulas(screen, document)
        check(screen, document)
        document.save_as(Path(folder, "circuit.xlsx"))
        calc_sheet(screen, live_copy(screen, document))
        screen.calc.forget_documents()
        for model in screen.documents():  # or Calc would ask about saving them, for ever
            model.close(True)


if __name__ == "__main__":
    main()
