"""A user's study, from its configuration to its results."""

import base64
import inspect
import json

import pandas as pd
import pytest
import yaml

import siree
from helpers.project import Project
from support import networks, studies
from support.arguments import arguments_of
from support.settings import SettingsError, checked

pytestmark = pytest.mark.xdist_group("studies")

MINE = "def choose(graph, model, budget, rng): return sorted(graph)[-budget:]\n"
CONTACTS = "t,i,j\n" + "".join(f"{t},n{t % 5},n{(t + 1) % 5}\n" for t in range(200))
DOSES = {
    "action": "remove-nodes",
    "networks": ["ward", "world"],
    "strategies": {"my own": "idea.py:choose", "degree": "degree"},
    "settings": {"infectious_period": 3, "seed_count": 1, "runs": 200, "rng": 5},
    "vary": {"transmission": [0.6, 0.2], "budget": [1, 2]},
}
NETWORKS = {
    "ward": {"file": "ward.csv", "timed": True, "time_column": "t"},
    "world": {"generator": "gnm_random_graph", "arguments": {"n": 20, "m": 18}, "draws": 3},
}


def prepare(folder, networks=None, **changes):
    (folder / "idea.py").write_text(MINE)
    (folder / "ward.csv").write_text(CONTACTS)
    config = {"networks": NETWORKS | (networks or {}), "studies": {"doses": DOSES | changes}}
    (folder / "own.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    return config


@pytest.fixture(scope="module")
def studied(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("studies") / "my project")
    prepare(project.folder)
    project.run("studies", "own.yaml")
    return project


def test_the_rows_are_those_of_compare(studied):
    rows = pd.read_csv(studied.folder / "results/studies/doses.csv")
    assert rows.groupby("network").draw.max().to_dict() == {"ward": 1, "world": 3}
    assert rows.query("network == 'world'").groupby("draw").prevalence.sum().is_unique
    ward = siree.read_network(studied.folder / "ward.csv", timed=True, time_column="t")
    model = siree.SIR(transmission=0.6, infectious_period=3, seed_count=1)
    plans = {"my own": ["n3", "n4"], "degree": "degree"}
    direct = siree.compare(ward, model, plans, action="remove-nodes", budget=2, runs=200, rng=5)
    assert set(rows) == {"network", "draw", "budget", *direct.to_frame()}
    pd.testing.assert_frame_equal(
        rows.loc[2:3, list(direct.to_frame())].reset_index(drop=True), direct.to_frame()
    )


def test_the_page_shows_the_figure_and_the_table_with_their_provenance(studied):
    results = studied.results()
    page = results["studies.html"].decode()
    assert base64.b64encode(results["studies/doses.png"]).decode() in page
    assert results["studies/doses.html"].decode() in page
    assert "seed count = 1" in page
    assert b"transmission & budget & strategy & ward & world" in results["studies/doses.tex"]
    provenance = json.loads(results["provenance/studies/doses.json"])
    assert set(provenance["datasets"]) == {"ward", "world"}
    assert "studies/doses/ward/my_own/1of1" in provenance["steps"]


def test_a_change_plans_again_only_for_what_it_affects(studied, tmp_path):
    project = Project(tmp_path / "copy", like=studied)

    def planned():
        return {part.split("/", 2)[2] for part in project.planned("studies", "own.yaml")}

    judged = {"ward/1of1", "world/1of1"}
    prepare(project.folder, strategies=DOSES["strategies"] | {"siree": "sampled"})
    assert planned() == judged | {"ward/siree/1of1", "world/siree/1of1"}
    prepare(project.folder, vary=dict(reversed(DOSES["vary"].items())))
    config = yaml.safe_load((project.folder / "own.yaml").read_text())
    config["studies"]["doses"]["networks"].append("karate-club")
    (project.folder / "own.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    assert planned() == {"karate-club/1of1", "karate-club/my_own/1of1"}
    prepare(project.folder)
    project.edit("idea.py", "[-budget:]", "[:budget]")
    assert planned() == judged | {"ward/my_own/1of1", "world/my_own/1of1"}


def test_a_study_varies_the_clock_and_warns_once_in_each_job(fresh):
    settings = DOSES["settings"] | {"transmission": 0.6, "budget": 2, "efficacy": 0.9, "trigger": 2}
    vary = {"deadline": [4, 40], "delay": [0, 3]}
    prepare(fresh.folder, settings=settings, vary=vary, strategies=["degree"])
    printed = fresh.run("study_doses", "own.yaml")
    assert printed.count("degree cannot take into account the deadline") == len(DOSES["networks"])
    rows = pd.read_csv(fresh.folder / "results/studies/doses.csv").query("network == 'ward'")
    ward = siree.read_network(fresh.folder / "ward.csv", timed=True, time_column="t")
    options = {key: settings[key] for key in ("budget", "efficacy", "trigger", "runs", "rng")}
    assert rows.prevalence.nunique() > 2
    for row in rows.itertuples():
        model = siree.SIR(
            transmission=0.6, infectious_period=3, seed_count=1, deadline=row.deadline
        )
        with pytest.warns(siree.SireeWarning):
            direct = siree.compare(
                ward, model, ["degree"], action="remove-nodes", delay=row.delay, **options
            )
        assert direct.to_columns()["prevalence"] == [pytest.approx(row.prevalence)]


def test_a_generated_network_stands_in_the_papers_lists_with_its_isolated_nodes(fresh):
    own = {"synthetic_networks": ["world"], "networks": {"world": NETWORKS["world"]}}
    (fresh.folder / "own.yaml").write_text(yaml.safe_dump(own))
    fresh.run("table1", "fig3", "edge_lists", "own.yaml")
    assert b"world,20,18," in fresh.results()["tables/table1.csv"]
    assert b"world," in fresh.results()["figures/fig3.csv"]
    world = siree.read_network(fresh.folder / "results/networks/world.csv").to_networkx()
    assert (len(world), min(degree for _, degree in world.degree)) == (20, 0)


def described(config):
    settings = checked(config)
    return studies.described(settings, networks.described(settings))["studies/doses"]


def with_settings(**settings):
    return {"settings": DOSES["settings"] | settings}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"action": "remove-node"}, "action: 'remove-node' is not one of"),
        ({"action": "add-edges"}, "action: edges cannot be added to ward"),
        ({"strategies": ["degre"]}, r"strategies.degre: .*did you mean degree"),
        ({"strategies": ["lei"]}, "strategies.lei: 'lei' is not one of"),
        ({"strategies": {"a": "idea.py:chose"}}, "strategies.a: idea.py has no function chose"),
        ({"strategies": {"a b": "sampled", "a_b": "sampled"}}, "strategies: two names"),
        (with_settings(recovry=1), r"settings.recovry: no such key \(did you mean recovery"),
        (with_settings(recovery=0.5), "settings.infectious_period: give either recovery or"),
        (with_settings(r0=2), "settings.r0: give either transmission or r0"),
        (with_settings(budget=2), "vary.budget: it is under settings too"),
        (with_settings(latent_period="soon"), "settings.latent_period: the latent period"),
        (with_settings(nodes="absent.csv"), "settings.nodes: no file absent.csv"),
        (with_settings(effort="much"), "settings.effort: 'much' is not of type"),
        ({"action": "rank-nodes"}, "settings.seed_count: rank-nodes takes no such setting"),
        ({"measures": ["degree"]}, "measures: remove-nodes takes strategies"),
        ({"settings": {}}, "settings: give an infectious_period"),
        ({"vary": {"transmission": [0.5, 2], "budget": [1]}}, "vary.transmission: .* not 2"),
        ({"vary": {"r0": [1], "budget": [1.5]}}, "vary.budget: .* whole number"),
        ({"vary": {"r0": [1], "budget": []}}, "vary.budget: "),
        ({"vary": {"r0": [1]}}, "settings: give a budget"),
        ({"vary": {"budget": [1]}}, "settings: give one of transmission"),
    ],
)
def test_a_mistake_in_a_study_is_named(change, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SettingsError, match=f"studies.doses.{cause}"):
        described(prepare(tmp_path, **change))


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({"generator": "path_grap"}, r"generator: .*did you mean path_graph"),
        ({"generator": "path_graph", "arguments": {"m": 3}}, "arguments: .* takes n, "),
        ({"generator": "path_graph", "arguments": {"n": 3}, "draws": 2}, "draws: .*the same"),
        ({"file": "ward.csv", "draws": 2}, " draws does not apply"),
    ],
)
def test_a_mistake_in_a_generator_is_named(entry, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SettingsError, match=f"networks.world.{cause}"):
        described(prepare(tmp_path, {"world": entry}))


