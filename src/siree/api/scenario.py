"""The user's network and model laid over each other, with the nodes' values and groups."""

from dataclasses import asdict, dataclass, replace
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from siree.api.clock import require_within_limits, start_on_clock
from siree.api.model import FACTORS, SIR, describe
from siree.api.node_columns import Grouping, NodeColumns
from siree.api.remarks import remark
from siree.core.defaults import LARGE_OUTBREAK
from siree.core.dynamics import Dynamics
from siree.core.errors import InputError, counted, warn
from siree.core.intervention import REMOVAL, Intervention
from siree.core.network import Network, counted_edges
from siree.core.pairs import Indices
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
    large: float = LARGE_OUTBREAK  # the share of the total value from which an outbreak is large

    @classmethod
    def of(
        cls,
        graph: Any,
        model: SIR,
        *,
        value: Any = None,
        group: Any = None,
        large: float = LARGE_OUTBREAK,
        default_seeds: bool = True,
    ) -> "Scenario":
        network = as_network(graph)
        require_share("the share of a large outbreak", large)
        if network.contacts is not None and isinstance(model, SIR):
            if model.start is not None:
                model = replace(model, start=start_on_clock(model.start, network.contacts))
            require_within_limits(model, network.contacts)
        dynamics = Dynamics.of(model, network, default_seeds=default_seeds)
        if table := model.nodes:
            remark(table.name, table.notes, table.doubts_in(network))
        columns = NodeColumns(network, model.nodes)
        values, grouping = columns.values(value), columns.grouping(group)
        return cls(network, model, dynamics, values, grouping, float(large))._with_factors()

    def _with_factors(self) -> "Scenario":
        """They come after λ, so that an R0 does not cancel them."""
        factors: dict[str, Any] = {
            name: self.columns.factors(name, getattr(self.model, name)) for name in FACTORS
        }
        return replace(self, dynamics=replace(self.dynamics, **factors))

    def to_plain(self) -> Plain:
        """For pickling. What can be worked out again is left out, but for the λ of an R0."""
        data: Plain = {"network": self.network, "model": self.model}
        if self.model.r0 is not None:
            data["transmission"] = self.dynamics.transmission
        if not self.values.count_nodes:
            data["values"] = self.values.by_node, self.values.unit
        if self.grouping is not None:
            data["grouping"] = tuple(self.grouping)
        if self.large != LARGE_OUTBREAK:
            data["large"] = self.large
        if self.dynamics.intervention != REMOVAL:
            data["intervention"] = asdict(self.dynamics.intervention)
        return data

    @classmethod
    def from_plain(cls, data: Plain, *, default_seeds: bool = True) -> "Scenario":
        network, model = data["network"], data["model"]
        transmission = data.get("transmission")
        scenario = cls(
            network,
            model,
            Dynamics.of(model, network, default_seeds=default_seeds, transmission=transmission),
            Values(*data["values"]) if "values" in data else Values.equal(len(network.labels)),
            Grouping(*data["grouping"]) if "grouping" in data else None,
            data.get("large", LARGE_OUTBREAK),
        )
        return scenario._with_factors().under(Intervention(**data.get("intervention", {})))

    def under(self, intervention: Intervention) -> "Scenario":
        return replace(self, dynamics=replace(self.dynamics, intervention=intervention))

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

    def large_chance(self, sizes: Indices, share: float | None = None) -> Any:
        """The share of the runs, along the last axis, that reach a `share` of the total value."""
        least = self.large if share is None else share
        least = require_share("the share of a large outbreak", least)
        return np.mean(sizes / self.values.fixed_point_total >= least, axis=-1)

    @property
    def large_amount(self) -> str:
        return f"{100 * self.large:.6g}% of the {self.values.unit}"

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


def require_share(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"{name} must be from 0 to 1, not {value!r}")
    return float(value)


def warn_if_cut_short(unfinished: int, runs: int) -> None:
    if unfinished > _MANY_UNFINISHED * runs:
        warn(
            f"{unfinished / runs:.0%} of the outbreaks were still going when the recording ended, "
            "so their sizes stop there; --repeat-every (`repeat_every=`) lets them run to their end"
        )
