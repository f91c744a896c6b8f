"""`efficacy=`, `onward_efficacy=`, `delay=` and `trigger=`: checked, and put into words."""

from dataclasses import replace
from typing import Any

from siree.api.model import show_length_on
from siree.api.scenario import Scenario
from siree.core.dynamics import length_on
from siree.core.errors import InputError, counted, require_count
from siree.core.intervention import Intervention
from siree.core.model import require_probability
from siree.planning.actions.base import Action
from siree.planning.items import NODES


def with_intervention(
    scenario: Scenario,
    action: Action,
    *,
    efficacy: float | None = None,
    onward_efficacy: float | None = None,
    delay: Any = None,
    trigger: int | None = None,
) -> Scenario:
    options = {"efficacy": efficacy, "onward_efficacy": onward_efficacy}
    options |= {"delay": delay, "trigger": trigger}
    given = [name for name, option in options.items() if option is not None]
    if not given:
        return scenario
    if action.opens_arcs:
        raise InputError(f"{given[0]} describes a removal, and has no meaning for {action.name}")
    of_nodes, dynamics = action.kind is NODES, scenario.dynamics
    if onward_efficacy is not None and not of_nodes:
        raise InputError(
            "onward_efficacy is for nodes, as an edge is hindered both ways by its efficacy: "
            "give --remove nodes (`remove='nodes'`), or only --efficacy (`efficacy=`)"
        )
    for name in {"efficacy", "onward_efficacy"}.intersection(given):
        require_probability(name, options[name], zero_allowed=True)
    trigger = 1 if trigger is None else trigger
    require_count("trigger", trigger, 1)
    if trigger > scenario.nodes:
        raise InputError(
            f"a trigger of {trigger:,} cases is never met among {counted(scenario.nodes, 'node')}"
        )
    wait = length_on(scenario.network, "the delay", 0 if delay is None else delay)
    if delay is not None and wait >= dynamics.deadline:
        raise InputError(
            f"with a delay of {delay}, the plan could not act before the deadline of "
            f"{scenario.model.deadline}"
        )

    timed = Intervention(delay=wait, trigger=int(trigger))
    if efficacy is None and onward_efficacy is None:
        efficacy, onward_efficacy = 1, 1 if of_nodes and timed.is_late else None
    intervention = replace(
        timed,
        efficacy=float(efficacy or 0),
        onward_efficacy=float(onward_efficacy or 0),
        takes_known_seeds=onward_efficacy is not None and bool((dynamics.seed == 1).any()),
    )
    return scenario.under(intervention)


def describe_intervention(scenario: Scenario, action: Action) -> list[str]:
    """A line such as "the plan has efficacy 0.6, from 2d after case 3", unless it is a removal."""
    intervention, network = scenario.dynamics.intervention, scenario.network
    if intervention.is_removal:
        return []
    facts = [f"the plan has efficacy {intervention.efficacy:g}"]
    if action.kind is NODES:
        facts.append(f"onward efficacy {intervention.onward_efficacy:g}")
    if not intervention.is_late:
        return [", ".join([*facts, "from before the first case"])]
    moment = "the start" if intervention.trigger == 1 else f"case {intervention.trigger:,}"
    if intervention.delay:
        moment = f"{show_length_on(network, intervention.delay)} after {moment}"
    return [", ".join([*facts, f"from {moment}"])]
