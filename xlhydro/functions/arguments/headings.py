"""Finding a table's header row, and the column and the unit that each heading names."""

import difflib
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import filterfalse, islice
from typing import Any, TypeAlias

from xlhydro.cells import CellError
from xlhydro.errors import HydroError, HydroValueError, quoted
from xlhydro.functions.arguments.kind import Param
from xlhydro.functions.arguments.ranges import is_blank
from xlhydro.functions.arguments.reading import read_cell
from xlhydro.reference.languages import in_english
from xlhydro.reference.names import name_key
from xlhydro.units.dimensions import LENGTH, SPRINKLER_K
from xlhydro.units.fittings_text import read_fittings
from xlhydro.units.lookup import dimension_of, find_unit, read_unit
from xlhydro.units.numbers import tidy

#: A column's name, the words that spelt it, and its unit.
Heading: TypeAlias = tuple[str, str, str]

_BRACKETED = re.compile(r"(.*?) ?[\[({](.*)[\])}]")
# These are plain numbers, but their customary units are often written beside them.
_COEFFICIENTS = {"kv": "m3 h", "cv": "gpm", "manning n": "s m"}
_COORDINATES = re.compile(r"\b(?:x|y|easting|northing|chainage)\b")
_STATUS_WORDS = {"closed", "shut", "check", "check valve"}
# What these hold would change the answer, and it goes elsewhere.
_MISPLACED_COLUMNS = {
    r"\bequiv|^leq?$": "add it to length",
    r"^fittings?$": "put the list in a column headed k",
    r"^(?:closed|shut|check valve|non return)": "write closed or check in a column headed status",
}
_OF_FITTINGS = re.compile(r"valve|fitting|accessor|bend|elbow")
#: A heading such as "Length unit", in any of the languages that are read.
_OF_UNITS = re.compile(r"\bunit|\bunidad|\buom\b|einheit|eenheid")
_VALVE = re.compile(r"(?:prv|psv|fcv)(?: set\w*| pressure| flow)*")
_SPRINKLER = re.compile(r"sprinkler|emitter|gpm ?/|min ?/ ?(?:√|sqrt|bar)", re.IGNORECASE)
NOT_A_LOSS_COEFFICIENT = (
    "a sprinkler's K-factor is not a loss coefficient; in a network it goes in the nodes table, "
    'headed as in "K-factor [gpm/psi^0.5]"'
)


@dataclass
class Header:
    #: How many of the filled rows are titles, headings and units.
    height: int = 0
    places: dict[str, int] = field(default_factory=dict)
    #: Each column's heading, less its unit, as words in lower case.
    spellings: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    #: The columns whose units stand in the next column.
    paired: list[str] = field(default_factory=list)
    #: The extra columns, by heading or number, and what each holds that may be meant to count.
    skipped: dict[str, str] = field(default_factory=dict)
    #: What is wrong with the heading of a column that may be only a note.
    faults: dict[str, HydroError] = field(default_factory=dict)


def _is_numeric(cell: Any) -> bool:
    return isinstance(cell, int | float) or (
        isinstance(cell, str) and cell.lstrip(" -")[:1].isdigit()
    )


def _names_fittings(cell: Any) -> bool:
    try:
        return bool(read_fittings(_short_text(cell)))
    except HydroError:
        return False


def _short_text(cell: Any) -> str:
    return tidy(cell) if isinstance(cell, str) and len(cell) <= 100 else ""


