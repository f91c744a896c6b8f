"""For programs that own their process. Importing the library never changes these settings."""

import atexit
import gc


def collect_garbage_rarely() -> None:
    """Loading Numba makes many lasting objects, and scanning them takes a third of a short run."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
