"""Edges as arrays: a row of two node positions for each, or one sortable key."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Pair = tuple[int, int]


def as_pairs(links: ArrayLike) -> Indices:
    return np.asarray(links, dtype=np.int64).reshape(-1, 2)


def pair_keys(pairs: Indices, nodes: int, directed: bool = False) -> Indices:
    """One number per edge, increasing in node order."""
    if directed:
        return pairs[:, 0] * nodes + pairs[:, 1]
    return np.minimum(*pairs.T) * nodes + np.maximum(*pairs.T)


def pairs_of(keys: Indices, nodes: int) -> Indices:
    """The reverse of `pair_keys`."""
    first = keys // nodes  # several times as fast as `np.divmod`
    return np.column_stack([first, keys - first * nodes])


def distinct(keys: Indices) -> Indices:
    """The sorted distinct keys. `np.unique` hashes them, which is many times slower on millions."""
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) > 0]


def components(pairs: Indices, nodes: int) -> Indices:
    """The first node of each node's component.

    This is union-find on whole arrays: in each round, every root joins the smallest root next to
    it, and all paths are then compressed. For most networks it is done before SciPy has loaded.
    """
    root = np.arange(nodes)
    i, j = pairs.T
    while len(i):
        np.minimum.at(root, np.maximum(i, j), np.minimum(i, j))
        while not np.array_equal(above := root[root], root):
            root = above
        i, j = root[i], root[j]
        apart = i != j
        i, j = i[apart], j[apart]
    return root
