"""From an input file to the arguments of the network functions, and what the user should be told."""

import math
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from xlhydro.cells import Grid
from xlhydro.core.network.model import CannotHold
from xlhydro.epanet import files, tables, text, time_zero
from xlhydro.epanet.model import Link, Model, Node
from xlhydro.epanet.stalling import stalled
from xlhydro.errors import HydroError, HydroValueError, quoted
from xlhydro.functions.arguments.tables import MAX_ROWS
from xlhydro.functions.arguments.whole_columns import listed
from xlhydro.functions.networks.layout import Layout
from xlhydro.functions.networks.options import ALLOWANCES
from xlhydro.functions.networks.solving import solve_cells


class Arguments(NamedTuple):
    """Those of NETWORK_NODES and NETWORK_LINKS, in order."""

    nodes: Grid
    links: Grid
    density: str
    viscosity: str
    units: str
    method: str
    options: str


class Imported(NamedTuple):
    title: str
    arguments: Arguments
    notes: list[str]
    #: Why the model has no steady flow, if it has none.
    failure: str | None


def import_file(path: Path, units: str | None = None, encoding: str | None = None) -> Imported:
    data = files.read_bytes(path)
    try:
        return import_bytes(data, units, encoding)
    except HydroError as error:
        raise error.within(str(path)) from None


def import_bytes(data: bytes, units: str | None = None, encoding: str | None = None) -> Imported:
    source, assumed = files.decoded(data, encoding)
    model = Model(text.sections(source))
    if max(len(model.nodes), len(model.links)) >= MAX_ROWS:
        raise HydroValueError(f"the limit is {MAX_ROWS - 1:,} nodes, and as many links")
    switches = time_zero.set_links(model)
    notes = [*_left_out(model), *model.notes, *_adapt_to_tables(model)]
    title = " ".join(model.sections["TITLE"][0].words)[:200] if model.sections["TITLE"] else ""
    if assumed and not "".join([title, *model.nodes, *model.links]).isascii():
        notes.append(
            f"Read the text as {assumed}. If the ids look wrong, name another with --encoding."
        )
    system = units or ("US" if model.options.is_us else "metric")
    failure, taken = None, {}
    try:
        time_zero.trip_switches(switches, lambda: _heads(model))
        taken = _as_epanet_leaves_it(model, system, notes).allowances.used
    except HydroError as error:
        failure = _with_line(model, error)
    notes += [f"Allowed {ALLOWANCES[name]}: {where}." for name, where in taken.items()]
    arguments = _arguments(model, system)
    if not failure:
        arguments = arguments._replace(options=_options(taken))
    return Imported(title, arguments, notes, failure)


def _as_epanet_leaves_it(model: Model, system: str, notes: list[str]) -> Layout:
    """Solve, with the links changed where EPANET's answer does not obey their settings."""
    links, checked = {link.id: link for link in model.links.values()}, False
    while True:
        arguments = _arguments(model, system)
        try:
            layout = solve_cells(arguments)[1].layout
        except HydroError as error:
            if not isinstance(error.__cause__, CannotHold):
                raise
            name = [str(row[0]) for row in arguments.links[1:] if row[1]][error.__cause__.link]
            links[name].setting = None
            notes.append(
                f"Left the valve {quoted(name)} wide open, as EPANET does, since it cannot keep its "
                "pressure and pass the demands beyond it."
            )
            continue
        if checked or not (ids := [layout.link_ids[link] for link in stalled(layout.network)]):
            return layout
        checked = True
        said = (quoted(name) + " (a check valve)" * (links[name].status == "check") for name in ids)
        notes.append(
            f"Closed {', '.join(said)}, since EPANET 2.2 leaves a constant-power pump "
            "there at no flow. Open them to see whether it could deliver."
        )
        for name in ids:
            links[name].status = "closed"


def _options(allowances: Any) -> str:
    return ", ".join(["states", *(f"allow {name}" for name in allowances)])


def _arguments(model: Model, system: str) -> Arguments:
    """With all allowed that EPANET allows."""
    options = model.options
    return Arguments(
        nodes=tables.node_table(model, system),
        links=tables.link_table(model, system),
        density=f"{options.density:.10g} kg/m3",
        viscosity=f"{options.viscosity * 1e6:.6g} cSt",
        units=system,
        method="swamee-jain",
        options=_options(name for name in ALLOWANCES if name != "backflow" or options.backflow),
    )


def _heads(model: Model) -> dict[Node, float]:
    """For the controls. While demands are cut off, only that is known: those nodes have no head."""
    arguments = _arguments(model, "SI")
    try:
        heads = solve_cells(arguments)[1].solution.head
    except HydroError:
        header, *rows = arguments.nodes
        at_rest = [header, *([*row[:2], None, *row[3:]] for row in rows)]
        heads = solve_cells(arguments._replace(nodes=at_rest))[1].solution.head
        if not any(map(math.isnan, heads)):
            raise
    return dict(zip(model.nodes.values(), heads.tolist(), strict=True))


def _with_line(model: Model, error: HydroError) -> str:
    """An error in a table's row, with the line that the row came from."""
    items: Any = model.nodes if error.argument == "nodes" else model.links
    row = re.match(r"\w+: row \d+ \((.*?)\): ", str(error))
    item = next((one for one in items.values() if row and quoted(one.id) == row[1]), None)
    return f"line {item.line.number}: {error}" if item else str(error)


def _left_out(model: Model) -> list[str]:
    sections, notes = model.sections, []
    for line in sections["LEAKAGE"]:
        if any(line.is_number(place) and line.value(place, "leak") for place in (1, 2)):
            raise line.fault(
                "pipe leakage, which came with EPANET 2.3, is not supported; use emitters"
            )
    if model.options.duration or sections["PATTERNS"] or sections["CONTROLS"]:
        notes.append(
            "Left out all time after the start: tanks, patterns and controls are as they then stand."
        )
    if rules := sum(bool(line.key(0, ["RULE"])) for line in sections["RULES"]):
        notes.append(f"Left out the rules ({rules}), which EPANET first applies after time zero.")
    unread = [name for name, lines in sections.items() if lines and name not in text.READ_SECTIONS]
    if unread:
        what = dict.fromkeys(
            text.OTHER_SECTIONS.get(name, f"the section {quoted(name)}") for name in unread
        )
        notes.append(f"Left out {', '.join(what)}.")
    powered = any(link.head_times_flow for link in model.links.values())
    if powered and model.options.is_2_3 and not model.options.is_us:
        notes.append(
            "Read each pump's POWER in kW, as EPANET 2.2 does. EPANET 2.3.5 gives such a pump 34% "
            "more than its power, so its heads will differ."
        )
    if model.options.headloss == "C-M":
        notes.append(
            "Made each Manning n 0.3% smaller, since EPANET rounds the formula's 1.486 to 1.49."
        )
    return notes


def _adapt_to_tables(model: Model) -> list[str]:
    """Change what the tables could not hold, and say so."""
    notes = []
    linked = {node for link in model.links.values() for node in (link.start, link.end)}
    stray = [
        name
        for name, node in model.nodes.items()
        if node not in linked and not node.demand and node.head is None
    ]
    if stray:
        notes.append(f"Left out junctions with no link: {listed(stray, range(len(stray)))}.")
    for name in stray:
        del model.nodes[name]
    groups: tuple[Iterable[Node | Link], ...] = model.nodes.values(), model.links.values()
    if ids := [name for group in groups for name in tables.distinct_ids(group)]:
        notes.append(
            f"Numbered ids that differ only in letter case: {listed(ids, range(len(ids)))}."
        )
    return notes
