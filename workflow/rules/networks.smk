# Gets each network, from one of four kinds of source. All else waits for these, so they go first.


rule download:
    """Local, as compute nodes often cannot reach the internet.

    The cache is no output of it, so that nothing deletes an archive.
    """
    output:
        part=NETWORK,
    log:
        "logs/download/{network}.log",
    wildcard_constraints:
        network=sent_to("download"),
    priority: Priority.NETWORK
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using(source=own("source"), own=own("own")),
        code=code("download.py"),
    message:
        "Getting {wildcards.network}"
    script:
        "../scripts/download.py"


rule read_file:
    """Local if no file system is shared, since only this host has the user's files then."""
    input:
        lambda job: as_inputs([NETWORKS[job.network]["source"]["file"]]),
    output:
        part=NETWORK,
    log:
        "logs/read_file/{network}.log",
    wildcard_constraints:
        network=sent_to("read_file"),
    priority: Priority.NETWORK
    localrule: not workflow.storage_settings.assume_common_workdir
    conda:
        ENVIRONMENT
    resources:
        **asking(lambda size: 30),
    params:
        settings=using(source=own("source"), own=own("own")),
        code=code("read_file.py"),
    message:
        "Reading {wildcards.network}"
    script:
        "../scripts/read_file.py"


rule generate:
    output:
        part=NETWORK,
    log:
        "logs/generate/{network}.log",
    wildcard_constraints:
        network=sent_to("generate"),
    priority: Priority.GENERATED_NETWORK
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using("rng_seed", source=own("source"), own=own("own"), draws=own("draws")),
        code=code("generate.py"),
    message:
        "Generating {wildcards.network}"
    script:
        "../scripts/generate.py"


rule bundled:
    output:
        part=NETWORK,
    log:
        "logs/bundled/{network}.log",
    wildcard_constraints:
        network=sent_to("bundled"),
    priority: Priority.NETWORK
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using(source=own("source"), own=own("own")),
        code=code("bundled.py"),
    message:
        "Taking {wildcards.network} from NetworkX"
    script:
        "../scripts/bundled.py"
