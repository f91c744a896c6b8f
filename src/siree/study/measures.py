"""What is measured to judge a claim: one value for each case, indexed by the case's description.

Each docstring, with the arguments filled in, is printed as the criterion.
"""

import math
from collections.abc import Sequence
from itertools import combinations

import pandas as pd

from siree.study.printed import STATISTICS, error_in_last_digit
from siree.study.tidy import NO_GAIN

Values = dict[str, float]
_PRODUCTS = ("dp", "ecp")


def theory_gap(agreement: pd.DataFrame) -> Values:
    """|ρ by the equations − ρ by simulation|"""
    return {_at(r.network, r.beta): abs(r.theory - r.simulated) for r in agreement.itertuples()}


def pick_rank(
    ranks: pd.DataFrame, strategies: Sequence[str], betas: Sequence[float] = (0, math.inf)
) -> Values:
    """ζ of the pick"""
    return _of_ranks(ranks, "zeta", strategies, betas)


def spearman(
    ranks: pd.DataFrame, strategies: Sequence[str], betas: Sequence[float] = (0, math.inf)
) -> Values:
    """Spearman's coefficient"""
    return _of_ranks(ranks, "spearman", strategies, betas)


def lead_of_lei(gains: pd.DataFrame) -> Values:
    """LEI's gain ÷ the best gain of DP, ECP and RD"""
    gain = _by_strategy(gains)
    rivals = gain[[*_PRODUCTS, "rd"]]
    lead, best = gain.lei / rivals.max(axis=1), rivals.idxmax(axis=1)
    return {f"{_at(*place)}, against {best[place].upper()}": v for place, v in lead.items()}


def last_win_over_random(gains: pd.DataFrame) -> Values:
    """the largest β at which it gains more than RD"""
    return {
        f"{network}, {strategy.upper()}": max(
            (beta for _, beta in gain.index[gain[strategy] > gain.rd]), default=math.inf
        )
        for network, gain in _by_strategy(gains).groupby("network")
        for strategy in _PRODUCTS
    }


def late_share_of_random(gains: pd.DataFrame, small: float, large: float) -> Values:
    """RD's mean share of LEI's gain at β ≥ {large} ÷ the same at β ≤ {small}"""
    gain = _by_strategy(gains)
    share, beta = gain.rd / gain.lei, gain.index.get_level_values("beta")
    late, early = (share[part].groupby("network").mean() for part in (beta >= large, beta <= small))
    return (late / early).to_dict()


def advantage_of_sparser(gains: pd.DataFrame, statistics: pd.DataFrame) -> Values:
    """LEI's peak gain on the sparser network of a pair ÷ that on the denser"""
    peak = gains[gains.strategy == "lei"].groupby("network").gain.max()
    order = [name for name in statistics.sort_values("mean_degree").network if name in peak]
    return {f"{a} and {b}": peak[a] / peak[b] for a, b in combinations(order, 2)}


def edges_to_full_spread(growth: pd.DataFrame, full: float) -> Values:
    """the edges that LEI needs to reach ρ = {full} ÷ the edges that a rival needs"""
    values = {}
    for network, curves in growth.groupby("network"):
        needed = curves[curves.prevalence >= full].groupby("strategy").edges_added.min()
        for rival in (*_PRODUCTS, "rd"):
            lei, other = (float(needed.get(name, math.inf)) for name in ("lei", rival))
            values[f"{network}, against {rival.upper()}"] = lei / other if other else math.nan
    return values


def growth_over_random(growth: pd.DataFrame) -> Values:
    """mean prevalence along the curve − RD's"""
    mean = growth.pivot_table("prevalence", "network", "strategy")
    return {
        f"{network}, {strategy.upper()}": row[strategy] - row.rd
        for network, row in mean.iterrows()
        for strategy in _PRODUCTS
    }


def starting_prevalence(growth: pd.DataFrame) -> Values:
    """ρ before any edge is added"""
    start = growth[growth.edges_added == 0]
    return {f"{r.network}, λ = {r.transmission:g}": r.prevalence for r in start.itertuples()}


def printed_error(statistics: pd.DataFrame, printed: dict[str, str]) -> Values:
    """|computed − printed|, in units of the last printed digit"""
    (row,) = statistics.to_dict("records")
    return {
        f"{key} is {round(row[key], 3)}, printed as {printed[key]}": error_in_last_digit(
            row[key], printed[key]
        )
        for key in STATISTICS
    }


def _at(network: str, beta: float) -> str:
    return f"{network}, β = {beta:g}"


def _of_ranks(
    ranks: pd.DataFrame, column: str, strategies: Sequence[str], betas: Sequence[float]
) -> Values:
    rows = ranks[ranks.strategy.isin(strategies) & ranks.beta.between(*betas)].to_dict("records")
    return {f"{_at(r['network'], r['beta'])}, {r['strategy'].upper()}": r[column] for r in rows}


def _by_strategy(gains: pd.DataFrame) -> pd.DataFrame:
    gain = gains.pivot_table("gain", ["network", "beta"], "strategy")
    return gain[gain.max(axis=1) > NO_GAIN]
