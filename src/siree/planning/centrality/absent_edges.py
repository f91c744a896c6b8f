"""Ranks latent edges by the paper's σ, as LEI sees them before its first pick."""

import numpy as np

from siree.core.absent_edges import absent_count
from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Floats, Indices, as_pairs
from siree.core.subnetworks import among
from siree.planning.shortlist import best_first
from siree.planning.strategies.by_influence import TIE
from siree.planning.strategies.pickers import ArcScores, make_picker
from siree.theory.fixed_point import TRACKING_TOLERANCE
from siree.theory.influence import LocalInfluence
from siree.theory.work_limit import WorkLimit


def most_influential(
    network: Network, dynamics: Dynamics, top: int, candidates: Indices | None
) -> tuple[Indices, Floats]:
    """Up to `top` of the `candidates`, or of the edges that join no immune node; and their σ."""
    if candidates is None:
        top = min(top, absent_count(among(network, ~dynamics.immune)))
    room = top if candidates is None else 0
    # With LEI's own tolerance, so that edges that tie by symmetry come in the same order.
    state = LocalInfluence(network, dynamics, room, TRACKING_TOLERANCE)
    scores = ArcScores(state.reached, state.value, state.weight)
    if candidates is None:
        picker, picks = make_picker(state.adjacency, scores, None, dynamics.immune, WorkLimit()), []
        for _ in range(top):
            picks.append(picker.best(TIE))
            state.adjacency.add(*picks[-1])  # the picker now skips it, and no score changes
        pairs = as_pairs(picks)
    else:
        listed = scores.of(candidates, network.directed)
        tied_with_best = listed.max(initial=0) * (1 - TIE)  # LEI takes the first of these
        pairs = candidates[best_first(np.minimum(listed, tied_with_best), top)]
    return pairs, scores.of(pairs, network.directed)
