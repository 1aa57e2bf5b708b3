"""Rounding does not decide which of two equal results governs."""

import numpy as np

from xlhydro.core.ties import first_greatest, sort_key


def test_the_first_of_those_that_agree_to_nine_figures():
    assert first_greatest(np.array([np.nan, 1.0, 2.0, 2.0 + 1e-12])) == 2
    assert first_greatest(np.array([2.0, 2.0 + 1e-7])) == 1
    assert first_greatest(np.array([-5.0, -1e-13, 0.0])) == 1


def test_equal_results_keep_their_order():
    values = np.array([3.0 + 1e-13, 1.0, np.nan, 3.0])
    assert np.argsort(sort_key(values), kind="stable").tolist() == [1, 0, 3, 2]
    assert sort_key(np.zeros(2)).tolist() == [0, 0]
