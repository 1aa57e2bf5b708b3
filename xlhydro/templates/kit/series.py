"""Series of pipe: their drop-down, and the sizes that are in one."""

from fractions import Fraction
from typing import NamedTuple

from xlhydro.functions.arguments.size_and_material import series_doubts
from xlhydro.reference.materials import MATERIALS
from xlhydro.reference.pipes import SERIES, dn_of, sizes
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.workbook import Area

NAMES = tuple(series.name for series in SERIES)
SMALLEST = 'PIPE_SELECT(0.001,schedule&"")'

#: The sizes of steel pipe that are stocked, up to the last. DN90 is not, for one.
_NOMINAL = (8, 10, 15, 20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450)
_NOMINAL_LARGE = (500, 600, 700, 750, 800, 900)
_RARE = ("5/8 in type", "3-1/2 in")


class Ladder(NamedTuple):
    """Columns with a row for each size of the series `schedule`, smallest first."""

    names: Area
    #: In m; "" for a size that is rarely stocked.
    bores: Area
    #: How many stocked sizes there are up to each row.
    ranks: Area


def _dn(name: str) -> str:
    """Of `DN50 sch 40`; an error for any other kind of name."""
    return f'VALUE(MID({name},3,FIND(" sch ",{name})-3))'


def as_written(sheet: CalcSheet, name: str) -> str:
    """A name from PIPE_SELECT. On a sheet in US units, `DN50 sch 40` is `2 in sch 40`."""
    if sheet.edition.units != "US":
        return name
    steel = sorted(
        {nps for one in SERIES if one.sized_by == "NPS or DN" for nps in sizes(one.name)}
    )
    sheet.helper_cells.table("nominal_inches", [[dn_of(nps), _inches(nps)] for nps in steel])
    inches = f'VLOOKUP({_dn(name)},nominal_inches,2,FALSE)&MID({name},FIND(" sch ",{name}),99)'
    return f"IFERROR({inches},{name})"


def _inches(nps: float) -> str:
    return "-".join(str(part) for part in divmod(Fraction(nps), 1) if part) + " in"


def ladder(sheet: CalcSheet) -> Ladder:
    helper_cells, length = sheet.helper_cells, max(len(sizes(name)) for name in NAMES)
    helper_cells.table("nominal_sizes", [[size] for size in (*_NOMINAL, *_NOMINAL_LARGE)])
    block = helper_cells.block("The series: size, bore, if stocked, count, as written", length, 5)
    columns = [block._replace(left=left, right=left) for left in range(block.left, block.right + 1)]
    select, count = SMALLEST, "0"
    for name, bore, stocked, rank, written in zip(*(c.cells() for c in columns), strict=True):
        rare = ",".join(f'LEFT({name},{len(start)})="{start}"' for start in _RARE)
        dn = _dn(str(name))
        listed = f"OR({dn}>MAX(nominal_sizes),ISNUMBER(MATCH({dn},nominal_sizes,0)))"
        for cell, formula in (
            (name, f'IFERROR({select}&"","")'),
            (bore, f'IF({name}="","",PIPE_ID({name}))'),
            (stocked, f'IF(IFERROR({listed},NOT(OR({rare}))),{bore},"")'),
            (rank, f"{count}+COUNT({stocked})"),
            (written, as_written(sheet, str(name))),
        ):
            sheet.canvas.put(cell.area, f"={formula}", {})
        select, count = f'IF({bore}="","",PIPE_SELECT({bore}*1.0001,schedule&""))', str(rank)
    sheet.what_ifs.append(columns[0])  # it runs past the largest size on purpose
    sheet.canvas.name("series_sizes", columns[0])
    return Ladder(columns[4], columns[2], columns[3])


def is_of_other_material(sheet: CalcSheet) -> str:
    """Whether the add-in doubts `material` with the sizes of the `ladder`, as a plain formula.

    A live copy can follow this for every series, which it cannot do for the add-in's own check.
    """
    rows = []
    for one in SERIES:
        smallest = next(iter(sizes(one.name).values())).name
        doubted = (wall.name for wall in MATERIALS if any(series_doubts(smallest, one, wall)))
        rows.append([smallest, f"|{'|'.join(doubted)}|"])
    sheet.helper_cells.table("doubted_materials", rows)
    listed = "VLOOKUP(INDEX(series_sizes,1),doubted_materials,2,FALSE)"
    return f'ISNUMBER(FIND(UPPER("|"&material&"|"),UPPER({listed})))'
