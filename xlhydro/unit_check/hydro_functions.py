"""Infer units through calls to xlhydro's functions, and to CONVERT."""

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from xlhydro.cells import CellError, Value
from xlhydro.engine.convert import convert
from xlhydro.engine.scope import Scope
from xlhydro.engine.values import Failure, Unevaluable
from xlhydro.formula.syntax import Binary, Call, Constant, Node, Reference
from xlhydro.formula.tokens import Corner
from xlhydro.functions import CATALOGUE, Function, Param, evaluate
from xlhydro.functions.arguments.pipes import Bore
from xlhydro.unit_check import declared
from xlhydro.unit_check.arithmetic import multiplied
from xlhydro.unit_check.cells import CellUnits
from xlhydro.unit_check.comparison import Mismatch, compare
from xlhydro.unit_check.fixes import name_with_basis, with_unit_appended
from xlhydro.unit_check.operators import Inferred
from xlhydro.unit_check.parsing import parse_unit, unit_in_label
from xlhydro.unit_check.quantity import (
    NO_POWERS,
    PER_CENT,
    PRESSURE,
    TEMPERATURE,
    Quantity,
    base_unit,
    near,
)
from xlhydro.unit_check.slip import Slip
from xlhydro.unit_check.worksheet_functions import WorksheetFunctionInference
from xlhydro.units import dimensions
from xlhydro.units.lookup import Basis
from xlhydro.workbook import Address, Area, HydroCall, Recalculation


