"""The strategies by name. Listing them imports none, so `--help` and the Snakefile load quickly."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from siree.core.pairs import Indices
    from siree.planning.actions.base import Action
    from siree.planning.task import BoundedPlan, Task


@dataclass(frozen=True)
class Strategy:
    """Calling it with a task gives the plan."""

    function: str  # "module:function", relative to siree.planning
    label: str  # in legends
    # By structure, one plan fits any model. By seeds, it follows the seeds and the rates.
    plans_on: Literal["structure", "seeds", "equations", "samples"]
    settings: tuple[str, ...] = ()  # the keys of config.yaml that change its plan

    def __call__(self, task: "Task") -> "Indices":
        return self.bounded(task).items

    def bounded(self, task: "Task") -> "BoundedPlan":
        """The plan, with the bound on all plans if the strategy finds one on its way."""
        from siree.planning.strategies.running import run

        return run(self.load(), task, self.heeds_objective)

    @property
    def heeds_objective(self) -> bool:
        """Whether it knows the nodes' values and the items' prices."""
        return self.plans_on == "samples"

    @property
    def is_random(self) -> bool:
        """Whether it is a baseline that draws its items at random, and so needs averaging."""
        return "random_plans" in self.settings

    def load(self) -> Callable[["Task"], "Indices | BoundedPlan"]:
        return resolve_name(f"siree.planning.{self.function}")


_SEARCH = ("rng_seed", "effort")
_DRAWS = ("rng_seed", "random_plans")
_SAMPLED = Strategy("strategies.sampled:sampled", "sampled", "samples", _SEARCH)
_RANDOM = Strategy("strategies.at_random:at_random", "random", "structure", _DRAWS)

ADDING = {
    "lei": Strategy("strategies.by_influence:lei", "LEI", "equations"),
    "dp": Strategy("strategies.by_structure:dp", "DP", "structure"),
    "ecp": Strategy("strategies.by_structure:ecp", "ECP", "structure"),
    "rd": Strategy("strategies.by_structure:rd", "RD", "structure", _DRAWS),
    "gradient": Strategy("strategies.by_influence:gradient", "gradient", "equations"),
    "exchange": Strategy("strategies.exchange:exchange", "exchange", "equations", _SEARCH),
    "sampled": _SAMPLED,
}
REMOVING = {
    "sampled": _SAMPLED,
    "ring": Strategy("strategies.ring:ring", "ring", "seeds"),
    "degree": Strategy("strategies.removal:by_degree", "degree", "structure"),
    "strength": Strategy("strategies.removal:by_strength", "strength", "structure"),
    "betweenness": Strategy(
        "strategies.removal:by_betweenness", "betweenness", "structure", ("rng_seed",)
    ),
    "random": _RANDOM,
}
SEEDING = {
    "sampled": Strategy("strategies.sampled:sampled_seeds", "sampled", "samples", _SEARCH),
    "degree": Strategy("strategies.seeding:by_degree", "degree", "structure"),
    "strength": Strategy("strategies.seeding:by_strength", "strength", "structure"),
    "k-core": Strategy("strategies.seeding:by_core_number", "k-core", "structure"),
    "random": _RANDOM,
}
PAPER_STRATEGIES = ("lei", "dp", "ecp", "rd")
_BY_ACTION = {
    "add-edges": ADDING,
    "remove-edges": REMOVING,
    "remove-nodes": REMOVING,
    "choose-seeds": SEEDING,
}


def strategies_for(action: "Action") -> dict[str, Strategy]:
    return _BY_ACTION[action.name]
