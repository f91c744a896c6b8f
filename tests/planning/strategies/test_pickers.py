import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from helpers import plain
from helpers.graphs import any_problems
from siree.core.absent_edges import absent_count, absent_pairs
from siree.kernels.adjacency import Adjacency
from siree.kernels.indices import Index
from siree.planning.strategies.pickers import ArcScores, make_picker
from siree.theory.work_limit import WorkLimit


@settings(max_examples=200)
@given(any_problems(70), st.integers(0, 999), st.sampled_from([1, 3, 10**6]), st.booleans())
def test_picks_the_first_best_pair_as_scores_change(problem, seed, levels, listed):
    (network, _), rng = problem, np.random.default_rng(seed)
    assume(absent_count(network))
    nodes = network.number_of_nodes()
    candidates = absent_pairs(network)[::3] if listed else None
    u, v, by_source = rng.integers(0, levels, (3, nodes)).astype(float)
    factors = ArcScores(u, v, lambda arcs: 2 ** (by_source[arcs[:, 0]] % 2))
    barred = np.zeros(nodes, bool)
    picker = make_picker(Adjacency(network), factors, candidates, barred, WorkLimit())
    for _ in range(4):
        scores = plain.edge_scores(network, factors.weight, u, v)
        scores = plain.allowed_scores(network, scores, candidates)
        assert picker.best(0.0) == np.unravel_index(scores.argmax(), scores.shape)
        near = scores >= scores.max() * (1 - 0.03)
        assert picker.best(0.03) == np.unravel_index(near.argmax(), scores.shape)
        changed = rng.integers(0, nodes, rng.choice([1, 30])).astype(Index)
        u[changed], v[changed] = rng.integers(0, levels, (2, len(changed)))
        picker.update(changed)
