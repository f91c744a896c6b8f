"""Figure 1: the equations against simulation."""

from typing import TYPE_CHECKING

from siree.study.experiments.agreement import agreement
from support.network_part import read_case
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    job.write_part(agreement(read_case(job), **job.settings["experiment"]))
