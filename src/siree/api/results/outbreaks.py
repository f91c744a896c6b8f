"""What `predict` and `simulate` return."""

from collections.abc import Hashable, Iterable
from dataclasses import InitVar, dataclass
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np

from siree.api.problem import Problem
from siree.api.results.display import Shown, error_bar, share
from siree.api.sampling import Sampling
from siree.core import defaults
from siree.core.errors import InputError
from siree.core.network import Floats, Indices, counted
from siree.core.progress import Progress, silent
from siree.simulation.arcs import lay_out
from siree.simulation.monte_carlo import Survey

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)


class Outbreak(Shown):
    """What the equations and the simulator can both say."""

    _reached: Floats

    @cached_property
    def probabilities(self) -> dict[Hashable, float]:
        """The probability that each node is ever reached."""
        return dict(zip(self._problem.network.labels, self._reached.tolist(), strict=True))

    def to_frame(self) -> "pd.DataFrame":
        """A row for each node, with the columns `node` and `probability`."""
        import pandas as pd

        labels = list(self._problem.network.labels)
        return pd.DataFrame({"node": labels, "probability": self._reached})

    def draw(self, ax: "Axes | None" = None, *, max_nodes: int = defaults.NODES_DRAWN) -> "Axes":
        """The network around the seeds, coloured by each node's chance of being reached."""
        from siree.plots.drawing import draw_network

        problem = self._problem
        return draw_network(ax, problem.network, problem.dynamics, self._reached, max_nodes)


@dataclass(frozen=True, eq=False, repr=False)
class Prediction(Outbreak):
    """The final state by the paper's equations. `prevalence` is the share of nodes reached."""

    prevalence: float
    _problem: Problem
    _reached: Floats

    def time_course(self) -> "pd.DataFrame":
        """The fractions susceptible, infected and recovered, indexed by time step."""
        return _course_frame(self._course)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The time course."""
        from siree.plots.results import plot_time_course

        return plot_time_course(ax, self._course)

    @cached_property
    def _course(self) -> Floats:
        from siree.theory.course import time_course

        return time_course(self._problem.network, self._problem.dynamics)

    def __repr__(self) -> str:
        return f"Prediction(prevalence={self.prevalence:.6g})"

    def _facts(self) -> dict[str, str]:
        return {"prevalence": share(self.prevalence, self._problem.nodes)}


@dataclass(eq=False)
class Outbreaks:
    """The runs behind a `Simulation`."""

    problem: Problem
    sampling: Sampling
    survey: Survey
    course: Floats | None = None


@dataclass(frozen=True, repr=False)
class Simulation(Outbreak):
    """Independent outbreaks. `prevalence` is the mean share of nodes that they reached."""

    prevalence: float
    standard_error: float
    runs: int
    _origin: InitVar[Outbreaks | None] = None  # no field: `==` and `asdict` see three numbers

    def __post_init__(self, _origin: Outbreaks | None) -> None:
        if _origin:
            reached = _origin.survey.reached / self.runs
            vars(self).update(_origin=_origin, _problem=_origin.problem, _reached=reached)

    @property
    def _outbreaks(self) -> Outbreaks:
        if "_origin" not in vars(self):
            raise InputError("this result holds only a mean: simulate again for its outbreaks")
        return vars(self)["_origin"]

    @property
    def sizes(self) -> Indices:
        """The number of nodes that each outbreak reached."""
        return self._outbreaks.survey.sizes.copy()

    def quantiles(self, levels: Iterable[float] = _QUANTILES) -> dict[float, float]:
        """For each level, the share of nodes that so many of the outbreaks stayed within."""
        listed = levels if isinstance(levels, Iterable) else [levels]
        wanted = np.array([_require_share("a quantile", level) for level in listed])
        shares = np.quantile(self.sizes, wanted, method="inverted_cdf") / self._problem.nodes
        return dict(zip(wanted.tolist(), shares.tolist(), strict=True))

    def large_outbreak_chance(self, share: float = defaults.LARGE_OUTBREAK) -> float:
        """The chance that an outbreak reaches at least `share` of the nodes."""
        least = _require_share("the share of a large outbreak", share)
        return float(np.mean(self.sizes / self._problem.nodes >= least))

    def time_course(self, *, progress: Progress = silent) -> "pd.DataFrame":
        """The mean fractions susceptible, infected and recovered, by a second simulation."""
        from siree.simulation.course import time_course

        outbreaks, sampling = self._outbreaks, self._outbreaks.sampling
        if outbreaks.course is None:
            outbreaks.course = time_course(
                lay_out(self._problem.network, self._problem.dynamics),
                sampling.runs,
                sampling.rng(),
                max_steps=defaults.MAX_STEPS,
                threads=sampling.threads,
                progress=progress,
            )
        return _course_frame(outbreaks.course)

    def plot(self, ax: "Axes | None" = None, *, kind: str = "sizes") -> "Axes":
        """The distribution of "sizes", or the "time_course"."""
        from siree.plots.results import plot_sizes, plot_time_course

        if kind == "time_course":
            return plot_time_course(ax, self.time_course().to_numpy())
        if kind != "sizes":
            raise InputError(f"kind must be 'sizes' or 'time_course', not {kind!r}")
        return plot_sizes(ax, self.sizes)

    def __repr__(self) -> str:
        numbers = f"prevalence={self.prevalence:.6g}, standard_error={self.standard_error:.2g}"
        return f"Simulation({numbers}, runs={self.runs})"

    def _subject(self) -> str:
        return super()._subject() if "_origin" in vars(self) else counted(self.runs, "run")

    def _facts(self) -> dict[str, str]:
        if "_origin" not in vars(self):
            return {"prevalence": f"{self.prevalence:.4g} +/- {self.standard_error:.2g}"}
        nodes = self._problem.nodes
        low, median, high = (round(q * nodes) for q in self.quantiles((0.05, 0.5, 0.95)).values())
        large = f"of reaching {defaults.LARGE_OUTBREAK:.0%} of the nodes"
        return {
            "prevalence": f"{share(self.prevalence, nodes)} "
            + error_bar(self.standard_error, self.runs),
            "nodes reached": f"median {median:,}; from {low:,} to {high:,} in 90% of runs",
            "large outbreak": f"chance {self.large_outbreak_chance():.3g} {large}",
        }


def _course_frame(course: Floats) -> "pd.DataFrame":
    import pandas as pd

    columns = ["susceptible", "infected", "recovered"]
    return pd.DataFrame(course, columns=columns, copy=True).rename_axis("step")


def _require_share(name: str, value: object) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"{name} must be from 0 to 1, not {value!r}")
    return float(value)
