"""The errors and warnings that siree gives on purpose. Each is one line that names the cause."""

import sys
import warnings
from numbers import Integral

_OUR_FRAMES = ("siree", "functools")  # a cached property is called through functools


class InputError(ValueError):
    """A file, network or parameter that cannot be used.

    Its message is one line that names the cause, and any option that would settle it.

    Examples
    --------
    >>> import siree
    >>> try:
    ...     siree.read_network([("ann", "bo", 1.5)], weights="probability")
    ... except siree.InputError as error:
    ...     print(error)
    the graph: row 1 ('ann' to 'bo') has the weight 1.5, but a probability is between 0 and 1; ...
    """


class ConvergenceError(RuntimeError):
    """An iteration reached its limit before its tolerance.

    The equations of `predict` can raise it very near the epidemic threshold. `simulate` solves no
    equations, and so still gives an answer there.

    Examples
    --------
    >>> import siree
    >>> pair, model = [("ann", "bo")], siree.SIR(transmission=1, seeds=["ann"])
    >>> try:
    ...     outbreak = siree.predict(pair, model)
    ... except siree.ConvergenceError:
    ...     outbreak = siree.simulate(pair, model)
    >>> round(outbreak.prevalence, 3)
    1.0
    """


class SireeWarning(UserWarning):
    """A doubt about a result: how a file was read, or whether a number can be trusted.

    Examples
    --------
    To stop at any doubt, make it an error:

    >>> import warnings
    >>> import siree
    >>> with warnings.catch_warnings(action="error", category=siree.SireeWarning):
    ...     siree.read_network([("ann", "bo"), ("bo", "bo")])
    Traceback (most recent call last):
    siree.core.errors.SireeWarning: the graph: dropped 1 self-loop
    """


def warn(message: str) -> None:
    """Warn at the line of the user's program that called us, however deep we are."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _OUR_FRAMES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SireeWarning, stacklevel=level)


def require_count(name: str, value: object, least: int, most: int | None = None) -> None:
    count = int(value) if isinstance(value, Integral) and not isinstance(value, bool) else None
    if count is None or count < least or (most is not None and count > most):
        allowed = f"of at least {least}" if most is None else f"from {least} to {most:,}"
        raise InputError(f"{name} must be a whole number {allowed}, not {value!r}")


def require_available(budget: int, available: int, described: str) -> None:
    """`described` names the available items, as in "7 latent edges"."""
    if budget > available:
        raise InputError(f"the budget of {budget:,} is more than the {described}")


def counted(count: int, noun: str) -> str:
    """For messages: "1 node", or "1,200 nodes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
