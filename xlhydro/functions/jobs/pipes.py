"""What a line of a line list and a segment of a pump's route share: a pipe with its fittings."""

from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

from xlhydro.core import pipe
from xlhydro.core.friction import AUTO, LAMINAR_LIMIT, Method
from xlhydro.errors import HydroValueError
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.fitting_losses import LossCoefficient, sum_of_k
from xlhydro.functions.arguments.fittings import Items
from xlhydro.functions.arguments.fluids import Density
from xlhydro.functions.arguments.kind import Context, Given, Param, Text, one_of
from xlhydro.functions.arguments.pipes import check_relative_roughness, refuse_thickness
from xlhydro.functions.arguments.pressures import as_absolute
from xlhydro.functions.arguments.states import StateTemperature, enter_state
from xlhydro.functions.arguments.tables import NOMINAL_HEADINGS, Table
from xlhydro.functions.arguments.trade_sizes import is_plain
from xlhydro.functions.calling.call import Call
from xlhydro.functions.calling.rows import Row
from xlhydro.reference.fittings import Fitting
from xlhydro.reference.materials import MATERIALS, Material, find_material
from xlhydro.reference.pipes import Series
from xlhydro.trace.working import Real, plain, step
from xlhydro.units.fluid_text import FluidText
from xlhydro.units.pipe_words import sort_words

#: A schedule is a size and not a material. These words beside one say what the pipe is made of.
_MADE_OF = {
    "galvanised": "galvanised steel",
    "stainless": "stainless steel",
    "aluminium": "aluminium",
    "pvc": "PVC",
    "cpvc": "CPVC",
}


class _Fittings(LossCoefficient):
    """A sum of K, or names, which are summed once the bore and the Reynolds number are known."""

    def read(self, cell: str) -> tuple[float, Hashable]:
        return (0.0, None) if cell.strip() == "-" else super().read(cell)

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        if type(given.tag) is not Items:
            return super().resolve(call, param, given)
        if call.working:
            call.record(param, given, given.tag.name)
        return given.tag


class _Fluid(Density):
    """A density, or a fluid at the temperature and any pressure in its row."""

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        if type(given.tag) is not FluidText:
            return super().resolve(call, param, given)
        has_pressure = "pressure" in call.function.positions and call.value("pressure") is not None
        pressure = as_absolute(call, "pressure") if has_pressure else None
        enter_state(call, param, given, call.value("temperature"), pressure)
        return call.fluid_property("density", param.symbol, self.label)


TEMPERATURE = Param("temperature", "T", StateTemperature(), "", optional=True)
FLUID = Param("fluid", "ρ", _Fluid(), "")
#: Where it is given, it takes the fluid's place, whose name is then only a label.
DENSITY = g.DENSITY.but(optional=True)
ID = Param("id", "", Text(), "")
#: Only a note: the bore is that of the size.
THICKNESS = Param("thickness", "", Text(), "", optional=True)
SIZE = g.DIAMETER.but(optional=True)
FITTINGS = Param("fittings", "K_f", _Fittings(), "", optional=True)
K = FITTINGS.but(name="k", symbol="K_o")
FITTING_METHOD = Param(
    "fitting_method",
    "",
    one_of({"Crane": "Crane", "Darby": "Darby"}),
    'For named fittings: "Crane" (default), for turbulent flow, or "Darby", which holds in laminar '
    "flow too.",
    optional=True,
    default="Crane",
)
HEADINGS = g.PIPE_HEADINGS | {
    "roughness": f"{g.PIPE_HEADINGS['roughness']}|wall",
    "fittings": "fitting|fittings list",
}


class Flowing(NamedTuple):
    """A flow in one pipe, in SI. The gradient is of the straight pipe, and the loss has the fittings."""

    velocity: Real
    reynolds: Real
    factor: Real
    k: Real
    gradient: Real
    loss: Real


