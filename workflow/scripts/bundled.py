"""Takes a real network that ships with NetworkX."""

from typing import TYPE_CHECKING

import networkx
from siree_job import running

from siree.files.convert import from_networkx
from siree.study.intake import network_part

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    name, function = job.wildcards.network, job.settings["source"]["bundled"]
    network = from_networkx(vars(networkx)[function]())
    job.datasets[name] = {"source": f"networkx.{function}", "notes": network.notes}
    job.write_part(**network_part(name, network, job.settings["own"]))
