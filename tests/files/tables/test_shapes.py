"""Tables that are no list of edges, as text and as data frames."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from helpers.layouts import LABELS
from helpers.reading import edge_set, edges_of, loaded, size_of
from siree import InputError

GRAPH = nx.gnm_random_graph(12, 22, seed=3)
ENDS = np.array(GRAPH.edges)


@pytest.fixture(params=["from 0", "from 1", "badges", "names"])
def graph(request):
    return nx.relabel_nodes(GRAPH, LABELS[request.param])


def assert_reads(folder, content, graph, **options):
    network = loaded(folder, content, **options)
    assert {str(label) for label in network.labels} == {str(node) for node in graph}
    found = {frozenset(map(str, edge)) for edge in edges_of(network)}
    assert (found, network.doubts) == ({frozenset(map(str, e)) for e in graph.edges}, ())


def saved(array, fmt="%g"):
    np.savetxt(text := io.StringIO(), array, fmt)
    return text.getvalue()


def with_totals(matrix, word="Total"):
    matrix = matrix.assign(**{word: matrix.sum(axis=1)})
    return pd.concat([matrix, matrix.sum().to_frame(word).T])


MATRICES = {
    "pandas": lambda m: m.to_csv(),
    "only the top": lambda m: m.to_csv(index=False),
    "only the side": lambda m: m.to_csv(header=False),
    "numbered rows": lambda m: m.reset_index(drop=True).to_csv(),
    "numbered columns": lambda m: m.set_axis(range(12), axis=1).to_csv(),
    "dashes on the diagonal": lambda m: m.astype(str).mask(np.eye(12) == 1, "--").to_csv(),
    "a named corner": lambda m: m.to_csv(index_label="id"),
    "a 0 in the corner": lambda m: m.to_csv(index_label="0"),
    "R": lambda m: m.to_csv(index_label=False, sep=" "),
    "weights": lambda m: (m * 0.25).to_csv(sep=";", decimal=","),
    "one triangle": lambda m: (m * np.tri(12, dtype=int)).to_csv(),
    "rows in another order": lambda m: m[::-1].to_csv(),
    "blanks": lambda m: m.replace(0, "").to_csv(),
    "crosses": lambda m: m.replace({0: "", 1: "x"}).to_csv(),
    "truth": lambda m: m.astype(bool).to_csv(),
    "totals": lambda m: with_totals(m).to_csv(),
    "every pair in a row": lambda m: m.stack().to_csv(header=False),
    "frame": lambda m: m,
    "frame of objects": lambda m: m.astype(object),
    "frame with its labels in a column": lambda m: m.reset_index(),
    "frame without an index": lambda m: m.reset_index(drop=True),
    "frame with numbered columns": lambda m: m.set_axis(range(12), axis=1),
    "frame read from CSV": lambda m: pd.read_csv(io.StringIO(m.to_csv()), index_col=0),
    "frame with margins": lambda m: with_totals(m, "All"),
    "series of every pair": lambda m: m.stack(),
}


@pytest.mark.parametrize("form", MATRICES)
def test_matrices(tmp_path, graph, form):
    assert_reads(tmp_path, MATRICES[form](nx.to_pandas_adjacency(graph, dtype=int)), graph)


def test_a_table_of_distances_keeps_its_first_row(tmp_path):
    places = np.array([0, 3, 10, 21, 40, 77])
    network = loaded(tmp_path, saved(abs(places - places[:, None])))
    assert size_of(network) == (6, 15)


def test_a_matrix_runs_from_row_to_column(tmp_path):
    matrix = pd.DataFrame([[0, 0.5, 0], [0, 0, 0.25], [0, 0, 0]], list("abc"), list("abc"))
    for content in (matrix, matrix.to_csv(), matrix[["c", "a", "b"]]):
        network = loaded(tmp_path, content, directed=True, weights="probability")
        assert (network.pairs.tolist(), network.weights.tolist()) == ([[0, 1], [1, 2]], [0.5, 0.25])


def test_gaps_in_a_matrix_need_the_users_word(tmp_path):
    matrix = nx.to_pandas_adjacency(GRAPH, nonedge=np.nan)
    with pytest.raises(InputError, match="NaN"):
        loaded(tmp_path, matrix)
    assert "--missing NA" in loaded(tmp_path, matrix.to_csv(na_rep="NA")).doubts[0]
    for content in (matrix, matrix.to_csv(na_rep="NA")):
        assert_reads(tmp_path, content, GRAPH, missing="NA")


@pytest.mark.parametrize("form", ["pandas", "frame"])
def test_a_two_mode_matrix_is_never_taken_for_edges(tmp_path, form):
    women = nx.davis_southern_women_graph()
    matrix = nx.to_pandas_adjacency(women, dtype=int).loc[women.graph["top"], women.graph["bottom"]]
    with pytest.raises(InputError, match="--bipartite"):
        loaded(tmp_path, MATRICES[form](matrix))
    assert size_of(loaded(tmp_path, MATRICES[form](matrix), bipartite=True)) == (32, 89)


@pytest.mark.parametrize(
    "content",
    [
        saved(ENDS.T),
        pd.DataFrame(ENDS.T),
        pd.DataFrame(ENDS.T).to_csv(),
        pd.DataFrame(ENDS.T).to_csv(index=False),
        pd.DataFrame(ENDS.T, ["source", "target"]).to_csv(),
    ],
    ids=["NumPy", "frame", "pandas", "no index", "named rows"],
)
def test_two_rows_of_ends(tmp_path, content):
    assert_reads(tmp_path, content, GRAPH)


def test_a_third_row_holds_weights(tmp_path):
    network = loaded(tmp_path, saved([*ENDS.T, np.full(22, 3)]), weights="contacts")
    assert (size_of(network), set(network.weights)) == ((12, 22), {3})
    assert "--columns" in network.doubts[0]


def survey(graph, stem, filler, **answers):
    places = [([*graph[node]] + [filler] * 8)[:8] for node in graph]
    named = pd.DataFrame(places, columns=[f"{stem}{k + 1}" for k in range(8)])
    return pd.concat([pd.DataFrame({"id": list(graph), **answers}), named], axis=1)


@pytest.mark.parametrize("filler", [None, "NA", "-99"])
@pytest.mark.parametrize("stem", ["friend", "Q7_", "best_friend_"])
def test_a_survey_of_nominations(tmp_path, graph, stem, filler):
    table = survey(graph, stem, filler, sex=["F", "M"] * 6, age=[14, 15, 16] * 4)
    assert_reads(tmp_path, table, graph)
    assert_reads(tmp_path, table.to_csv(index=False), graph)


def test_a_frame_of_neighbours_without_names(tmp_path):
    table = survey(GRAPH, "friend", -99).set_axis(range(9), axis=1)
    assert_reads(tmp_path, table, GRAPH, format="adjlist")


@pytest.mark.parametrize("offsets", [(1, -1), (1, 2, 5)])
def test_lists_of_one_length_are_no_edges(tmp_path, offsets):
    rows = [[k, *((k + offset) % 12 for offset in offsets)] for k in range(12)]
    with pytest.raises(InputError, match="--format adjlist"):
        loaded(tmp_path, saved(rows))


def test_nominations_that_pandas_made_floats(tmp_path):
    assert_reads(tmp_path, survey(GRAPH, "friend", np.nan).to_csv(index=False), GRAPH)


@pytest.mark.parametrize("write", [nx.write_adjlist, nx.write_multiline_adjlist])
def test_networkx_lists_need_no_suffix(tmp_path, graph, write):
    write(graph, file := io.BytesIO())
    assert_reads(tmp_path, file.getvalue(), graph)


def test_lists_of_tuples(tmp_path):
    nx.write_adjlist(grid := nx.grid_2d_graph(3, 4), file := io.BytesIO())
    assert_reads(tmp_path, file.getvalue(), grid)


@pytest.mark.parametrize(
    ("row", "between", "options"),
    [
        ("{}: {}", " ", {}),
        ("{} : {}", " ", {}),
        ("{} pp {}", " ", {"name": "a.sif"}),
        ("{}: {}", ", ", {"format": "adjlist"}),
    ],
)
def test_typed_lists(tmp_path, graph, row, between, options):
    text = "\n".join(row.format(node, between.join(graph[node])) for node in graph)
    assert_reads(tmp_path, text, graph, **options)


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("", "{} pp {}"),
        ("", "{}\tbinds to\t{}"),
        ("Gene1\tEffect\tGene2\n", "{}\tactivates\t{}"),
        ("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\n", "{}\tcontrols\t{}"),
    ],
)
def test_what_people_call_sif(tmp_path, graph, top, row):
    text = top + "\n".join(row.format(*edge) for edge in graph.edges)
    assert_reads(tmp_path, text, graph, name="a.sif")


@pytest.mark.parametrize("row", ["{}\t{}\tpp\n", "{}\tpp\t{}\t0.5\n"])
def test_what_only_has_the_suffix_of_sif_is_a_guess(tmp_path, graph, row):
    network = loaded(tmp_path, "".join(row.format(*edge) for edge in graph.edges), "a.sif")
    assert edges_of(network) == edge_set(graph.edges)
    assert ["--columns" in doubt for doubt in network.doubts] == [True]


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("1,2-diol pp 1,3-diol\n", ["1,2-diol", "1,3-diol"]),
        ("A pp B\nC pd D\n", list("ABCD")),
        ("node1 x node2\nnode2 y node3 node4\nnode0\n", [f"node{k}" for k in (1, 2, 3, 4, 0)]),
        ("a b\tpp\tc\nd e\nf g\n", ["a b", "c", "d e", "f g"]),
    ],
)
def test_sif_splits_at_tabs_or_else_at_spaces(tmp_path, text, labels):
    assert list(loaded(tmp_path, text, "a.sif").labels) == labels


@pytest.mark.parametrize(
    "closing",
    ["Total,22", "TOTAL,", ",Total,44", "Total edges,22", "(22 rows)", "Source: a survey"],
)
def test_a_closing_row_is_dropped_with_a_note(tmp_path, graph, closing):
    text = nx.to_pandas_edgelist(graph).to_csv(index=False) + closing
    assert_reads(tmp_path, text, graph)
    assert "dropped the closing row" in loaded(tmp_path, text).notes[1]


def test_total_may_be_a_node(tmp_path):
    edges = [("Shell", "Total"), ("Eni", "Shell"), ("Total", "7")]
    table = pd.DataFrame(edges, columns=["source", "target"])
    for content in (table, table.to_csv(index=False)):
        assert edges_of(loaded(tmp_path, content)) == edge_set(edges)
