"""One measurement of a plan."""

from dataclasses import dataclass

import numpy as np

from siree.api.results.display import html_table
from siree.core.errors import counted
from siree.core.storable import Storable


@dataclass(frozen=True)
class Confirmation(Storable):
    """The same outbreaks without and with a plan, as a plan's `confirm` returns them.

    Every size is a share of the original nodes, or of their value.

    Attributes
    ----------
    gain : float
        How far the plan moved the mean size in the direction wanted.
    standard_error : float
        Of `gain`. It is usually far below those of `before` and `after`, since the runs are paired.
    runs : int
        The number of outbreaks.
    before, after : float
        The mean size without and with the plan.
    standard_error_before, standard_error_after : float
        Of those two.

    Examples
    --------
    >>> import siree
    >>> model = siree.SIR(transmission=1, seeds=["ann"])
    >>> plan = siree.contain([("ann", "bo"), ("bo", "cy"), ("cy", "di")], model, 1)
    >>> plan.confirm(runs=100, rng=1)
    Confirmation(gain=0.75, standard_error=0, runs=100)
    """

    gain: float
    standard_error: float
    runs: int
    before: float = np.nan
    after: float = np.nan
    standard_error_before: float = np.nan
    standard_error_after: float = np.nan

    def __repr__(self) -> str:
        numbers = f"gain={self.gain:.6g}, standard_error={self.standard_error:.2g}"
        return f"Confirmation({numbers}, runs={self.runs})"

    def _repr_html_(self) -> str:
        facts = {
            "before": f"{self.before:.4g} +/- {self.standard_error_before:.2g}",
            "after": f"{self.after:.4g} +/- {self.standard_error_after:.2g}",
            "gain": f"{self.gain:.4g} +/- {self.standard_error:.2g}",
        }
        return html_table("Confirmation", counted(self.runs, "run"), facts)
