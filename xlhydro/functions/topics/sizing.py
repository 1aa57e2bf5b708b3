"""Which pipe, what flow, and how much the fittings lose."""

from collections.abc import Iterator
from itertools import accumulate

from xlhydro.core import sizing
from xlhydro.core.friction import TURBULENT_LIMIT
from xlhydro.core.maths import choose
from xlhydro.core.pipe import Line, as_if_round, mean_velocity
from xlhydro.errors import HydroError, HydroNumError
from xlhydro.functions import cautions
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.ducts import PASSAGE, area_of, with_shape
from xlhydro.functions.arguments.fitting_losses import sum_of_k
from xlhydro.functions.arguments.fittings import FittingsList, Items
from xlhydro.functions.arguments.gas_lines import check_given_gas_loss
from xlhydro.functions.arguments.kind import Param
from xlhydro.functions.arguments.measures import Measure, between
from xlhydro.functions.arguments.pipes import check_relative_roughness, pipe_described
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.functions.topics.pipes import REYNOLDS, line_loss
from xlhydro.reference.pipes import INCH, sizes
from xlhydro.reference.round_ducts import round_ducts
from xlhydro.trace.grades import advice
from xlhydro.trace.symbolic import Symbolic
from xlhydro.trace.working import Real, found, plain
from xlhydro.units.dimensions import HAZEN_C
from xlhydro.units.lookup import Unit
from xlhydro.units.sizes import one_series

TOPIC = "Sizing"

DP = g.line_loss("dp", "Δp_0", "Loss to friction and fittings, without lift")
SOLVED = "solved so that Δp, below, equals Δp_0"
#: In m²/s, at 20 °C.
_COLD_WATER_VISCOSITY = 1e-6


def _check_resistance(call: Call, length: Real, k: Real) -> None:
    if not call.holds((length > 0) | (k > 0)):
        raise HydroNumError("with no length and no k nothing is lost at any flow").about("length")


@declare(
    "PIPE_FLOW",
    TOPIC,
    "The flow at which a pipe has a given pressure loss: the inverse of DARCY_DP.",
    DP,
    PASSAGE,
    g.LENGTH,
    g.ROUGHNESS,
    g.DENSITY,
    g.VISCOSITY,
    g.K,
    g.unit_of(g.A_PIPE_FLOW, "m3/h, L/s, gpm or kg/s, or m/s for the velocity"),
    result=Result("Q", "Flow", g.A_PIPE_FLOW),
    example='=PIPE_FLOW("20 kPa","DN50 sch 40","60 m","commercial steel","water 20 C",,,"m3/h")',
    notes="A negative loss gives reverse flow.",
    cautions=cautions.IN_A_LINE,
)
def pipe_flow(call: Call, dp: Real, *rest: Real) -> Real:
    line, loss = with_shape(call.quiet(), Line(*rest)), plain(dp)
    check_relative_roughness(call, line.roughness, line.diameter)
    _check_resistance(call, line.length, line.k)
    check_given_gas_loss(call, dp)
    flow = choose(
        loss == 0, lambda: 0.0, lambda: loss / abs(loss) * sizing.flow_for_loss(abs(loss), line)
    )
    flow = found(flow, "Q", "Flow", "m³/s", SOLVED, dp)
    if call.working:
        line_loss(call, flow, line)
    return flow


@declare(
    "PIPE_DIAMETER",
    TOPIC,
    "The inside diameter in which a flow has a given pressure loss: the inverse of DARCY_DP.",
    DP,
    g.FLOW,
    g.LENGTH,
    g.ROUGHNESS,
    g.DENSITY,
    g.VISCOSITY,
    g.K.but(help="Sum of the fittings' loss coefficients. Default: 0."),
    g.LENGTH_UNIT,
    result=Result("D", "Inside diameter", g.A_LENGTH),
    example='=PIPE_DIAMETER("20 kPa","10 m3/h","60 m","commercial steel","water 20 C",,,"mm")',
    notes="PIPE_SELECT takes the result to the next standard size.",
    cautions=cautions.IN_A_LINE,
)
def pipe_diameter(call: Call, dp: Real, flow: Real, *rest: Real) -> Real:
    line = Line(None, *rest)
    if not call.holds(dp * flow > 0):
        raise HydroNumError("dp and flow must both be above zero, or both below").about("dp")
    _check_resistance(call, line.length, line.k)
    check_given_gas_loss(call, dp)
    diameter = sizing.diameter_for_loss(abs(dp), abs(flow), line)
    if not call.holds(diameter > 0):
        raise HydroNumError("no bore gives this loss; check its size and unit").about("dp")
    diameter = found(diameter, "D", "Inside diameter", "m", SOLVED, dp)
    check_relative_roughness(call, line.roughness, diameter)
    if call.working:
        line_loss(call, flow, line._replace(diameter=diameter))
    return diameter


