"""How close each strategy comes to the best plan, on graphs small enough to try every plan."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from siree.core.dynamics import Dynamics
from siree.core.latent import latent_pairs, with_edges
from siree.core.network import Network
from siree.study.case import Case, Row
from siree.study.experiments.gains import gains
from siree.study.experiments.plans import Plans
from siree.theory.exhaustive import exhaustive_gains
from siree.theory.prevalence import prevalence


def optimum(case: Case, strategies: Sequence[str], betas: Sequence[float]) -> Iterator[Row]:
    best = {
        beta: best_prevalence(case.network, case.dynamics(beta), case.edges_to_add)
        for beta in betas
    }
    for row in gains(Plans(case), strategies, betas):
        yield row | {"best_gain": best[row["beta"]] - row["prevalence_before"]}


def best_prevalence(network: Network, dynamics: Dynamics, budget: int) -> float:
    """Tries every set of `budget` latent edges; the last edge of each is tried in bulk."""
    pairs = latent_pairs(network)
    best = 0.0
    for others in combinations(range(len(pairs) - 1), budget - 1):
        partial = with_edges(network, pairs[list(others)])
        last = exhaustive_gains(partial, dynamics, pairs[max(others, default=-1) + 1 :])
        best = max(best, prevalence(partial, dynamics) + float(last.max()))
    return best
