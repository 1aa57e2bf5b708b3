"""Installing the add-in in the user's LibreOffice, removing it, and checking it."""

import json
import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import unquote

from xlhydro.errors import HydroFileError, quoted
from xlhydro.hosts.child import run_child
from xlhydro.hosts.host import Check
from xlhydro.hosts.libreoffice.extension import (
    FILE_NAME,
    IDENTIFIER,
    SETTINGS,
    START_MACRO,
    build_addin,
)
from xlhydro.hosts.libreoffice.headless import headless, office_environment
from xlhydro.hosts.libreoffice.inside import KEEPS_NAMES
from xlhydro.hosts.libreoffice.inside.fallback import SYSTEM_PYTHON, office_finds_uno
from xlhydro.hosts.libreoffice.program import ABSENT, Office, find_office, require_office
from xlhydro.version import __version__

#: The oldest version that the add-in has been tested in.
OLDEST = (7, 4)
_UNOPKG_LIMIT = 300
_REINSTALL = "Run: xlhydro install"
_REGISTRY = "registry/com.sun.star.comp.deployment.component.PackageRegistryBackend/unorc"
# 36 m³/h is 0.01 m³/s; the blank B1 must count as a missing flow, not as zero.
_TRIAL = {'=HYDRO_CONVERT(36,"m3/h","m3/s")': 0.01, "=IF(ISERROR(PIPE_VELOCITY(B1,0.1)),2,3)": 2.0}


class LibreOffice:
    title = "LibreOffice"
    absent = ABSENT

    def find(self) -> Path | None:
        office = find_office()
        return office.program if office else None

    def build(self, folder: Path) -> Path:
        return build_addin(folder)

    def install(self) -> str:
        office = require_office()
        with TemporaryDirectory(prefix="xlhydro-") as folder:
            addin = build_addin(Path(folder))
            if _is_root():
                _as_root(office, "add", url=addin.as_uri())
            else:
                _unopkg(office, "add", "--force", str(addin))
        if not installed_folder(office):
            raise HydroFileError(f"LibreOffice did not register the add-in in {office.profile}")
        notes = "".join(f"\n  {check.finding}. {check.remedy}" for check in path_checks(office))
        return f"installed the add-in in {office.profile}; restart LibreOffice if it is open{notes}"

    def uninstall(self) -> str | None:
        office = find_office()
        if not office or not installed_folder(office):
            return None
        if _is_root():
            _as_root(office, "remove", identifier=IDENTIFIER)
        else:
            _unopkg(office, "remove", IDENTIFIER)
        return f"removed the add-in from {office.profile}"

    def checks(self) -> Iterator[Check]:
        if not (office := find_office()):
            return
        if missing := office.missing_part():
            finding, _, remedy = missing.partition("; ")
            yield Check("problem", finding, remedy[0].upper() + remedy[1:])
            return
        yield version_check(office.version)
        yield from path_checks(office)
        if not (folder := installed_folder(office)):
            yield Check("problem", f"No add-in is enabled in {office.profile}", _REINSTALL)
            return
        try:
            settings = json.loads((folder / SETTINGS).read_text(encoding="utf-8"))
            version, python = settings["version"], settings["command"][0]
        except (OSError, ValueError, LookupError):
            yield Check("problem", f"The add-in in {folder} is damaged", _REINSTALL)
            return
        if not Path(python).is_file():
            yield Check("problem", f"The add-in's Python is gone: {python}", _REINSTALL)
        elif version != __version__:
            finding = f"The add-in is version {version}, and this is xlhydro {__version__}"
            yield Check("problem", finding, _REINSTALL)
        else:
            yield Check("ok", f"Add-in {version} is installed, and runs {python}")
            yield _trial(office, folder)


HOST = LibreOffice()


def installed_folder(office: Office) -> Path | None:
    """The add-in that LibreOffice loads. Earlier ones lie beside it until it clears them away."""
    cache = office.profile / "user" / "uno_packages" / "cache"
    try:
        registered = (cache / _REGISTRY).read_text(encoding="utf-8", errors="replace")
    except OSError:
        return None
    found = re.search(rf"uno_packages/[^/\s]+/{re.escape(FILE_NAME)}(?=/)", registered)
    return cache / unquote(found[0]) if found else None


