"""The branched sheet's lists: the sections with their results and plain check, and the valves."""

from xlhydro.functions.branched.results import RESULTS
from xlhydro.templates.kit import pipe
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.circuits import EQUATIONS, UNIT, plain_kv, plain_valve_loss
from xlhydro.templates.kit.formulas import plain_to_si
from xlhydro.templates.kit.inputs import ANY, NOT_NEGATIVE
from xlhydro.templates.kit.lists import Column, EditableList, Results
from xlhydro.templates.kit.pipe_rows import difference_column, relative_difference
from xlhydro.templates.kit.row_faults import name_the_row
from xlhydro.templates.kit.sheet import CalcSheet

FLOW_UNIT = "section_flow_unit"
CALL = 'BRANCHED_SYSTEM(section_list,fluid_state,,"SI",system_options)'
#: What a row shows if the valve that it names has no setting for its Kv.
NO_SETTING = "none"

COLUMNS = (
    Column("name", "Section", kind="text"),
    Column("parent", "Fed from", kind="text"),
    Column("heat", "Heat load", of.HEAT, "kW", NOT_NEGATIVE, hint="For an end only."),
    Column("own_flow", "Flow", of.FLOW, "L/h", NOT_NEGATIVE, hint="For an end with no heat load."),
    Column("length", "Length", of.LENGTH, "m", NOT_NEGATIVE, hint="See “Each length is”, below."),
    Column(
        "size",
        "Size",
        kind="either",
        hint="Blank: it is chosen from the series. Or Cu 15x1, 3/4 in type M, DN25 sch 40, "
        "ID 20 mm, 400x300 mm duct.",
    ),
    Column(
        "fittings",
        "Fittings",
        rule=NOT_NEGATIVE,
        kind="either",
        hint="Of flow and return together: a sum of K, or 4 x elbow 90, tee branch, ball valve.",
    ),
    Column("equipment", "Equipment loss", of.LOSS, "kPa", NOT_NEGATIVE, hint="At the design flow."),
    Column("kvs", "Control valve", of.VALVE, "Kv", hint="Optional: its Kv when fully open."),
    Column("valve", "Balancing valve", kind="text"),
)
_MAIN, _RISER, _TAIL = "6 x elbow 90, 2 x ball valve", "2 x elbow 90, 2 x tee run", "4 x elbow 90"
SECTIONS = (
    ("Main", "source", None, None, 10, None, _MAIN, 8),
    ("Ground floor", "Main", None, None, 14, None, "2 x tee branch"),
    ("Reception", "Ground floor", 3.2, None, 8, None, _TAIL, 0.8, None, "Example 15"),
    ("Office 1", "Ground floor", 2.4, None, 16, None, _TAIL, 0.5, None, "Example 15"),
    ("Riser", "Main", None, None, 8, None, _RISER),
    ("Air heater", "Riser", 12, None, 12, "Cu 22x1", _TAIL, 4, 1.6, "Example 20"),
    ("First floor", "Riser", None, None, 22, None, _RISER),
    ("Office 2", "First floor", 2.8, None, 6, None, _TAIL, 0.6, None, "Example 15"),
    ("Meeting room", "First floor", 4.5, None, 20, None, _TAIL, 1.5, None, "Example 15"),
)
US_SECTIONS = (
    ("Main", "source", None, None, 35, None, _MAIN, 1.2),
    ("First floor", "Main", None, None, 45, None, "2 x tee branch"),
    ("Reception", "First floor", 11, None, 25, None, _TAIL, 0.1, None, "Example 15"),
    ("Office 1", "First floor", 8, None, 50, None, _TAIL, 0.1, None, "Example 15"),
    ("Riser", "Main", None, None, 25, None, _RISER),
    ("Air handler", "Riser", 40, None, 40, "3/4 in type M", _TAIL, 0.6, 2.1, "Example 20"),
    ("Second floor", "Riser", None, None, 70, None, _RISER),
    ("Office 2", "Second floor", 10, None, 20, None, _TAIL, 0.1, None, "Example 15"),
    ("Meeting room", "Second floor", 15, None, 65, None, _TAIL, 0.2, None, "Example 15"),
)
_VALVE_COLUMNS = (
    Column("name", "Valve", kind="text"),
    Column("setting", "Setting", rule=ANY, hint="A number. For N after 7, write 8."),
    Column("kv", "Flow coefficient", of.VALVE, "Kv", NOT_NEGATIVE),
)
#: They are no maker's, and their names say so.
_VALVES = (
    *(("Example 15", setting, kv) for setting, kv in enumerate((0.1, 0.2, 0.35, 0.6, 0.9, 1.3), 1)),
    *(("Example 20", setting, kv) for setting, kv in enumerate((0.6, 1.4, 2.6, 4.2, 5.7), 1)),
)
_VALVE_ROWS = 20
_WORKING_TITLE = f"Each section's losses, and the same by plain Excel: {EQUATIONS}"


def setting_call(found: Results, position: str = "") -> str:
    valve = found.source.cell("valve", position)
    return f'VALVE_SETTING({found.cell("Kv", position)},setting_list,{valve}&"")'


