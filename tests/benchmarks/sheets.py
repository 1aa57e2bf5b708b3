"""A filled line list, no two lines alike: in the embedded engine, and in Calc beside 0.2.0's sheet.

The yardstick is 0.2.0's sheet on 0.2.0's add-in. That sheet is also timed on today's add-in, which
shows how much of the gain is the sheet's own.
"""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import median

import pytest

from tests.benchmarks.measure import Row, duration
from tests.hosts.libreoffice.live import running_calc
from tests.templates.releases import release_folder, written_by_0_2_0
from xlhydro.engine import recalculate
from xlhydro.hosts.libreoffice.extension import addin_files
from xlhydro.templates import find_edition
from xlhydro.templates.build import laid_out
from xlhydro.templates.sheets.line_list_inputs import COLUMNS, LINES
from xlhydro.version import __version__
from xlhydro.workbook import apply_settings, open_workbook

SHORT, LONG = 50, 500
WARM_UP = '=GAS_PIPE_P2("7 barg","9 kg/h","50 mm","9 m","steel","air",20)'
NOT_IN_0_2_0 = ("from", "to", "lift")
MOST_FORMULAS_A_LINE, GREATEST_SHARE = 30, 0.2
ROUNDS = 3
#: Runs in 0.2.0's folder. The worker's Python is told to import that release, and not this one.
_ADDIN = """
import json, os, sys
from xlhydro.hosts.libreoffice.extension import addin_files
start = f"import sys; sys.path.insert(0, {os.getcwd()!r})"
worker = f"{start}; from xlhydro.hosts.libreoffice.worker import main; main()"
print(json.dumps(addin_files([sys.executable, "-I", "-c", worker])))
"""


def addin_of_0_2_0():
    folder = release_folder("0.2.0")
    compileall.compile_dir(folder / "xlhydro", quiet=1)  # as installing it would
    return json.loads(subprocess.check_output([sys.executable, "-c", _ADDIN], cwd=folder))


def filled(book, rows):
    """The example's liquids, steam and gases over and over."""
    settings = {}
    for number in range(1, rows + 1):
        example = LINES[(number - 1) % len(LINES)]
        cells = dict(zip((one.name for one in COLUMNS), example, strict=False))
        for name in ("temperature", "pressure", "flow", "length"):
            cells[name] = cells[name] and cells[name] * (1 + number / 1e4 + rows / 1e9)
        settings |= {
            f"line_{number}_{name}": value
            for name, value in cells.items()
            if name not in NOT_IN_0_2_0
        }
    return apply_settings(book, settings)


def calculated(book):
    """The result, and its processor time."""
    start = time.process_time()
    result = recalculate(book)
    assert result.clean
    return result, time.process_time() - start


def processor_time(calc):
    """Of Calc and the add-in's Python, in seconds."""
    stats = (Path(f"/proc/{process}/stat").read_text() for process in calc.processes())
    ticks = (int(n) for stat in stats for n in stat.rpartition(")")[2].split()[11:13])
    return sum(ticks) / os.sysconf("SC_CLK_TCK")


def in_calc(calc, path):
    """The times to open it, to take an edit and to recalculate it in full, each until it is read."""
    book, marks = open_workbook(path), [processor_time(calc)]
    flow, loss, status = (book.area(name).a1 for name in ("line_7_flow", "line_7_loss", "status"))
    losses = []

    def read():
        assert document[status].startswith("PASS")
        losses.append(document[loss])
        time.sleep(1)  # as a user would, so that the next step is a recalculation of its own
        marks.append(processor_time(calc))

    document = calc.open(path)
    read()
    document[flow] *= 0.9
    read()
    document.model.calculateAll()
    read()
    assert losses[0] > losses[1] == losses[2]
    calc.close_documents()
    return [after - before for before, after in pairwise(marks)]


def in_a_new_calc(path, addin, version):
    """The times of `in_calc`, and their sum."""
    with running_calc(addin) as calc:
        warm = calc.open()  # starts the add-in's Python, and loads its libraries
        warm["A1"], warm["A2"] = WARM_UP, "=HYDRO_VERSION()"
        assert warm["A1"] > 1
        assert warm["A2"] == version
        calc.close_documents()
        times = in_calc(calc, path)
    return [*times, sum(times)]


def run():
    books = {n: laid_out(find_edition("line-list", rows=n)) for n in (SHORT - 1, SHORT, LONG)}
    calculated(filled(books[SHORT - 1], SHORT - 1))  # loads the libraries
    (_, short), (new, long) = (calculated(filled(books[n], n)) for n in (SHORT, LONG))
    yield Row(f"Recalculating a line list of {LONG} lines", f"{duration(long)} of CPU", "", None)
    growth = long / short
    yield Row("A line list, 10× the lines", f"{growth:.1f}× the time", "12×", growth <= 12)
    counts = [len(list(books[n].formulas())) for n in (SHORT, LONG)]
    each = (counts[1] - counts[0]) / (LONG - SHORT)
    target = MOST_FORMULAS_A_LINE
    yield Row("Formulas for each line", f"{each:g}", f"{target}", each <= target)

    (released,) = written_by_0_2_0([("line-list", "SI", LONG)])
    old, _ = calculated(filled(open_workbook(released), LONG))
    for name in (f"line_{n}_{one}" for n in range(1, LONG + 1) for one in ("velocity", "loss")):
        assert new.value(name) == pytest.approx(old.value(name), rel=1e-6), name
    with tempfile.TemporaryDirectory() as folder:
        new.save(new_path := Path(folder, "new.xlsx"))
        old.save(old_path := Path(folder, "old.xlsx"))
        today = addin_files(), __version__
        runs = (new_path, *today), (old_path, addin_of_0_2_0(), "0.2.0"), (old_path, *today)
        rounds = [[in_a_new_calc(*one) for one in runs] for _ in range(ROUNDS)]
    medians = (map(median, zip(*times, strict=True)) for times in zip(*rounds, strict=True))
    steps = ("Opening", "An edit to", "A full recalculation of", "All three, for")
    for step, ours, theirs, mixed in zip(steps, *medians, strict=True):
        measured = (
            f"{duration(ours)} of CPU: {ours / theirs:.2f} of 0.2.0's {duration(theirs)}, and "
            f"{ours / mixed:.2f} of its sheet's {duration(mixed)} on today's add-in"
        )
        met = ours <= GREATEST_SHARE * theirs
        yield Row(f"{step} {LONG} lines in Calc", measured, f"{GREATEST_SHARE:g}", met)
