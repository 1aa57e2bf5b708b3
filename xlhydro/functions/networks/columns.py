"""The columns of the nodes and links tables, and the other headings that each may have."""

import re
from collections.abc import Hashable
from typing import Any

from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.curves import SPEED_RATIO
from xlhydro.functions.arguments.ducts import PASSAGE
from xlhydro.functions.arguments.kind import Kind, Param, Text, one_of, optional
from xlhydro.functions.arguments.measures import (
    AS_HEAD,
    AS_PRESSURE,
    NOT_NEGATIVE,
    POSITIVE,
    Fraction,
    Measure,
    between,
)
from xlhydro.functions.arguments.pressures import Difference, Level
from xlhydro.functions.arguments.tables import TableOf
from xlhydro.functions.arguments.whole_columns import Identifier
from xlhydro.units import dimensions as of
from xlhydro.units.quantities import read_quantity

STATUSES = ("open", "closed", "check")
CURVE_FITS = ("smooth", "three-point", "straight")


def _id(name: str) -> Param:
    return Param(name, "", Identifier(), "")


class _Setting(Kind):
    """The units that its heading may have. Each type of valve then reads its cell in its own way."""

    dimensions = (of.PRESSURE, of.LENGTH, of.FLOW, of.MASS_FLOW)

    def read(self, cell: str) -> tuple[float, Hashable]:
        return read_quantity(cell, self.dimensions)


class _LinksTable(TableOf):
    """Two columns are known by the unit in their heading, as a calc sheet's drop-downs write it."""

    _VALVE = re.compile(r"valves? ?[\[(](kv|cv)s?[\])]", re.IGNORECASE)
    _WALL = re.compile(r"(?:wall|roughness) \[(H-W C|Manning n)\]", re.IGNORECASE)

    def read(self, rows: list[list[Any]]) -> tuple[float, Hashable]:
        for place, heading in enumerate(map(str, rows[0])):
            if valve := self._VALVE.fullmatch(heading):
                rows = [[*rows[0][:place], f"kv [{valve[1]}]", *rows[0][place + 1 :]], *rows[1:]]
            elif wall := self._WALL.fullmatch(heading):
                rows = _with_coefficients_apart(rows, place, wall[1])
        return super().read(rows)


def _with_coefficients_apart(rows: list[list[Any]], place: int, heading: str) -> list[list[Any]]:
    """The numbers of a column go to a new one at the end. The materials among them stay."""
    parted = [[*rows[0][:place], "roughness", *rows[0][place + 1 :], heading]]
    for row in rows[1:]:
        is_material = isinstance(row[place], str) and any(map(str.isalpha, row[place]))
        parted.append(
            [*row, None] if is_material else [*row[:place], None, *row[place + 1 :], row[place]]
        )
    return parted


_GAUGE, _EXPONENT = Level("gauge"), Measure(of.NUMBER, between(0.05, 3))

