"""Writes a network in the format that its file name asks for."""

from dataclasses import replace
from pathlib import Path

from siree.core.attributes import Column, python_values
from siree.core.contacts import unit_of
from siree.core.errors import InputError
from siree.core.network import Network, columnar, with_explicit_weights
from siree.files.writing import edge_lists, markup
from siree.files.writing.contacts import contact_graph

_SUFFIXES = (*edge_lists.DELIMITERS, *markup.SUFFIXES)


def check_network_name(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path}: the name must end in {', '.join(_SUFFIXES)}")


def write_network(network: Network, path: Path) -> list[str]:
    """Returns notes on what the file could not hold, and on how to read it again."""
    check_network_name(path)
    network = with_explicit_weights(network)
    contacts = network.contacts
    graph, notes = columnar(network) if contacts is None else contact_graph(network, contacts)
    edges = {
        name: cells for name, cells in graph.edges.items() if not _states_direction(name, cells)
    }
    if path.suffix.lower() in markup.SUFFIXES:
        edges = {name: python_values(cells) for name, cells in edges.items()}
        notes += markup.write(replace(graph, edges=edges), path)
    else:
        notes += edge_lists.write(network, replace(graph, edges=edges), path)
    if options := _options_to_read(network):
        notes.append(f"read it again with {' '.join(options)}")
    return notes


def _states_direction(name: str, column: Column) -> bool:
    """Gephi's column, which would now be wrong for new edges or for those read as undirected."""
    words = {"directed", "undirected", "none"}
    return str(name).lower() == "type" and all(str(cell).lower() in words for cell in column)


def _options_to_read(network: Network) -> list[str]:
    options = []
    if network.directed:
        options.append("--directed")
    if network.weighting:
        options.append(f"--weights {network.weighting}")
    if (contacts := network.contacts) is not None:
        options.append("--timed")
        if contacts.seconds_per_unit is not None and not contacts.dated:
            options.append(f"--time-unit {unit_of(contacts.seconds_per_unit)}")
    return options
