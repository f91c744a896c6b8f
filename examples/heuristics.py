"""The functions that the example studies set beside the built-in ones."""

from collections import Counter


def acquaintances(graph, model, budget, rng):
    """Asks everyone to name a random neighbour, and vaccinates those who are named most often."""
    named = Counter(str(rng.choice(list(graph[node]))) for node in graph if graph[node])
    return [node for node, _ in named.most_common(budget)]


def h_index(graph, model):
    """The largest h for which a node has h neighbours of degree h or more."""
    scores = {}
    for node in graph:
        degrees = sorted((graph.degree[other] for other in graph[node]), reverse=True)
        scores[node] = sum(degree >= rank for rank, degree in enumerate(degrees, start=1))
    return scores
