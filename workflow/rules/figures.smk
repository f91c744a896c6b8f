# Each figure is collected into a CSV and then drawn, so that a new style recomputes nothing.


rule collect:
    input:
        parts=lambda job: FIGURES[job.figure],
        code=code.sources("collect"),
    output:
        csv="results/figures/{figure}.csv",
        part="results/parts/figures/{figure}.json",
    log:
        "logs/collect/{figure}.log",
    benchmark:
        "logs/collect/{figure}.tsv"
    wildcard_constraints:
        figure="|".join(FIGURES),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **SMALL_JOB,
    params:
        settings={},
        versions=code.versions("collect"),
    message:
        "Collecting {output.csv}"
    script:
        "../scripts/collect.py"


for figure in FIGURES:

    rule:
        name:
            f"draw_{figure}"
        input:
            csv=f"results/figures/{figure}.csv",
            part=f"results/parts/figures/{figure}.json",
            code=code.sources("draw"),
        output:
            pdf=f"results/figures/{figure}.pdf",
            png=shown(f"results/figures/{figure}.png", figure),
            provenance=f"results/provenance/{figure}.json",
        log:
            f"logs/draw/{figure}.log",
        benchmark:
            f"logs/draw/{figure}.tsv"
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **SMALL_JOB,
        params:
            settings={"figure": figure},
            versions=code.versions("draw"),
        message:
            "Drawing {output.pdf}"
        script:
            "../scripts/draw.py"
