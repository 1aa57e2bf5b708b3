# Generated from xlhydro/functions/topics by: python -m xlhydro.stub
# fmt: off
from typing import Any, TypeAlias

from xlhydro.errors import HydroError as HydroError
from xlhydro.errors import HydroNumError as HydroNumError
from xlhydro.errors import HydroValueError as HydroValueError
from xlhydro.version import __version__ as __version__

#: A number, text such as "10 m3/h", a pint quantity, or a list or NumPy array of those.
_Argument: TypeAlias = Any
#: A float or a text; for array arguments, an array of those.
_Result: TypeAlias = Any
_Table: TypeAlias = list[list[Any]]

def pipe_velocity(
    flow: _Argument,
    diameter: _Argument,
    unit: _Argument = None,
    density: _Argument = None,
) -> _Result:
    """Mean velocity in a full pipe or duct.

    flow: Volume flow: "10 m3/h", "50 gpm". With density, also a mass flow or a gas's standard flow:
        "5 t/h", "600 Nm3/h". A bare number is m³/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    unit: Unit of the result, such as m/s or ft/s. Default: m/s.
    density: Needed for a mass or standard flow: "820 kg/m3", "saturated steam 10 barg", "air 20 C 7
        barg". A bare number is kg/m³.
    """

def reynolds(
    flow: _Argument,
    diameter: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
) -> _Result:
    """Reynolds number of the flow in a pipe.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". Or the velocity, "2 m/s". A bare number is m³/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    """

def flow_regime(
    reynolds: _Argument,
) -> _Result:
    """The flow regime, as text: laminar below Re 2300, turbulent from 4000, else transitional.

    reynolds: Reynolds number.
    """

def friction_factor(
    reynolds: _Argument,
    relative_roughness: _Argument,
    method: _Argument = None,
) -> _Result:
    """Darcy friction factor, which is four times Fanning's.

    reynolds: Reynolds number.
    relative_roughness: Roughness divided by inside diameter, both in the same unit: 0 to 0.1.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    """

def darcy_dp(
    flow: _Argument,
    diameter: _Argument,
    length: _Argument,
    roughness: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    k: _Argument = None,
    unit: _Argument = None,
    method: _Argument = None,
) -> _Result:
    """Pressure loss in a pipe and its fittings, by Darcy-Weisbach. It leaves out elevation.

    (f·L/D + K)·ρv²/2. Reverse flow gives the same loss with a minus sign. A gradient such as Pa/m
    is the whole loss, that of k included, over the length.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". Or the velocity, "2 m/s". A bare number is m³/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    length: Length of the pipe: "60 m", "200 ft". A bare number is m.
    roughness: Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". A
        bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    k: Sum of the loss coefficients, or the fittings: "4 elbows, gate valve". Default: 0.
    unit: Unit of the result, such as kPa, psi, m or ft of the flowing fluid, Pa/m or ft/100 ft.
        Default: Pa.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    """

def local_dp(
    flow: _Argument,
    diameter: _Argument,
    k: _Argument,
    density: _Argument,
    unit: _Argument = None,
) -> _Result:
    """Pressure loss in fittings and valves, from their loss coefficient K.

    K·ρv²/2, with the sign of the flow.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". Or the velocity, "2 m/s". A bare number is m³/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    k: Sum of the loss coefficients, or the fittings: "4 elbows, gate valve".
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    unit: Unit of the result, such as kPa, bar, psi, or m or ft of the flowing fluid. Default: Pa.
    """

def back_pressure(
    flow: _Argument,
    diameter: _Argument,
    length: _Argument,
    extra_length: _Argument,
    roughness: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    k: _Argument = None,
    dz: _Argument = None,
    unit: _Argument = None,
    method: _Argument = None,
) -> _Result:
    """Pressure needed to push a flow through a line: friction, fittings and lift.

    Inlet minus outlet pressure: the loss over length + extra_length, plus ρg·dz. For a gas that is
    the difference of absolute pressures; P_BEFORE_Y works between gauges.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". Or the velocity, "2 m/s". A bare number is m³/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    length: Length of the pipe: "60 m", "200 ft". A bare number is m.
    extra_length: Equivalent length of the fittings, or 0: "10 m". Do not count them in k as well. A
        bare number is m.
    roughness: Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". A
        bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    k: Sum of the loss coefficients, or the fittings: "4 elbows, gate valve". Default: 0.
    dz: Outlet elevation minus inlet elevation, so a rise is positive: "4 m". A bare number is m.
        Default: 0.
    unit: Unit of the result, such as kPa, bar, psi, or m or ft of the flowing fluid. Default: Pa.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    """

def p_before_y(
    p_y: _Argument,
    flow: _Argument,
    diameter: _Argument,
    length: _Argument,
    dz: _Argument,
    roughness: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    k: _Argument = None,
    unit: _Argument = None,
    method: _Argument = None,
) -> _Result:
    """Pressure needed at the start of a line to deliver a given pressure at a Y fitting.

    p_y + loss + ρg·dz. The Y's own loss is not in it unless it is in k. For a gas between gauge
    pressures, ρ in the last term is less the density of the air outside.

    p_y: Pressure needed at the Y: "3 barg", "45 psi". Gauge or absolute. A bare number is Pa.
    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". Or the velocity, "2 m/s". A bare number is m³/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    length: Length of the pipe: "60 m", "200 ft". A bare number is m.
    dz: Outlet elevation minus inlet elevation, so a rise is positive: "4 m". A bare number is m.
    roughness: Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". A
        bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    k: Sum of the loss coefficients, or the fittings: "4 elbows, gate valve". Default: 0.
    unit: Unit of the result, such as kPa, psi, barg or bara; unmarked keeps the input's basis.
        Default: Pa.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    """

def radiator_dp(
    flow: _Argument,
    diameter: _Argument,
    length: _Argument,
    k: _Argument,
    fluid: _Argument,
    temperature: _Argument,
    roughness: _Argument = None,
    unit: _Argument = None,
    method: _Argument = None,
) -> _Result:
    """Pressure loss in a radiator branch: its pipe, valves and fittings.

    A closed circuit has no net lift, so there is no elevation term.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". Or the velocity, "2 m/s". A bare number is m³/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    length: Flow and return pipe together. A bare number is m.
    k: Sum of the loss coefficients, or the fittings: "4 elbows, gate valve".
    fluid: "water", "seawater", "air", "30% propylene glycol", "25% ethylene glycol by volume", or
        another of CoolProp's fluids. Glycol is by mass unless it says by volume.
    temperature: Temperature: "60 C", "140 F", "333 K". A bare number is °C.
    roughness: Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". A
        bare number is m. Default: copper.
    unit: Unit of the result, such as kPa, psi, m or ft of the flowing fluid, Pa/m or ft/100 ft.
        Default: Pa.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    """

