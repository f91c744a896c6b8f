import pytest
import yaml

from helpers.places import ROOT
from support import sizing, strategies
from support.networks import described
from support.settings import SCHEMA, SettingsError, checked

DEFAULTS = yaml.safe_load((ROOT / "config.yaml").read_bytes())


def with_network(**entry):
    return {"networks": DEFAULTS["networks"] | {"mine": entry}}


def test_the_schema_and_the_defaults_have_the_same_keys():
    assert set(SCHEMA["properties"]) == set(DEFAULTS)
    for key, rule in SCHEMA["properties"].items():
        assert rule.get("default", DEFAULTS[key]) == DEFAULTS[key]


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        ("seed_fraction", "1e-3", 0.001),
        ("runs", 1e4, 10_000),
        ("rng_seed", 2**64 + 1, 2**64 + 1),
        ("betas", ["1", "0.5"], [0.5, 1.0]),
        ("betas", 0.5, [0.5]),
        ("real_networks", "jazz, web-EPA", ["jazz", "web-EPA"]),
        ("mirror", "null", None),
    ],
)
def test_values_as_people_type_them(key, typed, meant):
    assert repr(checked(DEFAULTS | {key: typed})[key]) == repr(meant)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"recovery": 1.5}, "recovery: 1.5 is greater"),
        ({"recovery": "nan"}, "recovery"),
        ({"recovery": 0.8}, "betas: β = 2 with recovery 0.8"),
        ({"runs": 10.5}, "runs"),
        ({"mirror": "http://ann:se/same@127.0.0.1"}, "mirror: in a password(?!.*same)"),
        (with_network(url="ftp://ann:sesame@127.0.0.1/a"), r"url: 'ftp://ann:\*\*\*@"),
        ({"betas": []}, "betas"),
        ({"betas": [2]}, "betas: Figure 2"),
        ({"real_networks": ["jaz"]}, "did you mean jazz"),
        ({"real_networks": ["../up"]}, "not a name"),
        (with_network(flie="a.csv"), r"networks.mine.flie: no such key \(did you mean file"),
        (with_network(file="a.csv", url="http://127.0.0.1/a"), "exactly one"),
        (with_network(file="a.csv", exponent=2), "exponent does not apply"),
        (with_network(nodes=10, exponent=2, min_degree=2, max_degree=10), "max_degree < nodes"),
        (with_network(file="a.csv", weights="calls"), "networks.mine.weights"),
        (with_network(file="a.csv", nodes="staff.csv"), "a file of nodes is `node_table`"),
        (with_network(nodes=10), "networks.mine: 'exponent'"),
        (with_network(file="absent.csv") | {"real_networks": ["mine"]}, "networks.mine.file"),
        (
            {"networks": DEFAULTS["networks"] | {"jazz": {"file": "a"}}},
            "the catalogue has this name",
        ),
    ],
)
def test_a_bad_setting_is_named(change, cause):
    with pytest.raises(SettingsError, match=cause):
        described(checked(DEFAULTS | change))


@pytest.mark.parametrize(
    ("name", "typed", "cause"),
    [
        ("LEI", "mine.py:choose", "have a line of this name"),
        ("_mine", "mine.py:choose", "left out of the legends"),
        ("mine", "mine.py", "not a file and a function"),
        ("mine", "absent.py:choose", "no file absent.py"),
        ("mine", "mine.py:choose", r"never closed \(helper.py, line 1"),
    ],
)
def test_a_bad_strategy_is_named(name, typed, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text("from helper import choose")
    (tmp_path / "helper.py").write_text("choose = (")
    with pytest.raises(SettingsError, match=f"strategies.{name}: .*{cause}"):
        strategies.described(checked(DEFAULTS | {"strategies": {name: typed}}))


def test_large_networks_are_split_finely_and_ask_for_more():
    betas = DEFAULTS["betas"]
    for size, jobs in {sizing.Size(200, 500, 100): 1, sizing.Size(10**5, 10**6, 10**4): 22}.items():
        batches = [sizing.batch(betas, name) for name in sizing.batches(22, size.planning())]
        assert len(batches) == jobs
        assert sorted(beta for batch in batches for beta in batch) == betas
    small, large = sizing.Size(200, 500), sizing.Size(10**6, 10**7)
    assert sizing.megabytes(small, 1) < sizing.megabytes(small, 2) < sizing.megabytes(large, 1)
    assert sizing.minutes(1, 1) < sizing.minutes(1, 2) < sizing.minutes(1000, 1)
