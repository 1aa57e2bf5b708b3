"""Runs in the system's Python, which has UNO, and works LibreOffice for the tests' Python.

Each request on standard input is a pickle of (verb, object's number, name, arguments).
"""

import importlib
import pickle
import sys
import time

import uno
from com.sun.star.beans import NamedValue, PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.uno import RuntimeException

OBJECTS = []


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    deadline = time.monotonic() + 60
    while True:
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            # In a new profile LibreOffice answers, and then restarts, before it can open anything.
            desktop = context.getValueByName("/singletons/com.sun.star.frame.theDesktop")
            hidden = inward({"Hidden": True})
            desktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, hidden).close(True)
            return context
        except (NoConnectException, RuntimeException):
            if time.monotonic() > deadline:
                raise
            time.sleep(0.1)


def inward(value):
    """A dict is a list of properties, unless it stands for an object."""
    if isinstance(value, dict):
        if "object" in value:
            return OBJECTS[value["object"]]
        if "OOXPassword" in value:
            pairs = tuple(NamedValue(*pair) for pair in value.items())
            return uno.Any("[]com.sun.star.beans.NamedValue", pairs)
        return tuple(PropertyValue(name, 0, inward(item), 0) for name, item in value.items())
    return tuple(map(inward, value)) if isinstance(value, list | tuple) else value


def outward(value):
    if isinstance(value, tuple):
        return [outward(item) for item in value]
    if value is None or isinstance(value, bool | int | float | str):
        return value
    OBJECTS.append(value)
    return {"object": len(OBJECTS) - 1}


def main():
    OBJECTS.append(connect(sys.argv[1]))
    while sys.stdin.buffer.peek(1):
        verb, number, name, arguments = pickle.load(sys.stdin.buffer)
        target, arguments = OBJECTS[number], inward(arguments)
        try:
            if verb == "get":
                answer = True, outward(getattr(target, name))
            elif verb == "import":
                sys.path.append(*arguments)
                answer = True, outward(importlib.import_module(name))
            elif verb == "set":
                answer = True, setattr(target, name, *arguments)
            else:
                answer = True, outward(target(*arguments))
        except Exception as error:
            answer = False, f"{type(error).__name__}: {error}"
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
