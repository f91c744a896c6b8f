"""Random networks, written as tables in the layouts that public data sets have."""

import random
from typing import NamedTuple

import networkx as nx

FIRST = ("Ada", "Bo", "Cyd", "Dov", "Eli", "Fay", "Gus", "Hal", "Ivy", "Jo", "Kim", "Léa", "Max")
LAST = ("Lund", "Moss", "Park", "Ek", "Diaz", "Okoye", "Sato", "Weiß", "Roy")
LABELS = {
    "from 0": str,
    "from 1": lambda k: str(k + 1),
    "badges": lambda k: str(1000 + k * 37 % 997 + 1000 * (k // 997)),
    "codes": lambda k: f"P{k:03}",
    "names": lambda k: FIRST[k % 13] + LAST[k // 13 % 9].lower() * (k > 12) + "o" * (k // 117),
}
FAMILIES = {
    "random": lambda nodes, seed: nx.gnm_random_graph(nodes, 2 * nodes, seed),
    "hubs": lambda nodes, seed: nx.barabasi_albert_graph(nodes, 2, seed),
    "ring": lambda nodes, seed: nx.watts_strogatz_graph(nodes, 4, 0.1, seed),
    "tree": lambda nodes, seed: nx.random_labeled_tree(nodes, seed=seed),
}


class Layout(NamedTuple):
    top: str
    row: str
    repeats: bool = False  # whether a pair has several rows, as in a contact list

    def __str__(self):
        return self.top.strip().rpartition("\n")[2][:60] or self.row


def random_edges(seed, nodes, family=None, labels=None):
    """In NetworkX's order, sorted by either end, or shuffled."""
    rng = random.Random(seed)
    graph = FAMILIES[family or rng.choice(list(FAMILIES))](nodes, seed)
    label, edges = LABELS[labels or rng.choice(list(LABELS))], list(graph.edges)
    if (order := rng.randrange(4)) == 1:
        edges.sort(key=lambda edge: edge[::-1])
    elif order > 1:
        edges = [tuple(rng.sample(edge, 2)) for edge in rng.sample(edges, len(edges))]
    return [(label(a), label(b)) for a, b in edges]


def written(layout, edges, seed):
    rng = random.Random(seed)
    if layout.repeats:
        edges = edges + rng.choices(edges, k=2 * len(edges))
        rng.shuffle(edges)
    number = {label: k for k, label in enumerate(dict.fromkeys(x for e in edges for x in e))}
    lines, step, kept = [], 0, 0
    for row, (a, b) in enumerate(edges):
        step += rng.random() < 0.4
        kept += rng.randint(1, 3)
        fields = {
            "a": a,
            "b": b,
            "row": row,
            "row1": row + 1,
            "kept": kept,  # the row numbers of a filtered table
            "step": step + 1,
            "day": 1 + 3 * row // len(edges),
            "t": 28800 + 20 * step,
            "t0": 20 * step,
            "end": 28800 + 20 * (step + rng.randint(1, 9)),
            "epoch": 1_385_982_020 + 20 * step,
            "any_epoch": rng.randrange(1_300_000_000, 1_400_000_000),
            "date": f"2020-{1 + step // 28 % 12:02}-{1 + step % 28:02}",
            "clock": f"{8 + step // 60 % 12:02}:{step % 60:02}:00",
            "seconds": round(step * 0.37, 2),
            "count": min(int(rng.paretovariate(1.2)), 60),
            "score": rng.randint(150, 999),
            "metres": rng.randint(0, 50),
            "p": round(rng.uniform(0.01, 1), 3),
            "sign": rng.choice([1, 1, -1]),
            "rssi": -rng.randint(40, 99),
            "verb": rng.choice(["knows", "likes", "meets"]),
            "class_a": ["1A", "1B", "2A", "2B"][number[a] % 4],
            "class_b": ["1A", "1B", "2A", "2B"][number[b] % 4],
            "age_a": 20 + number[a] * 7 % 31,
            "age_b": 20 + number[b] * 7 % 31,
            "alias_a": f"G{number[a]}X",
            "alias_b": f"G{number[b]}X",
        }
        lines.append(layout.row.format(**fields) + "\n")
    return layout.top + "".join(lines)
