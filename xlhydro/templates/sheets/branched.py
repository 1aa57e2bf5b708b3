"""A heating, chilled-water or duct system that branches: sizes, index run, presets and the pump."""

from xlhydro.formula.quoting import quote_text
from xlhydro.reference.materials import MATERIALS
from xlhydro.templates.kit import charts, circuits, inputs, notes, pipe, results, series, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import Content, fixed
from xlhydro.templates.kit.charts import Axis, Point, Series
from xlhydro.templates.kit.circuits import UNIT
from xlhydro.templates.kit.fluid import GLYCOLS, HINT
from xlhydro.templates.kit.formulas import (
    NONE,
    from_si,
    hydro_check,
    is_calculated,
    place_of,
    plain_to_si,
    reason,
    with_decimals,
)
from xlhydro.templates.kit.inputs import Input, number
from xlhydro.templates.kit.lists import Results
from xlhydro.templates.kit.paper import Paper
from xlhydro.templates.kit.results import check
from xlhydro.templates.kit.row_faults import renumbered, row_faults
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.working import Working, agreement_check
from xlhydro.templates.sheets.branched_sections import (
    CALL,
    NO_SETTING,
    plain_flow,
    section_list,
    setting_call,
    valve_list,
)

_WIDTHS = (100, 98, 70, 58, 58, 96, 164, 72, 58, 78, 98, 62, 66, 52, 70, 68)
PAPER = Paper(_WIDTHS, landscape=True, label_columns=2)
_TOGETHER, _ONE_WAY, _NO_RETURN = (
    "flow and return together",
    "one way: count it twice",
    "a duct, with no return",
)
_OF_THE_SIZE = "that of each size"
#: The table of the index run has so many rows after the source's. Of a longer run it shows a sample.
_RUN_ROWS = 12


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels = 16
    found = section_list(sheet)
    sheet.purpose(
        "To size a system that branches like a tree, and to find its index run, the setting of the "
        "balancing valve at each end, and the duty of the pump or the fan."
    )
    left, middle, right = sheet.split(6, 4)
    given = _inputs(left, middle)
    main = _results(right, found)
    sheet.join()
    _checks(sheet, main, found)
    _index_run(sheet, found)
    valve_list(sheet)
    _working(sheet, given, found)
    notes.notes(
        sheet,
        (
            "The return follows the supply back, so a section stands for both of its pipes.",
            "Each end has one balancing valve, which takes up all of its surplus.",
            "Properties are those at the mean temperature. There is no net lift, and no heat loss.",
        ),
        (
            "A ring or a reverse return is not a tree: use the network sheet.",
            "It holds at the design load, with every control valve fully open.",
            "A preset is linear between the maker's settings. Kv is m³/h at 1 bar; Cv is 1.156 × Kv.",
        ),
        (notes.FRICTION, notes.PROPERTIES, notes.FITTINGS),
    )


def _inputs(left: Panel, right: Panel) -> list[Input]:
    sheet = left.sheet
    left.heading("Inputs")
    given = circuits.temperature_inputs(left)
    label = "Loss in the index run's valve"
    given += [number(left, "minimum_valve_loss", label, "Δp_v", (5, 0.8), "kPa", of.LOSS)]
    fluids, lengths = ("water", *GLYCOLS, "air"), (_TOGETHER, _ONE_WAY, _NO_RETURN)
    inputs.choice(left, "fluid", "Fluid", "water", fluids, hint=HINT, free=True)
    inputs.choice(left, "lengths", "Each length is", _TOGETHER, lengths)
    pipe.method_input(left)
    right.heading("Sizes and limits")
    offered, usual = (*series.NAMES, "metric duct", "inch duct"), ("EN 1057 continental", "type M")
    inputs.choice(
        right, "series", "Series for a blank size", sheet.pick(*usual), offered, free=True, width=3
    )
    walls, hint = (
        (_OF_THE_SIZE, *(one.name for one in MATERIALS)),
        "Or a roughness, such as 0.1 mm.",
    )
    inputs.choice(right, "material", "Material", _OF_THE_SIZE, walls, hint=hint, free=True, width=3)
    given += [
        number(right, "smallest_bore", "Smallest bore to choose", "", (13, 0.5), "mm", of.BORE),
        number(right, "velocity_limit", "Greatest velocity", "", (1, 4), "m/s", of.VELOCITY),
        number(right, "gradient_limit", "Greatest gradient", "", (250, 4), "Pa/m", of.GRADIENT),
        circuits.authority_input(right),
    ]
    _options(sheet)
    return given


