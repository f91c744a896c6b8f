# Every rule, on networks small enough for tests.
betas: [0.2, 1, 2]
extra_betas: [0.2]
summary_betas: [0.2]
seed_fractions: [0.05]
runs: 1e3
effort: 1
random_plans: 2
growth_degree: 1
realisations: 2
optimum_graphs: 1
optimum_nodes: 8
optimum_budget: 2
budgets: [1, 3]
few_seeds: 2
synthetic_networks: [G1]
real_networks: [florentine-families]
offline_networks: [florentine-families]
networks:
  G1: {nodes: 30, max_degree: 8, edges: null, second_moment: null}
