"""The pump-and-system sheet's curve, charts and tables, and the calls that they share with its working."""

from functools import partial

from xlhydro.templates.kit import charts, curves, pipe
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.charts import Axis, Point, Series
from xlhydro.templates.kit.formulas import NONE, errors_as_text, from_si, plain_to_si, reason, to_si
from xlhydro.templates.kit.inputs import CURVE_EFFICIENCY, NOT_NEGATIVE
from xlhydro.templates.kit.lists import Column, EditableList
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.tables import Table, what_if
from xlhydro.workbook import Area

FLOW_UNIT, HEAD_UNIT = "duty_flow_unit", "duty_head_unit"

SPEEDS = (0.75, 0.8, 0.85, 0.9, 0.95, 1, 1.05)

DRAWN = 13
FEWEST_POINTS = 3
COLUMNS = (
    Column("flow", "Flow", of.FLOW, "m3/h", NOT_NEGATIVE),
    Column("head", "Head", of.HEAD, "m", NOT_NEGATIVE),
    Column("efficiency", "Efficiency", rule=CURVE_EFFICIENCY),
    Column("npsh_required", "NPSHR", of.HEAD, "m", NOT_NEGATIVE),
)
POINTS = (
    (0, 32, 0, 1.5),
    (10, 31, 0.45, 1.6),
    (20, 28, 0.66, 2),
    (25, 25.75, 0.7, 2.4),
    (30, 23, 0.69, 3),
    (40, 16, 0.58, 4.6),
)
US_POINTS = (
    (0, 105, 0, 5),
    (45, 102, 0.45, 5.5),
    (90, 92, 0.66, 6.5),
    (110, 85, 0.7, 8),
    (135, 75, 0.69, 10),
    (180, 52, 0.58, 15),
)

_LINE = "diameter_used,{length},roughness_used,{density},{viscosity},{k}"


def duty_point(
    density: str = "density_used", viscosity: str = "viscosity_used", speed: str = "speed_si"
) -> str:
    line = _LINE.format(length="length_si", density=density, viscosity=viscosity, k="total_k_si")
    return f"PUMP_DUTY(curve_list,static_head_si,{line},{speed},{pipe.METHOD})"


def head_loss(flow: str, length: str = "length_si", k: str = "total_k_si") -> str:
    line = _LINE.format(length=length, density="density_used", viscosity="viscosity_used", k=k)
    return f'DARCY_DP({flow},{line},"m",{pipe.METHOD})'


def tank_npsha(
    density: str = "density_used",
    vapour_pressure: str = "vapour_pressure_used",
    loss: str = "suction_loss_si",
) -> str:
    return f"NPSHA_TANK(suction_absolute_used,suction_level_si,{loss},{density},{vapour_pressure})"


def _as_head(sheet: CalcSheet, value: str) -> str:
    return from_si(sheet, errors_as_text(value), HEAD_UNIT, of.HEAD)


def _as_flow(sheet: CalcSheet, value: str) -> str:
    return from_si(sheet, errors_as_text(value), FLOW_UNIT, of.FLOW)


def _available(sheet: CalcSheet, flow: str, rows: int) -> str:
    loss = head_loss(flow, "suction_length_si", "suction_k_si")
    return _as_head(sheet, tank_npsha(loss=fixed(what_if(sheet, "Suction loss", loss, rows))))


class Curve:
    """The maker's points, in any order. Beside each stands what it becomes at the running speed."""

    def __init__(self, sheet: CalcSheet) -> None:
        title = "The pump's curve at 100% speed, and its points at the running speed"
        example = sheet.pick(POINTS, US_POINTS)
        self.sheet = sheet
        self.list = listed = EditableList(sheet, "curve", title, COLUMNS, example, sheet.rows)
        listed.title = "The pump's curve"
        listed.require(*listed.columns)
        self.flows = listed.column("flow")
        too_few = f"COUNT({self.flows})<{FEWEST_POINTS}"
        sheet.problem(listed.title, too_few, '"give at least three points"')
        #: Whether there is a curve to calculate with.
        self.usable = f"AND(curve_valid=1,NOT({too_few}))"
        for column in COLUMNS:
            if column.quantity:
                factor = to_si(sheet, "1", f"curve_{column.name}_unit", column.quantity)
                name = f"curve_{column.name}_factor"
                sheet.helper_cells.helper(f"{column.heading}: factor", f"={factor}", name)
                about = f"{listed.title}, unit of {column.heading}"
                sheet.problem(about, f"ISERROR({name})", reason(factor))
        self._at_running_speed()

    def points(self, name: str, *, plain: bool = False) -> curves.Points:
        """A column against the flow. If `plain`, it has the independent check's own factors."""

        def factor(name: str) -> str:
            if not (quantity := self.list.columns[name].quantity):
                return "1"
            own = plain_to_si(self.sheet, "1", f"curve_{name}_unit", quantity)
            return f"({own})" if plain else f"curve_{name}_factor"

        return curves.Points(self.flows, self.list.column(name), factor("flow"), factor(name))

    def _at_running_speed(self) -> None:
        sheet, listed = self.sheet, self.list
        flow, head, needed = (
            f"{listed.cell(name)}*curve_{name}_factor" for name in ("flow", "head", "npsh_required")
        )
        flow += "*speed_si"
        shown = from_si(sheet, flow, FLOW_UNIT, of.FLOW)
        listed.calculate("running_flow", "Running flow", shown, f"={FLOW_UNIT}")
        suction = head_loss(flow, "suction_length_si", "suction_k_si")
        for name, heading, value in (
            ("running_head", "Pump head", f"{head}*speed_si^2"),
            ("system_head", "System head", f"static_head_si+{head_loss(flow)}"),
            ("running_npsha", "NPSHA", tank_npsha(loss=suction)),
            ("running_npshr", "NPSHR", f"{needed}*speed_si^2"),
        ):
            shown = from_si(sheet, value, HEAD_UNIT, of.HEAD)
            listed.calculate(name, heading, shown, f"={HEAD_UNIT}", "0.00", what_if=True)
        listed.name_cells("table_system", "system_head")


