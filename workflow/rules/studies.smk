# Studies: the user's, and two built-in ones. Each strategy plans in jobs of its own, so that a new
# one plans alone. A second step judges all the plans on the same fresh outbreaks.


wildcard_constraints:
    study="|".join(map(re.escape, STUDIES)),
    strategy="[^/]+",
    cases=r"\d+of\d+",


rule plan_study:
    input:
        network=NETWORK,
        tables=lambda job: as_inputs(STUDIES[job.study]["question"]["files"]),
        code=lambda job: as_inputs(strategy_of_job(job)[1]["files"]),
    output:
        part="results/parts/{study}/{network}/{strategy}/{cases}.json",
    log:
        "logs/{study}/{network}/{strategy}/{cases}.log",
    conda:
        ENVIRONMENT
    resources:
        **STUDY_RESOURCES,
    params:
        settings=using(study=cases_of_job, strategy=strategy_of_job),
        code=code("plan_study.py"),
    message:
        "Planning {output.part}"
    script:
        "../scripts/plan_study.py"


rule judge_study:
    input:
        network=NETWORK,
        tables=lambda job: as_inputs(STUDIES[job.study]["question"]["files"]),
        plans=planned_parts,
    output:
        part="results/parts/{study}/{network}/{cases}.json",
    log:
        "logs/{study}/{network}/{cases}.log",
    conda:
        ENVIRONMENT
    resources:
        **STUDY_RESOURCES,
    params:
        settings=using(study=cases_of_job, strategies=strategies_of_job),
        code=code("judge_study.py"),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/judge_study.py"


for name in config["studies"] or ():

    rule:
        name:
            f"study_{name}"
        input:
            judged_parts(f"studies/{name}"),
        output:
            **figure_and_table(f"studies/{name}", "Studies"),
        log:
            f"logs/draw/studies/{name}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            settings=using(
                question=STUDIES[f"studies/{name}"]["question"],
                names=list(STUDIES[f"studies/{name}"]["strategies"]),
            ),
            code=code("show_study.py"),
        message:
            "Drawing {output.pdf}"
        script:
            "../scripts/show_study.py"


rule budget_gain:
    input:
        networks=expand(NETWORK, network=REAL),
        parts=judged_parts("budget_gain"),
    output:
        **figure("budget_gain", "Extras"),
    log:
        "logs/draw/budget_gain.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using(
            "seed_fraction",
            beta=config["budget_beta"],
            seedings={"many": None, "few": config["few_seeds"], "single": 1},
            drawing={
                "y": "simulated_gain",
                "xlabel": "edges added",
                "ylabel": "simulated gain in prevalence",
                "across": ["seeding"],
            },
        ),
        code=code("draw_budgets.py"),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_budgets.py"


use rule budget_gain as containment with:
    input:
        networks=expand(NETWORK, network=REAL),
        parts=judged_parts("containment"),
    output:
        **figure("containment", "Extras"),
    log:
        "logs/draw/containment.log",
    localrule: True
    params:
        settings=using(
            "seed_fraction",
            beta=config["containment_beta"],
            seedings={"many": None, "few": config["few_seeds"]},
            drawing={
                "y": "share_prevented",
                "xlabel": "edges or nodes removed",
                "ylabel": "share of the outbreak prevented",
                "across": ["removing", "seeding"],
            },
        ),
