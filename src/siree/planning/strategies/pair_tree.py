"""Kernels that find the latent edge with the highest score, for u, v ≥ 0.

An arc i → j scores u_i·v_j, and an undirected edge the sum of its two arcs. Nodes are the leaves of
a binary tree whose cells hold the largest u and v below them. Two cells then bound the score of
every pair between them, and a depth-first search opens only the pairs of cells that could beat the
best so far. It is exact for any order of leaves, and quick when they are roughly sorted by u.
"""

from typing import NamedTuple

import numpy as np

from siree.core.network import Floats, Indices
from siree.kernels.adjacency import Flags, Index, Rows, Slots, has_arc
from siree.kernels.jit import helper, kernel

_ANY_SCORE = -1.0


class Tree(NamedTuple):
    """Cell 1 is the root, cell c has the children 2c and 2c + 1, and the upper half are leaves."""

    u: Floats
    v: Floats
    least_u: Floats
    first: Indices  # the lowest node number in the cell, or the number of nodes if it is empty
    leaf: Slots  # the cell of each node, or the unused cell 0 for one that is left out
    stack: Slots  # pairs of cells that the search has yet to open
    merit: Floats  # of each entry of the stack


def plant(u: Floats, members: Indices) -> Tree:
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
    room = 4 * depth + 4
    bounds = (np.zeros(2 * width), np.zeros(2 * width), np.full(2 * width, np.inf))
    return Tree(*bounds, first, leaf, np.zeros((room, 2), Index), np.zeros(room))


@helper
def _pull_up(tree: Tree, cell: int) -> bool:
    """Recompute a cell from its children, and say whether it changed."""
    left, right = np.uint64(2 * cell), np.uint64(2 * cell + 1)
    at = np.uint64(cell)
    cell_u, cell_v = max(tree.u[left], tree.u[right]), max(tree.v[left], tree.v[right])
    least_u = min(tree.least_u[left], tree.least_u[right])
    changed = (cell_u != tree.u[at]) | (cell_v != tree.v[at]) | (least_u != tree.least_u[at])
    tree.u[at], tree.v[at], tree.least_u[at] = cell_u, cell_v, least_u
    return changed


@kernel
def update(tree: Tree, nodes: Slots, u: Floats, weight: Floats, v: Floats) -> None:
    """The tree's u is the product of `u` and `weight`."""
    width = len(tree.u) // 2
    few = 32 * len(nodes) < width
    for node in nodes:
        leaf, weighted = tree.leaf[node], u[node] * weight[node]
        tree.u[leaf], tree.v[leaf], tree.least_u[leaf] = weighted, v[node], weighted
        at = np.int64(leaf)
        while few and at > 1 and _pull_up(tree, at >> 1):
            at >>= 1
    level = 0 if few else width >> 1
    while level:
        for cell in range(level, 2 * level):
            _pull_up(tree, cell)
        level >>= 1


@helper
def _merit(tree: Tree, directed: bool, a: int, b: int, floor: float) -> float:
    """The most that an edge from cell a to cell b can offer: in score, or else in earliness."""
    nodes, i, j = len(tree.leaf), tree.first[a], tree.first[b]
    bound = tree.u[a] * tree.v[b]
    if not directed:
        bound += tree.u[b] * tree.v[a]
        i, j = min(i, j), max(i, j)
    if (i == nodes) | (j == nodes) | (bound < floor):
        return -np.inf
    return bound if floor == _ANY_SCORE else -float(i * nodes + j)


@helper
def _should_split(tree: Tree, directed: bool, a: int, b: int) -> bool:
    """Whether a, rather than b, is the cell whose spread in u loosens their bound more."""
    width = len(tree.u) // 2
    if a >= width or b >= width or directed:
        return a < width
    slack_a = (tree.u[a] - tree.least_u[a]) * tree.v[b]
    slack_b = (tree.u[b] - tree.least_u[b]) * tree.v[a]
    return slack_a > slack_b or (slack_a == slack_b and a <= b)


@helper
def _push(tree: Tree, base: int, top: int, a: int, b: int, merit: float) -> None:
    """Their siblings stand from `base` on, and the most promising stays uppermost."""
    at = top
    while at > base and tree.merit[at - 1] > merit:
        tree.merit[at] = tree.merit[at - 1]
        tree.stack[at, 0], tree.stack[at, 1] = tree.stack[at - 1, 0], tree.stack[at - 1, 1]
        at -= 1
    tree.merit[at], tree.stack[at, 0], tree.stack[at, 1] = merit, a, b


@kernel
def search(
    tree: Tree, rows: Rows, present: Flags, directed: bool, tie: float
) -> tuple[int, int, int]:
    """The first latent edge within `tie` of the best, and how many pairs of cells were opened."""
    width = len(tree.u) // 2
    floor, best, best_a, best_b, opened = _ANY_SCORE, -np.inf, Index(0), Index(0), 0
    rival = -np.inf  # no other edge scores more
    for _ in range(2):  # for the best score, and then for the first edge that comes near it
        tree.merit[0], tree.stack[0, 0], tree.stack[0, 1] = np.inf, 1, 1
        top = 1
        while top > 0:
            top -= 1
            merit, a, b = tree.merit[top], tree.stack[top, 0], tree.stack[top, 1]
            if merit <= best:
                rival = max(rival, merit)
                continue
            opened += 1
            if a >= width and b >= width:
                if a != b and not has_arc(rows, present, tree.first[a], tree.first[b]):
                    rival, best, best_a, best_b = max(rival, best), merit, a, b
                continue
            base, split_a = top, _should_split(tree, directed, a, b)
            within = a == b and not directed  # then both split, into three distinct pairs
            for child in range(2 + within):
                part_a = Index(2 * a + (child & 1) if split_a else a)
                part_b = Index(2 * b + (child > 0) if within or not split_a else b)
                merit = _merit(tree, directed, part_a, part_b, floor)
                if merit > best:
                    _push(tree, base, top, part_a, part_b, merit)
                    top += 1
                else:
                    rival = max(rival, merit)
        floor = max(best, 0.0) * (1.0 - tie)
        if rival < floor:
            break
        best = _merit(tree, directed, best_a, best_b, floor)
    i, j = tree.first[best_a], tree.first[best_b]
    return (i, j, opened) if directed or i < j else (j, i, opened)
