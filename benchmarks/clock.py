"""Deadlines, and removals that are partial or late: their speed, and plans against plain greedy."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import geometric_mean, median
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

import siree
from benchmarks import monte_carlo, peers
from benchmarks.timed import plain_greedy
from benchmarks.timing import SIREE, Row, cost
from benchmarks.workloads import Workloads
from siree.api.question import Question
from siree.files.convert import from_networkx
from siree.planning.actions.catalogue import ACTIONS
from siree.planning.strategies.sampled import sampled, sampled_seeds
from siree.planning.task import Task

_DEADLINE = 3  # steps, against CyNetDiff
_JUDGING_RUNS = 40_000
_TIMED = {"timed": True, "time_unit": "s"}
_NETWORKS: dict[str, tuple[str, dict[str, Any], dict[str, Any]]] = {
    "food": ("fb-pages-food.edges", {}, {"transmission": 0.1, "seeds": ["189", "249"]}),
    "food, random seeds": ("fb-pages-food.edges", {}, {"transmission": 0.1, "seed_count": 3}),
    "food, no seeds": ("fb-pages-food.edges", {}, {"transmission": 0.1}),
    "GrQc": ("ca-GrQc.txt.gz", {}, {"transmission": 0.07, "seeds": ["3466", "937", "5233"]}),
    "hospital": (
        "hospital_lyon_contacts.dat.gz",
        _TIMED,
        {"transmission": 0.003, "infectious_period": "2d", "repeat_every": "5d"}
        | {"seeds": ["1159"], "start": 140},
    ),
    "workplace": (
        "workplace_InVS15_tij.dat.gz",
        _TIMED,
        {"transmission": 0.01, "infectious_period": "3d", "repeat_every": "14d"}
        | {"seeds": ["401"], "start": 28_840},
    ),
}


class Case(NamedTuple):
    network: str
    action: str
    clock: dict[str, Any]
    budget: int = 5


CASES = (
    Case("food, no seeds", "choose-seeds", {"deadline": 3}),
    Case("food", "add-edges", {"deadline": 3}),
    Case("food", "remove-nodes", {"delay": 3}),
    Case("hospital", "remove-nodes", {"delay": "2d"}),
    Case("workplace", "remove-nodes", {"delay": "2d"}),
    Case("food", "remove-edges", {"trigger": 10}, 10),
    Case("food, random seeds", "remove-nodes", {"efficacy": 0.6}, 10),
    Case("food, random seeds", "remove-nodes", {"onward_efficacy": 1, "delay": 2, "deadline": 8}),
    Case("GrQc", "remove-nodes", {"delay": 4}, 10),
    Case("GrQc", "remove-edges", {"efficacy": 0.8, "trigger": 20}),
    Case("GrQc", "add-edges", {"deadline": 6}),
    Case("hospital", "remove-nodes", {"efficacy": 0.6, "trigger": 3, "delay": "1d"}),
    Case("workplace", "choose-seeds", {"deadline": "2d"}),
)
_TIMED_AS_COMMANDS = 5  # the first cases


def cascades(workloads: Workloads) -> Iterator[Row]:
    """Outbreaks up to a deadline at γ = 1, against CyNetDiff stepping as far."""
    for name, network, transmission, seeds in monte_carlo.cascade_cases(workloads):
        model = siree.SIR(transmission=transmission, recovery=1, seeds=seeds, deadline=_DEADLINE)
        yield monte_carlo.beside_cynetdiff(name, peers.cascade_runners(network, model))


def plans(workloads: Workloads) -> Iterator[Row]:
    """The outbreak after our plan and after plain greedy's, in the same fresh outbreaks."""
    ratios = []
    for case in CASES:
        question = question_of(workloads, case)
        task = question.task(np.random.default_rng(0))
        ours = sampled_seeds(task) if case.action == "choose-seeds" else sampled(task)
        both = [getattr(ours, "items", ours), plain_greedy(_listed(task))]
        judged = question.judge(both, _JUDGING_RUNS, rng=np.random.default_rng(2**40))
        own, greedy = judged.sizes.mean(axis=1)
        ratios.append((own / greedy) ** task.action.sign)
        yield (
            _described(case)
            | {"Ours": f"{own:.2f}", "Greedy": f"{greedy:.2f}"}
            | _better(ratios[-1])
        )
    blank = dict.fromkeys(("Question", "Ours", "Greedy"), "")
    yield {"Network": "Geometric mean"} | blank | _better(geometric_mean(ratios))


