"""What the configuration says of each study, checked and in the form that the rules need."""

import itertools
import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from siree.core.errors import InputError
from siree.planning.strategies.registry import ADDING, REMOVING, SEEDING
from siree.study.studies.settings import RANK_NODES, RATES, SEEDS
from support import strategies
from support.arguments import keys_of
from support.networks import tracked
from support.settings import OF_ACTION, OF_MODEL, Settings, SettingsError, hint

_BUILT_IN: dict[str, Collection[str]] = {
    "add-edges": ADDING,
    "remove-edges": REMOVING,
    "remove-nodes": REMOVING,
    "choose-seeds": SEEDING,
    RANK_NODES: keys_of("MEASURES", "siree.planning.centrality.measures"),
}
# These plan in less time than a job takes to start, so they get no jobs of their own.
_QUICK = ("degree", "strength", "k-core", "ring", "random", "rd")
_FILES = ("nodes", "candidates")


def described(settings: Settings, networks: dict[str, Settings]) -> dict[str, Settings]:
    """The built-in studies by their names, and the user's as "studies/NAME"."""
    studies = _built_in(settings)
    for name, entry in (settings["studies"] or {}).items():
        try:
            studies[f"studies/{name}"] = _describe(entry, networks)
        except SettingsError as error:
            raise SettingsError(f"Invalid setting studies.{name}.{error}") from error
    return studies


def _built_in(settings: Settings) -> dict[str, Settings]:
    def study(beta: str, contenders: Settings, **vary: list) -> Settings:
        question = {
            "action": vary["action"][0],
            "settings": {key: settings[key] for key in ("recovery", "runs", "effort")}
            | {"transmission": min(settings[beta] * settings["recovery"], 1.0)},
            "vary": {"budget": settings["budgets"], **vary},
            "files": [],
            # These two let one study serve whatever networks the paper's list has.
            "seed_fraction": settings["seed_fraction"],
            "cap_budget": True,
        }
        networks = settings["real_networks"]
        return {"networks": networks, "question": question, "strategies": contenders}

    few = settings["few_seeds"]
    adding = {name: _strategy(name, "add-edges") for name in ("lei", "exchange", "sampled")}
    for name, function in strategies.described(settings).items():
        adding[name] = function | {"job": name}
    removing = {name: _strategy(name, "remove-nodes") for name in REMOVING}
    return {
        "budget_gain": study(
            "budget_beta", adding, action=["add-edges"], known_seeds=[None, *sorted({1, few})]
        ),
        "containment": study(
            "containment_beta",
            removing,
            action=["remove-edges", "remove-nodes"],
            known_seeds=[None, few],
        ),
    }


def _describe(entry: Settings, networks: dict[str, Settings]) -> Settings:
    action, fixed, vary = (
        entry["action"],
        dict(entry.get("settings", {})),
        {**entry.get("vary", {})},
    )
    own = {name: networks[name] for name in entry["networks"]}
    if problem := next(_problems(action, fixed, vary, own), None):
        raise SettingsError(problem)
    files: list[Settings] = []
    for key in _FILES:
        if key in fixed:
            fixed[key] = _located(f"settings.{key}", fixed[key], files)
        if key in vary:
            vary[key] = [_located(f"vary.{key}", value, files) for value in vary[key]]
    _check_models(fixed, vary)
    question = {"action": action, "settings": fixed, "vary": vary, "files": files}
    return {"networks": list(own), "question": question, "strategies": _strategies(entry)}


