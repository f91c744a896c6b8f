"""Reads the list of edges that may be added to a network."""

from pathlib import Path

from siree.errors import InputError
from siree.files.options import Options
from siree.files.read import load
from siree.network import Indices, Network, allowed_pairs, counted, labelled


def read_candidates(path: Path, network: Network) -> tuple[Indices, list[str]]:
    """The latent edges that the file lists, and notes on what it dropped."""
    listed = load(path, Options(known_labels=set(network.labels)))
    try:
        pairs = allowed_pairs(network, labelled(listed, listed.pairs))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    present = listed.number_of_edges() - len(pairs)
    return pairs, [*listed.notes, *[f"dropped {counted(present, 'existing edge')}"] * (present > 0)]
