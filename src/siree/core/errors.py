"""The errors and warnings that siree gives on purpose. Each is one line that names the cause."""

import sys
import warnings
from numbers import Integral


class InputError(ValueError):
    """A file, network or parameter that cannot be used."""


class ConvergenceError(RuntimeError):
    """An iteration reached its limit before its tolerance."""


class SireeWarning(UserWarning):
    """A doubt about a result: how a file was read, or whether a number can be trusted."""


def warn(message: str, category: type[Warning] = SireeWarning) -> None:
    """Warn at the line of the user's program that called us, however deep we are."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _OUR_FRAMES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


_OUR_FRAMES = ("siree", "functools")  # a cached property is called through functools


def require_count(name: str, value: object, least: int, most: int | None = None) -> None:
    count = int(value) if isinstance(value, Integral) and not isinstance(value, bool) else None
    if count is None or count < least or (most is not None and count > most):
        allowed = f"of at least {least}" if most is None else f"from {least} to {most:,}"
        raise InputError(f"{name} must be a whole number {allowed}, not {value!r}")
