"""Figure 2: each score against the true gain of every latent edge."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.ranks import ranks
from siree.study.parts import case_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    case = case_of(job.read(job.input.network), job.settings)
    job.write_part(ranks(case, job.settings["betas"]))