def curve_charts(sheet: CalcSheet, curve: Curve) -> None:
    """The curves are drawn through more points than the maker gives, so that they cross at the duty."""
    (left, right), helper_cells = sheet.split(), sheet.helper_cells
    low, high = (f"{end}({curve.flows})*curve_flow_factor" for end in ("MIN", "MAX"))
    steps = helper_cells.column(
        "Flows to draw",
        [f"=IFERROR({low}+({high}-{low})*{n}/{DRAWN - 1},{NONE})" for n in range(DRAWN)],
    )
    places = [str(cell) for cell in steps.cells()]
    heads = fixed(
        helper_cells.column(
            "Heads to draw",
            [f"={errors_as_text(curve.points('head').parabola(sheet, at))}" for at in places],
        )
    )
    needs = fixed(
        helper_cells.column(
            "NPSHR to draw",
            [
                f"={errors_as_text(curve.points('npsh_required').linear(sheet, at))}"
                for at in places
            ],
        )
    )
    flow = errors_as_text(f"{fixed(steps)}*speed_si")

    def drawn(label: str, formula: str) -> Area:
        return helper_cells.column(
            label, [f"={cell}" for cell in what_if(sheet, label, formula, DRAWN).cells()]
        )

    def series(label: str, formula: str) -> Series:
        return Series(label, xs, drawn(label, formula))

    xs, x = drawn("Flow", _as_flow(sheet, flow)), Axis("Flow", FLOW_UNIT, from_zero=True)
    left.caption("Figure 1. Pump and system curves; the diamond is the duty point")
    lines = [
        series("Pump", _as_head(sheet, f"{heads}*speed_si^2")),
        series("System", _as_head(sheet, f"static_head_si+{head_loss(flow)}")),
        series("At 100%", _as_head(sheet, heads))._replace(
            x=drawn("Flow at 100%", _as_flow(sheet, fixed(steps)))
        ),
    ]
    charts.line_chart(
        sheet,
        charts.reserve(left, 11),
        x,
        Axis("Head", HEAD_UNIT),
        lines,
        Point("duty_flow", "duty_head", "Duty"),
    )
    right.caption("Figure 2. NPSH at the running speed")
    lines = [
        series("NPSHA", _available(sheet, flow, DRAWN)),
        series("NPSHR", _as_head(sheet, f"{needs}*speed_si^2")),
    ]
    charts.line_chart(
        sheet,
        charts.reserve(right, 11),
        x,
        Axis("NPSH", HEAD_UNIT),
        lines,
        Point("duty_flow", "npsh_available", "Duty"),
    )
    sheet.join()


def other_speeds(panel: Panel, curve: Curve) -> None:
    sheet, head, needs = panel.sheet, f"={HEAD_UNIT}", curve.points("npsh_required")
    as_head, as_flow, available = (
        partial(convert, sheet) for convert in (_as_head, _as_flow, _available)
    )
    panel.caption("Table 1. The duty point at other speeds; n/a where the curves do not cross")
    table = Table(panel, len(SPEEDS))
    table.skip_column()
    speeds = table.cells("Speed", "", SPEEDS, "0%")
    duties = what_if(sheet, "Duty points", duty_point(speed=fixed(speeds)), len(SPEEDS), 2)
    found = duties._replace(right=duties.left)
    table.array("Flow", f"={FLOW_UNIT}", as_flow(fixed(found)), name="table_flow_by_speed")
    table.array(
        "Head", head, as_head(fixed(duties._replace(left=duties.right))), name="table_head_by_speed"
    )
    table.array("NPSHA", head, available(fixed(found), table.rows), "0.00")
    scaled = [
        f"=IFERROR({needs.linear(sheet, f'{duty}/{speed}')}*{speed}^2,{NONE})"
        for duty, speed in zip(found.cells(), speeds.cells(), strict=True)
    ]
    table.array(
        "NPSHR",
        head,
        as_head(fixed(sheet.helper_cells.column("NPSHR at each speed", scaled))),
        "0.00",
    )
