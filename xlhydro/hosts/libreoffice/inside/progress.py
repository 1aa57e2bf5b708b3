"""How far a command of the menu has got: a bar with a Cancel button, and Calc's own indicator."""

from __future__ import annotations

import itertools
import time
from typing import Any

import unohelper
from com.sun.star.beans import StringPair
from com.sun.star.lang import XEventListener

from . import COMMANDS
from .dialogs import INFORMATION_BAR, remove_bar

#: How the address of a Cancel button begins, after `COMMANDS`.
CANCEL = "cancel/"
#: Seconds before the bar appears. It moves the sheet down, which a quick command should not do.
_DELAY = 2.0
_NUMBERS = itertools.count(1)
_SHOWN: dict[str, ProgressBar] = {}


class ProgressBar(unohelper.Base, XEventListener):  # type: ignore[misc]
    def __init__(self, frame: Any) -> None:
        self._controller, self._indicator = frame.getController(), frame.createStatusIndicator()
        self._address = f"{CANCEL}{next(_NUMBERS)}"
        self._started = 0.0
        #: When Cancel was pressed, by `time.monotonic`.
        self.cancelled_at: float | None = None
        self.window_is_closed = False

    def cancel(self) -> None:
        self.cancelled_at = self.cancelled_at or time.monotonic()

    def disposing(self, event: Any) -> None:
        """Closing the window cancels the command. Nothing in that window may be used again."""
        self.window_is_closed = True
        self.cancel()

    def start(self) -> None:
        self._controller.addEventListener(self)
        self._started = time.monotonic()
        self._indicator.start("xlhydro is working...", 100)

    def show(self, text: str, percent: int | None) -> None:
        if self.window_is_closed or time.monotonic() - self._started < _DELAY:
            return
        text = "Cancelling..." if self.cancelled_at else text
        if self._controller.hasInfobar(self._address):
            self._controller.updateInfobar(self._address, "xlhydro:", text, INFORMATION_BAR)
        else:
            _SHOWN[self._address] = self
            buttons = (StringPair("Cancel", COMMANDS + self._address),)
            self._controller.appendInfobar(
                self._address, "xlhydro:", text, INFORMATION_BAR, buttons, False
            )
        self._indicator.setValue(percent or 0)  # last, since the window may be closed during it

    def end(self) -> None:
        _SHOWN.pop(self._address, None)
        if not self.window_is_closed:
            self._controller.removeEventListener(self)
            remove_bar(self._controller, self._address)
            self._indicator.end()


def cancel(address: str) -> None:
    if bar := _SHOWN.get(address):
        bar.cancel()
