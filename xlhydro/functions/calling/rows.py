"""Calculating a table row by row, so that a bad row stops only itself.

Each row is a call of its own, of a function whose arguments are the table's columns. So it has every
guard, warning and line of working that a single call has.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import zip_longest
from typing import Any, NamedTuple

from xlhydro.cells import Cell, CellError, InputCell
from xlhydro.errors import HydroError
from xlhydro.functions.arguments.kind import Fault, Given, Param
from xlhydro.functions.arguments.reading import read_cell
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import CATALOGUE, Caution, Function, Result
from xlhydro.trace.grades import Grade, Graded
from xlhydro.trace.working import Step, Unwritten, Working, plain
from xlhydro.units.numbers import tidy

#: The working shows so many rows step by step. Every row's error and warnings are given all the same.
MOST_SHOWN = 30
#: So many rows' results are kept, so that an edit to a long list calculates one row again.
_REMEMBERED = 5000


def row_function(
    name: str,
    params: Iterable[Param],
    body: Callable[[Call], Mapping[str, Any]],
    cautions: tuple[Caution, ...] = (),
) -> Function:
    """What the table function `name` does with one row. `body` gives its results by name, in SI."""
    return Function(
        name=name,
        topic="",
        summary="",
        params=tuple(params),
        result=Result("", ""),
        example="",
        body=lambda call, *_: body(call),
        cautions=cautions,
        returns_table=True,
    )


class Stopped(Exception):
    """Raised where results rest on a row that has failed. It carries that row's error."""

    def __init__(self, error: CellError) -> None:
        self.error = error


@dataclass
class Row:
    """The arguments of one row's call, by name, and the cell that each came from."""

    #: As a message names it: `lines: row 4 ("CW-101")`.
    place: str
    #: The row's first cell.
    start: InputCell
    #: As `Table.position`, in this row.
    position: Callable[[str], tuple[int, int]]
    given: dict[str, Given] = field(default_factory=dict)
    #: The cells of the arguments that `take` has replaced.
    taken: dict[str, InputCell] = field(default_factory=dict)
    #: What the user calls an argument, such as the heading of its column.
    names: dict[str, str] = field(default_factory=dict)

    def source(self, name: str) -> InputCell:
        """The cell that an argument came from; the row's first, if it has no column."""
        return self.taken.get(name) or InputCell(self.start.argument, *self.position(name))

    def take(self, name: str, other: "Row", theirs: str = "") -> None:
        """Take an argument from another column, or from a row of another table."""
        theirs = theirs or name
        called = other.names.get(theirs, theirs)
        self.given[name] = other.given[theirs]
        self.taken[name] = other.source(theirs)
        if type(fault := self.given[name].tag) is Fault:
            self.refuse(name, fault.error(f"{theirs}: "))
        self.names = self.names | {name: called if other is self else f"{other.place}: {called}"}

    def reworded(self, message: str, name: str = "") -> str:
        """A message that starts with an argument, the one called `name` if that is known."""
        head, _, rest = message.partition(": ")
        return f"{self.names[name or head]}: {rest}" if (name or head) in self.names else message

    def error(self, code: str, reason: str, name: str) -> CellError:
        """This row's error, for a `reason` that starts with the argument `name`, if it has one."""
        reason = self.reworded(reason, name) if name else reason
        return CellError(code, f"{self.place}: {reason}", self.source(name))

    def reason(self, error: CellError) -> str:
        """The message of this row's error, less the row's place."""
        return error.message.removeprefix(f"{self.place}: ")

    def stop(self, name: str, problem: str) -> Stopped:
        """For a fault in the argument `name` that shows only beside the other rows."""
        return Stopped(self.error("#NUM!", f"{name}: {problem}", name))

    def arguments(self, function: Function) -> tuple[Given, ...]:
        return tuple(self.given.get(one.name) or read_cell(one, None) for one in function.params)

    def refuse(self, name: str, error: HydroError) -> None:
        """Make the row fail, with the argument `name` at fault."""
        self.given[name] = Given(None, 0.0, Fault(error.code, str(error.about(name))))


def rows_of(argument: str, table: Table) -> list[Row]:
    """The filled rows of `table`, which was given as `argument`."""
    rows = []
    for index in range(len(table)):
        place = ": ".join(filter(None, (argument, table.place(index))))
        position = partial(table.position, row=index)
        row = Row(place, InputCell(argument, *position("")), position)
        row.given = {name: table.given(name, index) for name in table.params}
        row.names = table.spellings
        rows.append(row)
    return rows


def label(row: Row, name: str = "id") -> str:
    """What a row's cell holds, as text; empty if it holds no text or number."""
    cell = row.given[name].cell
    return f"{cell:.15g}" if type(cell) is float else tidy(cell) if type(cell) is str else ""


