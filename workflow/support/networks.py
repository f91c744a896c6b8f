"""What the catalogue and the configuration say of each network, in the form that the rules need."""

import inspect
import operator
from pathlib import Path

from siree.study import cache
from siree.study.addresses import without_passwords
from support.settings import (
    CATALOGUE,
    READING,
    ROOT,
    SCALE_FREE,
    Settings,
    SettingsError,
    hint,
    lists_of_networks,
)

_UNKNOWN_SIZE = 2_000, 10_000


def described(settings: Settings) -> dict[str, Settings]:
    names = dict.fromkeys(name for names in lists_of_networks(settings).values() for name in names)
    return {name: _describe(name, settings) for name in names}


def locate(typed: str) -> Path:
    """A path is taken from the working directory or else, under -d, from the project."""
    path = Path(typed).expanduser()
    return ROOT / path if not path.exists() and (ROOT / path).exists() else path


def tracked(typed: str) -> Settings:
    """A user's file with its checksum. Snakemake alone would miss that an older one replaced it."""
    if not (path := locate(typed)).is_file():
        raise SettingsError(f"no file {typed}")
    return {"path": str(path), "sha256": cache.checksum(path)}


def _describe(name: str, settings: Settings) -> Settings:
    entry = CATALOGUE.get(name, {}) | settings["networks"].get(name, {})
    for key in {"file", "candidates", "node_table"} & set(entry):
        try:
            entry[key] = tracked(entry[key])
        except SettingsError as error:
            raise SettingsError(f"Invalid setting networks.{name}.{key}: {error}") from error
    reading = {
        "options": _pick(entry, READING),
        "largest_component": entry.get("largest_component", name in CATALOGUE),
    }
    if "file" in entry:
        rule, source = "read_file", reading | {"file": entry["file"]}
        size = _size_of(Path(entry["file"]["path"]))
    elif "nodes" in entry:
        rule, source = "generate", _pick(entry, SCALE_FREE)
        size = entry["nodes"], entry.get("edges") or entry["nodes"] * entry["min_degree"]
    elif "generator" in entry:
        if problem := _generator_problem(entry):
            raise SettingsError(f"Invalid setting networks.{name}.{problem}")
        rule, source = "generate", reading | _pick(entry, ["generator", "arguments"])
        nodes = entry.get("arguments", {}).get("n")
        size = (nodes, 3 * nodes) if isinstance(nodes, int) else _UNKNOWN_SIZE
    elif "bundled" in entry:
        rule, source, size = "bundled", _pick(entry, ["bundled"]), (100, 300)
    else:
        rule, source = "download", reading | _addresses(entry, Path(settings["cache"]))
        known = entry.get("statistics")
        size = (known["nodes"], known["edges"]) if known else _UNKNOWN_SIZE
    own = _pick(entry, ["seeds", "immune", "candidates", "node_table"])
    experiments = {key: entry.get(key) for key in ("budget", "transmission")}
    experiments["draws"] = entry.get("draws", 1)
    return {"rule": rule, "source": source, "own": own, "size": size, **experiments}


def _generator_problem(entry: Settings) -> str | None:
    """It begins with the key at fault. On a host without NetworkX, the job finds the fault."""
    try:
        import networkx
    except ImportError:
        return None
    name, arguments = entry["generator"], entry.get("arguments", {})
    try:
        signature = inspect.signature(operator.attrgetter(name)(networkx))
    except (AttributeError, TypeError):
        return f"generator: NetworkX has no function {name}{hint(name, dir(networkx))}"
    try:
        signature.bind(**arguments)
    except TypeError as error:
        taken = [each for each in signature.parameters if not each.startswith("backend")]
        return f"arguments: {error}; {name} takes {', '.join(taken)}"
    if entry.get("draws", 1) > 1 and ("seed" in arguments or "seed" not in signature.parameters):
        return f"draws: they would all be the same, as {name} gets no seed from rng_seed"
    return None


def _addresses(entry: Settings, cached: Path) -> Settings:
    """A file that was put in the cache, or changed there, by hand is read again."""
    urls, copies = entry.get("urls") or [without_passwords(entry["url"])], entry.get("copies", {})
    folder = cache.folder_for(cached, urls, catalogued="statistics" in entry)
    path = cache.find(folder, [*urls, *copies])
    by_hand = cache.checksum(path) if path and not cache.downloaded_from(path) else None
    return {"urls": urls, "by_hand": by_hand} | _pick(entry, ["copies", "statistics"])


def _size_of(path: Path) -> tuple[int, int]:
    """A guess at the nodes and edges, for before the file has been read."""
    packed = path.suffix.lower() in (".gz", ".bz2", ".xz", ".zst", ".zip", ".tgz")
    edges = 1 + path.stat().st_size // (3 if packed else 10)
    return edges // 3 + 1, edges


def _pick(entry: Settings, keys: list[str] | tuple[str, ...]) -> Settings:
    return {key: entry[key] for key in keys if entry.get(key) is not None}
