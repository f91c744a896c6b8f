"""The user's network and model, laid over each other."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from siree.api.model import SIR
from siree.core.dynamics import Dynamics
from siree.core.errors import warn
from siree.core.network import Network, counted
from siree.files.read import read_network

NOTES = logging.getLogger("siree")  # routine remarks, which the command prints


@dataclass(frozen=True, eq=False)
class Problem:
    network: Network
    model: SIR
    dynamics: Dynamics

    @classmethod
    def of(cls, graph: Any, model: SIR) -> "Problem":
        network = as_network(graph)
        dynamics = Dynamics.of(model, network)
        if table := model.nodes:
            remark(table.name, table.notes, table.doubts)
        return cls(network, model, dynamics)

    @property
    def nodes(self) -> int:
        return self.network.number_of_nodes()

    def __str__(self) -> str:
        network, model = self.network, self.model
        edges = counted(network.number_of_edges(), "directed edge" if network.directed else "edge")
        transmission = {
            None: f"transmission {model.transmission}",
            "contacts": f"transmission {model.transmission} per contact",
            "probability": f"transmission by weight (otherwise {model.transmission})",
            "cascade": f"transmission 1 / in-degree (otherwise {model.transmission})",
        }[network.weighting]
        facts = [transmission, f"recovery {model.recovery}"]
        if model.seed_fraction is not None:
            facts.append(f"seed fraction {model.seed_fraction}")
        if model.seeds is not None:
            facts.append(counted(len(set(model.seeds)), "known seed"))
        if model.nodes:
            facts.append(f"own values for {counted(len(model.nodes.labels), 'node')}")
        if immune := int(self.dynamics.immune.sum()):
            facts.append(f"{immune:,} immune")
        return f"{counted(self.nodes, 'node')}, {edges}; {', '.join(facts)}"


def as_network(graph: Any) -> Network:
    return graph if isinstance(graph, Network) else read_network(graph)


def remark(name: object, notes: Iterable[str], doubts: Iterable[str]) -> None:
    if said := "; ".join(notes):
        NOTES.info("%s: %s", name, said)
    for doubt in doubts:
        warn(f"{name}: {doubt}")
