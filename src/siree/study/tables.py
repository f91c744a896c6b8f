"""The tables: their tidy data, and the same in words for print."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from siree.core.confidence import Z_95
from siree.files.writing import tables
from siree.planning.strategies.registry import ADDING, PAPER_STRATEGIES
from siree.study.printed import STATISTICS, error_in_last_digit
from siree.study.tidy import NO_GAIN, ratios_to_lei

_SHARED_LEAD = 0.99  # of the best gain, as in the claims
_SYMBOLS = dict(zip(STATISTICS, ("N", "M", "kmax", "⟨k⟩", "⟨k²⟩"), strict=True))


class ResultTable(NamedTuple):
    data: pd.DataFrame
    shown: pd.DataFrame  # text, under the headings to print

    def write(self, paths: Iterable[str]) -> None:
        """The data to a CSV file, and the text to any Markdown, LaTeX or HTML file."""
        for path in map(Path, paths):
            if path.suffix == ".csv":
                tables.write_frame(path, self.data)
            elif render := tables.FOR_PRINT.get(path.suffix):
                path.write_text(render(list(self.shown), self.shown.to_numpy().tolist()), "utf-8")


def networks_table(statistics: pd.DataFrame, printed: pd.DataFrame) -> ResultTable:
    """Table 1, with notes on the paper's misprints if all the networks are the paper's."""
    misprints = [_misprints(row, printed) for row in statistics.to_dict("records")]
    # A network that differs in several statistics only has the name of one of the paper's.
    of_paper = statistics.network.isin(printed.index).all() and max(map(len, misprints)) <= 1
    notes = ["".join(each) if of_paper else "" for each in misprints]
    data = statistics[["network", *STATISTICS]].assign(note=notes)
    shown = data.astype(str).drop(columns=[] if any(notes) else ["note"])
    for column in ("mean_degree", "second_moment"):
        shown[column] = data[column].map("{:.3f}".format)
    return ResultTable(
        data, shown.rename(columns={"network": "Network", "note": "Note", **_SYMBOLS})
    )


def _misprints(row: dict, printed: pd.DataFrame) -> list[str]:
    if row["network"] not in printed.index:
        return []
    paper = printed.loc[row["network"]]
    wrong = [key for key in STATISTICS if error_in_last_digit(row[key], paper[key]) > 0.5]
    return [f"the paper prints {key.replace('_', ' ')} = {paper[key]}" for key in wrong]


def equations_table(rows: pd.DataFrame) -> ResultTable:
    """Every case as data, and for print the largest differences on each network."""
    rows = rows.assign(difference=rows.as_printed - rows.by_our_solver)
    shown = [
        {
            "Network": str(network),
            "Values of β": str(len(own)),
            "Largest difference in ρ": f"{own.difference.abs().max():.1e}",
            "Largest at a single node": f"{own.largest_at_a_node.max():.1e}",
        }
        for network, own in rows.groupby("network", sort=False)
    ]
    return ResultTable(rows, pd.DataFrame(shown))


def lead_table(simulated_gains: pd.DataFrame) -> ResultTable:
    """How often LEI gains more than DP, ECP and RD, in the cases that were also simulated."""
    columns = ["gain", "simulated_gain", "standard_error"]
    cases = simulated_gains.pivot_table(columns, ["network", "beta"], "strategy", dropna=False)
    cases = cases[cases.gain[list(PAPER_STRATEGIES)].max(axis=1) > NO_GAIN]
    judges = {
        "the equations": (cases.gain, 0 * cases.gain),
        "simulation": (cases.simulated_gain, cases.standard_error),
    }
    rivals, rows = [name for name in PAPER_STRATEGIES if name != "lei"], []
    for judge, (gain, error) in judges.items():
        shortfall = (_SHARED_LEAD * gain[rivals]).sub(gain.lei, axis=0)
        noise = Z_95 * (error[rivals] ** 2).add(error.lei**2, axis=0) ** 0.5
        behind = (shortfall > noise).any(axis=1)
        rows.append(
            {
                "judged_by": judge,
                "cases": len(gain),
                "leads": int((gain.lei >= gain[rivals].max(axis=1)).sum()),
                "leads_to_within_1%": int((shortfall <= 0).all(axis=1).sum()),
                "further_behind_beyond_noise": int(behind.sum()),
                "largest_beta_of_those": behind.index.get_level_values("beta")[behind].max(),
            }
        )
    return ResultTable(data := pd.DataFrame(rows), _rounded(data))


def ratios_table(simulated_gains: pd.DataFrame, betas: Sequence[float]) -> ResultTable:
    """Each strategy's gain over LEI's, averaged over the networks and `betas`."""
    ratios = ratios_to_lei(simulated_gains[simulated_gains.beta.isin(betas)])
    data = ratios.groupby("strategy", sort=False, as_index=False).agg(
        cases=("simulated_ratio", "count"),
        predicted=("predicted_ratio", "mean"),
        least_predicted=("predicted_ratio", "min"),
        greatest_predicted=("predicted_ratio", "max"),
        simulated=("simulated_ratio", "mean"),
        interval_95=("interval_95", lambda each: (each**2).sum() ** 0.5 / max(each.count(), 1)),
        least_simulated=("simulated_ratio", "min"),
        greatest_simulated=("simulated_ratio", "max"),
    )
    return ResultTable(data, _rounded(data))


def optimum_table(gains: pd.DataFrame, best: pd.DataFrame) -> ResultTable:
    """Each strategy's share of the best possible gain: in truth, and by the equations."""
    rows = gains.merge(best, on=["network", "beta"])
    rows = rows[rows.best_gain > NO_GAIN]
    rows = rows.assign(
        share=rows.gain / rows.best_gain, true_share=rows.true_gain / rows.best_true_gain
    )
    data = rows.groupby("strategy", sort=False, as_index=False).agg(
        cases=("share", "size"),
        times_optimal=("share", _times_optimal),
        mean_share=("share", "mean"),
        least_share=("share", "min"),
        times_truly_optimal=("true_share", _times_optimal),
        mean_true_share=("true_share", "mean"),
        least_true_share=("true_share", "min"),
    )
    in_truth = ["mean_true_share", "least_true_share", "times_truly_optimal"]
    by_equations = ["mean_share", "least_share", "times_optimal"]
    if rows.true_share.isna().all():  # the graphs are too large
        data, in_truth = data.drop(columns=in_truth), []
    shown = data[["strategy", "cases", *in_truth, *by_equations]]
    headings = {column: f"{column}_by_the_equations" for column in by_equations}
    return ResultTable(data, _rounded(shown.rename(columns=headings)))


def _times_optimal(shares: pd.Series) -> int:
    return int((shares > 1 - 1e-6).sum())


def claims_table(verdicts: pd.DataFrame) -> ResultTable:
    shown = verdicts[["claim", "verdict", "measured", "criterion", "figure", "reason"]]
    shown = shown.replace({"figure": {"^fig": "Figure ", "^table": "Table "}}, regex=True)
    return ResultTable(verdicts, shown.rename(columns=str.capitalize))


def _rounded(data: pd.DataFrame) -> pd.DataFrame:
    text = data.map(lambda cell: f"{cell:.3f}" if isinstance(cell, float) else str(cell))
    text = text.mask(data.isna(), "").replace({"strategy": {k: v.label for k, v in ADDING.items()}})
    return text.rename(columns=lambda name: name.replace("_", " ").capitalize())
