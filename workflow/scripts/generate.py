"""Draws a scale-free network."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.intake import network_part
from siree.study.streams import stream
from siree.study.synthetic import scale_free

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    name = job.wildcards.network
    network = scale_free(
        stream(job.settings["rng_seed"], name, "network"), **job.settings["source"]
    )
    job.datasets[name] = {"source": "generated", "notes": network.notes}
    job.write_part(**network_part(name, network, job.settings["own"]))
