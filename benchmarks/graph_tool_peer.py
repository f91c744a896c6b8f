"""Run by Debian's own Python. Reads a task as JSON, and prints runs a second and the mean size."""

import json
import sys
import time

import graph_tool
import graph_tool.dynamics

task = json.load(sys.stdin)
graph_tool.openmp_set_num_threads(1)
graph = graph_tool.Graph(directed=False)
graph.add_edge_list(task["edges"])
start = graph.new_vertex_property("int32_t")
start.a[task["seeds"]] = 1

sizes, began = [], time.perf_counter()
while time.perf_counter() < began + 2:
    state = graph_tool.dynamics.SIRState(
        graph, beta=task["beta"], gamma=task["gamma"], s=start.copy()
    )
    while (state.get_state().a == 1).any():
        state.iterate_sync(niter=4)
    sizes.append(int((state.get_state().a == 2).sum()))
print(len(sizes) / (time.perf_counter() - began), sum(sizes) / len(sizes))