def _options(sheet: CalcSheet) -> None:
    """The inputs as the function takes them. They keep their units, which its messages then quote."""
    helper_cells = sheet.helper_cells
    numbers = {
        "supply temperature": "supply_temperature",
        "return temperature": "return_temperature",
        "least valve loss": "minimum_valve_loss",
        "smallest size": "smallest_bore",
        "velocity limit": "velocity_limit",
        "gradient limit": "gradient_limit",
    }
    once = f"OR(lengths={quote_text(_TOGETHER)},lengths={quote_text(_NO_RETURN)})"
    count = f"=IF(lengths={quote_text(_ONE_WAY)},2,IF({once},1,NA()))"
    helper_cells.helper("Pipes for each length", count, "pipes_per_length")
    sheet.problem("Each length is", "ISERROR(pipes_per_length)", '"choose from the list"')
    texts = {
        "series": '=series&""',
        "wall": f'=IF(material={quote_text(_OF_THE_SIZE)},"",material&"")',
        "method": f"={pipe.METHOD}",
        "double lengths": '=IF(pipes_per_length=2,"yes","no")',
    }
    rows = [
        [item, f"=IF(ISNUMBER({name}_si),{name},NA())", f'={name}_unit&""']
        for item, name in numbers.items()
    ]
    rows += [[item, formula, "-"] for item, formula in texts.items()]
    helper_cells.table("system_options", [["item", "value", "unit"], *rows])
    celsius = 'SUBSTITUTE(ROUND(mean_temperature_si,9)&"",",",".")'
    helper_cells.helper(
        "Fluid at its mean temperature", f'=fluid&" "&{celsius}&" C"', "fluid_state"
    )


def _named(found: Results, column: str, value: str) -> str:
    """The first section that has this value."""
    return found.cell("id", place_of(value, found.column(column))) + '&""'


def _results(panel: Panel, found: Results) -> str:
    panel.heading("Results")
    main = circuits.pump_results(panel, "index run")
    _, cell = panel.line(
        (panel.width - 3, "The index run ends at", styles.LABEL),
        (
            3,
            f"={_named(found, 'source pressure', 'pump_pressure_si')}",
            styles.UNIT | {"align": "center"},
        ),
    )
    panel.sheet.canvas.name("index_end", cell)
    circuits.authority_result(panel, found.column("control authority"))
    return main


def _checks(sheet: CalcSheet, main: str, found: Results) -> None:
    sheet.page.heading("Checks")
    calculated = is_calculated(main)
    helper, sections = sheet.helper_cells.helper, found.source
    shares = found.column("share of limit")
    most = helper("Greatest share of a limit", f"=IF({calculated},MAX({shares}))")
    check(
        sheet=sheet,
        name="limits",
        label="Velocity and gradient",
        passes=f"{most}<=1",
        remark=f'IF({most}=0,"No section has a size.",{_named(found, "share of limit", most)}&" is at "&'
        f'{with_decimals(f"100*{most}", 0)}&"% of a limit"&IF({most}<=1,", and no section is nearer.",'
        '"; give it a larger size, or leave its size blank."))',
    )
    presets = sections.calculated("preset")
    unset = sections.first_row("First valve with no setting", f"{presets}={quote_text(NO_SETTING)}")
    of_a_main = (
        '"only an end has a balancing valve; give the Kv of one in a main as a control valve"'
    )
    why = (
        f"IF(ISNUMBER({found.cell('Kv', unset)}),{reason(setting_call(found, unset))},{of_a_main})"
    )
    why = helper("Why it has none", f'=IF({unset}>0,{why},"")')
    # A Kv outside the valve's range is the design's fault, and any other reason is an input's.
    is_wrong, row = f'AND({unset}>0,LEFT({why},6)<>"kv: Kv")', sections.sheet_row(unset)
    for problem in row_faults(sheet, why, {"settings": ("setting", "Balancing valves")}):
        sheet.problem(*problem, last=True)
    sheet.problem("Balancing valve", is_wrong, f'"row "&{row}&": "&{why}', last=True)
    check(
        sheet=sheet,
        name="presets",
        label="Presets",
        passes=f"AND({calculated},{unset}=0)",
        remark=f'IF({calculated},IF({unset}>0,{found.cell("id", unset)}&": "&'
        f'SUBSTITUTE({why},"kv: ","")&".",'
        f'COUNT({presets})&" of "&COUNT({found.column("Kv")})&" ends name a valve, and each Kv is '
        "within that valve's table.\"))",
        moot=f"AND({calculated},{unset}=0,COUNT({presets})=0)",
    )
    circuits.authority_check(sheet, _named(found, "control authority", "lowest_authority"))
    agreement_check(sheet, main)
    results.warnings(sheet, main, renumbered(sheet, main, hydro_check(CALL), "section"), height=2)
    sheet.gap()


