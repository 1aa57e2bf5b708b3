"""Lists that take every ordinary edit: cut and paste, insert, delete, sort, and a pasted block.

A reference to a cell follows that cell when it is moved, but a reference to a range around it stays.
So no formula refers to a cell of a list. Each column is one range, from the header to a closing row,
and a row's formula finds its values by its own position. Totals and the status read the whole list,
or the array that a table function makes of it, and so include a row that has no formulas.

A list has its rows to itself, so that a row that is inserted or deleted there harms nothing else.
It has no merged cells, which would stop a sort. docs/development/calc-sheets.md has a recipe.
"""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from xlhydro.formula.quoting import quote_text
from xlhydro.functions import CATALOGUE
from xlhydro.templates.kit import inputs, styles
from xlhydro.templates.kit.canvas import Content, fixed
from xlhydro.templates.kit.formulas import errors_as_text, from_si, plain_to_si, reason
from xlhydro.templates.kit.inputs import POSITIVE, Rule
from xlhydro.templates.kit.quantities import Quantity
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.kit.styles import Style
from xlhydro.templates.record import SPARE_ARRAY_ROWS, list_body
from xlhydro.workbook import Area

#: The example that a list starts with. A row may stop short.
Rows = Sequence[Sequence[Content]]

_HEADER_LINE_PIXELS = 16


class Column(NamedTuple):
    """A column of inputs. Its header reads `Heading [unit]`, and a table function reads that.

    With a `quantity`, a drop-down above the header chooses the unit, and starts at `unit`.
    """

    name: str
    heading: str
    quantity: Quantity | None = None
    unit: str = ""
    rule: Rule = POSITIVE
    #: "either" takes a number or a text, such as a bore or the name of a size.
    kind: Literal["number", "text", "either"] = "number"
    options: Sequence[str] = ()
    #: Whether the options are only suggestions.
    free: bool = False
    hint: str = ""


def first_row(
    sheet: CalcSheet, label: str, cells: str, condition: str, *, below_header: bool = False
) -> str:
    """A helper with the position in `cells` of the first row for which an array `condition` holds.

    It is 0 if there is none. MAX finds it without IF, which would need an array formula.
    """
    rows, top = f"ROW({cells})", f"MIN(ROW({cells}))"
    wanted = f"({condition})*({rows}>{top})" if below_header else f"({condition})"
    from_end = f"=SUMPRODUCT(MAX({wanted}*({top}+ROWS({cells})-{rows})))"
    found = sheet.helper_cells.helper(f"{label}, from the end", from_end)
    return sheet.helper_cells.helper(label, f"=IF({found}=0,0,ROWS({cells})+1-{found})")


