"""Arguments that are a list of values of one kind, such as each branch's flow."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlhydro.errors import HydroNumError, HydroValueError
from xlhydro.functions.arguments.kind import BLANK, Given, Kind, Param
from xlhydro.functions.arguments.ranges import is_blank, read_range
from xlhydro.functions.arguments.tables import MAX_ROWS
from xlhydro.functions.arguments.totals_and_separators import doubtful_points


class ListOf(Kind):
    """A row or a column of values of one kind, or a column of values beside their units."""

    whole = True

    def __init__(self, item: Param) -> None:
        self.item = item.but(optional=True)

    def read(self, rows: list[list[Any]]) -> tuple[float, Hashable]:
        if len(rows) > MAX_ROWS:  # a whole column
            last = max(i for i, row in enumerate(rows) if not all(map(is_blank, row)))
            rows = rows[: last + 1]
        if len(rows) * len(rows[0]) > MAX_ROWS:
            raise HydroNumError(f"the range has too many cells; the limit is {MAX_ROWS:,}")
        read = read_range(self.item, rows)
        if isinstance(read, Given):
            return 0.0, ValueList([read], across=False)
        if min(read.shape) > 1:
            raise HydroValueError("it must be one row, one column, or a column beside its units")
        items = [read.at(position) for position in np.ndindex(read.shape)]
        for _, _, problem in doubtful_points({"": [item.cell for item in items]}):
            raise HydroValueError(problem)
        return 0.0, ValueList(items, across=read.shape[1] > 1)


@dataclass(eq=False)
class ValueList:
    items: list[Given]
    across: bool

    @property
    def name(self) -> str:
        return f"{sum(item.tag is not BLANK for item in self.items)} values"
