"""Figure 1: the equations against simulation."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.agreement import agreement
from siree.study.parts import case_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    case = case_of(job.read(job.input.network), job.settings)
    job.write_part(agreement(case, job.settings["betas"], job.settings["runs"]))
