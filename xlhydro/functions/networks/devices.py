"""Reading the valves and pumps of the links table."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias, cast

import numpy as np

from xlhydro.core.network.curves import ConstantPower, Curve, LossCurve, Straight, ThreePoint
from xlhydro.core.network.model import Flags, Floats
from xlhydro.core.pressure import pressure_head
from xlhydro.core.pump_curve import PumpCurve, head_from_one_point
from xlhydro.core.valves import CV_PER_KV, kv_loss
from xlhydro.errors import HydroNumError, HydroValueError
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.curves import check_bare_flows, curve_through
from xlhydro.functions.arguments.kind import optional
from xlhydro.functions.arguments.measures import AS_HEAD, NOT_NEGATIVE
from xlhydro.functions.arguments.pressures import Difference, Level
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.arguments.whole_columns import (
    doubt_of,
    flags,
    id_text,
    refuse,
    within,
    words,
)
from xlhydro.functions.calling.call import Call
from xlhydro.functions.networks.columns import LINKS
from xlhydro.reference.names import name_key
from xlhydro.units.dimensions import PRESSURE
from xlhydro.units.lookup import Unit

Point: TypeAlias = tuple[float, float]

#: Each type of valve: its name in words, and what its setting is. A GPV has a curve instead.
VALVES = {
    "PRV": ("pressure reducing", Level("gauge")),
    "PSV": ("pressure sustaining", Level("gauge")),
    "PBV": ("pressure breaker", Difference(PRESSURE, NOT_NEGATIVE, AS_HEAD)),
    "FCV": ("flow control", g.A_FORWARD_FLOW),
    "TCV": ("throttle control", g.REQUIRED_K.kind),
    "GPV": ("general purpose", None),
}
_TYPES = {key: name for name, (said, _) in VALVES.items() for key in (name.lower(), said)}
#: A bare pressure setting is in Pa, and one below this was meant in another unit.
_LEAST_BARE = 1000.0


class Valves(NamedTuple):
    kv: Floats
    #: The links of each type, and their settings in m, m³/s or as a K: NaN for a wide-open valve.
    of_type: dict[str, Flags]
    setting: Floats

    def settings(self, name: str, otherwise: float = np.nan) -> Floats:
        return np.where(self.of_type[name] & ~np.isnan(self.setting), self.setting, otherwise)


def read_valves(call: Call, links: Table) -> Valves:
    refuse(links, links.filled("kv") & links.filled("cv"), "it has both a kv and a cv; keep one")
    kv = np.minimum(links.column(call, "kv", np.inf), links.column(call, "cv", np.inf) / CV_PER_KV)
    of_type = {name: np.zeros(len(links), dtype=bool) for name in VALVES}
    for row in np.flatnonzero(links.filled("type")).tolist():
        if isinstance(text := links.cells["type"][row], str) and (name := control_valve_type(text)):
            of_type[name][row] = True
    if links.filled("setting").any() and "setting" not in links.faults:
        _refuse_stray_settings(links, np.any(list(of_type.values()), axis=0), np.isfinite(kv))
    setting = np.full(len(links), np.nan)
    for name, (_, kind) in VALVES.items():
        if kind and of_type[name].any():
            table = links.read_as(optional("setting", kind))
            values = table.column(call, "setting", np.nan, of_type[name])
            if kind.dimensions[0] is PRESSURE:
                _refuse_bare(table, (values != 0) & (np.abs(values) < _LEAST_BARE))
                values = pressure_head(values, float(call.density))
            elif name == "FCV":
                _refuse_bare(table, values > 1)
            setting = np.fmax(setting, values)
    return Valves(kv, of_type, setting)


@lru_cache(maxsize=256)
def control_valve_type(text: str) -> str | None:
    """Of `PRV`, `P.R.V.` or `pressure-reducing valve (PRV)`."""
    return _TYPES.get(name_key(text[:60].partition("(")[0].replace(".", "")).removesuffix(" valve"))


def _refuse_stray_settings(links: Table, is_valve: Flags, has_kv: Flags) -> None:
    """A setting can be a note of a handwheel's turns, or of the flow that a Kv was chosen for."""
    stray = links.filled("setting") & ~is_valve & ~has_kv & ~links.filled("pump flow")
    for row in np.flatnonzero(links.filled("setting")).tolist():
        if type(links.given("setting", row).tag) is Unit:
            links.check_heading("type")
        elif links.filled("length")[row]:
            stray[row] = False
    refuse(links, stray, f"it has a setting, so its type must be one of {', '.join(VALVES)}")


def _refuse_bare(table: Table, doubtful: Flags) -> None:
    for row in np.flatnonzero(doubtful).tolist():
        if table.given("setting", row).tag is None:
            problem = 'its setting needs a unit, as in "3 bar", "30 m" or "12 L/s"'
            raise HydroNumError(problem).within(table.place(row))


class Equipment(NamedTuple):
    """A loss in Pa at a design flow in m³/s, which goes with the square of the flow. Else NaN."""

    flow: Floats
    loss: Floats

    def kv(self, density: float) -> Floats:
        """The Kv that loses as much; infinite where there is no equipment."""
        kv = np.sqrt(kv_loss(self.flow, 1.0, density) / self.loss)
        return np.where(np.isnan(kv), np.inf, kv)


