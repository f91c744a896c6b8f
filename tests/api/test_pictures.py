import io

import networkx as nx
import numpy as np
import pytest
from matplotlib import font_manager, pyplot
from matplotlib.figure import Figure

import siree
from helpers.graphs import LOOPS
from siree import SIR, SireeWarning
from siree.plots.fonts import families_for

SEEDED = SIR(transmission=0.3, seeds=[0])

pytestmark = pytest.mark.filterwarnings("error", "ignore:the equations give a")


@pytest.fixture
def ax():
    """Whatever a test draws must render too."""
    axes = Figure().add_subplot()
    yield axes
    axes.figure.savefig(io.BytesIO(), dpi=30)


def marks(ax):
    points = [each for each in ax.collections if not each.get_label().startswith("_")]
    return {each.get_label(): len(each.get_offsets()) for each in points}


def test_the_gain_is_plotted_beside_baselines(ax):
    plan = siree.promote(LOOPS, SEEDED, 3)
    assert plan.plot(ax) is ax
    own, lei, _ = ax.lines
    assert [line.get_label() for line in ax.lines] == ["sampled", "LEI", "RD (90% of draws)"]
    assert list(own.get_ydata()) == pytest.approx([0, *plan.to_frame().cumulative_gain * 6])
    assert lei.get_ydata()[-1] == siree.promote(LOOPS, SEEDED, 3, "lei").simulated_gain * 6


def test_a_plan_is_not_its_own_baseline(ax):
    siree.contain(LOOPS, SEEDED, 1, "degree").plot(ax=ax, baselines=["Degree", "betweenness"])
    assert [line.get_label().lower() for line in ax.lines] == ["degree", "betweenness"]


def test_a_baseline_of_the_same_name_does_not_hide_the_plan(ax):
    chain, sure = nx.path_graph(4), siree.SIR(transmission=1, seeds=[0])
    plan, other = (siree.contain(chain, sure, 1, remove="nodes", candidates=[k]) for k in (1, 3))
    plan.plot(ax, baselines=[other])
    ends = {line.get_label(): line.get_ydata()[-1] for line in ax.lines}
    assert ends == {"sampled": 3, "sampled (2)": 1}


def test_a_file_that_is_named_like_the_strategy_is_still_plotted(ax, tmp_path):
    (path := tmp_path / "plan.txt").write_text("3\n")
    plan = siree.contain(nx.path_graph(4), siree.SIR(transmission=1, seeds=[0]), 1, remove="nodes")
    plan.plot(ax, baselines={"sampled": str(path)})
    assert [line.get_ydata()[-1] for line in ax.lines] == [3, 1]


def test_the_bars_hold_every_outbreak(ax):
    result = siree.simulate(nx.barabasi_albert_graph(200, 2, seed=0), SEEDED)
    bars = result.plot(ax).patches
    assert sum(bar.get_height() for bar in bars) == pytest.approx(1)
    mean = sum(bar.get_height() * bar.get_center()[0] for bar in bars)
    assert mean == pytest.approx(result.prevalence * 200, abs=1)


def test_without_axes_pyplot_gives_them():
    prediction = siree.predict(LOOPS, SEEDED)
    ax = prediction.plot()
    assert ax is pyplot.gca()
    assert list(ax.lines[1].get_ydata()) == list(prediction.time_course().infected)
    pyplot.close()


def test_a_small_network_is_drawn_whole(ax):
    model = SIR(transmission=0.3, seeds=[0], immune=[4])
    siree.contain(LOOPS, model, 1, remove="nodes").draw(ax)
    assert marks(ax) == {"node": 3, "immune": 1, "seed": 1, "removed node": 1}
    assert sorted(text.get_text() for text in ax.texts) == list("012345")


def test_a_large_network_is_drawn_around_its_seeds_and_plan(ax):
    graph = nx.barabasi_albert_graph(2000, 2, seed=0)
    plan = siree.promote(graph, SIR(transmission=0.1, seeds=[1999]), 3, "rd", check=False)
    plan.draw(ax, max_nodes=60)
    assert marks(ax) == {"node": 59, "seed": 1}
    assert len(ax.lines) == 3
    assert {text.get_text() for text in ax.texts} == set(map(str, [1999, *np.ravel(plan.edges)]))
    assert ax.get_title() == "60 of 2,000 nodes"


@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.empty_graph(5), nx.DiGraph([(0, "$x^$")])])
@pytest.mark.parametrize("max_nodes", [1, 150])
def test_odd_networks_can_be_drawn(ax, graph, max_nodes):
    network = siree.read_network(graph, directed=True)
    siree.simulate(network, SEEDED).draw(ax, max_nodes=max_nodes)
    assert sum(marks(ax).values()) == min(len(graph), max_nodes)


def test_a_letter_that_the_font_lacks_comes_from_another():
    script_g = "\N{SCRIPT SMALL G}"  # which Matplotlib's STIX has, and its default font lacks
    *_, fallback = families_for(["plain", script_g])
    font = font_manager.get_font(
        font_manager.findfont(font_manager.FontProperties(family=[fallback]))
    )
    assert font.get_char_index(ord(script_g))
    assert families_for(["plain"]) == ["sans-serif"]


def test_without_a_font_the_warning_says_which_to_install(monkeypatch):
    bundled = [font for font in font_manager.fontManager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", bundled)
    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    with pytest.warns(SireeWarning, match="Noto Sans CJK"):
        families_for(["東京"])
