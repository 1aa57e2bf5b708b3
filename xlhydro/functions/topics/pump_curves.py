"""A maker's curve under other conditions."""

from dataclasses import replace
from typing import NamedTuple

from xlhydro.cells import Cell, Grid
from xlhydro.core import pump_scaling
from xlhydro.core.pump_curve import by_affinity, head_from_one_point
from xlhydro.errors import HydroNumError, HydroValueError, about
from xlhydro.functions.arguments import curve_columns, curve_tables
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.curve_columns import EFFICIENCY, NPSHR, PumpColumn
from xlhydro.functions.arguments.curve_tables import CURVE, Curve, heading
from xlhydro.functions.arguments.curves import ONE_POINT, SPEED, SPEED_RATIO, curve_through
from xlhydro.functions.arguments.gaps import without_gaps
from xlhydro.functions.arguments.kind import Context, Given, Param, Text
from xlhydro.functions.arguments.measures import (
    POSITIVE,
    Conversion,
    Measure,
    Range,
)
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.trace.grades import advice
from xlhydro.trace.working import Real, found, plain, step
from xlhydro.units import dimensions as of
from xlhydro.units.lookup import Unit

TOPIC = "Pumps"

Points = list[tuple[Real, Real]]


class _Kinematic(Measure):
    """A viscosity, as a kinematic one. If blank, the named fluid's, or None with no density."""

    def __init__(self) -> None:
        dynamic = Conversion(
            "a dynamic viscosity", lambda mu, rho: mu / rho, lambda nu, rho: rho * nu
        )
        super().__init__(of.KINEMATIC_VISCOSITY, POSITIVE, {of.VISCOSITY: dynamic})

    def check_bare(self, call: Context, param: Param, given: Given) -> None:
        raise HydroValueError(f'{given.typed} needs its unit, as in "{given.value:g} cSt"')

    def absent(self, call: Context, param: Param) -> Real:
        if call.density is None:
            return None
        if call.state is None:
            raise HydroValueError(
                'it is blank, and density names no fluid; give it, as in "120 cSt"'
            )
        dynamic = call.fluid_property("viscosity", "μ", "Pa·s")
        return step(dynamic / call.density, param.symbol, "Kinematic viscosity", self.label)


def _count(name: str, symbol: str, what: str) -> Param:
    whole = Range(lambda n: (n >= 1) & (n <= 1000) & (n % 1 == 0), "a whole number from 1 to 1000")
    kind = Measure(of.NUMBER, whole)
    return Param(name, symbol, kind, f"{what}. Default: 1.", optional=True, default=1.0)


def _points(call: Call, curve: Curve, count: Real) -> Points:
    """The maker's points in order, or `count` of them at even steps of flow."""
    flows, heads = (curve.as_typed(call, one) for one in (curve_tables.FLOW, curve_tables.HEAD))
    points = sorted(zip(flows, heads, strict=True))
    smooth = curve_through(points)
    if len(points) == 1:
        if call.working:
            call.working.warn(ONE_POINT)
        last = int(count or 9) - 1
        shares = (2 * n / last for n in range(last + 1))
        return [(share * flows[0], head_from_one_point(heads[0], share)) for share in shares]
    if count is None:
        return points
    first, span = smooth.flows[0], smooth.flows[-1] - smooth.flows[0]
    spread = (first + span * n / (int(count) - 1) for n in range(int(count)))
    return [(flow, max(smooth.head(flow), 0.0)) for flow in spread]


class _Viscous(NamedTuple):
    """What a viscous liquid does to a pump's flow and efficiency, as factors on water's."""

    flow: float = 1.0
    efficiency: float = 1.0


