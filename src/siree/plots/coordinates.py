"""The user's own places for the nodes: given by label, or found among the nodes' attributes."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from siree.core.errors import InputError, warn
from siree.core.network import Network, position_of
from siree.core.node_table import NodeTable
from siree.core.pairs import Floats, Indices
from siree.files.nodes import node_attribute

_ON_A_PLANE = (("x", "y"),)
_ON_THE_GLOBE = (("lon", "lat"), ("lng", "lat"), ("long", "lat"), ("longitude", "latitude"))
# NetworkX and Graphviz have pos, graph-tool _pos, GEXF viz and GML graphics.
_POINTS = ("pos", "_pos", "position", "coordinates", "viz", "graphics")
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_HIGHEST_LATITUDE = 80


class Coordinates(NamedTuple):
    points: Floats
    # The length on the page of a unit of y, for one of x. With None the points fill the panel.
    aspect: float | None = 1


def users_coordinates(
    network: Network, table: NodeTable | None, nodes: Indices, positions: Any
) -> Coordinates | None:
    if positions is None:
        return _stored(network, table, nodes)
    return None if positions is False else _given(network, nodes, positions)


def _given(network: Network, nodes: Indices, positions: Any) -> Coordinates:
    """From a mapping by label, which may also hold labels that the network lacks."""
    if not hasattr(positions, "items"):
        raise InputError("positions must map each node to its x and y, as in {'ann': (0, 1)}")
    by_node = {position_of(network, label): place for label, place in positions.items()}
    points = []
    for node in nodes.tolist():
        label = network.labels[node]
        if node not in by_node:
            raise InputError(f"positions has no entry for node {label!r}")
        if (point := _point(by_node[node])) is None:
            raise InputError(
                f"the position of node {label!r} must be two finite numbers, not {by_node[node]!r}"
            )
        points.append(point)
    return Coordinates(np.array(points))


def _stored(network: Network, table: NodeTable | None, nodes: Indices) -> Coordinates | None:
    """The first attributes that give every one of the `nodes` a place, and not all the same."""
    unused = None
    for cells, in_degrees in _possible_columns(network, table):
        found = [_point(cells[node]) for node in nodes.tolist()]
        if 0 < (lacking := found.count(None)) < len(found):
            example = network.labels[nodes[found.index(None)]]
            unused = (
                f"{lacking:,} of the {len(found):,} nodes drawn, such as {example!r}, lack them"
            )
        if lacking or len(set(found)) == 1:
            continue
        points = np.array(found)
        latitude = min(abs(points[:, 1].mean()), _HIGHEST_LATITUDE) if in_degrees else 0
        return Coordinates(points, 1 / math.cos(math.radians(latitude)))
    if unused:
        warn(f"the drawing cannot use the nodes' coordinates, as {unused}")
    return None


def _possible_columns(
    network: Network, table: NodeTable | None
) -> Iterator[tuple[list[Any], bool]]:
    """A cell for each node, and whether the cells are longitudes and latitudes."""
    for names in (*_ON_A_PLANE, *_ON_THE_GLOBE):
        x, y = (node_attribute(network, table, name) for name in names)
        if x is not None and y is not None:
            yield list(zip(x, y, strict=True)), names in _ON_THE_GLOBE
    for name in _POINTS:
        if (cells := node_attribute(network, table, name)) is not None:
            yield cells, False


def _point(cell: Any) -> tuple[float, float] | None:
    """From numbers, text that lists them, or a record with x and y. A third number is ignored."""
    try:
        if isinstance(cell, Mapping):
            record = cell.get("position", cell)
            cell = record["x"], record["y"]
        elif isinstance(cell, str):
            cell = _NUMBER.findall(cell)
        x, y, *_ = map(float, cell)
    except (KeyError, TypeError, ValueError):
        return None
    return (x, y) if math.isfinite(x) and math.isfinite(y) else None
