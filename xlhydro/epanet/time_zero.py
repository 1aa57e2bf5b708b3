"""Setting each link as it stands at time zero: by [STATUS], a pump's pattern, and then [CONTROLS].

EPANET first looks at [RULES] a time step later, so they change nothing here.
"""

from collections.abc import Callable
from typing import NamedTuple

from xlhydro.epanet.model import Link, Model, Node
from xlhydro.epanet.text import DAY, InputLine
from xlhydro.errors import HydroNumError, quoted
from xlhydro.functions.networks.nodes import LEVEL_TOLERANCE


class Action(NamedTuple):
    link: Link
    status: str
    setting: float | None

    def apply(self) -> None:
        self.link.status, self.link.setting = self.status, self.setting


class Switch(NamedTuple):
    """A control that looks at a node's head."""

    action: Action
    node: Node
    above: bool
    head: float

    def trips(self, head: float, tolerance: float) -> bool:
        """A node with no head, which is NaN, counts as below."""
        return head >= self.head - tolerance if self.above else not head > self.head + tolerance


def _action(model: Model, link: Link, line: InputLine, place: int) -> Action:
    if link.status == "check":
        raise line.fault(f"the check valve {quoted(link.id)} cannot be opened or closed")
    if link.type == "GPV" or not line.is_number(place):
        status = line.choice(place, "status", ("OPEN", "CLOSED", "ACTIVE")).lower()
        if status == "active":
            return Action(link, "open", link.setting)
        return Action(link, status, float(status == "open") if link.type == "pump" else None)
    setting = model.setting(link, line, place)
    stops = setting == 0 and link.type in ("pipe", "pump")
    return Action(link, "closed" if stops else "open", None if link.type == "pipe" else setting)


def _status_links(model: Model, line: InputLine) -> list[Link]:
    """One link, or all from one id to another."""
    if len(line.words) < 3:
        return [model.links.named(line, 0)]
    first, last = line.words[:2]

    def order(name: str) -> tuple[int, str]:
        """Between two numbers, 9 comes before 10."""
        return len(name) if first.isdigit() and last.isdigit() else 0, name

    within = (
        link for link in model.links.values() if order(first) <= order(link.id) <= order(last)
    )
    return [link for link in within if link.status != "check"]


def set_links(model: Model) -> list[Switch]:
    """Apply all that is known before a solve. Returns the controls on junctions' pressures."""
    for line in model.sections["STATUS"]:
        place = 1 if len(line.words) < 3 else 2
        for link in _status_links(model, line):
            if link.type != "pipe" or not line.is_number(place):
                _action(model, link, line, place).apply()
    for link in model.links.values():
        if link.type == "pump" and (link.scheduled is not None or not link.setting):
            Action(link, "open" if link.scheduled else "closed", link.scheduled).apply()
    switches = []
    for line in model.sections["CONTROLS"]:
        if line.words[-1].upper() == "DISABLED":
            continue
        action = _action(model, model.links.named(line, 1), line, 2)
        if when := line.key(4, ("TIME", "CLOCKTIME")):
            seconds = line.seconds(5)
            acts = seconds == 0 if when == "TIME" else seconds % DAY == model.options.clock
        else:
            node = model.nodes.named(line, 5)
            above = line.choice(6, "condition", ("ABOVE", "BELOW")) == "ABOVE"
            unit = model.options.pressure if node.head is None else model.options.length
            switch = Switch(action, node, above, node.elevation + line.value(7, "level") * unit)
            if node.head is None:
                switches.append(switch)
                continue
            # EPANET compares volumes, and a reservoir's is the same at any level.
            acts = switch.trips(node.head, 1e-9) or not node.is_tank
        if acts:
            action.apply()
    return switches


def trip_switches(switches: list[Switch], heads: Callable[[], dict[Node, float]]) -> None:
    """Solve and apply the controls that the pressures trip, until no link changes."""
    links, seen = list(dict.fromkeys(switch.action.link for switch in switches)), []
    while links:
        before = [(link.status, link.setting) for link in links]
        seen.append(before)
        head = heads()
        for switch in switches:
            if switch.trips(head[switch.node], LEVEL_TOLERANCE):
                switch.action.apply()
        after = [(link.status, link.setting) for link in links]
        if after == before:
            return
        if after in seen:
            link = next(link for link, a, b in zip(links, after, before, strict=True) if a != b)
            raise HydroNumError(
                f"the controls on pressure switch {quoted(link.id)} on and off without end at "
                "time zero, so the model has no steady state"
            )
