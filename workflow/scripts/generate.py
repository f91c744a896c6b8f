"""Draws a network, once or several times."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.core.errors import InputError
from siree.study.intake import network_part
from siree.study.streams import stream
from siree.study.synthetic import generate

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    name, seed, source = job.wildcards.network, job.settings["rng_seed"], job.settings["source"]
    try:
        network = generate(stream(seed, name, "network"), source)
        numbers = range(2, job.settings["draws"] + 1)
        further = [generate(stream(seed, name, "network", draw), source) for draw in numbers]
    except InputError as error:
        raise InputError(f"networks.{name}: {error}") from error
    job.datasets[name] = {"source": "generated", "notes": network.notes}
    job.write_part(**network_part(name, network, job.settings["own"], further))
