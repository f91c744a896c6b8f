"""The public model, and the words in which a summary describes it."""

from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from siree.api.clock import require_moment
from siree.api.node_columns import as_mapping_if_view, is_mapping
from siree.core.contacts import Contacts
from siree.core.dynamics import Dynamics
from siree.core.errors import InputError, counted
from siree.core.model import Model
from siree.core.network import Network
from siree.core.node_table import NodeTable
from siree.core.storable import Plain, Storable
from siree.core.times import show_length, show_time
from siree.core.timing import Timing
from siree.files.nodes import as_node_table

FACTORS = ("susceptibility", "infectiousness")


@dataclass(frozen=True, kw_only=True)
class SIR(Model, Storable):
    """How something spreads, and where it starts.

    On a fixed network time moves in steps. In each, an infected node infects each susceptible
    neighbour with probability λ, and then recovers with probability γ. On a network read with
    ``timed=True``, each contact is one chance λ to transmit, and a node that is infected at time t
    is infectious during (t + L, t + L + D], where L and D are exponential.

    Parameters
    ----------
    transmission : float, optional
        λ, for one step along one edge, or for one contact. Give this, `r0` or `beta`.
    recovery : float, default 0.5
        γ, on a fixed network. `infectious_period` may replace it.
    seed_fraction : float, optional
        The chance that each node, independently, is a seed. It is 0.05 if nothing names a seed.
    seeds : list of labels, optional
        The nodes from which every outbreak starts.
    immune : list of labels, optional
        Nodes that are never infected.
    nodes : path, DataFrame or mapping, optional
        Single nodes' own ``recovery``, ``seed`` (a probability) or ``immune``: a table with those
        columns and ``node``, or a mapping such as ``{"ann": {"recovery": 0.1}}``. A node's own
        values replace `recovery` and `seed_fraction`, and `seeds` always start.
    r0 : float, optional
        The mean number infected by a case that was itself infected by a neighbour, were nobody
        immune. λ is then solved for on each network.
    infectious_period : float, str or timedelta, optional
        The mean of D: a duration such as ``"90s"``, ``"20min"``, ``"36h"`` or ``"3d"``, or a number
        in the unit of the contacts' times. On a fixed network it counts steps, and is 1 / γ.
    latent_period : float, str or timedelta, optional
        The mean of L, which is 0 by default. For timed contacts only.
    start : float, str or datetime, optional
        When the seeds are infected: a number, or a date such as ``"2024-03-01 08:00"`` if the
        times are dates. It may be spelt as in the file. By default it is drawn anew for each
        outbreak, between the first and the last contact. For timed contacts only.
    repeat_every : float, str or timedelta, optional
        The time after which every contact happens again, at least as long as the recording. By
        default an outbreak ends with the recording. For timed contacts only.
    seed_count : int, optional
        Start each outbreak from exactly so many nodes, drawn at random among all. One that is
        immune or removed starts nothing.
    node_column : str or int, optional
        The column of `nodes` that holds the labels, by name or by number counted from 1.
    beta : float, optional
        The paper's β, on a fixed network. `transmission` is then βγ, with the model's own γ and not
        that of any single node.
    deadline : float, str or timedelta, optional
        Count only the infections up to this time after the start: in steps, with the seeds at step
        0, or such as ``"14d"`` for timed contacts.
    susceptibility, infectiousness : str or mapping, optional
        Factors from 0 to 1 on each try at a node, and by it: the name of an attribute, or a mapping
        such as ``{"ann": 0.5}``. A node with no entry has 1. They apply after `r0` has set λ.

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=0.2, seeds=["ann"])
    >>> model.recovery
    0.5
    >>> flu = siree.SIR(r0=2, infectious_period="3d", latent_period="36h", seed_count=1)

    `dataclasses.replace` makes a variation, in which a new value displaces its alternative.

    >>> from dataclasses import replace
    >>> known = replace(flu, transmission=0.002, seeds=["ann"])
    >>> known.r0 is None and known.seed_count is None
    True
    """

    nodes: Any = None
    node_column: str | int | None = None

    def __post_init__(self, _sources: dict[str, str] | None) -> None:
        if self.nodes is not None:
            vars(self)["nodes"] = as_node_table(self.nodes, self.node_column)
        elif self.node_column is not None:
            raise InputError("--node-column has no effect without --nodes")
        if isinstance(self.start, str):
            require_moment(self.start)
        for name in FACTORS:
            given = getattr(self, name)
            if given is not None and not isinstance(given, str):
                if not is_mapping(given := as_mapping_if_view(given)):
                    raise InputError(f"{name} must name an attribute or map labels, not {given!r}")
                vars(self)[name] = dict(given.items())
        super().__post_init__(_sources)

    def _to_plain(self) -> Plain:
        given = (field.name for field in fields(self) if not self._is_default(field.name))
        data = {name: getattr(self, name) for name in given}
        if table := self.nodes:
            notes = list(map(str, table.notes))
            data["nodes"] = vars(table) | {"attributes": dict(table.attributes), "notes": notes}
        return data

    @classmethod
    def _from_plain(cls, data: Plain) -> Self:
        if table := data.get("nodes"):
            data = data | {"nodes": NodeTable(**table)}
        return cls(**data)