class Headings:
    """The headings that a table of `params` may have. `aliases` gives others, between bars.

    The columns in `may_be_notes` have headings that people also give their notes, such as "Type". A fault
    in one counts only when a value is taken from it.
    """

    def __init__(
        self,
        params: Mapping[str, Param],
        aliases: Mapping[str, str],
        may_be_notes: Collection[str] = (),
    ) -> None:
        self.params, self.may_be_notes = params, may_be_notes
        self.required = [name for name, param in params.items() if not param.optional]
        self.spellings = {name: name for name in params}
        for name, others in aliases.items():
            self.spellings |= dict.fromkeys(map(name_key, others.split("|")), name)
        self._joined = {key.replace(" ", ""): name for key, name in self.spellings.items()}
        if "roughness" in params:
            self._joined["ks"] = "roughness"

    def any_in(self, rows: Sequence[list[Any]]) -> bool:
        return any(self.heading(cell) for row in rows for cell in row)

    def read(self, rows: Sequence[list[Any]]) -> Header:
        """The header of a table's filled rows."""
        at, found = self._header_row(rows)
        header = Header(at + 1)
        for place, heading in enumerate(found):
            if heading is None:
                continue
            name, spelling, unit = heading
            if name == "k" and _SPRINKLER.search(rows[at][place]):
                raise HydroValueError(NOT_A_LOSS_COEFFICIENT)
            if name in header.places:
                twice = HydroValueError(f"two columns are read as {quoted(name)}; rename one")
                self.fault(header, name, twice)
                found[place] = None
                continue
            header.places[name], header.spellings[name] = place, spelling
            self._set_units(header, {name: unit} if unit else {})
        if at:
            self._set_units(header, self._unit_row(rows[at - 1], header))
        if at + 1 < len(rows) and (below := self._unit_row(rows[at + 1], header)):
            self._set_units(header, below)
            header.height += 1
        for place, heading in enumerate(found):
            if heading is None:
                cells = [row[place] for row in rows[header.height :] if row[place] is not None]
                self._extra_column(
                    header, place, rows[at][place], list(filterfalse(is_blank, cells))
                )
            elif heading[0] in self.may_be_notes and self._hides_status(
                header, (r[place] for r in rows)
            ):
                raise _unknown(rows[at][place], place, _head_it("status"))
        return header

    def _header_row(self, rows: Sequence[list[Any]]) -> tuple[int, list[Heading | None]]:
        """Which row it is, and what each of its cells names."""
        most: set[str] = set()
        for at, row in enumerate(rows[:20]):
            found = self._with_roughness(self._headings(row), rows[at + 1 : at + 2])
            names = {heading[0] for heading in found if heading}
            if names >= set(self.required):
                return at, found
            most = max(most, names, key=len)
        missing = next(name for name in self.required if name not in most)
        raise HydroValueError(
            f"no column is headed {quoted(missing)}; select the table with its header row, "
            f"which needs {', '.join(self.required)}"
        )

    def _with_roughness(
        self, found: list[Heading | None], below: Sequence[list[Any]]
    ) -> list[Heading | None]:
        """Much of Europe calls the roughness k or ks. Beside a column of materials, ks is a note."""
        named = any(one and one[0] == "roughness" and one[1] != "ks" for one in found)
        for place, heading in enumerate(found if "roughness" in self.params else ()):
            name, spelling, unit = heading or ("", "", "")
            under = _short_text(below[0][place]).strip("[]()") if below else ""
            if name == "k" and (unit or under) and dimension_of(unit or under) is LENGTH:
                found[place] = "roughness", spelling, unit
            elif spelling == "ks" and named:
                found[place] = None
        return found

    def fault(self, header: Header, name: str, error: HydroError) -> None:
        if name not in self.may_be_notes:
            raise error from None
        header.faults[name] = error

    def _hides_status(self, header: Header, cells: Iterable[Any]) -> bool:
        if "status" not in self.params or "status" in header.places:
            return False
        texts = {cell for cell in islice(cells, 999) if isinstance(cell, str)}
        return any(_short_text(text).lower() in _STATUS_WORDS for text in texts)

    def _name(self, text: str) -> str | None:
        return self._joined.get(name_key(text).replace(" ", ""))

    def _headings(self, row: list[Any]) -> list[Heading | None]:
        """What each cell names. Beside an English heading, its translation is only a note."""
        english = [self._in_english(_short_text(cell)) for cell in row]
        taken = {one[0] for one in english if one}
        others = (
            None if one else self.heading(cell) for one, cell in zip(english, row, strict=True)
        )
        return [
            one or (other if other and other[0] not in taken else None)
            for one, other in zip(english, others, strict=True)
        ]

    def heading(self, cell: Any) -> Heading | None:
        """Column, spelling and unit of `Length [ft]`, `length, ft`, `Length in ft` or `Länge [m]`."""
        text = _short_text(cell)
        if (found := self._in_english(text)) or not text:
            return found
        translated = in_english(text, "heading")
        return None if translated == text else self._in_english(translated)

    def _in_english(self, text: str) -> Heading | None:
        bracketed = _BRACKETED.fullmatch(text)
        if bracketed and self._name(text) == "c":  # "Roughness (C)"
            return "c", name_key(text), ""
        if bracketed and (name := self._name(bracketed[1])):
            unit = bracketed[2].strip()
            return name, name_key(bracketed[1]), "" if self._is_remark(name, unit) else unit
        if name := self._name(text):
            return name, name_key(text), "%" if text.endswith("%") else ""
        for gap in re.finditer(r"(?:[ ,/_:]+(?:in (?=\S))?)", text):
            words, unit = text[: gap.start()], text[gap.end() :]
            if (name := self._name(words)) and (
                self._is_unit(name, unit) or (name == "k" and dimension_of(unit) is LENGTH)
            ):
                return name, name_key(words), unit
        return None

    def _is_remark(self, name: str, text: str) -> bool:
        """Whether `text` beside a heading is not the unit of its numbers."""
        dimensions = self.params[name].kind.dimensions
        if not dimensions or text == "-" or _COEFFICIENTS.get(name, "?") in name_key(text):
            return True
        return dimensions[0].label == "-" and text.isalpha() and not dimension_of(text)

    def _is_unit(self, name: str, text: str) -> bool:
        try:
            return bool(text) and find_unit(text, self.params[name].kind.dimensions) is not None
        except HydroError:
            return True  # one with two readings, which is refused by name later

    def _set_units(self, header: Header, units: dict[str, str]) -> None:
        for name, unit in units.items():
            try:
                read_unit(unit, self.params[name].kind.dimensions)
                if header.units.setdefault(name, unit) != unit:
                    raise HydroValueError("its heading and the row of units differ")
            except HydroError as error:
                self.fault(header, name, error.within(f"the column {quoted(name)}"))

    def _unit_row(self, row: list[Any], header: Header) -> dict[str, str]:
        """The units in a row that holds nothing else, but for a label such as "Units"."""
        units = {}
        for name, place in header.places.items():
            text = _short_text(row[place]).strip("[]()")
            if is_blank(row[place]) or name_key(text) in ("unit", "units") or text == "-":
                continue
            if name not in _COEFFICIENTS or _COEFFICIENTS[name] not in name_key(text):
                if self._is_unit(name, text):
                    units[name] = text
                elif name not in self.may_be_notes:
                    return {}
        return units

    def _extra_column(self, header: Header, place: int, cell: Any, cells: list[Any]) -> None:
        """Take a column of units, and refuse one that it would be wrong to skip."""
        if type(cell) is CellError:
            read_cell(self.params[self.required[0]].but(name="a heading"), cell).usable()
        text = _short_text(cell)
        key = name_key(re.split(r"[\[({]", text)[0])
        left = next((name for name, other in header.places.items() if other == place - 1), None)
        if not cells:
            return
        # After "Length [ft]", the M under "Class" is a note, and not metres.
        is_note = left in header.units and key and not _OF_UNITS.search(key)
        is_units = key in ("unit", "units", "uom") or (
            left and not is_note and self._is_unit(left, _short_text(cells[0]))
        )
        if left and is_units and self.params[left].kind.dimensions:
            header.paired.append(left)
            return
        if not self._is_translation(cell) and (remedy := self._remedy(header, key, text, cells)):
            raise _unknown(cell, place, remedy)
        header.skipped[text or f"column {place + 1}"] = self._held(cell, key, cells)

    def _held(self, heading: Any, key: str, cells: list[Any]) -> str:
        """What an extra column holds, unless that is only words."""
        may_be = "length" in self.params and _OF_FITTINGS.search(key)
        if may_be and not self._is_translation(heading) and any(map(_names_fittings, cells[:20])):
            return "fittings"
        return "numbers" if any(map(_is_numeric, cells)) else ""

    def _is_translation(self, cell: Any) -> bool:
        return self._in_english(_short_text(cell)) is None and self.heading(cell) is not None

    def _remedy(self, header: Header, key: str, text: str, cells: list[Any]) -> str | None:
        for what, way in _MISPLACED_COLUMNS.items() if "length" in self.params else ():
            if re.search(what, key):
                return way
        if "setting" in self.params and _VALVE.fullmatch(key) and any(map(_is_numeric, cells)):
            return "a control valve has PRV, PSV or FCV under type, and its value under setting"
        bracketed = _BRACKETED.fullmatch(text)
        quantity = dimension_of(bracketed[2]) if bracketed else None
        if quantity is SPRINKLER_K and "k factor" not in header.places:
            return _head_it("K-factor") if "k factor" in self.params else NOT_A_LOSS_COEFFICIENT
        absent = [
            name for name in self.params if name not in (*header.places, *self.may_be_notes, "id")
        ]
        spellings = {other: name for other, name in self.spellings.items() if name in absent}
        long = [other for other in spellings if len(other) > 3]
        close = [spellings[other] for other in difflib.get_close_matches(key, long, 1, 0.8)]
        if any(map(_is_numeric, cells)):  # "Peak demand", but not "Pressure zone"
            close += [
                name
                for other, name in spellings.items()
                if f" {other} " in f" {key} " and (other == name or len(other) > 1)
            ]
            # Left out, these columns count as zero, so a unit that suits one is warning enough.
            if not _COORDINATES.search(key):
                zeros = (self.params[name] for name in absent if self.params[name].default == 0)
                close += [param.name for param in zeros if param.kind.dimensions[0] is quantity]
        if self._hides_status(header, cells):
            close.append("status")
        if key in ("unit", "units"):
            return "a column of units goes right after its values"
        return _head_it(close[0]) if close else None


def _head_it(name: str) -> str:
    return f'if it is the {name}, head it "{name}" with any unit in brackets'


def _unknown(heading: Any, place: int, remedy: str) -> HydroValueError:
    return HydroValueError(
        f"the heading {quoted(heading or f'of column {place + 1}')} is not known; {remedy}, "
        "or give it another name if it is only a note"
    )