class HydroFunctionInference(WorksheetFunctionInference):
    """`functions` names the xlhydro functions that the workbook has not redefined."""

    def __init__(self, result: Recalculation, cells: CellUnits, functions: Collection[str]) -> None:
        super().__init__(result, cells)
        self._functions = {n: CATALOGUE[n] for n in functions if not CATALOGUE[n].raw}
        self._tables = declared.ResultTables()
        self._columns_without_units: dict[tuple[Param, Area], list[tuple[Area, Param]]] = {}
        #: For each cell whose call takes its `unit` argument from another cell, that other cell.
        self._unit_cells: dict[Address | None, Address] = {}
        self._recorded_calls: dict[Address | None, list[HydroCall]] = defaultdict(list)
        for call in result.calls:
            self._recorded_calls[call.cell].append(call)

    def call(self, node: Call, scope: Scope) -> Inferred:
        function = self._functions.get(node.name) if node.prefix is None else None
        if node.name in ("CONVERT", "HYDRO_CONVERT") and len(node.args) >= 3:
            return self._conversion(node, scope, is_ours=function is not None)
        if function is None:
            return super().call(node, scope)
        inferred = self.infer_all(node.args, scope)
        if not (call := self._recorded_call(node, scope)):
            return self._unit_of_unevaluated_call(function, node)
        basis, is_fixed = declared.call_basis(function, call.args)
        with_bases = [] if is_fixed else self._pressures_with_basis(function, inferred)
        basis, before = with_bases[0].basis if with_bases else basis, len(self.slips)
        for index, known in enumerate(inferred[: len(function.params)]):
            if known is None:
                self.is_unsure |= _needs_a_unit(function.params[index], call.args[index])
            elif not isinstance(known, float):
                self._argument(
                    call,
                    index,
                    node=node.args[index],
                    inferred=known,
                    basis=basis,
                    is_marked=not with_bases,
                )
        self.slips[before:] = [
            self._with_unit_from_cell(slip, scope)._replace(function=function.name)
            for slip in self.slips[before:]
        ]
        if len(self.slips) > before + 1 and _errors_cancel(call, node, self.slips[before:]):
            del self.slips[before:]
        for asked in inferred[function.positions.get("unit", len(inferred)) :][:1]:
            if isinstance(asked, Area) and asked.size == 1:
                self._unit_cells[scope.cell] = asked.first
        if function.returns_table:
            return self._tables.result_unit(function, call)
        if not is_fixed and not with_bases and self._has_unmarked_pressures(function, call):
            basis = None
        unit = declared.result_unit(
            function, call.args, basis if len(self.slips) == before else None
        )
        return unit.at(scope.cell) if unit and not scope.source.name else unit

    def _recorded_call(self, node: Call, scope: Scope) -> HydroCall | None:
        source = scope.source
        key = source.name and source.name.name, source.positions[id(node)]
        calls = self._recorded_calls.get(scope.cell, ())
        return next((call for call in calls if (call.defined_name, call.position) == key), None)

    def _unit_of_unevaluated_call(self, function: Function, node: Call) -> Quantity | None:
        """The unit of a call in a branch that is not taken. It is known unless a cell chooses it."""
        place = function.positions.get("unit", len(node.args))
        if function.returns_table or not all(
            isinstance(a, Constant) for a in node.args[place:][:1]
        ):
            return None
        args = tuple(arg.value if isinstance(arg, Constant) else None for arg in node.args)
        return declared.result_unit(function, args, None)

    def _pressures_with_basis(self, function: Function, inferred: list[Inferred]) -> list[Quantity]:
        """The arguments known to be gauge or absolute, among those that may be on either basis."""
        units = (
            self.uniform_unit(inferred[i])
            for i in declared.shared_basis_arguments(function)
            if i < len(inferred)
        )
        return [unit for unit in units if unit and unit.is_gauge_or_absolute]

    @staticmethod
    def _has_unmarked_pressures(function: Function, call: HydroCall) -> bool:
        places = declared.shared_basis_arguments(function)
        return any(isinstance(call.args[i], float) for i in places if i < len(call.args))

    def _argument(
        self,
        call: HydroCall,
        index: int,
        node: Node,
        inferred: Inferred,
        basis: Basis | None,
        *,
        is_marked: bool,
    ) -> None:
        """Check one argument against the unit in which the function reads it.

        Unless `is_marked`, `basis` is not written in the call, but inferred from its first
        pressure.
        """
        function, arg = self._functions[call.function], call.args[index]
        param = function.params[index]
        if isinstance(inferred, Area) and declared.is_a_table(param):
            self._table(function, param, node=node, arg=arg, area=inferred)
            return
        if isinstance(arg, CellError):
            return
        if isinstance(inferred, Area) and (isinstance(arg, str) or _is_paired(arg)):
            units = self._units_of_texts(inferred, arg)
        else:
            units = self.units(inferred)
            self.is_unsure |= None in units and _needs_a_unit(param, arg)
        expected = declared.default_unit(param, basis)
        for actual in filter(None, units):
            if (
                actual.not_a_bore
                and not actual.parts
                and isinstance(declared.item_of(param).kind, Bore)
            ):
                use = f"{function.name} reads it as the bore"
                self.slips.append(Slip.of_size(node, actual, use))
            elif actual.evidence == "text":
                self._text_argument(
                    function, param, node=node, text=str(arg), actual=actual, expected=expected
                )
            elif not expected or actual.name == PER_CENT.name:
                continue  # a function that takes a fraction refuses 75, or reads it as 75%
            elif isinstance(mismatch := self.compared(actual, expected, rates=False), Mismatch):
                use = f"{function.name} reads a bare number for {param.name} as {{}}"
                replacement, advice = None, "put each value's unit beside it, and pass both columns"
                if len(units) == 1:
                    read = declared.accepted_dimensions(function, param, call.args)
                    if mismatch.what == "basis" and not is_marked:
                        read = ()  # a mark on one would become the basis of the others
                    replacement = with_unit_appended(node, actual, expected, mismatch, read=read)
                    advice = "correct the conversion, or join the number's unit on with &"
                if mismatch.what == "quantity":
                    advice = f"check the order of the arguments: {function.signature}"
                self.slips.append(
                    Slip(node, actual, expected, mismatch, use, replacement, advice=advice)
                )

    def _units_of_texts(self, area: Area, arg: Value) -> list[Quantity | None]:
        """What a label adds to `14 kPa`, in one cell or in two: that it is gauge, or is no bore."""
        if isinstance(arg, list):
            units = self.cells.within(area._replace(right=area.left))
        elif isinstance(known := self.cells.of(area.first), Quantity):
            return [known]
        else:
            units = [self.cells.stated.unit_of_text(area.first)]
        return [
            unit._replace(evidence="text", exact=False)
            for unit in units
            if unit and (unit.not_a_bore or name_with_basis(unit) != unit.name)
        ]

    def _with_unit_from_cell(self, slip: Slip, scope: Scope) -> Slip:
        """If a cell chooses the unit, make the fix refer to that cell, so that it stays right."""
        new, cell = slip.replacement, self._unit_cells.get(slip.actual.cell)
        if not (cell and isinstance(new, Binary)):
            return slip
        if new.right != Constant(f" {self.result.value(cell)}"):
            return slip
        fixed = cell[:2] != scope.cell[:2]
        corner = Corner(cell.row, cell.column, fixed, fixed).moved(-scope.rows, -scope.columns)
        unit = Reference(None if cell.sheet == scope.sheet else cell.sheet, corner, corner)
        return slip._replace(replacement=Binary("&", Binary("&", new.left, Constant(" ")), unit))

    def _text_argument(
        self,
        function: Function,
        param: Param,
        node: Node,
        text: str,
        actual: Quantity,
        expected: Quantity | None,
    ) -> None:
        """Check a number within a text that omits gauge or absolute, or a temperature's unit."""
        ending, tail = actual.name, f"({str(actual.basis)[0]})"
        if actual.powers == TEMPERATURE:
            expected = base_unit(dimensions.TEMPERATURE) if param.kind.names_the_fluid else None
            ending, tail = "", f" {actual.name}"
        else:
            basis = "absolute" if param.kind.names_the_fluid else expected and expected.basis
            expected = actual._replace(basis=basis, origin="", cell=None)
        if expected and isinstance(mismatch := compare(actual, expected), Mismatch):
            is_certain = actual.exact and text.endswith(ending) and not actual.shift
            replacement = _extended(node, tail) if is_certain else None
            use = f"its text does not say so, and {function.name} reads it as {{}}"
            advice = f"write the unit as {name_with_basis(actual)}"
            self.slips.append(
                Slip(node, actual, expected, mismatch, use, replacement, advice=advice)
            )

    def _table(self, function: Function, param: Param, node: Node, arg: Value, area: Area) -> None:
        if (lines := self._columns_without_units.get((param, area))) is None:
            lines = self._columns_without_units[param, area] = list(
                declared.columns_without_units(param, arg, area)
            )
        for column, item in lines:
            expected = declared.default_unit(item, None)
            use = f"the range gives {item.name} no unit, so {function.name} reads it as {{}}"
            for actual in filter(None, self.units(column)):
                if expected and isinstance(mismatch := compare(actual, expected), Mismatch):
                    advice = f'head it "{item.name} [{name_with_basis(actual)}]", within the range'
                    longer = self._with_headings(node, column) if column.top == area.top else None
                    self.slips.append(
                        Slip(node, actual, expected, mismatch, use, longer, advice=advice)
                    )

    def _with_headings(self, node: Node, column: Area) -> Node | None:
        """Extend a range up to the headings that give its units, if they were left out of it."""
        above = self.result.value(Address(column.sheet, column.top - 1, column.left))
        is_headed = column.width == 1 and isinstance(above, str) and unit_in_label(above)
        if is_headed and isinstance(node, Reference):
            return replace(node, first=node.first._replace(row=node.first.row - 1))
        return None

    def _conversion(self, node: Call, scope: Scope, *, is_ours: bool) -> Inferred:
        actual = self.first_argument(node, scope)
        names = [self.value(arg, scope) for arg in node.args[1:3]]
        if not (isinstance(names[0], str) and isinstance(names[1], str)):
            return None
        if is_ours != (node.name == "HYDRO_CONVERT"):
            return None
        source, target = parse_unit(names[0]), parse_unit(names[1])
        is_like = source and isinstance(actual, Quantity) and actual.powers == source.powers
        if not is_ours and not (is_like and target):
            with suppress(Unevaluable, Failure):  # gallons to litres, of a flow
                if convert(0.0, names[0], names[1]) == 0 and isinstance(actual, Quantity):
                    return multiplied(actual, convert(1.0, names[0], names[1]))
            return None
        if not (source and target) or source.powers != target.powers:
            return None
        basis = source.basis or target.basis
        if not self._converted_from(node, actual, source._replace(basis=basis)):
            return None
        carried = actual.basis if isinstance(actual, Quantity) else None
        if target.powers == TEMPERATURE and carried == "difference":
            return None
        basis = target.basis or source.basis or (carried if target.powers == PRESSURE else None)
        unit = target._replace(basis=basis).returned_by(node.name)
        return unit if scope.source.name else unit.at(scope.cell)

    def _converted_from(self, node: Call, actual: Inferred, source: Quantity) -> bool:
        if not isinstance(actual, Quantity) or actual.evidence == "text":
            return True
        if self.check(node.args[0], actual, source, f"{node.name} converts it from {{}}"):
            return True
        as_read = actual.exact and not (actual.parts or actual.factors or actual.shift)
        if node.name == "HYDRO_CONVERT" and actual.powers == source.powers and as_read:
            right = Constant(name_with_basis(actual))
            self.slips[-1] = self.slips[-1]._replace(replacement=right, replaced=node.args[1])
        return False


