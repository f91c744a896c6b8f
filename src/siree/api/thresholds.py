"""`threshold`: the transmission above which outbreaks can be large."""

import math
from typing import Any

from siree.api.model import SIR
from siree.api.scenario import Scenario, as_network
from siree.core import defaults
from siree.core.dynamics import Dynamics
from siree.core.errors import InputError
from siree.core.network import arcs_of
from siree.core.pairs import Floats


def threshold(graph: Any, recovery: float = defaults.RECOVERY) -> dict[str, float]:
    """The epidemic threshold of a fixed network, as a transmission λ. Its β is λ / `recovery`.

    Parameters
    ----------
    graph : path, Network, or anything that `read_network` takes
        It may be directed, and its weights may count contacts.
    recovery : float, default 0.5
        γ.

    Returns
    -------
    dict
        `mean_field` is the λ at which R0 is 1. `non_backtracking` is the threshold of the paper's
        equations, and no outbreak can sustain itself below it. Each is NaN if no λ reaches it.

    Examples
    --------
    >>> import networkx as nx
    >>> import siree
    >>> found = siree.threshold(nx.karate_club_graph().edges(), recovery=1)
    >>> round(found["mean_field"], 4), round(found["non_backtracking"], 4)
    (0.1477, 0.1889)
    """
    from siree.planning.centrality.non_backtracking import critical_transmission

    network, critical = as_network(graph), SIR(r0=1, recovery=recovery)
    if network.weighting in ("probability", "cascade"):
        raise InputError(
            f"a threshold is a transmission, but the weights ({network.weighting}) already give "
            "every chance: leave out the weights, or see the R0 that `simulate` states"
        )
    any_model = SIR(transmission=1, infectious_period=1)  # which every kind of network takes
    if not Scenario.of(network, any_model).process.has_equations:
        raise InputError(
            "a threshold needs a fixed network: in time order, use --r0 (`r0=`) in the model, "
            "or read the list with --weights contacts and without --timed"
        )
    try:
        mean_field = Dynamics.of(critical, network).transmission
    except InputError:  # no λ gives an R0 of 1
        mean_field = math.nan
    arcs = arcs_of(network, network.pairs)

    def transmissibility(transmission: float) -> Floats:
        model = SIR(transmission=transmission, recovery=recovery)
        return Dynamics.of(model, network).transmissibility(arcs)

    non_backtracking = critical_transmission(network, transmissibility)
    return {"mean_field": mean_field, "non_backtracking": non_backtracking}
