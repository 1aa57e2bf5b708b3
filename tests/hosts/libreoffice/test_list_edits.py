"""Every list of every calc sheet takes ordinary edits in Calc, with no full recalculation.

After each edit the sheet must show what a sheet that was never edited shows, once the same inputs
are typed into the same cells. No edit changes a list's length, so that the two can be laid side by side.
Naming a cell, renaming the tab and copying it are ordinary edits too.
"""

import random
import shutil

import pytest

from tests.hosts.libreoffice.commands import dispatch
from tests.hosts.libreoffice.live import values
from tests.hosts.libreoffice.test_templates import alike
from tests.review.books import audit
from tests.templates.releases import released_workbook
from tests.templates.sheets import MAIN, Saved, shipped
from xlhydro.calc_package.list_rows import plan_rows
from xlhydro.cli import main
from xlhydro.engine import recalculate
from xlhydro.templates import TEMPLATES, template_path
from xlhydro.templates.record import SPARE_ARRAY_ROWS, calc_tabs, list_body
from xlhydro.workbook import Editor, open_workbook


class ListInCalc:
    """One list of an open calc sheet, and what a user does to it. Rows count as on the sheet."""

    def __init__(self, calc, document, tab, whole, seed):
        self.calc, self.document, self.sheet, self.tab = calc, document, document.sheet, tab
        self.random = random.Random(seed)
        self.body = list_body(whole)
        named = (area for name, area in tab.names().items() if name.endswith("_list"))
        self.inputs = list_body(next(area for area in named if area.first == whole.first))
        self.example = document[self.inputs.a1]

    def cells(self, area, top, bottom=None):
        return self.document.cell(area._replace(top=top, bottom=bottom or top).a1)

    def rows_in_use(self):
        """The first two stand in for those of an empty list."""
        rows = enumerate(self.document[self.inputs.a1], self.inputs.top)
        used = [number for number, row in rows if any(cell != "" for cell in row)]
        return used if len(used) > 1 else [self.inputs.top, self.inputs.top + 1]

    def move(self, area, top, bottom, to):
        target = self.cells(area, to).getCellByPosition(0, 0).getCellAddress()
        self.sheet.moveRange(target, self.cells(area, top, bottom).getRangeAddress())

    def cut_and_paste_one_down(self):
        used = self.rows_in_use()
        last = min(used[-1], self.inputs.bottom - 1)
        top = self.random.choice([used[0], *(row for row in used if row <= last)])
        self.move(self.inputs, top, last, to=top + 1)

    def insert_and_delete(self):
        """Move a row's inputs into an inserted row, and delete the row that they leave."""
        new = self.random.choice([self.body.top, self.body.bottom + 1, *self.rows_in_use()])
        old = self.random.choice(self.rows_in_use())
        old += old >= new
        self.sheet.getRows().insertByIndex(new - 1, 1)
        self.move(self.inputs, old, old, to=new)
        self.sheet.getRows().removeByIndex(old - 1, 1)
        return new - (old < new)

    def fill_formulas(self, row):
        if self.body.right > self.inputs.right:
            results = self.body._replace(left=self.inputs.right + 1)
            other = row + 1 if row == self.body.top else row - 1
            target = self.cells(results, row).getCellByPosition(0, 0).getCellAddress()
            self.sheet.copyRange(target, self.cells(results, other).getRangeAddress())

    def sort(self):
        before = self.document[self.inputs.a1]
        controller = self.document.model.getCurrentController()
        controller.select(self.document.cell(self.random.choice([self.inputs, self.body]).a1))
        dispatcher = self.calc.service("com.sun.star.frame.DispatchHelper")
        for ascending in (False, True):
            order = {"ByRows": True, "HasHeader": False, "Ascending1": ascending}
            order |= {"Col1": self.inputs.left, "IncludeAttribs": False}
            dispatcher.executeDispatch(controller.getFrame(), ".uno:DataSort", "", 0, order)
            if self.document[self.inputs.a1] != before:
                return
        assert len({row[0] for row in before}) == 1, "Calc did not sort the list"

    def paste_the_example_from_another_workbook(self):
        self.calc.service("com.sun.star.sheet.GlobalSheetSettings").ReplaceCellsWarning = False
        other = self.calc.open()
        block = other.sheet.getCellRangeByPosition(
            0, 0, self.inputs.width - 1, self.inputs.height - 1
        )
        for down, row in enumerate(self.example):
            for across, value in enumerate(row):
                if value != "":
                    cell = block.getCellByPosition(across, down)
                    cell.setString(value) if isinstance(value, str) else cell.setValue(value)
        source, target = (one.model.getCurrentController() for one in (other, self.document))
        source.select(block)
        target.select(self.document.cell(self.inputs.first.a1))
        target.insertTransferable(source.getTransferable())
        assert self.document[self.inputs.a1] == self.example

    def expected(self):
        editor = Editor(self.tab.book)
        typed = (value for row in self.document[self.inputs.a1] for value in row)
        for cell, value in zip(self.inputs.cells(), typed, strict=True):
            editor.set_value(cell, None if value == "" else value)
        return recalculate(editor.workbook()).values

    def differences(self, expected, cells):
        corner = max(cell.column for cell in cells) - 1, max(cell.row for cell in cells) - 1
        shown = values(self.sheet.getCellRangeByPosition(0, 0, *corner))
        found = {cell: shown[cell.row - 1][cell.column - 1] for cell in cells}
        return {c.a1: (expected[c], found[c]) for c in cells if not alike(expected[c], found[c])}

    def assert_right(self, edit, expected=None):
        expected = expected or self.expected()
        printed = [cell for cell in expected if not self.tab.is_helper(cell)]
        assert not self.differences(expected, printed), (edit, self.body.a1)

    def assert_right_without_formulas(self, row, expected):
        """The working's own results include the row, and the status tells of it."""
        names = self.tab.names().items()
        steps = [area.first for name, area in names if name.endswith("_si")]
        assert not self.differences(expected, steps), ("an inserted row", self.body.a1)
        status = self.tab.area("status").first
        in_use = any(value != "" for value in values(self.cells(self.inputs, row))[0])
        if expected[status].startswith("ERROR"):
            assert self.document[status.a1].startswith("ERROR")
        elif in_use and self.body.right > self.inputs.right:
            assert self.document[status.a1].startswith("WARN")
            assert f"Row {row} has no formulas" in self.document[status.a1]


