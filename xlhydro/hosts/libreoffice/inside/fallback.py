"""Running the add-in in a process of its own, where LibreOffice's Python cannot.

A Linux distribution's LibreOffice takes the first python3 on PATH for its own. If that is a virtual
or a conda environment, it has no `uno`, and LibreOffice crashes on loading any Python extension.

So at every start `xml/Start.xba` runs this script in the system's Python, and waits for it. Usually
it finds nothing wrong. Otherwise it writes the name of a pipe to a file, and leaves a process behind
that provides the add-in's services through that pipe until LibreOffice ends. That is slower,
since each use of a document is then a trip between two processes.
"""

# mypy: disable-error-code="attr-defined"
# Windows lacks fork and its like, and never runs this.

import os
import sys

#: Seconds after which the process ends, if LibreOffice has not connected.
_CONNECT_LIMIT = 15
SYSTEM_PYTHON = "/usr/bin/python3"
_FINDS_UNO = """
import sys
sys.path = [folder for folder in sys.path if folder]  # not the current one
from importlib.util import find_spec
sys.exit(not find_spec("unohelper"))
"""


def office_finds_uno() -> bool:
    """Started under its bare name, the system's Python looks on PATH just as LibreOffice's does."""
    probe = os.posix_spawn(SYSTEM_PYTHON, ["python3", "-c", _FINDS_UNO], os.environ)
    return os.waitpid(probe, 0)[1] == 0


def serve(pipe: str, types: str) -> None:
    """`types` is the folder of LibreOffice's type libraries."""
    # Imported only here, so that a usual start does not wait for them.
    import runpy
    import signal
    import threading
    from pathlib import Path

    signal.alarm(_CONNECT_LIMIT)
    folder = Path(__file__).parent
    sys.path.append(str(folder / "pythonpath"))
    os.environ["URE_MORE_TYPES"] = (
        f"<{Path(types).as_uri()}>* {(folder / 'functions.idl').as_uri()}"
    )

    import uno
    import unohelper
    from com.sun.star.bridge import XInstanceProvider
    from com.sun.star.lang import XEventListener

    services = runpy.run_path(str(folder / "component.py"))["g_ImplementationHelper"]
    ended = threading.Event()

    class Factories(unohelper.Base, XInstanceProvider, XEventListener):  # type: ignore[misc]
        def getInstance(self, name: str) -> object:
            # Under a name of its own, or an upgrade while LibreOffice is open would clash with it.
            kind = services.impls[name].ctor
            return unohelper.createSingleServiceFactory(kind, f"{name}.Fallback", (name,))

        def disposing(self, event: object) -> None:
            ended.set()

    create, factories = uno.getComponentContext().ServiceManager.createInstance, Factories()
    acceptor = create("com.sun.star.connection.Acceptor")
    mask = os.umask(0o077)  # no other user may connect
    connection = acceptor.accept(f"pipe,name={pipe}")
    acceptor.stopAccepting()
    os.umask(mask)
    signal.alarm(0)
    bridge = create("com.sun.star.bridge.BridgeFactory").createBridge(
        "", "urp", connection, factories
    )
    bridge.addEventListener(factories)
    ended.wait()


def main(answer: str, types: str) -> None:
    if office_finds_uno():
        return
    from importlib.util import find_spec

    if not find_spec("unohelper"):  # then this is not the Python that LibreOffice was built with
        return
    pipe = f"xlhydro-{os.urandom(16).hex()}"
    with open(answer, "w", encoding="ascii") as file:
        file.write(pipe)
    if os.fork() == 0:
        serve(pipe, types)
        os._exit(0)  # without waiting for any thread


if __name__ == "__main__":
    main(*sys.argv[1:])
