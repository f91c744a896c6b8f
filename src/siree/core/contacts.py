"""The contacts of a timed network: when each of its edges was in use."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Contacts:
    """One entry for each contact, in time order."""

    time: NDArray[np.float64]
    edge: NDArray[np.int64]  # its row in the network's `pairs`
    weights: NDArray[np.float64] | None = None  # its own count or probability, by the weighting
    seconds_per_unit: float | None = None  # None if the unit of time is unknown
    dated: bool = False  # the times were dates, and are now seconds since 1970
