"""GraphML, GEXF, GML, JSON, DOT and GDF, as their specifications and their writers have them."""

import json

import igraph
import pytest

import siree
from helpers.formats import zipped
from helpers.links import shown
from siree import InputError

BOTH = {"directed": True, "weights": "contacts"}


def graphml(body, keys="", default="undirected"):
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">'
        f'{keys}<graph edgedefault="{default}">{body}</graph></graphml>'
    )


def gexf(body, graph="", namespace="http://gexf.net/1.3"):
    return f'<gexf xmlns="{namespace}" xmlns:viz="urn:viz"><graph {graph}>{body}</graph></gexf>'


def nodes(ids):
    return "".join(f'<node id="{node}"/>' for node in ids)


def edge(ends, more="", inside=""):
    return f'<edge source="{ends[0]}" target="{ends[1]}" {more}>{inside}</edge>'


def test_graphml_groups_are_flattened(read):
    inner = f'<graph edgedefault="directed">{nodes("bc")}{edge("bc")}</graph>'
    text = graphml(f'{edge("ab")}{nodes("a")}<node id="g">{inner}</node>{edge("ag")}')
    network = read(text, directed=True)
    assert list(network.labels) == list("agbc")
    assert shown(network) == "a>g a>b g>a b>a b>c"


def test_a_graphml_edge_has_its_own_direction(read):
    text = graphml(nodes("abc") + edge("ba") + edge("bc", 'directed="false"'), default="directed")
    assert shown(read(text)) == "a-b b-c"
    assert shown(read(text, directed=True)) == "b>a b>c c>b"


def test_graphml_defaults_and_the_hexadecimal_floats_of_graph_tool(read):
    key = '<key id="w" for="edge" attr.name="weight" attr.type="float"><default>0.5</default></key>'
    text = graphml(nodes("abc") + edge("ab", "", '<data key="w">0x1.0p-2</data>') + edge("bc"), key)
    assert shown(read(text, weights="probability")) == "a-b=0.25 b-c=0.5"


def test_yed_graphics_hold_no_nodes_but_give_labels_and_places(read):
    shape = '<y:Geometry x="1.5" y="2"/><y:NodeLabel>Ann<y:Model/></y:NodeLabel><y:node id="z"/>'
    drawn = f'<node id="n0"><data key="d"><y:ShapeNode>{shape}</y:ShapeNode></data></node>'
    graph = read(graphml(drawn)).to_networkx()
    assert dict(graph.nodes) == {"n0": {"label": "Ann", "x": 1.5, "y": 2}}


@pytest.mark.parametrize(
    ("ids", "names", "labels"),
    [("n0 n1", "Ada Bo", "Ada Bo"), ("n0 n1", "Ada Ada", "n0 n1"), ("p q", "Ada Bo", "p q")],
)
def test_graphml_names_replace_only_generated_ids(read, ids, names, labels):
    body = "".join(
        f'<node id="{node}"><data key="v">{name}</data></node>'
        for node, name in zip(ids.split(), names.split(), strict=True)
    )
    key = '<key id="v" for="node" attr.name="name" attr.type="string"/>'
    assert list(read(graphml(body, key)).labels) == labels.split()


@pytest.mark.parametrize(
    "text",
    [
        f'<graphml><graph id="x">{nodes("a")}</graph><graph id="y">{nodes("b")}</graph></graphml>',
        'graph [ name "x" node [ id 1 label "a" ] ] graph [ name "y" node [ id 1 label "b" ] ]',
        "*Network x\n*Vertices 1\n1 a\n*Arcs\n*Network y\n*Vertices 1\n1 b\n*Arcs\n",
    ],
)
def test_one_of_several_networks(read, text):
    assert list(read(text).labels) == ["a"] and "--member" in read(text).doubts[0]
    for member in ("y", "2"):
        chosen = read(text, member=member)
        assert list(chosen.labels) == ["b"] and not chosen.doubts


