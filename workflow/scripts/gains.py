"""Figures 3 and 5: the predicted gain of each strategy."""

from typing import TYPE_CHECKING

from siree.study.experiments.gains import gains
from support.network_part import read_case
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    job.write_part(gains(read_case(job), **job.settings["experiment"]))
