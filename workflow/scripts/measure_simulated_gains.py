"""The simulated gain of every strategy."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.plans import Plans
from siree.study.experiments.simulated_gains import simulated_gains
from siree.study.parts import case_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    case = case_of(job.read(job.input.network), job.settings)
    plans = Plans(case, job.rows(job.input.plans), ordered=False)
    job.write_part(
        simulated_gains(
            plans, job.settings["strategies"], job.settings["betas"], job.settings["runs"]
        )
    )
