"""What `predict` and `simulate` return for a list of rates."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from siree.api.model import describe
from siree.api.rates import rate_of
from siree.api.results.display import aligned, frame_of, html_rows, plus_minus
from siree.api.results.outbreaks import Prediction
from siree.api.results.simulation import Simulation
from siree.core.errors import counted
from siree.core.storable import Storable
from siree.files.writing.escape import plot_text

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class PrevalenceCurve(Storable):
    """The final size at each rate of a list, as in the paper's Figure 1.

    Attributes
    ----------
    results : tuple of Prediction or of Simulation
        The whole result at each rate, in the order given.

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(beta=1, recovery=1, seeds=["ann"])
    >>> siree.predict([("ann", "bo")], model, beta=[0.2, 0.5]).to_frame()
       beta  transmission   r0  prevalence
    0   0.2           0.2  0.0        0.60
    1   0.5           0.5  0.0        0.75
    """

    results: tuple[Prediction | Simulation, ...]

    def to_frame(self) -> "pd.DataFrame":
        """A row for each rate, with its `prevalence` and any `standard_error`."""
        return frame_of([_rates(result) | _size(result) for result in self.results])

    def by_group(self) -> "pd.DataFrame":
        """A row for each rate and each value of `group=`."""
        import pandas as pd

        frames = [result.by_group().assign(**_rates(result)) for result in self.results]
        return pd.concat(frames, ignore_index=True)

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json: under `rates`, what each rate alone would give."""
        return {"rates": [_rates(result) | result.to_dict() for result in self.results]}

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The prevalence against the rate, with a 95% band if it was simulated."""
        from siree.plots.results import plot_curves

        first = self.results[0]
        rates = [rate_of(result._scenario.model)[1] for result in self.results]
        sizes = [(r.prevalence, getattr(r, "standard_error", math.nan)) for r in self.results]
        curves = {"simulation" if isinstance(first, Simulation) else "equations": sizes}
        name, unit = rate_of(first._scenario.model)[0], first._scenario.values.unit
        return plot_curves(ax, name, rates, curves, plot_text(f"share of {unit} reached"))

    def __repr__(self) -> str:
        return f"<PrevalenceCurve at {counted(len(self.results), 'rate')}>"

    def __str__(self) -> str:
        return "\n".join([self._subject(), *aligned(self._table())])

    def _repr_html_(self) -> str:
        return html_rows(self._subject(), self._table())

    def _subject(self) -> str:
        """The network, and what the summaries at all the rates have in common."""
        scenarios = [result._scenario for result in self.results]
        first, *others = (describe(each.model, each.network, each.dynamics) for each in scenarios)
        shared = [fact for fact in first if all(fact in facts for facts in others)]
        return f"{scenarios[0].network_description}\n{', '.join(shared)}"

    def _table(self) -> list[list[str]]:
        values = self.results[0]._scenario.values
        table = [[*_rates(self.results[0]), "prevalence", values.unit]]
        for result in self.results:
            size, error = result.prevalence, getattr(result, "standard_error", math.nan)
            numbers = [f"{number:.4g}" for number in (*_rates(result).values(), size)]
            table.append([*numbers, plus_minus(size * values.total, error * values.total)])
        return table


def _rates(result: Prediction | Simulation) -> dict[str, float]:
    beta = result._scenario.model.beta
    rates = {"transmission": result.transmission, "r0": result.r0}
    return rates if beta is None else {"beta": float(beta)} | rates


def _size(result: Prediction | Simulation) -> dict[str, float]:
    names = ("prevalence", "standard_error")
    return {name: getattr(result, name) for name in names if hasattr(result, name)}
