"""A pump's curve, from its points."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise

from xlhydro.core.pipe import mean_velocity
from xlhydro.core.pump_curve import PumpCurve, head_from_one_point
from xlhydro.errors import HydroNumError, HydroValueError
from xlhydro.functions.arguments.kind import Context, Given, Param
from xlhydro.functions.arguments.measures import POSITIVE, Measure, Range
from xlhydro.trace.working import Real
from xlhydro.units.dimensions import RATIO, ROTATION


class _Rotation(Measure):
    def __init__(self) -> None:
        super().__init__(ROTATION, POSITIVE)

    def warn(self, call: Context, param: Param, given: Given) -> Iterator[str]:
        if given.tag is None and given.value < 100:  # such as a mains frequency
            yield f"{given.typed} is read as rpm, not Hz"


SPEED = Param("speed", "N", _Rotation(), 'Speed of rotation: "2950 rpm". A bare number is rpm.')
SPEED_RATIO = Param(
    "speed_ratio",
    "n",
    Measure(
        RATIO,
        Range(lambda n: (n >= 0.01) & (n <= 2), 'a ratio of speeds from 0.01 to 2: 0.8 or "80%"'),
    ),
    'Running speed over the speed of the curve: 0.8 or "80%". Default: 1.',
    optional=True,
    default=1.0,
)
#: Points read off a printed curve may rise by this share of its highest head.
WOBBLE = 0.005
#: In m²/s. Up to this kinematic viscosity, a pump performs as it does on water.
THIN_FOR_A_PUMP = 10e-6
ONE_POINT = (
    "the curve has one point, so its shape is assumed: 133% of that head at shut-off, and none at "
    "twice that flow"
)


def curve_through(points: Iterable[tuple[Real, Real]]) -> PumpCurve:
    """The curve through (flow, head) points in any order, from its highest point onwards."""
    ordered = sorted({(float(flow), float(head)) for flow, head in points})
    if len(ordered) == 1 and min(ordered[0]) > 0:
        ((flow, head),) = ordered
        ordered = [(share * flow, head_from_one_point(head, share)) for share in (0, 1, 2)]
    if len(ordered) < 2:
        raise HydroValueError(
            "a pump curve needs at least one point with both flow and head, and is better with three"
        )
    # Left of its peak a drooping curve can cross a system's twice, so that part is not used.
    peak = max(range(len(ordered)), key=lambda i: ordered[i][1])
    for (flow, _), (next_flow, _) in pairwise(ordered):
        if next_flow - flow <= 1e-6 * ordered[-1][0]:
            raise HydroNumError(f"the pump curve has two heads at {flow * 3600:.5g} m³/h")
    flows, typed = zip(*ordered[peak:], strict=True)
    heads = tuple(accumulate(typed, min))  # a small rise is levelled
    for flow, head, levelled in zip(flows, typed, heads, strict=True):
        if head - levelled > WOBBLE * heads[0]:
            raise HydroNumError(
                f"the pump curve rises again at {flow * 3600:.5g} m³/h; past its highest "
                "point the head must fall"
            )
    if heads[-1] == heads[0]:
        raise HydroNumError(
            "the pump curve's head never falls as the flow rises; check its columns"
        )
    if flows[-1] < 1e-12 or heads[0] < 1e-6:
        raise HydroNumError("the pump curve has next to no flow or no head; check its units")
    return PumpCurve(flows, heads, droops=peak > 0)


def check_bare_flows(curve: PumpCurve, diameter: float) -> None:
    """A curve in m³/h that is read as m³/s is a constant head, which gives a believable duty."""
    speed = mean_velocity(curve.flows[-1], diameter)
    if speed > 100:  # m/s, far beyond any liquid line
        raise HydroNumError(
            f"the pump's flows have no unit, so they are m³/s, and the last would be {speed:,.0f} m/s "
            'in this pipe; put the unit in their heading, as in "Flow [m3/h]"'
        )
