"""How results show themselves: briefly by `repr`, and in full by `print` and in a notebook."""

import html
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from siree.api.problem import Problem
from siree.core.network import counted

_ITEMS_PRINTED = 50
_ITEMS_IN_NOTEBOOK = 10
_LEFT = ' style="text-align: left"'


class Shown:
    _problem: Problem

    def __setstate__(self, state: dict[str, Any]) -> None:
        from siree.api.pickles import upgraded

        vars(self).update(upgraded(state) if "_dynamics" in state else state)

    def _subject(self) -> str:
        return str(self._problem)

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
        lines += [f"{heading}{':' * bool(items)}"] * bool(heading)
        lines += [f"{rank:>4}  {item}" for rank, item in enumerate(items, start=1)]
        lines += [f"      and {count - len(items):,} more"] * (count > len(items))
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        facts = self._facts()
        heading, items, count = self._listed(_ITEMS_IN_NOTEBOOK)
        if heading:
            more = [f"and {count - len(items):,} more"] * (count > len(items))
            facts[heading] = "\n".join([*items, *more])
        return html_table(type(self).__name__, self._subject(), facts)


def html_table(kind: str, subject: str, facts: Mapping[str, str]) -> str:
    rows = "".join(
        f"<tr><th{_LEFT}>{_html(name)}</th><td{_LEFT}>{_html(fact)}</td></tr>"
        for name, fact in facts.items()
    )
    return f"<table><caption{_LEFT}><b>{kind}</b>: {_html(subject)}</caption>{rows}</table>"


def _html(text: str) -> str:
    """Notebooks also typeset what stands between dollar signs in one element."""
    return html.escape(text).replace("\n", "<br>").replace("$", "<span>$</span>")


def printable(label: Hashable) -> str:
    return str(label) if str(label).isprintable() else repr(label)


def share(fraction: float, nodes: int) -> str:
    return f"{fraction:.4g} ({fraction * nodes:,.2f} nodes)"


def change(before: float, after: float, nodes: int) -> str:
    return f"{before:.4g} -> {after:.4g} ({before * nodes:,.2f} -> {after * nodes:,.2f} nodes)"


def error_bar(standard_error: float, runs: int) -> str:
    return f"+/- {standard_error:.2g} (standard error of {counted(runs, 'run')})"
