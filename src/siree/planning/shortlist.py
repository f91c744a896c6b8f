"""The best of several rankings, in turns."""

from collections.abc import Iterable

import numpy as np

from siree.core.pairs import Floats, Indices


def best_first(score: Floats, most: int) -> Indices:
    """The positions of the highest scores. NaN comes last, and ties keep their order."""
    among = np.arange(len(score))
    if most < len(score):
        among = among[~(score < -np.partition(-score, most - 1)[most - 1])]
    return among[np.argsort(-score[among], kind="stable")[:most]]


def best_in_each_column(scores: Floats, most: int) -> Indices:
    """`best_first` of every column of finite scores. For a few, this is quicker than sorting."""
    left, columns = scores.T.copy(), np.arange(scores.shape[1])
    rows = np.empty((min(most, len(scores)), len(columns)), np.int64)
    for best in rows:
        best[:] = left.argmax(axis=1)
        left[columns, best] = -np.inf
    return rows


def shortlist(scores: Iterable[Floats], most: int) -> Indices:
    """Up to `most` distinct positions of positive score, from each ranking in turn."""
    tops = [top[score[top] > 0] for score in scores for top in [best_first(score, most)]]
    turn = np.concatenate([np.arange(len(top)) for top in tops])
    listed = np.concatenate(tops)[np.argsort(turn, kind="stable")]
    return listed[np.sort(np.unique(listed, return_index=True)[1])[:most]]
