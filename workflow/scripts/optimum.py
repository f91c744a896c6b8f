"""Each strategy against the best possible plan, on one small random graph."""

from typing import TYPE_CHECKING

from siree.study.case import Case
from siree.study.experiments.optimum import optimum
from siree.study.streams import stream
from siree.study.synthetic import scale_free
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    name, settings = f"small-{job.wildcards.graph}", job.settings
    network = scale_free(stream(settings["case"]["rng_seed"], name), **settings["generator"])
    job.write_part(optimum(Case(name, network, **settings["case"]), **settings["experiment"]))
