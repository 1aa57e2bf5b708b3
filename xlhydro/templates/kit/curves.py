"""Reading between the points of a pump's curve, by plain formulas."""

from collections.abc import Sequence
from typing import NamedTuple

from xlhydro.templates.kit.formulas import with_decimals
from xlhydro.templates.kit.sheet import CalcSheet

#: The add-in's spline and a parabola through the nearest points should agree as well as this.
SMOOTH = 0.01
#: The kinematic viscosity, in mm²/s, above which a curve that was measured on water is doubted.
VISCOUS = 10


def viscous(pumping: str = "TRUE") -> str:
    """OK, or a warning while `pumping` holds, for `results.warnings`."""
    return (
        f'IF(AND({pumping},viscosity_si/density_si*1E6>{VISCOUS}),"Above {VISCOUS} cSt a pump '
        'falls short of its curve for water: make sure that the curve is for this liquid","OK")'
    )


def fit_remark(misfit: str, is_smooth: str) -> str:
    """For the check of a duty point against the parabola, which it misses by the share `misfit`."""
    return (
        '"A plain parabola through the nearest points gives the head within "&'
        f'{with_decimals(f"100*{misfit}", 2)}&"%"&IF({is_smooth},".","; add points near the duty.")'
    )


class Points(NamedTuple):
    """Two columns of a list, whose rows may be in any order, and the factors that bring them to SI."""

    flows: str
    values: str
    flow_factor: str
    value_factor: str = "1"

    def linear(self, sheet: CalcSheet, flow: str) -> str:
        """The value on the straight line between the two points around `flow`."""
        return self._through(sheet, flow, 2)

    def parabola(self, sheet: CalcSheet, flow: str) -> str:
        """The value on the parabola through three neighbouring points."""
        return self._through(sheet, flow, 3)

    def lesser(self, sheet: CalcSheet, flow: str) -> str:
        """The lesser value of the two points around `flow`, in the list's own unit."""
        _, values = self._nearest(sheet, f"({flow}/{self.flow_factor})", 2)
        return f"MIN({','.join(values)})"

    def _through(self, sheet: CalcSheet, flow: str, count: int) -> str:
        at = f"({flow}/{self.flow_factor})"
        return f"{polynomial(at, *self._nearest(sheet, at, count))}*{self.value_factor}"

    def _nearest(self, sheet: CalcSheet, at: str, count: int) -> tuple[list[str], list[str]]:
        """The flows and the values of `count` points around the flow `at`."""
        below = f"SUMPRODUCT(ISNUMBER({self.flows})*({self.flows}<={at}))"
        first = f"=IFERROR(MAX(1,MIN({below},COUNT({self.flows})-{count - 1})),1)"
        first = sheet.helper_cells.helper("First of the nearest points", first)
        x = [f"SMALL({self.flows},{first}+{n})" for n in range(count)]
        y = [f"INDEX({self.values},MATCH({one},{self.flows},0))" for one in x]
        return x, y


def polynomial(at: str, x: Sequence[str], y: Sequence[str]) -> str:
    """Lagrange's polynomial through the points."""
    terms = (
        y[i] + "".join(f"*({at}-{x[j]})/({x[i]}-{x[j]})" for j in range(len(x)) if j != i)
        for i in range(len(x))
    )
    return f"({'+'.join(terms)})"
