"""A user's function as a strategy."""

import contextlib
import runpy
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from siree.api.given_plans import read_plan, require_among, require_within_budget
from siree.api.model import SIR
from siree.api.scenario import Scenario
from siree.core.errors import InputError
from siree.core.values import Values
from siree.planning.actions.base import Action
from siree.planning.strategies.registry import Strategy, strategies_for
from siree.planning.task import BoundedPlan, Task

Function = Callable[..., Any]  # (graph, model, budget, rng), and it returns items in its labels


@dataclass(frozen=True, kw_only=True)
class UserStrategy(Strategy):
    choose: Function
    model: SIR

    @classmethod
    def of(cls, name: str, choose: Function, model: SIR) -> "UserStrategy":
        """It may use anything that it is given, so it plans anew for each model."""
        return cls(name, name, "samples", ("rng_seed",), choose=choose, model=model)

    def bounded(self, task: Task) -> BoundedPlan:
        action, objective, name = task.action, task.objective, f"the plan of {self.label}"
        budget = task.most_items if objective.prices is None else objective.budget
        graph = _graph_for(task)
        with users_code(f"the strategy {self.label} failed"):
            chosen = self.choose(graph, self.model, budget, task.planning_rng())
            chosen = list(chosen) if hasattr(chosen, "__next__") else chosen
        values = objective.values or Values.equal(task.network.number_of_nodes())
        scenario = Scenario(task.network, self.model, task.dynamics, values)
        plan = read_plan(scenario, action, name, getattr(chosen, "chosen", chosen)).items
        require_among(scenario, action, name, plan, task.candidates)
        require_within_budget(action, name, plan, objective)
        return BoundedPlan(plan)


@contextlib.contextmanager
def users_code(failure: str) -> Iterator[None]:
    """However a user's code fails or quits, the error says `failure` and the cause."""
    try:
        yield
    except SystemExit as error:
        raise InputError(f"{failure}: it called sys.exit({error.code!r})") from error
    except Exception as error:
        raise InputError(f"{failure}: {type(error).__name__}: {error}") from error


def names_function(text: str) -> bool:
    """Whether it has the form "mine.py:choose"."""
    file, _, function = text.rpartition(":")
    return file.endswith(".py") and bool(function)


def load_function(text: str, role: str = "strategy") -> Function:
    """The function that "mine.py:choose" names. The file may import others that lie beside it."""
    if not names_function(text):
        raise InputError(f"a function must be given as FILE.py:NAME, not {text!r}")
    file, _, name = text.rpartition(":")
    path = Path(file).expanduser()
    if not path.is_file():
        raise InputError(f"the {role} {text} cannot be loaded: there is no file {path}")
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    with users_code(f"the {role} {text} cannot be loaded"):
        defined = runpy.run_path(str(path), run_name=f"siree_strategy_{path.stem}")
    if not callable(function := defined.get(name)):
        raise InputError(f"the {role} {text} cannot be loaded: {path} has no function {name}")
    return function


def is_strategy(action: Action, given: Any) -> bool:
    if isinstance(given, str):
        return given.lower() in strategies_for(action) or names_function(given)
    return callable(given) and not hasattr(given, "__iter__")  # NetworkX's views can be called


def strategy_of(action: Action, given: Any, model: SIR) -> tuple[str, Strategy]:
    """The name and the strategy that a built-in name, "mine.py:choose" or a function stands for."""
    if not is_strategy(action, given):
        names = ", ".join(strategies_for(action))
        raise InputError(
            f"strategy must be one of {names}, or a function such as mine.py:choose, not {given!r}"
        )
    if isinstance(given, str) and given.lower() in strategies_for(action):
        return given.lower(), strategies_for(action)[given.lower()]
    if isinstance(given, str):
        return given, UserStrategy.of(given, load_function(given), model)
    name = getattr(given, "__name__", "function")
    return name, UserStrategy.of(name, given, model)


def label_of(action: Action, name: str) -> str:
    """What a plot calls the strategy of this name."""
    strategy = strategies_for(action).get(name)
    return name if strategy is None else strategy.label


def _graph_for(task: Task) -> Any:
    """A copy that the function may change. Its `graph` dictionary has the rest of the question."""
    network, kind, objective = task.network, task.action.kind, task.objective
    graph = network.to_networkx()
    if task.candidates is not None:
        graph.graph["candidates"] = listed = kind.labelled(network, task.candidates)
        if objective.prices is not None:
            prices = objective.cost_of(task.candidates).tolist()
            graph.graph["cost"] = dict(zip(listed, prices, strict=True))
    if objective.values is not None:
        values = objective.values.by_node.tolist()
        graph.graph["value"] = dict(zip(network.labels, values, strict=True))
    if not task.dynamics.intervention.is_removal:
        for name in ("efficacy", "onward_efficacy", "delay", "trigger"):
            graph.graph[name] = getattr(task.dynamics.intervention, name)
    return graph
