"""The built add-in, running in pyopenvba's model of Excel.

The model runs VBA and calculates formulas. What it lacks is added here, as we understand Excel to
behave: calling a VBA function from a cell, links, application events and `MacroOptions`. So these
tests show that the add-in is right if that understanding is, and nothing about Excel itself.
"""

import os
import re
import zipfile
from pathlib import Path, PureWindowsPath

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication, _hyperlinks, _io, _model
from pyopenvba.apps.excel._engine_book import ERROR_NUMBERS, scalar
from pyopenvba.formula._calc import evaluator, nodes, values
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method, setter
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt, error

from tests.hosts.excel.com import Stubbed, to_python, to_vba
from xlhydro.cells import CellError

#: The tests in ../windows set this, to reach the installed add-in and its Python through xlwings' DLL.
USES_REAL_DLL = "XLHYDRO_REAL_DLL" in os.environ

if USES_REAL_DLL:
    from tests.hosts.excel.real_dll import RealDll as Transport
else:
    Transport = Stubbed

XLSTART = PureWindowsPath(r"C:\Users\Zoë Ng\AppData\Roaming\Microsoft\Excel\XLSTART")
#: `raise_event` delivers the events, and dll.bas answers for the declared functions.
NOT_INTERPRETED = r"(?m)^Attribute .*|^Private Declare .*|WithEvents "
ERROR_CODES = {number: code for code, number in ERROR_NUMBERS.items()}
DEFAULT_CURSOR, INTERRUPT, ENABLES_MACROS = -4143, 1, 1


class Interrupted(BaseException):
    """Esc has ended the macro. No `On Error` catches that."""


class Dll(VBAObject):
    """Records what the add-in asks of Windows, of xlwings' DLL and of Python, and passes it on."""

    def __init__(self):
        self.transport, self.server = Transport(), None
        self.loaded, self.started, self.stopped = [], [], []
        self.exists = self.starts = True
        #: Each trip to Python, as the method and its arguments; and the errors of the next trips.
        self.trips, self.failures = [], []
        self.on_trip = lambda method: None

    @property
    def calls(self):
        """The name of each worksheet function that was asked for."""
        return [args[0] for name, args in self.trips if not name]

    @method
    def LoadFile(self, path):
        self.loaded.append(path)
        return VBAInt(int(self.exists and self.transport.load(path)), "Long")

    @method
    def StartPython(self, command):
        assert self.loaded and self.exists, "Windows would search for the DLL"
        self.started.append(command)
        self.server = self.starts and self.transport.activate(command)
        return bool(self.server)

    @method
    def StopPython(self, command):
        self.stopped.append(command)
        self.transport.stop(command)

    @member
    def Server(self):
        return Remote(self, self.server)


class Remote(VBAObject):
    """An object in Python's process, as VBA sees it."""

    def __init__(self, dll, served):
        self.dll, self.served = dll, served

    def vba_member(self, name):
        return MemberSpec(name, "method", lambda _, *args: self.invoke(name, args), varargs=True)

    def vba_default_member(self):
        return self.vba_member("")

    def invoke(self, name, args):
        self.dll.trips.append((name, list(map(to_python, args))))
        if self.dll.failures:
            raise error(*self.dll.failures.pop(0))
        self.dll.on_trip(name)
        result = self.served.invoke(name, args)
        return Remote(self.dll, result) if hasattr(result, "invoke") else result


class Button(VBAObject):
    def __init__(self, tag):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


class Settings(VBAObject):
    """Application.ProtectedViewWindows, AutoCorrect and CommandBars, and a sheet's PageSetup."""

    protected_windows, fills_tables, in_wizard, title_rows = 0, True, False, ""

    @member
    def Controls(self, Index):
        return self

    @member
    def Enabled(self):
        return not self.in_wizard

    @member
    def Count(self):
        return VBAInt(self.protected_windows, "Long")

    @member
    def AutoFillFormulasInLists(self):
        return self.fills_tables

    @setter("AutoFillFormulasInLists")
    def _set(self, value):
        self.fills_tables = value

    @member
    def PrintTitleRows(self):
        return self.title_rows

    @setter("PrintTitleRows")
    def _set_title_rows(self, value):
        self.title_rows = value


