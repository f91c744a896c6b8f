"""Reports on compiling as it goes, since a first run would otherwise seem to hang."""

import contextlib
import sys
from collections.abc import Iterator

from numba.core import event

from siree.core.progress import Progress


def _show(done: int, begun: int) -> None:
    """One line that rewrites itself and then vanishes. Logs and pipes get nothing."""
    line = f"siree: compiling for this machine, which later runs skip: {done} functions done"
    with contextlib.suppress(AttributeError, OSError, ValueError):  # it may be missing or closed
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            sys.stderr.write(f"\r{line}" if done < begun else f"\r{' ' * len(line)}\r")
            sys.stderr.flush()


class _Tally(event.Listener):
    """Counts our functions. Numba compiles in one thread at a time, so this needs no lock."""

    def __init__(self) -> None:
        self.progress: Progress = _show
        self._done = self._begun = 0

    def notify(self, happening: event.Event) -> None:
        if str(happening.data["dispatcher"].__module__).startswith("siree."):
            super().notify(happening)
            self.progress(self._done, self._begun)

    def on_start(self, _: event.Event) -> None:
        self._begun += 1

    def on_end(self, _: event.Event) -> None:
        self._done += 1


_TALLY = _Tally()
event.register("numba:compile", _TALLY)


@contextlib.contextmanager
def on_compiling(progress: Progress) -> Iterator[None]:
    """Tell `progress` how many functions are done, of those begun, in place of showing it."""
    before, _TALLY.progress = _TALLY.progress, progress
    try:
        yield
    finally:
        _TALLY.progress = before
