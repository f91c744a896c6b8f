"""Gets a dataset into the cache. Only a file that reads as the expected network is kept."""

import http.client
import logging
import shutil
import time
import urllib.error
import urllib.request
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from siree.errors import InputError
from siree.files import limits
from siree.files.options import Options
from siree.files.read import load
from siree.files.writing.atomic import replacing
from siree.network import Network, statistics
from siree.study import cache

_log = logging.getLogger(__name__)
_PASSING = (408, 429, 500, 502, 503, 504)  # statuses that are worth another attempt


@dataclass(frozen=True)
class Dataset:
    name: str
    urls: Sequence[str]
    statistics: Mapping[str, float] = field(default_factory=dict)  # known only for the catalogue's
    options: Options = field(default_factory=Options)
    largest_component: bool = True

    def read(self, path: Path) -> Network:
        network = load(path, self.options, largest_component=self.largest_component)
        found = statistics(network)
        for key, expected in self.statistics.items():
            if (value := round(found[key], 3)) != expected:
                raise InputError(f"{path}: not {self.name}: {key} is {value}, not {expected}")
        return network


@dataclass(frozen=True)
class Downloader:
    folder: Path
    mirror: str | None = None
    attempts: int = 3
    timeout: float = 30
    pause: float = 1  # before the second attempt, doubling after that

    def obtain(self, dataset: Dataset) -> tuple[Network, Path]:
        """The network and its file in the cache. A file already there is never replaced."""
        if path := cache.find(self.folder, dataset.urls):
            try:
                return dataset.read(path), path
            except InputError as error:
                raise InputError(f"{error}. Replace or remove this cached file.") from error
        self.folder.mkdir(parents=True, exist_ok=True)
        failures = []
        for address, name in self._addresses(dataset):
            try:
                return self._keep(dataset, address, self.folder / name), self.folder / name
            except (OSError, http.client.HTTPException, ValueError) as error:
                failures.append(f"  {address}: {error}\n")
        raise InputError(
            f"could not get {dataset.name}. Tried:\n{''.join(failures)}"
            f"Put the file at {(self.folder / cache.file_name(dataset.urls[0])).absolute()} "
            "and run again."
        )

    def _addresses(self, dataset: Dataset) -> list[tuple[str, str]]:
        hosts = [(url, cache.file_name(url)) for url in dataset.urls]
        if self.mirror is None:
            return hosts
        spell = quote if _is_url(self.mirror) else str
        mirrored = [(f"{self.mirror.rstrip('/')}/{spell(name)}", name) for _, name in hosts]
        # A mirror of the catalogue cannot be expected to hold a user's own file.
        return mirrored if dataset.statistics else mirrored + hosts

    def _keep(self, dataset: Dataset, address: str, path: Path) -> Network:
        with replacing(path) as draft:
            if _is_url(address):
                self._fetch_with_retries(address, draft)
            else:
                shutil.copyfile(address, draft)
            try:
                network = dataset.read(draft)
            except InputError as error:
                raise InputError(str(error).replace(str(draft), path.name)) from error
        cache.record_download(path, address)
        return network

    def _fetch_with_retries(self, url: str, path: Path) -> None:
        for attempt in range(1, self.attempts + 1):
            try:
                self._fetch(url, path)
                break
            except (OSError, http.client.HTTPException) as error:
                final = isinstance(error, urllib.error.HTTPError) and error.code not in _PASSING
                if final or attempt == self.attempts:
                    raise
                _log.warning("attempt %d at %s failed: %s", attempt, url, error)
                time.sleep(self.pause * 2 ** (attempt - 1))

    def _fetch(self, url: str, path: Path) -> None:
        request = urllib.request.Request(url, headers={"User-Agent": "siree"})
        with (
            urllib.request.urlopen(request, timeout=self.timeout) as reply,
            path.open("wb") as file,
        ):
            while chunk := reply.read(1 << 20):
                file.write(chunk)
                if file.tell() > limits.MAX_BYTES:
                    raise InputError(f"larger than the limit of {limits.MAX_BYTES:,} bytes")
            if reply.length:
                raise ConnectionError(f"truncated: {reply.length:,} bytes never came")


def _is_url(address: str) -> bool:
    return address.startswith(("http://", "https://"))