def name_a_cell(document, name):
    """Calc then compiles again each formula that has any name in it."""
    cell = document.cell("A1")
    document.model.NamedRanges.addNewByName(name, cell.AbsoluteName, cell.CellAddress, 0)


def array_sizes(book, sheet):
    formulas = book.sheet(sheet).formulas.values()
    return sorted((one.area.height, one.area.width) for one in formulas if one.kind != "plain")


@pytest.mark.parametrize("name", TEMPLATES)
def test_each_list_takes_ordinary_edits(calc, name, tmp_path, capsys):
    path = shutil.copy(template_path(name), tmp_path / "sheet.xlsx")
    (tab,), document = calc_tabs(open_workbook(path)), calc.open(path)
    assert tab.lists or not TEMPLATES[name].rows
    for number, whole in enumerate(tab.lists):
        listed = ListInCalc(calc, document, tab, whole, seed=f"{name} {number}")
        has_example = any(value != "" for row in listed.example for value in row)
        edits = ["cut", "insert", "sort"] if has_example else ["insert"]
        edits += ["name"] * (number == 0)
        for edit in listed.random.sample(edits, len(edits)):
            expected = None
            if edit == "insert":
                row = listed.insert_and_delete()
                listed.assert_right_without_formulas(row, expected := listed.expected())
                listed.fill_formulas(row)
            elif edit == "cut":
                listed.cut_and_paste_one_down()
            elif edit == "name":
                name_a_cell(document, "my_cell")
            else:
                listed.sort()
            listed.assert_right(edit, expected)
        listed.paste_the_example_from_another_workbook()
        as_shipped = {
            cell: tab.book.value(cell) for area in tab.record.formulas for cell in area.cells()
        }
        listed.assert_right("paste", as_shipped)

    sheets = document.model.getSheets()
    document.sheet.setName("Area 1")
    sheets.copyByName("Area 1", "Area 2", 1)
    name_a_cell(document, "my_other_cell")
    document.sheet = sheets.getByName("Area 2")
    for whole in tab.lists[:1]:
        on_the_copy = ListInCalc(calc, document, tab, whole, seed=name)
        on_the_copy.cut_and_paste_one_down()
        on_the_copy.assert_right("an edit of the tab's copy")
    saved = document.save_a_copy(tmp_path / "edited.xlsx")
    for title in ("Area 1", "Area 2"):
        assert array_sizes(open_workbook(saved), title) == array_sizes(tab.book, tab.sheet)
    assert main(["audit", str(saved)]) == 0, capsys.readouterr().out


@pytest.fixture
def add_rows(calc, inside):
    """Add rows, by the add-in's own code, but with no Python to start for each list."""
    steps = inside("steps").Steps

    def add(document, book, lists, count):
        plans = (plan_rows(book, whole.first, count) for whole in sorted(lists, reverse=True))
        in_order = [tuple(step) for plan in plans for step in plan.steps]
        steps(calc.context, document.model).make("Add rows", in_order)

    return add


def saved_tab(document, tmp_path):
    return calc_tabs(open_workbook(document.save_a_copy(tmp_path / "saved.xlsx")))[0]


