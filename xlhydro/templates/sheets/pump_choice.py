"""The pump-sizing sheet's makers' curves, their comparison, and its two charts."""

from xlhydro.functions.jobs.pump_choice import CHART_POINTS, CHARTS, COMPARISON
from xlhydro.templates.kit import charts, inputs, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.arrays import CallArray, in_unit
from xlhydro.templates.kit.canvas import Content, fixed
from xlhydro.templates.kit.charts import Axis, Point, Series
from xlhydro.templates.kit.formulas import NONE, from_si, reason
from xlhydro.templates.kit.inputs import Rule, number
from xlhydro.templates.kit.lists import Rows
from xlhydro.templates.kit.row_faults import with_sheet_row
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.record import ROWS_NEEDED, SPARE_ARRAY_ROWS
from xlhydro.templates.sheets.pump_route import (
    FLOW_UNIT,
    HEAD_UNIT,
    LEVEL_UNIT,
    LOSS_UNIT,
    POWER_UNIT,
    TABLES,
)
from xlhydro.workbook import Area

LETTERS = "abc"
CURVES = ",".join(f"curve_{letter}" for letter in LETTERS)
_HOURS = Rule("a number of hours, up to 8784", "{0}>=0,{0}<=8784")
#: Where each curve's block begins on the page, and how many rows it has with its headings.
_LEFTS, _ROWS = (1, 7, 13), 13
_CHART_ROWS = 19
_FIELDS = ("flow", "head", "efficiency", "npshr", "power")
_EXAMPLES: tuple[Rows, ...] = (
    [
        ("Flow [m3/h]", "Head [m]", "Eff. [%]", "NPSHr [m]"),
        *((0, 62), (20, 61, 45, 1.8), (40, 58, 67, 2.2), (60, 52, 74, 3), (80, 43, 69, 4.6)),
    ],
    [
        ("Flow [L/s]", "Head [m]", "NPSHr [m]", "Power [kW]"),
        *((0, 66, None, 7.5), (10, 64, 2, 12), (20, 58, 2.8, 16.3), (30, 47, 4.8, 20.5)),
    ],
    [
        ("Flow [m3/h]", "Head [m]", "Eff. [%]", "NPSHr [m]"),
        *((0, 56), (20, 55, 52, 1.6), (40, 51, 71, 2.1), (55, 46, 73, 2.9), (70, 38, 65, 4.4)),
    ],
)
_US_EXAMPLES: tuple[Rows, ...] = (
    [
        ("Flow [gpm]", "Head [ft]", "Eff. [%]", "NPSHr [ft]"),
        *((0, 205), (90, 201, 45, 6), (180, 191, 67, 7), (270, 172, 74, 10), (360, 142, 69, 15)),
    ],
    [
        ("Flow [gpm]", "Head [ft]", "NPSHr [ft]", "Power [hp]"),
        *((0, 218, None, 10), (160, 211, 7, 16), (320, 191, 9, 22), (480, 155, 16, 28)),
    ],
    [
        ("Flow [gpm]", "Head [ft]", "Eff. [%]", "NPSHr [ft]"),
        *((0, 185), (90, 181, 52, 5), (180, 168, 71, 7), (250, 151, 73, 10), (310, 125, 65, 14)),
    ],
)
#: Each row's name, column of PUMP_COMPARE, label, quantity, and unit or number format.
_COMPARED = (
    ("flow", "flow", "Flow", of.FLOW, FLOW_UNIT),
    ("head", "head", "Head", of.HEAD, HEAD_UNIT),
    ("efficiency", "efficiency", "Efficiency", None, "0.0%"),
    ("best_share", "share of best flow", "Share of the flow at best efficiency", None, "0%"),
    ("npsha", "NPSHA", "NPSH available", of.HEAD, HEAD_UNIT),
    ("npsh_margin", "NPSH margin", "NPSH margin", of.HEAD, HEAD_UNIT),
    ("valve_loss", "valve loss", "Control valve's loss", of.LOSS, LOSS_UNIT),
    ("kv", "Kv", "Its Kv", None, "0.0"),
    ("cv", "Cv", "Its Cv", None, "0.0"),
    ("speed", "speed ratio", "Speed for the rated flow, with no valve", None, "0.0%"),
    ("open_flow", "open flow", "Flow at full speed, with no valve", of.FLOW, FLOW_UNIT),
    ("shutoff", "shut-off pressure", "Discharge pressure at shut-off", of.GAUGE, LEVEL_UNIT),
    ("shaft_power", "shaft power", "Shaft power", of.POWER, POWER_UNIT),
    ("end_power", "power at end of curve", "Power at the end of the curve", of.POWER, POWER_UNIT),
    ("motor", "motor", "Motor, for the greatest power", of.POWER, POWER_UNIT),
    ("energy", "energy [kWh/year]", "Shaft energy at full speed [kWh a year]", None, "#,##0"),
    (
        "slowed_energy",
        "energy with speed control [kWh/year]",
        "The same with speed control [kWh a year]",
        None,
        "#,##0",
    ),
)


