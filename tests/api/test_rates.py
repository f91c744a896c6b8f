import pickle
from dataclasses import replace

import networkx as nx
import pytest
from matplotlib.figure import Figure

import siree
from siree import SIR, InputError

TREE, MODEL = nx.balanced_tree(2, 3), SIR(transmission=0.2, seeds=[0])


@pytest.mark.parametrize("function", [siree.simulate, siree.predict])
@pytest.mark.parametrize("option", ["transmission", "r0", "beta"])
def test_each_rate_gives_what_it_would_alone(function, option):
    rates, group = [0.6, 0.1, 0.3], {node: node % 2 for node in TREE}
    curve = function(TREE, MODEL, **{option: iter(rates)}, value=iter([3, 4]), group=group)
    alone = [
        function(TREE, replace(MODEL, **{option: rate}), value=[3, 4], group=group)
        for rate in rates
    ]
    table = curve.to_frame()
    assert table[option].tolist() == pytest.approx(rates)
    assert table.prevalence.tolist() == [result.prevalence for result in alone]
    assert ("standard_error" in table) == (function is siree.simulate)
    assert curve.by_group().reached.tolist()[-2:] == alone[-1].by_group().reached.tolist()
    assert str(pickle.loads(pickle.dumps(curve))) == str(curve)
    assert "1 known seed" in curve._repr_html_()
    (line,) = curve.plot(Figure().subplots()).lines
    assert line.get_xydata().tolist() == sorted(
        map(list, zip(rates, table.prevalence, strict=True))
    )


def test_progress_counts_all_the_rates():
    calls = []
    siree.simulate(TREE, MODEL, beta=[0.1, 0.2], runs=10, progress=lambda *c: calls.append(c))
    assert calls == [(10, 20), (20, 20)]


@pytest.mark.parametrize(
    ("rates", "cause"),
    [
        ({"beta": []}, "at least one"),
        ({"beta": [1], "r0": [1]}, "not both"),
        ({"beta": [3]}, "most"),
    ],
)
def test_bad_rates_name_their_cause(rates, cause):
    with pytest.raises(InputError, match=cause):
        siree.simulate(TREE, MODEL, **rates)


def test_a_comparison_has_curves_only_over_four_rates_of_one_model():
    def plotted(model, **rates):
        plans = {"near": [1], "far": [14]}
        result = siree.compare(TREE, model, plans, action="remove-nodes", runs=100, **rates)
        return pickle.loads(pickle.dumps(result)).plot(Figure().subplots())

    curves = plotted(MODEL, beta=[0.8, 0.2, 0.4, 2])
    assert not curves.patches
    assert curves.get_xlabel() == "beta"
    assert curves.lines[0].get_xdata().tolist() == [0.2, 0.4, 0.8, 2]
    assert [line.get_ydata()[-1] for line in curves.lines] == [7, 1]
    assert len(plotted(MODEL, beta=[0.2, 0.4, 0.8]).patches) == 6
    assert len(plotted([MODEL, replace(MODEL, recovery=1)], beta=[0.2, 0.4]).patches) == 8
