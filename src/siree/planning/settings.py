"""The tuned numbers of the strategy `sampled`. docs/sampling.md says what each part is worth.

Work is counted in units of a few nanoseconds. A size is a number of nodes, arcs and contacts.
"""


class Work:
    """What the search may spend at the default effort."""

    SCALE = 7.4e6  # times a power of the size: about half a second at a size of 5,000
    POWER = 3 / 8  # a larger network needs more, but cannot afford as much more
    LEAST_SIZE = 2500  # below which a precise answer is cheap enough to have anyway
    LEAST_EFFORT = 0.5  # what an effort of 0 counts as


class Rounds:
    """How the search divides its work."""

    MOST = 46  # at the default effort: enough to pick ten items singly, and for six moves
    LEAST_WORK = 400  # for each unit of size, which pays for six batches of large outbreaks
    GROWTH_SHARE = 1 / 4  # of the rounds, to grow a plan; a comparison takes no more
    STEP = 3  # the rounds of a move's growth, of the final ordering, and the most to compare two
    PRUNING_STEPS = 6  # as dropping an item changes what the others are worth
    ORDERING_STEPS = 20  # a longer plan is ordered in parts that grow geometrically
    SHORT_PLAN = 40  # items: longer plans differ by less, so comparing them gets more work


class Moves:
    PART = 1 / 6  # of a long plan, that a move adds or replaces
    PATIENCE = 3  # failed moves in a row, after which the search has settled
    NEGLIGIBLE = 1e-3  # the share of a plan's benefit for which free items are not kept


class Small:
    """A problem with so few plans that all are compared, as greedy can miss the best by far."""

    MOST_ITEMS = 64  # to choose from
    MOST_PLANS = 4096  # that the budget pays for, which is every set of twelve items
    SHARE = 1 / 30  # of the work, that one batch of outbreaks for every plan may take
    KEPT = 1 / 4  # the share of the plans that go on to the next, more precise, comparison


class NewEdges:
    ENDS = 64  # the shortlist of nodes, of which every pair is tried
    ENDS_PER_EDGE = 3  # more, for each edge that a round is to buy
    MOST_ENDS = 512  # as a trial costs the square of their number
    RANKING_SHARE = 0.4  # of a round's work, to make the shortlist
    SOURCES_PER_TARGET = 16  # that are kept, when several edges are picked from one trial
    EARLY_SOURCES = 24  # before a deadline, each is tried with as many targets as fit one trial
    EARLY_RUNS = 1 / 50  # of the runs that judge a plan, to find which nodes are reached early
    LONG_PLAN = 20  # edges, above which samples pick so many at once that equations compete
    EQUATIONS_SHARE = 1 / 150  # of the search's work for each edge, that those may spend


class Shortlists:
    """Where items are tried as variants of the same outbreaks, ever fewer in ever more of them."""

    ENTRANTS = 96  # fewer items than this need no screening
    FINALISTS = 12
    PER_ITEM = 2  # more finalists for each item that a round is to buy
    # Shares of a round's work. The last two are also the weights in a finalist's estimate.
    GUESS, SCREENING, FIRST_TRIAL, FINAL = 0.1, 0.2, 0.4, 0.5


class Cuts:
    LARGE = 150_000  # the size above which whole outbreaks cost too much to choose a cut
    SHARE = 0.02  # of the search's work, to choose among the cuts
    REGION = 40_000  # arcs, on which a maximum flow takes some milliseconds
    REGION_PER_ITEM = 40  # arcs, so that a large budget can enclose more
    LARGEST_REGION = 400_000
    MOST_FLOWS = 12  # in one region, by when the cuts on either side of the budget are near
    DEAREST = 2  # in budgets: a dearer cut is not worth pruning
    ESCAPE_MARGIN = 1_500  # arcs beyond a cut, past which an outbreak seldom dies out
    ESCAPE_RUNS = 2_048  # to tell which of a cut's items let fewest outbreaks escape
    ESCAPE_WORK = 600_000  # items × arcs, above which a cut is pruned like any other plan
    DECISIVE = 0.95  # of the mean outbreak: if a cut prevents this, no plan is grown
    BETWEENNESS_SHARE = 0.05  # of that baseline's own work, for the start that finds bridges


class Seeds:
    """The sample of reverse reachable sets, and the choice from it."""

    PRECISION = 0.0055  # aimed for at the default effort: the bound's margin over the gain
    MOST_WORK = 3.6e7  # at the default effort: about two seconds of one core
    LARGE = 4_000_000  # the size above which the most work grows as its cube root
    LEAST_SHARE = 1 / 16  # of the most work, in case the pilot was too hopeful
    PILOT_SHARE = 1 / 100  # of the most work, to find how many sets are needed
    HIT_ONCE = 0.1  # how far a set that a plan hits once counts as missed, as a rival may
    SWAP_WORK = 0.5  # visits to the sets' entries, for each unit of the most work
    BOUND_WORK = 10  # the same, for the bound
    OUTSIDERS = 16  # the nodes of highest gain that a round of swaps tries to make room for
    HEAVY = 1 / 1000  # one set's share of all that a plan hits, above which luck may decide
    SAFE_HITS = 5  # of a set: so many seeds are sure to start the outbreak that it stands for
    RACE_WORK = 20  # that a batch of outbreaks costs, for each unit of size
    MOST_RACE_BATCHES = 8  # enough to tell a sure start from an unsure one
