"""The loss coefficient of a list of fittings in a bore, and the `k` that may be such a list."""

import re
from collections.abc import Hashable, Iterator
from functools import reduce
from operator import add

import numpy as np

from xlhydro.core import valves
from xlhydro.core.ducts import Duct
from xlhydro.core.friction import TURBULENT_LIMIT
from xlhydro.core.pipe import mean_velocity
from xlhydro.core.pressure import dynamic_pressure
from xlhydro.errors import HydroError, HydroNumError, HydroValueError, quoted
from xlhydro.functions.arguments.fittings import Items
from xlhydro.functions.arguments.kind import BLANK, NOTHING, Context, Given, Param
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, Measure
from xlhydro.reference.fittings import DARBY, Fitting, change_of_bore_k
from xlhydro.reference.pipes import Pipe, dn_of, nps_of
from xlhydro.reference.standards import CRANE
from xlhydro.trace.grades import advice, doubt
from xlhydro.trace.symbolic import run_of
from xlhydro.trace.working import Real, found, plain, step
from xlhydro.units.dimensions import NUMBER
from xlhydro.units.duct_text import NO_FITTINGS_IN_A_DUCT
from xlhydro.units.fittings_text import (
    BoreChange,
    FlowCoefficient,
    Item,
    read_fittings,
    size_or_count,
)
from xlhydro.units.lookup import Unit
from xlhydro.units.sprinklers import as_a_sprinkler

#: The arguments whose bore a `k` refers to.
_BORES = ("diameter", "d2")
_LETTER = re.compile(r"[^\W\d_]")
_METRIC_SIZE = re.compile(r"DN|mm|[2-9][0-9](?:[.,][0-9]+)? ?[x×]", re.IGNORECASE)


def _may_be_inches(count: float, size: Given) -> bool:
    """Whoever types a pipe's size in metric terms, or leaves it to be chosen, means a count."""
    if type(size.tag) is Unit:
        return size.tag.system != "metric"
    if type(size.tag) is Pipe:
        is_there = re.search(rf"(?<![0-9.,]){count:g}(?![0-9])", size.typed)
        return bool(is_there) and not _METRIC_SIZE.search(size.typed)
    return size.tag is not BLANK


def _check_size(call: Context, item: Item, diameter: float, size: Given) -> None:
    """Every K is on the velocity in `diameter`, so a fitting of another size would be far out."""
    bore = diameter * 1000

    def fits(size: float) -> bool:
        # A small plastic pipe's size is its outside, which is well above its bore.
        return (0.66 if size <= 63 else 0.8) <= bore / size <= 1.27

    if item.size and not fits(item.size):
        raise HydroNumError(
            f"the {item.text} is of size {item.size:g} mm, but the bore is {bore:.4g} mm; give each "
            "size of pipe its own FITTING_K"
        ).about("fittings")
    count = item.maybe_size
    in_inches = count and abs(bore / dn_of(count) - 1) < 0.08
    text = f"{count:g} {item.text}"
    if count > 12 and (in_inches or fits(count)):
        raise size_or_count(text, count, item.text, "in" if in_inches else "mm").about("fittings")
    if call.working and (
        nps_of(count) if count > 12 else in_inches and _may_be_inches(count, size)
    ):
        call.working.warn(
            doubt(
                f'fittings: "{text}" is read as {count:g} of them; write "{count:g} x {item.text}" '
                "if it is a count, or for one of that size "
                f'"{count:g} {"in" if in_inches else "mm"} {item.text}"'
            )
        )


def _cautions(fitting: Fitting, diameter: float) -> Iterator[str]:
    if 0 < fitting.threaded_to < diameter:
        yield doubt(
            f'"{fitting.name}" is threaded, and is not made with a {diameter * 1000:.4g} mm bore; a '
            f'welded or flanged one loses less: write "{fitting.name} long radius"'
        )
    if fitting.caution:
        yield advice(
            f'the K of a {fitting.name} {fitting.caution}; better is the maker\'s, as in "Kv 16"'
        )


