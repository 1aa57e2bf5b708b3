"""The xlhydro calls that stand in a workbook's text, but that its recalculation did not make."""

from collections import Counter, defaultdict

from xlhydro.findings import UNCHECKED, Finding, Place
from xlhydro.findings.wording import name_place
from xlhydro.review.audit.calculations import Calculation
from xlhydro.review.audit.sites import CallFinder, rules
from xlhydro.workbook import FormulaError, Recalculation, parse


class UnmadeCalls:
    def __init__(
        self, result: Recalculation, finder: CallFinder, calculations: list[Calculation]
    ) -> None:
        self._result, self._book, self._finder = result, result.book, finder
        #: By function, the calls that the present inputs do not reach.
        self.not_reached: dict[str, list[Place]] = defaultdict(list)
        #: The names and rules whose calls could not be made.
        self.findings: list[Finding] = []
        self._search_cells()
        self._search_names(calculations)
        self._search_rules()

    def _search_cells(self) -> None:
        made = {(c.cell, c.position) for c in self._result.calls if not c.defined_name}
        counts = Counter(cell for cell, _ in made)
        for formula in self._book.formulas():
            if (first := formula.area.first) in self._result.unevaluated:
                continue
            if len(self._finder.mentioned(formula.text)) > counts[first]:
                for position, function in self._finder.calls(formula.text).items():
                    if (first, position) not in made:
                        self.not_reached[function].append(first)

    def _search_names(self, calculations: list[Calculation]) -> None:
        made = {c.name: c.sites for c in calculations if c.name}
        for name in self._book.names:
            if not (calls := self._finder.calls(name.text)):
                continue
            reason = self._result.unevaluated_names.get(name.full_name) or _unreadable(name.text)
            if reason:
                self.findings.append(Finding(UNCHECKED, name_place(name), reason))
                continue
            for position, function in calls.items():
                if position not in made.get(name, ()):
                    self.not_reached[function].append(name_place(name))

    def _search_rules(self) -> None:
        for rule in rules(self._book):
            for text in rule.formulas:
                if calls := self._finder.calls(text):
                    message = f"rules are not recomputed, and this one is ={text}"
                    place = f"the {rule.what} of {rule.cells} on {rule.sheet}"
                    function = next(iter(calls.values()))
                    self.findings.append(Finding(UNCHECKED, place, message, function))


def _unreadable(text: str) -> str:
    try:
        parse(text)
    except FormulaError as error:
        return str(error)
    return ""
