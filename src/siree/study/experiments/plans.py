"""The plans that strategies make in a case. None is made twice."""

from collections.abc import Iterable
from typing import Any

from siree.core.pairs import Indices, as_pairs
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.base import Action
from siree.planning.objective import Objective
from siree.planning.strategies.registry import strategies_for
from siree.planning.task import CachedPlan, Task
from siree.study.case import Case


class Plans:
    """`records` are plans of edges that were made earlier for the same network and budget.

    The `budget` is by default the case's edges to add. Plans that will only be judged whole need
    not be `ordered`, which saves time.
    """

    def __init__(
        self,
        case: Case,
        records: Iterable[dict[str, Any]] = (),
        action: Action = ADD_EDGES,
        *,
        budget: int | None = None,
        ordered: bool = True,
    ) -> None:
        self.case, self.action, self._ordered = case, action, ordered
        self._budget = case.edges_to_add if budget is None else budget
        self._strategies = strategies_for(action)
        self._made: dict[tuple[str, float | None], list[CachedPlan]] = {
            (record["strategy"], None): [
                CachedPlan(as_pairs(plan), record["work"]) for plan in record["plans"]
            ]
            for record in records
        }

    def of(self, name: str, beta: float) -> list[Indices]:
        """One plan or, for a random baseline, several to be averaged."""
        if (key := self._key(name, beta)) not in self._made:
            self._made[key] = self._make(name, beta)
        return [known.plan for known in self._made[key]]

    def records(self) -> list[dict[str, Any]]:
        """The plans so far that fit any rates and seeds, in a form that JSON can hold."""
        return [
            {"strategy": name, "plans": [each.plan.tolist() for each in made], "work": made[0].work}
            for (name, beta), made in self._made.items()
            if beta is None
        ]

    def _make(self, name: str, beta: float) -> list[CachedPlan]:
        if name in self.case.user_strategies:
            from siree.study.user_strategies import plan_of  # it loads every file reader

            return [CachedPlan(plan_of(name, self.case, beta, self._task(name, beta, beta)))]
        strategy = self._strategies[name]
        repeats = self.case.random_plans if strategy.is_random else 1
        identities = range(repeats) if strategy.plans_on == "structure" else [beta]
        tasks = [self._task(name, beta, each) for each in identities]
        return [CachedPlan(strategy(task), task.work_limit.spent) for task in tasks]

    def _key(self, name: str, beta: float) -> tuple[str, float | None]:
        """On a weighted network, the structure that a strategy sees is that of the λ at this β."""
        by_structure = name in self._strategies and self._strategies[name].plans_on == "structure"
        return name, None if by_structure and not self.case.network.weighting else beta

    def _task(self, name: str, beta: float, identity: float) -> Task:
        case = self.case
        # `exchange` and `sampled` start from others' plans, and would make the same ones again.
        keys = {other: self._key(other, beta) for other in self._strategies}
        known = {other: self._made[key][0] for other, key in keys.items() if key in self._made}
        # With its stream, `sampled` starts from the same plan whether or not `exchange` has run.
        stream = "exchange" if name == "sampled" and "exchange" in self._strategies else name
        return Task(
            network=case.network,
            dynamics=case.dynamics(beta),
            objective=Objective(self._budget),
            candidates=case.candidates,
            rng=case.rng("plan", stream, identity),
            effort=case.effort,
            action=self.action,
            known=known,
            ordered=self._ordered,
        )
