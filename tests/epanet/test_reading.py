"""Input files as people save them, and as they spoil them."""

import gzip
import random
from pathlib import Path

import pytest

from tests.epanet import peer
from xlhydro.epanet import files
from xlhydro.epanet.importing import import_bytes, import_file
from xlhydro.errors import HydroError

TOWN = Path(__file__).with_name("town.inp").read_text(encoding="utf-8")


def read(source=TOWN, **options):
    return import_bytes(source.encode() if isinstance(source, str) else source, **options)


@pytest.mark.parametrize(
    "saved",
    [
        *(
            TOWN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
        ),
        *(TOWN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", " ; a note\n", "\n\n")),
        TOWN.replace("  ", "\t"),
        TOWN.replace("  ", " \u00a0"),
        TOWN.encode().replace(b";ID", b";\xb0"),
        TOWN.replace("[END]\n", "\x1a"),
        TOWN.replace("J3", '"J3"'),
        TOWN.replace("P3  J2 ", "P3  j2 "),
        TOWN.replace("[PIPES]", "[ Pipes ]").replace("HEAD", "head").replace("LPS", "lps"),
        "A line above the first section\n" + TOWN + "[PIPES]\nafter the end",
        "[OPTIONS]\nUnits LPS\n" + TOWN.replace("Units     LPS", ""),
    ],
)
def test_ways_of_saving_that_mean_the_same(saved):
    assert read(saved).arguments == read().arguments


def test_a_code_page_is_named_when_it_is_assumed_and_can_be_chosen():
    saved = TOWN.replace("Café", "Кафе").replace("â", "a").encode("cp1251")
    assert any("Read the text as cp1252" in note for note in read(saved).notes)
    assert read(saved, encoding="cp1251").arguments.nodes[1][0] == "Кафе"


@pytest.mark.parametrize("units", ["SI", "metric", "US"])
def test_each_system_of_units_gives_epanets_heads(tmp_path, units):
    (tmp_path / "town.inp").write_text(TOWN, encoding="utf-8")
    ours = peer.ours(*read(units=units).arguments)
    assert peer.head_difference(ours, peer.epanet(tmp_path / "town.inp")) < 1e-5


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("HEAD curve", "50 15"),
        ("HEAD curve", "66 50 15 20 25"),
        ("HEAD curve", "9.5"),
        ("HEAD curve", "HEAD curve SPEED 2.5"),
        ("HEAD curve", "HEAD curve SPEED 0"),
        (" curve  15  50", " curve 5 60\n curve 15 50\n curve 30 10"),
        (" curve  15  50", " curve 5 30\n curve 15 20"),
        ("50  4  1  6  12", "50  6  1  6  12"),
        ("50  4  1  6  12", "50  4  4  4  0"),
        ("PRV  25", "PSV  90"),
        ("ABOVE 5.5", "ABOVE 4"),
        ("Tower ABOVE 5.5", "Well ABOVE 99"),
        ("Tower ABOVE 5.5", "J2 ABOVE 30"),
        ("[OPTIONS]", "[DEMANDS]\nMULTIPLY 1.5\n[OPTIONS]"),
        ("[OPTIONS]", "[STATUS]\nV1 OPEN\nPump 0.9\n[OPTIONS]"),
        ("[OPTIONS]", "[EMITTERS]\nJ4 0.5\nTower 3\n[OPTIONS]\nSpecific Gravity 1.3"),
        ("[OPTIONS]", "[OPTIONS]\nPressure PSI"),
        ("H-W", "D-W\nViscosity 1.5e-6"),
    ],
)
def test_rarer_lines_mean_what_they_mean_to_epanet(tmp_path, old, new):
    source = TOWN.replace(old, new)
    if "D-W" in new:
        source = source.replace("  120", "  1").replace("  110  1.5", "  1").replace("  130", "  1")
    (tmp_path / "town.inp").write_text(source, encoding="utf-8")
    ours = peer.ours(*read(source).arguments)
    assert peer.head_difference(ours, peer.epanet(tmp_path / "town.inp")) < 1e-3


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "15.5",
            "15,5",
            'line 7: the elevation "15,5" is not a number; EPANET takes a decimal point',
        ),
        ("15.5", "nan", "line 7: the elevation"),
        ("J2     J3", "J2     J9", 'line 20: there is no node "J9"'),
        ("420  100  130", "420", 'line 20: "P3 J2 J3 420" lacks its diameter'),
        ("420", "0", "line 20: the length must be above zero"),
        ("P3", "P2", 'line 20: there is already a link "P2"'),
        ("4.5     day", "4.5 night", 'line 6: there is no pattern "night"'),
        ("50  4  1  6", "50  7  1  6", "line 15: the tank's initial level"),
        ("PRV", "XYZ", 'line 26: the valve\'s type "XYZ" is not one of'),
        ("PRV", "PCV", "line 26: a positional valve"),
        ("LPS", "GPH", 'line 38: the unit of flow "GPH"'),
        ("[END]", "[LEAKAGE]\nP1 1.5 0", "line 50: pipe leakage"),
        (TOWN, "PK\x03\x04", "it is not an EPANET input file"),
    ],
)
def test_a_fault_names_its_line(old, new, words):
    with pytest.raises(HydroError) as caught:
        read(TOWN.replace(old, new))
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[END]", "[STATUS]\nP3 Closed", '"J4" is cut off'),
        (" curve  15  50", " curve 5 30\n curve 15 40", "line 23: links: row 6"),
        (
            "[END]",
            "[CONTROLS]\nLINK P3 CLOSED IF NODE J3 ABOVE 9\nLINK P3 OPEN IF NODE J3 BELOW 5",
            "end",
        ),
    ],
)
def test_a_model_with_no_answer_is_still_read_and_says_why(old, new, words):
    assert words in read(TOWN.replace(old, new)).failure


