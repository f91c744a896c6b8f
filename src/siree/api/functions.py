"""The questions that one can ask of a network.

Each takes a path, a `Network`, or any object that `read_network` takes. It changes none of them,
and answers in the network's own labels. One `rng` seed gives one result on any `threads`.
"""

from typing import Any

from siree.api.check import check_prediction
from siree.api.model import SIR
from siree.api.problem import NOTES, Problem
from siree.api.request import Request, choice
from siree.api.results.containment import Containment
from siree.api.results.outbreaks import Outbreaks, Prediction, Simulation
from siree.api.results.promotion import Promotion
from siree.api.sampling import Sampling, Seed, generator
from siree.core import defaults
from siree.core.progress import Progress, silent
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.strategies.registry import ADDING, REMOVING
from siree.simulation.monte_carlo import survey
from siree.simulation.simulator import estimate

_REMOVALS = {"edges": REMOVE_EDGES, "nodes": REMOVE_NODES}


def predict(graph: Any, model: SIR, *, check: bool = True) -> Prediction:
    """The final state by the paper's equations: exact on trees, too high with short loops.

    Unless `check` is False, a short simulation follows, and warns if the two disagree.
    """
    from siree.theory.fixed_point import FixedPoint

    problem = Problem.of(graph, model)
    state = FixedPoint(problem.network, problem.dynamics)
    if check:
        check_prediction(problem, state.prevalence)
    return Prediction(state.prevalence, problem, state.reached)


def simulate(
    graph: Any,
    model: SIR,
    *,
    runs: int = defaults.RUNS,
    rng: Seed = 0,
    threads: int | None = None,
    progress: Progress = silent,
) -> Simulation:
    """Run independent outbreaks: their mean, their sizes, and each node's chance."""
    sampling = Sampling.of(runs, stream := generator(rng), threads)
    problem = Problem.of(graph, model)
    network, dynamics, runs = problem.network, problem.dynamics, sampling.runs
    found = survey(network, dynamics, runs, stream, threads=sampling.threads, progress=progress)
    mean = estimate(found.sizes, problem.nodes)
    return Simulation(*mean, runs, Outbreaks(problem, sampling, found))


def promote(
    graph: Any,
    model: SIR,
    budget: int,
    strategy: str = defaults.STRATEGY,
    *,
    candidates: Any = None,
    rng: Seed = 0,
    effort: int = defaults.EFFORT,
    runs: int | None = None,
    threads: int | None = None,
    check: bool = True,
    progress: Progress = silent,
) -> Promotion:
    """Choose `budget` edges to add, so that the mean outbreak is largest.

    `candidates` limits the choice: pairs of labels, a table or a path. On a network read with
    `weights`, each may carry its own. More `effort` searches longer. `runs` fresh outbreaks judge
    the plan: 10,000, or fewer on a huge network.

    The strategies other than `sampled` report the equations' values, and put off that simulation
    until it is needed, unless `runs` is given. A short one warns if those values mislead, unless
    `check` is False.

    `progress` is called with the steps done and the steps in all, for each stage of the work.
    """
    strategy, stream = choice("strategy", strategy, ADDING), generator(rng)
    options = {"candidates": candidates, "effort": effort, "runs": runs, "threads": threads}
    request = Request.of(graph, model, ADD_EDGES, budget, rng=stream, **options)
    plan = Promotion(request, strategy, request.plan(ADDING[strategy], stream, progress))
    if plan._sampled or runs is not None:
        plan._judged(progress)
    if check and not plan._sampled:
        plan._check()
    return plan


def contain(
    graph: Any,
    model: SIR,
    budget: int,
    strategy: str = defaults.STRATEGY,
    *,
    remove: str = "edges",
    candidates: Any = None,
    rng: Seed = 0,
    effort: int = defaults.EFFORT,
    runs: int | None = None,
    threads: int | None = None,
    progress: Progress = silent,
) -> Containment:
    """Choose `budget` "edges" or "nodes" to `remove`, so that the mean outbreak is smallest.

    A known seed cannot be removed, and a removed node is never a random seed. `candidates` lists
    what may be removed. The other arguments are those of `promote`.
    """
    strategy, stream = choice("strategy", strategy, REMOVING), generator(rng)
    action = _REMOVALS[choice("remove", remove, _REMOVALS)]
    options = {"candidates": candidates, "effort": effort, "runs": runs, "threads": threads}
    request = Request.of(graph, model, action, budget, rng=stream, **options)
    plan = Containment(request, strategy, request.plan(REMOVING[strategy], stream, progress))
    plan._judged(progress)
    if reason := plan._early_stop():
        NOTES.info(reason)
    return plan
