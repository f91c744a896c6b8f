"""Checks the configuration, and names the key at fault."""

import contextlib
import difflib
import math
from collections.abc import Iterable, Iterator
from copy import copy
from pathlib import Path
from typing import Any

import jsonschema
import yaml
from snakemake.utils import update_config

from siree.core.defaults import FORMATS, WEIGHTINGS
from siree.study.addresses import has_unescaped_password, without_passwords

ROOT = Path(__file__).resolve().parents[2]
SCHEMA = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_bytes())
CATALOGUE = yaml.safe_load((ROOT / "data/networks.yaml").read_bytes())
LISTS = ("synthetic_networks", "real_networks", "offline_networks")
GRIDS = ("betas", "extra_betas", "summary_betas")
_SINGLE_BETAS = ("budget_beta", "containment_beta")

# The keys that define a network, by where it comes from
GENERATOR = ("nodes", "exponent", "min_degree", "max_degree", "edges", "second_moment")
FOR_ANY = ("seeds", "immune", "node_table", "budget", "transmission")
_OF_NETWORK = SCHEMA["properties"]["networks"]["additionalProperties"]["properties"]
_NOT_READING = ("file", "url", "candidates", "largest_component", *GENERATOR, *FOR_ANY)
READING = [key for key in _OF_NETWORK if key not in _NOT_READING]
_OF_NETWORK["format"]["enum"], _OF_NETWORK["weights"]["enum"] = FORMATS, [*WEIGHTINGS, None]

Settings = dict[str, Any]


class SettingsError(ValueError):
    pass


def checked(config: Settings) -> Settings:
    """The configuration over the defaults, with values in their types and grids in order."""
    keys = SCHEMA["properties"]
    settings = {key: copy(keys[key]["default"]) for key in keys if "default" in keys[key]}
    for layer in yaml.safe_load((ROOT / "config.yaml").read_bytes()), config:
        update_config(settings, layer)
    settings = _typed(settings, SCHEMA)
    errors = jsonschema.Draft202012Validator(SCHEMA).iter_errors(settings)
    if problems := [_explain(error) for error in errors] or list(_conflicts(settings)):
        message = "\n".join(f"Invalid setting {problem}" for problem in problems)
        raise SettingsError(without_passwords(message))
    return settings | {key: sorted(settings[key]) for key in (*GRIDS, "seed_fractions", "budgets")}


def _typed(value: Any, schema: Settings) -> Any:
    """--config delivers nested numbers as text, and YAML reads 1e-3 as text and 10 as a number."""
    kinds = schema.get("type", [])
    if isinstance(value, dict):
        other = schema.get("additionalProperties") or {}
        known = schema.get("properties", {})
        return {str(key): _typed(item, known.get(key, other)) for key, item in value.items()}
    if "array" in kinds and value is not None:
        items = value if isinstance(value, list) else str(value).split(",")
        return [_typed(v.strip() if isinstance(v, str) else v, schema["items"]) for v in items]
    word = str(value).lower()
    if "null" in kinds and word in ("none", "null", "~", ""):
        return None
    if "boolean" in kinds and word in ("true", "false"):
        return word == "true"
    if "string" in kinds and type(value) is int:
        return word
    if "integer" in kinds and word.isdecimal():
        return int(word)
    if "number" in kinds or "integer" in kinds:
        with contextlib.suppress(ValueError):
            if not math.isfinite(number := float(word)):
                return word
            return int(number) if "integer" in kinds and number.is_integer() else number
    return value


def _explain(error: jsonschema.ValidationError) -> str:
    path = [str(key) for key in error.path if isinstance(key, str)]
    if error.validator == "additionalProperties":
        known = error.schema["properties"]
        unknown = [key for key in error.instance if key not in known]
        return "; ".join(f"{'.'.join([*path, k])}: no such key{_hint(k, known)}" for k in unknown)
    if error.schema is SCHEMA["$defs"]["name"]:
        return f"{path[0]}: {error.instance!r} is not a name of letters, digits, '_', '-' and '.'"
    if path[-1:] == ["nodes"] and isinstance(error.instance, str):
        return f"{'.'.join(path)} counts the nodes to generate; a file of nodes is `node_table`"
    return f"{'.'.join(path)}: {error.message}"


def _hint(word: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(word, list(known), n=1)
    return f" (did you mean {close[0]}?)" if close else ""


def _conflicts(settings: Settings) -> Iterator[str]:
    """What the schema cannot see, as it involves several keys."""
    recovery, defined = settings["recovery"], [*CATALOGUE, *settings["networks"]]
    betas = {key: max(settings[key]) for key in GRIDS}
    for key, beta in (betas | {key: settings[key] for key in _SINGLE_BETAS}).items():
        if beta * recovery > 1 + 1e-12:
            yield f"{key}: β = {beta:g} with recovery {recovery:g} gives λ = βγ above 1"
    if not rank_betas(settings):
        yield "betas: Figure 2 needs a value with λ = βγ below 1"
    for key in LISTS:
        for name in settings[key]:
            if name not in defined:
                yield f"{key}: {name} is not defined under networks{_hint(name, defined)}"
    addresses = {f"networks.{name}.url": e.get("url") for name, e in settings["networks"].items()}
    for key, address in (addresses | {"mirror": settings["mirror"]}).items():
        if address and has_unescaped_password(address):
            yield f'{key}: in a password, write each of / ? # [ ] " and space as its %-escape'
    for name, entry in settings["networks"].items():
        if problem := _definition_problem(name, entry):
            yield f"networks.{name}: {problem}"


def _definition_problem(name: str, entry: Settings) -> str | None:
    keys = set(entry) - set(FOR_ANY)
    if name in CATALOGUE:
        return f"the catalogue has this name, so it takes no {min(keys)}" if keys else None
    if len(keys & {"file", "url", "nodes"}) != 1:
        return "give exactly one of file, url and nodes"
    stray = keys - set(GENERATOR) if "nodes" in keys else keys & set(GENERATOR)
    if stray:
        return f"{min(stray)} does not apply to this kind of network"
    if "nodes" in keys and not entry["min_degree"] <= entry["max_degree"] < entry["nodes"]:
        return "it needs min_degree <= max_degree < nodes"
    return None


def rank_betas(settings: Settings) -> list[float]:
    """At λ = 1 every gain is zero, so ranks mean nothing."""
    return [beta for beta in settings["betas"] if beta * settings["recovery"] < 1 - 1e-12]
