"""Infer the unit of each cell, and report the formulas in which two units disagree (unit slips).

Start at `check`, which visits each formula. Units come from the sheet's labels (`stated`,
`parsing`) and from the declarations of xlhydro's functions (`declared`). They are carried through a
formula by `operators`, `worksheet_functions` and `hydro_functions`, each of which extends the one
before, by the rules in `arithmetic` and `sums`.

`comparison` decides whether two units agree, given what the formula's `plain_numbers` may stand
for. `fixes` offers a corrected formula where only one is possible.
"""

from xlhydro.unit_check.check import UnitReview, review_units

__all__ = ["UnitReview", "review_units"]
