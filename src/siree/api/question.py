"""One question for a strategy to answer, and the simulation that judges any answer to it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from siree.api.allowed_items import AllowedItems, allowed_items
from siree.api.intervention import with_intervention
from siree.api.model import SIR
from siree.api.run_settings import RunSettings
from siree.api.scenario import Scenario
from siree.core import defaults
from siree.core.errors import InputError, require_available, require_count, warn
from siree.core.model import require_amount
from siree.core.network import Network
from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress, silent
from siree.core.storable import Plain
from siree.planning.actions.base import Action
from siree.planning.actions.catalogue import ACTIONS
from siree.planning.judging import judge
from siree.planning.objective import Objective, Prices
from siree.planning.strategies.registry import Strategy
from siree.planning.task import Task
from siree.simulation.process import Process
from siree.simulation.simulator import Outcomes, Variants

_OPTIONS = (
    *("candidates", "among", "cost", "value", "group", "large", "effort", "runs", "threads"),
    *("efficacy", "onward_efficacy", "delay", "trigger"),
)


def options_among(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a public function's `arguments` that it hands to `Question.of` as they are."""
    return {name: arguments[name] for name in _OPTIONS if name in arguments}


@dataclass(frozen=True, eq=False)
class Question:
    scenario: Scenario
    action: Action
    budget: float  # a number of items, or money if they have prices
    allowed: AllowedItems
    effort: int
    settings: RunSettings

    @classmethod
    def of(
        cls,
        graph: Any,
        model: SIR,
        action: Action,
        budget: float,
        *,
        rng: np.random.Generator,
        candidates: Any = None,
        among: Any = None,
        cost: Any = None,
        value: Any = None,
        group: Any = None,
        effort: int = defaults.EFFORT,
        runs: int | None = None,
        threads: int | None = None,
        large: float = defaults.LARGE_OUTBREAK,
        **intervention: Any,
    ) -> "Question":
        if cost is None:
            require_count("budget", budget, 0, defaults.MAX_BUDGET)
        else:
            require_amount("budget", budget)
        require_count("effort", effort, 0, defaults.MAX_EFFORT)
        scenario = Scenario.of(
            graph, model, value=value, group=group, large=large, default_seeds=action.default_seeds
        )
        scenario = with_intervention(scenario, action, **intervention)
        action.require_meaningful(scenario.process)
        _warn_if_prices_are_weights(scenario.network, cost)
        runs = scenario.process.affordable_runs() if runs is None else runs
        settings = RunSettings.of(runs, rng, threads)
        allowed = allowed_items(scenario, action, candidates, among, cost)
        budget = int(budget) if cost is None else float(budget)
        question = cls(scenario, action, budget, allowed, int(effort), settings)
        return question.with_weights(allowed.items, allowed.weights)

    def to_plain(self) -> Plain:
        items, weights, prices = self.allowed
        data: Plain = {"action": self.action.name, "budget": self.budget, "effort": self.effort}
        data |= {"candidates": items, "candidate_weights": weights}
        if prices is not None:
            data["prices"] = prices.amounts, prices.unit
        return data | self.scenario.to_plain() | self.settings.to_plain()

    @classmethod
    def from_plain(cls, data: Plain) -> "Question":
        action = ACTIONS[data["action"]]
        scenario = Scenario.from_plain(data, default_seeds=action.default_seeds)
        items, weights, prices = data["candidates"], data["candidate_weights"], None
        if "prices" in data:
            prices = Prices(scenario.network, action.kind, items, *data["prices"])
        allowed, settings = AllowedItems(items, weights, prices), RunSettings.from_plain(data)
        question = cls(scenario, action, data["budget"], allowed, data["effort"], settings)
        return question.with_weights(items, weights)

    def with_weights(self, edges: Indices | None, weights: Floats | None) -> "Question":
        """The same question, in which some new edges have weights of their own."""
        if edges is None or weights is None:
            return self
        dynamics = self.scenario.dynamics.with_weights(self.scenario.network, edges, weights)
        return replace(self, scenario=replace(self.scenario, dynamics=dynamics))

    @property
    def objective(self) -> Objective:
        values = self.scenario.values
        return Objective(self.budget, None if values.count_nodes else values, self.allowed.prices)

    def require_spendable(self) -> None:
        """Refuse a budget of more items than there are, or of less money than any one costs."""
        network, (items, _, prices) = self.scenario.network, self.allowed
        if prices is None:
            action, dynamics = self.action, self.scenario.dynamics
            available = action.count_possible(network, dynamics) if items is None else len(items)
            described = action.describe_limit(network, available, listed=items is not None)
            require_available(int(self.budget), available, described)
        elif not len(prices.amounts):
            raise InputError(f"there is no {self.action.kind.noun} that can be chosen")
        elif not self.objective.most_items:
            raise InputError(
                f"the budget of {self.budget:,.10g} is below every price: "
                f"the lowest is {prices.amounts.min():,.10g}"
            )

    def task(self, rng: np.random.Generator, progress: Progress = silent) -> Task:
        return Task(
            self.scenario.network,
            self.scenario.dynamics,
            self.action,
            self.objective,
            self.allowed.items,
            rng,
            self.effort,
            progress,
            self.settings.threads,
        )

    def draws(
        self, strategy: Strategy, progress: Progress = silent, rounds: int = 1
    ) -> list[Indices]:
        """The strategy's plan; or for a random one, the plans of so many rounds of judging."""
        if not strategy.is_random:
            return [strategy(self.task(self.settings.rng(), progress))]
        streams = self.settings.rng().spawn(rounds * defaults.RANDOM_DRAWS)
        return [strategy(self.task(stream)) for stream in streams]

    def judge(
        self,
        plans: Sequence[Indices],
        runs: int | None = None,
        *,
        rng: np.random.Generator | None = None,
        count_hits: bool = False,
        progress: Progress = silent,
    ) -> Outcomes:
        """The same outbreaks under each plan. Without `rng`, they are the same at every call."""
        scenario, settings = self.scenario, self.settings
        return judge(
            scenario.network,
            scenario.dynamics,
            self.action,
            plans,
            settings.runs if runs is None else runs,
            rng or settings.rng(),
            values=scenario.values,
            count_hits=count_hits,
            threads=settings.threads,
            progress=progress,
        )

    def in_force(self, process: Process, plan: Indices) -> Variants:
        """The single variant in which the plan is carried out."""
        network, dynamics = process.network, process.dynamics
        arcs, items = self.action.with_items(process.arcs, network, dynamics, plan)
        variant = Variants.only(arcs)
        return variant if self.action.opens_arcs else variant._replace(shut=items.slot)

    def weights_of(self, plan: Indices) -> Floats | None:
        """The weights that the candidates give to the plan's new edges."""
        items, weights, _ = self.allowed
        if items is None or weights is None:
            return None
        keys, network = self.action.kind.keys, self.scenario.network
        return weights[np.searchsorted(keys(network, items), keys(network, plan))]

    def warn_if_objective_ignored(self, name: str, strategy: Strategy) -> None:
        if strategy.heeds_objective:
            return
        if self.objective.values is not None:
            warn(f"{name} cannot use the nodes' values: it chooses as if all were equal")
        if self.objective.prices is not None:
            warn(f"{name} cannot weigh costs: it takes what it can afford, in its own order")
        dynamics = self.scenario.dynamics
        ignored = {
            "the deadline": dynamics.deadline < math.inf,
            "that the plan is partial or late": not dynamics.intervention.is_removal,
            "the nodes' susceptibility or infectiousness": dynamics.has_factors,
        }
        if named := [thing for thing, applies in ignored.items() if applies]:
            warn(f"{name} cannot take into account {', or '.join(named)}; only its judging does")


def _warn_if_prices_are_weights(network: Network, cost: Any) -> None:
    """The weights may serve as prices too, but a price that was read as a weight is a mistake."""
    if network.weights is None or not isinstance(cost, str) or cost != network.attributes.weight:
        return
    if cost.lower() not in ("weight", "contacts", "count", "probability"):
        warn(
            f"the column {cost!r} is both the cost and the network's weights; if it holds "
            "only prices, read the network with --weight-column none (`weight_column='none'`)"
        )
