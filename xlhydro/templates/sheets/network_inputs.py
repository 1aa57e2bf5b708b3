"""The network sheet's lists of nodes, links, pumps and control valves, and its examples."""

from xlhydro.reference.materials import MATERIALS
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.fittings import FITTINGS_HINT
from xlhydro.templates.kit.inputs import ANY, CURVE_EFFICIENCY, NOT_NEGATIVE, SPEED
from xlhydro.templates.kit.lists import Column
from xlhydro.templates.sheets.network_parts import ENDS, STATUS

#: Each type of control valve, and what its setting is.
VALVE_TYPES = {"PRV": of.GAUGE, "PSV": of.GAUGE, "PBV": of.LOSS, "FCV": of.FLOW}
HAZEN_WILLIAMS, MANNING = "H-W C", "Manning n"
WALL = of.BORE._replace(key="wall", special=(HAZEN_WILLIAMS, MANNING))
_ON_THE_MAP = "Optional: its place on the map, in any one unit."

NODE_COLUMNS = (
    Column("id", "Node", kind="text"),
    Column("elevation", "Elevation", of.HEAD, "m", ANY),
    Column(
        "demand", "Demand", of.FLOW, "L/s", ANY, hint="What leaves here. An inflow is negative."
    ),
    Column(
        "fixed_head",
        "Fixed head",
        of.HEAD,
        "m",
        ANY,
        hint="Only for a reservoir: the level of its surface.",
    ),
    Column(
        "k_factor",
        "K-factor",
        of.SPRINKLER,
        "L/min/bar^0.5",
        hint="Only for a sprinkler or another outlet that passes K·√p.",
    ),
    Column("x", "x", rule=ANY, hint=_ON_THE_MAP),
    Column("y", "y", rule=ANY, hint=_ON_THE_MAP),
)
LINK_COLUMNS = (
    Column("id", "Link", kind="text"),
    *ENDS,
    Column("length", "Length", of.LENGTH, "m", NOT_NEGATIVE),
    Column("diameter", "Bore", of.BORE, "mm", kind="either"),
    Column(
        name="roughness",
        heading="Roughness",
        quantity=WALL,
        unit="mm",
        rule=NOT_NEGATIVE,
        kind="either",
        options=[material.name for material in MATERIALS],
        free=True,
        hint="A material, or a number as the cell above says: a roughness, Hazen-Williams C or Manning n.",
    ),
    Column("k", "Sum of K", rule=NOT_NEGATIVE, kind="either", hint=FITTINGS_HINT),
    Column("kv", "Valve", of.VALVE, "Kv", hint="Optional."),
    STATUS._replace(options=("open", "closed", "check")),
)
CURVE_COLUMNS = (
    Column("pump", "Pump", kind="text"),
    *ENDS,
    Column("flow", "Curve flow", of.FLOW, "L/s", NOT_NEGATIVE),
    Column("head", "Curve head", of.HEAD, "m", NOT_NEGATIVE),
    Column(
        "efficiency",
        "Efficiency",
        rule=CURVE_EFFICIENCY,
        hint="For the shaft power: one on the pump's first row, or one at each point.",
    ),
    Column(
        "power",
        "Constant power",
        of.POWER,
        "kW",
        hint="In place of a curve: the power that the liquid gains.",
    ),
    Column("speed", "Speed", rule=SPEED, hint="As a share of the curve's."),
    STATUS,
)
VALVE_COLUMNS = (
    Column("id", "Tag", kind="text"),
    *ENDS,
    Column(
        name="type",
        heading="Type",
        kind="text",
        options=tuple(VALVE_TYPES),
        hint="PRV holds the pressure after it, PSV that before it, PBV its own loss, FCV its flow.",
    ),
    Column("setting", "Setting", rule=NOT_NEGATIVE),
    Column(
        name="setting_unit",
        heading="Unit",
        kind="text",
        options=("kPa(g)", "barg", "psig", "kPa", "bar", "psi", "L/s", "m3/h", "gpm"),
        free=True,
    ),
)

NODES = (
    ("Well", 0, None, 2),
    ("Tank", 38, None, 42),
    ("A", 0),
    ("B", 8, 6),
    ("C", 12, 8),
    ("D", 10, 7),
    ("E", 15, 9),
)
US_NODES = (
    ("Well", 0, None, 5),
    ("Tank", 125, None, 140),
    ("A", 0),
    ("B", 25, 100),
    ("C", 40, 125),
    ("D", 35, 110),
    ("E", 50, 140),
)
LINKS = (
    ("P1", "A", "B", 300, 150, "ductile iron", 3, None, "check"),
    ("P2", "B", "C", 250, 100, "PVC", 1, None, "open"),
    ("P3", "B", "D", 200, 100, "PVC", 1, None, "open"),
    ("P4", "D", "E", 220, 50, "PVC", 1, None, "open"),
    ("P5", "C", "E", 180, 50, "PVC", 1, None, "open"),
    ("P6", "Tank", "E", 260, 80, "ductile iron", 2, 120, "open"),
)
US_LINKS = (
    ("P1", "A", "B", 1000, 6, "ductile iron", 3, None, "check"),
    ("P2", "B", "C", 800, 4, "PVC", 1, None, "open"),
    ("P3", "B", "D", 650, 4, "PVC", 1, None, "open"),
    ("P4", "D", "E", 700, 2, "PVC", 1, None, "open"),
    ("P5", "C", "E", 600, 2, "PVC", 1, None, "open"),
    ("P6", "Tank", "E", 850, 3, "ductile iron", 2, 140, "open"),
)
_MORE = None, None, None
CURVE = ((None, "Well", "A", 0, 60), (*_MORE, 15, 55.5), (*_MORE, 30, 42), (*_MORE, 40, 28))
US_CURVE = ((None, "Well", "A", 0, 200), (*_MORE, 200, 190), (*_MORE, 400, 160), (*_MORE, 600, 110))
