"""The parts of a result as plain data, for pickling. What can be worked out again is left out."""

from siree.api.allowed_items import AllowedItems
from siree.api.node_columns import Grouping
from siree.api.question import Question
from siree.api.run_settings import RunSettings
from siree.api.scenario import Scenario
from siree.core.dynamics import Dynamics
from siree.core.storable import Plain
from siree.core.values import Values
from siree.planning.actions.catalogue import ACTIONS
from siree.planning.objective import Prices


def scenario_to_plain(scenario: Scenario) -> Plain:
    data: Plain = {"network": scenario.network, "model": scenario.model}
    if not scenario.values.count_nodes:
        data["values"] = scenario.values.by_node, scenario.values.unit
    if scenario.grouping is not None:
        data["grouping"] = tuple(scenario.grouping)
    return data


def scenario_from_plain(data: Plain, *, default_seeds: bool = True) -> Scenario:
    network, model = data["network"], data["model"]
    return Scenario(
        network,
        model,
        Dynamics.of(model, network, default_seeds=default_seeds),
        Values(*data["values"]) if "values" in data else Values.equal(network.number_of_nodes()),
        Grouping(*data["grouping"]) if "grouping" in data else None,
    )


def settings_to_plain(settings: RunSettings) -> Plain:
    return {"runs": settings.runs, "threads": settings.threads, "rng": settings.rng()}


def settings_from_plain(data: Plain) -> RunSettings:
    return RunSettings.of(data["runs"], data["rng"], data["threads"])


def question_to_plain(question: Question) -> Plain:
    items, weights, prices = question.allowed
    data: Plain = {"action": question.action.name, "budget": question.budget}
    data |= {"effort": question.effort, "candidates": items, "candidate_weights": weights}
    if prices is not None:
        data["prices"] = prices.amounts, prices.unit
    return data | scenario_to_plain(question.scenario) | settings_to_plain(question.settings)


def question_from_plain(data: Plain) -> Question:
    action, items, weights = ACTIONS[data["action"]], data["candidates"], data["candidate_weights"]
    scenario = scenario_from_plain(data, default_seeds=action.default_seeds)
    prices = None
    if "prices" in data:
        prices = Prices(scenario.network, action.kind, items, *data["prices"])
    allowed, settings = AllowedItems(items, weights, prices), settings_from_plain(data)
    question = Question(scenario, action, data["budget"], allowed, data["effort"], settings)
    return question.with_weights(items, weights)
