"""The doctor's report: the package itself, then each spreadsheet program."""

import platform
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib import metadata

from xlhydro.cells import CellError
from xlhydro.hosts.host import REINSTALL, Check, Host, remedy_for, telling_line
from xlhydro.version import __version__

#: kg/m³ at 20 °C and one atmosphere.
WATER_DENSITY = 998.2


def report(load_hosts: Callable[[], Iterable[Host]]) -> int:
    """Print each check as it is made, and return the number of problems."""
    problems = _section(f"xlhydro {__version__}", package_checks)
    try:
        hosts = load_hosts()
    except ImportError as error:
        failure = _failure("The add-ins cannot be checked", error)
        hosts, problems = [], problems + _section("Spreadsheet programs", lambda: [failure])
    for host in hosts:
        problems += _section(host.title, partial(_host_checks, host))
    print(f"{problems or 'No'} problem{'' if problems == 1 else 's'} found.")
    return problems


def package_checks() -> Iterator[Check]:
    yield Check("ok", f"Python {platform.python_version()} at {sys.executable}")
    yield Check("ok", f"{platform.platform()}, {platform.machine()}")
    versions = []
    for requirement in metadata.requires("xlhydro") or ():
        name, condition = re.split(r"[^\w.-]", requirement)[0], requirement.partition(";")[2]
        if "extra ==" in condition:
            continue
        try:
            versions.append(f"{name} {metadata.version(name)}")
        except metadata.PackageNotFoundError:
            if not condition:  # xlhydro can do without a library that only some Pythons get
                yield Check("problem", f"The library {name} is missing", REINSTALL)
    yield Check("ok", ", ".join(versions))

    from xlhydro.functions import evaluate

    density = evaluate("FLUID_DENSITY", ["water 68 F"])
    if isinstance(density, float) and round(density, 1) == WATER_DENSITY:
        yield Check("ok", f"It calculates: water at 20 C is {density:.1f} kg/m3")
    else:
        found = density.message if isinstance(density, CellError) else density
        yield Check("problem", f"The density of water came out as: {found}", remedy_for(str(found)))


def _host_checks(host: Host) -> Iterator[Check]:
    program = host.find()
    if program is None:
        yield Check("note", host.absent[0].upper() + host.absent[1:])
    else:
        yield Check("ok", f"Found at {program}")
        yield from host.checks()


def _section(title: str, checks: Callable[[], Iterable[Check]]) -> int:
    print(title, flush=True)
    problems = 0
    for check in _catching_errors(checks):
        label = "PROBLEM" if check.status == "problem" else check.status
        print(f"  {label:<8}{check.finding}", flush=True)
        if check.remedy:
            print(f"  {'':<8}{check.remedy}", flush=True)
        problems += check.status == "problem"
    print()
    return problems


def _catching_errors(checks: Callable[[], Iterable[Check]]) -> Iterator[Check]:
    """The doctor is run on broken installs, so a check that fails is one more finding."""
    try:
        yield from checks()
    except Exception as error:
        yield _failure("The checks stopped", error)


def _failure(effect: str, error: Exception) -> Check:
    reason = telling_line(f"{type(error).__name__}: {error}")
    return Check("problem", f"{effect}: {reason}", remedy_for(reason))
