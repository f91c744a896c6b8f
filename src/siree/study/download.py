"""Gets a dataset into the cache. Only a file that reads as the expected network is kept."""

import logging
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from siree.core.errors import InputError
from siree.core.network import Network
from siree.core.statistics import statistics
from siree.files.options import Options
from siree.files.read import load
from siree.study import cache
from siree.study.addresses import without_passwords
from siree.study.fetch import PassingError, address_in, fetch

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Dataset:
    name: str
    urls: Sequence[str]
    statistics: Mapping[str, float] = field(default_factory=dict)  # known only for the catalogue's
    copies: Mapping[str, str] = field(default_factory=dict)  # more addresses, with their SHA-256
    options: Options = field(default_factory=Options)
    largest_component: bool = True

    @property
    def addresses(self) -> list[str]:
        return [*self.urls, *self.copies]

    def read(self, path: Path) -> Network:
        network = load(path, self.options, largest_component=self.largest_component)
        found = statistics(network)
        for key, expected in self.statistics.items():
            if (value := round(found[key], 3)) != expected:
                raise InputError(f"{path}: not {self.name}: {key} is {value}, not {expected}")
        if self.statistics:  # they show that the file was read rightly, so no doubt is left
            return replace(network, notes=(*network.notes, *network.doubts), doubts=())
        return network


@dataclass(frozen=True)
class Downloader:
    folder: Path
    mirror: str | None = None
    attempts: int = 3
    timeout: float = 30
    pause: float = 1  # before the second round of attempts, doubling after that

    def obtain(self, dataset: Dataset) -> tuple[Network, Path]:
        """The network and its file in the cache. A file already there is never replaced."""
        if path := cache.find(self.folder, dataset.addresses):
            try:
                return dataset.read(path), path
            except InputError as error:
                raise InputError(f"{error}. Replace or remove this cached file.") from error
        self.folder.mkdir(parents=True, exist_ok=True)
        sources, failures = self._sources(dataset), {}
        # Every address gets its first attempt before any gets a second, so a dead host costs one.
        due = dict.fromkeys(sources, 0.0)
        for attempt in range(self.attempts):
            waiting, due = due, {}
            for address, not_before in waiting.items():
                time.sleep(max(0, not_before - time.monotonic()))
                try:
                    return self._keep(dataset, address, sources[address])
                except (OSError, ValueError) as error:
                    failure = without_passwords(f"{address} failed: {error}")
                    _log.info("attempt %d at %s", attempt + 1, failure)
                    failures[address] = error
                    if isinstance(error, PassingError):
                        due[address] = time.monotonic() + max(error.wait, self.pause * 2**attempt)
        # A file that came but was refused says more than one that did not come.
        cause = min(failures.values(), key=lambda error: not isinstance(error, InputError))
        reason = "not in the mirror" if isinstance(cause, FileNotFoundError) else cause
        place = (self.folder / cache.file_name(dataset.urls[0])).absolute()
        message = f"could not get {dataset.name} ({reason}): save {dataset.urls[0]} as {place}"
        raise InputError(without_passwords(message))

    def _sources(self, dataset: Dataset) -> dict[str, list[str]]:
        """Each address to try, with the originals that the file there may be a copy of."""
        hosts = {url: [url] for url in dataset.addresses}
        if self.mirror is None:
            return hosts
        mirrored: dict[str, list[str]] = {}
        for url in hosts:
            mirrored.setdefault(address_in(self.mirror, cache.file_name(url)), []).append(url)
        # A mirror of the catalogue cannot be expected to hold a user's own file.
        return mirrored if dataset.statistics else mirrored | hosts

    def _keep(self, dataset: Dataset, address: str, originals: list[str]) -> tuple[Network, Path]:
        path = self.folder / cache.file_name(originals[0])
        pinned = [dataset.copies.get(url) for url in originals]
        with tempfile.TemporaryDirectory(prefix=".", dir=self.folder) as drafts:
            draft = Path(drafts, path.name)
            fetch(address, draft, self.timeout)
            if all(pinned) and (found := cache.checksum(draft)) not in pinned:
                raise InputError(f"its SHA-256 is {found}, not {pinned[0]}")
            try:
                network = dataset.read(draft)
            except InputError as error:
                raise InputError(str(error).replace(str(draft), path.name)) from error
            draft.replace(path)
        cache.record_download(path, without_passwords(address))
        return network, path
