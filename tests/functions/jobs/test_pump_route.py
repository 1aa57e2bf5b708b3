"""A pump on its route, against fluids, CoolProp and hand arithmetic."""

import re

import pytest
from CoolProp.CoolProp import PropsSI
from fluids.control_valve import size_control_valve_l
from pytest import approx
from scipy.optimize import brentq

from tests.functions.formulas import call
from tests.functions.jobs.by_hand import ATM, G, loss, records, speed, table, water
from xlhydro.cells import CellError, InputCell, row_errors

HEADINGS = ("segment", "side", "bore [mm]", "length [m]", "k", "equipment loss [kPa]")
ROUTE = (
    ("S1", "suction", 150, 10, 1.5, 4),
    ("S2", "suction", 125, 3, 0.5, 0),
    ("D1", "discharge", 80, 5, 3, 0),
    ("D2", "discharge", 100, 200, 6, 60),
)
DUTY = {
    "Fluid": "water",
    "Temperature": (80, "C"),
    "Normal flow": (50, "m3/h"),
    "source pressure": (0.3, "barg"),
    "source level [m]": 3,
    "pump elevation": "0.5 m",
    "destination pressure": (2, "barg"),
    "destination elevation": (15, "m"),
    "roughness": "commercial steel",
    "valve loss": (70, "kPa"),
}
DENSITY, VISCOSITY = water(80)
WEIGHT, BOILS = DENSITY * G, PropsSI("P", "T", 353.15, "Q", 0, "IF97::Water")
NORMAL = 50 / 3600


def tables(duty=(), valve=True, **changed):
    """The route and the duty. `changed` has new cells for a segment, by its name."""
    rows = [dict(zip(HEADINGS, row, strict=True)) | changed.get(row[0], {}) for row in ROUTE]
    rows[2] = {"control valve": "yes" if valve else None} | rows[2]
    items = DUTY | ({} if valve else {"valve loss": None}) | dict(duty)
    pairs = ((name, *(v if type(v) is tuple else (v, None))) for name, v in items.items())
    return table(*rows), table(*({"item": n, "value": v, "unit": u} for n, v, u in pairs))


def sized(*args, **changed):
    return records(call("PUMP_SIZING", *tables(*args, **changed)))


def lost(side, share):
    return sum(
        loss(share * NORMAL, bore / 1000, length, DENSITY, VISCOSITY, k) + 1000 * device * share**2
        for _, own, bore, length, k, device in ROUTE
        if own == side
    )


def needed(share):
    return 15 - 3 + (1.7e5 + lost("suction", share) + lost("discharge", share)) / WEIGHT


def npsha(share):
    return (0.3e5 + ATM - BOILS - lost("suction", share)) / WEIGHT + 2.5


def test_the_data_sheet_at_each_flow():
    rated = needed(1.1) + 70e3 / WEIGHT
    for found, share in zip(sized(), (0.5, 1, 1.1), strict=True):
        head = rated * (1.15 - 0.15 * (share / 1.1) ** 2)
        valve = WEIGHT * (head - needed(share))
        expected = {
            "suction pressure": 0.3e5 + WEIGHT * 2.5 - lost("suction", share),
            "NPSHA": npsha(share),
            "head": head,
            "valve loss": valve,
            "Kv": 50 * share * (DENSITY / 999.1 / (valve / 1e5)) ** 0.5,
            "shaft power": WEIGHT * head * share * NORMAL / 0.7,
            "shut-off pressure": 0.3e5 + WEIGHT * (2.5 + 1.15 * rated),
        }
        assert {name: found[name] for name in expected} == approx(expected, rel=1e-5)
        assert (found["verdict"], found["remark"]) == ("PASS", "")


def test_with_no_valve_each_head_is_what_the_route_needs():
    found = sized(valve=False)
    assert [one["head"] for one in found] == approx([needed(0.5), needed(1), needed(1.1)])
    assert {one["Kv"] for one in found} == {""}


def test_each_segment():
    segments = records(call("PUMP_ROUTE", *tables(D1={"elevation [m]": 9}), None, "normal"))
    assert [one["velocity"] for one in segments] == approx(
        [speed(NORMAL, r[2] / 1e3) for r in ROUTE]
    )
    assert [one["elevation"] for one in segments] == [0.5, 0.5, 9, 15]
    assert segments[1]["pressure"] == approx(0.3e5 + WEIGHT * 2.5 - lost("suction", 1))
    last = loss(NORMAL, 0.1, 200, DENSITY, VISCOSITY, 6) + 60e3
    assert [one["pressure"] for one in segments[2:]] == approx([2e5 + last + WEIGHT * 6, 2e5])