def _coefficient(
    call: Context, item: Item, diameter: float, reynolds: float | None
) -> tuple[float, str]:
    what = item.what
    if isinstance(what, Fitting):
        run = run_of(diameter, reynolds)
        k, source = (run.stand_ins["fitting"] if run else Fitting.k)(what, diameter, reynolds)
        if call.working:
            for warning in _cautions(what, diameter):
                call.working.warn(warning)
    elif isinstance(what, FlowCoefficient):
        velocity = plain(mean_velocity(1.0, diameter))
        k = valves.kv_loss(1.0, what.kv, 1.0) / dynamic_pressure(velocity, 1.0)
        source = f"Kv {what.kv:.5g}, on the velocity in D"
    elif isinstance(what, BoreChange):
        upstream, downstream = what.upstream or diameter, what.downstream or diameter
        if upstream == downstream or (downstream < upstream) != what.narrows:
            raise HydroNumError(
                f"{quoted(item.text)} would go from {upstream * 1000:.5g} mm to "
                f"{downstream * 1000:.5g} mm; a reducer narrows and an expander widens"
            ).about("fittings")
        k = change_of_bore_k(upstream, downstream, what.angle, diameter)
        source = f"{CRANE}; included angle {what.angle:g}°, on the velocity in D"
    else:
        if call.working and (problem := as_a_sprinkler(item.text)):
            call.working.warn(doubt(problem))
        return what, "as typed"
    if call.working and reynolds and reynolds < TURBULENT_LIMIT and source != DARBY:
        call.working.warn(f"{item.text} has no 3-K data, and its turbulent K is too low at this Re")
    return k, source


def sum_of_k(
    call: Context, fittings: Items, diameter: Real, size: Given, reynolds: Real = None
) -> Real:
    """By Crane's method, or with `reynolds` by Darby's. `diameter` is one value, typed as `size`."""
    if not call.holds((diameter >= 0.003) & (diameter <= 5)):
        raise HydroNumError("the fittings' data cover bores from 3 mm to 5 m").about("diameter")
    terms = []
    for number, item in enumerate(fittings.items, 1):
        _check_size(call, item, plain(diameter), size)
        k, source = _coefficient(call, item, plain(diameter), plain(reynolds))
        k = found(k, f"K_{number}", f"K of one {item.text}", "-", source, diameter)
        terms.append(item.number * k)
    # The pairwise sum keeps the equation's tree shallow, however long the list is.
    while len(terms) > 1:
        terms = [reduce(add, terms[i : i + 2]) for i in range(0, len(terms), 2)]
    return terms[0] if terms else 0.0


class LossCoefficient(Measure):
    """A sum of loss coefficients, or the list of fittings that it is the sum of."""

    def __init__(self) -> None:
        super().__init__(NUMBER, NOT_NEGATIVE)

    def read(self, cell: str) -> tuple[float, Hashable]:
        try:
            return super().read(cell)
        except HydroValueError:
            if not _LETTER.search(cell):
                raise
        if problem := as_a_sprinkler(cell):
            raise HydroValueError(problem)
        return 0.0, Items(read_fittings(cell))

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        if type(given.tag) is not Items:
            return super().resolve(call, param, given)
        name = next((name for name in _BORES if name in call.function.positions), None)
        bore = call.value(name) if name and param in call.function.params else None
        size = call.argument(name) if name else NOTHING
        if bore is not None and type(size.tag) is Duct:
            raise HydroValueError(NO_FITTINGS_IN_A_DUCT)
        return in_bore(call, param, given, bore, size)


def in_bore(call: Context, param: Param, given: Given, bore: Real, size: Given) -> Real:
    """The sum of K of the list in `given`, entered in the working. `bore` may be an array."""
    if bore is None:
        raise HydroValueError(
            f"the K of {given.typed} depends on the bore, which is not known yet; give "
            "FITTING_K of that list at a likely size"
        )
    if type(bore) is np.ndarray:
        bores, places = np.unique(bore, return_inverse=True)
        k = np.array([_or_nan(call, given.tag, one, size) for one in bores.tolist()])[places]
        call.holds(k == k)
        return k
    if call.working:
        call.record(param, given, given.tag.name)
    try:
        k = sum_of_k(call, given.tag, bore, size)
    except HydroError as error:
        if error.argument != "fittings":
            raise
        raise type(error)(str(error).removeprefix("fittings: ")) from None
    return step(k, param.symbol, "Sum of the loss coefficients")


def _or_nan(call: Context, fittings: Items, bore: float, size: Given) -> float:
    try:
        return float(sum_of_k(call, fittings, bore, size))
    except HydroError:
        return np.nan


def fittings_at_low_reynolds(call: Context) -> Iterator[str]:
    """Warns where `k` is a list, which is summed for turbulent flow, and the flow is not."""
    assert call.working is not None
    if "k" in call.function.positions and type(fittings := call.argument("k").tag) is Items:
        named = any(isinstance(item.what, Fitting) for item in fittings.items)
        if named and 0 < (reynolds := call.working.values.get("Re", 0.0)) < TURBULENT_LIMIT:
            yield (
                f"k: named fittings are taken in turbulent flow, and lose more at Re {reynolds:.0f}; "
                "give FITTING_K of them with that Reynolds number"
            )
