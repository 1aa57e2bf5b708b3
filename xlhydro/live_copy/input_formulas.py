"""The formulas that parse an input: which of its forms it has, and the numbers in it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from xlhydro.cells import Cell, CellError
from xlhydro.frozen_copy.literals import long_text
from xlhydro.live_copy.compiler import PIN_TOLERANCE, InputKey, Variable
from xlhydro.live_copy.forms import NUMBER, Form
from xlhydro.trace.graph import Label

#: Gives the reference to the cell of a line, by that line's key.
CellLookup: TypeAlias = Callable[[Any], str]
#: What the line of an input shows for any error, so that a call that is not reached shows none.
AN_ERROR = "(an error)"
#: The decimal separator of whoever has the file open.
_POINT = "MID(1.5,2,1)"
#: A length for MID that is more than any number needs, so that it takes the rest of the text.
_REST_OF_TEXT = 99
_DIGITS = "{" + ",".join(f'"{sign}"' for sign in "0123456789-+E") + "}"


class WorkingLine(NamedTuple):
    """One line of a working sheet. `formula` is written once every line has its cell."""

    key: Any
    label: Label
    equation: str
    formula: Callable[[CellLookup], str]


class InputParser:
    """The lines that parse one input. They follow the line that holds it, whose key is `key`."""

    def __init__(
        self, key: InputKey, name: str, forms: Sequence[Form], listed: Callable[[Any, str], str]
    ) -> None:
        self.key, self.name, self.forms, self._listed = key, name, forms, listed
        self.choice = Variable(key, 0)
        self._texts = [form for form in forms if form.count and form != NUMBER]
        #: How many forms must be matched exactly. The names in any letter case come after them.
        self._exact = sum(not form.any_case for form in forms)
        self._ranges: dict[str, str] = {}

    @property
    def is_number(self) -> bool:
        return list(self.forms) == [NUMBER]

    @property
    def _not_a_number(self) -> str:
        return long_text(f"{self.name} is blank, text or an error, and not a number. ")

    def line_of(self, variable: Variable) -> Any:
        """The key of the line that holds a variable."""
        return variable if self._texts or not variable.number else self.key

    def lines(self) -> Iterator[WorkingLine]:
        if self.is_number:
            return
        label = Label(f"{self.name}: which choice", f"#{self.name}")
        yield WorkingLine(self.choice, label, "its place in the list of choices", self._which)
        for n in range(1, max((form.count for form in self._texts), default=0) + 1):
            text = Label(f"{self.name}: number {n}, as text", "")
            yield WorkingLine((self.key, "text", n), text, "", partial(self._text, n))
            label = Label(f"{self.name}: number {n}", f"{self.name}_{n}")
            yield WorkingLine(Variable(self.key, n), label, "", partial(self._number, n))

    def error_message(self, find: CellLookup) -> str:
        """A formula for what is wrong with the input, or "" if nothing is."""
        if self.is_number:
            return f'IF(ISNUMBER({find(self.key)}),"",{self._not_a_number})'
        unknown = f"{find(self.choice)}=0"
        if self._texts:
            limit = max(form.count for form in self._texts)
            numbers = ",".join(find(Variable(self.key, n + 1)) for n in range(limit))
            unknown = f"IF({unknown},TRUE,COUNT({numbers})<{self._own(find, 'count')})"
        message = long_text(f"{self.name} is not one of the choices that this copy follows. ")
        return f'IF({unknown},{message},"")'

    def _column(self, what: str) -> str:
        if what not in self._ranges:
            # Only the other forms are compared one by one, so their lists leave out the names.
            forms = self.forms[: self._exact]
            columns: dict[str, list[Any]] = {
                "choice": [n + 1.0 for n in range(len(forms))],
                "text": ["(a number)" if form == NUMBER else form.pieces[0] for form in forms],
                "between": [form.pieces[1] if form.count == 2 else "" for form in forms],
                "end": ["(a number)" if form == NUMBER else form.pieces[-1] for form in forms],
                "count": [float(form.count) for form in forms],
                "name": [form.pieces[0] for form in self.forms[self._exact :]],
            }
            self._ranges[what] = self._listed(tuple(columns[what]), f"{self.name}: {what}")
        return self._ranges[what]

    def _own(self, find: CellLookup, what: str) -> str:
        entry = f"INDEX({self._column(what)},{find(self.choice)})"
        return f"IFERROR({entry},0)" if self._exact < len(self.forms) else entry

    def _which(self, find: CellLookup) -> str:
        cell = find(self.key)
        which = self._which_exactly(cell) if set(self.forms[: self._exact]) - {NUMBER} else "0"
        if self._exact < len(self.forms):
            names = self._column("name")
            place = f"MATCH({cell},{names},0)"  # which takes * and ? for wildcards
            found = f"IF(UPPER(INDEX({names},{place}))=UPPER({cell}),{self._exact}+{place},NA())"
            which = f"IFERROR({found},{which})"
        if NUMBER in self.forms:
            which = f"IF(ISNUMBER({cell}),{self.forms.index(NUMBER) + 1},{which})"
        return which

    def _which_exactly(self, cell: str) -> str:
        choices, start = self._column("choice"), self._column("text")
        fits = f'EXACT({start}&"",{cell}&"")'
        if self._texts:
            end, count = self._column("end"), self._column("count")
            fits = (
                f"EXACT(LEFT({cell},LEN({start})),{start})*EXACT(RIGHT({cell},LEN({end})),{end})"
                f"*({count}+(LEN({cell})=LEN({start}))>0)"
            )
        if any(form.count == 2 for form in self._texts):
            fits += f"*(({count}<2)+ISNUMBER(FIND({self._column('between')},{cell}))>0)"
        return f"SUMPRODUCT(MAX({fits}*{choices}))"

    def _text(self, n: int, find: CellLookup) -> str:
        cell, start, end = find(self.key), self._own(find, "text"), self._own(find, "end")
        text = f"MID({cell},LEN({start})+1,LEN({cell})-LEN({start})-LEN({end}))"
        if any(form.count == 2 for form in self._texts):
            between = self._own(find, "between")
            cut = f"FIND({between},{text})"
            first = f"IF({self._own(find, 'count')}=2,LEFT({text},{cut}-1),{text})"
            text = first if n == 1 else f"MID({text},{cut}+LEN({between}),{_REST_OF_TEXT})"
        return f'IF({find(self.choice)}=0,"",IFERROR({text},""))'

    def _number(self, n: int, find: CellLookup) -> str:
        """Only a plain decimal counts: VALUE alone would take 1/2 for a date, and 1,200 for 1200."""
        cell, typed = find(self.key), find((self.key, "text", n))
        text = f'SUBSTITUTE({typed},".",{_POINT})'
        number, decimals = f"VALUE({text})", f"MAX(0,LEN({typed})-FIND({_POINT},{text}&{_POINT}))"
        plain = (
            f'IF(OR(ISNUMBER(FIND({{"E-","E+"}},{typed})),EXACT({number}&"",{text})),'
            f'LEFT(RIGHT({typed},4))<>",",'
            f"AND({decimals}<>3,EXACT(FIXED({number},{decimals},TRUE),{text})))"
        )
        known = f'SUMPRODUCT(LEN({text})-LEN(SUBSTITUTE({text},{_DIGITS},"")))'
        only_digits = f'{known}=LEN(SUBSTITUTE({text},{_POINT},""))'
        parsed = f'IF({only_digits},IF({plain},{number},""),"")'
        return f'IF(ISNUMBER({cell}),{cell},IFERROR({parsed},""))'


class JoinedParser(InputParser):
    """For an input that joins cells to texts. Each number is read from its own cell."""

    def lines(self) -> Iterator[WorkingLine]:
        for n in range(1, self.forms[0].count + 1):
            label, variable = (
                Label(f"{self.name}: number {n}", f"{self.name}_{n}"),
                Variable(self.key, n),
            )
            yield WorkingLine(variable, label, "", partial(own_formula, variable))

    def error_message(self, find: CellLookup) -> str:
        tests = (f"ISNUMBER({find(Variable(self.key, n + 1))})" for n in range(self.forms[0].count))
        return f'IF({"*".join(tests)},"",{self._not_a_number})'


def own_formula(key: Any, find: CellLookup) -> str:
    """The formula by which a case reads an input, or one number of it, from the user's sheet."""
    return find((key, "formula"))


