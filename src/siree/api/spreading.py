"""How far something spreads: `predict` by the equations, and `simulate` by Monte Carlo."""

from typing import Any

from siree.api.check import check_prediction
from siree.api.model import SIR
from siree.api.results.outbreaks import Prediction, SimulatedRuns, Simulation
from siree.api.run_settings import RngSeed, RunSettings, generator
from siree.api.scenario import Scenario, as_network, warn_if_cut_short
from siree.core import defaults
from siree.core.errors import InputError
from siree.core.progress import Progress, silent
from siree.simulation.simulator import estimate


def predict(
    graph: Any, model: SIR, *, check: bool = True, value: Any = None, group: Any = None
) -> Prediction:
    """The final state by the paper's equations: exact on trees, and too high with short loops.

    Parameters
    ----------
    graph : path, Network, or anything that `read_network` takes
        A fixed network. The equations know nothing of the order of contacts.
    model : SIR
        How it spreads, and where it starts.
    check : bool, default True
        Run a short simulation too, and warn if the two disagree.
    value, group : optional
        As in `simulate`.

    Returns
    -------
    Prediction

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=0.5, recovery=1, seeds=["ann"])
    >>> siree.predict([("ann", "bo"), ("bo", "cy"), ("cy", "di")], model)
    Prediction(prevalence=0.46875)
    """
    from siree.theory.fixed_point import FixedPoint

    network = as_network(graph)
    if network.contacts is not None:
        raise InputError(
            "the equations cannot follow contacts in time order; use `simulate`, "
            "or read the list with --weights contacts and without --timed"
        )
    scenario = Scenario.of(network, model, value=value, group=group)
    state = FixedPoint(network, scenario.dynamics)
    if check:
        check_prediction(scenario, state.prevalence)
    values = scenario.values
    prevalence = state.prevalence if values.count_nodes else values.share_of(state.reached)
    return Prediction(prevalence, scenario, state.reached)


def simulate(
    graph: Any,
    model: SIR,
    *,
    runs: int = defaults.RUNS,
    rng: RngSeed = 0,
    threads: int | None = None,
    progress: Progress = silent,
    value: Any = None,
    group: Any = None,
) -> Simulation:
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

    Returns
    -------
    Simulation

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=1, seeds=["ann"])
    >>> towns = {"ann": 300, "bo": 500, "cy": 150, "di": 50}
    >>> siree.simulate([("ann", "bo"), ("cy", "di")], model, value=towns).prevalence
    0.8
    """
    settings = RunSettings.of(runs, stream := generator(rng), threads)
    scenario = Scenario.of(graph, model, value=value, group=group)
    outcomes = scenario.process.run(
        None, settings.runs, stream, count_hits=True, threads=settings.threads, progress=progress
    )
    warn_if_cut_short(outcomes.unfinished, settings.runs)
    mean = estimate(outcomes.sizes[0], scenario.values.fixed_point_total)
    return Simulation(*mean, settings.runs, SimulatedRuns(scenario, settings, outcomes))