def comparison_array(sheet: CalcSheet) -> CallArray:
    call = f"PUMP_COMPARE({TABLES},{CURVES})"
    return CallArray(sheet, "pumps", call, list(COMPARISON), len(LETTERS))


def chart_array(sheet: CalcSheet) -> CallArray:
    rows = 3 * (sheet.rows + SPARE_ARRAY_ROWS)  # a segment has three points
    points = CallArray(sheet, "points", f"PUMP_CHARTS({TABLES},{CURVES})", list(CHARTS), rows)
    cut_short = f"ISNUMBER({points.cell('distance', rows - 1)})"
    needed = f"=IF({cut_short},ROWS(segment_list)-2,0)"
    sheet.helper_cells.helper("Rows for the chart", needed, ROWS_NEEDED)
    advice = f"The chart has no room for the end of the route. {charts.MAKE_ROOM}"
    sheet.notice(f'IF({cut_short},"{advice}","")')
    return points


def choose_a_pump(sheet: CalcSheet, pumps: CallArray) -> None:
    """It has no chart, which Calc would move if it were saved while these rows are hidden."""
    top = sheet.page.row
    sheet.page.heading("Makers' curves: paste up to three, each with its headings, under its name")
    curves = _blocks(sheet)
    left, right = sheet.split(8)
    _settings(left)
    _comparison(right, pumps)
    left.row += 1
    for row in range(len(LETTERS)):
        name, letter = pumps.text("pump", row), LETTERS[row]
        remark = sheet.helper_cells.helper(f"Curve {letter}", f"={pumps.text('remark', row)}")
        block = {f"curve_{row + 1}": (f"curve_{letter}", f"curve {letter.upper()}")}
        remark = with_sheet_row(sheet, remark, block)
        why = f'IF({remark}="","",": "&{remark})'
        said = f'=IF({name}="","",{name}&": "&{pumps.text("verdict", row)}&{why}&".")'
        left.line((left.width, said, styles.PROSE), height=3)
        failed = f'{pumps.text("verdict", row)}="ERROR"'
        sheet.problem("Makers' curves", failed, remark, last=True)
    unread = f'INDEX({pumps.name},1,1)&""=""'
    sheet.problem("Makers' curves", unread, reason(pumps.call), last=True)
    sheet.join()
    sheet.print_only_with(curves, top)


