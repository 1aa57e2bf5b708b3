"""The pump-sizing sheet's route: its segments, each with its results and its plain check."""

from xlhydro.functions.jobs.pump_sizing import SEGMENT_RESULTS
from xlhydro.templates.kit import pipe_rows
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.fittings import FITTINGS_HINT
from xlhydro.templates.kit.inputs import ANY, NOT_NEGATIVE
from xlhydro.templates.kit.lists import Column, EditableList, Results
from xlhydro.templates.kit.sheet import CalcSheet

#: Of the route's inputs, and then of its results.
WIDTHS = (120, 74, 92, 50, 92, 228, 66, 62, 48, 52, 44, 52, 52, 58, 56, 62, 62)
HEAD_UNIT, LEVEL_UNIT = "rated_head_unit", "suction_pressure_unit"
LOSS_UNIT, POWER_UNIT = "differential_pressure_unit", "shaft_power_unit"
#: The unit of `flow`, unless that is a mass flow's.
FLOW_UNIT = "rated_flow_shown_in"
#: The first two arguments of each of the sheet's calls.
TABLES = "segment_list,duty_items"

_COLUMNS = (
    Column("name", "Segment", kind="text", hint="List the segments in the order of flow."),
    Column("side", "Side", kind="text", options=("suction", "discharge")),
    Column("diameter", "Bore", of.BORE, "mm", kind="either"),
    Column("length", "Length", of.LENGTH, "m", NOT_NEGATIVE),
    Column(
        name="elevation",
        heading="Ends at elevation",
        quantity=of.HEAD,
        unit="m",
        rule=ANY,
        hint="For a high or low point. Each side's last segment ends at the pump or the destination.",
    ),
    Column("fittings", "Fittings", rule=NOT_NEGATIVE, kind="either", hint=FITTINGS_HINT),
    Column(
        name="equipment_loss",
        heading="Equipment loss",
        quantity=of.LOSS,
        unit="kPa",
        rule=NOT_NEGATIVE,
        hint="Of a strainer, exchanger or meter at its end, at the normal flow.",
    ),
    Column(
        name="valve",
        heading="Control valve",
        kind="text",
        options=("yes", "no"),
        hint="Yes in the one segment at whose end it stands.",
    ),
)
_FITTINGS = (
    "entrance, 2 elbow 90 LR, gate valve",
    "elbow 90 LR",
    "swing check, gate valve, 3 elbow 90 LR",
    "2 gate valve, 2 elbow 90 LR",
    "4 elbow 90 LR, gate valve, exit",
)
_SEGMENTS = (
    ("Tank to strainer", "suction", "DN150 sch 40", 8, None, _FITTINGS[0], 5),
    ("Strainer to pump", "suction", "DN125 sch 40", 2, None, _FITTINGS[1]),
    ("Pump to exchanger", "discharge", "DN100 sch 40", 40, 5, _FITTINGS[2], 50),
    ("Valve station", "discharge", "DN100 sch 40", 10, None, _FITTINGS[3], None, "yes"),
    ("To the vessel", "discharge", "DN100 sch 40", 80, None, _FITTINGS[4]),
)
_US_SEGMENTS = (
    ("Tank to strainer", "suction", "6 in sch 40", 25, None, _FITTINGS[0], 0.75),
    ("Strainer to pump", "suction", "5 in sch 40", 6, None, _FITTINGS[1]),
    ("Pump to exchanger", "discharge", "4 in sch 40", 130, 15, _FITTINGS[2], 7),
    ("Valve station", "discharge", "4 in sch 40", 30, None, _FITTINGS[3], None, "yes"),
    ("To the vessel", "discharge", "4 in sch 40", 260, None, _FITTINGS[4]),
)


def route_list(sheet: CalcSheet) -> Results:
    segments = EditableList(
        sheet,
        "segment",
        "The route, at the rated flow",
        _COLUMNS,
        sheet.pick(_SEGMENTS, _US_SEGMENTS),
        sheet.rows,
        header_lines=3,
        main=True,
        ends_page=sheet.long,
    )
    found = Results(segments, "segment", f"PUMP_ROUTE({TABLES})", list(SEGMENT_RESULTS))
    show, cell = segments.show, found.cell
    show("bore", "Bore", cell("bore"), of.BORE, "=segment_diameter_unit")
    show("velocity", "Velocity", cell("velocity"), of.VELOCITY, "=velocity_unit")
    show("total_k", "Sum of K", cell("K"), number_format="0.00")
    show("pipe_loss", "Pipe and fittings", cell("pipe loss"), of.LOSS, f"={LOSS_UNIT}")
    show("device_loss", "Equip- ment", cell("equipment loss"), of.LOSS, f"={LOSS_UNIT}")
    show("valve_loss", "Control valve", cell("valve loss"), of.LOSS, f"={LOSS_UNIT}")
    show("pressure", "Pressure at its end", cell("pressure"), of.GAUGE, f"={LEVEL_UNIT}")
    show("verdict", "Verdict", cell("verdict"), text=True, width=2)
    return found


def working_columns(found: Results) -> None:
    """On a page of their own. The sheet's `method` must have been placed."""
    segments, cell = found.source, found.cell
    title = "Each segment's working, and the same by plain Excel"
    segments.continue_on_new_page(title, (124, *(68,) * 11, 398))
    show = segments.show
    show("label", "Segment", cell("id"), text=True)
    show("distance", "Distance at its end", cell("distance"), of.LENGTH, "=segment_length_unit")
    show("end_elevation", "Elevation there", cell("elevation"), of.HEAD, "=segment_elevation_unit")
    show("margin", "Margin over boiling", cell("margin over boiling"), of.LOSS, f"={LOSS_UNIT}")
    show("reynolds", "Reynolds number", cell("Re"), number_format="#,##0")
    show("factor", "Darcy factor, f", cell("f"), number_format="0.00000")
    plain = pipe_rows.plain_columns(
        found,
        flow="rated_flow_check",
        bore=pipe_rows.typed_or_found(found, "diameter", "bore"),
        roughness="roughness_check",
        density="density_check",
        viscosity="viscosity_check",
    )
    pipe = segments.calculate("plain_pipe", "Plain Δp", plain.loss, "Pa", "#,##0.0")
    total = f"{pipe}+{segments.plain_si('equipment_loss')}*rated_share_check^2"
    total = segments.calculate("plain_loss", "With equipment", total, "Pa", "#,##0.0")
    theirs = f"({cell('pipe loss')}+{cell('equipment loss')})"
    pairs = ((plain.velocity, cell("velocity")), (plain.factor, cell("f")), (total, theirs))
    pipe_rows.difference_column(segments, *(pipe_rows.relative_difference(*pair) for pair in pairs))
    show("remark", "Warning, or why it is not calculated", cell("remark"), text=True)
