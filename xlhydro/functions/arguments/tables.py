"""Arguments that are a table with a header row, laid out as people do on a sheet."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, compress, islice, repeat
from operator import is_not
from types import NoneType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlhydro.cells import CellError
from xlhydro.core.ducts import Duct
from xlhydro.errors import HydroError, HydroNumError, HydroValueError, quoted
from xlhydro.functions.arguments.fitting_losses import in_bore
from xlhydro.functions.arguments.fittings import Items
from xlhydro.functions.arguments.headings import Header, Headings
from xlhydro.functions.arguments.kind import Context, Given, Kind, Pair, Param
from xlhydro.functions.arguments.ranges import Column, is_blank, paired, read_column
from xlhydro.functions.arguments.reading import native, read_cell
from xlhydro.functions.arguments.size_and_material import material_doubts
from xlhydro.functions.arguments.totals_and_separators import doubtful_points, total_rows
from xlhydro.functions.arguments.trade_sizes import (
    check_series,
    nominal_size,
    size_doubts,
    unused_schedule,
)
from xlhydro.reference.materials import Material
from xlhydro.trace.grades import Graded, doubt
from xlhydro.units.duct_text import NO_FITTINGS_IN_A_DUCT
from xlhydro.units.lookup import Unit

MAX_ROWS = 100_000
#: So many cells of a column of text are read to see which units it is in.
_SAMPLED = 200
_BARE = re.compile(r"(?=\W*\w)[-+−\s\d.,/'¼-¾⅐-⅞]{1,40}(?:[eE][-+]?\d{1,4}\s*)?(?<!')")
#: Under these headings a number is a nominal size, which needs its schedule.
NOMINAL_HEADINGS = {"size": "", "pipe size": "", "nominal size": "", "nps": "NPS ", "dn": "DN"}
#: Under these a number is the bore, though it may also be a trade size.
BORE_HEADINGS = ("bore", "inside diameter", "internal diameter", "inner diameter")
#: A row that fills those of these columns that its table needs is no total, whatever it is called.
_NEVER_SUMMED = ("from", "to", "side", "fluid", "item")


def _is_bare(cell: Any) -> bool:
    return type(cell) is float or (isinstance(cell, str) and bool(_BARE.fullmatch(cell)))


def _filled(cells: list[Any], types: set[type]) -> NDArray[np.bool_]:
    """Which cells are not blank. Most of a large table's time goes here, hence the short cuts."""
    filled: Iterable[bool]
    if types == {float}:
        return np.ones(len(cells), dtype=bool)
    if types <= {float, NoneType}:
        filled = map(is_not, cells, repeat(None))
    elif types <= {str, NoneType} and not any(map(str.isspace, filter(None, cells))):
        filled = map(bool, cells)
    else:
        filled = (type(cell) is float or not is_blank(cell) for cell in cells)
    return np.frombuffer(bytes(filled), dtype=bool)


