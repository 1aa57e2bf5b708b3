"""All that was typed in a call, for the checks that compare one value with the others."""

from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from xlhydro.functions.arguments.kind import Context, Given, Param
from xlhydro.functions.arguments.lists import ListOf, ValueList
from xlhydro.functions.arguments.tables import Table, samples
from xlhydro.units.dimensions import Dimension
from xlhydro.units.lookup import Unit


class TypedValue(NamedTuple):
    """An argument, or a cell that stands for one of its columns."""

    param: Param
    given: Given
    #: The argument that is the table, if it is a column.
    table: str = ""

    @property
    def name(self) -> str:
        return f"{self.table}, {self.param.name}" if self.table else self.param.name


#: A dozen checks go through the values of one call.
_LISTED: WeakKeyDictionary[Context, list[TypedValue]] = WeakKeyDictionary()


def typed_values(call: Context) -> list[TypedValue]:
    """Each argument, with a few cells in place of a table or a list."""
    if call not in _LISTED:
        _LISTED[call] = list(_typed_values(call))
    return _LISTED[call]


def _typed_values(call: Context) -> Iterator[TypedValue]:
    for param, given in zip(call.function.params, call.given, strict=True):
        whole = getattr(given.tag, "table", given.tag)  # a pump's curve holds a table
        if isinstance(whole, Table):
            yield from (TypedValue(*cell, param.name) for cell in whole.samples())
        elif isinstance(whole, ValueList) and isinstance(param.kind, ListOf):
            item = param.kind.item.but(name=param.name)
            yield from (TypedValue(item, one) for one in samples(whole.items))
        else:
            yield TypedValue(param, given)


def with_units(call: Context, dimension: Dimension) -> Iterator[tuple[TypedValue, Unit]]:
    """The arguments, `unit` included, that take this quantity and were given a unit."""
    for one in typed_values(call):
        kind = one.param.kind
        if type(one.given.tag) is Unit and dimension in getattr(kind, "measure", kind).dimensions:
            yield one, one.given.tag
