# Studies: the user's, and two built-in ones. Each strategy plans in jobs of its own, so that a new
# one plans alone. A second step judges all the plans on the same fresh outbreaks.

import math

from siree.study.studies.settings import RANK_NODES

MOST_BATCHES = 100  # of one study on one network


wildcard_constraints:
    study="|".join(map(re.escape, STUDIES)),
    strategy="[^/]+",
    cases=r"\d+of\d+",


def case_count(study, network):
    vary = STUDIES[study]["question"]["vary"]
    return NETWORKS[network]["draws"] * math.prod(map(len, vary.values()))


def judged_parts(study):
    parts = []
    for network in STUDIES[study]["networks"]:
        batches = sizing.batches(
            case_count(study, network), size_of(network).studying(), MOST_BATCHES
        )
        parts += [f"results/parts/{study}/{network}/{batch}.json" for batch in batches]
    return parts


def planned_parts(job):
    return [
        f"results/parts/{job.study}/{job.network}/{strategy['job']}/{job.cases}.json"
        for strategy in STUDIES[job.study]["strategies"].values()
        if strategy["job"]
    ]


def cases_of_job(job):
    """All that decides a job's cases. Which setting is on the x axis does not."""
    question = STUDIES[job.study]["question"]
    own = {key: NETWORKS[job.network][key] for key in ("budget", "transmission")}
    if question["action"] == RANK_NODES:
        del own["budget"]
    return question | {
        "key": job.study.replace("/", "."),
        "vary": dict(sorted(question["vary"].items())),
        "of_network": own,
        "rng_seed": config["rng_seed"],
        "batch": [int(number) for number in job.cases.split("of")],
    }


def strategy_of_job(job):
    strategies = STUDIES[job.study]["strategies"].items()
    return next([name, each] for name, each in strategies if each["job"] == job.strategy)


def strategies_of_job(job):
    return {name: each["function"] for name, each in STUDIES[job.study]["strategies"].items()}


def study_minutes(job, input, attempt):
    cases = math.ceil(case_count(job.study, job.network) / int(job.cases.partition("of")[2]))
    return sizing.minutes(cases * size_of(job.network, input.network).sampling(), attempt)


STUDY_RESOURCES = asking(sizing.Size.sampling) | {"runtime": study_minutes}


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
