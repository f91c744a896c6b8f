"""Figure 4: the prevalence after each added edge."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.growth import growth
from siree.study.parts import cases_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    cases = cases_of(job.read(job.input.network), job.settings)
    strategies, transmission = job.settings["strategies"], job.settings["transmission"]
    start = job.settings["growth_prevalence"]
    job.write_part(row for case in cases for row in growth(case, strategies, transmission, start))
