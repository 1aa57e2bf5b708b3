"""Balancing heating circuits that run in parallel: the index circuit, each valve's Kv, the pump."""

from xlhydro.templates.kit import charts, circuits, inputs, notes, pipe, results, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.charts import Axis, Point, Series
from xlhydro.templates.kit.circuits import UNIT
from xlhydro.templates.kit.fluid import GLYCOLS, HINT
from xlhydro.templates.kit.formulas import (
    from_si,
    hydro_check,
    is_calculated,
    place_of,
    plain_to_si,
    reason,
)
from xlhydro.templates.kit.inputs import NOT_NEGATIVE, Input, number
from xlhydro.templates.kit.lists import Results
from xlhydro.templates.kit.paper import Paper
from xlhydro.templates.kit.results import check, result
from xlhydro.templates.kit.row_faults import renumbered
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.tables import Table, what_if
from xlhydro.templates.kit.working import Working, agreement_check
from xlhydro.templates.sheets.balancing_circuits import (
    FLOW_UNIT,
    balance,
    circuit_list,
    plain_flow,
)

PAPER = Paper((150, 70, 70, 100, *(72,) * 12), landscape=True, label_columns=2)
DROPS = (1.5, 1.25, 1, 0.85, 0.7)


def describe(sheet: CalcSheet) -> None:
    sheet.row_pixels = 17
    found = circuit_list(sheet)
    sheet.purpose(
        "To find the index circuit among heating circuits in parallel, the Kv to set on each "
        "balancing valve, each control valve's authority, and the pump's duty."
    )
    left, right = sheet.split(7)
    left.heading("Inputs")
    given = circuits.temperature_inputs(left)
    inputs.choice(left, "fluid", "Fluid", "water", ("water", *GLYCOLS), hint=HINT, free=True)
    roughness = pipe.wall_inputs(left, "copper")
    pipe.method_input(left)
    given += [
        number(
            left,
            "common_loss",
            "Loss in the boiler and mains",
            "Δp_c",
            (15, 2),
            "kPa",
            of.LOSS,
            NOT_NEGATIVE,
        ),
        number(
            left,
            "minimum_valve_loss",
            "Least loss in a balancing valve",
            "Δp_min",
            (3, 0.5),
            "kPa",
            of.LOSS,
        ),
        circuits.authority_input(left),
    ]
    main = _results(right, found)
    sheet.join()
    _checks(sheet, main, found)

    _sensitivity(sheet, main, found)
    _working(sheet, given, roughness, found)
    notes.notes(
        sheet,
        (
            "Each circuit runs from one pair of headers, with its own balancing valve.",
            "Properties are those at the mean temperature. The system is closed: no net lift.",
            "Kv is m³/h at 1 bar, in turbulent flow. Cv is 1.156 × Kv.",
        ),
        (
            "For circuits strung along a main, use the branched sheet.",
            "It holds at the design load, with every control valve fully open.",
            "Check that each Kv lies within the range of the valve that is chosen.",
        ),
        (notes.FRICTION, notes.PROPERTIES, notes.ROUGHNESS),
    )


def _named(found: Results, position: str) -> str:
    """A circuit's name or, if it has none, its row."""
    name = f'{found.cell("id", position)}&""'
    return f'IF({name}="","row "&{found.source.sheet_row(position)},{name})'


def _results(panel: Panel, found: Results) -> str:
    panel.heading("Results")
    main = circuits.pump_results(panel, "index circuit")
    index = _named(found, place_of("index_loss_si", found.column("circuit loss")))
    _, cell = panel.line(
        (panel.width - 2, "Index circuit, which loses most", styles.LABEL),
        (2, f"={index}", styles.UNIT | {"align": "center"}),
    )
    panel.sheet.canvas.name("index_circuit", cell)
    result(panel, "total_heat", "Total heat output", "", of.HEAT, "kW")
    result(
        panel,
        "mean_temperature",
        "Mean temperature",
        "T",
        of.TEMPERATURE,
        "=supply_temperature_unit",
    )
    circuits.authority_result(panel, found.column("authority"))
    return main


def _checks(sheet: CalcSheet, main: str, found: Results) -> None:
    sheet.page.heading("Checks")
    calculated = is_calculated(main)
    weakest = _named(found, place_of("lowest_authority", found.column("authority")))
    circuits.authority_check(sheet, weakest)
    reynolds = found.column("reynolds")
    uncertain = f"({reynolds}>=2300)*({reynolds}<4000)"
    first = found.first_row("First transitional circuit", uncertain)
    others = sheet.helper_cells.helper("Other transitional circuits", f"=SUMPRODUCT({uncertain})-1")
    check(
        sheet=sheet,
        name="regime",
        label="Flow regime",
        passes=f"AND({calculated},{first}=0)",
        remark=f'IF({calculated},IF({first}=0,"Every circuit is clear of the uncertain range of Re, '
        f'from 2300 to 4000.","Transitional, so uncertain: "&{_named(found, first)}&'
        f'IF({others}>0," and "&{others}&" more","")&"."))',
    )
    agreement_check(sheet, main)
    # Given the material by name, the add-in compares it with each size.
    named, typed = hydro_check(balance(wall='material&""')), hydro_check(balance())
    warned = renumbered(sheet, main, f"IF({pipe.BY_MATERIAL},{named},{typed})", "circuit")
    results.warnings(sheet, main, warned, height=2)
    sheet.gap()


