"""A running Calc that a test can work as a user would, over a named pipe."""

import pickle
import secrets
import shutil
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

from xlhydro.functions import CATALOGUE
from xlhydro.hosts.libreoffice.cells import error_of
from xlhydro.hosts.libreoffice.headless import headless, office_environment
from xlhydro.hosts.libreoffice.inside.formulas import LONG_PREFIX, respelt
from xlhydro.hosts.libreoffice.program import require_office
from xlhydro.templates import workbook_folder

WORKBOOKS = workbook_folder()
XLSX, ODS = "Calc MS Excel 2007 XML", "calc8"


class Remote:
    """An object in LibreOffice."""

    def __init__(self, bridge, number):
        vars(self).update(_bridge=bridge, _number=number)

    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        return self._ask("get", name, [])

    def __setattr__(self, name, value):
        self._ask("set", name, [value])

    def __call__(self, *arguments):
        return self._ask("call", "", arguments)

    def _ask(self, verb, name, arguments):
        plain = [{"object": a._number} if isinstance(a, Remote) else a for a in arguments]
        pickle.dump((verb, self._number, name, plain), self._bridge.stdin)
        self._bridge.stdin.flush()
        worked, answer = pickle.load(self._bridge.stdout)
        if not worked:
            raise RuntimeError(answer)
        return self._wrapped(answer)

    def _wrapped(self, value):
        if isinstance(value, list):
            return [self._wrapped(item) for item in value]
        return Remote(self._bridge, value["object"]) if isinstance(value, dict) else value


class Document:
    """`document["B4"]` reads and types in the first sheet."""

    def __init__(self, model):
        self.model = model
        self.sheet = model.getSheets().getByIndex(0)

    def cell(self, address):
        return self.sheet.getCellRangeByName(address)

    def __setitem__(self, address, typed):
        cell = self.cell(address)
        if typed is None:
            cell.clearContents(1023)
        elif isinstance(typed, str):
            cell.FormulaLocal = typed
        else:
            cell.setValue(typed)

    def __getitem__(self, address):
        rows = values(self.cell(address))
        return rows if ":" in address else rows[0][0]

    def array(self, address, formula):
        """As with Ctrl+Shift+Enter. The API takes `;` between arguments, and the long names."""
        spelt = respelt(formula, lambda name: LONG_PREFIX * (name in CATALOGUE) + name)
        self.cell(address).setArrayFormula(spelt)
        return self[address]

    def save_as(self, path, kind=XLSX, **options):
        self.model.storeAsURL(path.as_uri(), {"FilterName": kind, **options})
        return path

    def save_a_copy(self, path, kind=XLSX):
        self.model.storeToURL(path.as_uri(), {"FilterName": kind})
        return path


def values(cells):
    """The rows of a range, with each error as a CellError."""
    return [
        [
            error_of(cells.getCellByPosition(c, r).getError()) if value is None else value
            for c, value in enumerate(row)
        ]
        for r, row in enumerate(cells.getDataArray())
    ]


class Calc:
    def __init__(self, process, context):
        self.process, self.context = process, context
        self.desktop = context.getValueByName("/singletons/com.sun.star.frame.theDesktop")
        self._open = []
        self._copies = tempfile.TemporaryDirectory()

    def service(self, name):
        return self.context.ServiceManager.createInstance(name)

    def module(self, name, folder):
        """A module from `folder`, imported where it has UNO."""
        return self.context._ask("import", name, [str(folder)])

    def open(self, path=None, **options):
        if path and path.is_relative_to(WORKBOOKS):
            # Calc locks a file that it opens, and another test's Calc may want the same one.
            folder = Path(tempfile.mkdtemp(dir=self._copies.name))
            path = Path(shutil.copy(path, folder))
        url = path.as_uri() if path else "private:factory/scalc"
        model = self.desktop.loadComponentFromURL(url, "_blank", 0, {"Hidden": True, **options})
        self._open.append(model)
        return Document(model)

    def close_documents(self):
        while self._open:
            self._open.pop().close(True)

    def forget_documents(self):
        """For a test that closes them itself."""
        self._open.clear()

    def processes(self, word=""):
        """The ids of LibreOffice's processes and their children that have `word` in the command."""
        found = []
        for folder in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                state, _, _, session = (folder / "stat").read_text().rpartition(")")[2].split()[:4]
                ours = int(session) == self.process.pid and state != "Z"
                if ours and word.encode() in (folder / "cmdline").read_bytes():
                    found.append(int(folder.name))
        return found


@contextmanager
def running_calc(*extensions, profile=None, display=None):
    """With `display`, such as ":5", its windows are real ones on that X server."""
    pipe = f"xlhydro-test-{secrets.token_hex(8)}"
    types = require_office().program.with_name("types")
    screen = ["--nologo", "--nodefault"] if display else ["--headless"]
    variables = {"DISPLAY": display, "SAL_USE_VCLPLUGIN": "gen"} if display else {}
    with (
        headless(require_office(), *extensions, profile=profile) as office,
        office.running(*screen, f"--accept=pipe,name={pipe};urp", **variables) as process,
        subprocess.Popen(
            ["/usr/bin/python3", "-I", Path(__file__).with_name("bridge.py"), pipe],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # The types of the LibreOffice under test, which need not be the system's.
            env=office_environment() | {"URE_MORE_TYPES": f"<{types.as_uri()}>*"},
        ) as bridge,
    ):
        calc = Calc(process, Remote(bridge, 0))
        try:
            yield calc
        finally:
            with suppress(RuntimeError, OSError, EOFError, subprocess.TimeoutExpired):
                calc.close_documents()
                calc.desktop.terminate()
                process.wait(20)
