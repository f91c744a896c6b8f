"""Figure 1: the equations against simulation."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.agreement import agreement
from siree.study.parts import cases_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    cases = cases_of(job.read(job.input.network), job.settings)
    betas, runs = job.settings["betas"], job.settings["runs"]
    job.write_part(row for case in cases for row in agreement(case, betas, runs))