class EditableList:
    """A list across the page: its inputs, and then each column that `show` or `calculate` adds.

    Row n of the column `x` is named `prefix_n_x`, and the column's unit `prefix_x_unit`. A `main`
    list stands near the top of its tab, where its headings are frozen. With `ends_page` its
    further columns are printed next, and not last. With `has_spare_rows` off, a row with no input
    is in use too.
    """

    def __init__(
        self,
        sheet: CalcSheet,
        prefix: str,
        title: str,
        columns: Sequence[Column],
        example: Rows,
        rows: int,
        *,
        header_lines: int = 2,
        main: bool = False,
        ends_page: bool = False,
        has_spare_rows: bool = True,
    ) -> None:
        self.sheet, self.prefix, self.title = sheet, prefix, title
        self.columns = {column.name: column for column in columns}
        #: The name of the inputs from the header to the closing row: a table function's argument.
        self.table = f"{prefix}_list"
        if self.table.upper() in CATALOGUE:  # Excel would take the name before the function
            self.table = f"{prefix}_input_list"
        #: A formula's own row, counted from the header, which is 1.
        self.position = f"ROW()-ROW({prefix}_header)+1"
        page, canvas = sheet.page, sheet.canvas
        page.heading(title)
        self._has_unit_row = main or any(column.quantity for column in columns)
        self._title_row, header = page.row - 1, page.row + self._has_unit_row
        #: The inputs, from the header to the closing row.
        self.area = canvas.area(header, page.left, len(columns), rows + 2)
        self._calculated: list[Area] = []
        self._next_column = self.area.right + 1
        canvas.name(self.table, self.area)
        canvas.name(f"{prefix}_header", self.area.first.area)
        canvas.heights[header] = max(sheet.row_pixels, header_lines * _HEADER_LINE_PIXELS)
        for index, column in enumerate(columns):
            given = [row[index] if index < len(row) else None for row in example]
            self._place_inputs(column, page.left + index, [*given, *[None] * rows][:rows])
        #: In a row's formula, whether the row has any input.
        self.in_use = f"COUNTA(INDEX({self.table},{self.position},0))>0"
        # Excel calculates a conditional format as an array, in which ROW() is no single number.
        self._shown_in_use = f"COUNTA(INDEX({self.table},MAX({self.position}),0))>0"
        rows_inside = f"ROW({self.table})-ROW({prefix}_header)"
        #: An array over the list's cells that is 1 in the rows that are in use.
        self._filled = f"(1-ISBLANK({self.table}))*({rows_inside}>0)"
        if not has_spare_rows:
            self.in_use = self._shown_in_use = "TRUE"
            self._filled = f"({rows_inside}>0)*({rows_inside}<ROWS({self.table})-1)"
        #: The name of a helper that says whether every row in use has its formulas.
        self.complete = f"{prefix}_complete"
        page.row = self.area.bottom
        sheet.gap()
        sheet.add_list(self.area, self._finish, main=main, ends_page=ends_page)
        if has_spare_rows:
            sheet.print_only_with(self.area, self._title_row)

    def column(self, name: str) -> str:
        """A whole column of inputs, from its header to its closing row."""
        return f"INDEX({self.table},0,{self._number(name)})"

    def cell(self, name: str, position: str = "") -> str:
        """The input in a formula's own row, or at another position."""
        return f"INDEX({self.table},{position or self.position},{self._number(name)})"

    def plain_si(self, name: str) -> str:
        """The number in a formula's own row, in SI by the independent check's own factors."""
        quantity = self.columns[name].quantity
        if quantity is None:
            return self.cell(name)
        unit = f"{self.prefix}_{name}_unit"
        return f"({plain_to_si(self.sheet, self.cell(name), unit, quantity)})"

    def first_row(self, label: str, condition: str) -> str:
        """A helper with the position of the first row for which an array `condition` holds, or 0."""
        return first_row(self.sheet, label, self.table, condition)

    def next_row_in_use(self, label: str, after: str) -> str:
        """A helper with the position of the first row in use below the position `after`, or 0."""
        return self.first_row(label, f"{self._filled}*(ROW({self.table})>{self.sheet_row(after)})")

    def sheet_row(self, position: str) -> str:
        """The row of the sheet at a position in the list, for a message."""
        return f"(ROW({self.prefix}_header)+{position}-1)"

    def require(self, *names: str) -> str:
        """For a list that no table function reads: every row in use needs these columns' numbers.

        The status names the first that is wrong. Returns a helper that is 1, or else an error.
        """
        failing = []
        for name in names:
            column, cells = self.columns[name], self.column(name)
            tests = (f"*({test.format(cells)})" for test in column.rule.test.split(",") if test)
            wrong = f"{self._filled}*(1-ISNUMBER({cells}){''.join(tests)})"
            row = self.first_row(f"{self.prefix}: first wrong {name}", wrong)
            remedy = quote_text(f", {column.heading}: enter {column.rule.words}, or clear the row")
            self.sheet.problem(self.title, f"{row}>0", f'"row "&{self.sheet_row(row)}&{remedy}')
            failing.append(row)
        valid = f"=IF({'+'.join(failing)}=0,1,NA())"
        return self.sheet.helper_cells.helper(
            f"{self.prefix}: valid", valid, f"{self.prefix}_valid"
        )

    def show(
        self,
        name: str,
        heading: str,
        value: str,
        quantity: Quantity | None = None,
        unit: str = "",
        *,
        text: bool = False,
        number_format: str = "",
        width: int = 1,
    ) -> str:
        """Add a column that shows `value`, which is in SI, or any text that stands in its place.

        `unit` starts a drop-down above the header. As "=other_unit" it follows another cell, and
        without a `quantity` it is a fixed text. Returns the cell in a formula's own row.
        """
        unit_name = unit[1:] if unit.startswith("=") else f"{self.prefix}_{name}_unit"
        number = self._converted(name, value, unit_name, quantity) if quantity else value
        formula = f'IFERROR({value}&"","")'
        if not text:
            formula = f"IF(ISNUMBER({value}),{number},{formula})"
        look = styles.LIST_TEXT if text else styles.LIST_NUMBER
        look = look | ({"num_format": number_format} if number_format else {})
        self._place_formulas(name, heading, formula, quantity, unit, look, width)
        self.name_each_row(name)
        return f"INDEX({self.calculated(name)},{self.position})"

    def calculate(
        self,
        name: str,
        heading: str,
        formula: str,
        unit: str = "",
        number_format: str = "",
        *,
        text: bool = False,
        width: int = 1,
        what_if: bool = False,
        bold_if: str = "",
    ) -> str:
        """Add a column of formulas, such as a check. A row that it fails in reads n/a.

        A `what_if` leaves the design point on purpose, so that its warnings are no fault of the
        design. `bold_if` is a condition on the row. Returns the cell in a formula's own row.
        """
        formula = f'IF({self.in_use},{errors_as_text(formula)},"")'
        look = styles.LIST_TEXT if text else styles.LIST_NUMBER
        look = look | ({"num_format": number_format} if number_format else {})
        if bold_if:
            column = self.area._replace(left=self._next_column, right=self._next_column)
            self.sheet.canvas.restyle_if(list_body(column), bold_if, styles.ROW | {"bold": True})
        area = self._place_formulas(name, heading, formula, None, unit, look, width)
        if what_if:
            self.sheet.what_ifs.append(area)
        return f"INDEX({self.calculated(name)},{self.position})"

    def calculate_only_if(self, condition: str) -> None:
        """The columns that `calculate` adds next are empty in a row that fails `condition`."""
        self.in_use = f"IFERROR({condition},{self.in_use})"

    def name_each_row(self, name: str) -> None:
        """Name each cell of a column that was added `prefix_n_name`."""
        canvas = self.sheet.canvas
        for count, cell in enumerate(list_body(canvas.names[self.calculated(name)]).cells(), 1):
            canvas.name(f"{self.prefix}_{count}_{name}", cell.area)

    def name_cells(self, name: str, column: str) -> Area:
        """Name the rows of a column that was added, as a sensitivity table's are."""
        area = list_body(self.sheet.canvas.names[self.calculated(column)])
        self.sheet.canvas.name(name, area)
        return area

    def calculated(self, name: str) -> str:
        """A whole column that was added. It lacks the rows with no formulas, so make no total of it."""
        return f"{self.prefix}_{name}_column"

    def continue_on_new_page(self, title: str, pixels: Sequence[int]) -> None:
        """The columns that are added next stand to the right of the page, and print on their own.

        Only the main list can do this. `pixels` has their widths. Begin with each row's name.
        """
        self._next_column = self.sheet.band(title, pixels, self._title_row, self.area.bottom)

    def continue_unprinted(self, pixels: Sequence[int]) -> None:
        """The columns that are added next stand to the right of all that is printed."""
        self._next_column = self.sheet.add_columns(pixels)

    def _number(self, name: str) -> int:
        return list(self.columns).index(name) + 1

    def _converted(self, name: str, value: str, unit: str, quantity: Quantity) -> str:
        """By a factor for the whole column, so that no row needs a call of its own."""
        sheet, label = self.sheet, f"{self.prefix}_{name}"
        one, zero = (from_si(sheet, number, unit, quantity) for number in ("1", "0"))
        shift = ""
        if quantity.kind in ("temperature", "gauge", "absolute"):
            shift = sheet.helper_cells.helper(f"{label}: zero", f"={zero}", f"{label}_zero")
            one = f"({from_si(sheet, '100', unit, quantity)}-{shift})/100"
        factor = sheet.helper_cells.helper(f"{label}: factor", f"={one}", f"{label}_factor")
        about = f"{self.title}, unit of {name.replace('_', ' ')}"
        sheet.problem(about, f"ISERROR({factor})", reason(zero), last=True)
        return f"{value}*{factor}+{shift}" if shift else f"{value}*{factor}"

    def _place_header(
        self, left: int, heading: str, quantity: Quantity | None, unit: str, name: str, look: Style
    ) -> Area:
        """Returns the column, from its header to its closing row."""
        sheet, canvas, top = self.sheet, self.sheet.canvas, self.area.top
        align = {"align": look["align"], "indent": look.get("indent", 0)}
        text = f"{heading} [{unit}]" if unit else heading
        if quantity or unit.startswith("="):
            unit_name = unit[1:] if unit.startswith("=") else f"{self.prefix}_{name}_unit"
            text = f'={quote_text(heading + " [")}&{unit_name}&"]"'
        if quantity and not unit.startswith("="):
            if not self._has_unit_row:
                raise ValueError(f"{self.title} has no row of units, so {name} must follow a cell")
            start = sheet.unit(unit, quantity)
            cell = canvas.put(canvas.area(top - 1, left), start, styles.LIST_UNIT | align)
            inputs.unit_cell(sheet, cell, unit_name, quantity)
        canvas.put(canvas.area(top, left), text, styles.LIST_HEADER | align)
        return self.area._replace(left=left, right=left)

    def _place_inputs(self, column: Column, left: int, contents: list[Content]) -> None:
        sheet, canvas = self.sheet, self.sheet.canvas
        look = styles.LIST_ENTRY | (
            {"align": "right"} if column.kind == "number" else styles.LIST_ALIGN_LEFT
        )
        if column.kind == "text":  # or Excel would turn a name such as 1-2 into a date
            look |= {"num_format": "@"}
        elif column.rule.percent:
            look |= {"num_format": "0.0%"}
        whole = self._place_header(
            left, column.heading, column.quantity, column.unit, column.name, look
        )
        before = list(self.columns.values())[: left - self.area.left]
        if not before or before[-1].kind != "number":  # room is scarce, and no number stands close
            look |= {"indent": 0}
        body = list_body(whole)
        for count, (cell, content) in enumerate(zip(body.cells(), contents, strict=True), 1):
            canvas.put(cell.area, content, look, f"{self.prefix}_{count}_{column.name}".rstrip("_"))
        if column.options:
            name = f"options_{self.prefix}_{column.name}"
            source = sheet.helper_cells.choices(name, column.options)
            inputs.drop_down(sheet, body, source, column.hint, free=column.free)
        elif column.kind != "text":
            inputs.restrict(sheet, body, column.rule, column.hint, column.kind == "either")

    def _place_formulas(
        self,
        name: str,
        heading: str,
        formula: str,
        quantity: Quantity | None,
        unit: str,
        look: Style,
        width: int,
    ) -> Area:
        canvas = self.sheet.canvas
        area = self._place_header(self._next_column, heading, quantity, unit, name, look)
        if width == 1:  # or the next column would cut a long text off
            look = look | {"shrink": True}
        elif area.left == self.area.right + 1:  # a text that runs on cannot shrink to fit
            look = look | {"font_size": 9, "indent": 0}
        self._next_column += width
        for left in range(area.left + 1, self._next_column):  # a text runs on into these
            self._place_header(left, "", None, "", "", look)
        self._calculated.append(area)
        canvas.name(self.calculated(name), area)
        body = list_body(area)
        for cell in body.cells():
            canvas.put(cell.area, f"={formula}", look)
        canvas.restyle_if(
            body, f"AND({self._shown_in_use},NOT(_xlfn.ISFORMULA({body.first.a1})))", styles.ALARM
        )
        if look["align"] == "right" and "num_format" not in look:
            for size, digits in styles.SIGNIFICANT:
                rule = f"ABS(N({body.first.a1}))>{size:G}"
                canvas.restyle_if(body, rule, styles.ROW | {"num_format": digits})
        canvas.restyle_if(body, self._shown_in_use, styles.ROW)
        if width > 1:
            beside = body._replace(left=body.left + 1, right=body.left + width - 1)
            canvas.restyle_if(beside, self._shown_in_use, styles.ROW)
        return area

    def _finish(self) -> None:
        """Once every column is known: the record, and what the status says of the list itself."""
        sheet, table = self.sheet, self.table
        whole = self.area._replace(right=max([self.area.right, self._next_column - 1]))
        sheet.canvas.lists.append(whole)
        sheet.canvas.restyle_if(list_body(self.area), self._shown_in_use, styles.LIST_USED)
        sheet.problem(
            self.title,
            f"COUNTA(INDEX({table},ROWS({table}),0))>0",
            '"it runs past its last row. Undo that, and use Add rows to make room"',
            first=True,
        )
        # The closing row and the next one. A row that is inserted between them makes it longer.
        edge = fixed(self.area._replace(top=self.area.bottom, bottom=self.area.bottom + 1))
        sheet.problem(
            self.title,
            f"AND(ROWS({edge})>2,COUNTA(INDEX({edge},2,0))>1)",
            f'"row "&(ROW(INDEX({edge},1,1))+1)&" is below the end of the list, and does not count. '
            'Use Add rows, and move it there"',
            first=True,
        )
        if not self._calculated:
            return
        columns = [name for name, area in sheet.canvas.names.items() if area in self._calculated]
        first, last = columns[0], columns[-1]
        sheet.problem(
            self.title,
            f"OR(ROWS({table})<>ROWS({first}),ROWS({table})<>ROWS({last}))",
            '"only part of a row was inserted or deleted. Undo that, and select the whole row"',
            first=True,
        )
        lacking = self.first_row(
            f"{self.prefix}: first row with no formulas",
            f"{self._filled}*(1-_xlfn.ISFORMULA({first})*_xlfn.ISFORMULA({last}))",
        )
        sheet.helper_cells.helper(f"{self.prefix}: complete", f"={lacking}=0", self.complete)
        advice = " has no formulas: use Add rows, or fill them down from the row above."
        sheet.notice(f'IF({lacking}>0,"Row "&{self.sheet_row(lacking)}&{quote_text(advice)},"")')


