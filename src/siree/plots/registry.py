"""How each of the workflow's figures is drawn."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from siree.plots import extras, paper
from siree.plots.style import Paths

DRAWINGS: dict[str, Callable[[pd.DataFrame, Paths], None]] = {
    "fig1": paper.agreement,
    "fig2": paper.ranks,
    "fig3": paper.prevalence_after,
    "fig4": paper.growth,
    "fig5": paper.gain,
    "offline_gain": paper.gain,
    "simulated_gain": extras.simulated_gain,
    "overstatement": extras.overstatement,
    "realisations": extras.realisations,
    "seed_fraction": extras.verdicts,
    "new_ranks": partial(paper.ranks, zeta_scale="log"),
    "new_gains": extras.gain_over_lei,
}
