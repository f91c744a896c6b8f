"""Which items to give up, so that a plan that is over its budget loses least."""

import numpy as np

from siree.core.pairs import Floats, Indices
from siree.planning.shortlist import best_first

_ALTERNATIVES = 32  # prefixes, as each costs a pass over the items


def per_price(worth: Floats, prices: Floats) -> Floats:
    """Worth for the price. A free item that is worth anything comes before all others."""
    return worth / np.maximum(prices, 1e-100)


def least_loss(worth: Floats, prices: Floats, excess: float) -> Indices:
    """The positions of items that cost at least `excess` together, and are worth little.

    They go in order of worth for the price, and of equals the later goes first. That order alone
    could give up a dear item to save a trifle, so each of its last few prefixes is also completed
    with the one item of least worth that saves enough. An item of unknown worth (NaN) goes last.
    """
    worth = np.nan_to_num(worth, nan=np.abs(np.nan_to_num(worth)).sum() + 1)
    order = len(worth) - 1 - best_first(-per_price(worth, prices)[::-1], len(worth))
    saved = np.append(0, prices[order].cumsum())
    needed = min(int(np.searchsorted(saved, excess)), len(order))
    options = [order[:needed]]
    for length in range(max(needed - _ALTERNATIVES, 0), needed):
        rest = order[length:]
        enough = rest[saved[length] + prices[rest] >= excess]
        if len(enough):
            options.append(np.append(order[:length], enough[worth[enough].argmin()]))
    return min(options, key=lambda option: worth[option].sum())
