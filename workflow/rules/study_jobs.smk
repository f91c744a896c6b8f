# Splits each study into jobs, and gives each job its share of the study.

import math

from siree.study.studies.settings import RANK_NODES

MOST_BATCHES = 100  # of one study on one network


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
        "key": ".".join(Path(job.study).parts),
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
