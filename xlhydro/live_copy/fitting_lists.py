"""FITTING_K of a table, or of a text with counts in it, as the sum of each count times its K.

Each fitting is then an ordinary case, whose name follows its drop-down list.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from xlhydro.cells import Cell, Grid
from xlhydro.errors import HydroError
from xlhydro.formula.printing import fixed_range
from xlhydro.frozen_copy.literals import long_text
from xlhydro.frozen_copy.precedents import References
from xlhydro.frozen_copy.sheets import DataSheet, Entry
from xlhydro.live_copy.call_sites import Argument, CallSite
from xlhydro.units.fittings_text import read_fittings
from xlhydro.workbook import Address, Area

#: A longer list is pinned.
_MAX_ITEMS = 60
#: A count that is typed in a text has one or two digits.
_MAX_TYPED_COUNT = 99
_NOTHING = "none"
_ITEM = re.compile(r"\s*([0-9]{1,2}(?![0-9./]))?([^,;+]*)")
_BAD_COUNT = "The list of fittings has changed in more than its counts, or a count is not valid. "


class Item(NamedTuple):
    name: Argument
    number: float
    #: In a table, its row and the column of its count, from 0; None if there are no counts.
    row: int = 0
    column: int | None = None
    #: In a text, where its count stands, and the largest that is sure to be read as a count.
    span: tuple[int, int] | None = None
    most: int = 0


def items_of(argument: Argument) -> list[Item]:
    """A guess, which the caller must check against the result. Empty if it is no such list."""
    if isinstance(argument.value, list) and argument.area:
        items = list(_rows(argument.area, argument.value))
    elif isinstance(argument.value, str) and argument.formula:
        items = list(_clauses(argument.value))
        items = items if any(item.span for item in items) else []
    else:
        return []
    return items if len(items) <= _MAX_ITEMS else []


def _rows(area: Area, rows: Grid) -> Iterator[Item]:
    if area.width > 2:
        return
    counts = None if area.width == 1 else int(not any(type(row[0]) is float for row in rows))
    names = int(counts == 0)
    for number, row in enumerate(rows):
        count: Cell = 1.0 if counts is None else row[counts]
        if not number and isinstance(count, str) and count:
            continue  # the headings
        cell = Address(area.sheet, area.top + number, area.left + names).area
        text = fixed_range(cell)
        name = Argument(
            formula=f'IF({text}="","{_NOTHING}",{text})',
            value=row[names] or _NOTHING,
            read=References([cell], [], [], has_dynamic_references=False),
        )
        yield Item(name, count if isinstance(count, float) else 0.0, number, counts)


def _clauses(text: str) -> Iterator[Item]:
    for match in _ITEM.finditer(text):
        if most := _largest_count(match[2]) if match[1] else 0:
            yield Item(Argument("", f"1{match[2]}"), float(match[1]), span=match.span(1), most=most)
        elif match[0].strip():
            yield Item(Argument("", match[0].strip()), 1.0)


@lru_cache(maxsize=1024)
def _largest_count(rest: str) -> int:
    """Before "elbow", 45 is an angle; before "gate valve", 50 may be a size."""
    count = 0
    try:
        (one,) = read_fittings(f"1{rest}")
        for count in range(_MAX_TYPED_COUNT + 2):
            (item,) = read_fittings(f"{count}{rest}")
            if item.maybe_size > 12 or item._replace(maybe_size=0.0) != one._replace(number=count):
                break
    except (HydroError, ValueError):
        pass
    return max(count - 1, 0)


class Total(NamedTuple):
    value: Address
    reason: Address


def write_total(
    page: DataSheet,
    site: CallSite,
    argument: Argument,
    source: Address,
    items: Sequence[tuple[Item, str, str]],
) -> Total:
    """A row for each fitting, and one for the sum. With each item come the cells of its K and reason.

    `source` is the cell that shows the text, or the first of those that show the table.
    """
    area = page.reserve(
        f"The fittings of {site.where}: count, K, and what is wrong", len(items) + 1, 3
    )
    text, end, rebuilt, whole = str(argument.value), 0, '""', "TRUE"
    cell = fixed_range(source.area)
    for row, (item, k, reason) in enumerate(items, area.top):
        count, valid = "1", f"A{row}>=0,A{row}=INT(A{row})"
        if item.span:
            rebuilt += f"&{long_text(text[end : item.span[0]])}"
            two, one = (f"VALUE(MID({cell},LEN({rebuilt})+1,{digits}))" for digits in (2, 1))
            is_two = f"ISNUMBER(VALUE(MID({cell},LEN({rebuilt})+2,1)))"
            count, valid = f'IFERROR(IF({is_two},{two},{one}),"")', f"A{row}<={item.most}"
            rebuilt, end = f"{rebuilt}&A{row}", item.span[1]
            whole = f"EXACT({cell},{rebuilt}&{long_text(text[end:])})"
        elif item.column is not None:
            name, count = (_cell(source, item.row, n) for n in (1 - item.column, item.column))
            count = f'IF({name}="",IF(OR({count}="",{count}=0),0,""),{count})'
            if items[0][0].row and isinstance(argument.value, list):
                heads = enumerate(argument.value[0])
                same = (f"EXACT({_cell(source, 0, n)},{long_text(x or '')})" for n, x in heads)
                whole = f"AND({','.join(same)})"
        bad = long_text(_BAD_COUNT)
        if site.is_check:
            k, reason = "0", f'IF(OR({k}="OK",{reason}<>""),{reason},"A fitting has a warning. ")'
        why = f"IF(ISNUMBER(A{row}),IF(AND({valid}),{reason},{bad}),{bad})"
        for column, formula in enumerate((f'IFERROR({count},"")', k, why), 1):
            page.put(row, column, Entry(formula=formula))
    counts, ks, whys = (f"{c}{area.top}:{c}{area.bottom - 1}" for c in "ABC")
    first = f'IFERROR(INDEX({whys},MATCH("?*",{whys},0)),"")'
    # A table whose size has changed shows as #N/A.
    is_whole = f"IFERROR(AND({whole},{cell}={cell}),FALSE)"
    why = f'IF({is_whole},IF(SUMPRODUCT(LEN({whys}))=0,"",{first}&" "),{long_text(_BAD_COUNT)})'
    total = '"OK"' if site.is_check else f"SUMPRODUCT({counts},{ks})"
    total = f'IF(C{area.bottom}="",{total},"")'
    page.put(area.bottom, 1, Entry("Sum"))
    return Total(
        value=page.put(area.bottom, 2, Entry(formula=total)),
        reason=page.put(area.bottom, 3, Entry(formula=why)),
    )


def _cell(first: Address, rows: int, columns: int) -> str:
    return Address(first.sheet, first.row + rows, first.column + columns).a1
