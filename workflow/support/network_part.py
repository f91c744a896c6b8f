"""A network as a part, on its way from the step that gets it to the experiments."""

import sys
from typing import Any

from siree.network import Indices, Network, as_pairs, statistics
from siree.study.case import Case
from support.step import Step


def write_network(
    job: Step, network: Network, origin: dict[str, Any], candidates: Indices | None = None
) -> None:
    name = job.wildcards.network
    for note in network.notes:
        print(f"{name}: {note}", file=sys.stderr)
    job.provenance["datasets"][name] = origin | {"notes": network.notes}
    job.write_part(
        [{"network": name, **statistics(network)}],
        labels=[str(label) for label in network.labels],
        pairs=network.pairs.ravel().tolist(),
        candidates=None if candidates is None else candidates.ravel().tolist(),
    )


def read_case(job: Step) -> Case:
    part = job.read(job.input.network)
    network = Network(part["labels"], as_pairs(part["pairs"]))
    candidates = None if part["candidates"] is None else as_pairs(part["candidates"])
    return Case(job.wildcards.network, network, candidates, **job.settings["case"])
