"""A limit on work, for callers that must not wait on the equations.

Work is counted, not timed, so that a result never depends on the machine or its load. The unit is
one message passed.
"""

import math
from dataclasses import dataclass

from siree.core.errors import ConvergenceError
from siree.core.network import Network

CALL_OVERHEAD = 5_000  # what one call of a kernel from Python costs, in messages
_MESSAGES_PER_SECOND = 150_000_000  # roughly, on a network that fits in the processor's cache
_ORDINARY_SWEEPS = 100  # enough for a solve that is not near the threshold


@dataclass
class WorkLimit:
    """Counts the work of everything that shares it, and raises once that passes `limit`."""

    limit: float = math.inf
    spent: float = 0

    @classmethod
    def brief(cls, network: Network, solves: float = 1) -> "WorkLimit":
        """For each of `solves`: about a second's work, or an ordinary solve if that is more."""
        sweep = network.number_of_nodes() + 2 * network.number_of_edges()
        return cls(solves * max(_MESSAGES_PER_SECOND, _ORDINARY_SWEEPS * sweep))

    def spend(self, work: float) -> None:
        self.spent += work
        if self.spent > self.limit:
            raise ConvergenceError(
                "the equations need more work than is allowed here, as they do near their threshold"
            )
