"""A network with all that its owner says of it, checked and put in a form that JSON can hold."""

import logging
from pathlib import Path
from typing import Any

from siree.api.allowed_items import allowed_items
from siree.api.model import SIR
from siree.api.scenario import Scenario
from siree.core.errors import InputError
from siree.core.network import Network
from siree.core.statistics import statistics
from siree.planning.actions.add_edges import ADD_EDGES
from siree.study import cache
from siree.study.parts import NODE_COLUMNS, Part

_log = logging.getLogger(__name__)


def unchanged(file: dict[str, str]) -> Path:
    """The path of a user's file, which must still have the checksum that the run began with."""
    if cache.checksum(path := Path(file["path"])) != file["sha256"]:
        raise InputError(f"{path} has changed since this run began; run again")
    return path


def network_part(name: str, network: Network, own: dict[str, Any]) -> Part:
    """`own` may hold `seeds`, `immune`, and the files `candidates` and `node_table`."""
    for note in network.notes:
        _log.info("%s: %s", name, note)
    for doubt in network.doubts:
        _log.warning("%s: %s", name, doubt)
    files = {key: unchanged(own[key]) for key in ("candidates", "node_table") if key in own}
    listed = {key: own[key] for key in ("seeds", "immune") if key in own}
    model = SIR(transmission=1, nodes=files.get("node_table"), **listed)
    # An unknown node is named here, and not by every experiment.
    allowed = allowed_items(Scenario.of(network, model), ADD_EDGES, files.get("candidates"))
    part = {
        "rows": [{"network": name, **statistics(network)}],
        "labels": [str(label) for label in network.labels],
        "pairs": _listed(network.pairs),
        "directed": network.directed,
        "weighting": network.weighting,
        "weights": _listed(network.weights),
        "seeds": own.get("seeds"),
        "immune": own.get("immune", []),
        "candidates": _listed(allowed.items),
        "candidate_weights": _listed(allowed.weights),
    }
    if table := model.nodes:
        columns = {column: _listed(getattr(table, column)) for column in NODE_COLUMNS}
        part["node_table"] = {"name": table.name, "labels": list(map(str, table.labels)), **columns}
    return part


def _listed(values: Any) -> list[float] | None:
    return None if values is None else values.ravel().tolist()
