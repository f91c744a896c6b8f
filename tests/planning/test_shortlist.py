import numpy as np
import pytest

from siree.planning.shortlist import best_in_each_column


@pytest.mark.parametrize("most", [1, 4, 20])
def test_the_best_of_each_column_are_those_of_a_stable_sort(most):
    scores = np.random.default_rng(0).integers(0, 5, (9, 30)).astype(float)
    expected = np.argsort(-scores, axis=0, kind="stable")[:most]
    assert best_in_each_column(scores, most).tolist() == expected.tolist()
