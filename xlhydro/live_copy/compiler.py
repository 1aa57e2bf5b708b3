"""Compile a function to a program, by running its own code on symbolic numbers."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from xlhydro.errors import HydroError
from xlhydro.functions import Function
from xlhydro.functions.arguments.kind import BLANK, Given, Param
from xlhydro.functions.calling.call import Call
from xlhydro.live_copy.fits import fitted_state
from xlhydro.live_copy.fitting_losses import fitting_k
from xlhydro.live_copy.forms import Form, parse_form
from xlhydro.live_copy.solver import secant_root
from xlhydro.reference.states import State
from xlhydro.trace import graph
from xlhydro.trace.grades import Grade, out_of_range
from xlhydro.trace.graph import Evaluator, Expr, make
from xlhydro.trace.programs import Program, explore, merged
from xlhydro.trace.symbolic import NUMBER_PLACEHOLDER, Run, Symbolic, ValueNeeded, expr_of
from xlhydro.trace.working import Real, Role, Step, Working
from xlhydro.units.lookup import Unit

STAND_INS = {"state": fitted_state, "root": secant_root, "fitting": fitting_k}
#: A pinned number may differ by this much, since it may come from a fitted property.
PIN_TOLERANCE = 1e-7
PINNED = "is pinned: this copy follows it only at"
#: The most paths that are followed through a function's `if`s, for one choice of texts.
_MAX_RUNS, _MAX_RUNS_OF_A_CHECK = 150, 12


class InputKey(NamedTuple):
    """An input: one cell of an argument. The second cell of an argument is its unit."""

    argument: int
    cell: int = 0


class Variable(NamedTuple):
    """One of the numbers in an input, from 1; or, with 0, which of its forms it has."""

    key: InputKey
    number: int


class Task(NamedTuple):
    function: Function
    #: If the result is `HYDRO_CHECK`'s verdict on the call, the grades of warning that it gives.
    check: frozenset[Grade]
    #: The forms that each input may have.
    forms: Mapping[InputKey, Sequence[Form]]
    #: The inputs that are typed in the formula itself.
    fixed: frozenset[InputKey]
    #: The numbers in each input of one case. An input that cannot be followed is pinned to these.
    example: Mapping[Variable, float]
    #: The combinations of forms to compile, with every prefix of each; None for all.
    wanted: frozenset[tuple[int, ...]] | None = None
    stand_ins: Mapping[str, Any] = STAND_INS


def input_name(function: Function, key: InputKey) -> str:
    return function.params[key.argument].name + "'s unit" * key.cell


def compiled(task: Task) -> Program | None:
    """None if the function cannot be compiled, for any reason. Its calls are then pinned."""
    keys = list(task.forms)

    def over(chosen: tuple[int, ...]) -> Program | None:
        if task.wanted is not None and chosen not in task.wanted:
            return None
        if len(chosen) == len(keys):
            forms = {key: task.forms[key][n] for key, n in zip(keys, chosen, strict=True)}
            return _FormCompiler(task, forms).program()
        key = keys[len(chosen)]
        programs = [over((*chosen, n)) for n in range(len(task.forms[key]))]
        if len(programs) == 1:
            return programs[0]
        missing = f"{input_name(task.function, key)}: this copy has no formulas for that choice"
        return merged(make("variable", (), Variable(key, 0)), programs, missing)

    try:
        return over(())
    # Such as a RecursionError from a long chain of decisions, or a result that is no number.
    except Exception:
        return None


class _FormCompiler:
    """Compiles the function for one form of each input, pinning the inputs that it must."""

    def __init__(self, task: Task, forms: Mapping[InputKey, Form]) -> None:
        self.task, self.forms = task, forms
        self.values = Evaluator(task.example)
        self.variables = {
            key: [Variable(key, n + 1) for n in range(form.count)] for key, form in forms.items()
        }
        self.pinned: set[Variable] = set()
        #: Whether fixed values are symbolic too, so that the steps from them are shown.
        self.shows_fixed = True

    def program(self) -> Program | None:
        check = bool(self.task.check)

        def start(forced: Sequence[bool]) -> Run:
            return Run(self.values, forced, self.task.stand_ins, branches=not check)

        while True:
            try:
                limit = _MAX_RUNS_OF_A_CHECK if check else _MAX_RUNS
                return explore(start, self._result, limit, one_path=check)
            except ValueNeeded as needed:
                if more := needed.variables - self.pinned:
                    self.pinned |= more
                elif self.shows_fixed:
                    self.shows_fixed = False
                else:
                    return None

    def _result(self, run: Run) -> Expr | None:
        function = self.task.function
        try:
            given = [self._given(run, n, param) for n, param in enumerate(function.params)]
            result = _LiveCall(function, given, run, check=self.task.check).run()
        except (HydroError, _Warned):
            return None
        except Exception:  # a library has met a symbolic number, and does not say which
            raise ValueNeeded(self._unpinned()) from None
        if self.task.check:
            return graph.value("OK")
        if isinstance(result, str) and NUMBER_PLACEHOLDER in result:
            raise ValueNeeded(self._unpinned())
        return expr_of(result)

    def _unpinned(self) -> frozenset[Variable]:
        return frozenset(v for found in self.variables.values() for v in found) - self.pinned

    def _given(self, run: Run, position: int, param: Param) -> Given:
        keys = [key for key in self.forms if key.argument == position]
        variables = [variable for key in keys for variable in self.variables[key]]
        present = [self.task.example.get(variable, math.nan) for variable in variables]
        parsed = parse_form(param, tuple(self.forms[key] for key in keys), present)
        if parsed is None:
            raise HydroError(f"{param.name} cannot be read")
        numbers = [self._number(run, *pair) for pair in zip(variables, present, strict=True)]
        given = parsed.given(run, param.name, numbers)
        is_magnitude = param.kind.dimensions and given.tag is not BLANK
        if type(given.value) is Symbolic or (is_magnitude and given.value and self.shows_fixed):
            tag = given.tag
            dimension = tag.dimension if type(tag) is Unit else param.kind.dimensions[0]
            fixed = self.task.fixed.issuperset(keys)
            source = f"typed as {given.typed}" if fixed else ""
            value = run.number(given.value).labelled(
                param.name, param.symbol, dimension.label, source
            )
            given = given._replace(value=value)
        return given

    def _number(self, run: Run, variable: Variable, present: float) -> Real:
        number = run.number(make("variable", (), variable))
        if variable not in self.pinned:
            return number
        name = input_name(self.task.function, variable.key)
        if present != present:
            raise HydroError(f"{name} has no value to be pinned to")
        near = abs(number - present) <= PIN_TOLERANCE * abs(present)
        run.holds(near, f"{name} {PINNED} {present:.6g}")
        return present


class _Warned(Exception):
    """On this path HYDRO_CHECK gives a warning, which formulas cannot reproduce."""


class _CheckWorking(Working):
    """A working that keeps only the values that the cautions read."""

    def __init__(self, values: dict[str, Real], grades: frozenset[Grade]) -> None:
        super().__init__(values=values)
        self._grades = grades

    def add(self, line: Step) -> Real:
        self.steps.append(line)
        if line.symbol and not isinstance(line.value, str):
            self.values[line.symbol] = line.value
        return line.value

    def derive(
        self, role: Role, value: Real, symbol: str, name: str, unit: str, source: str = ""
    ) -> Real:
        value = self.add(Step(role, name, symbol, "", value, unit, source))
        return 0.0 if role == "result" else value

    def warn(self, warning: str) -> None:
        if out_of_range(warning).grade in self._grades:
            raise _Warned
        super().warn(warning)


class _LiveCall(Call):
    def __init__(
        self, function: Function, given: list[Given], run: Run, *, check: frozenset[Grade]
    ) -> None:
        super().__init__(function, given, _CheckWorking(run.named, check) if check else None)
        self._run = run

    def holds(self, condition: Real) -> bool:
        return self._run.holds(condition)

    @property
    def density(self) -> Real:
        density = super().density
        is_state = isinstance(density, State)
        return self.fluid_property("density", "ρ", "kg/m³") if is_state else density

    def fluid_property(self, name: str, symbol: str, unit: str) -> Real:
        value = super().fluid_property(name, symbol, unit)
        if self.working or self.state is None:
            return value
        return self.looked_up(value, symbol, name.capitalize(), unit, self.state.source_of(name))

    def looked_up(self, value: Real, symbol: str, name: str, unit: str, source: str) -> Real:
        return self._run.number(value).labelled(name, symbol, unit, source)