@dataclass(eq=False)
class Table:
    """The filled rows of a table: its cells by column name, and each column's unit if it has one."""

    params: dict[str, Param]
    cells: dict[str, list[Any]]
    units: dict[str, str]
    #: Each row's number within the range, from 1.
    numbers: list[int]
    #: The extra columns, and what each holds that may be meant to count.
    skipped: dict[str, str]
    #: Each column's heading, less its unit, as words in lower case.
    spellings: dict[str, str]
    #: Why a column that may be only a note cannot be read.
    faults: dict[str, HydroError]
    #: The table with its rows of totals, if it has any, in case one is a row with such a name.
    with_totals: Table | None = None
    #: Which cells of each column are not blank.
    known_filled: dict[str, NDArray[np.bool_]] = field(default_factory=dict, repr=False)
    #: The columns of quantities in which some are text.
    with_text: list[str] = field(default_factory=list)
    #: Each column's place within the range, from 0.
    places: dict[str, int] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def name(self) -> str:
        left_out = [*self.skipped, *(["its totals"] if self.with_totals else [])]
        skipped = f"; skipped: {', '.join(left_out)}" if left_out else ""
        return f"{len(self)} rows of {', '.join(self.cells)}{skipped}"

    def only(self, rows: NDArray[np.bool_]) -> Table:
        if rows.all():
            return self
        kept = rows.tolist()
        return replace(
            self,
            cells={name: list(compress(column, kept)) for name, column in self.cells.items()},
            numbers=list(compress(self.numbers, kept)),
            known_filled={name: filled[rows] for name, filled in self.known_filled.items()},
        )

    def read_as(self, param: Param) -> Table:
        """This table with `param` in place of the column's own, for rows of one sort."""
        units = {name: unit for name, unit in self.units.items() if name != param.name}
        is_plain = param.kind.dimensions[0].label == "-"
        params = self.params | {param.name: param}
        return replace(self, params=params, units=units if is_plain else self.units)

    def with_column(self, name: str, cells: list[Any], filled: NDArray[np.bool_]) -> Table:
        """This table with other cells under `name`, of which `filled` marks those that are not blank."""
        return replace(
            self, cells=self.cells | {name: cells}, known_filled=self.known_filled | {name: filled}
        )

    def cell(self, name: str, row: int) -> Any:
        return self.cells[name][row] if name in self.cells else None

    def filled(self, name: str) -> NDArray[np.bool_]:
        return self.known_filled[name] if name in self.cells else np.zeros(len(self), dtype=bool)

    def place(self, row: int) -> str:
        label = self.cell("id", row)
        label = "" if is_blank(label) or type(label) is CellError else f" ({quoted(label)})"
        return f"row {self.numbers[row]}{label}"

    def position(self, name: str, row: int) -> tuple[int, int]:
        """A cell's row and column within the range, from 0; the row's first, if it has no such column."""
        return self.numbers[row] - 1, self.places.get(name, min(self.places.values()))

    def given(self, name: str, row: int) -> Given:
        self.check_heading(name)
        given = read_cell(self.params[name], self.with_unit(name, self.cell(name, row)))
        if type(given.tag) is Unit and self.spellings.get(name) in BORE_HEADINGS:
            return given._replace(tag=given.tag._replace(convention="bore"))
        return given

    def check_heading(self, name: str) -> None:
        if name in self.faults:
            raise self.faults[name]

    def with_unit(self, name: str, cell: Any) -> Any:
        """A bare number takes its column's unit; a cell with a unit or a name of its own does not."""
        return Pair(cell, self.units[name]) if name in self.units and _is_bare(cell) else cell

    def has_bare_numbers(self, name: str) -> bool:
        cells = self.cells.get(name, ()) if name not in self.units else ()
        return any(_is_bare(cell) and cell != 0 for cell in cells)

    def samples(self) -> Iterator[tuple[Param, Given]]:
        """A few cells that show which units each column of quantities is in."""
        for name, cells in self.cells.items():
            if name in self.faults or not self.params[name].kind.dimensions:
                continue
            rows = np.flatnonzero(self.filled(name)).tolist()
            if name not in self.with_text and len(rows) > _SAMPLED:  # numbers, all in one unit
                numbers = (row for row in rows if type(cells[row]) is float)
                rows = [max(numbers, key=lambda row: abs(cells[row]), default=rows[0])]
            given = samples(self.given(name, row) for row in rows[:_SAMPLED])
            yield from ((self.params[name], one) for one in given)

    def value(self, call: Context, name: str, row: int, of: str = "", symbol: str = "") -> Any:
        """One cell in SI, entered in the working. A blank optional cell is its default, or None."""
        param = self.params[name]
        if call.working and of:
            param = param.but(name=f"{name} of {of}", symbol=symbol)
        try:
            given = self.given(name, row)
            if type(given.tag) is Items:
                return self._sum_of_k(call, param, given, row)
            value = call.resolve(param, given)
        except HydroError as error:
            raise error.within(self.place(row)) from None
        if type(given.tag) is Material:
            self._check_sizes(call, name, given.tag, [row])
        return value

    def _sum_of_k(self, call: Context, param: Param, fittings: Given, row: int) -> Any:
        bore, diameter = None, self.given("diameter", row)
        if self.filled("diameter")[row]:
            if type(diameter.tag) is Duct:
                raise HydroValueError(NO_FITTINGS_IN_A_DUCT).about(param.name)
            bore = call.quiet().resolve(self.params["diameter"], diameter)
        try:
            return in_bore(call, param, fittings, bore, diameter)
        except HydroError as error:
            raise error.about(param.name) from None

    def _check_sizes(self, call: Context, name: str, material: Material, rows: list[int]) -> None:
        """Check the diameters in `rows` against their material, which is in the column `name`."""
        if "diameter" not in self.cells or not (material.with_series or call.working):
            return
        cells, doubted = self.cells["diameter"], False
        first_of_each = {cells[row]: row for row in reversed(rows)}
        for row in sorted(first_of_each.values()):
            diameter = self.given("diameter", row)
            try:
                check_series(call, diameter, material)
            except HydroError as error:
                raise error.about(name).within(self.place(row)) from None
            if call.working and not doubted:  # one mistake often fills a column
                heading = '; a column of bores may be headed "inside diameter"'
                of_bores = (said + heading for said in size_doubts(call, diameter, material))
                for said in (*of_bores, *material_doubts(diameter, material)):
                    call.working.warn(doubt(said).about(f"{self.place(row)}, diameter"))
                    doubted = True

    def doubt_nominal_sizes(self, call: Context) -> None:
        """For a function that reads "2 in" under Size as the bore. A material has its own doubt."""
        if not call.working or self.spellings.get("diameter") not in NOMINAL_HEADINGS:
            return
        seen = set()
        for row in np.flatnonzero(self.filled("diameter")).tolist():
            if (cells := (self.cell("diameter", row), self.cell("roughness", row))) in seen:
                continue
            seen.add(cells)
            if type(self.given("roughness", row).tag) is not Material:
                for said in nominal_size(call, self.given("diameter", row)):
                    call.working.warn(doubt(said).about(f"{self.place(row)}, diameter"))
                    return  # one mistake often fills a column

    def column(
        self, call: Context, name: str, blank: float, where: NDArray[np.bool_] | bool = True
    ) -> NDArray[np.float64]:
        """A column in SI, with `blank` for its empty cells and outside `where`.

        It stays out of the working.
        """
        result = np.full(len(self), blank)
        if name not in self.cells or not (wanted := self.filled(name) & where).any():
            return result
        self.check_heading(name)
        param, rows, cells = self.params[name], np.flatnonzero(wanted), self.cells[name]
        if len(rows) < len(cells):
            cells = list(compress(cells, wanted.tolist()))
        column = read_column(param, cells, (len(rows),))
        for tag, part in _by_tag(column):
            values, group = column.values[part], rows[part]
            result[group] = self._resolve_group(call, name, group, Given(None, values, tag))
            if type(tag) is Material:
                self._check_sizes(call, name, tag, group.tolist())
            if call.working:
                self._warn_of_group(call, name, group, values)
        return result

    def _resolve_group(
        self, call: Context, name: str, rows: NDArray[np.intp], given: Given
    ) -> NDArray[np.float64]:
        """The cells of a column that share a tag, in SI."""
        param, quiet = self.params[name], call.quiet()
        result, failed = np.empty(len(rows)), np.ones(len(rows), dtype=bool)
        with suppress(HydroError):
            read: tuple[Any, Any] | None = given.value, given.tag
            if given.tag is None and name in self.units:
                read = param.kind.read_with_unit(given.value, self.units[name])
            if read and type(given.tag) is not Items:
                result[:] = quiet.resolve(param, Given(None, *read))
                failed[:] = False if quiet.failed is None else quiet.failed
        # A cell that failed is resolved again alone, so that the message has its row and value.
        for index in np.flatnonzero(failed).tolist():
            result[index] = self.value(call.quiet(), name, int(rows[index]))
        return result

    def _warn_of_group(
        self, call: Context, name: str, rows: NDArray[np.intp], values: NDArray[np.float64]
    ) -> None:
        """Give the warnings of the largest value that has any: one mistake often fills a column."""
        assert call.working is not None
        param = self.params[name]
        if type(param.kind).warn is Kind.warn:  # it has no warnings to give
            return
        _, first_of_each = np.unique(values, return_index=True)
        for row in rows[first_of_each[::-1]].tolist():
            if warnings := list(param.kind.warn(call, param, self.given(name, row))):
                for warning in warnings:
                    call.working.warn(doubt(warning).about(f"{self.place(row)}, {name}"))
                return


