import math

import pytest
from fluids import fittings
from hypothesis import given
from hypothesis import strategies as st

import xlhydro
from xlhydro import HydroError, HydroNumError, HydroValueError
from xlhydro.reference.fittings import FITTINGS, find_fitting

BORE = 0.05248
F_T = fittings.ft_Crane(BORE)


@pytest.mark.parametrize(
    "listed",
    [
        "4 x elbow 90, gate valve, exit",
        "4×90° elbow; 1 Gate Valve + pipe exit",
        "elbow 90 x4 and gate valve (open), exit,",
        "4 x elbow 90, gate valve, open, exit",
        "4 elbows\ngate valve\nexit",
        "2 x 90 elbow,2x standard elbow 90 deg,gate valve,K=1",
        [["elbow 90", 4], ["gate valve", "1"], [None, None], ["globe valve", 0], ["exit", 1]],
        [["Qty", "Fitting"], [4, "elbow 90"], [1, "gate valve, exit"]],
        [["4 x elbow 90"], [None], ["gate valve"], ["exit"]],
        [["4 x elbow 90", "gate valve, exit"]],
    ],
)
def test_ways_to_list_fittings(listed):
    assert xlhydro.fitting_k(listed, BORE) == pytest.approx((4 * 30 + 8) * F_T + 1)


def test_darbys_method_with_a_reynolds_number():
    expected = 2 * (800 / 500 + 0.14 * (1 + 4 / 2**0.3)) + 1
    assert xlhydro.fitting_k("2 x elbow 90, exit", "DN50 sch 40", 500) == pytest.approx(expected)
    assert "exit has no 3-K data" in xlhydro.hydro_check("FITTING_K", "exit", BORE, 500)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("reducer from 100 mm", 0.5 * 0.75),
        ("expander to 100 mm", 0.75**2),
        ("reducer to 25 mm", 0.5 * 0.75 * 16),
        ("2 x enlargement from 25 mm", 2 * 0.75**2 * 16),
        ("reducer 100 mm to 50 mm at 30°", 0.8 * math.sin(math.radians(15)) * 0.75),
        ("expander to 104x2 mm 30 deg", 2.6 * math.sin(math.radians(15)) * 0.75**2),
        ("K 1,5, none", 1.5),
        ("none", 0),
    ],
)
def test_changes_of_bore_refer_to_the_pipes_own_velocity(text, expected):
    assert xlhydro.fitting_k(text, "50 mm") == pytest.approx(expected)


@pytest.mark.parametrize(
    "fitting", [one for one in FITTINGS if one.darby], ids=lambda fitting: fitting.name
)
def test_the_two_methods_roughly_agree_on_each_fitting(fitting):
    crane, darby = (xlhydro.fitting_k(fitting.name, BORE, re) for re in (None, 1e6))
    assert 0.02 < crane < 12
    # Crane has one tee, and Darby's flanged run loses half of his threaded one.
    assert 1 / 1.6 < darby / crane * (2 if fitting.name == "flanged tee run" else 1) < 1.6


@pytest.mark.parametrize(
    "listed",
    [
        *(
            "tee",
            "check valve",
            "valve",
            "45 elbows",
            "elbow 70",
            "-2 x exit",
        ),
        *(
            "2.5",
            2.5,
            "1.5 x exit",
            "reducer",
            "reducer 80 mm",
            "reducer to 80 mm",
            "reducer to 40",
        ),
        *("gate valve 10% open", "K -1", None),
        *(
            [["exit", None], ["tee run", 1]],
            [["exit", 1.5]],
            [["exit", -1]],
            [[None, 2], ["exit", 1]],
        ),
    ],
)
def test_fittings_that_would_need_a_guess(listed):
    with pytest.raises(HydroError, match=r"^fittings: "):
        xlhydro.fitting_k(listed, BORE)


def test_an_unknown_fitting_is_suggested():
    with pytest.raises(HydroValueError, match='did you mean "globe valve"'):
        xlhydro.fitting_k("glob valve", BORE)


