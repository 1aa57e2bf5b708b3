"""Writes `xlhydro.xlam` with no Excel, so that nobody has to trust access to the VBA project.

The shell is the empty add-in that xlwings ships for the purpose, which Excel saved. Its VBA is
replaced whole: that reads its settings from the active workbook, and has public functions such as
`RunPython` that any cell could call.
"""

import io
import re
import struct
import tempfile
import zipfile
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from xml.etree import ElementTree

from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB
from pyopenvba.vba import compress, decompress

from xlhydro.errors import HydroFileError
from xlhydro.files import replacing
from xlhydro.hosts.excel.launch import Launch, xlwings_file

if TYPE_CHECKING:
    from xlhydro.hosts.excel.sources import Sources

#: Saved workbooks link to the add-in by this name, so it can never change.
FILE_NAME = "xlhydro.xlam"
PROJECT_NAME = "xlhydro"
SHELL = "quickstart_addin_ribbon.xlam"
PROPERTIES = "docProps/core.xml"


class Stamp(NamedTuple):
    """What an add-in says of itself."""

    version: str
    python: str


def build_addin(path: Path, launch: Launch | None = None) -> None:
    """Write the add-in at `path`. It runs the Python that built it, unless `launch` is given."""
    # It needs NumPy, and `uninstall` and `doctor` must work where Windows blocks that.
    from xlhydro.hosts.excel.sources import Sources

    content = addin_bytes(Sources(launch or Launch.of_this_python()))
    with replacing(path) as temporary:
        temporary.write_bytes(content)


def read_stamp(path: Path) -> Stamp | None:
    """The stamp of the add-in at `path`; `None` if that is not a file that xlhydro built."""
    try:
        with zipfile.ZipFile(path) as package:
            properties = ElementTree.fromstring(package.read(PROPERTIES))
    except (OSError, KeyError, zipfile.BadZipFile, ElementTree.ParseError):
        return None
    if properties.findtext("{*}title") != PROJECT_NAME:
        return None
    return Stamp(properties.findtext("{*}version", ""), properties.findtext("{*}identifier", ""))


def addin_bytes(sources: "Sources") -> bytes:
    parts = _shell_with(sources.modules())
    parts["xl/vbaProject.bin"] = _renamed_project(parts["xl/vbaProject.bin"])
    parts["customUI/customUI.xml"] = sources.xml("ribbon")
    parts[PROPERTIES] = sources.xml("properties")
    # The one sheet held xlwings' settings.
    workbook, sheet = "xl/workbook.xml", "xl/worksheets/sheet1.xml"
    parts[workbook] = _patched(parts[workbook], rb"_myaddin\.conf", PROJECT_NAME.encode())
    parts[sheet] = _patched(parts[sheet], rb"<sheetData>.*</sheetData>", b"<sheetData/>")

    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as package:
        for name, content in parts.items():
            package.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _shell_with(modules: dict[str, str]) -> dict[str, bytes]:
    """The parts of xlwings' add-in, with `modules` in place of its own."""
    # A virus scanner may still be reading the file when the folder is removed.
    scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    with scratch as folder, ExcelFile(xlwings_file(SHELL)) as shell:
        _require_same_declarations(modules["HydroBridge"], shell.get_module("xlwings"))
        project = shell.vba_project()
        for name in ("xlwings", "Dictionary", "RibbonMyAddin"):
            project.delete_module(name)
        for name, source in modules.items():
            if name in project.module_names():
                shell.set_module(name, source)
            else:
                project.add_module(name, source)
        # It names a file on the computer that saved the shell.
        shell.remove_reference("MSForms")
        shell.save(Path(folder, FILE_NAME))
        with zipfile.ZipFile(Path(folder, FILE_NAME)) as package:
            return {name: package.read(name) for name in package.namelist()}


def _require_same_declarations(ours: str, theirs: str) -> None:
    """A DLL function declared wrongly would crash Excel, so ours must be just as xlwings has it."""
    declarations = re.findall(r"Declare PtrSafe Function XLPy.*As Long", ours)
    if not declarations or not all(declaration in theirs for declaration in declarations):
        raise _unexpected("declares its DLL differently")


def _renamed_project(content: bytes) -> bytes:
    """pyopenvba cannot rename a project. The name is in two streams: [MS-OVBA] 2.3.1, 2.3.4.2."""

    def record(name: bytes) -> bytes:
        return struct.pack("<HI", 0x0004, len(name)) + name

    old, new = b"MyAddin", PROJECT_NAME.encode()
    storage = CFB.from_bytes(content)
    directory = decompress(storage.get_stream_in_storage("VBA", "dir"))
    directory = _patched(directory, re.escape(record(old)), record(new))
    storage.write_stream_in_storage("VBA", "dir", compress(directory))
    properties = _patched(storage.get_stream("PROJECT"), b'Name="%b"' % old, b'Name="%b"' % new)
    # The editor's window positions are optional, and pyopenvba leaves a blank line among them.
    storage.write_stream("PROJECT", _patched(properties, rb"(?s)\r\n\[Workspace\].*", b""))
    return bytes(storage.to_bytes())


def _patched(content: bytes, pattern: bytes, replacement: bytes) -> bytes:
    patched, count = re.subn(pattern, lambda _: replacement, content)
    if count != 1:
        raise _unexpected(f"has {count} of {pattern!r} in {SHELL}")
    return patched


def _unexpected(finding: str) -> HydroFileError:
    return HydroFileError(
        f"cannot build the Excel add-in: the installed xlwings {finding}; run the installer again"
    )
