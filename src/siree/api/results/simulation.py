"""What `simulate` returns."""

from collections.abc import Iterable
from dataclasses import InitVar, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from siree.api.results.display import measured_share
from siree.api.results.groups import Columns, group_errors, group_sums
from siree.api.results.outbreaks import OutbreakResult, course_frame
from siree.api.run_settings import RunSettings
from siree.api.scenario import Scenario, require_share, warn_if_cut_short
from siree.core import defaults
from siree.core.errors import InputError, counted, require_count
from siree.core.pairs import Floats, Indices
from siree.core.progress import Progress, silent
from siree.core.storable import Plain
from siree.core.values import Values
from siree.simulation.simulator import Outcomes, TimeCourse, Variants, estimate

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

    from siree.api.results.history import History
    from siree.simulation.process import Process

_QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)


@dataclass(eq=False)
class SimulatedRuns:
    """The runs behind a `Simulation`."""

    scenario: Scenario
    settings: RunSettings
    outcomes: Outcomes
    course: TimeCourse | None = None
    plan: Any = None  # that is in force

    def history(self) -> "History":
        from siree.api.results.history import History

        process = self.scenario.process
        return History(process, _variant(process, self.plan), self.scenario.values, self.settings)


def simulation_of(
    scenario: Scenario,
    settings: RunSettings,
    rng: np.random.Generator,
    progress: Progress,
    plan: Any = None,
) -> "Simulation":
    process, runs, threads = scenario.process, settings.runs, settings.threads
    outcomes = process.run(
        _variant(process, plan), runs, rng, count_hits=True, threads=threads, progress=progress
    )
    warn_if_cut_short(outcomes.unfinished, runs)
    mean = estimate(outcomes.sizes[0], scenario.values.fixed_point_total)
    return Simulation(*mean, runs, SimulatedRuns(scenario, settings, outcomes, plan=plan))


def _variant(process: "Process", plan: Any) -> Variants:
    if plan is None:
        return Variants.only(process.arcs)
    return plan._question.in_force(process, plan._items)


