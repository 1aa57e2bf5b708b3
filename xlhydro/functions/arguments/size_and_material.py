"""A named size beside a material that no pipe of that size is made of."""

from collections.abc import Iterator
from functools import lru_cache

from xlhydro.errors import quoted
from xlhydro.functions.arguments.kind import Given
from xlhydro.reference.materials import Material, find_material
from xlhydro.reference.pipes import Pipe, Series, series_of
from xlhydro.units.pipe_words import sort_words

_PLASTICS = frozenset({"pvc", "cpvc", "pe", "pex", "pb", "pp", "mlcp", "grp", "plastic"})
#: Each kind of pipe: the terms that name it, and those of the smooth materials that do not suit it.
#: Steel and iron may be lined, with PP, PVDF, GRP, glass or rubber. Stainless has copper's sizes too.
_KINDS = (
    ("plastic pipe", _PLASTICS, {"stainless"}),
    ("copper tube", {"copper"}, _PLASTICS),
    ("iron pipe", {"di"}, {"copper", "pvc", "cpvc", "pe", "pex", "pb", "mlcp"}),
    (
        "steel pipe",
        {"steel", "stainless", "galvanised"},
        {"copper", "pvc", "cpvc", "pe", "pex", "pb", "mlcp"},
    ),
)
_NEVER_ROUGH = ("plastic pipe", "copper tube")
#: In m. From here up, a material is steel, iron or a mineral.
_ROUGH = find_material("commercial steel").roughness


@lru_cache(maxsize=1024)
def _unsuited_kind(text: str, series: Series | None, material: Material) -> str:
    """The kind of pipe that `text` names, if `material` does not suit it."""
    terms = set(sort_words(text).terms)
    if series:
        terms.update(find_material(series.material).terms.split())
    for kind, named_by, unsuited in _KINDS:
        if terms & named_by:
            if material.roughness >= _ROUGH:
                return kind if kind in _NEVER_ROUGH else ""
            is_made = series and series.allows(frozenset({material.terms}))  # PVC in schedule 40
            return kind if material.terms in unsuited and not is_made else ""
    return ""


def series_doubts(
    text: str, series: Series | None, material: Material, quantity: str = "roughness"
) -> Iterator[str]:
    """`text` names a size or a series. `quantity` is what the material stands for."""
    if kind := _unsuited_kind(text, series, material):
        yield (
            f"{quoted(text)} is {kind}, but the material is {material.name}; correct one of them, "
            f"or type the {quantity} if both are meant"
        )


def material_doubts(
    diameter: Given, material: Material, quantity: str = "roughness"
) -> Iterator[str]:
    """The same for a diameter, of which only a named size says what it is made of."""
    if type(pipe := diameter.tag) is Pipe:
        text = diameter.cell if type(diameter.cell) is str else pipe.name
        yield from series_doubts(text, series_of(pipe), material, quantity)
