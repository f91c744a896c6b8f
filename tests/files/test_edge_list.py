import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers.places import REUSED_FOLDER
from helpers.reading import edge_set, edges_of, read
from siree import InputError

NUMBERS = [("1", "2"), ("2", "3"), ("3", "1"), ("3", "4")]
NAMES = [("ann", "bo"), ("bo", "cy"), ("cy", "ann"), ("cy", "di")]
FULL_NAMES = [("Ann Lee", "Bo Ek"), ("Bo Ek", "Cy"), ("Cy", "Ann Lee")]


def rows(edges, pattern):
    return "".join(pattern.format(a, b, row=row) + "\n" for row, (a, b) in enumerate(edges))


@pytest.mark.parametrize("edges", [NUMBERS, NAMES])
@pytest.mark.parametrize(
    ("top", "pattern"),
    [
        ("", "{} {}"),
        ("", "  {} \t {}  "),
        ("", "{}\t{}\t0.5"),
        ("", "{} , {}"),
        ("", "{};{};0,5"),
        ("", "{}|{}"),
        ("", '"{}" "{}"'),
        ("", ' "{}" , "{}" '),
        ("", "{},{},,"),
        ("", "{} {} {{'weight': 2, 'kind': 'a b'}}"),
        ("", "{} {} # checked"),
        ("", "{} {} 1 2020-01-0{row}"),
        ("", "{},{}\n,\n"),
        ("# made by hand\n# from to\n", "{} {}"),
        ("% a, b\n", "{},{}"),
        ("#source,target\n", "{},{}"),
        ("Source,Target,Weight\n", "{},{},1.5"),
        ("from to\n", "{} {}"),
        ("node_1,node_2\n", "{},{}"),
        ("u\tv\n", "{}\t{}"),
        ("left,right,strength\n", "{},{},3"),
        ("Weight,Target,Source\n", "7,{},{}"),
        ("Id,Source,Target,Type\n", "{row},{},{},Undirected"),
        (",source,target\n", "{row},{},{}"),
        ('"V1","V2"\n', '"{}","{}"'),
        ("sep=;\nsource;target\n", "{};{}"),
        ("My survey of 2020\nsource,target\n", "{},{}"),
        ("My survey, wave 2\n\nsource,target\n", "{},{}"),
        ("Friends,,\n,,\nsource,target,weight\n", "{},{},2"),
        ("Friendship network\nsource target\n", "{} {}"),
        ("Edges\nsource\ttarget\n", "{}\t{}"),
    ],
)
def test_layouts(tmp_path, edges, top, pattern):
    network = read(tmp_path, top + rows(edges, pattern))
    assert edges_of(network) == edge_set(edges)
    assert len(network.labels) == 4


@pytest.mark.parametrize("pattern", ["{},{}", "{}\t{}", "{}; {}", '"{}" "{}"'])
def test_names_with_spaces(tmp_path, pattern):
    assert edges_of(read(tmp_path, rows(FULL_NAMES, pattern))) == edge_set(FULL_NAMES)


@pytest.mark.parametrize("top", ["", "source,target\n"])
def test_labels_stay_as_typed(tmp_path, top):
    labels = [
        "7",
        "007",
        "7.0",
        "NA",
        "nan",
        "null",
        "True",
        "1e3",
        "-1",
        "O'Neil",
        "C#",
        "50%",
        "李",
    ]
    edges = list(zip(labels, labels[1:] + labels[:1], strict=True))
    network = read(tmp_path, top + rows(edges, "{},{}"))
    assert list(network.labels) == labels
    assert edges_of(network) == edge_set(edges)


@pytest.mark.parametrize("top", ["", "source,target\n"])
def test_hashtags_are_not_comments(tmp_path, top):
    edges = [("#cats", "#dogs"), ("#dogs", "ann"), ("ann", "#cats"), ("#fish", "ann")]
    assert edges_of(read(tmp_path, top + rows(edges, "{},{}"))) == edge_set(edges)


@pytest.mark.parametrize("text", ["a b\n", "1,2", "a b\nc d\n", "node1,node2\nnode2,node3\n"])
def test_tiny_files_lose_no_edge(tmp_path, text):
    assert read(tmp_path, text).number_of_edges() == len(text.splitlines())


LETTERS = "abcéñßÖ019"


@settings(max_examples=300, suppress_health_check=REUSED_FOLDER)
@given(
    labels=st.lists(
        st.text(LETTERS + " ,;'\"#%=-", min_size=1, max_size=6).map(str.strip).filter(bool),
        min_size=3,
        max_size=7,
        unique=True,
    ),
    delimiter=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ending=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    header=st.booleans(),
    weighted=st.booleans(),
)
def test_a_written_table_is_read_back_or_questioned(
    tmp_path, labels, delimiter, quoting, ending, encoding, header, weighted
):
    edges = list(zip(labels, labels[1:] + labels[:1], strict=True))
    text = io.StringIO()
    table = [["Source", "Target", "Weight"]] * header + [[*edge, 0.5] for edge in edges]
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=ending)
    writer.writerows(row[: 2 + weighted] for row in table)
    content = text.getvalue().encode(encoding)
    try:
        network = read(tmp_path, content)
    except InputError as error:
        assert "--" in str(error)
        assert not set("".join(labels)) <= set(LETTERS)
        network = read(
            tmp_path, content, delimiter=delimiter, header=header, comments=False, columns=(1, 2)
        )
    assert edges_of(network) == edge_set(edges)


