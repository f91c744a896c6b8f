"""Kernels that find the non-adjacent pair with the highest u_i·v_j + u_j·v_i, for u, v ≥ 0.

Nodes are the leaves of a binary tree whose cells hold the largest u and v below them. Two cells
then bound the score of every pair between them, and a depth-first search opens only the pairs of
cells that could beat the best so far. It is exact for any order of leaves, and quick when they are
roughly sorted by u.
"""

from typing import NamedTuple

import numpy as np

from siree.adjacency import Rows, Slots, adjacent
from siree.jit import helper, kernel
from siree.network import Floats, Indices

ANY_SCORE = -1.0


class Tree(NamedTuple):
    """Cell 1 is the root, cell c has the children 2c and 2c + 1, and the upper half are leaves."""

    u: Floats
    v: Floats
    least_u: Floats
    first: Indices  # the lowest node number in the cell, or the number of nodes if it is empty
    leaf: Indices  # the cell of each node
    stack: Indices  # pairs of cells that the search has yet to open
    merit: Floats  # of each entry of the stack


def plant(u: Floats, v: Floats) -> Tree:
    nodes = len(u)
    depth = (nodes - 1).bit_length()
    width = 1 << depth
    order = np.argsort(u)
    first = np.full(2 * width, nodes)
    first[width : width + nodes] = order
    for level in reversed(range(depth)):
        below = first[2 << level : 4 << level]
        first[1 << level : 2 << level] = np.minimum(below[::2], below[1::2])
    leaf = np.empty(nodes, np.int64)
    leaf[order] = width + np.arange(nodes)
    room = 4 * depth + 4
    tree = Tree(
        u=np.zeros(2 * width),
        v=np.zeros(2 * width),
        least_u=np.full(2 * width, np.inf),
        first=first,
        leaf=leaf,
        stack=np.zeros((room, 2), np.int64),
        merit=np.zeros(room),
    )
    update(tree, np.arange(nodes, dtype=np.uint32), u, v)
    return tree


@helper
def _pull_up(tree: Tree, cell: int) -> bool:
    """Recompute a cell from its children, and say whether it changed."""
    cell_u = max(tree.u[2 * cell], tree.u[2 * cell + 1])
    cell_v = max(tree.v[2 * cell], tree.v[2 * cell + 1])
    least_u = min(tree.least_u[2 * cell], tree.least_u[2 * cell + 1])
    changed = (cell_u != tree.u[cell]) | (cell_v != tree.v[cell]) | (least_u != tree.least_u[cell])
    tree.u[cell], tree.v[cell], tree.least_u[cell] = cell_u, cell_v, least_u
    return changed


@kernel
def update(tree: Tree, nodes: Slots, u: Floats, v: Floats) -> None:
    width = len(tree.u) // 2
    few = 16 * len(nodes) < width
    for node in nodes:
        cell = tree.leaf[node]
        tree.u[cell], tree.v[cell], tree.least_u[cell] = u[node], v[node], u[node]
        while few and cell > 1 and _pull_up(tree, cell // 2):
            cell //= 2
    if not few:
        for cell in range(width - 1, 0, -1):
            _pull_up(tree, cell)


@helper
def _merit(tree: Tree, a: int, b: int, floor: float) -> float:
    """The most that a pair from the cells a and b can offer: in score, or else in earliness."""
    nodes = len(tree.leaf)
    low, high = min(tree.first[a], tree.first[b]), max(tree.first[a], tree.first[b])
    bound = tree.u[a] * tree.v[b] + tree.u[b] * tree.v[a]
    if high == nodes or bound < floor:
        return -np.inf
    return bound if floor == ANY_SCORE else -float(low * nodes + high)


@helper
def _should_split(tree: Tree, a: int, b: int) -> bool:
    """Whether a, rather than b, is the cell whose spread in u loosens their bound more."""
    width = len(tree.u) // 2
    if a >= width or b >= width:
        return a < width
    slack_a = (tree.u[a] - tree.least_u[a]) * tree.v[b]
    slack_b = (tree.u[b] - tree.least_u[b]) * tree.v[a]
    return slack_a > slack_b or (slack_a == slack_b and a <= b)


@helper
def _push(tree: Tree, base: int, top: int, a: int, b: int, floor: float, best: float) -> int:
    """Stack a and b if they could beat `best`, and return the new top.

    Their siblings stand from `base` on, and the most promising stays uppermost.
    """
    merit = _merit(tree, a, b, floor)
    if merit <= best:
        return top
    at = top
    while at > base and tree.merit[at - 1] > merit:
        tree.merit[at] = tree.merit[at - 1]
        tree.stack[at, 0], tree.stack[at, 1] = tree.stack[at - 1, 0], tree.stack[at - 1, 1]
        at -= 1
    tree.merit[at], tree.stack[at, 0], tree.stack[at, 1] = merit, a, b
    return top + 1


@kernel
def search(tree: Tree, rows: Rows, floor: float) -> tuple[int, int, int]:
    """A best latent pair if `floor` is ANY_SCORE, else the first that scores at least `floor`.

    Also returns how many pairs of cells were opened.
    """
    width = len(tree.u) // 2
    best, best_i, best_j = -np.inf, -1, -1
    tree.merit[0], tree.stack[0, 0], tree.stack[0, 1] = np.inf, 1, 1
    top, opened = 1, 0
    while top > 0:
        top -= 1
        merit, a, b = tree.merit[top], tree.stack[top, 0], tree.stack[top, 1]
        if merit <= best:
            continue
        opened += 1
        if a >= width and b >= width:
            if a != b and not adjacent(rows, tree.first[a], tree.first[b]):
                best, best_i, best_j = merit, tree.first[a], tree.first[b]
            continue
        if not _should_split(tree, a, b):
            a, b = b, a
        base = top
        for child in range(2 * a, 2 * a + 2):
            top = _push(tree, base, top, child, child if a == b else b, floor, best)
        if a == b:
            top = _push(tree, base, top, 2 * a, 2 * a + 1, floor, best)
    return min(best_i, best_j), max(best_i, best_j), opened
