"""The actions by name."""

from siree.core.errors import InputError
from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.base import Action
from siree.planning.actions.choose_seeds import CHOOSE_SEEDS
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES

ACTIONS: dict[str, Action] = {
    action.name: action for action in (ADD_EDGES, REMOVE_EDGES, REMOVE_NODES, CHOOSE_SEEDS)
}


def action_named(name: object) -> Action:
    if not isinstance(name, str) or name.lower() not in ACTIONS:
        raise InputError(f"action must be one of {', '.join(ACTIONS)}, not {name!r}")
    return ACTIONS[name.lower()]
