"""The paper's nine edge equations, stepped in time as printed.

They are the reference for everything faster. Arrays hold one value for each ordered pair (i, j) of
neighbours, so that six of them carry all nine joint probabilities.
Where the paper has one λ and one γ, each term takes those of the arc and the node that it is about.
"""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from siree.core.dynamics import Dynamics
from siree.core.network import Network
from siree.core.pairs import Floats
from siree.kernels.adjacency import links_of, opposite

TOLERANCE = 1e-14


class EdgeStates(NamedTuple):
    """Θ^XY_ij, the probability that i is in state X and j in state Y."""

    ss: Floats
    si: Floats
    sr: Floats
    ii: Floats
    ir: Floats
    rr: Floats


class EdgeEquations:
    def __init__(self, network: Network, dynamics: Dynamics) -> None:
        self.dynamics = dynamics
        self.i, present = links_of(network)
        self.j, self.ji = opposite(self.i), np.arange(len(self.i)) ^ 1
        self.degree = np.bincount(self.i, minlength=network.number_of_nodes())
        self.transmission = dynamics.along(np.column_stack([self.j, self.i])) * present  # j → i

    def states(self) -> Iterator[EdgeStates]:
        """Θ(0), Θ(1), ... until the infected are a negligible share of those ever reached."""
        seed_i, seed_j = self.dynamics.seed[self.i], self.dynamics.seed[self.j]
        none = np.zeros(len(self.i))
        state = EdgeStates(
            (1 - seed_i) * (1 - seed_j), (1 - seed_i) * seed_j, none, seed_i * seed_j, none, none
        )
        for step in count():
            yield state
            _, infected, recovered = self.node_states(state, step)
            if infected.max() <= TOLERANCE * recovered.max():
                return
            state = self._step(state)

    def _step(self, state: EdgeStates) -> EdgeStates:
        """Eqs. (3) to (8)."""
        lam, ji = self.transmission, self.ji
        gamma_i, gamma_j = self.dynamics.recovery[self.i], self.dynamics.recovery[self.j]
        stay_i, stay_j = 1 - gamma_i, 1 - gamma_j
        ss, si, sr, ii, ir, rr = state
        log_q = self._log_escape(state)
        # p is 1 − q. Subtracting would round it up to 1e-16, and the outbreak would never end.
        q, p = np.exp(log_q), -np.expm1(log_q)
        infected_by_any = p + lam * q
        return EdgeStates(
            ss=ss * q * q[ji],
            si=ss * q * p[ji] + si * (1 - lam) * q * stay_j,
            sr=si * (1 - lam) * q * gamma_j + sr * q,
            ii=ss * p * p[ji]
            + si[ji] * stay_i * infected_by_any[ji]
            + si * stay_j * infected_by_any
            + ii * (stay_i * stay_j),
            ir=sr * p + ir * stay_i + ii * stay_i * gamma_j + si * infected_by_any * gamma_j,
            rr=ii * (gamma_i * gamma_j) + ir[ji] * gamma_j + ir * gamma_i + rr,
        )

    def _log_escape(self, state: EdgeStates) -> Floats:
        """log q_ij of Eqs. (9) and (10): no neighbour of i but j infects it in this step."""
        h = _ratio(state.si, state.si + state.ss + state.sr)
        # Factors of zero cannot be divided out of a product, so they are counted apart.
        certain = self.transmission * h >= 1
        log_factor = np.log1p(-self.transmission * np.where(certain, 0, h))
        others_certain = self._sum_by_node(certain)[self.i] - certain
        others_log = self._sum_by_node(log_factor)[self.i] - log_factor
        return np.where(others_certain > 0, -np.inf, others_log)

    def node_states(self, state: EdgeStates, step: int) -> tuple[Floats, Floats, Floats]:
        """Each node's S, I and R at `step`, averaged over its edges as in Eq. (11)."""
        seed = self.dynamics.seed
        still_infected = seed * (1 - self.dynamics.recovery) ** step

        def average(on_edges: Floats, if_isolated: Floats) -> Floats:
            mean = _ratio(self._sum_by_node(on_edges), self.degree)
            return np.where(self.degree > 0, mean, if_isolated)

        return (
            average(state.ss + state.si + state.sr, 1 - seed),
            average(state.si[self.ji] + state.ii + state.ir, still_infected),
            average(state.sr[self.ji] + state.ir[self.ji] + state.rr, seed - still_infected),
        )

    def time_course(self) -> Floats:
        """The fractions S, I and R, one row for each step."""
        steps = enumerate(self.states())
        return np.array([np.mean(self.node_states(state, step), axis=1) for step, state in steps])

    def final_state(self) -> tuple[Floats, Floats]:
        """ρ_i of Eq. (11) and o_i of Eq. (14)."""
        step, state = max(enumerate(self.states()), key=lambda numbered: numbered[0])
        onward = self.transmission[self.ji] * _ratio(state.ss, state.ss + state.sr)
        return self.node_states(state, step)[2], 1 + self._sum_by_node(onward)

    def _sum_by_node(self, on_edges: np.ndarray) -> Floats:
        return np.bincount(self.i, on_edges, len(self.degree)).astype(float)


def _ratio(numerator: Floats, denominator: np.ndarray) -> Floats:
    """A conditional probability, taken as 0 where the condition cannot happen."""
    return np.divide(numerator, denominator, out=np.zeros(len(numerator)), where=denominator > 0)
