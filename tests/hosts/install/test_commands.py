"""How `xlhydro install`, `uninstall` and `doctor` treat several hosts."""

import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

from xlhydro.cli import main
from xlhydro.errors import HydroFileError
from xlhydro.hosts.host import Check


class Program:
    absent = "not found"

    def __init__(self, title):
        self.title = title

    def find(self):
        return None if self.title == "absent" else Path("program")

    def install(self):
        if self.title == "failing":
            raise HydroFileError("it is open")
        return "done"

    uninstall = install

    def checks(self):
        yield Check("ok", self.install())


@pytest.fixture
def run(monkeypatch, capsys):
    def run(command, *titles):
        hosts = list(map(Program, titles))
        monkeypatch.setattr(f"xlhydro.commands.{command}.load_hosts", lambda names: hosts)
        return main([command]), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("titles", "status"),
    [
        (["absent", "good"], 0),
        (["absent"], 0),
        (["failing", "good"], 1),
        (["absent", "failing"], 2),
    ],
)
def test_the_status_of_install_says_whether_anything_changed(run, titles, status):
    assert run("install", *titles)[0] == status


def test_install_warns_only_if_it_finds_no_program_at_all(run):
    assert "\n  No spreadsheet program was found" in run("install", "absent", "absent")[1]
    assert "No spreadsheet" not in run("install", "absent", "good")[1]


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_one_hosts_failure_does_not_stop_the_next(run, command):
    assert run(command, "failing", "good")[1:] == ("good: done\n", "xlhydro: failing: it is open\n")


def test_the_doctor_survives_a_check_that_fails(run):
    status, report, _ = run("doctor", "failing", "absent", "good")
    assert status == 1 and "it is open" in report and "Not found" in report
    assert "998.2 kg/m3" in report and report.endswith("done\n\n1 problem found.\n")


def test_the_doctor_names_a_missing_library(run, monkeypatch):
    needs = ["numpy>=2", "no-such-library==1", "optional>=1; python_version < '3'"]
    monkeypatch.setattr(metadata, "requires", lambda name: needs)
    status, report, _ = run("doctor")
    assert status == 1 and "The library no-such-library is missing" in report
    assert "optional" not in report


BLOCKED = "DLL load failed: An Application Control policy has blocked this file."


def without(library, command, folder):
    """A command's status and output where Windows blocks `library`, on a PC with no add-in."""
    (folder / f"{library}.py").write_text(f"raise ImportError('Advice\\n{BLOCKED}\\nMore advice')")
    (folder / "soffice").touch()
    variables = dict.fromkeys(("APPDATA", "HOME", "XDG_CONFIG_HOME"), str(folder)) | {
        "PYTHONPATH": os.pathsep.join([str(folder), *sys.path]),
        "XLHYDRO_SOFFICE": str(folder / "soffice"),
    }
    done = subprocess.run(
        [sys.executable, "-m", "xlhydro", command],
        env=os.environ | variables,
        capture_output=True,
        encoding="utf-8",
    )
    return done.returncode, done.stdout + done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("library", "command", "expected"),
    [("numpy", "doctor", 1), ("jinja2", "doctor", 1), ("numpy", "verify", 2)],
)
def test_a_library_that_windows_blocks_gets_its_remedy(tmp_path, library, command, expected):
    status, said = without(library, command, tmp_path)
    assert status == expected and BLOCKED in said and "Smart App Control" in said
    assert "Traceback" not in said and "install_addin.py" not in said


@pytest.mark.slow
def test_uninstalling_needs_no_numpy(tmp_path):
    status, said = without("numpy", "uninstall", tmp_path)
    assert status == 0 and said.count("no add-in to remove") == 2
