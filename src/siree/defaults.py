"""Defaults and choices that the library and the command share. Free of imports, for `--help`."""

TRANSMISSION = 0.2
RECOVERY = 0.5
SEED_FRACTION = 0.05
RUNS = 10_000
STRATEGY = "exchange"
EFFORT = 10

WEIGHTINGS = ("probability", "contacts", "cascade")
FORMATS = ("edgelist", "adjacency", "adjlist", "mtx", "pajek", "gml", "graphml", "gexf")