def test_what_is_left_out_or_changed_is_said():
    more = "[RULES]\nRULE 1\n[QUALITY]\nJ2 1\n[MINE]\nx\n[JUNCTIONS]\nlone 3\nj2 1\n[PIPES]\nq J2 j2 9 99 99"
    notes = " ".join(read(TOWN.replace("[END]", more)).notes)
    for words in ("the rules (1)", "water quality", 'section "MINE"', 'no link: "lone"', '"j2~2"'):
        assert words in notes


def test_the_limit_on_size_holds_for_a_packed_file_too(tmp_path, monkeypatch):
    (path := tmp_path / "town.inp.gz").write_bytes(gzip.compress(TOWN.encode() + b" " * 10**6))
    assert import_file(path).arguments == read().arguments
    monkeypatch.setattr(files, "MAX_BYTES", 10**6)
    with pytest.raises(HydroError, match="the limit is 1 MB"):
        import_file(path)


def spoilt(source, pick):
    """With a few words lost, swapped or replaced by awkward ones."""
    awkward = [
        "0",
        "-1",
        "1e19",
        "1e-19",
        "1e999",
        "*",
        '"',
        "[",
        "\0",
        "=1",
        "CV",
        "OPEN",
        "POWER",
        "9:",
    ]
    lines = [line.split() for line in source.splitlines()]
    words = [word for line in lines for word in line]
    for _ in range(pick.randint(1, 4)):
        line = pick.choice(lines)
        at = pick.randint(0, len(line))
        line[at : at + pick.randint(0, 2)] = pick.choice(
            [[], [pick.choice(awkward)], [pick.choice(words)]]
        )
    return "\n".join(map(" ".join, lines))


@pytest.mark.slow
def test_a_spoilt_file_is_read_or_refused_and_never_crashes():
    pick, outcomes = random.Random(0), set()
    for _ in range(400):
        try:
            read(spoilt(TOWN, pick))
            outcomes.add("read")
        except HydroError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
