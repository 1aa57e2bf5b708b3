"""The fluid: one from the list, or properties that the user types."""

from collections.abc import Callable, Sequence

from xlhydro.formula.quoting import quote_text
from xlhydro.functions.arguments.measures import LIGHTEST_LIQUID
from xlhydro.templates.kit import inputs, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.formulas import NONE, hydro_check, reason, with_decimals
from xlhydro.templates.kit.lists import Column, EditableList
from xlhydro.templates.kit.row_faults import with_sheet_row
from xlhydro.templates.kit.sheet import Panel
from xlhydro.templates.kit.working import Working

GLYCOLS = tuple(
    f"{share}% {kind} glycol" for kind in ("propylene", "ethylene") for share in (20, 30, 40, 50)
)
#: A few of each kind. Any other can be typed.
LIQUIDS = (
    "water",
    "seawater",
    *GLYCOLS,
    *(f"20% {salt}" for salt in ("calcium chloride", "sodium chloride", "potassium formate")),
    "Therminol 66",
    "Therminol VP-1",
    "Dowtherm Q",
    "Syltherm 800",
    "ethanol",
    "methanol",
    "liquid ammonia",
    "liquid propane",
)
GASES = (
    "air",
    "steam",
    "natural gas SG 0.6",
    "nitrogen",
    "oxygen",
    "argon",
    "helium",
    "hydrogen",
    "methane",
    "carbon dioxide",
)

_PROPERTIES = {
    "density": ("Density", "ρ", "kg/m3", of.DENSITY, inputs.POSITIVE, "FLUID_DENSITY"),
    "viscosity": ("Viscosity", "μ", "mPa.s", of.VISCOSITY, inputs.POSITIVE, "FLUID_VISCOSITY"),
    "vapour_pressure": (
        "Vapour pressure",
        "p_v",
        "kPa(a)",
        of.ABSOLUTE,
        inputs.NOT_NEGATIVE,
        "FLUID_VAPOUR_PRESSURE",
    ),
}
HINT = (
    "Or type one: 35% propylene glycol by volume, 25% CaCl2, Paratherm NF. A strength is "
    "by mass unless it says so."
)
_NO_GAS = (
    "this is a gas's, and the sheet is for liquids. Check its unit or, for a liquefied gas, "
    "write the fluid as in “liquid propane”"
)
#: A typed density says nothing of what the fluid is, so its other properties must be typed too.
_TYPED = 'OR(density<>"",fluid="custom")'
_OWN_LIQUID = 'fluid="own liquid"'
#: Whether the add-in must be given the fluid's properties, since it has no name for it.
CUSTOM = f'OR(density<>"",fluid="custom",{_OWN_LIQUID})'
_OWN_LIQUID_ROWS = 8
_OWN_HINT = "For own liquid, fill in the table below the last page."
GAS = f"density_si<{LIGHTEST_LIQUID:g}"
_STATE = 'fluid&"",temperature_used'
#: At one atmosphere and 20 °C.
AIR_DENSITY = "101325/(287.05*293.15)"
#: For a height between two gauges, which each read against the air at their own level.
COLUMN_DENSITY = f"(density_si-IF({GAS},{AIR_DENSITY},0))"


