# The paper's experiments, split into jobs by network, seed fraction and batch.

STRUCTURAL = [name for name in PAPER_STRATEGIES if ADDING[name].plans_on == "structure"]

AGREEMENT = Batches("agreement", config["betas"], lambda size: size.simulating(config["runs"]))
RANKS = Batches("ranks", rank_betas(config), lambda size: size.ranking(), all_pairs=True)
GAINS = Batches(
    "gains",
    config["betas"],
    lambda size: size.planning() + (4 + config["random_plans"]) * size.solving(),
)
GROWTH = Batches("growth", PAPER_STRATEGIES, lambda size: size.growing(config["growth_degree"]))


rule measure_agreement:
    input:
        network=NETWORK,
    output:
        part="results/parts/agreement/{network}/{fraction}/{batch}.json",
    log:
        "logs/agreement/{network}/{fraction}/{batch}.log",
    priority: paper_first(Priority.FIRST_SIMULATION)
    conda:
        ENVIRONMENT
    resources:
        **AGREEMENT.resources,
    params:
        settings=using(
            "recovery", "rng_seed", "runs", seed_fraction=fraction, betas=AGREEMENT.of_job
        ),
        code=code("measure_agreement.py"),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_agreement.py"


rule measure_ranks:
    input:
        network=NETWORK,
    output:
        part="results/parts/ranks/{network}/{fraction}/{batch}.json",
    log:
        "logs/ranks/{network}/{fraction}/{batch}.log",
    priority: paper_first(Priority.FIRST_SOLUTION)
    conda:
        ENVIRONMENT
    resources:
        **RANKS.resources,
    params:
        settings=using("recovery", seed_fraction=fraction, betas=RANKS.of_job),
        code=code("measure_ranks.py", strategies=["lei", "dp", "ecp", "gradient"]),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_ranks.py"


rule plan_by_structure:
    """Without weights DP, ECP and RD ignore the model, so one set of plans serves every β and seed fraction."""
    input:
        network=NETWORK,
    output:
        part="results/parts/plans/{network}.json",
    log:
        "logs/plans/{network}.log",
    priority: Priority.PAPER_MEASUREMENT
    conda:
        ENVIRONMENT
    resources:
        **asking(sizing.Size.planning_by_structure),
    params:
        settings=using(
            "added_degree", *settings_of(STRUCTURAL), budget=own("budget"), strategies=STRUCTURAL
        ),
        code=code("plan_by_structure.py", strategies=STRUCTURAL),
    message:
        "Planning {output.part}"
    script:
        "../scripts/plan_by_structure.py"


rule measure_gains:
    input:
        network=NETWORK,
        plans=shared_plans,
    output:
        part="results/parts/gains/{network}/{fraction}/{batch}.json",
    log:
        "logs/gains/{network}/{fraction}/{batch}.log",
    priority: paper_first()
    conda:
        ENVIRONMENT
    resources:
        **GAINS.resources,
    params:
        settings=using(
            "recovery",
            "added_degree",
            *settings_of(PAPER_STRATEGIES),
            budget=own("budget"),
            seed_fraction=fraction,
            betas=GAINS.of_job,
            **comparing(PAPER_STRATEGIES),
        ),
        code=code("measure_gains.py", strategies=PAPER_STRATEGIES),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_gains.py"


rule measure_growth:
    input:
        network=NETWORK,
    output:
        part="results/parts/growth/{network}/{fraction}/{batch}.json",
    log:
        "logs/growth/{network}/{fraction}/{batch}.log",
    priority: paper_first()
    conda:
        ENVIRONMENT
    resources:
        **GROWTH.resources,
    params:
        settings=using(
            "recovery",
            "growth_prevalence",
            *settings_of(PAPER_STRATEGIES),
            added_degree=config["growth_degree"],
            budget=own("budget"),
            transmission=own("transmission"),
            seed_fraction=fraction,
            **comparing(GROWTH.of_job),
        ),
        code=code("measure_growth.py", strategies=PAPER_STRATEGIES),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_growth.py"
