"""Heat that pipes lose and radiators give."""

from collections.abc import Hashable, Iterator

import numpy as np

from xlhydro.core import heat_loss, heating
from xlhydro.core.maths import choose
from xlhydro.errors import HydroError, HydroNumError
from xlhydro.functions import cautions
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.bare_numbers import among_us_units
from xlhydro.functions.arguments.kind import Context, Given, Param
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, POSITIVE, Measure, between
from xlhydro.functions.arguments.pipes import Bore
from xlhydro.functions.arguments.states import StateTemperature
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.functions.topics.heating import T_RETURN, T_SUPPLY, TOPIC, temperature_param
from xlhydro.reference.pipes import INCH, Pipe, nps_of, sizes
from xlhydro.reference.states import State, state_of
from xlhydro.trace.working import Real, found, plain, step
from xlhydro.units import dimensions as of
from xlhydro.units.duct_text import refuse_duct
from xlhydro.units.lookup import Unit
from xlhydro.units.outsides import read_outside
from xlhydro.units.tubes import MM

#: A bare thickness of this or more, in m, was meant in millimetres or inches.
_THICKEST_BARE = 0.5
#: A bare conductivity above this, in W/(m·K), is no insulation's, but usual in Btu·in/(h·ft²·°F).
_POOR_INSULATION = 0.15
#: No insulation is below this in Btu·in/(h·ft²·°F), so a smaller US figure is in Btu/(h·ft·°F).
_LEAST_BY_THE_INCH = 0.09
#: In W/(m²·K). Still air takes more than this from any surface.
_LEAST_COEFFICIENT = 3.0

A_HEAT_LOSS = Measure(of.HEAT_PER_LENGTH)
AMBIENT = temperature_param("ambient", "T_a", "Temperature of the air round the pipe")


class _Outside(Bore):
    def read(self, cell: str) -> tuple[float, Hashable]:
        refuse_duct(cell)
        return self.read_simple(cell) or read_outside(cell)

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        yield from super().warn(call, param, given)
        if type(given.tag) is not Unit or given.tag.factor not in (INCH, MM):
            return
        scale = given.tag.factor
        size = round(given.value / scale, 6)
        unit, mark, nps = ("in", "NPS ", size) if scale == INCH else ("mm", "DN", nps_of(size))
        is_copper = scale == MM and size in sizes("EN 1057 table X")
        steel = None if is_copper or "od" in str(given.cell).lower() else sizes("STD").get(nps or 0)
        if steel and steel.outside > 1.01 * given.value:
            yield (
                f"{given.typed} is read as the outside, but pipe of that nominal size is "
                f'{steel.outside / scale:.4g} {unit} outside; write "{mark}{size:g}" or '
                f'"{size:g} {unit} OD"'
            )

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        if type(given.tag) is Pipe and call.working:
            note = f"the outside of {given.tag.name} ({given.tag.source})"
            return call.record(param, given, given.value, "m", note)
        return super().resolve(call, param, given)


class _Thickness(Measure):
    def check_bare(self, call: Context, param: Param, given: Given) -> None:
        if not call.holds(given.value < _THICKEST_BARE):
            size = given.value
            raise HydroNumError(f'{size:g} means {size:g} m; for millimetres write "{size:g} mm"')


class _Conductivity(Measure):
    may_be_blank = True  # for a bare pipe

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        if given.tag is not None or not call.argument("insulation_thickness").value:
            return
        if given.value > _POOR_INSULATION or among_us_units(call):
            unit = "Btu.in/h.ft2.F" if given.value > _LEAST_BY_THE_INCH else "Btu/h.ft.F"
            yield (
                f'{given.typed} is read as W/(m·K); write "{given.value:g} W/m.K", or '
                f'"{given.value:g} {unit}" if that was meant'
            )


class _SurfaceCoefficient(Measure):
    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        if given.tag is None and (given.value < _LEAST_COEFFICIENT or among_us_units(call)):
            yield (
                f'{given.typed} is read as W/(m²·K); write "{given.value:g} W/m2.K", or '
                f'"{given.value:g} Btu/h.ft2.F" if that was meant'
                + ("; it is not the emissivity" if given.value <= 1 else "")
            )


