"""The user's network and model laid over each other, with the nodes' values and groups."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from siree.api.clock import require_within_limits, start_on_clock
from siree.api.model import SIR, describe
from siree.api.node_columns import Grouping, NodeColumns
from siree.api.remarks import remark
from siree.core.dynamics import Dynamics
from siree.core.errors import counted, warn
from siree.core.network import Network, counted_edges
from siree.core.storable import Plain
from siree.core.values import Values
from siree.files.read import read_network

if TYPE_CHECKING:
    from siree.simulation.process import Process

_MANY_UNFINISHED = 0.05  # of the runs


@dataclass(frozen=True, eq=False)
class Scenario:
    network: Network
    model: SIR
    dynamics: Dynamics
    values: Values
    grouping: Grouping | None = None

    @classmethod
    def of(
        cls,
        graph: Any,
        model: SIR,
        *,
        value: Any = None,
        group: Any = None,
        default_seeds: bool = True,
    ) -> "Scenario":
        network = as_network(graph)
        if network.contacts is not None and isinstance(model, SIR):
            if model.start is not None:
                model = replace(model, start=start_on_clock(model.start, network.contacts))
            require_within_limits(model, network.contacts)
        dynamics = Dynamics.of(model, network, default_seeds=default_seeds)
        if table := model.nodes:
            remark(table.name, table.notes, table.doubts_in(network))
        columns = NodeColumns(network, model.nodes)
        return cls(network, model, dynamics, columns.values(value), columns.grouping(group))

    def to_plain(self) -> Plain:
        """For pickling. What can be worked out again is left out."""
        data: Plain = {"network": self.network, "model": self.model}
        if not self.values.count_nodes:
            data["values"] = self.values.by_node, self.values.unit
        if self.grouping is not None:
            data["grouping"] = tuple(self.grouping)
        return data

    @classmethod
    def from_plain(cls, data: Plain, *, default_seeds: bool = True) -> "Scenario":
        network, model = data["network"], data["model"]
        return cls(
            network,
            model,
            Dynamics.of(model, network, default_seeds=default_seeds),
            Values(*data["values"]) if "values" in data else Values.equal(len(network.labels)),
            Grouping(*data["grouping"]) if "grouping" in data else None,
        )

    @property
    def nodes(self) -> int:
        return self.network.number_of_nodes()

    @property
    def columns(self) -> NodeColumns:
        return NodeColumns(self.network, self.model.nodes)

    @property
    def process(self) -> "Process":
        """A new one each time, so that a result does not hold on to its memory."""
        from siree.simulation.selection import process_of

        return process_of(self.network, self.dynamics, self.values)

    @cached_property
    def r0(self) -> float:
        return self.dynamics.r0(self.network)

    @cached_property
    def description(self) -> str:
        facts = describe(self.model, self.network, self.dynamics)
        return f"{self.network_description}\n{', '.join(facts)}"

    @property
    def network_description(self) -> str:
        network, values = self.network, self.values
        parts = [counted(self.nodes, "node"), counted_edges(network)]
        if network.contacts is not None:
            parts.append(counted(len(network.contacts.time), "timed contact"))
        if not values.count_nodes:
            parts.append(f"counting {values.unit} ({values.total:,.10g} in all)")
        return ", ".join(parts)


def as_network(graph: Any) -> Network:
    return graph if isinstance(graph, Network) else read_network(graph)


def warn_if_cut_short(unfinished: int, runs: int) -> None:
    if unfinished > _MANY_UNFINISHED * runs:
        warn(
            f"{unfinished / runs:.0%} of the outbreaks were still going when the recording ended, "
            "so their sizes stop there; --repeat-every (`repeat_every=`) lets them run to their end"
        )
