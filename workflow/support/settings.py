"""Checks the configuration, and names the key at fault."""

import contextlib
import datetime
import difflib
import json
import math
from collections.abc import Iterable, Iterator
from copy import copy
from pathlib import Path
from typing import Any

import jsonschema
import yaml
from snakemake.utils import update_config

from siree.core.defaults import ACTIONS, FORMATS, WEIGHTINGS
from siree.study.addresses import has_unescaped_password, without_passwords
from siree.study.studies.settings import RANK_NODES
from support.arguments import arguments_of

ROOT = Path(__file__).resolve().parents[2]
SCHEMA = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_bytes())
CATALOGUE = yaml.safe_load((ROOT / "data/networks.yaml").read_bytes())
LISTS = ("synthetic_networks", "real_networks", "offline_networks")
GRIDS = ("betas", "extra_betas", "summary_betas")
_SINGLE_BETAS = ("budget_beta", "containment_beta")

# The keys that define a network, by where it comes from
SCALE_FREE = ("nodes", "exponent", "min_degree", "max_degree", "edges", "second_moment")
FOR_ANY = ("seeds", "immune", "node_table", "budget", "transmission")
_OF_NETWORK = SCHEMA["properties"]["networks"]["additionalProperties"]["properties"]
_OF_READER = arguments_of("read_network")
_OF_NETWORK |= {key: rule for key, rule in _OF_READER.items() if key not in _OF_NETWORK}
_OF_NETWORK["format"]["enum"], _OF_NETWORK["weights"]["enum"] = FORMATS, [*WEIGHTINGS, None]
READING = [key for key in _OF_READER if key != "largest_component"]
_OF_SOURCE = {
    "file": {"candidates", *_OF_READER},
    "url": {"candidates", *_OF_READER},
    "nodes": {"candidates", "draws", *SCALE_FREE},
    "generator": {"candidates", "draws", "arguments", *_OF_READER},
}

# The settings of a study: the library's own arguments, and the few that the schema describes
_OF_STUDY = SCHEMA["properties"]["studies"]["additionalProperties"]["properties"]
OF_MODEL = arguments_of("SIR")
_COMPARING: dict[str, Any] = arguments_of("compare") | {"known_seeds": {}}
_RANKING = arguments_of("node_influence")
del _COMPARING["action"], _COMPARING["progress"], _RANKING["progress"]
OF_ACTION = dict.fromkeys(ACTIONS, _COMPARING) | {RANK_NODES: _RANKING}
_VARIABLE = _RANKING | _COMPARING | OF_MODEL | _OF_STUDY["settings"]["properties"]
_OF_STUDY["action"]["enum"] = list(OF_ACTION)
_OF_STUDY["settings"]["properties"] = _VARIABLE
_OF_STUDY["vary"]["properties"] = {
    key: SCHEMA["$defs"]["grid"] | {"items": rule} for key, rule in _VARIABLE.items()
}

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
    word = str(value).lower()
    if "null" in kinds and word in ("none", "null", "~", ""):
        return None
    if "array" in kinds and value is not None:
        items = value if isinstance(value, list) else str(value).split(",")
        return [_typed(v.strip() if isinstance(v, str) else v, schema["items"]) for v in items]
    if not kinds:
        return _of_any_type(value, schema)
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


def _of_any_type(value: Any, schema: Settings) -> Any:
    """Text that JSON would read as a number, true, false or null is that. A date is text."""
    if isinstance(value, list) and "items" in schema:  # any other list may hold labels
        return [_typed(item, schema["items"]) for item in value]
    if isinstance(value, str) and value[:1] not in '"[{':
        with contextlib.suppress(ValueError):
            return json.loads(value.lower())
    return str(value) if isinstance(value, datetime.date) else value


def _explain(error: jsonschema.ValidationError) -> str:
    path = [str(key) for key in error.path if isinstance(key, str)]
    if error.validator == "additionalProperties":
        known = error.schema["properties"]
        unknown = [key for key in error.instance if key not in known]
        return "; ".join(f"{'.'.join([*path, k])}: no such key{hint(k, known)}" for k in unknown)
    if error.schema is SCHEMA["$defs"]["name"]:
        allowed = "letters, digits, '_', '-' and '.'"
        return f"{'.'.join(path)}: {error.instance!r} is not a name of {allowed}"
    if path[::2] == ["networks", "nodes"] and isinstance(error.instance, str):
        return f"{'.'.join(path)} counts the nodes to generate; a file of nodes is `node_table`"
    return f"{'.'.join(path)}: {error.message}"


def hint(word: str, known: Iterable[str]) -> str:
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
    for key, names in lists_of_networks(settings).items():
        for name in names:
            if name not in defined:
                yield f"{key}: {name} is not defined under networks{hint(name, defined)}"
            elif key in LISTS and settings["networks"].get(name, {}).get("timed"):
                yield f"{key}: {name} is timed, and only a study can follow contacts in time order"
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
    if len(sources := keys & set(_OF_SOURCE)) != 1:
        return "give exactly one of file, url, generator and nodes"
    if stray := keys - sources - _OF_SOURCE[min(sources)]:
        return f"{min(stray)} does not apply to this kind of network"
    if "nodes" in keys and not entry["min_degree"] <= entry["max_degree"] < entry["nodes"]:
        return "it needs min_degree <= max_degree < nodes"
    return None


def lists_of_networks(settings: Settings) -> dict[str, list[str]]:
    """The paper's lists and those of the studies, by their keys."""
    studies = (settings["studies"] or {}).items()
    of_studies = {f"studies.{name}.networks": study["networks"] for name, study in studies}
    return {key: settings[key] for key in LISTS} | of_studies


def rank_betas(settings: Settings) -> list[float]:
    """At λ = 1 every gain is zero, so ranks mean nothing."""
    return [beta for beta in settings["betas"] if beta * settings["recovery"] < 1 - 1e-12]
