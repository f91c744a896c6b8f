import warnings

import siree
from siree.network import labelled


def read(folder, content, name="network.txt", **options):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with warnings.catch_warnings(action="ignore"):
        return siree.read_network(path, **options)


def edge_set(pairs):
    return {frozenset(pair) for pair in pairs}


def edges_of(network):
    return edge_set(labelled(network, network.pairs))
