"""The real installer, command, DLL and COM server, on a Windows Python in Wine.

One PC serves them all, so they run in order on one worker. Uninstalling and the setup program come last.
"""

import argparse
import re
import shutil
import subprocess

import pytest

from install_addin import APPS_LIST
from tests.case_suite import CASES
from tests.hosts.windows.interpreter import PYTHON_VERSION
from tests.hosts.windows.quick import run_quick_tests
from tests.hosts.windows.wine import HERE, ROOT, USER, pc_with_xlhydro
from xlhydro import __version__
from xlhydro.cli import build_parser
from xlhydro.hosts.excel.build import read_stamp
from xlhydro.hosts.setup_program.conda import python_packages

pytestmark = pytest.mark.xdist_group("wine")

#: The commit of release 0.1.0.
FIRST_RELEASE = "5ec42b4"
#: 0.1.0 waits on a pipe, which Wine's desktop would hold for good if that release started it. Wine
#: closes the desktop by a count of its threads, and one alone does not always keep it.
KEEP_DESKTOP = (
    "import ctypes, threading, time; desktop = ctypes.windll.user32.GetDesktopWindow;"
    "keep = lambda: (desktop(), time.sleep(1e5)); desktop();"
    "[threading.Thread(target=keep, daemon=True).start() for _ in range(8)]; input('ready\\n')"
)
#: Keeps a file open, as Excel keeps its add-ins.
HOLD_OPEN = "import sys; held = open(sys.argv[1]); input('ready\\n')"
LINE = "Leitung Süd ρ.xlsx"
#: Each command's words, and a pattern for what it prints. They run in this order.
COMMANDS = [
    (["new", "back-pressure", LINE], f"Wrote {LINE}"),
    (["new", "network", "net.xlsx", "--rows", "14", "--units", "US"], "Wrote net.xlsx"),
    (["calc", LINE, "--set", "flow=12", "-o", "more.xlsx"], r"Density used, ρ +998\.2"),
    (["audit", "more.xlsx", "--since", LINE, "-o", "Prüfung.html"], "was 10, is 12"),
    (["freeze", "more.xlsx", "-o", "frozen.xlsx"], "Wrote frozen.xlsx"),
    (["freeze", "more.xlsx", "--live", "-o", "live.xlsx"], "Wrote live.xlsx"),
    (["add", "cover", LINE, "-o", "job.xlsx"], "Added the tab Cover"),
    (["update", "job.xlsx", "-o", "job-b.xlsx"], "Wrote job-b.xlsx"),
    (["export", "net.xlsx"], r"net\.inp"),
    (["import", "net.inp", "-o", "back.xlsx"], r"back\.xlsx"),
    (["verify", "-o", "verified.html"], r"verified\.html"),
    (["eval", '=HYDRO_CONVERT(7200,"m³/h","m³/s")'], "^2$"),
    (["uninstall"], "Excel: removed"),
    (["install"], f"Excel: installed as .*{USER}"),
]


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    with pc_with_xlhydro(tmp_path_factory.mktemp("wine")) as pc:
        yield pc
    shutil.rmtree(pc.folder, ignore_errors=True)  # over a gigabyte


def user_path(pc):
    return pc.run("reg", "query", r"HKCU\Environment", "/v", "Path")[1]


def in_the_list_of_apps(pc):
    status, entry = pc.run("reg", "query", rf"HKCU\{APPS_LIST}")
    return "" if status else entry


def environments(pc):
    return sorted(path.name for path in (pc.home / "envs").iterdir())


def test_it_installs_for_a_user_with_spaces_and_accents_in_the_name(pc):
    python = read_stamp(pc.addin).python
    assert python == rf"C:\users\{USER}\AppData\Local\xlhydro\envs\1\Scripts\python.exe"
    assert f"Excel: installed as {pc.path(pc.addin)}" in pc.installing
    assert re.search(r"back pressure = 27\.38\d* kPa", pc.installing)
    assert "Snap" not in pc.installing and "Flatpak" not in pc.installing
    log = (pc.home / "install.log").read_text(encoding="utf-8")
    assert " --no-index " in log and "Looking in indexes" not in log and "Downloading" not in log


def test_every_command(pc):
    (commands,) = (a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    assert {"doctor", *(words[0] for words, _ in COMMANDS)} == set(commands.choices)
    for words, pattern in COMMANDS:
        assert re.search(pattern, printed := pc.must(pc.command, *words), re.MULTILINE), printed
    assert "ρ" in (pc.documents / "Prüfung.html").read_text(encoding="utf-8")


def test_the_readmes_eval_example_in_cmd(pc):
    (example,) = re.findall(r"xlhydro (eval \".*\")", (ROOT / "README.md").read_text())
    (pc.documents / "try.bat").write_text(f'@"%LOCALAPPDATA%\\xlhydro\\bin\\xlhydro" {example}\r\n')
    # The standard atmosphere at 2,000 m is 79.5 kPa.
    assert pc.must("cmd", "/c", "try.bat").startswith("79.")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "cp850"])
