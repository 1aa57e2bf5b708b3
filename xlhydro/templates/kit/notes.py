"""Assumptions, limits and sources, which close every sheet."""

from collections.abc import Sequence

from xlhydro.templates.kit.sheet import CalcSheet, Panel

STEADY = "Steady, single-phase flow of a Newtonian fluid in a full circular pipe; g = 9.80665 m/s²."
CONSTANT_PROPERTIES = (
    "Density and viscosity are constant, at the stated temperature. A gas is at one atmosphere "
    "unless its name says otherwise: air 7 barg."
)
FRICTION_ACCURACY = (
    "The friction factor is no better than the roughness, which is typical of the material; "
    "scale and corrosion raise it. Between Re 2300 and 4000 no method is reliable."
)
SHARED_DATA = (
    "A value marked “shared” is taken over from the add-in: compare the fluid's properties, and the "
    "bore of a named size, with a handbook."
)
NO_SURGE = "Surge, slurries and two-phase flow are not covered."

FRICTION = (
    "Friction: Colebrook, J. ICE 11 (1939) 133; Swamee and Jain, J. Hydraul. Div. 102 (1976) 657; "
    "Haaland, J. Fluids Eng. 105 (1983) 89; Churchill (1977). All as given by the fluids library."
)
PROPERTIES = (
    "Properties, from CoolProp: water by IAPWS-IF97, seawater by Sharqawy et al. (2010), "
    "glycols and brines by Melinder (by mass) or ASHRAE (by volume), oils by their makers."
)
ROUGHNESS = (
    '="Roughness: "&IF(OR(roughness<>"",material="custom"),"as typed",'
    'IFERROR(VLOOKUP(material,materials,3,FALSE),"xlhydro\'s table"))&'
    '". Pipe sizes: HYDRO_EXPLAIN of PIPE_ID gives the standard of each."'
)
FITTINGS = (
    "Fittings: Crane TP-410 and Darby's 3-K method; HYDRO_EXPLAIN of FITTING_K gives each"
    " one's source."
)
ATMOSPHERE = "Atmosphere: U.S. Standard Atmosphere (1976), as given by the fluids library."


def notes(
    sheet: CalcSheet, assumptions: Sequence[str], limits: Sequence[str], sources: Sequence[str]
) -> None:
    left, right = sheet.split()
    for panel, title, items in (
        (left, "Assumptions", assumptions),
        (right, "Limits of the method", limits),
    ):
        panel.heading(title)
        panel.prose(*(f"• {item}" for item in items))
    # On a panel of its own, so that the sources never stand alone on a last page.
    below = Panel(sheet, 1, sheet.page.width, max(left.row, right.row))
    below.heading("Sources")
    for formula in (source for source in sources if source.startswith("=")):
        below.line((below.width, formula, {"font_size": 9, "shrink": True, "valign": "top"}))
    below.prose(*(source for source in sources if not source.startswith("=")))
    sheet.page.row = below.row
