"""The line list's columns, and its examples."""

from xlhydro.reference.fluids import listed_fluids
from xlhydro.reference.materials import MATERIALS
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit import series
from xlhydro.templates.kit.fittings import FITTINGS_HINT
from xlhydro.templates.kit.fluid import GASES, HINT, LIQUIDS
from xlhydro.templates.kit.inputs import ANY, NOT_NEGATIVE
from xlhydro.templates.kit.lists import Column, Rows

#: Of the inputs, and then the two that the verdict takes.
WIDTHS = (100, 78, 78, 114, 50, 52, 40, 52, 48, 86, 66, 44, 30, 152, 48, 66, 46, 52, 70)
_OWN = "Optional: this line's own limit."
_SOLD = (one.name for one in listed_fluids() if one.kind in ("brine", "oil"))
FLUIDS = tuple(dict.fromkeys((LIQUIDS[0], *GASES, *LIQUIDS, *_SOLD)))
FLOW_UNITS = (*of.FLOW.offered, *of.MASS_FLOW.offered, "Nm3/h", "Sm3/h", "scfm", "scfh")

COLUMNS = (
    Column("id", "Line", kind="text"),
    Column("from", "From", kind="text"),
    Column("to", "To", kind="text"),
    Column("fluid", "Fluid", kind="text", options=FLUIDS, free=True, hint=HINT),
    Column(
        name="temperature",
        heading="Temp.",
        quantity=of.TEMPERATURE,
        unit="°C",
        rule=ANY,
        kind="either",
        hint='A number, or "saturated". Blank for saturated steam, or an own liquid of one row.',
    ),
    Column(
        name="pressure",
        heading="Inlet pressure",
        quantity=of.GAUGE,
        unit="barg",
        rule=ANY,
        hint="Steam and gas need it. A liquid needs it only for its outlet pressure.",
    ),
    Column("flow", "Flow", rule=NOT_NEGATIVE, hint="0 for a spare or closed line."),
    Column("flow_unit", "Unit", kind="text", options=FLOW_UNITS),
    Column(
        name="size",
        heading="Size",
        kind="text",
        hint="DN50, 2 in, or 63 mm if it is sold by its outside. Blank: the smallest that passes.",
    ),
    Column(
        name="series",
        heading="Series",
        kind="text",
        options=series.NAMES,
        free=True,
        hint="Blank for a pipe of no series: then give the size as outside x wall, 60.3x3.2 mm.",
    ),
    Column(
        name="roughness",
        heading="Roughness",
        quantity=of.BORE,
        unit="mm",
        rule=NOT_NEGATIVE,
        kind="either",
        options=[material.name for material in MATERIALS],
        free=True,
        hint="A material, or a roughness in the unit above. Blank: what the series is made of.",
    ),
    Column("length", "Length", of.LENGTH, "m"),
    Column("lift", "Lift", of.HEAD, "m", ANY, hint="The outlet's height above the inlet."),
    Column("fittings", "Fittings", rule=NOT_NEGATIVE, kind="either", hint=FITTINGS_HINT),
    Column("maximum_velocity", "Velocity limit", of.VELOCITY, "m/s", hint=_OWN),
    Column("maximum_gradient", "Gradient limit", of.GRADIENT, "kPa/100 m", hint=_OWN),
    Column("allowed_loss", "Loss limit", of.LOSS, "kPa", hint=_OWN),
)
LIQUID_COLUMNS = (
    Column("name", "Name", kind="text"),
    Column(
        name="temperature",
        heading="Temp.",
        quantity=of.TEMPERATURE,
        unit="°C",
        rule=ANY,
        hint="Optional. Several rows of one name give a liquid at several temperatures.",
    ),
    Column("density", "Density", of.DENSITY, "kg/m3"),
    Column("viscosity", "Viscosity", of.VISCOSITY, "mPa.s"),
    Column("vapour_pressure", "Vapour pressure", of.ABSOLUTE, "kPa(a)", NOT_NEGATIVE),
)

_BENDS, _VALVES = "6 elbow 90 LR", "4 elbow 90, 2 ball valve"
_MAIN = f"{_BENDS}, gate valve"
_GLYCOL, _GAS = "30% propylene glycol", "natural gas SG 0.6"
#: Each line's name, its ends and its fluid.
_SERVICES = (
    ("CW-101", "P-101", "E-101", "water"),
    ("CW-102", "P-101", "E-102", "water"),
    ("CH-201", "P-201", "AHU-1", _GLYCOL),
    ("HW-301", "P-301", "H-301", "water"),
    ("FO-401", "P-401", "B-501", "fuel oil"),
    ("ST-501", "B-501", "E-501", "steam"),
    ("ST-502", "B-502", "T-502", "steam"),
    ("IA-601", "K-601", "V-601", "air"),
    ("NG-701", "Meter", "B-502", _GAS),
)
_SI: Rows = (
    (25, 4, 60, "m3/h", "DN100", "sch 40", None, 120, 6, _MAIN),
    (25, 4, 15, "m3/h", "DN50", "sch 40", None, 35, None, _VALVES, None, 90),
    (5, None, 4, "L/s", "75 mm", "PE metric SDR 11", None, 80, None, 4),
    (70, None, 1200, "kg/h", "28 mm", "EN 1057 table X", None, 25, None, _VALVES),
    (None, None, 10, "m3/h", "DN65", "sch 40", None, 60, None, _BENDS),
    (None, 10, 1800, "kg/h", "DN80", "sch 40", None, 90, None, _MAIN),
    (250, 16, 8, "t/h", "DN150", "sch 80", None, 150, None, _MAIN),
    (20, 7, 500, "Nm3/h", "DN50", "sch 40", 0.15, 200, None, _VALVES),
    (15, 2, 400, "Sm3/h", None, "sch 40", None, 300, None, 5, 20, None, 15),
)
_US: Rows = (
    (80, 60, 250, "gpm", "4 in", "sch 40", None, 400, 20, _MAIN),
    (80, 60, 65, "gpm", "2 in", "sch 40", None, 120, None, _VALVES, None, 4),
    (40, None, 80, "gpm", "3 in", "PE IPS DR 11", None, 250, None, 4),
    (160, None, 2500, "lb/h", "1 in", "type L", None, 80, None, _VALVES),
    (None, None, 45, "gpm", "2-1/2 in", "sch 40", None, 200, None, _BENDS),
    (None, 150, 4000, "lb/h", "3 in", "sch 40", None, 300, None, _MAIN),
    (500, 250, 18000, "lb/h", "6 in", "sch 80", None, 500, None, _MAIN),
    (70, 100, 300, "scfm", "2 in", "sch 40", 0.006, 650, None, _VALVES),
    (60, 30, 15000, "scfh", None, "sch 40", None, 1000, None, 5, 65, None, 2),
)
LINES, US_LINES = (
    [(*service, *row) for service, row in zip(_SERVICES, rows, strict=True)] for rows in (_SI, _US)
)
LIQUID, US_LIQUID = ("fuel oil", None, 850, 4), ("fuel oil", None, 53, 4)