@declare(
    "PIPE_SELECT",
    TOPIC,
    "The smallest standard pipe with at least a given bore, as text that a diameter accepts.",
    g.DIAMETER.but(name="min_diameter", help='The least bore: "51 mm". A bare number is m.'),
    g.SCHEDULE.but(
        kind=g.A_PIPE_OR_DUCT_SERIES,
        help=f'{g.SCHEDULE.help} Or "duct", for round ducts.',
    ),
    result=Result("", "Pipe size"),
    example='=PIPE_SELECT("51 mm",40)',
    notes="It offers every size in the standard, rarely stocked ones such as DN90 and DN125 too.",
    vectorised=False,
)
def pipe_select(call: Call, min_diameter: float, schedule: str) -> str | Symbolic:
    unit = call.argument("min_diameter").tag
    inches = type(unit) is Unit and unit.factor == INCH
    try:
        ducts = round_ducts(schedule, inches=inches)
        pipes = ducts or list(sizes(one_series(schedule, inches=inches).name).values())
    except HydroError as error:
        raise error.about("schedule") from None
    pipes = [pipe for pipe in pipes if pipe.offered]
    least: Real = min_diameter * (1 - 1e-9)
    if type(least) is Symbolic and call.holds(least <= max(pipe.bore for pipe in pipes)):
        widest = list(accumulate((pipe.bore for pipe in pipes), max))
        return least.looked_up(widest, [pipe.name for pipe in pipes])
    for pipe in pipes:
        if pipe.bore >= least:
            source = pipe.source if ducts else pipe_described(pipe)
            found(pipe.bore, "D_s", "Bore of that size", "m", source, min_diameter)
            return pipe.name
    raise HydroNumError(
        f"{min_diameter * 1000:.5g} mm is more than the bore of the largest size, {pipes[-1].name}; "
        "choose another schedule"
    ).about("min_diameter")


def _hazen_williams_range(call: Call) -> Iterator[str]:
    values = cautions.recorded(call)
    speed = abs(mean_velocity(values["Q"], values["D"], area=values.get("A")))
    if speed and speed * values["D"] < TURBULENT_LIMIT * _COLD_WATER_VISCOSITY:
        yield (
            f"Hazen-Williams is for turbulent water, and {speed:.3g} m/s in "
            f"{values['D'] * 1000:.4g} mm is laminar or nearly so; use DARCY_DP"
        )
    elif speed and (values["D"] < 0.05 or speed > 3):  # sprinkler codes prescribe it there too
        yield advice(
            "Hazen-Williams is for turbulent water in bores of 50 mm and more, below 3 m/s; "
            f"this is {values['D'] * 1000:.4g} mm at {speed:.3g} m/s, so use DARCY_DP unless a "
            "code prescribes it"
        )


@declare(
    "HAZEN_WILLIAMS_HEAD",
    TOPIC,
    "Head loss of cold water in a pipe, by the Hazen-Williams formula.",
    g.PIPE_FLOW.but(
        help='Volume flow, "200 gpm", or the velocity, "2 m/s". A bare number is m³/s.'
    ),
    PASSAGE,
    g.LENGTH,
    Param(
        "c",
        "C",
        Measure(HAZEN_C, between(20, 200)),
        "Hazen-Williams coefficient: about 150 for plastic, 120 for steel, 100 for old iron.",
    ),
    g.unit_of(g.A_WATER_LOSS, "m, ft, psi, bar, m/km or psi/100 ft"),
    result=Result("h_f", "Head loss", g.A_WATER_LOSS, "Hazen-Williams, in SI units"),
    example='=HAZEN_WILLIAMS_HEAD("200 gpm","3 in","100 ft",140,"ft")',
    notes="10.67·L·Q^1.852/(C^1.852·D^4.8704). It knows no viscosity, so for anything but water "
    "near room temperature use DARCY_DP.",
    cautions=(_hazen_williams_range,),
)
def hazen_williams_head(call: Call, flow: Real, diameter: Real, length: Real, c: Real) -> Real:
    flow = as_if_round(flow, diameter, area_of(call))
    return sizing.hazen_williams_head(flow, diameter, length, c)


@declare(
    "FITTING_K",
    TOPIC,
    "Sum of the loss coefficients of a list of fittings and valves.",
    Param(
        "fittings",
        "",
        FittingsList(),
        'Text such as "4 x elbow 90, gate valve, reducer from 80 mm, K 2.5, exit", or a range of '
        'names beside their counts. "none" is 0.',
    ),
    g.DIAMETER,
    REYNOLDS.but(
        kind=g.A_POSITIVE_NUMBER,
        help="Reynolds number, for Darby's 3-K method, which holds in laminar flow too. "
        "Without it, Crane's method for turbulent flow.",
        optional=True,
    ),
    result=Result("K", "Sum of the loss coefficients", g.A_NUMBER),
    example='=FITTING_K("4 x elbow 90, gate valve, exit","DN50 sch 40")',
    notes='Some names are "elbow 90" (threaded), "elbow 90 long radius", "elbow 45", "bend 90 r/D 3", '
    '"tee run", "tee branch", "gate valve", "ball valve", '
    '"swing check valve", "gate valve 1/2 open", "strainer", "entrance" and "exit". '
    'A maker\'s figure is "K 2.5", "Kv 16" or "Cv 20". '
    'A reducer or expander goes "from" or "to" its other bore, and is sudden unless it has an '
    'included angle, as in "reducer to 40 mm at 30°". Every K refers to the velocity in diameter.',
    vectorised=False,
)
def fitting_k(call: Call, fittings: Items, diameter: Real, reynolds: Real) -> Real:
    return sum_of_k(call, fittings, diameter, call.argument("diameter"), reynolds)


@declare(
    "EQUIVALENT_LENGTH",
    TOPIC,
    "The length of straight pipe that loses as much as fittings of a given K.",
    g.REQUIRED_K,
    g.DIAMETER,
    Param(
        "friction_factor",
        "f",
        g.A_POSITIVE_NUMBER,
        "Darcy friction factor of the pipe; see FRICTION_FACTOR.",
    ),
    g.LENGTH_UNIT,
    result=Result("L_e", "Equivalent length", g.A_LENGTH, "Darcy-Weisbach"),
    example='=EQUIVALENT_LENGTH(3.4,"DN50 sch 40",0.023)',
    notes="K·D/f.",
)
def equivalent_length(call: Call, k: Real, diameter: Real, friction_factor: Real) -> Real:
    return sizing.equivalent_length(k, diameter, friction_factor)
