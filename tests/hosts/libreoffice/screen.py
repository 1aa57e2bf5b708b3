"""A real Calc window with the add-in, on an X server of its own, worked by mouse and keyboard.

    with calc_on_screen() as screen:
        sheet = screen.open(Path("pump.xlsx"))
        screen.choose(sheet, "xlhydro", "Check workbook")
        screen.click_row(screen.dialog("Check workbook"), 0)
        screen.picture(Path("check.png"))

Things on the screen are found by the names that Calc gives to screen readers.
"""

import os
import struct
import subprocess
import time
import zlib
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from tests.hosts.libreoffice.live import Document, running_calc
from xlhydro.hosts.libreoffice.extension import addin_files

#: What would otherwise cover the sheet in a new profile, or underline its words.
QUIET = {
    ("/org.openoffice.Office.Common/Misc", "ShowTipOfTheDay"): False,
    ("/org.openoffice.Office.Common/Save/Document", "WarnAlienFormat"): False,
    ("/org.openoffice.Office.Linguistic/SpellChecking", "IsSpellAuto"): False,
    ("/org.openoffice.Setup/Product", "ooSetupLastVersion"): "99.9",
}
TABLE, MENU_BAR, TOOL_BAR = 58, 34, 63  # com.sun.star.accessibility.AccessibleRole
SHOWING = 25  # com.sun.star.accessibility.AccessibleStateType


def wait_for(condition, seconds=90):
    """The first true value of `condition()`. A window may close while it is being asked."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(RuntimeError):
            if found := condition():
                return found
        time.sleep(0.1)
    raise TimeoutError(f"Calc did not get there in {seconds} s")


class Screen:
    def __init__(self, calc, display, framebuffer, size):
        self.calc, self.size = calc, size
        self._display, self._framebuffer = display, framebuffer
        self._toolkit = calc.service("com.sun.star.awt.Toolkit")
        provider = calc.service("com.sun.star.configuration.ConfigurationProvider")
        for (path, name), value in QUIET.items():
            access = "com.sun.star.configuration.ConfigurationUpdateAccess"
            node = provider.createInstanceWithArguments(access, {"nodepath": path})
            node.setPropertyValue(name, value)
            node.commitChanges()

    def open(self, path=None):
        """A workbook, or a new one, in a window that fills the screen."""
        return self.fill(self.calc.open(path, Hidden=False).model)

    def fill(self, model):
        """Bring a document to the front, at the size of the screen."""
        window = _window(model)
        window.setPosSize(0, 0, *self.size, 15)
        window.toFront()
        self.settle()
        return Document(model)

    def documents(self):
        """The open ones, the oldest first."""
        found, listed = [], self.calc.desktop.getComponents().createEnumeration()
        while listed.hasMoreElements():
            found.append(listed.nextElement())
        return sorted(found, key=lambda model: int(model.RuntimeUID))

    def windows(self):
        """The visible windows and dialogs."""
        windows = map(self._toolkit.getTopWindow, range(self._toolkit.getTopWindowCount()))
        return [window for window in windows if window and window.isVisible()]

    def dialog(self, title):
        """Waits for a dialog whose title begins so."""

        def titled(window):
            context = window.getAccessibleContext()
            return context and context.getAccessibleName().startswith(title)

        window = wait_for(lambda: next(filter(titled, self.windows()), None))
        self.settle()
        return window

    def find(self, name, window):
        """Waits for a button, a menu or anything else that has a name."""
        return _within(window.getAccessibleContext(), name)

    def text(self, window):
        """All that a message or a dialog says, but for its list."""
        return "\n".join(part.getAccessibleName() for part in _parts(window.getAccessibleContext()))

    def around_the_sheet(self, document):
        """The parts of a window by name, without its menus and tools: its information bars, for one."""
        parts = _parts(_window(document.model).getAccessibleContext(), (TABLE, MENU_BAR, TOOL_BAR))
        return {part.getAccessibleName(): part for part in parts}

    def click(self, part, x=None, y=None, hold=None):
        """In its middle, or so many pixels from its top left corner, perhaps with a key held."""
        corner, size = part.getLocationOnScreen(), part.getSize()
        x, y = corner.X + (x or size.Width // 2), corner.Y + (y or size.Height // 2)
        click = ("keydown", hold, "click", 1, "keyup", hold) if hold else ("click", 1)
        self.xdotool("mousemove", x, y, *click)

    def press(self, name, window):
        """A button that closes a dialog. With no window manager, Calc may misreport its place."""
        self.find(name, window).doAccessibleAction(0)
        self.xdotool("mousemove_relative", 1, 1)  # Calc sees that it is over at its next event

    def row_count(self, window):
        return _table(window).getAccessibleRowCount()

    def click_row(self, window, row):
        table = _table(window)
        height = table.getAccessibleCellAt(row, 0).getSize().Height
        self.click(table, 20, row * height + height // 2)
        wait_for(lambda: table.isAccessibleRowSelected(row))

    def click_cell(self, document, address, hold=None):
        self.click(_shown_cell(document, address), hold=hold)

    def box_of(self, document, address):
        """Where a cell is on the screen: left, top, right and bottom."""
        cell = _shown_cell(document, address)
        at, size = cell.getLocationOnScreen(), cell.getSize()
        return at.X, at.Y, at.X + size.Width, at.Y + size.Height

    def type_in(self, document, address, text):
        """As Calc enters what was typed in a cell. The API's own ways tell no listener."""
        controller = document.model.getCurrentController()
        controller.select(document.cell(address))
        helper = self.calc.service("com.sun.star.frame.DispatchHelper")
        helper.executeDispatch(
            controller.getFrame(), ".uno:EnterString", "", 0, {"StringName": text}
        )

    def choose(self, document, *names):
        """Click through a document's menus. A last name that is a menu is left open."""
        menu = self.find(names[0], _window(document.model))
        for name in names[1:]:
            item = _within(menu, name)
            self.click(menu)
            wait_for(partial(_is_showing, item))
            menu = item
        self.click(menu)

    def xdotool(self, *arguments):
        environment = os.environ | {"DISPLAY": self._display}
        subprocess.run(["xdotool", *map(str, arguments)], env=environment, check=True)
        self.settle()

    def settle(self):
        """Wait until the picture has stood still for a moment."""
        before = None
        for _ in range(40):
            time.sleep(0.15)
            if before == (before := self._framebuffer.read_bytes()):
                return

    def picture(self, path, box=None):
        """Write the screen, or its part (left, top, right, bottom), as a PNG file."""
        self.settle()
        (width, height), data = self.size, self._framebuffer.read_bytes()
        left, top, right, bottom = box or (0, 0, width, height)
        # The file ends in the pixels, each as blue, green, red and a spare byte.
        pixels = np.frombuffer(data[-4 * width * height :], np.uint8).reshape(height, width, 4)
        path.write_bytes(png(pixels[top:bottom, left:right, 2::-1]))
        return path


