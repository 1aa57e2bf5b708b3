"""Each section's bore and wall: as given, or the smallest of a series that keeps to the limits."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlhydro.core.ducts import Duct
from xlhydro.core.network.model import Flags, Floats
from xlhydro.core.pipe import Line, pressure_loss
from xlhydro.errors import HydroNumError, HydroValueError, about
from xlhydro.functions.arguments.bare_numbers import among_us_units
from xlhydro.functions.arguments.ducts import ducts_in, with_shapes
from xlhydro.functions.arguments.fluids import is_liquid
from xlhydro.functions.arguments.kind import Given
from xlhydro.functions.arguments.pipes import ROUGHEST, check_relative_roughness, refuse_thickness
from xlhydro.functions.arguments.size_and_material import series_doubts
from xlhydro.functions.arguments.tables import NOMINAL_HEADINGS, Table
from xlhydro.functions.arguments.whole_columns import refuse, within, words
from xlhydro.functions.branched.options import Options
from xlhydro.functions.calling.call import Call
from xlhydro.functions.jobs import pipes
from xlhydro.reference.materials import Material, find_material
from xlhydro.reference.pipes import Pipe, in_inches, series_of, stocked
from xlhydro.reference.round_ducts import round_ducts
from xlhydro.trace.grades import doubt
from xlhydro.units.sizes import one_series

#: The limits on velocity, in m/s, and gradient, in Pa/m, that size a section which has none of its
#: own. They are usual for quiet heating pipes and for low-pressure ducts.
LIQUID_LIMITS, AIR_LIMITS = (1.5, 250.0), (5.0, 1.0)
#: In m. The series start with sizes that nobody runs to an emitter.
_SMALLEST_BORE = 0.010
_DUCT = re.compile("duct(?!ile)", re.IGNORECASE)
_DUCT_WALL = "galvanised steel"
#: In kg/m³. A denser gas is under pressure, so it is in pipes and the limits for ducts do not suit it.
_DENSEST_IN_A_DUCT = 1.5


@dataclass
class Sizes:
    #: One metre of each section, without fittings.
    metre: Line
    names: list[str]
    #: The sections that have a size, and those of them whose size was chosen.
    has_size: Flags
    chosen: Flags
    ducts: dict[int, Duct]
    #: NaN where a given size has none.
    velocity_limit: Floats
    gradient_limit: Floats


def read_sizes(
    call: Call, sections: Table, options: Options, flow: Floats, is_pipe: Flags
) -> Sizes:
    """`is_pipe` marks the sections with a length or fittings, which need a size."""
    _refuse_thicknesses(sections)
    sections = _with_default_wall(_without_duct_series(sections), options)
    bore = sections.column(call, "diameter", np.nan)
    roughness = sections.column(call, "roughness", options.number("roughness", np.nan))
    chosen, ducts = np.isnan(bore) & is_pipe, ducts_in(sections)
    names = _read_given_sizes(call, sections, roughness, is_pipe)
    limits = [
        sections.column(call, name, options.number(name, np.nan))
        for name in ("velocity limit", "gradient limit")
    ]
    metre = Line(
        diameter=bore,
        length=1.0,
        roughness=roughness,
        density=float(call.density),
        viscosity=float(call.value("viscosity")),
        k=0.0,
        method=options["method"],
    )
    sizes = Sizes(metre, names, ~np.isnan(bore) | chosen, chosen, ducts, *limits)
    if chosen.any():
        _choose(call, sections, options, flow, sizes)
    for row in np.flatnonzero(roughness > ROUGHEST * bore)[:1].tolist():
        given = sections.given("roughness", row)
        with within(sections, row):
            check_relative_roughness(call, roughness[row], bore[row], given)
    sections.doubt_nominal_sizes(call)
    # Equipment alone gets a bore that loses nothing, so that one equation serves all sections.
    metre = metre._replace(
        diameter=np.nan_to_num(bore, nan=1.0), roughness=np.nan_to_num(roughness)
    )
    sizes.metre = with_shapes(metre, ducts)
    return sizes


def _refuse_thicknesses(sections: Table) -> None:
    heading, cells = sections.spellings.get("roughness"), sections.cells.get("roughness", [])
    first_of_each = {cell: row for row, cell in reversed(list(enumerate(cells)))}
    for row in sorted(first_of_each.values()):
        with within(sections, row), about("wall"):
            refuse_thickness(heading, sections.given("roughness", row))


def _with_default_wall(sections: Table, options: Options) -> Table:
    """A material in the options goes into the blank cells, to be checked against each size there."""
    given = options.table.given("roughness", 0)
    if type(given.tag) is not Material:
        return sections
    filled = sections.filled("roughness").tolist()
    cells = [
        sections.cell("roughness", row) if has else given.cell for row, has in enumerate(filled)
    ]
    return sections.with_column("roughness", cells, np.ones(len(cells), dtype=bool))


def _without_duct_series(sections: Table) -> Table:
    """A table joins each size to its series as if that were a schedule, which a duct's is not."""
    both = np.flatnonzero(sections.filled("diameter") & sections.filled("schedule")).tolist()
    if not both:
        return sections
    cells = list(sections.cells["diameter"])
    for row in both:
        size, _, series = str(cells[row]).partition(" sch ")
        if series and round_ducts(series):
            cells[row] = f"{size.removesuffix(' NB').removesuffix(' duct')} duct"
    return sections.with_column("diameter", cells, sections.filled("diameter"))


