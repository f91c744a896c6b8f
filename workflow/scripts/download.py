"""Gets a network from the cache, a mirror or its hosts."""

from pathlib import Path
from typing import TYPE_CHECKING

from siree.files.options import Options
from siree.study import cache
from siree.study.download import Dataset, Downloader
from support.candidates import candidates_of
from support.network_part import write_network
from support.step import step

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with step(snakemake) as job:
    dataset = Dataset(
        job.wildcards.network,
        job.settings["urls"],
        job.settings["statistics"],
        Options(**job.settings["options"]),
        job.settings["largest_component"],
    )
    # Read from the configuration and not from params, so that changing these reruns nothing.
    downloader = Downloader(
        cache.folder_for(
            Path(job.config["cache"]), dataset.urls, catalogued=bool(dataset.statistics)
        ),
        job.config["mirror"],
        job.config["download_attempts"],
        job.config["download_timeout"],
    )
    network, path = downloader.obtain(dataset)
    source = cache.downloaded_from(path) or f"{path.name}, put in the cache by hand"
    origin = {"source": source, "sha256": cache.checksum(path)}
    write_network(job, network, origin, candidates_of(job, network))
