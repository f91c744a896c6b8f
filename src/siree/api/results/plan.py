"""What the plans of every action have in common."""

from collections.abc import Container, Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from siree.api.curves import baseline_curves
from siree.api.entries import PlanResult, as_entries, named_entries
from siree.api.intervention import describe_intervention
from siree.api.question import Question
from siree.api.results.confirmation import Confirmation
from siree.api.results.display import (
    amount,
    change,
    frame_of,
    group_names,
    measured_share,
    plus_minus,
    printable,
)
from siree.api.results.groups import Columns, GroupedResult
from siree.api.results.judging import Judging
from siree.api.results.simulation import Simulation, simulation_of
from siree.api.run_settings import RngSeed, RunSettings, generator
from siree.api.user_strategy import label_of
from siree.core import defaults
from siree.core.errors import counted
from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress, silent
from siree.core.storable import Plain
from siree.planning.strategies.registry import strategies_for

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Plan(GroupedResult, PlanResult):
    """Items in order, and what they do to fresh outbreaks that had no part in choosing them."""

    def __init__(self, question: Question, strategy: str, items: Indices) -> None:
        self.strategy = strategy
        self.runs = question.settings.runs
        self._question, self._scenario, self._items = question, question.scenario, items
        self._own_label = label_of(question.action, strategy)
        self._judging = Judging(question, items)

    @cached_property
    def chosen(self) -> list[Any]:
        """The plan's nodes or edges, in order, whichever it holds."""
        return self._question.action.kind.labelled(self._scenario.network, self._items)

    @property
    def spent(self) -> float:
        """The sum of the items' prices, or their number if they have no prices."""
        return float(f"{self._question.objective.cost_of(self._items).sum():.12g}")

    @property
    def simulated_before(self) -> float:
        """The mean share of the nodes, or of their value, that is reached without the plan."""
        return self._judging.judged().before

    @property
    def simulated_after(self) -> float:
        """The same with the plan. It is still a share of all the original nodes."""
        return self._judging.judged().after

    @property
    def standard_error(self) -> float:
        """Of the difference between `simulated_before` and `simulated_after`."""
        return self._judging.judged().standard_error

    @property
    def probabilities_before(self) -> dict[Hashable, float]:
        """Each node's chance of being reached without the plan."""
        return self._by_label(self._judging.chances()[0])

    @property
    def probabilities_after(self) -> dict[Hashable, float]:
        """Each node's chance of being reached with the plan."""
        return self._by_label(self._judging.chances()[1])

    def confirm(
        self,
        *,
        runs: int = defaults.RUNS,
        rng: RngSeed = 0,
        threads: int | None = None,
        progress: Progress = silent,
    ) -> Confirmation:
        """Measure the plan again, by running the same outbreaks without and with it."""
        settings = RunSettings.of(runs, stream := generator(rng), threads)
        return self._judging.again(settings, stream, progress)

    def simulate(
        self,
        *,
        runs: int | None = None,
        rng: RngSeed = 0,
        threads: int | None = None,
        progress: Progress = silent,
    ) -> Simulation:
        """All that `simulate` gives, with the plan in force. `runs` is the plan's by default."""
        settings = RunSettings.of(
            self.runs if runs is None else runs, stream := generator(rng), threads
        )
        return simulation_of(self._scenario, settings, stream, progress, self)

    def large_outbreak_chances(self, share: float | None = None) -> tuple[float, float]:
        """Without the plan and with it: the chance of reaching a `share`, by default `large`."""
        before, after = self._scenario.large_chance(self._judging.sizes(), share).tolist()
        return before, after

    def to_columns(self, *, simulated: bool = True, progress: Progress = silent) -> Columns:
        """The table of `to_frame` as lists. Without `simulated`, only what needs no simulation."""
        columns = self._item_columns()
        if simulated:
            curve = self._judging.curve(progress)
            numbers = np.full((3, len(self._items) + 1), np.nan)
            numbers[:, curve.steps] = curve.size, curve.benefit, curve.standard_error
            benefit = f"cumulative_{self._question.action.benefit}"
            names = "simulated_after", benefit, "standard_error"
            columns |= dict(zip(names, numbers[:, 1:].tolist(), strict=True))
        return columns

    def to_frame(self, *, progress: Progress = silent) -> "pd.DataFrame":
        """A row for each item, with the simulated outbreak once it and those above are applied."""
        return frame_of(self.to_columns(progress=progress))

    def to_dict(self) -> dict[str, Any]:
        """The plan and the numbers that the command prints with --json."""
        action = self._question.action
        numbers = {f"{action.kind.noun}s": self.chosen} | self._own_numbers()
        if judged := self._judging.judgement:
            numbers |= {
                "simulated_before": judged.before,
                "simulated_after": judged.after,
                f"simulated_{action.benefit}": judged.gain,
                "standard_error": judged.standard_error,
                "runs": judged.runs,
                "standard_error_before": judged.standard_error_before,
                "standard_error_after": judged.standard_error_after,
            }
        if self._question.allowed.prices is not None:
            numbers |= {"spent": self.spent, "budget": self._question.budget}
        numbers |= self._group_numbers() | self._rates()
        if judged:
            names = "large_outbreak_chance_before", "large_outbreak_chance_after"
            numbers |= dict(zip(names, self.large_outbreak_chances(), strict=True))
        return numbers

    def plot(
        self, ax: "Axes | None" = None, *, baselines: Any = None, progress: Progress = silent
    ) -> "Axes":
        """The simulated benefit against the budget, beside some `baselines`.

        Each is anything that `compare` takes: a strategy's name, a function, a result, a file or a
        list of items. Give a list of them, or a mapping from their names. By default they are the
        strongest simple strategies that apply, and a random one.
        """
        from siree.plots.results import plot_budget

        question, values = self._question, self._scenario.values
        others = list(baseline_curves(question, self._baseline_entries(baselines), progress))
        lines: dict[str, Floats] = {}
        for label, curve in [(self._own_label, self._judging.curve(progress)), *others]:
            benefits = values.total * np.array([curve.benefit, curve.low, curve.high])
            lines[_unused_label(label, lines)] = np.vstack([curve.spent, benefits])
        before = self._judging.curve().size[0] * values.total
        return plot_budget(ax, question.action, question.objective, lines, before, values.unit)

    def draw(
        self,
        ax: Any = None,
        *,
        max_nodes: int = defaults.NODES_DRAWN,
        positions: Any = None,
        after: bool = False,
    ) -> Any:
        """The network with the seeds and the plan, coloured by each node's chance of being reached.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. With `after`, give two, or one to be split in two.
        max_nodes : int
            Of a larger network, only so many nodes around the seeds and the plan are drawn.
        positions : mapping or False, optional
            Each node's x and y, by label. By default they come from the nodes' attributes, such as
            `x` and `y`, `pos`, or `lon` and `lat`. Without those, or with False, they are computed.
        after : bool
            Show the outbreak without the plan beside that with it, on one colour scale.

        Returns
        -------
        matplotlib.axes.Axes
            With `after`, a pair of them.

        Examples
        --------
        >>> import siree
        >>> from matplotlib.figure import Figure
        >>> model = siree.SIR(transmission=0.5, seeds=["ann"])
        >>> plan = siree.contain([("ann", "bo"), ("bo", "cy")], model, 1)
        >>> [ax.get_title() for ax in plan.draw(Figure().subplots(1, 2), after=True)]
        ['Without the plan', 'With the plan']
        """
        from siree.plots.drawing import draw_before_and_after, draw_network

        reached, planned = self._judging.chances(), self._question.action.change(self._items)
        at_risk = reached.max(axis=0) if after else reached[0]
        scene = self._scene(at_risk, planned, max_nodes, positions)
        if after:
            return draw_before_and_after(ax, scene, reached)
        return draw_network(ax, scene, reached[0], "chance of being reached without the plan")

    def _to_plain(self) -> Plain:
        return {"strategy": self.strategy, "label": self._own_label} | self._judging.to_plain()

    @classmethod
    def _from_plain(cls, data: Plain) -> Self:
        judging = Judging.from_plain(data)
        plan = cls(judging.question, data["strategy"], judging.items)
        plan._own_label, plan._judging = data["label"], judging
        return plan

    def _as_given(self) -> tuple[str, list[Any]]:
        weights = self._question.weights_of(self._items)
        if weights is None:
            return self._question.action.name, self.chosen
        both = zip(self.chosen, weights.tolist(), strict=True)
        return self._question.action.name, [(*edge, weight) for edge, weight in both]

    def _baseline_entries(self, baselines: Any) -> dict[str, Any]:
        action = self._question.action
        if baselines is None:
            baselines = self._usual_baselines()
        entries = named_entries(self._scenario.network, action, as_entries(baselines))
        namesake = entries.get(self.strategy)
        if isinstance(namesake, str) and namesake.lower() == self.strategy.lower():
            del entries[self.strategy]  # it would only repeat the plan
        return entries

    def _usual_baselines(self) -> Sequence[str]:
        return self._question.action.baselines(self._scenario.process)

    @cached_property
    def _groups(self) -> Columns:
        return self._judging.groups()

    def _item_columns(self) -> Columns:
        kind, labels = self._question.action.kind, self._scenario.network.labels
        columns: Columns = {"rank": list(range(1, len(self._items) + 1))}
        for name, nodes in zip(kind.columns, kind.ends(self._items).T.tolist(), strict=True):
            columns[name] = [labels[node] for node in nodes]
        if (prices := self._question.allowed.prices) is not None:
            costs = prices.of(self._items)
            columns |= {"cost": costs.tolist(), "cumulative_cost": costs.cumsum().tolist()}
        return columns

    def _own_numbers(self) -> dict[str, Any]:
        """What one kind of plan adds to `to_dict`."""
        return {}

    def _early_stop(self) -> str | None:
        """Why the plan holds fewer items than the budget allows, if it does."""
        return None

    def _stopped_short(self) -> bool:
        """Whether one of our strategies left a budget of items unused."""
        question = self._question
        is_short = question.allowed.prices is None and len(self._items) < question.budget
        return is_short and self.strategy in strategies_for(question.action)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self._heading()}: {self._headline()}>"

    def _subject(self) -> str:
        return "\n".join(
            [super()._subject(), *describe_intervention(self._scenario, self._question.action)]
        )

    def _heading(self) -> str:
        return f"{counted(len(self._items), self._question.action.kind.noun)} by {self.strategy}"

    def _headline(self) -> str:
        return f"simulated {self.simulated_before:.4g} -> {self.simulated_after:.4g}"

    def _facts(self) -> dict[str, str]:
        facts = self._size_facts()
        if self._question.allowed.prices is not None:
            facts["spent"] = f"{self.spent:,.10g} of a budget of {self._question.budget:,.10g}"
        if reason := self._early_stop():
            facts["under budget"] = reason
        return facts | self._group_facts()

    def _size_facts(self) -> dict[str, str]:
        judged, values = self._judging.judged(), self._scenario.values
        benefit = measured_share(judged.gain, judged.standard_error, judged.runs, values)
        if self._judging.benefit_is_unclear():
            benefit += ": cannot be told from zero"
        large = "{:.3g} -> {:.3g}".format(*self.large_outbreak_chances())
        return {
            "simulated size": change(judged.before, judged.after, values),
            f"simulated {self._question.action.benefit}": benefit,
            "large outbreak": f"chance {large} of reaching {self._scenario.large_amount}",
        }

    def _describe_group(self, row: dict[str, Any]) -> str:
        name = self._question.action.benefit
        sizes = f"{amount(row['before'])} -> {amount(row['after'])}"
        benefit = plus_minus(row[name], row["standard_error"])
        return f"{sizes} of {counted(row['nodes'], 'node')} ({name} {benefit})"

    def _listed(self, most: int) -> tuple[str, Sequence[str], int]:
        network, prices, items = self._scenario.network, self._question.allowed.prices, self._items
        link = " -> " if network.directed else " -- "
        rows = self._question.action.kind.ends(items[:most]).tolist()
        groups = group_names(self._scenario)

        def named(node: int) -> str:
            label = printable(network.labels[node])
            return label if groups is None else f"{label} ({groups[node]})"

        shown = [link.join(map(named, row)) for row in rows]
        if prices is not None:
            both = zip(shown, prices.of(items[:most]).tolist(), strict=True)
            shown = [f"{item} ({prices.unit} {price:,.10g})" for item, price in both]
        return self._heading(), shown, len(items)


class NetworkPlan(Plan):
    """A plan that changes the network."""

    def apply(self, *, as_network: bool = False) -> Any:
        """A changed copy of your graph, table, matrix or list, also if `read_network` read it.

        A file gives a `Network`, as does anything with `as_network`. That keeps the direction and
        weights in use, and so is ready for another call.
        """
        from siree.files.edited import edited, edited_copy, new_weights

        network, dynamics = self._scenario.network, self._scenario.dynamics
        dynamics.intervention.require_removal()
        planned = self._question.action.change(self._items)
        own = self._question.weights_of(self._items)
        weights = new_weights(network, dynamics, len(planned.new_edges), own)
        copy = None if as_network else edited_copy(network, planned, weights)
        return edited(network, dynamics, planned, weights) if copy is None else copy


def _unused_label(label: str, taken: Container[str]) -> str:
    """Two plans by one strategy have the same label."""
    unused, number = label, 1
    while unused in taken:
        number += 1
        unused = f"{label} ({number})"
    return unused