def section_list(sheet: CalcSheet) -> Results:
    sections = EditableList(
        sheet=sheet,
        prefix="section",
        title="Sections, in any order. Only an end has a heat load or a flow",
        columns=COLUMNS,
        example=sheet.pick(SECTIONS, US_SECTIONS),
        rows=sheet.rows,
        header_lines=3,
        main=True,
        ends_page=sheet.long,
    )
    sections.title = "Sections"
    name_the_row(sheet, "section", CALL, {"sections": ("section", sections.title)})
    found = Results(sections, "section", CALL, list(RESULTS))
    cell = found.cell
    sections.show("size_used", "Size used", cell("size"), text=True)
    sections.show("flow", "Flow carried", cell("flow"), of.FLOW, "L/h")
    sections.show("from_source", "Loss from source", cell("loss from source"), of.LOSS, f"={UNIT}")
    sections.show("kv", "Kv to set", cell("Kv"), number_format="0.000")
    sections.show("cv", "Cv to set", cell("Cv"), number_format="0.000")
    is_shut = f'{cell("end flow")}&""="0"'
    has_valve = f'AND({found.solved},{sections.cell("valve")}<>"",NOT({is_shut}))'
    preset = f'IF({has_valve},IFERROR({setting_call(found)},"{NO_SETTING}"),"")'
    sections.calculate("preset", "Preset", preset, number_format="0.0")

    sections.continue_on_new_page(_WORKING_TITLE, (120, 50, *(73,) * 15))
    sections.show("label", "Section", cell("id"), text=True)
    sections.show("index", "Index run", cell("index run"), number_format="0")
    for name, heading, quantity, unit in (
        ("velocity", "Velocity", of.VELOCITY, "velocity_limit_unit"),
        ("gradient", "Gradient", of.GRADIENT, "gradient_limit_unit"),
        ("loss", "Loss", of.LOSS, UNIT),
        ("surplus", "Surplus for the valve", of.LOSS, UNIT),
    ):
        sections.show(name, heading, cell(name), quantity, f"={unit}")
    sections.show("authority", "Its authority", cell("authority"), number_format="0%")
    sections.show(
        "control", "Control valve's authority", cell("control authority"), number_format="0%"
    )
    sections.show("total_k", "Sum of K", cell("K"), number_format="0.00")
    _plain_check(sections, found)
    return found


def valve_list(sheet: CalcSheet) -> None:
    title = "Balancing valves: the maker's Kv, with a row for each setting"
    valves = EditableList(
        sheet, "setting", title, _VALVE_COLUMNS, _VALVES, _VALVE_ROWS, header_lines=3
    )
    valves.title = "Balancing valves"


def plain_flow(heat: str, flow: str) -> str:
    drop = "ABS(supply_temperature_check-return_temperature_check)"
    return f"IF({heat}>0,{heat}/(density_check*heat_capacity_check*{drop}),0)+{flow}"


def _plain_check(sections: EditableList, found: Results) -> None:
    """Each row is checked from its neighbours' results, so all are right if every row agrees."""
    sheet, column, given, cell = sections.sheet, sections.calculate, sections.plain_si, found.cell

    def of_rows(whose: str, equals: str, shown: str, unit: str, quantity: of.Quantity) -> str:
        matches = f'--(TRIM({sections.column(whose)}&"")=TRIM({sections.cell(equals)}&""))'
        total = f"SUMPRODUCT({matches},{sections.calculated(shown)})"
        return plain_to_si(sheet, total, unit, quantity)

    fed = of_rows("parent", "name", "flow", FLOW_UNIT, of.FLOW)
    own = plain_flow(given("heat"), given("own_flow"))
    flow = column("check_flow", "Plain Q", f"{own}+{fed}", "m³/s", "0.000E+00")
    flows = f"N({cell('velocity')})>0"
    bore, velocity = cell("bore"), f"{flow}/{cell('area')}"
    reynolds = f'IF({flows},density_check*{velocity}*{bore}/viscosity_check,"")'
    reynolds = column("check_reynolds", "Plain Re", reynolds, number_format="#,##0")
    rough = f'IF({flows},{cell("roughness")}/{bore},"")'
    rough = column("check_roughness", "ε/D", rough, number_format="0.0E+00")
    factor = f'IF({flows},{pipe.iterated_factor(reynolds, rough)},"")'
    factor = column("check_factor", "Plain f", factor, number_format="0.00000")
    heads = f"({factor}*pipes_per_length*{given('length')}/{bore}+{cell('K')})"
    valve = plain_valve_loss(flow, given("kvs"))
    lost = (
        f"IF({flows},{heads}*density_check*({velocity})^2/2,0)+IF({flow}>0,{given('equipment')},0)"
        f'+IF({sections.cell("kvs")}="",0,{valve})'
    )
    lost = column("check_loss", "Plain loss", lost, "Pa", "#,##0.0")
    before = of_rows("name", "parent", "from_source", UNIT, of.LOSS)
    total = column("check_total", "Plain loss from source", f"{before}+{lost}", "Pa", "#,##0.0")
    kv = plain_kv(flow, f"pump_pressure_check-{total}")
    kv = column(
        "check_kv", "Plain Kv", f'IF(ISNUMBER({cell("Kv")}),{kv},"")', number_format="0.000"
    )
    difference_column(
        sections,
        relative_difference(flow, cell("flow")),
        relative_difference(total, cell("loss from source")),
        relative_difference(f"N({kv})", f"N({cell('Kv')})"),
    )