# Crane's multiples of the friction factor.
AS_THE_TRADES_WRITE = {
    "90 ell|90 elbow|90° bend|screwed 90 el|90deg elbow|std. elbow|2 in elbow 90|DN50 x 90° elbow": 30,
    "LR elbow|90 LR elbow|90° elbow LR|elbow 90, long radius|long-radius bend|BW LR elbow|1.5D bend": 14,
    "SR elbow|elbow, 90° SR|SR 90|elbow, 90°, short radius|flanged elbow|bend 90 r/D 1": 20,
    "3D bend|bend 90 r/D=3|90° bend R=3D": 12,
    "(4) 90 ell|4 no. 90° bends|4 nos elbow|4 pcs 90 elbows|four elbows|elbow 90 (4)|4-90 elbows": 120,
    '4 x 2" elbow 90|4 off 50 mm elbows|qty 4 x elbow|4 90 ells|(4) 2 in. elbows|4 elbow 90': 120,
    '2" gate valve|2 in gate valve|DN50 gate valve|gate valve 50 NB|50mm sluice valve|gate vlv': 8,
    "gate valve, fully open|gate valve (wide open)|gate|NPS 2 gate valve|2-inch gate valve": 8,
    "2 gate valve|two gate valves|2 gate valves|45 ell|45° elbow": 16,
    "20 elbows|(20) 90's|20 x elbow 90|10 tee branch|10 branch tees|10 tee branches": 600,
    "tee branch|branch tee|tee (branch flow)|90° tee branch|tee, branch|equal tee side outlet": 60,
    "tee thru|tee, line flow|tee, run|tee straight through": 20,
    "swing check|swing NRV|swing non-return valve": 100,
    "foot valve with strainer": 420,
    "30° mitre|mitered bend 30": 8,
    "3-way plug valve branch|three way plug valve branch": 90,
    "gate valve x 100|100 x gate valve": 800,
}
WRITTEN = [(text, n) for texts, n in AS_THE_TRADES_WRITE.items() for text in texts.split("|")]


@pytest.mark.parametrize(("text", "diameters"), WRITTEN)
def test_trade_names_counts_and_sizes(text, diameters):
    # fluids fits a curve to Crane's bends, which passes within 2% of the table.
    assert xlhydro.fitting_k(text, BORE) == pytest.approx(diameters * F_T, rel=0.02)


@given(
    st.sampled_from([text for text, _ in WRITTEN] + ["exit", "K 2", "reducer from 80 mm", "Kv 40"]),
    st.integers(0, 9),
    st.sampled_from(["not", "half", "old", "twin", "dirty", "zq", "closed", "tank", "control"]),
)
def test_no_word_of_a_fitting_is_dropped(text, place, word):
    words = text.split()
    words.insert(min(place, len(words)), word)
    if "half open" not in " ".join(words):
        with pytest.raises(HydroError):
            xlhydro.fitting_k(" ".join(words), BORE)


@pytest.mark.parametrize("fitting", FITTINGS, ids=lambda fitting: fitting.name)
def test_each_name_is_its_own_fittings(fitting):
    assert [bool(fitting.fixed), bool(fitting.diameters), bool(fitting.radius)].count(True) == 1
    assert len(fitting.darby) in (0, 3)
    for name in (fitting.name, *fitting.aliases):
        assert find_fitting(name) is fitting
        assert xlhydro.fitting_k(f"2 x {name}", BORE) == 2 * fitting.k(BORE, None)[0]


@pytest.mark.parametrize(
    "text",
    [
        *("100 gate valve", "50 ball valve", "50 gate valves", "30 tee run"),
        *("90 tee branch", "45 tee branch", "50 tee run", "45 elbows", "90 bends", "20 elbow"),
        *("80 elbow 90", "110 elbow 45", "100 x 90° bend", "150 strainer", "50 exit"),
    ],
)
def test_a_size_or_an_angle_is_not_a_count(text):
    with pytest.raises(HydroValueError, match=r"could hold a count, .* or (a size|an angle)"):
        xlhydro.fitting_k(text, BORE)


