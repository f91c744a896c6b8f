import itertools
import math
from functools import cache

import numpy as np
import pytest

from helpers.chance import assert_counts_fit, assert_distributed_as
from helpers.places import real_data
from helpers.timed import chances, exact_outbreaks, exact_states, plain_outbreak, timed_network
from siree import SIR, read_network
from siree.core.dynamics import Dynamics
from siree.core.values import Values
from siree.planning.actions.catalogue import ACTIONS
from siree.planning.judging import judge
from siree.simulation.selection import process_of
from siree.simulation.simulator import Variants
from siree.simulation.timed.simulators import ByEvents, BySweeps

RUNS = 40_000
# Some rows share a time, so that a chain through them must not happen.
ROWS = [(2, 0, 1), (2, 1, 2), (3, 2, 3), (5, 1, 0), (5, 3, 0), (6, 1, 2), (8, 2, 3), (9, 3, 1)]
WEIGHTS = {"contacts": [1, 3, 0, 2, 0.5, 1, 4, 1], "probability": [1, 0.5, 0, 0.2, 1, 0.9, 0.3, 1]}
BITS = Values(2.0 ** np.arange(4), "bits")  # a size then says who was reached
CASES = {
    "known start": ({}, {"seeds": [0], "start": 0}),
    "start at a contact": ({}, {"seeds": [1], "start": 2}),
    "certain": ({}, {"seeds": [0], "start": 1, "transmission": 1}),
    "random start": ({}, {"seed_count": 1}),
    "two random seeds": ({}, {"seed_count": 2, "immune": [2], "start": 1}),
    "seed chances": ({}, {"seed_fraction": 0.2, "nodes": {"seed": {0: 0.7, 3: 0}}}),
    "latent": ({}, {"seed_count": 1, "latent_period": 1.5}),
    "directed": ({"directed": True}, {"seed_count": 1, "start": 0, "immune": [3]}),
    "counts": ({"weighting": "contacts"}, {"seed_count": 1, "start": 0}),
    "probabilities": ({"weighting": "probability"}, {"seeds": [0, 3], "start": 1}),
    "repeated": ({}, {"seed_count": 1, "repeat_every": 10, "transmission": 0.3}),
    "repeated with no gap": ({}, {"seeds": [3], "start": 22.5, "repeat_every": 7}),
    "repeated and latent": ({}, {"seeds": [0], "start": 0, "repeat_every": 8, "latent_period": 6}),
    "one rare contact": (
        {"weighting": "probability", "weights": [1, 0.02, 1, 1, 0, 0.03, 1, 0]},
        {"seeds": [0], "start": 0, "repeat_every": 8, "infectious_period": 100},
    ),
}


class Case:
    def __init__(self, name):
        reading, model = CASES[name]
        reading, rows = dict(reading), ROWS
        if weighting := reading.get("weighting"):
            weights = reading.pop("weights", WEIGHTS[weighting])
            rows = [(*row, weight) for row, weight in zip(ROWS, weights, strict=True)]
        self.model = SIR(**{"transmission": 0.6, "infectious_period": 4} | model)
        self.network = timed_network(rows, **reading)
        self.dynamics = Dynamics.of(self.model, self.network)
        self.tries = list(chances(rows, self.model.transmission, **reading))

    def seedings(self, without=frozenset(), added=frozenset()):
        found, seed = {}, self.dynamics.seed
        for size in range(5):
            for drawn in itertools.combinations(range(4), size):
                chance = np.where(np.isin(range(4), drawn), seed, 1 - seed).prod()
                if self.model.seed_count:
                    chance = (size == self.model.seed_count) / math.comb(4, size)
                seeds = frozenset(drawn).union(added) - without
                found[seeds] = found.get(seeds, 0) + chance
        return found

    def exact(self, removed=(), cut=(), added=()):
        removed = {*removed, *self.model.immune}
        tries = [
            (time, i, j, 0 if j in removed or {i, j} == set(cut) else chance)
            for time, i, j, chance in self.tries
        ]
        return exact_outbreaks(tries, 4, self.seedings(removed, added), self.dynamics.timing)


@cache
def exact(name):
    return Case(name).exact()


@pytest.fixture(params=["events", "sweep"])
def method(request, monkeypatch):
    def chosen(recording, variants, *_):
        if request.param == "events":
            return ByEvents(recording, variants)
        return BySweeps(recording, variants, event_work=100)

    monkeypatch.setattr("siree.simulation.timed.process.quickest", chosen)


