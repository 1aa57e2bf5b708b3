"""Pieces of formula that every sheet uses."""

from xlhydro.core.ties import ALIKE
from xlhydro.formula.quoting import without_quoted
from xlhydro.functions import CATALOGUE
from xlhydro.templates.kit.quantities import GRAVITY, Quantity
from xlhydro.templates.kit.sheet import CalcSheet

G = str(GRAVITY)
#: What a cell shows in place of a value that does not exist, where that is no fault.
NONE = '"n/a"'


def blank_refused(name: str) -> str:
    """An input for an optional argument, where a blank must not mean the default."""
    return f'IF({name}="","?",{name})'


def errors_as_text(array: str) -> str:
    """An array for an add-in's argument. In Calc one error among its elements would fail them all."""
    return f"IFERROR({array},{NONE})"


def with_decimals(value: str, decimals: int) -> str:
    """A number for a sentence. TEXT's format codes differ between languages, and FIXED has none."""
    return f"FIXED({value},{decimals},TRUE)"


def capitalised(text: str) -> str:
    return f"UPPER(LEFT({text},1))&MID({text},2,999)"


def is_calculated(cell: str) -> str:
    """TRUE, or else the error in `cell`. It keeps a check from passing while the sheet has no result."""
    return f"{cell}={cell}"


def place_of(value: str, column: str) -> str:
    """The position in `column` of the first number that agrees with `value` to nine figures.

    MATCH would choose between such numbers by their rounding, and Calc not as Excel does. If there
    is none, the position is past the end.
    """
    slack = f"{ALIKE:G}*MAX(MAX({column}),-MIN({column}))"
    agrees = f"ISNUMBER({column})*({column}>={value}-{slack})*({column}<={value}+{slack})"
    from_end = f"MAX(ROW({column}))+1-ROW({column})"
    return f"(ROWS({column})+1-SUMPRODUCT(MAX({agrees}*({from_end}))))"


def _atmosphere(sheet: CalcSheet, quantity: Quantity) -> str:
    level = quantity.kind in ("gauge", "absolute")
    return f",{sheet.atmosphere}_si" if level and sheet.atmosphere else ""


def to_si(sheet: CalcSheet, value: str, unit: str, quantity: Quantity) -> str:
    return f'HYDRO_CONVERT({value},{unit}&"","{quantity.marked_si}"{_atmosphere(sheet, quantity)})'


def from_si(sheet: CalcSheet, value: str, unit: str, quantity: Quantity) -> str:
    return f'HYDRO_CONVERT({value},"{quantity.marked_si}",{unit}&""{_atmosphere(sheet, quantity)})'


def _factor_and_shift(sheet: CalcSheet, unit: str, quantity: Quantity) -> tuple[str, str]:
    sheet.helper_cells.units(quantity)
    factor, shift = (f"VLOOKUP({unit},units_{quantity.key},{column},FALSE)" for column in (2, 3))
    if quantity.kind in ("gauge", "absolute"):
        shift += f"*{sheet.atmosphere}_check" if sheet.atmosphere else "*101325"
    return factor, "" if quantity.kind in ("plain", "difference") else shift


def plain_to_si(sheet: CalcSheet, value: str, unit: str, quantity: Quantity) -> str:
    factor, shift = _factor_and_shift(sheet, unit, quantity)
    if quantity.kind == "temperature":
        return f"({value}+{shift})*{factor}"
    return f"{value}*{factor}+{shift}" if shift else f"{value}*{factor}"


def plain_from_si(sheet: CalcSheet, value: str, unit: str, quantity: Quantity) -> str:
    factor, shift = _factor_and_shift(sheet, unit, quantity)
    return f"({value}-{shift})/{factor}" if shift else f"{value}/{factor}"


def hydro_check(call: str) -> str:
    """`NAME(a,b)` as a call of HYDRO_CHECK; "" for a formula that is not one xlhydro call.

    It leaves out advice, such as the usual range of velocity, since a sheet has its own limits.
    """
    name, _, rest = call.partition("(")
    depth = 1
    for character in without_quoted(rest)[:-1]:
        depth += (character == "(") - (character == ")")
        if not depth:
            return ""
    return f'HYDRO_CHECK("{name} without advice",{rest}' if name in CATALOGUE else ""


def reason(call: str) -> str:
    """Why `call` failed, in the add-in's words where it has any."""
    otherwise = '"it cannot be calculated; check the inputs"'
    return f"IFERROR({check},{otherwise})" if (check := hydro_check(call)) else otherwise
