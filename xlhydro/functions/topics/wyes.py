"""How a Y divides a flow."""

import math
from collections.abc import Callable
from typing import NamedTuple

from xlhydro.cells import Grid
from xlhydro.core import pipe
from xlhydro.core.friction import Method
from xlhydro.core.pipe import Line
from xlhydro.core.pressure import dynamic_pressure
from xlhydro.core.roots import root_between
from xlhydro.errors import HydroNumError, HydroValueError, about
from xlhydro.functions import cautions
from xlhydro.functions.arguments import glossary as g
from xlhydro.functions.arguments.ducts import PASSAGE, area_of, with_shape
from xlhydro.functions.arguments.fluids import is_liquid
from xlhydro.functions.arguments.gas_lines import check_gas_loss, outside_air
from xlhydro.functions.arguments.kind import Param, Text
from xlhydro.functions.arguments.measures import Measure, Range
from xlhydro.functions.arguments.pipes import check_relative_roughness, refuse_the_jump
from xlhydro.functions.arguments.pressures import Level
from xlhydro.functions.arguments.tables import Table, TableOf
from xlhydro.functions.arguments.whole_columns import within
from xlhydro.functions.calling.call import Call
from xlhydro.functions.declaration import Result, declare
from xlhydro.reference import standards
from xlhydro.trace.grades import out_of_range
from xlhydro.trace.working import Real, found, plain, step
from xlhydro.units.dimensions import ANGLE

TOPIC = "Systems"

#: About how well the junction's K is known; Crane's own steps by 0.04 between its ranges.
K_UNCERTAINTY = 0.05

ANGLES = Range(lambda a: ((a >= 0) & (a <= 60)) | (a == 90), "0 to 60°, or 90° for a tee")
BRANCH_ANGLE = Param(
    "angle",
    "θ",
    Measure(ANGLE, ANGLES),
    "How far each branch turns from the inlet's line: up to 60°, or 90° for a tee. Default: 45.",
    optional=True,
    default=45.0,
)
BRANCHES = TableOf(
    Param("id", "", Text(), "", optional=True),
    g.LENGTH,
    PASSAGE,
    g.ROUGHNESS,
    g.K,
    g.DZ,
    g.SCHEDULE.but(optional=True),
    Param("pressure", "p", Level("gauge"), "", optional=True, default=0.0),
    BRANCH_ANGLE.but(default=None),
    PASSAGE.but(name="inlet", symbol="D_0", optional=True),
    aliases=g.PIPE_HEADINGS
    | {
        "id": "name|branch",
        "dz": "rise|elevation|lift|height|δz",
        "pressure": "outlet pressure|end pressure|p out",
        "inlet": "inlet diameter|inlet bore",
    },
)


class Branch(NamedTuple):
    line: Line
    rise: Real
    pressure: Real
    angle: Real
    column_density: Real

    def needs(self, flow: Real, junction_loss: Real) -> Real:
        """The total pressure before the Y that drives `flow` through this branch."""
        loss = pipe.pressure_loss(flow, self.line)
        return junction_loss + loss + pipe.lift(self.rise, self.column_density) + self.pressure


def _branch(call: Call, table: Table, row: int, angle: Real, column_density: Real) -> Branch:
    def value(name: str) -> Real:
        return table.value(
            call, name, row, f"branch {row + 1}", f"{table.params[name].symbol}_{row + 1}"
        )

    sizes = value("diameter"), value("length"), value("roughness")
    line = Line(*sizes, call.density, call.value("viscosity"), value("k"), call.value("method"))
    line = with_shape(call, line, table.given("diameter", row))
    with within(table, row):
        check_relative_roughness(call, line.roughness, line.diameter, table.given("roughness", row))
    rise, pressure, own_angle = value("dz"), value("pressure"), value("angle")
    return Branch(line, rise, pressure, angle if own_angle is None else own_angle, column_density)


def _stated_inlet(call: Call, table: Table, row: int) -> Real:
    """The junction's K depends on ratios of area, so a duct counts as a pipe of its area."""
    bore, area = table.value(call, "inlet", row), area_of(call, table.given("inlet", row))
    if area is None:
        return bore
    return step(pipe.diameter_of(area), "D_A", "Inlet, as a round pipe of its area", "m")


def _inlet(call: Call, table: Table, branches: list[Branch]) -> Real:
    """The inlet's bore: as stated, or else that of the wider branch."""
    widest = max(branch.line.equal_area_diameter for branch in branches)
    stated = [_stated_inlet(call, table, row) for row in range(2) if table.filled("inlet")[row]]
    if len(set(stated)) > 1:
        raise HydroValueError("the two rows give different inlet diameters")
    inlet = stated[0] if stated else step(widest, "D_0", "Inlet diameter: the wider branch's", "m")
    if inlet < widest * (1 - 1e-9):
        raise HydroNumError(
            "a branch is wider than the inlet, which the junction's data do not cover"
        )
    runs = [branch for branch in branches if branch.angle == 0]
    if len(runs) > 1:
        raise HydroNumError("both branches have an angle of 0, and only one can go straight on")
    if runs and runs[0].line.equal_area_diameter < inlet * (1 - 1e-9):
        raise HydroNumError("the junction's data need the straight run to be as wide as the inlet")
    return inlet