def test_a_mass_flow_from_a_saturated_source():
    duty = {"Fluid": "liquid propane", "Temperature": (30, "C"), "Normal flow": (24, "t/h")}
    duty |= {"source pressure": ("saturated", "barg"), "destination pressure": (15, "barg")}
    _, normal, _ = sized(duty)
    density, boils = (PropsSI(key, "T", 303.15, "Q", 0, "Propane") for key in "DP")
    assert normal["flow"] == approx(24 / 3.6 / density)
    assert normal["NPSHA"] == approx(2.5 - normal["suction loss"] / density / G)
    assert normal["static head"] == approx(12 + (15e5 + ATM - boils) / density / G)


def test_shut_off_is_from_the_highest_source_pressure_and_level():
    high = sized({"highest source pressure": "3 barg", "highest source level": "9 m"})[2]
    usual = sized()[2]
    assert high["shut-off pressure"] - usual["shut-off pressure"] == approx(2.7e5 + 6 * WEIGHT)
    assert (high["head"], high["NPSHA"]) == (usual["head"], usual["NPSHA"])


def test_a_valve_that_chokes_fails_and_gets_the_kv_of_iec_60534():
    duty = {"valve loss": "9 bar", "valve FL": 0.6}
    rated = sized(duty)[2]
    inlet = 2e5 + ATM + WEIGHT * 14.5 + 9e5 + 60e3 * 1.21
    inlet += loss(1.1 * NORMAL, 0.1, 200, DENSITY, VISCOSITY, 6)
    kv = size_control_valve_l(
        DENSITY, BOILS, 22.064e6, 1e-3, inlet, inlet - 9e5, 1.1 * NORMAL, FL=0.6
    )
    assert (rated["verdict"], rated["Kv"]) == ("FAIL: choking", approx(kv, rel=1e-4))


@pytest.mark.parametrize(
    ("duty", "changed", "verdict"),
    [
        ({}, {"D1": {"elevation [m]": 70}}, "FAIL: boiling"),
        ({"NPSHr": "11 m"}, {}, "FAIL: NPSH"),
        ({"suction velocity limit": "1 m/s"}, {}, "FAIL: velocity"),
        ({"discharge velocity limit": "4 m/s"}, {}, "PASS"),  # 3 m/s, and no other limit applies
    ],
)
def test_limits(duty, changed, verdict):
    assert sized(duty, **changed)[2]["verdict"].startswith(verdict)


@pytest.mark.parametrize(
    ("duty", "changed", "cell", "said"),
    [
        ({}, {"S1": {"side": "discharge"}}, ("route", 2, "side"), "every suction segment comes"),
        ({}, {"D2": {"control valve": "yes"}}, ("route", 4, "control valve"), "one segment only"),
        ({}, {"D2": {"elevation [m]": 25}}, ("route", 4, "elevation [m]"), "destination elevation"),
        ({}, {"D1": {"k": "2 widgets"}}, ("route", 3, "k"), "widgets"),
        ({}, {"D1": {"control valve": None}}, ("duty", 10, "value"), "mark the valve's segment"),
        ({"source pressure": "12 barg"}, {}, ("duty", 7, "value"), "would flow without a pump"),
        ({"Fluid": "air"}, {}, ("duty", 1, "value"), "is a gas"),
        ({"Normal flow": (50, "m3/hh")}, {}, ("duty", 3, "value"), "m3/hh"),
        ({"highest source level": "1 m"}, {}, ("duty", 11, "value"), "below the source level"),
    ],
)
def test_a_route_that_makes_no_sense_gives_no_head_and_names_its_cell(duty, changed, cell, said):
    given = dict(zip(("route", "duty"), tables(duty, **changed), strict=True))
    argument, row, heading = cell
    for name in ("PUMP_SIZING", "PUMP_ROUTE", "PUMP_CHARTS"):
        (error,) = row_errors(call(name, *given.values()))
        assert error.source == InputCell(argument, row, given[argument][0].index(heading))
        assert re.search(said, error.message)
    assert all(type(one["head"]) is CellError for one in sized(duty, **changed))


def test_a_bad_segment_leaves_the_others_their_losses():
    sound = records(call("PUMP_ROUTE", *tables()))
    found = records(call("PUMP_ROUTE", *tables(S2={"length [m]": -3})))
    assert [one["verdict"] for one in found] == ["INCOMPLETE", "ERROR", "INCOMPLETE", "INCOMPLETE"]
    assert found[3]["pipe loss"] == sound[3]["pipe loss"]
    assert type(found[3]["pressure"]) is CellError


