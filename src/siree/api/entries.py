"""The plans that users set beside each other: lists, files, results, strategies and functions."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from siree.api.allowed_items import name_item
from siree.api.given_plans import GivenPlan, read_plan, require_among, require_within_budget
from siree.api.question import Question
from siree.api.user_strategy import is_strategy
from siree.core.errors import InputError
from siree.core.network import Network, position_of
from siree.files.read import is_path
from siree.planning.actions.base import Action
from siree.planning.strategies.registry import strategies_for


class PlanResult(ABC):
    """A result that can be an entry."""

    strategy: str

    @abstractmethod
    def _as_given(self) -> tuple[str, list[Any]]:
        """The name of its action, and its items as a user would list them."""


def action_of(entries: Iterable[Any]) -> str | None:
    """The name of the action of the first entry that is a result."""
    return next((entry._as_given()[0] for entry in entries if isinstance(entry, PlanResult)), None)


def as_entries(given: Any) -> Mapping[Any, Any] | list[Any]:
    """A mapping or a list of entries, none of which is used up by reading it."""
    if isinstance(given, Mapping):
        return {name: reusable(entry) for name, entry in given.items()}
    if is_path(given) or hasattr(given, "columns") or not isinstance(given, Iterable):
        return [given]
    return [reusable(entry) for entry in given]


def reusable(given: Any) -> Any:
    return list(given) if isinstance(given, Iterator) else given


def named_entries(
    network: Network, action: Action, given: Mapping[Any, Any] | list[Any]
) -> dict[str, Any]:
    """The entries of a list are named after what they are. A list of items is a single plan."""
    if isinstance(given, Mapping):
        return {str(name): entry for name, entry in given.items()}
    if given and all(_is_item(network, action, entry) for entry in given):
        given = [given]
    entries: dict[str, Any] = {}
    for number, entry in enumerate(given, start=1):
        name = _name_of(action, entry) or f"plan {number}"
        if name in entries and isinstance(entry, str):
            continue  # the same strategy or file again
        entries[f"{name} ({number})" if name in entries else name] = entry
    return entries


def fixed_plans(question: Question, entries: Mapping[str, Any]) -> dict[str, GivenPlan]:
    """The entries that are not strategies, checked against the network."""
    scenario, action = question.scenario, question.action
    plans = {}
    for name, entry in entries.items():
        if is_strategy(action, entry):
            continue
        described = f"the plan {name!r}"
        if isinstance(entry, str) and not Path(entry).exists():
            strategies = ", ".join(strategies_for(action))
            raise InputError(f"{entry!r} is neither a file nor a strategy, which are {strategies}")
        if isinstance(entry, PlanResult):
            own_action, entry = entry._as_given()
            if own_action != action.name:
                raise InputError(f"{described} is for {own_action}, and not for {action.name}")
        plans[name] = read_plan(scenario, action, described, entry)
        if question.allowed.prices is not None:  # only the candidates have prices
            require_among(scenario, action, described, plans[name].items, question.allowed.items)
    return plans


def require_affordable(question: Question, plans: Mapping[str, GivenPlan]) -> None:
    for name, plan in plans.items():
        require_within_budget(question.action, f"the plan {name!r}", plan.items, question.objective)


def with_fixed_plans(question: Question, plans: Mapping[str, GivenPlan]) -> Question:
    """The question, with the weights that the plans give to new edges. All must agree on each."""
    scenario, action, kind = question.scenario, question.action, question.action.kind
    if all(plan.weights is None for plan in plans.values()):
        return question
    lists = [(question.allowed.items, question.allowed.weights), *plans.values()]
    weighted = [(items, weights) for items, weights in lists if weights is not None]
    edges, weights = (np.concatenate(parts) for parts in zip(*weighted, strict=True))
    keys = kind.keys(scenario.network, edges)
    _, first, edge_of_row = np.unique(keys, return_index=True, return_inverse=True)
    if (differs := weights != weights[first][edge_of_row]).any():
        edge = name_item(scenario, action, edges, differs.argmax())
        raise InputError(f"the plans and the candidates give {edge} different weights")
    known = 0 if question.allowed.weights is None else len(question.allowed.weights)
    new = first[first >= known]
    return question.with_weights(edges[new], weights[new])


def _is_item(network: Network, action: Action, given: Any) -> bool:
    if is_strategy(action, given):
        return False
    nodes = len(action.kind.columns)
    ends = [given] if nodes == 1 else given
    if not isinstance(ends, tuple | list | np.ndarray) or len(ends) != nodes:
        return False
    return all(_is_label(network, end) for end in ends)


def _is_label(network: Network, given: Any) -> bool:
    return (
        isinstance(given, str | int | float | np.number) and position_of(network, given) is not None
    )


def _name_of(action: Action, entry: Any) -> str | None:
    if isinstance(entry, str) and entry.lower() in strategies_for(action):
        return entry.lower()
    if is_path(entry):
        return str(entry)
    return entry.strategy if isinstance(entry, PlanResult) else getattr(entry, "__name__", None)
