# Splits the work into jobs, and gives each its priority and its resources.

import re
from enum import IntEnum, auto

from support import sizing

FRACTIONS_PER_JOB = 4  # the most seed fractions that share a job, and so the name of its folder


def sent_to(rule):
    """A pattern for the names of the networks that this rule gets."""
    return "|".join(re.escape(n) for n in NETWORKS if NETWORKS[n]["rule"] == rule) or "(?!)"


class Priority(IntEnum):
    """The order in which jobs start, from last to first. Most extras have the default of 0.

    The short jobs that draw come after the measurements, so that they fill the cores at the end.
    One job of each kind goes early and compiles its kernels, which two side by side would both do.
    Meanwhile the other cores take jobs that do not need those kernels.
    """

    EXTRA_WITHOUT_SAMPLING = auto()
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
            return Priority.EXTRA_WITHOUT_SAMPLING
        return on_first_network if job.network == SYNTHETIC[0] else Priority.PAPER_MEASUREMENT

    return priority


def early_on(networks):
    """The priority of an extra measurement that starts early on the first of these networks."""
    return lambda job: Priority.EARLY_EXTRA if job.network in networks[:1] else 0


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
        longest = lambda size: max(FRACTIONS_PER_JOB * seconds(size), sizing.JOB_SECONDS)
        self.resources = asking(longest, all_pairs)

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


def evidence_at_each_seed_fraction():
    """The configured fraction has the paper's own parts."""
    fractions = config["seed_fractions"]
    configured = [each for each in fractions if each == config["seed_fraction"]]
    others = [each for each in fractions if each != config["seed_fraction"]]
    groups = [others[k : k + FRACTIONS_PER_JOB] for k in range(0, len(others), FRACTIONS_PER_JOB)]
    parts = {}
    for group in filter(None, [configured, *groups]):
        for name, paths in evidence(REAL, group).items():
            parts[name] = list(dict.fromkeys([*parts.get(name, []), *paths]))
    return parts
