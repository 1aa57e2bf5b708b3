"""The units that an xlhydro call takes and gives, read from its function's declaration."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache
from operator import add
from typing import NamedTuple

from xlhydro.cells import Value
from xlhydro.errors import HydroError
from xlhydro.functions import Function, Param, explain
from xlhydro.functions.arguments.kind import Given
from xlhydro.functions.arguments.lists import ListOf
from xlhydro.functions.arguments.pressures import Atmosphere, Level
from xlhydro.functions.arguments.ranges import read_range
from xlhydro.functions.arguments.reading import read_cell
from xlhydro.functions.arguments.tables import Table
from xlhydro.unit_check.parsing import parse_unit, unit_in_label
from xlhydro.unit_check.quantity import DIMENSIONLESS, KV, Quantity, base_unit, from_unit
from xlhydro.units.dimensions import Dimension
from xlhydro.units.lookup import Basis, Unit
from xlhydro.workbook import Area, HydroCall


class TableUnits(NamedTuple):
    """The units of a table that a call gives: one for each column or, if `of_rows`, each row."""

    units: tuple[Quantity | None, ...]
    of_rows: bool = False

    def at(self, row: int, column: int) -> Quantity | None:
        index = row if self.of_rows else column
        return self.units[index] if 0 <= index < len(self.units) else None


def item_of(param: Param) -> Param:
    """The parameter that describes each cell of an argument."""
    return param.kind.item if isinstance(param.kind, ListOf) else param


@cache
def default_unit(param: Param, basis: Basis | None) -> Quantity | None:
    """The unit in which a bare number is read. `basis` is that of the call's pressures."""
    kind = item_of(param).kind
    if not kind.dimensions or not (unit := base_unit(kind.dimensions[0])):
        return None
    if isinstance(kind, Level):
        return unit._replace(basis=kind.basis or basis)
    return unit._replace(basis="absolute") if isinstance(kind, Atmosphere) else unit


def accepted_dimensions(
    function: Function, param: Param, args: tuple[Value, ...]
) -> tuple[Dimension, ...]:
    """The dimensions that an argument accepts. A head is accepted only if the call has a fluid."""
    place = function.positions.get(function.fluid_argument or "", len(args))
    has_density = any(arg is not None for arg in args[place : place + 1])
    return item_of(param).kind.dimensions[: None if has_density else 1]


@cache
def shared_basis_arguments(function: Function) -> list[int]:
    """The indices of the pressures that take their basis (gauge or absolute) from each other."""
    kinds = enumerate(param.kind for param in function.params)
    return [index for index, kind in kinds if isinstance(kind, Level) and kind.basis is None]


def _written_unit(function: Function, args: tuple[Value, ...], index: int | None) -> object:
    """The unit that is written in an argument; `...` if its cells differ."""
    if index is None or index >= len(args):
        return None
    param, arg = function.params[index], args[index]
    with suppress(HydroError):
        read = read_range(param, arg) if isinstance(arg, list) else read_cell(param, arg)
        if isinstance(read, Given):
            return read.tag
        return read.tags[0] if len(read.tags) == 1 else ...
    return ...


def call_basis(function: Function, args: tuple[Value, ...]) -> tuple[Basis | None, bool]:
    """The basis of a call's unmarked pressures, and whether a number on the other would be wrong.

    It would not where the call only adds to a pressure, and hands it back unmarked.
    """
    if not (indices := shared_basis_arguments(function)):
        return None, False
    tags = [_written_unit(function, args, index) for index in indices]
    if ... in tags:
        return None, False
    gives_one = isinstance(function.result.kind, Level)
    asked = _written_unit(function, args, function.positions.get("unit")) if gives_one else None
    marks = [tag.point_basis if isinstance(tag, Unit) else None for tag in (*tags, asked)]
    marks = [mark if mark != "difference" else None for mark in marks]
    kinds = [function.params[index].kind for index in indices]
    unmarked = next((k.unmarked for k in kinds if isinstance(k, Level) and k.unmarked), None)
    basis = next(filter(None, (*marks[:-1], unmarked, marks[-1])), None)
    return basis, any(marks) or (unmarked == "absolute" if gives_one else bool(unmarked))