def _read_given_sizes(call: Call, sections: Table, roughness: Floats, is_pipe: Flags) -> list[str]:
    """The names of the sizes that have one. A blank `roughness` becomes that of the size's material."""
    names, needs_wall = [""] * len(sections), (is_pipe & np.isnan(roughness)).tolist()
    alike: dict[tuple[Any, Any], list[int]] = {}
    for row in np.flatnonzero(sections.filled("diameter")).tolist():
        key = sections.cells["diameter"][row], sections.cell("schedule", row)
        alike.setdefault(key, []).append(row)
    for (cell, series), rows in alike.items():
        size = sections.given("diameter", rows[0])
        lacking = [row for row in rows if needs_wall[row]]
        with within(sections, (lacking or rows)[0]):
            _refuse_nominal(call, sections, size, has_series=bool(series))
            if lacking:
                roughness[lacking] = _material_of(size, series).roughness
        for row in rows if type(size.tag) in (Pipe, Duct) or names_a_duct(size.cell) else ():
            names[row] = size.tag.name if series and type(size.tag) is Pipe else str(cell)
    return names


def names_a_duct(size: object) -> bool:
    return bool(_DUCT.search(str(size)))


def _refuse_nominal(call: Call, sections: Table, size: Given, *, has_series: bool) -> None:
    """A round duct is named by its bore, but a pipe is not."""
    if type(size.tag) in (Pipe, Duct) or getattr(size.tag, "convention", "") == "bore":
        return
    is_nominal = sections.spellings["diameter"] in NOMINAL_HEADINGS
    if (is_nominal or has_series) and is_liquid(call):
        raise HydroValueError(
            f"{size.typed} could be a pipe's size or its bore; name the pipe, as in "
            '"22 mm table X" or "DN25 sch 40", or write the bore as in "ID 20 mm"'
        ).about("diameter")


def _material_of(size: Given, schedule: object) -> Material:
    if names_a_duct(size.cell):
        return find_material(_DUCT_WALL)
    series = series_of(size.tag) if type(size.tag) is Pipe else None
    return pipes.material_of(series, str(size.cell), schedule)


def _stock(text: str, *, inches: bool) -> tuple[Sequence[Pipe], list[str], Material]:
    """The sizes of a series, smallest first, with their names and what they are made of."""
    if ducts := round_ducts(text, inches=inches):
        return ducts, [duct.name for duct in ducts], find_material(_DUCT_WALL)
    series = one_series(text, inches=inches)
    sizes = stocked(series.name)
    names = [in_inches(size, series) if inches else size.name for size in sizes]
    return sizes, names, pipes.material_of(series, text)


def _doubt_materials(
    call: Call, sections: Table, rows: list[int], text: str, stock: Sequence[Pipe]
) -> None:
    """Doubts a material in `rows` that the series `text`, whose sizes are `stock`, is not made of."""
    if not call.working or not (series := series_of(stock[0])):
        return
    first_of_each = {sections.cell("roughness", row): row for row in reversed(rows)}
    for row in sorted(first_of_each.values()):
        if type(material := sections.given("roughness", row).tag) is Material:
            for said in series_doubts(text, series, material):
                call.working.warn(doubt(said).about(f"{sections.place(row)}, series"))


def _choose(call: Call, sections: Table, options: Options, flow: Floats, sizes: Sizes) -> None:
    """Fill in the blank sizes, and their walls and limits where those are blank too."""
    by_series = words(call, sections, "schedule", sizes.chosen)
    if (rest := sizes.chosen & ~sections.filled("schedule")).any():
        problem = 'it has no size; give one, or a series to choose from, as in "series type L"'
        refuse(sections, rest & (options["schedule"] is None), problem)
        by_series.setdefault(options["schedule"], []).extend(np.flatnonzero(rest).tolist())
    usual = LIQUID_LIMITS if is_liquid(call) else AIR_LIMITS
    for limit, default in zip((sizes.velocity_limit, sizes.gradient_limit), usual, strict=True):
        lacking = sizes.chosen & np.isnan(limit)
        if not is_liquid(call) and call.density > _DENSEST_IN_A_DUCT:
            refuse(
                sections, lacking, "to size it for this gas, give a velocity and a gradient limit"
            )
        limit[lacking] = default
    inches = call.value("units") == "US" or among_us_units(call)
    least = options.number("smallest size", _SMALLEST_BORE) * (1 - 1e-9)
    metre = sizes.metre
    for text, listed in by_series.items():
        rows = np.array(sorted(listed))
        with within(sections, listed[0]):
            stock, names, material = _stock(text, inches=inches)
        _doubt_materials(call, sections, listed, text, stock)
        metre.roughness[rows] = np.nan_to_num(metre.roughness[rows], nan=material.roughness)
        for size, name in zip(stock, names, strict=True):
            if size.bore < least or not len(rows):
                continue
            # A trial bore can be narrower than the friction laws allow; the answer is checked.
            wall = np.minimum(metre.roughness[rows], ROUGHEST * size.bore)
            trial = metre._replace(diameter=size.bore, roughness=wall)
            passes = trial.velocity(flow[rows]) <= sizes.velocity_limit[rows]
            passes &= pressure_loss(flow[rows], trial) <= sizes.gradient_limit[rows]
            metre.diameter[rows[passes]] = size.bore
            for row in rows[passes].tolist():
                sizes.names[row] = name
            rows = rows[~passes]
        if len(rows):
            raise HydroNumError(
                f"even {names[-1]}, the largest of its series, is too small for "
                f"{flow[rows[0]] * 1000:.4g} L/s; check the flow's unit and the limits, or give a size"
            ).within(sections.place(int(rows[0])))
