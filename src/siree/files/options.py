"""The options of `read_network`."""

from collections.abc import Container, Sequence
from dataclasses import dataclass

from siree.core.defaults import FORMATS, WEIGHTINGS
from siree.core.errors import InputError, require_count


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `read_network`. None leaves the choice to the reader."""

    format: str | None = None
    member: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None
    skip_rows: int = 0
    comments: bool | None = None
    bipartite: bool | None = None
    missing: str | None = None  # the word for a missing node, or "none"
    directed: bool = False
    weights: str | None = None  # one of `defaults.WEIGHTINGS`
    weight_column: str | int | None = None
    split: str | None = None  # what separates several nodes in one cell
    timed: bool = False
    time_column: str | int | None = None
    time_unit: str | None = None
    known_labels: Container[object] = ()  # these are nodes, whatever they look like
    keep_zeros: bool = False  # a candidate of weight 0 is still a candidate

    def __post_init__(self) -> None:
        if self.format not in (None, *FORMATS):
            raise InputError(f"format must be one of {', '.join(FORMATS)}, not {self.format!r}")
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n'):
            raise InputError(f"the delimiter must be a single character, not {self.delimiter!r}")
        if self.columns is not None and (isinstance(self.columns, str) or len(self.columns) != 2):
            raise InputError("columns must be two names, or two numbers counted from 1")
        if self.weights not in (None, *WEIGHTINGS):
            raise InputError(
                f"weights must be one of {', '.join(WEIGHTINGS)}, not {self.weights!r}; "
                "weight_column names a column"
            )
        require_count("the number of rows to skip", self.skip_rows, 0)
