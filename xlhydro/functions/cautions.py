"""The warnings that a finished working can give. They are looked for only when it is asked for."""

from collections.abc import Iterator

import numpy as np

from xlhydro.core.friction import AUTO, LAMINAR_LIMIT, TURBULENT_LIMIT
from xlhydro.core.maths import ATMOSPHERE
from xlhydro.core.pressure import air_density, column_pressure
from xlhydro.core.valves import valve_reynolds
from xlhydro.functions.arguments.fitting_losses import fittings_at_low_reynolds
from xlhydro.functions.arguments.fluids import is_liquid
from xlhydro.functions.arguments.gas_lines import GAS_LOSS_SHARE, ROOM, pressure_as_air
from xlhydro.functions.arguments.kind import Context
from xlhydro.functions.arguments.likely_mistakes import likely_mistakes, unmarked_warning
from xlhydro.functions.arguments.pressures import Difference, Level, basis_of
from xlhydro.functions.arguments.states import has_standard_flow
from xlhydro.functions.declaration import Caution
from xlhydro.trace.grades import advice, doubt

SLOWEST_LIQUID, FASTEST_LIQUID = 0.6, 2.4
_MACH_LIMIT_IN_AIR = 103.0
_FASTEST_IN_A_DUCT = 25.0
#: A liquid within this share of its vapour pressure is saturated.
_SATURATED = 0.01
#: IEC 60534's usual pressure recovery factor and style modifier for a globe valve.
GLOBE_VALVE_FL, GLOBE_VALVE_FD = 0.9, 0.46
#: Below this Reynolds number a valve needs about a tenth more Kv.
TURBULENT_VALVE = 3000
#: In m²/s. Makers measure a Kv on water, so it stands for a liquid as thin as this in any valve.
THIN_LIQUID = 5e-6


def recorded(call: Context) -> dict[str, float]:
    assert call.working is not None
    return call.working.values


def transitional_flow(call: Context) -> Iterator[str]:
    reynolds = recorded(call)["Re"]
    if LAMINAR_LIMIT <= reynolds < TURBULENT_LIMIT:
        yield f"the flow is transitional (Re {reynolds:.0f}), where no friction factor is reliable"


def friction_range(call: Context) -> Iterator[str]:
    values = recorded(call)
    reynolds, roughness = values["Re"], values.get("ε_r", 0.0)
    method = call.value("method") if "method" in call.function.positions else AUTO
    name = "colebrook" if method is AUTO else method.name
    if reynolds < LAMINAR_LIMIT:
        return
    low, high = method.reynolds_range
    if reynolds > high or (reynolds < low and method.jumps):
        yield f"Re {reynolds:.4g} is outside the range of {name}, {low:g} to {high:g}"
    low, high = method.roughness_range
    if not low <= roughness <= high:
        yield f"ε/D {roughness:.3g} is outside the range of {name}, {low:g} to {high:g}"


def line_velocity(call: Context) -> Iterator[str]:
    speed = abs(recorded(call)["v"])
    if speed and is_liquid(call) and not SLOWEST_LIQUID <= speed <= FASTEST_LIQUID:
        yield advice(
            f"the velocity, {speed:.3g} m/s, is outside the usual {SLOWEST_LIQUID} to "
            f"{FASTEST_LIQUID} m/s for a liquid line"
        )


def gas_loses(call: Context, most: float) -> str:
    """How much of its pressure a gas loses, in words, if that is more than the share `most`."""
    state = call.state
    share = abs(recorded(call)["Δp"]) / (state.pressure if state else pressure_as_air(call.density))
    if is_liquid(call) or share <= most:
        return ""
    of = "its absolute pressure" if state else "the absolute pressure of air of this density"
    return f"the gas loses {share:.0%} of {of}"


def gas_loss(call: Context) -> Iterator[str]:
    if loses := gas_loses(call, GAS_LOSS_SHARE):
        yield f"{loses}, and above 10% it expands too much; use GAS_PIPE_P2"


