"""The pressure loss in one radiator branch: its pipe, valves and fittings."""

from xlhydro.templates.kit import charts, inputs, notes, pipe, results, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.charts import Axis, Point, Series
from xlhydro.templates.kit.fluid import GLYCOLS, HINT, Fluid
from xlhydro.templates.kit.formulas import (
    G,
    blank_refused,
    from_si,
    hydro_check,
    reason,
    with_decimals,
)
from xlhydro.templates.kit.inputs import NOT_NEGATIVE, Input, number
from xlhydro.templates.kit.lists import Column, EditableList
from xlhydro.templates.kit.paper import PORTRAIT_WITH_NAMES
from xlhydro.templates.kit.results import result
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.tables import Table, what_if
from xlhydro.templates.kit.working import Working, agreement_check

PAPER = PORTRAIT_WITH_NAMES
UNIT, WATER = "total_loss_unit", '"water"'
FLOWS = (0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4, 1.5)
TYPICAL_K = {
    "90° elbow": "0.3 to 1.0",
    "tee, through the branch": "1 to 2",
    "thermostatic radiator valve": "1 to 6",
    "ball valve, open": "0.05 to 0.2",
    "globe valve, open": "6 to 10",
}
COLUMNS = (
    Column(
        name="",
        heading="Fitting",
        kind="text",
        options=tuple(TYPICAL_K),
        free=True,
        hint="Choose one, or type any description.",
    ),
    Column("count", "Count", rule=NOT_NEGATIVE),
    Column("k", "K each", rule=NOT_NEGATIVE),
)
LISTED = (
    ("thermostatic radiator valve", 1, 2.5),
    ("90° elbow", 4, 0.6),
    ("tee, through the branch", 2, 1),
    ("ball valve, open", 1, 0.1),
)
LOSSES = (("friction_loss", "Friction"), ("local_loss", "Local"), ("total_loss", "Total"))


def _call(flow: str = "flow_si", fluid: str = 'fluid&""', unit: str = blank_refused(UNIT)) -> str:
    return (
        f"RADIATOR_DP({flow},diameter_used,length_si,total_k_si,{fluid},temperature_used,"
        f"roughness_used,{unit},{pipe.METHOD})"
    )


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels = 18
    sheet.purpose(
        "To find the pressure that a radiator branch loses at its design flow, in its pipe and in "
        "its valves and fittings, for sizing the circulator and balancing.",
        "radiator",
        "A radiator branch between the flow and return mains, with each symbol",
    )
    left, right = sheet.split()
    left.heading("Inputs")
    given = (
        number(left, "flow", "Flow", "Q", (12, 3), "L/min", of.FLOW),
        number(
            left,
            "diameter",
            "Inside diameter",
            "D",
            (15, "1/2 in type M"),
            "mm",
            of.BORE,
            sized=True,
        ),
        number(
            left,
            "length",
            "Pipe length",
            "L",
            (8, 25),
            "m",
            of.LENGTH,
            NOT_NEGATIVE,
            aside="flow and return",
        ),
    )
    roughness = pipe.wall_inputs(left, "copper")
    fluid = Fluid(left, ("density", "viscosity"), ("water", *GLYCOLS), (60, 140), custom=False)
    inputs.choice(
        left,
        "glycol",
        "Glycol to compare with water",
        "30% propylene glycol",
        GLYCOLS,
        hint=HINT,
        free=True,
    )
    pipe.method_input(left, "swamee-jain")
    # A small radiator's branch is slow by design, so the least velocity starts at zero.
    pipe.velocity_limits(left, least=(0, 0))
    main = _results(right)
    sheet.join()
    fittings = _fittings(sheet)

    sheet.page.heading("Checks")
    pipe.velocity_check(sheet)
    pipe.regime_check(sheet)
    _glycol_check(sheet)
    agreement_check(sheet, main)
    results.warnings(sheet, main, pipe.size_check(), hydro_check(_call(unit='"Pa"')))
    sheet.gap()
    sheet.page.heading("Sensitivity")
    _sensitivity(sheet, main)

    _working(sheet, given, roughness, fluid, fittings)
    notes.notes(
        sheet,
        (
            notes.STEADY,
            "Properties are those at the stated temperature; use the mean of flow and return.",
            "The circuit is closed, so there is no net lift.",
            "Every K refers to the velocity in this pipe. List the radiator itself as a fitting.",
        ),
        (
            "The typical K is a guide for a valve that is wide open. A preset or throttled valve "
            "has far more: take its Kv from the maker, and use KV_DP. In laminar flow every K is higher.",
            "The comparison is at equal volume flow. Glycol carries less heat, so it needs more flow.",
            notes.FRICTION_ACCURACY,
        ),
        (notes.FRICTION, notes.PROPERTIES, notes.ROUGHNESS),
    )


