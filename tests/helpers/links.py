"""A network's edges in forms that are easy to compare."""

from siree.core.network import labelled


def weights_of(network):
    """By pair of labels, which is in order only if the network is directed."""
    key = tuple if network.directed else frozenset
    ends = map(key, labelled(network, network.pairs))
    return dict(zip(ends, network.weights.tolist(), strict=True))


def shown(network):
    """As in `a-b b-c`, `a>b` if directed, and `a-b=0.5` if weighted."""
    sign = ">" if network.directed else "-"
    ends = [f"{a}{sign}{b}" for a, b in labelled(network, network.pairs)]
    if network.weights is not None:
        ends = [f"{pair}={weight:g}" for pair, weight in zip(ends, network.weights, strict=True)]
    return " ".join(ends)
