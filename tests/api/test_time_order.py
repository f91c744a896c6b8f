import pandas as pd
import pytest

import siree

# bo meets cy before ann meets bo, so nothing passes from ann to cy.
ROWS = pd.DataFrame(
    {"time": [1, 2, 3, 4], "i": ["bo", "ann", "bo", "di"], "j": ["cy", "bo", "di", "ed"]}
)
MODEL = siree.SIR(transmission=1, infectious_period=1e12, seeds=["ann"], start=0)

pytestmark = pytest.mark.filterwarnings("ignore:.*still going when the recording ended")


@pytest.fixture
def timed():
    return siree.read_network(ROWS, timed=True)


def test_outbreaks_follow_the_order_and_say_when_the_recording_cuts_them_short(timed):
    with pytest.warns(siree.SireeWarning, match="100% of the outbreaks were still going"):
        result = siree.simulate(timed, MODEL, runs=10)
    assert result.probabilities == {"bo": 1, "cy": 0, "ann": 1, "di": 1, "ed": 1}
    assert result.to_dict()["unfinished"] == 1
    assert result.time_course().susceptible.iloc[-1] == pytest.approx(1 / 5)


def test_plans_are_made_and_compared_in_time_order(timed):
    plan = siree.contain(timed, MODEL, 1, remove="nodes", candidates=["cy", "ed"], effort=1)
    assert plan.nodes == ["ed"]
    assert plan.apply(as_network=True).contacts.time.tolist() == [1, 2, 3]
    found = siree.compare(timed, MODEL, {"ours": plan, "theirs": ["cy"]}, value=["cy", "ed"])
    assert found.to_frame().benefit.tolist() == [0.5, 0]


def test_seeds_in_time_order_have_no_bound(timed):
    model = siree.SIR(transmission=1, infectious_period=1e12, start=0)
    best = siree.choose_seeds(timed, model, 1, effort=1)
    assert (best.simulated_after, best.upper_bound) == (1, None)


def test_what_has_no_meaning_in_time_order_names_the_alternative(timed):
    with pytest.raises(siree.InputError, match="use `simulate`"):
        siree.predict(timed, MODEL)
    with pytest.raises(siree.InputError, match="without --timed"):
        siree.promote(timed, MODEL, 1)
