"""Installs xlhydro for this user, with no administrator's rights.

    python install_addin.py               install, or upgrade
    python install_addin.py --uninstall   remove it
    python install_addin.py --bundle DIR  write a folder that installs on Windows with no network
    python install_addin.py --setup-program xlhydro-setup.exe
                                          write a Windows setup program, which brings its own Python

It makes a private Python environment, installs xlhydro there, proves it by calculating a workbook,
and then puts the add-ins where Excel and LibreOffice load them.
"""

# This file uses the standard library alone, and syntax that Python 3.6 can read, so that an old
# Python gets as far as the message below.
import argparse
import ctypes
import io
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

OLDEST_PYTHON = (3, 11)
#: In a bundle: the note that says which Python it is for, and the folder of libraries.
BUNDLE_NOTE, BUNDLE_WHEELS = "READ ME.txt", "wheels"
PIP_OPTIONS = ["--disable-pip-version-check", "--no-input"]
#: Runs pip as on Windows. Its --platform chooses the files, but it would still decide by this
#: computer which libraries are needed, and so leave out pywin32.
PIP_AS_ON_WINDOWS = """
import runpy, sys
from pip._vendor.packaging import markers
version = sys.argv.pop(1)
windows = dict(
    markers.default_environment(), os_name="nt", sys_platform="win32", platform_system="Windows",
    platform_machine="AMD64", python_version=version, python_full_version=version + ".0",
)
markers.default_environment = windows.copy
runpy.run_module("pip", run_name="__main__")
"""
#: The version of Python that a setup program brings, unless --for-python names another.
SETUP_PYTHON = "3.14"
#: For xlhydro/hosts/setup_program/setup.nsi, which explains them: the file in an environment that
#: it must not delete, and its entry in Windows' list of installed apps.
IN_USE = "in-use.txt"
APPS_LIST = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\xlhydro"
GET_PYTHON = "Install the 64-bit Python from https://www.python.org/downloads/ and try again."


# Python 2 stops at the next line and prints it, comment and all.
def is_windows() -> bool:  # xlhydro needs Python 3.11 or newer: https://www.python.org/downloads/
    return sys.platform == "win32"


def hold_window() -> None:
    """After a double click, it would close before anyone could read it. cmd.exe sets PROMPT."""
    if is_windows() and "PROMPT" not in os.environ and sys.stdin.isatty() and sys.stdout.isatty():
        with suppress(EOFError, KeyboardInterrupt):
            input("Press Enter to close.")


if sys.version_info < OLDEST_PYTHON:
    sys.stderr.write(
        "xlhydro needs Python {}.{} or newer, and this is {}.{}. {}\n".format(
            *(OLDEST_PYTHON + tuple(sys.version_info[:2]) + (GET_PYTHON,))
        )
    )
    hold_window()
    sys.exit(2)


class InstallError(Exception):
    """Something that stops the installer, in a line for the user."""


