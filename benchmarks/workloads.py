"""The networks that are timed."""

import csv
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import yaml

from siree.core.network import Network, simple_network
from siree.study.download import Dataset, Downloader
from siree.study.streams import stream
from siree.study.synthetic import scale_free

ROOT = Path(__file__).resolve().parents[1]
CATALOGUE = yaml.safe_load((ROOT / "data/networks.yaml").read_bytes())
EMAIL_SEEDS = "61,486,786,2,139,667,234,418,872,913"  # as in the comparison with GreedyReplace


class NoDataError(Exception):
    pass


def listed_cases(table: str) -> list[dict[str, str]]:
    """The rows of one of the lists of best plans, which cases/README.md describes."""
    with (ROOT / "benchmarks/cases" / table).open(newline="") as lines:
        return list(csv.DictReader(lines))


@dataclass
class Workloads:
    scratch: Path
    mirror: str | None
    data: Path | None  # as docs/performance.md describes it
    against: Path | None = None  # another checkout, to time beside this one
    all_cases: bool = False  # or else a part of each long list

    @cached_property
    def g1(self) -> Network:
        return generated("G1")

    @cached_property
    def web_epa(self) -> Network:
        return self.downloaded("web-EPA")

    def downloaded(self, name: str) -> Network:
        dataset = Dataset(name, **CATALOGUE[name])
        return Downloader(ROOT / "data/cache", self.mirror).obtain(dataset)[0]

    def given(self, name: str) -> Path:
        if self.data is None:
            raise NoDataError(f"It needs {name} in the folder of --data.")
        return self.data / name

    def as_file(self, network: Network) -> Path:
        """Its edges in random order, as is least kind to a reader."""
        path = self.scratch / f"{network.number_of_nodes()}.txt"
        np.savetxt(path, np.random.default_rng(0).permutation(network.pairs), fmt="%d")
        return path


def generated(name: str) -> Network:
    """G1 or G2, as the workflow draws it by default."""
    recipe = yaml.safe_load((ROOT / "config.yaml").read_bytes())["networks"][name]
    del recipe["transmission"]
    return scale_free(stream(0, name, "network"), **recipe)


def heavy_tailed(nodes: int) -> Network:
    """Each node sends three edges to nodes of power-law weight, so that P(k) falls as k^−2.5."""
    rng = np.random.default_rng(0)
    weight = np.arange(1, nodes + 1) ** (-1 / 1.5)
    links = [np.repeat(np.arange(nodes), 3), rng.choice(nodes, 3 * nodes, p=weight / weight.sum())]
    return simple_network(range(nodes), rng.permutation(nodes)[np.column_stack(links)])
