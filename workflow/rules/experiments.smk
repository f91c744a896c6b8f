# The heavy work. support/jobs.py splits it by network, seed fraction, strategy and β.

for experiment in ("agreement", "ranks", "gains", "growth", "simulated_gains", "realisations"):

    rule:
        name:
            f"measure_{experiment}"
        input:
            network=part("{network}"),
            code=code.sources(experiment),
        output:
            part=f"results/parts/{experiment}/{JOB}.json",
        log:
            f"logs/{experiment}/{JOB}.log",
        benchmark:
            f"logs/{experiment}/{JOB}.tsv"
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=jobs.memory(all_pairs=experiment == "ranks"),
            runtime=jobs.runtime(experiment),
        params:
            settings=jobs.settings(experiment),
            versions=code.versions(experiment),
            script=experiment,
        message:
            "Measuring {output.part}"
        script:
            "../scripts/{params.script}.py"


rule measure_optimum:
    input:
        code=code.sources("optimum"),
    output:
        part="results/parts/optimum/{graph}.json",
    log:
        "logs/optimum/{graph}.log",
    benchmark:
        "logs/optimum/{graph}.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=SMALL_JOB["mem_mb"],
        runtime=lambda job, attempt: sizing.minutes(
            sizing.brute_force_seconds(config["optimum_nodes"], config["optimum_budget"]), attempt
        ),
    params:
        settings=jobs.optimum(),
        versions=code.versions("optimum"),
    message:
        "Measuring {output.part}"
    script:
        "../scripts/optimum.py"