def read_equipment(call: Call, links: Table, is_device: Flags) -> Equipment:
    """Beside a pipe, a valve or a pump, a design loss is often a note of that link's own loss."""
    has_loss = links.filled("design loss")
    meant = ~(is_device | links.filled("length") | links.filled("k") | links.filled("fittings"))
    meant |= links.spellings.get("design loss", "").startswith("equipment")
    for row in np.flatnonzero(has_loss & ~meant).tolist():
        meant[row] = name_key(str(links.cell("type", row))) == "equipment"
    doubt_of(
        call,
        links,
        np.flatnonzero(has_loss & ~meant),
        'a design loss beside a pipe, a valve or a pump is not used, unless it is headed "equipment loss"',
    )
    meant &= has_loss
    flow, loss = (
        links.column(call, name, np.nan, meant) for name in ("design flow", "design loss")
    )
    refuse(
        links, meant & np.isnan(flow), "equipment needs the design flow at which it has its loss"
    )
    return Equipment(flow, loss)


def without_curve_rows(call: Call, table: Table) -> tuple[Table, dict[int, list[Point]]]:
    """The links proper, and their curves' points. A row with only a point continues the one above."""
    point = table.filled("pump flow") | table.filled("pump head")
    if not point.any():
        return table, {}
    flows, heads = (table.column(call, name, np.nan) for name in ("pump flow", "pump head"))
    refuse(table, point & np.isnan(flows + heads), "a curve's point needs pump flow and pump head")
    repeated = ("id", "pump flow", "pump head", *LINKS.headings.may_be_notes)
    more = point & ~np.any([table.filled(n) for n in table.cells if n not in repeated], axis=0)
    rows = np.flatnonzero(~more)
    owner = np.cumsum(~more) - 1
    stray = more & ((owner < 0) | ~np.roll(point, 1))
    for row in np.flatnonzero(more & table.filled("id") & ~stray):
        stray[row] = id_text(table.cell("id", int(row))) != id_text(
            table.cell("id", int(rows[owner[row]]))
        )
    refuse(
        table, stray, "a curve's points go in the rows right under their pump's own, or have its id"
    )
    points: dict[int, list[Point]] = {}
    for link, *one in zip(*(x[point].tolist() for x in (owner, flows, heads)), strict=True):
        points.setdefault(link, []).append((one[0], one[1]))
    return table.only(~more), points


def read_curves(
    call: Call, links: Table, points: dict[int, list[Point]], valves: Valves
) -> dict[int, Curve]:
    has_points, is_loss = flags(len(links), list(points)), valves.of_type["GPV"]
    refuse(links, is_loss & ~has_points, "a GPV needs its losses under curve flow and curve head")
    speeds, curves = links.column(call, "speed", 1.0), dict[int, Curve]()
    fits = {
        row: fit
        for fit, rows in words(call, links, "curve fit", has_points).items()
        for row in rows
    }
    for link, own in points.items():
        with within(links, link):
            if is_loss[link]:
                curves[link] = _loss_curve(own)
            else:
                curves[link] = _pump_curve(own, fits.get(link, "smooth"), speeds.item(link))
    power = links.column(call, "pump power", np.nan, ~has_points)
    for link in np.flatnonzero(power > 0).tolist():
        if power[link] < 10 and links.given("pump power", link).tag is None:
            problem = f'{power[link]:g} means {power[link]:g} W; write "{power[link]:g} kW" or hp'
            raise HydroNumError(problem).within("pump power").within(links.place(link))
        head_times_flow = pressure_head(power.item(link), float(call.density))
        curves[link] = ConstantPower(head_times_flow * speeds.item(link) ** 3)
    return curves


def _pump_curve(points: Sequence[Point], fit: str, speed: float) -> Curve:
    if len(set(points)) == 1 and min(points[0]) > 0:
        (flow, head), fit = points[0], "three-point"
        points = [(share * flow, head_from_one_point(head, share)) for share in (0.0, 1.0, 2.0)]
    if fit == "smooth":
        return curve_through(points).at_speed(speed)
    flows, heads = zip(*((speed * q, speed**2 * h) for q, h in sorted(set(points))), strict=True)
    falls = [a > b if fit == "three-point" else a >= b for a, b in pairwise(heads)]
    if len(set(flows)) < len(flows) or not all(falls) or heads[0] == heads[-1]:
        raise HydroNumError("the pump's head must fall from each point to the next")
    if fit == "straight":
        return Straight(flows, heads)
    if len(flows) != 3 or flows[0] != 0:
        raise HydroValueError("a three-point curve needs three points, the first at no flow")
    if (curve := ThreePoint.through(flows, heads)).exponent > 20:
        raise HydroNumError(
            "the three points bend too sharply for H = A − B·Q^C; fit them straight"
        )
    return curve


def _loss_curve(points: Sequence[Point]) -> Curve:
    flows, losses = zip(
        *sorted({*points} if len({*points}) > 1 else {(0.0, 0.0), *points}), strict=True
    )
    if not 1 < len(set(flows)) == len(flows) or any(a > b for a, b in pairwise(losses)):
        raise HydroNumError("a GPV needs one loss at each flow, and the losses must not fall")
    return LossCurve(flows, losses)


def check_pump_flows(
    table: Table, links: Table, curves: dict[int, Curve], diameter: Floats
) -> None:
    bores = diameter[links.filled("diameter")]
    for link, curve in curves.items() if len(bores) and table.has_bare_numbers("pump flow") else ():
        if not isinstance(curve, ConstantPower):  # only the last flow is looked at
            with within(links, link):
                check_bare_flows(cast(PumpCurve, curve), float(bores.max()))
