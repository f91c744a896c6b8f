"""Figure 2: each score against the true gain of every latent edge."""

from typing import TYPE_CHECKING

from siree.study.experiments.ranks import ranks
from support.network_part import read_case
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    job.write_part(ranks(read_case(job), **job.settings["experiment"]))
