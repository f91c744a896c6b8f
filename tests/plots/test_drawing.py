import io
import itertools

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import siree
from helpers.graphs import LOOPS
from siree import SIR, InputError

SEEDED = SIR(transmission=0.3, seeds=[0])
PLACES = {node: (10.0 * node, 60.0 + node % 2) for node in range(4)}


@pytest.fixture
def ax():
    """Whatever a test draws must render too."""
    axes = Figure().add_subplot()
    yield axes
    axes.figure.savefig(io.BytesIO(), dpi=30)


def points(ax):
    marks = [each for each in ax.collections if not each.get_label().startswith("_")]
    return {each.get_label(): sorted(map(tuple, each.get_offsets().tolist())) for each in marks}


def places(ax):
    return sorted(itertools.chain(*points(ax).values()))


def path_with(attributes):
    graph = nx.path_graph(4)
    nx.set_node_attributes(graph, {node: attributes(*place) for node, place in PLACES.items()})
    return graph


@pytest.mark.parametrize(
    "attributes",
    [
        lambda x, y: {"x": x, "y": y},
        lambda x, y: {"X": str(x), "Y": str(y)},
        lambda x, y: {"Latitude": y, "Longitude": x},
        lambda x, y: {"pos": np.array([x, y, 7])},
        lambda x, y: {"pos": f"{x},{y}!"},
        lambda x, y: {"_pos": f"array([{x:e}, {y}])"},
        lambda x, y: {"x": "left", "y": 1, "pos": (x, y)},
    ],
)
def test_coordinates_come_from_attributes(ax, attributes):
    siree.simulate(path_with(attributes), SEEDED).draw(ax)
    assert places(ax) == list(PLACES.values())


@pytest.mark.parametrize(
    ("write", "name", "attributes"),
    [
        (nx.write_gml, "a.gml", lambda x, y: {"graphics": {"x": x, "y": y}}),
        (nx.write_gexf, "a.gexf", lambda x, y: {"viz": {"position": {"x": x, "y": y, "z": 0}}}),
    ],
)
def test_coordinates_come_from_files(ax, tmp_path, write, name, attributes):
    write(path_with(attributes), tmp_path / name)
    siree.simulate(tmp_path / name, SEEDED).draw(ax)
    assert places(ax) == list(PLACES.values())


def test_a_table_of_nodes_gives_a_map_in_proportion(ax):
    table = {node: {"lon": x, "lat": y} for node, (x, y) in PLACES.items()}
    siree.simulate(nx.path_graph(4), SIR(transmission=0.3, seeds=[0], nodes=table)).draw(ax)
    assert places(ax) == list(PLACES.values())
    assert ax.get_aspect() == pytest.approx(1 / np.cos(np.radians(60.5)))


def test_given_positions_come_before_attributes(ax):
    graph = path_with(lambda x, y: {"pos": (y, x)})
    siree.simulate(graph, SEEDED).draw(ax, positions=PLACES | {"another": (0, 0)})
    assert places(ax) == list(PLACES.values())


@pytest.mark.parametrize(
    ("attributes", "positions"),
    [
        (lambda x, y: {"pos": (x, y)} if x else {}, None),
        (lambda x, y: {"pos": (50, 50)}, None),
        (lambda x, y: {"pos": (x, y)}, False),
    ],
)
def test_otherwise_a_layout_is_computed(ax, attributes, positions):
    siree.simulate(path_with(attributes), SEEDED).draw(ax, positions=positions)
    assert len(set(places(ax))) == 4
    assert np.abs(places(ax)).max() < 2


@pytest.mark.parametrize(
    ("positions", "message"),
    [
        ({0: (0, 0)}, "no entry for node 1"),
        (PLACES | {2: (0, np.nan)}, "node 2 must be two finite numbers"),
        (PLACES | {2: 5}, "node 2 must be two finite numbers"),
        (list(PLACES.values()), "must map each node"),
    ],
)
def test_bad_positions_are_named(ax, positions, message):
    with pytest.raises(InputError, match=message):
        siree.simulate(nx.path_graph(4), SEEDED).draw(ax, positions=positions)


def test_before_and_after_share_a_layout_and_a_scale_that_spans_the_data(ax):
    plan = siree.contain(LOOPS, SIR(transmission=0.05, seeds=[0]), 1, "ring", remove="nodes")
    before, after = plan.draw(ax, after=True)
    assert before is ax
    assert ax.figure.axes == [before, after]
    assert places(before) == places(after)
    assert list(points(before)) == ["node", "seed"]
    assert list(points(after)) == ["node", "seed", "removed node"]
    others = [node for node in LOOPS if node != 0]
    lowest = min(plan.probabilities_after[node] for node in others if node not in plan.nodes)
    highest = max(plan.probabilities_before[node] for node in others)
    assert after.child_axes[0].get_ylim() == pytest.approx((lowest, highest))


def test_three_axes_are_too_many():
    with pytest.raises(InputError, match="one or two axes"):
        siree.contain(LOOPS, SEEDED, 1, "ring").draw(Figure().subplots(1, 3), after=True)


def test_new_seeds_are_marked_apart(ax):
    siree.choose_seeds(LOOPS, SEEDED, 2, "degree").draw(ax)
    counts = {kind: len(own) for kind, own in points(ax).items()}
    assert counts == {"node": 3, "seed": 1, "new seed": 2}


def test_a_dense_network_shows_its_strongest_edges(ax):
    graph = nx.complete_graph(40)
    nx.set_edge_attributes(graph, {(i, j): 1 + i + 40 * j for i, j in graph.edges}, "weight")
    network = siree.read_network(graph, weights="contacts")
    outbreaks = siree.simulate(network, SIR(transmission=1e-5, seeds=[0]))
    outbreaks.draw(ax, positions={node: (node, 0) for node in graph})
    drawn = nx.Graph([tuple(segment[:, 0]) for segment in ax.collections[0].get_segments()])
    strongest = sorted(graph.edges, key=lambda edge: -graph.edges[edge]["weight"])[:120]
    assert nx.utils.edges_equal(drawn.edges, strongest)
    assert len(drawn) == 40
    assert ax.get_title() == "the strongest 120 of 780 edges"


def test_without_weights_no_edge_is_left_out(ax):
    siree.simulate(nx.complete_graph(40), SEEDED).draw(ax)
    assert (len(ax.collections[0].get_segments()), ax.get_title()) == (780, "")