def test_a_table_of_nodes_is_tracked_and_left_to_the_jobs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "staff.csv").write_text("id,worth\nn1,5\n")
    config = prepare(tmp_path, **with_settings(nodes="staff.csv", node_column="id"))
    assert described(config)["question"]["files"] == [networks.tracked("staff.csv")]


def test_values_from_the_command_line_get_their_types(tmp_path, monkeypatch):
    """--config delivers all that is nested as text."""
    monkeypatch.chdir(tmp_path)
    config = prepare(tmp_path, **with_settings(immune=["007"], among=["007", "8"], start=1e-3))
    as_text = yaml.load(yaml.safe_dump(config, sort_keys=False), yaml.BaseLoader)
    assert repr(described(as_text)) == repr(described(config))
    assert checked(as_text)["networks"]["world"] == NETWORKS["world"]
    assert described(config)["question"]["settings"]["among"] == ["007", "8"]


@pytest.mark.parametrize("name", ["SIR", "compare", "node_influence", "read_network"])
def test_the_configuration_knows_every_argument_of_the_library(name):
    parameters = inspect.signature(getattr(siree, name)).parameters.values()
    named = {each.name for each in parameters if each.kind == each.KEYWORD_ONLY}
    assert set(arguments_of(name)) == named - {"_sources"}
