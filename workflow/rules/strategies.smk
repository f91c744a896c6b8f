# Every strategy against LEI, by the equations and by simulation.

NEW_STRATEGIES = [name for name in ADDING if name not in PAPER_STRATEGIES]

SIMULATED = Batches(
    "simulated_gains",
    sorted({*config["extra_betas"], *config["summary_betas"]}),
    lambda size: (2 + config["effort"] / 2) * size.planning()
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
    priority: early_on(EVERY)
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
            **comparing(ADDING),
        ),
        code=code("measure_simulated_gains.py"),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_simulated_gains.py"


rule simulated_gain:
    input:
        SIMULATED.with_users(EVERY),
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
        SIMULATED.with_users(EVERY),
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
        SIMULATED.with_users(EVERY),
    output:
        **figure("new_gains", "Extras"),
    log:
        "logs/draw/new_gains.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using(strategies=[*NEW_STRATEGIES, *USER_STRATEGIES]),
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
        SIMULATED.with_users(REAL),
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
