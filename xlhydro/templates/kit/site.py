"""The site's altitude, which sets the offset between gauge and absolute pressure; and NPSH."""

from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.formulas import from_si, with_decimals
from xlhydro.templates.kit.inputs import ANY, NOT_NEGATIVE, Input, number
from xlhydro.templates.kit.results import check
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.templates.kit.working import Working


def altitude_input(panel: Panel) -> Input:
    return number(panel, "altitude", "Altitude of the site", "z", 0, "m", of.HEAD, ANY)


def margin_input(panel: Panel) -> Input:
    label = "Least NPSH margin allowed"
    return number(panel, "minimum_margin", label, "", (1, 3), "m", of.HEAD, NOT_NEGATIVE)


def atmosphere_steps(working: Working, altitude: Input) -> None:
    working.read(altitude)
    working.step(
        name="atmosphere",
        label="Atmospheric pressure",
        symbol="p_atm",
        equation="101325·(1 − 0.0065·z/288.15)^5.25588",
        formula="ATM_PRESSURE(altitude_si)",
        unit=of.ABSOLUTE.si,
        plain="101325*(1-0.0065*altitude_check/288.15)^5.25588",
    )


def absolute_step(working: Working, name: str, label: str, symbol: str, gauge: str) -> None:
    working.step(
        name=name,
        label=label,
        symbol=f"{symbol},abs",
        equation=f"{symbol} + p_atm",
        formula=f"ABS_PRESSURE({gauge}_used,atmosphere_si)",
        unit=of.ABSOLUTE.si,
        plain=f"{gauge}_check+atmosphere_check",
    )


def margin_step(working: Working) -> None:
    margin = "npsh_available_si-npsh_required_si"
    working.step("npsh_margin", "NPSH margin", "", "NPSHA − NPSHR", margin, "m")


def npsh_check(
    sheet: CalcSheet, unit: str, lowest: str = "npsh_available_si", where: str = '""'
) -> None:
    """`npsh_margin` against the input `minimum_margin`. With no NPSHR, whether there is room for one.

    That room is under the `lowest` NPSHA of all cases, and `where` gives the words that name its case.
    """
    least, unknown = from_si(sheet, "minimum_margin_si", unit, of.HEAD), "ISTEXT(npsh_margin_si)"
    room = f"{lowest}>minimum_margin_si"
    most = from_si(sheet, f"{lowest}-minimum_margin_si", unit, of.HEAD)
    check(
        sheet=sheet,
        name="npsh",
        label="NPSH margin",
        passes=f"IF({unknown},{room},npsh_margin_si>=minimum_margin_si)",
        remark=f'IF({unknown},IF({room},"Ask for an NPSHR of at most "&{with_decimals(most, 2)}&" "&{unit}&'
        f'{where}&".","NPSHA leaves no pump its margin"&{where}&": raise the source, or widen the suction."),'
        f'"NPSHA is "&{with_decimals("ABS(npsh_margin)", 2)}&" "&{unit}&IF(npsh_margin<0,'
        '" below NPSHR: the pump will cavitate.",'
        f'" above NPSHR; at least "&{with_decimals(least, 2)}&" "&{unit}&" is asked for."))',
    )
