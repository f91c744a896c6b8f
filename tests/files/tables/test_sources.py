"""Lines of counts, JSON records, crosstabs, long ids, and errors that name their option."""

import json

import networkx as nx
import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import feather, parquet

from helpers.reading import arcs_of, edge_set, edges_of, loaded, question, size_of
from siree import InputError
from siree.files.nodes import read_node_table

GRAPH = nx.gnm_random_graph(12, 22, seed=3)


def rows(pattern, pairs=GRAPH.edges):
    return "".join(pattern.format(*pair) + "\n" for pair in pairs)


@pytest.mark.parametrize("counts", ["12 22", "14 22", "12\t44", "12 12 22", "12 22 0", "12"])
@pytest.mark.parametrize("row", ["{} {}", "{} {} 0.5", "{}\t{}\t0.5\t0.1"])
def test_a_first_line_of_counts(tmp_path, counts, row):
    for header in (None, True):
        network = loaded(tmp_path, f"{counts}\n{rows(row)}\n", header=header)
        assert (size_of(network), network.doubts) == ((12, 22), ())


def test_exact_counts_above_a_few_edges(tmp_path):
    assert size_of(loaded(tmp_path, "4 5\n0 1\n0 2\n1 2\n2 3\n1 3\n")) == (4, 5)


def test_counts_that_do_not_match_are_questioned(tmp_path):
    assert "declares 30 edges, but 22 follow" in question(tmp_path, "12 30\n" + rows("{} {} 0.5"))


def test_counts_that_could_be_an_edge_are_asked_about(tmp_path):
    with pytest.raises(InputError, match="--header or --no-header"):
        loaded(tmp_path, "10 9\n" + rows("{} {}", nx.path_graph(10).edges))


def test_a_first_edge_without_a_weight_is_no_line_of_counts(tmp_path):
    assert size_of(loaded(tmp_path, "12 5\n" + rows("{} {} 0.5"), columns=(1, 2))) == (13, 23)


FLIGHTS = pd.DataFrame(
    [(k - 9, f"Q{a}", f"Q{b}", k + 1) for k, (a, b) in enumerate(GRAPH.edges)],
    columns=["delay", "origin", "destination", "count"],
)
RECORDS = FLIGHTS.to_dict("records")


@pytest.mark.parametrize(
    "text",
    [
        *(FLIGHTS.to_json(orient=orient) for orient in ("records", "split", "columns", "table")),
        FLIGHTS.to_json(orient="records", lines=True),
        json.dumps(FLIGHTS.to_dict("list")),
        json.dumps({"total": 22, "results": RECORDS}),
        json.dumps({"edges": RECORDS}),
        json.dumps(
            [
                {"count": n, "from": {"id": a}, "to": {"id": b}, "x": None}
                for _, a, b, n in FLIGHTS.values
            ]
        ),
        json.dumps(
            [
                {"count": n, "sender": {"id": a}, "receiver": {"id": b}}
                for _, a, b, n in FLIGHTS.values
            ]
        ),
    ],
    ids=lambda text: text[:24],
)
def test_json_records_are_a_table(tmp_path, text):
    network = loaded(tmp_path, text, "flights.json", directed=True, weights="contacts")
    assert arcs_of(network) == set(zip(FLIGHTS["origin"], FLIGHTS["destination"], strict=True))
    assert (network.weights.sum(), network.doubts) == (FLIGHTS["count"].sum(), ())


def test_json_records_take_the_options_of_tables(tmp_path):
    text = json.dumps(
        [{"source": "web", "target": "x", "a": k, "b": k + 1, "t": -k} for k in range(3)]
    )
    network = loaded(tmp_path, text, columns=("a", "b"), timed=True)
    assert edges_of(network) == edge_set(["01", "12", "23"])
    assert network.contacts.time.tolist() == [-2, -1, 0]
    with pytest.raises(InputError, match=r"record 2 \('b' to 'c'\)"):
        loaded(
            tmp_path,
            '[{"u": "a", "v": "b", "p": 1}, {"u": "b", "v": "c", "p": 7}]',
            weights="probability",
        )


