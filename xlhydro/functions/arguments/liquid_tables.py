"""A liquid of the user's own, as a table of its properties against temperature."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from xlhydro.core.maths import ZERO_CELSIUS
from xlhydro.errors import HydroError, HydroNumError, HydroValueError
from xlhydro.functions.arguments.gaps import without_gaps
from xlhydro.functions.arguments.kind import Context, Given, Kind, Param
from xlhydro.functions.arguments.measures import KINEMATIC, Measure
from xlhydro.functions.arguments.tables import Table, TableOf
from xlhydro.reference.fluids import Fluid
from xlhydro.reference.liquids import POSSIBLE, tabulated_liquid
from xlhydro.units import dimensions as of
from xlhydro.units.fluid_text import FluidText
from xlhydro.units.lookup import Unit

#: For each property: its kind, and a heading for it.
_PROPERTIES = {
    "density": (Measure(of.DENSITY), "Density [kg/m3]"),
    "viscosity": (Measure(of.VISCOSITY, None, KINEMATIC), "Viscosity [cP]"),
    "vapour pressure": (Measure(of.PRESSURE), "Vapour pressure [kPa]"),
    "heat capacity": (Measure(of.HEAT_CAPACITY), "Heat capacity [kJ/kg.K]"),
}
_TEMPERATURE = Param("temperature", "T", Measure(of.TEMPERATURE), "")
_OTHER_WORDS = {"temperature": "t|temp|temperatur|température|temperatura|temperatuur"}
_TEMPERATURES = TableOf(_TEMPERATURE, aliases=_OTHER_WORDS).headings
_COLUMNS = TableOf(
    _TEMPERATURE,
    *(Param(name, "", kind, "", optional=True) for name, (kind, _) in _PROPERTIES.items()),
    aliases=_OTHER_WORDS
    | {
        "density": "rho|ρ|sg|specific gravity|relative density|densite",
        "viscosity": "mu|μ|nu|ν|visc|dynamic viscosity|kinematic viscosity|absolute viscosity",
        "vapour pressure": "vapor pressure|pv|p v|vp|psat|p sat|saturation pressure|tvp"
        "|true vapour pressure|true vapor pressure",
        "heat capacity": "specific heat|specific heat capacity",
    },
)
_GRAVITIES = ("sg", "specific gravity", "relative density", "densite")


def is_liquid_table(arg: Any, *, headed: bool = False) -> bool:
    """Whether a range is such a table, and not several fluids. Unless `headed`, numbers suffice."""
    if isinstance(arg, np.ndarray) and arg.ndim == 2 and arg.dtype == object:
        arg = arg[:20].tolist()
    if not isinstance(arg, list | tuple) or len(arg) < 2:
        return False
    rows = [list(row[:20]) for row in arg[:20] if isinstance(row, list | tuple) and len(row) > 1]
    numbers = sum(type(cell) in (int, float) for row in rows for cell in row)
    return (not headed and numbers > len(rows) > 1) or _TEMPERATURES.any_in(rows)


def read_liquid(rows: list[list[Any]]) -> FluidText:
    table = _COLUMNS.table(rows)
    if table.spellings.get("density") in _GRAVITIES:
        table.units.setdefault("density", "SG")
    cells = {name: _cells(table, name) for name in _PROPERTIES if name in table.cells}
    in_us_units = any(
        given.tag and given.tag.system == "US" for column in cells.values() for _, given in column
    )
    if in_us_units and table.has_bare_numbers("temperature"):
        raise HydroValueError('its temperatures need their unit, as in "Temperature [F]"')
    points = {name: [(t, given.value) for t, given in column] for name, column in cells.items()}
    for place, (celsius, given) in enumerate(cells.get("viscosity", ())):
        if given.tag.dimension is of.KINEMATIC_VISCOSITY:
            points["viscosity"][place] = celsius, given.value * _density(points, celsius)
    liquid = tabulated_liquid(points)
    # Beside a table in °F, a bare temperature is doubted.
    scale = table.given("temperature", 0).tag
    return FluidText(liquid, temperature_unit=scale if type(scale) is Unit else None)


class LiquidTable(Kind):
    """An argument that takes such a table and nothing else."""

    whole = True

    def read(self, rows: list[list[Any]]) -> tuple[float, Hashable]:
        return 0.0, read_liquid(rows)

    def resolve(self, call: Context, param: Param, given: Given) -> Fluid:
        liquid: Fluid = super().resolve(call, param, given._replace(tag=given.tag.fluid))
        return liquid


def _density(points: dict[str, list[tuple[float, float]]], celsius: float) -> float:
    """The density that makes a kinematic viscosity a dynamic one."""
    known = points.get("density")
    model = tabulated_liquid({"density": known}).model if known else None
    if not (density := model.get("density", celsius, None) if model else 0.0) > 0:
        raise HydroValueError(f"its kinematic viscosity at {celsius:g} °C needs a density there")
    return float(density)


def _cells(table: Table, name: str) -> list[tuple[float, Given]]:
    """Each value of a column, after its temperature."""
    table, cells = without_gaps(table, name), []
    for row in range(len(table)):
        try:
            temperature, given = (table.given(one, row).usable() for one in ("temperature", name))
            if temperature.value <= -ZERO_CELSIUS:
                raise HydroNumError(f"{temperature.typed} is not above absolute zero")
            _check(name, given)
        except HydroError as error:
            raise error.within(table.place(row)) from None
        cells.append((temperature.value, given))
    return cells


def _check(name: str, given: Given) -> None:
    (kind, heading), (low, high) = _PROPERTIES[name], POSSIBLE[name]
    # Makers give these in cP and kPa, so a bare number would be a thousand times out.
    if given.tag is None and name in ("viscosity", "vapour pressure"):
        raise HydroValueError(f'the {name} needs its unit, as in "{heading}"')
    if given.tag and given.tag.basis not in (None, "absolute"):
        raise HydroValueError(f"a vapour pressure is absolute, and {given.typed} is not")
    if given.tag and given.tag.dimension is of.KINEMATIC_VISCOSITY:
        low, high = low / 1000, high / 1000
    if not low <= given.value <= high:
        raise HydroNumError(
            f"{given.typed} is no liquid's {name}, which is from {low:g} to {high:g} "
            f'{given.tag.dimension.label if given.tag else kind.label}; check its unit, as in "{heading}"'
        )
