"""A small job for each table function, with its rows as dictionaries, so that a test can rewrite it."""

from typing import NamedTuple

from tests.functions.formulas import call
from tests.functions.jobs.by_hand import records, table
from xlhydro.cells import CellError
from xlhydro.functions.calling.explanation import explain
from xlhydro.trace.grades import Grade

WATER = "water 20 C"


def rows(text):
    """Rows from lines with | between their cells. The first line has the headings."""

    def cell(typed):
        try:
            return float(typed)
        except ValueError:
            return typed.strip() or None

    headings, *lines = (
        line.split("|") for line in text.strip().split(";" if ";" in text else "\n")
    )
    headings = [heading.strip() for heading in headings]
    return [dict.fromkeys(headings) | dict(zip(headings, map(cell, line))) for line in lines]  # noqa: B905


def grid(text):
    return table(*rows(text))


def items(values):
    return table(*({"item": item, "value": value} for item, value in values.items()))


def doubts(name, *args):
    """Of a call that must succeed."""
    (found,) = explain(name, args)
    assert type(found.result) is not CellError, found.result
    return [str(warning) for warning in found.warnings if warning.grade is Grade.DOUBT]


LINES = rows("""
id|fluid|pressure [barg]|flow [kg/h]|size|series|length [m]|lift [m]|fittings|k
a|water 60 C|4|30000|DN80|sch 40|120|6|4 x elbow 90|1.5
b|steam|10|1800|DN80|sch 80|90|3||2
c|air 20 C|7|300||galvanised sch 40|60||gate valve
d|30% ethylene glycol 5 C||9000|63 mm|PE100 SDR 11|40|-2
""")
ROUTE = rows("""
id|side|size|series|length [m]|elevation [m]|k|fittings|equipment loss [kPa]|control valve|roughness [mm]
a|suction|DN150|sch 40|8||1.5||4
b|discharge|DN80|sch 80|10|4||gate valve||yes
c|discharge|DN100|galvanised sch 40|120|18|3||30
d|discharge|DN100|sch 40|30||1||||0.1
""")
DUTY = {
    "fluid": "water",
    "temperature": "40 C",
    "flow": "50 m3/h",
    "source pressure": "0.2 barg",
    "source level": "3 m",
    "pump elevation": "0.5 m",
    "destination pressure": "2 barg",
    "destination elevation": "15 m",
    "valve loss": "70 kPa",
}
SECTIONS = rows("""
id|fed from|heat [kW]|length [m]|size|fittings|k|equipment loss [kPa]|kvs
a|source||24|Cu 28x1.5|gate valve||6
b|a|6|8|Cu 15x1||4||2.5
c|a||14|||1
d|c|5|18|Cu 15x1|4 x elbow 90||3
e|c|9|6||||2|4
""")
CIRCUITS = rows("""
id|heat [kW]|length [m]|size|k|emitter loss [kPa]|kvs
a|14|36|Cu 22x1|6|3
b|11|22|Cu 18x1|4||4
c|5|50|Cu 15x1
""")
NODES = rows("""
id|elevation [m]|demand [L/s]|head [m]|K-factor [L/min/bar^0.5]
a|0||4
b|2
c|8|4
d|12|2||80
e|30||33
""")
LINKS = rows("""
id|from|to|length [m]|size|schedule|roughness [mm]|k|valves|kv|pump flow [m3/h]|pump head [m]|speed|efficiency
a|a|b||||||||0|55|0.95|0.7
a||||||||||50|48
a||||||||||100|25
b|b|c|200|DN100|40|0.05|2|gate valve
c|c|d|150|DN65|80|0.05|1
d|b|d|300|DN50|40|0.15|||60
e|c|e|250|DN80|40|0.05|3
""")
BRANCHES = rows("""
id|length [m]|size|roughness [mm]|k|dz [m]
a|30|DN65 sch 40|0.05|2|1
b|50|DN50 sch 40|0.15|1|0.5
""")


class Job(NamedTuple):
    function: str
    #: The rows of each table, and the other arguments around them.
    arguments: tuple
    #: Whether the order of its rows is that of the flow.
    is_ordered: bool = False

    def rewritten(self, rewrite):
        arguments = (rewrite(one) if type(one) is tuple else one for one in self.arguments)
        return self._replace(arguments=tuple(arguments))

    def results(self, relaid=lambda cells: cells):
        """The filled rows of its result. `relaid` changes each table's range."""
        cells = (relaid(table(*one)) if type(one) is tuple else one for one in self.arguments)
        found = call(self.function, *cells)
        if self.function == "Y_SPLIT":
            names = (row["id"] for row in self.arguments[1])
            return [{"id": name, "flow": flow} for name, (flow,) in zip(names, found, strict=True)]
        return [row for row in records(found) if any(cell != "" for cell in row.values())]


_CURVE = grid(
    "Flow [m3/h]|Head [m]|Efficiency [%]|NPSHr [m];0|66|0|1;40|63|66|2;60|58|72|3;90|45|66|5"
)
_NETWORK = (tuple(NODES), tuple(LINKS), WATER, None, None, None, "details")
JOBS = (
    Job("LINE_LIST", (tuple(LINES),)),
    Job("PUMP_ROUTE", (tuple(ROUTE), items(DUTY)), is_ordered=True),
    Job("PUMP_SIZING", (tuple(ROUTE), items(DUTY)), is_ordered=True),
    Job("PUMP_COMPARE", (tuple(ROUTE), items(DUTY), _CURVE), is_ordered=True),
    Job("BRANCHED_SYSTEM", (tuple(SECTIONS), "water 60 C", None, None, "70/50 C, series table X")),
    Job("BALANCE_CIRCUITS", (tuple(CIRCUITS), 70.0, 50.0, "water")),
    Job("NETWORK_LINKS", _NETWORK),
    Job("NETWORK_NODES", _NETWORK),
    Job("Y_SPLIT", ("20 m3/h", tuple(BRANCHES), WATER)),
)
