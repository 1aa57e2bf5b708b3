"""Reading the pipes of the links table: sizes, fittings, and which law of friction each follows."""

from typing import NamedTuple

import numpy as np

from xlhydro.core.friction import Method
from xlhydro.core.network.model import Flags, Floats
from xlhydro.core.pipe import Line
from xlhydro.errors import HydroNumError, HydroValueError
from xlhydro.functions.arguments.ducts import ducts_in, with_shapes
from xlhydro.functions.arguments.headings import NOT_A_LOSS_COEFFICIENT
from xlhydro.functions.arguments.pipes import ROUGHEST, check_relative_roughness
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.arguments.whole_columns import listed, refuse, within
from xlhydro.functions.calling.call import Call
from xlhydro.functions.networks.fittings import read_link_fittings
from xlhydro.functions.networks.options import Allowances
from xlhydro.trace.grades import doubt
from xlhydro.units.sprinklers import METRIC_SPRINKLERS, US_SPRINKLERS

#: The values that real pipes have.
_C_RANGE, _N_RANGE = (20, 200), (0.005, 0.1)


class Pipes(NamedTuple):
    line: Line
    c: Floats
    n: Floats
    #: The links that name a check valve among their fittings.
    one_way: Flags


def read_pipes(
    call: Call,
    links: Table,
    is_device: Flags,
    is_valve: Flags,
    viscosity: float,
    method: Method,
    allowances: Allowances,
) -> Pipes:
    length, diameter, roughness = (
        links.column(call, name, np.nan) for name in ("length", "diameter", "roughness")
    )
    ducts = ducts_in(links)
    links.doubt_nominal_sizes(call)
    k, one_way = read_link_fittings(call, links, diameter, is_device, is_valve)
    more = links.column(call, "equivalent length", np.nan)
    refuse(
        links,
        np.isnan(np.fmax(length, more)) & ~is_device,
        "it has no length; give one, or a kv, or a pump, or a valve's type, or a design loss",
    )
    length = np.nan_to_num(length) + np.nan_to_num(more)
    refuse(links, ((length > 0) | (k > 0)) & np.isnan(diameter), "it has no diameter")
    no_roughness = (length > 0) & np.isnan(roughness)
    c, n = (links.column(call, name, np.nan, no_roughness) for name in ("c", "manning n"))
    refuse(links, no_roughness & np.isnan(np.fmax(c, n)), "it has no roughness, C or Manning n")
    refuse(links, c + n > 0, "it has both a C and a Manning n; keep one")
    refuse(
        links,
        (length == 0) & (k == 0) & ~is_device,
        "it loses nothing; give it a length or a k",
        HydroNumError,
    )
    _check_roughness(call, links, roughness, diameter, c, n, allowances)
    # A pump or a valve alone gets a bore that loses nothing, so that one equation serves all links.
    diameter, roughness = np.nan_to_num(diameter, nan=1.0), np.nan_to_num(roughness)
    line = Line(
        diameter=diameter,
        length=length,
        roughness=roughness,
        density=float(call.density),
        viscosity=viscosity,
        k=k,
        method=method,
    )
    return Pipes(with_shapes(line, ducts), c, n, one_way)


def _check_roughness(
    call: Call,
    links: Table,
    roughness: Floats,
    diameter: Floats,
    c: Floats,
    n: Floats,
    allowances: Allowances,
) -> None:
    # Under a heading in mm, a C of 130 is less than a tenth of a large main's bore, so 60 mm or
    # more is too rough in any bore.
    too_rough = (roughness > ROUGHEST * diameter) | (roughness >= 0.06)
    odd_c, odd_n = ((x < low) | (x > high) for x, (low, high) in ((c, _C_RANGE), (n, _N_RANGE)))
    rows = np.flatnonzero(too_rough | odd_c | odd_n)
    for row in rows.tolist():
        try:
            with within(links, row):
                if odd_c[row]:
                    raise HydroNumError(f"C is {c[row]:g}, and real pipes have about 60 to 150")
                if odd_n[row]:
                    raise HydroNumError(f"n is {n[row]:g}, and real pipes have about 0.01 to 0.03")
                given = links.given("roughness", row)
                typed = given.value / getattr(given.tag, "factor", 1.0)
                # The usual values of C, in any unit that makes them over 10 mm.
                if 60 <= round(typed, 9) <= 160 and roughness[row] > 0.01:
                    raise HydroNumError(
                        f"a roughness of {given.typed} looks like a Hazen-Williams C; "
                        'if it is, head the column "C"'
                    )
                check_relative_roughness(call, roughness[row], diameter[row], given)
        except HydroNumError as error:
            return allowances.permit("rough", listed(links.cells["id"], rows), error)
    return None


def refuse_sprinklers(call: Call, links: Table, k: Floats, dead_end: Flags) -> None:
    """ "K-factor" can head loss coefficients. Those of a sprinkler's size, or at a dead end, are not."""
    if links.spellings.get("k") != "k factor":
        return
    if (suspect := np.isin(k, US_SPRINKLERS + METRIC_SPRINKLERS) | ((k > 0) & dead_end)).any():
        problem = f'{NOT_A_LOSS_COEFFICIENT}. If these are loss coefficients, head the column "k"'
        raise HydroValueError(problem).within(links.place(int(np.argmax(suspect))))
    if call.working:
        call.working.warn(
            doubt(
                'links: "K-factor" is read as a loss coefficient; a sprinkler\'s goes in the nodes table'
            )
        )
