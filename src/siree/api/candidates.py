"""What a plan may choose from: the user's list, checked against the network and kept as arrays."""

from collections.abc import Collection, Iterable, Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from siree.api.problem import Problem, remark
from siree.core.errors import InputError, warn
from siree.core.model import labels_of
from siree.core.network import (
    Floats,
    Indices,
    Network,
    as_pairs,
    counted,
    edge_keys,
    labelled,
    locate,
    pairs_of,
    require_budget,
    weighting_of_new,
)
from siree.files.convert import is_igraph, is_networkx
from siree.files.listing import weight_among
from siree.files.options import Options
from siree.files.read import is_path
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
    name = str(given) if is_path(given) else "candidates"
    if action is REMOVE_NODES:
        return Candidates(_removable_nodes(problem, name, given))
    network = problem.network
    if _is_table(given) or is_networkx(given) or is_igraph(given):
        from siree.files.candidates import read_candidates

        pairs, weights, notes, doubts = read_candidates(given, network)
        remark(name, notes, doubts)
    else:
        pairs, weights = _listed_edges(problem, _rows_of(given, network), action is ADD_EDGES)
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


def _is_table(given: Any) -> bool:
    return is_path(given) or hasattr(given, "columns")


def _not_seeds(problem: Problem) -> Indices:
    return np.flatnonzero(problem.dynamics.seed < 1)


def _removable_nodes(problem: Problem, name: str, given: Any) -> Indices:
    if _is_table(given):
        from siree.files.nodes import read_node_list

        given = read_node_list(given)
    nodes = np.unique(locate(problem.network, labels_of(name, given), f"{name}: node"))
    removable = np.intersect1d(nodes, _not_seeds(problem), assume_unique=True)
    if seeds := len(nodes) - len(removable):
        remark(name, [f"dropped {counted(seeds, 'known seed')}, as a seed cannot be removed"], ())
    return removable


def _rows_of(given: Any, network: Network) -> list[Any]:
    """Pairs of labels, each of which may have a weight after it."""
    if isinstance(given, dict) and all(isinstance(key, tuple) for key in given):
        given = [(*pair, weight) for pair, weight in given.items()]
    elif not isinstance(given, Iterable):
        raise InputError(f"candidates must be a list of pairs, a table or a path, not {given!r}")
    rows = given.tolist() if isinstance(given, np.ndarray) else list(given)
    kinds = set(map(type, rows))
    unfit = {kind for kind in kinds if issubclass(kind, str) or not issubclass(kind, Collection)}
    if unfit or not set(map(len, rows)) <= {2, 3}:
        row = next(row for row in rows if type(row) in unfit or len(row) not in (2, 3))
        raise InputError(f"each candidate must be a pair of labels, not {row!r}")
    rows = rows if kinds <= {tuple, list} else list(map(tuple, rows))
    if rows and isinstance(rows[0][-1], Mapping):
        return _with_weights_of_attributes(rows, network)
    if isinstance(given, np.ndarray) and given.dtype.kind == "f":  # its weights made the ids floats
        return [[int(x) if x.is_integer() else x for x in row[:2]] + row[2:] for row in rows]
    return rows


def _with_weights_of_attributes(rows: list[Any], network: Network) -> list[Any]:
    """The weight goes by the name that the network's has, or else by a usual one."""
    names = dict.fromkeys(name for row in rows if isinstance(row[-1], Mapping) for name in row[-1])
    name = network.attributes.weight
    if network.weights is None or name not in names:
        name = weight_among(names, Options(weights=weighting_of_new(network)))

    def weighted(source: Any, target: Any, data: Any = None) -> tuple[Any, ...]:
        weight = data.get(name) if isinstance(data, Mapping) else data
        return (source, target) if weight is None else (source, target, weight)

    return [weighted(*row) for row in rows]


def _listed_edges(problem: Problem, rows: list[Any], new: bool) -> tuple[Indices, Floats | None]:
    ends = [end for row in rows for end in (row[0], row[1])]
    pairs = as_pairs(locate(problem.network, ends, "candidate end"))
    if not new or max(map(len, rows), default=2) == 2:
        return pairs, None
    if problem.network.weighting is None:
        warn("the candidates' weights are not used: read the network with `weights=` to use them")
        return pairs, None
    return pairs, _own_weights(problem, rows)


def _own_weights(problem: Problem, rows: list[Any]) -> Floats:
    contacts = problem.network.weighting == "contacts"
    unsaid = 1.0 if contacts else problem.dynamics.transmission
    values = [row[2] if len(row) == 3 else unsaid for row in rows]
    if not all(issubclass(kind, Real) for kind in set(map(type, values))):
        values = [value if isinstance(value, Real) else np.nan for value in values]
    weights = np.array(values, float)
    for row in np.flatnonzero(
        ~np.isfinite(weights) | (weights < 0) | (weights > 1) & (not contacts)
    ):
        wanted = "a number of contacts, 0 or more" if contacts else "a probability from 0 to 1"
        raise InputError(f"the weight of candidate {tuple(rows[row])!r} must be {wanted}")
    return weights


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
