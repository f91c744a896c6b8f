"""Slow, plain twins of the compiled kernels."""

import itertools
import math
from collections import defaultdict

import numpy as np

from helpers.graphs import dense
from siree.core.absent_edges import absent_pairs
from siree.theory.edge_equations import EdgeEquations


def on_every_arc(network, rate):
    """The matrix of a rate such as `dynamics.along`, by source and target, present or not."""
    shape = (network.number_of_nodes(),) * 2
    return rate(np.argwhere(np.ones(shape, bool))).reshape(shape)


def exact_outcomes(network, dynamics):
    """The probability of each final set of reached nodes, by stepping the model's Markov chain."""
    nodes, gamma = range(network.number_of_nodes()), dynamics.recovery
    lam = dense(network) * on_every_arc(network, dynamics.along)

    def branches(chances):
        """Each outcome of independent choices, where node i moves on by one with chances[i]."""
        options = [[(m, p) for m, p in ((0, 1 - c), (1, c)) if p > 0] for c in chances]
        for choice in itertools.product(*options):
            yield [move for move, _ in choice], math.prod(p for _, p in choice)

    # S, I and R are 0, 1 and 2, so every change raises the state's sum.
    pending = defaultdict(float, {tuple(state): p for state, p in branches(dynamics.seed)})
    outcomes = {}
    while pending:
        state = min(pending, key=sum)
        mass, infected = pending.pop(state), np.equal(state, 1)
        if not infected.any():
            outcomes[tuple(s == 2 for s in state)] = mass
            continue
        pressure = 1 - (1 - lam[infected]).prod(axis=0)
        moves = [
            b for b in branches([(pressure[i], gamma[i], 0)[state[i]] for i in nodes]) if any(b[0])
        ]
        leaving = sum(p for _, p in moves)
        for move, p in moves:
            pending[tuple(s + m for s, m in zip(state, move, strict=True))] += mass * p / leaving
    return outcomes


def exact_probabilities(network, dynamics):
    return sum(p * np.array(reached) for reached, p in exact_outcomes(network, dynamics).items())


def exact_sizes(network, dynamics):
    """The probability of each outbreak size."""
    outcomes = exact_outcomes(network, dynamics)
    sizes = [sum(reached) for reached in outcomes]
    return np.bincount(sizes, list(outcomes.values()), network.number_of_nodes() + 1)


def stepped_sizes(network, dynamics, runs, rng):
    """The sizes of outbreaks that are run step by step, as the model is defined."""
    escape = np.log1p(-(dense(network) * on_every_arc(network, dynamics.along)).clip(max=1 - 1e-16))
    infected = rng.random((runs, len(escape))) < dynamics.seed
    reached = infected.copy()
    while len(going := np.flatnonzero(infected.any(axis=1))):
        now = infected[going]
        caught = (rng.random(now.shape) >= np.exp(now @ escape)) & ~reached[going]
        infected[going] = caught | (now & (rng.random(now.shape) >= dynamics.recovery))
        reached[going] |= caught
    return reached.sum(axis=1)


def lei_scores(network, dynamics):
    """Eq. (15) for every pair, from the printed equations."""
    reached, influence = EdgeEquations(network, dynamics).final_state()
    return edge_scores(network, dynamics.along, reached, (1 - reached) * influence)


def edge_scores(network, weight, u, v):
    """weight(i→j)·u_i·v_j, summed over both arcs of an undirected edge."""
    by_arc = on_every_arc(network, weight) * np.outer(u, v)
    return by_arc if network.directed else by_arc + by_arc.T


def allowed_scores(network, scores, candidates=None):
    """Scores of the pairs that may be added, and −1 for all others."""
    pairs = tuple((absent_pairs(network) if candidates is None else candidates).T)
    allowed = np.full(scores.shape, -1.0)
    allowed[pairs] = scores[pairs]
    return np.where(dense(network), -1.0, allowed)


def centrality(matrix):
    """Equal weights, projected on the eigenvectors of a symmetric matrix's largest eigenvalue."""
    values, vectors = np.linalg.eigh(matrix)
    leading = vectors[:, values > values[-1] - 1e-9]
    vector = leading @ leading.sum(axis=0)
    return vector / vector.max()


def long_walks(matrix, steps=1000):
    """The weight of the walks from each node, which pause a fifth of the time."""
    vector = np.ones(len(matrix))
    for _ in range(steps):
        image = matrix @ vector
        if image.any():
            vector = image + image.max() * vector / 4
            vector /= vector.max()
    return vector
