# Whether the paper's results survive other draws of its networks, and other seed fractions.

GENERATED = [name for name in SYNTHETIC if NETWORKS[name]["rule"] == "generate"]

DRAWS = Batches(
    "realisations",
    range(1, config["realisations"] + 1),
    lambda size: len(config["extra_betas"]) * GAINS.seconds(size),
)


rule measure_realisations:
    input:
        network=NETWORK,
    output:
        part="results/parts/realisations/{network}/{fraction}/{batch}.json",
    log:
        "logs/realisations/{network}/{fraction}/{batch}.log",
    conda:
        ENVIRONMENT
    resources:
        **DRAWS.resources,
    params:
        settings=using(
            "recovery",
            "rng_seed",
            "extra_betas",
            "added_degree",
            *settings_of(PAPER_STRATEGIES),
            budget=own("budget"),
            seed_fraction=fraction,
            generator=own("source"),
            draws=DRAWS.of_job,
        ),
        code=code("measure_realisations.py", strategies=PAPER_STRATEGIES),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_realisations.py"


if GENERATED:

    rule realisations:
        input:
            DRAWS.parts(GENERATED),
        output:
            **figure("realisations", "Extras"),
        log:
            "logs/draw/realisations.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            code=code("draw_realisations.py"),
        message:
            "Drawing {output.pdf}"
        script:
            "../scripts/draw_realisations.py"


rule judge_at_seed_fraction:
    input:
        unpack(lambda job: evidence(REAL, fraction(job))),
    output:
        part="results/parts/verdicts/{fraction}.json",
    log:
        "logs/judge/{fraction}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("judge_at_seed_fraction.py", CRITERIA, PRINTED),
    message:
        "Judging the claims at seed fraction {wildcards.fraction}"
    script:
        "../scripts/judge_at_seed_fraction.py"


rule seed_fraction:
    input:
        expand("results/parts/verdicts/{fraction}.json", fraction=config["seed_fractions"]),
    output:
        **figure("seed_fraction", "Extras"),
    log:
        "logs/draw/seed_fraction.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("draw_verdicts.py"),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_verdicts.py"
