"""Draws a scale-free network."""

from typing import TYPE_CHECKING

from siree.study.streams import stream
from siree.study.synthetic import scale_free
from support.network_part import write_network
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    rng = stream(job.settings["rng_seed"], job.wildcards.network, "network")
    write_network(job, scale_free(rng, **job.settings["generator"]), {"source": "generated"})
