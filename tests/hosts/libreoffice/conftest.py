import pytest

from tests.hosts.libreoffice.live import running_calc
from xlhydro.hosts.libreoffice.extension import PACKAGE, addin_files


@pytest.fixture(scope="session")
def shared_calc():
    with running_calc(addin_files()) as calc:
        yield calc


@pytest.fixture
def calc(shared_calc):
    yield shared_calc
    shared_calc.close_documents()


@pytest.fixture
def inside(calc, tmp_path):
    """Gives one of the add-in's own modules, imported where it has UNO."""
    for path, text in addin_files().items():
        if path.startswith(f"{PACKAGE}/"):
            (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / path).write_text(text, encoding="utf-8")
    package = tmp_path / PACKAGE
    return lambda name: calc.module(f"{package.name}.{name}", package.parent)


@pytest.fixture
def sheet(calc):
    """A new, empty document."""
    return calc.open()
