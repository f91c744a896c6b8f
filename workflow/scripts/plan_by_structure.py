"""Makes the plans that fit every β and every seed fraction."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.experiments.plans import Plans
from siree.study.parts import case_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    plans = Plans(case_of(job.read(job.input.network), job.settings))
    for strategy in job.settings["strategies"]:
        plans.of(strategy, beta=1)
    job.write_part(plans.records())
