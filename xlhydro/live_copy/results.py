"""The formula that takes the place of a call.

It shows the result of the working only while the arguments beside it are the ones that the working
read. So it is #N/A, and not another pipe's result, in a row or a tab that was copied or moved.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from xlhydro.cells import CellError, Grid, as_grid
from xlhydro.formula.address import column_letters
from xlhydro.formula.printing import fixed_range
from xlhydro.formula.quoting import quote_sheet
from xlhydro.frozen_copy.literals import long_text
from xlhydro.frozen_copy.sheets import Entry
from xlhydro.frozen_copy.status import count_of_differences
from xlhydro.live_copy.call_sites import NOT_CHECKED, RESULTS, CallSite, Use
from xlhydro.live_copy.cases import Case, called
from xlhydro.live_copy.compiler import InputKey
from xlhydro.live_copy.input_formulas import AN_ERROR
from xlhydro.live_copy.layout import Layout
from xlhydro.workbook import Address

MOVED = "This cell was copied or moved, and has no working for these inputs."
#: Excel's limit on the arguments of one call.
_MAX_ARGUMENTS = 255


class ResultFormulas:
    def __init__(self, layout: Layout, uses: list[Use]) -> None:
        self._layout, self._uses = layout, uses
        self.cases: dict[CallSite, list[Case]] = defaultdict(list)
        for case in layout.result_cells:
            self.cases[case.site].append(case)
        self._arrays = {
            site: self._array(site) for site in self.cases if isinstance(site.result, list)
        }

    def placed(self, text: str) -> str:
        """`text`, with a formula in place of each placeholder for a result."""
        return RESULTS.sub(lambda match: self._formula(self._uses[int(match[1])]), text)

    def needs_array(self, text: str) -> bool:
        """Whether a formula with these placeholders must be entered as an array."""
        for use in self.uses_in(text):
            ranges = (one.value for one in use.site.arguments if isinstance(one.value, list))
            if use.site in self._arrays or any(map(_has_error, ranges)):
                return True
            if any(map(self.needs_array, use.arguments)):
                return True
        return False

    def uses_in(self, text: str) -> list[Use]:
        return [self._uses[int(number)] for number in RESULTS.findall(text)]

    def reference(self, cell: Address, use: Use) -> str:
        """The row of a filled-down call's working is relative, so it moves with the call's row."""
        if self._moves_with_its_row(use) and cell.sheet == self._layout.sheets.rows.title:
            return f"{quote_sheet(cell.sheet)}!${column_letters(cell.column)}{cell.row}"
        return fixed_range(cell.area)

    def _moves_with_its_row(self, use: Use) -> bool:
        site = use.site
        first, *others = self.cases[site]
        return bool(
            use.arguments
            and site.cell
            and not others
            and self._layout.result_cells[first].block_cell
        )

    def _formula(self, use: Use) -> str:
        site, same = use.site, _all(list(self._same_arguments(use)))
        moved = long_text(NOT_CHECKED + MOVED) if site.is_check else "NA()"
        if site in self._arrays:
            array = self._arrays[site]
            return f"IF(IFERROR({same},FALSE),{array},{moved})" if same else array
        cells = self._layout.result_cells[self.cases[site][0]]
        blank = site.result in (None, "") and self.cases[site][0].pinned
        value = '""' if blank else self.reference(cells.result.first, use)
        value = f"IF({same},{value},{moved})" if same else value
        text = _unless_withheld(site, self.reference(cells.reason_cell, use), value)
        if cells.block_cell and self._moves_with_its_row(use):
            # Filled down past the end of its list, it comes to the rows of another call's working.
            block = self.reference(cells.block_cell, use)
            return f"IF({block}={cells.block_number},{text},{moved})"
        return text

    def _same_arguments(self, use: Use) -> Iterator[str]:
        """Tests that each argument, as it stands in the user's formula, is what the working read."""
        if not use.arguments:
            return
        site, arguments = use.site, called(use.site)[1]
        read = self._layout.result_cells[self.cases[site][0]].inputs
        texts = use.arguments[len(use.arguments) - len(arguments) :]
        for number, (argument, typed) in enumerate(zip(arguments, texts, strict=True)):
            if not argument.formula:
                continue
            text, grid = self.placed(typed), as_grid(argument.value)
            # In an array call, an error in one element must not take the others with it.
            may_fail = site in self._arrays or _has_error(grid)
            value = f'IFERROR({text},"{AN_ERROR}")' if may_fail else text
            if not isinstance(argument.value, list):
                yield f"EXACT({value},{self.reference(read[InputKey(number)], use)})"
                continue
            yield f"ROWS({text})={len(grid)},COLUMNS({text})={len(grid[0])}"
            if copy := self._layout.copies.get(argument.formula):
                yield f"{count_of_differences(value, fixed_range(copy))}=0"
                continue
            if InputKey(number, 0) not in read and not self.cases[site][0].pinned:
                continue  # a call that is neither followed nor pinned never shows a result
            for cell in range(len(grid[0])):  # a value and its unit
                own = self.reference(read[InputKey(number, cell)], use)
                yield f"EXACT(INDEX({value},1,{cell + 1}),{own})"

    def _array(self, site: CallSite) -> str:
        """Gather the results of an array call in one range."""
        data_sheet, grid = self._layout.sheets.data_sheet, as_grid(site.result)
        first = self.cases[site][0]
        if isinstance(first.result, list):  # a pinned table
            cells = self._layout.result_cells[first]
            table = fixed_range(cells.result)
            reason = fixed_range(cells.reason_cell.area)
            return _unless_withheld(site, reason, table)
        area = data_sheet.reserve(f"The result of {site.where}", len(grid), len(grid[0]))
        for case in self.cases[site]:
            cells, (row, column) = self._layout.result_cells[case], case.position
            reason, value = fixed_range(cells.reason_cell.area), fixed_range(cells.result)
            formula = _unless_withheld(site, reason, value)
            data_sheet.put(area.top + row, area.left + column, Entry(formula=formula))
        return fixed_range(area)


def _unless_withheld(site: CallSite, reason: str, value: str) -> str:
    instead = f"{long_text(NOT_CHECKED)}&{reason}" if site.is_check else "NA()"
    return f'IF({reason}="",{value},{instead})'


def _all(tests: list[str]) -> str:
    if len(tests) > (half := _MAX_ARGUMENTS // 2):  # a test of a size is two arguments
        return f"AND({_all(tests[:half])},{_all(tests[half:])})"
    return f"AND({','.join(tests)})" if len(tests) > 1 else "".join(tests)


def _has_error(grid: Grid) -> bool:
    return any(isinstance(cell, CellError) for cell in chain(*grid))
