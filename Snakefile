# Reproduces "Effective edge-based approach for promoting the spreading of SIR model".

from snakemake.utils import min_version

min_version("9.0")


include: "workflow/rules/common.smk"
include: "workflow/rules/results.smk"
include: "workflow/rules/networks.smk"
include: "workflow/rules/experiments.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/tables.smk"


report: "workflow/report/overview.rst"


rule all:
    default_target: True
    input:
        results(*PAPER, *EXTRAS, "claims"),


rule paper:
    input:
        results(*PAPER),


rule extras:
    input:
        results(*EXTRAS),


rule offline:
    input:
        results(
            "fig1", "fig2", "fig3", "fig4", "offline_gain", "offline_networks", "claims_offline"
        ),


# One target for each figure and table: fig1 to fig5, table1, claims and each of the extras.
for target in (*PAPER, *EXTRAS, "claims"):

    rule:
        name:
            target
        input:
            results(target),