@pytest.mark.parametrize("name", TEMPLATES)
def test_add_rows_extends_each_list(calc, add_rows, name, tmp_path):
    """Once the longest has made the arrays grow, one saved copy serves to plan for all the others."""
    (tab,), document = calc_tabs(shipped(name)), calc.open(template_path(name))
    lengths = [list_body(whole).height for whole in tab.lists]
    longest, *others = sorted(range(len(lengths)), key=lengths.__getitem__, reverse=True)
    for numbers in filter(None, ([longest], others)):
        add_rows(document, tab.book, [tab.lists[number] for number in numbers], 50)
        tab = saved_tab(document, tmp_path)
    for whole, length in zip(tab.lists, lengths, strict=True):
        is_limited = tab.area("candidate_header") == whole.first.area
        assert list_body(whole).height == (12 if is_limited else length + 50)
        # The list's last entry must still count from its new last row.
        listed = ListInCalc(calc, document, tab, whole, seed=name)
        last = listed.rows_in_use()[-1]
        listed.move(listed.inputs, last, last, to=listed.inputs.bottom)
    for result in ("status", MAIN[name], "independent_result"):
        assert alike(Saved(shipped(name))[result], document[tab.area(result).a1]), result


def test_add_rows_restores_the_formats_of_cells_that_were_cut(calc, add_rows, tmp_path):
    book, document = shipped("network"), calc.open(template_path("network"))
    changes, pumps = (list_body(book.area(name)) for name in ("change_list", "curve_list"))
    for area in (changes._replace(top=changes.top + 1), pumps._replace(top=pumps.bottom)):
        document.model.getCurrentController().select(document.cell(area.a1))
        dispatch(calc, document, ".uno:Cut")

    def enter(**typed):
        for name, text in typed.items():
            document[book.area(name).a1] = text

    def pressures():
        return document[book.area("cases_lowest_pressure").a1][0]

    enter(change_1_case="Sound", change_1_item="P1 k", change_1_value="110%")
    enter(change_2_case="Cut", change_2_item="P1 k", change_2_value="110%")
    assert pressures()[2] != pressures()[1]  # K is 1.1, and not 3.3
    status = document[book.area("status").a1]
    assert status.startswith(f"WARN. Row {changes.top + 1}: its value may be a number or a perc")

    enter(change_2_value=None)
    add_rows(document, saved_tab(document, tmp_path).book, [changes], 10)
    book = saved_tab(document, tmp_path).book
    enter(change_2_value="110%")
    assert pressures()[2] == pressures()[1]
    assert document[book.area("status").a1].startswith("PASS")
    typed_in, added = (changes.first._replace(row=changes.top + down) for down in (1, 21))
    for address in (typed_in, added, book.area("curve_10_efficiency")):
        cell = document.cell(address.a1)
        assert cell.ShrinkToFit and cell.NumberFormat and cell.ConditionalFormat.Count, address
    assert document.cell(book.area("curve_10_status").a1).Validation.Type.value == "LIST"
    assert document[typed_in.a1] == "Cut"


def test_a_list_that_outgrows_its_array_says_so(calc, tmp_path):
    book = open_workbook(path := shutil.copy(template_path("balancing"), tmp_path / "sheet.xlsx"))
    document, first = calc.open(path), book.area("circuit_1_name").top
    document.sheet.getRows().insertByIndex(first, SPARE_ARRAY_ROWS)
    assert document[book.area("status").a1].startswith("PASS")
    document.sheet.getRows().insertByIndex(first, 1)
    assert "more rows than can be calculated" in document[book.area("status").a1]


@pytest.mark.git
def test_on_a_released_sheet_the_audit_finds_inputs_that_were_cut_and_pasted(calc, tmp_path):
    path = shutil.copy(released_workbook("0.2.0", "line-list", rows=10), tmp_path / "old.xlsx")
    book, document = open_workbook(path), calc.open(path)
    block = book.area("line_2_id").span(book.area("line_9_allowed_loss"))
    target = document.cell(book.area("line_3_id").a1).getCellAddress()
    document.sheet.moveRange(target, document.cell(block.a1).getRangeAddress())
    report = audit(document.save_a_copy(tmp_path / "moved.xlsx"))
    assert report["status"] == 1
    assert "moved" in {finding["kind"] for finding in report["findings"]}


def test_a_row_that_has_just_been_filled_can_be_printed(calc, tmp_path):
    """Its results are first calculated during the printing, where Calc can crash: see `Canvas.put`."""
    book = open_workbook(path := shutil.copy(template_path("network"), tmp_path / "sheet.xlsx"))
    document = calc.open(path)
    cells = {"id": "E", "from": "B", "to": "D", "design_flow": 5.0, "design_loss": 110.0}
    typed = {f"equipment_1_{name}": value for name, value in cells.items()}
    for name, value in (typed | {"curve_1_efficiency": 0.7}).items():
        document[book.area(name).a1] = value
    assert not document[book.area("status").a1].startswith("ERROR")
    assert document.save_a_copy(tmp_path / "sheet.pdf", "calc_pdf_Export").stat().st_size
