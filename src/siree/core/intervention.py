"""What a plan of removals does to its nodes or edges, and from when."""

from dataclasses import dataclass

from siree.core.errors import InputError


@dataclass(frozen=True)
class Intervention:
    """By default it removes them before the first case."""

    efficacy: float = 1.0  # the share that it stops of the tries at a node, or along an edge
    onward_efficacy: float = 0.0  # the same for the tries by a node
    delay: float = 0.0  # in steps, or in the unit of the contacts' times
    trigger: int = 1  # the infection from which the delay counts
    takes_known_seeds: bool = False  # they stay seeds, but may infect fewer others

    @property
    def is_late(self) -> bool:
        return self.delay > 0 or self.trigger > 1

    @property
    def is_removal(self) -> bool:
        """Whether the plan's items might as well be taken out of the network."""
        return self.efficacy == 1 and not self.is_late and not self.takes_known_seeds

    def require_removal(self) -> None:
        if not self.is_removal:
            raise InputError(
                "with this efficacy, onward efficacy, delay or trigger, the plan is no change of "
                "the network; its `simulate()` gives the outbreaks under it"
            )

    @property
    def factors(self) -> tuple[float, float, float]:
        """On a try at a chosen node or along a chosen edge, by a chosen node, and on both."""
        at, by = 1.0 - self.efficacy, 1.0 - self.onward_efficacy
        return at, by, at * by


REMOVAL = Intervention()
