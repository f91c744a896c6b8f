"""Figure 4: the prevalence after each added edge."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.growth import growth
from siree.study.parts import case_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    case = case_of(job.read(job.input.network), job.settings)
    strategies, transmission = job.settings["strategies"], job.settings["transmission"]
    job.write_part(growth(case, strategies, transmission, job.settings["growth_prevalence"]))