def test_formulas_on_standard_input(pc, encoding):
    typed = '=HYDRO_CONVERT(7200,"m³/h","m³/s")\r\n=UNICHAR(961)&UNICHAR(960)\r\n'
    if encoding == "cp850":  # Wine's own OEM code page, 437, has ² but no ³
        typed = typed.replace('7200,"m³/h","m³/s"', '2000000,"mm²/s","m²/s"')
    assert pc.must(pc.command, "eval", "-", typed=typed.encode(encoding)) == "2\nρπ\n"


def test_a_closed_pipe_ends_the_command_in_silence(pc):
    """A Windows pipe, as `xlhydro … | more` has. One from Linux would fail in Linux's way."""
    script = (
        "import subprocess as s, sys;"
        "p = s.Popen(sys.argv[1:], stdout=s.PIPE, stderr=s.PIPE); p.stdout.close();"
        "print(p.stderr.read(), p.wait())"
    )
    assert pc.must(pc.python, "-c", script, pc.command, "new") == "b'' 141\n"


def test_the_installer_names_a_native_crash(pc):
    script = (
        "import install_addin as i, pathlib, sys;"
        "i.run(pathlib.Path('crash.log'), [sys.executable, '-c', sys.argv[1]], 'cannot')"
    )
    crash = "import faulthandler; faulthandler._read_null()"
    _, printed = pc.run(pc.python, "-B", "-c", script, crash, PYTHONPATH=pc.path(pc.home))
    assert "cannot: Python crashed (Windows exception 0xC0000005)" in printed


def passed(pc, *tests, chosen=""):
    """How many of the add-in's own tests passed, with the installed add-in and the real DLL."""
    folder = HERE.parent / "excel"
    files = [folder / test for test in tests]
    printed = pc.must(*pc.pytest, "-k", chosen, *files, **pc.with_tests)
    assert "skipped" not in printed
    return int(re.search(r"(\d+) passed", printed)[1])


def test_the_cases_and_the_buttons_through_the_built_vba_the_dll_and_com(pc):
    files = [
        "test_calls",
        "test_prefetch",
        "test_ribbon",
        "test_review",
        "test_opening",
        "test_entries",
        "on_windows",
    ]
    # Each of these would start one more Python, or a calc sheet, to show what another one shows.
    repeats = "each_restart or has_died or dies_at_once or not_tried or saved_values"
    repeats += " or each_way_of_referring"
    # These two replace a part of the work, which they can do only in their own process.
    chosen = f"not ({repeats} or esc_cancels or a_row_of_a_list)"
    assert passed(pc, *(f"{name}.py" for name in files), chosen=chosen) > len(CASES)


def test_the_doctor_drives_the_simulated_excel_over_com_despite_a_damaged_gen_py(pc):
    where = "import win32com; print(win32com.__gen_path__)"
    cache = pc.must(pc.installed_python, "-X", "utf8", "-c", where).strip()
    cache = pc.disk.joinpath(*cache.split("\\")[1:])
    cache.mkdir(parents=True, exist_ok=True)
    serve = (pc.installed_python, "-m", "tests.hosts.windows.served_excel")
    with pc.running(*serve, **pc.with_tests):
        (cache / "dicts.dat").write_bytes(b"")
        report = pc.must(pc.command, "doctor")
    (cache / "dicts.dat").unlink()
    assert "its status line: 'PASS" in report and report.endswith("No problems found.\n")


def test_the_suite_is_collected_and_a_sample_of_the_quick_tests_passes(pc):
    status, printed = run_quick_tests(pc, "--sample")
    assert status == 0, printed


def test_uninstalling_leaves_only_the_users_files(pc):
    neighbour = pc.addin.with_name("PERSONAL.XLSB")
    neighbour.touch()
    pc.restart()  # so that no Python of the tests above is still ending
    removed = pc.must(pc.python, pc.home / "install_addin.py", "--uninstall")
    assert "xlhydro is removed" in removed and "xlhydro" not in user_path(pc)
    assert not pc.home.exists() and list(neighbour.parent.iterdir()) == [neighbour]


def test_the_setup_program_takes_no_folder_that_holds_other_files(pc):
    before = sorted(pc.profile.iterdir())
    status, log = pc.silently(pc.setup_program, f"/D={pc.path(pc.profile)}")
    assert status == 2 and "is in use for something else" in log
    assert sorted(pc.profile.iterdir()) == before


