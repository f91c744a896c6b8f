"""What `node_influence` returns."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from siree.api.measures import scores_of
from siree.api.results.display import Result, frame_of, plus_minus, printable, share
from siree.api.results.groups import Columns, records
from siree.api.scenario import Scenario
from siree.core import defaults
from siree.core.change import Change
from siree.core.errors import InputError, counted
from siree.core.pairs import Floats, Indices
from siree.core.storable import Plain
from siree.planning.centrality.measures import MEASURES

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_NODES_PRINTED = 10


@dataclass(frozen=True, eq=False, repr=False)
class NodeInfluence(Result):
    """The mean outbreak from each node as the only seed, as `node_influence` returns it.

    Attributes
    ----------
    prevalences : dict
        The mean share of the nodes (or of their value) that each node reaches, the largest first.
    runs : int
        The number of outbreaks from each node.
    agreement : float
        Kendall's τ-b between two independent halves of the runs. Noise lowers every measure's τ
        until this is near 1.
    transmission, r0 : float
        The model's λ and R0 on this network.

    Examples
    --------
    >>> import siree
    >>> network = siree.read_network([("ann", "bo"), ("ann", "cy"), ("bo", "cy")], directed=True)
    >>> spreaders = siree.node_influence(network, siree.SIR(transmission=0.5))
    >>> spreaders.correlation({"degree": "degree", "age": {"ann": 20, "bo": 30, "cy": 40}})
      measure  kendall_tau  spearman
    0  degree          1.0       1.0
    1     age         -1.0      -1.0
    """

    runs: int
    _scenario: Scenario
    _means: Floats  # by node, as shares, like the next two
    _errors: Floats
    _halves: Floats

    @cached_property
    def prevalences(self) -> dict[Hashable, float]:
        """By node, the largest first."""
        columns = self.to_columns()
        return dict(zip(columns["node"], columns["prevalence"], strict=True))

    @cached_property
    def agreement(self) -> float:
        """Kendall's τ-b between the rankings by two halves of the runs."""
        return _rank_correlations(*self._halves)[0]

    def correlation(self, measures: Any = tuple(MEASURES)) -> "pd.DataFrame":
        """How well each measure ranks the nodes: `measure`, `kendall_tau` (τ-b) and `spearman`.

        Parameters
        ----------
        measures : mapping from names, or list
            Each is "degree", "strength", "k-core", "betweenness", "eigenvector" or "pagerank"; a
            mapping from node to number; a function ``(graph, model)`` that returns one; or a table
            with the column `node`, whose other columns are measures. By default, the first six.

        Returns
        -------
        pandas.DataFrame
            A correlation is NaN if all the nodes tie.
        """
        import pandas as pd

        scores = scores_of(self._scenario.network, self._scenario.model, measures)
        rows = [(name, *_rank_correlations(own, self._means)) for name, own in scores.items()]
        return pd.DataFrame(rows, columns=["measure", "kendall_tau", "spearman"])

    def to_columns(self) -> Columns:
        """The table of `to_frame` as lists."""
        labels, order = self._scenario.network.labels, self._order
        return {
            "node": [labels[node] for node in order.tolist()],
            "prevalence": self._means[order].tolist(),
            "standard_error": self._errors[order].tolist(),
        }

    def to_frame(self) -> "pd.DataFrame":
        """A row for each node, the largest first: `node`, `prevalence` and `standard_error`."""
        return frame_of(self.to_columns())

    def to_dict(self) -> dict[str, Any]:
        """The numbers that the command prints with --json."""
        numbers = {"runs": self.runs, "agreement": self.agreement} | self._rates()
        return numbers | {"nodes": records(self.to_columns())}

    def plot(self, ax: "Axes | None" = None, *, measure: Any = "degree", name: str = "") -> "Axes":
        """Each node's mean outbreak against one measure, which the axis may call by a `name`."""
        from siree.plots.results import plot_influence

        scenario, values = self._scenario, self._scenario.values
        scores = scores_of(scenario.network, scenario.model, {name: measure})
        if len(scores) != 1:
            raise InputError(f"a plot takes one measure, not {len(scores)}")
        ((name, own),) = scores.items()
        tau = _rank_correlations(own, self._means)[0]
        return plot_influence(ax, name, own, self._means * values.total, tau, values.unit)

    def draw(
        self,
        ax: "Axes | None" = None,
        *,
        max_nodes: int = defaults.NODES_DRAWN,
        positions: Any = None,
    ) -> "Axes":
        """The network, coloured by influence. It takes the arguments of `Simulation.draw`."""
        from siree.plots.drawing import draw_network

        values = self._scenario.values
        sizes, label = self._means * values.total, f"{values.unit} reached from this node alone"
        return draw_network(ax, self._scene(sizes, Change(), max_nodes, positions), sizes, label)

    @cached_property
    def _order(self) -> Indices:
        return np.argsort(-self._means, kind="stable")

    def _to_plain(self) -> Plain:
        numbers = {"means": self._means, "errors": self._errors, "halves": self._halves}
        return {"runs": self.runs} | numbers | self._scenario.to_plain()

    @classmethod
    def _from_plain(cls, data: Plain) -> Self:
        scenario = Scenario.from_plain(data, default_seeds=False)
        return cls(data["runs"], scenario, data["means"], data["errors"], data["halves"])

    def __repr__(self) -> str:
        nodes, runs = counted(self._scenario.nodes, "node"), counted(self.runs, "run")
        return f"<NodeInfluence of {nodes}, from {runs} each>"

    def _facts(self) -> dict[str, str]:
        mean = share(self._means.mean(), self._scenario.values)
        agreement = f"Kendall's tau {self.agreement:.3f} between two halves of the runs"
        if math.isnan(self.agreement):
            agreement = "unknown, as a half of the runs tells no nodes apart"
        return {
            "mean prevalence": f"{mean}, from {counted(self.runs, 'run')} for each node",
            "agreement": agreement,
        }

    def _listed(self, most: int) -> tuple[str, Sequence[str], int]:
        labels, values = self._scenario.network.labels, self._scenario.values
        means, errors = self._means * values.total, self._errors * values.total
        items = [
            f"{printable(labels[node])}: {plus_minus(means[node], errors[node])}"
            for node in self._order[: min(most, _NODES_PRINTED)]
        ]
        return f"{values.unit} reached from each node alone", items, len(labels)


def _rank_correlations(first: Floats, second: Floats) -> tuple[float, float]:
    """Kendall's τ-b and Spearman's ρ."""
    from scipy import stats

    if not (first.min() < first.max() and second.min() < second.max()):
        return math.nan, math.nan
    return float(stats.kendalltau(first, second)[0]), float(stats.spearmanr(first, second)[0])
