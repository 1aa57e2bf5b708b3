"""What Windows says of Excel: where it is, where it loads add-ins from, and its settings."""

import os
import sys
from contextlib import suppress
from pathlib import Path, PurePath, PureWindowsPath
from typing import Any

from xlhydro.hosts.excel.build import FILE_NAME

APP_PATH = r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
#: Excel 2016 to 365, 2013 and 2010.
OFFICE_VERSIONS = ("16.0", "15.0", "14.0")
#: Its value ends in the installed version, as in "Excel.Application.16".
CURRENT_VERSION = r"HKLM\SOFTWARE\Classes\Excel.Application\CurVer"
#: Where Office's policies are, from the strongest: Cloud Policy, then Group Policy.
POLICIES = (
    r"HKCU\Software\Policies\Microsoft\Cloud\Office",
    r"HKLM\Software\Policies\Microsoft\Office",
    r"HKCU\Software\Policies\Microsoft\Office",
)
USER_SETTINGS = r"HKCU\Software\Microsoft\Office"
#: What Windows' GetDriveType gives for a network drive.
DRIVE_REMOTE = 4


def registry_values(key: str) -> dict[str, Any]:
    """The values under `HKCU\\…` or `HKLM\\…`, by lower-case name; none if there is no such key."""
    values: dict[str, Any] = {}
    if sys.platform == "win32":
        import winreg

        root, _, path = key.partition("\\")
        hive = {"HKCU": winreg.HKEY_CURRENT_USER, "HKLM": winreg.HKEY_LOCAL_MACHINE}[root]
        for view in (winreg.KEY_WOW64_32KEY, winreg.KEY_WOW64_64KEY):
            with suppress(OSError), winreg.OpenKey(hive, path, 0, winreg.KEY_READ | view) as opened:
                for index in range(winreg.QueryInfoKey(opened)[1]):
                    name, value, _ = winreg.EnumValue(opened, index)
                    values[name.lower()] = value
    return values


def office_versions() -> tuple[str, ...]:
    """The installed one, if Windows names it. The settings of an earlier Office stay behind."""
    version = str(registry_values(CURRENT_VERSION).get("")).rpartition(".")[2] + ".0"
    return (version,) if version in OFFICE_VERSIONS else OFFICE_VERSIONS


def office_setting(key: str, name: str) -> Any:
    """A setting of Office, where a policy overrides the user's choice; `None` if it is not set."""
    return _first_value((*POLICIES, USER_SETTINGS), key, name)


def office_policy(key: str, name: str) -> Any:
    """The same, if a policy sets it. The user cannot change it then."""
    return _first_value(POLICIES, key, name)


def _first_value(places: tuple[str, ...], key: str, name: str) -> Any:
    for place in places:
        for version in office_versions():
            values = registry_values(rf"{place}\{version}\{key}")
            if name.lower() in values:
                return values[name.lower()]
    return None


def is_on_a_network(path: PurePath) -> bool:
    """Whether it is on a share, by the share's name or by a drive letter."""
    drive = PureWindowsPath(path).drive
    if sys.platform == "win32" and drive.endswith(":"):
        import ctypes

        return bool(ctypes.windll.kernel32.GetDriveTypeW(drive + "\\") == DRIVE_REMOTE)
    return drive.startswith("\\\\")


def find_excel() -> Path | None:
    for root in ("HKLM", "HKCU"):
        location = registry_values(rf"{root}\{APP_PATH}").get("")
        if isinstance(location, str) and location:
            program = Path(os.path.expandvars(location.strip('"')))
            if is_from_the_store(program) or program.is_file():
                return program
    return None


def is_from_the_store(program: Path | str) -> bool:
    return "windowsapps" in str(program).lower()


def user_folder() -> Path | None:
    """`%APPDATA%\\Microsoft`, on Windows."""
    roaming = os.environ.get("APPDATA")
    return Path(roaming, "Microsoft") if roaming else None


def addin_path() -> Path | None:
    """The add-in's place: XLSTART, which Excel loads at start and trusts, with no registry entry."""
    folder = user_folder()
    return folder / "Excel" / "XLSTART" / FILE_NAME if folder else None
