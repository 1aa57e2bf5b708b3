"""The arguments that several functions share, each described once."""

from xlhydro.core.friction import METHODS
from xlhydro.core.maths import ATMOSPHERE
from xlhydro.functions.arguments.fitting_losses import LossCoefficient
from xlhydro.functions.arguments.fluids import Density, NamedFluid, VapourPressure, Viscosity
from xlhydro.functions.arguments.kind import Param, Text, one_of
from xlhydro.functions.arguments.measures import (
    AS_GRADIENT,
    AS_HEAD,
    AS_PRESSURE,
    AT_THE_INLET,
    BY_MASS,
    BY_STANDARD_VOLUME,
    BY_VELOCITY,
    NOT_NEGATIVE,
    OF_COLD_WATER,
    POSITIVE,
    Measure,
    Range,
    Temperature,
    UnitOf,
)
from xlhydro.functions.arguments.pipes import Bore, Roughness
from xlhydro.functions.arguments.pressures import Atmosphere, Difference, Level
from xlhydro.reference.round_ducts import round_ducts
from xlhydro.units import dimensions as of
from xlhydro.units.numbers import tidy
from xlhydro.units.sizes import read_schedule

# Kinds, of arguments and of results.
A_NUMBER = Measure(of.NUMBER)
A_POSITIVE_NUMBER = Measure(of.NUMBER, POSITIVE)
A_LENGTH = Measure(of.LENGTH)
A_HEIGHT = Measure(of.LENGTH, also=(of.HEIGHT,))
A_RISE = Measure(of.LENGTH, also=(of.RISE,))
A_LIQUID_LEVEL = Measure(of.LENGTH, also=(of.LIQUID_LEVEL,))
A_SPEED = Measure(of.VELOCITY)
A_FLOW = Measure(of.FLOW, None, BY_MASS)
A_FORWARD_FLOW = Measure(of.FLOW, NOT_NEGATIVE, BY_MASS)
A_POSITIVE_FLOW = Measure(of.FLOW, POSITIVE, BY_MASS)
A_PIPE_FLOW = Measure(of.FLOW, None, {**BY_MASS, **BY_VELOCITY})
A_GAS_FLOW = Measure(of.MASS_FLOW, NOT_NEGATIVE, BY_STANDARD_VOLUME)
A_GAS_PIPE_FLOW = Measure(of.MASS_FLOW, NOT_NEGATIVE, {**BY_STANDARD_VOLUME, **AT_THE_INLET})
A_POSITIVE_HEAD = Measure(of.LENGTH, NOT_NEGATIVE, AS_PRESSURE)
A_LOSS = Difference(of.PRESSURE, None, AS_HEAD)
A_LINE_LOSS = Difference(of.PRESSURE, None, {**AS_HEAD, **AS_GRADIENT})
A_WATER_LOSS = Measure(of.LENGTH, None, OF_COLD_WATER)
A_HEAD = Measure(of.LENGTH, None, AS_PRESSURE)
A_PRESSURE = Level()
AN_ABSOLUTE_PRESSURE = Level("absolute")
A_POWER = Measure(of.POWER)
A_TEMPERATURE = Measure(of.TEMPERATURE)


def unit_of(kind: Measure, examples: str = "") -> Param:
    text = f"Unit of the result, such as {examples or kind.dimension.examples}. "
    return Param("unit", "", UnitOf(kind), f"{text}Default: {kind.label}.", optional=True)


