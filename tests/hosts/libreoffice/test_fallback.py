"""Starting Calc with a Python environment first on PATH, which misleads LibreOffice's own Python."""

import os
import signal
import subprocess
import venv

import pytest
import xlsxwriter

from tests.hosts.libreoffice.live import running_calc
from tests.hosts.libreoffice.screen import calc_on_screen, wait_for
from xlhydro.cells import CellError
from xlhydro.hosts.libreoffice import headless
from xlhydro.hosts.libreoffice.extension import START_MACRO, addin_files
from xlhydro.hosts.libreoffice.host import HOST, path_checks
from xlhydro.hosts.libreoffice.inside import SERVICE
from xlhydro.hosts.libreoffice.program import require_office

pytestmark = [pytest.mark.calc, pytest.mark.linux]

FALLBACK = "fallback.py"


@pytest.fixture
def activated(tmp_path):
    """The variables of a terminal in which a virtual environment is active."""
    venv.create(tmp_path / "venv", symlinks=True)
    return {"PATH": f"{tmp_path}/venv/bin:{os.environ['PATH']}"}


@pytest.fixture
def started_there(activated, monkeypatch):
    environment = headless.office_environment() | activated
    monkeypatch.setattr(headless, "office_environment", lambda: environment)


@pytest.fixture
def home(tmp_path, monkeypatch):
    (folder := tmp_path / "Zoë O'Ng").mkdir()
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    return folder


def test_a_usual_start_needs_no_other_process(calc, sheet):
    sheet["A1"] = '=ABS_PRESSURE("1 bar")'
    assert sheet["A1"] == 201_325
    assert calc.processes(FALLBACK) == []


def test_the_installed_add_in_calculates_a_file_that_is_converted(home, activated):
    with xlsxwriter.Workbook(home / "job.xlsx") as book:
        formulas = ['=ABS_PRESSURE("1 bar")', "=PIPE_VELOCITY(Z9,0.1)", "=FLOW_REGIME(100)"]
        book.add_worksheet().write_row(0, 0, formulas)
    HOST.install()
    command = [require_office().program, "--headless", "--convert-to", "csv", "job.xlsx"]
    # The output ends only when every process that was started has ended too.
    subprocess.check_output(command, cwd=home, env=os.environ | activated, timeout=120)
    assert (home / "job.csv").read_text() == "201325,#VALUE!,laminar\n"


def test_the_functions_and_the_menu_work_in_a_window(started_there):
    with calc_on_screen() as screen:
        sheet = screen.open()
        sheet["A1"] = '=ABS_PRESSURE("1 bar")'
        assert sheet["A1"] == 201_325
        screen.choose(sheet, "xlhydro", "Explain cell")
        wait_for(lambda: "Working" in [model.getTitle() for model in screen.documents()])

        # An upgrade registers the services again, and LibreOffice refuses a name that is taken.
        names = screen.calc.context.ServiceManager.createContentEnumeration(SERVICE)
        assert names.nextElement().getImplementationName() != SERVICE

        # Calc outlives the loss of the process, and shows no old number.
        (fallback,) = screen.calc.processes(FALLBACK)
        os.kill(fallback, signal.SIGKILL)
        sheet.model.calculateAll()
        assert isinstance(sheet["A1"], CellError)


def test_calc_starts_and_says_so_if_the_fallback_fails(started_there, monkeypatch):
    files = addin_files()
    files["component.py"] = "raise ImportError"
    files["xlhydro/Start.xba"] = files["xlhydro/Start.xba"].replace("To 500", "To 2")
    with running_calc(files) as calc:  # with no window, nothing waits for an answer
        sheet = calc.open()
        sheet["A1"], sheet["A2"] = "=1+1", '=ABS_PRESSURE("1 bar")'
        assert sheet["A1"] == 2
        assert isinstance(sheet["A2"], CellError)

    readers = []

    def with_a_reader(files, display):
        """Calc answers the tests only once its message has been closed."""
        wait = ["search", "--sync", "--onlyvisible", "--name", "^xlhydro$"]
        command = ["xdotool", *wait, "windowfocus", "--sync", "key", "--window", "0", "Return"]
        readers.append(subprocess.Popen(command, env=os.environ | {"DISPLAY": display}))
        return running_calc(files, display=display)

    monkeypatch.setattr("tests.hosts.libreoffice.screen.running_calc", with_a_reader)
    with calc_on_screen(files=files) as screen:
        assert readers[0].wait(20) == 0
        sheet = screen.open()
        sheet["A1"] = "=1+1"
        assert sheet["A1"] == 2


def test_the_doctor_says_what_this_terminal_would_do_to_calc(home, activated, monkeypatch):
    office = require_office()
    monkeypatch.setenv("PATH", "/usr/bin")
    assert list(path_checks(office)) == []
    monkeypatch.setenv("PATH", activated["PATH"])
    (check,) = path_checks(office)
    assert "will be slower" in check.finding
    assert "/venv/bin/python3 is first on PATH" in check.finding

    # As under Tools > Customize > Events.
    with running_calc(addin_files(), profile=office.profile) as calc:
        provider = calc.service("com.sun.star.configuration.ConfigurationProvider")
        bindings = provider.createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationUpdateAccess",
            {"nodepath": "/org.openoffice.Office.Events/ApplicationEvents/Bindings"},
        )
        for macro, effect in ((START_MACRO, "be slower"), ("macro:///Standard.A.Main", "crash")):
            binding = bindings.createInstance()
            binding.BindingURL = macro
            bindings.replaceByName("OnStartApp", binding)
            bindings.commitChanges()
            provider.flush()
            (check,) = path_checks(office)
            assert f"will {effect}" in check.finding