def version_check(version: tuple[int, int] | None) -> Check:
    name = "LibreOffice " + (".".join(map(str, version)) if version else "of unknown version")
    newer = "use LibreOffice {}.{} or later".format(*KEEPS_NAMES)
    if version is None or version < OLDEST:
        finding = "{}: the add-in is untested before {}.{}".format(name, *OLDEST)
        return Check("note", finding, f"If a workbook opens with #NAME?, {newer}.")
    if version < KEEPS_NAMES:
        return Check(
            "note",
            f"{name} cannot read or write the functions' names in .xlsx files by itself, so the "
            "add-in does that, with no step for you to take",
            "Save with Save or Save As to a local .xlsx file; a copy, an encrypted file or a remote "
            f"one can keep a name that Excel does not know. To lift that limit, {newer}.",
        )
    return Check("ok", name)


def path_checks(office: Office) -> Iterator[Check]:
    """What a Python environment on PATH would do to Calc. See `inside.fallback`."""
    if sys.platform != "linux" or (office.program.parent / "uno.py").exists():
        return
    first = Path(shutil.which("python3") or SYSTEM_PYTHON)
    with suppress(OSError):
        if first.parent.samefile(Path(SYSTEM_PYTHON).parent) or office_finds_uno():
            return
        effect = "Calc will crash" if _has_own_start_macro(office) else "The add-in will be slower"
        yield Check(
            "note",
            f"{effect} if you start LibreOffice from this terminal, because {first} is first on "
            "PATH and LibreOffice takes it for its own Python",
            "Start Calc from the desktop's menu, or with: PATH=/usr/bin:$PATH soffice",
        )


def _has_own_start_macro(office: Office) -> bool:
    """LibreOffice runs one macro as it starts, and the user's choice outranks the add-in's."""
    path = office.profile / "user" / "registrymodifications.xcu"
    settings = path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""
    return any("OnStartApp" in line and START_MACRO not in line for line in settings.splitlines())


def _trial(office: Office, folder: Path) -> Check:
    """Calculate with the installed add-in's own files, in a LibreOffice that has no window."""
    from xlhydro.workbook.scratch import scratch_workbook

    try:
        files = {
            path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8")
            for path in folder.rglob("*")
            if path.is_file() and path.suffix != ".pyc"
        }
        with headless(office, files) as calc:
            with scratch_workbook(path := calc.folder / "trial.xlsx") as book:
                book.add_worksheet().write_column(0, 0, _TRIAL)
            answer = calc.run_task("calculate", url=path.as_uri(), probes=None, kept=[])
    except (HydroFileError, OSError, ValueError) as error:
        return Check("problem", f"The trial in Calc failed: {error}", _REINSTALL)
    values = [value for *_, value in sorted(answer["results"])]
    if [round(v, 12) if isinstance(v, float) else v for v in values] != list(_TRIAL.values()):
        finding = f"Calc gets no right answer from the add-in's Python (it got {values})"
        return Check("problem", finding, _REINSTALL)
    return Check("ok", "Calc opened a workbook and calculated it with the add-in")


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _as_root(office: Office, task: str, **arguments: Any) -> None:
    """For root, unopkg installs only for all users, who may not be able to run root's Python.

    LibreOffice's own extension manager installs for root alone, as it does from the Tools menu.
    """
    with headless(office, profile=office.profile) as calc:
        calc.run_task(task, **arguments)


def _unopkg(office: Office, *arguments: str) -> None:
    try:
        done = run_child([office.unopkg, *arguments], _UNOPKG_LIMIT, office_environment())
    except OSError as error:
        raise HydroFileError(f"cannot run {office.unopkg}: {error.strerror or error}") from None
    if done.status is None:
        raise HydroFileError("unopkg did not finish; close LibreOffice and try again")
    if done.status:
        said = (done.errors + done.output).replace("\0", "")
        cause = said[said.find("ERROR:") :] if "ERROR:" in said else said
        raise HydroFileError(
            f"unopkg failed: {quoted(cause, 300)}; close LibreOffice and try again"
        )
