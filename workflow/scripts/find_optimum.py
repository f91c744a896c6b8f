"""The gain of the best possible plan on small random graphs, by the equations and exactly."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.optimum import best_gains, small_case

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    cases = (small_case(number, job.settings) for number in job.settings["graphs"])
    job.write_part(row for case in cases for row in best_gains(case, job.settings["summary_betas"]))