def run(network, model, runs, values=None, **options):
    process = process_of(network, Dynamics.of(model, network), values)
    return process.run(None, runs, np.random.default_rng(0), **options)


def members(sizes):
    return (sizes[..., None] >> np.arange(4) & 1).sum(axis=-2)


@pytest.mark.parametrize("name", CASES)
def test_outbreaks_match_exact_calculation(name, method):
    case, (probabilities, unfinished) = Case(name), exact(name)
    outcomes = run(case.network, case.model, RUNS, BITS, count_hits=True)
    assert_distributed_as(outcomes.sizes[0], probabilities)
    assert_counts_fit(np.array([outcomes.unfinished]), RUNS, np.array([unfinished]))
    assert (outcomes.hits == members(outcomes.sizes)).all()


@pytest.mark.parametrize("name", ["random start", "latent", "repeated and latent", "seed chances"])
@pytest.mark.parametrize(
    ("action", "argument", "plans"),
    [
        ("remove-nodes", "removed", [[1], [], [2], [2, 3]]),
        ("remove-edges", "cut", [[], [[0, 1]], [[2, 3]]]),
        ("choose-seeds", "added", [[], [2], [1, 3]]),
    ],
)
def test_each_variant_matches_exact_calculation(name, action, argument, plans, method):
    case, action = Case(name), ACTIONS[action]
    items = [np.array(plan, int) if plan else action.kind.nothing for plan in plans]
    rng = np.random.default_rng(0)
    outcomes = judge(
        case.network, case.dynamics, action, items, RUNS, rng, values=BITS, count_hits=True
    )
    for plan, sizes in zip(items, outcomes.sizes, strict=True):
        assert_distributed_as(sizes, case.exact(**{argument: plan.ravel().tolist()})[0])
    assert (outcomes.hits == members(outcomes.sizes)).all()


@pytest.mark.parametrize("name", ["certain", "repeated", "counts", "probabilities"])
def test_outbreaks_follow_the_chance_of_each_arc(name):
    case = Case(name)
    process, factor = process_of(case.network, case.dynamics, BITS), np.array([0.9, 0.2, 1, 0.5, 1])
    arcs = process.arcs._replace(chance=process.arcs.chance * factor[process.arcs.source])
    sizes = process.run(Variants.only(arcs), RUNS, np.random.default_rng(0)).sizes[0]
    tries = [
        (time, i, j, chance * factor[i] if name != "counts" else thinned_count(chance, factor[i]))
        for time, i, j, chance in case.tries
    ]
    assert_distributed_as(
        sizes, exact_outbreaks(tries, 4, case.seedings(), case.dynamics.timing)[0]
    )


def thinned_count(chance, factor, transmission=0.6):
    return 1 - (1 - factor * transmission) ** (math.log(1 - chance) / math.log(1 - transmission))


def test_hundreds_of_variants_share_their_outbreaks(method):
    case, plans = Case("latent"), [np.array([k % 3]) for k in range(1100)]
    rng, action = np.random.default_rng(0), ACTIONS["remove-nodes"]
    sizes = judge(case.network, case.dynamics, action, plans, 2000, rng, values=BITS).sizes
    assert (sizes[3:] == sizes[:-3]).all()
    assert_distributed_as(sizes[-1], case.exact(removed=[1099 % 3])[0])


def test_removing_a_node_changes_only_the_outbreaks_that_reach_it(method):
    case, plans = Case("repeated"), [np.array([], int), np.array([2])]
    rng, action = np.random.default_rng(0), ACTIONS["remove-nodes"]
    before, after = judge(case.network, case.dynamics, action, plans, 2000, rng, values=BITS).sizes
    assert ((before != after) == (before & 4 > 0)).all()


def random_rows(rng, nodes=30, rows=300):
    first = rng.integers(nodes, size=rows)
    second = (first + rng.geometric(0.3, rows).clip(max=nodes - 1)) % nodes
    return np.column_stack([rng.integers(100, size=rows), first, second]).tolist()


@pytest.mark.parametrize(
    "timing", [{"infectious_period": 60}, {"latent_period": 20, "repeat_every": 120}]
)
def test_outbreaks_match_the_plain_twin(timing, method):
    rng = np.random.default_rng(1)
    rows = random_rows(rng)
    model = SIR(**{"transmission": 0.3, "infectious_period": 40, "seeds": [0, 9]} | timing)
    network, tries = timed_network(rows), list(chances(rows, 0.3))
    timing = Dynamics.of(model, network).timing
    plain = np.array([len(plain_outbreak(tries, [0, 9], timing, rng)) for _ in range(2000)])
    sizes = run(network, model, RUNS).sizes[0]
    assert sizes.mean() == pytest.approx(plain.mean(), abs=4 * plain.std() / len(plain) ** 0.5)