def _blocks(sheet: CalcSheet) -> Area:
    """Free cells, with a row below and a column to the right that must stay empty.

    Returns all three curves, from their headings to that row.
    """
    canvas, top = sheet.canvas, sheet.page.row
    examples = sheet.pick(_EXAMPLES, _US_EXAMPLES)
    canvas.heights[top + 1] = 2 * sheet.row_pixels
    for letter, left, example in zip(LETTERS, _LEFTS, examples, strict=True):
        whole = canvas.area(top, left, len(_FIELDS), _ROWS + 2)
        body = whole._replace(top=top + 1, bottom=whole.bottom - 1)
        name = f"Pump {letter.upper()}"
        canvas.put(whole._replace(bottom=top), name, styles.ENTRY_NAME, f"curve_{letter}_1_name")
        for cell in body.cells():
            down, across = cell.row - body.top, cell.column - left
            row = example[down] if down < len(example) else ()
            content: Content = row[across] if across < len(row) else None
            look = styles.LIST_ENTRY | {"align": "right"}
            if not down:
                look |= {"font_size": 9, "bold": True, "shrink": False, "text_wrap": True}
            canvas.put(cell.area, content, look, f"curve_{letter}_{down + 1}_{_FIELDS[across]}")
        filled = body._replace(bottom=body.top).fixed_a1.replace(f"${body.top}", str(body.top))
        canvas.restyle_if(body, f"COUNTA({filled})>0", styles.LIST_USED)
        canvas.name(f"curve_{letter}", whole)
        canvas.free_areas.append(whole._replace(bottom=body.bottom))
        sheet.problem(
            "Makers' curves",
            f"COUNTA(INDEX(curve_{letter},ROWS(curve_{letter}),0))>0",
            '"one runs past its last row. Undo that, and insert rows among its points"',
            first=True,
        )
        beside = whole._replace(left=whole.right + 1, right=whole.right + 1)
        canvas.name(f"curve_{letter}_header", beside.first.area)  # a cell that is never moved
        sheet.problem(
            "Makers' curves",
            f"COUNTA({fixed(beside)})>0",
            f'"one is wider than its {len(_FIELDS)} columns. Undo that, and paste it with its points '
            'down the rows (Paste Special, Transpose)"',
            first=True,
        )
    sheet.page.row += _ROWS + 1
    sheet.gap()
    return canvas.area(top + 1, 1, sheet.page.width, _ROWS + 1)


def _settings(panel: Panel) -> None:
    sheet = panel.sheet
    panel.heading("The choice")
    label = "Hours of running in a year"
    number(panel, "running_hours", label, "", 8000, "h", rule=_HOURS, aside="blank: 8000")
    motors = ("IEC", "NEMA")
    inputs.choice(panel, "motor_series", "Motor ratings  (blank: IEC)", sheet.pick(*motors), motors)
    hint = "Its verdict then counts among the checks. A is the left curve, and C the right."
    options = ("none", *LETTERS.upper())
    inputs.choice(panel, "chosen_pump", "The pump that is chosen", "none", options, hint=hint)
    unknown = "ISERROR(MATCH(chosen_pump,options_chosen_pump,0))"
    sheet.problem("The pump that is chosen", unknown, '"choose none, A, B or C"')


def _comparison(panel: Panel, pumps: CallArray) -> None:
    """`pump_a_head` names the first curve's head, and so on."""
    sheet, rows = panel.sheet, range(len(LETTERS))
    label = panel.width - len(LETTERS) - 1
    panel.heading("Each pump on this route")
    look = styles.HEADER | {"align": "right", "valign": "bottom"}
    names = ((1, f"={pumps.text('pump', row)}", look) for row in rows)
    panel.line((label, None, styles.HEADER), *names, (1, None, styles.HEADER), height=2)
    words = (pumps.text("verdict", row) for row in rows)
    short = 'IF({0}="PASS, warned","WARN",IF({0}="ERROR",{0},LEFT({0},4)))'
    verdicts = ((1, f"={short.format(word)}", look) for word in words)
    _, *cells, _ = panel.line(
        (label, "Verdict", styles.HEADER), *verdicts, (1, None, styles.HEADER)
    )
    for letter, cell in zip(LETTERS, cells, strict=True):
        sheet.canvas.name(f"pump_{letter}_result", cell)
        sheet.canvas.restyle_if(cell, f'OR({cell.a1}="FAIL",{cell.a1}="ERROR")', styles.ALARM)
    for name, column, text, quantity, unit in _COMPARED:
        look = styles.NUMBER | ({} if quantity else {"num_format": unit})
        values = []
        for row in rows:
            value = pumps.cell(column, row)
            lacking = f'IF({pumps.text("pump", row)}="","",{NONE})'
            values.append(
                f"=IF(ISNUMBER({value}),{in_unit(sheet, value, unit, quantity)},{lacking})"
            )
        _, *cells, _ = panel.line(
            (label, text, styles.LABEL),
            *((1, value, look) for value in values),
            (1, f'={unit}&""' if quantity else None, styles.UNIT),
        )
        for letter, cell in zip(LETTERS, cells, strict=True):
            sheet.canvas.name(f"pump_{letter}_{name}", cell)
        sheet.significant += cells if quantity else []


