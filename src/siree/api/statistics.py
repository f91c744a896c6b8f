"""`stats`, apart from the other functions since it needs no compiled kernel."""

from typing import Any

from siree.api.problem import as_network
from siree.core.statistics import statistics


def stats(graph: Any) -> dict[str, float]:
    """The nodes, edges, largest and mean degree, and the degrees' second moment."""
    return statistics(as_network(graph))