def samples(cells: Iterable[Given]) -> list[Given]:
    """The largest of `cells` in each unit, and the largest bare number."""
    numbers = (one for one in cells if one.tag is None or type(one.tag) is Unit)
    return list({one.tag: one for one in sorted(numbers, key=lambda one: abs(one.value))}.values())


def _by_tag(column: Column) -> list[tuple[Any, Any]]:
    """Each tag of a column, and which of its values have it."""
    if column.index is None:
        return [(column.tags[0], slice(None))]
    order = np.argsort(column.index, kind="stable")
    parts = np.split(order, np.flatnonzero(np.diff(column.index[order])) + 1)
    return [(column.tags[column.index[part[0]]], part) for part in parts]


class TableOf(Kind):
    """A table whose columns are `params`. `aliases` gives other headings for them.

    With `unheaded`, a range of just those columns in that order needs no header row. `may_be_notes` is
    as for `Headings`. With `may_be_empty`, a header with no rows is no error.
    """

    whole = True

    def __init__(
        self,
        *params: Param,
        aliases: dict[str, str] | None = None,
        unheaded: bool = False,
        may_be_notes: Collection[str] = (),
        may_be_empty: bool = False,
    ) -> None:
        self.params = {param.name: param for param in params}
        self.headings = Headings(self.params, aliases or {}, may_be_notes)
        self.unheaded, self.may_be_empty = unheaded, may_be_empty

    def read(self, rows: list[list[Any]]) -> tuple[float, Hashable]:
        return 0.0, self.table(rows)

    def table(self, rows: list[list[Any]]) -> Table:
        width = len(rows[0])
        numbers = [
            number
            for number, row in enumerate(rows, 1)
            if type(row[0]) is float
            or (type(row[0]) is str and row[0].strip())
            or (row.count(None) < width and not all(map(is_blank, row)))
        ]
        if len(numbers) > MAX_ROWS:
            raise HydroNumError(f"the table has {len(numbers):,} rows; the limit is {MAX_ROWS:,}")
        grid = rows if len(numbers) == len(rows) else [rows[number - 1] for number in numbers]
        if self.unheaded and width == len(self.params) and not self.headings.any_in(grid[:20]):
            header = Header(0, {name: place for place, name in enumerate(self.params)})
        else:
            header = self.headings.read(grid)
        body, numbers = grid[header.height :], numbers[header.height :]
        table = whole = self._filled_rows(header, body, numbers)
        words = [header.places[name] for name in self.headings.required if name in _NEVER_SUMMED]
        if totals := [numbers[row] for row in total_rows(body, words)]:
            table = replace(whole.only(~np.isin(whole.numbers, totals)), with_totals=whole)
        if not (len(table) or self.may_be_empty):
            raise HydroValueError("the table has a header and no rows")
        texts = {name: table.cells[name] for name in table.with_text}
        for name, row, problem in doubtful_points(texts):
            error = HydroValueError(problem).within(name).within(table.place(row))
            self.headings.fault(header, name, error)
        return table

    def _filled_rows(self, header: Header, body: list[list[Any]], numbers: list[int]) -> Table:
        """The rows that hold something, with each value joined to its unit or its schedule."""
        flat, width = list(chain.from_iterable(body)), len(body[0]) if body else 1
        cells = {name: flat[place::width] for name, place in header.places.items()}
        table = Table(
            params=self.params,
            cells=cells,
            units=header.units,
            numbers=numbers,
            skipped=header.skipped,
            spellings=header.spellings,
            faults=header.faults,
            places=header.places,
        )
        used = np.zeros(len(body), dtype=bool)
        for name, column in cells.items():
            types = set(map(type, column))
            filled = table.known_filled[name] = _filled(column, types)
            if name in header.paired:
                for row in np.flatnonzero(filled).tolist():
                    column[row] = _beside_its_unit(column[row], body[row][header.places[name] + 1])
            elif not types <= {float, str, NoneType}:
                cells[name] = list(map(native, column))
            if str in types and self.params[name].kind.dimensions:
                table.with_text.append(name)
            if name not in self.headings.may_be_notes:
                used |= filled
        if header.spellings.get("diameter") in NOMINAL_HEADINGS:
            _join_sizes(cells, header)
        return table.only(used)

    def resolve(self, call: Context, param: Param, given: Given) -> Table:
        table: Table = super().resolve(call, param, given)
        for held in ("numbers", "fittings") if len(table.cells) < len(self.params) else ():
            unread = [quoted(heading) for heading, one in table.skipped.items() if one == held]
            if call.working and unread:
                remedy = '; if they count, list them under "k"' * (held == "fittings")
                said = f"the {held} under {', '.join(unread)} are not used{remedy}"
                call.working.warn(doubt(said).about(param.name))
        if call.working:
            for warning in islice(_unused_schedules(table), 1):  # one mistake often fills a column
                call.working.warn(warning.about(param.name))
        return table


