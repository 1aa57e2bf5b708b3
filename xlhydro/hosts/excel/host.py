"""Excel, as `xlhydro install`, `uninstall` and `doctor` see it."""

import sys
from collections.abc import Iterator
from pathlib import Path

from xlhydro.errors import HydroFileError
from xlhydro.hosts.excel import diagnosis, probe, selftest, windows
from xlhydro.hosts.excel.build import FILE_NAME, build_addin, read_stamp
from xlhydro.hosts.host import Check, Host, remedy_for

CLOSE_EXCEL = "Excel is using {}; close every Excel window and try again"


class Excel:
    title = "Excel"
    absent = (
        "not found on this computer"
        if sys.platform == "win32"
        else "not used; its add-in needs Excel for Windows"
    )

    def find(self) -> Path | None:
        return windows.find_excel()

    def build(self, folder: Path) -> Path:
        build_addin(folder / FILE_NAME)
        return folder / FILE_NAME

    def install(self) -> str:
        path = windows.addin_path()
        if path is None:
            raise HydroFileError("APPDATA is not set, so Excel's start-up folder is unknown")
        if path.exists() and read_stamp(path) is None:
            raise HydroFileError(f"{path} is not a file that xlhydro made; move it and try again")
        # An add-in that works must not be replaced by one that cannot.
        for check in (*diagnosis.store_apps(self.find()), *diagnosis.dlls()):
            if check.status == "problem":
                raise HydroFileError(f"{check.finding}. {check.remedy}")
        if failure := probe.start_failure(sys.executable):
            remedy = remedy_for(failure, otherwise="")
            raise HydroFileError(
                f"Excel could not use {sys.executable}: {failure} {remedy}".strip()
            )

        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise HydroFileError(f"cannot make {path.parent}: {error.strerror}") from error
        try:
            build_addin(path)
        except HydroFileError as error:
            if isinstance(error.__cause__, PermissionError) and path.exists():
                raise HydroFileError(CLOSE_EXCEL.format(path)) from error
            raise
        blocks = (*diagnosis.settings(), *diagnosis.defender())
        obstacles = [f"\n  {check.finding}. {check.remedy}" for check in blocks]
        return f"installed as {path}; it loads when Excel next starts{''.join(obstacles)}"

    def uninstall(self) -> str | None:
        path = windows.addin_path()
        if path is None or read_stamp(path) is None:
            return None
        try:
            path.unlink()
        except PermissionError as error:
            raise HydroFileError(CLOSE_EXCEL.format(path)) from error
        except OSError as error:
            raise HydroFileError(f"cannot remove {path}: {error.strerror}") from error
        return f"removed {path}"

    def checks(self) -> Iterator[Check]:
        path, program = windows.addin_path(), self.find()
        essentials = [*diagnosis.store_apps(program), *diagnosis.addin(path), *diagnosis.dlls()]
        yield from essentials
        yield from diagnosis.other_copies(program)
        yield from diagnosis.settings()
        steps = list(selftest.run(path)) if path and _have_passed(essentials) else []
        yield from diagnosis.defender(has_run=_have_passed(steps))
        yield from steps


def _have_passed(checks: list[Check]) -> bool:
    return bool(checks) and all(check.status != "problem" for check in checks)


HOST: Host = Excel()