class SimulatedExcel(ExcelApplication):
    """An Excel that has just started with the add-in at `path`, and has no workbook open."""

    def __init__(self, path):
        super().__init__()
        self.application.simulation = self
        self.is_visible = True
        self.dll, self.settings = Dll(), Settings()
        self.caller = VBAErrorValue(2023)
        self.descriptions = {}
        #: Cells whose calls Excel has not resolved, and each formula that was entered.
        self.unbound, self.entered = set(), []
        self.has_dynamic_arrays = True
        #: Whether the user left the Find dialog at "Within: Workbook".
        self.replaces_in_workbook = False
        #: What the user chooses in the Save As dialog; what it offered; the pages that were shown.
        self.save_as, self.offered, self.browsed = False, [], []
        #: The separators of arguments, decimals, and an array's columns and rows.
        self.marks = {5: ",", 3: ".", 14: ",", 15: ";"}
        self.cursor, self.cancel_key = DEFAULT_CURSOR, INTERRUPT
        #: Whether the user is holding Esc down.
        self.escapes = False
        #: Application.AutomationSecurity, and the files whose macros it has enabled unasked.
        self.security, self.trusted = ENABLES_MACROS, []
        self.startup_path = str(Path(path).parent)

        self.addin = _model.Workbook(self.application, "xlhydro.xlam")
        self.addin.location = str(XLSTART / "xlhydro.xlam")
        self.application._this_workbook = self.addin
        with ExcelFile(path) as file:
            for name in set(file.module_names()) - {"Sheet2"}:
                source = re.sub(NOT_INTERPRETED, "", file.get_module(name))
                kind = "document" if name == "ThisWorkbook" else "standard"
                self.interpreter.add_module(source, name=name, kind=kind)
        self.interpreter.bind_document("ThisWorkbook", self.addin)
        self.add_module((Path(__file__).parent / "dll.bas").read_text(), name="DllStub")
        self.run("AttachDll", self.dll)
        self.run("ThisWorkbook.Workbook_Open")

    def raise_event(self, name, *args):
        listener = self.addin.vba_document.variables["app"].get()
        if listener is self.application and self.application.enable_events:
            self.run(f"ThisWorkbook.App_{name}", *args)

    def press(self, action, tag=""):
        self.run(action, Button(tag))
        assert self.cursor == DEFAULT_CURSOR
        self.cancel_key = INTERRUPT

    def range(self, address):
        return self.workbook.active_sheet.vba_get("Range", [address])

    def enter(self, address, formula):
        self.range(address).vba_set("Formula2", formula)
        return self.shown(address)

    def type_in(self, address, typed):
        """As a user does: Excel calculates, and then raises its event. Gives the status bar."""
        self.enter(address, typed)
        self.raise_event("SheetChange", self.workbook.active_sheet, self.range(address))
        return self.application.status_bar

    def shown(self, address):
        self.workbook.calculator.settle_spills()
        return _cells(self.range(address).vba_get("Value2"))

    @property
    def messages(self):
        return [prompt for _, prompt, _, _ in self.dialogs]

    def open_file(self, path):
        """Open a workbook. Its bare calls and those of another copy of the add-in are unresolved."""
        book = _open(self.application.workbooks_, str(path))
        with zipfile.ZipFile(path) as package:
            links = [package.read(n).decode() for n in package.namelist() if "Links/_rels" in n]
        book.links = [re.search(r'Target="(?:file:///)?([^"]*)"', xml)[1] for xml in links]
        book.linked_cells = set()
        for sheet in book.sheets_:
            for position, cell in sheet.cells_.items():
                if "[1]!" in (cell.formula or ""):
                    cell.formula = cell.formula.replace("[1]!", "")
                    book.linked_cells.add((sheet, *position))
                if cell.formula:
                    self.unbound.add((sheet, *position))
        book.calculator.rebuild()
        book.saved = True
        self.raise_event("WorkbookOpen", book)
        self.raise_event("WorkbookActivate", book)
        return book

    def call_from_cell(self, context, node):
        book = context.book.book
        sheet = book.sheet_named(context.sheet)
        place = (sheet, context.row, context.column)
        if place in self.unbound or node.name.lower().startswith("_xludf."):
            return values.NAME
        args = [_argument(context, book, arg) for arg in node.args]
        if len(args) > len(self.functions.procedure(node.function).params):
            return values.VALUE
        outer, self.caller = self.caller, sheet.vba_get("Cells", list(map(to_vba, place[1:])))
        try:
            return _result(self.interpreter.run(node.function, args))
        finally:
            self.caller = outer

    @property
    def functions(self):
        return self.interpreter.module("HydroFunctions")


