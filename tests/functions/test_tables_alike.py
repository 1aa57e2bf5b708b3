"""A heading and a cell mean the same in every table, and none that matters is skipped in silence."""

import pytest
from CoolProp.CoolProp import PropsSI
from fluids.compressible import isothermal_gas
from fluids.friction import friction_factor
from pytest import approx

from tests.functions.formulas import call
from tests.functions.jobs.by_hand import ATM, G, loss, records, speed, table, water
from tests.functions.sample_jobs import DUTY, WATER, doubts, grid, items
from xlhydro.cells import CellError

FLOW, (DENSITY, VISCOSITY) = 10 / 3600, water(20)
PIPE = {"length [m]": 100, "size": "DN50 sch 40", "roughness [mm]": 0.045}
NODES = grid("id|head [m]|demand [m3/h];R|300;A||10")
#: The heat that this flow carries between 25 and 15 °C.
HEAT = FLOW * DENSITY * 10 * PropsSI("C", "T", 293.15, "P", ATM, "IF97::Water")


def arguments(function, cells):
    """For one pipe with these cells, which carries the same flow in each function."""
    pipe = {heading: cell for heading, cell in (PIPE | cells).items() if cell is not None}
    pipe, flow = {"id": "a"} | pipe, {"flow": "10 m3/h"}
    duty = DUTY | flow | {"temperature": "20 C", "valve loss": None, "source pressure": "9 barg"}
    duty |= {"destination pressure": "12 barg"}
    sides = ({"side": "suction"} | pipe, {"side": "discharge"} | pipe)
    return {
        "LINE_LIST": (table({"fluid": WATER} | flow | pipe),),
        "PUMP_ROUTE": (table(*sides), items(duty), None, "normal"),
        "BRANCHED_SYSTEM": (table({"fed from": "source"} | flow | pipe), WATER),
        "BALANCE_CIRCUITS": (table({"heat [W]": HEAT} | pipe), 25.0, 15.0, "water"),
        "NETWORK_ROWS": (NODES, table({"from": "R", "to": "A"} | pipe), WATER),
        "Y_SPLIT": ("20 m3/h", table(pipe, pipe), WATER),
    }[function]


LOSSES = {
    "LINE_LIST": "loss",
    "PUMP_ROUTE": "pipe loss",
    "BRANCHED_SYSTEM": "loss",
    "BALANCE_CIRCUITS": "circuit loss",
    "NETWORK_ROWS": "pressure loss",
}
NO_ROUGHNESS = {"roughness [mm]": None}


def lost(function, cells):
    """The pipe's loss, or the message of its error."""
    found = call(function, *arguments(function, cells))
    found = found if type(found) is CellError else records(found)[0][LOSSES[function]]
    return found.message if type(found) is CellError else found


@pytest.mark.parametrize("function", LOSSES)
@pytest.mark.parametrize(
    ("cells", "bore", "k", "roughness"),
    [
        ({}, 52.48, 0, 0.045),
        ({"zeta": 3}, 52.48, 3, 0.045),
        ({"size": "2 in", "schedule": 80}, 49.22, 0, 0.045),
        ({"size": "50 mm", "series": "sch 40"}, 52.48, 0, 0.045),
        ({"size": "63 mm", "pipe series": "PE100 SDR 11"}, 51.4, 0, 0.045),
        ({"size": "50 mm bore"}, 50, 0, 0.045),
        (NO_ROUGHNESS | {"material": "galvanised steel"}, 52.48, 0, 0.15),
        (NO_ROUGHNESS | {"ks [mm]": 1}, 52.48, 0, 1),
    ],
)
def test_one_pipe_loses_as_in_the_fluids_library(function, cells, bore, k, roughness):
    expected = loss(FLOW, bore / 1000, 100, DENSITY, VISCOSITY, k, roughness / 1000)
    assert lost(function, cells) == approx(expected, rel=1e-4)


@pytest.mark.parametrize("function", ["LINE_LIST", "PUMP_ROUTE", "BRANCHED_SYSTEM"])
def test_the_series_beside_a_diameter_gives_its_material(function):
    cells = NO_ROUGHNESS | {"size": None, "diameter": "DN50 sch 40", "series": "galvanised sch 40"}
    expected = loss(FLOW, 0.05248, 100, DENSITY, VISCOSITY, 0, 0.15e-3)
    assert lost(function, cells) == approx(expected, rel=1e-4)


@pytest.mark.parametrize("function", [name for name in LOSSES if name != "NETWORK_ROWS"])
def test_a_thickness_under_wall_is_refused(function):
    for wall in ({"wall [mm]": 0.4}, {"wall": "3.9 mm"}, {"wall [in]": 0.154}):
        assert "may be a thickness" in lost(function, NO_ROUGHNESS | wall)
    expected = loss(FLOW, 0.05248, 100, DENSITY, VISCOSITY, 0, 0.3e-3)
    assert lost(function, NO_ROUGHNESS | {"wall [mm]": 0.3}) == approx(expected, rel=1e-4)
    assert doubts(function, *arguments(function, {"thickness [mm]": 3.9})) == []


