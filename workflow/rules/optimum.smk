# Every strategy beside the best possible plan, on small random graphs.

GRAPHS = list(range(config["optimum_graphs"]))
SECONDS_PER_GRAPH = len(config["summary_betas"]) * sizing.trying_every_plan(
    config["optimum_nodes"], config["optimum_budget"]
)
OPTIMUM_BATCHES = sizing.batches(len(GRAPHS), SECONDS_PER_GRAPH)
SMALL_GRAPHS = {
    "graphs": lambda job: sizing.batch(GRAPHS, job.batch),
    "generator": dict(nodes=config["optimum_nodes"], exponent=2.3, min_degree=1, max_degree=6),
    "budget": config["optimum_budget"],
}
OPTIMUM_RESOURCES = {
    "mem_mb": lambda job, attempt: 1000 * attempt,
    "runtime": lambda job, attempt: sizing.minutes(
        max(SECONDS_PER_GRAPH, sizing.JOB_SECONDS), attempt
    ),
}


rule find_optimum:
    output:
        part="results/parts/best_plans/{batch}.json",
    log:
        "logs/best_plans/{batch}.log",
    priority: Priority.EXTRA_WITHOUT_SAMPLING
    conda:
        ENVIRONMENT
    resources:
        **OPTIMUM_RESOURCES,
    params:
        settings=using("recovery", "seed_fraction", "rng_seed", "summary_betas", **SMALL_GRAPHS),
        code=code("find_optimum.py", strategies=[]),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/find_optimum.py"


rule measure_optimum:
    output:
        part="results/parts/optimum/{batch}.json",
    log:
        "logs/optimum/{batch}.log",
    conda:
        ENVIRONMENT
    resources:
        **OPTIMUM_RESOURCES,
    params:
        settings=using(
            "recovery",
            "seed_fraction",
            "rng_seed",
            "summary_betas",
            *settings_of(ADDING),
            **SMALL_GRAPHS,
            **comparing(ADDING),
        ),
        code=code("measure_optimum.py"),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_optimum.py"


rule optimum:
    input:
        best=expand("results/parts/best_plans/{batch}.json", batch=OPTIMUM_BATCHES),
        gains=expand(
            "results/parts/optimum/{owner}{batch}.json",
            owner=["", *(f"{name}/" for name in USER_STRATEGIES)],
            batch=OPTIMUM_BATCHES,
        ),
    output:
        **table("optimum", "Extras"),
    log:
        "logs/tabulate/optimum.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("tabulate_optimum.py"),
    message:
        "Tabulating {output.csv}"
    script:
        "../scripts/tabulate_optimum.py"
