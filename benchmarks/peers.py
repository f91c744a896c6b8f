"""Each tool, set up to run outbreaks from the same seeds and give their mean size."""

from collections.abc import Callable
from statistics import fmean

import networkx as nx
import numpy as np

import siree
from siree.core.dynamics import Dynamics
from siree.core.network import Network, arcs_of
from siree.files.convert import from_networkx

Runner = Callable[[int], float]
TRANSMISSION, RECOVERY = 0.2, 0.5


def siree_runner(graph: nx.Graph, seeds: list[int], threads: int = 1) -> Runner:
    network = from_networkx(graph)
    model = siree.SIR(transmission=TRANSMISSION, recovery=RECOVERY, seeds=seeds)
    return lambda runs: (
        len(graph) * siree.simulate(network, model, runs=runs, threads=threads).prevalence
    )


def cynetdiff_runner(graph: nx.Graph, seeds: list[int]) -> Runner:
    """An independent cascade with the same transmissibility, through its bulk call in C++."""
    from cynetdiff.utils import networkx_to_ic_model

    transmissibility = TRANSMISSION / (1 - (1 - TRANSMISSION) * (1 - RECOVERY))
    model, position = networkx_to_ic_model(graph, activation_prob=transmissibility, rng=0)
    return lambda runs: model.compute_marginal_gains([position[s] for s in seeds], [], runs)[0]


def cascade_runners(network: Network, model: siree.SIR) -> dict[str, Runner]:
    """One thread of siree and CyNetDiff, with the same chance on each arc. Exact peers at γ = 1."""
    from cynetdiff.utils import networkx_to_ic_model

    dynamics, arcs = Dynamics.of(model, network), arcs_of(network, network.pairs)
    graph = nx.empty_graph(len(network.labels), nx.DiGraph)
    weighted = zip(*arcs.T.tolist(), dynamics.along(arcs), strict=True)
    graph.add_weighted_edges_from(weighted, "activation_prob")
    peer, position = networkx_to_ic_model(graph, rng=0)
    seeds = [position[seed] for seed in np.flatnonzero(dynamics.seed)]
    peer.set_seeds(seeds)

    def to_the_end(runs: int) -> float:
        return peer.compute_marginal_gains(seeds, [], runs)[0]

    def to_the_deadline(runs: int) -> float:
        """It has no bulk call for this."""
        reached = 0
        for _ in range(runs):
            peer.reset_model()
            for _ in range(int(dynamics.deadline)):
                peer.advance_model()
            reached += peer.get_num_activated_nodes()
        return reached / runs

    return {
        "siree": lambda runs: (
            len(graph) * siree.simulate(network, model, runs=runs, threads=1).prevalence
        ),
        "CyNetDiff": to_the_end if model.deadline is None else to_the_deadline,
    }


def eon_runner(graph: nx.Graph, seeds: list[int]) -> Runner:
    import EoN

    rng = np.random.default_rng(0)

    def delays(node: int, neighbours: list[int]) -> tuple[dict[int, int], float]:
        tries = rng.geometric(TRANSMISSION, len(neighbours)).tolist()
        return dict(zip(neighbours, tries, strict=True)), rng.geometric(RECOVERY) + 0.5

    def size() -> int:
        return EoN.fast_nonMarkov_SIR(
            graph, trans_and_rec_time_fxn=delays, initial_infecteds=seeds
        )[3][-1]

    return lambda runs: fmean(size() for _ in range(runs))


def ndlib_runner(graph: nx.Graph, seeds: list[int]) -> Runner:
    from ndlib.models.epidemics import SIRModel
    from ndlib.models.ModelConfig import Configuration

    model, settings = SIRModel(graph, seed=0), Configuration()
    settings.add_model_parameter("beta", TRANSMISSION)
    settings.add_model_parameter("gamma", RECOVERY)
    settings.add_model_initial_configuration("Infected", seeds)
    model.set_initial_status(settings)

    def size() -> int:
        model.reset(seeds)
        while (counts := model.iteration(node_status=False)["node_count"])[1]:
            pass
        return counts[2]

    return lambda runs: fmean(size() for _ in range(runs))
