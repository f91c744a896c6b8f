"""Each strategy's share of the best possible gain."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.study.tables import optimum_table
from siree.study.tidy import in_order

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    gains, best = (in_order(job.rows(job.input[name])) for name in ("gains", "best"))
    optimum_table(gains, best).write(job.output)
