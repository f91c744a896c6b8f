"""Each doubt names an option, and that option ends it."""

import itertools

import networkx as nx
import pandas as pd
import pytest

import siree
from helpers.reading import loaded, size_of
from siree import InputError
from siree.core.errors import SireeWarning

GRAPH = nx.gnm_random_graph(12, 22, seed=3)


def rows(pattern, pairs=GRAPH.edges):
    return "".join(pattern.format(*pair) + "\n" for pair in pairs)


NUMBERS, NAMES = rows("{},{}"), rows("n{},n{}")
ABSENT = list(nx.non_edges(GRAPH))
WARNED = {
    "NA among names": (NAMES + "n1,NA\n", "--missing NA", {"missing": "NA"}),
    "a blank": ("from,to\n" + NAMES + "n1,\n", "--missing ''", {"missing": ""}),
    "a dash": (NUMBERS + "1,-\n2,-\n", "--missing='-'", {"missing": "-"}),
    "a code": (NUMBERS + "1,-1\n2,-2\n", "--missing='-1,-2'", {"missing": "-1,-2"}),
    "many codes, on both sides": (
        NUMBERS + "1,-1\n-2,2\n3,-3\n4,-4\n",
        "--missing='-1,-2,-3,-4'",
        {"missing": "-1,-2,-3,-4"},
    ),
    "a word": (NAMES + "n1,unknown\n", "--missing='unknown'", {"missing": "unknown"}),
    "a remark": (NUMBERS + "1,left early\n", "--missing", {"missing": "left early"}),
    "unnamed zeros": (
        rows("{} {} 1") + rows("{} {} 0", ABSENT[:5]),
        "--weight-column 3",
        {"weight_column": 3},
    ),
    "zeros under a word for nodes": (
        "from,to,friend\n" + rows("{},{},1") + rows("{},{},0", ABSENT[:5]),
        "--weight-column 3",
        {"weight_column": 3},
    ),
    "every pair, with two relations": (
        "from,to,advice,trust\n" + rows("{},{},1,0") + rows("{},{},0,1", ABSENT),
        "--weight-column 3",
        {"weight_column": "advice"},
    ),
    "pandas' header": ("0,1,2\n" + rows("900,{},{}"), "--header", {"header": True}),
    "a source of data": (
        "regulator,target,source\n" + rows("n{},n{},curated"),
        "--columns 1,2",
        {"columns": (1, 2)},
    ),
    "users and items": ("user_id,item_id\n" + NUMBERS, "--no-bipartite", {"bipartite": False}),
}
REFUSED = {
    "nodes above the edges": (
        "id,label\n" + rows("{0},n{0}", zip(GRAPH)) + "source,target\n" + NUMBERS,
        "--skip-rows 13",
        {"skip_rows": 13},
    ),
}


@pytest.mark.filterwarnings("ignore:.*duplicate edges")
@pytest.mark.parametrize("case", WARNED)
def test_warnings(tmp_path, case):
    text, option, answer = WARNED[case]
    (doubt,) = loaded(tmp_path, text).doubts
    assert option in doubt
    with pytest.warns(SireeWarning, match=option):
        siree.read_network(tmp_path / "network.txt")
    network = loaded(tmp_path, text, **answer)
    assert (size_of(network), network.doubts) == ((12, 22), ())


@pytest.mark.parametrize("case", REFUSED)
def test_refusals(tmp_path, case):
    text, option, answer = REFUSED[case]
    with pytest.raises(InputError, match=option):
        loaded(tmp_path, text)
    network = loaded(tmp_path, text, **answer)
    assert (size_of(network), network.doubts) == ((12, 22), ())


@pytest.mark.parametrize(
    "text",
    [
        "Id,Label,Group\n" + rows("{0},{0},a", zip(GRAPH)),
        "year,author,papers\n" + rows("20{1:02},n{0},{1}"),
        "name,age\n" + rows("n{0},2{0}", zip(GRAPH)),
        "id,friends\n" + "".join(f'{node},"{list(GRAPH[node])}"\n' for node in GRAPH),
    ],
)
def test_a_table_of_nodes_is_questioned(tmp_path, text):
    assert "--columns" in loaded(tmp_path, text).doubts[0]


def test_ids_as_text_and_as_numbers_are_questioned(tmp_path):
    table = nx.to_pandas_edgelist(GRAPH).astype({"source": str})
    assert "one type" in loaded(tmp_path, table).doubts[0]


@pytest.mark.parametrize(
    "text",
    [
        rows("{},{}", itertools.permutations(["NA", "ZA", "BW", "AO"], 2)),
        rows("{} {}", itertools.permutations(["none", "of", "the", "above", "."], 2)),
        rows("-{} -{}", itertools.pairwise(range(1, 13))),
        "from,to,stops\n" + rows("{},{},0"),
        rows("{} {} 2.5", itertools.combinations(range(6), 2)),
    ],
    ids=["Namibia", "words", "negative ids", "a column of zeros", "a complete graph"],
)
def test_what_only_resembles_a_fault_raises_no_doubt(tmp_path, text):
    network = loaded(tmp_path, text)
    assert network.doubts == ()
    pairs = {frozenset(line.replace(",", " ").split()[:2]) for line in text.splitlines()}
    assert network.number_of_edges() == len(pairs - {frozenset(["from", "to"])})


@pytest.mark.parametrize("spelling", ["100000.0", "1e+05", "1.0E+05"])
def test_one_id_in_two_spellings_is_one_node(tmp_path, spelling):
    assert list(loaded(tmp_path, f"7,100000\n{spelling},8\n").labels) == ["7", "100000", "8"]


def test_one_label_in_two_unicode_spellings_is_one_node(tmp_path):
    table = pd.DataFrame({"from": ["Zo\u00eb", "Bo"], "to": ["Al", "Zoe\u0308"]})
    for content in (table, table.to_csv(index=False)):
        assert size_of(loaded(tmp_path, content)) == (3, 2)
