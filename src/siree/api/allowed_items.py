"""What a plan may choose from, and at what price: `candidates=`, `among=` and `cost=`."""

from typing import Any, NamedTuple

import numpy as np

from siree.api.node_columns import amounts, as_mapping_if_view, is_mapping
from siree.api.remarks import remark
from siree.api.scenario import Scenario
from siree.core.errors import InputError, counted
from siree.core.pairs import Floats, Indices
from siree.files.candidates import ListedItems, read_items
from siree.planning.actions.base import Action
from siree.planning.objective import Prices


class AllowedItems(NamedTuple):
    items: Indices | None = None  # distinct and in node order; None allows all that can be
    weights: Floats | None = None  # the new edges' own
    prices: Prices | None = None


def allowed_items(
    scenario: Scenario, action: Action, candidates: Any = None, among: Any = None, cost: Any = None
) -> AllowedItems:
    network, dynamics = scenario.network, scenario.dynamics
    cost = as_mapping_if_view(cost)
    if not (cost is None or isinstance(cost, str) or is_mapping(cost)):
        raise InputError(f"cost must name a column or map items to prices, not {cost!r:.60}")
    name = "candidates"
    if candidates is None and among is None and action.items_are_new and cost is not None:
        if isinstance(cost, str):
            raise InputError(f"cost: new edges need a table of candidates with the column {cost!r}")
        name, candidates = "cost", [item for item, _ in cost.items()]

    marked = None if among is None else scenario.columns.marked("among", among)
    items = weights = costs = None
    if candidates is not None:
        cost_column = cost if isinstance(cost, str) else None
        listed = read_listed(scenario, action, name, candidates, cost_column)
        items, weights, costs = _distinct(scenario, action, listed, marked)
    elif marked is not None:
        items = action.possible_among(network, dynamics, marked)
    if cost is None:
        return AllowedItems(items, weights)

    items = action.possible_items(network, dynamics) if items is None else items
    unit = cost if isinstance(cost, str) else "cost"
    cells = _price_cells(scenario, action, items, cost) if costs is None else costs.tolist()
    costs = amounts(cells, unit, lambda position: name_item(scenario, action, items, position))
    return AllowedItems(items, weights, Prices(network, action.kind, items, costs, unit))


def read_listed(
    scenario: Scenario, action: Action, name: str, given: Any, cost_column: str | None = None
) -> ListedItems:
    """A user's list of this action's items, in its own order."""
    network = scenario.network
    listed = read_items(
        given,
        network,
        ends=len(action.kind.columns),
        name=name,
        new_weight=scenario.dynamics.usual_weight(network) if action.items_are_new else None,
        cost_column=cost_column,
    )
    remark(listed.name, listed.notes, listed.doubts)
    return listed


def name_item(scenario: Scenario, action: Action, items: Indices, position: Any) -> str:
    """As a message names it."""
    (label,) = action.kind.labelled(scenario.network, items[[int(position)]])
    return f"{action.kind.noun} {label!r}"


def _distinct(
    scenario: Scenario, action: Action, listed: ListedItems, marked: Any
) -> tuple[Indices, Floats | None, Floats | None]:
    """The usable candidates in node order, with their weights and costs.

    Repeats follow the network's own rule: contacts add up, and probabilities must agree.
    """
    network, kind = scenario.network, action.kind
    usable = _usable(scenario, action, listed)
    if marked is not None:
        usable &= marked[kind.ends(listed.items)].all(axis=1)
    keys = kind.keys(network, listed.items[usable])
    keys, first, item_of_row = np.unique(keys, return_index=True, return_inverse=True)
    items = kind.from_keys(network, keys)

    def agreed(by_row: Floats | None, plural: str) -> Floats | None:
        if by_row is None:
            return None
        by_row = by_row[usable]
        if (differs := by_row != by_row[first][item_of_row]).any():
            row = differs.argmax()
            item = name_item(scenario, action, items, item_of_row[row])
            both = f"{by_row[first[item_of_row[row]]]:g} and {by_row[row]:g}"
            raise InputError(f"{listed.name}: {item} is listed with two {plural}, {both}")
        return by_row[first]

    costs = agreed(listed.costs, "prices")
    if listed.weights is not None and network.weighting == "contacts":
        summed = np.bincount(item_of_row, listed.weights[usable], len(keys))
        return items, summed.astype(float), costs
    return items, agreed(listed.weights, "probabilities"), costs


def _usable(scenario: Scenario, action: Action, listed: ListedItems) -> np.ndarray:
    usable, notes = np.ones(len(listed.items), bool), []
    for unfit in action.unfit(scenario.network, scenario.dynamics, listed.items):
        if not unfit.marked.any():
            continue
        if unfit.dropped_as is None:
            item = name_item(scenario, action, listed.items, unfit.marked.argmax())
            raise InputError(f"{listed.name}: {item} {unfit.reason}")
        notes.append(f"dropped {counted(int(unfit.marked.sum()), unfit.dropped_as)}")
        usable &= ~unfit.marked
    remark(listed.name, notes)
    return usable


def _price_cells(scenario: Scenario, action: Action, items: Indices, cost: Any) -> list[Any]:
    """From a mapping, or from an attribute of the nodes or edges."""
    network, kind = scenario.network, action.kind
    if isinstance(cost, str):
        cells = kind.attribute(network, scenario.model.nodes, cost, items)
        if cells is None:
            raise InputError(f"cost: neither the candidates nor the {kind.noun}s have a {cost!r}")
    else:
        entries = list(cost.items())
        listed = [item for item, _ in entries]
        priced = read_items(listed, network, ends=len(kind.columns), name="cost")
        by_key: dict[int, Any] = {}
        for row, key in enumerate(kind.keys(network, priced.items).tolist()):
            price = entries[row][1]
            if key in by_key and by_key[key] != price:
                item = name_item(scenario, action, priced.items, row)
                raise InputError(f"cost: {item} has two prices, {by_key[key]} and {price}")
            by_key[key] = price
        cells = [by_key.get(key) for key in kind.keys(network, items).tolist()]
    return cells
