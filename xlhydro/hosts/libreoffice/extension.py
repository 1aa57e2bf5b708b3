"""Generating the add-in, `xlhydro.oxt`, from the catalogue."""

import json
import sys
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from xlhydro.files import replacing
from xlhydro.hosts.libreoffice import inside
from xlhydro.hosts.libreoffice.inside.fallback import SYSTEM_PYTHON
from xlhydro.version import __version__

IDENTIFIER = "org.xlhydro.calc"
FILE_NAME = "xlhydro.oxt"
#: LibreOffice puts the folder `pythonpath` beside a component on Python's path.
PACKAGE = "pythonpath/xlhydro_calc"
SETTINGS = f"{PACKAGE}/settings.json"
TASK_SERVICE = "org.xlhydro.Task"
#: LibreOffice may copy this to the user's settings. Once the add-in is gone, an address of this
#: kind does nothing, where `vnd.sun.star.script:` would show an error at every start.
START_MACRO = "macro:///xlhydro.Start.XlhydroStart"

_HERE = Path(__file__).parent
_SCRIPTS = ("component.py", "fallback.py", "task.py")
_MEDIA_TYPES = {
    ".idl": "application/vnd.sun.star.uno-typelibrary;type=RDB",
    ".components": "application/vnd.sun.star.uno-components",
    ".xcu": "application/vnd.sun.star.configuration-data",
}
#: The folder of the Basic library, which has the library's name.
_BASIC = "xlhydro/"


def worker_command() -> list[str]:
    """With -I, neither the environment nor the current folder can choose what is imported."""
    return [sys.executable, "-I", "-m", "xlhydro.hosts.libreoffice.worker"]


def addin_files(command: Sequence[str] | None = None, *, on_events: bool = True) -> dict[str, str]:
    """The text of each file in the add-in, by its path there.

    Without `on_events` it has only the functions: no menu, and nothing done on opening or saving.
    """
    # These load NumPy, and uninstalling must work where that is blocked.
    from xlhydro.functions import CATALOGUE
    from xlhydro.templates import ROWS_TO_ADD, WITH_COVER

    functions = list(CATALOGUE.values())
    texts = [f.name for f in functions if f.result.kind is None and not f.returns_table]
    events = (*inside.LOADED, *inside.SAVING, *inside.SAVED)
    services = [inside.SERVICE, inside.JOB, inside.MENU]
    files = {
        "functions.idl": render("functions.idl", functions=functions, texts=texts),
        "CalcAddIns.xcu": render("CalcAddIns.xcu", service=inside.SERVICE, functions=functions),
    }
    if on_events:
        menu = {"menu": inside.MENU, "protocol": inside.COMMANDS}
        files |= {
            "Jobs.xcu": render("Jobs.xcu", job=inside.JOB, events=events),
            "Addons.xcu": render(
                "Addons.xcu", templates=WITH_COVER, row_counts=ROWS_TO_ADD, **menu
            ),
            "ProtocolHandler.xcu": render("ProtocolHandler.xcu", **menu),
            f"{PACKAGE}/findings.xdl": render("findings.xdl"),
        }
        if sys.platform == "linux":
            files |= _fallback_files(services)
    for module in sorted((_HERE / "inside").glob("*.py")):
        if module.name not in _SCRIPTS:
            files[f"{PACKAGE}/{module.name}"] = module.read_text(encoding="utf-8")
    settings = {
        "version": __version__,
        "command": list(command or worker_command()),
        "texts": texts,
        # For each function, the arguments for which a blank and a zero mean the same.
        "functions": {
            function.name: [i for i, param in enumerate(function.params) if param.default == 0]
            for function in functions
        },
    }
    files[SETTINGS] = json.dumps(settings, indent=1)
    script = _HERE / "inside" / "component.py"
    return extension_files(IDENTIFIER, "xlhydro", script, services, files)


def _fallback_files(services: list[str]) -> dict[str, str]:
    """What keeps the add-in working where a Python environment misleads LibreOffice's Python."""
    return {
        "fallback.py": (_HERE / "inside" / "fallback.py").read_text(encoding="utf-8"),
        "Events.xcu": render("Events.xcu", macro=START_MACRO),
        f"{_BASIC}Start.xba": render(
            "Start.xba", identifier=IDENTIFIER, services=services, python=SYSTEM_PYTHON
        ),
        f"{_BASIC}script.xlb": render("library.xlb", modules=["Start"]),
        f"{_BASIC}dialog.xlb": render("library.xlb", modules=[]),
    }


def task_files() -> dict[str, str]:
    """The extension with which we run one task in a LibreOffice of our own."""
    script = _HERE / "inside" / "task.py"
    return extension_files("org.xlhydro.task", "xlhydro task", script, [TASK_SERVICE], {})


def build_addin(folder: Path) -> Path:
    path = folder / FILE_NAME
    with replacing(path) as temporary, zipfile.ZipFile(temporary, "w") as archive:
        for name, text in addin_files().items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, text, zipfile.ZIP_DEFLATED)
    return path


def render(name: str, **values: Any) -> str:
    template = jinja2.Template(
        (_HERE / "xml" / name).read_text(encoding="utf-8"),
        autoescape=True,
        trim_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )
    return str(template.render(values))


def extension_files(
    identifier: str, title: str, script: Path, services: list[str], files: dict[str, str]
) -> dict[str, str]:
    """`files`, with the script that provides `services` and what makes them an extension."""
    files = files | {
        script.name: script.read_text(encoding="utf-8"),
        "services.components": render("services.components", script=script.name, services=services),
        "description.xml": render(
            "description.xml", identifier=identifier, version=__version__, title=title
        ),
    }
    entries = [(name, kind) for name in files if (kind := _MEDIA_TYPES.get(Path(name).suffix))]
    if f"{_BASIC}script.xlb" in files:
        entries.append((_BASIC, "application/vnd.sun.star.basic-library"))
    return files | {"META-INF/manifest.xml": render("manifest.xml", entries=entries)}
