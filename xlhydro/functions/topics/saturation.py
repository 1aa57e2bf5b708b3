"""Boiling points, enthalpy and latent heat."""

from xlhydro.errors import HydroNumError, HydroValueError
from xlhydro.functions import cautions
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.fluids import NamedFluid
from xlhydro.functions.arguments.kind import Context, Given, Param
from xlhydro.functions.arguments.measures import Measure
from xlhydro.functions.arguments.pressures import Level
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.functions.topics.properties import STATE, TOPIC
from xlhydro.reference.states import State
from xlhydro.trace.working import Real
from xlhydro.units import dimensions as of
from xlhydro.units.fluid_text import FluidText

AN_ENTHALPY = Measure(of.ENTHALPY)
_PURE = '"water", "steam", "ammonia", "R134a" or another of CoolProp\'s pure fluids.'


class _Boiling(NamedFluid):
    """A pure fluid at its boiling point. Unless it says liquid, a blend is at its dew point."""

    def resolve(self, call: Context, param: Param, given: Given) -> State:
        text: FluidText = given.tag
        fluid = text.fluid
        if not fluid.is_pure:
            raise HydroValueError(
                f"{fluid.name} is not a pure fluid, so it has no one boiling point"
            )
        if fluid.phase == "either":
            fluid = fluid._replace(phase="gas")
        boiling = text._replace(fluid=fluid, condition="saturated")
        return super().resolve(call, param, given._replace(tag=boiling))


@declare(
    "FLUID_SATURATION_TEMPERATURE",
    TOPIC,
    "The temperature at which a pure fluid boils or condenses, at a pressure.",
    g.FLUID.but(kind=_Boiling(lambda call: None, "pressure_abs"), help=_PURE),
    g.pressure("pressure_abs", "p", "Pressure", Level("absolute", head=False)),
    g.unit_of(g.A_TEMPERATURE),
    result=Result("T_s", "Saturation temperature", g.A_TEMPERATURE),
    example='=FLUID_SATURATION_TEMPERATURE("water","10 barg")',
    notes='For a blend such as R407C it is the dew point; "liquid R407C" gives the bubble point.',
)
def fluid_saturation_temperature(call: Call, state: State, pressure: Real) -> Real:
    source = state.fluid.source
    return call.looked_up(state.temperature, "T_s", "Saturation temperature", "°C", source)


def _looked_up(call: Call, state: State, value: Real, symbol: str, name: str) -> Real:
    if not call.holds(value == value):
        raise HydroNumError(f"no {name.lower()} is known for {state}").about("fluid")
    return call.looked_up(value, symbol, name, AN_ENTHALPY.label, state.fluid.source)


@declare(
    "FLUID_ENTHALPY",
    TOPIC,
    "Specific enthalpy of a named fluid.",
    *STATE,
    g.unit_of(AN_ENTHALPY),
    result=Result("h", "Enthalpy", AN_ENTHALPY),
    example='=FLUID_ENTHALPY("steam","300 C","20 bara","kJ/kg")',
    notes="Water and steam count from the liquid at its triple point, as steam tables do. Other "
    "fluids count from CoolProp's own zero, so use only differences for one fluid.",
    cautions=(cautions.assumed_gas,),
)
def fluid_enthalpy(call: Call, state: State, *_: Real) -> Real:
    return _looked_up(call, state, state.enthalpy(), "h", "Enthalpy")


@declare(
    "FLUID_LATENT_HEAT",
    TOPIC,
    "Heat that boils or condenses a pure fluid, at a temperature or at a pressure.",
    STATE[0].but(kind=_Boiling(pressure="pressure_abs"), help=_PURE),
    STATE[1],
    STATE[2].but(
        help='Pressure, in place of the temperature: "7 barg". Unmarked is absolute; a bare number '
        "is Pa."
    ),
    g.unit_of(AN_ENTHALPY),
    result=Result("h_fg", "Latent heat", AN_ENTHALPY),
    example='=FLUID_LATENT_HEAT("steam",,"7 barg","kJ/kg")',
    notes="Give the temperature or the pressure. If both are given, they must be those of one "
    "boiling point.",
)
def fluid_latent_heat(call: Call, state: State, *_: Real) -> Real:
    return _looked_up(call, state, state.latent_heat(), "h_fg", "Latent heat")