def _cells(value):
    if isinstance(value, VBAArray):
        rows, columns = (range(low, high + 1) for low, high in value.bounds)
        return [[_cells(value.get([r, c])) for c in columns] for r in rows]
    return (
        CellError(ERROR_CODES[value.number])
        if isinstance(value, VBAErrorValue)
        else to_python(value)
    )


def _argument(context, book, node):
    """As Excel passes it: a reference as a Range, and a one-row array with one dimension."""
    if isinstance(node, nodes.Missing):
        return MISSING
    value = context.evaluate(node)
    if isinstance(value, values.Reference):
        sheet = book.sheet_named(value.areas[0].sheet)
        areas = [_model.Area(a.top, a.left, a.bottom, a.right, a.sheet) for a in value.areas]
        return _model.Range(sheet, areas)
    if isinstance(value, values.Array):
        items = [_scalar(cell) for column in zip(*value.rows, strict=True) for cell in column]
        bounds = [(1, len(value.rows)), (1, len(value.rows[0]))]
        return VBAArray(bounds[1:] if len(value.rows) == 1 else bounds, items=items)
    return _scalar(value)


def _scalar(value):
    if isinstance(value, values.CellError):
        return VBAErrorValue(ERROR_NUMBERS[value.code])
    return EMPTY if isinstance(value, values.Empty) else value


def _result(value):
    if not isinstance(value, VBAArray):
        return scalar(value)
    if any(isinstance(item, str) and len(item) > 255 for item in value.items):
        return values.VALUE
    height = value.size // (value.bounds[-1][1] - value.bounds[-1][0] + 1)
    return values.Array([list(map(scalar, value.items[row::height])) for row in range(height)])


# What follows adds to pyopenvba's classes, which nothing else in the tests uses.

_call, _set = evaluator.Context._call, _model.Range.vba_set
_open, _add = _model.Workbooks.Open, _model.Workbooks.Add


def _call_or_udf(context, node):
    excel = context.book.book.application.simulation
    if excel.functions.procedure(node.function):
        return excel.call_from_cell(context, node)
    if node.function.upper().endswith("ISFORMULA"):
        return _is_formula(context, node)
    if node.function.upper() in ("ROW", "COLUMN") and not node.args:
        return _own_place(context, node)
    return _call(context, node)


def _own_place(context, node):
    """In an array formula, Excel gives all its rows or columns, and the model only the first."""
    sheet = context.book.book.sheet_named(context.sheet)
    if not (area := sheet.array_formulas.get((context.row, context.column))):
        return _call(context, node)
    if node.function.upper() == "ROW":
        return values.Array([[float(row)] for row in range(area.top, area.bottom + 1)])
    return values.Array([[float(column) for column in range(area.left, area.right + 1)]])


def _is_formula(context, node):
    """Excel answers for each cell of a range, and the model only for the first."""
    cells = context.evaluate(node.args[0])
    if not isinstance(cells, values.Reference):
        return _call(context, node)
    area = cells.areas[0]
    rows = [
        [
            context.book.formula_text(area.sheet, row, column) is not None
            for column in range(area.left, area.right + 1)
        ]
        for row in range(area.top, area.bottom + 1)
    ]
    return values.Array(rows) if len(rows) * len(rows[0]) > 1 else rows[0][0]


