"""The known causes of a dead xlwings add-in, each with its remedy."""

import ntpath
import os
import sys
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath

from xlhydro.hosts.excel import probe, windows
from xlhydro.hosts.excel.build import FILE_NAME, read_stamp
from xlhydro.hosts.excel.launch import Launch, dll_name
from xlhydro.hosts.host import FOLDER_TO_ALLOW, REINSTALL, Check, remedy_for
from xlhydro.version import __version__

TRUST_CENTER = "File > Options > Trust Center > Trust Center Settings"
TRUSTED_LOCATIONS = r"Excel\Security\Trusted Locations"
ASK_IT = "A company policy sets this, so ask your IT department to change it."
#: The slots for trusted locations in Office's policy templates.
POLICY_LOCATIONS = [
    rf"{key}\Location{number}"
    for key in (TRUSTED_LOCATIONS, r"Common\Security\Trusted Locations\All Applications")
    for number in range(21)
]

#: Settings that stop the add-in from loading when they are 1: key, name, effect, remedy.
BLOCKING_SETTINGS = (
    ("Common", "VBAOff", "VBA is switched off for Office", "Ask your IT department to allow it."),
    (
        r"Excel\Security",
        "DisableAllAddins",
        "Excel is set to disable all add-ins",
        f"Clear that in {TRUST_CENTER} > Add-ins.",
    ),
    (
        r"Excel\Security",
        "RequireAddinSig",
        "Excel is set to require signed add-ins, and xlhydro's is built here, unsigned",
        f"If there is no xlhydro tab, clear that in {TRUST_CENTER} > Add-ins.",
    ),
    (
        TRUSTED_LOCATIONS,
        "AllLocationsDisabled",
        "Excel's trusted locations are disabled, its start-up folder among them",
        f"Enable macros when Excel asks, or clear that in {TRUST_CENTER} > Trusted Locations.",
    ),
)

DEFENDER_KEYS = (
    r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules",
    r"HKLM\SOFTWARE\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules",
)
DEFENDER_MANAGED_KEY = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
#: Defender's rules that stop Excel from starting Python, by their ids.
DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Office from starting other programs",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Office macros from calling Windows",
}
#: A rule's states Block and Warn. Warn blocks too, until the user unblocks it for a day.
DEFENDER_BLOCKING_STATES = {"1", "6"}


def store_apps(excel: Path | None) -> Iterator[Check]:
    """A Microsoft Store app has its own view of the registry and of AppData."""
    if excel and windows.is_from_the_store(excel):
        yield Check(
            "problem",
            "This Excel is from the Microsoft Store, and cannot reach Python",
            "Uninstall it and install Office from your account at office.com.",
        )
    if windows.is_from_the_store(sys.base_prefix):
        yield Check(
            "problem",
            "This Python is from the Microsoft Store, and Excel cannot see the files that it writes",
            f"Install Python from python.org. {REINSTALL}",
        )


def addin(path: Path | None) -> Iterator[Check]:
    if path is None or not path.exists():
        yield Check("problem", "The add-in is not installed", "Run: xlhydro install")
        return
    stamp = read_stamp(path)
    if stamp is None:
        yield Check("problem", f"{path} is damaged or not ours", f"Delete it. {REINSTALL}")
        return
    yield Check("ok", f"Add-in {stamp.version} at {path}")
    if stamp != (__version__, sys.executable):
        yield Check(
            "note",
            f"The add-in runs {stamp.python}, and this is xlhydro {__version__} in {sys.executable}",
            "To make Excel use this one, run: xlhydro install",
        )
    if failure := probe.start_failure(stamp.python):
        remedy = f"Python may have been removed or upgraded since. {REINSTALL}"
        if Path(sys.base_prefix, "conda-meta").is_dir():
            remedy = (
                f"Anaconda's Python may work only in its own prompt; use python.org's. {REINSTALL}"
            )
        finding = f"Excel could not use {stamp.python}: {failure}"
        yield Check("problem", finding, remedy_for(failure, otherwise=remedy))
    else:
        yield Check("ok", "Its Python starts, loads xlwings' server and calculates")
    synced = os.environ.get("ONEDRIVE")
    if synced and Path(stamp.python).is_relative_to(synced):
        yield Check(
            "note",
            "xlhydro is inside OneDrive, which may take its files off this computer",
            "Uninstall xlhydro, and install it again in its usual folder.",
        )


