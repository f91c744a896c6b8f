"""The three questions: what to add, what to remove, and where to start."""

from typing import Any

from siree.api.model import SIR
from siree.api.question import Question, options_among
from siree.api.remarks import NOTES
from siree.api.results.containment import Containment
from siree.api.results.plan import Plan
from siree.api.results.promotion import Promotion
from siree.api.results.seed_choice import SeedChoice
from siree.api.run_settings import RngSeed, generator
from siree.api.user_strategy import Function, strategy_of
from siree.core import defaults
from siree.core.errors import InputError
from siree.core.progress import Progress, silent
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.base import Action
from siree.planning.actions.choose_seeds import CHOOSE_SEEDS
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES
from siree.planning.strategies.registry import Strategy
from siree.planning.task import Task

_REMOVALS = {"edges": REMOVE_EDGES, "nodes": REMOVE_NODES}


def promote(
    graph: Any,
    model: SIR,
    budget: float,
    strategy: str | Function = defaults.STRATEGY,
    *,
    candidates: Any = None,
    among: Any = None,
    cost: Any = None,
    value: Any = None,
    group: Any = None,
    large: float = defaults.LARGE_OUTBREAK,
    rng: RngSeed = 0,
    effort: int = defaults.EFFORT,
    runs: int | None = None,
    threads: int | None = None,
    check: bool = True,
    progress: Progress = silent,
) -> Promotion:
    """Choose edges to add, so that the mean outbreak is largest.

    Parameters
    ----------
    graph : path, Network, or anything that `read_network` takes
        A fixed network.
    model : SIR
        How it spreads, and where it starts.
    budget : int or float
        The number of edges to add; or with `cost`, the most to spend.
    strategy : str or function, default "sampled"
        One of "sampled", "exchange", "gradient", "lei", "dp", "ecp" and "rd". Or your own function
        ``(graph, model, budget, rng)``, also as ``"mine.py:choose"``, which is given a NetworkX
        graph and returns a list of edges. Of ours, only "sampled" weighs values and costs.
    candidates : list of pairs, table or path, optional
        The edges that may be added. On a network read with `weights`, each may carry its own.
    among : str, mapping or list, optional
        Allow only items whose nodes all match, as in ``"role=nurse,doctor"``, or are listed.
    cost : str or mapping, optional
        Each item's price: the name of a column of the candidates, or a mapping by item. An item
        with a price of 0 is free.
    value, group, large : optional
        As in `simulate`.
    rng : int, numpy.random.Generator or None, default 0
        The seed of the random numbers. One seed gives one plan on any number of threads.
    effort : int, default 10
        How long to search.
    runs : int, optional
        The fresh outbreaks that judge the plan: 10,000, or fewer on a huge network. Our strategies
        other than "sampled" put that off until it is needed, unless `runs` is given.
    threads : int, optional
        By default, one for each core, up to 8.
    check : bool, default True
        For those other strategies, which report the equations' values: warn if a short simulation
        shows that the values mislead.
    progress : function, optional
        It is called with the steps done and the steps in all, for each stage of the work.

    Returns
    -------
    Promotion

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=0.3, seeds=["ann"])
    >>> apart = [("ann", "bo"), ("hub", "cy"), ("hub", "di"), ("hub", "ed")]
    >>> siree.promote(apart, model, 1).edges
    [('ann', 'hub')]
    """
    question, name, choose, task = _prepare(ADD_EDGES, **locals())
    plan = Promotion(question, name, choose(task))
    asks_for_runs = runs is not None or value is not None or group is not None
    if plan._sampled or asks_for_runs or model.deadline is not None:
        plan._judging.judged(progress)
    if check and not plan._sampled:
        plan._check()
    return plan