def test_the_setup_program_refuses_the_profile_of_system(pc):
    """Wine has no such account, but takes a profile's folder from this key and the user's name."""
    profiles = r"HKLM\Software\Microsoft\Windows NT\CurrentVersion\ProfileList"
    (pc.disk / "windows/system32/config/systemprofile").mkdir(parents=True, exist_ok=True)
    move = ("reg", "add", profiles, "/f", "/v", "ProfilesDirectory", "/t", "REG_EXPAND_SZ", "/d")
    pc.must(*move, r"C:\windows\system32\config")
    status, log = pc.silently(pc.setup_program, USER="systemprofile")
    pc.must(*move, r"C:\users")
    assert status == 2 and "not as SYSTEM" in log and not in_the_list_of_apps(pc)


@pytest.mark.git
def test_the_setup_program_upgrades_the_first_release_or_says_why_not(pc):
    """It takes that release from the repository's history."""
    archive = pc.folder / "release.zip"
    subprocess.run(["git", "archive", "-o", archive, FIRST_RELEASE], cwd=ROOT, check=True)
    shutil.unpack_archive(archive, release := pc.folder / "release")
    with pc.running(pc.python, "-c", KEEP_DESKTOP):
        pc.install(release, **pc.index)
    pc.must(pc.command, "new", "back-pressure", "signed.xlsx")

    with pc.running(pc.python, "-c", HOLD_OPEN, pc.addin):
        status, log = pc.silently(pc.setup_program)
    assert status == 2 and "close every Excel window" in log and "is as it was" in log
    assert environments(pc) == ["1"] and not in_the_list_of_apps(pc)
    assert pc.must(pc.command, "--version") == "xlhydro 0.1.0\n"

    pc.restart()
    # It must need no other Python, and heed none that the user's variables name.
    away = pc.python.parent.rename(pc.disk / "Removed")
    policy = r"HKCU\Software\Policies\Microsoft\Cloud\Office\16.0\Common"
    pc.must("reg", "add", policy, "/v", "VBAOff", "/t", "REG_DWORD", "/d", "1")
    status, log = pc.silently(pc.setup_program, PYTHONHOME=r"C:\Python")
    pc.must("reg", "delete", policy, "/f")
    version = pc.run(pc.command, "--version", PYTHONHOME=r"C:\Python")
    away.rename(pc.python.parent)
    assert status == 0 and re.search(r"back pressure = 27\.38\d* kPa", log), log
    assert "\n  VBA is switched off for Office. A company policy" in log
    assert version == (0, f"xlhydro {__version__}\n") and environments(pc) == ["2"]
    assert read_stamp(pc.addin).python == pc.path(pc.home / "envs" / "2" / "python.exe")
    assert user_path(pc).count(r"\xlhydro\bin") == 1
    assert re.search(rf"DisplayVersion +REG_SZ +{__version__}", in_the_list_of_apps(pc))
    assert "in agreement" in pc.must(pc.command, "audit", "signed.xlsx")


@pytest.mark.git
def test_the_setup_programs_python_verifies_and_serves_both_add_ins(pc):
    pc.must(pc.command, "verify")
    with_a_server = "was_killed or (test_udfs and not writes_vba and not unrounded)"
    assert passed(pc, "on_windows.py", "test_udfs.py", chosen=with_a_server) > 7


@pytest.mark.git
def test_the_setup_program_brings_every_licence_and_an_unpatched_python(pc):
    licences = (pc.home / "licences.txt").read_text(encoding="utf-8").lower().replace("_", "-")
    for wheel in pc.bundle.glob("wheels/*.whl"):
        name, version = wheel.name.lower().split("-")[:2]
        assert name == "xlhydro" or f"\n{name.replace('_', '-')} {version}: " in licences
    assert "python software foundation license" in licences and "\nopenssl " in licences
    python = pc.installed_python.parent
    original = python_packages(PYTHON_VERSION)[0]
    assert (python / "Lib/shutil.py").read_bytes() == (original / "Lib/shutil.py").read_bytes()
    assert not (python / "Lib/site-packages/xlwings/pro").exists()


@pytest.mark.git
def test_the_setup_program_uninstalls_but_not_while_excel_is_open(pc):
    # With _?= it runs where it is, and not as a copy, so that its status can be read.
    uninstaller = shutil.copy(pc.home / "uninstall.exe", pc.disk / "uninstall.exe")
    in_place = f"_?={pc.path(pc.home)}"
    assert 'uninstall.exe" /S' in in_the_list_of_apps(pc)
    pc.restart()
    with pc.running(pc.python, "-c", HOLD_OPEN, pc.addin):
        status, log = pc.silently(uninstaller, in_place)
    assert status == 2 and "close every Excel window" in log
    assert pc.command.exists() and in_the_list_of_apps(pc)

    status, log = pc.silently(uninstaller, in_place)
    assert status == 0 and "xlhydro is removed" in log
    assert not pc.home.exists() and not pc.addin.exists()
    assert "xlhydro" not in user_path(pc) and not in_the_list_of_apps(pc)
