"""The `options` argument, which chooses what is solved for, and can turn some errors into warnings."""

import re
from dataclasses import dataclass, field
from typing import TypeAlias

from xlhydro.core.network.hazen_williams import EPANET, SPRINKLER_EXPONENT, Form
from xlhydro.errors import HydroError, HydroValueError, quoted
from xlhydro.functions.arguments.kind import Param, Text
from xlhydro.reference.names import name_key
from xlhydro.units import dimensions as of
from xlhydro.units.lookup import read_unit

Options: TypeAlias = frozenset[str]

#: What each allowance permits.
ALLOWANCES = {
    "vacuum": "pressure below vacuum, which cannot occur",
    "runout": "a pump beyond the ends of its curve",
    "rough": "a roughness outside the range of real pipes",
    "backflow": "flow into the network through an emitter",
}
LEAST_SUPPLY = "least supply"
_FILLERS = {"allow", "and", "with", "show", "none"}
#: Each option that is more than one word or has other spellings, and how it may be written.
_SPELLINGS = {
    LEAST_SUPPLY: r"(?:least|min|minimum) ?supply(?: pressure)?",
    "NFPA 13": r"nfpa(?: ?13)?",
    "EN 12845": r"(?:bs |din )?en ?12845",
    "states": "states?",
    "details": "details?",
    "runout": "run ?out",
}


def _sprinkler_form(
    name: str, constant: float, loss: str, length: str, flow: str, bore: str
) -> Form:
    """A code's form of Hazen-Williams, from its constant in its own units."""
    pascals, metres, per_second, wide = (
        read_unit(unit, (of.PRESSURE, of.LENGTH, of.FLOW)).factor
        for unit in (loss, length, flow, bore)
    )
    in_si = constant * pascals / metres * wide**_BORE_EXPONENT / per_second**SPRINKLER_EXPONENT
    return Form(
        f"Hazen-Williams, as in {name}",
        in_si,
        SPRINKLER_EXPONENT,
        _BORE_EXPONENT,
        gives_pressure=True,
    )


_BORE_EXPONENT = 4.87
#: The constant of each code's formula, and its units of loss, length, flow and bore.
CODES = {
    "NFPA 13": (4.52, "psi", "ft", "gpm", "in"),
    "EN 12845": (6.05e5, "bar", "m", "L/min", "mm"),
}


def hazen_williams_form(options: Options) -> Form:
    return next((_sprinkler_form(name, *CODES[name]) for name in CODES if name in options), EPANET)


def _words(text: str) -> Options:
    text, found = name_key(text), set()
    for option, spelling in _SPELLINGS.items():
        text, count = re.subn(rf"\b{spelling}\b", "", text)
        found |= {option} if count else set()
    words = set(text.split()) - _FILLERS
    for word in sorted(words - ALLOWANCES.keys()):
        known = [
            "states",
            "details",
            LEAST_SUPPLY,
            *CODES,
            *(f"allow {name}" for name in ALLOWANCES),
        ]
        raise HydroValueError(f"{quoted(word)} is not one of {', '.join(known)}")
    if found >= CODES.keys():
        raise HydroValueError(f"choose one of {' and '.join(CODES)}")
    return frozenset(found | words)


OPTIONS = Param(
    "options",
    "",
    Text(_words),
    'Any of "states", "details" (more columns), "least supply", "NFPA 13" or "EN 12845" (their '
    'Hazen-Williams), and "allow vacuum", "allow runout", "allow rough" or "allow backflow" (a '
    "warning for an error), with commas between.",
    optional=True,
    default="none",
)


@dataclass
class Allowances:
    """The errors that the options turn into warnings, and the links or nodes where each was used."""

    given: Options
    used: dict[str, str] = field(default_factory=dict)

    def permit(self, allowance: str, where: str, refusal: HydroError) -> None:
        if allowance not in self.given:
            refusal.args = (f'{refusal}; the option "allow {allowance}" lets it pass',)
            raise refusal
        self.used[allowance] = where
