"""The rules that make a simple network of what was listed, in whatever format."""

import pytest

from helpers.links import shown
from siree import InputError
from siree.core.network import locate
from siree.files.options import Options
from siree.files.read import load


def read(rows, **options):
    return load(rows, Options(**options))


def test_contacts_add_up_and_a_row_without_a_count_is_one():
    rows = [("a", "b", 2), ("b", "a", 3), ("a", "b"), ("c", "c", -1)]
    assert shown(read(rows, weights="contacts")) == "a-b=6"
    network = read(rows, weights="contacts", directed=True)
    assert shown(network) == "a>b=3 b>a=3" and "row 3" in network.doubts[0]


def test_counts_that_are_all_mirrored_are_a_doubt():
    rows = [("a", "b", 2), ("b", "a", 2), ("b", "c", 5), ("c", "b", 5)]
    assert "--directed" in read(rows, weights="contacts").doubts[0]
    assert not read(rows[1:], weights="contacts").doubts


def test_repeated_probabilities_must_agree():
    rows = [("a", "b", 0.3), ("b", "a", 0.1 + 0.2)]
    assert shown(read(rows, weights="probability")) == "a-b=0.3"
    with pytest.raises(InputError, match=r"row 1 .* row 2 .* 0\.3 and 0\.4; --directed"):
        read([rows[0], ("b", "a", 0.4)], weights="probability")
    with pytest.raises(InputError, match=r"row 1 .* row 3 .* keep one"):
        read([*rows, ("a", "b", 0.4)], weights="probability", directed=True)


@pytest.mark.parametrize(
    ("weight", "weights", "fault"),
    [
        (1.5, "probability", "between 0 and 1"),
        (None, "probability", "no weight"),
        (-1, "contacts", "negative"),
        (float("inf"), "contacts", "infinite"),
        ("often", "contacts", "not a plain number"),
        ("1,000", "contacts", "not a plain number"),
    ],
)
def test_a_bad_weight_names_its_row_but_only_if_it_is_used(weight, weights, fault):
    rows = [("a", "b", 1), ("b", "c", weight)]
    assert shown(read(rows)) == "a-b b-c"
    with pytest.raises(InputError, match=rf"row 2 \('b' to 'c'\) .*{fault}"):
        read(rows, weights=weights)


def test_the_weight_column_is_named_where_it_is_not_plain():
    rows = [("a", "b", {"calls": 4, "risk": 0.5})]
    assert shown(read(rows, weights="probability", weight_column="Risk")) == "a-b=0.5"
    for options in ({}, {"weight_column": "rsk"}):
        with pytest.raises(InputError, match="'calls', 'risk'"):
            read(rows, weights="probability", **options)


def test_a_cascade_counts_neither_loops_nor_repeats():
    network = read([(1, 3), (2, 3), (2, 3), (3, 3), (3, 1)], directed=True, weights="cascade")
    assert set(network.to_networkx().edges(data="weight")) == {(1, 3, 0.5), (2, 3, 0.5), (3, 1, 1)}


def test_two_unicode_spellings_are_one_node():
    composed, decomposed = "Jos\u00e9", "Jose\u0301"
    network = read([(decomposed, "a"), ("b", composed)])
    assert list(network.labels) == [decomposed, "a", "b"] and "merged 1 label" in network.notes[1]
    assert locate(network, [composed, decomposed], "seed").tolist() == [0, 0]