def test_a_misspelt_item_is_refused():
    error = call("PUMP_SIZING", *tables({"efficency": 0.6}))
    assert error.message.endswith('"efficency" is not a known item; did you mean "efficiency"?')


def test_cases():
    changes = table(
        {"case": "more", "item": "flow", "value": "120%"},
        {"case": "low", "item": "source level", "value": 1, "unit": "m"},
        {"case": "low", "item": "S1 equipment loss", "value": "14 kPa"},
        {"case": "typo", "item": "S9 length", "value": "1 m"},
        {"case": "ice", "item": "temperature", "value": "-20 C"},
    )
    base, more, low, typo, ice = records(call("PUMP_CASES", *tables(), changes))
    assert base["head"] == approx(needed(1.1) + 70e3 / WEIGHT)
    # The equipment keeps its stated loss at the flow that was entered.
    assert more["head"] == approx(needed(1.32) + 70e3 / WEIGHT)
    assert low["NPSHA"] == approx(npsha(1.1) - 2 - 12.1e3 / WEIGHT)
    assert [one["head"].source for one in (typo, ice)] == [("changes", 4, 1), ("changes", 5, 1)]
    assert "frozen" in ice["error"]


def head(flow, shutoff=80):
    """A parabola, in m from m³/h."""
    return shutoff - 0.004 * flow**2


def efficiency(flow):
    return 0.75 * (1 - (flow / 60 - 1) ** 2)


def curve(shutoff=80):
    points = [
        {"Q [m3/h]": q, "H [m]": head(q, shutoff), "Eff [%]": 100 * efficiency(q)}
        | {"NPSHr [m]": 2 + q / 50 if q else None}
        for q in (0, 20, 40, 60, 80, 100)
    ]
    return [["Maker A", None, None, None], *table(*points)]


def power(flow, shutoff=80):
    return WEIGHT * flow / 3600 * head(flow, shutoff) / efficiency(flow)


def test_a_throttled_pump():
    found, none, _ = records(call("PUMP_COMPARE", *tables(), curve(), curve()[:2]))
    valve = WEIGHT * (head(55) - needed(1.1))
    speed_ratio = ((needed(1.1) + 0.004 * 55**2) / 80) ** 0.5
    slowed = ((needed(1) + 0.004 * 50**2) / 80) ** 0.5
    expected = {
        "flow": 55 / 3600,
        "head": head(55),
        "efficiency": efficiency(55),
        "share of best flow": 55 / 60,
        "NPSH margin": npsha(1.1) - 3.1,
        "valve loss": valve,
        "Kv": 55 * (DENSITY / 999.1 / (valve / 1e5)) ** 0.5,
        "speed ratio": speed_ratio,
        "open flow": brentq(lambda q: head(q) - needed(q / 50), 20, 100) / 3600,
        "power at end of curve": power(100),
        "motor": 30e3,  # 25.4 kW at the end of the curve
        "shut-off pressure": 0.3e5 + WEIGHT * 82.5,
    }
    assert {name: found[name] for name in expected} == approx(expected, rel=1e-4)
    assert (found["pump"], found["verdict"], none["pump"]) == ("Maker A", "PASS", "")
    assert found["energy"] == approx(power(50) * 8, rel=1e-4)
    assert found["energy with speed control"] == approx(
        power(50 / slowed) * slowed**3 * 8, rel=1e-4
    )


def test_each_makers_pump_is_tried_in_each_case():
    changes = table(
        {"case": "low", "item": "Source: elevation of its lowest surface", "value": "-5 m"},
        {"case": "high", "item": "Destination: highest pressure", "value": "6 barg"},
    )
    unreadable = [["Q [m3/h]", "H [m]"], [0.0, "x"], [9.0, 1.0]]
    base, low, high = records(call("PUMP_CASES", *tables(), changes, curve(), unreadable))
    assert [one["verdict"] for one in (base, low, high)] == ["PASS"] * 3
    assert (base["pump 1 verdict"], low["pump 1 verdict"]) == ("PASS", "FAIL: NPSH")
    assert low["pump 1 NPSH margin"] == approx(npsha(1.1) - 8 - 3.1, rel=1e-4)
    crossing = brentq(lambda q: head(q) - needed(q / 50) - 4e5 / WEIGHT, 5, 55)
    assert high["pump 1 flow"] == approx(crossing / 3600, rel=1e-3)
    assert high["pump 1 verdict"].startswith("FAIL: flow")
    assert (base["pump 2 verdict"], base["pump 3 verdict"]) == ("ERROR", "")


