"""Splits each experiment into jobs, and gives every job just the settings that it depends on."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from siree.strategies.registry import ADDING, PAPER_STRATEGIES
from support import sizing
from support.networks import Networks
from support.settings import Settings, rank_betas

# What follows an experiment's name in the paths of its parts and logs
JOB = "{network}/{fraction}/{batch}"

_USED_BY = {"rd": ("rng_seed", "random_plans"), "exchange": ("rng_seed", "effort")}
_SMALL_GRAPH = {"exponent": 2.3, "min_degree": 1, "max_degree": 6}


class Jobs:
    """Each experiment is a method that maps the names of its batches to their settings."""

    def __init__(self, settings: Settings, networks: Networks) -> None:
        self._settings, self._networks = settings, networks

    def parts(self, experiment: str, names: Iterable[str], fraction: float = 0) -> list[str]:
        """At the configured seed fraction, unless another is given."""
        paths = []
        for name in names:
            seeding = fraction or self._settings["seed_fraction"]
            label = "seeds" if "seeds" in self._networks[name] else seeding
            for batch in getattr(self, experiment)(name):
                job = JOB.format(network=name, fraction=label, batch=batch)
                paths.append(f"results/parts/{experiment}/{job}.json")
        return paths

    def settings(self, experiment: str) -> Callable[[Any], Settings]:
        def of_job(job: Any) -> Settings:
            batch = getattr(self, experiment)(job.network)[job.batch]
            seeds = self._networks[job.network].get("seeds")
            seeding = {"seeds": seeds} if seeds else {"seed_fraction": float(job.fraction)}
            return batch | {"case": self._pick("recovery") | seeding | batch["case"]}

        return of_job

    def runtime(self, experiment: str) -> Callable[..., int]:
        def of_job(wildcards: Any, attempt: int) -> int:
            job = self.settings(experiment)(wildcards)
            size = self._networks.size(wildcards.network)
            return sizing.minutes(_seconds(experiment, size, job), attempt)

        return of_job

    def memory(self, *, all_pairs: bool = False) -> Callable[..., int]:
        return lambda wildcards, attempt: sizing.megabytes(
            self._networks.size(wildcards.network), attempt, all_pairs=all_pairs
        )

    def agreement(self, name: str) -> dict[str, Settings]:
        job = {"case": self._pick("rng_seed"), "experiment": self._pick("betas", "runs")}
        return self._by_beta("agreement", name, job)

    def ranks(self, name: str) -> dict[str, Settings]:
        job = {"case": {}, "experiment": {"betas": rank_betas(self._settings)}}
        return self._by_beta("ranks", name, job)

    def gains(self, name: str) -> dict[str, Settings]:
        return self._by_strategy("gains", name, PAPER_STRATEGIES, {}, self._pick("betas"))

    def simulated_gains(self, name: str) -> dict[str, Settings]:
        betas = sorted({*self._settings["extra_betas"], *self._settings["summary_betas"]})
        experiment = {"betas": betas, **self._pick("runs")}
        return self._by_strategy(
            "simulated_gains", name, ADDING, self._pick("rng_seed"), experiment
        )

    def growth(self, name: str) -> dict[str, Settings]:
        transmission = self._networks[name].get("transmission")
        start = None if transmission else self._settings["growth_prevalence"]
        budget = self._budget(name, "growth_degree")
        return {
            "+".join(group): {
                "case": budget | self._used_by(group),
                "experiment": {"strategies": group, "transmission": transmission, "start": start},
            }
            for group in self._groups(name, PAPER_STRATEGIES, budget)
        }

    def realisations(self, name: str) -> dict[str, Settings]:
        job = {
            "generator": self._networks.generator(name),
            "case": self._budget(name) | self._used_by(PAPER_STRATEGIES),
            "experiment": {
                "strategies": list(PAPER_STRATEGIES),
                "betas": self._settings["extra_betas"],
            },
        }
        each = _seconds("realisations", self._networks.expected_size(name), job)
        batches = sizing.batches(range(1, self._settings["realisations"] + 1), each)
        return {str(number): job | {"draws": draws} for number, draws in enumerate(batches)}

    def optimum(self) -> Settings:
        settings = self._settings
        case = self._pick("recovery", "seed_fraction") | self._used_by(ADDING)
        return {
            "generator": {"nodes": settings["optimum_nodes"], **_SMALL_GRAPH},
            "case": case | {"budget": settings["optimum_budget"]},
            "experiment": {"strategies": list(ADDING), "betas": settings["summary_betas"]},
        }

    def _by_strategy(
        self, kind: str, name: str, strategies: Sequence[str], case: Settings, experiment: Settings
    ) -> dict[str, Settings]:
        jobs = {}
        for group in self._groups(name, strategies, self._budget(name)):
            job = {
                "case": case | self._budget(name) | self._used_by(group),
                "experiment": experiment | {"strategies": group},
            }
            if ADDING[group[0]].plans_on == "structure":  # splitting by β would repeat the planning
                jobs["+".join(group)] = job
            else:
                jobs |= {f"{group[0]}-{k}": j for k, j in self._by_beta(kind, name, job).items()}
        return jobs

    def _by_beta(self, kind: str, name: str, job: Settings) -> dict[str, Settings]:
        def at(betas: list[float]) -> Settings:
            return job | {"experiment": job["experiment"] | {"betas": betas}}

        each = _seconds(kind, self._networks.expected_size(name), at([1.0]))
        batches = sizing.batches(job["experiment"]["betas"], each)
        return {str(number): at(betas) for number, betas in enumerate(batches)}

    def _groups(self, name: str, strategies: Sequence[str], budget: Settings) -> list[list[str]]:
        """DP, ECP and RD share a job where that is short."""
        size = self._networks.expected_size(name)
        if sizing.planning_seconds(size, "ecp", _edges(size, budget)) > sizing.JOB_SECONDS:
            return [[strategy] for strategy in strategies]
        alone = [[strategy] for strategy in strategies if ADDING[strategy].plans_on != "structure"]
        return [alone[0], ["dp", "ecp", "rd"], *alone[1:]]

    def _budget(self, name: str, degree: str = "added_degree") -> Settings:
        own = self._networks[name].get("budget")
        return {"budget": own} if own else {"added_degree": self._settings[degree]}

    def _used_by(self, strategies: Iterable[str]) -> Settings:
        return self._pick(*(key for strategy in strategies for key in _USED_BY.get(strategy, ())))

    def _pick(self, *keys: str) -> Settings:
        return {key: self._settings[key] for key in keys}


def _edges(size: sizing.Size, case: Settings) -> int:
    return int(case.get("budget") or case.get("added_degree", 0) * size.nodes / 2)


def _seconds(kind: str, size: sizing.Size, job: Settings) -> float:
    case, experiment = job["case"], job["experiment"]
    betas, edges = len(experiment.get("betas", [None])), _edges(size, case)
    strategies = experiment.get("strategies", [])
    solves = (edges if kind == "growth" else 2) * (len(strategies) + case.get("random_plans", 1))
    each = solves * sizing.solving_seconds(size) + (kind == "ranks") * sizing.ranking_seconds(size)
    each += max(len(strategies), 1) * sizing.simulating_seconds(size, experiment.get("runs", 0))
    planning = sum(
        sizing.planning_seconds(size, strategy, edges, case.get("effort", 0))
        * (1 if ADDING[strategy].plans_on == "structure" else betas)
        for strategy in strategies
    )
    return (planning + betas * each) * len(job.get("draws", [None]))
