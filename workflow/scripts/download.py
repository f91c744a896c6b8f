"""Gets a network from the cache, a mirror or its hosts."""

from pathlib import Path
from typing import TYPE_CHECKING

from siree_job import running

from siree.files.options import Options
from siree.study import cache
from siree.study.download import Dataset, Downloader
from siree.study.intake import network_part

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    name, source = job.wildcards.network, job.settings["source"]
    # The params are recorded, so they hold a user's address without its password.
    typed = job.config["networks"].get(name, {}).get("url")
    dataset = Dataset(
        name=name,
        urls=[typed] if typed else source["urls"],
        statistics=source.get("statistics", {}),
        copies=source.get("copies", {}),
        options=Options(**source["options"]),
        largest_component=source["largest_component"],
    )
    # Read from the configuration and not from params, so that changing these reruns nothing.
    folder = cache.folder_for(
        Path(job.config["cache"]), dataset.urls, catalogued=bool(dataset.statistics)
    )
    downloader = Downloader(
        folder,
        job.config["mirror"],
        job.config["download_attempts"],
        job.config["download_timeout"],
    )
    network, path = downloader.obtain(dataset)
    job.datasets[name] = {
        "source": cache.downloaded_from(path) or f"{path.name}, put in the cache by hand",
        "sha256": cache.checksum(path),
        "notes": network.notes,
    }
    job.write_part(**network_part(name, network, job.settings["own"]))
