"""The simulated gain of each strategy."""

from typing import TYPE_CHECKING

from siree.study.experiments.simulated_gains import simulated_gains
from support.network_part import read_case
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    job.write_part(simulated_gains(read_case(job), **job.settings["experiment"]))