def _errors_cancel(call: HydroCall, node: Call, slips: list[Slip]) -> bool:
    """Whether arguments that are all in one wrong unit give the right result, as in a ratio."""
    if len({slip.mismatch for slip in slips}) > 1 or slips[0].mismatch.what != "scale":
        return False
    args = [
        arg * slips[0].mismatch.needed
        if isinstance(arg, float) and any(slip.node is part for slip in slips)
        else arg
        for arg, part in zip(call.args, node.args, strict=True)
    ]
    right = evaluate(call.function, args) if args != list(call.args) else None
    return (
        isinstance(right, float)
        and isinstance(call.result, float)
        and near(right, call.result, 1e-9)
    )


def _needs_a_unit(param: Param, arg: Value) -> bool:
    """Whether a bare number is given for a quantity that has a unit."""
    unit = declared.default_unit(param, None)
    first = arg[0][0] if isinstance(arg, list) else arg
    return isinstance(first, float) and bool(first and unit and unit.powers != NO_POWERS)


def _is_paired(arg: Value) -> bool:
    """Whether a range is of values beside their units."""
    return isinstance(arg, list) and len(arg[0]) == 2 and any(isinstance(r[1], str) for r in arg)


def _extended(node: Node, tail: str) -> Node:
    if isinstance(node, Binary) and isinstance(node.right, Constant):
        return replace(node, right=Constant(f"{node.right.value}{tail}"))
    return Binary("&", node, Constant(tail))
