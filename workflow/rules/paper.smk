# The paper's figures, table and networks, the verdicts on its claims, and closer looks at them.

GENERATED = [name for name in SYNTHETIC if NETWORKS[name]["rule"] == "generate"]


rule fig1:
    input:
        AGREEMENT.parts(SYNTHETIC),
    output:
        **figure("fig1", "Paper"),
    log:
        "logs/draw/fig1.log",
    priority: Priority.PAPER_RESULT
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("draw_agreement.py"),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_agreement.py"


rule fig2:
    input:
        RANKS.parts(SYNTHETIC),
    output:
        **figure("fig2", "Paper"),
    log:
        "logs/draw/fig2.log",
    priority: Priority.PAPER_RESULT
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using(strategies=PAPER_STRATEGIES, zeta_scale="linear"),
        code=code("draw_ranks.py"),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_ranks.py"


rule fig3:
    input:
        GAINS.with_users(SYNTHETIC),
    output:
        **figure("fig3", "Paper"),
    log:
        "logs/draw/fig3.log",
    priority: Priority.PAPER_RESULT
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("draw_prevalence.py"),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_prevalence.py"


rule fig4:
    input:
        GROWTH.with_users(SYNTHETIC, split=False),
    output:
        **figure("fig4", "Paper"),
    log:
        "logs/draw/fig4.log",
    priority: Priority.PAPER_RESULT
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("draw_growth.py"),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_growth.py"


rule fig5:
    input:
        GAINS.with_users(REAL),
    output:
        **figure("fig5", "Paper"),
    log:
        "logs/draw/fig5.log",
    priority: Priority.PAPER_RESULT
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using(x="beta", y="gain"),
        code=code("draw_lines.py"),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_lines.py"


rule table1:
    input:
        expand(NETWORK, network=EVERY),
    output:
        **table("table1", "Paper"),
    log:
        "logs/tabulate/table1.log",
    priority: Priority.PAPER_RESULT
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("tabulate_networks.py", PRINTED),
    message:
        "Tabulating {output.csv}"
    script:
        "../scripts/tabulate_networks.py"


if GENERATED:

    rule edge_lists:
        input:
            expand(NETWORK, network=GENERATED),
        output:
            **data_files("edge_lists", "Paper", [f"results/networks/{n}.csv" for n in GENERATED]),
        log:
            "logs/write/edge_lists.log",
        priority: Priority.PAPER_RESULT
        localrule: True
        conda:
            ENVIRONMENT
        params:
            code=code("write_edge_lists.py"),
        message:
            "Writing {output.lists}"
        script:
            "../scripts/write_edge_lists.py"


rule claims:
    input:
        **evidence(REAL),
    output:
        **result("claims", "Verdicts", "results", "csv", "md", shown="html"),
    log:
        "logs/judge/claims.log",
    priority: Priority.VERDICTS
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("judge_claims.py", CRITERIA, PRINTED),
    message:
        "Judging the claims into {output.md}"
    script:
        "../scripts/judge_claims.py"


use rule fig2 as log_ranks with:
    input:
        RANKS.parts(SYNTHETIC),
    output:
        **figure("log_ranks", "Extras"),
    log:
        "logs/draw/log_ranks.log",
    priority: Priority.EARLY_EXTRA
    localrule: True
    params:
        settings=using(strategies=PAPER_STRATEGIES, zeta_scale="log"),


rule small_beta:
    input:
        GAINS.with_users(EVERY),
    output:
        **figure("small_beta", "Extras"),
    log:
        "logs/draw/small_beta.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("draw_small_beta.py"),
    message:
        "Drawing {output.pdf}"
    script:
        "../scripts/draw_small_beta.py"


rule printed_equations:
    input:
        expand(NETWORK, network=SYNTHETIC),
    output:
        **table("printed_equations", "Extras"),
    log:
        "logs/tabulate/printed_equations.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using("recovery", "seed_fraction", "betas"),
        code=code("tabulate_equations.py"),
    message:
        "Tabulating {output.csv}"
    script:
        "../scripts/tabulate_equations.py"
