"""What the catalogue and the configuration say of each network, in the form that the rules need."""

from pathlib import Path

from siree.study import cache
from siree.study.addresses import without_passwords
from support.settings import CATALOGUE, GENERATOR, LISTS, READING, ROOT, Settings, SettingsError

_UNKNOWN_SIZE = 2_000, 10_000


def described(settings: Settings) -> dict[str, Settings]:
    names = dict.fromkeys(name for key in LISTS for name in settings[key])
    return {name: _describe(name, settings) for name in names}


def locate(typed: str) -> Path:
    """A path is taken from the working directory or else, under -d, from the project."""
    path = Path(typed).expanduser()
    return ROOT / path if not path.exists() and (ROOT / path).exists() else path


def _describe(name: str, settings: Settings) -> Settings:
    entry = CATALOGUE.get(name, {}) | settings["networks"].get(name, {})
    # Checksums stand in for inputs, in which Snakemake would take {a} and <b> for placeholders.
    for key in {"file", "candidates", "node_table"} & set(entry):
        if not (path := locate(entry[key])).is_file():
            raise SettingsError(f"Invalid setting networks.{name}.{key}: no file {entry[key]}")
        entry[key] = {"path": str(path), "sha256": cache.checksum(path)}
    reading = {
        "options": _pick(entry, READING),
        "largest_component": entry.get("largest_component", name in CATALOGUE),
    }
    if "file" in entry:
        rule, source = "read_file", reading | {"file": entry["file"]}
        size = _size_of(Path(entry["file"]["path"]))
    elif "nodes" in entry:
        rule, source = "generate", _pick(entry, GENERATOR)
        size = entry["nodes"], entry.get("edges") or entry["nodes"] * entry["min_degree"]
    elif "bundled" in entry:
        rule, source, size = "bundled", _pick(entry, ["bundled"]), (100, 300)
    else:
        rule, source = "download", reading | _addresses(entry, Path(settings["cache"]))
        known = entry.get("statistics")
        size = (known["nodes"], known["edges"]) if known else _UNKNOWN_SIZE
    own = _pick(entry, ["seeds", "immune", "candidates", "node_table"])
    experiments = {key: entry.get(key) for key in ("budget", "transmission")}
    return {"rule": rule, "source": source, "own": own, "size": size, **experiments}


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
