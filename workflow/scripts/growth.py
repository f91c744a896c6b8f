"""Figure 4: the prevalence after each added edge."""

from typing import TYPE_CHECKING

from siree.study.experiments.growth import growth
from support.network_part import read_case
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    job.write_part(growth(read_case(job), **job.settings["experiment"]))