class Results:
    """One call of a table function, which gives a header and then a row for each row of `source`.

    `columns` names the columns of its result, in order. The array stands among the helper cells,
    with rows to spare. It holds "" in those, and wherever the function gives an error.
    """

    def __init__(self, source: EditableList, name: str, call: str, columns: Sequence[str]) -> None:
        self.source, self.columns, self.array = source, list(columns), f"{name}_array"
        sheet, helper_cells = source.sheet, source.sheet.helper_cells
        area = helper_cells.table_call(call, source.area.height + SPARE_ARRAY_ROWS, len(columns))
        sheet.canvas.name(self.array, area)
        sheet.canvas.arrays.append(area)
        fits = f"ROWS({source.table})<=ROWS({self.array})"
        sheet.problem(
            source.title,
            f"NOT({fits})",
            '"it has more rows than can be calculated. Use Add rows, which makes room"',
            first=True,
        )
        #: The name of a helper that says whether the call gave a result for every row.
        self.solved = helper_cells.helper(
            f"{name}: calculated",
            f'=AND({fits},INDEX({self.array},1,1)&""<>"")',
            f"{name}_solved",
        )
        sheet.defer(source.title, f"NOT({self.solved})", reason(call))

    def cell(self, name: str, position: str = "") -> str:
        """A result in a formula's own row, or at another position."""
        position = position or self.source.position
        return f"INDEX({self.array},{position},{self.columns.index(name) + 1})"

    def text(self, name: str) -> str:
        """A text in a formula's own row, in the form that Calc can compare with another."""
        return f'({self.cell(name)}&"")'

    def column(self, name: str) -> str:
        """A whole column of results. Its first cell is its heading."""
        return f"INDEX({self.array},0,{self.columns.index(name) + 1})"

    def total(self, formula: str) -> str:
        """A `formula` over whole columns. If the call failed, it is an error and not zero."""
        return f"IF({self.solved},{formula},NA())"

    def first_row(self, label: str, condition: str) -> str:
        """A helper with the position of the first row for which an array `condition` holds, or 0."""
        return first_row(self.source.sheet, label, self.array, condition, below_header=True)

    def stop_at_faults(self, reword: Callable[[str], str] = str) -> str:
        """Make the status ERROR at the first row whose verdict is ERROR, and quote its remark.

        Returns that row's position, or 0.
        """
        source, is_error = self.source, f'{self.column("verdict")}&""="ERROR"'
        failing = self.first_row(f"{source.prefix}: first row at fault", is_error)
        message = f'"row "&{source.sheet_row(failing)}&": "&{reword(self.cell("remark", failing))}'
        source.sheet.defer(source.title, f"{failing}>0", message)
        return failing
