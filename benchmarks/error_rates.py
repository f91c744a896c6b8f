"""How often the verdicts and intervals of `compare` are wrong, where the truth is known."""

import warnings
from collections.abc import Iterator

import networkx as nx

import siree
from benchmarks.timing import Row
from siree.core.confidence import Z_95

_MODEL = siree.SIR(transmission=0.5, recovery=1, seeds=[0])
_QUICK = {"action": "remove-nodes", "runs": 1000, "threads": 1}
_TRIALS = 1000
_SLOW_TRIALS = 400


def measure(_: object) -> Iterator[Row]:
    for plans in (2, 5, 20):
        rate = false_alarms(plans, _TRIALS)
        yield {"Case": f"One of {plans} equal plans is called worse", "Share": f"{rate:.1%}"}
    for branches in (12, 50, 200):
        case = f"The interval of `random` holds the truth, with {branches + 1} candidates"
        yield {"Case": case, "Share": f"{coverage(branches, _SLOW_TRIALS):.1%}"}


def false_alarms(plans: int, trials: int) -> float:
    """Each plan removes another leaf of a star."""
    star = siree.read_network(nx.star_graph(plans))
    leaves = [[leaf] for leaf in range(1, plans + 1)]
    results = (siree.compare(star, _MODEL, leaves, rng=seed, **_QUICK) for seed in range(trials))
    return sum(not all(result.to_columns()["tied_with_best"]) for result in results) / trials


def coverage(branches: int, trials: int) -> float:
    """One leaf of a star is worth as much as all the other leaves together."""
    star = siree.read_network(nx.star_graph(branches + 1))
    value = dict.fromkeys(range(branches + 2), 1) | {0: 0, 1: branches}
    truth, covered = _MODEL.transmission / (branches + 1), 0
    for seed in range(trials):
        with warnings.catch_warnings(action="ignore"):  # that `random` ignores the values
            result = siree.compare(
                star, _MODEL, "random", budget=1, value=value, rng=seed, **_QUICK
            )
        (row,) = result.to_dict()["plans"]
        covered += abs(row["benefit"] - truth) <= Z_95 * row["benefit_error"]
    return covered / trials
