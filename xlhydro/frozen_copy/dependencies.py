"""Find the formulas and defined names that depend on the add-in, and constants to replace them."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from xlhydro.engine.interpreter import Interpreter
from xlhydro.engine.recalculated import interpreter_after
from xlhydro.engine.scope import Scope, Source
from xlhydro.engine.values import Unevaluable
from xlhydro.formula.printing import LONGEST_FORMULA, fixed_range
from xlhydro.formula.references import THIS_ROW, link_number, table_selection
from xlhydro.formula.tokens import Corner, Token, function_name, tokenize
from xlhydro.frozen_copy.literals import literal
from xlhydro.review.audit.sites import CallFinder
from xlhydro.workbook import Area, DefinedName, FormulaError, Recalculation, Workbook, is_addin_path
from xlhydro.workbook.links import linked_functions

#: A name that calls one of these may give each cell something else.
_POSITION_DEPENDENT = {"ROW", "COLUMN", "INDIRECT", "SINGLE", "LAMBDA"}


def addin_links(book: Workbook) -> set[int]:
    return {number for number, path in book.links.items() if is_addin_path(path)}


def _tokens(text: str) -> Iterator[Token]:
    with suppress(FormulaError):
        yield from tokenize(text)


def _linked_functions(book: Workbook) -> set[str]:
    """The functions called through a link to the add-in, which may be newer than this xlhydro."""
    functions: set[str] = set()
    for part in (book.part, *(sheet.part for sheet in book.sheets)):
        for element in book.package.stream(part, "row", "f", "formula", "formula1", "definedName"):
            functions |= linked_functions(element.text or "", book.links)
    return functions


class AddinDependencies:
    """What in a recalculated workbook depends on the add-in.

    A defined name that calls xlhydro is replaced by its value where possible. It is *unresolved* if
    it has no single value, as when it holds a relative reference. A formula that uses an unresolved
    name depends on the add-in too.
    """

    def __init__(self, result: Recalculation) -> None:
        self.book = book = result.book
        self._finder = CallFinder(book, _linked_functions(book))
        self._resolver = book.name_resolver
        self._links = addin_links(book)
        #: The new text of each name that needs the add-in; None if it is unresolved.
        self.names: dict[DefinedName, str | None] = {}
        self._unresolved: set[DefinedName] = set()
        values = _NameValues(result)
        while more := [
            n for n in book.names if n not in self.names and self.needs_addin(n.text, n.sheet)
        ]:
            for name in more:
                self.names[name] = None if self.varies(name) else values.text(name)
            self._unresolved = {name for name, text in self.names.items() if text is None}

    def needs_addin(self, text: str, sheet: str | None) -> bool:
        """Whether a formula calls xlhydro, directly or through an unresolved name."""
        return bool(self._finder.calls(text)) or self.uses_unresolved_name(text, sheet)

    def mark_unresolved(self, name: DefinedName) -> None:
        """Mark a name as having no single value, along with every name that uses it."""
        self.names[name] = None
        self._unresolved.add(name)
        for other in self.book.names:
            if other not in self._unresolved and self.uses_unresolved_name(other.text, other.sheet):
                self.mark_unresolved(other)

    def uses_unresolved_name(self, text: str, sheet: str | None) -> bool:
        """Whether a formula uses an unresolved name, or a name defined in the add-in."""
        if not (self._unresolved or "[" in text or ".xla" in text.lower()):
            return False
        return any(
            self._in_addin(token.prefix or "")
            or self._resolver.resolve(token, sheet) in self._unresolved
            for token in _tokens(text)
        )

    def _in_addin(self, prefix: str) -> bool:
        if (number := link_number(prefix)) is not None:
            return number in self._links
        return not self.book.sheet(prefix) and is_addin_path(prefix.partition("]")[0])

    def varies(self, name: DefinedName) -> bool:
        """Whether a name's value may depend on the cell that uses it."""
        seen, pending = {name}, [name]
        while pending:
            current = pending.pop()
            for token in _tokens(current.text):
                if _depends_on_position(token):
                    return True
                if (inner := self._resolver.resolve(token, current.sheet)) and inner not in seen:
                    seen.add(inner)
                    pending.append(inner)
        return False


def _depends_on_position(token: Token) -> bool:
    if token.kind == "area":
        corners = map(Corner.parse, token.text.split(":"))
        return not (token.prefix and all(c.fixed_row and c.fixed_column for c in corners))
    if token.kind == "table":
        return THIS_ROW in table_selection(token.text.partition("[")[2][:-1]).rows
    return token.kind == "call" and function_name(token.text) in _POSITION_DEPENDENT


class _NameValues:
    """Evaluates names against the recalculated cells."""

    def __init__(self, result: Recalculation) -> None:
        self.result = result

    @cached_property
    def _interpreter(self) -> Interpreter:
        return interpreter_after(self.result)

    def text(self, name: DefinedName) -> str | None:
        interpreter = self._interpreter
        try:
            scope = Scope.outside_cells(self.result.book, Source.of_name(name))
            value = interpreter.result(scope)
            # A name that chooses a range stays a range, for SUMIF and for charts.
            if isinstance(operand := interpreter.evaluate(scope.source.tree, scope), Area):
                return fixed_range(operand)
            if isinstance(value, list):
                text = "{" + ";".join(",".join(map(literal, row)) for row in value) + "}"
            else:
                text = literal(value)
        except Unevaluable:
            return None
        return text if len(text) <= LONGEST_FORMULA else None