def contain(
    graph: Any,
    model: SIR,
    budget: float,
    strategy: str | Function = defaults.STRATEGY,
    *,
    remove: str = "edges",
    efficacy: float | None = None,
    onward_efficacy: float | None = None,
    delay: Any = None,
    trigger: int | None = None,
    candidates: Any = None,
    among: Any = None,
    cost: Any = None,
    value: Any = None,
    group: Any = None,
    large: float = defaults.LARGE_OUTBREAK,
    rng: RngSeed = 0,
    effort: int = defaults.EFFORT,
    runs: int | None = None,
    threads: int | None = None,
    progress: Progress = silent,
) -> Containment:
    """Choose edges or nodes to remove, so that the mean outbreak is smallest.

    A removed node starts no outbreak. A known seed can be chosen only if the plan hinders its
    onward tries: with `onward_efficacy`, or as a late removal.

    Parameters
    ----------
    graph : path, Network, or anything that `read_network` takes
        A fixed or a timed network. In time order, an edge is all the contacts of one pair.
    model : SIR
        How it spreads, and where it starts.
    budget : int or float
        The number of removals; or with `cost`, the most to spend.
    strategy : str or function, default "sampled"
        One of "sampled", "ring", "strength", "degree", "betweenness" and "random", or your own
        function, as in `promote`.
    remove : {"edges", "nodes"}, default "edges"
        What to remove.
    efficacy : float, optional
        The share of the tries at a chosen node, or along a chosen edge, that the plan stops, as a
        vaccine or a mask does. With neither efficacy it stops all tries; with one, the other is 0.
    onward_efficacy : float, optional
        The same for the tries by a chosen node. With 1 alone, the plan is isolation.
    delay : float, str or timedelta, optional
        The plan acts only after this time from the `trigger`: in steps, or such as ``"3d"``.
    trigger : int, default 1
        The number of cases, seeds included, from which the delay counts.
    candidates : list, table or path, optional
        The edges or nodes that may be removed.
    cost : str or mapping, optional
        Each item's price: the name of a column of the candidates or of an attribute of the edges or
        nodes, or a mapping by item. Everything that may be removed needs one.
    among, value, group, large, rng, effort, runs, threads, progress
        As in `promote`.

    Returns
    -------
    Containment

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=0.6, seeds=["ann"])
    >>> chain = [("ann", "bo"), ("bo", "cy"), ("cy", "di")]
    >>> prices = {"bo": 90, "cy": 40, "di": 15}
    >>> plan = siree.contain(chain, model, 50, remove="nodes", cost=prices)
    >>> plan.nodes, plan.spent
    (['cy'], 40.0)
    """
    if not isinstance(remove, str) or remove.lower() not in _REMOVALS:
        raise InputError(f"remove must be one of edges, nodes, not {remove!r}")
    question, name, choose, task = _prepare(_REMOVALS[remove.lower()], **locals())
    plan = Containment(question, name, choose(task))
    _judge_and_note_early_stop(plan, progress)
    return plan


def choose_seeds(
    graph: Any,
    model: SIR,
    budget: float,
    strategy: str | Function = defaults.STRATEGY,
    *,
    candidates: Any = None,
    among: Any = None,
    cost: Any = None,
    value: Any = None,
    group: Any = None,
    large: float = defaults.LARGE_OUTBREAK,
    rng: RngSeed = 0,
    effort: int = defaults.EFFORT,
    runs: int | None = None,
    threads: int | None = None,
    progress: Progress = silent,
) -> SeedChoice:
    """Choose where to start, so that the mean outbreak is largest (influence maximisation).

    Seeds that the model names are kept, and the plan adds to them. If it names none there are none,
    and not the usual 5%. An immune node is never chosen.

    Parameters
    ----------
    graph : path, Network, or anything that `read_network` takes
        A fixed or a timed network. Only on a fixed one does the result have an upper bound.
    model : SIR
        How it spreads.
    budget : int or float
        The number of seeds; or with `cost`, the most to spend.
    strategy : str or function, default "sampled"
        One of "sampled", "degree", "strength", "k-core" and "random", or your own function, as in
        `promote`.
    candidates : list, table or path, optional
        The nodes that may be seeded.
    effort : int, default 10
        How many samples to take. More of them tighten the bound.
    among, cost, value, group, large, rng, runs, threads, progress
        As in `contain`.

    Returns
    -------
    SeedChoice

    Examples
    --------
    >>> import siree
    >>> two_stars = [("a", "a1"), ("a", "a2"), ("a", "a3"), ("b", "b1"), ("b", "b2")]
    >>> siree.choose_seeds(two_stars, siree.SIR(transmission=0.3), 2).nodes
    ['a', 'b']
    """
    question, name, choose, task = _prepare(CHOOSE_SEEDS, **locals())
    plan = SeedChoice(question, name, *choose.bounded(task))
    _judge_and_note_early_stop(plan, progress)
    return plan


def _prepare(
    action: Action, graph: Any, model: SIR, budget: float, **arguments: Any
) -> tuple[Question, str, Strategy, Task]:
    """Check all the arguments of a public function before any work is done."""
    name, strategy = strategy_of(action, arguments["strategy"], model)
    stream = generator(arguments["rng"])
    question = Question.of(graph, model, action, budget, rng=stream, **options_among(arguments))
    question.require_spendable()
    question.warn_if_objective_ignored(name, strategy)
    return question, name, strategy, question.task(stream, arguments["progress"])


def _judge_and_note_early_stop(plan: Plan, progress: Progress) -> None:
    plan._judging.judged(progress)
    if reason := plan._early_stop():
        NOTES.info(reason)