def _set_and_bind(block, name, value, *args, **kwargs):
    excel = block.sheet.book.application.simulation
    if not name.startswith("Formula"):
        return _set(block, name, value, *args, **kwargs)
    if excel.escapes and excel.cancel_key == INTERRUPT:
        raise Interrupted
    if name == "FormulaArray" and len(value) > 255:
        raise error(1004, "Unable to set the FormulaArray property of the Range class")
    if block.sheet.vba_get("ProtectContents") and block.vba_get("Locked"):
        raise error(1004, "The cell that you are trying to change is on a protected sheet")
    _bind(block)
    _set(block, name, value, *args, **kwargs)
    return excel.entered.append((block.vba_get("Address"), name, value))


def _bind(block):
    book, area = block.sheet.book, block.first
    excel = book.application.simulation
    excel.unbound -= {
        place
        for place in excel.unbound - getattr(book, "linked_cells", set())
        if place[0] is block.sheet and area.contains(*place[1:])
    }


def _replace(block, args, named):
    """It reaches the whole sheet from one cell, and every sheet if the Find dialog was left so."""
    book = block.sheet.book
    everywhere = book.application.simulation.replaces_in_workbook
    unconfined = everywhere or block.vba_get("CountLarge") == 1
    named = {name.lower(): value for name, value in named.items()}
    sought = re.compile(re.escape(named["what"]), re.IGNORECASE)
    for sheet in book.sheets_ if everywhere else [block.sheet]:
        for position, cell in sheet.cells_.items():
            if not (unconfined or any(area.contains(*position) for area in block.areas)):
                continue
            if sought.search(cell.formula or ""):
                cell.formula = sought.sub(named["replacement"], cell.formula)
                _bind(sheet.vba_get("Cells", list(map(to_vba, position))))
            elif isinstance(cell.value, str):
                cell.value = sought.sub(named["replacement"], cell.value)
    book.calculator.rebuild()
    return True


def _get_of_any_version(block, name, *args):
    excel = block.sheet.book.application.simulation
    if name in ("Formula2", "HasSpill") and not excel.has_dynamic_arrays:
        raise error(438)
    if name == "Find":
        excel.replaces_in_workbook = False
    if name == "Insert" and excel.application.clipboard:
        raise AssertionError("Excel would insert the cells that the user has cut or copied")
    if name == "Replace":
        return _replace(block, *args)
    if name == "Calculate":  # the model would not calculate an array again
        block.sheet.cells_[block.first.top, block.first.left].stale = True
    return VBAObject.vba_get(block, name, *args)


evaluator.Context._call = _call_or_udf
_model.Range.vba_set = _set_and_bind
_model.Range.vba_get = _get_of_any_version


def _member(owner, name, *parameters, kind="property"):
    def add(getter):
        varargs = parameters == ("*",)
        spec = MemberSpec(name, kind, getter, parameters=parameters, varargs=varargs)
        owner._vba_members[name.lower()] = spec
        return getter

    return add


_member(_model.Application, "Visible")(lambda app: app.simulation.is_visible)
_member(_model.Application, "Caller")(lambda app: app.simulation.caller)
_member(_model.Application, "ProtectedViewWindows")(lambda app: app.simulation.settings)
_member(_model.Application, "AutoCorrect")(lambda app: app.simulation.settings)
_member(_model.Application, "StartupPath")(lambda app: app.simulation.startup_path)
_member(_model.Application, "OperatingSystem")(lambda app: "simulated")
_member(_model.Worksheet, "PageSetup")(lambda sheet: sheet.book.application.simulation.settings)
_member(_model.Workbook, "IsAddin")(lambda book: book.name.endswith(".xlam"))
_member(_model.Workbook, "HasVBProject")(lambda book: book.name.endswith(".xlsm"))
_member(_model.Workbook, "FullName")(
    lambda book: getattr(book, "location", str(Path(book.path or "", book.name)))
)
_member(_model.Application, "CommandBars", "Index")(lambda app, name: app.simulation.settings)
_member(_model.Application, "International", "Index")(lambda app, i: app.simulation.marks[int(i)])
_member(_model.Workbook, "FileFormat")(
    lambda book: to_vba({".xlsm": 52, ".xls": 56}.get(Path(book.name).suffix, 51))
)
_member(_model.Workbook, "SaveCopyAs", "Filename", kind="method")(
    lambda book, path: _io.save_workbook(book, Path(path))
)
_member(_model.Workbook, "FollowHyperlink", "Address", kind="method")(
    lambda book, address: book.application.simulation.browsed.append(address)
)
_member(_hyperlinks.Hyperlink, "Follow", kind="method")(
    lambda link: link.sheet.book.application.simulation.raise_event(
        "SheetFollowHyperlink", link.sheet, link
    )
)