class Fluid:
    """Inputs `fluid` and `temperature` and, if `custom`, a cell that overrides each property."""

    def __init__(
        self,
        panel: Panel,
        properties: Sequence[str],
        options: Sequence[str] = LIQUIDS,
        temperature: tuple[float, float] = (20, 70),
        *,
        custom: bool = True,
    ) -> None:
        self.sheet, self.properties = panel.sheet, properties
        options = (*options, "own liquid", "custom") if custom else options
        hint = f"{HINT} {_OWN_HINT}" if custom else HINT
        cell = inputs.choice(panel, "fluid", "Fluid", "water", options, hint=hint, free=True)
        self.temperature = inputs.number(
            panel, "temperature", "Temperature", "T", temperature, "°C", of.TEMPERATURE, inputs.ANY
        )
        self.overrides: dict[str, inputs.Input] = {}
        for name in properties if custom else ():
            label, symbol, unit, quantity, rule, _ = _PROPERTIES[name]
            self.overrides[name] = inputs.number(
                panel=panel,
                name=name,
                label=label,
                symbol=symbol,
                value=None,
                unit=unit,
                quantity=quantity,
                rule=rule,
                hint="Leave it blank to use the fluid's. With a density, give every property.",
                aside="blank: the fluid's",
            )
        if custom:
            self.sheet.canvas.restyle_if(cell, 'AND(density<>"",fluid<>"custom")', styles.UNUSED)
            self.sheet.below_the_pages(self._own_liquid_list)
        #: The fluid as the `density` argument takes it, which lets the add-in warn of boiling.
        self.state = f'fluid&" "&{with_decimals("temperature_si", 8)}&" C"'

    def _own_liquid_list(self) -> None:
        columns = [Column("temperature", "Temperature", of.TEMPERATURE, "°C", inputs.ANY)]
        for name in self.properties:
            label, _, unit, quantity, rule, _ = _PROPERTIES[name]
            columns.append(Column(name, label, quantity, unit, rule))
        title = "Your own liquid: choose it as the fluid, and give it at two or more temperatures"
        listed = EditableList(
            self.sheet, "own_liquid", title, columns, (), _OWN_LIQUID_ROWS, header_lines=3
        )
        listed.title = "Your own liquid"

    def steps(self, working: Working, gas_pressure: str = "", *, liquid: bool = False) -> None:
        """A gas is taken at the absolute pressure of the step `gas_pressure`; `liquid` refuses one."""
        working.read(self.temperature)
        if gas_pressure:
            helper = self.sheet.helper_cells.helper
            # Steam has no density until it has a pressure.
            is_gas = f"IFERROR(FLUID_DENSITY({_STATE})<{LIGHTEST_LIQUID:g},TRUE)"
            helper("A gas, by its name", f"=IF({CUSTOM},0,IF({is_gas},1,0))", "named_gas")
            pressure = f'IF(named_gas=1," "&{with_decimals(f"{gas_pressure}_si", 6)}&" Pa(a)","")'
            self.state = helper("The fluid's state", f"={self.state}&{pressure}", "named_state")
        for name in self.properties:
            self._step(working, name, gas_pressure, liquid=liquid)

    def _step(self, working: Working, name: str, gas: str, *, liquid: bool) -> None:
        label, symbol, _, quantity, _, function = _PROPERTIES[name]
        formula, plain = f"{function}({_STATE})", f"{name}_si"
        equation, why = 'fluid&" at T, from CoolProp"', reason(formula)
        shared = "TRUE"
        if gas:
            pressed = f"{function}({_STATE},{gas}_used)"
            formula, why = (
                f"IF(named_gas=1,{pressed},{formula})",
                f"IF(named_gas=1,{reason(pressed)},{why})",
            )
            equation = (
                f'fluid&IF(IFERROR({GAS},FALSE)," at T and the inlet pressure"," at T")&",'
                ' from CoolProp"'
            )
        if one := self.overrides.get(name):
            own = f"{function}(own_liquid_list,temperature_used)"
            formula = f"IF({_OWN_LIQUID},{own},{formula})"
            in_table = f'=IF(ISERROR({name}_si),IF({_OWN_LIQUID},{reason(own)},""),"")'
            in_table = self.sheet.helper_cells.helper("Why the own liquid fails", in_table)
            lists = {"fluid": ("own_liquid", "Your own liquid")}
            why = f"IF({_OWN_LIQUID},{with_sheet_row(self.sheet, in_table, lists)},{why})"
            equation = f'IF({_OWN_LIQUID},"own liquid at T, from its table",{equation})'
            typed = _TYPED if name == "density" else f'OR({name}<>"",density<>"",fluid="custom")'
            shared = f"NOT({typed})"
            missing = quote_text("a custom fluid needs it typed in; nothing is assumed")
            read, given, by_hand = '"input, in SI"', one.in_si(self.sheet), one.plainly(self.sheet)
            if name == "viscosity":
                kinematic = f'AND(viscosity_unit="cSt",{one.rule.holds(name)})'
                read = f'IF({kinematic},"input × ρ, in SI",{read})'
                given = f'IF({kinematic},HYDRO_CONVERT(N({name}),"cSt","m2/s")*density_si,{given})'
                by_hand = f"IF({kinematic},{name}/1E6*density_check,{by_hand})"
            equation = f"IF({typed},{read},{equation})"
            formula = f"IF({typed},{given},{formula})"
            plain = f"IF({typed},{by_hand},{plain})"
            why = f'IF({typed},IF({name}="",{missing},{one.why(self.sheet)}),{why})'
        if liquid and name == "density":
            found = self.sheet.helper_cells.helper("Density, liquid or not", f"={formula}")
            formula = f"IF({found}<{LIGHTEST_LIQUID:g},NA(),{found})"
            why = f"IF(ISERROR({found}),{why},{quote_text(_NO_GAS)})"
        if gas and name == "vapour_pressure":
            formula, plain = (f"IF({GAS},{NONE},{text})" for text in (formula, plain))
            equation = f'IF(IFERROR({GAS},FALSE),"not needed for a gas",{equation})'
        working.step(
            name, label, symbol, f"={equation}", formula, quantity.si, plain, why=why, shared=shared
        )

    def checked(self, call: Callable[[str, str], str], other: str = "viscosity") -> str:
        """HYDRO_CHECK of `call(density, other)`, with the fluid named wherever it can be."""
        typed = hydro_check(call("density_used", f"{other}_used"))
        mixed = hydro_check(call(self.state, f"{other}_used"))
        named = hydro_check(call(self.state, '""'))
        return f'IF({CUSTOM},{typed},IF({other}="",{named},{mixed}))'
