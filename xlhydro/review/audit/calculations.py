"""The calls that a recalculation made, gathered by formula, each with its working."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from typing import Literal, NamedTuple, TypeAlias

from xlhydro.cells import CellError, Value
from xlhydro.engine.values import flatten
from xlhydro.findings import HIDDEN_ERROR, UNCHECKED, WARNING, Finding, Kind, Place
from xlhydro.findings.wording import name_place, shown
from xlhydro.formula.rewriting import without_constants
from xlhydro.functions import CATALOGUE, explain
from xlhydro.functions.calling.explanation import Explanation
from xlhydro.functions.topics.review import MOST_CHECKED
from xlhydro.progress import tracked
from xlhydro.review.table_inputs import argument_area, row_of_warning, without_row_number
from xlhydro.trace.grades import Graded, doubt
from xlhydro.trace.working import Step
from xlhydro.workbook import Address, Area, DefinedName, HydroCall, Recalculation
from xlhydro.workbook.formula_forms import Forms

#: More copies of one formula than this are summarised; with other typed values, more than that.
MOST_COPIES, MOST_ALIKE = 3, 20
#: The workings of so many calls are kept for the report. Every call is checked all the same.
MOST_WORKINGS = 300
#: A summary shows one working for each set of equations, and lists its cases if they are few.
MOST_SAMPLES, MOST_LISTED = 4, 30

#: In our templates, "what-if" is a sensitivity table and "helper" only builds the status line.
Purpose: TypeAlias = Literal["design", "what-if", "helper"]

PRESENTING = "HYDRO_CONVERT", "HYDRO_VERSION"
_NO_WORKING = {*PRESENTING, *(n for n, f in CATALOGUE.items() if f.raw)}


class Case(NamedTuple):
    """One call or, in an array call, one element."""

    place: Place
    #: Which element, where that is not a cell of its own.
    element: str
    call: HydroCall
    explanation: Explanation


class Spread:
    """The least and the greatest value of one line of the working, and where they are."""

    __slots__ = ("high", "highest", "low", "lowest")

    def __init__(self, value: float, case: Case) -> None:
        self.low = self.high = value
        self.lowest = self.highest = case.place, case.element

    def add(self, value: float, case: Case) -> None:
        if value < self.low:
            self.low, self.lowest = value, (case.place, case.element)
        elif value > self.high:
            self.high, self.highest = value, (case.place, case.element)


def line_key(step: Step) -> tuple[str, str, str]:
    return step.symbol, step.name, step.unit


@dataclass(slots=True)
class CallSite:
    """One call in a formula's text, over all the formula's copies and all an array's elements."""

    first: HydroCall
    #: Whether the report has room for its working.
    worked: bool
    cases: int = 0
    failed: int = 0
    warned: int = 0
    #: The first case that took each set of equations; a failed one only if none succeeded.
    samples: dict[tuple[str, ...] | None, Case] = field(default_factory=dict)
    listed: list[Case] = field(default_factory=list)
    spreads: dict[tuple[str, str, str], Spread] = field(default_factory=dict)
    texts: Counter[str] = field(default_factory=Counter)

    def add(self, case: Case) -> None:
        result, steps, warnings, _ = case.explanation
        self.cases += 1
        self.warned += bool(warnings)
        if self.worked and self.cases <= MOST_LISTED:
            self.listed.append(case)
        if isinstance(result, CellError):
            self.failed += 1
            if self.worked and not self.samples:
                self.samples[None] = case
            return
        if isinstance(result, str):
            self.texts[result] += 1
        for step in steps if self.worked else steps[-1:]:
            if not isinstance(step.value, str):
                if spread := self.spreads.get(key := line_key(step)):
                    spread.add(step.value, case)
                else:
                    self.spreads[key] = Spread(step.value, case)
        if self.worked and len(self.samples) < MOST_SAMPLES:
            self.samples.pop(None, None)
            self.samples.setdefault(tuple(s.equation for s in steps if s.role == "step"), case)


