"""Checks a plan that a user wrote, or that their function returned."""

from typing import Any, NamedTuple

import numpy as np

from siree.api.allowed_items import name_item, read_listed
from siree.api.scenario import Scenario
from siree.core.errors import InputError, counted
from siree.core.pairs import Floats, Indices
from siree.planning.actions.base import Action
from siree.planning.objective import Objective


class GivenPlan(NamedTuple):
    items: Indices
    weights: Floats | None = None  # the new edges' own


def read_plan(scenario: Scenario, action: Action, name: str, given: Any) -> GivenPlan:
    """Unlike a list of candidates, a plan may hold nothing that would have to be dropped."""
    network, kind = scenario.network, action.kind
    if given is None:
        raise InputError(f"{name} must be a list of {kind.noun}s, not None")
    listed = read_listed(scenario, action, name, given)

    def refuse(marked: np.ndarray, reason: str) -> None:
        if marked.any():
            item = name_item(scenario, action, listed.items, marked.argmax())
            raise InputError(f"{name}: {item} {reason}")

    for unfit in action.unfit(network, scenario.dynamics, listed.items):
        refuse(unfit.marked, unfit.reason)
    keys = kind.keys(network, listed.items)
    repeated = np.ones(len(keys), bool)
    repeated[np.unique(keys, return_index=True)[1]] = False
    refuse(repeated, "is listed twice")
    return GivenPlan(kind.from_keys(network, keys), listed.weights)


def require_among(
    scenario: Scenario, action: Action, name: str, plan: Indices, candidates: Indices | None
) -> None:
    if candidates is None:
        return
    outside = ~action.kind.among(scenario.network, plan, candidates)
    if outside.any():
        item = name_item(scenario, action, plan, outside.argmax())
        raise InputError(f"{name}: {item} is not among the candidates")


def require_within_budget(action: Action, name: str, plan: Indices, objective: Objective) -> None:
    if objective.affords(plan):
        return
    size = f"has {counted(len(plan), action.kind.noun)}"
    if objective.prices is not None:
        size = f"costs {objective.cost_of(plan).sum():,.10g}"
    raise InputError(f"{name} {size}, which is over the budget of {objective.budget:,.10g}")
