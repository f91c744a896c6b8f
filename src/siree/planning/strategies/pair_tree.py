"""Finds the absent edge with the highest score by branch and bound, without listing all pairs.

An arc i → j scores u_i·v_j, with u, v ≥ 0, and an undirected edge the sum of its two arcs. Nodes
are the leaves of a binary tree whose cells hold the largest u and v below them. Two cells bound the
score of every pair between them, and a depth-first search opens only the pairs of cells that could
beat the best so far. It is exact for any order of leaves, and quick if they are nearly sorted by u.
"""

from typing import NamedTuple

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.kernels.adjacency import Rows, has_arc
from siree.kernels.indices import Flags, Index, Slots
from siree.kernels.jit import helper, kernel

_NO_FLOOR = -1.0


class PairTree(NamedTuple):
    """Cell 1 is the root, cell c has the children 2c and 2c + 1, and the upper half are leaves."""

    u: Floats
    v: Floats
    min_u: Floats
    first: Indices  # the lowest node number in the cell, or the number of nodes if it is empty
    leaf: Slots  # the cell of each node, or the unused cell 0 for one that is left out
    stack: Slots  # pairs of cells that the search has yet to open
    priority: Floats  # of each entry of the stack


def build(u: Floats, members: Indices) -> PairTree:
    """A tree of the `members`, in the order of u. It is empty until `update` fills it."""
    nodes, depth = len(u), (len(members) - 1).bit_length()
    width = 1 << depth
    order = members[np.argsort(u[members])]
    first = np.full(2 * width, nodes)
    first[width : width + len(order)] = order
    for level in reversed(range(depth)):
        below = first[2 << level : 4 << level]
        np.minimum(below[::2], below[1::2], out=first[1 << level : 2 << level])
    leaf = np.zeros(nodes, Index)
    leaf[order] = width + np.arange(len(order))
    stack_size = 4 * depth + 4
    bounds = (np.zeros(2 * width), np.zeros(2 * width), np.full(2 * width, np.inf))
    return PairTree(*bounds, first, leaf, np.zeros((stack_size, 2), Index), np.zeros(stack_size))


@helper
def _recompute(tree: PairTree, cell: int) -> bool:
    """Recompute a cell from its children, and say whether it changed."""
    left, right = np.uint64(2 * cell), np.uint64(2 * cell + 1)
    at = np.uint64(cell)
    cell_u, cell_v = max(tree.u[left], tree.u[right]), max(tree.v[left], tree.v[right])
    min_u = min(tree.min_u[left], tree.min_u[right])
    changed = (cell_u != tree.u[at]) | (cell_v != tree.v[at]) | (min_u != tree.min_u[at])
    tree.u[at], tree.v[at], tree.min_u[at] = cell_u, cell_v, min_u
    return changed


@kernel
def update(tree: PairTree, nodes: Slots, u: Floats, weight: Floats, v: Floats) -> None:
    """Set the leaves of `nodes` to u·weight and v, and recompute the cells above them."""
    width = len(tree.u) // 2
    few = 32 * len(nodes) < width
    for node in nodes:
        leaf, weighted = tree.leaf[node], u[node] * weight[node]
        tree.u[leaf], tree.v[leaf], tree.min_u[leaf] = weighted, v[node], weighted
        at = np.int64(leaf)
        while few and at > 1 and _recompute(tree, at >> 1):
            at >>= 1
    level = 0 if few else width >> 1
    while level:
        for cell in range(level, 2 * level):
            _recompute(tree, cell)
        level >>= 1


@helper
def _priority(tree: PairTree, directed: bool, a: int, b: int, floor: float) -> float:
    """A bound on the edges from cell a to cell b, where higher is better.

    With no `floor` it bounds their score. With one, it ranks those that reach it by node order.
    """
    nodes, i, j = len(tree.leaf), tree.first[a], tree.first[b]
    bound = tree.u[a] * tree.v[b]
    if not directed:
        bound += tree.u[b] * tree.v[a]
        i, j = min(i, j), max(i, j)
    if (i == nodes) | (j == nodes) | (bound < floor):
        return -np.inf
    return bound if floor == _NO_FLOOR else -float(i * nodes + j)


@helper
def _should_split(tree: PairTree, directed: bool, a: int, b: int) -> bool:
    """Whether a, rather than b, is the cell whose spread in u loosens their bound more."""
    width = len(tree.u) // 2
    if a >= width or b >= width or directed:
        return a < width
    spread_a = (tree.u[a] - tree.min_u[a]) * tree.v[b]
    spread_b = (tree.u[b] - tree.min_u[b]) * tree.v[a]
    return spread_a > spread_b or (spread_a == spread_b and a <= b)


@helper
def _push(tree: PairTree, base: int, top: int, a: int, b: int, priority: float) -> None:
    """Push a pair of cells, keeping the entries from `base` on sorted with the best on top."""
    at = top
    while at > base and tree.priority[at - 1] > priority:
        tree.priority[at] = tree.priority[at - 1]
        tree.stack[at, 0], tree.stack[at, 1] = tree.stack[at - 1, 0], tree.stack[at - 1, 1]
        at -= 1
    tree.priority[at], tree.stack[at, 0], tree.stack[at, 1] = priority, a, b


@kernel
def search(
    tree: PairTree, rows: Rows, present: Flags, directed: bool, tie: float
) -> tuple[int, int, int]:
    """The first absent edge within `tie` of the best, and how many pairs of cells were opened."""
    width = len(tree.u) // 2
    floor, best, best_a, best_b, opened = _NO_FLOOR, -np.inf, Index(0), Index(0), 0
    runner_up = -np.inf  # no other edge scores more
    for _ in range(2):  # for the best score, and then for the first edge that comes near it
        tree.priority[0], tree.stack[0, 0], tree.stack[0, 1] = np.inf, 1, 1
        top = 1
        while top > 0:
            top -= 1
            priority, a, b = tree.priority[top], tree.stack[top, 0], tree.stack[top, 1]
            if priority <= best:
                runner_up = max(runner_up, priority)
                continue
            opened += 1
            if a >= width and b >= width:
                if a != b and not has_arc(rows, present, tree.first[a], tree.first[b]):
                    runner_up, best, best_a, best_b = max(runner_up, best), priority, a, b
                continue
            base, split_a = top, _should_split(tree, directed, a, b)
            within = a == b and not directed  # then both split, into three distinct pairs
            for child in range(2 + within):
                part_a = Index(2 * a + (child & 1) if split_a else a)
                part_b = Index(2 * b + (child > 0) if within or not split_a else b)
                priority = _priority(tree, directed, part_a, part_b, floor)
                if priority > best:
                    _push(tree, base, top, part_a, part_b, priority)
                    top += 1
                else:
                    runner_up = max(runner_up, priority)
        floor = max(best, 0.0) * (1.0 - tie)
        if runner_up < floor:
            break
        best = _priority(tree, directed, best_a, best_b, floor)
    i, j = tree.first[best_a], tree.first[best_b]
    return (i, j, opened) if directed or i < j else (j, i, opened)
