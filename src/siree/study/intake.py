"""A network with all that its owner says of it, checked and put in a form that JSON can hold."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from siree.api.model import SIR
from siree.api.scenario import Scenario
from siree.core.network import Network
from siree.core.statistics import statistics
from siree.study import cache
from siree.study.parts import Part, packed

_log = logging.getLogger(__name__)


def network_part(
    name: str, network: Network, own: dict[str, Any], further_draws: Iterable[Network] = ()
) -> Part:
    """`own` may hold `seeds`, `immune`, and the files `candidates` and `node_table`."""
    for note in network.notes:
        _log.info("%s: %s", name, note)
    for doubt in network.doubts:
        _log.warning("%s: %s", name, doubt)
    files = {key: cache.unchanged(own[key]) for key in ("candidates", "node_table") if key in own}
    listed = {key: own[key] for key in ("seeds", "immune") if key in own}
    period = None if network.contacts is None else 1  # timed contacts need one, and any will do
    model = SIR(transmission=1, infectious_period=period, nodes=files.get("node_table"), **listed)
    # An unknown node is named here, and not by every experiment.
    scenario = Scenario.of(network, model)
    part = {
        "rows": [{"network": name, **statistics(network)}],
        "draws": [packed(_with_text_labels(draw)) for draw in (network, *further_draws)],
        "node_table": packed(model.nodes),
        "seeds": own.get("seeds"),
        "immune": own.get("immune", []),
        "candidates": None,
    }
    if "candidates" in files:
        part["candidates"] = _candidates(scenario, files["candidates"])
        # A study reads the file itself, for any prices in it.
        part["candidates_file"] = files["candidates"].name, packed(files["candidates"].read_bytes())
    return part


def _with_text_labels(network: Network) -> Network:
    return replace(network, labels=[str(label) for label in network.labels], original=None)


def _candidates(scenario: Scenario, file: Path) -> str:
    # These load Numba, which takes as long as all the rest of the job.
    from siree.api.allowed_items import allowed_items
    from siree.planning.actions.add_edges import ADD_EDGES

    allowed = allowed_items(scenario, ADD_EDGES, file)
    return packed((allowed.items, allowed.weights))
