"""The message about a formula that was just entered. vba/HydroEntries.bas is the other end."""

from collections.abc import Sequence
from typing import Any

from xlhydro.cells import as_grid
from xlhydro.formula.calls import calls_any
from xlhydro.formula.rewriting import replace_tokens
from xlhydro.formula.tokens import Token
from xlhydro.functions import CATALOGUE
from xlhydro.hosts.excel.cells import from_excel, shortened

#: Excel refuses a longer text for its status bar.
LONGEST_STATUS = 255


class Entries:
    def references(self, formula: str) -> list[str] | str:
        """The formula for `entry_message`, and then each range that the add-in is to read for it.

        Gives "" if the formula has no call of ours.
        """
        if not calls_any(formula, CATALOGUE):
            return ""
        renamed, references = _with_inputs_named(formula)
        return [renamed, *references]

    def entry_message(self, place: str, formula: str, blocks: Sequence[Any]) -> str:
        """Each block is a row, a column and values: the formula's cell, and then each reference.

        A name that is no range has no block. It may be one that LET or LAMBDA defines.
        """
        from xlhydro.hosts.entry_message import Block, Entry, message_for  # it loads the engine

        read = [
            block and Block(int(block[0]), int(block[1]), as_grid(from_excel(block[2])))
            for block in blocks
        ]
        inputs = {_input_name(n): block for n, block in enumerate(read[1:], 1) if block}
        message = message_for(Entry(formula, inputs, read[0]))
        return shortened(f"xlhydro, {place}: {message.text}", LONGEST_STATUS) if message else ""


def _input_name(number: int) -> str:
    return f"input_{number}"


def _with_inputs_named(formula: str) -> tuple[str, list[str]]:
    """The formula with a name in place of each reference, and those references in order."""
    references: list[str] = []

    def named(token: Token) -> str | None:
        if token.kind == "call" and token.prefix:  # a link to the add-in
            return f"{token.text}("
        if token.text == "#":  # the sign of a spill, which was taken with its cell
            return ""
        if token.kind not in ("area", "table", "name") or token.text.upper() in ("TRUE", "FALSE"):
            return None
        reference = formula[token.start : token.end + formula.startswith("#", token.end)]
        if reference not in references:  # Excel gives a name one spelling throughout a formula
            references.append(reference)
        return _input_name(references.index(reference) + 1)

    return replace_tokens(formula, named), references
