"""The options of `read_network`."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, fields
from itertools import product
from typing import Any, Self

from siree.core.contacts import seconds_in
from siree.core.defaults import FORMATS, WEIGHTINGS
from siree.core.errors import InputError, require_count
from siree.core.times import GivenDuration, parse_duration
from siree.files.dates import DATE_ORDERS

_PRICE = re.compile(
    r"(?<![a-z])(prices?|costs?|fees?|fares?|expenses?|spent|usd|eur|gbp|preis|kosten|prix|precio)"
    r"(?![a-z])|[$€£¥]"
)
_PLAN_COLUMN = re.compile(r"rank|gain|prevalence|simulated_after|standard_error|cumulative_\w+")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `read_network`. None leaves the choice to the reader."""

    format: str | None = None
    member: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None  # the source, and then one target or several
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
    date_order: str | None = None  # one of `DATE_ORDERS`
    time_step: GivenDuration | None = None
    end_column: str | int | None = None
    duration_column: str | int | None = None
    place_column: str | int | None = None
    cost_column: str | int | None = None  # it holds prices, and so no weights
    known_labels: Container[object] = ()  # these are nodes, whatever they look like
    keep_zeros: bool = False  # for candidates or a plan, where a row of weight 0 still counts

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> Self:
        """Those of a function's or a command's `arguments` that are options of reading."""
        return cls(**{x.name: arguments[x.name] for x in fields(cls) if x.name in arguments})

    def __post_init__(self) -> None:
        if self.format not in (None, *FORMATS):
            raise InputError(f"format must be one of {', '.join(FORMATS)}, not {self.format!r}")
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n'):
            raise InputError(f"the delimiter must be a single character, not {self.delimiter!r}")
        if self.place_column is not None:
            if self.columns is not None and (
                isinstance(self.columns, str) or len(self.columns) != 1
            ):
                raise InputError("with --place-column, --columns lists one column: the person's")
        elif self.columns is not None and (isinstance(self.columns, str) or len(self.columns) < 2):
            raise InputError(
                "columns must be two names, or two numbers counted from 1: the source and the "
                "target, which further targets may follow"
            )
        if self.split is not None and not (isinstance(self.split, str) and self.split):
            raise InputError(
                f"split must be what separates the nodes in a cell, such as ';', not {self.split!r}"
            )
        if self.weights not in (None, *WEIGHTINGS):
            raise InputError(
                f"weights must be one of {', '.join(WEIGHTINGS)}, not {self.weights!r}; "
                "weight_column names a column"
            )
        require_count("the number of rows to skip", self.skip_rows, 0)
        self._check_times()

    def _check_times(self) -> None:
        for name in ("time_column", "time_unit", "date_order", "time_step"):
            if getattr(self, name) is not None and not self.timed:
                raise InputError(f"--{name.replace('_', '-')} has no effect without --timed")
        for name in ("end_column", "duration_column", "place_column"):
            if getattr(self, name) is not None and self.time_step is None:
                raise InputError(f"--{name.replace('_', '-')} needs --timed and --time-step")
        if self.end_column is not None and self.duration_column is not None:
            raise InputError("give either --end-column or --duration-column, not both")
        if self.place_column is not None and (self.weights or self.bipartite):
            raise InputError("the contacts that --place-column makes have no weights and no sides")
        if self.time_step is not None:
            parse_duration("--time-step", self.time_step)
        if self.time_unit is not None:
            seconds_in(self.time_unit)
        if self.date_order not in (None, *DATE_ORDERS):
            raise InputError(
                f"--date-order must be one of {', '.join(DATE_ORDERS)}, not {self.date_order!r}"
            )
        if self.timed and self.weights == "cascade":
            raise InputError(
                "--timed and --weights cascade contradict each other: 1 / in-degree is a "
                "probability for a whole edge, not for one contact"
            )
        others = [("--weight-column", self.weight_column), *self.time_options.items()]
        others += [("--columns", column) for column in self.columns or ()]
        for (flag, column), (other, same) in product(self.time_options.items(), others):
            if flag != other and column is not None and str(column) == str(same):
                raise InputError(f"{flag} and {other} both name {column!r}")

    @property
    def time_options(self) -> dict[str, str | int | None]:
        """What names the columns of the start, the end and the duration."""
        return {
            "--time-column": self.time_column,
            "--end-column": self.end_column,
            "--duration-column": self.duration_column,
        }

    @property
    def leave_shape_open(self) -> bool:
        """Whether a table could be a matrix, say, as well as a list."""
        return self.format is None and self.columns is None and self.place_column is None

    def may_be_weight(self, name: object) -> bool:
        """Whether a column can be taken for the weight when `weight_column` does not name it."""
        name = str(name)
        for other in (self.cost_column, *self.time_options.values()):
            if other is not None and name.lower() in (str(other).lower(), f"column {other}"):
                return False
        return not (self.keep_zeros and (_is_price(name) or _PLAN_COLUMN.fullmatch(name)))


def _is_price(name: str) -> bool:
    """Such as "price", "unitCost" or "fee_usd"."""
    return bool(_PRICE.search(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))
