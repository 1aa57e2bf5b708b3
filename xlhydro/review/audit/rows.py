"""Findings as the rows of a table, with long runs of like ones folded into one."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from xlhydro.engine.printing import counted, printable
from xlhydro.findings import ADVICE, DIFFERS, UNIT, Finding, Place
from xlhydro.findings.wording import contrast, places
from xlhydro.templates.labels import CalcSheetLabels
from xlhydro.workbook import Address, Recalculation, Workbook, relative_form

_FIGURES = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?")
_CELL = re.compile(r"\b[A-Z]{1,3}\$?[0-9]+\b")
_LONGEST_MESSAGE, _WIDEST_LIST = 1200, 20


class Subject(Protocol):
    """The workbook that the findings are about."""

    book: Workbook
    result: Recalculation
    labels: CalcSheetLabels


class Row(NamedTuple):
    #: The first cell that it is about, if it is about cells.
    cell: Address | None
    where: str
    label: str
    message: str
    #: The saved value, the recomputed one and the deviation; empty for other kinds.
    values: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        """The message or the values, on one line."""
        if not self.values:
            return self.message
        saved, recomputed, deviation = self.values
        return f"saved {saved}, recomputed {recomputed}  {deviation}".rstrip()


class RowLimits(NamedTuple):
    """How many like findings are listed singly, how many rows, and how many ranges in a row."""

    alike: int
    rows: int
    ranges: int


def label(subject: Subject, place: Place, *, column: bool = False) -> str:
    """The text near a cell, or over the `column` that it starts, and whether it can be seen."""
    if not isinstance(place, Address):
        return ""
    labels = subject.labels
    beside, above = labels.beside(place), labels.above(place)
    text = (above or beside) if column else (beside or above)
    is_tag = not beside or any(map(str.isdigit, beside))
    if known := labels.known(place):
        name = "" if column else printable(labels.row_name(place), 30)
        text = f"{known} · {name}" if name else known
    elif above and is_tag and not column and (tag := _row_tag(subject.book, place)):
        text = f"{above} · {printable(tag, 30)}"
    text = printable(text or labels.name(place), 80)
    sheet = subject.book.sheet(place.sheet)
    if sheet and (sheet.hidden or place.row in sheet.hidden_rows):
        return f"{text} [hidden]".lstrip()
    return text


def _row_tag(book: Workbook, cell: Address) -> str:
    """In a line list, the row's own name: typed text at the start of an unbroken row."""
    row = (
        [cell._replace(column=c) for c in range(1, cell.column)]
        if cell.column <= _WIDEST_LIST
        else []
    )
    if not row or any(book.value(at) is None for at in row):
        return ""
    return tag if isinstance(tag := book.value(row[0]), str) and not book.formula(row[0]) else ""


def rows(subject: Subject, findings: Sequence[Finding], limits: RowLimits) -> list[Row]:
    """`findings` are of one kind. Each is in a row, if only by being counted."""
    alike: dict[object, list[Finding]] = defaultdict(list)
    for finding in findings:
        alike[_likeness(subject, finding)].append(finding)
    groups: list[list[Finding]] = []
    for like in alike.values():
        same: dict[object, list[Finding]] = defaultdict(list)
        for finding in like:
            own = finding.place if finding.values else finding.message
            same[_form(subject, finding.place) or own].append(finding)
        is_few = len(same) <= limits.alike and like[0].kind is not ADVICE
        groups += _joined(same.values()) if is_few else [like]
    order = {id(finding): index for index, finding in enumerate(findings)}
    groups.sort(key=lambda group: order[id(group[0])])
    if len(groups) <= limits.rows:
        return [_row(subject, group, limits) for group in groups]
    # What merely follows from other cells is the first to go.
    calling = {call.cell for call in subject.result.calls}
    groups.sort(key=lambda group: group[0].place not in calling)
    rest = [finding.place for group in groups[limits.rows :] for finding in group]
    message = f"{len(rest):,} more; audit --json lists each"
    more = Row(_cell(rest[0]), places(rest, limits.ranges), "", message)
    return [*(_row(subject, group, limits) for group in groups[: limits.rows]), more]


def _cell(place: Place) -> Address | None:
    return place if isinstance(place, Address) else None


def _form(subject: Subject, place: Place) -> tuple[str, str] | None:
    """The same for the copies of one formula on a sheet, and for the cells of one array."""
    formula = subject.book.formula(place) if isinstance(place, Address) else None
    if not formula:
        return None
    return formula.area.sheet, relative_form(formula.text, formula.area.top, formula.area.left)


def _joined(groups: Iterable[list[Finding]]) -> Iterable[list[Finding]]:
    """Different formulas that draw the very same message are one row too."""
    found: dict[object, list[Finding]] = defaultdict(list)
    for group in groups:
        first = group[0]
        found[first.place if first.values else frozenset(f.message for f in group)] += group
    return found.values()


def _likeness(subject: Subject, finding: Finding) -> object:
    place = finding.place
    if finding.kind is DIFFERS and isinstance(place, Address):
        return _form(subject, place) or (place.sheet, place.column)
    return finding.function, _FIGURES.sub("", _CELL.sub("", finding.message))


def _deviation(finding: Finding) -> float:
    saved, recomputed = finding.values or (None, None)
    if isinstance(saved, float) and isinstance(recomputed, float) and recomputed:
        return abs(saved / recomputed - 1)
    return float("inf")


def _row(subject: Subject, group: list[Finding], limits: RowLimits) -> Row:
    first, where = group[0], places((finding.place for finding in group), limits.ranges)
    cell = _cell(first.place)
    name = label(subject, first.place) if len({f.place for f in group}) == 1 else ""
    if first.values:
        worst = max(group, key=_deviation)
        assert worst.values is not None
        if len(group) > 1:
            name = f"{counted(len(group), 'cell')}; the furthest off is {places([worst.place], 1)}"
        return Row(cell, where, name, "", contrast(*worst.values))
    if len(group) > 1:
        is_column = cell and all(_cell(f.place) and f.place[::2] == cell[::2] for f in group)
        heading = label(subject, first.place, column=True) if is_column else ""
        name = f"{heading}, " * bool(heading) + counted(len(group), "cell" if cell else "place")
    if all(finding.message == first.message for finding in group):
        return Row(cell, where, name, _message(first))
    if first.kind.key != ADVICE.key:
        return Row(
            cell,
            where,
            name,
            f"in {places([first.place], 1)}, {_message(first)}; the others are alike",
        )
    # Some velocities may be too low and others too high, so both ends are shown.
    low, high = min(group, key=_figures), max(group, key=_figures)
    ends = (f"{places([end.place], 1)}, {_message(end)}" for end in dict.fromkeys((low, high)))
    return Row(
        cell, where, name, f"in {'; in '.join(ends)}" + "; the others are alike" * (len(group) > 2)
    )


def _message(finding: Finding) -> str:
    message = printable(finding.message, _LONGEST_MESSAGE)
    is_named = not finding.function or finding.kind is UNIT
    return message if is_named else f"{finding.function}: {message}"


def _figures(finding: Finding) -> list[float]:
    return [float(figure) for figure in _FIGURES.findall(finding.message)]