@pytest.mark.parametrize(
    "namespace", ["http://www.gexf.net/1.1draft", "http://www.gexf.net/1.3", "http://gexf.net/1.2"]
)
def test_gexf_types_and_weights_in_any_namespace(read, namespace):
    edges = edge("ab", 'weight="2"') + edge("bc", 'type="mutual"') + edge("dc", 'type="undirected"')
    body = f"<nodes>{nodes('abcd')}</nodes><edges>{edges}</edges>"
    network = read(gexf(body, 'defaultedgetype="directed"', namespace), **BOTH)
    assert shown(network) == "a>b=2 b>c=1 c>b=1 c>d=1 d>c=1" and not network.doubts


def test_gexf_hierarchies_add_nodes_but_no_edges(read):
    nested = f'<node id="a"><nodes>{nodes("bc")}</nodes><edges>{edge("bc")}</edges></node>'
    others = '<node id="d" pid="a"/><node id="e"><parents><parent for="a"/></parents></node>'
    network = read(gexf(f"<nodes>{nested}{others}</nodes>"))
    assert (sorted(network.labels), shown(network)) == (list("abcde"), "b-c")


def test_a_nested_gexf_edge_may_end_at_the_node_around_it(read):
    inner = f"<nodes>{nodes('bc')}</nodes><edges>{edge('ba')}</edges>"
    network = read(gexf(f'<nodes><node id="a">{inner}</node></nodes><edges/>'))
    assert sorted(shown(network)) == sorted("a-b")


def test_gexf_legends_slices_and_open_intervals_leave_the_network_as_it_is(read):
    declared = (
        '<attributes class="edge" mode="dynamic"><attribute id="value" title="value" type="long">'
        '<viz:colors><viz:color forvalue="2" hex="#102030"/></viz:colors></attribute>'
        '<viz:positions><viz:param value="3"/></viz:positions></attributes>'
    )
    inside = (
        '<slices><slice end="2"/></slices><attvalues><attvalue for="value" value="0" end="1"/>'
        '<attvalue for="value" value="2" startopen="1"/></attvalues>'
    )
    network = read(
        gexf(declared + nodes("abc") + edge("ab", "", inside) + edge("bc", 'weight="3"'))
    )
    assert (shown(network), network.doubts) == ("a-b b-c", ())


def test_gexf_with_no_edges(read):
    assert list(read(gexf(f"<nodes>{nodes('a')}</nodes>")).labels) == ["a"]


def test_a_gexf_weight_that_changes_is_no_one_weight(read):
    declared = (
        '<attributes class="edge"><attribute id="0" title="weight" type="float"/></attributes>'
    )
    inside = (
        '<spells><spell start="2020-01-01T08:00:00Z"/></spells><attvalues>'
        '<attvalue for="0" value="1" end="2021-01-01"/><attvalue for="0" value="3"/></attvalues>'
    )
    text = gexf(declared + nodes("ab") + edge("ab", "", inside), 'mode="dynamic"')
    assert shown(read(text)) == "a-b" and "times were ignored" in read(text).notes[1]
    with pytest.raises(InputError, match="not a plain number"):
        read(text, weights="contacts")


def test_gml_as_real_writers_have_it(read):
    text = """Creator "igraph" Version 1  # a comment
    graph [ directed 1 node [ id 1e+05 label "&#233; &amp; ]" _pos "1, 2" size Inf ]
      node [ id -2 label 007 size NaN graphics [ x 1 node [ id 9 ] ] ] node [ label "alone" ]
      edge [ source -2 target 100000 value 2 ] edge [ source -2 target 100000 value 0.5 ] ]"""
    network = read(text, **BOTH)
    assert list(network.labels) == ["é & ]", "007", "alone"]
    assert shown(network) == "007>é & ]=2.5"


