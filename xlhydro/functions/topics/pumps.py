"""Pump head, suction margin and power."""

from collections.abc import Hashable, Iterator

from xlhydro.core import pump
from xlhydro.core.pipe import mean_velocity
from xlhydro.core.pressure import column_pressure, static_pressure
from xlhydro.errors import HydroError
from xlhydro.functions import cautions
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.fluids import Density, require_liquid
from xlhydro.functions.arguments.gas_lines import check_gas_rise, column_density
from xlhydro.functions.arguments.kind import Context, Given, Param
from xlhydro.functions.arguments.likely_mistakes import unmarked_warning
from xlhydro.functions.arguments.measures import Fraction
from xlhydro.functions.arguments.pressures import Level
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.trace.working import Real, plain, step
from xlhydro.units.lookup import Unit

TOPIC = "Pumps"

NPSHA = Result("NPSHA", "NPSH available", g.A_HEAD, "Definition of NPSH")


class LineDensity(Density):
    """What fills a gauge's measuring line. It is not the call's fluid."""

    names_the_fluid = False

    def read(self, cell: str) -> tuple[float, Hashable]:
        # A metre of air is 12 Pa, so its temperature need not be asked for.
        return super().read("air 20 C" if cell.strip().lower() == "air" else cell)

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        if given.tag is None or type(given.tag) is Unit:
            return super().resolve(call, param, given)
        apart = call.quiet()  # so that its state does not replace the pumped liquid's
        density = super().resolve(apart, param, given)
        if call.working:
            return call.record(param, given, density, self.label, str(apart.fluid_state))
        return density


LINE_DENSITY = Param(
    "line_density",
    "ρ_line",
    LineDensity(),
    'What fills the line to the gauge, if it is not the pumped liquid: "air", "SG 1.26". '
    "A bare number is kg/m³.",
    optional=True,
)


def _gauge_height(name: str, symbol: str, where: str) -> Param:
    text = (
        f"Height of the gauge ABOVE the {where}, negative if it is below. The pressure is then that "
        "gauge's reading. A bare number is m."
    )
    return Param(name, symbol, g.A_HEIGHT, text, optional=True)


def _at_the_pump(call: Call, name: str, height: Real, symbol: str, which: str = "") -> Real:
    """The static pressure at a section, from the argument `name`, read `height` above it."""
    reading: Real = call.value(name)
    if height is None:
        return reading
    line = call.value("line_density")
    static = static_pressure(reading, height, call.density if line is None else line, which)
    static = step(static, symbol, f"Static pressure at the {which or 'inlet'}", "Pa")
    level = call.param(name).kind
    assert isinstance(level, Level)
    try:
        level.check_result(call, static)
    except HydroError as error:
        raise error.about(name) from None
    return static


def _unmarked_reading(call: Context) -> Iterator[str]:
    given = call.argument("p_suction_abs")
    if call.value("gauge_height") is not None and given.tag and not given.tag.point_basis:
        yield unmarked_warning("p_suction_abs", given.typed, given.tag)


def _boiling_at_the_suction(call: Context) -> Iterator[str]:
    yield from cautions.boiling_at("p_s0" if "p_s0" in cautions.recorded(call) else "p_s")(call)


def _bore(name: str, symbol: str, where: str) -> Param:
    return g.DIAMETER.but(
        name=name, symbol=symbol, help=g.DIAMETER.help.replace(":", f" at the {where}:", 1)
    )


@declare(
    "PUMP_HEAD",
    TOPIC,
    "Total head of a pump, from the static pressures at its suction and discharge.",
    g.pressure("p_suction", "p_s", "Static pressure at the suction, or its gauge's reading"),
    g.pressure("p_discharge", "p_d", "Static pressure at the discharge, or its gauge's reading"),
    g.FLOW,
    _bore("d_suction", "D_s", "suction"),
    _bore("d_discharge", "D_d", "discharge"),
    g.DENSITY,
    g.DZ.but(help="Height of the discharge above the suction. A bare number is m. Default: 0."),
    g.HEAD_UNIT,
    _gauge_height("suction_gauge_height", "z_s", "suction"),
    _gauge_height("discharge_gauge_height", "z_d", "discharge"),
    LINE_DENSITY,
    result=Result("H", "Total head", g.A_HEAD, "Bernoulli"),
    example='=PUMP_HEAD("-0.16 barg","5.44 barg","80 m3/h","150 mm","100 mm","water 20 C")',
    notes="(p_d − p_s)/ρg + (v_d² − v_s²)/2g + dz. An unmarked pressure takes the other's basis. "
    "Each gauge's height is from its own section, and dz is between the sections, not the gauges.",
    cautions=(_boiling_at_the_suction, cautions.assumed_gas),
)
def pump_head(
    call: Call,
    p_s: Real,
    p_d: Real,
    flow: Real,
    d_s: Real,
    d_d: Real,
    density: Real,
    rise: Real,
    z_s: Real,
    z_d: Real,
    line_density: Real,
) -> Real:
    p_s = _at_the_pump(call, "p_suction", z_s, "p_s0", "suction")
    p_d = _at_the_pump(call, "p_discharge", z_d, "p_d0", "discharge")
    check_gas_rise(call, plain(p_d) - plain(p_s))
    column = column_density(call)
    if column is not density:
        rise = rise * (column / density)
    v_s = mean_velocity(flow, d_s, "v_s", "Suction velocity")
    v_d = mean_velocity(flow, d_d, "v_d", "Discharge velocity")
    return pump.total_head(
        p_suction=p_s, p_discharge=p_d, v_suction=v_s, v_discharge=v_d, density=density, rise=rise
    )