class Home:
    """The folder that holds all that is installed, apart from the add-ins themselves.

    An environment cannot be moved, and the add-ins name its Python, so each install makes a new
    one beside the last. The last is removed only when nothing uses it any more.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = Path(os.path.abspath(folder.expanduser()))
        self.marker = self.folder / "xlhydro-home.txt"
        self.environments = self.folder / "envs"
        self.command = self.folder / "bin" / ("xlhydro.exe" if is_windows() else "xlhydro")
        self.installer = self.folder / "install_addin.py"
        self.log = self.folder / "install.log"

    def claim(self) -> None:
        """Refuse a folder that holds other things, so that uninstalling can never take them."""
        if not self.marker.is_file():
            if self.folder.exists() and (not self.folder.is_dir() or any(self.folder.iterdir())):
                raise InstallError(
                    f"{self.folder} is in use for something else; give a new or empty folder to --home"
                )
            self.folder.mkdir(parents=True, exist_ok=True)
            self.marker.write_text("To remove xlhydro, run install_addin.py --uninstall.\n")
        self.environments.mkdir(exist_ok=True)
        self.log.write_bytes(b"")

    def installed(self) -> list[Path]:
        """The environments, oldest first."""
        found = [path for path in self.environments.glob("*") if path.name.isdecimal()]
        return sorted(found, key=lambda path: int(path.name))

    def new_environment(self) -> Path:
        number = max((int(path.name) for path in self.installed()), default=0) + 1
        environment = self.environments / str(number)
        environment.mkdir()
        return environment

    def remove_environment(self, environment: Path) -> bool:
        """Whole or not at all: Windows will not rename a folder whose Python is running."""
        if is_running_in(environment):  # the setup program deletes it, when this Python has ended
            (environment / IN_USE).unlink(missing_ok=True)
            return True
        doomed = environment.with_suffix(".old")
        shutil.rmtree(doomed, ignore_errors=True)
        try:
            environment.rename(doomed)
        except OSError:
            return False
        return self.remove_leftovers()

    def remove_leftovers(self) -> bool:
        """Delete the renamed environments, and say whether all have gone. A file may be locked."""
        for leftover in self.environments.glob("[0-9]*.old"):
            shutil.rmtree(leftover, ignore_errors=True)
        return not any(self.environments.glob("[0-9]*.old"))


def default_home() -> Path:
    if is_windows():
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local", "xlhydro")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "xlhydro"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share", "xlhydro")


def is_from_setup(environment: Path) -> bool:
    """A setup program's environment is a whole Python. The others are virtual environments."""
    return (environment / "python.exe").is_file() and (environment / "install_addin.py").is_file()


def is_running_in(environment: Path) -> bool:
    return is_from_setup(environment) and environment.samefile(sys.prefix)


def program(environment: Path, name: str) -> Path:
    if name == "python" and is_from_setup(environment):
        return environment / "python.exe"
    return environment / "Scripts" / f"{name}.exe" if is_windows() else environment / "bin" / name


def xlhydro(environment: Path, *arguments: str) -> list[str]:
    """-I, so that it is the installed package that runs and not one in the current folder."""
    return [str(program(environment, "python")), "-I", "-m", "xlhydro", *arguments]


def say(message: str) -> None:
    print(message, flush=True)


