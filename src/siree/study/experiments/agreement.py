"""Figure 1: the equations against simulation."""

from collections.abc import Iterator, Sequence

from siree.simulation.selection import process_of
from siree.simulation.simulator import estimate
from siree.study.case import Case, Row
from siree.theory.prevalence import prevalence


def agreement(case: Case, betas: Sequence[float], runs: int) -> Iterator[Row]:
    for beta in betas:
        dynamics = case.dynamics(beta)
        process = process_of(case.network, dynamics)
        sizes = process.run(None, runs, case.rng("agreement", beta)).sizes[0]
        mean, error = estimate(sizes, case.network.number_of_nodes())
        theory = prevalence(case.network, dynamics)
        yield case.row(beta, theory=theory, simulated=mean, standard_error=error)
