"""Networks beside EPANET: `python -m tests.benchmarks.networks FOLDER`, for a folder of its models.

The files may be gzipped. Without a folder it takes the six models that come with wntr.
"""

import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks.__main__ import VERDICTS
from tests.benchmarks.measure import Row, duration
from tests.epanet import peer
from tests.epanet.comparison import compare, random_comparisons
from tests.functions.networks.comparison import differences
from xlhydro.epanet.files import read_bytes
from xlhydro.epanet.importing import import_bytes
from xlhydro.errors import HydroError
from xlhydro.functions import evaluate
from xlhydro.functions.networks import solving

LARGE = 1000


def ours(arguments):
    def work():
        solving._solutions.clear()
        assert type(evaluate("NETWORK_LINKS", arguments)) is list

    return work


def epanets(path):
    def work():
        with peer.solved(path):
            pass

    return work


def processor_times(*works):
    """The least of each, in turns. Processor time is the steadier on a busy machine."""

    def timed(work):
        start = time.process_time()
        work()
        return time.process_time() - start

    return list(map(min, zip(*(map(timed, works) for _ in range(7)), strict=True)))


def copies(arguments, count):
    """So many of a model, which share their fixed heads."""
    (node_header, *nodes), (link_header, *links) = arguments[:2]
    fixed = {row[0] for row in nodes if row[3] is not None}

    def copied(rows, ids, copy):
        named = lambda cell: cell if cell is None or cell in fixed else f"{cell}/{copy}"  # noqa: E731
        return [[*map(named, row[:ids]), *row[ids:]] for row in rows]

    junctions = [row for row in nodes if row[0] not in fixed]
    nodes = [row for row in nodes if row[0] in fixed]
    nodes += [row for copy in range(count) for row in copied(junctions, 1, copy)]
    links = [row for copy in range(count) for row in copied(links, 3, copy)]
    return arguments._replace(nodes=[node_header, *nodes], links=[link_header, *links])


def models(folder, scratch):
    ratios, agreed = [], []
    paths = sorted(path for path in folder.iterdir() if ".inp" in map(str.lower, path.suffixes))
    for path in paths:
        name, data = path.name.partition(".")[0], read_bytes(path)
        try:
            found = compare(name, data, scratch)
        except HydroError as error:
            yield Row(name, f"refused: {error}", "", None)
            continue
        arguments = import_bytes(data).arguments
        links = sum(
            row[1] is not None for row in arguments.links[1:]
        )  # a curve's point has no ends
        our, their = processor_times(ours(arguments), epanets(scratch / "model.inp"))
        ratios += [our / their] * (links >= LARGE)
        agreed += [name] * found.agrees
        measured = (
            f"heads {found.heads:.4%}, exported {found.exported:.4%}; {our / their:.1f}× EPANET's "
            f"time ({duration(our)} against {duration(their)})"
        )
        target = "0.5%" if found.is_darcy else "0.1%"
        yield Row(f"{name}, {links:,} links", measured, target, found.agrees)
    yield Row(
        "Models that agree",
        f"{len(agreed)} of {len(paths)}",
        "95%",
        len(agreed) >= 0.95 * len(paths),
    )
    if ratios:
        work = f"The {len(ratios)} models of {LARGE:,} links or more"
        yield Row(work, f"a median {median(ratios):.1f}× EPANET's time", "2×", median(ratios) <= 2)


def growth():
    for name in ("ky4", "Net6"):
        arguments = import_bytes((peer.MODELS / f"{name}.inp").read_bytes()).arguments
        one, ten = processor_times(ours(copies(arguments, 1)), ours(copies(arguments, 10)))
        yield Row(
            f"Ten of {name} against one", f"{ten / one:.1f}× the time", "15×", ten <= 15 * one
        )


def random_models(scratch):
    found = random_comparisons(scratch, 500)
    for is_darcy, law, target in (
        (False, "Hazen-Williams or Manning", 1e-3),
        (True, "Darcy-Weisbach", 5e-3),
    ):
        shares = [max(one.heads, one.exported) for one in found if one.is_darcy == is_darcy]
        measured = f"at most {max(shares):.3%} of the head range, median {median(shares):.4%}"
        yield Row(
            f"{len(shares)} random models, {law}", measured, f"{target:.1%}", max(shares) <= target
        )
    turbulent = differences(scratch)
    shares = [one.auto for one in turbulent]
    measured = f"at most {max(shares):.3%} of the head range, median {median(shares):.3%}"
    yield Row(f"{len(shares)} turbulent networks, by the default method", measured, "", None)
    worst = max(one.imbalance for one in turbulent)
    yield Row("Mass balance in those networks", f"{worst:.0e} of the flow", "1e-9", worst <= 1e-9)


def run(folder=peer.MODELS):
    with tempfile.TemporaryDirectory() as scratch:
        yield from models(folder, Path(scratch))
        yield from growth()
        yield from random_models(Path(scratch))


if __name__ == "__main__":
    for row in run(*map(Path, sys.argv[1:2])):
        print(f"| {row.work} | {row.measured} | {row.target} | {VERDICTS[row.met]} |", flush=True)
