"""How far something spreads: `predict` by the equations, and `simulate` by Monte Carlo."""

import math
from typing import Any, overload

from siree.api.check import check_prediction
from siree.api.entries import reusable
from siree.api.model import SIR
from siree.api.rates import Rates, at_each_rate
from siree.api.results.outbreaks import Prediction
from siree.api.results.prevalence_curve import PrevalenceCurve
from siree.api.results.simulation import Simulation, simulation_of
from siree.api.run_settings import RngSeed, RunSettings, generator
from siree.api.scenario import Scenario, as_network
from siree.core import defaults
from siree.core.errors import InputError
from siree.core.network import Network
from siree.core.progress import Progress, silent


@overload
def predict(
    graph: Any, model: SIR, *, transmission: None = ..., r0: None = ..., beta: None = ..., **_: Any
) -> Prediction: ...
@overload
def predict(graph: Any, model: SIR, **_: Any) -> Prediction | PrevalenceCurve: ...
def predict(  # type: ignore[misc]  # the overloads only tell a list of rates from none
    graph: Any,
    model: SIR,
    *,
    check: bool = True,
    value: Any = None,
    group: Any = None,
    transmission: Rates = None,
    r0: Rates = None,
    beta: Rates = None,
) -> Prediction | PrevalenceCurve:
    """The final state by the paper's equations: exact on trees, and too high with short loops.

    Parameters
    ----------
    graph : path, Network, or anything that `read_network` takes
        A fixed network. The equations know nothing of the order of contacts.
    model : SIR
        How it spreads, and where it starts.
    check : bool, default True
        Run a short simulation too, and warn if the two disagree.
    value, group, transmission, r0, beta : optional
        As in `simulate`.

    Returns
    -------
    Prediction, or PrevalenceCurve for a list of rates

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=0.5, recovery=1, seeds=["ann"])
    >>> siree.predict([("ann", "bo"), ("bo", "cy"), ("cy", "di")], model)
    Prediction(prevalence=0.46875)
    """
    from siree.theory.course import reached_by_deadline
    from siree.theory.fixed_point import FixedPoint

    network = as_network(graph)
    if models := at_each_rate(model, transmission=transmission, r0=r0, beta=beta):
        options = {"check": check, "value": reusable(value), "group": group}
        return PrevalenceCurve(tuple(predict(network, each, **options) for each in models))
    if network.contacts is not None:
        raise InputError(
            "the equations cannot follow contacts in time order; use `simulate`, "
            "or read the list with --weights contacts and without --timed"
        )
    scenario = Scenario.of(network, model, value=value, group=group)
    if scenario.dynamics.deadline < math.inf:
        reached = reached_by_deadline(network, scenario.dynamics)
        of_nodes = float(reached.mean())
    else:
        state = FixedPoint(network, scenario.dynamics)
        reached, of_nodes = state.reached, state.prevalence
    if check:
        check_prediction(scenario, of_nodes)
    values = scenario.values
    prevalence = of_nodes if values.count_nodes else values.share_of(reached)
    return Prediction(prevalence, scenario, reached)


@overload
def simulate(
    graph: Any, model: SIR, *, transmission: None = ..., r0: None = ..., beta: None = ..., **_: Any
) -> Simulation: ...
@overload
def simulate(graph: Any, model: SIR, **_: Any) -> Simulation | PrevalenceCurve: ...
def simulate(  # type: ignore[misc]  # the overloads only tell a list of rates from none
    graph: Any,
    model: SIR,
    *,
    runs: int = defaults.RUNS,
    rng: RngSeed = 0,
    threads: int | None = None,
    progress: Progress = silent,
    value: Any = None,
    group: Any = None,
    large: float = defaults.LARGE_OUTBREAK,
    transmission: Rates = None,
    r0: Rates = None,
    beta: Rates = None,
) -> Simulation | PrevalenceCurve:
    """Run independent outbreaks, for their sizes and each node's chance of being reached.

    Parameters
    ----------
    graph : path, Network, or anything that `read_network` takes
        The network. If it was read with ``timed=True``, outbreaks follow its contacts in order.
    model : SIR
        How it spreads, and where it starts.
    runs : int, default 10,000
        The number of outbreaks.
    rng : int, numpy.random.Generator or None, default 0
        The seed of the random numbers. One seed gives one result on any number of threads.
    threads : int, optional
        By default, one for each core, up to 8.
    progress : function, optional
        It is called with the steps done and the steps in all.
    value : str, mapping or list, optional
        What each node is worth: the name of an attribute, or a mapping by label. A target group,
        as ``"role=patient"`` or a list of labels, is worth 1 each and everyone else 0. Sizes are
        then in those units, and shares are of the total value.
    group : str or mapping, optional
        An attribute by which to split the result, in the summary and in ``by_group()``.
    large : float, default 0.1
        The share of the nodes, or of their value, from which an outbreak counts as large.
    transmission, r0, beta : list of float, optional
        Simulate at each of these rates, in place of the model's own.

    Returns
    -------
    Simulation, or PrevalenceCurve for a list of rates

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=1, seeds=["ann"])
    >>> towns = {"ann": 300, "bo": 500, "cy": 150, "di": 50}
    >>> siree.simulate([("ann", "bo"), ("cy", "di")], model, value=towns).prevalence
    0.8
    """
    if models := at_each_rate(model, transmission=transmission, r0=r0, beta=beta):
        options: dict[str, Any] = {"runs": runs, "rng": rng, "threads": threads}
        options |= {"value": reusable(value), "group": group, "large": large}
        return _simulate_each(as_network(graph), models, progress, options)
    settings = RunSettings.of(runs, stream := generator(rng), threads)
    scenario = Scenario.of(graph, model, value=value, group=group, large=large)
    return simulation_of(scenario, settings, stream, progress)


def _simulate_each(
    network: Network, models: list[SIR], progress: Progress, options: dict[str, Any]
) -> PrevalenceCurve:
    results: list[Simulation] = []

    def advance(done: int, total: int) -> None:
        progress(len(results) * total + done, len(models) * total)

    for model in models:
        results.append(simulate(network, model, progress=advance, **options))
    return PrevalenceCurve(tuple(results))
