"""Defaults and choices that the library and the command share. Free of imports, for `--help`."""

TRANSMISSION = 0.2
RECOVERY = 0.5
SEED_FRACTION = 0.05
RUNS = 10_000
RUNS_FROM_EACH_NODE = 1_000
TOP_EDGES = 100
RUNS_LISTED = 10  # in a line list
STRATEGY = "sampled"
EFFORT = 10
MOST_DEFAULT_THREADS = 8
LARGE_OUTBREAK = 0.1  # as a share of the nodes
NODES_DRAWN = 150
CURVE_STEPS = 50  # at which a plan is simulated for its table and plot
RANDOM_DRAWS = 20  # the plans over which a random baseline is averaged

MAX_BUDGET = 100_000_000
MAX_EFFORT = 1_000_000
MAX_NODES_DRAWN = 5_000
MAX_RUNS = 100_000_000  # the size of each is kept
MAX_STEPS = 100_000  # of a time course
MAX_THREADS = 1_024

ACTIONS = ("add-edges", "remove-edges", "remove-nodes", "choose-seeds")
WEIGHTINGS = ("probability", "contacts", "cascade")
FORMATS = (
    *("edgelist", "adjacency", "adjlist", "sif", "mtx", "pajek", "gml", "graphml", "gexf"),
    *("json", "dl", "metis", "gdf", "dot", "lgl", "dimacs"),
)
