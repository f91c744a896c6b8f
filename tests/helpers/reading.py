import warnings

import siree
from siree.core.network import labelled
from siree.files.options import Options
from siree.files.read import load


def read(folder, content, name="network.txt", **options):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with warnings.catch_warnings(action="ignore"):
        return siree.read_network(path, **options)


def edge_set(pairs):
    return {frozenset(pair) for pair in pairs}


def edges_of(network):
    return edge_set(labelled(network, network.pairs))


def loaded(folder, content, name="network.txt", **options):
    """As the command reads, which leaves the doubts with the network. A frame is read as it is."""
    if isinstance(content, str | bytes):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        content = folder / name
    return load(content, Options(**options))


def size_of(network):
    return network.number_of_nodes(), network.number_of_edges()


def question(folder, content, **options):
    """The error, or else the doubts."""
    try:
        return "\n".join(loaded(folder, content, **options).doubts)
    except siree.InputError as error:
        return str(error)


def arcs_of(network):
    return {(str(a), str(b)) for a, b in labelled(network, network.pairs)}
