"""Output that cannot be written."""

import shutil
import subprocess
import sys

import pytest

from xlhydro.cli import main
from xlhydro.templates import template_path


@pytest.mark.linux
@pytest.mark.slow
def test_a_full_disk_under_the_printed_output_gets_one_line():
    command = [sys.executable, "-m", "xlhydro", "eval", "=ABS_PRESSURE(1)"]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "xlhydro: [Errno 28] No space left on device\n")


@pytest.mark.linux
@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "status"),
    [("new >/dev/full 2>&1", 2), ("calc absent.xlsx 2>/dev/full", 2), ("new <&- >&- 2>&-", 0)],
)
def test_the_status_is_right_when_nothing_can_be_printed(words, status):
    command = ["sh", "-c", f'"$0" -m xlhydro {words}', sys.executable]
    assert subprocess.run(command).returncode == status


@pytest.mark.parametrize("command", ["calc", "freeze"])
def test_a_read_only_file_is_not_replaced(command, tmp_path, capsys):
    shutil.copy(template_path("radiator"), issued := tmp_path / "issued.xlsx")
    issued.chmod(0o444)
    assert main([command, str(template_path("back-pressure")), "-o", str(issued)]) == 2
    assert "issued.xlsx" in capsys.readouterr().err
    assert issued.read_bytes() == template_path("radiator").read_bytes()
