"""The fittings and valves that a link names in words: their loss, and whether one is a check valve."""

import math
import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlhydro.core.network.model import Flags, Floats
from xlhydro.errors import HydroError, HydroValueError, about, quoted
from xlhydro.functions.arguments.ducts import ducts_in
from xlhydro.functions.arguments.fitting_losses import sum_of_k
from xlhydro.functions.arguments.fittings import Items
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.arguments.whole_columns import doubt_of, flags, refuse, within, words
from xlhydro.functions.calling.call import Call
from xlhydro.functions.networks.devices import control_valve_type
from xlhydro.units.duct_text import NO_FITTINGS_IN_A_DUCT
from xlhydro.units.fittings_text import read_fittings

_NOTHING = {"-", "–", "no", "none", "n/a", "0"}
_ONE_WAY = re.compile(
    r"(?<!no )(?<!without )\b(?:check(?!ed|er|ing|point| ?meter)|non[ -]?return|nrv|foot valve|one[ -]way)"
)
_A_VALVE = re.compile(r"valve|gate|globe|ball|butterfly|check|return|nrv")
_PART_OPEN = re.compile(r" *[0-9]{1,2}(?:[.,][0-9]+)? ?%")
#: In a column of loss coefficients, this tells "2 x elbow 90" and "K 2" from "1.5" and "1e3".
_WORDS = re.compile(r"[^\W\d_]{2}|^\s*[kζ]", re.IGNORECASE)


class Fittings(NamedTuple):
    #: The sum of each link's loss coefficients, whether they are numbers or names.
    k: Floats
    #: The links that name a check valve.
    one_way: Flags


@lru_cache(maxsize=1024)
def _names(text: str) -> Counter[str] | None:
    """How many of each fitting a list has, by their usual names. None for text that is not one."""
    try:
        items = read_fittings(text)
    except HydroError:
        return None
    return Counter(item.text for item in items for _ in range(min(math.ceil(item.number), 99)))


def _is_one_way(text: str) -> bool:
    names = _names(text)
    return any(map(_ONE_WAY.search, [text.lower()] if names is None else names))


def read_link_fittings(
    call: Call, links: Table, diameter: Floats, is_device: Flags, is_valve: Flags
) -> Fittings:
    """`is_device` marks the links with a Kv, a pump or the like, which a name under type only describes.

    `is_valve` marks those of them that may be a valve, whose name may stand under valves too.
    """
    lists = words(call, links, "fittings")
    in_words = [
        row
        for row in (np.flatnonzero(links.filled("k")).tolist() if "k" in links.with_text else ())
        if isinstance(cell := links.cells["k"][row], str) and _WORDS.search(cell)
    ]
    for row in in_words:
        lists.setdefault(links.cells["k"][row], []).append(row)
    k = links.column(call, "k", 0.0, ~flags(len(links), in_words))
    one_way = np.zeros(len(links), dtype=bool)
    for text, rows in lists.items():
        one_way[rows] |= _is_one_way(text)
    for column in ("valves", "type"):
        for text, rows in _valves(links, column).items():
            # "CV" is a check valve to EPANET, and a control valve where it has a Kv.
            one_way[rows] |= _is_one_way(text) or (text.upper() == "CV" and ~is_device[rows])
            described = is_valve if column == "valves" else is_device
            if uncounted := _uncounted(call, links, column, text, rows, described, k):
                lists.setdefault(text, []).extend(uncounted)
    _doubt_part_open(call, links, [row for rows in lists.values() for row in rows], is_valve)
    return Fittings(k + _sum_of_lists(call, links, lists, diameter), one_way)


def _doubt_part_open(call: Call, links: Table, rows: list[int], is_valve: Flags) -> None:
    """A valve by name is wide open, whatever its setting says."""
    has_setting = links.filled("setting") & ~is_valve & ~links.filled("k")
    rows = sorted({row for row in rows if has_setting[row]})
    part_open = [row for row in rows if _PART_OPEN.match(str(links.cells["setting"][row]))]
    doubt_of(call, links, part_open, "a setting in % is not used; give the valve's k or kv there")


