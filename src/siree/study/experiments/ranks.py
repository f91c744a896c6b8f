"""Figure 2: each score against the true gain of every latent edge."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from siree.core.absent_edges import absent_pairs
from siree.core.pairs import Floats
from siree.planning.centrality.eigenvector import Centrality
from siree.planning.strategies.by_structure import strengths, weight_function
from siree.planning.strategies.pickers import ArcScores
from siree.study.case import Case, Row
from siree.study.experiments.plans import Plans
from siree.theory.exhaustive import TOLERANCE, exhaustive_gains
from siree.theory.influence import Gradient, LocalInfluence

_SAME_GAIN = 100 * TOLERANCE


def ranks(case: Case, betas: Sequence[float]) -> Iterator[Row]:
    """ζ is the rank of the strategy's pick over the number of latent edges."""
    network = case.network
    pairs = absent_pairs(network) if case.candidates is None else case.candidates
    picks = Plans(replace(case, budget=1))
    for beta in betas:
        dynamics = case.dynamics(beta)
        gain = exhaustive_gains(network, dynamics, pairs)
        true_ranks = _ranks(gain)
        local, gradient = LocalInfluence(network, dynamics), Gradient(network, dynamics)
        weight = weight_function(network, dynamics)
        centrality = Centrality(network, weight)
        scores = {
            "lei": ArcScores(local.reached, local.value, local.weight),
            "dp": strengths(network, weight),
            "ecp": ArcScores(centrality.inward, centrality.outward, weight),
            "gradient": ArcScores(gradient.reached, gradient.value, gradient.weight),
        }
        for strategy in scores:
            (pick,) = picks.of(strategy, beta)
            picked = gain[(pairs == pick).all(axis=1)].item()
            rank = 1 + int((gain > picked + _SAME_GAIN * abs(picked)).sum())
            spearman = _correlation(
                _ranks(scores[strategy].of(pairs, network.directed)), true_ranks
            )
            yield case.row(
                beta, strategy=strategy, rank=rank, zeta=rank / len(pairs), spearman=spearman
            )


def _ranks(values: Floats) -> Floats:
    """Ties share their mean rank. SciPy's `rankdata` takes longer to import than these take."""
    _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (counts.cumsum() - (counts - 1) / 2)[places]


def _correlation(first: Floats, second: Floats) -> float | None:
    """Undefined where all tie."""
    return float(np.corrcoef(first, second)[0, 1]) if np.ptp(first) and np.ptp(second) else None
