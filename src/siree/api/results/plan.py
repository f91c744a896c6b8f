"""What the plans of every action have in common."""

from collections.abc import Container, Hashable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from siree.api.curves import Curve, baseline_curves, curve_of
from siree.api.entries import PlanResult, as_entries, named_entries
from siree.api.intervention import describe_intervention
from siree.api.question import Question
from siree.api.results.confirmation import Confirmation, confirmation_of
from siree.api.results.display import (
    amount,
    change,
    frame_of,
    group_names,
    measured_share,
    plus_minus,
    printable,
)
from siree.api.results.groups import Columns, GroupedResult, group_errors, group_sums
from siree.api.results.simulation import Simulation, simulation_of
from siree.api.run_settings import RngSeed, RunSettings, generator
from siree.api.scenario import warn_if_cut_short
from siree.api.user_strategy import label_of
from siree.core import defaults
from siree.core.confidence import is_within_noise
from siree.core.errors import counted, warn
from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress, silent
from siree.core.storable import Plain
from siree.core.values import Values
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
        self._judgement: Confirmation | None = None
        self._chances: Floats | None = None  # of each node, without the plan and with it
        self._sizes: Indices | None = None  # of each outbreak, likewise
        self._curve: Curve | None = None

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
        return self._judged().before

    @property
    def simulated_after(self) -> float:
        """The same with the plan. It is still a share of all the original nodes."""
        return self._judged().after

    @property
    def standard_error(self) -> float:
        """Of the difference between `simulated_before` and `simulated_after`."""
        return self._judged().standard_error

    @property
    def probabilities_before(self) -> dict[Hashable, float]:
        """Each node's chance of being reached without the plan."""
        return dict(zip(self._scenario.network.labels, self._reached()[0].tolist(), strict=True))

    @property
    def probabilities_after(self) -> dict[Hashable, float]:
        """Each node's chance of being reached with the plan."""
        return dict(zip(self._scenario.network.labels, self._reached()[1].tolist(), strict=True))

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
        question = replace(self._question, settings=settings)
        sizes = question.judge(self._without_and_with, rng=stream, progress=progress).sizes
        return self._confirmation(sizes)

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
        if self._sizes is None:
            self._sizes = self._question.judge(self._without_and_with).sizes
        before, after = self._scenario.large_chance(self._sizes, share).tolist()
        return before, after

    def to_columns(self, *, simulated: bool = True, progress: Progress = silent) -> Columns:
        """The table of `to_frame` as lists. Without `simulated`, only what needs no simulation."""
        columns = self._item_columns()
        if simulated:
            curve = self._own_curve(progress)
            numbers = np.full((3, len(self._items) + 1), np.nan)
            numbers[:, curve.steps] = curve.size, curve.benefit, curve.standard_error
            benefit = f"cumulative_{self._question.action.benefit}"
            names = "simulated_after", benefit, "standard_error"
            columns |= dict(zip(names, numbers[:, 1:].tolist(), strict=True))
        if (grouping := self._scenario.grouping) is not None and self._items.ndim == 1:
            columns["group"] = [grouping.names[group] for group in grouping.of_node[self._items]]
        return columns

    def to_frame(self, *, progress: Progress = silent) -> "pd.DataFrame":
        """A row for each item, with the simulated outbreak once it and those above are applied."""
        return frame_of(self.to_columns(progress=progress))

    def to_dict(self) -> dict[str, Any]:
        """The plan and the numbers that the command prints with --json."""
        action = self._question.action
        numbers = {f"{action.kind.noun}s": self.chosen} | self._own_numbers()
        if judged := self._judgement:
            before, after = self.large_outbreak_chances()
            numbers |= {
                "simulated_before": judged.before,
                "simulated_after": judged.after,
                f"simulated_{action.benefit}": judged.gain,
                "standard_error": judged.standard_error,
                "runs": judged.runs,
                "standard_error_before": judged.standard_error_before,
                "standard_error_after": judged.standard_error_after,
                "large_outbreak_chance_before": before,
                "large_outbreak_chance_after": after,
            }
        if self._question.allowed.prices is not None:
            numbers |= {"spent": self.spent, "budget": self._question.budget}
        return numbers | self._group_numbers() | self._rates()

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
        for label, curve in [(self._own_label, self._own_curve(progress)), *others]:
            benefits = values.total * np.array([curve.benefit, curve.low, curve.high])
            lines[_unused_label(label, lines)] = np.vstack([curve.spent, benefits])
        before = self._own_curve().size[0] * values.total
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

        reached, planned = self._reached(), self._question.action.change(self._items)
        scene = self._scene(
            reached.max(axis=0) if after else reached[0], planned, max_nodes, positions
        )
        if after:
            return draw_before_and_after(ax, scene, reached)
        return draw_network(ax, scene, reached[0], "chance of being reached without the plan")

    def _to_plain(self) -> Plain:
        data = {"strategy": self.strategy, "label": self._own_label, "items": self._items}
        measured = {"judgement": self._judgement, "chances": self._chances, "sizes": self._sizes}
        curve = {"curve": self._curve and dict(vars(self._curve))}
        return data | measured | curve | self._question.to_plain()

    @classmethod
    def _from_plain(cls, data: Plain) -> Self:
        plan = cls(Question.from_plain(data), data["strategy"], data["items"])
        plan._own_label, plan._judgement = data["label"], data["judgement"]
        plan._chances, plan._sizes = data.get("chances"), data.get("sizes")
        plan._curve = Curve(**data["curve"]) if data.get("curve") else None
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

    @property
    def _without_and_with(self) -> list[Indices]:
        return [self._items[:0], self._items]

    def _confirmation(self, sizes: Indices) -> Confirmation:
        total = self._scenario.values.fixed_point_total
        return confirmation_of(sizes[0], sizes[1], self._question.action.sign, total)

    def _judged(self, progress: Progress = silent) -> Confirmation:
        if self._judgement is None:
            outcomes = self._question.judge(
                self._without_and_with, count_hits=True, progress=progress
            )
            self._judgement = self._confirmation(outcomes.sizes)
            self._chances, self._sizes = outcomes.hits / self.runs, outcomes.sizes
            warn_if_cut_short(outcomes.unfinished, self.runs)
            if self._benefit_is_unclear():
                warn(
                    f"the {self._question.action.benefit} cannot be told from zero in "
                    f"{counted(self.runs, 'run')}: try more runs or a larger budget"
                )
        return self._judgement

    def _benefit_is_unclear(self) -> bool:
        judged = self._judged()
        return len(self._items) > 0 and is_within_noise(judged.gain, judged.standard_error)

    def _reached(self) -> Floats:
        if self._chances is None:
            hits = self._question.judge(self._without_and_with, count_hits=True).hits
            self._chances = hits / self.runs
        return self._chances

    def _own_curve(self, progress: Progress = silent) -> Curve:
        if self._curve is None:
            self._curve = curve_of(self._question, self._items, progress)
        return self._curve

    @cached_property
    def _groups(self) -> Columns:
        question, (before, after) = self._question, self._reached()

        def changes(values: Values, runs: int) -> Indices:
            counting = replace(question, scenario=replace(self._scenario, values=values))
            return np.diff(counting.judge(self._without_and_with, runs).sizes, axis=0)[0]

        benefit = question.action.sign * (after - before)
        chances = {"before": before, "after": after, question.action.benefit: benefit}
        errors = group_errors(self._scenario, self.runs, changes)
        return group_sums(self._scenario, chances, errors)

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
        judged, values = self._judged(), self._scenario.values
        benefit = measured_share(judged.gain, judged.standard_error, judged.runs, values)
        if self._benefit_is_unclear():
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
