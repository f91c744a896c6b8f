"""What the configuration says of each network, in the form that the rules need."""

import re
from pathlib import Path

from siree.study import cache
from support import sizing
from support.settings import CATALOGUE, EXPERIMENT, GENERATOR, LISTS, ROOT, Settings, SettingsError

_SOURCE = ("file", "url", "urls", "copies", "statistics")
_NOT_OPTIONS = (*_SOURCE, "candidates", "largest_component", *EXPERIMENT)
_UNKNOWN_SIZE = sizing.Size(2_000, 10_000)


def part(name: str) -> str:
    return f"results/parts/networks/{name}.json"


class Networks:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._entries = {
            name: CATALOGUE.get(name, {}) | settings["networks"].get(name, {})
            for key in LISTS
            for name in settings[key]
        }
        self.unlisted = [name for name in settings["networks"] if name not in self._entries]
        for name, entry in self._entries.items():
            for key in {"file", "candidates"} & set(entry):
                if not Path(self.locate(entry[key])).is_file():
                    raise SettingsError(
                        f"Invalid setting networks.{name}.{key}: no file {entry[key]}"
                    )

    def __getitem__(self, name: str) -> Settings:
        return self._entries[name]

    def having(self, *keys: str) -> str:
        """A pattern for the names of the networks that are defined by one of these keys."""
        names = [name for name, entry in self._entries.items() if set(keys) & set(entry)]
        return "|".join(map(re.escape, names)) or "(?!)"

    def locate(self, typed: str) -> str:
        """A path is taken from the working directory or else, under -d, from the project."""
        path = Path(typed).expanduser()
        elsewhere = ROOT / path
        return str(elsewhere if not path.exists() and elsewhere.exists() else path)

    def candidates(self, name: str) -> list[str]:
        return [self.locate(self[name]["candidates"])] if "candidates" in self[name] else []

    def generator(self, name: str) -> Settings:
        return {key: self[name][key] for key in GENERATOR if self[name].get(key) is not None}

    def reading(self, name: str) -> Settings:
        """How a file is read, with checksums that rerun it when its content changes."""
        entry = self[name]
        settings = {
            "options": {key: entry[key] for key in sorted(entry) if key not in _NOT_OPTIONS},
            "largest_component": entry.get("largest_component", name in CATALOGUE),
            "candidates_sha256": [cache.checksum(Path(path)) for path in self.candidates(name)],
        }
        if "file" in entry:
            checksum = cache.checksum(Path(self.locate(entry["file"])))
            return settings | {"file": entry["file"], "sha256": checksum}
        urls = entry.get("urls") or [entry["url"]]
        folder = cache.folder_for(Path(self._settings["cache"]), urls, catalogued=name in CATALOGUE)
        cached = cache.find(folder, urls)
        by_hand = cache.checksum(cached) if cached and not cache.downloaded_from(cached) else None
        return settings | {
            "urls": urls,
            "statistics": entry.get("statistics", {}),
            "by_hand": by_hand,
        }

    def expected_size(self, name: str) -> sizing.Size:
        """Known before any job has run, so that the split into jobs never depends on one."""
        entry = self[name]
        if "statistics" in entry:
            return sizing.Size(entry["statistics"]["nodes"], entry["statistics"]["edges"])
        if "nodes" in entry:
            return sizing.Size(
                entry["nodes"], entry.get("edges") or entry["nodes"] * entry["min_degree"]
            )
        if "file" in entry:
            return sizing.size_of_file(Path(self.locate(entry["file"])))
        return sizing.Size(100, 300) if "bundled" in entry else _UNKNOWN_SIZE

    def size(self, name: str) -> sizing.Size:
        return (
            sizing.size_of_part(part(name))
            if Path(part(name)).exists()
            else self.expected_size(name)
        )