def _unless_bare(call: Call, thickness: Real, conductivity: Real) -> Real:
    """With no insulation, any conductivity gives the same loss, so a blank or a zero will do."""
    given = 0.0 if conductivity is None else conductivity
    if not call.holds((given > 0) | (thickness == 0)):
        raise HydroNumError('insulation needs one above zero, as in "0.04 W/m.K"').about(
            "conductivity"
        )
    return choose(given > 0, lambda: given, lambda: 1.0)


@declare(
    "PIPE_HEAT_LOSS",
    TOPIC,
    "Heat that a bare or insulated pipe loses to the air, for each metre of its length.",
    Param(
        "outside_diameter",
        "D_o",
        _Outside(),
        'Outside of the bare pipe: "60.3 mm", or a size such as "DN50" or "Cu 15x1". '
        "A bare number is m.",
    ),
    temperature_param("temperature", "T", "Temperature in the pipe"),
    AMBIENT,
    Param(
        "insulation_thickness",
        "e",
        _Thickness(of.LENGTH, NOT_NEGATIVE),
        'Thickness of the insulation: "30 mm", or 0 for a bare pipe. A bare number is m.',
    ),
    Param(
        "conductivity",
        "λ",
        _Conductivity(of.CONDUCTIVITY, NOT_NEGATIVE),
        'The insulation\'s, at its mean temperature: "0.04 W/m.K", "0.25 Btu.in/h.ft2.F". '
        "A bare number is W/(m·K). For a bare pipe it may be blank.",
    ),
    Param(
        "surface_coefficient",
        "h",
        _SurfaceCoefficient(of.SURFACE_COEFFICIENT, POSITIVE),
        'Convection and radiation together: "10 W/m2.K". A bare number is W/(m²·K). '
        "Default: calculated for a level pipe in still air, with an emissivity of 0.9.",
        optional=True,
    ),
    g.unit_of(A_HEAT_LOSS),
    result=Result("q", "Heat loss", A_HEAT_LOSS),
    example='=PIPE_HEAT_LOSS("60.3 mm",80,20,"30 mm",0.04,10)',
    notes="A cold pipe's gain is negative. The pipe's wall, its supports and its valves are left "
    "out. In wind, or for bright metal, give the surface coefficient.",
)
def pipe_heat_loss(
    call: Call,
    diameter: Real,
    temperature: Real,
    ambient: Real,
    thickness: Real,
    conductivity: Real,
    coefficient: Real,
) -> Real:
    if conductivity is None or not np.all(plain(conductivity) > 0):
        conductivity = _unless_bare(call, thickness, conductivity)
    jacket = step(diameter + 2 * thickness, "D_j", "Outside of the insulation", "m")
    insulation = heat_loss.insulation_resistance(diameter, jacket, conductivity)
    if coefficient is None:
        surface = heat_loss.surface_in_still_air(temperature, ambient, jacket, insulation)
        coefficient = heat_loss.still_air_coefficient(surface, ambient, jacket)
    return (temperature - ambient) / (
        insulation + heat_loss.surface_resistance(jacket, coefficient)
    )


def _further_on(call: Call, inlet: State, celsius: Real) -> State:
    """The fluid at another temperature, which must leave it in the same phase."""
    try:
        pressure = inlet.pressure if inlet.pressure_stated else None
        there = state_of(inlet.fluid, plain(celsius), pressure, call.holds)
    except HydroError as error:
        raise error.within("in the pipe").about("fluid") from None
    if not call.holds(there.is_gas == inlet.is_gas):
        raise HydroNumError(
            f"{inlet.fluid.name} boils or condenses in the pipe, and latent heat is not covered"
        ).about("fluid")
    return there