def run(log: Path, command: list[str], failure: str, folder: "str | None" = None) -> str:
    """Run `command` and return its output, which also goes in the log."""
    finished = subprocess.run(
        [command[0], "-X", "utf8", *command[1:]],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    output = finished.stdout.decode("utf-8", "replace").replace("\r\n", "\n")
    with log.open("a", encoding="utf-8") as file:
        file.write(f"> {' '.join(command)}\n{output}\n")
    if finished.returncode:
        reason = crash(finished.returncode) or cause(output)
        raise InstallError(f"{failure}: {reason}\nThe details are in {log}")
    return output


def crash(status: int) -> str:
    """What to say if `status` is a signal or one of Windows' exceptions, which print nothing."""
    if 0 <= status < 0x80000000:
        return ""
    code = f"signal {-status}" if status < 0 else f"Windows exception 0x{status:08X}"
    return f"Python crashed ({code}); a library may be damaged, or blocked by a virus scanner"


def cause(output: str) -> str:
    """The line of a failed command's output that is most likely to explain it."""
    if "ensurepip is not" in output:
        return "this Python lacks its venv module; on Debian or Ubuntu, install python3-venv"
    if "CERTIFICATE_VERIFY_FAILED" in output:
        return (
            "the package index's certificate is not trusted, as behind a company's web filter; "
            "use Python 3.13 or newer, or set PIP_CERT to your company's certificate file"
        )
    if "Retrying (Retry(" in output:
        return (
            "the package index cannot be reached; check the connection, "
            "or set HTTPS_PROXY to your company's proxy"
        )
    if "Failed building wheel" in output or "metadata-generation-failed" in output:
        return "a package could not be built; if this Python is very new, try the release before it"
    blocked = ["Application Control policy"]
    if sys.platform == "win32":  # Windows' error of that meaning, in the user's language
        blocked.append(ctypes.FormatError(4551).rstrip("."))
    if any(words in output for words in blocked):
        return (
            "Windows blocks xlhydro's libraries, which are not signed; ask your IT department to "
            "allow them, or on your own PC see Smart App Control in Windows Security"
        )
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    # pip ends with these whatever the cause was.
    noise = ("[notice]", "error: subprocess-exited-with-error")
    lines = [line for line in lines if not line.startswith(noise)]
    errors = [line for line in lines if line.lower().startswith("error")]
    return (errors or lines or ["it stopped without saying why"])[-1]


def check_python() -> None:
    if sys.maxsize < 2**32:
        raise InstallError(
            f"this Python is 32-bit (a 32-bit Excel does not need that). {GET_PYTHON}"
        )
    if is_windows() and "windowsapps" in sys.base_prefix.lower():
        raise InstallError(
            f"this Python is from the Microsoft Store, and Excel cannot see what it writes. {GET_PYTHON}"
        )
    if sysconfig.get_platform() == "win-arm64":
        raise InstallError(
            "this is the ARM64 Python, for which xlwings has no DLL; "
            f"the 64-bit (x64) one runs on this computer too. {GET_PYTHON}"
        )
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        raise InstallError(
            f"this is a free-threaded Python, which xlwings cannot use. {GET_PYTHON}"
        )


def find_source(given: "str | None") -> list[str]:
    """What to give pip: a URL, the full path of a folder or a wheel, or a bundle's wheels."""
    if given and "://" in given:
        return [given]
    if given and not os.path.exists(given):
        raise InstallError(f"{given} does not exist; --from takes a folder, a wheel or a git URL")
    place = Path(os.path.abspath(given)) if given else Path(__file__).resolve().parent
    if (place / BUNDLE_NOTE).is_file():
        return bundled(place)
    if not given and not ((place / "pyproject.toml").is_file() and (place / "xlhydro").is_dir()):
        raise InstallError(
            "the rest of xlhydro is not beside this file; extract the whole download "
            "and run it from there, or give --from a wheel or a git URL"
        )
    return [str(place)]


def this_version() -> str:
    return "{}.{}".format(*sys.version_info)


def bundled(folder: Path) -> list[str]:
    stated = re.search(r"Python (3\.\d+)", (folder / BUNDLE_NOTE).read_text(errors="replace"))
    ours = sorted((folder / BUNDLE_WHEELS).glob("xlhydro-*.whl"))
    if not stated or len(ours) != 1:
        raise InstallError(f"the bundle in {folder} is not whole; copy or extract all of it again")
    version = stated.group(1)
    if not is_windows() or version != this_version():
        raise InstallError(
            f"this bundle is for Python {version} on Windows, and this is Python {this_version()} "
            f"on {platform.system()}; run it with py -{version}, or get a bundle for this Python"
        )
    return ["--no-index", "--find-links", str(ours[0].parent), str(ours[0])]


def write_bundle(folder: Path, source: list[str], version: str) -> None:
    """It is made beside `folder` and then renamed, so a bundle that exists is whole."""
    stated = re.fullmatch(r"3\.(\d+)", version)
    if not stated or (3, int(stated.group(1))) < OLDEST_PYTHON:
        raise InstallError(f"--for-python takes a version from 3.11 on, as in 3.13, not {version}")
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InstallError(f"{folder} is in use for something else; give --bundle a new folder")
    log = Path(tempfile.mkdtemp(prefix="xlhydro-"), "bundle.log")
    # Not a temporary folder, whose files Windows would let no other user read.
    bundle = folder.with_name(f".xlhydro-{os.getpid()}")
    bundle.mkdir(parents=True)
    try:
        say(f"Downloading xlhydro's libraries for Python {version} on 64-bit Windows")
        download_wheels(log, bundle / BUNDLE_WHEELS, source, version)
        shutil.copyfile(__file__, bundle / "install_addin.py")
        (bundle / BUNDLE_NOTE).write_text(
            f"This folder installs xlhydro with no network. It needs 64-bit Python {version} on "
            "Windows.\nClose Excel and LibreOffice, then double-click install_addin.py.\n",
            newline="\r\n",
        )
        with suppress(FileNotFoundError):
            folder.rmdir()
        bundle.rename(folder)
    finally:
        shutil.rmtree(bundle, ignore_errors=True)
    shutil.rmtree(log.parent, ignore_errors=True)


def download_wheels(log: Path, wheels: Path, source: list[str], version: str) -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as environment:
        python = make_environment(log, Path(environment))
        build = [python, "-I", "-m", "pip", "wheel", *PIP_OPTIONS, "--no-deps", "-w", str(wheels)]
        run(log, [*build, *source], "cannot build xlhydro")
        download = [python, "-I", "-c", PIP_AS_ON_WINDOWS, version, "download", *PIP_OPTIONS]
        download += ["--platform=win_amd64", f"--python-version={version}", "--only-binary=:all:"]
        download += ["-d", str(wheels), *map(str, wheels.iterdir())]
        run(log, download, f"cannot get the libraries for Python {version}")
    if not any(wheels.glob("pywin32-*")):
        raise InstallError("this pip left out pywin32; make the bundle on Windows")


def write_setup_program(
    output: Path, bundle: "Path | None", source: list[str], version: str, compression: str
) -> int:
    """It is made from a bundle, which is kept if `bundle` names a folder for it."""
    places = [*os.get_exec_path(), os.path.expandvars(r"%ProgramFiles(x86)%\NSIS")]
    makensis = shutil.which("makensis", path=os.pathsep.join(places))
    if not makensis:
        raise InstallError("NSIS is needed to make a setup program; on Debian, install nsis")
    if os.path.lexists(output) or not output.parent.is_dir():
        raise InstallError(f"cannot write {output}; give a new name, in a folder that exists")
    log = Path(tempfile.mkdtemp(prefix="xlhydro-"), "setup-program.log")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        bundle = bundle or Path(scratch, "bundle")
        write_bundle(bundle, source, version)
        say(f"Packing them with Python {version}; this takes a few minutes")
        python = make_environment(log, Path(scratch, "tools"))
        ours = str(next(bundle.glob(f"{BUNDLE_WHEELS}/xlhydro-*.whl")))
        pip = [python, "-I", "-m", "pip", "install", *PIP_OPTIONS, "--no-user", "--no-deps"]
        run(log, [*pip, "--no-compile", ours, "py-rattler>=0.28"], "cannot install py-rattler")
        build = [python, "-I", "-m", "xlhydro.hosts.setup_program", makensis, str(bundle)]
        run(log, [*build, version, compression, str(output)], "cannot make the setup program")
    shutil.rmtree(log.parent, ignore_errors=True)
    say(f"Wrote {output}. It is not signed.")
    return 0


def make_environment(log: Path, environment: Path) -> str:
    """Returns its Python."""
    run(log, [sys.executable, "-I", "-m", "venv", str(environment)], "cannot make the environment")
    return str(program(environment, "python"))


def fill(log: Path, environment: Path, source: list[str]) -> None:
    say(f"Making a private Python environment in {environment}")
    pip = [make_environment(log, environment), "-I", "-m", "pip", "install", *PIP_OPTIONS]
    say("Installing xlhydro and its libraries; this takes a few minutes")
    # --no-user overrides a pip.ini that would send the packages somewhere else.
    run(log, [*pip, "--no-user", "--prefer-binary", *source], "cannot install xlhydro")


def prove(log: Path, environment: Path) -> str:
    """The environment's answer to the back-pressure calc sheet."""
    say("Calculating a workbook")
    # A virus scanner may still be reading the workbook when the folder is removed.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        book, failure = "back-pressure.xlsx", "the new install cannot calculate"
        run(log, xlhydro(environment, "new", "back-pressure", book), failure, folder)
        results = run(log, xlhydro(environment, "calc", book), failure, folder)
    # A line of results is in columns: the cell, its name, its label and its value.
    answer = re.search(r"(?m) line_back_pressure .*  (\S.*)$", results)
    return answer.group(1) if answer else f"\n{results}"


def run_aloud(command: list[str]) -> int:
    """Its output goes through ours, which the setup program shows. A pipe could outlive it."""
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        status = subprocess.run(command, stdout=output, stderr=output).returncode
        output.seek(0)
        print(output.read(), end="", flush=True)
    return status


def run_until_done(command: list[str]) -> int:
    """The lowest exit status. Excel being open is the usual failure, and takes a moment to mend."""
    status = run_aloud(command)
    while status and sys.stdin.isatty() and sys.stdout.isatty():
        if input("Press Enter to try that again, or type n and Enter to stop: ").strip():
            break
        status = min(status, run_aloud(command))
    return status


def install(home: Home, source: "list[str] | None", hosts: list[str], on_path: bool) -> int:
    """With no `source`, the environment is the one that the setup program runs this in."""
    check_python()
    home.claim()
    environment = home.new_environment() if source else Path(sys.prefix)
    # On the setup program's second try, one add-in may already use this environment.
    is_upgrade = os.path.lexists(home.command) and not (environment / IN_USE).exists()
    unchanged = "\nThe earlier install is as it was." if is_upgrade else ""
    try:
        if source:
            fill(home.log, environment, source)
        calculation = prove(home.log, environment)
    except InstallError as error:
        home.remove_environment(environment)
        raise InstallError(f"{error}{unchanged}") from None
    except BaseException:
        home.remove_environment(environment)
        raise

    # From here an add-in may name the new environment; only status 2 says that none does.
    (environment / IN_USE).touch()
    status = run_until_done(xlhydro(environment, "install", *hosts))
    if status == 2 and is_upgrade:
        home.remove_environment(environment)
        raise InstallError(f"the add-in could not be replaced.{unchanged}")
    write_command(home, environment)
    with suppress(shutil.SameFileError):
        shutil.copyfile(__file__, home.installer)
    # A program that was left out, or that failed, still runs an earlier environment.
    if status == 0 and not hosts:
        for earlier in home.installed():
            if int(earlier.name) < int(environment.name):
                home.remove_environment(earlier)
        forget_setup(home)

    if on_path and put_on_path(home):
        window = "Command Prompt" if is_windows() else "terminal"
        say(f"The command: open a new {window} and type xlhydro --help")
    else:
        say(f'The command: "{home.command}" --help')
    say(f"The example calc sheet, on the built-in engine: back pressure = {calculation}")
    if status:
        say("xlhydro is installed, but not every add-in is: see the message above.")
        return 1
    say("xlhydro is installed.")
    return 0


def write_command(home: Home, environment: Path) -> None:
    """A command whose path stays the same from one install to the next."""
    home.command.parent.mkdir(exist_ok=True)
    temporary = home.command.with_suffix(".new")
    temporary.unlink(missing_ok=True)
    if is_from_setup(environment):
        write_launcher(temporary, environment)
    elif is_windows():
        # pip's launcher holds the full path of its Python, so a copy works anywhere.
        shutil.copyfile(program(environment, "xlhydro"), temporary)
    else:
        temporary.symlink_to(program(environment, "xlhydro"))
    os.replace(temporary, home.command)


def write_launcher(path: Path, environment: Path) -> None:
    """As pip makes one: a small program, the line that starts Python, and a zipped script."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr("__main__.py", "from xlhydro.cli import main\nraise SystemExit(main())\n")
    start = f'#!"{program(environment, "python")}" -I\n'.encode()
    path.write_bytes((environment / "launcher.bin").read_bytes() + start + script.getvalue())


def forget_setup(home: Home) -> None:
    """Take xlhydro off Windows' list of apps, once the setup program's environment has gone."""
    uninstaller = home.folder / "uninstall.exe"
    if not uninstaller.exists() or any(map(is_from_setup, home.installed())):
        return
    uninstaller.unlink()
    (home.folder / "licences.txt").unlink(missing_ok=True)
    if sys.platform == "win32":
        import winreg

        with suppress(FileNotFoundError):
            winreg.DeleteKey(winreg.HKEY_CURRENT_USER, APPS_LIST)


def user_link() -> Path:
    return Path.home() / ".local" / "bin" / "xlhydro"


def is_our_link(home: Home) -> bool:
    return user_link().is_symlink() and Path(os.readlink(user_link())) == home.command


def put_on_path(home: Home) -> bool:
    """Whether plain `xlhydro` will run the command in a new window."""
    try:
        if is_windows():
            edit_windows_path(home.command.parent, True)
            return True
        if not os.path.lexists(user_link()):
            user_link().parent.mkdir(parents=True, exist_ok=True)
            user_link().symlink_to(home.command)
    except OSError:
        return False
    return is_our_link(home) and str(user_link().parent) in os.get_exec_path()


def edited_path(path: str, folder: Path, wanted: bool) -> str:
    """A Windows PATH with or without `folder`, and otherwise letter for letter as it was."""
    entries = path.split(";") if path else []
    others = [entry for entry in entries if entry.rstrip("\\").lower() != str(folder).lower()]
    if not wanted:
        return ";".join(others)
    return path if others != entries else ";".join([*entries, str(folder)])


def edit_windows_path(folder: Path, wanted: bool) -> None:
    """The user's own PATH, through the registry: setx would cut it at 1,024 characters."""
    if sys.platform == "win32":
        import winreg

        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
            try:
                path, kind = winreg.QueryValueEx(key, "Path")
            except FileNotFoundError:
                path, kind = "", winreg.REG_EXPAND_SZ
            if edited_path(path, folder, wanted) == path:
                return
            winreg.SetValueEx(key, "Path", 0, kind, edited_path(path, folder, wanted))
        # WM_SETTINGCHANGE to every window, so that a new Command Prompt has it without a log-out.
        send = ctypes.windll.user32.SendMessageTimeoutW
        send(0xFFFF, 0x001A, 0, "Environment", 0x0002, 1000, None)


def uninstall(home: Home) -> int:
    if not home.marker.is_file():
        say(f"xlhydro is not installed in {home.folder}")
        return 0
    # An interrupted install, or a Python that has since been removed, leaves one that cannot run.
    working = next(filter(can_run, reversed(home.installed())), None)
    if working is None and os.path.lexists(home.command):
        raise InstallError(
            "the installed xlhydro no longer starts, and it is needed to remove the add-ins; "
            "install it again, then uninstall"
        )
    if working and run_until_done(xlhydro(working, "uninstall")):
        raise InstallError("an add-in could not be removed, so the rest was left in place")

    if is_windows():
        edit_windows_path(home.command.parent, False)
    elif is_our_link(home):
        user_link().unlink()
    home.command.unlink(missing_ok=True)
    if not all(map(home.remove_environment, home.installed())) or not home.remove_leftovers():
        raise InstallError(
            f"{home.environments} is in use; close Excel and LibreOffice and try again"
        )
    forget_setup(home)
    for file in (home.log, home.installer):
        file.unlink(missing_ok=True)
    if not home.installed():
        home.marker.unlink()
    for folder in (home.environments, home.command.parent, home.folder):
        with suppress(OSError):
            folder.rmdir()
    say("xlhydro is removed. Your workbooks keep their formulas and their saved values.")
    return 0


def can_run(environment: Path) -> bool:
    try:
        return (
            subprocess.run(xlhydro(environment, "--version"), capture_output=True).returncode == 0
        )
    except OSError:
        return False


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--uninstall", action="store_true", help="remove all that was installed")
    either.add_argument(
        "--bundle",
        metavar="DIR",
        help="install nothing, but write a folder that installs on Windows with no network",
    )
    parser.add_argument(
        "--setup-program",
        metavar="FILE",
        help="install nothing, but write a Windows setup program that brings its own Python",
    )
    parser.add_argument(
        "--compression",
        choices=["lzma", "none"],
        default="lzma",
        help="of the setup program; with none it is made sooner, and is much larger",
    )
    parser.add_argument(
        "--for-python",
        metavar="3.N",
        help="the version of Windows Python for the bundle (default: this one's) "
        f"or the setup program (default: {SETUP_PYTHON})",
    )
    # The setup program gives this file, which takes all that would be printed.
    parser.add_argument("--setup-log", help=argparse.SUPPRESS)
    parser.add_argument(
        "--from",
        dest="source",
        help="a folder, a wheel or a git URL (git+https://...) to install; default: this folder",
    )
    parser.add_argument(
        "--home",
        metavar="DIR",
        default=os.environ.get("XLHYDRO_HOME"),
        help="install in this folder, and leave PATH alone; default: XLHYDRO_HOME, or else "
        + str(default_home()).replace("%", "%%"),
    )
    either.add_argument(
        "--host",
        action="append",
        default=[],
        choices=["excel", "libreoffice"],
        help="only this spreadsheet program's add-in (default: each that is found)",
    )
    arguments = parser.parse_args()
    if arguments.for_python and not (arguments.bundle or arguments.setup_program):
        parser.error("--for-python goes with --bundle or --setup-program")
    if arguments.setup_program and (arguments.uninstall or arguments.host):
        parser.error("--setup-program does not go with --uninstall or --host")
    return arguments


def full_path(name: str) -> Path:
    return Path(os.path.abspath(os.path.expanduser(name)))


def main() -> int:
    for stream in (sys.stdout, sys.stderr):
        # As the xlhydro command does, whose lines come between these.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8" if is_windows() else None, errors="replace")
    arguments = parse_arguments()
    if arguments.setup_log:  # NSIS reads no other form of Unicode
        sys.stdout = sys.stderr = Path(arguments.setup_log).open(  # noqa: SIM115
            "a", buffering=1, encoding="utf-16-le", errors="replace"
        )
    # The copy of this file in a home belongs to that home.
    home = Home(Path(arguments.home or Path(__file__).parent))
    if not arguments.home and not home.marker.is_file():
        home = Home(default_home())
    hosts = [f"--host={host}" for host in arguments.host]
    try:
        if arguments.uninstall:
            return uninstall(home)
        if arguments.setup_log:
            return install(home, None, hosts, on_path=True)
        source = find_source(arguments.source)
        bundle = full_path(arguments.bundle) if arguments.bundle else None
        if arguments.setup_program:
            output, version = (
                full_path(arguments.setup_program),
                arguments.for_python or SETUP_PYTHON,
            )
            return write_setup_program(output, bundle, source, version, arguments.compression)
        if bundle:
            version = arguments.for_python or this_version()
            write_bundle(bundle, source, version)
            say(
                f"Wrote {bundle}. Copy it to a PC with Python {version}, and run its install_addin.py."
            )
            return 0
        is_default = home.folder == Home(default_home()).folder
        return install(home, source, hosts, is_default)
    except (InstallError, OSError) as error:
        print(f"xlhydro: {error}", file=sys.stderr)
        return 2
    except (KeyboardInterrupt, EOFError):
        print("\nxlhydro: stopped", file=sys.stderr)
        return 130


if __name__ == "__main__":
    exit_status = main()
    hold_window()
    sys.exit(exit_status)
