"""Runs a user's function, as the key `strategies` of the configuration names it."""

import functools
import logging

from siree.api.model import SIR
from siree.api.user_strategy import UserStrategy, load_function
from siree.core.errors import InputError
from siree.core.pairs import Indices
from siree.planning.task import Task
from siree.study import cache
from siree.study.case import Case

_log = logging.getLogger(__name__)
_load_once = functools.cache(load_function)


def plan_of(name: str, case: Case, beta: float, task: Task) -> Indices:
    described = case.user_strategies[name]
    try:
        for file in described["files"]:
            cache.unchanged(file)
        function = _load_once(described["function"])
    except InputError as error:
        _log.info("The strategy %s could not be loaded.", name, exc_info=True)
        raise InputError(f"strategies.{name}: {error}") from error
    try:
        return UserStrategy.of(name, function, SIR(**case.model_options(beta)))(task)
    except InputError:
        _log.info("The strategy %s failed on %s at β = %g.", name, case.name, beta, exc_info=True)
        raise