def always_recalculated(formula: str) -> str:
    """The same formula, made volatile by a NOW() that is never reached.

    After opening a file, Calc does not pass an edit on through an array formula that it has not yet
    calculated, unless that is volatile. So whatever reads the array would keep its saved value.
    """
    return f"IF(TRUE,{formula},NOW())"


def unchanged(cell: str, value: Cell) -> str:
    """A formula for whether one cell still holds `value`."""
    value = AN_ERROR if isinstance(value, CellError) else value
    if isinstance(value, float):
        near = f"ABS({cell}-({value:.15G}))<={PIN_TOLERANCE * abs(value):.3G}"
        return f"IF(ISNUMBER({cell}),{near},FALSE)"
    if isinstance(value, bool):
        return f"{cell}={long_text(value)}"
    return f"EXACT({cell},{long_text(value or '')})"


def all_unchanged(cells: str, pinned: str) -> str:
    """An array formula for whether a range still holds what the range `pinned` does."""
    # A text such as "E-101" or "1-2" must not be used as a number, even in a branch that is not taken.
    now, then = (f"IF(ISNUMBER({area}),{area},0)" for area in (cells, pinned))
    near = f"ISNUMBER({cells})*(ABS({now}-{then})<={PIN_TOLERANCE:G}*ABS({then}))"
    same = f"IFERROR(IF(ISNUMBER({pinned}),{near},--EXACT({cells},{pinned})),0)"
    return f"MIN({same})=1"
