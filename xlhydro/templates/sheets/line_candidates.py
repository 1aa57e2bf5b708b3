"""The line-sizing sheet's candidate sizes, and the choice among them."""

from typing import NamedTuple

from xlhydro.templates.kit import pipe, series
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.fittings import method_k
from xlhydro.templates.kit.formulas import NONE, blank_refused, errors_as_text, from_si, reason
from xlhydro.templates.kit.lists import Column, EditableList, first_row
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.kit.tables import what_if
from xlhydro.templates.record import MOST_ROWS_SUFFIX
from xlhydro.workbook import Area

UNIT, BORE_UNIT = "total_loss_unit", "bore_unit"

#: The rows that the list starts with, and the most that it may grow to.
CANDIDATES, MOST_CANDIDATES = 7, 12
_TABLE_NAMES = {
    "candidate_sizes": "size",
    "table_bores": "bore",
    "table_velocities": "velocity",
    "table_losses": "loss",
    "table_verdicts": "verdict",
}
_OWN_SIZE = Column(
    name="",
    heading="Your own size, if any",
    kind="text",
    hint="In place of the size beside it: DN90 sch 40, Cu 22x1, PE 63x5.8.",
)


class Candidates(NamedTuple):
    """Columns among the helper cells, in the units that are shown."""

    bores: Area
    velocities: Area
    losses: Area


def line_loss(
    density: str = "density_used",
    viscosity: str = "viscosity_used",
    *,
    bore: str = "diameter_used",
    k: str = "total_k_si",
    unit: str = blank_refused(UNIT),
) -> str:
    return f"DARCY_DP(flow_si,{bore},length_si,roughness_used,{density},{viscosity},{k},{unit},{pipe.METHOD})"


def fitting_k(bore: str, fittings: str = "fitting_list") -> str:
    return method_k(
        fittings, bore, errors_as_text(f"REYNOLDS(flow_si,{bore},density_used,viscosity_used)")
    )


def _standard_sizes(sheet: CalcSheet) -> list[str]:
    """Stocked sizes in a row, from a little below the bore that the limits ask for."""
    helper_cells = sheet.helper_cells
    ladder = series.ladder(sheet)
    fast = "SQRT(4*flow_si/(PI()*maximum_velocity_si))"
    trial = what_if(sheet, "Bore by the velocity limit", f"MIN(5,MAX(0.003,{fast}))", 1).first
    k = what_if(sheet, "ΣK in that bore", f"{fitting_k(str(trial))}+extra_k_si", 1).first
    lossy = (
        "PIPE_DIAMETER(allowed_loss_used,flow_si,length_si,roughness_used,density_used,"
        f"viscosity_used,{k})"
    )
    needed = what_if(sheet, "Bore by the loss limit", lossy, 1).first
    stocked, ranks = fixed(ladder.bores), fixed(ladder.ranks)
    below = f"SUMPRODUCT(ISNUMBER({stocked})*({stocked}<=MAX({fast},N({needed}))))"
    first = helper_cells.helper(
        "First candidate", f"=MAX(1,MIN({below}-2,MAX({ranks})-{CANDIDATES - 1}))"
    )
    found = (f"MATCH({first}+{index},{ranks},0)" for index in range(MOST_CANDIDATES))
    return [errors_as_text(f"INDEX({fixed(ladder.names)},{row})") for row in found]


def _sizes(sheet: CalcSheet, listed: EditableList) -> tuple[Area, Area, str]:
    """Each row's size and its bore, and a condition that every one of the user's own is known."""
    helper_cells, rows = sheet.helper_cells, f"ROWS({listed.table})-2"
    own = helper_cells.column(
        "Own sizes",
        [
            f'=IF({n}>{rows},"",{listed.cell("", str(n + 1))}&"")'
            for n in range(1, MOST_CANDIDATES + 1)
        ],
    )
    pairs = enumerate(zip(own.cells(), _standard_sizes(sheet), strict=True), 1)
    sizes = helper_cells.column(
        "Sizes",
        [f'=IF({n}>{rows},{NONE},IF({cell}="",{size},{cell}))' for n, (cell, size) in pairs],
    )
    bores = what_if(sheet, "Bores", f"PIPE_ID({fixed(sizes)})", MOST_CANDIDATES)
    unknown = f'({fixed(own)}<>"")*ISTEXT({fixed(bores)})'
    unknown = first_row(sheet, "First unknown size", fixed(own), unknown)
    why = reason(f"PIPE_ID(INDEX({fixed(own)},{unknown}))")
    row = listed.sheet_row(f"{unknown}+1")
    sheet.problem(listed.title, f"{unknown}>0", f'"row "&{row}&": "&{why}')
    helper_cells.single("Most candidates", MOST_CANDIDATES, listed.prefix + MOST_ROWS_SUFFIX)
    too_many = f"{rows}>{MOST_CANDIDATES}"
    sheet.problem(listed.title, too_many, f'"there may be {MOST_CANDIDATES} at most; delete a row"')
    return sizes, bores, f"{unknown}=0,NOT({too_many})"


