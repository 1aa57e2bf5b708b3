"""Reading the nodes and links tables into a network, with errors that name the place."""

from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from xlhydro.core.friction import Method
from xlhydro.core.network.model import Flags, Floats, Indices, Network, Outlets
from xlhydro.errors import about, quoted
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.arguments.whole_columns import flags, id_text, keys, numbered, refuse, words
from xlhydro.functions.calling.call import Call
from xlhydro.functions.networks import devices
from xlhydro.functions.networks.nodes import Nodes, read_nodes
from xlhydro.functions.networks.options import Allowances, hazen_williams_form
from xlhydro.functions.networks.pipes import read_pipes, refuse_sprinklers


class Layout(NamedTuple):
    network: Network
    #: The tables, with one row for each node and each link.
    nodes: Table
    links: Table
    #: The links with the further rows of their curves.
    links_and_points: Table
    elevation: Floats
    #: As `Nodes.tanks`.
    tanks: Floats
    valves: devices.Valves
    equipment: devices.Equipment
    #: The supplies that are known by a flow test.
    flow_tests: Outlets
    is_pump: Flags
    one_point: Flags
    #: The links with a check valve, and those whose status is "closed".
    is_check: Flags
    is_closed: Flags
    allowances: Allowances

    @property
    def node_ids(self) -> list[Any]:
        return self.nodes.cells["id"]

    @property
    def link_ids(self) -> list[Any]:
        return self.links.cells["id"]

    @property
    def has_bore(self) -> Flags:
        """The links that have a diameter, and so a velocity."""
        return self.links.filled("diameter")


def read_layout(
    call: Call, nodes: Table, table: Table, viscosity: float, method: Method, allowances: Allowances
) -> Layout:
    with about("links"):
        links, points = devices.without_curve_rows(call, table)
        numbered(call, links)
        ends = {name: keys(call, links, name) for name in ("from", "to")}
    with about("nodes"):
        nodes = _with_linked_totals(nodes, ends)
        numbers = numbered(call, nodes)
        at = read_nodes(call, nodes, backflow="backflow" in allowances.given)
    with about("links"):
        start, end = (_places(links, name, ends[name], numbers) for name in ends)
        refuse(links, start == end, "it starts and ends at the same node")
        valves = devices.read_valves(call, links)
        curves = devices.read_curves(call, links, points, valves)
        is_pump = flags(len(links), list(curves)) & ~valves.of_type["GPV"]
        is_valve = np.isfinite(valves.kv) | np.any(list(valves.of_type.values()), axis=0)
        equipment = devices.read_equipment(call, links, is_pump | is_valve)
        is_equipment = ~np.isnan(equipment.loss)
        line, c, n, names_check = read_pipes(
            call=call,
            links=links,
            is_device=is_pump | is_valve | is_equipment,
            is_valve=is_valve | (is_equipment & ~links.filled("length")),
            viscosity=viscosity,
            method=method,
            allowances=allowances,
        )
        refuse_sprinklers(call, links, line.k, _dead_ends(at, start, end))
        refuse(
            links,
            valves.of_type["PBV"] & (is_pump | (line.length > 0)),
            "a PBV sets its link's whole loss; give it a link with no length or pump",
        )
        throttle = valves.settings("TCV")
        refuse(links, (throttle > 0) & ~links.filled("diameter"), "a TCV needs its diameter")
        line = line._replace(k=np.where(np.isnan(throttle), line.k, throttle))
        devices.check_pump_flows(table, links, curves, line.diameter)
        statuses = words(call, links, "status")
    is_check, is_closed = (flags(len(links), statuses.get(s, [])) for s in ("check", "closed"))
    is_check |= names_check & ~is_closed
    # Losses in series add up, and each goes with 1/Kv².
    kv, in_equipment = valves.kv.copy(), equipment.kv(line.density)
    both = np.isfinite(in_equipment)
    kv[both] = (kv[both] ** -2 + in_equipment[both] ** -2) ** -0.5
    most_head = valves.settings("PRV") + at.elevation[end]
    least_head = valves.settings("PSV") + at.elevation[start]
    one_way = is_pump | is_check | ~np.isnan(np.fmin(most_head, least_head))
    # A full tank takes nothing in, and an empty one gives nothing out.
    least_flow = np.where(is_closed | one_way | at.full[start] | at.empty[end], 0.0, -np.inf)
    most_flow = np.where(
        is_closed | at.full[end] | at.empty[start], 0.0, valves.settings("FCV", np.inf)
    )
    network = Network(
        fixed_head=at.fixed_head,
        demand=at.demand,
        outlets=at.outlets,
        start=start,
        end=end,
        line=line,
        c=c,
        n=n,
        kv=kv,
        curves=curves,
        least_flow=least_flow,
        most_flow=most_flow,
        most_head=most_head,
        least_head=least_head,
        least_loss=valves.settings("PBV"),
        hazen_williams=hazen_williams_form(allowances.given),
    )
    one_point = is_pump & flags(len(links), [k for k, own in points.items() if len(own) == 1])
    return Layout(
        network=network,
        nodes=nodes,
        links=links,
        links_and_points=table,
        elevation=at.elevation,
        tanks=at.tanks,
        valves=valves,
        equipment=equipment,
        flow_tests=at.outlets.only(at.outlets.is_supply),
        is_pump=is_pump,
        one_point=one_point,
        is_check=is_check,
        is_closed=is_closed,
        allowances=allowances,
    )


def _with_linked_totals(nodes: Table, ends: dict[str, list[str]]) -> Table:
    """A row that looks like a total is a node after all if a link runs to it."""
    if (whole := nodes.with_totals) is None:
        return nodes
    linked = {*ends["from"], *ends["to"]}
    named = [id_text(cell) in linked for cell in whole.cells["id"]]
    return whole.only(np.isin(whole.numbers, nodes.numbers) | named)


def _places(links: Table, name: str, ids: list[str], nodes: dict[str, int]) -> Indices:
    places = np.fromiter(map(nodes.get, ids, repeat(-1)), np.intp, len(ids))
    unknown = places < 0
    node = quoted(links.cell(name, int(np.argmax(unknown))))
    refuse(links, unknown, f"it runs {name} {node}, which is not in the nodes table")
    return places


def _dead_ends(at: Nodes, start: Indices, end: Indices) -> Flags:
    """The links that lead only to a junction from which nothing flows."""
    ways = np.bincount(np.concatenate((start, end, at.outlets.node)), minlength=len(at.demand))
    blind = (ways == 1) & (at.demand == 0) & np.isnan(at.fixed_head)
    found: Flags = blind[start] | blind[end]
    return found
