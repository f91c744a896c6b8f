"""Checks of counts against exact probabilities."""

import numpy as np
from scipy import stats

RARELY = 1e-4  # how often a correct simulator may fail a test


def assert_counts_fit(counts, runs, probabilities, rarely=RARELY):
    probabilities = np.clip(probabilities, 0, 1)
    assert not counts[probabilities == 0].any()
    tails = np.minimum(
        stats.binom.cdf(counts, runs, probabilities),
        stats.binom.sf(counts - 1, runs, probabilities),
    )
    assert 2 * counts.size * tails.min() > rarely


def assert_distributed_as(sizes, probabilities, rarely=RARELY):
    counts = np.bincount(sizes, minlength=len(probabilities))
    assert_counts_fit(counts, len(sizes), probabilities, rarely)
