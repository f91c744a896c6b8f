"""The gains on further draws of a generated network."""

from typing import TYPE_CHECKING

from siree.study.case import Case
from siree.study.experiments.gains import gains
from siree.study.streams import stream
from siree.study.synthetic import scale_free
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    name, settings = job.wildcards.network, job.settings
    rows = []
    for draw in settings["draws"]:
        rng = stream(settings["case"]["rng_seed"], name, "realisation", draw)
        case = Case(f"{name}/{draw}", scale_free(rng, **settings["generator"]), **settings["case"])
        labels = {"network": name, "realisation": draw}
        rows += [row | labels for row in gains(case, **settings["experiment"])]
    job.write_part(rows)
