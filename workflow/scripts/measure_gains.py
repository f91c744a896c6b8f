"""Figures 3 and 5: the predicted gain of each of the paper's strategies."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.planning.strategies.registry import PAPER_STRATEGIES
from siree.study.experiments.gains import gains
from siree.study.experiments.plans import Plans
from siree.study.parts import case_of

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    case = case_of(job.read(job.input.network), job.settings)
    plans = Plans(case, job.rows(job.input.plans))
    job.write_part(gains(plans, PAPER_STRATEGIES, job.settings["betas"]))