def _balanced_share(
    call: Call, table: Table, imbalance: Callable[[float], Real], dynamic: float
) -> float:
    """The share at which `imbalance` is zero, if the junction's data can fix one.

    The junction's K falls as a branch takes more, so between branches that lose little, many shares
    balance about equally well.
    """
    shares = [n / 100 for n in range(101)]
    excess = [imbalance(share) / dynamic for share in shares]
    if not all(map(math.isfinite, excess)):
        raise OverflowError
    if min(excess) > 0 or max(excess) < 0:
        raise HydroNumError(
            f"{table.place(0 if excess[0] > 0 else 1)} would get no flow, or flow backwards: it "
            "needs more pressure to start than the other branch does for the whole flow"
        ).about("branches")
    fitting = [
        share
        for share, here, after in zip(shares, excess, [*excess[1:], excess[-1]], strict=True)
        if abs(here) <= K_UNCERTAINTY or here * after < 0
    ]
    low, high = fitting[0], fitting[-1]
    spread = f"any share from {low:.0%} to {high:.0%} for branch 1 fits the junction's data"
    if high - low > 0.25 or excess[0] > 0 or excess[-1] < 0:
        raise HydroNumError(
            f"the branches lose too little to fix the split, and {spread}; add each branch's "
            "exit loss, about 1, to its k"
        ).about("branches")
    if call.working and high - low > 0.1:
        call.working.warn(f"the branches lose little, so {spread}")
    return float(root_between(imbalance, 0.0, 1.0))


@declare(
    "Y_SPLIT",
    TOPIC,
    "How a flow divides between the two branches of a Y, with the junction's own losses.",
    g.FLOW.but(kind=g.A_POSITIVE_FLOW, help=f"Flow into the Y. {g.FLOW.help}"),
    Param(
        "branches",
        "",
        BRANCHES,
        "A header row and two rows: length, diameter, roughness, and if needed k, dz, pressure "
        "(gauge, at the far end), angle (0 for a straight run) and inlet (the bore before the Y).",
    ),
    g.DENSITY,
    g.VISCOSITY,
    BRANCH_ANGLE,
    g.FLOW_UNIT,
    g.METHOD,
    result=Result("Q", "Flow in each branch", g.A_FLOW),
    example='=Y_SPLIT("20 m3/h",{"Length [m]","Diameter [mm]","Roughness";'
    '30,65,"steel";50,50,"steel"},"water 20 C",,,"m3/h")',
    notes="It gives a column of two flows. The Y is symmetric unless the table has an angle "
    "column. The inlet is as wide as the wider branch unless it is stated. A branch's exit loss "
    "belongs in its k. A column of cases gives a row for each.",
    returns_table=True,
)
def y_split(
    call: Call,
    flow: Real,
    table: Table,
    density: Real,
    viscosity: Real,
    angle: Real,
    method: Method,
) -> Grid:
    column_density = density if is_liquid(call) else density - outside_air(call)
    with about("branches"):
        if len(table) != 2:
            raise HydroValueError(f"a Y has two branches, and the table has {len(table)}")
        branches = [_branch(call, table, row, angle, column_density) for row in range(2)]
        inlet = _inlet(call, table, branches)
    table.doubt_nominal_sizes(call)
    velocity = pipe.mean_velocity(flow, inlet, "v_0", "Inlet velocity")
    dynamic = step(
        dynamic_pressure(velocity, density), "q_0", "Dynamic pressure at the inlet", "Pa"
    )
    quiet = [Branch(Line(*map(plain, b.line)), *map(plain, b[1:])) for b in branches]

    def junction_k(row: int, share: float) -> float:
        own, other = quiet[row], quiet[1 - row]
        return standards.wye_k(
            share,
            plain(inlet),
            own.line.equal_area_diameter,
            other.line.equal_area_diameter,
            own.angle,
        )

    def imbalance(first: float) -> Real:
        needs = [
            quiet[row].needs(share * plain(flow), junction_k(row, share) * plain(dynamic))
            for row, share in enumerate((first, 1 - first))
        ]
        return needs[0] - needs[1]

    share = 0.5 if quiet[0] == quiet[1] else _balanced_share(call, table, imbalance, plain(dynamic))
    source = "solved so that both branches need the same pressure before the Y"
    first = found(share, "s", "Share of branch 1", "-", source, flow)
    flows = []
    for row, share in enumerate((first, 1 - first)):
        label = f"branch {row + 1}"
        flows.append(step(share * flow, f"Q_{row + 1}", f"Flow in {label}", "m³/s"))
        refuse_the_jump(plain(flows[row]), quiet[row].line)
        check_gas_loss(call, pipe.pressure_loss(plain(flows[row]), quiet[row].line))
        if call.working:
            k = junction_k(row, plain(share))
            k = found(k, f"K_Y{row + 1}", f"K of the Y into {label}", "-", standards.CRANE, flow)
            needs = branches[row].needs(flows[row], k * dynamic)
            step(needs, f"p_Y{row + 1}", f"Total pressure before the Y, by {label}", "Pa")
            for caution in cautions.IN_A_LINE:
                for warning in caution(call):
                    call.working.warn(out_of_range(warning).about(label))
    return [
        [call.finish(flow, Result("", f"Flow in branch {row + 1}", g.A_FLOW))]
        for row, flow in enumerate(flows)
    ]
