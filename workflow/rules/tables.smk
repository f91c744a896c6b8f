# The tables, and the verdicts on the paper's claims.

for table, (tabulator, parts, settings) in TABLES.items():

    rule:
        name:
            f"tabulate_{table}"
        input:
            parts=parts,
            printed=PRINTED,
            code=code.sources(tabulator),
        output:
            csv=f"results/tables/{table}.csv",
            md=f"results/tables/{table}.md",
            tex=f"results/tables/{table}.tex",
            html=shown(f"results/tables/{table}.html", table),
            provenance=f"results/provenance/{table}.json",
        log:
            f"logs/tabulate/{table}.log",
        benchmark:
            f"logs/tabulate/{table}.tsv"
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **SMALL_JOB,
        params:
            settings=settings,
            versions=code.versions(tabulator),
            script=tabulator,
        message:
            "Tabulating {output.csv}"
        script:
            "../scripts/{params.script}.py"


for table, real in {"claims": REAL, "claims_offline": []}.items():

    rule:
        name:
            f"judge_{table}"
        input:
            **evidence(real),
            criteria=CRITERIA,
            printed=PRINTED,
            code=code.sources("claims"),
        output:
            csv=f"results/{table}.csv",
            md=f"results/{table}.md",
            html=shown(f"results/{table}.html", table),
            provenance=f"results/provenance/{table}.json",
        log:
            f"logs/judge/{table}.log",
        benchmark:
            f"logs/judge/{table}.tsv"
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **SMALL_JOB,
        params:
            settings=checksums(CRITERIA, PRINTED),
            versions=code.versions("claims"),
        message:
            "Judging the claims into {output.md}"
        script:
            "../scripts/claims.py"


rule judge_at_seed_fraction:
    input:
        unpack(lambda job: evidence(REAL, float(job.fraction))),
        criteria=CRITERIA,
        printed=PRINTED,
        code=code.sources("verdicts"),
    output:
        part="results/parts/verdicts/{fraction}.json",
    log:
        "logs/judge/{fraction}.log",
    benchmark:
        "logs/judge/{fraction}.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **SMALL_JOB,
    params:
        settings=checksums(CRITERIA, PRINTED),
        versions=code.versions("verdicts"),
    message:
        "Judging the claims at seed fraction {wildcards.fraction}"
    script:
        "../scripts/verdicts.py"
