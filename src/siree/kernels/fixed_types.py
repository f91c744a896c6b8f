"""Calls a kernel from a tight Python loop, without Numba's look at the types of its arguments.

For arguments that hold a dozen arrays, that look takes 4 µs and the call itself 0.3 µs. A greedy
strategy makes several such calls for each edge, and most of them have little to compute.
"""

from typing import Any

import numba

CHECKED_CALLS = 50  # about as many as it takes to repay looking up the machine code


class FixedTypes:
    """A kernel that one object calls many times, always with arguments of the same types.

    The caller must keep that promise, down to each array's dtype and contiguity. After the first
    calls nothing checks it, and the machine code would misread an array of another kind.
    """

    def __init__(self, kernel: Any) -> None:
        self._function, self._calls = kernel, 0

    def __call__(self, *arguments: Any) -> Any:
        self._calls += 1
        if self._calls == CHECKED_CALLS + 1:
            self._function = self._function.compile(tuple(map(numba.typeof, arguments)))
        return self._function(*arguments)
