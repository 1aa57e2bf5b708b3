"""The losses of a branched system, its index run, and what each end's valve must take up."""

from typing import Any, NamedTuple

import numpy as np

from xlhydro.core import heating, tree, valves
from xlhydro.core.network.model import Flags, Floats
from xlhydro.core.pipe import Line, pressure_loss
from xlhydro.core.ties import ALIKE, first_greatest
from xlhydro.errors import HydroNumError, HydroValueError, about
from xlhydro.functions.arguments.fitting_losses import in_bore
from xlhydro.functions.arguments.fittings import Items
from xlhydro.functions.arguments.fluids import is_liquid
from xlhydro.functions.arguments.gas_lines import check_gas_loss
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.arguments.whole_columns import flags, id_text, refuse, within
from xlhydro.functions.branched.columns import BOTH_WAYS, ONE_WAY
from xlhydro.functions.branched.layout import Layout, end_flows, read_layout
from xlhydro.functions.branched.options import Options
from xlhydro.functions.branched.sizes import Sizes, names_a_duct, read_sizes
from xlhydro.functions.calling.call import Call
from xlhydro.trace.grades import doubt
from xlhydro.units.duct_text import NO_FITTINGS_IN_A_DUCT

_FITTINGS = ("fittings", "k")


class System(NamedTuple):
    """Each array has a value for every section, in SI."""

    sections: Table
    options: Options
    layout: Layout
    sizes: Sizes
    flow: Floats
    #: With all the length and the fittings that are counted.
    line: Line
    has_named_fittings: Flags
    #: The length that is counted, less the fittings' equivalent length.
    pipe_length: Floats
    pipe_loss: Floats
    equipment_loss: Floats
    #: In the open valves, and whatever else is given by its Kv.
    kv_loss: Floats
    from_source: Floats
    #: The ends that have a flow, and so a valve to set.
    has_valve: Flags
    #: From the source to the end that loses most.
    index_run: list[int]
    #: What the pump or the fan gives.
    duty: float
    surplus: Floats

    @property
    def loss(self) -> Floats:
        return self.pipe_loss + self.equipment_loss + self.kv_loss


def solve(call: Call) -> System:
    sections: Table = call.value("sections")
    options = Options(call)
    with about("sections"), np.errstate(all="ignore"):
        return _solve(call, _with_sections_named_total(sections), options)


def _with_sections_named_total(sections: Table) -> Table:
    """A row such as "Total" is left out as a sum, unless it is fed from another or feeds one."""
    if (whole := sections.with_totals) is None:
        return sections
    parents = set(map(id_text, whole.cells["fed from"]))
    feeds = np.array([id_text(cell) in parents for cell in whole.cells["id"]])
    is_joined = whole.filled("fed from") | (feeds & whole.filled("id"))
    return whole.only(np.isin(whole.numbers, sections.numbers) | is_joined)


def _solve(call: Call, sections: Table, options: Options) -> System:
    layout = read_layout(call, sections)
    flow = layout.carried(end_flows(call, sections, options, layout.is_end))
    pipe_length = _pipe_lengths(call, sections, options)
    per_fitting = 2 if options.says("double fittings") else 1
    length = pipe_length + per_fitting * sections.column(call, "equivalent length", 0.0)
    k, lists = _read_fittings(call, sections)
    has_list = flags(len(sections), [row for rows in lists.values() for row in rows])
    sizes = read_sizes(call, sections, options, flow, (length > 0) | (k > 0) | has_list)
    k += _sum_of_lists(call, sections, lists, sizes)
    line = sizes.metre._replace(length=length, k=per_fitting * k)
    pipe_loss = pressure_loss(flow, line)
    equipment_loss, kv_loss = _equipment(call, sections, flow)
    from_source = layout.from_source(pipe_loss + equipment_loss + kv_loss)
    refuse(
        sections, ~np.isfinite(from_source), "its loss is too large to be a number", HydroNumError
    )
    has_valve = layout.is_end & (flow > 0)
    index = first_greatest(np.where(has_valve, from_source, -1.0))
    index_loss = float(from_source[index])
    at_index = _index_valve_loss(options, index_loss, sections.place(index))
    check_gas_loss(call, index_loss + at_index)
    alike = abs(from_source - index_loss) <= ALIKE * index_loss
    surplus = heating.balancing_loss(np.where(alike, index_loss, from_source), index_loss, at_index)
    return System(
        sections=sections,
        options=options,
        layout=layout,
        sizes=sizes,
        flow=flow,
        line=line,
        has_named_fittings=has_list,
        pipe_length=pipe_length,
        pipe_loss=pipe_loss,
        equipment_loss=equipment_loss,
        kv_loss=kv_loss,
        from_source=from_source,
        has_valve=has_valve,
        index_run=tree.upstream(index, layout.parents)[::-1],
        duty=index_loss + at_index,
        surplus=surplus,
    )


