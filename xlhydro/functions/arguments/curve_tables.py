"""A pump's or a fan's curve as it stands on a sheet: down two columns, or along two rows."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from xlhydro.errors import HydroError, HydroValueError
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.headings import Headings
from xlhydro.functions.arguments.kind import Context, Given, Kind, Param
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, Measure
from xlhydro.functions.arguments.ranges import is_blank
from xlhydro.functions.arguments.tables import Table, TableOf
from xlhydro.trace.working import Real
from xlhydro.units.lookup import Unit, dimension_of

FLOW = g.FLOW.but(kind=g.A_FORWARD_FLOW)
HEAD = Param("head", "H", g.A_POSITIVE_HEAD, "")
ALIASES = {
    "flow": "q|flow rate|flowrate|capacity|pump flow",
    "head": "h|total head|pump head|tdh|hmt|höhe|hauteur|altura|altezza",
}
_COLUMNS = TableOf(FLOW, HEAD, aliases=ALIASES, unheaded=True)
_HEADED = {
    one.name: Headings({one.name: one}, {one.name: ALIASES[one.name]}) for one in (FLOW, HEAD)
}
# These count only where there is no usual heading, since a pump's table may have them as well.
_OF_A_FAN = {
    "flow": re.compile(r"\s*(?:air ?flow|air volume|volume flow|volume)(?: rate)?\b", re.I),
    "head": re.compile(
        r"\s*(?:(?:(?:fan|static|total|external|differential) )*pressure(?: rise)?|[dδ]p|e?sp)\b",
        re.I,
    ),
}
_FOR_A_VISCOSITY = re.compile(r" at ([0-9]{1,9}(?:\.[0-9]+)?) cSt")
#: Headings are looked for this far into the range.
_MARGIN = 20


class _Across(Table):
    def place(self, row: int) -> str:
        return f"column {self.numbers[row]}"


@dataclass(eq=False)
class Curve:
    """`viscosity` is what its heading says that it was corrected for, in m²/s, or None."""

    table: Table
    viscosity: float | None
    #: The whole range, with its points down the columns, for those besides flow and head.
    rows: list[list[Any]] = field(default_factory=list)

    def unit(self, name: str) -> Unit | None:
        """The unit of the first cell that has one in that column."""
        tags = (self.table.given(name, row).tag for row in range(len(self.table)))
        return next((tag for tag in tags if type(tag) is Unit), None)

    def as_typed(self, call: Context, param: Param) -> list[Real]:
        """A column in the SI unit of what it holds: a pressure stays one, so it needs no density."""
        table, unit = self.table, self.unit(param.name)
        dimension = unit.dimension if unit else param.kind.dimensions[0]
        values = []
        for row in range(len(table)):
            own = param.but(
                name=f"{param.name} of point {row + 1}",
                symbol=f"{param.symbol}_{row + 1}",
                kind=Measure(dimension, NOT_NEGATIVE),
            )
            try:
                given = table.given(param.name, row).usable()
                if (given.tag and given.tag.dimension) is not (unit and dimension):
                    if given.value:
                        raise HydroValueError(f"give each {param.name} in one kind of unit")
                    given = given._replace(tag=unit)
                values.append(call.resolve(own, given))
            except HydroError as error:
                raise error.within(table.place(row)) from None
        return values


def heading(name: str, unit: Unit | None, viscosity: float | None = None) -> str:
    """A column's heading, as `CurveTable` reads it back."""
    corrected = f" at {round(viscosity * 1e6, 1):g} cSt" if viscosity else ""
    return f"{name}{corrected} [{unit.text}]" if unit else f"{name}{corrected}"


class CurveTable(Kind):
    whole = True

    def read(self, rows: list[list[Any]]) -> tuple[float, Hashable]:
        rows = [list(row) for row in rows[:_MARGIN]] + rows[_MARGIN:]
        viscosity = None
        for row, place, text in _texts(rows):
            if corrected := _FOR_A_VISCOSITY.search(text):
                viscosity, row[place] = float(corrected[1]) / 1e6, text.replace(corrected[0], "")
        renamed = [name for name in _OF_A_FAN if _rename(rows, name)]
        _head_flows_by_their_unit(rows)
        across = _runs_across(rows)
        if across:
            last = max(n for n, row in enumerate(rows, 1) if not all(map(is_blank, row)))
            rows = [list(column) for column in zip(*rows[:last], strict=True)]
        table = _COLUMNS.table(rows)
        if "head" in renamed and table.has_bare_numbers("head"):
            raise HydroValueError('its pressures have no unit; head them like "Pressure [Pa]"')
        return 0.0, Curve(_Across(**vars(table)) if across else table, viscosity, rows)

    def resolve(self, call: Context, param: Param, given: Given) -> Curve:
        curve: Curve = given.tag
        _COLUMNS.resolve(call, param, given._replace(tag=curve.table))
        return curve


def _texts(rows: list[list[Any]]) -> list[tuple[list[Any], int, str]]:
    return [
        (row, place, cell)
        for row in rows[:_MARGIN]
        for place, cell in enumerate(row[:_MARGIN])
        if isinstance(cell, str)
    ]


def _rename(rows: list[list[Any]], name: str) -> bool:
    """Give a fan's heading for the column `name` the usual one. Whether there was one."""
    if _HEADED[name].any_in([row[:_MARGIN] for row in rows[:_MARGIN]]):
        return False
    renamed = False
    for row, place, text in _texts(rows):
        usual = _OF_A_FAN[name].sub(name, text, count=1)
        if usual != text and _HEADED[name].any_in([[usual]]):
            row[place], renamed = usual, True
    return renamed


def _head_flows_by_their_unit(rows: list[list[Any]]) -> None:
    """Beside a heading for the heads, makers often head the flows with "GPM" or "CFM" alone."""
    corner = [row[:_MARGIN] for row in rows[:_MARGIN]]
    if _HEADED["head"].any_in(corner) and not _HEADED["flow"].any_in(corner):
        for row, place, text in _texts(rows):
            if len(text) < 20 and dimension_of(text) is FLOW.kind.dimensions[0]:
                row[place] = f"flow [{text}]"


def _runs_across(rows: list[list[Any]]) -> bool:
    corner = [row[:_MARGIN] for row in rows[:_MARGIN]]

    def has_both(lines: Any) -> bool:
        return any(all(one.any_in([line]) for one in _HEADED.values()) for line in lines)

    if _COLUMNS.headings.any_in(corner):
        return not has_both(corner) and has_both(map(list, zip(*corner, strict=True)))
    # Two long rows could also be two points with more columns, whose numbers would not keep rising.
    first = [cell for cell in rows[0] if not is_blank(cell)]
    rising = all(a < b for a, b in pairwise(cell for cell in first if type(cell) in (int, float)))
    return len(rows) == 2 and len(first) > 2 and rising


CURVE = Param(
    "curve",
    "",
    CurveTable(),
    "The maker's curve, in columns or rows headed like Flow [m3/h] and Head [m] or Pressure [Pa]. "
    "With no headings: flow, then head. One point is taken as the best efficiency point.",
)
