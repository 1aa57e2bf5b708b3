"""Sensitivity tables. A calculated column, or a whole grid, is one array formula.

Calc throws away the saved values of an array formula when it opens a file, so without the add-in
such a table would be empty. The array therefore stands among the helper cells, and the printed
cells are ordinary references to it, which keep their saved values.
"""

from collections.abc import Mapping, Sequence

from xlhydro.templates.kit import styles
from xlhydro.templates.kit.canvas import Content, fixed, row_by_row
from xlhydro.templates.kit.formulas import errors_as_text
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.styles import Style
from xlhydro.workbook import Area


def align_decimals(sheet: CalcSheet, area: Area) -> None:
    """Give a range the decimals that show four digits of its largest number."""
    cells = fixed(area)
    for size, number_format in styles.SIGNIFICANT:
        condition = f"MAX(MAX({cells}),-MIN({cells}))>{size:G}"
        sheet.canvas.restyle_if(area, condition, {"num_format": number_format})


def what_if(sheet: CalcSheet, label: str, formula: str, height: int, width: int = 1) -> Area:
    """An array call among the helper cells. A case that cannot occur, as below vacuum, gives n/a.

    Build a long one in stages: VBA can simply bind an array formula only up to 255 characters.
    """
    source = sheet.helper_cells.array(label, f"={errors_as_text(formula)}", height, width)
    sheet.what_ifs.append(source)
    return source


class Table:
    """Columns are added from left to right. The row `marked`, counted from 0, is the design point."""

    def __init__(
        self, panel: Panel, rows: int, *, marked: int | None = None, header_rows: int = 1
    ) -> None:
        self.sheet, self.rows, self.marked = panel.sheet, rows, marked
        self._header, self._header_rows, self._column = panel.row, header_rows, panel.left
        self.top = panel.row + header_rows + 1
        panel.row = self.top + rows

    def heading(self, heading: str, unit: str | None, width: int = 1, align: str = "right") -> Area:
        """Start a column, and return the cells under its heading.

        `unit` may be "=name", or None if the caller writes that cell.
        """
        canvas, column = self.sheet.canvas, self._column
        self._column += width
        look = {"align": align, "valign": "bottom"} | ({"indent": 1} if align == "left" else {})
        if self._header_rows:
            fit = {} if self._header_rows > 1 else {"text_wrap": False, "shrink": True}
            area = canvas.area(self._header, column, width, self._header_rows)
            canvas.put(area, heading, styles.HEADER | look | fit)
        if unit is not None:
            unit = f'{unit}&""' if unit.startswith("=") else unit
            canvas.put(canvas.area(self.top - 1, column, width), unit, styles.HEADER_UNIT | look)
        return canvas.area(self.top, column, width, self.rows)

    def skip_column(self) -> None:
        self._column += 1

    def cells(
        self,
        heading: str,
        unit: str | None,
        contents: Sequence[Content],
        number_format: str = "",
        *,
        width: int = 1,
        style: Style = styles.NUMBER,
        name: str = "",
    ) -> Area:
        """A column of constants or of ordinary formulas."""
        area = self.heading(heading, unit, width, style.get("align", "left"))
        for index, content in enumerate(contents):
            row = area._replace(top=area.top + index, bottom=area.top + index)
            self.sheet.canvas.put(row, content, self._look(style, number_format, index))
        area = area._replace(right=area.left)
        if not number_format and style is styles.NUMBER:
            align_decimals(self.sheet, area)
        if name:
            self.sheet.canvas.name(name, area)
        return area

    def row_formulas(
        self,
        heading: str,
        unit: str | None,
        formula: str,
        used: Area,
        columns: Mapping[str, Area],
        number_format: str = "",
        *,
        width: int = 1,
    ) -> Area:
        """A formula in each row that is in use; see `row_by_row`. An error shows as n/a."""
        formulas = row_by_row(errors_as_text(formula), used, columns)
        return self.cells(heading, unit, formulas, number_format, width=width)

    def array(
        self,
        heading: str,
        unit: str,
        formula: str,
        number_format: str = "",
        name: str = "",
        *,
        width: int = 1,
    ) -> Area:
        """A column that one array formula calculates."""
        source = what_if(self.sheet, heading or unit, formula, self.rows)
        contents = [f"={cell}" for cell in source.cells()]
        return self.cells(heading, unit, contents, number_format, name=name, width=width)

    def grid(self, heading: str, formula: str, width: int, name: str) -> Area:
        """`width` columns that one array formula calculates, under headings written by the caller."""
        sheet, area = self.sheet, self.sheet.canvas.area(self.top, self._column, width, self.rows)
        self._column += width
        source = what_if(sheet, heading, formula, self.rows, width)
        for cell, origin in zip(area.cells(), source.cells(), strict=True):
            sheet.canvas.put(
                cell.area, f"={origin}", self._look(styles.NUMBER, "", cell.row - self.top)
            )
        sheet.canvas.name(name, area)
        sheet.significant.append(area)
        return area

    def _look(self, style: Style, number_format: str, index: int) -> Style:
        emphasis = styles.MAIN if index == self.marked else {}
        return style | emphasis | ({"num_format": number_format} if number_format else {})
