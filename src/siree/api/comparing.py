"""`compare`: any plans, on the same fresh outbreaks."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from siree.api.entries import (
    action_of,
    as_entries,
    fixed_plans,
    named_entries,
    require_affordable,
    reusable,
    with_fixed_plans,
)
from siree.api.intervention import describe_intervention
from siree.api.model import SIR, describe
from siree.api.question import Question, options_among
from siree.api.rates import Rates, at_each_rate, rate_of, varied_rate
from siree.api.results.comparison import Comparison
from siree.api.results.groups import group_sums, records
from siree.api.rounds import Outcome, difference, judge_in_rounds, rounds_for
from siree.api.run_settings import RngSeed, generator
from siree.api.scenario import as_network
from siree.api.user_strategy import strategy_of
from siree.core import defaults
from siree.core.confidence import is_within_noise
from siree.core.errors import InputError
from siree.core.pairs import Indices
from siree.core.progress import Progress, silent
from siree.planning.actions.catalogue import action_named
from siree.simulation.simulator import Estimate

Row = dict[str, Any]


def compare(
    graph: Any,
    model: SIR | Iterable[SIR] | Mapping[str, SIR],
    plans: Any,
    *,
    action: str | None = None,
    budget: float | None = None,
    transmission: Rates = None,
    r0: Rates = None,
    beta: Rates = None,
    efficacy: float | None = None,
    onward_efficacy: float | None = None,
    delay: Any = None,
    trigger: int | None = None,
    candidates: Any = None,
    among: Any = None,
    cost: Any = None,
    value: Any = None,
    group: Any = None,
    rng: RngSeed = 0,
    effort: int = defaults.EFFORT,
    runs: int | None = None,
    threads: int | None = None,
    progress: Progress = silent,
) -> Comparison:
    """Judge some plans on the same fresh outbreaks, under one model or several.

    Parameters
    ----------
    graph : path, Network, or anything that `read_network` takes
        The network.
    model : SIR, or a list or mapping of them
        Every plan is judged under each. A strategy plans anew for each, and a list stays fixed.
    plans : mapping from names, or list
        Each is a list of nodes or edges, a file of them, a result of `promote`, `contain` or
        `choose_seeds`, a strategy's name, or a function ``(graph, model, budget, rng)``. A random
        strategy counts as the mean of up to 400 draws.
    action : {"add-edges", "remove-edges", "remove-nodes", "choose-seeds"}
        What the plans do. It may be left out if one of them is a result.
    budget : int or float, optional
        What the strategies may spend, and no plan may exceed. By default it is the most that any
        of the fixed plans spends.
    transmission, r0, beta : list of float, optional
        Judge under each of these rates, in place of the model's own.
    efficacy, onward_efficacy, delay, trigger : optional
        What every plan of removals does, as in `contain`.
    candidates, among, cost, value, group, rng, effort, runs, threads, progress
        As in `promote`. Candidates limit the strategies, and with `cost` the fixed plans too.

    Returns
    -------
    Comparison

    Examples
    --------
    >>> import siree
    >>> chain = [("ann", "bo"), ("bo", "cy"), ("cy", "di")]
    >>> model = siree.SIR(transmission=0.4, seeds=["ann"])
    >>> plans = {"ours": ["cy"], "siree": "sampled"}
    >>> result = siree.compare(chain, model, plans, action="remove-nodes", transmission=[0.2, 0.8])
    >>> result.best
    {'transmission 0.2': 'siree', 'transmission 0.8': 'siree'}
    """
    options = {name: reusable(option) for name, option in options_among(locals()).items()}
    models = _named_models(model, transmission=transmission, r0=r0, beta=beta)
    network, stream, plans = as_network(graph), generator(rng), as_entries(plans)
    action = action or action_of(plans.values() if isinstance(plans, Mapping) else plans)
    acting = action_named(action)
    entries = named_entries(network, acting, plans)
    if not entries:
        raise InputError("there is no plan to compare")

    descriptions, rows, chosen, groups = {}, [], [], []
    for name, each in models.items():
        question = Question.of(network, each, acting, budget or 0, rng=stream, **options)
        question, draws = _make_plans(question, entries, budget is not None, progress)
        own_rows, own_groups = _judge(question, draws, progress)
        rows += [{"model": name} | row for row in own_rows]
        groups += [{"model": name} | row for row in own_groups]
        for made in draws.values():
            chosen.append(acting.kind.labelled(network, made[0]) if len(made) == 1 else None)
        facts = ", ".join(describe(each, network, question.scenario.dynamics))
        descriptions[name] = f"{name}: {facts}" if isinstance(model, Mapping) else facts
    stream.integers(2**63)  # a user's generator moves on, as it does in every other call
    scenario, values = question.scenario, question.scenario.values
    facts = "\n".join([scenario.network_description, *describe_intervention(scenario, acting)])
    heading = acting.name, question.settings.runs, values.unit, values.total, facts
    rates = varied_rate(list(models.values()))
    return Comparison(*heading, descriptions, rows, chosen, groups, rates)


def _named_models(given: Any, **rates: Rates) -> dict[str, SIR]:
    if isinstance(given, Mapping):
        named = [(str(name), model) for name, model in given.items()]
    else:
        named = [("", model) for model in (given if isinstance(given, Iterable) else [given])]
    if not named or not all(isinstance(model, SIR) for _, model in named):
        raise InputError("the model must be a siree.SIR, or a list of them")
    if any(listed is not None for listed in rates.values()):
        varied = [(name, each) for name, model in named for each in at_each_rate(model, **rates)]
        named = [(name and f"{name}, {_rate_of(model)}", model) for name, model in varied]
    named = [(name or _rate_of(model), model) for name, model in named]
    uses = Counter(name for name, _ in named)
    return {
        name if uses[name] == 1 else f"{name} (model {number})": model
        for number, (name, model) in enumerate(named, start=1)
    }


def _rate_of(model: SIR) -> str:
    return "{} {:g}".format(*rate_of(model))


def _make_plans(
    question: Question, entries: dict[str, Any], has_budget: bool, progress: Progress
) -> tuple[Question, dict[str, list[Indices]]]:
    """The question with its final budget, and for each entry its plan or its random draws."""
    fixed = fixed_plans(question, entries)
    question = with_fixed_plans(question, fixed)
    if not has_budget:
        if not fixed:
            raise InputError("the strategies need a budget")
        costs = [question.objective.cost_of(plan.items).sum() for plan in fixed.values()]
        priced = question.allowed.prices is not None
        question = replace(question, budget=float(max(costs)) if priced else int(max(costs)))
    require_affordable(question, fixed)
    model = question.scenario.model
    strategies = {
        name: strategy_of(question.action, entry, model)[1]
        for name, entry in entries.items()
        if name not in fixed
    }
    if strategies:
        question.require_spendable()
    draws = {name: [plan.items] for name, plan in fixed.items()}
    for name, strategy in strategies.items():
        question.warn_if_objective_ignored(name, strategy)
        draws[name] = question.draws(strategy, progress, rounds_for(question))
    return question, {name: draws[name] for name in entries}


def _judge(
    question: Question, draws: dict[str, list[Indices]], progress: Progress
) -> tuple[list[Row], list[Row]]:
    """A row for each plan, and one for each plan and group."""
    scenario, sign = question.scenario, question.action.sign
    total, grouped = scenario.values.fixed_point_total, scenario.grouping is not None
    before, *afters = judge_in_rounds(question, list(draws.values()), progress)
    unplanned = difference(before, None, total)
    best = max(afters, key=lambda after: sign * after.by_run.mean())
    # Plans with the same outbreaks are one plan, and give luck no further chance.
    rivals = len({after.by_run.tobytes() for after in afters})

    def gain(after: Outcome, other: Outcome) -> Estimate:
        return difference(after, other, total) if sign > 0 else difference(other, after, total)

    rows, groups = [], []
    for name, after in zip(draws, afters, strict=True):
        size, benefit = difference(after, None, total), gain(after, before)
        behind = Estimate(0.0, 0.0) if after is best else gain(after, best)
        spent = np.mean([question.objective.cost_of(plan).sum() for plan in draws[name]])
        rows.append(
            {
                "plan": name,
                "transmission": scenario.dynamics.transmission,
                "r0": scenario.r0,
                "items": max(map(len, draws[name])),
                "spent": float(f"{spent:.12g}"),
                "prevalence": size.mean,
                "standard_error": size.standard_error,
                "benefit": benefit.mean,
                "benefit_error": benefit.standard_error,
                "difference": behind.mean,
                "difference_error": behind.standard_error,
                "tied_with_best": is_within_noise(*behind, among=rivals),
                "prevalence_before": unplanned.mean,
                "before_error": unplanned.standard_error,
                "draws": after.draws,
                "spread_of_draws": after.spread / total if after.draws > 1 else np.nan,
            }
        )
        if grouped:
            sums = group_sums(scenario, {"before": before.chances, "after": after.chances})
            groups += [{"plan": name} | row for row in records(sums)]
    return rows, groups
