"""What the Snakefile and its jobs both know of a study's settings. Free of imports of packages."""

import json
from typing import Any

RANK_NODES = "rank-nodes"  # the one action of a study that is none of `compare`

# The settings in each group say the same thing in different ways.
RATES = ("transmission", "r0", "beta")
SEEDS = ("seeds", "seed_fraction", "seed_count", "known_seeds")

_SYMBOLS = {"r0": "R0", "beta": "β"}

Settings = dict[str, Any]


def cell(value: Any) -> str | float:
    """A setting's value in a table: a number or text as it is, and all else as JSON."""
    if isinstance(value, float):
        return int(value) if value.is_integer() else value
    return value if type(value) in (str, int) else json.dumps(value, ensure_ascii=False)


def heading(key: str) -> str:
    return _SYMBOLS.get(key, key.replace("_", " "))


def in_words(settings: Settings) -> str:
    return ", ".join(f"{heading(key)} = {cell(value)}" for key, value in settings.items())
