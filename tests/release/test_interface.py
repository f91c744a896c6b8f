"""A program written against an earlier release sees what it saw then, and perhaps more."""

import dataclasses
import json
from pathlib import Path

import networkx as nx
import pytest

import siree
from helpers import observe

RECORDED = {
    folder.name: json.loads((folder / "recorded.json").read_text())
    for folder in sorted(Path(__file__).with_name("stored").glob("format_*"))
}
# These choose better plans or work faster, and leave the meaning of every value as it was.
NEW_DEFAULTS = {"strategy", "threads"}

pytestmark = pytest.mark.filterwarnings("ignore::siree.SireeWarning")
each_release = pytest.mark.parametrize("release", RECORDED)


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_includes(now, then):
    """Keys may have been added after the old ones."""
    if isinstance(then, dict):
        assert list(now)[: len(then)] == list(then)
        for key in then:
            assert_includes(now[key], then[key])
    elif isinstance(then, list):
        for new, old in zip(now, then, strict=True):
            assert_includes(new, old)
    else:
        assert now == (pytest.approx(then, rel=1e-7) if isinstance(then, float) else then)


@pytest.mark.parametrize("line", observe.COMMANDS + observe.LATER_COMMANDS + observe.THIRD_COMMANDS)
def test_commands_give_the_same_values(line):
    now, earlier = observe.run(line), [seen[line] for seen in RECORDED.values() if line in seen]
    assert earlier
    for then in earlier:
        assert_includes(now, then)


@each_release
@pytest.mark.parametrize("line", observe.LOOSE_COMMANDS)
def test_commands_that_sample_give_the_same_keys_and_meanings(line, release):
    now, then = observe.run(line), RECORDED[release][line]
    assert list(now.get("csv", ()))[: len(then.get("csv", ()))] == list(then.get("csv", ()))
    now, then = now["json"], then["json"]
    assert set(now) >= set(then)
    assert now.get("prevalence_before") == pytest.approx(then.get("prevalence_before"))
    key = "prevalence"
    if "edges" in then:
        key = "simulated_gain"
        assert now[key] > then[key] - 6 * then["standard_error"]
        # Today's plan may differ, so the values are compared on the edges that were chosen then.
        Path("then.csv").write_text("from,to\n" + "".join(f"{i},{j}\n" for i, j in then["edges"]))
        now = observe.run(f"{line} --candidates then.csv")["json"]
        assert sorted(now["edges"]) == sorted(then["edges"])
        assert now["prevalence_after"] == pytest.approx(then["prevalence_after"])
    assert now[key] == pytest.approx(then[key], abs=6 * then["standard_error"])
    assert now["standard_error"] == pytest.approx(then["standard_error"], rel=0.15)


@each_release
def test_every_flag_remains(release):
    now = observe.flags()
    for name, flags in RECORDED[release]["flags"].items():
        assert set(now[name]) >= set(flags)


@each_release
def test_arguments_keep_their_names_places_and_defaults(release):
    now, then = observe.signatures(), RECORDED[release]["signatures"]
    for name in then:
        if name not in observe.NEVER_BUILT:
            assert_same_arguments(now[name], then[name])


def assert_same_arguments(now, then):
    then = {key: value for key, value in then.items() if not key.startswith("_")}
    positional = [key for key, (kind, _) in then.items() if kind != "KEYWORD_ONLY"]
    assert list(now)[: len(positional)] == positional
    for key, (kind, default) in now.items():
        if key not in then:
            assert default != "required"
        elif then[key][1] == "required":  # it may have become optional
            assert kind == then[key][0]
        elif key not in NEW_DEFAULTS:
            assert [kind, default] == then[key]
    assert set(now) >= set(then)


@each_release
def test_results_keep_their_fields(release):
    assert_includes(observe.library(), RECORDED[release]["library"])


def test_the_result_classes_are_where_they_were():
    from siree.api import Confirmation, Prediction, Promotion, Simulation

    for kind in (Confirmation, Prediction, Promotion, Simulation):
        assert kind is getattr(siree, kind.__name__)


@pytest.mark.filterwarnings("ignore:the equations give")
def test_results_are_still_dataclasses():
    graph, model = nx.karate_club_graph().edges, siree.SIR(transmission=0.2)
    for result, names in [
        (siree.predict(graph, model), ["prevalence"]),
        (siree.simulate(graph, model), ["prevalence", "standard_error", "runs"]),
        (siree.promote(graph, model, 2, "lei"), ["edges", "prevalence_before", "prevalence_after"]),
    ]:
        assert [f.name for f in dataclasses.fields(result) if f.name[0] != "_"] == names
        values = dataclasses.asdict(result)
        assert [values[name] for name in names] == [getattr(result, name) for name in names]
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(result, names[0], None)
