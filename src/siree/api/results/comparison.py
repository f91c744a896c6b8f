"""Several plans, judged on the same outbreaks under each of some models."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from siree.api.results.display import (
    aligned,
    as_html,
    frame_of,
    group_name,
    html_rows,
    plus_minus,
    printable,
)
from siree.api.results.groups import NO_GROUPS, Columns
from siree.core.errors import InputError, counted
from siree.core.storable import Storable

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_FEWEST_FOR_CURVES = 4


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Storable):
    """Plans judged side by side, as `compare` returns them.

    `to_frame` has a row for each model and plan. Sizes and benefits are shares of the nodes, or of
    their value.

    ======================================  ==================================================
    `model`, `transmission`, `r0`           The model's name, and its rates on this network
    `plan`, `items`, `spent`                The plan's name, its length and what it costs
    `prevalence`, `standard_error`          The mean size with the plan
    `prevalence_before`, `before_error`     The mean size with no plan
    `benefit`, `benefit_error`              How far the plan moves it in the direction wanted
    `difference`, `difference_error`        Its benefit less the best plan's, paired by outbreak
    `tied_with_best`                        Whether that could be luck among so many plans
    `draws`, `spread_of_draws`              For a random strategy: its plans, and their spread
    ======================================  ==================================================

    Attributes
    ----------
    action : str
        What the plans do.
    runs : int
        The number of outbreaks under each model.
    unit, total : str and float
        What a size counts, and how much of that there is: a share times `total` is in `unit`.
    best : dict
        The name of the best plan under each model.

    Examples
    --------
    >>> import siree
    >>> chain = [("ann", "bo"), ("bo", "cy"), ("cy", "di")]
    >>> model = siree.SIR(transmission=1, seeds=["ann"])
    >>> plans = {"near": ["bo"], "far": ["di"]}
    >>> result = siree.compare(chain, model, plans, action="remove-nodes")
    >>> result.to_frame()[["plan", "benefit", "difference"]]
       plan  benefit  difference
    0  near     0.75         0.0
    1   far     0.25        -0.5
    """

    action: str
    runs: int
    unit: str
    total: float
    _network: str  # as the summary describes it
    _models: dict[str, str]  # the same for each model, by name
    _rows: list[dict[str, Any]]
    _chosen: list[list[Any] | None]  # by row; None for a random strategy
    _groups: list[dict[str, Any]]
    # If the models differ only in one rate: its name, and its value in each.
    _rates: tuple[str, list[float]] | None = None

    @property
    def best(self) -> dict[str, str]:
        """By model. Of equal plans it is the first."""
        return {
            model: max(self._under(model), key=lambda row: row["benefit"])["plan"]
            for model in self._models
        }

    def to_columns(self) -> Columns:
        """The table of `to_frame` as lists."""
        return {name: [row[name] for row in self._rows] for name in self._rows[0]}

    def to_frame(self) -> "pd.DataFrame":
        """A row for each model and plan."""
        return frame_of(self._rows)

    def by_group(self) -> "pd.DataFrame":
        """A row for each model, plan and value of `group=`, with the mean nodes reached."""
        if not self._groups:
            raise InputError(NO_GROUPS)
        return frame_of(self._groups)

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json: the rows, each with the items that were `chosen`."""
        both = zip(self._rows, self._chosen, strict=True)
        numbers = {"action": self.action, "runs": self.runs, "unit": self.unit, "total": self.total}
        numbers["plans"] = [row | {"chosen": chosen} for row, chosen in both]
        return numbers | {"groups": self._groups} if self._groups else numbers

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Each plan's benefit with 95% intervals: curves over four or more rates, or else bars."""
        from siree.planning.actions.catalogue import ACTIONS
        from siree.plots.results import benefit_label, plot_comparison, plot_curves

        benefits: dict[str, list[tuple[float, float]]] = {}
        for row in self._rows:
            benefit = row["benefit"] * self.total, row["benefit_error"] * self.total
            benefits.setdefault(row["plan"], []).append(benefit)
        action = ACTIONS[self.action]
        if self._rates and len(self._models) >= _FEWEST_FOR_CURVES:
            return plot_curves(ax, *self._rates, benefits, benefit_label(action, self.unit))
        return plot_comparison(ax, action, list(self._models), benefits, self.unit)

    def __repr__(self) -> str:
        plans = counted(len(self._rows) // len(self._models), "plan")
        return f"<Comparison of {plans} under {counted(len(self._models), 'model')}>"

    def __str__(self) -> str:
        lines = [self._network, self._method()]
        for model, description in self._models.items():
            lines += ["", description, *aligned(self._table(model))]
            if self._groups:
                lines += ["", *aligned(self._group_table(model))]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        parts = [f"<p><b>Comparison</b>: {as_html(self._network)}<br>{as_html(self._method())}</p>"]
        for model, description in self._models.items():
            parts.append(html_rows(description, self._table(model)))
            if self._groups:
                parts.append(html_rows("", self._group_table(model)))
        return "".join(parts)

    def _method(self) -> str:
        runs = counted(self.runs, "run")
        return f"{self.action}; sizes in {self.unit}, +/- the standard error of {runs}"

    def _under(self, model: str) -> list[dict[str, Any]]:
        return [row for row in self._rows if row["model"] == model]

    def _table(self, model: str) -> list[list[str]]:
        def measured(row: dict[str, Any], name: str, error: str) -> str:
            return plus_minus(row[name] * self.total, row[error] * self.total)

        rows, best = sorted(self._under(model), key=lambda row: -row["benefit"]), self.best[model]
        table = [["plan", "spent", "size", "benefit", "against the best"]]
        for row in rows:
            verdict = measured(row, "difference", "difference_error")
            if row["plan"] == best:
                verdict = "best"
            elif row["tied_with_best"]:
                verdict += ": cannot be told apart"
            name = printable(row["plan"])
            if row["draws"] > 1:
                name += f" (mean of {row['draws']})"
            size = measured(row, "prevalence", "standard_error")
            benefit = measured(row, "benefit", "benefit_error")
            table.append([name, f"{row['spent']:,.10g}", size, benefit, verdict])
        table.append(
            ["no plan", "0", measured(rows[0], "prevalence_before", "before_error"), "", ""]
        )
        return table

    def _group_table(self, model: str) -> list[list[str]]:
        by_plan: dict[str, list[dict[str, Any]]] = {}
        for row in self._groups:
            if row["model"] == model:
                by_plan.setdefault(row["plan"], []).append(row)
        first = next(iter(by_plan.values()))
        table = [["nodes reached", *(group_name(row["group"]) for row in first)]]
        for plan, rows in by_plan.items():
            table.append([printable(plan), *(f"{row['after']:,.2f}" for row in rows)])
        return [*table, ["no plan", *(f"{row['before']:,.2f}" for row in first)]]