def nozzle_p2(
    p1: _Argument,
    flow: _Argument,
    d1: _Argument,
    d2: _Argument,
    density: _Argument,
    k: _Argument = None,
    dz: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Static pressure at the outlet of a nozzle or reducer, for a liquid or a gas below Mach 0.3.

    p1 + ρ(v1² − v2²)/2 − ρg·dz − K·ρv2²/2. In reverse flow the loss changes sign.

    p1: Static pressure at the inlet: "3 barg", "45 psi". Gauge or absolute. A bare number is Pa.
    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    d1: Inlet diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110 PE100
        SDR 17". A bare number is m.
    d2: Outlet diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110 PE100
        SDR 17". A bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    k: Loss coefficient on the outlet velocity: 0.04 to 0.30 for a well-made nozzle. Or a discharge
        coefficient: "Cd 0.9". Default: 0.
    dz: Outlet elevation minus inlet elevation, so a rise is positive: "4 m". A bare number is m.
        Default: 0.
    unit: Unit of the result, such as kPa, psi, barg or bara; unmarked keeps the input's basis.
        Default: Pa.
    """

def nozzle_flow(
    p1: _Argument,
    p2: _Argument,
    d1: _Argument,
    d2: _Argument,
    density: _Argument,
    k: _Argument = None,
    dz: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Flow through a nozzle from the pressures at its two ends: the inverse of NOZZLE_P2.

    Where the pressures fit a flow in either direction, it gives the one from 1 to 2.

    p1: Static pressure at the inlet: "3 barg", "45 psi". Gauge or absolute. A bare number is Pa.
    p2: Static pressure at the outlet: "3 barg", "45 psi". Gauge or absolute. A bare number is Pa.
    d1: Inlet diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110 PE100
        SDR 17". A bare number is m.
    d2: Outlet diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110 PE100
        SDR 17". A bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    k: Loss coefficient on the outlet velocity: 0.04 to 0.30 for a well-made nozzle. Or a discharge
        coefficient: "Cd 0.9". Default: 0.
    dz: Outlet elevation minus inlet elevation, so a rise is positive: "4 m". A bare number is m.
        Default: 0.
    unit: Unit of the result, such as m3/h, L/s, gpm or kg/s. Default: m³/s.
    """

def nozzle_k(
    p1: _Argument,
    p2: _Argument,
    flow: _Argument,
    d1: _Argument,
    d2: _Argument,
    density: _Argument,
    dz: _Argument = None,
) -> _Result:
    """A nozzle's loss coefficient, on its outlet velocity, from measured pressures and flow.

    K is a small difference of large terms: 1% on the flow moves it by about 0.02.

    p1: Static pressure at the inlet: "3 barg", "45 psi". Gauge or absolute. A bare number is Pa.
    p2: Static pressure at the outlet: "3 barg", "45 psi". Gauge or absolute. A bare number is Pa.
    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    d1: Inlet diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110 PE100
        SDR 17". A bare number is m.
    d2: Outlet diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110 PE100
        SDR 17". A bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    dz: Outlet elevation minus inlet elevation, so a rise is positive: "4 m". A bare number is m.
        Default: 0.
    """

def static_pressure(
    p_gauge: _Argument,
    gauge_height: _Argument,
    line_density: _Argument,
    unit: _Argument = None,
) -> _Result:
    """Static pressure at a pump section, from a gauge that is mounted above or below it.

    p_gauge + ρ·g·gauge_height. A gauge mounted higher reads low, so the column is added. Some
    published guides print this formula but call a gauge below the pump positive; for a gauge 0.4 m
    below the inlet that overstates NPSHA by 0.8 m.

    p_gauge: The gauge's reading: "3 barg", "45 psi". Unmarked is gauge. A bare number is Pa.
    gauge_height: Height of the gauge ABOVE the pump section; negative if it is below. Some guides
        use the opposite sign with this same formula, which is wrong. A bare number is m.
    line_density: What fills the measuring line: the liquid ("water 20 C", 998) or a gas ("air 20
        C", 1.2). A bare number is kg/m³.
    unit: Unit of the result, such as kPa, psi, barg or bara; unmarked keeps the input's basis.
        Default: Pa.
    """

def dynamic_pressure(
    velocity: _Argument,
    density: _Argument,
    unit: _Argument = None,
) -> _Result:
    """Dynamic pressure, ρv²/2. With the unit m or ft it is the velocity head.

    velocity: Velocity: "2 m/s", "6 ft/s". A bare number is m/s.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    unit: Unit of the result, such as kPa, bar, psi, or m or ft of the flowing fluid. Default: Pa.
    """

def total_pressure(
    p_static: _Argument,
    velocity: _Argument,
    density: _Argument,
    z: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Total pressure: static, dynamic and elevation terms together.

    p + ρv²/2 + ρgz. For a gas at a gauge pressure, ρ in the last term is less the density of the
    air outside.

    p_static: Static pressure: "3 barg", "45 psi". Gauge or absolute. A bare number is Pa.
    velocity: Velocity: "2 m/s", "6 ft/s". A bare number is m/s.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    z: Height above the datum. A bare number is m. Default: 0.
    unit: Unit of the result, such as kPa, psi, barg or bara; unmarked keeps the input's basis.
        Default: Pa.
    """

def abs_pressure(
    p_gauge: _Argument,
    p_atm: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Absolute pressure from gauge pressure.

    p_gauge: Gauge pressure: "3 barg", "45 psi". Unmarked is gauge. A bare number is Pa.
    p_atm: Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa.
        Default: 101325 Pa.
    unit: Unit of the result, such as kPa, bara or psia. Default: Pa.
    """

def gauge_pressure(
    p_abs: _Argument,
    p_atm: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Gauge pressure from absolute pressure.

    p_abs: Absolute pressure: "7 bara", "6 barg". Unmarked is absolute. A bare number is Pa.
    p_atm: Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa.
        Default: 101325 Pa.
    unit: Unit of the result, such as kPa, barg or psig. Default: Pa.
    """

def atm_pressure(
    altitude: _Argument,
    unit: _Argument = None,
) -> _Result:
    """Absolute pressure of the standard atmosphere at an altitude.

    As in the standard's own tables, the altitude is taken as geopotential, which is within 0.02% of
    pressure up to 3000 m. The weather moves the real value by a few kPa.

    altitude: Height above sea level, from -5000 to 11000 m: "1500 m", "5000 ft". A bare number is
        m.
    unit: Unit of the result, such as kPa, bara or psia. Default: Pa.
    """

def pump_head(
    p_suction: _Argument,
    p_discharge: _Argument,
    flow: _Argument,
    d_suction: _Argument,
    d_discharge: _Argument,
    density: _Argument,
    dz: _Argument = None,
    unit: _Argument = None,
    suction_gauge_height: _Argument = None,
    discharge_gauge_height: _Argument = None,
    line_density: _Argument = None,
) -> _Result:
    """Total head of a pump, from the static pressures at its suction and discharge.

    (p_d − p_s)/ρg + (v_d² − v_s²)/2g + dz. An unmarked pressure takes the other's basis. Each
    gauge's height is from its own section, and dz is between the sections, not the gauges.

    p_suction: Static pressure at the suction, or its gauge's reading: "3 barg", "45 psi". Gauge or
        absolute. A bare number is Pa.
    p_discharge: Static pressure at the discharge, or its gauge's reading: "3 barg", "45 psi". Gauge
        or absolute. A bare number is Pa.
    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    d_suction: Inside diameter at the suction: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu
        15x1" or "110 PE100 SDR 17". A bare number is m.
    d_discharge: Inside diameter at the discharge: "50 mm", "2 in", or a size such as "DN50 sch 40",
        "Cu 15x1" or "110 PE100 SDR 17". A bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    dz: Height of the discharge above the suction. A bare number is m. Default: 0.
    unit: Unit of the result, such as m or ft of the flowing fluid, or a pressure. Default: m.
    suction_gauge_height: Height of the gauge ABOVE the suction, negative if it is below. The
        pressure is then that gauge's reading. A bare number is m.
    discharge_gauge_height: Height of the gauge ABOVE the discharge, negative if it is below. The
        pressure is then that gauge's reading. A bare number is m.
    line_density: What fills the line to the gauge, if it is not the pumped liquid: "air", "SG
        1.26". A bare number is kg/m³.
    """

def npsha(
    p_suction_abs: _Argument,
    flow: _Argument,
    diameter: _Argument,
    density: _Argument,
    vapour_pressure: _Argument = None,
    p_atm: _Argument = None,
    unit: _Argument = None,
    gauge_height: _Argument = None,
    line_density: _Argument = None,
) -> _Result:
    """Net positive suction head available, from the static pressure at the pump's inlet.

    (p − p_v)/ρg + v²/2g. Give a gauge's reading with its mark, "2.4 psig", and its height in
    gauge_height. Do not nest STATIC_PRESSURE here: its bare result would be read as absolute.

    p_suction_abs: Static pressure at the inlet, or its gauge's reading: "0.9 bara", "-0.2 barg".
        Unmarked is absolute. A bare number is Pa.
    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". Or the velocity, "2 m/s". A bare number is m³/s.
    diameter: Inside diameter at the inlet: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu
        15x1" or "110 PE100 SDR 17". A bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    vapour_pressure: Vapour pressure, absolute: "2.34 kPa". A bare number is Pa. Leave it out only
        if density names a fluid.
    p_atm: Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa.
        Default: 101325 Pa.
    unit: Unit of the result, such as m or ft of the flowing fluid, or a pressure. Default: m.
    gauge_height: Height of the gauge ABOVE the inlet, negative if it is below. The pressure is then
        that gauge's reading. A bare number is m.
    line_density: What fills the line to the gauge, if it is not the pumped liquid: "air", "SG
        1.26". A bare number is kg/m³.
    """

def npsha_tank(
    p_surface_abs: _Argument,
    level: _Argument,
    loss: _Argument,
    density: _Argument,
    vapour_pressure: _Argument = None,
    p_atm: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Net positive suction head available, from the level and pressure in the suction tank.

    (p − p_v)/ρg + level − loss. It may be negative.

    p_surface_abs: Pressure on the liquid's surface: "0 barg" for an open tank, "2.5 bara". Unmarked
        is absolute. A bare number is Pa.
    level: Height of the surface above the pump; negative for a suction lift. A bare number is m.
    loss: Loss in the suction line: "0.6 m", "6 kPa". A bare number is m of the liquid, so use
        DARCY_DP with the unit "m".
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    vapour_pressure: Vapour pressure, absolute: "2.34 kPa". A bare number is Pa. Leave it out only
        if density names a fluid.
    p_atm: Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa.
        Default: 101325 Pa.
    unit: Unit of the result, such as m or ft of the flowing fluid, or a pressure. Default: m.
    """

def pump_power(
    flow: _Argument,
    head: _Argument,
    density: _Argument,
    efficiency: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Power that a pump takes at its shaft; with no efficiency, the hydraulic power.

    ρgQH/η.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    head: Total head, "57.5 m", or the pressure rise, "5.6 bar". A bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    efficiency: Pump efficiency: 0.7 or "70%", not 70. Default: 1.
    unit: Unit of the result, such as W, kW, hp or Btu/h. Default: W.
    """

def specific_speed(
    flow: _Argument,
    head: _Argument,
    speed: _Argument,
    convention: _Argument = None,
) -> _Result:
    """A pump's specific speed, which says what shape of impeller suits a duty.

    N·√Q/H^0.75, at the best efficiency point. For a double-suction impeller, nq takes half the
    flow, and the US figure usually takes all of it: give the flow that you mean.

    flow: Flow at best efficiency: "120 m3/h", "500 gpm". A bare number is m³/s.
    head: Head of one stage: "42 m", "97 ft". A bare number is m.
    speed: Speed of rotation: "2950 rpm". A bare number is rpm.
    convention: "nq" (default; rpm, m³/s and m), "US" (rpm, gpm and ft) or "dimensionless".
    """

def pump_curve(
    curve: _Argument,
    speed_ratio: _Argument = None,
    impeller_ratio: _Argument = None,
    parallel: _Argument = None,
    series: _Argument = None,
    viscosity: _Argument = None,
    speed: _Argument = None,
    bep_flow: _Argument = None,
    stages: _Argument = None,
    density: _Argument = None,
    points: _Argument = None,
    columns: _Argument = None,
) -> _Table:
    """A pump's or a fan's curve at another speed or impeller size, for several together, or on a
    viscous liquid: a table to chart, or to give to PUMP_DUTY.

    The table has a header row, and the curve's own units. Speed and trim follow the affinity laws,
    and viscosity the Hydraulic Institute's method, ANSI/HI 9.6.7. Pumps that run together are
    identical, and the pipework between them loses nothing.

    curve: The maker's curve, in columns or rows headed like Flow [m3/h] and Head [m] or Pressure
        [Pa]. With no headings: flow, then head. One point is taken as the best efficiency point.
    speed_ratio: Running speed over the speed of the curve: 0.8 or "80%". Default: 1.
    impeller_ratio: Trimmed diameter over that of the curve: 0.9 or "90%". Default: 1.
    parallel: How many of the pump run in parallel. Default: 1.
    series: How many of the pump run in series. Default: 1.
    viscosity: The liquid's viscosity, with its unit: "120 cSt". It needs speed and bep_flow.
        Default: that of the fluid named in density, or no correction.
    speed: Speed of the maker's curve: "2950 rpm". A bare number is rpm.
    bep_flow: Flow at best efficiency on the maker's curve: "110 m3/h". A bare number is m³/s.
    stages: How many stages make up the head of the maker's curve. Default: 1.
    density: Density, for a viscosity in cP; or a fluid and its state: "40% MEG -10 C". A bare
        number is kg/m³.
    points: How many evenly spaced points to give, for a smooth chart. Default: the maker's own.
    columns: Other columns of the maker's table to give too: "efficiency, NPSHr, power", or "all".
        Default: none.
    """

def motor_size(
    power: _Argument,
    series: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """The smallest standard motor rating that is at least a given power.

    It adds no margin. Give it the most that the pump can take, which is often at the end of its
    curve. A rating is the power at the motor's shaft.

    power: Shaft power, with any margin: "12.1 kW", "18 hp". A bare number is W.
    series: "IEC" or "NEMA". Default: NEMA if the unit, or without one the power, is in hp; else
        IEC.
    unit: Unit of the result, such as kW or hp. Default: W.
    """

def pump_at(
    curve: _Argument,
    flow: _Argument,
    column: _Argument,
    speed_ratio: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """A pump's head, efficiency, NPSHr or power at a flow, from its maker's table.

    Each column runs smoothly through its own points, and is never extended past them. Speed follows
    the affinity laws. Power is for the maker's liquid, usually water.

    curve: The maker's table, headed like Flow [m3/h], Head [m], Efficiency [%], NPSHr [m] and Power
        [kW]. A column may have gaps.
    flow: Volume flow: "25 m3/h". A bare number is m³/s.
    column: "head", "efficiency", "NPSHr" or "power".
    speed_ratio: Running speed over the speed of the curve: 0.8 or "80%". Default: 1.
    unit: Unit of the result, such as ft, %, kW or hp. Default: m, a fraction or W; Pa for a curve
        of pressures.
    """

def pump_speed(
    curve: _Argument,
    flow: _Argument,
    head: _Argument,
) -> _Result:
    """The speed at which a pump gives a flow at a head, as a ratio to the speed of its curve.

    By the affinity laws, on the falling part of the curve, which is never extended. Multiply the
    curve's speed by it for rpm.

    curve: The maker's curve, in columns or rows headed like Flow [m3/h] and Head [m] or Pressure
        [Pa]. With no headings: flow, then head. One point is taken as the best efficiency point.
    flow: Volume flow: "25 m3/h". A bare number is m³/s.
    head: Head: "15 m"; or, for a curve of pressures, a pressure. A bare number is m.
    """

def fluid_density(
    fluid: _Argument,
    temperature: _Argument = None,
    pressure_abs: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Density of a named fluid.

    With the unit SG, a liquid's is on water and a gas's on air.

    fluid: "water", "seawater", "air", "30% propylene glycol", "25% ethylene glycol by volume", or
        another of CoolProp's fluids. Glycol is by mass unless it says by volume.
    temperature: Temperature: "60 C", "140 F", "333 K". A bare number is °C. Or "saturated". It may
        stand in fluid instead.
    pressure_abs: Pressure: "7 barg", "8 bara". Unmarked is absolute; a bare number is Pa. Default:
        one atmosphere, or enough to keep a hot liquid from boiling.
    unit: Unit of the result, such as kg/m3, lb/ft3 or SG. Default: kg/m³.
    """

def fluid_viscosity(
    fluid: _Argument,
    temperature: _Argument = None,
    pressure_abs: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Viscosity of a named fluid.

    Dynamic viscosity; with the unit cSt or m2/s, kinematic.

    fluid: "water", "seawater", "air", "30% propylene glycol", "25% ethylene glycol by volume", or
        another of CoolProp's fluids. Glycol is by mass unless it says by volume.
    temperature: Temperature: "60 C", "140 F", "333 K". A bare number is °C. Or "saturated". It may
        stand in fluid instead.
    pressure_abs: Pressure: "7 barg", "8 bara". Unmarked is absolute; a bare number is Pa. Default:
        one atmosphere, or enough to keep a hot liquid from boiling.
    unit: Unit of the result, such as mPa.s, cP or Pa.s. Default: Pa·s.
    """

def fluid_vapour_pressure(
    fluid: _Argument,
    temperature: _Argument = None,
    pressure_abs: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Vapour pressure of a named fluid.

    Absolute. A glycol or a brine is given water's, which errs on the safe side for NPSHA.

    fluid: "water", "seawater", "air", "30% propylene glycol", "25% ethylene glycol by volume", or
        another of CoolProp's fluids. Glycol is by mass unless it says by volume.
    temperature: Temperature: "60 C", "140 F", "333 K". A bare number is °C. Or "saturated". It may
        stand in fluid instead.
    pressure_abs: Pressure: "7 barg", "8 bara". Unmarked is absolute; a bare number is Pa. Default:
        one atmosphere, or enough to keep a hot liquid from boiling.
    unit: Unit of the result, such as Pa, kPa, bar or psi. Default: Pa.
    """

def fluid_vapor_pressure(
    fluid: _Argument,
    temperature: _Argument = None,
    pressure_abs: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Vapour pressure of a named fluid.

    Absolute. A glycol or a brine is given water's, which errs on the safe side for NPSHA.

    fluid: "water", "seawater", "air", "30% propylene glycol", "25% ethylene glycol by volume", or
        another of CoolProp's fluids. Glycol is by mass unless it says by volume.
    temperature: Temperature: "60 C", "140 F", "333 K". A bare number is °C. Or "saturated". It may
        stand in fluid instead.
    pressure_abs: Pressure: "7 barg", "8 bara". Unmarked is absolute; a bare number is Pa. Default:
        one atmosphere, or enough to keep a hot liquid from boiling.
    unit: Unit of the result, such as Pa, kPa, bar or psi. Default: Pa.
    """

def fluid_heat_capacity(
    fluid: _Argument,
    temperature: _Argument = None,
    pressure_abs: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Heat capacity of a named fluid.

    Specific heat at constant pressure.

    fluid: "water", "seawater", "air", "30% propylene glycol", "25% ethylene glycol by volume", or
        another of CoolProp's fluids. Glycol is by mass unless it says by volume.
    temperature: Temperature: "60 C", "140 F", "333 K". A bare number is °C. Or "saturated". It may
        stand in fluid instead.
    pressure_abs: Pressure: "7 barg", "8 bara". Unmarked is absolute; a bare number is Pa. Default:
        one atmosphere, or enough to keep a hot liquid from boiling.
    unit: Unit of the result, such as kJ/kg.K or Btu/lb.F. Default: J/(kg·K).
    """

def pipe_id(
    size: _Argument,
    schedule: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Inside diameter of a standard pipe or tube.

    size: Size: "DN50", "NPS 2", "DN50 sch 40", "110 PE100 SDR 17", "Cu 15x1". A bare steel size is
        NPS, in inches.
    schedule: Schedule or series: 40, "STD", "10S", "type L", "EN 10255 medium", "PE100 SDR 17",
        "C900 DR 18". It may stand in size instead.
    unit: Unit of the result, such as mm, m, in or ft. Default: m.
    """

def pipe_roughness(
    material: _Argument,
    unit: _Argument = None,
) -> _Result:
    """Absolute roughness of a pipe material.

    material: Material: "commercial steel", "stainless steel", "copper", "PVC", "PE", "cast iron",
        "aged cast iron", "galvanised steel", "ductile iron", "concrete"…
    unit: Unit of the result, such as mm, m, in or ft. Default: m.
    """

def hydro_convert(
    value: _Argument,
    from_unit: _Argument,
    to_unit: _Argument,
    p_atm: _Argument = None,
) -> _Result:
    """Converts a number from one unit to another, gauge and absolute pressure included.

    p_atm is added or taken off only when one unit is marked gauge and the other absolute. Beside a
    gauge unit, atm and torr are absolute. Temperatures are converted as readings, not as
    differences.

    value: The number, without its unit.
    from_unit: The unit that it is in: "gpm", "psig", "°F".
    to_unit: The unit that is wanted: "m3/h", "bara", "°C".
    p_atm: Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa.
        Default: 101325 Pa.
    """

def own_liquid(
    table: _Argument,
    name: _Argument = None,
    temperature: _Argument = None,
) -> _Result:
    """A liquid's table as text, to use like a fluid's name: in a calc sheet's Fluid cell, or with a
    temperature as a density.

    A function with a fluid and a temperature also takes the table itself. A table is never
    extended.

    table: A table headed like Temperature [C], Density [kg/m3], Viscosity [cP], Vapour pressure
        [kPa] and Heat capacity [kJ/kg.K]. A column may have gaps, or be left out.
    name: What to call it. Default: "own liquid".
    temperature: Temperature: "60 C", "140 F", "333 K". A bare number is °C. With it, the text is
        the liquid's state, for a density argument.
    """

def fluid_saturation_temperature(
    fluid: _Argument,
    pressure_abs: _Argument,
    unit: _Argument = None,
) -> _Result:
    """The temperature at which a pure fluid boils or condenses, at a pressure.

    For a blend such as R407C it is the dew point; "liquid R407C" gives the bubble point.

    fluid: "water", "steam", "ammonia", "R134a" or another of CoolProp's pure fluids.
    pressure_abs: Pressure: "7 bara", "6 barg". Unmarked is absolute. A bare number is Pa.
    unit: Unit of the result, such as °C, °F or K. Default: °C.
    """

def fluid_enthalpy(
    fluid: _Argument,
    temperature: _Argument = None,
    pressure_abs: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Specific enthalpy of a named fluid.

    Water and steam count from the liquid at its triple point, as steam tables do. Other fluids
    count from CoolProp's own zero, so use only differences for one fluid.

    fluid: "water", "seawater", "air", "30% propylene glycol", "25% ethylene glycol by volume", or
        another of CoolProp's fluids. Glycol is by mass unless it says by volume.
    temperature: Temperature: "60 C", "140 F", "333 K". A bare number is °C. Or "saturated". It may
        stand in fluid instead.
    pressure_abs: Pressure: "7 barg", "8 bara". Unmarked is absolute; a bare number is Pa. Default:
        one atmosphere, or enough to keep a hot liquid from boiling.
    unit: Unit of the result, such as kJ/kg or Btu/lb. Default: J/kg.
    """

def fluid_latent_heat(
    fluid: _Argument,
    temperature: _Argument = None,
    pressure_abs: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Heat that boils or condenses a pure fluid, at a temperature or at a pressure.

    Give the temperature or the pressure. If both are given, they must be those of one boiling
    point.

    fluid: "water", "steam", "ammonia", "R134a" or another of CoolProp's pure fluids.
    temperature: Temperature: "60 C", "140 F", "333 K". A bare number is °C. Or "saturated". It may
        stand in fluid instead.
    pressure_abs: Pressure, in place of the temperature: "7 barg". Unmarked is absolute; a bare
        number is Pa.
    unit: Unit of the result, such as kJ/kg or Btu/lb. Default: J/kg.
    """

def pipe_flow(
    dp: _Argument,
    diameter: _Argument,
    length: _Argument,
    roughness: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    k: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """The flow at which a pipe has a given pressure loss: the inverse of DARCY_DP.

    A negative loss gives reverse flow.

    dp: Loss to friction and fittings, without lift: "20 kPa", a head of the fluid, "2 m", or a
        gradient: "250 Pa/m", "4 ft/100 ft". A bare number is Pa.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    length: Length of the pipe: "60 m", "200 ft". A bare number is m.
    roughness: Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". A
        bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    k: Sum of the loss coefficients, or the fittings: "4 elbows, gate valve". Default: 0.
    unit: Unit of the result, such as m3/h, L/s, gpm or kg/s, or m/s for the velocity. Default:
        m³/s.
    """

def pipe_diameter(
    dp: _Argument,
    flow: _Argument,
    length: _Argument,
    roughness: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    k: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """The inside diameter in which a flow has a given pressure loss: the inverse of DARCY_DP.

    PIPE_SELECT takes the result to the next standard size.

    dp: Loss to friction and fittings, without lift: "20 kPa", a head of the fluid, "2 m", or a
        gradient: "250 Pa/m", "4 ft/100 ft". A bare number is Pa.
    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    length: Length of the pipe: "60 m", "200 ft". A bare number is m.
    roughness: Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". A
        bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    k: Sum of the fittings' loss coefficients. Default: 0.
    unit: Unit of the result, such as mm, m, in or ft. Default: m.
    """

def pipe_select(
    min_diameter: _Argument,
    schedule: _Argument,
) -> _Result:
    """The smallest standard pipe with at least a given bore, as text that a diameter accepts.

    It offers every size in the standard, rarely stocked ones such as DN90 and DN125 too.

    min_diameter: The least bore: "51 mm". A bare number is m.
    schedule: Schedule or series: 40, "STD", "10S", "type L", "EN 10255 medium", "PE100 SDR 17",
        "C900 DR 18". Or "duct", for round ducts.
    """

def hazen_williams_head(
    flow: _Argument,
    diameter: _Argument,
    length: _Argument,
    c: _Argument,
    unit: _Argument = None,
) -> _Result:
    """Head loss of cold water in a pipe, by the Hazen-Williams formula.

    10.67·L·Q^1.852/(C^1.852·D^4.8704). It knows no viscosity, so for anything but water near room
    temperature use DARCY_DP.

    flow: Volume flow, "200 gpm", or the velocity, "2 m/s". A bare number is m³/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    length: Length of the pipe: "60 m", "200 ft". A bare number is m.
    c: Hazen-Williams coefficient: about 150 for plastic, 120 for steel, 100 for old iron.
    unit: Unit of the result, such as m, ft, psi, bar, m/km or psi/100 ft. Default: m.
    """

def fitting_k(
    fittings: _Argument,
    diameter: _Argument,
    reynolds: _Argument = None,
) -> _Result:
    """Sum of the loss coefficients of a list of fittings and valves.

    Some names are "elbow 90" (threaded), "elbow 90 long radius", "elbow 45", "bend 90 r/D 3", "tee
    run", "tee branch", "gate valve", "ball valve", "swing check valve", "gate valve 1/2 open",
    "strainer", "entrance" and "exit". A maker's figure is "K 2.5", "Kv 16" or "Cv 20". A reducer or
    expander goes "from" or "to" its other bore, and is sudden unless it has an included angle, as
    in "reducer to 40 mm at 30°". Every K refers to the velocity in diameter.

    fittings: Text such as "4 x elbow 90, gate valve, reducer from 80 mm, K 2.5, exit", or a range
        of names beside their counts. "none" is 0.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". A bare number is m.
    reynolds: Reynolds number, for Darby's 3-K method, which holds in laminar flow too. Without it,
        Crane's method for turbulent flow.
    """

def equivalent_length(
    k: _Argument,
    diameter: _Argument,
    friction_factor: _Argument,
    unit: _Argument = None,
) -> _Result:
    """The length of straight pipe that loses as much as fittings of a given K.

    K·D/f.

    k: Sum of the loss coefficients, or the fittings: "4 elbows, gate valve".
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". A bare number is m.
    friction_factor: Darcy friction factor of the pipe; see FRICTION_FACTOR.
    unit: Unit of the result, such as mm, m, in or ft. Default: m.
    """

def kv_dp(
    flow: _Argument,
    kv: _Argument,
    density: _Argument,
    unit: _Argument = None,
) -> _Result:
    """Pressure loss across a valve of known Kv.

    1 bar × (ρ/999.1) × (Q/Kv)², with Q in m³/h. Kv is 0.865 × Cv. A gas may lose up to 10% of its
    absolute pressure; beyond that use GAS_VALVE_KV.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    kv: Flow coefficient: m³/h of water at a loss of 1 bar. Or "Kvs 6.3", "Cv 8".
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    unit: Unit of the result, such as kPa, bar, psi, or m or ft of the flowing fluid. Default: Pa.
    """

def kv_flow(
    dp: _Argument,
    kv: _Argument,
    density: _Argument,
    unit: _Argument = None,
) -> _Result:
    """Flow through a valve of known Kv at a given loss: the inverse of KV_DP.

    A negative loss gives reverse flow. It does not allow for a liquid's choking. A gas may lose up
    to 10% of its absolute pressure; beyond that use GAS_VALVE_KV.

    dp: Loss across the valve: "20 kPa", "3 psi", or a head of the fluid, "2 m". A bare number is
        Pa.
    kv: Flow coefficient: m³/h of water at a loss of 1 bar. Or "Kvs 6.3", "Cv 8".
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    unit: Unit of the result, such as m3/h, L/s, gpm or kg/s. Default: m³/s.
    """

def valve_kv(
    flow: _Argument,
    dp: _Argument,
    density: _Argument,
) -> _Result:
    """The Kv, in m³/h at 1 bar, that passes a flow with a given loss.

    It does not allow for a liquid that chokes; CONTROL_VALVE_KV does. A gas may lose up to 10% of
    its absolute pressure; beyond that use GAS_VALVE_KV.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    dp: Loss across the valve: "20 kPa", "3 psi", or a head of the fluid, "2 m". A bare number is
        Pa.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    """

def valve_cv(
    flow: _Argument,
    dp: _Argument,
    density: _Argument,
) -> _Result:
    """The Cv, in US gpm at 1 psi, that passes a flow with a given loss.

    A gas may lose up to 10% of its absolute pressure; beyond that use GAS_VALVE_KV.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    dp: Loss across the valve: "20 kPa", "3 psi", or a head of the fluid, "2 m". A bare number is
        Pa.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    """

def valve_authority(
    dp_valve: _Argument,
    dp_rest: _Argument,
) -> _Result:
    """A control valve's authority: its share of the circuit's loss when it is fully open.

    dp_valve/(dp_valve + dp_rest). Both are pressures, or both are heads.

    dp_valve: Loss across the open valve: "20 kPa", "3 psi", or a head of the fluid, "2 m". A bare
        number is Pa.
    dp_rest: Loss in the rest of the circuit: "20 kPa", "3 psi", or a head of the fluid, "2 m". A
        bare number is Pa.
    """

def control_valve_kv(
    flow: _Argument,
    p1_abs: _Argument,
    p2_abs: _Argument,
    density: _Argument,
    fl: _Argument,
    vapour_pressure: _Argument = None,
    critical_pressure: _Argument = None,
) -> _Result:
    """The Kv that a control valve needs for a liquid, by IEC 60534, with choking.

    For turbulent flow through a valve of the pipe's own size: no reducers, no viscous correction.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    p1_abs: Inlet pressure: "7 bara", "6 barg". Unmarked is absolute. A bare number is Pa.
    p2_abs: Outlet pressure: "7 bara", "6 barg". Unmarked is absolute. A bare number is Pa.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    fl: The valve's pressure recovery factor: about 0.9 for a globe valve, 0.6 for a ball valve.
    vapour_pressure: Vapour pressure, absolute: "2.34 kPa". A bare number is Pa. Leave it out only
        if density names a fluid.
    critical_pressure: The liquid's critical pressure, absolute: "22.064 MPa" for water. A bare
        number is Pa. Leave it out only if density names a fluid.
    """

def gas_valve_kv(
    flow: _Argument,
    p1_abs: _Argument,
    p2_abs: _Argument,
    gas: _Argument,
    temperature: _Argument,
    xt: _Argument,
) -> _Result:
    """The Kv that a control valve needs for a gas or steam, by IEC 60534, with choking.

    For turbulent flow through a valve of the pipe's own size. Cv is 1.156 × Kv. Nm3 is at 0 °C, Sm3
    at 15 °C and scf at 60 °F, all at one atmosphere.

    flow: Mass flow, "0.5 kg/s", or standard volume flow: "1000 Nm3/h", "600 scfm", "150 L/s FAD". A
        bare number is kg/s.
    p1_abs: Inlet pressure: "7 bara", "6 barg". Unmarked is absolute. A bare number is Pa.
    p2_abs: Outlet pressure: "7 bara", "6 barg". Unmarked is absolute. A bare number is Pa.
    gas: "air", "steam", "nitrogen" or another of CoolProp's gases; natural gas by its SG on air,
        "SG 0.6"; or a mixture by mole, "90% methane 10% ethane".
    temperature: At the inlet. Temperature: "60 C", "140 F", "333 K". A bare number is °C. For
        saturated steam, "saturated".
    xt: The valve's pressure differential ratio factor, from its maker: about 0.7 for a globe valve,
        0.3 for a butterfly valve.
    """

def orifice_flow(
    dp: _Argument,
    diameter: _Argument,
    bore: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    taps: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Flow through an orifice plate, nozzle or venturi from its differential pressure, by ISO 5167.

    A plate's bore is 0.1 to 0.75 of the pipe's, and Re at least 5000. A gas is named with its
    upstream state, and its volume flow is at that state.

    dp: Differential pressure between the taps: "20 kPa", "3 psi", or a head of the fluid, "2 m". A
        bare number is Pa.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". A bare number is m.
    bore: Bore of the orifice or throat: "50 mm". A bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    taps: An orifice plate's taps: "corner" (default), "flange", "D and D/2". Or another meter: "ISA
        1932 nozzle", "long radius nozzle", "venturi nozzle", "machined venturi", "as cast venturi",
        "rough welded venturi".
    unit: Unit of the result, such as m3/h, L/s, gpm or kg/s. Default: m³/s.
    """

def orifice_bore(
    flow: _Argument,
    dp: _Argument,
    diameter: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    taps: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Bore of the orifice plate, nozzle or venturi that gives a differential pressure at a flow, by
    ISO 5167.

    The inverse of ORIFICE_FLOW, with its limits. dp is what the taps read, which is more than the
    permanent loss. The bore is at the flowing temperature. A gas is named with its upstream state,
    and its volume flow is at that state.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    dp: Differential pressure between the taps: "20 kPa", "3 psi", or a head of the fluid, "2 m". A
        bare number is Pa.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". A bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    taps: An orifice plate's taps: "corner" (default), "flange", "D and D/2". Or another meter: "ISA
        1932 nozzle", "long radius nozzle", "venturi nozzle", "machined venturi", "as cast venturi",
        "rough welded venturi".
    unit: Unit of the result, such as mm, m, in or ft. Default: m.
    """

def orifice_dp(
    flow: _Argument,
    diameter: _Argument,
    bore: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    taps: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Differential pressure between the taps of an orifice plate, nozzle or venturi, by ISO 5167.

    The inverse of ORIFICE_FLOW, with its limits. Some of it is regained downstream; ORIFICE_LOSS
    gives what is not. A gas is named with its upstream state, and its volume flow is at that state.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". A bare number is m.
    bore: Bore of the orifice or throat: "50 mm". A bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    taps: An orifice plate's taps: "corner" (default), "flange", "D and D/2". Or another meter: "ISA
        1932 nozzle", "long radius nozzle", "venturi nozzle", "machined venturi", "as cast venturi",
        "rough welded venturi".
    unit: Unit of the result, such as kPa, bar, psi, or m or ft of the flowing fluid. Default: Pa.
    """

def orifice_loss(
    flow: _Argument,
    diameter: _Argument,
    bore: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    taps: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Permanent pressure loss of an orifice plate, nozzle or venturi, by ISO 5167.

    From about one diameter upstream to six downstream: the loss to add to a line's. It has the
    limits of ORIFICE_FLOW. A gas is named with its upstream state, and its volume flow is at that
    state.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". A bare number is m.
    bore: Bore of the orifice or throat: "50 mm". A bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    taps: An orifice plate's taps: "corner" (default), "flange", "D and D/2". Or another meter: "ISA
        1932 nozzle", "long radius nozzle", "venturi nozzle", "machined venturi", "as cast venturi",
        "rough welded venturi".
    unit: Unit of the result, such as kPa, bar, psi, or m or ft of the flowing fluid. Default: Pa.
    """

def restriction_bore(
    flow: _Argument,
    dp: _Argument,
    diameter: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Bore of the thin, sharp-edged restriction orifice that loses a given pressure at a flow.

    The inverse of ORIFICE_LOSS with corner taps, carried on to small bores and to choking. A liquid
    that would flash is #NUM!. A plate as thick as its bore passes more. A gas is named with its
    upstream state, and its volume flow is at that state.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    dp: Permanent loss: "20 kPa", "3 psi", or a head of the fluid, "2 m". A bare number is Pa.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". A bare number is m.
    density: The fluid at its upstream state: "water 20 C 6 barg", "air 20 C 7 barg". With a
        density, "998 kg/m3", cavitation is not checked. A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    unit: Unit of the result, such as mm, m, in or ft. Default: m.
    """

def mach_number(
    velocity: _Argument,
    gas: _Argument,
    temperature: _Argument,
) -> _Result:
    """A gas's velocity over its speed of sound.

    At one atmosphere, unless gas states a pressure, as in "air 7 barg".

    velocity: Velocity: "2 m/s", "6 ft/s". A bare number is m/s.
    gas: "air", "steam", "nitrogen" or another of CoolProp's gases; natural gas by its SG on air,
        "SG 0.6"; or a mixture by mole, "90% methane 10% ethane".
    temperature: Static temperature. Temperature: "60 C", "140 F", "333 K". A bare number is °C. For
        saturated steam, "saturated".
    """

def critical_pressure_ratio(
    gamma: _Argument,
) -> _Result:
    """The ratio of absolute pressures, back over upstream, at and below which a nozzle chokes.

    gamma: Ratio of specific heats, cp/cv: 1.4 for air.
    """

def gas_nozzle_flow(
    p0_abs: _Argument,
    p_back_abs: _Argument,
    diameter: _Argument,
    gas: _Argument,
    temperature: _Argument,
    cd: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Mass flow of a gas through a convergent nozzle, isentropic, choked or not.

    It follows the real gas. If over 5% of it would condense, it is #NUM!. Nm3 is at 0 °C, Sm3 at 15
    °C and scf at 60 °F, all at one atmosphere.

    p0_abs: Upstream pressure, of the gas at rest: "7 bara", "6 barg". Unmarked is absolute. A bare
        number is Pa.
    p_back_abs: Pressure that the nozzle discharges into: "0 barg" for the open air, "2 bara".
        Unmarked is absolute. A bare number is Pa.
    diameter: Diameter of the throat: "5 mm". A bare number is m.
    gas: "air", "steam", "nitrogen" or another of CoolProp's gases; natural gas by its SG on air,
        "SG 0.6"; or a mixture by mole, "90% methane 10% ethane".
    temperature: Upstream, at rest. Temperature: "60 C", "140 F", "333 K". A bare number is °C. For
        saturated steam, "saturated".
    cd: Discharge coefficient. Default: 1.
    unit: Unit of the result, such as kg/h, lb/h, Nm3/h, Sm3/h, scfm or L/s FAD. Default: kg/s.
    """

def gas_pipe_p2(
    p1_abs: _Argument,
    mass_flow: _Argument,
    diameter: _Argument,
    length: _Argument,
    roughness: _Argument,
    gas: _Argument,
    temperature: _Argument,
    k: _Argument = None,
    unit: _Argument = None,
    model: _Argument = None,
) -> _Result:
    """Outlet pressure of a level gas pipe, in isothermal or adiabatic flow.

    It follows the real gas, and includes its acceleration. A flow that would choke is #NUM!;
    GAS_PIPE_FLOW gives the most that passes. Nm3 is at 0 °C, Sm3 at 15 °C and scf at 60 °F, all at
    one atmosphere.

    p1_abs: Inlet pressure: "7 bara", "6 barg". Unmarked is absolute. A bare number is Pa.
    mass_flow: Mass flow, "0.5 kg/s", or standard volume flow: "1000 Nm3/h", "600 scfm", "150 L/s
        FAD". Or the inlet velocity, "20 m/s". A bare number is kg/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    length: Length of the pipe: "60 m", "200 ft". A bare number is m.
    roughness: Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". A
        bare number is m.
    gas: "air", "steam", "nitrogen" or another of CoolProp's gases; natural gas by its SG on air,
        "SG 0.6"; or a mixture by mole, "90% methane 10% ethane".
    temperature: Static, at the inlet. Temperature: "60 C", "140 F", "333 K". A bare number is °C.
        For saturated steam, "saturated".
    k: Sum of the loss coefficients, or the fittings: "4 elbows, gate valve". Default: 0.
    unit: Unit of the result, such as kPa, barg or psia; unmarked keeps the inlet's basis. Default:
        Pa.
    model: "isothermal" (default), for a long line; or "adiabatic", for a short or insulated one.
    """

def gas_pipe_flow(
    p1_abs: _Argument,
    p2_abs: _Argument,
    diameter: _Argument,
    length: _Argument,
    roughness: _Argument,
    gas: _Argument,
    temperature: _Argument,
    k: _Argument = None,
    unit: _Argument = None,
    model: _Argument = None,
) -> _Result:
    """Mass flow through a level gas pipe or vent between two pressures, choked or not.

    It follows the real gas. If p1_abs is a vessel's, put the entrance and the exit loss in k, as
    Crane does: the exit's 1 then stands for the gas's acceleration from rest. Nm3 is at 0 °C, Sm3
    at 15 °C and scf at 60 °F, all at one atmosphere.

    p1_abs: Static pressure in the inlet: "7 bara", "6 barg". Unmarked is absolute. A bare number is
        Pa.
    p2_abs: Pressure that the pipe discharges into: "0 barg" for the open air, "2 bara". Unmarked is
        absolute. A bare number is Pa.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    length: Length of the pipe: "60 m", "200 ft". A bare number is m.
    roughness: Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". A
        bare number is m.
    gas: "air", "steam", "nitrogen" or another of CoolProp's gases; natural gas by its SG on air,
        "SG 0.6"; or a mixture by mole, "90% methane 10% ethane".
    temperature: Static, at the inlet. Temperature: "60 C", "140 F", "333 K". A bare number is °C.
        For saturated steam, "saturated".
    k: Sum of the loss coefficients, or the fittings: "4 elbows, gate valve". Default: 0.
    unit: Unit of the result, such as kg/h, lb/h, Nm3/h, Sm3/h, scfm or L/s FAD. Default: kg/s.
    model: "isothermal" (default), for a long line; or "adiabatic", for a short or insulated one.
    """

def gas_pipe_p1(
    p2_abs: _Argument,
    mass_flow: _Argument,
    diameter: _Argument,
    length: _Argument,
    roughness: _Argument,
    gas: _Argument,
    temperature: _Argument,
    k: _Argument = None,
    unit: _Argument = None,
    model: _Argument = None,
) -> _Result:
    """Inlet pressure that drives a gas through a level pipe or vent, choked or not: a relief
    valve's built-up back pressure.

    The pressure is static, and the working gives the outlet's Mach number. Leave the exit loss out
    of k: the velocity at the outlet is counted already. Nm3 is at 0 °C, Sm3 at 15 °C and scf at 60
    °F, all at one atmosphere.

    p2_abs: Pressure that the pipe discharges into: "0 barg" for the open air, "2 bara". Unmarked is
        absolute. A bare number is Pa.
    mass_flow: Mass flow, "0.5 kg/s", or standard volume flow: "1000 Nm3/h", "600 scfm", "150 L/s
        FAD". A bare number is kg/s.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    length: Length of the pipe: "60 m", "200 ft". A bare number is m.
    roughness: Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". A
        bare number is m.
    gas: "air", "steam", "nitrogen" or another of CoolProp's gases; natural gas by its SG on air,
        "SG 0.6"; or a mixture by mole, "90% methane 10% ethane".
    temperature: Static, at the inlet. Temperature: "60 C", "140 F", "333 K". A bare number is °C.
        For saturated steam, "saturated".
    k: Sum of the loss coefficients, or the fittings: "4 elbows, gate valve". Default: 0.
    unit: Unit of the result, such as kPa, barg or psia; unmarked keeps the basis of p2_abs.
        Default: Pa.
    model: "isothermal" (default), for a long line; or "adiabatic", for a short or insulated one.
    """

def radiator_flow(
    heat: _Argument,
    t_supply: _Argument,
    t_return: _Argument,
    fluid: _Argument,
    unit: _Argument = None,
) -> _Result:
    """The volume flow that delivers a heat output between a supply and a return temperature.

    Properties are at the mean temperature. For cooling, give the heat as negative, or in tons or
    kWr.

    heat: Heat output: "1.5 kW", "5000 Btu/h". A bare number is W.
    t_supply: Supply temperature: "60 C", "140 F", "333 K". A bare number is °C.
    t_return: Return temperature: "60 C", "140 F", "333 K". A bare number is °C.
    fluid: "water", "seawater", "air", "30% propylene glycol", "25% ethylene glycol by volume", or
        another of CoolProp's fluids. Glycol is by mass unless it says by volume.
    unit: Unit of the result, such as m3/h, L/s, gpm or kg/s. Default: m³/s.
    """

def balance_kv(
    flows: _Argument,
    dps: _Argument,
    density: _Argument,
    min_valve_dp: _Argument = None,
) -> _Table:
    """The Kv to set on each branch's balancing valve, so that every branch gets its design flow.

    One Kv for each branch, laid out like flows. A branch that is blank in both lists stays empty.
    The pump must give the largest of dps, plus min_valve_dp.

    flows: Design flow of each branch: a row, a column, or a column beside its units. A bare number
        is m³/s.
    dps: Loss round each branch's whole circuit at design flow, without its balancing valve. A bare
        number is Pa.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    min_valve_dp: Loss across the valve of the index circuit, the one that loses most. Default: "3
        kPa".
    """

def balance_circuits(
    circuits: _Argument,
    t_supply: _Argument,
    t_return: _Argument,
    fluid: _Argument,
    roughness: _Argument = None,
    min_valve_dp: _Argument = None,
    units: _Argument = None,
    method: _Argument = None,
    flow_ratio: _Argument = None,
) -> _Table:
    """Balances heating or cooling circuits in parallel: each one's flow and losses, the index
    circuit, and the Kv to set on each valve.

    A header row, then each circuit's results level with its own row. The pump must give the index
    circuit's loss, its valve's, and that of the mains. A bad row has errors, with the reason in the
    last column. The other rows keep their flows and losses, but get no setting until it is mended.

    circuits: A table with headings: circuit, heat, length (flow and return) and bore, and if needed
        k, material, emitter loss and Kvs (of an open control valve). Units go in the headings, as
        in Heat [kW].
    t_supply: Supply temperature: "60 C", "140 F", "333 K". A bare number is °C.
    t_return: Return temperature: "60 C", "140 F", "333 K". A bare number is °C.
    fluid: "water", "seawater", "air", "30% propylene glycol", "25% ethylene glycol by volume", or
        another of CoolProp's fluids. Glycol is by mass unless it says by volume.
    roughness: Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". A
        bare number is m. Default: copper.
    min_valve_dp: Loss across the valve of the index circuit, the one that loses most. Default: "3
        kPa".
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    flow_ratio: Multiplies every flow, and each emitter's loss by its square, to try another
        temperature drop. Default: 1.
    """

def pipe_heat_loss(
    outside_diameter: _Argument,
    temperature: _Argument,
    ambient: _Argument,
    insulation_thickness: _Argument,
    conductivity: _Argument,
    surface_coefficient: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """Heat that a bare or insulated pipe loses to the air, for each metre of its length.

    A cold pipe's gain is negative. The pipe's wall, its supports and its valves are left out. In
    wind, or for bright metal, give the surface coefficient.

    outside_diameter: Outside of the bare pipe: "60.3 mm", or a size such as "DN50" or "Cu 15x1". A
        bare number is m.
    temperature: Temperature in the pipe: "60 C", "140 F", "333 K". A bare number is °C.
    ambient: Temperature of the air round the pipe: "60 C", "140 F", "333 K". A bare number is °C.
    insulation_thickness: Thickness of the insulation: "30 mm", or 0 for a bare pipe. A bare number
        is m.
    conductivity: The insulation's, at its mean temperature: "0.04 W/m.K", "0.25 Btu.in/h.ft2.F". A
        bare number is W/(m·K). For a bare pipe it may be blank.
    surface_coefficient: Convection and radiation together: "10 W/m2.K". A bare number is W/(m²·K).
        Default: calculated for a level pipe in still air, with an emissivity of 0.9.
    unit: Unit of the result, such as W/m or Btu/h.ft. Default: W/m.
    """

def pipe_outlet_temperature(
    flow: _Argument,
    fluid: _Argument,
    temperature: _Argument,
    ambient: _Argument,
    length: _Argument,
    heat_loss: _Argument,
    unit: _Argument = None,
) -> _Result:
    """Temperature at the end of a pipe that loses or gains heat on the way.

    The loss falls in step with the excess over ambient, so the outlet never passes that. A fluid
    that would freeze, boil or condense is #NUM!.

    flow: Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also "600 Nm3/h" or
        "100 scfm". A bare number is m³/s.
    fluid: "water", "seawater", "air", "30% propylene glycol", "25% ethylene glycol by volume", or
        another of CoolProp's fluids. Glycol is by mass unless it says by volume.
    temperature: At the inlet. Temperature: "60 C", "140 F", "333 K". A bare number is °C.
    ambient: Temperature of the air round the pipe: "60 C", "140 F", "333 K". A bare number is °C.
    length: Length of the pipe: "60 m", "200 ft". A bare number is m.
    heat_loss: Loss at the inlet's temperature, as PIPE_HEAT_LOSS gives it: "20 W/m". A cold pipe's
        gain may have either sign. A bare number is W/m.
    unit: Unit of the result, such as °C, °F or K. Default: °C.
    """

def radiator_output(
    rated_output: _Argument,
    t_supply: _Argument,
    t_return: _Argument,
    t_room: _Argument,
    exponent: _Argument = None,
    unit: _Argument = None,
) -> _Result:
    """A radiator's output at other temperatures than those of its rating, 75/65/20 °C.

    It goes by the logarithmic mean of the excess over the room, which holds at low flows too.

    rated_output: Output at 75/65/20 °C, which catalogues call ΔT50: "1500 W". A bare number is W.
    t_supply: Supply temperature: "60 C", "140 F", "333 K". A bare number is °C.
    t_return: Return temperature: "60 C", "140 F", "333 K". A bare number is °C.
    t_room: Room temperature: "60 C", "140 F", "333 K". A bare number is °C.
    exponent: The maker's exponent. Default: 1.3.
    unit: Unit of the result, such as W, kW, hp or Btu/h. Default: W.
    """

def valve_setting(
    kv: _Argument,
    settings: _Argument,
    valve: _Argument = None,
) -> _Result:
    """The setting at which a balancing valve has a given Kv, from its maker's table.

    It is linear between two settings, so round it for a valve that has steps. A Kv outside the
    table is an error.

    kv: The Kv that is wanted: 0.35, or "Cv 0.4".
    settings: A table with headings: setting, and Kv or Cv. For several valves, add a column valve.
    valve: Which valve of the table, if it has several.
    """

def pump_duty(
    curve: _Argument,
    static_head: _Argument,
    diameter: _Argument,
    length: _Argument,
    roughness: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    k: _Argument = None,
    speed_ratio: _Argument = None,
    method: _Argument = None,
) -> _Table:
    """Where a pump's curve crosses its system's: the flow in m³/s and the head in m, side by side.

    The curve runs smoothly through its points, and is never extended past them. Speed follows the
    affinity laws. The exit loss belongs in k. A fan's head is in m of its air. A column of cases
    gives a row for each.

    curve: The maker's curve, in columns or rows headed like Flow [m3/h] and Head [m] or Pressure
        [Pa]. With no headings: flow, then head. One point is taken as the best efficiency point.
    static_head: The lift, plus any difference of pressure between the ends: "12 m". A bare number
        is m.
    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". Or "400x300 mm duct", "annulus 80 mm around 50 mm". A bare number is m.
    length: Length of the pipe: "60 m", "200 ft". A bare number is m.
    roughness: Absolute roughness, "0.045 mm", or a material: "commercial steel", "copper", "PVC". A
        bare number is m.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    k: Sum of the loss coefficients, or the fittings: "4 elbows, gate valve". Default: 0.
    speed_ratio: Running speed over the speed of the curve: 0.8 or "80%". Default: 1.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    """

def y_split(
    flow: _Argument,
    branches: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    angle: _Argument = None,
    unit: _Argument = None,
    method: _Argument = None,
) -> _Table:
    """How a flow divides between the two branches of a Y, with the junction's own losses.

    It gives a column of two flows. The Y is symmetric unless the table has an angle column. The
    inlet is as wide as the wider branch unless it is stated. A branch's exit loss belongs in its k.
    A column of cases gives a row for each.

    flow: Flow into the Y. Volume or mass flow: "10 m3/h", "50 gpm", "2 kg/s"; for a named gas also
        "600 Nm3/h" or "100 scfm". A bare number is m³/s.
    branches: A header row and two rows: length, diameter, roughness, and if needed k, dz, pressure
        (gauge, at the far end), angle (0 for a straight run) and inlet (the bore before the Y).
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    angle: How far each branch turns from the inlet's line: up to 60°, or 90° for a tee. Default:
        45.
    unit: Unit of the result, such as m3/h, L/s, gpm or kg/s. Default: m³/s.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    """

def network_links(
    nodes: _Argument,
    links: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    units: _Argument = None,
    method: _Argument = None,
    options: _Argument = None,
    pumps: _Argument = None,
    valves: _Argument = None,
    equipment: _Argument = None,
    supplies: _Argument = None,
    p_atm: _Argument = None,
) -> _Table:
    """Solves a pipe network, and gives each link's flow, velocity, Reynolds number and head loss.

    A header row, then a row for each link in input order. Flow and head loss are positive from the
    from node to the to node, so a pump's head loss is negative. A pump's first point is on its own
    row. Its other points are right under it, or repeat its id. A closed loop needs one node with a
    fixed pressure. Velocity heads are left out, so entry and exit losses belong in k.

    nodes: A table with headings: id, and if needed elevation, demand, a sprinkler's K-factor, and
        head or gauge pressure where that is fixed. Units go in the headings, as in Demand [L/s].
    links: A table with headings: id, from, to, length, diameter, roughness or C, and if needed k,
        fittings, kv, status (open, closed or check), a valve's type and setting, and a pump's
        points in pump flow and pump head.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    options: Any of "states", "details" (more columns), "least supply", "NFPA 13" or "EN 12845"
        (their Hazen-Williams), and "allow vacuum", "allow runout", "allow rough" or "allow
        backflow" (a warning for an error), with commas between.
    pumps: More links, in a table of their own: id, from, to, flow and head, and if needed speed and
        efficiency.
    valves: More links, in a table of their own: id, from, to, type and setting.
    equipment: More links, in a table of their own: id, from, to, design flow and design loss.
    supplies: More nodes, in a table of their own: id, static pressure, residual pressure and test
        flow.
    p_atm: Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa.
        Default: 101325 Pa.
    """

def network_nodes(
    nodes: _Argument,
    links: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    units: _Argument = None,
    method: _Argument = None,
    options: _Argument = None,
    pumps: _Argument = None,
    valves: _Argument = None,
    equipment: _Argument = None,
    supplies: _Argument = None,
    p_atm: _Argument = None,
) -> _Table:
    """Solves a pipe network, and gives each node's head, gauge pressure and net inflow.

    A header row, then a row for each node in input order. Net inflow is what the links bring: a
    junction's demand, and negative for a reservoir that supplies. A pump's first point is on its
    own row. Its other points are right under it, or repeat its id. A closed loop needs one node
    with a fixed pressure. Velocity heads are left out, so entry and exit losses belong in k.

    nodes: A table with headings: id, and if needed elevation, demand, a sprinkler's K-factor, and
        head or gauge pressure where that is fixed. Units go in the headings, as in Demand [L/s].
    links: A table with headings: id, from, to, length, diameter, roughness or C, and if needed k,
        fittings, kv, status (open, closed or check), a valve's type and setting, and a pump's
        points in pump flow and pump head.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    options: Any of "states", "details" (more columns), "least supply", "NFPA 13" or "EN 12845"
        (their Hazen-Williams), and "allow vacuum", "allow runout", "allow rough" or "allow
        backflow" (a warning for an error), with commas between.
    pumps: More links, in a table of their own: id, from, to, flow and head, and if needed speed and
        efficiency.
    valves: More links, in a table of their own: id, from, to, type and setting.
    equipment: More links, in a table of their own: id, from, to, design flow and design loss.
    supplies: More nodes, in a table of their own: id, static pressure, residual pressure and test
        flow.
    p_atm: Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa.
        Default: 101325 Pa.
    """

def network_map(
    nodes: _Argument,
    links: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    units: _Argument = None,
    method: _Argument = None,
    options: _Argument = None,
    pumps: _Argument = None,
    valves: _Argument = None,
    equipment: _Argument = None,
    supplies: _Argument = None,
    p_atm: _Argument = None,
) -> _Table:
    """Solves a pipe network, and gives the points for a chart of it.

    Five columns of nodes: the junctions from the lowest pressure up, then the fixed heads. Beside
    them, eight of links, from the largest flow down, each drawn the way that it flows. The nodes' x
    and y are fitted to a frame of 150 by 100; without them a plan is computed.

    nodes: A table with headings: id, and if needed elevation, demand, a sprinkler's K-factor, and
        head or gauge pressure where that is fixed. Units go in the headings, as in Demand [L/s].
    links: A table with headings: id, from, to, length, diameter, roughness or C, and if needed k,
        fittings, kv, status (open, closed or check), a valve's type and setting, and a pump's
        points in pump flow and pump head.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    options: Any of "states", "details" (more columns), "least supply", "NFPA 13" or "EN 12845"
        (their Hazen-Williams), and "allow vacuum", "allow runout", "allow rough" or "allow
        backflow" (a warning for an error), with commas between.
    pumps: More links, in a table of their own: id, from, to, flow and head, and if needed speed and
        efficiency.
    valves: More links, in a table of their own: id, from, to, type and setting.
    equipment: More links, in a table of their own: id, from, to, design flow and design loss.
    supplies: More nodes, in a table of their own: id, static pressure, residual pressure and test
        flow.
    p_atm: Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa.
        Default: 101325 Pa.
    """

def network_rows(
    nodes: _Argument,
    links: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    units: _Argument = None,
    method: _Argument = None,
    options: _Argument = None,
    pumps: _Argument = None,
    valves: _Argument = None,
    equipment: _Argument = None,
    supplies: _Argument = None,
    p_atm: _Argument = None,
    table: _Argument = None,
) -> _Table:
    """Solves a pipe network, and gives every result for one of its tables, row for row.

    Each result stands level with its input, when the two ranges start in the same row. The columns
    are those of the option "details". A link also has its loss as a pressure, and the bore, length,
    roughness and K that were used.

    nodes: A table with headings: id, and if needed elevation, demand, a sprinkler's K-factor, and
        head or gauge pressure where that is fixed. Units go in the headings, as in Demand [L/s].
    links: A table with headings: id, from, to, length, diameter, roughness or C, and if needed k,
        fittings, kv, status (open, closed or check), a valve's type and setting, and a pump's
        points in pump flow and pump head.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    options: Any of "states", "details" (more columns), "least supply", "NFPA 13" or "EN 12845"
        (their Hazen-Williams), and "allow vacuum", "allow runout", "allow rough" or "allow
        backflow" (a warning for an error), with commas between.
    pumps: More links, in a table of their own: id, from, to, flow and head, and if needed speed and
        efficiency.
    valves: More links, in a table of their own: id, from, to, type and setting.
    equipment: More links, in a table of their own: id, from, to, design flow and design loss.
    supplies: More nodes, in a table of their own: id, static pressure, residual pressure and test
        flow.
    p_atm: Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa.
        Default: 101325 Pa.
    table: The table whose results are wanted: "links" (default), "nodes", "pumps", "valves",
        "equipment" or "supplies".
    """

def network_cases(
    nodes: _Argument,
    links: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    units: _Argument = None,
    method: _Argument = None,
    options: _Argument = None,
    pumps: _Argument = None,
    valves: _Argument = None,
    equipment: _Argument = None,
    supplies: _Argument = None,
    p_atm: _Argument = None,
    changes: _Argument = None,
) -> _Table:
    """Solves a pipe network in several cases, and gives a row of its main results for each.

    The first case is the network as entered. An item is "fluid", or an id and a heading, such as
    "P3 status" or "all demands". The lowest pressure is among the nodes with a demand or a
    sprinkler, if there are any. A case that fails has the reason in its last column.

    nodes: A table with headings: id, and if needed elevation, demand, a sprinkler's K-factor, and
        head or gauge pressure where that is fixed. Units go in the headings, as in Demand [L/s].
    links: A table with headings: id, from, to, length, diameter, roughness or C, and if needed k,
        fittings, kv, status (open, closed or check), a valve's type and setting, and a pump's
        points in pump flow and pump head.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    method: Friction factor: auto (default; Colebrook-White, continuous through transition),
        colebrook, swamee-jain, haaland or churchill.
    options: Any of "states", "details" (more columns), "least supply", "NFPA 13" or "EN 12845"
        (their Hazen-Williams), and "allow vacuum", "allow runout", "allow rough" or "allow
        backflow" (a warning for an error), with commas between.
    pumps: More links, in a table of their own: id, from, to, flow and head, and if needed speed and
        efficiency.
    valves: More links, in a table of their own: id, from, to, type and setting.
    equipment: More links, in a table of their own: id, from, to, design flow and design loss.
    supplies: More nodes, in a table of their own: id, static pressure, residual pressure and test
        flow.
    p_atm: Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa.
        Default: 101325 Pa.
    changes: A table with the headings case, item, value and, if needed, unit. Each row changes one
        input. A value such as "150%" is a share of the one that was entered.
    """

def branched_system(
    sections: _Argument,
    density: _Argument,
    viscosity: _Argument = None,
    units: _Argument = None,
    options: _Argument = None,
) -> _Table:
    """Sizes and balances a tree of pipes or ducts: each section's flow and loss, the index run, and
    the Kv to set at each end.

    A header row, then each section's results level with its own row: id, flow, velocity, loss, loss
    from source, the surplus that an end's valve must take up, that valve's Kv and authority, and
    more. A length is counted once, so in a closed circuit give flow and return together, or add the
    option "double lengths". A blank size is chosen from a series.

    sections: A table with headings: id, fed from, an end's flow or heat, length, size, and if
        needed roughness, fittings, equipment loss and Kvs. Units go in the headings, as in Length
        [m].
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    viscosity: Viscosity: "1.002 mPa.s", "1 cP", "32 cSt". A bare number is Pa·s. Leave it out only
        if density names a fluid.
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    options: With commas between, any of: "70/50 C" or "drop 20 K", "series type L", "wall copper",
        "velocity 1 m/s", "gradient 200 Pa/m", "least valve loss 3 kPa", "double lengths" (each is
        one way, and has a return), and others in the manual.
    """

def line_list(
    lines: _Argument,
    units: _Argument = None,
    liquid_velocity: _Argument = None,
    liquid_gradient: _Argument = None,
    gas_velocity: _Argument = None,
    gas_gradient: _Argument = None,
    gas_loss_share: _Argument = None,
    liquids: _Argument = None,
    fitting_method: _Argument = None,
    p_atm: _Argument = None,
) -> _Table:
    """Checks each line of liquid, steam or gas against limits on velocity, gradient and loss, and
    finds its smallest size.

    A header row, then each line's results level with its own row: verdict, velocity, gradient,
    loss, outlet pressure, phase, smallest size, and the values that they rest on. A bad line has
    errors, with the reason in the last column, and the other lines stand. A blank size takes the
    smallest that passes.

    lines: A table with headings: line, fluid, flow, length, size and series, and if needed
        temperature, pressure, roughness, lift, fittings and a line's own limits. Units go in the
        headings, as in Length [m].
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    liquid_velocity: The greatest velocity of a liquid, for a line with no limit of its own.
        Default: "2.4 m/s".
    liquid_gradient: The greatest gradient of a liquid, for a line with no limit of its own.
        Default: "50 kPa/100 m".
    gas_velocity: The greatest velocity of steam or a gas, for a line with no limit of its own.
        Default: "30 m/s".
    gas_gradient: The greatest gradient of steam or a gas, for a line with no limit of its own.
        Default: "25 kPa/100 m".
    gas_loss_share: The share of its absolute pressure that steam or a gas may lose. Default: "10%".
    liquids: A table of liquids of your own, with headings: name, density, viscosity, and if it is
        known vapour pressure.
    fitting_method: For named fittings: "Crane" (default), for turbulent flow, or "Darby", which
        holds in laminar flow too.
    p_atm: Atmospheric pressure, between gauge and absolute; see ATM_PRESSURE. A bare number is Pa.
        Default: 101325 Pa.
    """

def pump_route(
    route: _Argument,
    duty: _Argument,
    units: _Argument = None,
    flow: _Argument = None,
) -> _Table:
    """Each segment of a pump's route: its velocity, its losses and the pressure at its end.

    A header row, then each segment's results level with its own row. Pressures are gauge, and
    include the velocity head. A bad segment has errors, with the reason in the last column; the
    others keep their losses.

    route: A table in the order of flow, with headings: segment, side (suction or discharge), bore,
        length, and if needed roughness, fittings, elevation at its end, equipment loss and control
        valve.
    duty: A table with headings item, value and unit. It needs fluid, flow, source pressure, source
        level, pump elevation, destination pressure and destination elevation. The manual lists the
        rest.
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    flow: Which of the duty's flows: "minimum", "normal" or "rated" (default).
    """

def pump_sizing(
    route: _Argument,
    duty: _Argument,
    units: _Argument = None,
) -> _Table:
    """The figures for a pump's data sheet, from its route: head, NPSHA, power and the control
    valve.

    A header row, then a row for the minimum, the normal and the rated flow. Each has a verdict on
    NPSH, boiling along the route, choking of the valve, and any limits on velocity.

    route: A table in the order of flow, with headings: segment, side (suction or discharge), bore,
        length, and if needed roughness, fittings, elevation at its end, equipment loss and control
        valve.
    duty: A table with headings item, value and unit. It needs fluid, flow, source pressure, source
        level, pump elevation, destination pressure and destination elevation. The manual lists the
        rest.
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    """

def pump_cases(
    route: _Argument,
    duty: _Argument,
    changes: _Argument = None,
    curve_1: _Argument = None,
    curve_2: _Argument = None,
    curve_3: _Argument = None,
    units: _Argument = None,
) -> _Table:
    """Sizes a pump in several cases, each made by a few changes to its duty or its route.

    A header row, a row for the inputs as entered, and a row for each other case. An item is one of
    the duty's, or a segment's name and its column. Each maker's curve that is given is tried in
    each case.

    route: A table in the order of flow, with headings: segment, side (suction or discharge), bore,
        length, and if needed roughness, fittings, elevation at its end, equipment loss and control
        valve.
    duty: A table with headings item, value and unit. It needs fluid, flow, source pressure, source
        level, pump elevation, destination pressure and destination elevation. The manual lists the
        rest.
    changes: A table with the headings case, item, value and, if needed, unit. Each row changes one
        input. A value such as "150%" is a share of the one that was entered.
    curve_1: A maker's table, headed like Flow [m3/h], Head [m], Efficiency [%], NPSHr [m] and Power
        [kW]. A title above the headings names the pump.
    curve_2: A maker's table, headed like Flow [m3/h], Head [m], Efficiency [%], NPSHr [m] and Power
        [kW]. A title above the headings names the pump.
    curve_3: A maker's table, headed like Flow [m3/h], Head [m], Efficiency [%], NPSHr [m] and Power
        [kW]. A title above the headings names the pump.
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    """

def pump_compare(
    route: _Argument,
    duty: _Argument,
    curve_1: _Argument = None,
    curve_2: _Argument = None,
    curve_3: _Argument = None,
    units: _Argument = None,
) -> _Table:
    """Compares up to three makers' pumps on a route: duty, efficiency, NPSH, valve, motor and
    energy.

    A header row, then a row for each curve. With a control valve a pump is throttled to the rated
    flow; without one it runs where its curve crosses the system's. The motor covers the greatest
    power on the curve. Energy is at the shaft.

    route: A table in the order of flow, with headings: segment, side (suction or discharge), bore,
        length, and if needed roughness, fittings, elevation at its end, equipment loss and control
        valve.
    duty: A table with headings item, value and unit. It needs fluid, flow, source pressure, source
        level, pump elevation, destination pressure and destination elevation. The manual lists the
        rest.
    curve_1: A maker's table, headed like Flow [m3/h], Head [m], Efficiency [%], NPSHr [m] and Power
        [kW]. A title above the headings names the pump.
    curve_2: A maker's table, headed like Flow [m3/h], Head [m], Efficiency [%], NPSHr [m] and Power
        [kW]. A title above the headings names the pump.
    curve_3: A maker's table, headed like Flow [m3/h], Head [m], Efficiency [%], NPSHr [m] and Power
        [kW]. A title above the headings names the pump.
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    """

def pump_charts(
    route: _Argument,
    duty: _Argument,
    curve_1: _Argument = None,
    curve_2: _Argument = None,
    curve_3: _Argument = None,
    units: _Argument = None,
) -> _Table:
    """The points for two charts: pressure along a pump's route, and its system curve with the
    pumps'.

    Four columns of distance and the pressure at each flow. Then flow and head for the system
    without its control valve, and for each pump.

    route: A table in the order of flow, with headings: segment, side (suction or discharge), bore,
        length, and if needed roughness, fittings, elevation at its end, equipment loss and control
        valve.
    duty: A table with headings item, value and unit. It needs fluid, flow, source pressure, source
        level, pump elevation, destination pressure and destination elevation. The manual lists the
        rest.
    curve_1: A maker's table, headed like Flow [m3/h], Head [m], Efficiency [%], NPSHr [m] and Power
        [kW]. A title above the headings names the pump.
    curve_2: A maker's table, headed like Flow [m3/h], Head [m], Efficiency [%], NPSHr [m] and Power
        [kW]. A title above the headings names the pump.
    curve_3: A maker's table, headed like Flow [m3/h], Head [m], Efficiency [%], NPSHr [m] and Power
        [kW]. A title above the headings names the pump.
    units: Units of the results alone: "SI" (default; m³/s, m, Pa), "metric" (m³/h, m, kPa) or "US"
        (gpm, ft, psi). A bare number in the tables is always SI.
    """

def wave_speed(
    diameter: _Argument,
    wall: _Argument,
    modulus: _Argument,
    fluid: _Argument,
    unit: _Argument = None,
    bulk_modulus: _Argument = None,
) -> _Result:
    """Speed of a pressure wave in an elastic pipe that is full of liquid, by Korteweg's formula.

    √((K/ρ)/(1 + K·D/(E·e))). It is for a thin wall with expansion joints; anchoring the pipe raises
    the speed by up to a tenth. A little free air lowers it greatly. A plastic's modulus varies with
    temperature and with the rate of loading, so use the maker's.

    diameter: Inside diameter: "50 mm", "2 in", or a size such as "DN50 sch 40", "Cu 15x1" or "110
        PE100 SDR 17". A bare number is m.
    wall: Wall thickness: "6 mm". A bare number is m. Leave it out if diameter names a pipe.
    modulus: Young's modulus of the wall, "207 GPa", or a material: "steel", "ductile iron", "PVC".
        A bare number is Pa.
    fluid: A fluid and its state, "water 20 C"; or a density, "850 kg/m3", with bulk_modulus. A bare
        number is kg/m³.
    unit: Unit of the result, such as m/s or ft/s. Default: m/s.
    bulk_modulus: Bulk modulus of the liquid: "1.5 GPa". A bare number is Pa. Default: the named
        fluid's.
    """

def surge_pressure(
    velocity_change: _Argument,
    wave_speed: _Argument,
    density: _Argument,
    unit: _Argument = None,
) -> _Result:
    """The rise in pressure when a flow is slowed suddenly, by Joukowsky's formula.

    ρ·a·Δv, on top of the running pressure, for a change within 2L/a. The pressure also falls by as
    much. It is no upper limit: line packing, reflections and the collapse of a vapour cavity can
    each give more.

    velocity_change: Velocity before, less velocity after: "2 m/s" to stop that flow. A bare number
        is m/s.
    wave_speed: Speed of the pressure wave: "1200 m/s"; see WAVE_SPEED. A bare number is m/s.
    density: Density, "998 kg/m3" or "SG 0.8", or a fluid and its state: "water 20 C", "30%
        propylene glycol 70 C", "air 20 C 7 barg". A bare number is kg/m³.
    unit: Unit of the result, such as kPa, bar, psi, or m or ft of the flowing fluid. Default: Pa.
    """

def hydro_explain(
    name: _Argument,
    arg1: _Argument = None,
    arg2: _Argument = None,
    arg3: _Argument = None,
    arg4: _Argument = None,
    arg5: _Argument = None,
    arg6: _Argument = None,
    arg7: _Argument = None,
    arg8: _Argument = None,
    arg9: _Argument = None,
    arg10: _Argument = None,
    arg11: _Argument = None,
    arg12: _Argument = None,
    arg13: _Argument = None,
) -> _Table:
    """The working of a call, as a table: each input as it was understood, each step, and the
    result.

    The columns are step, symbol, equation, value, unit and source. Values are in SI until the last
    row, which is the result. A call that fails is shown as far as it got, and then its error. An
    array call is shown case by case, up to 20 of them.

    name: The name of an xlhydro function, in quotes: "DARCY_DP".
    arg1: That function's argument 1, just as it is given there.
    arg2: That function's argument 2, just as it is given there.
    arg3: That function's argument 3, just as it is given there.
    arg4: That function's argument 4, just as it is given there.
    arg5: That function's argument 5, just as it is given there.
    arg6: That function's argument 6, just as it is given there.
    arg7: That function's argument 7, just as it is given there.
    arg8: That function's argument 8, just as it is given there.
    arg9: That function's argument 9, just as it is given there.
    arg10: That function's argument 10, just as it is given there.
    arg11: That function's argument 11, just as it is given there.
    arg12: That function's argument 12, just as it is given there.
    arg13: That function's argument 13, just as it is given there.
    """

def hydro_check(
    name: _Argument,
    arg1: _Argument = None,
    arg2: _Argument = None,
    arg3: _Argument = None,
    arg4: _Argument = None,
    arg5: _Argument = None,
    arg6: _Argument = None,
    arg7: _Argument = None,
    arg8: _Argument = None,
    arg9: _Argument = None,
    arg10: _Argument = None,
    arg11: _Argument = None,
    arg12: _Argument = None,
    arg13: _Argument = None,
) -> _Result:
    """Checks a call: gives OK, or its warnings, or the message of its error.

    Doubts about an input come first, then methods out of range, then advice. The name "DARCY_DP
    without advice" leaves the advice out, and "DARCY_DP advice only" gives nothing else. An array
    call gives one verdict for each element, up to 100,000 of them.

    name: The name of an xlhydro function, in quotes: "DARCY_DP".
    arg1: That function's argument 1, just as it is given there.
    arg2: That function's argument 2, just as it is given there.
    arg3: That function's argument 3, just as it is given there.
    arg4: That function's argument 4, just as it is given there.
    arg5: That function's argument 5, just as it is given there.
    arg6: That function's argument 6, just as it is given there.
    arg7: That function's argument 7, just as it is given there.
    arg8: That function's argument 8, just as it is given there.
    arg9: That function's argument 9, just as it is given there.
    arg10: That function's argument 10, just as it is given there.
    arg11: That function's argument 11, just as it is given there.
    arg12: That function's argument 12, just as it is given there.
    arg13: That function's argument 13, just as it is given there.
    """

def hydro_help(
    name: _Argument = None,
) -> _Table:
    """The list of functions, or one function's arguments, as a table.

    name: The name of an xlhydro function, in quotes: "DARCY_DP". Leave it out for the list.
    """

def hydro_version() -> _Result:
    """The version of xlhydro that calculated this cell.
    """
