"""Flow and pressure loss in one pipe."""

from xlhydro.core import friction, pipe
from xlhydro.core.friction import Method
from xlhydro.errors import HydroNumError
from xlhydro.functions import cautions
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.ducts import PASSAGE, area_of, with_shape
from xlhydro.functions.arguments.gas_lines import check_gas_loss, column_density
from xlhydro.functions.arguments.kind import Param
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, Measure
from xlhydro.functions.arguments.pipes import ROUGHEST, check_relative_roughness
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.reference.states import State
from xlhydro.trace.working import Real, step
from xlhydro.units.dimensions import NUMBER

TOPIC = "Pipe flow"

REYNOLDS = Param("reynolds", "Re", Measure(NUMBER, NOT_NEGATIVE), "Reynolds number.")


def line_loss(call: Call, flow: Real, line: pipe.Line) -> Real:
    check_relative_roughness(call, line.roughness, line.diameter)
    if "diameter" in call.function.positions:
        line = with_shape(call, line)
    loss = pipe.pressure_loss(flow, line)
    check_gas_loss(call, loss)
    return loss


def _velocity(call: Call, flow: Real, diameter: Real) -> Real:
    return pipe.mean_velocity(flow, diameter, area=area_of(call))


@declare(
    "PIPE_VELOCITY",
    TOPIC,
    "Mean velocity in a full pipe or duct.",
    g.PIPE_FLOW.but(
        help='Volume flow: "10 m3/h", "50 gpm". With density, also a mass flow or a gas\'s standard '
        'flow: "5 t/h", "600 Nm3/h". A bare number is m³/s.'
    ),
    PASSAGE,
    g.unit_of(g.A_SPEED),
    g.DENSITY.but(
        help='Needed for a mass or standard flow: "820 kg/m3", "saturated steam 10 barg", '
        '"air 20 C 7 barg". A bare number is kg/m³.',
        optional=True,
    ),
    result=Result("v", "Velocity", g.A_SPEED),
    example='=PIPE_VELOCITY("10 m3/h","50 mm")',
    cautions=(cautions.assumed_gas,),
)
def pipe_velocity(call: Call, flow: Real, diameter: Real, density: Real) -> Real:
    return _velocity(call, flow, diameter)


@declare(
    "REYNOLDS",
    TOPIC,
    "Reynolds number of the flow in a pipe.",
    g.PIPE_FLOW,
    PASSAGE,
    g.DENSITY,
    g.VISCOSITY,
    result=Result("Re", "Reynolds number", g.A_NUMBER),
    example='=REYNOLDS("10 m3/h","50 mm","water 20 C")',
    cautions=(cautions.transitional_flow, cautions.assumed_gas),
)
def reynolds(call: Call, flow: Real, diameter: Real, density: Real, viscosity: Real) -> Real:
    return pipe.reynolds_number(_velocity(call, flow, diameter), diameter, density, viscosity)


@declare(
    "FLOW_REGIME",
    TOPIC,
    "The flow regime, as text: laminar below Re 2300, turbulent from 4000, else transitional.",
    REYNOLDS,
    result=Result("", "Flow regime", source="laminar below Re 2300, turbulent from 4000"),
    example="=FLOW_REGIME(3000)",
    cautions=(cautions.transitional_flow,),
)
def flow_regime(call: Call, reynolds: Real) -> Real:
    return friction.regime(reynolds)


@declare(
    "FRICTION_FACTOR",
    TOPIC,
    "Darcy friction factor, which is four times Fanning's.",
    REYNOLDS.but(kind=g.A_POSITIVE_NUMBER),
    Param(
        "relative_roughness",
        "ε_r",
        Measure(NUMBER, NOT_NEGATIVE),
        "Roughness divided by inside diameter, both in the same unit: 0 to 0.1.",
    ),
    g.METHOD,
    result=Result("f", "Darcy friction factor", g.A_NUMBER),
    example="=FRICTION_FACTOR(100000,0.0001)",
    cautions=(cautions.transitional_flow, cautions.friction_range),
)
def friction_factor(call: Call, reynolds: Real, relative_roughness: Real, method: Method) -> Real:
    if not call.holds(relative_roughness <= ROUGHEST):
        raise HydroNumError(
            f"{relative_roughness:g} is above {ROUGHEST:g}; divide the roughness by the diameter, "
            "both in the same unit"
        ).about("relative_roughness")
    return method.factor(reynolds, relative_roughness)


@declare(
    "DARCY_DP",
    TOPIC,
    "Pressure loss in a pipe and its fittings, by Darcy-Weisbach. It leaves out elevation.",
    g.PIPE_FLOW,
    PASSAGE,
    g.LENGTH,
    g.ROUGHNESS,
    g.DENSITY,
    g.VISCOSITY,
    g.K,
    g.LINE_LOSS_UNIT,
    g.METHOD,
    result=Result("Δp", "Pressure loss", g.A_LINE_LOSS),
    example='=DARCY_DP("10 m3/h","DN50 sch 40","60 m","commercial steel","water 20 C",,,"kPa")',
    notes="(f·L/D + K)·ρv²/2. Reverse flow gives the same loss with a minus sign. A gradient such as Pa/m "
    "is the whole loss, that of k included, over the length.",
    cautions=cautions.IN_A_LINE,
)
def darcy_dp(call: Call, flow: Real, *line: Real) -> Real:
    return line_loss(call, flow, pipe.Line(*line))


