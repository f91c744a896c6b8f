# Reproduces "Effective edge-based approach for promoting the spreading of SIR model".
# Each figure and table is also a target, under the name of its rule.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/setup.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/networks.smk"
include: "workflow/rules/measurements.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/offline.smk"
include: "workflow/rules/strategies.smk"
include: "workflow/rules/robustness.smk"
include: "workflow/rules/budgets.smk"


if STANDALONE:
    workflow.config.update(config)  # for the report's first page

    include: "workflow/rules/missing_data.smk"

    report: "workflow/report/overview.rst"


rule all:
    default_target: True
    input:
        RESULTS["Paper"],
        RESULTS["Verdicts"],
        RESULTS["Extras"],


rule paper:
    input:
        RESULTS["Paper"],


rule extras:
    input:
        RESULTS["Extras"],


rule offline:
    input:
        rules.fig1.output,
        rules.fig2.output,
        rules.fig3.output,
        rules.fig4.output,
        RESULTS["Offline"],
