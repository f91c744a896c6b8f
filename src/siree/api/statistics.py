"""`stats`, apart from the other functions since it needs no compiled kernel."""

from typing import Any

from siree.api.scenario import as_network
from siree.core.statistics import statistics


def stats(graph: Any) -> dict[str, float]:
    """Count a network's nodes, edges and degrees.

    Parameters
    ----------
    graph : path, Network, or anything that `read_network` takes
        The network.

    Returns
    -------
    dict
        `nodes`, `edges`, `max_degree`, `mean_degree` and the degrees' `second_moment`, as in the
        paper's Table 1. Direction and weights add further entries.

    Examples
    --------
    >>> import siree
    >>> siree.stats([("ann", "bo"), ("bo", "cy")])["max_degree"]
    2
    """
    return statistics(as_network(graph))