def _largest_loss(call: Context) -> float:
    """The largest loss of pressure that a call with a flow was given or has found."""
    function, values = call.function, recorded(call)
    if "Q" not in values:
        return 0.0
    symbols = [param.symbol for param in function.params if isinstance(param.kind, Difference)]
    return max(abs(values.get(symbol, 0.0)) for symbol in (*symbols, "Δp", "p_b"))


def boiling_loss(call: Context) -> Iterator[str]:
    """A loss that takes a liquid from its stated pressure to its vapour pressure, or near it."""
    state, values = call.fluid_state, recorded(call)
    if state is None or not state.pressure_stated or state.is_gas or _has_own_pressure(call):
        return
    if "p_2" in values:  # the outlet's pressure is known, with any lift
        return
    loss, margin = _largest_loss(call), state.pressure - np.nan_to_num(state.vapour_pressure)
    if margin <= _SATURATED * state.pressure:
        # In a line, a saturated liquid's pressure only names its state: it is pumped, or it falls.
        if loss and "L" not in values and "K" not in values:
            yield f"{state} is saturated, so it flashes as it loses pressure; two phases are not covered"
    elif margin < loss:
        yield (
            f"{state} boils once it has lost {margin / 1e5:.3g} bar, and the loss is "
            f"{loss / 1e5:.3g} bar, so it flashes; the result holds only if the inlet's pressure is "
            "higher"
        )
    elif "Kv" in values and loss > GLOBE_VALVE_FL**2 * margin:
        yield (
            f"{state} cavitates and chokes in a valve that loses over about "
            f"{GLOBE_VALVE_FL**2 * margin / 1e5:.3g} bar; use CONTROL_VALVE_KV"
        )


def _has_own_pressure(call: Context) -> bool:
    """Whether the call has pressures at points, which say better whether the liquid boils."""
    return any(
        isinstance(param.kind, Level) and not param.optional for param in call.function.params
    )


def viscous_valve(call: Context) -> Iterator[str]:
    """A Kv is for turbulent flow. The valve's Reynolds number is IEC 60534's, for a globe valve."""
    state, values = call.fluid_state, recorded(call)
    # A table's valves are numbered, as Kv_1 with Q_1.
    numbers = [
        symbol[2:] for symbol in values if symbol.startswith("Kv") and f"Q{symbol[2:]}" in values
    ]
    is_network = "e_Q" in values  # which checks its own valves
    if state is None or not numbers or state.is_gas or is_network:
        return
    viscosity = state.get("viscosity") / state.get("density")
    for number in numbers if viscosity > THIN_LIQUID else ():
        flow, kv = abs(values[f"Q{number}"]), values[f"Kv{number}"]
        reynolds = kv and valve_reynolds(flow, kv, viscosity, GLOBE_VALVE_FL, GLOBE_VALVE_FD)
        if 0 < reynolds < TURBULENT_VALVE:
            yield (
                f"at {viscosity * 1e6:.3g} cSt the flow in the valve is not turbulent (valve Re about "
                f"{reynolds:.0f}), so it loses more than its Kv says; ask the maker for the viscous "
                "correction"
            )
            return


def assumed_gas(call: Context) -> Iterator[str]:
    """A gas with no stated pressure, which may be piped compressed, or as a liquid like propane."""
    state = call.state
    if state is None or state.pressure_stated or not state.is_gas:
        return
    if not has_standard_flow(call):
        if state.fluid.phase == "either" and state.vapour_pressure > 0:
            yield doubt(
                f'{state} is a gas; for the liquid write "liquid" before its name, or a pressure'
            )
    elif (speed := abs(recorded(call).get("v", 0.0))) > _FASTEST_IN_A_DUCT:
        yield doubt(
            f"{state} moves at {speed:.3g} m/s; if the line is under pressure, add that to the "
            'fluid\'s name, such as "7 barg"'
        )


def _absolute(call: Context, symbol: str) -> float:
    """A pressure of the call's basis, as absolute. An unknown basis is taken for gauge."""
    offset = 0.0 if basis_of(call) == "absolute" else float(call.p_atm)
    return recorded(call)[symbol] + offset