@pytest.mark.parametrize(
    ("item", "said"),
    [("sorce level", '"source level"?'), ("D2 lenght", '"d2 length"?'), ("x", '"S1 length"')],
)
def test_an_unknown_item_of_a_case_gets_a_remedy(item, said):
    changes = table({"case": "typo", "item": item, "value": "1 m"})
    assert records(call("PUMP_CASES", *tables(), changes))[1]["error"].endswith(said)


def test_a_curve_for_water_is_warned_of_on_a_viscous_liquid():
    found, _, _ = records(call("PUMP_COMPARE", *tables({"viscosity": "30 cP"}), curve()))
    assert found["verdict"] == "PASS, warned" and "falls short of its curve" in found["remark"]


def test_with_no_valve_a_pump_runs_where_the_curves_cross():
    found = records(call("PUMP_COMPARE", *tables(valve=False), curve(), curve(55), curve(45)))
    for one, shutoff in zip(found, (80, 55, 45), strict=True):
        flow = brentq(lambda q, top: head(q, top) - needed(q / 50), 5, 100, (shutoff,))
        assert one["flow"] == approx(flow / 3600)
        assert one["NPSHA"] == approx(npsha(flow / 50))
    assert [one["verdict"] for one in found] == ["PASS", "FAIL: flow", "FAIL: flow"]


def test_a_curve_in_other_units_and_across_gives_the_same_pump():
    flows = (0, 20, 40, 60, 80, 100)
    across = [
        ["Flow [gpm]", *(q / 0.22712470704 for q in flows)],
        ["Head [ft]", *(head(q) / 0.3048 for q in flows)],
        ["Efficiency [%]", *(100.0 * efficiency(q) for q in flows)],
    ]
    metric, us, _ = records(call("PUMP_COMPARE", *tables(), curve(), across))
    for name in ("head", "efficiency", "motor"):
        assert us[name] == approx(metric[name])
    assert (us["verdict"], us["NPSH margin"]) == ("PASS, warned", "")


def test_a_bad_curve_stops_only_its_own_pump():
    bare = [["Flow", "Head"], [0.0, 80.0], [50.0, 60.0]]
    short = [["Flow [m3/h]", "Head [m]"], [0.0, 90.0], [30.0, 80.0]]
    found = records(call("PUMP_COMPARE", *tables(), bare, curve(), short))
    assert [one["verdict"] for one in found] == ["ERROR", "PASS", "FAIL: off its curve"]
    assert "need units" in found[0]["remark"]


def test_the_charts_points():
    points = records(call("PUMP_CHARTS", *tables(), None, curve()))
    along = [one for one in points if one["distance"] != ""]
    assert (along[-1]["distance"], along[-1]["pressure at minimum flow"]) == approx((218, 2e5))
    for one in points[3::7]:
        assert one["system head"] == approx(needed(one["system flow"] / NORMAL))
        assert one["pump 2 head"] == approx(head(one["pump 2 flow"] * 3600))
        assert one["pump 1 head"] == ""


def test_a_segment_or_a_case_that_is_named_like_a_total_is_kept():
    route, duty = tables(D2={"segment": "Total discharge"})
    route.append(["Total", None, None, 218.0, *[None] * (len(route[0]) - 4)])
    changes = table({"case": "Total flow", "item": "flow", "value": "120%"})
    base, more = records(call("PUMP_CASES", route, duty, changes))
    assert base["head"] == approx(needed(1.1) + 70e3 / WEIGHT)
    assert more["head"] == approx(needed(1.32) + 70e3 / WEIGHT)


@pytest.mark.parametrize("item", ["temperature", "fluid"])
def test_a_typed_property_must_change_with_the_fluids_state(item):
    if item == "temperature":
        duty, hot = {"Temperature": (20, "C")}, "80 C"
    else:
        duty, hot = {"Temperature": None, "Fluid": "water 20 C"}, "water 80 C"
    changes = table(
        {"case": "stale", "item": item, "value": hot},
        {"case": "hot", "item": item, "value": hot},
        {"case": "hot", "item": "vapour pressure", "value": "blank"},
    )
    route = tables(duty | {"vapour pressure": "2.3 kPa"})
    _, stale, hot = records(call("PUMP_CASES", *route, changes))
    assert "the vapour pressure that is entered would not follow" in stale["error"]
    assert hot["NPSHA"] == approx(npsha(1.1))