@declare(
    "PIPE_OUTLET_TEMPERATURE",
    TOPIC,
    "Temperature at the end of a pipe that loses or gains heat on the way.",
    g.FLOW.but(kind=g.A_POSITIVE_FLOW),
    g.FLUID,
    g.TEMPERATURE.but(kind=StateTemperature(), help=f"At the inlet. {g.TEMPERATURE.help}"),
    AMBIENT,
    g.LENGTH,
    Param(
        "heat_loss",
        "q",
        A_HEAT_LOSS,
        "Loss at the inlet's temperature, as PIPE_HEAT_LOSS gives it: \"20 W/m\". A cold pipe's gain "
        "may have either sign. A bare number is W/m.",
    ),
    g.unit_of(g.A_TEMPERATURE),
    result=Result("T_2", "Outlet temperature", g.A_TEMPERATURE, "Heat balance"),
    example='=PIPE_OUTLET_TEMPERATURE("500 kg/h","water",80,20,"800 m","19.92 W/m")',
    notes="The loss falls in step with the excess over ambient, so the outlet never passes that. A "
    "fluid that would freeze, boil or condense is #NUM!.",
    cautions=(cautions.assumed_gas,),
)
def pipe_outlet_temperature(
    call: Call, flow: Real, state: State, _: Real, ambient: Real, length: Real, loss: Real
) -> Real:
    inlet = found(state.temperature, "T_1", "Inlet temperature", "°C", "the fluid's", ambient)
    excess = step(inlet - ambient, "ΔT", "Excess over ambient at the inlet", "K")
    if not call.holds((excess < 0) | (loss == 0) | ((excess > 0) & (loss > 0))):
        raise HydroNumError(
            f"a pipe at {inlet:g} °C cannot lose {loss:g} W/m to air at {ambient:g} °C"
        ).about("heat_loss")
    mass_flow = step(flow * call.density, "m", "Mass flow", "kg/s")
    conductance = choose(loss == 0, lambda: 0 * loss, lambda: abs(loss / excess) * length)
    conductance = step(conductance, "UA", "Loss of the whole pipe for each kelvin", "W/K")
    at_inlet = call.fluid_property("heat capacity", "c_p", "J/(kg·K)")
    first = heat_loss.outlet_temperature(
        *map(plain, (inlet, ambient, conductance / mass_flow / at_inlet))
    )
    capacity = _further_on(call, state, (plain(inlet) + first) / 2).get("heat capacity")
    if not call.holds(capacity > 0):
        raise HydroNumError("its heat capacity is not known all along the pipe").about("fluid")
    capacity = found(
        capacity, "c_m", "Heat capacity half-way", "J/(kg·K)", state.fluid.source, inlet
    )
    units = step(conductance / (mass_flow * capacity), "NTU", "Number of transfer units")
    outlet = heat_loss.outlet_temperature(inlet, ambient, units)
    _further_on(call, state, outlet)
    return outlet


@declare(
    "RADIATOR_OUTPUT",
    TOPIC,
    "A radiator's output at other temperatures than those of its rating, 75/65/20 °C.",
    Param(
        "rated_output",
        "P_n",
        Measure(of.POWER, NOT_NEGATIVE),
        'Output at 75/65/20 °C, which catalogues call ΔT50: "1500 W". A bare number is W.',
    ),
    T_SUPPLY,
    T_RETURN,
    temperature_param("t_room", "T_a", "Room temperature"),
    Param(
        "exponent",
        "n",
        Measure(of.NUMBER, between(0.8, 2)),
        "The maker's exponent. Default: 1.3.",
        optional=True,
        default=1.3,
    ),
    g.unit_of(g.A_POWER),
    result=Result("P", "Heat output", g.A_POWER, "EN 442's equation, on the log-mean excess"),
    example='=RADIATOR_OUTPUT("1500 W",45,40,20)',
    notes="It goes by the logarithmic mean of the excess over the room, which holds at low flows too.",
)
def radiator_output(
    call: Call, rated: Real, supply: Real, back: Real, room: Real, exponent: Real
) -> Real:
    if not call.holds((supply >= back) & (back > room)):
        raise HydroNumError(
            f"{back:g} °C must be above the room's {room:g} °C, and at most the supply's "
            f"{supply:g} °C"
        ).about("t_return")
    excess = step(heating.log_mean_excess(supply, back, room), "ΔT", "Log-mean excess", "K")
    return heating.radiator_output(rated, excess, exponent)
