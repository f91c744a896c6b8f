import pytest
import yaml

from helpers.places import ROOT
from siree.defaults import FORMATS
from support import sizing
from support.jobs import Jobs
from support.networks import Networks
from support.settings import SCHEMA, SettingsError, checked

DEFAULTS = yaml.safe_load((ROOT / "config.yaml").read_bytes())


def with_network(**entry):
    return {"networks": DEFAULTS["networks"] | {"mine": entry}}


def test_the_schema_and_the_defaults_have_the_same_keys():
    assert set(SCHEMA["properties"]) == set(DEFAULTS)
    formats = SCHEMA["properties"]["networks"]["additionalProperties"]["properties"]["format"]
    assert tuple(formats["enum"]) == FORMATS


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
        ({"betas": []}, "betas"),
        ({"betas": [2]}, "betas: Figure 2"),
        ({"real_networks": ["jaz"]}, "did you mean jazz"),
        ({"real_networks": ["../up"]}, "not a name"),
        (with_network(flie="a.csv"), r"networks.mine.flie: no such key \(did you mean file"),
        (with_network(file="a.csv", url="http://127.0.0.1/a"), "exactly one"),
        (with_network(file="a.csv", exponent=2), "exponent does not apply"),
        (with_network(nodes=10, exponent=2, min_degree=2, max_degree=10), "max_degree < nodes"),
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
        Networks(checked(DEFAULTS | change))


def test_large_networks_are_split_finely_and_ask_for_more():
    big = with_network(nodes=100_000, exponent=2.5, min_degree=2, max_degree=300)
    settings = checked(DEFAULTS | big | {"real_networks": ["mine"]})
    jobs = Jobs(settings, Networks(settings))
    batches = jobs.gains("mine")
    assert [batch["experiment"]["betas"] for name, batch in batches.items() if "lei" in name] == [
        [beta] for beta in settings["betas"]
    ]
    assert {"dp", "ecp", "rd"} < set(batches)
    assert len(jobs.gains("G1")) == 2
    small, large = sizing.Size(200, 500), sizing.Size(10**6, 10**7)
    assert sizing.megabytes(small, 1) < sizing.megabytes(small, 2) < sizing.megabytes(large, 1)
    assert sizing.minutes(1, 1) < sizing.minutes(1, 2) < sizing.minutes(1000, 1)
