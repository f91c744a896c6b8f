"""Figure 2: each score against the true gain of every latent edge."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.stats import spearmanr

from siree.adjacency import Adjacency
from siree.network import Floats, degrees, latent_pairs
from siree.strategies.eigenvector import Centrality
from siree.strategies.pickers import pair_score
from siree.study.case import Case, Row
from siree.study.experiments.plans import plans
from siree.theory.exhaustive import TOLERANCE, exhaustive_gains
from siree.theory.influence import Gradient, LocalInfluence

_SAME_GAIN = 100 * TOLERANCE


def ranks(case: Case, betas: Sequence[float]) -> Iterator[Row]:
    """ζ is the rank of the strategy's pick over the number of latent edges."""
    network = case.network
    pairs = latent_pairs(network) if case.candidates is None else case.candidates
    degree = degrees(network).astype(float)
    centrality = Centrality(network, Adjacency(network)).value
    for beta in betas:
        dynamics = case.dynamics(beta)
        gain = exhaustive_gains(network, dynamics, pairs)
        local, gradient = LocalInfluence(network, dynamics), Gradient(network, dynamics)
        factors = {
            "lei": (local.reached, local.value),
            "dp": (degree, degree),
            "ecp": (centrality, centrality),
            "gradient": (gradient.reached, gradient.value),
        }
        for strategy, _, (pick,) in plans(replace(case, budget=1), list(factors), [beta]):
            picked = gain[(pairs == pick).all(axis=1)].item()
            rank = 1 + int((gain > picked + _SAME_GAIN * abs(picked)).sum())
            spearman = _spearman(pair_score(*factors[strategy], *pairs.T), gain)
            yield case.row(
                beta, strategy=strategy, rank=rank, zeta=rank / len(pairs), spearman=spearman
            )


def _spearman(score: Floats, gain: Floats) -> float | None:
    """With average ranks for ties, and undefined where all tie."""
    return float(spearmanr(score, gain).statistic) if np.ptp(score) and np.ptp(gain) else None
