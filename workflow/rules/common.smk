# The constants and helper functions that the rules share.

import contextlib
import functools
import re
from enum import IntEnum, auto
from importlib import metadata
from typing import NamedTuple

from siree.planning.strategies.registry import ADDING, PAPER_STRATEGIES, REMOVING
from support import sizing
from support.code import closure, digest
from support.settings import rank_betas


wildcard_constraints:
    network="[^/]+",
    fraction="[^/]+",
    batch=r"(?:[^/]+/)?\d+of\d+",  # "2of3", or "mine/2of3" for the user's strategy `mine`


ENVIRONMENT = "../../environment.yml"
NETWORK = "results/parts/networks/{network}.json"
SYNTHETIC, REAL, OFFLINE = (config[f"{kind}_networks"] for kind in ("synthetic", "real", "offline"))
EVERY = list(dict.fromkeys(SYNTHETIC + REAL))
PRINTED, CRITERIA = "data/printed_table.csv", "data/claims.toml"
IN_PAPER = [line.partition(",")[0] for line in (ROOT / PRINTED).read_text().splitlines()[1:]]

for name in sorted(set(config["networks"]) - set(NETWORKS) - set(IN_PAPER)):
    logger.warning(f"networks.{name} is not used: add it to real_networks or synthetic_networks.")


# Parameters


def using(*keys, **more):
    """These keys of the configuration, and more values or functions of the wildcards.

    They make one mapping, because Snakemake compares parameters by value and not by name.
    """
    values = {key: config[key] for key in keys} | more
    return lambda job: {key: v(job) if callable(v) else v for key, v in values.items()}


def own(key):
    """A setting of the job's network."""
    return lambda job: NETWORKS[job.network][key]


def fraction(job):
    """The job's seed fraction, a list if it has several, or None if its network has own seeds."""
    if job.fraction == "seeds":
        return None
    fractions = [float(each) for each in job.fraction.split("+")]
    return fractions if len(fractions) > 1 else fractions[0]


def user_strategies(job):
    """The user's strategy that the job runs, by its name. Each has jobs of its own."""
    name = job.batch.rpartition("/")[0]
    return {name: USER_STRATEGIES[name]} if name else {}


def comparing(built_in):
    """The settings that name a job's strategies: the `built_in` ones, or else one of the user's."""

    def strategies(job):
        return list(user_strategies(job) or (built_in(job) if callable(built_in) else built_in))

    return {"strategies": strategies, "user_strategies": user_strategies}


def settings_of(strategies, registry=ADDING):
    return [key for name in strategies for key in registry[name].settings]


def code(script, *data, strategies=None):
    """What changes with the script, all that it imports, and the project's `data` that it reads."""
    files, packages = closure(script, strategies)
    checksum = digest([*files, *(ROOT / path for path in data)])
    tracked = {"script": script, "sha256": checksum, "packages": sorted(packages)}
    # Under conda the host's packages do not matter, and Snakemake itself watches environment.yml.
    if not any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method):
        tracked["versions"] = [sys.version.split()[0], *map(version_of, tracked["packages"])]
    return tracked


@functools.cache
def version_of(package):
    with contextlib.suppress(metadata.PackageNotFoundError):
        return metadata.version(package)


# Jobs


def sent_to(rule):
    """A pattern for the names of the networks that this rule gets."""
    return "|".join(re.escape(n) for n in NETWORKS if NETWORKS[n]["rule"] == rule) or "(?!)"


class Priority(IntEnum):
    """The order in which jobs start, from last to first. The extras have the default of 0.

    The short jobs that draw come after the measurements, so that they fill the cores at the end.
    One job of each kind goes early and compiles its kernels, which two side by side would both do.
    """

    EARLY_EXTRA = auto()
    VERDICTS = auto()
    PAPER_RESULT = auto()
    PAPER_MEASUREMENT = auto()
    FIRST_SIMULATION = auto()
    NETWORK = auto()
    FIRST_SOLUTION = auto()
    GENERATED_NETWORK = auto()


def paper_first(on_first_network=Priority.PAPER_MEASUREMENT):
    """The priority of one of the paper's measurements. At other seed fractions it is an extra."""

    def priority(job):
        if fraction(job) not in (None, config["seed_fraction"]):
            return 0
        return on_first_network if job.network == SYNTHETIC[0] else Priority.PAPER_MEASUREMENT

    return priority


