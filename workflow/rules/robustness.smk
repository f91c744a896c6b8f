# Whether the paper's results survive simulation, other draws of its networks, and other seeds.

DRAWS = Batches(
    "realisations",
    range(1, config["realisations"] + 1),
    lambda size: len(config["extra_betas"]) * GAINS.seconds(size),
)


rule lei_lead:
    input:
        SIMULATED.parts(EVERY),
    output:
        **table("lei_lead", "Extras"),
    log:
        "logs/tabulate/lei_lead.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("tabulate_lead.py"),
    message:
        "Tabulating {output.csv}"
    script:
        "../scripts/tabulate_lead.py"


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
            **comparing(PAPER_STRATEGIES),
        ),
        code=code("measure_realisations.py", strategies=PAPER_STRATEGIES),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_realisations.py"


if GENERATED:

    rule realisations:
        input:
            DRAWS.with_users(GENERATED),
        output:
            **figure("realisations", "Extras"),
        log:
            "logs/draw/realisations.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            settings=using("realisations"),
            code=code("draw_realisations.py"),
        message:
            "Drawing {output.pdf}"
        script:
            "../scripts/draw_realisations.py"


rule seed_fraction:
    input:
        **evidence_at_each_seed_fraction(),
    output:
        **figure("seed_fraction", "Extras"),
    log:
        "logs/draw/seed_fraction.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using("seed_fractions"),
        code=code("draw_verdicts.py", CRITERIA, PRINTED),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_verdicts.py"