def test_threads_do_not_change_the_result(method):
    network = timed_network(random_rows(np.random.default_rng(2)))
    model = SIR(transmission=0.5, infectious_period=50, seed_count=2)
    one, three = (run(network, model, RUNS, count_hits=True, threads=k) for k in (1, 3))
    assert all(map(np.array_equal, one, three))


@pytest.mark.parametrize("transmission", [1, 1e-6])
@pytest.mark.parametrize("period", [1e18, 1e308])
def test_a_repeating_recording_ends_however_long_the_infection(transmission, period):
    model = SIR(transmission=transmission, infectious_period=period, repeat_every=7, seeds=[0])
    outcomes = run(timed_network([*ROWS, (4, 4, 5)]), model, 100)
    assert set(outcomes.sizes[0]) == {4}


@pytest.mark.parametrize("name", ["known start", "two random seeds", "repeated and latent"])
def test_the_course_matches_exact_calculation(name):
    case = Case(name)
    timing, process = case.dynamics.timing, process_of(case.network, case.dynamics, BITS)
    course = process.time_course(None, RUNS, np.random.default_rng(0))
    assert ("exposed" in course.shares) == bool(timing.latent_period)
    assert 100 < len(course.times) <= 401
    immune = set(case.model.immune)
    tries = [row for row in case.tries if row[2] not in immune]
    for step in range(0, len(course.times), 13):
        until = timing.start + course.times[step]
        states = exact_states(tries, 4, case.seedings(immune), timing, timing.start, until)
        by_node = [np.moveaxis(states, node, 0).reshape(4, -1).sum(axis=1) for node in range(4)]
        names = ("susceptible", "exposed", "infected", "recovered")
        found = [course.shares[name][step] if name in course.shares else 0 for name in names]
        assert found == pytest.approx(BITS.by_node @ by_node / 15, abs=4 * 0.5 / RUNS**0.5)


def test_the_course_is_in_a_unit_that_suits_the_infection():
    network = timed_network(ROWS, seconds_per_unit=43_200)
    dynamics = Dynamics.of(SIR(transmission=0, infectious_period="3d", seeds=[0]), network)
    course = process_of(network, dynamics).time_course(None, RUNS, np.random.default_rng(0))
    assert (course.time_name, course.times[-1]) == ("days", 3.5)
    assert course.shares["infected"] == pytest.approx(np.exp(-course.times / 3) / 4, abs=0.003)


@cache
def sample(name):
    files = {"workplace": "workplace_InVS15_tij", "hospital": "hospital_lyon_contacts"}
    return read_network(real_data(f"samples/{files[name]}.dat.gz"), timed=True, time_unit="s")


# The first two means are from Holme's tsir, and the others from an event-driven simulator.
@pytest.mark.parametrize(
    ("name", "transmission", "period", "more", "mean", "error"),
    [
        ("workplace", 0.01, 993_540, {}, 12.505, 0.021),
        ("workplace", 0.1, 993_540 / 5, {}, 82.81, 0.09),
        ("workplace", 0.003, "3d", {"repeat_every": "14d"}, 1.769, 0.003),
        ("workplace", 0.003, "3d", {"repeat_every": "14d", "latent_period": "2d"}, 1.670, 0.003),
        ("hospital", 0.0018, "3d", {}, 2.202, 0.004),
        ("hospital", 0.0018, "3d", {"repeat_every": "5d"}, 5.68, 0.01),
        ("hospital", 0.005, "2d", {"seeds": ["1157"], "start": 140}, 28.20, 0.02),
        ("hospital", 0.003, "2d", {"seeds": ["1159"], "start": 140}, 10.0, 0.03),
    ],
)
def test_real_lists_give_the_known_means(name, transmission, period, more, mean, error):
    seeding = {} if "seeds" in more else {"seed_count": 1}
    model = SIR(transmission=transmission, infectious_period=period, **seeding, **more)
    sizes = run(sample(name), model, 100_000).sizes[0]
    own_error = sizes.std() / len(sizes) ** 0.5
    assert sizes.mean() == pytest.approx(mean, abs=3.5 * math.hypot(error, own_error))
