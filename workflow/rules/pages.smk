# The targets that stand for several results, apart from `all`. Each gathers them on a web page.

CAPTIONS = sorted({f"workflow/{caption_of(name)}" for name in ("overview", *RESULTS)})


ALL = named("Paper", "Verdicts", "Extras", "Studies")
WITHOUT_DOWNLOADS = ["fig1", "fig2", "fig3", "fig4", *named("Offline")]


rule paper:
    input:
        **files_of(named("Paper")),
    output:
        page="results/paper.html",
    log:
        "logs/gather/paper.log",
    priority: Priority.PAPER_RESULT
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=using(
            categories=categories_of(named("Paper")),
            ready="The paper's five figures and its table are ready",
        ),
        code=code("gather_page.py", *CAPTIONS),
    message:
        "Gathering {output.page}"
    script:
        "../scripts/gather_page.py"


use rule paper as extras with:
    input:
        **files_of(named("Extras")),
    output:
        page="results/extras.html",
    log:
        "logs/gather/extras.log",
    localrule: True
    params:
        settings=using(categories=categories_of(named("Extras"))),


use rule paper as studies with:
    input:
        **files_of(named("Studies")),
    output:
        page="results/studies.html",
    log:
        "logs/gather/studies.log",
    localrule: True
    params:
        settings=using(categories=categories_of(named("Studies"))),


use rule paper as offline with:
    input:
        **files_of(WITHOUT_DOWNLOADS),
    output:
        page="results/offline.html",
    log:
        "logs/gather/offline.log",
    localrule: True
    params:
        settings=using(categories=categories_of(WITHOUT_DOWNLOADS)),
