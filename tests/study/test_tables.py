import pandas as pd
import pytest

from helpers.places import ROOT
from siree.study.printed import STATISTICS, read_printed
from siree.study.tables import lead_table, networks_table

PRINTED = read_printed(ROOT / "data/printed_table.csv")
G2 = ["G2", 200, 300, 9, 3.0, 11.92]


def table_of(*rows):
    return networks_table(pd.DataFrame(rows, columns=["network", *STATISTICS]), PRINTED)


def test_a_table_of_the_papers_networks_notes_its_misprints():
    table = table_of(G2, ["physicians", 117, 465, 26, 7.949, 79.162])
    assert table.shown.Note.tolist() == ["the paper prints edges = 500", ""]


@pytest.mark.parametrize("name", ["mine", "jazz"])
def test_a_table_with_a_network_of_the_users_has_no_notes(name):
    table = table_of(G2, [name, 5, 4, 2, 1.6, 2.8])
    assert "Note" not in table.shown
    assert table.data.note.tolist() == ["", ""]


def test_the_lead_of_lei_is_counted_by_both_judges():
    # β, and DP's gain by the equations and by simulation, where LEI's is 1 by both
    cases = [(0.1, 1.2, 1.1), (0.2, 1.005, 1.02), (0.3, 0.5, 1.005), (0.4, 0.5, 0.5)]
    rows = [
        ("a", beta, strategy, *gains, 0.01)
        for beta, *of_dp in cases
        for strategy, gains in {
            "lei": (1, 1),
            "dp": of_dp,
            "ecp": (0, 0),
            "rd": (0, 0),
            "own": (9, 9),
        }.items()
    ]
    rows += [("b", 2, strategy, 0, 0, 0) for strategy in ("lei", "dp", "ecp", "rd")]
    columns = ["network", "beta", "strategy", "gain", "simulated_gain", "standard_error"]
    assert lead_table(pd.DataFrame(rows, columns=columns)).data.to_numpy().tolist() == [
        ["the equations", 4, 2, 3, 1, 0.1],
        ["simulation", 4, 1, 2, 1, 0.1],
    ]
