"""Which section feeds which, and the flow in each."""

from typing import NamedTuple

import numpy as np

from xlhydro.core import heating, tree
from xlhydro.core.network.model import Flags, Floats
from xlhydro.errors import HydroNumError, HydroValueError, quoted
from xlhydro.functions.arguments.tables import Table
from xlhydro.functions.arguments.whole_columns import doubt_of, keys, numbered, refuse, within
from xlhydro.functions.branched.options import Options
from xlhydro.functions.calling.call import Call
from xlhydro.functions.calling.rows import consult
from xlhydro.reference.names import suggestion
from xlhydro.trace.grades import doubt

#: These stand for the source under "fed from", unless a section has that id.
_SOURCES = ("source", "-", "–", "pump", "fan", "boiler", "chiller")
_LONGEST_LOOP_SHOWN = 8


class Layout(NamedTuple):
    parents: list[int]
    #: The sections, each after the one that feeds it.
    order: list[int]
    #: The sections that feed no other.
    is_end: Flags

    def from_source(self, own: Floats) -> Floats:
        return np.array(tree.sum_from_source(own.tolist(), self.parents, self.order))

    def carried(self, own: Floats) -> Floats:
        return np.array(tree.sum_of_ends(own.tolist(), self.parents, self.order))


def read_layout(call: Call, sections: Table) -> Layout:
    rows, is_fed = numbered(call, sections), sections.filled("fed from")
    known = dict.fromkeys(_SOURCES, tree.SOURCE) | rows
    names = keys(call, sections.only(is_fed), "fed from") if is_fed.any() else []
    parents = [tree.SOURCE] * len(sections)
    for row, name in zip(np.flatnonzero(is_fed).tolist(), names, strict=True):
        if name not in known:
            remedy = suggestion(name, rows, 'write "source" if the pump or the fan feeds it')
            problem = (
                f"it is fed from {quoted(sections.cell('fed from', row))}, which is no section's id"
            )
            raise HydroValueError(f"{problem}; {remedy}").within(sections.place(row))
        parents[row] = known[name]
    order = tree.outwards(parents)
    if len(order) < len(parents):
        raise _loop(sections, parents, min(set(range(len(parents))) - set(order)))
    if is_fed.any() and parents.count(tree.SOURCE) > 1:
        text = '"fed from" is blank, so these are fed from the source; write "source" if they are'
        doubt_of(call, sections, np.flatnonzero(~is_fed), text)
    return Layout(parents, order, ~np.isin(np.arange(len(parents)), parents))


def _loop(sections: Table, parents: list[int], cut_off: int) -> Exception:
    path = tree.upstream(cut_off, parents)
    loop = path[path.index(parents[path[-1]]) :]
    names = [quoted(sections.cell("id", row), 20) for row in loop]
    if len(names) > _LONGEST_LOOP_SHOWN:
        names[_LONGEST_LOOP_SHOWN:] = ["…"]
    return HydroValueError(
        f"a loop: {names[0]} is fed from {', which is fed from '.join([*names[1:], names[0]])}; "
        "list the supply side only, or use NETWORK_LINKS for a ring"
    ).within(sections.place(loop[0]))


def end_flows(call: Call, sections: Table, options: Options, is_end: Flags) -> Floats:
    """Each end's own flow, as given or from its heat load; 0 for the other sections."""
    flow, heat = (sections.column(call, name, 0.0) for name in ("flow", "heat"))
    refuse(sections, (flow > 0) & (heat != 0), "it has both a flow and a heat load; keep one")
    refuse(
        sections,
        ((flow > 0) | (heat != 0)) & ~is_end,
        "it feeds other sections, so its flow or load could be their total or a take-off; leave a "
        "total blank, and give a take-off a row of its own",
    )
    refuse(
        sections,
        is_end & ~(sections.filled("flow") | sections.filled("heat")),
        "no section is fed from it, and it has no flow or heat load; give one, or 0 if it is shut",
    )
    if (heat > 0).any():
        refuse(sections, heat < 0, "its load is negative and others are not", HydroNumError)
    if heat.any():
        drop = _drops(call, sections, options, heat != 0)
        capacity = _heat_capacity(call, options)
        flow += heating.heating_flow(abs(heat), drop, 0.0, float(call.density), capacity)
    if not flow.any():
        raise HydroNumError("every flow is zero")
    return flow


def _heat_capacity(call: Call, options: Options) -> float:
    state = call.state
    if state and state.is_gas and state.fluid.name != "air":
        raise HydroNumError(
            f"a heat load gives no flow of {state}, since latent heat is not covered; give flows"
        )
    if options["heat capacity"] is not None:
        return float(options["heat capacity"])
    if state is None:
        raise HydroValueError(
            'a heat load needs a heat capacity; name the fluid, as in "water 60 C", or add an '
            'option such as "heat capacity 3.8 kJ/kg.K"'
        )
    return float(call.fluid_property("heat capacity", "c_p", "J/(kg·K)"))


def _drops(call: Call, sections: Table, options: Options, has_load: Flags) -> Floats:
    """Each load's temperature drop: its own row's before that of the options. 1 for the others."""
    names = ("supply temperature", "return temperature")
    supply, back = (sections.column(call, name, options.number(name, np.nan)) for name in names)
    has_own = sections.filled(names[0]) | sections.filled(names[1])
    drop = sections.column(call, "temperature drop", options.number("temperature drop", np.nan))
    drop[has_own & ~sections.filled("temperature drop")] = np.nan
    between = np.where(sections.filled("temperature drop") & ~has_own, np.nan, abs(supply - back))
    refuse(
        sections,
        has_load & (abs(drop - between) > 0.01 * drop),
        "its temperature drop differs from its supply less its return; keep one",
    )
    drop = np.where(has_load, np.fmax(drop, between), 1.0)
    refuse(
        sections,
        np.isnan(drop),
        'a heat load needs a temperature drop; add an option such as "70/50 C" or "drop 20 K", '
        'or a column "temperature drop"',
    )
    refuse(sections, drop == 0, "its supply and return temperatures are the same", HydroNumError)
    rows = np.flatnonzero(has_load & ~np.isnan(between)).tolist()
    for (hot, cold), row in {(supply[row], back[row]): row for row in reversed(rows)}.items():
        with within(sections, row):
            _check_temperatures(call, float(hot), float(cold))
    return drop


def _check_temperatures(call: Call, supply: float, back: float) -> None:
    if (state := call.state) is None:
        return
    if not state.is_gas and not state.pressure_stated and state.fluid.name == "water":
        consult("RADIATOR_FLOW", supply - back, supply, back, "water")  # it refuses ice and steam
    if call.working and not min(supply, back) - 1 <= state.temperature <= max(supply, back) + 1:
        call.working.warn(
            doubt(
                f"the properties are those of {state}, but the loads run from {supply:.4g} °C to "
                f"{back:.4g} °C; name the fluid at their mean"
            )
        )