def _corrected_for_viscosity(
    call: Call, curve: Curve, points: Points, ratio: Real, viscosity: Real
) -> tuple[Points, _Viscous]:
    """The `points` of one pump on water, as they are on the viscous liquid."""
    if curve.viscosity is not None:
        raise HydroValueError("it is corrected already; give the curve for water").about("curve")
    flow_unit, head_unit = curve.unit("flow"), curve.unit("head")
    if (flow_unit and flow_unit.dimension is not of.FLOW) or (
        head_unit and head_unit.dimension is not of.LENGTH
    ):
        raise HydroValueError(
            "to correct it for viscosity, give it as volume flow and head, in m or ft"
        ).about("curve")
    speed, best = call.value("speed"), call.value("bep_flow")
    if best is None and len(curve.table) == 1:
        best = points[-1][0] / 2
    for name, value in (("speed", speed), ("bep_flow", best)):
        if value is None:
            raise HydroValueError("it is blank, and the correction for viscosity needs it").about(
                name
            )
    water = curve_through(points)
    if not (water.covers(plain(best)) and water.head(plain(best)) > 0):
        raise HydroNumError(
            f"{best * 3600:.5g} m³/h is not on the falling part of the curve, from "
            f"{water.flows[0] * 3600:.5g} to {water.flows[-1] * 3600:.5g} m³/h"
        ).about("bep_flow")
    source = "spline through the points"
    head = found(water.head(plain(best)), "H_b", "Head at best efficiency", "m", source, best)
    flow, head = by_affinity(best, head / call.value("stages"), ratio)
    speed = speed * call.value("speed_ratio")
    b = pump_scaling.viscosity_parameter(viscosity, flow, head, speed)
    if b >= pump_scaling.LARGEST_B:
        raise HydroNumError(
            f"it gives B = {b:.3g}, and the method ends at 40; ask the pump's maker"
        ).about("viscosity")
    factor = pump_scaling.flow_factor(b)
    efficiency = pump_scaling.efficiency_factor(b)
    if call.working:
        nq = pump_scaling.specific_speed(flow, head, speed)
        if nq > 60 or viscosity > 4e-3:
            call.working.warn(
                f"the correction is for nq up to 60 and up to 4000 cSt; this is nq {nq:.3g} at "
                f"{viscosity * 1e6:.4g} cSt"
            )
        if efficiency < 0.5:
            call.working.warn(advice(f"the efficiency falls to {efficiency:.0%} of that on water"))
    points = [(factor * q, pump_scaling.head_factor(factor, q / best) * h) for q, h in points]
    return [(q, h) for q, h in points if h >= 0], _Viscous(plain(factor), plain(efficiency))


def _extra_column(
    call: Call, curve: Curve, column: PumpColumn, points: Points, viscous: _Viscous
) -> list[Cell]:
    """A heading, and a cell for each of one pump's `points`: empty where the maker has no value."""
    maker, heads = (
        curve_columns.points_of(call, curve, one) for one in (column, curve_columns.HEADS)
    )
    speed, trim, parallel, series = (
        plain(call.value(name)) for name in ("speed_ratio", "impeller_ratio", "parallel", "series")
    )
    cells: list[Cell] = [heading(column.name, maker.unit)]
    for number, (flow, head) in enumerate(points, 1):
        on_water = plain(flow) / viscous.flow
        # A trim leaves the impeller's eye alone, so NPSHr stays what it was at each flow.
        value = maker.at(on_water * trim if column is NPSHR else on_water)
        if value is None:
            cells.append("")
            continue
        if column is NPSHR:
            value *= speed**2
        elif column is EFFICIENCY:
            value *= viscous.efficiency
        else:
            value *= (speed * trim) ** 3 * parallel * series
            if viscous != _Viscous() and (water_head := heads.at(on_water)):
                value *= viscous.flow * plain(head) / water_head / viscous.efficiency
        bare = column.param.kind.dimensions[0]
        cells.append(_cell(call, value, maker.unit, f"{column.name} of point {number}", bare))
    if call.working and viscous != _Viscous() and column is not EFFICIENCY:
        call.working.warn(
            "NPSHr is that on water, and a viscous liquid needs more; ask the maker"
            if column is NPSHR
            else "the power is for a liquid as dense as water; multiply it by the SG"
        )
    return cells


