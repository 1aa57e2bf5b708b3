"""The units that the drop-downs offer, and the independent check's own factors.

The factors are written here from the units' definitions, and not taken from `xlhydro.units`, so
that a wrong factor on either side shows as a difference.
"""

from typing import Literal, NamedTuple

INCH, FOOT, POUND, GRAVITY = 0.0254, 0.3048, 0.45359237, 9.80665
US_GALLON, IMPERIAL_GALLON, BTU = 231 * INCH**3, 0.00454609, 1055.05585262
PSI = POUND * GRAVITY / INCH**2


class Quantity(NamedTuple):
    """`factors` has every spelling that the check knows; the drop-down shows those in `offered`."""

    key: str
    si: str
    offered: tuple[str, ...]
    factors: dict[str, float]
    kind: Literal["plain", "temperature", "difference", "gauge", "absolute"] = "plain"
    #: Offered too, but with no fixed factor, so that the formula that reads it must convert it.
    special: tuple[str, ...] = ()

    @property
    def marked_si(self) -> str:
        """The SI unit for a conversion. A difference is marked, so that barg or bara is refused."""
        return "Pa(d)" if self.kind == "difference" else self.si

    def in_place_of(self, metric: str) -> str:
        """The US unit that stands for a metric one."""
        return next(unit for unit in _US[metric] if unit in self.offered)

    def table(self) -> list[tuple[str, float, float]]:
        """Rows of unit, factor and shift: the zero of a temperature, or the atmospheres to add."""
        spellings = dict.fromkeys((*self.offered, *self.factors))
        return [(unit, self.factors[unit], self._shift(unit)) for unit in spellings]

    def _shift(self, unit: str) -> float:
        if self.kind == "temperature":
            return {"C": 0.0, "F": -32.0, "K": -273.15}[unit[-1]]
        if self.kind == "gauge":
            return -1.0 if _BASES[unit] == "absolute" else 0.0
        return 1.0 if self.kind == "absolute" and _BASES[unit] == "gauge" else 0.0


_US = {
    metric: us.split()
    for metrics, us in {
        "m": "ft",
        "mm": "in",
        "m3/h L/s L/min L/h": "gpm",
        "kg/h": "lb/h",
        "Nm3/h": "scfm",
        "m/s": "ft/s",
        "kPa bar": "psi",
        "kPa(g) barg": "psig",
        "kPa(a)": "psia",
        "°C": "°F",
        "kg/m3": "lb/ft3",
        "mPa.s": "cP",
        "kW": "hp MBH",
        "Kv": "Cv",
        "mbar/m": "psi/ft",
        "L/min/bar^0.5": "gpm/psi^0.5",
    }.items()
    for metric in metrics.split()
} | {"kPa/100 m": ["psi/100 ft"], "Pa/m": ["ftH2O/100 ft"]}


def _spelt(table: dict[str, float]) -> dict[str, float]:
    return {unit: factor for units, factor in table.items() for unit in units.split()}


_LENGTHS = _spelt(
    {"m": 1, "mm": 1e-3, "cm": 0.01, "km": 1e3, "µm um": 1e-6, "in inch": INCH, "ft feet": FOOT}
)
_PRESSURES = _spelt(
    {
        "Pa": 1,
        "kPa": 1e3,
        "MPa": 1e6,
        "mbar hPa": 100,
        "bar": 1e5,
        "psi": PSI,
        "atm": 101325,
        "mH2O mWS": 1000 * GRAVITY,
        "mmH2O": GRAVITY,
        "ftH2O": 1000 * GRAVITY * FOOT,
        "inH2O": 1000 * GRAVITY * INCH,
        "inHg": 13595.1 * GRAVITY * INCH,
    }
)
_MARKS = {"g": "gauge", "(g)": "gauge", "a": "absolute", "(a)": "absolute", " abs": "absolute"}
_MARKED = [(unit, mark) for unit in ("Pa", "kPa", "MPa", "mbar", "bar", "psi") for mark in _MARKS]
_MARKED += [(unit, "(g)") for unit in ("mH2O", "ftH2O", "inHg")]
_LEVELS = _PRESSURES | {unit + mark: _PRESSURES[unit] for unit, mark in _MARKED}
_BASES = dict.fromkeys(_PRESSURES, "") | {unit + mark: _MARKS[mark] for unit, mark in _MARKED}
_BASES["atm"] = "absolute"
_GAUGES = ("kPa(g)", "barg", "psig", "MPa(g)", "Pa(g)", "mbar(g)", "mH2O(g)", "ftH2O(g)", "inHg(g)")
_ABSOLUTES = ("kPa(a)", "bara", "psia", "MPa(a)", "Pa(a)")