@declare(
    "LOCAL_DP",
    TOPIC,
    "Pressure loss in fittings and valves, from their loss coefficient K.",
    g.PIPE_FLOW,
    PASSAGE,
    g.REQUIRED_K,
    g.DENSITY,
    g.LOSS_UNIT,
    result=Result("Δp", "Local loss", g.A_LOSS, "Definition of K"),
    example='=LOCAL_DP("12 L/min","15 mm",7,"water 60 C","kPa")',
    notes="K·ρv²/2, with the sign of the flow.",
    cautions=(cautions.gas_loss, cautions.assumed_gas),
)
def local_dp(call: Call, flow: Real, diameter: Real, k: Real, density: Real) -> Real:
    loss = k * pipe.signed_dynamic_pressure(_velocity(call, flow, diameter), density)
    check_gas_loss(call, loss)
    return loss


@declare(
    "BACK_PRESSURE",
    TOPIC,
    "Pressure needed to push a flow through a line: friction, fittings and lift.",
    g.PIPE_FLOW,
    PASSAGE,
    g.LENGTH,
    g.LENGTH.but(
        name="extra_length",
        symbol="L_e",
        help='Equivalent length of the fittings, or 0: "10 m". Do not count them in k as well. '
        "A bare number is m.",
    ),
    g.ROUGHNESS,
    g.DENSITY,
    g.VISCOSITY,
    g.K,
    g.DZ,
    g.LOSS_UNIT,
    g.METHOD,
    result=Result("p_b", "Back pressure", g.A_LOSS),
    example='=BACK_PRESSURE("10 m3/h","50 mm","50 m","10 m","commercial steel","water 20 C",,,,"kPa")',
    notes="Inlet minus outlet pressure: the loss over length + extra_length, plus ρg·dz. For a gas "
    "that is the difference of absolute pressures; P_BEFORE_Y works between gauges.",
    cautions=(*cautions.IN_A_LINE, cautions.gas_riser),
)
def back_pressure(
    call: Call,
    flow: Real,
    diameter: Real,
    length: Real,
    extra_length: Real,
    roughness: Real,
    density: Real,
    viscosity: Real,
    k: Real,
    rise: Real,
    method: Method,
) -> Real:
    total = step(length + extra_length, "L_t", "Length with fittings", "m")
    line = pipe.Line(
        diameter=diameter,
        length=total,
        roughness=roughness,
        density=density,
        viscosity=viscosity,
        k=k,
        method=method,
    )
    return line_loss(call, flow, line) + pipe.lift(rise, density)


@declare(
    "P_BEFORE_Y",
    TOPIC,
    "Pressure needed at the start of a line to deliver a given pressure at a Y fitting.",
    g.pressure("p_y", "p_y", "Pressure needed at the Y"),
    g.PIPE_FLOW,
    PASSAGE,
    g.LENGTH,
    g.REQUIRED_DZ,
    g.ROUGHNESS,
    g.DENSITY,
    g.VISCOSITY,
    g.K,
    g.PRESSURE_UNIT,
    g.METHOD,
    result=Result("p_1", "Upstream pressure", g.A_PRESSURE),
    example='=P_BEFORE_Y("250 kPag","20 m3/h","80 mm","120 m","4 m","cast iron","water 20 C",,,"kPag")',
    notes="p_y + loss + ρg·dz. The Y's own loss is not in it unless it is in k. For a gas between "
    "gauge pressures, ρ in the last term is less the density of the air outside.",
    cautions=(
        *cautions.IN_A_LINE,
        cautions.boiling_at("p_y", "p_1"),
        cautions.gas_state_at("p_y"),
        cautions.gas_riser,
    ),
)
def p_before_y(
    call: Call, p_y: Real, flow: Real, diameter: Real, length: Real, rise: Real, *rest: Real
) -> Real:
    line = pipe.Line(diameter, length, *rest)
    return p_y + line_loss(call, flow, line) + pipe.lift(rise, column_density(call))


@declare(
    "RADIATOR_DP",
    TOPIC,
    "Pressure loss in a radiator branch: its pipe, valves and fittings.",
    g.PIPE_FLOW,
    PASSAGE,
    g.LENGTH.but(help="Flow and return pipe together. A bare number is m."),
    g.REQUIRED_K,
    g.FLUID,
    g.TEMPERATURE,
    g.COPPER_BY_DEFAULT,
    g.LINE_LOSS_UNIT,
    g.METHOD,
    result=Result("Δp", "Pressure loss", g.A_LINE_LOSS),
    example='=RADIATOR_DP("12 L/min","15 mm","8 m",7,"water",60,,"kPa")',
    notes="A closed circuit has no net lift, so there is no elevation term.",
    cautions=cautions.IN_A_HEATING_BRANCH,
)
def radiator_dp(
    call: Call,
    flow: Real,
    diameter: Real,
    length: Real,
    k: Real,
    fluid: State,
    temperature: Real,
    roughness: Real,
    method: Method,
) -> Real:
    density, viscosity = call.density, call.fluid_property("viscosity", "μ", "Pa·s")
    return line_loss(
        call,
        flow,
        pipe.Line(
            diameter=diameter,
            length=length,
            roughness=roughness,
            density=density,
            viscosity=viscosity,
            k=k,
            method=method,
        ),
    )