NODES = TableOf(
    _id("id"),
    optional("elevation", Measure(of.LENGTH, also=(of.ELEVATION,))).but(default=0.0),
    optional("demand", g.A_FLOW).but(default=0.0),
    optional("head", Measure(of.LENGTH, None, AS_PRESSURE, also=(of.ELEVATION,))),
    optional("pressure", _GAUGE),
    optional("k factor", Measure(of.SPRINKLER_K, NOT_NEGATIVE)),
    optional("emitter flow", g.A_FORWARD_FLOW),
    optional("emitter pressure", _GAUGE),
    optional("emitter exponent", _EXPONENT),
    optional("full demand pressure", _GAUGE),
    optional("no demand pressure", _GAUGE),
    optional("demand exponent", _EXPONENT),
    optional("least pressure", _GAUGE),
    optional("least flow", g.A_FORWARD_FLOW),
    optional("static pressure", _GAUGE),
    optional("residual pressure", _GAUGE),
    optional("test flow", g.A_POSITIVE_FLOW),
    *(optional(f"tank {name}", g.A_LENGTH) for name in ("min level", "max level", "diameter")),
    *(optional(name, g.A_LENGTH) for name in "xy"),
    aliases={
        "id": "name|node|node id|junction",
        "elevation": "elev|el|z|height|ground level|altitude|rl",
        "demand": "base demand|outflow|draw off|consumption",
        "head": "h|fixed head|total head|reservoir head|water level|fixed hgl|fixed grade"
        "|fixed hydraulic grade|fixed level",
        "pressure": "fixed pressure",
        "k factor": "k|k value|sprinkler k|sprinkler k factor|nozzle k|nozzle k factor|emitter k"
        "|emitter coefficient|emitter coeff",
        "least pressure": "min pressure|minimum pressure|required pressure|pressure required",
        "least flow": "min flow|minimum flow|required flow|flow required",
        "static pressure": "static",
        "residual pressure": "residual",
        "test flow": "residual flow|flow at residual|flow at residual pressure",
        "x": "x coord|x coordinate|easting|east",
        "y": "y coord|y coordinate|northing|north",
    },
    may_be_notes=(
        "x",
        "y",
        "least pressure",
        "least flow",
        "static pressure",
        "residual pressure",
        "test flow",
    ),
)
LINKS = _LinksTable(
    *map(_id, ("id", "from", "to")),
    *(param.but(optional=True) for param in (g.LENGTH, PASSAGE, g.ROUGHNESS, g.SCHEDULE)),
    g.K.but(kind=Measure(of.NUMBER, NOT_NEGATIVE)),  # `fittings` reads the cells that hold words
    optional("equivalent length", Measure(of.LENGTH, NOT_NEGATIVE)),
    optional("c", g.A_POSITIVE_NUMBER),
    optional("manning n", g.A_POSITIVE_NUMBER),
    optional("fittings", Text()),
    optional("valves", Text()),
    optional("design flow", g.A_POSITIVE_FLOW),
    optional("design loss", Difference(of.PRESSURE, POSITIVE, AS_HEAD)),
    optional("kv", g.A_KV),
    optional("cv", g.A_POSITIVE_NUMBER),
    optional(
        "status",
        one_of({name: name for name in STATUSES}, cv="check", check_valve="check", shut="closed"),
    ),
    optional("type", Text()),
    optional("setting", _Setting()),
    optional("pump flow", g.A_FORWARD_FLOW),
    optional("pump head", g.A_POSITIVE_HEAD),
    optional("curve fit", one_of({name: name for name in CURVE_FITS}, linear="straight")),
    optional("pump power", Measure(of.POWER, POSITIVE)),
    SPEED_RATIO.but(name="speed"),
    optional("efficiency", Fraction()),
    aliases=g.PIPE_HEADINGS
    | {
        "id": "name|link|link id|pipe|pipe id",
        "from": "from node|start|start node|node1|node 1",
        "to": "to node|end|end node|node2|node 2",
        "c": "c factor|c value|c hw|hw|hw c|hwc|hazen williams|hazen williams c|roughness c"
        "|hazen williams coefficient|hazen williams c factor|hw coefficient|hw coeff"
        "|hazen williams coeff|c coefficient",
        "manning n": "n|manning|manning's n|n manning|n value|manning coefficient",
        "fittings": "fitting|fittings list",
        "equivalent length": "equiv length|eq length|eqv length|le|leq|equivalent pipe length"
        "|fittings equivalent length|equivalent length of fittings",
        "valves": "valve list|inline valves|isolation valve|isolation valves|isolating valve"
        "|isolating valves|shut off valve|shut off valves|manual valve|manual valves"
        "|valves and fittings|fittings and valves|valves fittings|fittings valves|accessories",
        "design flow": "rated flow|equipment flow",
        "design loss": "design dp|design pressure drop|design pressure loss|rated loss|rated dp"
        "|loss at design flow|dp at design flow|equipment loss|equipment dp",
        "efficiency": "pump efficiency",
        "kv": "kvs|valve kv|kv value|kvs value",
        "cv": "valve cv",
        "status": "state|valve status|initial status",
        "type": "valve type|link type|valve|control valve",
        "setting": "valve setting|set point|set pressure|set flow",
        "pump flow": "curve flow",
        "pump head": "curve head",
        "pump power": "constant power",
        "speed": "speed ratio|pump speed",
    },
    may_be_notes=(
        "c",
        "manning n",
        "type",
        "setting",
        "curve fit",
        "pump power",
        "equivalent length",
        "valves",
        "design flow",
        "design loss",
        "efficiency",
    ),
)


def _part_of(whole: TableOf, *names: str, **aliases: str) -> TableOf:
    """A further table, with some of the columns of `whole`. `aliases` has more headings for them."""
    spellings = whole.headings.spellings
    known = {name: [said for said in spellings if spellings[said] == name] for name in names}
    for name, more in aliases.items():
        known[name.replace("_", " ")].append(more)
    params = [whole.params[name] for name in names]
    return TableOf(
        # A pump needs no id of its own.
        *(
            param.but(optional=True) if "pump flow" in names and param.name == "id" else param
            for param in params
        ),
        aliases={name: "|".join(said) for name, said in known.items()},
        may_be_empty=True,
    )


_LINK = ("id", "from", "to", "status")
PUMPS = _part_of(
    LINKS,
    *_LINK,
    *("pump flow", "pump head", "curve fit", "pump power", "speed", "efficiency"),
    id="pump",
    pump_flow="flow",
    pump_head="head",
)
VALVES = _part_of(LINKS, *_LINK, "type", "setting", "kv", "cv", id="valve id|tag")
EQUIPMENT = _part_of(LINKS, *_LINK, "design flow", "design loss", id="equipment|tag")
SUPPLIES = _part_of(
    NODES,
    *("id", "elevation", "head", "pressure", "static pressure", "residual pressure", "test flow"),
    *("demand", "x", "y"),
    id="supply",
    demand="hose allowance",
)
