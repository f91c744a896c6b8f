"""Writes a NetworkX graph in each structured format: by another library, wherever one can.

The graph's nodes are 0, 1, 2 and so on, and each edge has a `weight`.
"""

import csv
import io
import json
import tempfile
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import igraph
import networkx as nx
import numpy as np
import scipy.io
import scipy.sparse


class Format(NamedTuple):
    suffix: str
    write: Callable  # takes the graph, labelled
    label: Callable = "0{} é,'".format
    direction: bool = True  # whether it holds that
    order: bool = True  # whether it lists the nodes in order

    def content(self, graph):
        labelled = type(graph)()
        labelled.add_nodes_from(map(self.label, graph))
        labelled.add_weighted_edges_from(
            (self.label(a), self.label(b), weight) for a, b, weight in graph.edges(data="weight")
        )
        content = self.write(labelled)
        return content.encode() if isinstance(content, str) else content


def saved(save, *arguments, **options):
    save(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def _from_one(node):
    return str(node + 1)


def _by_networkx(write, graph):
    return saved(lambda file: write(graph, file))


def _by_igraph(kind, graph):
    converted = igraph.Graph(
        len(graph),
        list(nx.convert_node_labels_to_integers(graph).edges),
        graph.is_directed(),
        vertex_attrs={"name": list(graph)},
        edge_attrs={"weight": [weight for *_, weight in graph.edges(data="weight")]},
    )
    with tempfile.TemporaryDirectory() as folder:
        converted.write(str(path := Path(folder) / "graph"), kind)
        return path.read_bytes()


def _sparse(graph):
    return scipy.sparse.csr_array(nx.to_numpy_array(graph))


def _lines(*rows):
    return "".join(f"{' '.join(map(str, row))}\n" for row in rows)


def _numbered(graph):
    return nx.convert_node_labels_to_integers(graph, first_label=1).edges(data="weight")


def _arcs(graph):
    return _numbered(graph.to_directed())


def _pajek_matrix(graph):
    return f"*Vertices {len(graph)}\n*Matrix\n" + _lines(*nx.to_numpy_array(graph))


def _dl_matrix(graph):
    labels = ",".join(f'"{node}"' for node in graph)
    return f"DL N={len(graph)}\nLABELS:\n{labels}\nDATA:\n" + _lines(*nx.to_numpy_array(graph))


def _dl_edges(graph):
    return f"dl n={len(graph)} format=edgelist1\ndata:\n" + _lines(*_arcs(graph))


def _metis(graph):
    rows = [[x for b in graph[a] for x in (b, graph[a][b]["weight"])] for a in graph]
    return _lines([len(graph), graph.number_of_edges(), "001"], *rows)


def _dimacs(graph):
    kind = "a" if graph.is_directed() else "e"
    rows = [(kind, *edge) for edge in _numbered(graph)]
    return _lines(["c a graph"], ["p sp", len(graph), len(rows)], *rows)


def _konect(graph):
    head = ["%", "asym" if graph.is_directed() else "sym", "posweighted"]
    return _lines(head, ["%", graph.number_of_edges(), len(graph), len(graph)], *_numbered(graph))


def _csv(*rows):
    csv.writer(file := io.StringIO(), lineterminator="\n").writerows(rows)
    return file.getvalue()


def _gdf(graph):
    nodes = _csv(*((f"n{at}", node) for at, node in enumerate(graph, start=1)))
    edges = _csv(*((f"n{a}", f"n{b}", w, graph.is_directed()) for a, b, w in _numbered(graph)))
    return (
        f"nodedef> name VARCHAR,label VARCHAR\n{nodes}"
        f"edgedef> node1,node2,weight DOUBLE,directed BOOLEAN\n{edges}"
    )


def _netzschleuder(graph):
    return zipped(
        {
            "edges.csv": "# source, target, weight\n" + _csv(*graph.edges(data="weight")),
            "nodes.csv": "# index, _pos\n" + _csv(*((node, "array([1, 2])") for node in graph)),
            "gprops.csv": "# prop_name, value\n",
        }
    )


def _mat(matrix, **options):
    return saved(scipy.io.savemat, {"A": matrix, "title": "a network"}, **options)


_PLAIN = "v{}".format
FORMATS = {
    "GraphML": Format("graphml", partial(_by_networkx, nx.write_graphml)),
    "GraphML by igraph": Format("graphml", partial(_by_igraph, "graphml")),
    "GEXF": Format("gexf", partial(_by_networkx, nx.write_gexf)),
    "GML": Format("gml", partial(_by_networkx, nx.write_gml)),
    "GML by igraph": Format("gml", partial(_by_igraph, "gml")),
    "Pajek": Format("net", partial(_by_networkx, nx.write_pajek)),
    "Pajek by igraph": Format("net", partial(_by_igraph, "pajek")),
    "Pajek matrix": Format("net", _pajek_matrix, _from_one),
    "DOT": Format("dot", partial(_by_igraph, "dot")),
    "LGL": Format("lgl", partial(_by_igraph, "lgl"), _PLAIN, direction=False, order=False),
    "node-link": Format("json", lambda graph: json.dumps(nx.node_link_data(graph))),
    "adjacency JSON": Format("json", lambda graph: json.dumps(nx.adjacency_data(graph))),
    "Cytoscape": Format("cyjs", lambda graph: json.dumps(nx.cytoscape_data(graph))),
    "Matrix Market": Format("mtx", lambda g: saved(scipy.io.mmwrite, _sparse(g)), _from_one),
    "Matrix Market array": Format(
        "mtx", lambda graph: saved(scipy.io.mmwrite, nx.to_numpy_array(graph)), _from_one
    ),
    "npy": Format("npy", lambda graph: saved(np.save, nx.to_numpy_array(graph)), str),
    "dense npz": Format("npz", lambda graph: saved(np.savez, nx.to_numpy_array(graph)), str),
    "csr npz": Format("npz", lambda graph: saved(scipy.sparse.save_npz, _sparse(graph)), str),
    "coo npz": Format("npz", lambda g: saved(scipy.sparse.save_npz, _sparse(g).tocoo()), str),
    "sparse mat": Format("mat", lambda graph: _mat(_sparse(graph)), _from_one),
    "dense mat": Format(
        "mat", lambda g: _mat(nx.to_numpy_array(g), do_compression=True), _from_one
    ),
    "DL matrix": Format("dl", _dl_matrix),
    "DL edges": Format("dl", _dl_edges, _from_one),
    "METIS": Format("graph", _metis, _from_one, direction=False),
    "DIMACS": Format("gr", _dimacs, _from_one),
    "GDF": Format("gdf", _gdf),
    "KONECT": Format("tsv", _konect, _from_one, order=False),
    "Netzschleuder": Format("csv.zip", _netzschleuder, str, order=False),
}
