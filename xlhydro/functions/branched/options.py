"""The `options` of a branched system: a line of text, or a table of items and values."""

import re
from collections.abc import Hashable
from typing import Any

from xlhydro.errors import HydroValueError, about, quoted
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.item_tables import ItemsOf
from xlhydro.functions.arguments.kind import Param, one_of, optional
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, POSITIVE, Measure
from xlhydro.functions.arguments.pipes import refuse_thickness
from xlhydro.functions.arguments.reading import read_cell
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.branched.columns import DEFAULTS_HEADINGS, WITH_DEFAULTS
from xlhydro.functions.calling.call import Call
from xlhydro.reference.names import name_key, suggestion
from xlhydro.trace.grades import doubt
from xlhydro.units import dimensions as of

_YES_OR_NO = one_of({"yes": "yes", "no": "no"})
_FLAGS = ("double lengths", "double fittings", "single lengths", "duct units")
#: A comma between two digits is part of a number.
_SEPARATOR = re.compile(r";|(?<![0-9]),|,(?![0-9])")
_TEMPERATURES = re.compile(r"(-?[0-9.,]+) ?/ ?(-?[0-9.,]+) ?(°? ?[CF])", re.IGNORECASE)
_TWO_READINGS = re.compile(r"(?:two|2) pipe.*|(?:flow|supply) (?:and )?return|return|one way")


class _Options(ItemsOf):
    def read(self, rows: list[list[Any]]) -> tuple[float, Hashable]:
        if len(rows[0]) == 1:
            parts = (part for (text,) in rows if text for part in _SEPARATOR.split(str(text)))
            rows = [row for part in parts if part.strip() for row in self._items(part.strip())]
        if not rows:
            return 0.0, self.empty()
        if self.headings.any_in(rows[:1]):  # it has no header
            rows = [["item", "value", "unit", *rows[0][3:]][: len(rows[0])], *rows]
        return super().read(rows)

    def _items(self, text: str) -> list[list[Any]]:
        """What a part of the text, such as "velocity limit 1 m/s", says."""
        if match := _TEMPERATURES.fullmatch(text):
            supply, back, unit = match.groups()
            return [
                ["supply temperature", f"{supply} {unit}"],
                ["return temperature", f"{back} {unit}"],
            ]
        if _TWO_READINGS.fullmatch(name_key(text)):
            raise HydroValueError(
                f'{quoted(text)} has two readings; write "double lengths" if each length is one '
                'way, or "single lengths" if it is all the pipe, flow and return together'
            )
        words = re.sub(r"[=:]", " ", text).split()
        for count in range(len(words), 0, -1):
            name, value = name_key(" ".join(words[:count])), " ".join(words[count:])
            if name := self.headings.spellings.get(name, ""):
                if not value and name not in _FLAGS:
                    raise HydroValueError(f"{quoted(text)} needs a value after it")
                if name == "roughness":
                    refuse_thickness(words[0].lower(), read_cell(self.params[name], value))
                return [[name, value or "yes"]]
        known = f"the options are {', '.join(self.params)}"
        remedy = suggestion(name_key(text), self.headings.spellings, known)
        raise HydroValueError(f"{quoted(text)} is not an option; {remedy}")


_KIND = _Options(
    *WITH_DEFAULTS,
    g.DIAMETER.but(name="smallest size", symbol="D_min", optional=True),
    optional("heat capacity", Measure(of.HEAT_CAPACITY, POSITIVE)),
    g.loss("least valve loss", "Δp_min", "", NOT_NEGATIVE).but(optional=True, default=0.0),
    g.loss("available pressure", "Δp_a", "", POSITIVE).but(optional=True),
    g.METHOD,
    *(optional(name, _YES_OR_NO) for name in _FLAGS),
    aliases=DEFAULTS_HEADINGS
    | {
        "velocity limit": f"{DEFAULTS_HEADINGS['velocity limit']}|velocity",
        "gradient limit": f"{DEFAULTS_HEADINGS['gradient limit']}|gradient",
        "smallest size": "min size|minimum size|smallest bore",
        "heat capacity": "specific heat|cp",
        "least valve loss": "min valve loss|minimum valve loss|min valve dp",
        "available pressure": "available|pump pressure|fan pressure",
        "double lengths": "double length",
        "single lengths": "single length",
    },
)
OPTIONS = Param(
    "options",
    "",
    _KIND,
    'With commas between, any of: "70/50 C" or "drop 20 K", "series type L", "wall copper", '
    '"velocity 1 m/s", "gradient 200 Pa/m", "least valve loss 3 kPa", "double lengths" (each is one '
    "way, and has a return), and others in the manual.",
    optional=True,
)


class Options:
    """Each option, checked and in SI. One that is not given is its default, or None."""

    def __init__(self, call: Call) -> None:
        self.table: Table = call.value("options") or _KIND.empty()
        with about("options"):
            self._values = {
                name: call.resolve(param, self.table.given(name, 0))
                for name, param in _KIND.params.items()
            }
            if self.says("double lengths") and self.says("single lengths"):
                raise HydroValueError('choose one of "double lengths" and "single lengths"')
        for flag in _FLAGS:
            if call.working and flag in self.table.cells and self[flag] is None:
                said = f'options: "{flag}" has no value, so it is not used; write "yes" or "no"'
                call.working.warn(doubt(said))

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def number(self, name: str, blank: float) -> float:
        return blank if self[name] is None else float(self[name])

    def says(self, flag: str) -> bool:
        return bool(self[flag] == "yes")
