import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers.links import weights_of
from helpers.reading import edges_of
from siree.core.network import simple_network
from siree.files.options import Options
from siree.files.read import load
from siree.files.writing import tables
from siree.files.writing.atomic import replacing
from siree.files.writing.networks import write_network

LABELS = st.text("ab10é ,;'\"#%=+-@<&\\", min_size=1, max_size=5).map(str.strip).filter(bool)


@pytest.mark.parametrize("suffix", ["csv", "tsv", "txt", "gml", "graphml", "gexf"])
@given(st.lists(LABELS, min_size=4, max_size=6, unique=True))
def test_a_written_network_reads_back(tmp_path, suffix, labels):
    network = simple_network(labels, [(0, 1), (1, 2)])
    write_network(network, path := tmp_path / f"network.{suffix}")
    again = load(path, Options())
    assert (set(again.labels), edges_of(again)) == (set(labels), edges_of(network))


def test_labels_stay_text(tmp_path):
    tables.write_csv(path := tmp_path / "table.csv", ["a"], [["=1+1"], ["@x"], ["-3"], [-2.5]])
    assert list(csv.reader(path.read_text().splitlines()))[1:] == [
        ["'=1+1"],
        ["'@x"],
        ["-3"],
        ["-2.5"],
    ]
    assert r"| a\|\<b\>\_ |" in tables.markdown_table(["x"], [["a|<b>_"]])
    assert r"\textbackslash{}input\{a\}\&\% \\" in tables.latex_table(["x"], [[r"\input{a}&%"]])
    assert "&lt;b&gt;" in tables.html_table(["x"], [["<b>"]])


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "kept.txt").write_text("old")
    with pytest.raises(ZeroDivisionError), replacing(path) as draft:
        draft.write_text("half")
        raise ZeroDivisionError
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@given(st.lists(st.tuples(*[st.sampled_from("1234")] * 3), min_size=1, max_size=8))
def test_bare_numbers_with_weights_read_back(tmp_path, rows):
    options = Options(directed=True, weights="contacts")
    write_network(network := load(rows, options), path := tmp_path / "network.txt")
    assert weights_of(load(path, options)) == weights_of(network)
