"""What a plan may choose from: the user's list, checked against the network and kept as arrays."""

from typing import Any, NamedTuple

import numpy as np

from siree.api.problem import Problem, remark
from siree.core.errors import InputError
from siree.core.latent import require_budget
from siree.core.network import Floats, Indices, Network, counted, edge_keys, labelled, pairs_of
from siree.files.candidates import read_items
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.base import Action
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES


class Candidates(NamedTuple):
    items: Indices | None = None  # distinct and in node order; None allows all that can be
    weights: Floats | None = None  # the new edges' own


def candidates_of(problem: Problem, action: Action, given: Any) -> Candidates:
    if given is None:
        return Candidates()
    network = problem.network
    unsaid = 1.0 if network.weighting == "contacts" else problem.dynamics.transmission
    name, pairs, weights, _, notes, doubts = read_items(
        given,
        network,
        ends=1 if action is REMOVE_NODES else 2,
        new_weight=unsaid if action is ADD_EDGES else None,
    )
    remark(name, notes, doubts)
    if action is REMOVE_NODES:
        return Candidates(_removable_nodes(problem, name, np.unique(pairs)))
    keys = edge_keys(network, pairs)
    present = np.isin(keys, edge_keys(network, network.pairs))
    if action is REMOVE_EDGES:
        for edge in labelled(network, pairs[~present][:1]):
            raise InputError(f"{name}: {edge!r} is not an edge of the network")
        return _merged(network, name, keys, None)
    loops = pairs[:, 0] == pairs[:, 1]
    dropped = {"existing edge": int(present.sum()), "self-loop": int(loops.sum())}
    remark(
        name, [f"dropped {counted(count, noun)}" for noun, count in dropped.items() if count], ()
    )
    latent = ~present & ~loops
    return _merged(network, name, keys[latent], None if weights is None else weights[latent])


def require_affordable(
    problem: Problem, action: Action, items: Indices | None, budget: int
) -> None:
    if action is ADD_EDGES:
        require_budget(problem.network, items, budget)
        return
    removable = problem.network.pairs if action is REMOVE_EDGES else _not_seeds(problem)
    if budget > (available := len(removable if items is None else items)):
        limit = counted(
            available, action.kind.noun if items is None else f"candidate {action.kind.noun}"
        )
        seeds = action is REMOVE_NODES and len(removable) < problem.nodes
        raise InputError(
            f"the budget of {budget:,} is more than the {limit} that can be removed"
            + "; a node that is sure to be a seed cannot be" * seeds
        )


def _not_seeds(problem: Problem) -> Indices:
    return np.flatnonzero(problem.dynamics.seed < 1)


def _removable_nodes(problem: Problem, name: str, nodes: Indices) -> Indices:
    removable = np.intersect1d(nodes, _not_seeds(problem), assume_unique=True)
    if seeds := len(nodes) - len(removable):
        remark(name, [f"dropped {counted(seeds, 'known seed')}, as a seed cannot be removed"], ())
    return removable


def _merged(network: Network, name: str, keys: Indices, weights: Floats | None) -> Candidates:
    """Repeats follow the network's own rule: contacts add up, and probabilities must agree."""
    keys, first, group = np.unique(keys, return_index=True, return_inverse=True)
    pairs = pairs_of(keys, network.number_of_nodes())
    if weights is None:
        return Candidates(pairs)
    if network.weighting == "contacts":
        return Candidates(pairs, np.bincount(group, weights, len(keys)).astype(float))
    for row in np.flatnonzero(weights != weights[first][group]):
        (edge,) = labelled(network, pairs[[group[row]]])
        both = f"{weights[first[group[row]]]:g} and {weights[row]:g}"
        raise InputError(f"{name}: {edge!r} is listed with two probabilities, {both}")
    return Candidates(pairs, weights[first])
