# Reproduces "Effective edge-based approach for promoting the spreading of SIR model".
# The targets are `all`, those in workflow/rules/pages.smk, and the name of each figure or table.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/setup.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/jobs.smk"
include: "workflow/rules/results.smk"
include: "workflow/rules/networks.smk"
include: "workflow/rules/measurements.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/offline.smk"
include: "workflow/rules/strategies.smk"
include: "workflow/rules/optimum.smk"
include: "workflow/rules/robustness.smk"
include: "workflow/rules/study_jobs.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/pages.smk"


if STANDALONE:
    workflow.config.update(config)  # for the report's first page

    include: "workflow/rules/messages.smk"

    report: "workflow/report/overview.rst"


rule all:
    default_target: True
    input:
        "results/paper.html",
        **files_of(ALL),
    output:
        page="results/index.html",
    log:
        "logs/gather/index.log",
    localrule: True
    conda:
        "environment.yml"
    params:
        settings=using(categories=categories_of(ALL)),
        code=code("gather_page.py", *CAPTIONS),
    message:
        "Gathering {output.page}"
    script:
        "workflow/scripts/gather_page.py"