class Outcome(NamedTuple):
    """A row's results and warnings or, if it failed, its error."""

    values: Mapping[str, Any]
    warnings: tuple[Graded, ...] = ()
    error: CellError | None = None
    #: The error's message, less the row's place.
    reason: str = ""

    def or_stop(self) -> Mapping[str, Any]:
        if self.error:
            raise Stopped(self.error)
        return self.values

    @property
    def doubts(self) -> list[Graded]:
        """The warnings that bear on a verdict, which advice does not."""
        return [warning for warning in self.warnings if warning.grade < Grade.ADVICE]

    def cells(self, columns: Iterable[str]) -> dict[str, Cell]:
        """Its values with a remark or, if it failed, its error in each of `columns`."""
        if self.error:
            return dict.fromkeys(columns, self.error) | {"verdict": "ERROR", "remark": self.reason}
        return {**self.values, "remark": " | ".join(self.doubts)}


def run_row(function: Function, row: Row, working: Working | None = None) -> Outcome:
    """Calculate one row. Its steps go into `working`, if one is given."""
    given = row.arguments(function)
    if working:
        working.add(Step("lookup", row.place.partition(": ")[2] or row.place, "", "", "", ""))
        own = Working()
        result = _calculated(function, given, own)
        working.steps += own.steps
    else:
        result = _remembered(function, given)
    if isinstance(result, Outcome):
        warnings = (Graded(row.reworded(str(one)), one.grade) for one in result.warnings)
        return Outcome(result.values, tuple(warnings))
    error = row.error(*result)
    return Outcome({}, error=error, reason=row.reason(error))


def run_quietly(function: Function, row: Row, working: Working | None = None) -> Any:
    """A row's values, with no search for warnings; or as terms of `working`. A failure is `Stopped`."""
    try:
        return _run(function, row.arguments(function), working)
    except HydroError as error:
        raise Stopped(row.error(error.code, str(error), error.argument or "")) from None


def run_rows(call: Call, function: Function, rows: Sequence[Row]) -> list[Outcome]:
    """Calculate each row. The call's working gets the errors first, and then the first rows' steps."""
    outcomes = [run_row(function, row) for row in rows]
    if working := call.working:
        for row, outcome in zip(rows, outcomes, strict=True):
            report(working, row, outcome)
        for row in rows[:MOST_SHOWN]:
            run_row(function, row, working)
        if len(rows) > MOST_SHOWN:
            rest = f"the last {len(rows) - MOST_SHOWN:,} rows"
            working.add(Step("lookup", "Not shown", "", "", rest, ""))
    return outcomes


def report(working: Working, row: Row, outcome: Outcome) -> None:
    """Enter a row's error or warnings in the working of the whole call."""
    if outcome.error:
        working.add(Step("lookup", "Not calculated", "", outcome.error.message, "", ""))
    for warning in outcome.warnings:
        working.warn(warning.about(row.place))


def level_with(rows: Sequence[Row], results: Sequence[Mapping[str, Cell]]) -> list[Any]:
    """`results` with an empty one for each other row of the range but its first, the header's.

    Each result then stands level with its input, when the two tables start in the same row.
    """
    placed: list[Mapping[str, Cell]] = [{}] * (rows[-1].start.row if rows else 0)
    for row, result in zip(rows, results, strict=True):
        placed[row.start.row - 1] = result
    return placed


class _Failure(NamedTuple):
    code: str
    reason: str
    argument: str


def _run(function: Function, given: Sequence[Given], working: Working | None) -> Any:
    """As `Call.run`, but the error of an unreadable argument says which it is."""
    for param, one in zip(function.params, given, strict=True):
        if type(one.tag) is Fault:
            raise one.tag.error(f"{param.name}: ").about(param.name)
    return Call(function, given, working).run()


def _calculated(
    function: Function, given: tuple[Given, ...], working: Working
) -> Outcome | _Failure:
    try:
        values = _run(function, given, working)
    except HydroError as error:
        return _Failure(error.code, str(error), error.argument or "")
    return Outcome({name: plain(value) for name, value in values.items()}, (*working.warnings,))


@lru_cache(maxsize=_REMEMBERED)
def _remembered(function: Function, given: tuple[Given, ...]) -> Outcome | _Failure:
    return _calculated(function, given, Unwritten())


def consult(name: str, *cells: Any) -> Any:
    """What the function `name` gives for single `cells`, of which any may be read already.

    An error says which argument is at fault.
    """
    return _consulted(name, tuple(map(plain, cells)))


@lru_cache(maxsize=16)  # a line's own size is often the last that was tried
def _consulted(name: str, cells: tuple[Any, ...]) -> Any:
    function = CATALOGUE[name]
    given = [
        cell if type(cell) is Given else read_cell(param, cell)
        for param, cell in zip_longest(function.params, cells)
    ]
    return _run(function, given, None)
