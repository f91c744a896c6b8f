"""Figure 2: each score against the gain of every latent edge by the equations."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.ranks import ranks
from siree.study.parts import cases_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    cases = cases_of(job.read(job.input.network), job.settings)
    job.write_part(row for case in cases for row in ranks(case, job.settings["betas"]))
