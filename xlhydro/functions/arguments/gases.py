"""Arguments of the functions that are for gases alone."""

from collections.abc import Hashable

from xlhydro.errors import HydroNumError, HydroValueError
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.fluids import NamedFluid
from xlhydro.functions.arguments.kind import Context, Given, Param
from xlhydro.functions.arguments.pressures import Level
from xlhydro.functions.arguments.states import StateTemperature
from xlhydro.reference.states import State


class NamedGas(NamedFluid):
    gas = True

    def read(self, cell: float | str) -> tuple[float, Hashable]:
        if not isinstance(cell, str):
            raise HydroValueError(
                f'{cell:g} is a number; name a gas, such as "air", or write "SG 0.6" for natural gas'
            )
        return super().read(cell)

    def resolve(self, call: Context, param: Param, given: Given) -> State:
        state = super().resolve(call, param, given)
        if not call.holds(state.is_gas):
            raise HydroNumError(f'{state} is a liquid; name a gas, such as "air" or "steam"')
        return state


AN_ABSOLUTE_PRESSURE = Level("absolute", head=False)
GAS_FLOW = Param(
    "mass_flow",
    "m",
    g.A_GAS_FLOW,
    'Mass flow, "0.5 kg/s", or standard volume flow: "1000 Nm3/h", "600 scfm", "150 L/s FAD". '
    "A bare number is kg/s.",
)
GAS_FLOW_UNIT = g.unit_of(g.A_GAS_FLOW, "kg/h, lb/h, Nm3/h, Sm3/h, scfm or L/s FAD")
#: Examples of a pressure that a gas discharges into.
OPEN_AIR = '"0 barg" for the open air, "2 bara"'
STANDARD = "Nm3 is at 0 °C, Sm3 at 15 °C and scf at 60 °F, all at one atmosphere."


def gas_at(pressure: str | None) -> Param:
    """The `gas` argument, whose state is at the pressure in the argument of this name."""
    names = (
        '"air", "steam", "nitrogen" or another of CoolProp\'s gases; natural gas by its SG on air, '
        '"SG 0.6"; or a mixture by mole, "90% methane 10% ethane".'
    )
    return Param("gas", "", NamedGas(pressure=pressure), names)


def temperature(where: str = "") -> Param:
    text = f'{where} {g.TEMPERATURE.help} For saturated steam, "saturated".'.strip()
    return g.TEMPERATURE.but(kind=StateTemperature(), help=text)