def _drawn(
    points: CallArray, name: str, rows: int, unit: str, quantity: of.Quantity, missing: str
) -> Area:
    """A column in the chart's unit. Its last point, or else `missing`, fills its empty rows."""
    sheet, left = points.sheet, points.area.left + points.columns.index(name)
    cells = fixed(sheet.canvas.area(points.area.top + 1, left, 1, rows))
    last = f"=IF(COUNT({cells})=0,{missing},INDEX({cells},COUNT({cells})))"
    last = sheet.helper_cells.helper(f"Chart: last {name}", last)
    formula = from_si(sheet, f"IF(ISNUMBER({cells}),{cells},{last})", unit, quantity)
    return sheet.helper_cells.array(f"Chart: {name}", f"={formula}", rows)


def curves_chart(panel: Panel, pumps: CallArray, points: CallArray) -> None:
    """A pump that is not given lies hidden under the rated point."""
    sheet = panel.sheet
    panel.heading("The system's curve with no control valve, and the makers' curves")
    names = {"system": "System"}
    names |= {f"pump {row + 1}": f"={pumps.text('pump', row)}" for row in range(len(LETTERS))}
    series = [
        Series(
            name=legend,
            x=_drawn(points, f"{curve} flow", CHART_POINTS, FLOW_UNIT, of.FLOW, "rated_flow_si"),
            y=_drawn(points, f"{curve} head", CHART_POINTS, HEAD_UNIT, of.HEAD, "rated_head_si"),
            has_gaps=False,
            in_legend=curve == "system",
        )
        for curve, legend in names.items()
    ]
    x, y = Axis("Flow", FLOW_UNIT, from_zero=True), Axis("Head", HEAD_UNIT, from_zero=True)
    rated = Point("rated_flow", "rated_head", "Rated point")
    charts.line_chart(sheet, charts.reserve(panel, _CHART_ROWS), x, y, series, rated)
    charts.key(panel, series)


def route_chart(panel: Panel, points: CallArray, pump_at: str) -> None:
    """`pump_at` is the formula of the pump's distance from the source, in m."""
    sheet, rows, unit = panel.sheet, points.area.height - 1, "segment_length_unit"
    panel.heading("Pressure along the route")
    distances = _drawn(points, "distance", rows, unit, of.LENGTH, "NA()")
    series = [
        Series(
            name=f"{flow.title()} flow",
            x=distances,
            y=_drawn(points, f"pressure at {flow} flow", rows, LEVEL_UNIT, of.GAUGE, "NA()"),
            has_gaps=False,
        )
        for flow in ("rated", "normal", "minimum")
    ]
    charts.line_chart(
        sheet=sheet,
        area=charts.reserve(panel, _CHART_ROWS),
        x=Axis("Distance from the source; the diamond is the pump's discharge", unit, True),
        y=Axis("Pressure", LEVEL_UNIT),
        series=series,
        point=Point(from_si(sheet, pump_at, unit, of.LENGTH), "discharge_pressure", "Pump"),
    )
