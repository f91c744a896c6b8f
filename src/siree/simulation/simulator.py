"""What the rest of the package asks of a simulator, on a fixed network or in time order."""

from typing import NamedTuple, Protocol

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress, silent
from siree.kernels.groups import Groups
from siree.kernels.indices import Flags, Index
from siree.simulation.arcs import Arcs


class Variants(NamedTuple):
    """Versions of one network, which differ in the items of some plans.

    An item is a group of arcs. In each variant some items are open and the others are shut. An arc
    that belongs to no item is always open.
    """

    arcs: Arcs
    items: Groups
    opened: Flags  # by variant and item

    @classmethod
    def only(cls, arcs: Arcs) -> "Variants":
        """The network as it is."""
        return cls(arcs, Groups(np.zeros(1, Index), np.zeros(0, Index)), np.zeros((1, 0), bool))


class Outcomes(NamedTuple):
    sizes: Indices  # by variant and run: the sum of `Arcs.value` over the nodes reached
    hits: Indices  # by variant and node: the runs that reached it. It has no columns unless asked.
    unfinished: int = 0  # the runs of the first variant that were going when the recording ended


class TimeCourse(NamedTuple):
    times: Floats | Indices
    shares: dict[str, Floats]  # of the total value, by state: "susceptible", "infected" and so on
    time_name: str = "step"  # what `times` holds, such as "step" or "time"

    @classmethod
    def in_steps(cls, shares: Floats) -> "TimeCourse":
        """From a row of S, I and R for each step."""
        states = ("susceptible", "infected", "recovered")
        return cls(np.arange(len(shares)), dict(zip(states, shares.T, strict=True)))


class Simulator(Protocol):
    """Its results depend on `rng` alone, and not on `threads`."""

    def run(
        self,
        variants: Variants,
        runs: int,
        rng: np.random.Generator,
        *,
        count_hits: bool = False,
        threads: int = 1,
        progress: Progress = silent,
    ) -> Outcomes:
        """The same fresh outbreaks in every variant."""

    def time_course(
        self,
        arcs: Arcs,
        runs: int,
        rng: np.random.Generator,
        *,
        threads: int = 1,
        progress: Progress = silent,
    ) -> TimeCourse:
        """The mean share in each state, until the last outbreak has ended."""


class Estimate(NamedTuple):
    mean: float
    standard_error: float


def estimate(sizes: Indices | Floats, total: float) -> Estimate:
    """The mean of independent outbreak sizes, as a share of the `total`."""
    spread = sizes.std(ddof=1) if len(sizes) > 1 else np.nan
    return Estimate(float(sizes.mean() / total), float(spread / np.sqrt(len(sizes)) / total))