@declare(
    "PUMP_CURVE",
    TOPIC,
    "A pump's or a fan's curve at another speed or impeller size, for several together, or on a "
    "viscous liquid: a table to chart, or to give to PUMP_DUTY.",
    CURVE,
    SPEED_RATIO,
    Param(
        "impeller_ratio",
        "d",
        Measure(
            of.RATIO,
            Range(lambda d: (d >= 0.5) & (d <= 1.5), 'a ratio from 0.5 to 1.5: 0.9 or "90%"'),
        ),
        'Trimmed diameter over that of the curve: 0.9 or "90%". Default: 1.',
        optional=True,
        default=1.0,
    ),
    _count("parallel", "n_p", "How many of the pump run in parallel"),
    _count("series", "n_s", "How many of the pump run in series"),
    Param(
        "viscosity",
        "ν",
        _Kinematic(),
        'The liquid\'s viscosity, with its unit: "120 cSt". It needs speed and bep_flow. '
        "Default: that of the fluid named in density, or no correction.",
        optional=True,
    ),
    SPEED.but(help='Speed of the maker\'s curve: "2950 rpm". A bare number is rpm.', optional=True),
    g.FLOW.but(
        name="bep_flow",
        symbol="Q_b",
        kind=Measure(of.FLOW, POSITIVE),
        help='Flow at best efficiency on the maker\'s curve: "110 m3/h". A bare number is m³/s.',
        optional=True,
    ),
    _count("stages", "n_st", "How many stages make up the head of the maker's curve"),
    g.DENSITY.but(
        help='Density, for a viscosity in cP; or a fluid and its state: "40% MEG -10 C". '
        "A bare number is kg/m³.",
        optional=True,
    ),
    Param(
        "points",
        "",
        Measure(
            of.NUMBER,
            Range(lambda n: (n >= 3) & (n <= 1000) & (n % 1 == 0), "a whole number from 3 to 1000"),
        ),
        "How many evenly spaced points to give, for a smooth chart. Default: the maker's own.",
        optional=True,
    ),
    Param(
        "columns",
        "",
        Text(curve_columns.read_column_names),
        'Other columns of the maker\'s table to give too: "efficiency, NPSHr, power", or "all". '
        "Default: none.",
        optional=True,
    ),
    result=Result("", "Pump curve"),
    example='=PUMP_CURVE({"Flow [m3/h]","Head [m]";0,32;20,28;40,16},0.9,,2)',
    notes="The table has a header row, and the curve's own units. Speed and trim follow the "
    "affinity laws, and viscosity the Hydraulic Institute's method, ANSI/HI 9.6.7. Pumps that run "
    "together are identical, and the pipework between them loses nothing.",
    returns_table=True,
)
def pump_curve(
    call: Call,
    curve: Curve,
    speed_ratio: Real,
    impeller_ratio: Real,
    parallel: Real,
    series: Real,
    viscosity: Real,
    *rest: Real,
) -> Grid:
    *_, count, columns = rest
    viscous = _Viscous()
    with about("curve"):
        with_heads = replace(curve, table=without_gaps(curve.table, "head")) if columns else curve
        points = _points(call, with_heads, count)
    ratio = step(speed_ratio * impeller_ratio, "r", "Ratio of the impeller's tip speeds")
    if call.working and not 0.8 <= impeller_ratio <= 1.05:
        call.working.warn(
            "impeller_ratio: the affinity laws are for a small trim, from 80% up; ask the maker"
        )
    if viscosity is not None:
        points, viscous = _corrected_for_viscosity(call, curve, points, ratio, viscosity)
    elif call.value("speed") is not None:
        raise HydroValueError(
            "it is only for the correction for viscosity; another speed goes in speed_ratio"
        ).about("speed")
    units = curve.unit("flow"), curve.unit("head")
    name = "Pressure" if units[1] and units[1].dimension is of.PRESSURE else "Head"
    corrected = curve.viscosity if viscosity is None else plain(viscosity)
    rows: Grid = [[heading("Flow", units[0]), heading(name, units[1], corrected)]]
    for number, point in enumerate(points, 1):
        flow, head = by_affinity(*point, ratio)
        rows.append(
            [
                _cell(call, parallel * flow, units[0], f"Flow of point {number}", of.FLOW),
                _cell(call, series * head, units[1], f"{name} of point {number}", of.LENGTH),
            ]
        )
    if columns == "all":
        columns = [c for c in curve_columns.EXTRA_COLUMNS if curve_columns.has_column(curve, c)]
    for column in columns or ():
        with about("curve"):
            cells = _extra_column(call, curve, column, points, viscous)
        rows = [[*row, cell] for row, cell in zip(rows, cells, strict=True)]
    return rows


def _cell(call: Call, value: Real, unit: Unit | None, name: str, bare: of.Dimension) -> float:
    value = unit.from_base(value) if unit else value
    if call.working:
        call.working.derive("result", value, "result", name, unit.text if unit else bare.label)
    return float(plain(value))
