"""A named size beside a material: a likely slip is doubted, and pipe that is made is not."""

import pytest

from xlhydro.functions import evaluate
from xlhydro.reference.pipes import SERIES, sizes

DOUBT = "but the material is"


def doubts(size, material):
    arguments = ["DARCY_DP", "1 L/s", size, "10 m", material, "water 20 C"]
    said = evaluate("HYDRO_CHECK", arguments)
    assert isinstance(evaluate(arguments[0], arguments[1:]), float), said
    return said


@pytest.mark.parametrize(
    ("size", "material", "kind"),
    [
        ("DN15 sch 40", "copper", "steel pipe"),
        ("DN150 sch 40", "HDPE", "steel pipe"),
        ("DN50 EN 10255 medium", "PVC", "steel pipe"),
        ("DN150 DI K9 lined", "PE", "iron pipe"),
        ("Cu 22x1", "steel", "copper tube"),
        ("3/4 in type L", "PEX", "copper tube"),
        ("110 PE SDR 17", "cast iron", "plastic pipe"),
        ("2 in PVC sch 40", "steel", "plastic pipe"),
        ("26x3 PEX", "galvanised", "plastic pipe"),
    ],
)
def test_a_size_of_another_kind_of_pipe_is_doubted(size, material, kind):
    assert f'"{size}" is {kind}, {DOUBT}' in doubts(size, material)


@pytest.mark.parametrize(
    ("size", "materials"),
    [
        ("DN50 sch 40", "PVC|CPVC|stainless|galvanised|aluminium|brass|aged cast iron|0.0015 mm"),
        ("DN150 sch 40", "cement lined|rubber|PP|PVDF|GRP|glass|moderately corroded steel"),
        ("DN50 sch 10S", "steel"),
        ("Cu 22x1", "drawn tubing|stainless|0.045 mm"),
        ("2 in PVC sch 80", "PVC|plastic"),
        ("110 PE SDR 17", "plastic|PVC|drawn tubing"),
        ("60.3x3.91 mm", "copper|PE|steel"),
    ],
)
def test_pipe_that_is_made_is_not_doubted(size, materials):
    assert [one for one in materials.split("|") if DOUBT in doubts(size, one)] == []


def test_no_series_is_doubted_with_its_own_material():
    largest = ((list(sizes(one.name).values())[-1].name, one.material) for one in SERIES)
    assert [pair for pair in largest if DOUBT in doubts(*pair)] == []


LINE = ["line", "fluid", "flow [L/s]", "length [m]", "size", "series", "material"]
LINK = ["id", "from", "to", "length [m]", "diameter", "roughness"]
NODES = [["id", "head [m]", "demand [L/s]"], ["A", 30.0, None], ["B", None, 1.0]]
SECTION = ["id", "upstream", "flow [L/s]", "length [m]", "size", "series", "material"]


@pytest.mark.parametrize(("material", "doubted"), [("steel", True), ("copper", False)])
@pytest.mark.parametrize(("size", "series"), [("1 in type L", None), (None, "type L")])
def test_a_table_doubts_a_size_or_a_series_to_choose_from(size, series, material, doubted):
    lines = [LINE, ["L1", "water 20 C", 0.5, 10.0, size, series, material]]
    sections = [SECTION, ["S1", None, 0.5, 10.0, size, series, material]]
    links = [LINK, ["P1", "A", "B", 10.0, "1 in type L", material]]
    for call in (
        ["LINE_LIST", lines],
        ["BRANCHED_SYSTEM", sections, "water 20 C"],
        ["NETWORK_LINKS", NODES, links, "water 20 C"],
    ):
        said = evaluate("HYDRO_CHECK", call)
        assert (DOUBT in said) == doubted, said
