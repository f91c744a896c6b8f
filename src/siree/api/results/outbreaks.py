"""What `predict` returns, and what a `Simulation` shares with it."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from siree.api.results.display import frame_of, plus_minus, share
from siree.api.results.groups import Columns, GroupedResult, group_sums
from siree.api.scenario import Scenario
from siree.core import defaults
from siree.core.change import Change
from siree.core.errors import counted
from siree.core.pairs import Floats
from siree.core.storable import Plain
from siree.simulation.simulator import TimeCourse

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class OutbreakResult(GroupedResult):
    """What the equations and the simulator can both say."""

    _reached: Floats

    @cached_property
    def probabilities(self) -> dict[Hashable, float]:
        """The probability that each node is ever reached."""
        return self._by_label(self._reached)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each node, with the columns `node` and `probability`."""
        return frame_of({"node": list(self._scenario.network.labels), "probability": self._reached})

    def draw(
        self,
        ax: "Axes | None" = None,
        *,
        max_nodes: int = defaults.NODES_DRAWN,
        positions: Any = None,
    ) -> "Axes":
        """The network with its seeds, coloured by each node's chance of being reached.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw.
        max_nodes : int
            Of a larger network, only so many nodes around the seeds are drawn.
        positions : mapping or False, optional
            Each node's x and y, by label. By default they come from the nodes' attributes, such as
            `x` and `y`, `pos`, or `lon` and `lat`. Without those, or with False, they are computed.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> import siree
        >>> from matplotlib.figure import Figure
        >>> outbreaks = siree.simulate([("ann", "bo")], siree.SIR(transmission=0.5, seeds=["ann"]))
        >>> ax = outbreaks.draw(Figure().subplots(), positions={"ann": (0, 0), "bo": (2, 1)})
        """
        from siree.plots.drawing import draw_network

        scene = self._scene(self._reached, Change(), max_nodes, positions)
        return draw_network(ax, scene, self._reached, "chance of being reached")

    @cached_property
    def _groups(self) -> Columns:
        return group_sums(self._scenario, {"reached": self._reached})

    def _describe_group(self, row: dict[str, Any]) -> str:
        reached = plus_minus(row["reached"], row.get("standard_error", np.nan))
        return f"{reached} of {counted(row['nodes'], 'node')}"


@dataclass(frozen=True, eq=False, repr=False)
class Prediction(OutbreakResult):
    """The final state by the paper's equations, as `predict` returns it.

    Attributes
    ----------
    prevalence : float
        The final size, or attack rate: the share of the nodes (or of their value) ever reached.
    probabilities : dict
        Each node's chance of being reached.
    transmission, r0 : float
        The model's λ and R0 on this network.

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=0.5, recovery=1, seeds=["ann"])
    >>> result = siree.predict([("ann", "bo"), ("bo", "cy")], model)
    >>> result.probabilities
    {'ann': 1.0, 'bo': 0.5, 'cy': 0.25}
    """

    prevalence: float
    _scenario: Scenario
    _reached: Floats

    def time_course(self) -> "pd.DataFrame":
        """The shares susceptible, infected and recovered, indexed by time step."""
        return course_frame(self._course)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The time course."""
        from siree.plots.courses import plot_mean_course

        title = "Mean of all outbreaks, by the equations"
        return plot_mean_course(ax, self._course, self._scenario.values.unit, title)

    def to_dict(self) -> dict[str, Any]:
        """The numbers that the command prints with --json."""
        return {"prevalence": self.prevalence} | self._rates() | self._group_numbers()

    @cached_property
    def _course(self) -> TimeCourse:
        from siree.theory.course import time_course

        scenario = self._scenario
        values = None if scenario.values.count_nodes else scenario.values.by_node
        return TimeCourse.in_steps(time_course(scenario.network, scenario.dynamics, values=values))

    def _to_plain(self) -> Plain:
        numbers = {"prevalence": self.prevalence, "reached": self._reached}
        return numbers | self._scenario.to_plain()

    @classmethod
    def _from_plain(cls, data: Plain) -> Self:
        return cls(data["prevalence"], Scenario.from_plain(data), data["reached"])

    def __repr__(self) -> str:
        return f"Prediction(prevalence={self.prevalence:.6g})"

    def _facts(self) -> dict[str, str]:
        return {"prevalence": share(self.prevalence, self._scenario.values)} | self._group_facts()


def course_frame(course: TimeCourse) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(course.shares, pd.Index(course.times, name=course.time_name), copy=True)