def commands(workloads: Workloads) -> Iterator[Row]:
    """Whole commands with their clock and without."""
    for case in CASES[:_TIMED_AS_COMMANDS]:
        file, reading, model = _NETWORKS[case.network]
        command = (*_verb(case), workloads.given(f"samples/{file}"), *_flags(reading | model))
        yield _with_and_without(case, command, repeats=3)


def large(workloads: Workloads) -> Iterator[Row]:
    """The same on 100,000 Barabási–Albert nodes."""
    file = workloads.as_file(from_networkx(nx.barabasi_albert_graph(100_000, 3, seed=0)))
    for case, model in (
        (Case("20 random seeds", "remove-nodes", {"delay": 3}, 10), {"seed_count": 20}),
        (Case("5 known seeds", "remove-nodes", {"delay": 3}, 10), {"seeds": range(1000, 1005)}),
        (Case("no seeds", "choose-seeds", {"deadline": 5}, 50), {}),
    ):
        command = (*_verb(case), file, *_flags({"transmission": 0.05} | model))
        yield _with_and_without(case, command, repeats=1)


def question_of(workloads: Workloads, case: Case) -> Question:
    file, reading, model = _NETWORKS[case.network]
    network, clock = (
        siree.read_network(workloads.given(f"samples/{file}"), **reading),
        {**case.clock},
    )
    sir, rng = siree.SIR(**model, deadline=clock.pop("deadline", None)), np.random.default_rng(0)
    return Question.of(network, sir, ACTIONS[case.action], case.budget, rng=rng, **clock)


def _listed(task: Task) -> Task:
    """Plain greedy cannot try every pair, so it tries each from a known seed."""
    if not task.action.items_are_new:
        return task
    nodes, seeds = np.arange(len(task.dynamics.seed)), np.flatnonzero(task.dynamics.seed == 1)
    pairs = np.column_stack([seeds.repeat(len(nodes)), np.tile(nodes, len(seeds))])
    pairs = np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]]), axis=0)
    existing = task.action.kind.among(task.network, pairs, task.network.pairs)
    return replace(task, candidates=pairs[~existing])


def _with_and_without(case: Case, command: tuple[Any, ...], repeats: int) -> Row:
    plain = (SIREE, *command, "--budget", case.budget)
    clocked = (*plain, *_flags(case.clock))
    for each in plain, clocked:
        cost(*each, "--effort", 0, "--runs", 512)  # compiles
    rounds = [(cost(*clocked), cost(*plain)) for _ in range(repeats)]
    own, without = (median(both[k].seconds for both in rounds) for k in (0, 1))
    return _described(case) | {
        "Seconds": f"{own:.1f}",
        "MiB": f"{rounds[0][0].mebibytes:,.0f}",
        "÷ without the clock": f"{own / without:.1f}",
    }


def _verb(case: Case) -> tuple[str, ...]:
    verb, kind = case.action.split("-")
    return {"add": ("promote",), "choose": ("seeds",), "remove": ("contain", "--remove", kind)}[
        verb
    ]


def _flags(settings: dict[str, Any]) -> Iterator[Any]:
    for name, value in settings.items():
        yield f"--{name.replace('_', '-')}"
        if value is not True:
            yield ",".join(map(str, value)) if name == "seeds" else value


def _described(case: Case) -> Row:
    clock = ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in case.clock.items())
    return {"Network": case.network, "Question": f"{case.action} {case.budget}, {clock}"}


def _better(ratio: float) -> Row:
    return {"Times as good": f"{ratio:.3f}"}