@pytest.mark.parametrize("function", ["NETWORK_ROWS", "Y_SPLIT", "BALANCE_CIRCUITS"])
def test_a_nominal_size_that_is_read_as_the_bore_is_doubted_once(function):
    steel = NO_ROUGHNESS | {"material": "steel"}
    for cells in (
        {"size": "2 in"},
        {"size": "63 mm"},
        {"size": "60.3 mm"},
        steel | {"size": "2 in"},
    ):
        found = [one for one in doubts(function, *arguments(function, cells)) if "row 2" in one]
        assert len(found) == 1
        assert "is read as the bore" in found[0]
    sound = [{"size": size} for size in ("2.067 in", "52.5 mm", "ID 2 in", "8 in", "100 mm")]
    for cells in (*sound, {"size": None, "bore": "2 in"}, steel | {"size": "50 mm"}):
        assert doubts(function, *arguments(function, cells)) == [], cells


def test_a_gas_pipes_size_is_doubted_and_a_ducts_is_not():
    def of(size, gas):
        sections = grid(
            f"id|fed from|flow [kg/h]|length [m]|size|ks [mm];a|source|20|10|{size}|0.1"
        )
        return doubts("BRANCHED_SYSTEM", sections, gas)

    assert "also a pipe's size" in of("1 in", "air 20 C 7 barg")[0]
    assert of("6 in", "air 20 C") == of("160 mm", "air 20 C") == []


@pytest.mark.parametrize("function", [*LOSSES, "Y_SPLIT"])
def test_cells_that_are_not_used_are_doubted(function):
    def of(cells):
        return " ".join(doubts(function, *arguments(function, cells)))

    assert 'fittings under "Bends" are not used' in of({"Bends": "4 x elbow 90"})
    named = {"size": None, "diameter": "DN50 sch 40"}
    assert "is not of the series" in of(named | {"schedule": 160})
    assert "is not of the series" in of(named | {"series": "sch 160"})
    assert of(named | {"schedule": "STD", "Valve tag": "HV-101", "Notes": "strainer"}) == ""


@pytest.mark.parametrize("function", [*LOSSES, "Y_SPLIT"])
def test_a_count_is_taken_for_a_size_only_beside_a_size_in_inches(function):
    def of(size):
        return " ".join(doubts(function, *arguments(function, {"size": size, "k": "3 gate valve"})))

    assert [of(size) for size in ("DN80 sch 40", "ID 78 mm", "88.9x3 mm")] == ["", "", ""]
    for size in ("3 in sch 40", "NPS 3 sch 40", "ID 3.068 in"):
        assert 'write "3 x gate valve" if it is a count' in of(size)


def test_a_circuit_that_is_skipped_as_a_total_is_doubted():
    def of(last):
        circuits = grid(f"circuit|heat [kW]|length [m]|bore;Hall|14|36|Cu 22x1;{last}")
        return doubts("BALANCE_CIRCUITS", circuits, 70.0, 50.0, "water")

    assert "skipped as a total" in of("Total care wing|30|90|Cu 22x1")[0]
    assert of("Total|14|36") == []


def test_options_and_items_that_would_be_lost():
    system = *arguments("BRANCHED_SYSTEM", NO_ROUGHNESS), None, None
    assert "may be a thickness" in call("BRANCHED_SYSTEM", *system, "wall 1 mm").message
    # The calc sheet gives a roughness under this name.
    assert doubts("BRANCHED_SYSTEM", *system, [["wall", "1 mm"]]) == []
    assert "has no value" in doubts("BRANCHED_SYSTEM", *system, [["double lengths", None]])[0]
    route, duty, *_ = arguments("PUMP_ROUTE", {})
    assert "has no value" in call("PUMP_SIZING", route, [*duty, ["NPSHR 4 m", None]]).message
    assert doubts("PUMP_SIZING", route, [*duty, ["2. Flow limits", None], ["Case 1", None]]) == []


PUMP = {"pump flow [m3/h]": 10, "pump head [m]": 30}
COOLER = {"equipment flow [m3/h]": 10, "equipment loss [kPa]": 20}