NOVEL = nx.to_pandas_edgelist(nx.les_miserables_graph())
CROSSTABS = {
    "frame": lambda a, b: pd.crosstab(a, b),
    "margins": lambda a, b: pd.crosstab(a, b, margins=True),
    "pivot": lambda a, b: (
        pd.concat([a, b], axis=1).assign(n=1).pivot(index=a.name, columns=b.name, values="n")
    ),
    "reset index": lambda a, b: pd.crosstab(a, b).reset_index(),
    "no names": lambda a, b: pd.crosstab(a, b).rename_axis(index=None, columns=None),
    "CSV": lambda a, b: pd.crosstab(a, b).to_csv(),
}


@pytest.mark.parametrize("form", CROSSTABS)
def test_a_crosstab_that_is_not_square(tmp_path, form):
    for edges in (NOVEL, NOVEL[:6]):
        network = loaded(tmp_path, CROSSTABS[form](edges["source"], edges["target"]), directed=True)
        assert arcs_of(network) == set(zip(edges["source"], edges["target"], strict=True))
        assert network.doubts == ()


@pytest.mark.parametrize("form", CROSSTABS)
def test_a_crosstab_of_numbers_may_have_one_set_of_nodes_or_two(tmp_path, form):
    edges = pd.DataFrame(list(GRAPH.edges), columns=["reader", "book"])
    table = CROSSTABS[form](edges["reader"], edges["book"])
    assert "--bipartite" in question(tmp_path, table)
    assert size_of(loaded(tmp_path, table, bipartite=True)) == (edges.nunique().sum(), 22)
    network = loaded(tmp_path, table, bipartite=False)
    assert (size_of(network), network.doubts) == ((12, 22), ())


LONG = [1234567890123456789 + k for k in range(4)]
LONG_IDS = pa.table({"source": LONG, "target": [*LONG[1:], None]})


class PolarsFrame:
    """As much of Polars as is needed. Its own `to_pandas` rounds, as Arrow's does."""

    columns = LONG_IDS.column_names
    to_pandas = staticmethod(LONG_IDS.to_pandas)

    def to_arrow(self):
        return LONG_IDS


def test_a_null_rounds_no_long_ids(tmp_path):
    parquet.write_table(LONG_IDS, path := tmp_path / "a.parquet")
    for content in (path, LONG_IDS, PolarsFrame(), json.dumps(LONG_IDS.to_pylist())):
        network = loaded(tmp_path, content)
        assert (list(map(int, network.labels)), network.number_of_edges()) == (LONG, 3)


def test_ids_that_were_rounded_before_are_questioned(tmp_path):
    for content in (rounded := LONG_IDS.to_pandas(), rounded.to_csv(index=False)):
        assert "have lost digits" in " ".join(loaded(tmp_path, content).doubts)


def test_a_format_that_is_not_read_is_named(tmp_path):
    feather.write_feather(LONG_IDS, tmp_path / "a.feather")
    (tmp_path / "a.xls").write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500))
    FLIGHTS.to_stata(tmp_path / "a.dta")
    for name, advice in (
        ("a.feather", "Feather.*Parquet"),
        ("a.xls", "Excel.*xlsx"),
        ("a.dta", "Stata.*CSV"),
    ):
        for read in (lambda path: loaded(tmp_path, path), read_node_table):
            with pytest.raises(InputError, match=advice):
                read(tmp_path / name)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": (1, 9)}, "--columns names column 9, but the columns go from 1 to 4"),
        ({"columns": (0, 1)}, "--columns names column 0"),
        ({"columns": ("origin", "to")}, "no column 'to'.*--columns"),
        ({"weight_column": 9}, "--weight-column names column 9"),
        ({"timed": True, "time_column": "when"}, "no column 'when'.*--time-column"),
        ({"skip_rows": 23}, "--skip-rows 23 leaves no rows"),
        ({"member": "edges.csv"}, "--member edges.csv names nothing"),
    ],
    ids=str,
)
def test_an_error_names_the_option_at_fault(tmp_path, options, cause):
    with pytest.raises(InputError, match=cause):
        loaded(tmp_path, FLIGHTS.to_csv(index=False), **options)
