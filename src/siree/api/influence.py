"""The influence of each node, by simulation; and of each latent edge, by the paper's equations."""

from typing import TYPE_CHECKING, Any

from siree.api.allowed_items import allowed_items
from siree.api.model import SIR
from siree.api.results.influence import NodeInfluence
from siree.api.run_settings import RngSeed, RunSettings, generator
from siree.api.scenario import Scenario, warn_if_cut_short
from siree.core import defaults
from siree.core.errors import InputError, require_count
from siree.core.network import labelled
from siree.core.progress import Progress, silent
from siree.planning.actions.catalogue import ACTIONS
from siree.simulation.influence import sizes_from_each_node

if TYPE_CHECKING:
    import pandas as pd


def node_influence(
    graph: Any,
    model: SIR,
    *,
    runs: int = defaults.RUNS_FROM_EACH_NODE,
    rng: RngSeed = 0,
    threads: int | None = None,
    progress: Progress = silent,
    value: Any = None,
) -> NodeInfluence:
    """Rank the nodes by the mean outbreak that each starts as the only seed.

    Parameters
    ----------
    graph : path, Network, or anything that `read_network` takes
        The network, fixed or timed.
    model : SIR
        How it spreads. It must say nothing of seeds.
    runs : int, default 1,000
        The number of outbreaks from each node.
    rng, threads, progress, value
        As in `simulate`.

    Returns
    -------
    NodeInfluence

    Examples
    --------
    >>> import siree
    >>> network = siree.read_network([("ann", "bo"), ("bo", "cy"), ("di", "cy")], directed=True)
    >>> siree.node_influence(network, siree.SIR(transmission=1)).prevalences
    {'ann': 0.75, 'bo': 0.5, 'di': 0.5, 'cy': 0.25}
    """
    settings = RunSettings.of(runs, stream := generator(rng), threads)
    scenario = Scenario.of(graph, model, value=value, default_seeds=False)
    if scenario.dynamics.seed.any() or scenario.dynamics.seed_count:
        raise InputError(
            "each node is the only seed in turn, so the model must name no seeds: leave out "
            "the seeds, the seed fraction, the seed count and any `seed` in the table of nodes"
        )
    sizes = sizes_from_each_node(
        scenario.process, settings.runs, stream, settings.threads, progress
    )
    warn_if_cut_short(sizes.unfinished, settings.runs)
    total = scenario.values.fixed_point_total
    shares = sizes.mean / total, sizes.standard_error / total, sizes.halves / total
    return NodeInfluence(settings.runs, scenario, *shares)


def edge_influence(
    graph: Any, model: SIR, *, top: int = defaults.TOP_EDGES, candidates: Any = None
) -> "pd.DataFrame":
    """The latent edges of highest influence σ, the paper's Eq. (15), in the network as it is.

    Parameters
    ----------
    graph : path, Network, or anything that `read_network` takes
        A fixed network.
    model : SIR
        How it spreads, and where it starts.
    top : int, default 100
        The most edges to list.
    candidates : path, DataFrame or list of pairs, optional
        The edges to score, as in `promote`. By default they are all that join no immune node.

    Returns
    -------
    pandas.DataFrame
        The columns are `source`, `target` and `influence`, in nodes. The first row is the edge that
        the strategy ``"lei"`` adds first.

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=0.5, recovery=1, seeds=["ann"])
    >>> siree.edge_influence([("ann", "bo"), ("cy", "di"), ("di", "ed")], model, top=2)
      source target  influence
    0    ann     di       1.00
    1    ann     cy       0.75
    """
    import pandas as pd

    from siree.planning.centrality.absent_edges import most_influential

    require_count("top", top, 1, defaults.MAX_BUDGET)
    scenario, action = Scenario.of(graph, model), ACTIONS["add-edges"]
    network, dynamics = scenario.network, scenario.dynamics
    if not scenario.process.has_equations or not dynamics.is_simple:
        raise InputError(
            "an edge's influence is the paper's score, which knows no deadline, order of contacts, "
            "susceptibility or infectiousness"
        )
    listed, weights, _ = allowed_items(scenario, action, candidates)
    if listed is not None and weights is not None:
        dynamics = dynamics.with_weights(network, listed, weights)
    pairs, scores = most_influential(network, dynamics, int(top), listed)
    edges = pd.DataFrame(labelled(network, pairs), columns=["source", "target"])
    return edges.assign(influence=scores)