@pytest.mark.parametrize(
    "document",
    [
        {
            "nodes": [{"name": "a"}, {"name": "b"}],
            "links": [{"source": 1, "target": 0, "value": 3}],
        },
        {"nodes": [{"id": "a"}, {"id": "b"}], "edges": [{"from": "b", "to": "a", "weight": 3}]},
        {"graph": {"nodes": {"a": {}, "b": {}}, "edges": [["b", "a", 3]]}},
        {
            "options": {"type": "directed"},
            "nodes": [{"key": "a"}, {"key": "b"}],
            "edges": [{"source": "b", "target": "a", "attributes": {"weight": 3}}],
        },
        [
            {"data": {"id": "61", "name": "a"}},
            {"data": {"id": "62", "name": "b"}},
            {"data": {"id": "63", "source": "62", "target": "61", "weight": 3}},
        ],
        [{"source": "b", "target": "a", "weight": 3}],
    ],
)
def test_json_dialects(read, document):
    assert shown(read(json.dumps(document), **BOTH)) == "b>a=3"


def test_dot_chains_groups_ports_and_defaults(read):
    text = """/* a -> z */ strict digraph "G" { rankdir=LR; edge [weight=2]
      a:n -> {b; "c" + "d"} -> e  // a -> y
      subgraph s { edge [weight=3] e -> a [dir=both] } f [label=<x<b>y</b>>] b -> f }"""
    assert shown(read(text, **BOTH)) == "a>b=2 a>cd=2 a>e=3 b>e=2 b>f=2 cd>e=2 e>a=3"


def test_gdf_quotes_and_undeclared_ends(read):
    text = (
        "nodedef>name VARCHAR,label VARCHAR\n1,'Ng, Bo'\n2,O'Neil\n"
        "edgedef>node1 VARCHAR,node2 VARCHAR,Weight DOUBLE,directed BOOLEAN\n1,2,2,true\n2,3,,false"
    )
    assert shown(read(text, **BOTH)) == "Ng, Bo>O'Neil=2 O'Neil>3=1 3>O'Neil=1"


def test_netzschleuder_escapes_quotes_with_a_backslash(read):
    tables = {
        "edges.csv": '# source, target, weight, note\n0,1,2,"a \\"b\\", c"\n1,2,3,d\n',
        "nodes.csv": '# index, name\n0,"Al \\"Ace\\",\nJr"\n1,Bo\n2,Cy\n3,Di\n',
        "gprops.csv": "# prop_name, value\n",
    }
    network = read(zipped(tables), **BOTH)
    assert shown(network) == "0>1=2 1>2=3"
    assert network.attributes.of_nodes() == {"name": ['Al "Ace",\nJr', "Bo", "Cy", "Di"]}


def test_a_repeated_id_is_a_doubt(read):
    assert "same id, such as 'a'" in read(graphml(nodes("aba"))).doubts[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (graphml(nodes("a") + "\n" + edge("ab")), "line 2: an edge ends at 'b'"),
        (graphml(nodes("a") + "<hyperedge/>"), "hyperedge"),
        (gexf("<nodes><node/></nodes>"), "no id"),
        ("graph [ node [ id 1 ]", "truncated"),
        ("graph [ node [ id 1 ]\nedge [ source 1 ] ]", "line 2: an edge lacks"),
        ('{"rows": []}', "not node-link or Cytoscape"),
        ("graph { a } graph { b }", "more than one graph"),
        ("<!DOCTYPE html><html></html>", "an HTML page"),
        ('<?xml version="1.0"?><graph xmlns="http://www.cs.rpi.edu/XGMML"/>', "XGMML"),
        (b"\x80\x04\x95", "pickle"),
        ("⛾ gt\x01", "graph-tool.*save it as"),
    ],
)
def test_a_bad_file_names_its_fault(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_igraphs_numeric_names_have_no_point(tmp_path):
    graph = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": [101, 2.5, 123456789012]})
    graph.write_graphml(str(path := tmp_path / "a.graphml"))
    assert siree.read_network(path).labels == ["101", "2.5", "123456789012"]
