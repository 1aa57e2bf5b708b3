"""A solved network as an EPANET input file: its options and its nodes. `input_links` adds the rest."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from xlhydro.core.network.model import Indices
from xlhydro.epanet.options import VISCOSITY, Options
from xlhydro.functions.arguments.whole_columns import listed
from xlhydro.functions.networks.plan import plan
from xlhydro.functions.networks.solving import Solved

_SECTIONS = {
    "JUNCTIONS": "ID Elevation Demand",
    "RESERVOIRS": "ID Head",
    "TANKS": "ID Elevation InitLevel MinLevel MaxLevel Diameter MinVol VolCurve Overflow",
    "PIPES": "ID Node1 Node2 Length Diameter Roughness MinorLoss Status",
    "PUMPS": "ID Node1 Node2 Parameters",
    "VALVES": "ID Node1 Node2 Diameter Type Setting MinorLoss",
    "EMITTERS": "Junction Coefficient",
    "STATUS": "ID Status",
    "CURVES": "ID Flow Head",
    "OPTIONS": "Option Value",
    "COORDINATES": "Node X Y",
}
#: In bytes.
_LONGEST_ID = 31
#: In m, for a tank that has none.
_TANK_DIAMETER = 10.0
#: A specific gravity this near to 1 is not worth a note.
_LIKE_WATER = 0.005


class Ids:
    """Ids that EPANET takes: short, distinct, and without spaces, semicolons or quotes."""

    def __init__(self, cells: Sequence[Any]) -> None:
        own = [f"{cell:.15g}" if type(cell) is float else str(cell).strip() for cell in cells]
        self._taken = {name for name in own if self._fitted(name, "") == name}
        self.of = [name if self._fitted(name, "") == name else self.fresh(name) for name in own]
        self.changed = [place for place, name in enumerate(own) if name != self.of[place]]

    @staticmethod
    def _fitted(name: str, suffix: str) -> str:
        plain = "".join(filter(str.isprintable, re.sub(r'[\s;"]|^\[', "_", name)))
        return plain.encode()[: _LONGEST_ID - len(suffix)].decode(errors="ignore") + suffix

    def fresh(self, like: str) -> str:
        name, count = self._fitted(like, ""), 1
        while name in self._taken:
            name = self._fitted(like, f"~{(count := count + 1)}")
        self._taken.add(name)
        return name


class InputFile:
    """The rows of each section, in the file's units, and what had to be changed to get them."""

    def __init__(self, result: Solved, xy: Any, is_us: bool) -> None:
        self.result, layout, line = result, result.layout, result.layout.network.line
        self.options = Options("GPM", "PSI") if is_us else Options("LPS", "METER")
        gravity = line.density / self.options.density
        # EPANET 2.2 and 2.3 read metres alike only at a specific gravity of 1. Heads do not need it.
        self.options.specific_gravity = gravity if is_us else 1.0
        self.fixed_head, tested = layout.network.fixed_head.copy(), layout.flow_tests.node
        self.fixed_head[tested] = result.solution.head[tested]
        self.rows: dict[str, list[Sequence[Any]]] = defaultdict(list)
        self.notes: list[str] = []
        self.nodes, self.links = Ids(layout.node_ids), Ids(layout.link_ids)
        self.xy = plan(layout.network.start, layout.network.end, xy) if np.isnan(xy).any() else xy
        for what, ids in (("nodes", self.nodes), ("links", self.links)):
            self.note(f"Respelt the ids of {what}, as EPANET needs", ids, ids.changed)
        if not is_us and abs(gravity - 1) > _LIKE_WATER:
            self.notes.append(
                f"Wrote pressures in metres of the liquid, and a specific gravity of 1 for its "
                f"{gravity:.3g}, so that EPANET 2.2 and 2.3 give the same heads."
            )
        self.rows["OPTIONS"] += [
            ("Units", self.options.flow_unit),
            ("Specific Gravity", self.options.specific_gravity),
            ("Viscosity", line.viscosity / line.density / VISCOSITY),
            # With the default trials a constant-power pump can stall behind its valve.
            ("Accuracy", 1e-5),
            ("Trials", 200),
            ("DampLimit", 0.01),
        ]
        self._nodes()
        self._emitters()

    def note(self, what: str, ids: Ids, places: Any) -> None:
        if len(places):
            self.notes.append(f"{what}: {listed(ids.of, places)}.")

    def add_junction(self, name: str, elevation: float, demand: float, xy: Any) -> None:
        units = self.options
        self.rows["JUNCTIONS"].append((name, elevation / units.length, demand / units.flow))
        self.rows["COORDINATES"].append((name, *xy))

    def _nodes(self) -> None:
        layout, unit, demand = self.result.layout, self.options.length, self._demands()
        head, tanks, network = self.fixed_head, layout.tanks, layout.network
        self.note("Fixed flow tests at their solved heads", self.nodes, layout.flow_tests.node)
        # EPANET refuses a junction with no link.
        lone = np.isnan(head) & ~np.isin(np.arange(len(head)), (network.start, network.end))
        self.note("Left out junctions with no link", self.nodes, np.flatnonzero(lone))
        is_tank = ~np.isnan(head) & ~np.isnan(tanks).all(axis=0) & (head >= layout.elevation)
        for node, name in enumerate(self.nodes.of):
            if lone[node]:
                continue
            if np.isnan(head[node]):
                self.add_junction(name, layout.elevation[node], demand[node], self.xy[node])
                continue
            self.rows["COORDINATES"].append((name, *self.xy[node]))
            if not is_tank[node]:
                self.rows["RESERVOIRS"].append((name, head[node] / unit))
                continue
            level, (low, high, diameter) = head[node] - layout.elevation[node], tanks[:, node]
            levels = level, min(level, np.fmax(low, 0.0)), np.fmax(high, level)
            sizes = (layout.elevation[node], *levels, diameter if diameter > 0 else _TANK_DIAMETER)
            overflow = ("*", "YES") if np.isnan(high) else ()
            self.rows["TANKS"].append((name, *(size / unit for size in sizes), 0, *overflow))
        unsized = np.flatnonzero(is_tank & ~(tanks[2] > 0))
        self.note(f"Gave tanks a diameter of {_TANK_DIAMETER:g} m", self.nodes, unsized)

    def _demands(self) -> Any:
        """EPANET's demands depend on pressure all alike, or not at all."""
        layout, units = self.result.layout, self.options
        outlets, demand = layout.network.outlets, layout.network.demand.copy()
        which = np.flatnonzero(np.isfinite(outlets.most_flow))
        nodes = outlets.node[which]
        low = (outlets.dry_head[which] - layout.elevation[nodes]) / units.pressure
        laws = np.array(
            (low, low + outlets.rated_head[which] / units.pressure, outlets.exponent[which])
        )
        if len(which) and np.allclose(laws, laws[:, :1]) and (demand <= 0).all() and low[0] > -1e-9:
            demand[nodes] = outlets.most_flow[which]
            names = ("Minimum Pressure", "Required Pressure", "Pressure Exponent")
            law = zip(names, np.abs(laws[:, 0]).round(9), strict=True)
            self.rows["OPTIONS"] += [("Demand Model", "PDA"), *law]
        else:
            demand[nodes] = self.result.solution.outlet_flow[which]
            self.note("Fixed the demands that depend on pressure at their flows", self.nodes, nodes)
        return demand

    def _emitters(self) -> None:
        outlets, solution, units = (
            self.result.layout.network.outlets,
            self.result.solution,
            self.options,
        )
        which: Indices = np.flatnonzero(outlets.is_emitter)
        if not len(which):
            return
        ((exponent, _),) = Counter(outlets.exponent[which].tolist()).most_common(1)
        self.rows["OPTIONS"].append(("Emitter Exponent", exponent))
        head = solution.head[outlets.node] - outlets.dry_head
        dry = which[(head[which] < 0) & (solution.outlet_flow[which] == 0)]
        for k in np.setdiff1d(which, dry):
            flow, at = outlets.rated_flow[k], outlets.rated_head[k]
            if solution.outlet_flow[k]:
                flow, at = abs(solution.outlet_flow[k]), abs(head[k])
            coefficient = flow / units.flow / (at / units.pressure) ** exponent
            self.rows["EMITTERS"].append((self.nodes.of[outlets.node[k]], coefficient))
        others = outlets.node[which[outlets.exponent[which] != exponent]]
        self.note(
            f"Matched emitters to the exponent {exponent:g} at their flows", self.nodes, others
        )
        self.note(
            "Left out dry emitters, which EPANET would draw water through",
            self.nodes,
            outlets.node[dry],
        )

    def text(self, title: str) -> str:
        lines = ["[TITLE]", "".join(filter(str.isprintable, title))[:79], ""]
        for name, headings in _SECTIONS.items():
            if self.rows[name]:
                lines += [f"[{name}]", ";" + _line(headings.split())]
                lines += [" " + _line(row) for row in self.rows[name]] + [""]
        return "\n".join([*lines, "[END]", ""])


def _line(row: Sequence[Any]) -> str:
    words = (word if isinstance(word, str) else f"{word + 0:.12g}" for word in row)
    return " ".join(f"{word:<15}" for word in words).rstrip()
