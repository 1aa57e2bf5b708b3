"""Running a calc sheet as a user does, and the physics written a second time to compare with."""

import contextlib
import io
import math
import re
from functools import cache

from scipy.optimize import brentq

from xlhydro.cli import main
from xlhydro.engine import recalculate
from xlhydro.templates import find_edition, template_path
from xlhydro.templates.build import laid_out
from xlhydro.templates.record import calc_tabs
from xlhydro.workbook import Address, apply_settings, locate, open_workbook

G, ATM = 9.80665, 101325.0
FOOT, INCH, PSI, GPM = 0.3048, 0.0254, 6894.757293168, 3.785411784e-3 / 60
MAIN = {
    "back-pressure": "line_back_pressure",
    "nozzle": "outlet_pressure",
    "pump": "total_head",
    "before-y": "upstream_pressure",
    "radiator": "total_loss",
    "line-sizing": "total_loss",
    "pump-system": "duty_head",
    "balancing": "pump_pressure",
    "branched": "pump_pressure",
    "network": "lowest_pressure",
    "sprinklers": "required_pressure",
    "line-list": "greatest_loss",
    "pump-sizing": "rated_head",
}


@cache
def shipped(template):
    return open_workbook(template_path(template))


@cache
def fresh(template, units="SI", rows=None):
    """With no values saved in it."""
    return laid_out(find_edition(template, units, rows))


def row(prefix, number, **cells):
    """The settings for one row of a list."""
    return {f"{prefix}_{number}_{name.rstrip('_')}": value for name, value in cells.items()}


def cleared(book, prefix):
    """The settings that empty a list."""
    names = calc_tabs(book)[0].names().items()
    cells = ((name, area.first) for name, area in names if re.match(rf"{prefix}_[0-9]+_", name))
    return {name: None for name, at in cells if book.value(at) is not None and not book.formula(at)}


class Saved:
    """The values that a file holds, by name: one value, or a list for a range."""

    def __init__(self, book, status=0, printed=""):
        self.book, self.status, self.printed = book, status, printed

    def __getitem__(self, name):
        area = self.book.area(name)
        if area and area.size > 1:
            return [self.book.value(cell) for cell in area.cells()]
        cell = locate(self.book, name)
        assert isinstance(cell, Address)
        return self.book.value(cell)

    def texts(self):
        """Those that are printed."""
        (tab,) = calc_tabs(self.book)
        cells = self.book.sheets[0].values.items()
        return [text for (row, _), text in cells if row < tab.helpers_top and isinstance(text, str)]


def calc(folder, template, **settings):
    """`xlhydro calc TEMPLATE --set … -o OUT`, and then OUT."""
    out, printed = folder / f"{template}.xlsx", io.StringIO()
    flags = [f"--set={name}={value}" for name, value in settings.items()]
    with contextlib.redirect_stdout(printed):
        status = main(["calc", str(template_path(template)), *flags, "-o", str(out)])
    return Saved(open_workbook(out), status, printed.getvalue())


def recalculated(template, **settings):
    """The same with no file written, for tests that try many inputs."""
    return recalculate(apply_settings(shipped(template), settings))


def remark(sheet, check):
    cell = locate(sheet.book, f"{check}_verdict")
    return sheet.value(cell._replace(column=cell.column + 1))


def coolprop(key, celsius, fluid="IF97::Water", pressure=ATM):
    from CoolProp.CoolProp import PropsSI

    return PropsSI(key, "T", celsius + 273.15, "P", pressure, fluid)


def vapour_pressure(celsius):
    from CoolProp.CoolProp import PropsSI

    return PropsSI("P", "T", celsius + 273.15, "Q", 0, "IF97::Water")


def water(celsius):
    return coolprop("D", celsius), coolprop("V", celsius)


def atmosphere(altitude):
    return ATM * (1 - 2.25577e-5 * altitude) ** 5.25588


def speed(flow, diameter):
    return flow / (math.pi * diameter**2 / 4)


def colebrook(reynolds, rough):
    return brentq(
        lambda f: f**-0.5 + 2 * math.log10(rough / 3.7 + 2.51 / reynolds / f**0.5), 1e-3, 1
    )


def swamee_jain(reynolds, rough):
    return 0.25 / math.log10(rough / 3.7 + 5.74 / reynolds**0.9) ** 2


def loss(flow, diameter, length, roughness, density, viscosity, k=0, law=colebrook):
    """Turbulent flow only, in Pa."""
    v = speed(flow, diameter)
    reynolds = density * abs(v) * diameter / viscosity
    assert reynolds > 4000
    return (law(reynolds, roughness / diameter) * length / diameter + k) * density * v * abs(v) / 2
