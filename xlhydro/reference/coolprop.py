"""CoolProp, loaded on first use, quickly and quietly."""

import ctypes
import json
import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from typing import Any

import numpy as np

from xlhydro.core.maths import ZERO_CELSIUS
from xlhydro.trace.working import Real

IF97 = "IF97::Water"
# Building these tables takes about four seconds, and only speeds up saturation states.
_SKIP_TABLES_VARIABLE = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"


def _flush_stdout() -> None:
    """Python's buffer and C's. Text left in either comes out later, wherever the output then leads."""
    with suppress(AttributeError, OSError, ValueError):
        sys.stdout.flush()
    with suppress(AttributeError, OSError):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)


@contextmanager
def _silenced_stdout() -> Iterator[None]:
    """Discard what C code prints: it would land in a user's output or in a pipe's protocol."""
    try:
        saved = os.dup(1)
    except OSError:  # pythonw has no standard output
        yield
        return
    _flush_stdout()
    try:
        with open(os.devnull, "wb") as sink:
            os.dup2(sink.fileno(), 1)
        yield
    finally:
        _flush_stdout()
        os.dup2(saved, 1)
        os.close(saved)


@cache
def library() -> Any:
    ours = _SKIP_TABLES_VARIABLE not in os.environ
    os.environ.setdefault(_SKIP_TABLES_VARIABLE, "1")
    try:
        with _silenced_stdout():
            from CoolProp import CoolProp

            CoolProp.get_global_param_string("FluidsList")  # loads the fluids
    finally:
        if ours:
            del os.environ[_SKIP_TABLES_VARIABLE]
    return CoolProp


@cache
def fluid_names() -> dict[str, str]:
    """CoolProp's pure and pseudo-pure fluids, by each of their names."""
    coolprop = library()
    return {
        alias: name
        for name in sorted(coolprop.get_global_param_string("FluidsList").split(","))
        for alias in (name, *coolprop.get_aliases(name))
    }


@lru_cache(maxsize=1024)
def constant(key: str, fluid: str) -> float:
    return float(library().PropsSI(key, fluid))


def freezing_point(solution: str) -> float:
    """In °C; absolute zero if the fit has none."""
    try:
        return constant("T_freeze", solution) - ZERO_CELSIUS
    except (ValueError, RuntimeError):
        return -ZERO_CELSIUS


def equation_of_state(fluid: str) -> str:
    """The name under which `model` knows a pure fluid. IAPWS-IF97 is a fit to "Water"."""
    return "Water" if fluid == IF97 else fluid


def model(parts: Sequence[tuple[str, float]]) -> Any:
    """The equation of state of these fluids in these mole fractions.

    It holds the last state that it was given, so each user makes its own.
    """
    state = library().AbstractState("HEOS", "&".join(equation_of_state(name) for name, _ in parts))
    if len(parts) > 1:
        state.set_mole_fractions([share for _, share in parts])
    return state


def one_phase(parts: Sequence[tuple[str, float]]) -> Any:
    """As `model`, for states given by density and temperature. It looks for no second phase.

    One is slower to make than to use, so a thread's users share it. Each gives it a state first.
    """
    return _one_phase(tuple(parts), threading.get_ident())


@lru_cache(maxsize=32)
def _one_phase(parts: tuple[tuple[str, float], ...], thread: int) -> Any:
    state = model(parts)
    state.specify_phase(library().iphase_gas)
    return state


@cache
def estimates_viscosity(fluid: str) -> bool:
    """Whether a pure fluid's viscosity comes from a general theory, not a correlation of its own."""
    data = json.loads(library().get_fluid_param_string(equation_of_state(fluid), "JSON"))[0]
    models = data.get("TRANSPORT", {}).get("viscosity", {})
    used = models[0] if isinstance(models, list) else models
    return "type" in used or used.get("higher_order", {}).get("type") == "friction_theory"


def boiling_point(pressure: Real, vapour_share: float, fluid: str) -> Real:
    """In °C, at a pressure in Pa; NaN where there is none. A blend's depends on the share."""
    return (
        _evaluate(key="T", first="Q", x=vapour_share, second="P", y=pressure, fluid=fluid)
        - ZERO_CELSIUS
    )


def latent_heat(pressure: Real, fluid: str) -> Real:
    """In J/kg, at a pressure in Pa; NaN where the fluid does not boil."""
    vapour, liquid = (_evaluate("H", "Q", share, "P", pressure, fluid) for share in (1.0, 0.0))
    return vapour - liquid


def lookup(key: str, kelvin: Real, other: str, value: Real, fluid: str) -> Real:
    """One property at a temperature and one other input; NaN wherever CoolProp has no answer."""
    return _evaluate(key, first="T", x=kelvin, second=other, y=value, fluid=fluid)


def _evaluate(key: str, first: str, x: Real, second: str, y: Real, fluid: str) -> Real:
    props = library().PropsSI
    if type(x) is not np.ndarray and type(y) is not np.ndarray:
        try:
            answer = float(props(key, first, float(x), second, float(y), fluid))
        except (ValueError, RuntimeError):
            return np.nan
        return answer if np.isfinite(answer) else np.nan
    x, y = np.broadcast_arrays(x, y)
    asked = np.isfinite(x + y)
    answers = np.full(x.shape, np.nan)
    if (fluid, first, second) == (IF97, "T", "P"):
        answers[asked] = _water_in_bulk(key, x[asked], y[asked])
        asked &= np.isnan(answers)
    if asked.any():
        # An array call gives inf for a state that fails, and raises only if all of them do.
        with suppress(ValueError, RuntimeError):
            answers[asked] = props(key, first, x[asked], second, y[asked], fluid)
    answers[np.isinf(answers)] = np.nan
    return answers


def _water_in_bulk(key: str, kelvin: Real, pressure: Real) -> Real:
    """The same values as PropsSI in two thirds of its time, but NaN at the saturation line."""
    coolprop = library()
    wanted = np.array([coolprop.get_parameter_index(key)], dtype=np.int32)
    values, status = np.empty((len(kelvin), 1)), np.empty(len(kelvin), dtype=np.int32)
    coolprop.AbstractState(*IF97.split("::")).fast_evaluate(
        coolprop.PT_INPUTS, pressure.astype(float), kelvin.astype(float), wanted, values, status
    )
    return np.where(status == 0, values[:, 0], np.nan)
