"""Reads a user's network file."""

from typing import TYPE_CHECKING

from siree_job import running

from siree.files.options import Options
from siree.files.read import load
from siree.study.cache import unchanged
from siree.study.intake import network_part

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    name, source = job.wildcards.network, job.settings["source"]
    file, options = source["file"], Options(**source["options"])
    network = load(unchanged(file), options, largest_component=source["largest_component"])
    job.datasets[name] = {"source": file["path"], "sha256": file["sha256"], "notes": network.notes}
    job.write_part(**network_part(name, network, job.settings["own"]))
