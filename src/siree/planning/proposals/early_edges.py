"""The best edges to add before a deadline: from nodes that are reached early, to good targets."""

import numpy as np

from siree.core.dynamics import transmissibility
from siree.core.network import edge_keys
from siree.core.pairs import Floats, Indices, distinct, pairs_of
from siree.planning.items import EDGES
from siree.planning.proposals.by_trials import TrialProposer
from siree.planning.request import Request
from siree.planning.sampler import Sampler
from siree.planning.settings import NewEdges
from siree.planning.shortlist import shortlist
from siree.planning.task import Task
from siree.simulation.events.cases import INFECTION
from siree.simulation.simulator import Variants
from siree.simulation.trials.by_variants import AT_ONCE


class EarlyEdgeProposer:
    def __init__(self, task: Task, sampler: Sampler) -> None:
        self._task, self._sampler = task, sampler
        self._runs = int(NewEdges.EARLY_RUNS * task.process.affordable_runs())

    def propose(self, request: Request) -> Indices:
        time_left, reaches = self._estimates(request)
        edges = self._task.candidates
        if edges is None:
            edges = self._likely_edges(time_left, reaches)
        ways = [edges] if self._task.network.directed else [edges, edges[:, ::-1]]
        guess = sum(
            time_left[way[:, 0]] * self._task.dynamics.along(way) * reaches[-1][way[:, 1]]
            for way in ways
        )
        return TrialProposer(self._sampler, edges, lambda *_: np.array(guess)).propose(request)

    def _estimates(self, request: Request) -> tuple[Floats, list[Floats]]:
        """By node: the mean steps that are left when it is reached, and the new value that it would
        reach within none, one and two steps, as far as the deadline allows.
        """
        process, sampler = self._task.process, self._sampler
        arcs = sampler.tried(request.plan, sampler.nothing).arcs
        deadline, runs = process.dynamics.deadline, self._runs
        time_left, reached = np.zeros((2, len(arcs.value)))
        for _, cases in process.log(Variants.only(arcs), runs, sampler.rng):
            np.add.at(time_left, cases.node, deadline - cases.times[:, INFECTION])
            np.add.at(reached, cases.node, 1)
        missed = (1 - reached / (runs + 1)) * np.append(~process.dynamics.immune, 0)
        passes = transmissibility(arcs.chance, arcs.recovery[arcs.source])
        reaches = [missed * arcs.value]
        while len(reaches) < min(deadline, 3):
            onward = np.bincount(arcs.source, passes * reaches[-1][arcs.target], len(missed))
            reaches.append(missed * (arcs.value + onward))
        return time_left, reaches

    def _likely_edges(self, time_left: Floats, reaches: list[Floats]) -> Indices:
        network = self._task.network
        sources = shortlist([time_left], NewEdges.EARLY_SOURCES)
        targets = shortlist(reaches, AT_ONCE // NewEdges.EARLY_SOURCES)
        pairs = np.column_stack([sources.repeat(len(targets)), np.tile(targets, len(sources))])
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        pairs = pairs_of(distinct(edge_keys(network, pairs)), network.number_of_nodes())
        return pairs[~EDGES.among(network, pairs, network.pairs)]
