"""Gives the results that version 0.1.0 pickled the state that today's classes have."""

from dataclasses import replace
from typing import Any

import numpy as np

from siree.api.model import SIR
from siree.api.problem import Problem
from siree.api.request import Request
from siree.api.results.promotion import Promotion
from siree.core.network import Floats, Network
from siree.planning.actions.add_edges import ADD_EDGES


class Dynamics:
    """What those pickles call `siree.core.model.Dynamics`."""

    transmission: float
    recovery: float
    seed: Floats

    def model(self, network: Network) -> SIR:
        model = SIR(transmission=self.transmission, recovery=self.recovery)
        if self.seed.all():
            return replace(model, seed_fraction=float(self.seed[0]))
        return replace(model, seeds=[network.labels[n] for n in np.flatnonzero(self.seed).tolist()])


def upgraded(state: dict[str, Any]) -> dict[str, Any]:
    """Of a `Prediction` or a `Promotion`."""
    network = state.pop("_network")
    model = state.pop("_dynamics").model(network)
    if "_plan" not in state:
        return state | {"_problem": Problem.of(network, model)}
    items = state.pop("_plan")
    request = Request.of(network, model, ADD_EDGES, len(items), rng=np.random.default_rng(0))
    plan = Promotion(request, "exchange", items)
    plan.strategy, plan._chooser = "an unrecorded strategy", replace(plan._chooser, label="plan")
    predicted = state.pop("prevalence_before"), state.pop("prevalence_after")
    return state | vars(plan) | {"_predicted": predicted}
