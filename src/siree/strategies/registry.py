"""The strategies by name."""

from collections.abc import Callable

from siree.network import Indices
from siree.strategies.by_influence import gradient, lei
from siree.strategies.by_structure import dp, ecp, rd
from siree.strategies.exchange import exchange
from siree.strategies.task import Task

STRATEGIES: dict[str, Callable[[Task], Indices]] = {
    "lei": lei,
    "dp": dp,
    "ecp": ecp,
    "rd": rd,
    "gradient": gradient,
    "exchange": exchange,
}
