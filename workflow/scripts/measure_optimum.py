"""Each strategy against the best possible plan, on one small random graph."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.planning.strategies.registry import ADDING
from siree.study.experiments.optimum import optimum
from siree.study.parts import case_with
from siree.study.streams import stream
from siree.study.synthetic import scale_free

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    name = f"small-{job.wildcards.graph}"
    network = scale_free(stream(job.settings["rng_seed"], name), **job.settings["generator"])
    job.write_part(
        optimum(case_with(name, network, job.settings), list(ADDING), job.settings["summary_betas"])
    )
