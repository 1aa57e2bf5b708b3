"""The results, in the units that the user chooses, and the checks on them."""

from xlhydro.templates.kit import styles
from xlhydro.templates.kit.canvas import Content, fixed
from xlhydro.templates.kit.formulas import capitalised, from_si, is_calculated, reason
from xlhydro.templates.kit.inputs import labelled, unit_cell
from xlhydro.templates.kit.quantities import VISCOSITY, Quantity
from xlhydro.templates.kit.sheet import CalcSheet, Panel
from xlhydro.workbook import Area


def result(
    panel: Panel,
    name: str,
    label: str,
    symbol: str,
    quantity: Quantity | None = None,
    unit: str = "",
    *,
    formula: str = "",
    main: bool = False,
    number_format: str = "",
    optional: bool = False,
) -> Area:
    """A row that shows the step `name` of the working, or else `formula`.

    `unit` starts a drop-down named `name_unit`; as "=other_unit" it follows another cell.
    An `optional` step may hold text instead of a number.
    """
    sheet, own = panel.sheet, bool(quantity) and not unit.startswith("=")
    unit_name = f"{name}_unit" if own else unit[1:]
    if not formula:
        formula = from_si(sheet, f"{name}_si", unit_name, quantity) if quantity else f"{name}_si"
        if optional:
            formula = f"IF(ISTEXT({name}_si),{name}_si,{formula})"
    emphasis = styles.MAIN if main else {}
    look = styles.NUMBER | emphasis | ({"num_format": number_format} if number_format else {})
    beside: Content = f'{unit}&""' if unit.startswith("=") else unit
    if own and quantity:
        beside = sheet.unit(unit, quantity)
    _, cell, unit_area = panel.line(
        (panel.width - 2, labelled(label, symbol), styles.LABEL | emphasis),
        (1, f"={formula}", look),
        (1, beside, styles.ENTRY_TEXT if own else styles.UNIT | emphasis),
    )
    sheet.canvas.name(name, cell)
    if not number_format:
        sheet.significant.append(cell)
    if own and quantity:
        unit_cell(sheet, unit_area, unit_name, quantity)
        trial = from_si(sheet, "1E6", unit_name, quantity)
        sheet.problem(f"{label.strip()}, unit", f"ISERROR({trial})", reason(trial), last=True)
    return cell


def as_used(panel: Panel, name: str, label: str, symbol: str, quantity: Quantity) -> None:
    """The value that stood for the input `name`, which may have been looked up, in its unit."""
    formula = from_si(panel.sheet, f"{name}_si", f"{name}_unit", quantity)
    why = reason(formula)
    if quantity is VISCOSITY:
        formula = f'IF({name}_unit="cSt",{name}_si/density_si*1E6,{formula})'
    result(panel, f"actual_{name}", label, symbol, quantity, f"={name}_unit", formula=formula)
    panel.sheet.problem(f"{label}, unit", f"ISERROR(actual_{name})", why, last=True)


def check(
    sheet: CalcSheet,
    name: str,
    label: str,
    passes: str,
    remark: str,
    *,
    moot: str = "",
    height: int = 1,
) -> None:
    """A row that reads PASS, WARN or ERROR, or N/A where the condition `moot` holds."""
    verdict = f'IF({passes},"PASS","WARN")'
    if moot:
        verdict = f'IF({moot},"N/A",{verdict})'
    columns = sheet.paper.label_columns
    _, cell, _ = sheet.page.line(
        (columns, label, styles.LABEL),
        (1, f'=IFERROR({verdict},"ERROR")', styles.VERDICT),
        (sheet.page.width - columns - 1, f'=IFERROR({remark},"Not calculated.")', styles.REMARK),
        height=height,
    )
    sheet.canvas.name(f"{name}_verdict", cell)
    sheet.verdicts.append(cell)
    sheet.canvas.restyle_if(cell, f'OR({fixed(cell)}="WARN",{fixed(cell)}="ERROR")', styles.ALARM)


def warnings(sheet: CalcSheet, main: str, *checks: str, height: int = 3) -> None:
    """The add-in's own warnings. Each of `checks` is a formula that gives OK or a message."""
    cells = [
        sheet.helper_cells.helper("HYDRO_CHECK", f'=IF(ISERROR({main}),"OK",{formula}&"")')
        for formula in checks
    ]
    calculated = is_calculated(main)
    joined = "&".join(f'IF({cell}="OK","",{cell}&". ")' for cell in cells)
    text = sheet.helper_cells.helper("Warnings", f"={joined}", "warnings")
    check(
        sheet,
        "warnings",
        "Warnings from xlhydro",
        f'AND({text}="",{calculated})',
        f'IF({text}="",IF({calculated},"HYDRO_CHECK gives none."),{capitalised(text)})',
        height=height,
    )