def _unused_schedules(table: Table) -> Iterator[Graded]:
    """Only under a heading such as Size is a number joined to its schedule."""
    seen = set()
    for row in np.flatnonzero(table.filled("diameter") & table.filled("schedule")).tolist():
        cells = table.cells["diameter"][row], table.cells["schedule"][row]
        if cells not in seen and type(cells[1]) is not CellError:
            seen.add(cells)
            with suppress(HydroError):  # whoever reads the schedule says what is wrong with it
                for said in unused_schedule(table.given("diameter", row), _as_text(cells[1])):
                    yield doubt(said).about(f"{table.place(row)}, diameter")


def _as_text(schedule: Any) -> str:
    return f"{schedule:g}" if type(schedule) is float else str(schedule)


def _beside_its_unit(value: Any, unit: Any) -> Any:
    return paired(value, unit if type(unit) is CellError or not unit else str(unit))


def _join_sizes(cells: dict[str, list[Any]], header: Header) -> None:
    """Make each nominal size and its schedule one text, so that 1 in is not taken for the bore."""
    unit = header.units.pop("diameter", "")
    prefix = NOMINAL_HEADINGS[header.spellings["diameter"]]
    sizes = cells["diameter"]
    for row, schedule in enumerate(cells.get("schedule", [None] * len(sizes))):
        size = sizes[row]
        if _is_bare(size) and (prefix or unit or not is_blank(schedule)):
            number = size if isinstance(size, str) else f"{size:.15g}"
            size = f"{prefix}{number} {unit} NB" if unit else f"{prefix}{number}"
        sizes[row] = with_schedule(size, schedule)


def with_schedule(size: Any, schedule: Any) -> Any:
    """A size and its schedule as one text, if there are both."""
    if not isinstance(size, str | Pair) or is_blank(size) or is_blank(schedule):
        return size
    if type(schedule) is CellError:
        return schedule
    wall = _as_text(schedule)
    named = re.match(r"\s*(?:sch|type)", wall, re.IGNORECASE)
    return f"{size} {'' if named else 'sch '}{wall}"
