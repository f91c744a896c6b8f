"""Writes a study's table of data, its figure and its table for print."""

import html
import logging
import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from siree.files.writing import escape
from siree.plots.studies import MOST_PANELS, banded_lines
from siree.study.case import Row
from siree.study.studies.settings import RANK_NODES, Settings, heading, in_words
from siree.study.studies.summary import for_print, ordered, over_draws
from siree.study.tables import ResultTable

_log = logging.getLogger(__name__)


def write_results(
    rows: Sequence[Row], question: Settings, names: Sequence[str], paths: Mapping[str, str]
) -> None:
    """`paths` are by their endings."""
    action, vary = question["action"], question["vary"]
    if action == RANK_NODES:
        noun, quantity = "measure", "Kendall's τ"
        data, samples = _of_ranking(ordered(rows, vary, "measure", names), list(vary))
    else:
        # New edges change the prevalence by less than its own error, so their gain is shown.
        noun, quantity = "strategy", "gain in prevalence" if action == "add-edges" else "prevalence"
        data = ordered(rows, vary, "plan", names)
        samples = _of_comparing(data, list(vary), gain=action == "add-edges")
    if "value" in question["settings"] | vary:
        quantity += " by value"
    summary = over_draws(samples, list(vary), least_is_best=action.startswith("remove"))
    ResultTable(data, for_print(summary, list(vary), noun)).write(paths.values())
    _add_note(paths, question, quantity)

    x, *others = list(vary) or [""]
    titles = [
        ", ".join([row["network"], *(in_words({key: row[key]}) for key in others)])
        for row in summary.to_dict("records")
    ]
    if len(set(titles)) > MOST_PANELS:
        _log.warning("%s has only the first %d of its panels.", paths["pdf"], MOST_PANELS)
    banded_lines(
        summary.assign(panel=titles, x=summary[x] if x else ""),
        [paths["pdf"], paths["png"]],
        xlabel=heading(x),
        ylabel=quantity,
        per_network=math.prod(len(vary[key]) for key in others),
    )


def _of_comparing(rows: pd.DataFrame, varied: list[str], *, gain: bool) -> pd.DataFrame:
    value, error = ("benefit", "benefit_error") if gain else ("prevalence", "standard_error")
    kept = rows[["network", "draw", *varied, "tied_with_best"]]
    return kept.assign(strategy=rows.plan, mean=rows[value], error=rows[error])


def _of_ranking(rows: pd.DataFrame, varied: list[str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The data has the mean of any repeats. For the summary, each repeat counts as a draw."""
    rows = rows.astype(dict.fromkeys(["kendall_tau", "spearman", "agreement"], float))
    by_case = rows.groupby(["network", "draw", *varied, "measure"], sort=False, as_index=False)
    samples = rows[["network", *varied]].assign(
        draw=rows.draw + rows.repeat,
        strategy=rows.measure,
        mean=rows.kendall_tau,
        error=math.nan,
        tied_with_best=False,
    )
    return by_case[["kendall_tau", "spearman", "agreement"]].mean(), samples


def _add_note(paths: Mapping[str, str], question: Settings, quantity: str) -> None:
    """Each table says what it was made with, so that it is right wherever it is shown."""
    made_with = in_words({"action": question["action"]} | question["settings"])
    note = " ".join(f"The cells give {quantity} ± its 95% interval, with {made_with}.".split())
    forms = {
        "md": f"{escape.markdown(note)}\n\n",
        "tex": f"% {note}\n",
        "html": f"<p>{html.escape(note).encode('ascii', 'xmlcharrefreplace').decode()}</p>\n",
    }
    for ending, text in forms.items():
        path = Path(paths[ending])
        path.write_text(text + path.read_text("utf-8"), "utf-8")
