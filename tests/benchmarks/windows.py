"""Excel's bridge in Wine: the real DLL, COM and server. VBA's own time cannot be measured here.

It takes 5 to 15 minutes, much of it in the interpreter that stands for VBA.
"""

import json
import tempfile
from pathlib import Path

from tests.benchmarks.measure import Row, duration
from tests.hosts.windows.wine import Pc

#: A is the flow, B its unit, C the size and D the length.
LISTS = {
    "flows in a column": ['=DARCY_DP(A{0}/3600,"DN80 sch 40","60 m","steel","water 20 C",,,"kPa")'],
    "each row with its own flow beside its unit, size and length": [
        '=DARCY_DP(A{0}:B{0},C{0},D{0},"steel","water 20 C",,,"kPa")'
    ],
    "a bore in one column, which the loss in the next one uses": [
        "=PIPE_ID(C{0})",
        '=DARCY_DP(A{0}&" m3/h",E{0},D{0},"steel","water 20 C",,,"kPa")',
    ],
    "flows from a formula that cannot be predicted": [
        '=DARCY_DP(SQRT(A{0})/600,C{0},D{0},"steel","water 20 C",,,"kPa")'
    ],
}


def run():
    with tempfile.TemporaryDirectory() as folder:
        pc = Pc(Path(folder))
        pc.build()
        pc.make_bundle()
        with pc.switched_on():
            pc.install(pc.bundle)
            timing = (pc.installed_python, "-m", "tests.hosts.windows.timing")
            for title, formulas in LISTS.items():
                printed = pc.must(*timing, *formulas, **pc.with_tests)
                yield from rows(title, json.loads(printed.splitlines()[-1]))


def rows(title, times):
    single, gain = times["single"] / times["bare"], times["plain"] / times["list"]
    yield Row(
        f"One DARCY_DP call: {title}",
        f"{duration(times['single'])}; {single:.2f}× a COM call that does nothing",
        "within 1.5×",
        single <= 1.5,
    )
    is_predicted = "cannot" not in title
    yield Row(
        f"{times['cells']:,} cells: {title}",
        f"{duration(times['list'])} in {times['trips']} trips; {gain:.1f}× the speed of "
        f"ordinary xlwings UDFs ({duration(times['plain'])})",
        "at least 10×" if is_predicted else "",
        gain >= 10 if is_predicted else None,
    )
