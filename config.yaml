# Every setting of the workflow. docs/configuration.md has the details.

# The model
recovery: 0.5 # γ, the chance that an infected node recovers in one step
seed_fraction: 0.05 # ρ0, each node's chance of being a seed; the paper does not state it
# The values of β = λ/γ, denser where the strategies cross; λ = βγ may not pass 1
betas: [0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6,
        0.7, 0.8, 0.9, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0]

# The paper's experiments
rng_seed: 0 # every random stream comes from this and the identity of its job
runs: 10000 # outbreaks behind each simulated point
added_degree: 1 # the rise in mean degree in Figures 3 and 5; 1 is N/2 edges
growth_degree: 10 # the largest rise in mean degree in Figure 4
growth_prevalence: 0.8 # where Figure 4 starts, on a network with no `transmission` of its own
random_plans: 10 # RD's result is the mean of this many random plans

# The evidence that the paper lacks
extra_betas: [0.05, 0.1, 0.2, 0.3, 0.4, 0.6, 1.0, 1.5] # the coarser grid of the extra figures
summary_betas: [0.1, 0.2, 0.4] # where the tables compare strategies with LEI and the optimum
effort: 10 # passes that `exchange` makes over its plan
realisations: 20 # further draws of each generated network
seed_fractions: [0.005, 0.01, 0.02, 0.05, 0.1] # where the verdicts are tested again
optimum_graphs: 10 # small graphs whose best plan is found by brute force
optimum_nodes: 12 # the nodes in each of them; the true optimum is found for up to 16
optimum_budget: 3 # the edges added to each of them
budgets: [2, 50] # the edges added, or things removed, in two figures; each is planned for anew
budget_beta: 0.2 # β where edges are added
containment_beta: 0.4 # β where things are removed; higher, so that sparse networks have outbreaks
few_seeds: 5 # how many seeds, drawn at random, count as few

# Your own strategies for adding edges, such as {mine: "mine.py:choose"}. Each is a function
# (graph, model, budget, rng), and gets a line in Figures 3 to 5 and in the extra comparisons.
strategies: {}

# Your own studies, each of which compares strategies on networks as some settings vary.
# docs/studies.md shows how, and examples/ has two.
studies: {}

# Which networks: names from data/networks.yaml, or from `networks` below
synthetic_networks: [G1, G2] # Figures 1 to 4; Figure 2 solves once for every latent edge
# Figure 5
real_networks: [ca-CSphd, 1138-bus, air-traffic-control, web-EPA, tech-routers-rf, physicians,
                inf-USAir97, econ-wm1, jazz]
# What `offline` shows in place of Figure 5's networks
offline_networks: [karate-club, les-miserables, florentine-families, southern-women]

# Define a network here, then add its name to one of the lists above or to a study
networks:
  # P(k) ∝ k^−exponent, drawn until it has the table's moments; `transmission` is Figure 4's λ
  G1: {nodes: 200, exponent: 2.3, min_degree: 3, max_degree: 14, edges: 500, second_moment: 31.27,
       transmission: 0.252}
  G2: {nodes: 200, exponent: 2.3, min_degree: 2, max_degree: 9, edges: 300, second_moment: 11.92,
       transmission: 0.487}
  # friends: {file: friends.csv, largest_component: true}
  # calls: {file: calls.csv, directed: true, weights: contacts, node_table: staff.csv}
  # world: {generator: watts_strogatz_graph, arguments: {n: 1000, k: 6, p: 0.1}, draws: 10}

# Downloads; changing these reruns nothing
mirror: null # a folder or base URL with the archives by file name, in place of their hosts
cache: data/cache # where archives are kept, and where to put one by hand
download_attempts: 3 # tries at each address
download_timeout: 30 # seconds to wait for a silent host
