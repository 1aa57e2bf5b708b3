"""The setting of a balancing valve, from its maker's table of Kv."""

from itertools import pairwise

import numpy as np

from xlhydro.core.valves import CV_PER_KV
from xlhydro.errors import HydroNumError, HydroValueError, about, quoted
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.kind import Param, Text, optional
from xlhydro.functions.arguments.measures import NOT_NEGATIVE, Measure
from xlhydro.functions.arguments.tables import Table, TableOf
from xlhydro.functions.arguments.whole_columns import flags, refuse, words
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.functions.topics.heating import TOPIC
from xlhydro.trace.working import Real, plain
from xlhydro.units.dimensions import KV, NUMBER

_SETTINGS = TableOf(
    optional("valve", Text()),
    Param("setting", "", g.A_NUMBER, ""),
    optional("kv", Measure(KV, NOT_NEGATIVE)),
    optional("cv", Measure(NUMBER, NOT_NEGATIVE)),
    aliases={
        "valve": "valve type|type|model",
        "setting": "preset|presetting|turns|position",
        "kv": "kv value|flow coefficient",
    },
)


def _rows_of(call: Call, table: Table, valve: str | None) -> Table:
    by_name: dict[str, list[int]] = {}
    for name, rows in words(call, table, "valve").items():
        by_name.setdefault(name.lower(), []).extend(rows)
    if by_name:
        with about("settings"):
            refuse(table, ~table.filled("valve"), "it names no valve, and other rows do")
    if not by_name or (valve is None and len(by_name) == 1):
        return table
    if valve is None or valve.lower() not in by_name:
        known = ", ".join(quoted(table.cell("valve", rows[0])) for rows in by_name.values())
        problem = f"{quoted(valve)} is not in the table" if valve else "it is blank"
        raise HydroValueError(f"{problem}; choose one of {known}").about("valve")
    return table.only(flags(len(table), by_name[valve.lower()]))


def _points(call: Call, table: Table) -> list[tuple[float, float]]:
    """Each Kv with its setting, from the smallest Kv."""
    refuse(table, table.filled("kv") == table.filled("cv"), "it needs a Kv or else a Cv")
    refuse(table, ~table.filled("setting"), "it has no setting")
    lettered = [
        isinstance(cell, str) and cell.strip()[:1].isalpha() for cell in table.cells["setting"]
    ]
    advice = (
        "a setting must be a number; number a lettered one in its order, such as 8 for N after 7"
    )
    refuse(table, np.array(lettered, dtype=bool), advice)
    kv = table.column(call, "kv", 0.0) + table.column(call, "cv", 0.0) / CV_PER_KV
    points = sorted(zip(kv.tolist(), table.column(call, "setting", 0.0).tolist(), strict=True))
    if len(points) < 2:
        raise HydroValueError("a valve needs two settings or more")
    rises, turns = np.diff(points, axis=0).T
    if not ((rises > 0).all() and ((turns > 0).all() or (turns < 0).all())):
        raise HydroNumError("the Kv must change one way with the setting; check each row")
    return points


@declare(
    "VALVE_SETTING",
    TOPIC,
    "The setting at which a balancing valve has a given Kv, from its maker's table.",
    Param("kv", "Kv", g.A_KV, 'The Kv that is wanted: 0.35, or "Cv 0.4".'),
    Param(
        "settings",
        "",
        _SETTINGS,
        "A table with headings: setting, and Kv or Cv. For several valves, add a column valve.",
    ),
    Param("valve", "", Text(), "Which valve of the table, if it has several.", optional=True),
    result=Result("n", "Setting", g.A_NUMBER, "Linear between the maker's points"),
    example='=VALVE_SETTING(0.35,{"setting","Kv";1,0.1;2,0.25;3,0.45;4,0.7})',
    notes="It is linear between two settings, so round it for a valve that has steps. A Kv outside "
    "the table is an error.",
    vectorised=False,
)
def valve_setting(call: Call, kv: Real, table: Table, valve: str | None) -> Real:
    table = _rows_of(call, table, valve)
    with about("settings"):
        points = _points(call, table)
    least, most = points[0][0], points[-1][0]
    if not least * (1 - 1e-9) <= plain(kv) <= most * (1 + 1e-9):
        remedy = "a smaller valve" if kv < least else "a larger valve, or let it lose more"
        raise HydroNumError(
            f"Kv {kv:.3g} is outside the valve's range, {least:.3g} to {most:.3g}; choose {remedy}"
        ).about("kv")
    pairs = list(pairwise(points))
    around = next((pair for pair in pairs if kv <= pair[1][0]), pairs[-1])
    source = "the maker's table"
    (kv_a, n_a), (kv_b, n_b) = (
        (
            call.looked_up(known, f"Kv_{mark}", f"Kv {side}", "-", source),
            call.looked_up(setting, f"n_{mark}", "Its setting", "-", source),
        )
        for (known, setting), mark, side in zip(around, "ab", ("below", "above"), strict=True)
    )
    return n_a + (n_b - n_a) * (kv - kv_a) / (kv_b - kv_a)
