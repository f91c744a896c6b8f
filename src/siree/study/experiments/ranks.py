"""Figure 2: each score against the true gain of every latent edge."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.stats import spearmanr

from siree.network import Floats, latent_pairs
from siree.strategies.by_structure import arc_weights, strengths
from siree.strategies.eigenvector import Centrality
from siree.strategies.pickers import Scores
from siree.study.case import Case, Row
from siree.study.experiments.plans import Plans
from siree.theory.exhaustive import TOLERANCE, exhaustive_gains
from siree.theory.influence import Gradient, LocalInfluence

_SAME_GAIN = 100 * TOLERANCE


def ranks(case: Case, betas: Sequence[float]) -> Iterator[Row]:
    """ζ is the rank of the strategy's pick over the number of latent edges."""
    network = case.network
    pairs = latent_pairs(network) if case.candidates is None else case.candidates
    picks = Plans(replace(case, budget=1))
    for beta in betas:
        dynamics = case.dynamics(beta)
        gain = exhaustive_gains(network, dynamics, pairs)
        local, gradient = LocalInfluence(network, dynamics), Gradient(network, dynamics)
        weight = arc_weights(network, dynamics)
        centrality = Centrality(network, weight)
        scores = {
            "lei": Scores(local.reached, local.value, local.weight),
            "dp": strengths(network, weight),
            "ecp": Scores(centrality.inward, centrality.outward, weight),
            "gradient": Scores(gradient.reached, gradient.value, gradient.weight),
        }
        for strategy in scores:
            (pick,) = picks.of(strategy, beta)
            picked = gain[(pairs == pick).all(axis=1)].item()
            rank = 1 + int((gain > picked + _SAME_GAIN * abs(picked)).sum())
            spearman = _spearman(scores[strategy].of(pairs, network.directed), gain)
            yield case.row(
                beta, strategy=strategy, rank=rank, zeta=rank / len(pairs), spearman=spearman
            )


def _spearman(score: Floats, gain: Floats) -> float | None:
    """With average ranks for ties, and undefined where all tie."""
    return float(spearmanr(score, gain).statistic) if np.ptp(score) and np.ptp(gain) else None