def candidates(sheet: CalcSheet) -> Candidates:
    """Standard sizes around the bore that the limits ask for, unless the user names others."""
    helper_cells = sheet.helper_cells
    listed = EditableList(
        sheet=sheet,
        prefix="candidate",
        title="Candidate sizes",
        columns=[_OWN_SIZE],
        example=(),
        rows=CANDIDATES,
        has_spare_rows=False,
    )

    def tried(label: str, formula: str) -> Area:
        return what_if(sheet, label, formula, MOST_CANDIDATES)

    sizes, bores, known = _sizes(sheet, listed)
    bore = fixed(bores)
    speeds = tried("Velocities", f"PIPE_VELOCITY(flow_si,{bore})")
    reynolds = tried("Re", f"REYNOLDS(flow_si,{bore},density_used,viscosity_used)")
    ks = tried("ΣK", f"{fitting_k(bore)}+extra_k_si")
    losses = tried("Losses", line_loss(bore=bore, k=fixed(ks), unit='"Pa"'))
    shown = Candidates(
        tried("Bores, as shown", from_si(sheet, bore, BORE_UNIT, of.BORE)),
        tried("Velocities, as shown", from_si(sheet, fixed(speeds), "velocity_unit", of.VELOCITY)),
        tried("Losses, as shown", from_si(sheet, fixed(losses), UNIT, of.LOSS)),
    )

    rows = list(zip(bores.cells(), speeds.cells(), losses.cells(), strict=True))
    fits = [
        f'=IF(AND(ISNUMBER({dp}),{v}<=maximum_velocity_si,{dp}<=allowed_loss_si),{d},"")'
        for d, v, dp in rows
    ]
    fitting = fixed(helper_cells.column("Bores that meet the limits", fits))
    choice = f"INDEX({fixed(sizes)},MATCH(MIN({fitting}),{fitting},0))"
    valid = f'AND({known},OR(fitting_method="Crane",fitting_method="Darby"))'
    helper_cells.helper("Selection", f"=IF({valid},{choice},NA())", "chosen_size")
    helper_cells.helper(
        "Candidates that could be calculated", f"=COUNT({fixed(losses)})", "candidate_count"
    )
    verdicts = [
        f'=IF(NOT(ISNUMBER({dp})),IF(ISNUMBER({d}),"not calculated","no such size"),'
        f'IF({v}>maximum_velocity_si,IF({dp}>allowed_loss_si,"too fast, and loses too much","too fast"),'
        f'IF({dp}>allowed_loss_si,"loses too much",IF({d}=MIN({fitting}),"SELECTED","meets the limits")'
        f'&IF({v}<minimum_velocity_si,", but slow",""))))'
        for d, v, dp in rows
    ]

    def own_row(column: Area) -> str:
        return f"INDEX({fixed(column)},{listed.position}-1)"

    chosen = f"INDEX({fixed(sizes)},MAX({listed.position})-1)=chosen_size"
    listed.calculate("size", "Size", own_row(sizes), text=True, width=2, bold_if=chosen)
    listed.calculate("bore", "Bore", own_row(shown.bores), f"={BORE_UNIT}")
    listed.calculate("velocity", "Velocity", own_row(shown.velocities), "=velocity_unit")
    listed.calculate("reynolds", "Re", own_row(reynolds))
    listed.calculate("k", "ΣK", own_row(ks), number_format="0.00")
    listed.calculate("loss", "Loss", own_row(shown.losses), f"={UNIT}")
    verdict = own_row(helper_cells.column("Verdicts", verdicts))
    listed.calculate("verdict", "Verdict", verdict, text=True, width=3, bold_if=chosen)
    for name, column in _TABLE_NAMES.items():
        listed.name_cells(name, column)
    return shown