def size_of(network, part=None):
    """As read, where the network's `part` is there, and otherwise as expected."""
    entry = NETWORKS[network]
    nodes, edges = sizing.nodes_and_edges(part) if part and Path(part).exists() else entry["size"]
    return sizing.Size(nodes, edges, entry["budget"] or int(config["added_degree"] * nodes / 2))


def shared_plans(job):
    """Those by structure, unless they depend on β or are made sooner than a job could start."""
    weighted = "weights" in NETWORKS[job.network]["source"].get("options", {})
    quick = size_of(job.network).planning_by_structure() < sizing.START_SECONDS
    if weighted or quick or user_strategies(job):
        return []
    return [f"results/parts/plans/{job.network}.json"]


def asking(seconds, all_pairs=False):
    """The resources of a job on one network, where `seconds` is a function of its size."""
    size = lambda job, input: size_of(job.network, input.get("network"))
    return {
        "mem_mb": lambda job, input, attempt: sizing.megabytes(
            size(job, input), attempt, all_pairs=all_pairs
        ),
        "runtime": lambda job, input, attempt: sizing.minutes(seconds(size(job, input)), attempt),
    }


class Batches:
    """Splits a measurement's `items` into jobs, by the `seconds` that one takes on each network."""

    def __init__(self, name, items, seconds, all_pairs=False):
        self.name, self.items, self.seconds = name, list(items), seconds
        most = len(config["seed_fractions"])  # that share a job
        self.resources = asking(
            lambda size: max(most * seconds(size), sizing.JOB_SECONDS), all_pairs
        )

    def of_job(self, job):
        return sizing.batch(self.items, job.batch)

    def parts(self, names, fractions=None):
        """For the built-in strategies, at the configured seed fraction unless others are given.

        Several fractions share their jobs, since one alone is often quicker than a job's start.
        """
        return [
            self._path(name, batch, fractions)
            for name in names
            for batch in self._batches(name, fractions)
        ]

    def with_users(self, names, split=True):
        """The parts for the user's strategies too. Unless `split`, each has one job a network."""
        return self.parts(names) + [
            self._path(name, f"{strategy}/{batch}")
            for strategy in USER_STRATEGIES
            for name in names
            for batch in (self._batches(name) if split else ["1of1"])
        ]

    def _batches(self, network, fractions=None):
        seconds = self.seconds(size_of(network)) * len(self._seeding(network, fractions))
        return sizing.batches(len(self.items), seconds)

    def _path(self, network, batch, fractions=None):
        seeding = "+".join(map(str, self._seeding(network, fractions)))
        return f"results/parts/{self.name}/{network}/{seeding}/{batch}.json"

    def _seeding(self, network, fractions):
        if "seeds" in NETWORKS[network]["own"]:
            return ["seeds"]
        return fractions or [config["seed_fraction"]]


def evidence(real, fractions=None):
    """The parts that the claims are judged on: those of the paper's own networks."""
    small = [name for name in SYNTHETIC if name in IN_PAPER]
    every = small + [name for name in real if name in IN_PAPER and name not in small]
    return {
        "statistics": expand(NETWORK, network=every),
        "agreement": AGREEMENT.parts(small, fractions),
        "ranks": RANKS.parts(small, fractions),
        "gains": GAINS.parts(every, fractions),
        "growth": GROWTH.parts(small, fractions),
    }


# Results


class Result(NamedTuple):
    category: str
    files: list[str]


RESULTS = {}  # by name, filled in as the rules are defined


def figure(name, category):
    """The report shows the PDF, as it would cut the top off an image taller than the window."""
    return result(name, category, "results/figures", "pdf", "csv", "png", shown="pdf")


def table(name, category):
    return result(name, category, "results/tables", "csv", "md", "tex", shown="html")


def result(name, category, folder, *endings, shown):
    """A result's files. They join their category's target, and the report under their caption."""
    files = {ending: f"{folder}/{name}.{ending}" for ending in (*endings, shown)}
    files["provenance"] = f"results/provenance/{name}.json"
    RESULTS[name] = Result(category, list(files.values()))
    caption = f"../report/{name}.rst"
    return files | {shown: report(files[shown], caption, category, labels={"result": name})}