def dlls() -> Iterator[Check]:
    folder = Path(Launch.of_this_python().dll_folder)
    missing = [dll_name(bits) for bits in (32, 64) if not (folder / dll_name(bits)).is_file()]
    if missing:
        yield Check(
            "problem",
            f"{' and '.join(missing)} should be in {folder}",
            f"A virus scanner may have removed it. {REINSTALL}",
        )
    else:
        yield Check("ok", f"xlwings' DLLs are in {folder}")


def other_copies(excel: Path | None) -> Iterator[Check]:
    """Excel opens only one file of a name, so a colleague's copy can keep ours out."""
    user = windows.user_folder()
    alternative = windows.office_setting(r"Excel\Options", "AltStartup")
    folders = [user and user / "AddIns", excel and excel.parent / "XLSTART", alternative]
    for folder in filter(None, folders):
        copy = Path(folder, FILE_NAME)
        if os.path.exists(copy) and copy != windows.addin_path():
            yield Check("problem", f"There is a second {FILE_NAME}, in {folder}", "Delete it.")


def settings() -> Iterator[Check]:
    """Only what is wrong. The self-test cannot see these: a driven Excel trusts every macro."""
    for key, name, effect, remedy in BLOCKING_SETTINGS:
        if windows.office_setting(key, name) == 1:
            yield Check("problem", effect, ASK_IT if windows.office_policy(key, name) else remedy)
    if path := windows.addin_path():
        yield from _untrusted_folder(path.parent)
    if _was_disabled():
        yield Check(
            "problem",
            "Excel disabled the add-in after a crash",
            "Enable it in File > Options > Add-ins > Manage: Disabled Items.",
        )


def defender(has_run: bool = False) -> Iterator[Check]:
    """A rule stays on when xlhydro is excluded from it, so only a run in Excel can clear it."""
    request = f"ask your IT department to exclude {windows.addin_path()} and {FOLDER_TO_ALLOW}."
    for rule, blocked in DEFENDER_RULES.items():
        if _defender_blocks(rule):
            finding = f"Microsoft Defender blocks {blocked} (attack surface reduction rule {rule})"
            if has_run:
                yield Check(
                    "note", f"{finding}, but it let xlhydro run", f"If that changes, {request}"
                )
            else:
                yield Check("problem", finding, f"If formulas give #N/A, {request}")


def _untrusted_folder(folder: Path) -> Iterator[Check]:
    """Excel runs the add-in without asking only because it trusts its start-up folder."""
    if windows.is_on_a_network(folder):
        key, name = TRUSTED_LOCATIONS, "AllowNetworkLocations"
        if windows.office_setting(key, name) != 1:
            allow = (
                f"Allow trusted locations on your network, in {TRUST_CENTER} > Trusted Locations."
            )
            yield Check(
                "problem",
                f"Excel does not trust its start-up folder, which is on the network: {folder}",
                allow if windows.office_policy(key, name) is None else ASK_IT,
            )
    users_own = windows.office_setting(r"Common\Security\Trusted Locations", "Allow User Locations")
    if users_own == 0 and not _is_trusted_by_policy(folder):
        yield Check(
            "problem",
            "Excel trusts only the folders that a company policy lists, and not its start-up folder",
            f"Ask your IT department to add {folder} to the policy's trusted locations.",
        )


def _is_trusted_by_policy(folder: Path) -> bool:
    ours = PureWindowsPath(folder)
    for key in POLICY_LOCATIONS:
        if listed := windows.office_policy(key, "Path"):
            trusted = PureWindowsPath(ntpath.expandvars(str(listed)))
            with_subfolders = windows.office_policy(key, "AllowSubfolders") == 1
            if ours == trusted or (with_subfolders and ours.is_relative_to(trusted)):
                return True
    return False


def _was_disabled() -> bool:
    """Each disabled item is a binary value that holds its path, in UTF-16."""
    name = FILE_NAME.encode("utf-16-le")
    return any(
        isinstance(item, bytes) and name in item.lower()
        for version in windows.office_versions()
        for item in windows.registry_values(
            rf"HKCU\Software\Microsoft\Office\{version}\Excel\Resiliency\DisabledItems"
        ).values()
    )


def _defender_blocks(rule: str) -> bool:
    managed = str(windows.registry_values(DEFENDER_MANAGED_KEY).get("asrrules", ""))
    states = {str(windows.registry_values(key).get(rule)) for key in DEFENDER_KEYS}
    states |= {setting.removeprefix(f"{rule}=") for setting in managed.lower().split("|")}
    return bool(states & DEFENDER_BLOCKING_STATES)