def _shown_cell(document, address):
    at = document.cell(address).getCellAddress()
    cell = _table(_window(document.model)).getAccessibleCellAt(at.Row, at.Column)
    return cell.getAccessibleContext()


def _window(model):
    return model.getCurrentController().getFrame().getContainerWindow()


def _parts(outer, unopened=(TABLE,)):
    """Everything in a part of a window but the cells of its tables, the outer things first."""
    queue = [outer]
    for part in queue:
        yield part
        if part.getAccessibleRole() not in unopened:
            children = map(part.getAccessibleChild, range(part.getAccessibleChildCount()))
            queue += filter(None, (child and child.getAccessibleContext() for child in children))


def _is_showing(part):
    states = part.getAccessibleStateSet()  # bits from LibreOffice 7.5 on
    return states & 1 << SHOWING - 1 if isinstance(states, int) else states.contains(SHOWING)


def _table(window):
    """The sheet or the list in a window. A list's headings are a table too."""
    tables = (p for p in _parts(window.getAccessibleContext()) if p.getAccessibleRole() == TABLE)
    return next(table for table in tables if "HeaderBar" not in table.getAccessibleName())


def _within(outer, name):
    def named(part):
        return part is not outer and part.getAccessibleName().rstrip(".") == name

    return wait_for(lambda: next(filter(named, _parts(outer)), None))


def png(pixels):
    header = struct.pack(">IIBBBBB", pixels.shape[1], pixels.shape[0], 8, 2, 0, 0, 0)
    rows = zlib.compress(b"".join(b"\0" + row.tobytes() for row in pixels), 9)
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in ((b"IHDR", header), (b"IDAT", rows), (b"IEND", b""))
    )


@contextmanager
def calc_on_screen(size=(1200, 800), files=None):
    """`files` is the add-in, if not the usual one."""
    with TemporaryDirectory() as folder:
        screen = ["-screen", "0", "{}x{}x24".format(*size), "-fbdir", folder, "-nolisten", "tcp"]
        command = ["Xvfb", "-displayfd", "1", "-noreset", "-nocursor", *screen]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
            try:
                display = f":{int(server.stdout.readline())}"
                with running_calc(files or addin_files(), display=display) as calc:
                    yield Screen(calc, display, Path(folder, "Xvfb_screen0"), size)
            finally:
                server.terminate()
