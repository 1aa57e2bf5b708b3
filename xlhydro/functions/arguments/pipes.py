"""Arguments that describe a pipe: its bore and its roughness."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from xlhydro.core.ducts import Duct
from xlhydro.core.friction import LAMINAR_LIMIT
from xlhydro.core.pipe import Line, reynolds_number
from xlhydro.errors import HydroNumError, HydroValueError, quoted
from xlhydro.functions.arguments.kind import Context, Given, Param
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, POSITIVE, Measure
from xlhydro.functions.arguments.size_and_material import material_doubts
from xlhydro.functions.arguments.trade_sizes import check_series, size_doubts
from xlhydro.reference.materials import Material, find_material, known_material
from xlhydro.reference.pipes import Pipe
from xlhydro.trace.working import Real
from xlhydro.units.dimensions import LENGTH
from xlhydro.units.duct_text import read_duct
from xlhydro.units.lookup import Unit
from xlhydro.units.numbers import split_number, tidy
from xlhydro.units.sizes import read_bore

#: A bare diameter above this, in m, was meant in millimetres or inches.
WIDEST_BARE = 5.0
#: The greatest relative roughness that is accepted: twice the top of the Moody chart.
ROUGHEST = 0.1
#: In m. No pipe or duct has a thinner wall, and few are as rough.
_THINNEST_WALL = 0.4e-3


def pipe_described(pipe: Pipe) -> str:
    lining = f" and a {pipe.lining * 1000:.3g} mm lining" if pipe.lining else ""
    return (
        f"{pipe.name}: {pipe.outside * 1000:.6g} mm outside with a {pipe.wall * 1000:.6g} mm wall"
        f"{lining}, so a bore of {pipe.bore * 1000:.6g} mm ({pipe.source})"
    )


class Bore(Measure):
    """An inside diameter, or a pipe size that has one."""

    def __init__(self) -> None:
        super().__init__(LENGTH, POSITIVE)

    def read(self, cell: str) -> tuple[float, Hashable]:
        if simple := self.read_simple(cell):
            return simple
        if duct := read_duct(cell):
            return duct.hydraulic_diameter, duct
        value, unit = read_bore(cell)
        if unit is None and "/" in tidy(cell):
            raise HydroValueError(
                f'{quoted(cell)} would be metres; for inches write "{tidy(cell)} in"'
            )
        return value, unit

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        if type(given.tag) is Duct:
            raise HydroValueError(
                f"this is {given.tag.name}, and {call.function.name} is for round pipes only"
            )
        if type(given.tag) is not Pipe:
            return super().resolve(call, param, given)
        if call.working:
            return call.record(param, given, given.value, "m", pipe_described(given.tag))
        return given.value

    def check_bare(self, call: Context, param: Param, given: Given) -> None:
        if not call.holds(given.value <= WIDEST_BARE):
            size = given.value
            raise HydroNumError(f'{size:g} means {size:g} m; for millimetres write "{size:g} mm"')

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        if type(given.tag) is Pipe and given.tag.doubt:
            yield given.tag.doubt
        # Sizes in inches go by quarters.
        if given.tag is None and given.value >= 1 and given.value % 0.25 == 0:
            yield f'{given.typed} is read as metres; for inches write "{given.value:g} in"'


def own_diameter(call: Context, param: Param) -> Given | None:
    """The call's diameter, if it has one and `param` is an argument too, not a table's column."""
    function = call.function
    if "diameter" in function.positions and param in function.params:
        return call.argument("diameter")
    return None


def trade_size(call: Context) -> Iterator[str]:
    """Doubts a diameter that the named material is sold by, or a size that it is not made in."""
    for param, given in zip(call.function.params, call.given, strict=True):
        if type(given.tag) is Material and (diameter := own_diameter(call, param)):
            doubts = (
                *size_doubts(call, diameter, given.tag),
                *material_doubts(diameter, given.tag, param.name),
            )
            yield from (f"diameter: {said}" for said in doubts)


class OfMaterial(Measure):
    """A quantity, or a material that has one."""

    def figure(self, material: Material) -> tuple[float, str]:
        """The material's value, and how the working states it."""
        raise NotImplementedError

    def read(self, cell: str) -> tuple[float, Hashable]:
        if simple := self.read_simple(cell):
            return simple
        if split_number(tidy(cell)) and not known_material(cell):  # "316 SS"
            return super().read(cell)
        material = find_material(cell)
        return self.figure(material)[0], material

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        material = given.tag
        if type(material) is not Material:
            return super().resolve(call, param, given)
        if material.with_series and (diameter := own_diameter(call, param)):
            check_series(call, diameter, material)
        if call.working:
            note = f"{material.name}: {self.figure(material)[1]}"
            return call.record(param, given, given.value, self.label, note)
        return given.value


class Roughness(OfMaterial):
    def __init__(self) -> None:
        super().__init__(LENGTH, NOT_NEGATIVE)

    def figure(self, material: Material) -> tuple[float, str]:
        return material.roughness, f"{material.roughness_mm:g} mm ({material.source})"

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        # 0.0015 is drawn tubing in mm, and aged cast iron in m.
        if given.tag is None and given.value >= 0.001:
            yield (
                f"{given.typed} is read as metres, which is {given.value * 1000:g} mm; "
                f'for millimetres write "{given.value:g} mm"'
            )


def refuse_thickness(heading: str | None, roughness: Given) -> None:
    """Many lists have the wall's thickness under "Wall", which is no roughness."""
    if heading == "wall" and type(roughness.tag) is Unit and roughness.value >= _THINNEST_WALL:
        raise HydroValueError(
            f'{roughness.typed} may be a thickness; write "roughness" in place of "wall" if it is '
            'not. A column headed "thickness" is only a note'
        )


def check_relative_roughness(
    call: Context, roughness: Real, diameter: Real, given: Given | None = None
) -> None:
    if call.holds(roughness <= ROUGHEST * diameter):
        return
    given = given or call.argument("roughness")
    remedy = "check both"
    if given.tag is None:
        remedy = f'a bare number is metres, so for millimetres write "{given.value:g} mm"'
    raise HydroNumError(
        f"{roughness * 1000:g} mm in a bore of {diameter * 1000:g} mm is a relative roughness "
        f"above {ROUGHEST:g}; {remedy}"
    ).about("roughness")


def refuse_the_jump(flow: float, line: Line) -> None:
    """Where a hand method's loss jumps, a root finder stops at the jump, which solves nothing."""
    velocity = line.velocity(flow)
    reynolds = reynolds_number(velocity, line.diameter, line.density, line.viscosity)
    if line.method.jumps and line.length and abs(reynolds / LAMINAR_LIMIT - 1) < 1e-7:
        raise HydroNumError(
            f"the answer falls where {line.method.name} jumps, at Re 2300; use auto"
        ).about("method")