def boiling_at(*symbols: str) -> Caution:
    """Warns where one of these pressures is below the named liquid's vapour pressure."""

    def caution(call: Context) -> Iterator[str]:
        state = call.state
        for symbol in symbols if state and is_liquid(call) else ():
            assert state is not None
            if (pressure := _absolute(call, symbol)) < state.vapour_pressure:
                yield _boils(symbol, pressure, state.vapour_pressure)

    return caution


def boiling_at_suction(call: Context) -> Iterator[str]:
    values = recorded(call)
    pressure = values.get("p_s", values["p"])
    if pressure < values["p_v"]:
        yield _boils("the pressure", pressure, values["p_v"])


def no_suction_head(call: Context) -> Iterator[str]:
    if recorded(call)["NPSHA"] <= 0:
        yield "NPSHA is not above zero: the liquid would boil before it reached the pump"


def _boils(what: str, pressure: float, vapour_pressure: float) -> str:
    return (
        f"{what}, {pressure / 1000:.4g} kPa absolute, is below the vapour pressure, "
        f"{vapour_pressure / 1000:.4g} kPa: the liquid would boil or cavitate"
    )


def gas_state_at(symbol: str) -> Caution:
    """Warns where a gas's density was taken at another pressure than the one in the pipe."""

    def caution(call: Context) -> Iterator[str]:
        state = call.state
        if state is None or is_liquid(call):
            return
        readings = [_absolute(call, symbol)] + ([] if basis_of(call) else [recorded(call)[symbol]])
        if all(abs(p - state.pressure) > GAS_LOSS_SHARE * state.pressure for p in readings):
            yield doubt(
                f"the density is that of {state}, but {symbol} is {readings[0] / 1e5:.4g} bara; "
                "state the line's pressure, such as \"7 barg\", in the fluid's name"
            )

    return caution


def mixed_basis(*names: str) -> Caution:
    """Warns of an unmarked pressure, absolute by its name, that stands beside a gauge one."""

    def caution(call: Context) -> Iterator[str]:
        given = {name: call.argument(name) for name in names}
        marks = {name: one.tag and one.tag.point_basis for name, one in given.items()}
        for name, one in given.items():
            is_one_atmosphere = one.tag and one.tag.is_usually_absolute and one.value == ATMOSPHERE
            if (
                marks[name] is None
                and not is_one_atmosphere
                and ("gauge" in marks.values() or one.value == 0)
            ):
                yield unmarked_warning(name, one.typed, one.tag)

    return caution


def gas_riser(call: Context) -> Iterator[str]:
    """Over a height, a gas's gauge pressures and its absolute ones do not differ alike."""
    values = recorded(call)
    if is_liquid(call) or basis_of(call):
        return
    air = column_pressure(values["Δz"], air_density(ROOM))
    if abs(air) > 0.01 * max(abs(values.get(symbol, 0.0)) for symbol in ("p_1", "p_2", "p_b")):
        remedy = "use P_BEFORE_Y with" if call.function.name == "BACK_PRESSURE" else "give"
        yield doubt(
            f"the height term is for absolute pressures, and between gauges the air outside changes "
            f'it by {abs(air):.3g} Pa; for those, {remedy} a marked pressure such as "20 mbarg"'
        )


def fast_unnamed_gas(call: Context) -> Iterator[str]:
    """A plain density gives no speed of sound, so the Mach limit cannot be enforced."""
    values = recorded(call)
    speed = max(abs(values["v_1"]), abs(values["v_2"]))
    if call.state is None and not is_liquid(call) and speed > _MACH_LIMIT_IN_AIR:
        yield f"{speed:.3g} m/s is above Mach 0.3 in air; name the gas, in place of a density, to check it"


def fast_line(call: Context) -> Iterator[str]:
    """The upper half of `line_velocity`, for branches in which a slow flow is usual."""
    if abs(recorded(call)["v"]) > FASTEST_LIQUID:
        yield from line_velocity(call)


#: These follow from the kinds of a call's arguments, so every function has them undeclared.
ALWAYS = (likely_mistakes, boiling_loss, viscous_valve, fittings_at_low_reynolds)
IN_A_LINE = (transitional_flow, friction_range, line_velocity, gas_loss, assumed_gas)
IN_A_HEATING_BRANCH = (transitional_flow, friction_range, fast_line, gas_loss, assumed_gas)
