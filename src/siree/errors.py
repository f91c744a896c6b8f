"""The errors and warnings that siree gives on purpose. Each message is one line that names the cause."""

from numbers import Integral


class InputError(ValueError):
    """A file, network or parameter that cannot be used."""


class ConvergenceError(RuntimeError):
    """An iteration reached its limit before its tolerance."""


class SireeWarning(UserWarning):
    """A doubt about a result: how a file was read, or whether a number can be trusted."""


def require_count(name: str, value: object, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