def _sensitivity(sheet: CalcSheet, main: str, found: Results) -> None:
    sheet.page.heading("Sensitivity to the temperature drop")
    left, right = sheet.split(9)
    left.caption("Figure 1. Pump pressure against the drop; the diamond is the design point")
    area = charts.reserve(left, 11)
    right.caption("Table 1. Pump duty for the same heat, rebalanced")
    table = Table(right, len(DROPS), marked=DROPS.index(1), header_rows=2)
    table.skip_column()
    shares = table.cells("Share of\nthe drop", "", DROPS, "0%")
    per_kelvin = 'IF(RIGHT(supply_temperature_unit,1)="F",1.8,1)'
    drop = f"(supply_temperature_si-return_temperature_si)*{per_kelvin}"
    drops = table.array("Drop", "=supply_temperature_unit", f"{fixed(shares)}*{drop}", "0.0")
    flows = from_si(sheet, f"pump_flow_si/{fixed(shares)}", FLOW_UNIT, of.FLOW)
    table.array("Pump\nflow", f"={FLOW_UNIT}", flows)
    column = found.columns.index("circuit loss") + 1
    duties = []
    for share in shares.cells():
        losses = f"INDEX({balance(f'1/{share}')},0,{column})"
        index = what_if(sheet, "Index circuit at that drop", f"MAX({losses})", 1).first
        duty = f"{index}+minimum_valve_loss_si+common_loss_si/{share}^2"
        duties.append(f"=IF(pump_flow_si>0,{duty})")
    pressures = fixed(sheet.helper_cells.column("Pump pressure", duties))
    shown_pressures = table.array(
        "Pump\npressure",
        f"={UNIT}",
        from_si(sheet, pressures, UNIT, of.LOSS),
        name="table_pump_pressure",
    )
    charts.line_chart(
        sheet=sheet,
        area=area,
        x=Axis("Temperature drop", "supply_temperature_unit"),
        y=Axis("Pressure", UNIT, from_zero=True),
        series=[Series("Pump pressure", drops, shown_pressures)],
        point=Point(drop, main),
    )
    sheet.join()


def _working(sheet: CalcSheet, given: list[Input], roughness: Input, found: Results) -> None:
    listed = found.source
    working = Working(sheet)
    working.read(*given)
    sheet.problem(
        "Return temperature",
        "return_temperature_si>=supply_temperature_si",
        '"it must be below the supply temperature; this sheet is for heating"',
    )
    pipe.roughness_step(working, roughness)
    circuits.property_steps(working)
    trial = 'RADIATOR_FLOW(1000,supply_temperature_used,return_temperature_used,fluid&"")'
    sheet.problem("Temperatures", f"ISERROR({trial})", reason(trial))
    failing = found.stop_at_faults()
    sheet.inputs_are_read()

    def of_all(function: str, column: str) -> str:
        return found.total(f"IF({failing}=0,{function}({found.column(column)}),NA())")

    heat = plain_to_si(sheet, f"SUM({listed.column('heat')})", "circuit_heat_unit", of.HEAT)
    working.step(
        "total_heat",
        "Total heat output",
        "ΣP",
        "sum of the circuits",
        of_all("SUM", "heat"),
        "W",
        heat,
    )
    working.step(
        name="pump_flow",
        label="Pump flow",
        symbol="ΣQ",
        equation="ΣP/(ρ·c_p·(T_s − T_r))",
        formula=of_all("SUM", "flow"),
        unit="m³/s",
        plain=plain_flow("total_heat_check"),
        main=True,
    )
    working.step(
        name="index_loss",
        label="Loss of the index circuit",
        symbol="Δp_i",
        equation="the largest circuit total",
        formula=of_all("MAX", "circuit loss"),
        unit="Pa",
        plain=f"MAX({listed.calculated('check_total')})",
    )
    total = "index_loss_si+minimum_valve_loss_si+common_loss_si"
    working.step(
        "pump_pressure",
        "Pump pressure",
        "Δp_p",
        "Δp_i + Δp_min + Δp_c",
        total,
        "Pa",
        main=True,
    )
    circuits.head_step(working)
    working.include_list(listed, "difference")
    working.conclude("Pump pressure", "pump_pressure", of.LOSS, UNIT, pipe.INDEPENDENCE)
