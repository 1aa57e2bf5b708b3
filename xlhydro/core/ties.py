"""Which of several results comes first, where some differ by rounding alone."""

import numpy as np

from xlhydro.core.network.model import Floats

#: Results count as equal if they differ by less than this share of the largest.
ALIKE = 5e-10


def _slack(values: Floats) -> float:
    return ALIKE * float(np.abs(values[np.isfinite(values)]).max(initial=0.0))


def first_greatest(values: Floats) -> int:
    """The index of the first value that is as great as any. NaN is skipped."""
    return int(np.argmax(values >= np.nanmax(values) - _slack(values)))


def sort_key(values: Floats) -> Floats:
    """With this key, a stable sort leaves equal results in their order."""
    return np.round(values / (_slack(values) or 1.0))
