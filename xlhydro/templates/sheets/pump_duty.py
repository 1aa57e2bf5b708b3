"""The pump-sizing sheet's inputs, and the table of them that its functions take."""

from typing import NamedTuple

from xlhydro.templates.kit import fittings, inputs, pipe, site, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import Content
from xlhydro.templates.kit.fluid import Fluid
from xlhydro.templates.kit.inputs import ANY, COEFFICIENT, MARGIN, SHARE, Input, Rule, number
from xlhydro.templates.kit.sheet import CalcSheet, Panel

RATED = Rule("a share from 100% to 200%", "{0}>=1,{0}<=2", percent=True)
#: A volume flow, or a mass flow that the working divides by the density.
ANY_FLOW = of.FLOW._replace(key="any_flow", special=of.MASS_FLOW.offered)
SATURATED = 'source_saturated="yes"'
#: The inputs that the functions take under the same name, with a space for each underscore.
_ITEMS = """flow minimum_share rated_share source_level highest_source_pressure highest_source_level
pump_elevation destination_pressure destination_elevation temperature density viscosity
vapour_pressure method fitting_method valve_loss valve_fl shutoff_rise efficiency npsh_required
minimum_margin suction_velocity_limit discharge_velocity_limit running_hours motor_series"""


class Duty(NamedTuple):
    """The inputs that the working reads."""

    flow: Input
    source_pressure: Input
    needed: list[Input]
    optional: list[Input]
    roughness: Input
    fluid: Fluid
    altitude: Input


def duty_inputs(left: Panel, right: Panel) -> Duty:
    def level(name: str, label: str, symbol: str, example: tuple[float, float] | None) -> Input:
        return number(left, name, label, symbol, example, "m", of.HEAD, ANY)

    def pressure(name: str, label: str, symbol: str, example: tuple[float, float] | None) -> Input:
        return number(left, name, label, symbol, example, "barg", of.GAUGE, ANY)

    sheet, share = left.sheet, "share of normal"
    left.heading("Flow, vessels and pump")
    flow = number(left, "flow", "Normal flow, by volume or mass", "Q", (50, 220), "m3/h", ANY_FLOW)
    needed = [
        number(left, "minimum_share", "Minimum flow", "", 0.5, rule=SHARE, aside=share),
        number(left, "rated_share", "Rated flow", "", 1.1, rule=RATED, aside=share),
    ]
    source = pressure("source_pressure", "Source: lowest pressure", "p_s", (0, 0))
    cell = sheet.canvas.names["source_pressure"]
    sheet.canvas.restyle_if(cell, SATURATED, styles.UNUSED)
    label = "   or it stands at the liquid's vapour pressure"
    inputs.choice(left, "source_saturated", label, "no", ("no", "yes"))
    unclear = f'NOT(OR({SATURATED},source_saturated="no"))'
    sheet.problem("Source at the vapour pressure", unclear, '"choose yes or no"')
    needed.append(level("source_level", "Source: elevation of its lowest surface", "z_s", (3, 10)))
    optional = [
        pressure("highest_source_pressure", "Source: highest pressure, if it varies", "", None),
        level("highest_source_level", "Source: its highest surface, if it varies", "", None),
    ]
    inlet = "Destination: its inlet, or its surface if higher"
    needed += [
        level("pump_elevation", "Elevation of the pump", "z_p", (0.5, 2)),
        pressure("destination_pressure", "Destination: highest pressure", "p_d", (2, 30)),
        level("destination_elevation", inlet, "z_d", (15, 50)),
        number(left, "shutoff_rise", "Rise in head to shut-off", "r", 0.15, rule=MARGIN),
        number(left, "efficiency", "Pump efficiency", "η", 0.7, rule=SHARE),
    ]
    label = "NPSH required, if known"
    optional.append(number(left, "npsh_required", label, "NPSHR", (3, 10), "m", of.HEAD))
    needed.append(site.margin_input(left))

    right.heading("Liquid, pipe and control valve")
    fluid = Fluid(right, ("density", "viscosity", "vapour_pressure"), temperature=(40, 100))
    roughness = pipe.wall_inputs(right, "commercial steel")
    pipe.method_input(right)
    fittings.method_input(right)
    altitude = site.altitude_input(right)
    optional.append(_valve_and_limits(right))
    return Duty(flow, source, needed, optional, roughness, fluid, altitude)


def _valve_and_limits(panel: Panel) -> Input:
    """Returns the valve's loss, which is the only one of them that the working reads."""
    label, hint = "Control valve's loss at rated flow", "Blank if there is no control valve."
    loss = number(panel, "valve_loss", label, "Δp_v", (70, 10), "kPa", of.LOSS, hint=hint)
    hint = "About 0.9 for a globe valve, and 0.6 for a ball valve."
    label = "Its recovery factor"
    number(panel, "valve_fl", label, "F_L", 0.9, rule=COEFFICIENT, hint=hint, aside="blank: 0.9")
    # A limit that the example had would judge another job unasked.
    for side in ("suction", "discharge"):
        label, name = f"Greatest velocity in the {side}", f"{side}_velocity_limit"
        number(panel, name, label, "", None, "m/s", of.VELOCITY, aside="if any")
    return loss


def duty_table(sheet: CalcSheet) -> None:
    """The helper table `duty_items`, with each input as it was typed."""

    def item(name: str, otherwise: str = '""') -> list[Content]:
        has_unit = f"{name}_unit" in sheet.canvas.names
        value = f'=IF({name}="",{otherwise},{name})'
        return [name.replace("_", " "), value, f'={name}_unit&""' if has_unit else None]

    source = f'=IF({SATURATED},"saturated",IF(source_pressure="","",source_pressure))'
    rows: list[list[Content]] = [
        ["item", "value", "unit"],
        *map(item, _ITEMS.split()),
        ["source pressure", source, '=source_pressure_unit&""'],
        ["fluid", '=IF(fluid="own liquid",OWN_LIQUID(own_liquid_list),fluid&"")', None],
        item("roughness", 'material&""'),
        ["atmosphere", "=atmosphere_si", "Pa"],
    ]
    sheet.helper_cells.table("duty_items", rows)
