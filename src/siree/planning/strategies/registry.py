"""The strategies by name. Listing them imports none, so `--help` and the Snakefile load quickly."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from siree.core.network import Indices
    from siree.planning.task import Task


@dataclass(frozen=True)
class Strategy:
    """Calling it with a task gives the plan."""

    function: str  # "module:function", in this package
    label: str  # in legends
    plans_on: Literal["structure", "equations", "samples"]  # by structure, one plan fits any model
    settings: tuple[str, ...] = ()  # the keys of config.yaml that change its plan

    def __call__(self, task: "Task") -> "Indices":
        from siree.planning.strategies.running import run

        return run(self, task)

    @property
    def heeds_objective(self) -> bool:
        """Whether it knows the nodes' values and the items' prices."""
        return self.plans_on == "samples"

    @property
    def is_random(self) -> bool:
        """Whether it is a baseline that draws its items at random, and so needs averaging."""
        return "random_plans" in self.settings

    def load(self) -> Callable[["Task"], "Indices"]:
        return resolve_name(f"siree.planning.strategies.{self.function}")


ADDING = {
    "lei": Strategy("by_influence:lei", "LEI", "equations"),
    "dp": Strategy("by_structure:dp", "DP", "structure"),
    "ecp": Strategy("by_structure:ecp", "ECP", "structure"),
    "rd": Strategy("by_structure:rd", "RD", "structure", ("rng_seed", "random_plans")),
    "gradient": Strategy("by_influence:gradient", "gradient", "equations"),
    "exchange": Strategy("exchange:exchange", "exchange", "equations", ("rng_seed", "effort")),
    "sampled": Strategy("sampled:sampled", "sampled", "samples", ("rng_seed", "effort")),
}
REMOVING = {
    "sampled": Strategy("sampled:sampled", "sampled", "samples", ("rng_seed", "effort")),
    "degree": Strategy("removal:by_degree", "degree", "structure"),
    "betweenness": Strategy("removal:by_betweenness", "betweenness", "structure", ("rng_seed",)),
    "random": Strategy("removal:random", "random", "structure", ("rng_seed", "random_plans")),
}
SEEDING: dict[str, Strategy] = {}
PAPER_STRATEGIES = ("lei", "dp", "ecp", "rd")