@pytest.mark.parametrize(
    ("text", "option", "answer", "edges"),
    [
        ("0 1 1\n1 0 0\n1 0 0\n", "--format", {"format": "adjacency"}, ["12", "13"]),
        ("a,b,c\n0,1,1\n1,0,0\n1,0,0\n", "--format", {"format": "adjacency"}, ["ab", "ac"]),
        (
            "1 2 3 4\n2 3\n3 4\n",
            "--format adjlist",
            {"format": "adjlist"},
            ["12", "13", "14", "23", "34"],
        ),
        ("a;b,c\nd;e,f\n", "--delimiter", {"delimiter": ";"}, [("a", "b,c"), ("d", "e,f")]),
        ("a b\nb c\n#d a\n", "--no-comments", {"comments": False}, ["ab", "bc", ("#d", "a")]),
        ("a b\nc d\n1 2\n", "--no-header", {"header": False}, ["ab", "cd", "12"]),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(tmp_path, text, option, answer, edges):
    with pytest.raises(InputError, match=option):
        read(tmp_path, text)
    assert edges_of(read(tmp_path, text, **answer)) == edge_set(edges)


def test_tabs_beside_punctuation(tmp_path):
    edges = [("a", "b;"), ("b;", "c;"), ("c;", "a")]
    assert edges_of(read(tmp_path, rows(edges, "{}\t{}"))) == edge_set(edges)


def test_a_node_may_share_a_columns_name(tmp_path):
    assert edges_of(read(tmp_path, "Source,Target\nIkea,Target\n")) == edge_set(
        [("Ikea", "Target")]
    )


def test_an_unknown_header_over_names_is_questioned(tmp_path):
    ring = [(f"p{k}", f"p{(k + 1) % 9}") for k in range(9)]
    text = "giver,taker\n" + rows(ring, "{},{}")
    with pytest.raises(InputError, match=r"line 1.*--header"):
        read(tmp_path, text)
    assert edges_of(read(tmp_path, text, header=True)) == edge_set(ring)


@pytest.mark.parametrize(
    "text", [",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n", "a b c\na 0 2 1\nb 2 0 0\nc 1 0 0\n"]
)
def test_a_labelled_matrix_needs_no_option(tmp_path, text):
    assert edges_of(read(tmp_path, text)) == edge_set(["ab", "ac"])


def test_konect_keeps_the_two_sides_apart_and_its_isolated_nodes(tmp_path):
    network = read(tmp_path, "% bip unweighted\n% 2 2 3\n1 1\n2 1\n", "out.example")
    assert edges_of(network) == edge_set([("left:1", "right:1"), ("left:2", "right:1")])
    assert len(network.labels) == 5


@pytest.mark.parametrize("pair", [("Ann", "ann"), ("1", "1.0")])
def test_labels_that_look_alike_are_pointed_out(tmp_path, pair):
    network = read(tmp_path, "source,target\n" + rows([pair], "{},{}"))
    assert tuple(network.labels) == pair
    assert "look alike" in network.notes[1]


def test_notes_say_what_was_dropped(tmp_path):
    note = " ".join(read(tmp_path, "# Directed graph\n1 2 5\n2 1 5\n3 3 1\n2 4 2\n").notes)
    assert all(word in note for word in ("1 self-loop", "1 duplicate", "weights", "direction"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("# nothing\n", "no edges"),
        ("source,target\n", "no edges"),
        ("1 2\n2 3\n4\n", "line 3"),
        ("1,2\n#N/A,3\n3,1\n", "line 2: #N/A"),
        (",a,b,c\nA,0,1,1\nb,1,0,0\nc,1,0,0\n", "adjacency matrix"),
        ("a,b\nb,\nc,a\n", "line 2"),
        ('a,b\nb,"c\nc,a\n', "line 2.*quotation"),
        ("Ann Lee Bo\nBo Cy\nCy Di\n", "differ"),
        ("# Nodes: 3 Edges: 5\n1 2\n2 3\n", "truncated"),
        ("% sym unweighted\n% 1 99999999999 99999999999\n1 2\n", "limit"),
        ("<!DOCTYPE html><html><body>404 Not Found</body></html>", "HTML"),
        ('{"nodes": [], "links": []}', "JSON"),
        (b"\x00\x01\x02\x03\x04\x05\x00\x00" * 9, "binary"),
    ],
)
def test_a_bad_file_names_its_fault(tmp_path, text, cause):
    with pytest.raises(InputError, match=rf"network\.txt.*{cause}"):
        read(tmp_path, text)
