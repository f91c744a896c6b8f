import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from helpers import plain
from helpers.graphs import graphs
from siree.adjacency import Adjacency, Index
from siree.convert import from_networkx
from siree.network import latent_count, latent_pairs
from siree.strategies.pickers import Scores, make_picker
from siree.theory.allowance import Allowance


@settings(max_examples=200)
@given(graphs(70), st.integers(0, 999), st.sampled_from([1, 3, 10**6]), st.booleans())
def test_picks_the_first_best_pair_as_scores_change(graph, seed, levels, listed):
    network, rng = from_networkx(graph), np.random.default_rng(seed)
    assume(latent_count(network))
    candidates = latent_pairs(network)[::3] if listed else None
    u, v = rng.integers(0, levels, (2, len(graph))).astype(float)
    factors = Scores(u, v, lambda arcs: np.ones(len(arcs)))
    picker = make_picker(
        Adjacency(network), factors, candidates, np.zeros(len(graph), bool), Allowance()
    )
    for _ in range(4):
        scores = plain.allowed_scores(network, plain.symmetric(u, v), candidates)
        assert picker.best(0.0) == np.unravel_index(scores.argmax(), scores.shape)
        changed = rng.integers(0, len(graph), rng.choice([1, 30])).astype(Index)
        u[changed], v[changed] = rng.integers(0, levels, (2, len(changed)))
        picker.update(changed)
