"""The edges that a user allows on their own network."""

import sys
from pathlib import Path

from siree.files.candidates import read_candidates
from siree.network import Indices, Network, latent_among
from support.step import Step


def candidates_of(job: Step, network: Network) -> Indices | None:
    if not job.input.candidates:
        return None
    (path,) = job.input.candidates
    pairs, _, notes, _ = read_candidates(Path(path), network)
    for note in notes:
        print(f"{path}: {note}", file=sys.stderr)
    return latent_among(network, pairs)