def _problems(
    action: str, fixed: Settings, vary: Settings, networks: dict[str, Settings]
) -> Iterator[str]:
    """Each begins with the key at fault."""
    place = {key: f"settings.{key}" for key in fixed} | {key: f"vary.{key}" for key in vary}
    values = {key: [value] for key, value in fixed.items()} | vary
    given = {key for key in values if any(value is not None for value in values[key])}
    for key in values:
        if key in fixed and key in vary:
            yield f"{place[key]}: it is under settings too; give it once"
        if key not in OF_MODEL | OF_ACTION[action] or (action == RANK_NODES and key in SEEDS):
            yield f"{place[key]}: {action} takes no such setting"
    for group in (RATES, SEEDS, ("recovery", "infectious_period")):
        if len(both := [key for key in group if key in given]) > 1:
            yield f"{place[both[1]]}: give either {both[0]} or {both[1]}, not both"
    if "cost" not in given and any(budget and budget % 1 for budget in values.get("budget", [])):
        yield f"{place['budget']}: with no cost, a budget is a whole number of items"
    for name, network in networks.items():
        timed = network["source"].get("options", {}).get("timed")
        if not given & set(RATES) and not network["transmission"]:
            yield f"settings: give one of {', '.join(RATES)}, here or under vary"
        if "budget" in OF_ACTION[action] and "budget" not in given and not network["budget"]:
            yield "settings: give a budget, here or under vary"
        if timed and action == "add-edges":
            yield f"action: edges cannot be added to {name}, whose contacts are in time order"
        if timed and "infectious_period" not in given:
            yield f"settings: give an infectious_period, as the contacts of {name} are timed"


def _located(key: str, value: object, files: list[Settings]) -> object:
    """Text names a file, which joins `files`."""
    if not isinstance(value, str):
        return value
    try:
        files.append(tracked(value))
    except SettingsError as error:
        raise SettingsError(f"{key}: {error}") from error
    return files[-1]["path"]


def _check_models(fixed: Settings, vary: Settings) -> None:
    """Has the library check every model. On a host that cannot import it, the jobs do."""
    try:
        from siree.api.model import SIR
    except ImportError:
        return
    values = {key: [value] for key, value in fixed.items()} | vary
    keys = [key for key in values if key in OF_MODEL and key != "nodes"]
    keys.sort(key=lambda key: key in RATES)  # the largest β depends on the recovery
    for combination in itertools.product(*(values[key] for key in keys)):
        # A setting at a time, so that the error can name the one that brings it.
        model = SIR(transmission=0)
        for key, value in zip(keys, combination, strict=True):
            try:
                model = model if value is None else replace(model, **{key: value})
            except InputError as error:
                section = "vary" if key in vary else "settings"
                raise SettingsError(f"{section}.{key}: {error}") from error


def _strategies(entry: Settings) -> Settings:
    key, other = "strategies", "measures"
    if entry["action"] == RANK_NODES:
        key, other = other, key
    if other in entry:
        raise SettingsError(f"{other}: {entry['action']} takes {key} in their place")
    if key not in entry:
        raise SettingsError(f"{key}: list the {key} to compare")
    listed = entry[key]
    named = listed if isinstance(listed, dict) else {typed: typed for typed in listed}
    found: Settings = {}
    for name, typed in named.items():
        try:
            if name.startswith("_"):
                raise SettingsError("a name that begins with '_' would be left out of the legends")
            found[name] = _strategy(typed, entry["action"], name)
        except (SettingsError, SyntaxError) as error:
            raise SettingsError(f"{key}.{name}: {error}") from error
    jobs = [each["job"].lower() for each in found.values() if each["job"]]
    if len(set(jobs)) < len(jobs):
        raise SettingsError(f"{key}: two names differ only in case or punctuation; change one")
    return found


def _strategy(typed: str, action: str, name: str | None = None) -> Settings:
    """Its `function`, any `files` behind that, and the folder of its `job`, if it has its own."""
    job, known = re.sub(r"[^\w-]", "_", name or typed), _BUILT_IN[action]
    if ".py" in typed:
        return strategies.function_in_file(typed) | {"job": job}
    if (function := typed.lower()) not in known:
        raise SettingsError(
            f"{typed!r} is not one of {', '.join(known)}, nor a function such as "
            f"'mine.py:choose'{hint(typed, known)}"
        )
    return {"function": function, "files": [], "job": None if function in _QUICK else job}
