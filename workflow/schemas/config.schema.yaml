# The keys of config.yaml, which says what each one means.
$defs:
  probability: &probability {type: number, exclusiveMinimum: 0, maximum: 1}
  positive: &positive {type: number, exclusiveMinimum: 0}
  count: &count {type: integer, minimum: 1}
  whole: &whole {type: integer, minimum: 0}
  text: &text {type: string, minLength: 1}
  flag: &flag {type: boolean}
  name: &name {type: string, pattern: "^\\w[\\w.-]*$"}
  names: &names {type: array, items: *name, minItems: 1, uniqueItems: true}
  grid: &grid {type: array, items: *positive, minItems: 1, uniqueItems: true}

type: object
additionalProperties: false
properties:
  recovery: *probability
  seed_fraction: *probability
  betas: *grid

  rng_seed: *whole
  runs: {type: integer, minimum: 2}
  added_degree: *positive
  growth_degree: *positive
  growth_prevalence: *probability
  random_plans: *count

  extra_betas: *grid
  summary_betas: *grid
  effort: *whole
  realisations: *count
  seed_fractions: {type: array, items: *probability, minItems: 1, uniqueItems: true}
  optimum_graphs: *count
  optimum_nodes: {type: integer, minimum: 8, maximum: 30}
  optimum_budget: {type: integer, minimum: 1, maximum: 5}
  # These have defaults here too, so that a config.yaml from before them still opens.
  budgets: {<<: *grid, items: *count, default: [2, 50]}
  budget_beta: {<<: *positive, default: 0.2}
  containment_beta: {<<: *positive, default: 0.4}
  few_seeds: {<<: *count, default: 5}

  strategies:
    type: [object, "null"]
    propertyNames: *name
    additionalProperties: *text
    default: {}

  studies:
    type: [object, "null"]
    propertyNames: *name
    default: {}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [action, networks]
      properties:
        action: {type: string} # one of siree.core.defaults.ACTIONS, or rank-nodes
        networks: *names
        strategies: &contenders
          type: [object, array]
          minProperties: 1
          additionalProperties: *text
          minItems: 1
          items: *text
        measures: *contenders # in place of strategies, for rank-nodes
        settings: # support/settings.py adds the other arguments of the library
          type: object
          additionalProperties: false
          properties:
            known_seeds: {<<: *count, type: [integer, "null"]}
            runs: {type: integer, minimum: 2}
            rng: *whole
            threads: *count
        vary: {type: object, additionalProperties: false} # a list for any of the settings

  synthetic_networks: *names
  real_networks: *names
  offline_networks: *names
  networks:
    type: object
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      dependentRequired:
        nodes: [exponent, min_degree, max_degree]
      properties:
        # A file or an address, and how to read it; support/settings.py adds any other argument
        # of read_network
        file: *text
        url: {type: string, pattern: "^https?://"}
        candidates: *text
        largest_component: *flag
        format: {type: string} # one of siree.core.defaults.FORMATS
        member: *text
        encoding: *text
        delimiter: {type: string, minLength: 1, maxLength: 1}
        header: *flag
        columns: {type: array, items: *text, minItems: 2}
        skip_rows: *whole
        comments: *flag
        bipartite: *flag
        missing: *text
        directed: *flag
        weights: {type: [string, "null"]} # one of siree.core.defaults.WEIGHTINGS
        weight_column: *text
        # Or a generator: one of NetworkX, or our own of scale-free networks
        generator: *text
        arguments: {type: object, additionalProperties: {items: {items: {}}}} # up to a matrix
        draws: *count
        nodes: {type: integer, minimum: 4}
        exponent: {type: number, minimum: 0}
        min_degree: *count
        max_degree: *count
        edges: {type: [integer, "null"], minimum: 1}
        second_moment: {type: [number, "null"], exclusiveMinimum: 0}
        # For any network
        seeds: {type: array, items: *text, minItems: 1}
        immune: {type: array, items: *text}
        node_table: *text
        budget: *count
        transmission: {type: [number, "null"], exclusiveMinimum: 0, maximum: 1}

  mirror: {type: [string, "null"]}
  cache: *text
  download_attempts: *count
  download_timeout: *positive
