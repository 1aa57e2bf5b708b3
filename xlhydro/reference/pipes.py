"""Standard pipe sizes: the series in `data/pipe_series.tsv`, and their tables in `data/pipes/`."""

from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from xlhydro.reference.data import read_table

DATA = Path(__file__).parent / "data"
INCH = 0.0254

#: The DN of each small NPS. Above these, DN is 25 × NPS.
SMALL_DN = {
    0.125: 6,
    0.25: 8,
    0.375: 10,
    0.5: 15,
    0.625: 18,
    0.75: 20,
    1.0: 25,
    1.25: 32,
    1.5: 40,
    2.0: 50,
    2.5: 65,
    3.0: 80,
    3.5: 90,
}

#: The nominal sizes, in inches, that are in the standards but that few merchants stock.
RARE_NPS = (0.125, 0.625, 3.5, 22.0, 26.0, 34.0)


class Pipe(NamedTuple):
    """A pipe's name, as a `diameter` argument accepts it, and its dimensions in m.

    `doubt` is a warning for a text that was probably meant as another pipe. One that is not
    `offered` can be named, but is never chosen.
    """

    name: str
    outside: float
    wall: float
    source: str
    lining: float = 0.0
    doubt: str = ""
    offered: bool = True

    @property
    def bore(self) -> float:
        return round(self.outside - 2 * (self.wall + self.lining), 12)


class Series(NamedTuple):
    """A row of `data/pipe_series.tsv`, which explains the columns."""

    name: str
    table: str
    wall: str
    sized_by: str
    pipe: str
    material: str
    needs: tuple[frozenset[str], ...]
    words: tuple[frozenset[str], ...]
    standard: str

    def allows(self, terms: frozenset[str]) -> bool:
        return any(terms <= description for description in self.words)

    def is_named_by(self, terms: frozenset[str]) -> bool:
        return self.allows(terms) and any(needed <= terms for needed in self.needs)


def _alternatives(cell: str) -> tuple[frozenset[str], ...]:
    return tuple(frozenset(terms.split()) for terms in cell.split("|"))


SERIES = tuple(
    Series(
        name=row["name"],
        table=row["table"],
        wall=row["wall"],
        sized_by=row["sized by"],
        pipe=row["pipe"],
        material=row["material"],
        needs=_alternatives(row["needs"]),
        words=_alternatives(row["words"]),
        standard=row["source"],
    )
    for row in read_table(DATA / "pipe_series.tsv")
)
_BY_NAME = {series.name: series for series in SERIES}


def dn_of(nps: float) -> int:
    return SMALL_DN.get(nps) or round(25 * nps)


def nps_of(dn: float) -> float | None:
    """None if `dn` is not a nominal size."""
    small = (nps for nps, size in SMALL_DN.items() if size == dn)
    return dn / 25 if dn >= 100 and dn % 25 == 0 else next(small, None)


@cache
def _table(name: str) -> list[dict[str, str]]:
    return read_table(DATA / "pipes" / f"{name}.tsv")


@cache
def sizes(name: str) -> dict[float, Pipe]:
    """The pipes of the series called `name`, by the size that it is `sized_by`, smallest first."""
    series = _BY_NAME[name]
    wall, _, lining = series.wall.partition(" + ")
    pipes = {}
    for row in _table(series.table):
        if row[wall]:
            written = row["size"].strip("()")
            size = float(sum(map(Fraction, written.split("-"))))
            pipes[size] = Pipe(
                series.pipe.format(size=written, dn=dn_of(size), wall=row[wall]),
                _metres(row, "outside in" if "outside in" in row else "outside mm"),
                _metres(row, wall),
                row["source"],
                _metres(row, lining) if lining else 0.0,
                offered=written == row["size"],
            )
    return pipes


@cache
def stocked(name: str) -> tuple[Pipe, ...]:
    """The pipes of the series called `name` that are usually stocked, smallest first."""
    rare = RARE_NPS if _BY_NAME[name].sized_by.startswith("NPS") else ()
    return tuple(pipe for size, pipe in sizes(name).items() if pipe.offered and size not in rare)


@lru_cache(maxsize=1024)
def series_of(size: Pipe) -> Series | None:
    """None for a tube that was given by its outside and its wall."""
    names = ((series, (one.name for one in sizes(series.name).values())) for series in SERIES)
    return next((series for series, pipes in names if size.name in pipes), None)


def in_inches(pipe: Pipe, series: Series) -> str:
    """A pipe's name as it is written among US units: `2 in sch 40` for `DN50 sch 40`."""
    if series.sized_by != "NPS or DN" or not pipe.name.startswith("DN"):
        return pipe.name
    nps = next(size for size, one in sizes(series.name).items() if one.name == pipe.name)
    inches = "-".join(str(part) for part in divmod(Fraction(nps), 1) if part)
    return f"{inches} in {pipe.name.partition(' ')[2]}"


def _metres(row: dict[str, str], column: str) -> float:
    return float(row[column]) * INCH if "outside in" in row else float(row[column]) / 1000
