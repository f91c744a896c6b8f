"""The actions by name."""

from siree.planning.actions.add_edges import ADD_EDGES
from siree.planning.actions.base import Action
from siree.planning.actions.choose_seeds import CHOOSE_SEEDS
from siree.planning.actions.remove_edges import REMOVE_EDGES
from siree.planning.actions.remove_nodes import REMOVE_NODES

ACTIONS: dict[str, Action] = {
    action.name: action for action in (ADD_EDGES, REMOVE_EDGES, REMOVE_NODES, CHOOSE_SEEDS)
}