@pytest.mark.parametrize(("device", "its_loss"), [(PUMP, -30 * DENSITY * G), (COOLER, 20e3)])
def test_valves_beside_a_pump_or_equipment_add_their_loss(device, its_loss):
    k = call("FITTING_K", "globe valve", "DN50 sch 40")
    expected = its_loss + loss(FLOW, 0.05248, 100, DENSITY, VISCOSITY, k)
    assert lost("NETWORK_ROWS", device | {"valves": "globe valve"}) == approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"kv": 20, "valves": "globe valve, 6 x elbow 90"}, "in the link's own loss"),
        ({"fittings": "globe valve", "valves": "3 x globe valve"}, "added to the same valve"),
        (dict.fromkeys(PIPE) | PUMP | {"valves": "swing check valve"}, "is left out"),
        ({"valves": "gate valve", "setting": "50%"}, "a setting in % is not used"),
        ({"valves": "gate valve", "setting": "100%"}, ""),
        ({"kv": 20, "valves": "globe valve"}, ""),
        ({"fittings": "3 x globe valve, exit", "valves": "3 x globe valve"}, ""),
    ],
)
def test_valves_that_may_be_left_out_or_counted_twice(cells, words):
    found = doubts("NETWORK_ROWS", *arguments("NETWORK_ROWS", cells))
    assert [words in one for one in found] == [True] * bool(words)


@pytest.mark.parametrize("note", ["checked 2024", "check meter", "Checkpoint main"])
def test_a_note_that_starts_like_a_check_valve_is_none(note):
    against = {"from": "A", "to": "R", "type": note}
    expected = loss(FLOW, 0.05248, 100, DENSITY, VISCOSITY)
    assert lost("NETWORK_ROWS", against) == approx(-expected, rel=1e-4)


def test_a_table_of_pumps_may_start_at_no_efficiency_in_its_own_unit():
    links = grid("id|from|to|kv|status|efficiency;V|R|A|1|closed")
    pumps = grid("from|to|flow [m3/h]|head [m]|efficiency [%];R|A|0|40|0;||10|30|60;||20|10|50")
    found = call("NETWORK_LINKS", NODES, links, WATER, None, None, None, "details", pumps)
    assert records(found)[1]["shaft power"] == approx(FLOW * DENSITY * G * 30 / 0.6)


def test_a_gas_line_loses_by_its_own_viscosity():
    inlet, mass, bore, viscosity = 2e5 + ATM, 20 / 3600, 0.02664, 0.036e-3
    lines = grid(
        "id|fluid|pressure|flow|size|length|viscosity;a|air 20 C|2 barg|20 kg/h|DN25 sch 40|100|0.036 cP"
    )
    (found,) = records(call("LINE_LIST", lines))
    density = PropsSI("D", "T", 293.15, "P", inlet, "Air")
    reynolds = density * speed(mass / density, bore) * bore / viscosity
    factor = friction_factor(reynolds, 0.045e-3 / bore, Method="Colebrook")
    outlet = isothermal_gas(density, factor, P1=inlet, L=100, D=bore, m=mass)
    assert found["loss"] == approx(inlet - outlet, rel=1e-3)


def test_a_liquid_of_ones_own_is_not_taken_for_a_built_in_one():
    liquids = grid("name|density [kg/m3]|viscosity [cP];Seawater|1100|3;Total 46|870|40")
    fluids = (
        "SEAWATER",
        "Total 46",
        "water 20 C",
        "Sea water",
        "seawater 20 C",
        "Seawater at 20 C",
    )
    lines = table(*({"id": "a", "fluid": one, "flow": "10 m3/h"} | PIPE for one in fluids))
    found = records(call("LINE_LIST", lines, *[None] * 6, liquids))
    assert [row["density"] for row in found[:3]] == approx([1100, 870, DENSITY])
    assert all('could be your own "Seawater"' in row["remark"] for row in found[3:])


ROUTE = grid(
    "id|side|size|length|control valve;S|suction|DN150 sch 40|8;D|discharge|DN100 sch 40|100|yes"
)


def test_a_pump_is_not_passed_at_a_flow_that_the_valve_would_not_allow():
    def offered(*points):
        curve = [["Flow [m3/h]", "Head [m]"], *map(list, points)]
        return records(call("PUMP_COMPARE", ROUTE, items(DUTY), curve))[0]

    large = offered((70.0, 60.0), (100.0, 55.0), (140.0, 45.0), (180.0, 30.0))
    assert (large["verdict"], large["flow"]) == ("FAIL: off its curve", "")
    for shut in range(33, 37):  # too weak to leave the valve anything, so that has no Kv
        weak = offered((0.0, shut), (40.0, shut - 2.0), (80.0, shut - 9.0))
        assert (weak["verdict"], weak["Kv"]) == ("FAIL: flow", "")


@pytest.mark.parametrize(
    ("fluid", "words"),
    [("propane 20 C", 'write "liquid"'), ("saturated water", "needs its pressure")],
)
def test_a_saturated_source_needs_the_liquids_state(fluid, words):
    duty = DUTY | {"fluid": fluid, "temperature": None, "source pressure": "saturated"}
    assert words in records(call("PUMP_SIZING", ROUTE, items(duty)))[0]["remark"]
