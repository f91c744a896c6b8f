"""How results show themselves: briefly by `repr`, and in full by `print` and in a notebook."""

import html
import math
from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from siree.api.scenario import Scenario
from siree.core.change import Change
from siree.core.errors import counted
from siree.core.pairs import Floats
from siree.core.storable import Storable
from siree.core.values import Values

if TYPE_CHECKING:
    import pandas as pd

    from siree.plots.scene import Scene

_ITEMS_PRINTED = 50
_ITEMS_IN_NOTEBOOK = 10
_LEFT = ' style="text-align: left"'


class Result(Storable):
    """An answer under one model."""

    _scenario: Scenario

    @property
    def transmission(self) -> float:
        """λ: the model's own, or the one that gives its R0 on this network."""
        return self._scenario.dynamics.transmission

    @property
    def r0(self) -> float:
        """The mean number infected by a case that a neighbour infected, were nobody immune."""
        return self._scenario.r0

    def _rates(self) -> dict[str, float | str]:
        """What every result's `to_dict` holds."""
        values = self._scenario.values
        rates: dict[str, float | str] = {"transmission": self.transmission, "r0": self.r0}
        return rates | {"unit": values.unit, "total": values.total}

    def _by_label(self, by_node: Floats) -> dict[Hashable, float]:
        return dict(zip(self._scenario.network.labels, by_node.tolist(), strict=True))

    def _scene(self, reached: Floats, change: Change, max_nodes: int, positions: Any) -> "Scene":
        from siree.plots.scene import Scene

        scenario = self._scenario
        return Scene.of(
            scenario.network,
            scenario.process.guide.dynamics,
            reached,
            max_nodes,
            change,
            positions=positions,
            table=scenario.model.nodes,
            groups=group_names(scenario),
        )

    def _subject(self) -> str:
        return self._scenario.description

    def _facts(self) -> dict[str, str]:
        raise NotImplementedError

    def _listed(self, most: int) -> tuple[str, Sequence[str], int]:
        """A heading, the first `most` items, and how many there are in all."""
        return "", (), 0

    def __str__(self) -> str:
        facts = self._facts()
        width = max(map(len, facts)) + 2
        lines = [self._subject(), *(f"{name:<{width}}{fact}" for name, fact in facts.items())]
        heading, items, count = self._listed(_ITEMS_PRINTED)
        if heading:
            lines.append(f"{heading}:" if items else heading)
        lines += [f"{rank:>4}  {item}" for rank, item in enumerate(items, start=1)]
        if count > len(items):
            lines.append(f"      and {count - len(items):,} more")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        facts = self._facts()
        heading, items, count = self._listed(_ITEMS_IN_NOTEBOOK)
        if count > len(items):
            items = [*items, f"and {count - len(items):,} more"]
        if heading:
            facts[heading] = "\n".join(items)
        return html_table(type(self).__name__, self._subject(), facts)


def frame_of(rows_or_columns: Any) -> "pd.DataFrame":
    """pandas loads slowly, and most commands never need it."""
    import pandas as pd

    return pd.DataFrame(rows_or_columns)


def html_table(kind: str, subject: str, facts: Mapping[str, str]) -> str:
    rows = "".join(
        f"<tr><th{_LEFT}>{as_html(name)}</th><td{_LEFT}>{as_html(fact)}</td></tr>"
        for name, fact in facts.items()
    )
    return f"<table><caption{_LEFT}><b>{kind}</b>: {as_html(subject)}</caption>{rows}</table>"


def aligned(table: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]


def html_rows(caption: str, table: Sequence[Sequence[str]]) -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{as_html(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = line(table[0], "th") + "".join(line(row, "td") for row in table[1:])
    return f"<table><caption>{as_html(caption)}</caption>{body}</table>"


def as_html(text: str) -> str:
    """Notebooks also typeset what stands between dollar signs in one element."""
    return html.escape(text).replace("\n", "<br>").replace("$", "<span>$</span>")


def printable(label: Hashable) -> str:
    return str(label) if str(label).isprintable() else repr(label)


def group_name(group: Hashable) -> str:
    return "missing" if group is None else printable(group)


def group_names(scenario: Scenario) -> list[str] | None:
    """By node, if the nodes are grouped."""
    if (grouping := scenario.grouping) is None:
        return None
    names = list(map(group_name, grouping.names))
    return [names[group] for group in grouping.of_node.tolist()]


def amount(number: float) -> str:
    """With two decimals, unless those would hide it."""
    return f"{number:.2g}" if 0 < abs(number) < 0.1 else f"{number:,.2f}"


def plus_minus(number: float, error: float) -> str:
    """Both with the same decimals: two, or as many as it takes to show the error."""
    if math.isnan(error):
        return amount(number)
    decimals = max(2, -math.floor(math.log10(error))) if error > 1e-12 else 2
    return f"{number:z,.{decimals}f} +/- {error:,.{decimals}f}"


def share(fraction: float, values: Values) -> str:
    return f"{fraction:.4g} ({amount(fraction * values.total)} {values.unit})"


def measured_share(fraction: float, error: float, runs: int, values: Values) -> str:
    """Each error stands beside a number in its own units."""
    in_units = f"{plus_minus(fraction * values.total, error * values.total)} {values.unit}"
    source = f"standard error of {counted(runs, 'run')}"
    return f"{fraction:.4g} +/- {error:.2g} ({in_units}; {source})"


def change(before: float, after: float, values: Values) -> str:
    in_units = f"{amount(before * values.total)} -> {amount(after * values.total)} {values.unit}"
    return f"{before:.4g} -> {after:.4g} ({in_units})"