def _valves(links: Table, column: str) -> dict[str, list[int]]:
    """The rows that hold each text of a column that may name valves."""
    found: dict[str, list[int]] = {}
    for row in np.flatnonzero(links.filled(column)).tolist():
        cell = links.cells[column][row]
        if isinstance(cell, str) or column == "valves" or links.spellings[column] == "valve":
            found.setdefault(quoted(cell) if type(cell) is float else str(cell).strip(), []).append(
                row
            )
    for text in list(found):
        if column == "valves" and control_valve_type(text):
            problem = f"{quoted(text)} goes under type, with its value under setting"
            raise HydroValueError(problem).within(links.place(found[text][0]))
        if text.lower() in _NOTHING or control_valve_type(text):
            del found[text]
    return found


def _uncounted(
    call: Call, links: Table, column: str, text: str, rows: list[int], described: Flags, k: Floats
) -> list[int]:
    """Those of `rows` in which the valve `text` is not just the name of a loss that is given."""
    of_valves = links.spellings[column] in ("valve", "valve type") or column == "valves"
    if not (of_valves or "valve" in text.lower()):
        return []
    names, is_pipe = _names(text), links.filled("length")
    rows = [
        row
        for row in rows
        if not (links.filled("k")[row] and not (of_valves and is_pipe[row] and names))
        if not (links.filled("fittings")[row] and _is_listed(names, links.cells["fittings"][row]))
    ]
    if names and names.total() > 1:
        said = (
            f"{quoted(text)} is taken to be in the link's own loss; put any others under fittings"
        )
        doubt_of(call, links, [row for row in rows if described[row]], said)
    rows = [row for row in rows if not described[row]]
    # A pump alone needs no diameter, and a K means nothing without one.
    is_alone = (links.filled("pump flow") | links.filled("pump power")) & ~links.filled("diameter")
    said = f"the loss of {quoted(text)} is left out; give its link a diameter"
    doubt_of(call, links, [row for row in rows if is_alone[row]], said)
    rows = [row for row in rows if not is_alone[row]]
    if names is None and not (column == "valves" and _A_VALVE.search(text.lower())):
        remedy = 'name it under fittings, as in "gate valve", or give its k or kv'
        doubt_of(call, links, rows, f"no loss is known for the valve {quoted(text)}; {remedy}")
        return []
    twice = [row for row in rows if k[row] > 0]
    doubt_of(call, links, twice, f"the loss of {quoted(text)} is added to the k beside it")
    if names and "fittings" in links.cells:
        twice = [row for row in rows if names & _listed(links.cells["fittings"][row])]
        doubt_of(call, links, twice, f"{quoted(text)} is added to the same valve under fittings")
    return rows


def _listed(fittings: object) -> Counter[str]:
    return _names(str(fittings or "")) or Counter()


def _is_listed(names: Counter[str] | None, fittings: object) -> bool:
    """Whether a link's list of fittings has these already. Words that are no list may mean any valve."""
    listed = _listed(fittings)
    return names <= listed if names else any(map(_A_VALVE.search, listed))


def _sum_of_lists(
    call: Call, links: Table, lists: dict[str, list[int]], diameter: Floats
) -> Floats:
    """What FITTING_K gives for each link's lists, in turbulent flow."""
    k = np.zeros(len(links))
    is_duct = flags(len(links), list(ducts_in(links)) if lists else [])
    for text, rows in lists.items():
        if text == "-":
            continue
        refuse(links, flags(len(links), rows) & np.isnan(diameter), "it has no diameter")
        refuse(links, flags(len(links), rows) & is_duct, NO_FITTINGS_IN_A_DUCT)
        with within(links, rows[0]), about("fittings"):
            fittings = Items(read_fittings(text))
        for bore in np.unique(diameter[rows]).tolist():
            alike = np.array(rows)[diameter[rows] == bore]
            first = int(alike[0])
            with within(links, first), call.apart(links.place(first)) as apart:
                np.add.at(k, alike, sum_of_k(apart, fittings, bore, links.given("diameter", first)))
    return k
