# Whom to vaccinate, when the first case may be anyone. It needs no download.
#     snakemake studies --cores 2 --configfile examples/immunisation.yaml

networks:
  scale-free: {generator: barabasi_albert_graph, arguments: {n: 200, m: 3}, draws: 5}
  small-world: {generator: connected_watts_strogatz_graph, arguments: {n: 200, k: 6, p: 0.1},
                draws: 5}

studies:
  immunisation:
    action: remove-nodes
    networks: [les-miserables, scale-free, small-world]
    strategies:
      siree: sampled
      degree: degree
      acquaintance: examples/heuristics.py:acquaintances
      random: random
    settings: {recovery: 0.5, seed_count: 1, effort: 3}
    vary: {budget: [5, 10, 20], r0: [1.5, 3]}
