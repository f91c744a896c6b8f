# Gets each network, from one of four kinds of source.


rule download:
    """Local, as compute nodes often cannot reach the internet.

    The cache is no output of it, so that nothing deletes an archive.
    """
    input:
        candidates=lambda job: networks.candidates(job.network),
        code=code.sources("download"),
    output:
        part=part("{network}"),
    log:
        "logs/download/{network}.log",
    benchmark:
        "logs/download/{network}.tsv"
    wildcard_constraints:
        network=networks.having("url", "urls"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda job, attempt: sizing.megabytes(networks.expected_size(job.network), attempt),
        runtime=lambda job, attempt: sizing.minutes(30, attempt),
    params:
        settings=lambda job: networks.reading(job.network),
        versions=code.versions("download"),
    message:
        "Getting {wildcards.network}"
    script:
        "../scripts/download.py"


rule read_file:
    input:
        file=lambda job: networks.locate(networks[job.network]["file"]),
        candidates=lambda job: networks.candidates(job.network),
        code=code.sources("read_file"),
    output:
        part=part("{network}"),
    log:
        "logs/read_file/{network}.log",
    benchmark:
        "logs/read_file/{network}.tsv"
    wildcard_constraints:
        network=networks.having("file"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda job, attempt: sizing.megabytes(networks.expected_size(job.network), attempt),
        runtime=lambda job, attempt: sizing.minutes(30, attempt),
    params:
        settings=lambda job: networks.reading(job.network),
        versions=code.versions("read_file"),
    message:
        "Reading {input.file}"
    script:
        "../scripts/read_file.py"


rule generate:
    input:
        code=code.sources("generate"),
    output:
        part=part("{network}"),
    log:
        "logs/generate/{network}.log",
    benchmark:
        "logs/generate/{network}.tsv"
    wildcard_constraints:
        network=networks.having("nodes"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda job, attempt: sizing.megabytes(networks.expected_size(job.network), attempt),
        runtime=lambda job, attempt: sizing.minutes(30, attempt),
    params:
        settings=lambda job: {
            "generator": networks.generator(job.network),
            "rng_seed": config["rng_seed"],
        },
        versions=code.versions("generate"),
    message:
        "Generating {wildcards.network}"
    script:
        "../scripts/generate.py"


rule bundled:
    input:
        code=code.sources("bundled"),
    output:
        part=part("{network}"),
    log:
        "logs/bundled/{network}.log",
    benchmark:
        "logs/bundled/{network}.tsv"
    wildcard_constraints:
        network=networks.having("bundled"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=lambda job, attempt: sizing.megabytes(networks.expected_size(job.network), attempt),
        runtime=lambda job, attempt: sizing.minutes(30, attempt),
    params:
        settings=lambda job: {"bundled": networks[job.network]["bundled"]},
        versions=code.versions("bundled"),
    message:
        "Taking {wildcards.network} from NetworkX"
    script:
        "../scripts/bundled.py"
