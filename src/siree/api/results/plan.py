"""What a plan to add and a plan to remove have in common."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from siree.api.request import Curve, Request, choice, strategies_for
from siree.api.results.display import Shown, change, error_bar, html_table, printable, share
from siree.api.sampling import Sampling, Seed, generator
from siree.core import defaults
from siree.core.errors import ConvergenceError, warn
from siree.core.network import Indices, counted, labelled
from siree.core.progress import Progress, silent
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.simulation.monte_carlo import survey
from siree.simulation.simulator import estimate

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_RUNS_FOR_COLOURS = 2048


@dataclass(frozen=True)
class Confirmation:
    """The same outbreaks without and with a plan, as shares of the original nodes.

    `gain` is how far the plan moved their mean in the direction wanted. `standard_error` is the
    gain's, and is usually far below those of `before` and `after`, since the runs are paired.
    """

    gain: float
    standard_error: float
    runs: int
    before: float = np.nan
    after: float = np.nan
    standard_error_before: float = np.nan
    standard_error_after: float = np.nan

    def __repr__(self) -> str:
        numbers = f"gain={self.gain:.6g}, standard_error={self.standard_error:.2g}"
        return f"Confirmation({numbers}, runs={self.runs})"

    def _repr_html_(self) -> str:
        facts = {
            "before": f"{self.before:.4g} +/- {self.standard_error_before:.2g}",
            "after": f"{self.after:.4g} +/- {self.standard_error_after:.2g}",
            "gain": f"{self.gain:.4g} +/- {self.standard_error:.2g}",
        }
        return html_table("Confirmation", counted(self.runs, "run"), facts)


class Plan(Shown):
    """Items in order, and what they do to fresh outbreaks that had no part in choosing them."""

    _benefit: str  # its name in tables and plots

    def __init__(self, request: Request, strategy: str, items: Indices) -> None:
        self.strategy = strategy
        self.runs = request.sampling.runs
        self._request, self._problem, self._items = request, request.problem, items
        self._chooser = strategies_for(request.action)[strategy]
        self._judgement: Confirmation | None = None

    @property
    def simulated_before(self) -> float:
        """The mean share of nodes reached without the plan."""
        return self._judged().before

    @property
    def simulated_after(self) -> float:
        """The mean share of the original nodes reached with it."""
        return self._judged().after

    @property
    def standard_error(self) -> float:
        """Of the difference between `simulated_before` and `simulated_after`."""
        return self._judged().standard_error

    def confirm(
        self,
        *,
        runs: int = defaults.RUNS,
        rng: Seed = 0,
        threads: int | None = None,
        progress: Progress = silent,
    ) -> Confirmation:
        """Measure the plan again, by running the same outbreaks without and with it."""
        sampling = Sampling.of(runs, stream := generator(rng), threads)
        return self._measure(sampling.runs, stream, sampling.threads, progress)

    def to_frame(self, *, progress: Progress = silent) -> "pd.DataFrame":
        """A row for each item, with the simulated outbreak once it and those above are applied."""
        import pandas as pd

        return pd.DataFrame(self._columns() | self._simulated_columns(progress))

    def apply(self, *, as_network: bool = False) -> Any:
        """A changed copy of your graph, table, matrix or list, also if `read_network` read it.

        A file gives a `Network`, as does anything with `as_network`. That keeps the direction and
        weights in use, and so is ready for another call.
        """
        from siree.files.edited import edited, edited_copy, new_weights

        network, dynamics = self._problem.network, self._problem.dynamics
        action, items = self._request.action, self._items
        weights = new_weights(
            network, dynamics, len(action.change(items).new_edges), self._request.weights_of(items)
        )
        copy = None if as_network else edited_copy(network, action.change(items), weights)
        return edited(network, dynamics, action.change(items), weights) if copy is None else copy

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        baselines: str | Iterable[str] | None = None,
        progress: Progress = silent,
    ) -> "Axes":
        """The simulated benefit against the budget, beside the strategies in `baselines`."""
        from siree.plots.results import plot_budget

        request, strategies = self._request, strategies_for(self._request.action)
        if baselines is None:
            baselines = self._usual_baselines()
        listed = [baselines] if isinstance(baselines, str) else baselines
        names = dict.fromkeys(choice("a baseline", name, strategies) for name in listed)
        names.pop(self.strategy, None)
        curves = {self._chooser.label: self._curve(progress)}
        for name in names:
            try:
                items = request.plan(strategies[name], request.sampling.rng(), progress)
            except ConvergenceError as error:
                warn(f"the plot leaves out {name}: {error}")
            else:
                curves[strategies[name].label] = request.curve(items, progress)
        return plot_budget(ax, request.action, curves, self._problem.nodes)

    def draw(self, ax: "Axes | None" = None, *, max_nodes: int = defaults.NODES_DRAWN) -> "Axes":
        """The seeds, the plan and what lies around them, up to `max_nodes` nodes."""
        from siree.plots.drawing import draw_network

        network, dynamics = self._problem.network, self._problem.dynamics
        sampling = self._request.sampling
        runs = min(sampling.runs, _RUNS_FOR_COLOURS)
        counts = survey(network, dynamics, runs, sampling.rng(), threads=sampling.threads).reached
        plan = self._request.action.change(self._items)
        return draw_network(ax, network, dynamics, counts / runs, max_nodes, plan)

    def _usual_baselines(self) -> Sequence[str]:
        raise NotImplementedError

    def _measure(
        self, runs: int, rng: np.random.Generator, threads: int, progress: Progress
    ) -> Confirmation:
        request, nodes, ends = self._request, self._problem.nodes, sorted({0, len(self._items)})
        before, after = request.sizes(self._items, ends, runs, rng, threads, progress)[[0, -1]]
        gain = estimate(request.action.sign * (after - before), nodes)
        means, errors = zip(estimate(before, nodes), estimate(after, nodes), strict=True)
        return Confirmation(*gain, runs, *means, *errors)

    def _judged(self, progress: Progress = silent) -> Confirmation:
        if self._judgement is None:
            sampling = self._request.sampling
            self._judgement = self._measure(self.runs, sampling.rng(), sampling.threads, progress)
            if self._unclear():
                warn(
                    f"the {self._benefit} cannot be told from zero in {counted(self.runs, 'run')}: "
                    "try more runs or a larger budget"
                )
        return self._judgement

    def _unclear(self) -> bool:
        judged = self._judged()
        return len(self._items) > 0 and not judged.gain > 2 * judged.standard_error

    def _curve(self, progress: Progress) -> Curve:
        if "_own_curve" not in vars(self):
            self._own_curve = self._request.curve(self._items, progress)
        return self._own_curve

    @cached_property
    def _labelled(self) -> list[Any]:
        network = self._problem.network
        if self._request.action is REMOVE_NODES:
            return [network.labels[node] for node in self._items.tolist()]
        return labelled(network, self._items)

    def _columns(self) -> dict[str, Sequence[Any]]:
        ranks, items = range(1, len(self._items) + 1), self._labelled
        if self._request.action is REMOVE_NODES:
            return {"rank": ranks, "node": items}
        return {"rank": ranks, "source": [a for a, _ in items], "target": [b for _, b in items]}

    def _simulated_columns(self, progress: Progress) -> dict[str, Sequence[Any]]:
        curve = self._curve(progress)
        values = np.full((3, len(self._items) + 1), np.nan)
        values[:, curve.steps] = curve.size, curve.benefit, curve.standard_error
        names = "simulated_after", f"cumulative_{self._benefit}", "standard_error"
        return dict(zip(names, values[:, 1:].tolist(), strict=True))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self._heading()}: {self._headline()}>"

    def _heading(self) -> str:
        return f"{counted(len(self._items), self._request.action.kind.noun)} by {self.strategy}"

    def _headline(self) -> str:
        return f"simulated {self.simulated_before:.4g} -> {self.simulated_after:.4g}"

    def _facts(self) -> dict[str, str]:
        judged, nodes = self._judged(), self._problem.nodes
        benefit = f"{share(judged.gain, nodes)} {error_bar(judged.standard_error, judged.runs)}"
        return {
            "simulated size": change(judged.before, judged.after, nodes),
            f"simulated {self._benefit}": benefit + ": cannot be told from zero" * self._unclear(),
        }

    def _listed(self, most: int) -> tuple[str, Sequence[str], int]:
        def shown(item: Any) -> str:
            ends: Sequence[Hashable] = [item] if self._items.ndim == 1 else item
            return (" -> " if self._problem.network.directed else " -- ").join(map(printable, ends))

        return self._heading(), list(map(shown, self._labelled[:most])), len(self._items)
