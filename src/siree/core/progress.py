"""How long work reports itself: by calls with the steps done, and the steps in all."""

from collections.abc import Callable

Progress = Callable[[int, int], None]


def silent(done: int, total: int) -> None:
    pass
