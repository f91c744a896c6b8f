"""Pickles the public classes as plain, versioned data, so that the code behind them can move.

Every pickle names one function of ours, `siree._restore`. Its arguments are the name of a public
class, a format version, and a dictionary of numbers, text, arrays and other public objects.
"""

from importlib import import_module
from typing import Any, Self

from siree.core.errors import InputError

FORMAT = 4  # formats 1 and 2 pickled the objects as they were

Plain = dict[str, Any]


class Storable:
    """By default its fields are plain data already."""

    def _to_plain(self) -> Plain:
        return dict(vars(self))

    @classmethod
    def _from_plain(cls, data: Plain) -> Self:
        return cls(**data)

    def __reduce_ex__(self, protocol: Any) -> Any:
        if not type(self).__module__.startswith("siree."):  # a user's own subclass
            return super().__reduce_ex__(protocol)
        return _restore, (type(self).__name__, FORMAT, self._to_plain())


def _restore(kind: str, version: int, data: Plain) -> Any:
    if version > FORMAT:
        raise InputError(f"this {kind} was pickled by a later version of siree; upgrade to open it")
    siree = import_module("siree")
    if version == 3:
        data = siree.old_pickles.from_format_3(data)
    return getattr(siree, kind)._from_plain(data)


_restore.__module__ = "siree"  # the name under which pickles find it
