"""BALANCE_CIRCUITS on an engineer's own table, against values worked out here."""

from pytest import approx

from tests.templates.sheets import coolprop, loss, water
from xlhydro.cells import CellError
from xlhydro.functions import evaluate

HEADER = ["Name", "Load [kW]", "Length [m]", "Bore [mm]", "K", "Emitter loss [kPa]", "Kvs"]
NEAR, FAR = ["near", 10.0, 12.0, 16.0, 6.0, 2.0, 1.6], ["far", 14.0, 60.0, 16.0, 12.0, 3.0, None]


def balanced(*rows, temperatures=(70.0, 50.0), more=()):
    header, *body = evaluate("BALANCE_CIRCUITS", [[HEADER, *rows], *temperatures, "water", *more])
    names = [heading.partition(" [")[0] for heading in header]
    return [dict(zip(names, row, strict=True)) for row in body]


def by_hand(row, ratio=1.0):
    """Flow, the control valve's loss, and the circuit's."""
    _, heat, length, bore, k, emitter, kvs = row
    density, viscosity = water(60)
    flow = ratio * heat * 1000 / (density * coolprop("C", 60) * 20)
    valve = 1e5 * density / 999.1 * (3600 * flow / kvs) ** 2 if kvs else 0
    pipe = loss(flow, bore / 1000, length, 1.5e-6, density, viscosity, k)
    return flow, valve, pipe + valve + 1000 * emitter * ratio**2


def test_each_valve_takes_up_what_its_circuit_lacks_of_the_index_circuit():
    near, gap, far = balanced(NEAR, [None] * len(HEADER), FAR)
    flow, valve, total = by_hand(NEAR)
    between_headers = by_hand(FAR)[2] + 3000
    kv = 3600 * flow * (water(60)[0] / 999.1 * 1e5 / (between_headers - total)) ** 0.5
    assert (near["flow"], near["kv"]) == approx((flow, kv))
    assert near["authority"] == approx(valve / between_headers)
    assert (far["verdict"], far["balancing valve loss"], far["authority"]) == ("index", 3000, "")
    assert set(gap.values()) == {""}


def test_another_flow_ratio_scales_the_emitter_too():
    (near,) = balanced(NEAR, more=(None, None, None, None, 0.8))
    assert near["circuit loss"] == approx(by_hand(NEAR, 0.8)[2])


def test_a_bad_row_leaves_the_others_their_losses_but_no_setting():
    near, far = balanced(NEAR, ["far", 14.0, -60.0, 16.0, None, None, None])
    assert far["verdict"] == "ERROR" and far["remark"].startswith("length")
    assert near["circuit loss"] == approx(by_hand(NEAR)[2])
    assert isinstance(near["kv"], CellError) and '"far"' in near["kv"].message


def test_cooling_is_a_negative_heat():
    (coil,) = balanced(["coil", -10.0, 20.0, 25.0, None, None, None], temperatures=(6.0, 12.0))
    assert coil["flow"] == approx(10e3 / (water(9)[0] * coolprop("C", 9) * 6))


def test_a_heat_in_horsepower_may_be_a_boilers():
    (row,) = balanced(["near", "10 hp", *NEAR[2:]])
    assert '"boiler hp"' in row["remark"]