def describe(model: Model, network: Network, dynamics: Dynamics) -> list[str]:
    """The facts that a summary states of the model."""
    as_given = model.r0 is None and model.beta is None
    chance = model.transmission if as_given else f"{dynamics.transmission:.4g}"
    if network.weighting == "cascade":
        facts = [f"transmission 1 / in-degree ({chance} on any new edge)"]
    elif network.weighting == "probability":
        facts = [f"transmission by weight ({chance} on any new edge)"]
    elif network.weighting == "contacts" or network.contacts is not None:
        facts = [f"transmission {chance} per contact"]
    else:
        facts = [f"transmission {chance}"]
    if dynamics.timing is not None and network.contacts is not None:
        facts += _timing_facts(dynamics.timing, network.contacts)
    elif model.recovery is not None:
        facts.append(f"recovery {model.recovery}")
    else:
        facts.append(f"infectious for {model.infectious_period} steps")
    if model.beta is not None:
        facts.append(f"beta {model.beta}")
    facts.append(f"R0 {dynamics.r0(network):.3g}")
    if dynamics.has_factors:
        names = [name for name in FACTORS if getattr(dynamics, name) is not None]
        facts.append(
            f"R {dynamics.r_with_factors(network):.3g} with the nodes' {' and '.join(names)}"
        )
    if model.seed_fraction is not None and dynamics.seed.any():
        facts.append(f"seed fraction {model.seed_fraction}")
    if model.seeds is not None:
        facts.append(counted(len(set(model.seeds)), "known seed"))
    if model.seed_count is not None:
        facts.append(counted(model.seed_count, "random seed"))
    if table := model.nodes:
        stated = int((~np.isnan(table.recovery) | ~np.isnan(table.seed)).sum())
        if stated:
            facts.append(f"own recovery or seed chance for {counted(stated, 'node')}")
    if immune := int(dynamics.immune.sum()):
        facts.append(f"{immune:,} immune")
    if model.deadline is not None:
        facts.append(f"counted for {show_length_on(network, dynamics.deadline)}")
    return facts


def show_length_on(network: Network, length: float) -> str:
    if network.contacts is None:
        return counted(int(length), "step")
    return show_length(length, network.contacts)


def _timing_facts(timing: Timing, contacts: Contacts) -> list[str]:
    facts = [f"infectious for {show_length(timing.infectious_period, contacts)}"]
    if timing.latent_period:
        facts.insert(0, f"latent for {show_length(timing.latent_period, contacts)}")
    if timing.repeat_every is not None:
        facts.append(f"repeated every {show_length(timing.repeat_every, contacts)}")
    if timing.start is None:
        return [*facts, "from a random time"]
    return [*facts, f"from {show_time(timing.start, contacts)}"]