def _index_valve_loss(options: Options, index_loss: float, place: str) -> float:
    least, available = options.number("least valve loss", 0.0), options["available pressure"]
    if available is None:
        return least
    if available < index_loss + least:
        raise HydroNumError(
            f"it needs {(index_loss + least) / 1000:.4g} kPa, and the available pressure is "
            f"{float(available) / 1000:.4g} kPa; choose larger sizes, or a larger pump"
        ).within(place)
    return float(available) - index_loss


def _pipe_lengths(call: Call, sections: Table, options: Options) -> Floats:
    """A length counts once, unless the options say that it is one way and has a return."""
    others = ("equipment loss", "kv", "cv", "equivalent length")
    is_given = np.any([sections.filled(name) for name in ("length", *others)], axis=0)
    is_given &= sections.filled("length") | ~sections.filled("diameter")
    refuse(sections, ~is_given, "it has no length; give one, or 0")
    heading, doubled = sections.spellings.get("length"), options.says("double lengths")
    if doubled and heading in BOTH_WAYS:
        raise HydroValueError(
            f'the column "{heading}" has the return already; leave out "double lengths"'
        )
    is_open = not (doubled or options.says("single lengths"))
    if call.working and heading in ONE_WAY and is_open and is_liquid(call):
        call.working.warn(
            doubt(
                f'sections: each "{heading}" is counted once, with no return pipe; add the option '
                '"double lengths", or "single lengths" if there is no return'
            )
        )
    return sections.column(call, "length", 0.0) * (2 if doubled else 1)


def _read_fittings(call: Call, sections: Table) -> tuple[Floats, dict[tuple[str, Any], list[int]]]:
    """The sum of the K that are numbers, and the rows that have each column's lists of names."""
    k = np.zeros(len(sections))
    lists: dict[tuple[str, Any], list[int]] = {}
    for name in _FITTINGS:
        alike: dict[str, list[int]] = {}
        for row, cell in enumerate(sections.cells[name] if name in sections.with_text else ()):
            if type(cell) is str:
                alike.setdefault(cell, []).append(row)
        is_number = np.ones(len(sections), dtype=bool)
        for text, rows in alike.items():
            if type(sections.given(name, rows[0]).tag) is Items:
                lists[name, text], is_number[rows] = rows, False
        k += sections.column(call, name, 0.0, is_number)
    return k, lists


def _sum_of_lists(
    call: Call, sections: Table, lists: dict[tuple[str, Any], list[int]], sizes: Sizes
) -> Floats:
    """Named fittings are summed once the bore is known, since that may have been chosen."""
    k, bores = np.zeros(len(sections)), sizes.metre.diameter.tolist()
    for (name, _), rows in lists.items():
        given, in_each = sections.given(name, rows[0]), dict[float, float]()
        for row in rows:
            if row in sizes.ducts or names_a_duct(sizes.names[row]):
                raise HydroValueError(NO_FITTINGS_IN_A_DUCT).about(name).within(sections.place(row))
            if bores[row] not in in_each:
                with within(sections, row), about(name), call.apart(sections.place(row)) as apart:
                    param, size = sections.params[name], sections.given("diameter", row)
                    in_each[bores[row]] = in_bore(apart, param, given, bores[row], size)
        k[rows] += [float(in_each[bores[row]]) for row in rows]
    return k


def _equipment(call: Call, sections: Table, flow: Floats) -> tuple[Floats, Floats]:
    """The losses that are given as such, and those that are given by a Kv or a Cv."""
    rated = sections.column(call, "rated flow", np.nan)
    lacking = sections.filled("rated flow") & ~sections.filled("equipment loss")
    refuse(sections, lacking, "it has a rated flow, but no equipment loss at that flow")
    share = np.where(np.isnan(rated), flow > 0, flow / rated)
    refuse(
        sections, sections.filled("kv") & sections.filled("cv"), "it has a Kv and a Cv; keep one"
    )
    kv, cv = (sections.column(call, name, np.inf) for name in ("kv", "cv"))
    kv_loss = valves.kv_loss(flow, np.minimum(kv, cv / valves.CV_PER_KV), float(call.density))
    return sections.column(call, "equipment loss", 0.0) * share**2, kv_loss