def _setting(name, attribute):
    _model.Application._vba_members[name.lower()] = MemberSpec(
        name,
        "property",
        lambda app: to_vba(getattr(app.simulation, attribute)),
        lambda app, value: setattr(app.simulation, attribute, int(value)),
    )


_setting("Cursor", "cursor")
_setting("EnableCancelKey", "cancel_key")
_setting("AutomationSecurity", "security")


@_member(_model.Application, "GetSaveAsFilename", "InitialFilename", "FileFilter", kind="method")
def _save_as_dialog(app, name, kinds):
    app.simulation.offered.append((name, kinds))
    return app.simulation.save_as and str(app.simulation.save_as)


@_member(_model.Application, "Run", "*", kind="method")
def _run(app, macro, *args):
    return app.interpreter.run(macro.removeprefix("'xlhydro.xlam'!"), args)


@_member(_model.Application, "CalculateFull", kind="method")
def _calculate_full(app):
    for book in app.workbooks_.books:
        book.calculator.rebuild()
        book.calculator.calculate_all()


@_member(
    _model.Application, "MacroOptions", "Macro", "Description", "Category", "ArgumentDescriptions"
)
def _macro_options(app, macro, description, category, hints):
    if app.active_book is None:
        raise error(1004, "Cannot edit a macro on a hidden workbook")
    hints = () if hints is MISSING else to_python(hints)
    procedure = app.simulation.functions.procedure(macro.removeprefix("'xlhydro.xlam'!"))
    if len(hints) > len(procedure.params) or max(map(len, [description, *hints])) > 255:
        raise error(1004, "Method 'MacroOptions' of object '_Application' failed")
    app.simulation.descriptions[procedure.name] = (category, description, hints)


@_member(_model.Workbook, "LinkSources", "Type", kind="method")
def _link_sources(book, kind):
    links = getattr(book, "links", [])
    return VBAArray([(1, len(links))], items=list(links)) if links else EMPTY


@_member(_model.Workbook, "ChangeLink", "Name", "NewName", "Type", kind="method")
def _change_link(book, old, new, kind):
    if any(sheet.vba_get("ProtectContents") for sheet in book.sheets_):
        raise error(1004, "You cannot use this command on a protected sheet")
    book.links[book.links.index(old)] = new
    book.application.simulation.unbound -= book.linked_cells
    book.calculator.rebuild()
    book.saved = False


@_member(_model.Workbooks, "Open", "Filename", "UpdateLinks", kind="method")
def _open_with_events(books, path, update_links):
    excel = books.application.simulation
    if excel.security == ENABLES_MACROS:
        excel.trusted.append(path)
    return excel.addin if path.endswith(".xlam") else excel.open_file(path)


@_member(_model.Workbooks, "Add", "Template", kind="method")
def _add_with_events(books, template=MISSING):
    excel = books.application.simulation
    if isinstance(template, str):
        events, books.application.enable_events = books.application.enable_events, False
        book = excel.open_file(template)
        book.path, books.application.enable_events = "", events
    else:
        book = _add(books, template)
        excel.raise_event("NewWorkbook", book)
    excel.raise_event("WorkbookActivate", book)
    return book
