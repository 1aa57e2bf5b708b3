"""A parsed formula, the context in which it is evaluated, and a record of that evaluation."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from xlhydro.engine.values import Operand, Unevaluable
from xlhydro.formula.syntax import Call, Node, walk
from xlhydro.workbook import (
    Address,
    Area,
    DefinedName,
    Formula,
    FormulaError,
    HydroCall,
    Workbook,
    parse,
)


class Source:
    """The tree of a formula as it stands at (row, column). Copies of the formula share it."""

    __slots__ = ("column", "name", "positions", "row", "tree")

    def __init__(
        self, text: str, row: int = 1, column: int = 1, name: DefinedName | None = None
    ) -> None:
        try:
            self.tree: Node = parse(text)
        except FormulaError as error:
            raise Unevaluable(f"in the name {name.name}, {error}" if name else str(error)) from None
        self.row, self.column, self.name = row, column, name
        calls = (node for node in walk(self.tree) if isinstance(node, Call))
        self.positions = {id(call): position for position, call in enumerate(calls)}

    @classmethod
    def of_name(cls, name: DefinedName) -> "Source":
        return cls(name.text, name=name)


@dataclass(slots=True)
class Scope:
    source: Source
    #: The cells that the formula was entered in.
    area: Area
    #: The sheet that a reference without one means, and how far relative references move.
    sheet: str
    rows: int = 0
    columns: int = 0
    #: Whether a range where one value is expected gives an array.
    array: bool = True
    #: Whether the formula as a whole is an array formula.
    entered_as_array: bool = True
    #: Set inside an IF that stands within SUMPRODUCT or its like in a plain formula.
    nested_array: bool = False
    variables: Mapping[str, Operand] = field(default_factory=dict)

    @classmethod
    def of_formula(cls, formula: Formula, source: Source | None = None) -> "Scope":
        """A cell's formula. `source` may be that of any copy of it, to spare parsing it again."""
        sheet, row, column = first = formula.area.first
        source = source or Source(formula.text, row, column)
        area = formula.area if formula.kind == "array" else first.area
        array = formula.kind != "plain"
        return cls(source, area, sheet, row - source.row, column - source.column, array, array)

    @classmethod
    def outside_cells(cls, book: Workbook, source: Source) -> "Scope":
        """A defined name or a chart's series, as it would be in A1 of its own or the first sheet."""
        if not book.sheets:
            raise Unevaluable("the workbook has no worksheet")
        title = source.name.sheet if source.name else None
        sheet = (book.sheet(title or "") or book.sheets[0]).name
        return cls(source, Area(sheet, 1, 1, 1, 1), sheet)

    @property
    def cell(self) -> Address:
        return self.area.first

    def as_array(self) -> "Scope":
        return self if self.array else replace(self, array=True, nested_array=False)

    def as_entered(self) -> "Scope":
        """The scope of IF's condition, which only Ctrl+Shift+Enter makes an array in Excel."""
        if self.array and not self.entered_as_array:
            return replace(self, array=False, nested_array=True)
        return self


@dataclass(slots=True)
class Trace:
    """What is recorded during one attempt to evaluate one formula."""

    #: Blank rows and columns left on a range that is cut short.
    margin: int = 1
    #: The rows that such ranges are cut to, before that margin; 0 until one is met.
    rows: int = 0
    cut_short: bool = False
    #: A formula that was not calculated, on whose saved value this one depends.
    doubt: Address | None = None
    volatile: bool = False
    lambda_calls: int = 0
    calls: list[HydroCall] = field(default_factory=list)
    names: dict[tuple[DefinedName, str], Operand] = field(default_factory=dict)
    open_names: list[DefinedName] = field(default_factory=list)
