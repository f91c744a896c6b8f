# Which centrality finds the nodes that start the largest outbreaks. It needs no download.
#     snakemake studies --cores 2 --configfile examples/spreaders.yaml

networks:
  small-world: {generator: watts_strogatz_graph, arguments: {n: 500, k: 6, p: 0.5}, draws: 5}
  erdos-renyi: {generator: gnm_random_graph, arguments: {n: 500, m: 1000}, draws: 5}

studies:
  spreaders:
    action: rank-nodes
    networks: [karate-club, les-miserables, small-world, erdos-renyi]
    measures:
      degree: degree
      k-core: k-core
      betweenness: betweenness
      eigenvector: eigenvector
      h-index: examples/heuristics.py:h_index
    settings: {recovery: 1, runs: 5000}
    vary: {r0: [0.5, 1, 1.5, 2, 3]} # at a recovery of 1, multiples of the mean-field threshold