def _results(panel: Panel) -> str:
    sheet = panel.sheet
    panel.heading("Results")
    main = result(
        panel, "total_loss", "Total loss", "Δp", of.LOSS, "kPa", formula=_call(), main=True
    )
    result(panel, "friction_loss", "   of which friction", "Δp_f", of.LOSS, f"={UNIT}")
    result(
        panel,
        "local_loss",
        "   of which local, in valves and fittings",
        "Δp_K",
        of.LOSS,
        f"={UNIT}",
    )
    result(panel, "local_share", "Local share of the total", "", number_format="0.0%")
    result(panel, "total_k", "Sum of K", "", number_format="0.00")
    pipe.flow_results(panel)
    results.as_used(panel, "diameter", "Bore used", "D", of.BORE)
    units, heads = ("kPa", "bar", "psi"), {"head": ("m", 1), "feet": ("ft", of.FOOT)}
    panel.line(
        (1, "Loss", styles.HEADER),
        *(
            (1, unit, styles.HEADER | {"align": "right"})
            for unit in (*units, *(f"{unit} of head" for unit, _ in heads.values()))
        ),
    )
    for name, label in LOSSES:
        emphasis = styles.MAIN if name == "total_loss" else {}
        formulas = [f'=HYDRO_CONVERT({name}_si,"Pa","{unit}")' for unit in units]
        formulas += [f"={name}_si/(density_si*{G}*{metres})" for _, metres in heads.values()]
        _, *cells = panel.line(
            (1, label, styles.LABEL | emphasis),
            *((1, text, styles.NUMBER | emphasis) for text in formulas),
        )
        for ending, cell in zip((*units, *heads), cells, strict=True):
            sheet.canvas.name(f"{name}_{ending.lower()}", cell)
        sheet.significant += cells
    return fixed(main)


def _fittings(sheet: CalcSheet) -> EditableList:
    fittings = EditableList(
        sheet, "fitting", "Fittings", COLUMNS, LISTED, sheet.rows, header_lines=1
    )
    sheet.helper_cells.table("typical_k", list(TYPICAL_K.items()))
    typical = f'IFERROR(VLOOKUP({fittings.cell("")}&"",typical_k,2,FALSE),"")'
    fittings.calculate("typical", "Typical K", typical, number_format="General")
    total = f"{fittings.cell('count')}*{fittings.cell('k')}"
    total = fittings.calculate("total", "K", total, number_format="0.00")
    lost = from_si(sheet, f"{total}*velocity_pressure_si", UNIT, of.LOSS)
    fittings.calculate("loss", "Loss", lost, f"={UNIT}")
    fittings.require("count", "k")
    return fittings


def _glycol_check(sheet: CalcSheet) -> None:
    """The comparison may fail, as when the glycol is too hot for its data, while the design stands."""
    glycol = what_if(sheet, "Loss with glycol", _call(fluid='glycol&""'), 1).first
    ratio = what_if(sheet, "Glycol over water", f"{glycol}/{_call(fluid=WATER)}", 1)
    ratio_cell = sheet.helper_cells.helper("Glycol over water", f"={ratio.first}", "glycol_ratio")
    lookup = reason('FLUID_DENSITY(glycol&"",temperature_used)')
    results.check(
        sheet=sheet,
        name="glycol",
        label="Water against glycol",
        passes=f"AND(total_loss_si>=0,ISNUMBER({ratio_cell}))",
        remark=f'IF(ISNUMBER({ratio_cell}),"At this flow, "&glycol&" loses "&'
        f'{with_decimals(f"100*ABS({ratio_cell}-1)", 1)}&"% "&'
        f'IF({ratio_cell}<1,"less","more")&" than water.",'
        f'IF(total_loss_si>=0,"No comparison: "&IF({lookup}="OK",'
        f'"water is not liquid at this temperature",{lookup})))',
    )


def _sensitivity(sheet: CalcSheet, main: str) -> None:
    left, right = sheet.split()
    left.caption("Figure 1. Total loss against flow; the diamond is the design point")
    area = charts.reserve(left, 14)
    right.caption('="Table 1. Total loss; the glycol is "&glycol')
    table = Table(right, len(FLOWS), marked=FLOWS.index(1), header_rows=2)
    flow = f"{fixed(table.cells('Share of design', '', FLOWS, '0%'))}*flow_si"
    xs = pipe.flow_columns(table, flow)
    design = table.array("Design\nfluid", f"={UNIT}", _call(flow), name="table_against_flow")
    water = table.array("Water", f"={UNIT}", _call(flow, WATER), name="table_water")
    glycol = table.array("Glycol", f"={UNIT}", _call(flow, 'glycol&""'), name="table_glycol")
    charts.line_chart(
        sheet=sheet,
        area=area,
        x=Axis("Flow", "flow_unit"),
        y=Axis("Total loss", UNIT, from_zero=True),
        series=[
            Series("Water", xs, water),
            Series("Glycol", xs, glycol),
            Series("Design fluid", xs, design),
        ],
        point=Point("flow", main),
    )
    sheet.join()


def _working(
    sheet: CalcSheet,
    given: tuple[Input, ...],
    roughness: Input,
    fluid: Fluid,
    fittings: EditableList,
) -> None:
    working = Working(sheet)
    working.read(*given)
    pipe.roughness_step(working, roughness)
    products = f"SUMPRODUCT({fittings.column('count')},{fittings.column('k')})"
    working.step(
        "total_k", "Sum of loss coefficients", "ΣK", "Σ count·K", f"fitting_valid*{products}", ""
    )
    fluid.steps(working)
    pipe.friction_steps(working)
    pipe.loss_steps(working, _call(unit='"Pa"'))
    working.step("local_share", "Local share", "", "Δp_K/Δp", "local_loss_si/total_loss_si", "")
    working.conclude("Total loss", "total_loss", of.LOSS, UNIT, pipe.INDEPENDENCE)
