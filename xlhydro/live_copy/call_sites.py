"""Each call in a workbook, with the formula and the present value of each of its inputs."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from xlhydro.cells import Value, as_grid
from xlhydro.engine.recalculated import interpreter_after
from xlhydro.engine.scope import Scope, Source
from xlhydro.engine.values import Unevaluable
from xlhydro.errors import HydroFileError
from xlhydro.findings.wording import name_place
from xlhydro.formula.printing import fixed_range
from xlhydro.formula.rewriting import Span, replace_spans
from xlhydro.formula.syntax import (
    Binary,
    Call,
    Constant,
    Name,
    Node,
    Reference,
    TableReference,
    Unary,
    walk,
)
from xlhydro.frozen_copy.dependencies import AddinDependencies
from xlhydro.frozen_copy.literals import long_text
from xlhydro.frozen_copy.precedents import Precedents, References
from xlhydro.functions import CATALOGUE, Function, evaluate
from xlhydro.live_copy.choices import Choices
from xlhydro.live_copy.error_handlers import ErrorHandlers
from xlhydro.live_copy.rewriting import Unmovable, relocation_edits
from xlhydro.review.audit.sites import CallFinder
from xlhydro.workbook import (
    Address,
    Area,
    DefinedName,
    Formula,
    HydroCall,
    Recalculation,
    relative_form,
)

#: A placeholder in a formula for the `Use` with this number, until its result has a cell.
RESULT, RESULTS = "\x01{}\x01", re.compile("\x01([0-9]+)\x01")
NOT_CHECKED = "not checked in this copy. "
#: In cells. Of a larger range, a pinned formula stores only the part that is filled.
_LARGEST_STORED = 1000


class Argument(NamedTuple):
    #: In a form that works on any sheet; "" if it is typed in the call, or skipped.
    formula: str
    value: Value
    #: Its cells, if it is no more than a reference to them.
    area: Area | None = None
    read: References = References([], [], [], False)
    joined: "Joined | None" = None


class Joined(NamedTuple):
    """An argument such as `"water "&B2&" C"`: its texts, and the cell between each two."""

    pieces: tuple[str, ...]
    numbers: tuple[Argument, ...]


@dataclass(eq=False)
class CallSite:
    """One call; or, with no `function`, a whole formula that is pinned to the cells it reads."""

    where: str
    text: str
    function: Function | None
    arguments: list[Argument]
    result: Value
    #: Whether the present inputs reach it.
    reached: bool = True
    #: Equal for the calls of a filled-down column.
    group_key: Hashable = None
    #: None for a call in a defined name.
    cell: Address | None = None
    #: Why it is pinned, if not for its function's sake.
    reason: str = ""
    #: The places of this call, and of others that are just like it, as the engine records them.
    places: list[Hashable] = field(default_factory=list)

    @property
    def is_check(self) -> bool:
        return bool(self.function and self.function.name == "HYDRO_CHECK")


class Use(NamedTuple):
    """A place in a formula that shows the result of a call."""

    site: CallSite
    #: The text of each argument as it stands there. None are given for a use within the working.
    arguments: Sequence[str] = ()


class CallSites:
    def __init__(
        self, result: Recalculation, dependencies: AddinDependencies, trusted: set[Address]
    ) -> None:
        self._result, self._dependencies, self._book = result, dependencies, result.book
        self._run, self._finder = interpreter_after(result), CallFinder(result.book)
        self.precedents = Precedents(result)
        self.choices = Choices(self.precedents, self._run)
        self._reached = {place_of(call) for call in result.calls}
        self.all: list[CallSite] = []
        self.uses: list[Use] = []
        #: The first site of each that are just alike, and its placeholder in the working.
        self._known: dict[Hashable, tuple[CallSite, str]] = {}
        #: What takes the place of each call, in each formula and name that has any.
        self.edits: dict[Address | DefinedName, dict[Span, str]] = {}
        dependent = {
            f.area.first
            for f in self._book.formulas()
            if dependencies.needs_addin(f.text, f.area.sheet)
        }
        self.error_handlers = ErrorHandlers(
            self.precedents, self._run, dependent, set(dependencies.names), trusted, self._unchanged
        )
        self._read_names()
        for formula in self._book.formulas():
            # Reading the names may have left some more of them without a value.
            is_dependent = dependencies.uses_unresolved_name(formula.text, formula.area.sheet)
            if is_dependent or formula.area.first in dependent:
                self._read_formula(formula)
            elif ErrorHandlers.may_be_in(formula.text):
                with suppress(Unevaluable):
                    self._edit(formula.area.first, formula.text, Scope.of_formula(formula))

    def typed_numbers(self) -> Iterator[tuple[Address, float]]:
        """Each number that is typed in a cell on which a call depends."""
        areas = (area for site in self.all for one in site.arguments for area in one.read.areas)
        for at in self.precedents.behind(areas):
            if not self._book.formula(at) and isinstance(value := self._book.value(at), float):
                yield at, value

    def _read_names(self) -> None:
        for name in self._book.names:
            value = self._dependencies.names.get(name, "")
            if value is None or not (value or ErrorHandlers.may_be_in(name.text)):
                continue
            try:
                scope = Scope.outside_cells(self._book, Source.of_name(name))
                self._edit(name, name.text, scope)
            except (Unmovable, Unevaluable):
                if value:
                    self._dependencies.mark_unresolved(name)

    def _read_formula(self, formula: Formula) -> None:
        first, result = formula.area.first, self._result
        try:
            if first in result.unevaluated or first in result.doubtful:
                raise Unmovable("it could not be recalculated")
            if self._dependencies.uses_unresolved_name(formula.text, first.sheet):
                raise Unmovable("it uses a name that has no one value")
            self._edit(first, formula.text, Scope.of_formula(formula))
        except (Unmovable, Unevaluable) as error:
            self.edits[first] = {(0, len(formula.text)): self._whole(formula, str(error))}

    def _edit(self, owner: Address | DefinedName, text: str, scope: Scope) -> None:
        calls = self._calls(owner, text, scope)
        if edits := self.error_handlers.propagating_errors(
            text, scope.source.tree, scope, calls, None
        ):
            self.edits[owner] = edits

    def _calls(self, owner: Address | DefinedName, text: str, scope: Scope) -> dict[Span, str]:
        where = str(owner) if isinstance(owner, Address) else name_place(owner)
        nodes = [node for node in walk(scope.source.tree) if isinstance(node, Call)]
        # What takes the place of each call, here and in an argument that is moved to the working.
        edits: dict[Span, str] = {}
        moved: dict[Span, str] = {}
        # The rows of a list may each have names of their own, such as line_7_flow.
        form = re.sub(r"(?<=_)[0-9]+(?=_)", "", relative_form(text, *scope.cell[1:]))
        for position, name in sorted(self._finder.calls(text).items(), reverse=True):
            node = nodes[position]
            place = (owner if isinstance(owner, Address) else owner[:2], position)
            pairs = list(zip(node.args, node.arg_spans, strict=True))
            try:
                arguments = [self._argument(text, *pair, scope, moved) for pair in pairs]
                # As INDEX(…, 0) does while there is no row to look at.
                spread = any(type(one.value) is list and not one.area for one in arguments)
                if spread and not scope.array and place not in self._reached:
                    raise Unmovable("the size of an argument is not known")
            except (Unmovable, Unevaluable):
                if place in self._reached:
                    raise
                instead = long_text(NOT_CHECKED) if name == "HYDRO_CHECK" else "NA()"
                edits[node.span] = moved[node.span] = instead
                continue
            key = (name, *(one.formula or repr(one.value) for one in arguments))
            if key not in self._known:
                result = evaluate(name, [one.value for one in arguments])
                site = CallSite(where, text[slice(*node.span)], CATALOGUE[name], arguments, result)
                site.reached, site.group_key = False, (scope.sheet, form, position)
                site.cell = owner if isinstance(owner, Address) else None
                self._add(key, site)
            site, moved[node.span] = self._known[key]
            site.reached |= place in self._reached
            site.places.append(place)
            typed = [
                self._as_typed(text, *pair, argument, scope, edits)
                for pair, argument in zip(pairs, arguments, strict=True)
            ]
            edits[node.span] = self._placeholder(site, typed)
            # Of an array, @ takes the first cell; of a range, the one in its own row.
            if (outer := nodes[position - 1]).name == "SINGLE" and outer.args[0] is node:
                first = "INDEX({},1,1)" if isinstance(site.result, list) else "{}"
                for each in (edits, moved):
                    each[outer.span] = first.format(each[node.span])
        return edits

    def _add(self, key: Hashable, site: CallSite) -> None:
        self.all.append(site)
        self._known[key] = site, self._placeholder(site, ())

    def _placeholder(self, site: CallSite, arguments: Sequence[str]) -> str:
        self.uses.append(Use(site, arguments))
        return RESULT.format(len(self.uses) - 1)

    def _as_typed(
        self,
        text: str,
        node: Node,
        span: Span,
        argument: Argument,
        scope: Scope,
        edits: dict[Span, str],
    ) -> str:
        if not argument.formula:
            return ""
        if argument.area:  # @ is not in every spreadsheet program
            is_call = isinstance(node, Call)
            return _reference(argument.area, scope) if is_call else text[slice(*span)]
        handled = self.error_handlers.propagating_errors(text, node, scope, edits, None)
        return replace_spans(text, span, handled)

    def _argument(
        self, text: str, node: Node, span: Span, scope: Scope, edits: dict[Span, str]
    ) -> Argument:
        run = self._run
        operand = run.evaluate(node, scope)
        value = run.whole(operand)
        if all(isinstance(part, Constant | Unary | Binary) for part in walk(node)):
            return Argument("", value)
        read = self.precedents.of(node, scope.cell)
        is_range = self._is_range(node, text[slice(*span)], scope)
        if isinstance(operand, Area) and is_range:
            if operand.size != len(grid := as_grid(value)) * len(grid[0]):
                raise Unmovable("an argument is a whole column or row")
            return Argument(fixed_range(operand), value, operand, read)
        if not scope.array and run.whole(run.evaluate(node, scope.as_array())) != value:
            raise Unmovable("an argument takes one cell of a range by its own row or column")
        moved = relocation_edits(text, span, scope.cell, self._dependencies, edits)
        formula = replace_spans(
            text, span, self.error_handlers.propagating_errors(text, node, scope, edits, moved)
        )
        return Argument(formula, value, None, read, self._joined(node, scope))

    def _joined(self, node: Node, scope: Scope) -> Joined | None:
        parts = [node]
        while isinstance(first := parts[0], Binary) and first.operator == "&":
            parts[:1] = first.left, first.right
        pieces, numbers = [""], []
        for part in parts:
            if isinstance(part, Constant) and isinstance(part.value, str):
                pieces[-1] += part.value
                continue
            area = self._run.evaluate(part, scope) if isinstance(part, Reference) else None
            if not (isinstance(area, Area) and area.size == 1):
                return None
            numbers.append(Argument(fixed_range(area), self._run.whole(area), area))
            pieces.append("")
        return Joined(tuple(pieces), tuple(numbers)) if numbers and any(pieces) else None

    def _is_range(self, node: Node, text: str, scope: Scope) -> bool:
        """Whether an argument that gives a range will always give that one."""
        if isinstance(node, Call) and node.name == "SINGLE":
            return isinstance(node.args[0], Reference)
        if isinstance(node, Name):
            return self._book.area(text, scope.sheet) is not None
        return isinstance(node, Reference | TableReference)

    def _whole(self, formula: Formula, reason: str) -> str:
        first, result = formula.area.first, self._result
        read = self.precedents.of_formula(formula)
        if read.has_dynamic_references:
            raise HydroFileError(
                f"cannot make {first} live: {reason}, and which cells it reads cannot be told; "
                "refer to them directly, or freeze the workbook without --live"
            )
        value = self._values(result.area(formula))
        site = CallSite(str(first), formula.text, None, [], value, cell=first, reason=reason)
        return self._pinned(first, site, read.areas, Scope.of_formula(formula))

    def _unchanged(self, areas: list[Area], scope: Scope, in_place: bool) -> str:
        """A placeholder for TRUE while these cells hold what they do now, and otherwise #N/A."""
        name = scope.source.name
        where, cell = (name_place(name), None) if name else (str(scope.cell), scope.cell)
        site = CallSite(where, "", None, [], True, cell=cell, reason="it catches an #N/A today")
        placeholder = self._pinned(key := (where, *areas), site, areas, scope)
        return placeholder if in_place else self._known[key][1]

    def _pinned(self, key: Hashable, site: CallSite, areas: Iterable[Area], scope: Scope) -> str:
        """Make the contents of `areas` the arguments of `site`, and give its placeholder."""
        contents = [part for area in dict.fromkeys(areas) for part in self._contents(area, scope)]
        if key not in self._known:
            site.arguments = [argument for argument, _ in contents]
            self._add(key, site)
        return self._placeholder(self._known[key][0], [typed for _, typed in contents])

    def _contents(self, area: Area, scope: Scope) -> Iterator[tuple[Argument, str]]:
        """The filled part of a range, and a count that tells if the rest is filled in.

        With each comes its text for the formula in `scope`.
        """
        sheet = self._book.sheet(area.sheet)
        assert sheet is not None
        if (formula := self._book.formula(area.first)) and area.size == 1:
            spill = self._result.area(formula)
            area = spill if formula.kind == "dynamic" and spill.first == area.first else area
        used = area
        if area.size > _LARGEST_STORED:
            filled = [at for at in sheet.values if area.holds(Address(area.sheet, *at))]
            rows, columns = zip((area.top, area.left), *filled, strict=True)
            used = area._replace(bottom=max(rows), right=max(columns))
            rest = "COUNTA({})-COUNTA({})"
            typed = rest.format(_reference(area, scope), _reference(used, scope))
            yield Argument(rest.format(fixed_range(area), fixed_range(used)), 0.0), typed
        yield Argument(fixed_range(used), self._values(used), used), _reference(used, scope)

    def _values(self, area: Area) -> Value:
        return self._result.grid(area) if area.size > 1 else self._result.value(area.first)


def _reference(area: Area, scope: Scope) -> str:
    """A reference that moves with its formula, when that is copied to another row or tab."""
    if scope.source.name:
        return fixed_range(area)
    return area.a1 if area.sheet == scope.sheet else str(area)


def place_of(call: HydroCall) -> Hashable:
    owner = (call.defined_name, call.name_sheet) if call.defined_name else call.cell
    return owner, call.position