@dataclass(slots=True)
class Calculation:
    """A formula with its calls, a set of like formulas, or a defined name."""

    #: The first cell of each formula or, for a name, of each formula that uses it.
    cells: list[Address]
    name: DefinedName | None = None
    purpose: Purpose = "design"
    #: Whether the formulas are copies of the first, and not just of its form.
    copies: bool = True
    #: Cells among the copies that hold something else.
    strays: list[Place] = field(default_factory=list)
    #: By the call's place in the formula, in the order in which they were made.
    sites: dict[int, CallSite] = field(default_factory=dict)


class CallExplainer:
    """Explains every call. `purposes` is for the formulas that are no part of the design."""

    def __init__(
        self, result: Recalculation, forms: Forms, purposes: dict[Address, Purpose]
    ) -> None:
        self.result, self.book = result, result.book
        self._found: dict[Finding, None] = {}
        self._workings = 0
        self._shared_warnings: dict[tuple[str | None, str], list[tuple[Value, ...]]]
        self._shared_warnings = defaultdict(list)
        self._hidden: set[tuple[Place, str, CellError]] = set()
        # MAP makes thousands of calls from one cell.
        self._visible = lru_cache(maxsize=1)(self._errors_shown)
        self._by_cell: dict[Address, list[HydroCall]] = defaultdict(list)
        by_name: dict[DefinedName, list[HydroCall]] = defaultdict(list)
        for call in result.calls:
            if call.defined_name:
                by_name[self._name(call)].append(call)
            elif call.cell:
                self._by_cell[call.cell].append(call)
        self.calculations = self._grouped(forms, purposes)
        cells = [(each, cell) for each in self.calculations for cell in each.cells]
        for calculation, cell in tracked("Looking for warnings", cells):
            self._take(calculation, self._by_cell[cell])
        for name, calls in by_name.items():
            users = list(dict.fromkeys(call.cell for call in calls if call.cell))
            self.calculations.append(Calculation(users, name))
            self._take(self.calculations[-1], calls)
        self.findings = list(self._found)

    def _name(self, call: HydroCall) -> DefinedName:
        name = self.book.name(call.defined_name or "", call.name_sheet)
        assert name is not None
        return name

    def _grouped(self, forms: Forms, purposes: dict[Address, Purpose]) -> list[Calculation]:
        copies: dict[tuple[str, Purpose, str], list[Address]] = defaultdict(list)
        for cell in sorted(self._by_cell, key=self.book.position):
            copies[cell.sheet, purposes.get(cell, "design"), forms[cell]].append(cell)
        found = []
        alike: dict[tuple[str, Purpose, str], list[Address]] = defaultdict(list)
        for (sheet, purpose, form), cells in copies.items():
            if len(cells) > MOST_COPIES:
                found.append(Calculation(cells, None, purpose))
            else:
                alike[sheet, purpose, without_constants(form)] += cells
        for (_, purpose, _), cells in alike.items():
            if len(cells) > MOST_ALIKE:
                found.append(Calculation(sorted(cells), None, purpose, copies=False))
            else:
                found += [Calculation([cell], None, purpose) for cell in cells]
        return sorted(found, key=lambda calculation: self.book.position(calculation.cells[0]))

    def _take(self, calculation: Calculation, calls: list[HydroCall]) -> None:
        design = calculation.purpose == "design"
        previous: dict[int, HydroCall] = {}
        for call in calls:
            if (site := calculation.sites.get(call.position)) is None:
                wanted = design and call.function not in _NO_WORKING
                self._workings += wanted
                site = CallSite(call, wanted and self._workings <= MOST_WORKINGS)
                calculation.sites[call.position] = site
            place = name_place(calculation.name) if calculation.name else call.cell
            assert place is not None
            if design and any(isinstance(cell, CellError) for cell in flatten(call.result)):
                self._hidden_errors(call, call.cell or place)
            # A name that 5,000 cells use is calculated for each of them.
            last, previous[call.position] = previous.get(call.position), call
            if last and (last.args, last.result) == (call.args, call.result):
                continue
            for case in self._cases(call, place):
                site.add(case)
                for warning in case.explanation.warnings if design else ():
                    if self._is_repeated(call, warning):
                        continue
                    if row := row_of_warning(self.book, call, warning):
                        said = Graded(without_row_number(str(warning)), warning.grade)
                        self._note(WARNING, row, "", said, call)
                    else:
                        self._note(WARNING, case.place, case.element, warning, call)

    def _is_repeated(self, call: HydroCall, warning: str) -> bool:
        """A network's nodes, links and map are separate calls, which all give its warnings.

        So do the calls that share a pump's route. A like table on another tab is another calculation.
        """
        if not (shared := {"nodes", "route"} & CATALOGUE[call.function].positions.keys()):
            return False
        home = argument_area(self.book, call, shared.pop()) or call.cell
        earlier, tables = self._shared_warnings[home and home.sheet, warning], call.args[:2]
        if tables in earlier:
            return True
        earlier.append(tables)
        return False

    def _note(self, kind: Kind, place: Place, element: str, text: str, call: HydroCall) -> None:
        message = f"{text} ({element})" if element else str(text)
        self._found[Finding(kind, place, message, call.function, grade=doubt(text).grade)] = None

    def _cases(self, call: HydroCall, place: Place) -> Iterator[Case]:
        if CATALOGUE[call.function].raw:
            yield Case(place, "", call, Explanation(call.result, [], []))
            return
        try:
            cases = explain(call.function, call.args)
            area = self._own_cells(call) if cases.shape == _shape(call.result) else None
            for explanation in islice(cases, MOST_CHECKED):
                position = explanation.position if len(cases) > 1 else ()
                yield Case(*_element(place, area, position), call, explanation)
        except Exception as error:  # a fault of ours in one call must not stop or pass the audit
            message = f"xlhydro failed to show its working ({error!r}); please report this"
            self._note(UNCHECKED, place, "", message, call)
            return
        if len(cases) > MOST_CHECKED:
            message = f"only the first {MOST_CHECKED:,} of {len(cases):,} cases were searched for warnings"
            self._note(UNCHECKED, place, "", message, call)

    def _area(self, cell: Address) -> Area:
        formula = self.book.formula(cell)
        assert formula is not None
        return self.result.area(formula)

    def _own_cells(self, call: HydroCall) -> Area | None:
        """The cells that show an array call's elements one for one, if any do."""
        if call.cell is None or call.defined_name:
            return None
        area = self._area(call.cell)
        if (area.height, area.width) != _shape(call.result):
            return None
        pairs = zip(area.cells(), flatten(call.result), strict=True)
        same = all(isinstance(v, CellError) or v == self.result.value(at) for at, v in pairs)
        return area if same else None

    def _errors_shown(self, cell: Address | None) -> set[CellError]:
        values = map(self.result.value, self._area(cell).cells() if cell else ())
        return {value for value in values if isinstance(value, CellError)}

    def _hidden_errors(self, call: HydroCall, place: Place) -> None:
        visible, seen = self._visible(call.cell), self._hidden
        area, shape = self._own_cells(call), _shape(call.result)
        for index, error in enumerate(islice(flatten(call.result), MOST_CHECKED)):
            if not isinstance(error, CellError) or error in visible or error.source:
                continue
            position = divmod(index, shape[1]) if shape and shape != (1, 1) else ()
            at, element = _element(place, area, position)
            if (at, element, error) not in seen:  # an outer call only passes it on
                seen.add((at, element, error))
                text = f"{error.code} {error.message}".rstrip()
                if isinstance(at, Address) and not element:
                    text += f"; the cell shows {shown(self.result.value(at))}"
                self._note(HIDDEN_ERROR, at, element, text, call)


def _shape(value: Value) -> tuple[int, ...]:
    return (len(value), len(value[0])) if isinstance(value, list) else ()


def _element(place: Place, area: Area | None, position: tuple[int, ...]) -> tuple[Place, str]:
    if not position:
        return place, ""
    row, column = position
    if area:
        return Address(area.sheet, area.top + row, area.left + column), ""
    return place, f"row {row + 1}, column {column + 1} of the call"
