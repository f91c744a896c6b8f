"""The paper's 9M equations, stepped in time as printed, against the solver behind every result."""

from collections.abc import Iterator, Sequence

from siree.study.case import Case, Row
from siree.theory.edge_equations import EdgeEquations
from siree.theory.fixed_point import FixedPoint


def printed_equations(case: Case, betas: Sequence[float]) -> Iterator[Row]:
    for beta in betas:
        dynamics = case.dynamics(beta)
        printed, _ = EdgeEquations(case.network, dynamics).final_state()
        ours = FixedPoint(case.network, dynamics).reached
        yield case.row(
            beta,
            as_printed=float(printed.mean()),
            by_our_solver=float(ours.mean()),
            largest_at_a_node=float(abs(printed - ours).max()),
        )