@declare(
    "NPSHA",
    TOPIC,
    "Net positive suction head available, from the static pressure at the pump's inlet.",
    g.pressure(
        "p_suction_abs",
        "p",
        "Static pressure at the inlet, or its gauge's reading",
        g.AN_ABSOLUTE_PRESSURE,
        '"0.9 bara", "-0.2 barg"',
    ),
    g.PIPE_FLOW,
    _bore("diameter", "D", "inlet"),
    g.DENSITY,
    g.VAPOUR_PRESSURE,
    g.P_ATM,
    g.HEAD_UNIT,
    _gauge_height("gauge_height", "z_g", "inlet"),
    LINE_DENSITY,
    result=NPSHA,
    example='=NPSHA("-0.2 barg","80 m3/h","150 mm","water 60 C")',
    notes='(p − p_v)/ρg + v²/2g. Give a gauge\'s reading with its mark, "2.4 psig", and its height '
    "in gauge_height. Do not nest STATIC_PRESSURE here: its bare result would be read as absolute.",
    cautions=(cautions.boiling_at_suction, _unmarked_reading),
)
def npsha(
    call: Call,
    p: Real,
    flow: Real,
    diameter: Real,
    density: Real,
    p_v: Real,
    p_atm: Real,
    height: Real,
    line_density: Real,
) -> Real:
    require_liquid(call, "NPSH is for liquids")
    p = _at_the_pump(call, "p_suction_abs", height, "p_s")
    return pump.npsh_at_inlet(p, mean_velocity(flow, diameter), density, p_v)


@declare(
    "NPSHA_TANK",
    TOPIC,
    "Net positive suction head available, from the level and pressure in the suction tank.",
    g.pressure(
        "p_surface_abs",
        "p",
        "Pressure on the liquid's surface",
        g.AN_ABSOLUTE_PRESSURE,
        '"0 barg" for an open tank, "2.5 bara"',
    ),
    Param(
        "level",
        "z",
        g.A_LIQUID_LEVEL,
        "Height of the surface above the pump; negative for a suction lift. A bare number is m.",
    ),
    Param(
        "loss",
        "h_L",
        g.A_POSITIVE_HEAD,
        'Loss in the suction line: "0.6 m", "6 kPa". A bare number is m of the liquid, so use '
        'DARCY_DP with the unit "m".',
    ),
    g.DENSITY,
    g.VAPOUR_PRESSURE,
    g.P_ATM,
    g.HEAD_UNIT,
    result=NPSHA,
    example='=NPSHA_TANK("0 barg","-2 m","0.6 m","water 40 C")',
    notes="(p − p_v)/ρg + level − loss. It may be negative.",
    cautions=(cautions.boiling_at_suction, cautions.no_suction_head),
)
def npsha_tank(
    call: Call, p: Real, level: Real, loss: Real, density: Real, p_v: Real, p_atm: Real
) -> Real:
    require_liquid(call, "NPSH is for liquids")
    return pump.npsh_from_tank(p, level, loss, density, p_v)


@declare(
    "PUMP_POWER",
    TOPIC,
    "Power that a pump takes at its shaft; with no efficiency, the hydraulic power.",
    g.FLOW.but(kind=g.A_FORWARD_FLOW),
    Param(
        "head",
        "H",
        g.A_POSITIVE_HEAD,
        'Total head, "57.5 m", or the pressure rise, "5.6 bar". A bare number is m.',
    ),
    g.DENSITY,
    Param(
        "efficiency",
        "η",
        Fraction(),
        'Pump efficiency: 0.7 or "70%", not 70. Default: 1.',
        optional=True,
        default=1.0,
    ),
    g.unit_of(g.A_POWER),
    result=Result("P", "Power", g.A_POWER),
    example='=PUMP_POWER("80 m3/h","57.5 m","water 20 C","70%","kW")',
    notes="ρgQH/η.",
    cautions=(cautions.assumed_gas,),
)
def pump_power(call: Call, flow: Real, head: Real, density: Real, efficiency: Real) -> Real:
    check_gas_rise(call, column_pressure(plain(head), plain(density)))
    return pump.shaft_power(flow, head, density, efficiency)