@dataclass(frozen=True, repr=False)
class Simulation(OutbreakResult):
    """Independent outbreaks, as `simulate` returns them.

    Attributes
    ----------
    prevalence : float
        The final size, or attack rate: the mean share of the nodes (or of their value) reached.
    standard_error : float
        Of `prevalence`, and also a share.
    runs : int
        The number of outbreaks.
    sizes : numpy.ndarray
        The nodes (or the value) that each outbreak reached.
    probabilities : dict
        Each node's chance of being reached.
    transmission, r0 : float
        The model's λ and R0 on this network.

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=1, seeds=["ann"])
    >>> result = siree.simulate([("ann", "bo"), ("cy", "di")], model, runs=3)
    >>> result.prevalence, result.sizes.tolist()
    (0.5, [2, 2, 2])
    """

    prevalence: float
    standard_error: float
    runs: int
    _origin: InitVar[SimulatedRuns | None] = None  # no field: `==` and `asdict` see three numbers

    def __post_init__(self, _origin: SimulatedRuns | None) -> None:
        if _origin:
            reached = _origin.outcomes.hits[0] / self.runs
            vars(self).update(_origin=_origin, _scenario=_origin.scenario, _reached=reached)

    @property
    def _runs(self) -> SimulatedRuns:
        if "_origin" not in vars(self):
            raise InputError("this result holds only a mean: simulate again for its outbreaks")
        return vars(self)["_origin"]

    @property
    def sizes(self) -> Indices | Floats:
        """The number of nodes that each outbreak reached, or their value if they have values."""
        return self._runs.scenario.values.from_fixed_point(self._runs.outcomes.sizes[0])

    @property
    def unfinished(self) -> float:
        """The share of the outbreaks that were still going when a timed recording ended."""
        return self._runs.outcomes.unfinished / self.runs

    def quantiles(self, levels: Iterable[float] = _QUANTILES) -> dict[float, float]:
        """For each level, the share of nodes that so many of the outbreaks stayed within."""
        wanted = np.array(_levels(levels))
        shares = self._runs.outcomes.sizes[0] / self._scenario.values.fixed_point_total
        found = np.quantile(shares, wanted, method="inverted_cdf")
        return dict(zip(wanted.tolist(), found.tolist(), strict=True))

    def large_outbreak_chance(self, share: float | None = None) -> float:
        """The chance that an outbreak reaches at least `share` of the nodes; by default `large`."""
        return float(self._runs.scenario.large_chance(self._runs.outcomes.sizes[0], share))

    def peaks(self, *, runs: int | None = None, progress: Progress = silent) -> "pd.DataFrame":
        """A row for each outbreak, with its `size`, `peak`, `peak_time` and `duration`.

        The peak is the most nodes, or value, that are infectious at once. Times count from the
        start, in the unit of `time_course`. `peaks`, `arrivals` and `line_list` show the same
        outbreaks, from a second simulation: as many as this one has, or the first `runs` of them.
        """
        return self._runs.history().peaks(
            self.runs if runs is None else _checked_runs(runs), progress
        )

    def arrivals(
        self, levels: Iterable[float] = _QUANTILES, *, progress: Progress = silent
    ) -> "pd.DataFrame":
        """A row for each `node`, with its `probability` and quantiles of its time if it is reached.

        The median is in the column `time_50`, and so on.
        """
        return self._runs.history().arrivals(self._reached, _levels(levels), progress)

    def line_list(
        self, runs: int = defaults.RUNS_LISTED, *, progress: Progress = silent
    ) -> "pd.DataFrame":
        """A row for each case of some outbreaks, with its `run`, `node` and `infector`.

        It was `infected` and `recovered` at those times. A seed has no infector.
        """
        return self._runs.history().line_list(_checked_runs(runs), progress)

    def time_course(self, *, progress: Progress = silent) -> "pd.DataFrame":
        """The mean share in each state by step, or by time, from a second simulation."""
        return course_frame(self._course(progress))

    def plot(self, ax: "Axes | None" = None, *, kind: str = "sizes") -> "Axes":
        """The distribution of "sizes", the large outbreaks' "time_course", or the "mean_course".

        Where no outbreak is large, the "time_course" is the mean one too.
        """
        from siree.plots.courses import plot_large_outbreaks, plot_mean_course
        from siree.plots.results import plot_sizes

        scenario, unit = self._runs.scenario, self._scenario.values.unit
        if kind not in ("sizes", "time_course", "mean_course"):
            raise InputError(f"kind must be 'sizes', 'time_course' or 'mean_course', not {kind!r}")
        if kind == "sizes":
            return plot_sizes(ax, self.sizes, unit)
        title = f"Mean of {counted(self.runs, 'outbreak')}"
        if kind == "time_course":
            chance = self.large_outbreak_chance()
            if large := chance and self._runs.history().large_outbreaks(scenario.large, silent):
                title = f"The {100 * chance:.3g}% of outbreaks that reach {scenario.large_amount}"
                return plot_large_outbreaks(ax, large, unit, title)
            title += f"; {'few' if chance else 'none'} reach {scenario.large_amount}"
        return plot_mean_course(ax, self._course(), unit, title)

    def to_dict(self) -> dict[str, Any]:
        """The numbers that the command prints with --json."""
        numbers = {
            "prevalence": self.prevalence,
            "standard_error": self.standard_error,
            "runs": self.runs,
            "quantiles": self.quantiles(),
            "large_outbreak_chance": self.large_outbreak_chance(),
        }
        if self._scenario.network.contacts is not None:
            numbers["unfinished"] = self.unfinished
        return numbers | self._rates() | self._group_numbers()

    def _course(self, progress: Progress = silent) -> TimeCourse:
        runs, scenario, settings = self._runs, self._scenario, self._runs.settings
        if runs.course is None:
            process = scenario.process
            runs.course = process.time_course(
                _variant(process, runs.plan),
                settings.runs,
                settings.rng(),
                threads=settings.threads,
                progress=progress,
            )
        return runs.course

    @cached_property
    def _groups(self) -> Columns:
        scenario, settings = self._runs.scenario, self._runs.settings
        variant = _variant(process := scenario.process, self._runs.plan)

        def sizes(values: Values, runs: int) -> Indices:
            arcs = variant.arcs._replace(value=np.append(values.fixed_point, 0))
            variants = variant._replace(arcs=arcs)
            return process.run(variants, runs, settings.rng(), threads=settings.threads).sizes[0]

        errors = group_errors(scenario, self.runs, sizes)
        return group_sums(scenario, {"reached": self._reached}, errors)

    def _to_plain(self) -> Plain:
        data: Plain = {"prevalence": self.prevalence, "standard_error": self.standard_error}
        if "_origin" not in vars(self):
            return data | {"runs": self.runs}
        runs, (sizes, hits, unfinished) = self._runs, self._runs.outcomes
        data |= {"sizes": sizes[0], "hits": hits[0], "unfinished": unfinished}
        data["course"] = runs.course and tuple(runs.course)
        data |= runs.scenario.to_plain() if runs.plan is None else {"plan": runs.plan}
        return data | runs.settings.to_plain()

    @classmethod
    def _from_plain(cls, data: Plain) -> Self:
        runs = None
        if "sizes" in data:
            outcomes = Outcomes(data["sizes"][None], data["hits"][None], data.get("unfinished", 0))
            course = TimeCourse(*data["course"]) if data.get("course") else None
            plan = data.get("plan")
            scenario = Scenario.from_plain(data) if plan is None else plan._scenario
            runs = SimulatedRuns(scenario, RunSettings.from_plain(data), outcomes, course, plan)
        return cls(data["prevalence"], data["standard_error"], data["runs"], runs)

    def __repr__(self) -> str:
        numbers = f"prevalence={self.prevalence:.6g}, standard_error={self.standard_error:.2g}"
        return f"Simulation({numbers}, runs={self.runs})"

    def _subject(self) -> str:
        if "_origin" not in vars(self):
            return counted(self.runs, "run")
        plan = self._runs.plan
        return super()._subject() if plan is None else f"{plan._subject()}\nwith {plan._heading()}"

    def _facts(self) -> dict[str, str]:
        if "_origin" not in vars(self):
            return {"prevalence": f"{self.prevalence:.4g} +/- {self.standard_error:.2g}"}
        values = self._scenario.values
        sizes = np.quantile(self.sizes, (0.05, 0.5, 0.95), method="inverted_cdf").tolist()
        low, median, high = (f"{size:,.0f}" if size > 1e5 else f"{size:,.6g}" for size in sizes)
        large = f"of reaching {self._scenario.large_amount}"
        return {
            "prevalence": measured_share(self.prevalence, self.standard_error, self.runs, values),
            f"{values.unit} reached": f"median {median}; from {low} to {high} in 90% of runs",
            "large outbreak": f"chance {self.large_outbreak_chance():.3g} {large}",
        } | self._group_facts()


def _levels(given: Iterable[float]) -> list[float]:
    listed = given if isinstance(given, Iterable) else [given]
    return [require_share("a quantile", level) for level in listed]


def _checked_runs(given: int) -> int:
    require_count("runs", given, 1, defaults.MAX_RUNS)
    return int(given)