def flowing(call: Call, flow: Real, bore: Real, roughness: Real, method: Method = AUTO) -> Flowing:
    """Darcy-Weisbach, with the length, the fittings and the fluid of the row that `call` is for."""
    check_relative_roughness(call, roughness, bore)
    density = call.density
    velocity = pipe.mean_velocity(flow, bore)
    reynolds = pipe.reynolds_number(velocity, bore, density, call.value("viscosity"))
    dynamic = step(pipe.signed_dynamic_pressure(velocity, density), "q", "Dynamic pressure", "Pa")
    factor = method.factor(reynolds, step(roughness / bore, "ε_r", "Relative roughness"))
    gradient = step(factor / bore * dynamic, "R", "Gradient", "Pa/m", "Darcy-Weisbach")
    k = _total_k(call, bore, reynolds)
    loss = gradient * call.value("length") + pipe.local_loss(dynamic, k)
    return Flowing(velocity, reynolds, factor, k, gradient, step(loss, "Δp", "Pressure loss", "Pa"))


def _total_k(call: Call, bore: Real, reynolds: Real) -> Real:
    parts = []
    for param in (FITTINGS, K):
        k = call.value(param.name)
        if type(k) is Items:
            by_darby = call.value("fitting_method") == "Darby"
            named = any(isinstance(item.what, Fitting) for item in k.items)
            if call.working and named and not by_darby and reynolds < LAMINAR_LIMIT:
                call.working.warn("Crane's K is too low in laminar flow; choose Darby's method")
            k = sum_of_k(call, k, bore, call.argument("diameter"), reynolds if by_darby else None)
            k = step(k, param.symbol, "K of the fittings")
        parts += [] if k is None else [k]
    if len(parts) < 2:
        return parts[0] if parts else 0.0
    return step(parts[0] + parts[1], "K", "Sum of the loss coefficients")


@lru_cache(maxsize=1024)
def material_of(series: Series | None, *texts: object) -> Material:
    """What a pipe is made of, by its series and the words in `texts`, of which the first prevails."""
    said = [sort_words(text).terms for text in texts if isinstance(text, str)]
    if series is None:  # a tube by its outside and its wall, such as "16x2 PEX"
        if named := next((one for words in said for one in MATERIALS if one.terms in words), None):
            return named
        raise HydroValueError(
            "it is blank, and the size does not say what the pipe is made of; give a material"
        ).about("roughness")
    # A case can change a size to PE, and leave "galvanised" in the column of series.
    possible = [word for word in _MADE_OF if series.allows(frozenset({word}))]
    names = (_MADE_OF[word] for words in said for word in possible if word in words)
    return find_material(next(names, series.material))


def own_roughness(call: Call, series: Series | None) -> Real:
    """The roughness of what a row's pipe is made of."""
    material = material_of(series, *(call.argument(name).cell for name in ("diameter", "schedule")))
    return call.looked_up(material.roughness, "ε", "Roughness", "m", f"that of {material.name}")


def refuse_misread_pipes(table: Table, rows: list[Row]) -> None:
    """Make a row fail if its size or its wall is likely to mean something else than it is read as."""
    _refuse_nominal_sizes(table, rows)
    refuse_thicknesses(table, rows)


def refuse_thicknesses(table: Table, rows: list[Row]) -> None:
    for row in rows:
        try:
            refuse_thickness(table.spellings.get("roughness"), row.given["roughness"])
        except HydroValueError as error:
            row.refuse("roughness", error)


def _refuse_nominal_sizes(table: Table, rows: list[Row]) -> None:
    """Under a heading such as Size, "2 in" with no series is a nominal size, and not a bore."""
    if table.spellings.get("diameter") not in NOMINAL_HEADINGS:
        return
    for row in rows:
        if is_plain(size := row.given["diameter"]):
            problem = (
                f"{size.typed} has no series, so its bore is not known; give one, or write the "
                'outside and the wall, as in "60.3x3.2 mm", or the bore, as in "ID 50 mm"'
            )
            row.refuse("diameter", HydroValueError(problem))


def share_of(value: Real, limit: Real) -> float:
    """How much of its limit a value uses, rounded so that a value at its limit passes."""
    return 0.0 if limit is None else round(plain(value) / plain(limit), 9)
