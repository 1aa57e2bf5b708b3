"""What every declaration must keep to, for the hosts and for workbooks already saved."""

import re
from pathlib import Path

import pytest

from tests.functions.formulas import call, parse
from xlhydro.functions import CATALOGUE

LINES = (Path(__file__).parent / "released.tsv").read_text(encoding="utf-8").splitlines()
RELEASED = {row[0]: row[1:] for row in (line.split("\t") for line in LINES if line[0] != "#")}


def declared(function):
    def written(param):
        default = "" if param.default is None else f"={param.default}"
        return f"[{param.name}{default}]" if param.optional else param.name

    kind = function.result.kind
    return [kind.label if kind else "text", *map(written, function.params)]


def test_every_function_is_listed_as_released():
    assert sorted(CATALOGUE) == sorted(RELEASED)


@pytest.mark.parametrize("name", RELEASED)
def test_released_arguments_never_move(name):
    assert declared(CATALOGUE[name]) == RELEASED[name]


@pytest.mark.parametrize("name", CATALOGUE)
def test_a_declaration_suits_the_hosts(name):
    function = CATALOGUE[name]
    assert not re.fullmatch(r"[A-Z]{1,3}[0-9]+", name), "it would be read as a cell"
    assert all(
        0 < len(text) <= 255 for text in (function.summary, *(p.help for p in function.params))
    )
    optional = [param.optional for param in function.params]
    assert optional == sorted(optional), "VBA wants the optional arguments last"
    assert function.raw or len(function.params) < len(CATALOGUE["HYDRO_EXPLAIN"].params)
    assert function.example.startswith(f"={name}(")


@pytest.mark.parametrize("name", [name for name in CATALOGUE if not CATALOGUE[name].raw])
def test_each_quantity_that_an_arguments_help_offers_is_of_a_kind_that_it_takes(name):
    function = CATALOGUE[name]
    _, example = parse(function.example)
    example += [None] * (len(function.params) - len(example))
    for place, param in enumerate(function.params):
        for offered in re.findall(r'"(-?[0-9][^"]*)"', param.help):
            result = call(name, *example[:place], offered, *example[place + 1 :])
            assert not re.search("is a unit of|not a known unit", getattr(result, "message", ""))
