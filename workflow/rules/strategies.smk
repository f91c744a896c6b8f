# Every strategy against LEI: in simulation, and beside the best possible plan.

from math import comb

NEW_STRATEGIES = [name for name in ADDING if name not in PAPER_STRATEGIES]

SIMULATED = Batches(
    "simulated_gains",
    sorted({*config["extra_betas"], *config["summary_betas"]}),
    lambda size: (10 + 2 * config["effort"]) * size.planning()
    + size.sampling()
    + size.simulating(10 * config["runs"]),
)


rule measure_simulated_gains:
    input:
        network=NETWORK,
        plans=shared_plans,
    output:
        part="results/parts/simulated_gains/{network}/{fraction}/{batch}.json",
    log:
        "logs/simulated_gains/{network}/{fraction}/{batch}.log",
    conda:
        ENVIRONMENT
    resources:
        **SIMULATED.resources,
    params:
        settings=using(
            "recovery",
            "rng_seed",
            "runs",
            "added_degree",
            *settings_of(ADDING),
            budget=own("budget"),
            seed_fraction=fraction,
            betas=SIMULATED.of_job,
        ),
        code=code("measure_simulated_gains.py"),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_simulated_gains.py"


rule simulated_gain:
    input:
        SIMULATED.parts(EVERY),
    output:
        **figure("simulated_gain", "Extras"),
    log:
        "logs/draw/simulated_gain.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("draw_simulated_gain.py"),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_simulated_gain.py"


rule overstatement:
    input:
        SIMULATED.parts(EVERY),
    output:
        **figure("overstatement", "Extras"),
    log:
        "logs/draw/overstatement.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("draw_overstatement.py"),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_overstatement.py"


rule new_gains:
    input:
        SIMULATED.parts(EVERY),
    output:
        **figure("new_gains", "Extras"),
    log:
        "logs/draw/new_gains.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using(strategies=NEW_STRATEGIES),
        code=code("draw_gain_over_lei.py"),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_gain_over_lei.py"


use rule fig2 as new_ranks with:
    input:
        RANKS.parts(SYNTHETIC),
    output:
        **figure("new_ranks", "Extras"),
    log:
        "logs/draw/new_ranks.log",
    priority: Priority.EARLY_EXTRA
    localrule: True
    params:
        settings=using(strategies=["lei", "gradient"], zeta_scale="log"),


rule strategy_ratios:
    input:
        SIMULATED.parts(REAL),
    output:
        **table("strategy_ratios", "Extras"),
    log:
        "logs/tabulate/strategy_ratios.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using("summary_betas"),
        code=code("tabulate_ratios.py"),
    message:
        "Tabulating {output.csv}"
    script:
        "../scripts/tabulate_ratios.py"


rule measure_optimum:
    output:
        part="results/parts/optimum/{graph}.json",
    log:
        "logs/optimum/{graph}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda job, attempt: 1000 * attempt,
        runtime=lambda job, attempt: sizing.minutes(
            5e-3 * comb(comb(config["optimum_nodes"], 2), config["optimum_budget"] - 1), attempt
        ),
    params:
        settings=using(
            "recovery",
            "seed_fraction",
            "rng_seed",
            "summary_betas",
            *settings_of(ADDING),
            budget=config["optimum_budget"],
            generator=dict(
                nodes=config["optimum_nodes"], exponent=2.3, min_degree=1, max_degree=6
            ),
        ),
        code=code("measure_optimum.py"),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_optimum.py"


rule optimum:
    input:
        expand("results/parts/optimum/{graph}.json", graph=range(config["optimum_graphs"])),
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
