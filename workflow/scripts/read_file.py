"""Reads a user's network file."""

from pathlib import Path
from typing import TYPE_CHECKING

from siree.files.options import Options
from siree.files.read import load
from support.candidates import candidates_of
from support.network_part import write_network
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    options, largest = Options(**job.settings["options"]), job.settings["largest_component"]
    network = load(Path(job.input.file), options, largest_component=largest)
    origin = {"source": job.settings["file"], "sha256": job.settings["sha256"]}
    write_network(job, network, origin, candidates_of(job, network))
