"""The start as users spell it, and the limits on times."""

import io
import pickle
import warnings

import pandas as pd
import pytest

import siree

PLAIN = ["1", "2", "4"]
ISO = ["2024-03-02", "2024-03-03", "2024-03-05"]
AHEAD = [f"{day} 09:00+02:00" for day in ISO]

pytestmark = pytest.mark.filterwarnings("ignore:.*still going when the recording ended")


def chain(times, **options):
    rows = "".join(f"{time},n{k},n{k + 1}\n" for k, time in enumerate(times))
    frame = pd.read_csv(io.StringIO(f"time,source,target\n{rows}"), dtype=str)
    return siree.read_network(frame, timed=True, **options)


def outbreak(network, **model):
    usual = {"transmission": 1, "infectious_period": "99999d", "seeds": ["n1"]}
    return siree.simulate(network, siree.SIR(**usual | model), runs=200)


@pytest.mark.parametrize(
    ("times", "start", "shown"),
    [
        (["20240302", "20240303", "20240305"], "20240303", "2024-03-03 00:00:00"),
        (["20240302", "20240303", "20240305"], 20240303, "2024-03-03 00:00:00"),
        (["202403020930", "202403030930", "202403050930"], "202403030800", "2024-03-03 08:00:00"),
        (["02/03/2024", "04/03/2024", "15/03/2024"], "04/03/2024", "2024-03-04 00:00:00"),
        (["03/02/2024", "03/04/2024", "03/15/2024"], "03/04/2024 2:30 PM", "2024-03-04 14:30:00"),
        (ISO, "3 March 2024 10:00 +0100", "2024-03-03 09:00:00"),
        (["09:00", "09:30", "11:00"], "09:10", "33000"),
    ],
)
def test_a_start_may_be_spelt_as_in_the_file(times, start, shown):
    result = outbreak(chain(times), start=start)
    assert f"from {shown}" in str(result)
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


@pytest.mark.parametrize("start", ["03/04/2024", "20241303", "09:30", "soon", "2024-02-30"])
def test_a_start_that_the_file_does_not_settle_is_refused(start):
    with pytest.raises(siree.InputError, match=r"the start must be .*2024-03-0"):
        outbreak(chain(ISO), start=start)


def test_a_start_without_a_zone_is_doubted_where_the_contacts_have_offsets():
    frame = pd.DataFrame({"time": pd.to_datetime(AHEAD), "source": list("abc"), "target": "n1"})
    for network in (chain(AHEAD), siree.read_network(frame, timed=True)):
        with pytest.warns(siree.SireeWarning, match="has no zone and is taken as UTC"):
            assert "from 2024-03-03 08:00:00" in str(outbreak(network, start="2024-03-03 08:00"))


@pytest.mark.parametrize(
    ("times", "start"),
    [
        (AHEAD, "2024-03-03 08:00Z"),
        (AHEAD, "3 March 2024 8:00 UTC"),
        ([f"{day} 09:00+00:00" for day in ISO], "2024-03-03"),
        (ISO, "2024-03-03"),
    ],
)
def test_otherwise_a_start_is_not_doubted(times, start):
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*zone")
        assert "from 2024-03-03" in str(outbreak(chain(times), start=start))


@pytest.mark.parametrize(
    ("times", "model", "message"),
    [
        (PLAIN, {"start": 1e18}, "between the start and the recording is 1e.18"),
        (PLAIN, {"start": -1e18}, "at most 1,000,000,000 times"),
        (PLAIN, {"latent_period": 1e18}, "the latent period is 1e.18"),
        (PLAIN, {"latent_period": 1e18, "infectious_period": 1e18}, "as long as the recording"),
        (PLAIN, {"repeat_every": 1e18, "infectious_period": 1e19}, "repeat every is 1e.18"),
        (ISO, {"start": "9999-12-31 23:59:59.9-05:00"}, "within 1,000 years"),
        (ISO, {"start": "0001-01-01"}, "within 1,000 years"),
    ],
)
def test_a_time_beyond_the_limits_is_refused(times, model, message):
    usual = {"infectious_period": 5, "repeat_every": 7}
    if times is ISO:
        usual = {name: f"{days}d" for name, days in usual.items()}
    with pytest.raises(siree.InputError, match=message):
        outbreak(chain(times), **usual | model)


def test_times_at_the_limits_give_the_right_size():
    def size(**model):
        model = siree.SIR(
            transmission=1, seeds=["n0"], infectious_period=5, repeat_every=7, **model
        )
        return siree.simulate(chain(PLAIN), model, runs=20_000)

    for near, far in [
        (size(start=7), size(start=7 * 4e8)),
        (size(latent_period=1e4), size(latent_period=3e9)),
    ]:
        assert far.prevalence == pytest.approx(near.prevalence, abs=6 * near.standard_error)
