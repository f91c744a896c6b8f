# The questions that users bring: a small budget, and often only a few seeds.

from itertools import product

COMPARED = ["lei", "exchange", "sampled"]

BUDGET_GAIN = Batches("budget_gain", ["many", "few", "single"], sizing.Size.sampling)
CONTAINMENT = Batches(
    "containment", product(["edges", "nodes"], ["many", "few"]), sizing.Size.sampling
)


rule measure_budget_gain:
    input:
        network=NETWORK,
    output:
        part="results/parts/budget_gain/{network}/{fraction}/{batch}.json",
    log:
        "logs/budget_gain/{network}/{fraction}/{batch}.log",
    conda:
        ENVIRONMENT
    resources:
        **BUDGET_GAIN.resources,
    params:
        settings=using(
            "recovery",
            "rng_seed",
            "runs",
            "budgets",
            "budget_beta",
            "few_seeds",
            *settings_of(COMPARED),
            seed_fraction=fraction,
            seedings=BUDGET_GAIN.of_job,
            **comparing(COMPARED),
        ),
        code=code("measure_budget_gain.py"),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_budget_gain.py"


use rule fig5 as budget_gain with:
    input:
        BUDGET_GAIN.with_users(REAL),
    output:
        **figure("budget_gain", "Extras"),
    log:
        "logs/draw/budget_gain.log",
    localrule: True
    params:
        settings=using(
            x="budget",
            y="simulated_gain",
            xlabel="edges added",
            ylabel="simulated gain in prevalence",
            across=["seeding"],
            log_x=True,
        ),


rule measure_containment:
    input:
        network=NETWORK,
    output:
        part="results/parts/containment/{network}/{fraction}/{batch}.json",
    log:
        "logs/containment/{network}/{fraction}/{batch}.log",
    conda:
        ENVIRONMENT
    resources:
        **CONTAINMENT.resources,
    params:
        settings=using(
            "recovery",
            "rng_seed",
            "runs",
            "budgets",
            "containment_beta",
            "few_seeds",
            *settings_of(REMOVING, REMOVING),
            seed_fraction=fraction,
            questions=CONTAINMENT.of_job,
        ),
        code=code("measure_containment.py"),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/measure_containment.py"


use rule fig5 as containment with:
    input:
        CONTAINMENT.parts(REAL),
    output:
        **figure("containment", "Extras"),
    log:
        "logs/draw/containment.log",
    localrule: True
    params:
        settings=using(
            x="budget",
            y="share_prevented",
            xlabel="edges or nodes removed",
            ylabel="share of the outbreak prevented",
            across=["removing", "seeding"],
            log_x=True,
        ),
