# The constants that the rules share, and the functions that give a job its parameters.

import contextlib
import functools
from importlib import metadata

from siree.planning.strategies.registry import ADDING, PAPER_STRATEGIES, REMOVING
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
    logger.warning(f"networks.{name} is not used: add it to a study, or to real_networks.")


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


def as_inputs(files):
    """The user's files, but for those in whose names Snakemake would see a {wildcard} or <path>."""
    return [local(file["path"]) for file in files if not set(file["path"]) & set("{}<>")]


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
