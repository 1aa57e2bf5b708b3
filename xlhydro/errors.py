"""The exceptions that xlhydro raises. Each message is one line that names the cause."""

from collections.abc import Iterator
from contextlib import contextmanager


class HydroError(Exception):
    """Base of every error that xlhydro raises. `code` is the spreadsheet error it becomes."""

    code = "#VALUE!"
    #: The argument that the message names, where one alone is at fault.
    argument: str | None = None

    def about(self, argument: str) -> "HydroError":
        """This error with `argument` named at its head, unless it names one already."""
        if self.argument:
            return self
        error = self.within(argument)
        error.argument = argument
        return error

    def within(self, place: str) -> "HydroError":
        """This error with `place`, such as a table's row, at its head."""
        error = type(self)(f"{place}: {self}")
        error.code = self.code
        return error


class HydroValueError(HydroError, ValueError):
    """An input cannot be read: wrong dimension, unknown name, a boolean, a blank."""


class HydroNumError(HydroError, ValueError):
    """An input or a result is impossible or out of range."""

    code = "#NUM!"


class HydroFileError(HydroError):
    """A file cannot be read or written, or a program that is needed cannot be run."""


@contextmanager
def about(argument: str) -> Iterator[None]:
    """Name `argument` at the head of an error from the block, unless it names one already."""
    try:
        yield
    except HydroError as error:
        raise error.about(argument) from None


def quoted(value: object, limit: int = 60) -> str:
    """A user's value as a message shows it: text in quotes, on one line, cut if it is long."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.10g}"
    text = " ".join(str(value).split())
    text = "".join(c if c.isprintable() else "?" for c in text[: limit + 1])
    if len(text) > limit:
        text = text[: limit - 1] + "…"
    return f'"{text}"' if isinstance(value, str) else text