LENGTH = Quantity("length", "m", ("m", "mm", "km", "ft", "in"), _LENGTHS)
HEAD = Quantity("head", "m", ("m", "ft"), _LENGTHS)
BORE = Quantity("bore", "m", ("mm", "cm", "m", "in", "ft"), _LENGTHS)
FLOW = Quantity(
    "flow",
    "m³/s",
    ("m3/h", "m3/s", "m3/d", "L/s", "L/min", "L/h", "gpm", "igpm", "cfm", "cfs"),
    _spelt(
        {
            "m3/h m³/h m3/hr": 1 / 3600,
            "m3/s m³/s": 1,
            "m3/min": 1 / 60,
            "m3/d": 1 / 86400,
            "L/s lps": 1e-3,
            "L/min lpm": 1e-3 / 60,
            "L/h": 1e-3 / 3600,
            "gpm USgpm gal/min": US_GALLON / 60,
            "igpm": IMPERIAL_GALLON / 60,
            "cfm ft3/min": FOOT**3 / 60,
            "cfs ft3/s": FOOT**3,
        }
    ),
)
MASS_FLOW = Quantity(
    "mass_flow",
    "kg/s",
    ("kg/s", "kg/h", "t/h", "lb/s", "lb/min", "lb/h"),
    {"kg/s": 1, "kg/h": 1 / 3600, "t/h": 1 / 3.6}
    | {"lb/s": POUND, "lb/min": POUND / 60, "lb/h": POUND / 3600},
)
STANDARD_FLOW = Quantity(
    "standard_flow",
    "Nm3/s",
    ("Nm3/h", "scfm"),
    {"Nm3/h": 1 / 3600, "scfm": FOOT**3 / 60 * 491.67 / 519.67},
)
VELOCITY = Quantity(
    "velocity", "m/s", ("m/s", "ft/s", "fpm"), {"m/s": 1, "ft/s": FOOT, "fpm": FOOT / 60}
)
LOSS = Quantity(
    "loss",
    "Pa",
    ("kPa", "Pa", "MPa", "bar", "mbar", "mH2O", "psi", "ftH2O", "inH2O"),
    _PRESSURES,
    "difference",
)
GAUGE = Quantity("gauge", "Pa(g)", _GAUGES + _ABSOLUTES, _LEVELS, "gauge")
ABSOLUTE = Quantity("absolute", "Pa(a)", _ABSOLUTES + _GAUGES, _LEVELS, "absolute")
#: For a result whose label says that it is absolute.
ABSOLUTE_ONLY = ABSOLUTE._replace(key="absolute_only", offered=_ABSOLUTES)
TEMPERATURE = Quantity(
    "temperature",
    "°C",
    ("°C", "°F", "K"),
    _spelt({"°C C degC K": 1, "°F F degF": 1 / 1.8}),
    "temperature",
)
DENSITY = Quantity(
    "density",
    "kg/m³",
    ("kg/m3", "g/cm3", "lb/ft3", "lb/gal", "SG"),
    _spelt(
        {
            "kg/m3 kg/m³": 1,
            "g/cm3 kg/L": 1000,
            "lb/ft3 lb/ft³": POUND / FOOT**3,
            "lb/gal": POUND / US_GALLON,
            "SG": 999.1,
        }
    ),
)
VISCOSITY = Quantity(
    "viscosity",
    "Pa·s",
    ("mPa.s", "cP", "Pa.s", "lb/(ft.s)", "lb/(ft.h)"),
    _spelt(
        {
            "mPa.s mPa·s cP": 1e-3,
            "Pa.s Pa·s": 1,
            "lb/(ft.s)": POUND / FOOT,
            "lb/(ft.h)": POUND / FOOT / 3600,
        }
    ),
    special=("cSt",),
)
POWER = Quantity(
    "power", "W", ("kW", "W", "hp"), {"kW": 1e3, "W": 1, "hp": 550 * FOOT * POUND * GRAVITY}
)
HEAT = Quantity(
    "heat",
    "W",
    ("W", "kW", "Btu/h", "MBH"),
    {"W": 1, "kW": 1e3, "Btu/h": BTU / 3600, "MBH": BTU / 3.6},
)
#: Kv is m³/h at 1 bar, and Cv is gpm at 1 psi.
VALVE = Quantity(
    "valve",
    "Kv",
    ("Kv", "Cv"),
    {"Kv": 1, "Cv": 60 * US_GALLON * (1e5 / PSI) ** 0.5},
)
SPRINKLER = Quantity(
    "sprinkler",
    "m3/s/Pa^0.5",
    ("L/min/bar^0.5", "gpm/psi^0.5"),
    {"L/min/bar^0.5": 1e-3 / 60 / 1e5**0.5, "gpm/psi^0.5": US_GALLON / 60 / PSI**0.5},
)
GRADIENT = Quantity(
    "gradient",
    "Pa/m",
    (
        "kPa/100 m",
        "Pa/m",
        "bar/100 m",
        "mbar/m",
        "psi/100 ft",
        "psi/ft",
        "ftH2O/100 ft",
        "inH2O/100 ft",
    ),
    {"Pa/m": 1, "mbar/m": 100, "psi/ft": PSI / FOOT}
    | {f"{unit}/100 m": _PRESSURES[unit] / 100 for unit in ("kPa", "bar")}
    | {f"{unit}/100 ft": _PRESSURES[unit] / 100 / FOOT for unit in ("psi", "ftH2O", "inH2O")},
)