def _index_run(sheet: CalcSheet, found: Results) -> None:
    sheet.page.heading("The index run")
    left, right = sheet.split(7)
    left.caption("Figure 1. Pressure between flow and return along the index run")
    area = charts.reserve(left, _RUN_ROWS + 4)
    steps = found.column("index run")
    count = sheet.helper_cells.helper("Sections in the index run", f"=MAX({steps})")
    sample = f'IF({count}>{_RUN_ROWS},"{_RUN_ROWS} of the "&{count}&" sections","each section")'
    right.caption(f'="Table 1. The pressure after "&{sample}&" of the index run"')
    length_unit, to_right = "section_length_unit", styles.HEADER | {"align": "right"}
    right.line(
        (3, "Section", styles.HEADER),
        (2, "Size", styles.HEADER),
        (2, f'="Pipe so far ["&{length_unit}&"]"', to_right),
        (2, f'="Pressure left ["&{UNIT}&"]"', to_right),
    )
    rows: list[tuple[Content, ...]] = [("Source", None, 0, f"=IFERROR(pump_pressure,{NONE})")]
    per_metre = sheet.helper_cells.helper(
        "Length's factor", f"={from_si(sheet, '1', length_unit, of.LENGTH)}"
    )
    for place in range(1, _RUN_ROWS + 1):
        wanted = f"ROUND({place}*MAX({count},{_RUN_ROWS})/{_RUN_ROWS},0)"
        at = sheet.helper_cells.helper(
            f"Index run, row {place}", f"=IFERROR(MATCH({wanted},{steps},0),0)"
        )
        values = (
            f'{found.cell("id", at)}&""',
            f'{found.cell("size", at)}&""',
            f"{found.cell('length from source', at)}*{per_metre}",
            f"pump_pressure*(1-{found.cell('loss from source', at)}/pump_pressure_si)",
        )
        rows.append(tuple(f'=IF({at}=0,"",IFERROR({value},{NONE}))' for value in values))
    looks = (styles.LABEL, styles.LABEL, styles.NUMBER | {"num_format": "0.0"}, styles.NUMBER)
    unruled = [look | {"bottom": None} for look in looks]  # a short run leaves rows empty
    placed = [right.line(*zip((3, 2, 2, 2), row, unruled, strict=True)) for row in rows]
    sheet.significant += [row[3] for row in placed]
    distances, pressures = (placed[0][column].span(placed[-1][column]) for column in (2, 3))
    sheet.canvas.name("index_run_pressures", pressures)
    at_valve = "pump_pressure*minimum_valve_loss_si/pump_pressure_si"
    charts.line_chart(
        sheet=sheet,
        area=area,
        x=Axis("Length of pipe from the source", length_unit, from_zero=True),
        y=Axis("Pressure", UNIT, from_zero=True),
        series=[Series("Index run", distances, pressures, marked=True, anchor=0)],
        point=Point(f"MAX({fixed(distances)})", at_valve, "Left for its valve"),
    )
    sheet.join()


def _working(sheet: CalcSheet, given: list[Input], found: Results) -> None:
    sections, working = found.source, Working(sheet)
    working.read(*given)
    circuits.property_steps(working)
    sheet.inputs_are_read()
    heat, flow = (
        plain_to_si(sheet, f"SUM({sections.column(name)})", f"section_{name}_unit", quantity)
        for name, quantity in (("heat", of.HEAT), ("own_flow", of.FLOW))
    )
    working.step(
        name="pump_flow",
        label="Pump flow",
        symbol="ΣQ",
        equation="the sum of the ends' flows, and of P/(ρ·c_p·|T_s − T_r|)",
        formula=found.total(f"SUM({found.column('end flow')})"),
        unit="m³/s",
        plain=plain_flow(heat, flow),
        main=True,
    )
    working.step(
        name="index_loss",
        label="Loss of the index run",
        symbol="Δp_i",
        equation="the largest loss from the source",
        formula=found.total(f"MAX({found.column('loss from source')})"),
        unit="Pa",
        plain=f"MAX({sections.calculated('check_total')})",
    )
    working.step(
        name="pump_pressure",
        label="Pump pressure",
        symbol="Δp_p",
        equation="Δp_i + Δp_v",
        formula=found.total(f"MAX({found.column('source pressure')})"),
        unit="Pa",
        plain="index_loss_check+minimum_valve_loss_check",
        main=True,
    )
    circuits.head_step(working)
    working.include_list(sections, "difference")
    note = (
        "Each section is checked from the one that feeds it and those that it feeds, with the "
        "add-in's bore, roughness and K."
    )
    working.conclude("Pump pressure", "pump_pressure", of.LOSS, UNIT, f"{note} {pipe.INDEPENDENCE}")
