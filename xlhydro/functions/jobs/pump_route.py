"""A pump's route between two vessels: each segment's loss, and the pressure at its end."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from xlhydro.cells import CellError
from xlhydro.core.pressure import column_pressure, dynamic_pressure, pressure_head
from xlhydro.errors import HydroNumError
from xlhydro.functions import cautions
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.curves import THIN_FOR_A_PUMP
from xlhydro.functions.arguments.fluids import require_liquid
from xlhydro.functions.arguments.kind import BLANK, Context, Pair, Param
from xlhydro.functions.arguments.measures import LIGHTEST_LIQUID
from xlhydro.functions.arguments.reading import read_cell
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.calling.call import Call
from xlhydro.functions.calling.rows import (
    Outcome,
    Row,
    label,
    row_function,
    rows_of,
    run_quietly,
    run_row,
)
from xlhydro.functions.jobs import pipes
from xlhydro.functions.jobs.pump_columns import DUTY, SEGMENT
from xlhydro.reference import coolprop, standards
from xlhydro.reference.pipes import Pipe, series_of
from xlhydro.trace.grades import out_of_range
from xlhydro.trace.working import Real, plain, step

#: Elevations this close, in m, are one: a height in feet, rounded.
_SAME_LEVEL = 0.005
#: In Pa. Pressures this close are one, as those of a saturated liquid and its vapour are.
ROUNDING = 1e-3
#: IEC 60534's F_F far below the critical pressure. No liquid chokes sooner than with this.
_GREATEST_FF = 0.96


def _critical_ratio(call: Call) -> float:
    fluid = call.state.fluid if call.state else None
    if fluid is None or not fluid.boils_like or fluid.kind == "oil":
        return _GREATEST_FF
    critical = coolprop.constant("pcrit", fluid.boils_like)
    return standards.liquid_critical_ratio(plain(call.value("vapour pressure")), critical)


def _duty(call: Call) -> dict[str, Any]:
    require_liquid(call, "a pump needs a liquid")
    if call.state is None and call.density < LIGHTEST_LIQUID:
        problem = f"{call.density:.4g} kg/m³ is a gas's density, and a pump needs a liquid"
        raise HydroNumError(problem).about("fluid")
    duty = {param.name: call.value(param.name) for param in DUTY}
    for name in ("source pressure", "source level"):
        if duty[f"highest {name}"] is None:
            duty[f"highest {name}"] = duty[name]
        elif duty[f"highest {name}"] < duty[name] - 1e-9:
            raise HydroNumError(f"it is below the {name}").about(f"highest {name}")
    return duty | {"density": call.density, "critical ratio": _critical_ratio(call)}


def _viscous(call: Context) -> Iterator[str]:
    if (viscosity := call.value("viscosity") / call.density) > THIN_FOR_A_PUMP:
        yield out_of_range(
            f"at {viscosity * 1e6:.4g} cSt a pump falls short of its curve for water; make sure "
            "that the curve and the efficiency are for this liquid"
        )


def _segment(call: Call) -> dict[str, Any]:
    bore, roughness, flow = (call.value(name) for name in ("diameter", "roughness", "flow"))
    if roughness is None:
        size = call.argument("diameter").tag
        roughness = pipes.own_roughness(call, series_of(size) if type(size) is Pipe else None)
    found = pipes.flowing(call, flow, bore, roughness, call.value("method"))
    equipment = call.value("equipment loss") * (flow / call.value("normal flow")) ** 2
    return {name: call.value(name) for name in ("side", "length", "elevation", "control valve")} | {
        "velocity": found.velocity,
        "pipe loss": found.loss,
        "equipment loss": step(equipment, "Δp_E", "Equipment's loss", "Pa", "the square law"),
        "bore": bore,
        "roughness": roughness,
        "flow": flow,
        "Re": found.reynolds,
        "f": found.factor,
        "K": found.k,
    }


_FLOW = g.FLOW.but(kind=g.A_POSITIVE_FLOW)
_NORMAL_FLOW = _FLOW.but(name="normal flow", symbol="Q_n")
DUTY_FUNCTION = row_function("PUMP_ROUTE", DUTY, _duty, (_viscous,))
SEGMENT_FUNCTION = row_function(
    "PUMP_ROUTE",
    (g.DENSITY, g.VISCOSITY, _FLOW, _NORMAL_FLOW, g.METHOD, pipes.FITTING_METHOD, *SEGMENT),
    _segment,
    (cautions.transitional_flow, cautions.friction_range),
)


def static_head(duty: Any) -> Real:
    """In m. `duty` holds the items by name, in SI."""
    pressures = duty["destination pressure"] - duty["source pressure"]
    lift = duty["destination elevation"] - duty["source level"]
    return step(lift + pressure_head(pressures, duty["density"]), "H_s", "Static head", "m")


class Station(NamedTuple):
    """A segment at one flow. Pressures are gauge, and include the velocity head."""

    name: str
    distance: float
    elevation: float
    #: At its start, after any pump; after its pipe; before its valve; and at its very end.
    start: float
    piped: float
    before_valve: float
    end: float
    valve_loss: float
    #: How far the static pressure at its end is above the vapour pressure.
    boiling_margin: float
    #: The share of its side's limit that its velocity uses.
    velocity_share: float


class Route:
    """The segments and the duty of one case. Whatever rests on a bad input raises `Stopped`.

    Equipment has its stated loss at the normal flow of `base`, if that is another case.
    """

    def __init__(self, segments: Table, duty: Table, base: "Route | None" = None) -> None:
        self.rows, self._base = rows_of("route", segments), base or self
        (self.duty_row,) = rows_of("duty", duty)
        if self.duty_row.given["density"].tag is not BLANK:
            self.duty_row.take("fluid", self.duty_row, "density")
        pipes.refuse_misread_pipes(segments, self.rows)
        self.duty_outcome = run_row(DUTY_FUNCTION, self.duty_row)
        for row in self.rows:
            for name in ("method", "fitting_method"):
                row.take(name, self.duty_row)
            if row.given["roughness"].tag is BLANK is not self.duty_row.given["roughness"].tag:
                row.take("roughness", self.duty_row)

    @property
    def duty(self) -> Any:
        """The duty's items by name, in SI."""
        return self.duty_outcome.or_stop()

    @property
    def flows(self) -> dict[str, float]:
        duty = self.duty
        shares = {"minimum": duty["minimum share"], "normal": 1.0, "rated": duty["rated share"]}
        return {name: share * duty["flow"] for name, share in shares.items()}

    def rows_at(self, flow: float) -> list[Row]:
        """The segments, each with the liquid and the flow as arguments."""
        shared: dict[Param, Pair] = {
            g.DENSITY: Pair(self.duty["density"], "kg/m3"),
            g.VISCOSITY: Pair(self.duty["viscosity"], "Pa.s"),
            _FLOW: Pair(flow, "m3/s"),
            _NORMAL_FLOW: Pair(self._base.duty["flow"], "m3/s"),
        }
        for row in self.rows:
            row.given |= {param.name: read_cell(param, cell) for param, cell in shared.items()}
        return self.rows

    def outcomes(self, flow: float) -> list[Outcome]:
        return [run_row(SEGMENT_FUNCTION, row) for row in self.rows_at(flow)]

    def segments(self, flow: float) -> list[Any]:
        """Each segment's results by name, once the route is known to be sound."""
        _ = self.elevations
        return [outcome.or_stop() for outcome in self.outcomes(flow)]

    def losses(self, flow: float) -> tuple[float, float]:
        """Of the suction and of the discharge, without the control valve, in Pa."""
        _ = self.elevations
        lost = {"suction": 0.0, "discharge": 0.0}
        for row in self.rows_at(flow) if flow > 0 else ():
            one = run_quietly(SEGMENT_FUNCTION, row)
            lost[one["side"]] += one["pipe loss"] + one["equipment loss"]
        return lost["suction"], lost["discharge"]

    def needed(self, flow: float) -> float:
        """The head that the route needs without its control valve, in m: the system curve."""
        losses = pressure_head(sum(self.losses(flow)), self.duty["density"])
        return float(static_head(self.duty) + losses)

    @cached_property
    def elevations(self) -> list[float]:
        """Of each segment's end. With none of its own it is level with the one before, or the pump."""
        segments = [outcome.or_stop() for outcome in self.outcomes(self.flows["rated"])]
        self._check_order(segments)
        pump = [one["side"] for one in segments].count("suction") - 1
        fixed = {pump: "pump elevation", len(segments) - 1: "destination elevation"}
        found, level = [], self.duty["pump elevation"]
        for index, (row, one) in enumerate(zip(self.rows, segments, strict=True)):
            own = one["elevation"]
            level = self.duty[fixed[index]] if index in fixed else level if own is None else own
            if own is not None and not math.isclose(own, level, abs_tol=_SAME_LEVEL):
                problem = f"this segment ends at the {fixed[index]}, which differs; clear it"
                raise row.stop("elevation", problem)
            found.append(level)
        return found

    def _check_order(self, segments: list[Any]) -> None:
        side, valves = "suction", 0
        for row, one in zip(self.rows, segments, strict=True):
            if (side, one["side"]) == ("discharge", "suction"):
                raise row.stop("side", "every suction segment comes before the discharge's")
            side, valves = one["side"], valves + one["control valve"]
            if one["control valve"] and side == "suction":
                raise row.stop("control valve", "it belongs on the discharge side")
            if one["control valve"] and valves > 1:
                raise row.stop("control valve", "mark one segment only with yes")
            if one["control valve"] and self.duty["valve loss"] is None:
                raise row.stop("control valve", "give the valve loss in the duty, or clear both")
        if (segments[0]["side"], side) != ("suction", "discharge"):
            raise self.rows[0].stop("side", "give a suction and a discharge segment")
        if self.duty["valve loss"] is not None and not valves:
            problem = "mark the valve's segment with yes, or clear both"
            raise self.duty_row.stop("valve loss", problem)

    def stations(self, flow: float, head: float) -> list[Station]:
        """Along the route, when the pump gives `head` and the control valve takes any surplus."""
        duty, segments = self.duty, self.segments(flow)
        density = duty["density"]
        surplus = column_pressure(head - self.needed(flow), density)
        if abs(surplus) < ROUNDING:  # the pump is where the curves cross
            surplus = 0.0
        pressure, level, distance = duty["source pressure"], duty["source level"], 0.0
        stations, side = [], "suction"
        for row, one, elevation in zip(self.rows, segments, self.elevations, strict=True):
            if one["side"] != side:
                pressure, side = pressure + column_pressure(head, density), "discharge"
            piped = pressure - one["pipe loss"] - column_pressure(elevation - level, density)
            before_valve = piped - one["equipment loss"]
            valve_loss = surplus if one["control valve"] else 0.0
            end, distance = before_valve - valve_loss, distance + one["length"]
            # At the very end the liquid has come to rest.
            moving = 0.0 if row is self.rows[-1] else dynamic_pressure(one["velocity"], density)
            stations.append(
                Station(
                    name=label(row),
                    distance=distance,
                    elevation=elevation,
                    start=pressure,
                    piped=piped,
                    before_valve=before_valve,
                    end=end,
                    valve_loss=valve_loss,
                    boiling_margin=end - moving + duty["p_atm"] - duty["vapour pressure"],
                    velocity_share=pipes.share_of(one["velocity"], duty[f"{side} velocity limit"]),
                )
            )
            pressure, level = end, elevation
        return stations


def route_of(call: Call) -> Route:
    return Route(call.value("route"), call.value("duty"))


def failed(error: CellError, columns: Iterable[str]) -> dict[str, Any]:
    """A row of results that an error has stopped."""
    return Outcome({}, error=error, reason=error.message).cells(columns)
