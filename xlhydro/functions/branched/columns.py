"""The columns of a table of sections."""

from collections.abc import Iterator

from xlhydro.errors import HydroNumError, HydroValueError
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.bare_numbers import among_us_units
from xlhydro.functions.arguments.ducts import PASSAGE
from xlhydro.functions.arguments.kind import Context, Given, Param, optional
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, Heat, Measure, Temperature
from xlhydro.functions.arguments.tables import TableOf
from xlhydro.functions.arguments.whole_columns import Identifier
from xlhydro.functions.jobs import pipes
from xlhydro.functions.jobs.line_columns import GRADIENT_LIMIT, VELOCITY_LIMIT
from xlhydro.trace.working import Real
from xlhydro.units import dimensions as of

#: In K. Less is a rounding error, and no heating or cooling circuit has more.
_LEAST_DROP, _GREATEST_DROP = 0.01, 150.0


class _Drop(Measure):
    """A difference of temperature, in K."""

    def __init__(self) -> None:
        super().__init__(of.TEMPERATURE)

    def resolve(self, call: Context, param: Param, given: Given) -> Real:
        if given.tag is None and among_us_units(call):
            raise HydroValueError(f'{given.typed} has no unit; write "K" or "F" after it')
        drop = given.value - given.tag.to_base(0.0) if given.tag else given.value
        if not call.holds((drop >= _LEAST_DROP) & (drop <= _GREATEST_DROP)):
            raise HydroNumError(
                f"{given.typed} is not possible; it must be above zero and at most "
                f"{_GREATEST_DROP:g} K, for cooling too"
            )
        return call.record(param, given, drop, "K") if call.working else drop


class _Load(Heat):
    #: In W. The smallest radiator gives more.
    _LEAST = 100

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        if given.tag is None and 0 < abs(given.value) < self._LEAST:
            yield f'{given.typed} is read as W; for kilowatts head the column "heat [kW]"'
        yield from super().warn(call, param, given)


#: These may be options too, which then stand for the column's blank cells.
WITH_DEFAULTS = (
    optional("schedule", g.A_PIPE_OR_DUCT_SERIES),
    g.ROUGHNESS.but(optional=True),
    optional("temperature drop", _Drop()),
    optional("supply temperature", Temperature()),
    optional("return temperature", Temperature()),
    VELOCITY_LIMIT,
    GRADIENT_LIMIT,
)
DEFAULTS_HEADINGS = {
    "schedule": f"{pipes.HEADINGS['schedule']}|duct series",
    "roughness": pipes.HEADINGS["roughness"],
    "temperature drop": "drop|dt|δt|delta t|temp drop|temperature difference|temperature rise",
    "supply temperature": "supply temp|flow temperature|flow temp|t supply",
    "return temperature": "return temp|t return",
    "velocity limit": "max velocity|maximum velocity|greatest velocity",
    "gradient limit": "max gradient|maximum gradient|greatest gradient",
}
#: The headings that say how a length was measured.
ONE_WAY = ("one way length", "length one way", "route length")
BOTH_WAYS = ("flow and return length", "length flow and return", "supply and return length")

SECTIONS = TableOf(
    Param("id", "", Identifier(), ""),
    Param("fed from", "", Identifier(), ""),
    optional("flow", g.A_FORWARD_FLOW),
    optional("heat", _Load()),
    g.LENGTH.but(optional=True),
    optional("equivalent length", Measure(of.LENGTH, NOT_NEGATIVE)),
    PASSAGE.but(optional=True),
    pipes.FITTINGS,
    pipes.K,
    g.loss("equipment loss", "Δp_e", "", NOT_NEGATIVE).but(optional=True, default=0.0),
    optional("rated flow", g.A_POSITIVE_FLOW),
    optional("kv", g.A_KV),
    optional("cv", g.A_POSITIVE_NUMBER),
    *WITH_DEFAULTS,
    pipes.THICKNESS,
    aliases=pipes.HEADINGS
    | DEFAULTS_HEADINGS
    | {
        "id": "section|section id|name|tag|ref|pipe|duct",
        "fed from": "fed by|parent|upstream|upstream section|supplied from|from",
        "flow": "q|own flow|end flow|flow rate|design flow|mass flow|volume flow|air flow|demand",
        "heat": "heat load|load|heat output|output|cooling load|duty",
        "length": "|".join((pipes.HEADINGS["length"], "duct length", *ONE_WAY, *BOTH_WAYS)),
        "equivalent length": "equiv length|eq length|le|leq",
        "diameter": f"{pipes.HEADINGS['diameter']}|duct size",
        "equipment loss": "equipment|equipment dp|emitter loss|coil loss|terminal loss|fixed loss"
        "|design loss|rated loss",
        "rated flow": "equipment flow",
        "thickness": "wall thickness",
        "kv": "kvs|control valve|control valve kvs|valve kvs|equipment kv",
        "cv": "cvs|control valve cv|equipment cv",
    },
)