FLOW = Param(
    "flow",
    "Q",
    A_FLOW,
    'Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or '
    '"100 scfm". A bare number is m³/s.',
)
PIPE_FLOW = FLOW.but(
    kind=A_PIPE_FLOW, help=FLOW.help.replace(". A bare", '. Or the velocity, "2 m/s". A bare')
)
DIAMETER = Param(
    "diameter",
    "D",
    Bore(),
    'Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or '
    '"110 PE100 SDR 17". '
    "A bare number is m.",
)
LENGTH = Param(
    "length",
    "L",
    Measure(of.LENGTH, NOT_NEGATIVE),
    'Length of the pipe: "60 m", "200 ft". A bare number is m.',
)
ROUGHNESS = Param(
    "roughness",
    "ε",
    Roughness(),
    'Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". '
    "A bare number is m.",
)
COPPER_BY_DEFAULT = ROUGHNESS.but(
    help=f"{ROUGHNESS.help} Default: copper.", optional=True, default="copper"
)
DENSITY = Param(
    "density",
    "ρ",
    Density(),
    'Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", '
    '"30% propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.',
)
VISCOSITY = Param(
    "viscosity",
    "μ",
    Viscosity(),
    'Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. '
    "Leave it out only if density names a fluid.",
    optional=True,
)
VAPOUR_PRESSURE = Param(
    "vapour_pressure",
    "p_v",
    VapourPressure(),
    'Vapour pressure, absolute: "2.34 kPa". A bare number is Pa. '
    "Leave it out only if density names a fluid.",
    optional=True,
)
REQUIRED_K = Param(
    "k",
    "K",
    LossCoefficient(),
    'Sum of the loss coefficients, or the fittings: "4 elbows, gate valve".',
)
K = REQUIRED_K.but(help=f"{REQUIRED_K.help} Default: 0.", optional=True, default=0.0)
REQUIRED_DZ = Param(
    "dz",
    "Δz",
    A_RISE,
    'Outlet elevation minus inlet elevation, so a rise is positive: "4 m". A bare number is m.',
)
DZ = REQUIRED_DZ.but(help=f"{REQUIRED_DZ.help} Default: 0.", optional=True, default=0.0)
METHOD = Param(
    "method",
    "",
    one_of(METHODS, colebrook_white="colebrook"),
    "Friction factor: auto (default; Colebrook-White, continuous through transition), "
    "colebrook, swamee-jain, haaland or churchill.",
    optional=True,
    default="auto",
)
P_ATM = Param(
    "p_atm",
    "p_atm",
    Atmosphere(),
    "Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa. "
    "Default: 101325 Pa.",
    optional=True,
    default=float(ATMOSPHERE),
)
VELOCITY = Param("velocity", "v", A_SPEED, 'Velocity: "2 m/s", "6 ft/s". A bare number is m/s.')
FLUID = Param(
    "fluid",
    "",
    NamedFluid(),
    '"water", "seawater", "air", "30% propylene glycol", "25% ethylene glycol by volume", or '
    "another of CoolProp's fluids. Glycol is by mass unless it says by volume.",
)
TEMPERATURE = Param(
    "temperature",
    "T",
    Temperature(may_be_blank=True),  # it may stand in the fluid's text
    'Temperature: "60 C", "140 F", "333 K". A bare number is °C.',
)
SCHEDULE = Param(
    "schedule",
    "",
    Text(read_schedule),
    'Schedule or series: 40, "STD", "10S", "type L", "EN 10255 medium", "PE100 SDR 17", "C900 DR 18".',
)

#: Other headings for the columns that describe a pipe in a table.
PIPE_HEADINGS = {
    "length": "l|len|pipe length",
    "diameter": "d|dia|bore|inside diameter|internal diameter|inner diameter|pipe diameter|size|pipe size"
    "|nominal size|nps|dn",
    "schedule": "sch|series|pipe series",
    "roughness": "material|pipe material|absolute roughness|ε",
    "k": "sum k|sum of k|σk|total k|k value|k factor|minor loss|minor loss coeff|loss coeff"
    "|loss coefficient|minor loss coefficient|fittings k|zeta|ζ|σζ",
}

A_PIPE_OR_DUCT_SERIES = Text(lambda text: tidy(text) if round_ducts(text) else read_schedule(text))
A_KV = Measure(of.KV, POSITIVE)
FLOW_UNIT = unit_of(A_FLOW, "m3/h, L/s, gpm or kg/s")
LOSS_UNIT = unit_of(A_LOSS, "kPa, bar, psi, or m or ft of the flowing fluid")
LINE_LOSS_UNIT = unit_of(A_LINE_LOSS, "kPa, psi, m or ft of the flowing fluid, Pa/m or ft/100 ft")
PRESSURE_UNIT = unit_of(A_PRESSURE, "kPa, psi, barg or bara; unmarked keeps the input's basis")
HEAD_UNIT = unit_of(A_HEAD, "m or ft of the flowing fluid, or a pressure")
LENGTH_UNIT = unit_of(A_LENGTH)


def loss(
    name: str, symbol: str, what: str, within: Range | None = None, *, head: bool = True
) -> Param:
    kind = Difference(of.PRESSURE, within, AS_HEAD if head else None)
    examples = '"20 kPa", "3 psi"' + (', or a head of the fluid, "2 m"' if head else "")
    return Param(name, symbol, kind, f"{what}: {examples}. A bare number is Pa.")


def line_loss(name: str, symbol: str, what: str) -> Param:
    """A loss that may be given for each unit of the call's `length`."""
    examples = '"20 kPa", a head of the fluid, "2 m", or a gradient: "250 Pa/m", "4 ft/100 ft"'
    return Param(name, symbol, A_LINE_LOSS, f"{what}: {examples}. A bare number is Pa.")


def pressure(
    name: str, symbol: str, what: str, kind: Level = A_PRESSURE, example: str = ""
) -> Param:
    unmarked = kind.basis or kind.unmarked
    basis = f"Unmarked is {unmarked}" if unmarked else "Gauge or absolute"
    example = example or ('"7 bara", "6 barg"' if unmarked == "absolute" else '"3 barg", "45 psi"')
    return Param(name, symbol, kind, f"{what}: {example}. {basis}. A bare number is Pa.")
