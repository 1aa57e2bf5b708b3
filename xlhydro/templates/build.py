"""Making one workbook: lay it out, calculate it, and save the values in its cells and charts."""

import dataclasses
import importlib
from pathlib import Path

from xlhydro.engine import recalculate
from xlhydro.errors import HydroFileError
from xlhydro.templates import COVER, Edition
from xlhydro.templates.baseline import with_baseline
from xlhydro.templates.kit.paper import PORTRAIT, Plan
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.sheets.cover import laid_out_cover
from xlhydro.workbook import Editor, Package, Recalculation, Workbook, read_package
from xlhydro.workbook.chart_defaults import state_chart_defaults
from xlhydro.workbook.tabs import retitled


def laid_out(edition: Edition) -> Workbook:
    """The workbook with its record and its formulas, which have no values yet."""
    name = edition.template.name
    if edition.template == COVER:
        cover = Package(laid_out_cover(edition.units), Path(f"{name}.xlsx"))
        return retitled(read_package(cover), "Cover")
    module = importlib.import_module(f"xlhydro.templates.sheets.{name.replace('-', '_')}")
    paper = getattr(module, "PAPER", PORTRAIT)
    # What stands below the pages is placed while they are written, so a trial measures them.
    trial = CalcSheet(edition, Plan(), paper)
    module.describe(trial)
    sheet = CalcSheet(edition, trial.measured(), paper)
    module.describe(sheet)
    book = with_baseline(read_package(Package(sheet.close(), Path(f"{name}.xlsx"))))
    state_chart_defaults(editor := Editor(book))
    return dataclasses.replace(book, package=editor.package())


def calculated(edition: Edition) -> Recalculation:
    result = recalculate(laid_out(edition))
    for cell, problem in (result.unevaluated | result.errors).items():
        name = edition.template.name
        raise HydroFileError(f"the {name} sheet does not calculate: {cell}: {problem}")
    return result


def build(edition: Edition, path: Path) -> None:
    calculated(edition).save(path)
