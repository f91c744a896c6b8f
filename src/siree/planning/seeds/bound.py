"""An upper confidence bound on the mean share of the value that any seeds in the budget reach.

The best seeds are fixed before the sample is drawn, so a bound need only hold for them. Let μ be
their mean, and for each set drawn let m be its weight if they miss it, and otherwise 0. The mean of
m is 1 − μ. So for any tilt t > 0, with c = exp(t) − 1, the product over the sets of

    (1 + c·m) / (1 + c·(1 − μ))

is a supermartingale from batch to batch, and the chance that it ever reaches 1 / RISK is at most
RISK (Ville's inequality). The best seeds are unknown, but `branching.py` bounds the product from
below for all seeds at once. Sampling may stop at will, but t must be chosen before it starts.
"""

import math

import numpy as np

from siree.core.pairs import Indices
from siree.planning.seeds.branching import most_weight_hit
from siree.planning.seeds.cover import NodeBudget
from siree.planning.seeds.reverse import ReverseSample

RISK = 0.01  # the chance that the bound is too low
_SURPRISE = -math.log(RISK)


def sets_needed(margin: float, variance: float) -> float:
    """For confidence to add only this margin to the bound, with this variance of m."""
    return 2 * _SURPRISE * variance / margin**2


def best_tilt(drawn: float, variance: float) -> float:
    """The t at which the bound is tightest, for so many sets with this variance of m."""
    return math.sqrt(2 * _SURPRISE / (drawn * variance + 1))


def confidence_bound(
    sample: ReverseSample, tilt: float, budget: NodeBudget, plan: Indices, work: float
) -> float:
    """It holds for any `plan`, and is tighter for a good one."""
    c, thinning = math.expm1(tilt), sample.thinning
    per_weight = np.log1p(c * thinning) / thinning  # by size class: log(1 + c·m), over m
    sets = sample.sets._replace(weight=sample.sets.weight * per_weight[sample.size_class])
    # Confidence costs the bound about twice the surprise, so a small part of that does not matter.
    hit = most_weight_hit(sets, budget, plan, tolerance=_SURPRISE / 8, work=work)
    least_log_product = sample.unseeded @ per_weight - hit
    least_missed = math.expm1((least_log_product - _SURPRISE) / sample.drawn) / c
    return min(max(1 - least_missed, 0.0), 1.0)