@pytest.mark.parametrize(
    ("text", "size"),
    [("15 ball valve", "Cu 15x1"), ("22 elbow 90", "Cu 22x1"), ("24 butterfly valve", "24 in STD")],
)
def test_a_small_number_is_a_count_unless_it_is_the_pipes_size(text, size):
    count, name = text.split(" ", 1)
    assert xlhydro.fitting_k(text, BORE) == pytest.approx(
        int(count) * xlhydro.fitting_k(name, BORE)
    )
    with pytest.raises(HydroValueError, match=r"^fittings: .* could hold a count"):
        xlhydro.fitting_k(text, size)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "inlet valve",
            "outlet valve",
            "exit valve",
            "entry valves",
            "elbow valve",
            "tank outlet",
        ),
        *(
            "welded elbow",
            "NRV",
            "gate valve closed",
            "gate valve 1/3 open",
            "butterfly valve 20° open",
        ),
        *("4x2 reducer", '4" x 2" reducer', "100 x 50 tee branch", "3D gate valve", "LR bend 3D"),
        *(
            "bend 90 r/D 50",
            "Kv 0",
            "widget K 2",
            "0 in gate valve",
            "2 in 3 in gate valve",
            "-elbow 2",
        ),
    ],
)
def test_words_that_do_not_add_up(text):
    with pytest.raises(HydroError, match=r"^fittings: "):
        xlhydro.fitting_k(text, BORE)


@pytest.mark.parametrize(
    "text", ["3 in gate valve", "DN150 elbow 90", '2" ball valve', "125 mm exit"]
)
def test_a_fitting_of_another_size_is_refused(text):
    with pytest.raises(HydroNumError, match="its own FITTING_K"):
        xlhydro.fitting_k(text, "DN100 sch 80" if "125" in text else "DN100 sch 40")


@pytest.mark.parametrize(
    ("text", "k"),
    [
        ("gate valve half open", 4.5),
        ("gate valve, 1/2 open", 4.5),
        ("half-open gate valve", 4.5),
        ("gate valve 25% open", 24),
        ("gate valve 3/4 closed", 24),
        ("2 gate valves ¾ open", 1.8),
        ("1/4 open gate valve", 24),
        ("butterfly valve 40° closed", 10.8),
        ("Y-strainer", 2),
        ("re-entrant inlet", 0.78),
        ("strainer K=3.5, valve (K 1,5), zeta 2", 7),
    ],
)
def test_part_open_valves_strainers_and_makers_figures(text, k):
    assert xlhydro.fitting_k(text, BORE) == pytest.approx(k)


def test_a_kv_is_the_k_that_loses_as_much():
    assert xlhydro.fitting_k("strainer Kv 40", BORE) == pytest.approx(
        fittings.Kv_to_K(40, BORE), rel=1e-3
    )
    assert xlhydro.fitting_k("Cv 46", BORE) == pytest.approx(fittings.Cv_to_K(46, BORE), rel=1e-3)


def test_a_bend_loses_more_as_it_turns_further():
    names = [
        "elbow 11.25",
        "22½° bend",
        "30 elbow",
        "LR elbow 45",
        "elbow 60",
        "LR elbow",
        "LR u bend",
    ]
    losses = [xlhydro.fitting_k(name, BORE) for name in names]
    assert losses == sorted(set(losses))


@pytest.mark.parametrize("bore", [3, 4, 4.5, 6])
def test_darbys_size_is_the_bore_in_inches_below_the_smallest_pipe(bore):
    expected = 800 / 1500 + 0.14 * (1 + 4 / (bore / 25.4) ** 0.3)
    assert xlhydro.fitting_k("elbow 90", f"{bore + 2}x1 mm", 1500) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "size", "words"),
    [
        ("elbow 90", "DN200 sch 40", '"elbow 90 long radius"'),
        ("2 x elbow 45", "DN300 sch 40", '"elbow 45 long radius"'),
        ("u bend", "DN300 sch 40", '"return bend long radius"'),
        ("strainer", "DN50 sch 40", "clean screen"),
        ("gate valve 1/2 open", "DN50 sch 40", "varies widely"),
        ("6 gate valve", "6 in sch 40", '"6 in gate valve"'),
    ],
)
def test_warnings(text, size, words):
    assert words in xlhydro.hydro_check("FITTING_K", text, size)


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("4 elbow 90, 2 gate valve, exit", "DN50 sch 40"),
        ("elbow 90, 6 gate valves", "DN150 sch 40"),
        ("LR elbow, tee branch, 5D bend", "DN300 sch 40"),
        ("16 mm elbow", "16x2 mm"),
    ],
)
def test_a_sound_list_has_no_warning(text, size):
    assert xlhydro.hydro_check("FITTING_K", text, size) == xlhydro.hydro_check(
        "FITTING_K", "none", 0.1
    )