def result_unit(
    function: Function, args: tuple[Value, ...], basis: Basis | None
) -> Quantity | None:
    """The unit of a call's result."""
    if not function.result.kind:
        return None
    asked = _written_unit(function, args, function.positions.get("unit"))
    if asked is ...:
        return None
    return _result_unit(function, asked if type(asked) is Unit else None, basis)


@lru_cache(maxsize=1024)
def _result_unit(function: Function, asked: Unit | None, basis: Basis | None) -> Quantity | None:
    kind = function.result.kind
    assert kind is not None
    unit = from_unit(asked) if asked else base_unit(kind.dimension)
    if (
        unit is DIMENSIONLESS
        and (named := parse_unit(function.result.symbol))
        and named.powers == KV
    ):
        unit = named
    if unit is None:
        return None
    if isinstance(kind, Level):
        implied_basis = asked.point_basis if asked else None
        unit = unit._replace(basis=unit.basis or kind.basis or implied_basis or basis)
    if function.name == "PIPE_OD":
        unit = unit._replace(not_a_bore="an outside diameter")
    return unit.returned_by(function.name)


class ResultTables:
    """The units in the tables that calls give."""

    def __init__(self) -> None:
        self._steps: dict[object, tuple[Quantity | None, ...]] = {}

    def result_unit(self, function: Function, call: HydroCall) -> TableUnits | Quantity | None:
        """A table's units, from its headings or else from the results in the call's working."""
        if not isinstance(grid := call.result, list):
            return None
        if all(isinstance(cell, str) for cell in grid[0]):
            headed = (unit_in_label(str(cell)) for cell in grid[0])
            return TableUnits(tuple(unit and unit.returned_by(function.name) for unit in headed))
        asked = _written_unit(function, call.args, function.positions.get("unit"))
        key = function, asked, len(grid), len(grid[0])
        if not self._steps.get(key):
            steps = next(iter(explain(function.name, call.args))).steps
            units = (parse_unit(step.unit) for step in steps if step.role == "result")
            self._steps[key] = tuple(unit and unit.returned_by(function.name) for unit in units)
        found = self._steps[key]
        if len(set(found)) == 1:
            return found[0] or result_unit(function, call.args, None)
        if len(grid) == len(grid[0]) or len(found) not in (len(grid), len(grid[0])):
            return None
        return TableUnits(found, of_rows=len(found) == len(grid))


def is_a_table(param: Param) -> bool:
    return param.kind.whole and not isinstance(param.kind, ListOf)


def columns_without_units(param: Param, arg: Value, area: Area) -> Iterator[tuple[Area, Param]]:
    """Each column, or row, of numbers that has no unit within its table, and what it holds."""
    try:
        read = param.kind.read(arg)[1] if isinstance(arg, list) else None
    except HydroError:
        return
    table = getattr(read, "table", read)  # a pump's curve is a table and more
    if not (isinstance(table, Table) and table.numbers and isinstance(arg, list)):
        return
    first, last = min(table.numbers) - 1, max(table.numbers) - 1
    for across, grid in ((False, arg), (True, list(zip(*arg, strict=True)))):
        entries = (grid[number - 1] for number in table.numbers if last < len(grid))
        lines = list(zip(*entries, strict=True))
        for name, cells in table.cells.items():
            if name not in table.units and lines.count(tuple(cells)) == 1:
                place = lines.index(tuple(cells))
                edges = (place, first, place, last) if across else (first, place, last, place)
                corner = (area.top, area.left) * 2
                yield Area(area.sheet, *map(add, corner, edges)), table.params[name]
