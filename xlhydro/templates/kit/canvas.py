"""Writing cells, and remembering their names and which of them hold formulas."""

import io
from collections.abc import Mapping
from datetime import datetime
from typing import Any, TypeAlias

import xlsxwriter

from xlhydro.formula.names import rename_names
from xlhydro.templates.kit import styles
from xlhydro.templates.kit.styles import Style
from xlhydro.templates.record import own_name
from xlhydro.workbook import Area

#: A number, text, a formula (it starts with "="), or None for a blank.
Content: TypeAlias = float | str | None

TAB = "Calc"
#: Columns are measured in this font's digits. At 11 points Calc makes them 6% wider than Excel does,
#: and so prints everything that much smaller.
_DEFAULT_FONT = {"font_size": 10.5}
#: It looks like General. When a formula in General itself turns from text to a number, Calc 7.4 sets
#: the cell's format, and crashes if that happens while it is printing a conditional format.
_GENERAL = "General;-General"
#: Excel's VBA can enter no longer array formula, and Add rows must enter a list's again.
_LONGEST_ARRAY_FORMULA = 255


def fixed(area: Area) -> str:
    """`$B$4` or `$B$4:$C$9`."""
    return area.fixed_a1


def full(area: Area) -> str:
    """`Calc!$B$4`, as a name or a chart refers to it."""
    return f"{area.sheet}!{fixed(area)}"


def row_by_row(formula: str, used: Area, columns: Mapping[str, Area]) -> list[str]:
    """`formula` for each row, with `{x}` as that row's cell of the column x; "" where `used` is 0."""
    whole = f'=IF({{used}}=0,"",{formula})'
    areas = {
        name: area for name, area in {**columns, "used": used}.items() if f"{{{name}}}" in whole
    }
    return [
        whole.format_map(
            {name: area.first._replace(row=area.top + offset).a1 for name, area in areas.items()}
        )
        for offset in range(used.height)
    ]


class Canvas:
    """A workbook of one tab, which gives the same bytes every time. Rows and columns count from 1."""

    def __init__(self, title: str) -> None:
        self._data = io.BytesIO()
        self.file = xlsxwriter.Workbook(
            self._data, {"in_memory": True, "default_format_properties": _DEFAULT_FONT}
        )
        self.file.set_properties({"title": title, "created": datetime(2026, 1, 1)})
        # As Excel 365 saves it, so that an Excel with no add-in has no cause to drop the saved values.
        self.file.calc_id, self.file.calc_on_load = 191029, False
        self.sheet = self.file.add_worksheet(TAB)
        self.names: dict[str, Area] = {}
        self.formulas: dict[Area, str] = {}
        #: Lists whose rows the user may insert, delete and sort, each from header to closing row.
        self.lists: list[Area] = []
        #: The arrays that table functions make of them.
        self.arrays: list[Area] = []
        #: Cells that the user may fill with anything. The baseline leaves them out.
        self.free_areas: list[Area] = []
        #: In pixels, by row and by column.
        self.heights: dict[int, int] = {}
        self.widths: dict[int, int] = {}
        self._formats: dict[str, Any] = {}
        self._stored: dict[str, str] = {}
        self._array_looks: dict[Area, Any] = {}

    def close(self) -> bytes:
        for area, look in self._array_looks.items():
            formula = self._without_names(self.formulas[area])
            if area in self.arrays and len(formula) > _LONGEST_ARRAY_FORMULA:
                raise ValueError(f"the array formula in {area} is too long: {formula}")
            self.sheet.write_array_formula(*corners(area), f"{{{formula}}}", look)
        self.file.close()
        return self._data.getvalue()

    def format(self, style: Style) -> Any:
        key = repr(sorted(style.items()))
        if key not in self._formats:
            given = {name: value for name, value in style.items() if value is not None}
            self._formats[key] = self.file.add_format(given)
        return self._formats[key]

    def name(self, name: str, area: Area) -> None:
        if name in self.names:
            raise ValueError(f"{name} is defined twice")
        self.names[name] = area

    def area(self, row: int, column: int, width: int = 1, height: int = 1) -> Area:
        return Area(TAB, row, column, row + height - 1, column + width - 1)

    def pixels(self, left: int, width: int) -> int:
        return sum(self.widths[column] for column in range(left, left + width))

    def put(self, area: Area, content: Content, style: Style, name: str = "") -> Area:
        """Fill `area`, merged if it is several cells, and return its first cell."""
        style = styles.BASE | style
        if style.get("align") == "right" and str(content).startswith("="):
            style = {"num_format": _GENERAL} | style
        look, at, first = self.format(style), (area.top - 1, area.left - 1), area.first.area
        if area.size > 1:
            self.sheet.merge_range(*corners(area), "", look)
        if content is None or content == "":
            self.sheet.write_blank(*at, None, look)
        elif not isinstance(content, str):
            self.sheet.write_number(*at, content, look)
        elif content.startswith("="):
            self.sheet.write_formula(*at, self._remember(first, content), look)
        else:
            self.sheet.write_string(*at, content, look)
        if name:
            self.name(name, first)
        return first

    def put_array(self, area: Area, formula: str, style: Style) -> Area:
        """One Ctrl+Shift+Enter formula over `area`. It is written last, once every name is known."""
        self._remember(area, formula)
        self._array_looks[area] = self.format(styles.BASE | style)
        return area

    def restyle_if(self, area: Area, condition: str, style: Style) -> None:
        rule = {
            "type": "formula",
            "criteria": f"={self.as_stored(condition)}",
            "stop_if_true": True,
        }
        self.sheet.conditional_format(*corners(area), rule | {"format": self.format(style)})

    def validate(self, area: Area, rule: dict[str, Any]) -> None:
        if self.sheet.data_validation(*corners(area), rule):
            raise ValueError(f"XlsxWriter refused the validation of {area}")

    def _remember(self, area: Area, formula: str) -> str:
        """An address prints with its tab's name. Without it, a copy of the tab must read itself."""
        self.formulas[area] = formula.replace(f"{TAB}!", "")
        return self.as_stored(self.formulas[area])

    def as_stored(self, formula: str) -> str:
        """`formula` with the tab's own twin in place of each name."""
        if formula not in self._stored:
            self._stored[formula] = rename_names(formula, own_name)
        return self._stored[formula]

    def _without_names(self, formula: str) -> str:
        """An array formula with the address of each name in its place.

        Whenever a user adds or changes any name, Calc compiles again each formula that has a name
        in it. An array formula then forgets its size, and is saved as a single cell.
        """
        return rename_names(formula, lambda name: fixed(self.names[name]))


def corners(area: Area) -> tuple[int, int, int, int]:
    """An area as XlsxWriter counts it."""
    return area.top - 1, area.left - 1, area.bottom - 1, area.right - 1
