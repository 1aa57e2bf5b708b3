"""`xlhydro install`, `uninstall` and `doctor` on a Windows made of a folder and a dictionary."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.hosts.excel.com import Dispatch
from tests.hosts.excel.simulated import SimulatedExcel
from xlhydro.cli import main
from xlhydro.hosts import host
from xlhydro.hosts.child import Finished
from xlhydro.hosts.excel import diagnosis, probe, selftest, selftest_steps, windows
from xlhydro.hosts.excel.build import read_stamp
from xlhydro.hosts.excel.diagnosis import DEFENDER_KEYS, DEFENDER_MANAGED_KEY
from xlhydro.hosts.excel.launch import Launch, dll_name
from xlhydro.hosts.host import Check

OFFICE = r"HKCU\Software\Microsoft\Office\16.0"
POLICY = r"HKCU\Software\Policies\Microsoft\Office\16.0"
CLOUD = r"HKCU\Software\Policies\Microsoft\Cloud\Office\16.0"
BASELINE = rf"{POLICY}\Common\Security\Trusted Locations", {"allow user locations": 0}
CHILD_PROCESS_RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
real_start_failure = probe.start_failure


@dataclass
class Computer:
    folder: Path
    registry: dict
    capsys: object

    @property
    def addin(self):
        return self.folder / "Zoë Ng" / "Microsoft" / "Excel" / "XLSTART" / "xlhydro.xlam"

    def run(self, *command):
        status = main([*command, "--host", "excel"])
        return status, "".join(self.capsys.readouterr())


@pytest.fixture
def pc(tmp_path, monkeypatch, capsys):
    for name in ("EXCEL.EXE", dll_name(32), dll_name(64)):
        (tmp_path / name).touch()
    registry = {rf"HKLM\{windows.APP_PATH}": {"": f'"{tmp_path / "EXCEL.EXE"}"'}}
    monkeypatch.setenv("APPDATA", str(tmp_path / "Zoë Ng"))
    monkeypatch.setattr(windows, "registry_values", lambda key: registry.get(key, {}))
    monkeypatch.setattr(Launch, "of_this_python", lambda: Launch(Path(sys.executable), tmp_path))
    monkeypatch.setattr(probe, "start_failure", lambda python: None)
    monkeypatch.setattr(selftest, "run", lambda path: [Check("ok", "The self-test ran")])
    return Computer(tmp_path, registry, capsys)


@pytest.fixture
def installed(pc):
    assert pc.run("install")[0] == 0
    return pc


def test_install_doctor_and_uninstall(installed):
    assert read_stamp(installed.addin).python == sys.executable
    neighbour = installed.addin.with_name("PERSONAL.XLSB")
    neighbour.touch()
    status, report = installed.run("doctor")
    assert status == 0 and "The self-test ran" in report and "No problems found" in report
    assert installed.run("install")[0] == 0
    assert installed.run("uninstall") == (0, f"Excel: removed {installed.addin}\n")
    assert list(neighbour.parent.iterdir()) == [neighbour]
    assert installed.run("uninstall") == (0, "Excel: no add-in to remove\n")
    status, report = installed.run("doctor")
    assert status == 1 and "not installed" in report and "self-test" not in report


def test_prefix_builds_there_and_nowhere_else(pc):
    assert pc.run("install", "--prefix", str(pc.folder / "new" / "out"))[0] == 0
    assert read_stamp(pc.folder / "new" / "out" / "xlhydro.xlam")
    assert not (pc.folder / "Zoë Ng").exists()


def test_a_prefix_that_is_a_file_gets_one_line(pc):
    status, said = pc.run("install", "--prefix", str(pc.folder / "EXCEL.EXE"))
    assert status == 2 and said.startswith("xlhydro: cannot make") and said.count("\n") == 1


def test_without_excel_it_says_so(pc):
    (pc.folder / "EXCEL.EXE").unlink()
    status, said = pc.run("install")
    assert status == 0 and said.startswith("Excel: not") and not pc.addin.exists()
    assert pc.run("doctor")[0] == 0


def test_a_strangers_file_is_neither_replaced_nor_removed(pc):
    pc.addin.parent.mkdir(parents=True)
    pc.addin.write_text("mine")
    status, said = pc.run("install")
    assert status == 2 and "not a file that xlhydro made" in said
    pc.run("uninstall")
    assert pc.addin.read_text() == "mine"


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_an_open_excel_is_named_and_its_add_in_stays(installed, monkeypatch, command):
    def locked(function):
        def call(*paths):
            if Path(paths[-1]) == installed.addin:
                raise PermissionError(13, "The process cannot access the file")
            function(*paths)

        return call

    before = installed.addin.read_bytes()
    monkeypatch.setattr(os, "replace", locked(os.replace))
    monkeypatch.setattr(Path, "unlink", locked(Path.unlink))
    status, said = installed.run(command)
    assert status == 2 and "close every Excel window" in said
    assert [path.read_bytes() for path in installed.addin.parent.iterdir()] == [before]


def test_a_python_that_cannot_serve_does_not_replace_one_that_can(installed, monkeypatch):
    """The real probe, which fails here for want of pywin32."""
    before = installed.addin.stat().st_ino
    monkeypatch.setattr(probe, "start_failure", real_start_failure)
    status, said = installed.run("install")
    assert status == 2 and "No module named 'win32com'" in said
    assert installed.addin.stat().st_ino == before
    assert "No module named 'win32com'" in installed.run("doctor")[1]


@pytest.mark.posix  # Windows words the error differently
def test_the_probe_names_a_python_that_is_gone(tmp_path):
    assert real_start_failure(str(tmp_path / "python.exe")) == "No such file or directory"


@pytest.mark.parametrize(
    ("key", "values", "finding"),
    [
        (rf"{POLICY}\Common", {"vbaoff": 1}, "VBA is switched off"),
        (rf"{OFFICE}\Excel\Security", {"disablealladdins": 1}, "disable all add-ins"),
        (rf"{POLICY}\Excel\Security", {"requireaddinsig": 1}, "signed add-ins"),
        (rf"{POLICY}\Excel\Security\Trusted Locations", {"alllocationsdisabled": 1}, "trusted"),
        (
            rf"{OFFICE}\Excel\Resiliency\DisabledItems",
            {"1a2b": b"\x01\x00\x00\x00" + r"c:\x\XLHYDRO.xlam".encode("utf-16-le")},
            "after a crash",
        ),
        (rf"{CLOUD}\Excel\Security", {"requireaddinsig": 1}, "A company policy sets this"),
        (*BASELINE, "only the folders that a company policy lists"),
    ],
)
def test_a_setting_that_blocks_the_add_in_is_found(pc, key, values, finding):
    pc.registry[key] = values
    status, said = pc.run("install")
    assert status == 0 and finding in said
    status, report = pc.run("doctor")
    assert status == 1 and finding in report and "1 problem found" in report


@pytest.mark.parametrize(
    ("key", "values"),
    [
        (DEFENDER_KEYS[0], {CHILD_PROCESS_RULE: "1"}),
        (DEFENDER_KEYS[1], {CHILD_PROCESS_RULE: 6}),
        (DEFENDER_MANAGED_KEY, {"asrrules": f"a=2|{CHILD_PROCESS_RULE.upper()}=1"}),
        (DEFENDER_MANAGED_KEY, {"asrrules": f"{CHILD_PROCESS_RULE}=6"}),
    ],
)
def test_defenders_rule_is_a_problem_until_excel_runs_the_add_in(pc, monkeypatch, key, values):
    pc.registry[key] = values
    status, said = pc.run("install")
    assert status == 0 and "Defender blocks" in said and f"exclude {pc.addin} and" in said
    status, report = pc.run("doctor")
    assert status == 0 and "note    Microsoft Defender blocks" in report
    monkeypatch.setattr(selftest, "run", lambda path: [Check("problem", "A formula gave #N/A")])
    status, report = pc.run("doctor")
    assert status == 1 and "PROBLEM Microsoft Defender blocks" in report


@pytest.mark.parametrize(("version", "status"), [(16, 0), (15, 1)])
def test_only_the_installed_offices_settings_count(installed, version, status):
    installed.registry[windows.CURRENT_VERSION] = {"": f"Excel.Application.{version}"}
    installed.registry[POLICY.replace("16.0", r"15.0\Common")] = {"vbaoff": 1}
    assert installed.run("doctor")[0] == status


def test_a_policy_overrides_the_users_setting_and_auditing_blocks_nothing(installed):
    installed.registry[rf"{OFFICE}\Excel\Security"] = {"disablealladdins": 1}
    installed.registry[rf"{POLICY}\Excel\Security"] = {"disablealladdins": 0}
    installed.registry[DEFENDER_KEYS[0]] = {CHILD_PROCESS_RULE: "2"}
    status, report = installed.run("doctor")
    assert status == 0 and "Defender" not in report


@pytest.mark.parametrize(("cloud", "group"), [(0, 1), (1, 0)])
def test_cloud_policy_overrides_group_policy(installed, cloud, group):
    installed.registry[rf"{CLOUD}\Common"] = {"vbaoff": cloud}
    installed.registry[rf"{POLICY}\Common"] = {"vbaoff": group}
    assert installed.run("doctor")[0] == cloud


@pytest.mark.parametrize(
    ("location", "status"),
    [
        ({"path": "%APPDATA%\\Microsoft\\Excel\\xlstart\\"}, 0),
        ({"path": r"%APPDATA%\Microsoft", "allowsubfolders": 1}, 0),
        ({"path": r"%APPDATA%\Microsoft"}, 1),
    ],
)
def test_the_baseline_blocks_nothing_once_a_policy_trusts_the_folder(installed, location, status):
    installed.registry.update([BASELINE])
    installed.registry[rf"{POLICY}\Excel\Security\Trusted Locations\Location3"] = location
    assert installed.run("doctor")[0] == status


def test_a_start_up_folder_on_the_network_is_found(pc, monkeypatch):
    monkeypatch.setenv("APPDATA", r"\\files\profiles\zoe")
    (check,) = diagnosis.settings()
    assert "on the network" in check.finding and "Trust Center" in check.remedy
    for allowed, remedies in [(0, [diagnosis.ASK_IT]), (1, [])]:
        pc.registry[rf"{POLICY}\{diagnosis.TRUSTED_LOCATIONS}"] = {"allownetworklocations": allowed}
        assert [check.remedy for check in diagnosis.settings()] == remedies


@pytest.mark.parametrize(
    "said",
    [
        "An Application Control policy has blocked this file",
        "Eine Anwendungssteuerungsrichtlinie hat diese Datei blockiert",
    ],
)
def test_a_library_that_windows_blocks_is_not_mended_by_installing(installed, monkeypatch, said):
    monkeypatch.setattr(host, "APP_CONTROL", [*host.APP_CONTROL, "Eine Anwendungssteuerungs"])
    errors = f"ImportError: DLL load failed while importing _umath: {said}.\n\nReinstall NumPy."
    monkeypatch.setattr(probe, "start_failure", lambda python: probe.failure(1, errors))
    status, report = installed.run("doctor")
    assert status == 1 and "Smart App Control" in report and "install_addin.py" not in report


def store_excel(pc, monkeypatch):
    pc.registry[rf"HKLM\{windows.APP_PATH}"] = {"": r"C:\Program Files\WindowsApps\x\EXCEL.exe"}


def store_python(pc, monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\Python.3.12")


def lost_dll(pc, monkeypatch):
    (pc.folder / dll_name(64)).unlink()


@pytest.mark.parametrize(
    ("spoil", "finding"),
    [(store_excel, "Excel is from"), (store_python, "Python is from"), (lost_dll, dll_name(64))],
)
def test_what_cannot_work_is_found_and_refused(installed, monkeypatch, spoil, finding):
    spoil(installed, monkeypatch)
    for command, expected in (("doctor", 1), ("install", 2)):
        status, said = installed.run(command)
        assert status == expected and finding in said


def test_a_second_copy_is_found(installed):
    folder = installed.folder / "Zoë Ng" / "Microsoft" / "AddIns"
    folder.mkdir()
    (folder / "xlhydro.xlam").touch()
    status, report = installed.run("doctor")
    assert status == 1 and f"second xlhydro.xlam, in {folder}" in report


def test_an_add_in_of_another_install_is_noted(installed, addin, launch):
    installed.addin.write_bytes(addin.read_bytes())
    assert f"The add-in runs {launch.python}" in installed.run("doctor")[1]


def self_test(excel, addin, folder):
    return list(selftest_steps.SelfTest(Dispatch(excel.application), addin, folder).checks())


@pytest.mark.slow
def test_the_self_test_passes_on_the_simulated_excel(addin, tmp_path):
    checks = self_test(SimulatedExcel(addin), addin, tmp_path)
    assert [check for check in checks if check.status != "ok"] == []
    assert checks[2].finding.endswith(": 21.4")
    # Turbulent loss goes nearly with the square of the flow: the sheet has 27.38 kPa at 10 m3/h.
    result, _, status = (check.finding.partition(": ")[2] for check in checks[-3:])
    assert float(result) == pytest.approx(27.38 * 1.25**1.9, rel=0.01) and "PASS" in status


def test_the_self_test_passes_on_what_the_add_in_knows_of_a_failure(started, addin, tmp_path):
    started.dll.starts = False
    _, _, failure, reason = self_test(started, addin, tmp_path)
    assert failure.status == "problem" and failure.finding.endswith("#N/A, not 21.4")
    assert "Python process exited" in reason.finding


@pytest.mark.slow
def test_the_self_test_notices_formulas_that_were_not_bound(started, addin, tmp_path):
    started.application.enable_events = False
    failed = [c.finding for c in self_test(started, addin, tmp_path) if c.status == "problem"]
    assert sum("A workbook" in finding and "#NAME?" in finding for finding in failed) == 2
    assert sum(finding.startswith("A calc sheet") for finding in failed) == 3


@pytest.mark.parametrize(
    ("status", "errors", "said"),
    [(0xC0000005, "", "crashed (Windows exception 0xC0000005)"), (3, "", "exit status 3")],
)
def test_a_python_that_ends_in_silence_is_reported_by_its_status(status, errors, said):
    assert said in probe.failure(status, errors)


@pytest.mark.posix
def test_a_self_test_that_cannot_start_is_a_finding(addin):
    (check,) = selftest.run(addin)
    assert check.status == "problem" and "No module named 'win32com'" in check.finding


@pytest.mark.posix
def test_a_hung_self_test_keeps_its_findings_and_ends_its_excel(addin, monkeypatch):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as excel:
        printed = f'{json.dumps({"pid": excel.pid})}\n["ok", "Excel 16.0", ""]\n'
        monkeypatch.setattr(selftest, "run_child", lambda *_, **__: Finished(None, printed, ""))
        found, hung = selftest.run(addin)
        assert excel.wait(10) < 0
    assert found == Check("ok", "Excel 16.0") and "did not answer" in hung.finding
