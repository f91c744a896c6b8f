"""Takes a real network that ships with NetworkX."""

from typing import TYPE_CHECKING

import networkx as nx

from siree.convert import from_networkx
from support.network_part import write_network
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    function = job.settings["bundled"]
    write_network(job, from_networkx(getattr(nx, function)()), {"source": f"networkx.{function}"})
