"""How many outbreaks to simulate, from which random numbers, and on how many threads."""

import copy
import os
from dataclasses import dataclass

import numpy as np

from siree.core import defaults
from siree.core.errors import require_count
from siree.core.storable import Plain

RngSeed = int | np.random.Generator | None


@dataclass(frozen=True, eq=False)
class RunSettings:
    """A result keeps this, so that what it works out later does not depend on when."""

    runs: int
    threads: int
    _first_state: np.random.Generator

    @classmethod
    def of(cls, runs: int, rng: np.random.Generator, threads: int | None) -> "RunSettings":
        require_count("runs", runs, 1, defaults.MAX_RUNS)
        threads = _available_threads() if threads is None else threads
        require_count("threads", threads, 1, defaults.MAX_THREADS)
        return cls(int(runs), int(threads), copy.deepcopy(rng))

    def to_plain(self) -> Plain:
        return {"runs": self.runs, "threads": self.threads, "rng": self.rng()}

    @classmethod
    def from_plain(cls, data: Plain) -> "RunSettings":
        return cls.of(data["runs"], data["rng"], data["threads"])

    def rng(self) -> np.random.Generator:
        return copy.deepcopy(self._first_state)


def generator(rng: RngSeed) -> np.random.Generator:
    if rng is not None and not isinstance(rng, np.random.Generator):
        require_count("the random seed", rng, 0)
    return np.random.default_rng(rng)


def _available_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, defaults.MOST_DEFAULT_THREADS)
