"""Installing in a real LibreOffice, as root and as an ordinary user, each in a home of its own."""

import ast
import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest

from tests.hosts.libreoffice.live import running_calc
from xlhydro.errors import HydroFileError
from xlhydro.functions import CATALOGUE
from xlhydro.hosts.libreoffice import extension, host, program
from xlhydro.hosts.libreoffice.host import HOST, installed_folder, version_check
from xlhydro.hosts.libreoffice.program import find_office


@pytest.fixture
def home(monkeypatch):
    # Not tmp_path, which only its owner may enter.
    with tempfile.TemporaryDirectory(prefix="Zoë Ng ") as folder:
        monkeypatch.setenv("HOME", folder)
        for name in ("XDG_CONFIG_HOME", "XDG_CACHE_HOME"):
            monkeypatch.delenv(name, raising=False)
        yield Path(folder)


def problems():
    return [check.finding for check in HOST.checks() if check.status == "problem"]


@pytest.mark.calc
def test_install_upgrade_use_and_uninstall(home, monkeypatch):
    office = find_office()
    assert HOST.uninstall() is None
    assert problems() == [f"No add-in is enabled in {office.profile}"]

    with monkeypatch.context() as patch:
        patch.setattr(sys, "executable", str(home / "old" / "python"))
        assert str(home) in HOST.install()
    assert problems() == [f"The add-in's Python is gone: {home}/old/python"]
    HOST.install()
    assert problems() == []

    with running_calc(profile=office.profile) as calc:
        sheet = calc.open()
        sheet["A1"] = '=ABS_PRESSURE("1 bar")'
        assert sheet["A1"] == 201_325
        if os.geteuid() == 0:
            with pytest.raises(HydroFileError, match="LibreOffice is open"):
                HOST.uninstall()

    settings = installed_folder(office) / extension.SETTINGS
    settings.write_text(settings.read_text().replace("libreoffice.worker", "gone"))
    assert "no right answer" in problems()[0]

    assert "removed" in HOST.uninstall()
    assert installed_folder(office) is None


@pytest.mark.calc
def test_an_ordinary_user_installs_with_unopkg(home, monkeypatch):
    if os.geteuid() == 0:
        import pwd  # not at the top, since Windows has none

        nobody = pwd.getpwnam("nobody")
        shutil.chown(home, nobody.pw_uid, nobody.pw_gid)
        run = subprocess.run

        def as_nobody(command, **options):
            if command[-1].endswith(".oxt"):
                Path(command[-1]).parent.chmod(0o755)
            return run(command, user=nobody.pw_uid, group=nobody.pw_gid, cwd=home, **options)

        monkeypatch.setattr(host, "_is_root", lambda: False)
        monkeypatch.setattr(subprocess, "run", as_nobody)
    office = find_office()
    HOST.install()
    first = installed_folder(office)
    HOST.install()
    assert installed_folder(office) != first
    assert installed_folder(office).stat().st_uid != 0
    assert (installed_folder(office) / "functions.idl").is_file()
    assert "removed" in HOST.uninstall()
    assert installed_folder(office) is None


def test_the_built_file_needs_no_libreoffice_and_is_the_same_each_time(tmp_path, monkeypatch):
    monkeypatch.setenv(program.VARIABLE, str(tmp_path / "absent"))
    first = HOST.build(tmp_path).read_bytes()
    assert HOST.build(tmp_path).read_bytes() == first
    with zipfile.ZipFile(tmp_path / "xlhydro.oxt") as archive:
        settings = json.loads(archive.read(extension.SETTINGS))
    assert list(settings["functions"]) == list(CATALOGUE)
    assert settings["command"][:2] == [sys.executable, "-I"]


def test_the_code_inside_is_for_libreoffices_own_python():
    allowed = {*sys.stdlib_module_names, "uno", "unohelper", "com", "org", "xlhydro_calc"}
    for name, text in (extension.addin_files() | extension.task_files()).items():
        if name.endswith(".py"):
            for node in ast.walk(ast.parse(text, feature_version=(3, 8))):
                if isinstance(node, ast.Import):
                    assert {alias.name.split(".")[0] for alias in node.names} <= allowed
                elif isinstance(node, ast.ImportFrom) and not node.level:
                    assert node.module.split(".")[0] in allowed


def test_the_doctor_says_what_an_older_version_needs():
    assert version_check((25, 2)).status == "ok"
    assert "25.2 or later" in version_check((7, 4)).remedy
    assert "untested" in version_check((6, 4)).finding


@pytest.mark.parametrize(
    ("platform", "soffice", "bootstrap", "profile"),
    [
        (
            "win32",
            "Program Files/LibreOffice/program/soffice.exe",
            "bootstrap.ini",
            "Roaming/LibreOffice/4",
        ),
        (
            "darwin",
            "Applications/LibreOffice.app/Contents/MacOS/soffice",
            "../Resources/bootstraprc",
            "Library/Application Support/LibreOffice/4",
        ),
        ("linux", "opt/program/soffice", "bootstraprc", ".config/LibreOffice/4"),
    ],
)
@pytest.mark.posix
def test_libreoffice_is_found_on_each_system(
    home, monkeypatch, platform, soffice, bootstrap, profile
):
    (path := home / soffice).parent.mkdir(parents=True)
    path.touch(0o755)
    (settings := path.parent / bootstrap).parent.mkdir(exist_ok=True)
    settings.write_text(
        "ProductKey=LibreOffice 24.8\nUserInstallation=$SYSUSERCONFIG/LibreOffice/4\n"
    )
    (home / "bin").mkdir()
    (home / "bin" / "soffice").touch(0o755)  # a launcher with nothing beside it, as a Snap has
    (home / "bin" / "libreoffice").symlink_to(path)
    variables = {"PROGRAMFILES": "Program Files", "APPDATA": "Roaming", "PATH": "bin"}
    with monkeypatch.context() as patch:
        for name, folder in variables.items():
            patch.setenv(name, str(home / folder))
        patch.delenv(program.VARIABLE, raising=False)
        patch.setattr(sys, "platform", platform)
        office = find_office()
        found = office.program, office.version, office.profile
        assert ("Debian" in office.missing_part()) == (platform == "linux")
    assert found == (path, (24, 8), home / profile)
