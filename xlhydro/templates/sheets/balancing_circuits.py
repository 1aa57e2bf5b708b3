"""The balancing sheet's list: each circuit's inputs, its results, and the same by plain formulas."""

from xlhydro.functions.topics.balancing import RESULTS
from xlhydro.templates.kit import pipe
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.circuits import EQUATIONS, UNIT, plain_kv, plain_valve_loss
from xlhydro.templates.kit.inputs import NOT_NEGATIVE
from xlhydro.templates.kit.lists import Column, EditableList, Results
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.kit.working import difference

FLOW_UNIT = "pump_flow_unit"

COLUMNS = (
    Column("name", "Circuit", kind="text"),
    Column("heat", "Heat output", of.HEAT, "kW"),
    Column("length", "Pipe length", of.LENGTH, "m", NOT_NEGATIVE, hint="Flow and return together."),
    Column("diameter", "Bore", of.BORE, "mm", kind="either"),
    Column("k", "Sum of K", rule=NOT_NEGATIVE),
    Column("emitter_loss", "Emitter loss", of.LOSS, "kPa", NOT_NEGATIVE),
    Column("kvs", "Control valve", of.VALVE, "Kv", hint="Optional: its Kv when fully open."),
)
CIRCUITS = (
    ("Ground floor", 14, 36, "Cu 18x1", 12, 3, 1.6),
    ("First floor", 11, 22, "Cu 15x1", 10, 2, 1.25),
    ("Second floor", 8, 30, "Cu 15x1", 10, 2, 1),
    ("Air heater", 30, 40, "Cu 28x1.5", 8, 6, 3.2),
    ("Hot water cylinder", 20, 12, "Cu 22x1", 6, 5, 2.5),
)
US_CIRCUITS = (
    ("First floor", 50, 120, "3/4 in type M", 12, 0.5, 2),
    ("Second floor", 30, 70, "1/2 in type M", 10, 0.3, 1.5),
    ("Third floor", 25, 100, "1/2 in type M", 10, 0.3, 1.2),
    ("Air handler", 100, 130, "1 in type M", 8, 1, 5),
    ("Water heater", 70, 40, "3/4 in type M", 6, 0.7, 3.5),
)
_CHECK_TITLE = f"Each circuit by plain Excel: v = 4Q/πD², Re = ρvD/μ, {EQUATIONS}"
_CHECK_WIDTHS = (150, *(100,) * 11)


def balance(flow_ratio: str = "", wall: str = "roughness_used") -> str:
    return (
        'BALANCE_CIRCUITS(circuit_list,supply_temperature_used,return_temperature_used,fluid&"",'
        f'{wall},minimum_valve_loss_used,"SI",{pipe.METHOD}{flow_ratio and ","}{flow_ratio})'
    )


def circuit_list(sheet: CalcSheet) -> Results:
    circuits = EditableList(
        sheet=sheet,
        prefix="circuit",
        title="Circuits",
        columns=COLUMNS,
        example=sheet.pick(CIRCUITS, US_CIRCUITS),
        rows=sheet.rows,
        main=True,
        ends_page=sheet.long,
    )
    found = Results(circuits, "circuit", balance(), list(RESULTS))
    circuits.show("flow", "Flow", found.cell("flow"), of.FLOW, f"={FLOW_UNIT}")
    circuits.show("velocity", "Velocity", found.cell("velocity"), of.VELOCITY, "m/s")
    sheet.canvas.name("velocity_unit", sheet.canvas.names["circuit_velocity_unit"])
    for name, heading, column in (
        ("pipe_loss", "Pipe and fittings", "pipe loss"),
        ("valve_loss", "Control valve", "control valve loss"),
        ("loss", "Circuit total", "circuit loss"),
        ("balancing_loss", "Balancing valve", "balancing valve loss"),
    ):
        circuits.show(name, heading, found.cell(column), of.LOSS, f"={UNIT}")
    circuits.show("kv", "Kv to set", found.cell("kv"), number_format="0.000")
    circuits.show("cv", "Cv to set", found.cell("cv"), number_format="0.000")
    circuits.show("authority", "Control authority", found.cell("authority"), number_format="0%")
    _plain_check(circuits, found)
    return found


def plain_flow(heat: str) -> str:
    drop = "(supply_temperature_check-return_temperature_check)"
    return f"{heat}/(density_check*heat_capacity_check*{drop})"


def _plain_check(circuits: EditableList, found: Results) -> None:
    circuits.continue_on_new_page(_CHECK_TITLE, _CHECK_WIDTHS)
    column, given = circuits.calculate, circuits.plain_si
    column("check_name", "Circuit", f'{circuits.cell("name")}&""', text=True)
    flow = column("check_flow", "Q", plain_flow(given("heat")), "m³/s")
    named = f"ISTEXT({circuits.cell('diameter')})"
    bore = column("check_bore", "D", f"IF({named},{found.cell('bore')},{given('diameter')})", "m")
    velocity = column("check_velocity", "v", f"4*{flow}/(PI()*{bore}^2)", "m/s")
    reynolds = f"density_check*{velocity}*{bore}/viscosity_check"
    reynolds = column("check_reynolds", "Re", reynolds, number_format="#,##0")
    rough = column("check_roughness", "ε/D", f"roughness_check/{bore}")
    factor = column("check_factor", "f", pipe.iterated_factor(reynolds, rough), "", "0.00000")
    heads = f"({factor}*{given('length')}/{bore}+{given('k')})"
    lost = column("check_pipe", "Pipe and fittings", f"{heads}*density_check*{velocity}^2/2", "Pa")
    open_valve = plain_valve_loss(flow, given("kvs"))
    valve = f'IF({circuits.cell("kvs")}="",0,{open_valve})'
    valve = column("check_valve", "Control valve", valve, "Pa")
    total = column("check_total", "Circuit total", f"{lost}+{valve}+{given('emitter_loss')}", "Pa")
    kv = plain_kv(flow, f"index_loss_check+minimum_valve_loss_check-{total}")
    kv = column("check_kv", "Kv", kv, number_format="0.000")
    apart = difference(found.cell("kv"), kv)[1:]
    column("difference", "Difference in Kv", apart, number_format="0.0000%")
