"""`xlhydro import` and `xlhydro export`, and the workbook between them."""

import pytest

import xlhydro
from tests.epanet import peer
from tests.epanet.test_reading import TOWN
from xlhydro.cli import main
from xlhydro.engine import recalculate
from xlhydro.hosts.libreoffice import engine as libreoffice
from xlhydro.templates import template_path
from xlhydro.workbook import apply_settings, open_workbook

HOSTILE = TOWN.replace("J2", "=1+1").replace("J3", "007").replace("P1", "@SUM(A1)&<b>")


def imported(folder, source, *flags, status=0):
    (folder / "town.inp").write_text(source, encoding="utf-8")
    assert main(["import", str(folder / "town.inp"), *flags]) == status
    return folder / "town.xlsx"


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return imported(tmp_path_factory.mktemp("import"), HOSTILE)


def named(book, name, value=None):
    area = book.area(name)
    cells = [(value or book.value)(cell) for cell in area.cells()]
    rows = [cells[start : start + area.width] for start in range(0, len(cells), area.width)]
    return [row for row in rows if any(row)]


def test_the_named_results_hold_epanets_heads_and_flows(path):
    book, theirs = open_workbook(path), peer.epanet(path.with_suffix(".inp"))
    nodes, links = named(book, "node_results"), named(book, "link_results")
    assert nodes[0] == ["id", "head [m]", "pressure [kPa]", "net inflow [m³/h]", "state"]
    assert {row[0]: row[1] for row in nodes[1:]} == pytest.approx(theirs.heads, abs=1e-3)
    assert {row[0]: row[1] / 3600 for row in links[1:]} == pytest.approx(theirs.flows, rel=1e-4)
    assert [row[-1] for row in links[-2:]] == ["active", "running"]


def test_ids_stay_text(path):
    book = open_workbook(path)
    assert [row[0] for row in named(book, "nodes")[:4]] == ["id", "Café", "=1+1", "007"]
    assert named(book, "links")[1][:3] == ["@SUM(A1)&<b>", "Café", "=1+1"]
    assert not [one for one in book.formulas() if one.area.sheet in ("Nodes", "Links")]


def test_the_results_and_the_summary_follow_the_tables(path):
    before = open_workbook(path)
    assert recalculate(before).value("Summary!B10") == "245 kPa at J4"
    result = recalculate(apply_settings(before, {"Links!J5": 10.0, "result_units": "US"}))
    assert result.clean
    assert result.value("Summary!B10") == "14.2 psi at J4"


def test_a_node_and_a_pipe_can_be_added_under_the_tables(path):
    added = {"Nodes!A9": "N", "Nodes!B9": 50.0, "Nodes!C9": 1.0, "Links!A9": "Q", "Links!B9": "007"}
    added |= {"Links!C9": "N", "Links!D9": 10.0, "Links!E9": 100.0, "Links!F9": 120.0}
    result = recalculate(apply_settings(open_workbook(path), added))
    assert result.clean and result.value("Summary!B10").endswith(" kPa at N")
    assert result.value("Summary!B12") == "A row for each node and link."
    beyond = recalculate(apply_settings(open_workbook(path), {"Nodes!A200": "N"}))
    assert beyond.value("Summary!B12").startswith("ERROR")


def test_it_audits_clean_with_its_picture(path, tmp_path):
    assert main(["audit", str(path), "-o", str(tmp_path / "report.html")]) == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count("<title>Map of the network") == 1
    assert "Errors that no cell shows" not in page


@pytest.mark.calc
def test_calc_gives_the_same_values(path):
    book = open_workbook(path)
    ours, theirs = recalculate(book), libreoffice.recalculate(book)
    assert theirs.clean
    for cell, value in ours.values.items():
        assert theirs.values[cell] == (pytest.approx(value) if type(value) is float else value), (
            cell
        )


def test_export_keeps_the_heads_and_the_tank(path, tmp_path):
    assert main(["export", str(path), "-o", str(tmp_path / "back.inp")]) == 0
    first, again = peer.epanet(path.with_suffix(".inp")), peer.epanet(tmp_path / "back.inp")
    assert again.heads == pytest.approx(first.heads, abs=1e-4)
    assert "Tower 50 4 1 6 12 0" in " ".join((tmp_path / "back.inp").read_text("utf-8").split())


@pytest.mark.slow
def test_the_network_calc_sheet_exports(tmp_path):
    assert main(["export", str(template_path("network")), "-o", str(tmp_path)]) == 0
    assert peer.epanet(tmp_path / "network.inp").code == 0


def test_a_model_with_no_answer_is_written_for_mending(tmp_path, capsys):
    book = imported(tmp_path, TOWN.replace("[END]", "[STATUS]\nP3 Closed"), status=1)
    assert '"J4" is cut off' in capsys.readouterr().out
    assert recalculate(apply_settings(open_workbook(book), {"Links!H4": "open"})).clean


def test_nothing_is_overwritten_and_a_fault_writes_nothing(path, tmp_path, capsys):
    assert main(["import", str(path.with_suffix(".inp"))]) == main(["export", str(path)]) == 2
    assert capsys.readouterr().err.count("already exists") == 2
    assert not imported(tmp_path, TOWN.replace("420", "x"), status=2).exists()
    assert "town.inp: line 20: " in capsys.readouterr().err
    assert main(["export", str(template_path("nozzle")), "-o", str(tmp_path)]) == 2
    assert "it has no NETWORK_LINKS" in capsys.readouterr().err


TWO_PUMPS = """[JUNCTIONS]
J 0 30
K 0 10
[RESERVOIRS]
R 10
[PIPES]
M J K 100 150 120
[PUMPS]
7 R J HEAD 1
Z R J HEAD 2
[CURVES]
1 10 50
1 20 44
1 30 30
1 40 10
2 0 48
2 20 40
2 40 20
[OPTIONS]
UNITS LPS
"""


def test_the_links_can_be_sorted_by_any_column(tmp_path):
    path = imported(tmp_path, TWO_PUMPS)
    book, theirs = open_workbook(path), peer.epanet(path.with_suffix(".inp"))
    header, *rows = named(book, "links")
    for column in range(len(header)):
        for descending in (False, True):
            filled = [row for row in rows if row[column] is not None]
            filled.sort(key=lambda row, at=column: row[at], reverse=descending)
            table = [header, *filled, *(row for row in rows if row[column] is None)]
            _, *found = xlhydro.network_links(named(book, "nodes"), table, "water 20 C")
            assert {row[0]: row[1] for row in found} == pytest.approx(theirs.flows, rel=1e-3)
